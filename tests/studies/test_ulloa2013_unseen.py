"""The walls that the thesis never saw, and the model fitted to them all."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.cases import ROOT
from wallkit import plots, squat
from wallkit.errors import InputError
from wallkit.squat.fitted import LAW, RANGES
from wallkit.squat.regression import fit_law, properties
from wallkit.studies import ulloa2013
from wallkit.units import kN, mm

MANUAL = (ROOT / "docs" / "squat-walls.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def pool(shared_downloads):
    return ulloa2013.pooled_tests(shared_downloads / "Swall-shap.csv")


@pytest.fixture(scope="module")
def feng(shared_downloads):
    return pd.read_csv(shared_downloads / "Swall-shap.csv").rename(index=lambda row: row + 1)


@pytest.fixture(scope="module")
def aci(shared_downloads):
    table = pd.read_csv(shared_downloads / "ACI_445B_Shear_Wall_Database.csv", skiprows=[1, 2])
    columns = {
        "Lw": "Wall Length (mm)",
        "tw": "Web Thickness (mm)",
        "fc": "Concrete Compressive Strength (MPa)",
        "lever": "Height to Loading Points (mm)",
        "Vu": "Maximum Base Shear Vmax (N)",
    }
    numbers = pd.DataFrame({key: pd.to_numeric(table[name], errors="coerce") for key, name in columns.items()})
    return numbers.assign(Vu=numbers["Vu"] / kN, author=table["Author"].str.extract(r"^(\w+)")[0])


def alike(table, row, **slacks):
    return table[np.all([np.isclose(table[key], row[key], rtol=slack) for key, slack in slacks.items()], axis=0)]


def test_another_file_is_refused(tmp_path):
    (path := tmp_path / "Swall-shap.csv").write_text("Hw,Lw\n1,2\n")
    assert not ulloa2013.has_unseen_walls(path) and not ulloa2013.has_unseen_walls(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="wallkit fetch theses"):
        ulloa2013.pooled_tests(path)


def test_every_later_row_is_counted_once(pool):
    names = [*(wall.name for wall in pool.unseen), *pool.repeats, *pool.wrong]
    assert sorted(names) == [f"Feng {row}" for row in range(253, 435)]
    assert set(pool.series) == {wall.name for wall in pool.walls}


def test_no_unseen_wall_is_a_copy_of_an_earlier_row(pool, feng):
    for row in (int(wall.name.split()[1]) for wall in pool.unseen):
        assert alike(feng.loc[:252], feng.loc[row], tw=0.1, fc=0.01, Vu=0.025, rh=0.3).empty, row
    assert pool.repeats["Feng 253"] == "Barda B3-2" and "Feng 254" not in pool.repeats


def test_the_series_are_the_authors_of_aci_445b(pool, feng, aci):
    spelt = {"Taboi": "Tuboi", "Ohono-Arakawa": "Ohono"}
    for block in ulloa2013.PUBLICATION.inputs("feng_series").itertuples():
        # A repeat is dropped, so its series is never used.
        numbers = range(block.first_row, block.last_row + 1)
        rows = [feng.loc[row] for row in numbers if f"Feng {row}" not in pool.repeats]
        authors = [set(alike(aci, row, tw=0.1, fc=0.01, Vu=0.04)["author"]) for row in rows]
        if block.named_from == "ACI 445B":
            assert all(spelt.get(block.series, block.series) in each for each in authors), block
        else:
            assert all(alike(aci, row, Lw=0.02, tw=0.02, fc=0.02, Vu=0.04).empty for row in rows), block


def test_aci_445b_has_the_wrong_rows_twice_as_long(pool, feng, aci):
    rows = [feng.loc[int(name.split()[1])] for name in pool.wrong]
    lengths = [alike(aci, row, tw=0.01, fc=0.01, Vu=0.01)["Lw"].item() / row["Lw"] for row in rows]
    assert lengths == approx([2] * 6, abs=0.02)


def test_no_two_series_share_a_size_of_specimen(pool):
    sizes = {(pool.series[wall.name], wall.height, wall.length) for wall in pool.walls}
    pairs = [(a, b) for a, b in combinations(sizes, 2) if a[0] != b[0] and a[1:] == approx(b[1:], abs=5 * mm)]
    assert pairs == []


def test_ends_and_restraint_are_read_as_in_the_thesis_s_sister_walls(pool):
    walls = {wall.name: wall for wall in pool.walls}
    for later, sister in {"Feng 254": "Barda B3-2", "Feng 275": "Hirosawa 77", "Feng 312": "Kokusho 52"}.items():
        assert walls[later].end == approx(walls[sister].end, abs=1 * mm)
    assert {pool.series[wall.name] for wall in pool.unseen if wall.double_curvature} == {"Ohono-Arakawa"}


def test_aci_445b_loads_the_restrained_walls_at_half_their_height(pool, aci):
    levers = aci.loc[aci["author"] == "Ohono", "lever"].unique() * mm
    assert [wall.lever for wall in pool.unseen if wall.double_curvature] == approx([levers.item()] * 6)


def test_the_committed_law_and_range_are_those_of_the_tests(pool):
    law = fit_law(pool.walls, [pool.series[wall.name] for wall in pool.walls])
    assert (round(law.factor, 4), *np.round(law.powers, 4), round(law.spread, 3)) == (
        LAW.factor,
        *LAW.powers,
        LAW.spread,
    )
    values = pd.DataFrame(map(properties, pool.walls))
    for column, (low, high) in RANGES.items():
        assert (low, high) == approx((values[column].min(), values[column].max()), rel=0.05), column
    assert [wall.name for wall in pool.walls if squat.fitted_strength(wall, warn=False).outside_range] == []


def test_the_held_out_ratios_are_those_of_the_hat_matrix(pool):
    """Leaving a group out of least squares turns its residuals e into (I - H)⁻¹ e, with no second fit."""
    values = pd.DataFrame(map(properties, pool.walls)).to_numpy()
    terms = np.column_stack([np.ones(len(values)), np.log(values[:, :3]), np.log1p(values[:, 3:7])])
    rest = np.eye(len(terms)) - terms @ np.linalg.pinv(terms)
    residuals = rest @ np.log([wall.measured_shear / wall.web_area for wall in pool.walls])
    ratios = ulloa2013.held_out_predictions(pool)["test_ratio"]
    for name in set(pool.series.values()):
        own = ratios.index.map(pool.series) == name
        assert np.log(ratios[own]).tolist() == approx(np.linalg.solve(rest[own][:, own], residuals[own]).tolist())


def test_out_of_series_the_model_meets_its_aims(pool):
    table = ulloa2013.validation_table(pool)
    scores = table.loc["series_left_out"]
    assert 0.95 <= scores["mean_test_ratio"] <= 1.05 and 85 <= scores["inside_interval_pct"] <= 95
    assert table.loc["random_folds", "coefficient_of_variation"] < scores["coefficient_of_variation"] <= 0.25
    by_series = ulloa2013.series_table(pool)
    pooled = np.average(by_series["inside_interval_pct"], weights=by_series["walls"])
    assert pooled == approx(scores["inside_interval_pct"])


def test_the_manual_s_figures_are_those_of_a_run(pool):
    text = MANUAL.replace("**", "")
    for walls, mean, variation, inside, below in ulloa2013.validation_table(pool).to_numpy():
        assert f"| {walls:.0f} | {mean:.2f} | {variation:.3f} | {inside:.0f}% | {below:.0f}% |" in text
    cantilevers = replace(pool, unseen=tuple(replace(wall, double_curvature=False) for wall in pool.unseen))
    variation = ulloa2013.validation_table(cantilevers).loc["series_left_out", "coefficient_of_variation"]
    assert f"as cantilevers, it is {variation:.3f}." in text
    ratios = ulloa2013.unseen_ratios(pool, [*squat.PANEL_MODELS[:5], "gulec_whittaker_2011"])
    scores = ulloa2013.unseen_scores(pool, ratios)
    cells = [f"{mean:.2f} / {variation:.2f}" for _, mean, variation in scores.to_numpy()]
    assert re.findall(r"\| (\S+ / \S+) \| (\S+ / \S+) \|\n", text) == list(zip(cells[:8], cells[8:], strict=True))


def test_an_unseen_ratio_is_the_test_over_the_prediction(pool, feng):
    # ACI's limit of 0.83 √f'c governs this wall's shear, and its flanges keep it from bending.
    row = feng.loc[380]
    limit = 0.83 * row["fc"] ** 0.5 * row["tw"] * row["Lw"] / kN
    assert ulloa2013.unseen_ratios(pool, ["aci_318_08"]).loc["Feng 380", "aci_318_08"] == approx(row["Vu"] / limit)


def test_the_figure_puts_each_wall_over_its_series_and_inside_the_frame():
    ratios = pd.DataFrame({"fitted_model": [0.3, 1.2, 5.0]}, ["a", "b", "c"])
    series, spreads = {"a": "Z", "b": "Y", "c": "Z"}, pd.Series({"a": 2, "b": 1.25, "c": 2})
    (axes,) = plots.plot_series_ratios(ratios, series, spreads).axes
    x, y = axes.lines[-1].get_data()
    assert np.round(x).tolist() == [0, 1, 0] and list(y) == [0.3, 1.2, 5.0]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["Z", "Y"]
    assert [(bar.get_y(), bar.get_y() + bar.get_height()) for bar in axes.patches] == [(0.5, 2), (0.8, 1.25)]
    assert axes.get_ylim()[0] < 0.3 and axes.get_ylim()[1] > 5
    with pytest.raises(InputError, match="b has no series"):
        plots.plot_series_ratios(ratios, {"a": "Z", "c": "Z"})
