"""Pushovers, time histories and incremental analyses with `fibres=True`."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from scipy.optimize import root
from scipy.signal import lsim
from scipy.stats import norm

from tests.cases import CONCRETE, MESH, ROOT
from wallkit.errors import ConvergenceError, InputError, ValidityWarning
from wallkit.materials import Concrete, ManderSteel
from wallkit.plots import plot_pushover
from wallkit.records import Record, response_spectrum
from wallkit.sections import Bar, Boundary, Hoops, Leg, Mesh, Rectangle, Section, moment_curvature, wall_section
from wallkit.structures import (
    BilinearHinge,
    FibreSystem,
    IncrementalAnalysis,
    Wall,
    WallSystem,
    cyclic_push,
    incremental_analysis,
    load_building,
    pushover,
    time_history,
)
from wallkit.structures.spatial import _march_kernel as march
from wallkit.units import GPa, MPa, g, kN, mm, tonf

STEEL = ManderSteel(420 * MPa, 630 * MPa)
WEB = Leg(3.0, 0.2, MESH, Boundary(6, 16 * mm, 150 * mm, hoops=Hoops(8 * mm, 100 * mm)), MESH)
STRAIGHT = wall_section("rectangular", WEB, concrete=CONCRETE, steel=STEEL)
FLANGED = wall_section("T", WEB, Leg(2.0, 0.2, MESH, None, MESH), concrete=CONCRETE, steel=STEEL)
HEIGHTS, MASSES = np.array([3.5, 2.5, 2.5, 2.5, 3.0]), np.array([130e3, 120e3, 120e3, 110e3, 80e3])
LEVELS, E = HEIGHTS.cumsum(), 25 * GPa


class Linear(Concrete):
    def stress(self, strain):
        return np.interp(strain, [0, 0.002], [0, 0.002 * E])


def system_of(*walls, heights=HEIGHTS, masses=MASSES):
    """Each wall is its section and its load."""
    hinge, senses = BilinearHinge(1e10, 4e6, 4e6, 0.02), ("top_in_compression", "top_in_tension")
    return WallSystem(
        [Wall(f"M{n}", hinge, [1.5], senses=senses, section=s, axial_load=p) for n, (s, p) in enumerate(walls, 1)],
        heights.tolist(),
        masses.tolist(),
    )


PAIR = system_of((STRAIGHT, 1000 * kN), (FLANGED, 1500 * kN))


def from_above(values):
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def leaning(response, weights=MASSES * g):
    """The shear that the weights add to each storey."""
    return from_above(weights) * response.storey_drifts


@pytest.fixture(scope="module")
def pair():
    return FibreSystem(PAIR)


@pytest.fixture(scope="module")
def record(sylmar):
    return Record("Sylmar", sylmar.dt, sylmar.acceleration[: round(10 / sylmar.dt)])


@pytest.fixture(scope="module")
def shaken(pair, record):
    return time_history(pair, record.scaled(0.7))


@pytest.fixture(scope="module")
def elastic():
    """Two plain walls, and the stiffness of Timoshenko's cantilevers less that of the leaning weights."""
    lengths = 3.0, 2.0
    sections = [
        Section([Rectangle(0, 0, 0.2, length)], [Bar(0.1, length / 2, 2 * mm)], Linear(50 * MPa, ec=E), STEEL)
        for length in lengths
    ]
    low, high = np.minimum.outer(LEVELS, LEVELS), np.maximum.outer(LEVELS, LEVELS)
    stiffness = 0
    for section in sections:
        slip = 0.022 * 420 * 2 * mm * low * high
        bending = (low**2 * (3 * high - low) / 6 + slip) / (E * section.inertia())
        stiffness += np.linalg.inv(bending + low / (E / 2.4 * section.shear_area()))
    drifts = np.eye(5) - np.eye(5, k=-1)
    stiffness -= drifts.T @ np.diag(from_above(MASSES * g) / HEIGHTS) @ drifts
    return FibreSystem(system_of(*((section, 1500 * kN) for section in sections)), refinement=8), stiffness


