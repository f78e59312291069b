"""The studies' fibre walls, against closed forms, printed values and runs that are made up by hand."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from wallkit.errors import InputError, ValidityWarning
from wallkit.records import Record
from wallkit.structures import FibreSystem, IncrementalAnalysis, pushover
from wallkit.studies import caceres2012, lumio2022
from wallkit.studies.lumio2022 import fibre_tables
from wallkit.units import g

CASES = {case.wall: case for case in caceres2012.wall_cases() if case.direction == "Y"}


def made_up(system, outcomes, levels=(1.0, 2.0, 4.0, 8.0)):
    """Each record's scale is half of the intensity, and its drift a tenth."""
    rows = {
        (name, level): [level / 2, level / 10, fell]
        for name, each in outcomes.items()
        for level, fell in zip(levels, each, strict=True)
    }
    index = pd.MultiIndex.from_tuples(rows, names=["record", "intensity_g"])
    runs = pd.DataFrame(list(rows.values()), index, ["scale", "storey_drift_pct", "collapsed"], dtype=float)
    return IncrementalAnalysis(system, runs, pd.DataFrame(), {})


@pytest.fixture(scope="module")
def yields(thesis_system):
    return lumio2022.fibre_yield_table(thesis_system)["yield_displacement_cm"]


def test_the_trials_start_from_the_thesis_s_pushover(yields):
    published = lumio2022.PUBLICATION.table("4.5")["system_cm"]
    assert yields.loc["Hinges", published.index].to_numpy() == approx(published.to_numpy(), rel=0.04)


def test_each_trial_moves_the_yield_the_way_that_statics_says(yields):
    hinges, throughout, at_curvature, first_bar, fine, hinges_uniform, uniform = yields.to_numpy()
    assert (throughout > hinges).all() and (at_curvature > first_bar).all() and (first_bar > fine).all()
    assert (hinges_uniform < hinges).all() and (uniform < first_bar).all()


def test_a_curvature_is_met_where_a_hinge_is_solved_to_yield(thesis_system):
    push, curvature = pushover(thesis_system), thesis_system.wall("P5").hinge.yield_curvatures[0]
    assert fibre_tables._roof_at(push, "P5", curvature) == approx(push.first_yield("P5").roof_displacement)
    assert math.isnan(fibre_tables._roof_at(push, "P5", 1.0))


def test_hinges_at_every_floor_cover_the_height_once(thesis_system):
    # Storeys of 2.6 m, whose middles are at 1.3, 3.9, 6.5... m, over a base hinge of 6 m.
    lengths = fibre_tables._hinged_throughout(thesis_system).wall("P6").hinge_lengths
    assert lengths == approx([6, 0, 0.5] + [2.6] * 9)


def test_a_collapse_is_bracketed_and_a_survivor_is_censored():
    outcomes = {"usual": [0, 0, 1, 1], "never": [0, 0, 0, 0], "at once": [1, 1, 1, 1], "stands again": [0, 1, 0, 1]}
    expected = [[2, 0.2, 4, 2], [8, 0.8, np.nan, np.nan], [np.nan, np.nan, 1, 0.5], [1, 0.1, 2, 1]]
    table = lumio2022.collapse_table(made_up(None, outcomes))
    assert list(table.index) == list(outcomes)
    assert table.to_numpy() == approx(np.array(expected), nan_ok=True)


def test_the_fragilities_are_put_on_one_footing(thesis_building, thesis_system, monkeypatch):
    # Outcomes that are symmetric in the logarithm have their median in the middle.
    fibres = made_up(FibreSystem(thesis_building), {"a": [0, 1, 1, 1], "b": [0, 0, 0, 1]})
    limits = made_up(thesis_system, {"a": [1, 1, 1, 1], "b": [0, 0, 0, 0], "c": [0, 1, 1, 1], "d": [0, 0, 0, 1]})
    states = (limits.runs["collapsed"] > 0).to_frame("strain_limits")
    monkeypatch.setattr(fibre_tables, "limit_states", lambda *_: states)
    step = Record("step", 0.001, [0.5 * g] * 3000)
    table = lumio2022.collapse_fragility_table(fibres, limits, thesis_building, {"a": step, "b": step})
    overshoot = 1 + math.exp(-math.pi * 0.05 / math.sqrt(1 - 0.05**2))
    medians = np.array([1, np.nan, 0.5 * overshoot / 2, 1]) * math.sqrt(8)
    assert table["median_g"].to_numpy() == approx(medians, rel=1e-3, nan_ok=True)
    assert table["components"].tolist() == [4, 2, 2, 2]
    assert table["period_s"].tolist() == [thesis_system.periods[0]] * 3 + [fibres.system.periods[0]]


@pytest.mark.parametrize(("load", "factor"), [("triangular", 11 / 40), ("uniform", 1 / 4), ("shear_span", None)])
def test_an_uncracked_fibre_wall_is_an_elastic_cantilever(load, factor):
    case, roof = CASES["A4"], 0.004
    case = replace(case, axial_load=case.axial_load / 10, elastic_displacement=roof / 2)
    row = caceres2012.fibre_strain_table([case], defaultdict(lambda: roof), load).loc["B", "A4"]
    height, hinge, span = case.height, case.length / 2, case.shear_span
    at_base = roof / (factor * height**2 if factor else span**2 / 3 + span * (height - span) / 2)
    arm = {"triangular": 2 / 3 * height, "uniform": height / 2, "shear_span": span}[load]
    curvature = at_base * (1 - hinge / 2 / arm)
    section = case.section
    stiffness = section.concrete.modulus * section.area + section.steel.modulus * section.steel_area
    assert row["hinge_share_pct"] == approx(100 * curvature * hinge * (height - hinge / 2) / roof, rel=0.05)
    assert row["fibre_strain"] == approx(case.axial_load / stiffness + curvature * case.length / 2, rel=0.05)
    assert row["section_strain"] == approx(row["fibre_strain"], rel=0.05)


def test_the_code_s_strains_beside_the_fibres_are_the_annex_s():
    table = caceres2012.fibre_strain_table([CASES["B1"]], caceres2012.roof_displacements())
    annex = caceres2012.PUBLICATION.table("A-strains")["concrete_strain"].xs(
        ("B1", "Y", "half_length"), level=[0, 1, 2]
    )
    assert table.iloc[:, :2].to_numpy() == approx(annex.unstack().to_numpy(), rel=0.05)


def test_a_wall_that_falls_first_has_no_strain():
    # At a drift of 1.9%, even a hinge that took it all would need a strain of over 0.02 in this unconfined wall.
    row = caceres2012.fibre_strain_table([CASES["A4"]], defaultdict(lambda: 0.95)).loc["B", "A4"]
    assert math.isnan(row["fibre_strain"]) and 0 < row["spalling_margin"] < 1


def test_a_wall_that_cannot_stand_is_left_blank_with_a_warning():
    case = replace(CASES["A5"], height=250.0)  # Past Greenhill's limit for a column under its own weight.
    with pytest.warns(ValidityWarning, match="A5 cannot stand alone"):
        table = caceres2012.fibre_strain_table([case], caceres2012.roof_displacements())
    assert table[["fibre_strain", "spalling_margin"]].isna().all(axis=None)
    with pytest.raises(InputError, match="triangular"):
        caceres2012.fibre_strain_table([case], caceres2012.roof_displacements(), "triangle")
