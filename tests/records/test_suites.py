import pandas as pd
import pytest
from pytest import approx

from wallkit import plots
from wallkit.assessment import assess
from wallkit.files.bundled import EXAMPLES
from wallkit.records import chile, gather_records
from wallkit.structures import Fragility, incremental_analysis, load_building, time_history
from wallkit.studies import lumio2022
from wallkit.units import g, tonf
from wallkit.workbook import building_panel


@pytest.fixture
def two_suites():
    """The second is ten times the first."""
    rows = pd.MultiIndex.from_product([[1.0, 2.0], ["P11", "P5"], ["up"]], names=["intensity_g", "wall", "sense"])
    table = pd.DataFrame({"dynamic": [1.0, 2, 3, 6]}, rows)
    return pd.concat({"crustal": table, "subduction": 10 * table}, names=["suite"])


def drawn(axes, label):
    return [list(line.get_ydata()) for line in axes.lines if line.get_label() == label]


def test_the_work_on_the_hinges_is_what_the_damping_leaves_of_the_input(thesis_system, sylmar):
    run = incremental_analysis(thesis_system, gather_records("Sylmar 360"), [2 * g]).runs.iloc[0]
    energy = time_history(thesis_system, sylmar.scaled(run["scale"])).energy
    assert run["hinge_work_tonf_m"] * tonf == approx(energy.input[-1] - energy.damping[-1], rel=0.01)


def test_walls_are_listed_by_their_numbers(two_suites):
    assert lumio2022.scatter_table(two_suites.loc["crustal"], ["wall"])["median"].to_dict() == {
        ("P5", "dynamic"): 4,
        ("P11", "dynamic"): 2,
    }
    assert list(lumio2022.scatter_table(two_suites, ["wall"]).index.get_level_values("wall")) == ["P5", "P11"]


def test_each_suite_is_drawn_apart_on_one_scale(two_suites):
    grid = plots.plot_against_intensity({"ratio": two_suites["dynamic"]}).axes
    assert [drawn(axes, "Median") for axes in grid] == [[[1.5, 4.5]], [[15, 45]]]
    assert [axes.get_title("left") for axes in grid] == ["Crustal records", "Subduction records"]
    assert grid[0].get_ylim()[1] >= 60
    (axes,) = plots.plot_scatter_by_wall(two_suites, "ratio").axes
    assert [list(line.get_ydata()) for line in axes.lines[:2]] == [[4, 2], [40, 20]]
    grid = plots.plot_by_suite(two_suites.groupby(["suite", "intensity_g"]).max(), "ratio").axes
    assert [drawn(axes, "Dynamic") for axes in grid] == [[[2, 6]], [[20, 60]]]


def test_each_suite_gets_its_own_fragility_curve(two_suites):
    left, right = plots.plot_fragility(two_suites > 2.5, {("subduction", "dynamic"): Fragility(1, 0.3)}).axes
    assert (drawn(left, "Dynamic"), drawn(right, "Dynamic")) == ([[0, 1]], [[1, 1]])
    assert (len(left.lines), len(right.lines)) == (1, 2)


def test_the_building_s_panel_reads_only_the_record_that_is_chosen(fetched, monkeypatch, sylmar):
    read = []
    monkeypatch.setattr(chile, "chilean_record", lambda name: read.append(name) or sylmar)
    panel = building_panel(assess(load_building(EXAMPLES / "building.yaml")))
    assert read == []
    panel.controls["record"].value = "MAULE/Papudo L"
    assert read == ["MAULE/Papudo L"]