def test_the_periods_are_those_of_elastic_cantilevers_under_p_delta(elastic):
    system, stiffness = elastic
    squares = np.sort(np.linalg.eigvals(stiffness / MASSES[:, None]))
    # The strips lack 0.4% of the inertia.
    assert system.periods == approx(2 * math.pi / np.sqrt(squares), rel=0.003)


def test_a_faint_history_is_the_sum_of_its_modes(elastic, record):
    system, faint = elastic[0], record.scaled(0.01)
    history = time_history(system, faint, damping=0.03, max_step=0.001)
    omegas, expected = 2 * math.pi / system.periods, 0
    # Rayleigh's ratios for the first and the third, and no more than theirs in a higher mode.
    ratios = np.minimum(0.03 * (omegas[0] * omegas[2] / omegas + omegas) / (omegas[0] + omegas[2]), 0.03)
    ground = np.interp(history.time, faint.dt * np.arange(len(faint.acceleration) + 1), [*faint.acceleration, 0])
    for omega, ratio, shape in zip(omegas, ratios, system.mode_shapes.T, strict=True):
        sway = lsim(([-1], [1, 2 * ratio * omega, omega**2]), ground[:12_000], history.time[:12_000])[1]
        expected += np.outer(sway, shape) * (shape @ MASSES) / (shape**2 @ MASSES)
    assert_allclose(history.floor_displacements[:12_000], expected, atol=0.002 * np.abs(expected).max())
    assert (history.events, history.yields, history.collapsed) == ((), (), False)
    assert abs(history.residual_displacement) < 0.01 * abs(history.peak_roof_displacement)


@pytest.mark.parametrize("pattern", ["triangular", "uniform"])
def test_an_elastic_pushover_has_the_cantilevers_shape_and_stiffness(elastic, pattern):
    system, stiffness = elastic
    push, loads = pushover(system, 1e-5, pattern=pattern, steps=1), MASSES * (LEVELS if pattern == "triangular" else 1)
    assert push.floor_displacements[-1] / push.base_shear()[-1] == approx(
        np.linalg.solve(stiffness, loads / loads.sum()), rel=0.005
    )


@pytest.mark.parametrize("direction", ["positive", "negative"])
def test_a_pushover_balances_every_storey(pair, direction):
    push = pushover(pair, 0.02, direction=direction)
    shears = np.outer(push.base_shear(), from_above(MASSES * LEVELS) / (MASSES @ LEVELS)) + leaning(push)
    assert_allclose(push.storey_shears("M1") + push.storey_shears("M2"), shears, atol=0.002 * np.abs(shears).max())
    moments = from_above(shears * HEIGHTS)
    assert_allclose(push.storey_moments("M1") + push.storey_moments("M2"), moments, atol=0.002 * np.abs(moments).max())
    assert push.roof_drift[-1] == approx(0.02 if direction == "positive" else -0.02)
    assert (push.stop_reason, push.collapsed) == ("stopped at the target drift of 2.00%", False)


def test_one_storey_is_a_cyclic_push():
    system = system_of((FLANGED, 1500 * kN), heights=np.array([9.0]), masses=np.array([1500 * kN / g]))
    push = pushover(system, 0.01, direction="negative", fibres=True)
    alone = cyclic_push(FLANGED, 9.0, 1500 * kN, push.roof_displacement)
    assert_allclose(push.base_shear(), alone.force, atol=0.002 * alone.loops.peak_force)


def test_two_alike_walls_carry_twice_what_one_does():
    one = pushover(system_of((FLANGED, 1000 * kN), masses=MASSES / 2), 0.01, fibres=True)
    two = pushover(system_of((FLANGED, 1000 * kN), (FLANGED, 1000 * kN)), 0.01, fibres=True)
    assert_allclose(two.base_shear(), 2 * one.base_shear(), atol=0.002 * one.base_shear().max())
    assert [event.wall for event in two.yields] == ["M1", "M2"]


@pytest.mark.parametrize(("direction", "sign", "sense"), [("positive", 1, 0), ("negative", -1, 1)])
def test_a_push_stops_as_its_last_wall_yields_at_the_section_s_curvature(pair, direction, sign, sense):
    push = pushover(pair, direction=direction, stop_at_yield=True)
    assert push.stop_reason == "stopped as the last wall yielded"
    assert push.roof_displacement[-1] == approx(push.yields[-1].roof_displacement, rel=0.002)
    for wall in PAIR.walls:
        event = push.first_yield(wall.name)
        section = moment_curvature(wall.section, wall.axial_load, wall.senses[sense]).first_yield
        assert (event.direction, event.sense, event.time) == (direction, wall.senses[sense], None)
        # The moment is at the base, half a panel below the fibres. The curvature is a mean, up a falling moment.
        assert 1 < sign * event.base_moment / section.moment < 1.1
        assert 0.75 < sign * event.base_curvature / section.curvature < 1
        faces = push.edge_strains(wall.name)[-1]
        assert faces[sense] > 0 > faces[1 - sense]
        assert (faces[0] - faces[1]) / 3.0 == approx(push.base_curvature(wall.name)[-1])


def test_a_pushover_ends_at_a_wall_that_falls_or_a_storey_that_topples(pair):
    plain = wall_section("rectangular", replace(WEB, boundary=None), concrete=CONCRETE, steel=STEEL)
    crushed = pushover(system_of((STRAIGHT, 500 * kN), (plain, 6000 * kN)), 0.05, fibres=True)
    assert crushed.collapsed and crushed.stop_reason == "stopped as M2 could no longer carry its load"
    assert crushed.event_table().index[-1] == ("M2", "collapse")
    assert crushed.roof_drift[-1] < 0.03
    spent = pushover(pair, 0.1)
    assert spent.collapsed and "no lateral strength" in spent.stop_reason
    assert 0 < spent.base_shear()[-1] < 0.05 * spent.base_shear().max()
    toppled = pushover(system_of((STRAIGHT, 500 * kN), masses=MASSES / 100), 0.1, fibres=True)
    assert toppled.collapsed and "a storey drifted 10%" in toppled.stop_reason
    assert toppled.storey_drifts.max() == approx(0.1, rel=0.001)


def test_a_history_s_base_reaction_balances_the_floors_inertia(shaken):
    moved, ground, dt = shaken.floor_displacements, shaken.ground_acceleration, shaken.time[1]
    # Newmark's average acceleration ties the second difference to this mean over three steps.
    forces = np.convolve(shaken.base_reaction + MASSES.sum() * ground, [0.25, 0.5, 0.25], "valid")
    assert_allclose(
        forces, -np.diff(moved, 2, axis=0) @ MASSES / dt**2, atol=0.002 * np.abs(shaken.base_reaction).max()
    )
    walls = shaken.base_shear("M1") + shaken.base_shear("M2")
    assert_allclose(walls - shaken.base_shear(), leaning(shaken)[:, 0], atol=0.001 * walls.max())


def test_a_history_s_energy_is_the_work_of_its_storey_shears_and_of_damping(shaken):
    energy, shears = shaken.energy, shaken.storey_shears("M1") + shaken.storey_shears("M2") - leaning(shaken)
    work = ((shears[1:] + shears[:-1]) / 2 * np.diff(shaken.storey_drifts * HEIGHTS, axis=0)).sum()
    assert energy.hinges[-1] == approx(work, rel=0.002)
    assert energy.input[-1] == approx(work + energy.damping[-1], rel=0.002)
    assert (energy.error < 0.002, shaken.halvings, work > 0.3 * energy.input[-1]) == (True, 0, True)


def test_a_history_has_each_wall_s_yield_each_way_in_order(shaken):
    assert sorted((event.wall, event.direction) for event in shaken.yields) == [
        (wall, direction) for wall in ("M1", "M2") for direction in ("negative", "positive")
    ]
    times = [event.time for event in shaken.yields]
    assert times == sorted(times)
    for event in shaken.yields:
        assert event.roof_displacement == approx(np.interp(event.time, shaken.time, shaken.roof_displacement))
        assert (event.roof_displacement > 0) == (event.direction == "positive")


def test_a_shorter_step_gives_the_same_peak(pair, record, shaken):
    fine = time_history(pair, record.scaled(0.7), max_step=shaken.time[1] / 4)
    assert shaken.peak_roof_displacement == approx(fine.peak_roof_displacement, rel=0.01)


def test_a_symmetric_wall_answers_the_opposite_record_with_the_opposite_motion(record):
    system = FibreSystem(system_of((STRAIGHT, 1000 * kN), masses=MASSES / 2))
    one, other = (time_history(system, Record("r", record.dt, sign * record.acceleration)) for sign in (0.5, -0.5))
    assert one.yields
    assert_allclose(other.roof_displacement, -one.roof_displacement, atol=1e-3 * abs(one.peak_roof_displacement))


def test_a_run_leaves_its_system_as_it_was(pair, record, shaken):
    pushover(pair, 0.03)
    assert_array_equal(time_history(pair, record.scaled(0.7)).floor_displacements, shaken.floor_displacements)
    assert_array_equal(time_history(PAIR, record.scaled(0.7), fibres=True).base_shear(), shaken.base_shear())


def test_too_long_a_step_is_warned_of(pair, record):
    coarse = Record("coarse", 0.06, 0.2 * record.acceleration[::3])
    with pytest.warns(ValidityWarning, match="out of balance. Give time_history a lower max_step"):
        assert time_history(pair, coarse, max_step=0.06).energy.error > 0.01


def test_a_collapse_ends_the_history_in_equilibrium_whatever_the_step(pair, record):
    with pytest.warns(ValidityWarning, match="Its peaks are only those up to the collapse"):
        coarse, fine = (time_history(pair, record.scaled(4), max_step=step) for step in (None, 0.001))
    assert coarse.collapsed and fine.collapsed
    assert coarse.time[-1] == approx(fine.time[-1], rel=0.02)
    assert coarse.energy.error < 0.002
    assert len(coarse.time) == len(coarse.floor_displacements) == len(coarse.base_reaction) < 10 / coarse.time[1]
    with pytest.raises(InputError, match="collapsed, so it has no residual displacement"):
        _ = coarse.residual_displacement


def test_a_solver_that_fails_is_never_a_collapse(record):
    system = FibreSystem(PAIR)
    system._at_rest.frame.vectors[march.PER_TOLERANCE] = 1e30
    with pytest.raises(ConvergenceError, match="no equilibrium at a roof displacement"):
        pushover(system)
    with pytest.raises(ConvergenceError, match="no equilibrium under Sylmar"):
        time_history(system, record)
    with pytest.raises(InputError, match=r"1 runs failed.*no equilibrium"):
        incremental_analysis(system, {"Sylmar": record}, [1 * g])


def test_a_step_with_no_equilibrium_is_halved(pair, record, shaken, monkeypatch):
    shake = FibreSystem._shake
    monkeypatch.setattr(FibreSystem, "_shake", lambda *given: shake(*given) if given[-1] < shaken.time[1] else None)
    history = time_history(pair, record.scaled(0.7))
    assert (history.halvings, history.time[1], history.collapsed) == (1, approx(shaken.time[1] / 2), False)


@pytest.mark.parametrize("fibres", [False, True])
def test_storey_drifts_add_up_to_the_floors_and_an_incremental_run_keeps_their_peak(record, fibres):
    run = incremental_analysis(PAIR, {"Sylmar": record}, [1.5 * g], fibres=fibres).runs.iloc[0]
    history = time_history(PAIR, record.scaled(run["scale"]), fibres=fibres)
    assert response_spectrum(history.record, history.system.periods[0]).pseudo_acceleration[0] == approx(1.5 * g)
    assert_allclose((history.storey_drifts * HEIGHTS).cumsum(axis=1), history.floor_displacements, atol=1e-12)
    assert run["storey_drift_pct"] == approx(100 * np.abs(history.storey_drifts).max())
    assert run["storey_drift_pct"] > run["peak_drift_pct"] == approx(100 * abs(history.peak_roof_drift))
    assert run["base_shear_tonf"] * tonf == approx(np.abs(history.base_shear()).max())
    assert run["hinge_work_tonf_m"] * tonf == approx(history.energy.hinges[-1])
    assert ("collapsed" in run) == fibres


def test_a_hinged_cantilever_s_storey_drifts_by_hand():
    wall = Wall("M1", BilinearHinge(2e10, 8e7, 8e7, 0.02), [2.5])
    drifts = pushover(WallSystem([wall], [3, 3], [1e4, 1e4]), 1e-4, pattern="uniform").storey_drifts[-1]
    # Equal forces move its floors by 7/6 and 21/6 of P h³ / EI.
    assert drifts == approx(2e-4 * np.array([1, 2]) / 3)


def test_collapses_and_failures_are_counted_apart(pair, record, monkeypatch):
    def shake(system, damping, ground, dt, real=FibreSystem._shake):
        return None if ground[1] == ground[2] != 0 else real(system, damping, ground, dt)

    monkeypatch.setattr(FibreSystem, "_shake", shake)
    stuck = Record("stuck", record.dt, [0.1] * 5 + record.acceleration.tolist())
    records = {"Sylmar": record, "reversed": Record("reversed", record.dt, -record.acceleration), "stuck": stuck}
    with pytest.warns(ValidityWarning, match="2 runs failed and are left out"):
        analysis = incremental_analysis(pair, records, [0.5 * g, 12 * g], threads=2)
    assert list(analysis.failures) == [("stuck", 0.5), ("stuck", 12)]
    assert analysis.runs["collapsed"].tolist() == [0, 1, 0, 1]
    table = analysis.to_frame()
    assert (table["runs"].tolist(), table["collapsed"].tolist()) == ([2, 2], [0, 2])
    assert table["median_drift_pct"].tolist() == [approx(analysis.runs["peak_drift_pct"].iloc[::2].mean()), math.inf]
    with pytest.warns(ValidityWarning, match="fix no curve"):
        assert analysis.collapse_fragility() is None
    del records["stuck"]
    alone = incremental_analysis(pair, records, [0.5 * g, 12 * g], threads=1)
    pd.testing.assert_frame_equal(alone.runs, analysis.runs, check_exact=True)


def analysis_of(capacities, levels):
    """Of records that bring the building down from those intensities up."""
    index = pd.MultiIndex.from_product([range(len(capacities)), levels], names=["record", "intensity_g"])
    collapsed = (np.array(levels) >= np.array(capacities)[:, None]).ravel()
    runs = pd.DataFrame({"scale": 1.0, "peak_drift_pct": 2.0, "collapsed": 1.0 * collapsed}, index)
    return IncrementalAnalysis(PAIR, runs, runs[[]], {})


@pytest.mark.parametrize("seed", range(5))
def test_the_collapse_fragility_solves_the_binomial_likelihood_with_records_that_never_collapse(seed):
    capacities, levels = np.random.default_rng(seed).lognormal(math.log(2), 0.5, 30), np.array([0.5, 1, 1.5, 2, 2.5])
    fallen = (capacities <= levels[:, None]).sum(axis=1)
    assert fallen[-1] <= 25

    def scores(curve):
        z = (np.log(levels) - curve[0]) / curve[1]
        terms = norm.pdf(z) * (fallen / norm.cdf(z) - (30 - fallen) / norm.sf(z))
        return terms.sum(), terms @ z

    log_median, dispersion = root(scores, [math.log(2), 0.5]).x
    fit = analysis_of(capacities, levels).collapse_fragility()
    assert (fit.median, fit.dispersion) == approx((math.exp(log_median), dispersion), rel=1e-5)
    # Dropping the records that stand would give too low a median.
    assert fit.median > 1.05 * math.exp(np.log(capacities[capacities <= 2.5]).mean())


def test_two_intensities_fix_the_curve_through_their_shares():
    analysis = analysis_of([0.9] * 2 + [1.5] * 5 + [9] * 3, [1.0, 2.0])
    assert analysis.collapse_fragility().probability(np.array([1, 2])) == approx([0.2, 0.7], rel=1e-5)
    with pytest.warns(ValidityWarning, match="fix no curve"):
        assert analysis.up_to(1 * g).collapse_fragility() is None
        assert analysis_of([9, 9], [1.0, 2.0]).collapse_fragility() is None
    drifts = analysis.to_frame()[["low_drift_pct", "median_drift_pct", "high_drift_pct"]]
    assert drifts.to_numpy().tolist() == [[2, 2, math.inf], [2, math.inf, math.inf]]


def test_hinges_have_no_collapse_fragility(record):
    with pytest.raises(InputError, match="Run the analysis with fibres=True"):
        incremental_analysis(PAIR, {"Sylmar": record}, [0.1 * g]).collapse_fragility()


def test_a_building_is_its_wall_system_and_needs_a_direction():
    building = load_building(ROOT / "examples" / "building.yaml")
    with pytest.raises(InputError, match="choose a direction first"):
        pushover(building, fibres=True)
    along = building.along("x")
    direct, hinged = (pushover(each, 0.001, steps=5, fibres=True) for each in (along, along.wall_system()))
    assert_array_equal(direct.base_shear(), hinged.base_shear())
    assert direct.system.to_frame().index.tolist() == ["Core", "L1", "L2", "M3", "M4"]


def test_walls_without_horizontal_bars_are_said_to_be_unchecked(pair, record):
    bare = wall_section("rectangular", replace(WEB, horizontal=None), concrete=CONCRETE, steel=STEEL)
    system = FibreSystem(system_of((STRAIGHT, 1000 * kN), (bare, 1000 * kN)))
    results = pushover(system), time_history(system, record.scaled(0.1)), pushover(pair)
    assert ["diagonal tension is not checked" in repr(each) for each in results] == [True, True, False]


def test_each_analysis_refuses_walls_without_sections(record):
    system = system_of((STRAIGHT, 1000 * kN), (None, 0))
    for analysis, arguments in (pushover, ()), (time_history, (record,)), (incremental_analysis, ({"a": record}, [g])):
        with pytest.raises(InputError, match="M2 has no section to make fibres of"):
            analysis(system, *arguments, fibres=True)
        with pytest.raises(InputError, match="fibres must be a bool"):
            analysis(PAIR, *arguments, fibres="false")


@pytest.mark.parametrize(
    ("source", "refinement", "message"),
    [
        ("building.yaml", 1, "system must be a WallSystem"),
        (PAIR, 0, "refinement must be a whole number from 1 to 8"),
        (system_of(("straight", 0)), 1, "Wall M1: section must be a Section"),
        (system_of((STRAIGHT, math.nan)), 1, "Wall M1: axial_load must be a finite number"),
        (system_of((STRAIGHT, 0), (STRAIGHT, 30_000 * kN)), 1, "M2 cannot stand under its axial load"),
        (system_of((STRAIGHT, 0), masses=100 * MASSES), 1, "The gravity loads alone topple it"),
        (system_of(*[(STRAIGHT, 0)] * 251), 8, "10,040, over the limit of 10,000"),
    ],
    ids=range(7),
)
def test_refusals(source, refinement, message):
    with pytest.raises(InputError, match=message):
        FibreSystem(source, refinement)


def test_a_load_typed_in_tonf_is_warned_of():
    with pytest.warns(ValidityWarning, match=r"did you mean 100 \* tonf"):
        FibreSystem(system_of((STRAIGHT, 100)))


def test_a_history_too_long_to_store_is_refused(pair, record):
    with pytest.raises(InputError, match="memory limit"):
        time_history(pair, record, max_step=1e-6)


def test_a_building_that_stands_on_failed_walls_says_so():
    thin = replace(WEB, horizontal=Mesh(6 * mm, 400 * mm), boundary=replace(WEB.boundary, diameter=36 * mm))
    weak = wall_section("rectangular", thin, concrete=CONCRETE, steel=STEEL)
    system = FibreSystem(system_of((weak, 100 * kN), masses=MASSES / 100))
    push = pushover(system, 0.02, pattern="uniform")
    assert not push.collapsed and push.failures["M1"].kind == "shear_failure"
    assert abs(push.base_shear()[-1]) < 0.3 * push.base_shear().max()
    assert "the worst damage is shear failure, first in M1" in repr(push)
    assert "First failure" in [text.get_text() for text in plot_pushover(push).legends[0].get_texts()]


def test_a_squat_building_is_doubted():
    with pytest.warns(ValidityWarning, match="M1 is 1 times as tall"):
        FibreSystem(system_of((STRAIGHT, 100 * kN), heights=np.array([WEB.length]), masses=MASSES[:1]))
