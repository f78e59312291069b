import math
from dataclasses import FrozenInstanceError

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from tests.cases import CONCRETE, MESH
from wallkit.errors import ConvergenceError, InputError, ValidityWarning
from wallkit.materials import ManderSteel
from wallkit.sections import (
    Boundary,
    HoopRatio,
    Hoops,
    Leg,
    layered_section,
    moment_curvature,
    squash_load,
    wall_section,
)
from wallkit.structures import cyclic_protocol, cyclic_push, standard_protocol
from wallkit.structures.spatial import assembly
from wallkit.units import MPa, kgf_cm2, kN, mm, tonf

STEEL = ManderSteel(420 * MPa, 630 * MPa)
HOOPS = HoopRatio(0.015, spacing=60 * mm, length=200 * mm, cover=15 * mm)
HEIGHT, LOAD = 4.5, 600 * kN
PROTOCOL = cyclic_protocol(HEIGHT * np.array([0.0025, 0.005, 0.01, 0.015, 0.02, 0.025, 0.03, 0.04]))


def specimen(end_area=400, **options):
    """1.5 m by 0.15 m, and the same both ways."""
    half = [(0.03, end_area), (0.115, end_area), (0.2, end_area), (0.42, 100), (0.64, 100)]
    layers = [(at, area * mm**2) for depth, area in half for at in (depth, 1.5 - depth)]
    return layered_section(1.5, 0.15, layers, CONCRETE, STEEL, **{"hoops": HOOPS, "horizontal_ratio": 0.006} | options)


WALL = specimen()


def events_of(push):
    return {event.kind: event for event in push.events}


@pytest.fixture(scope="module")
def cycled():
    return cyclic_push(WALL, HEIGHT, LOAD, PROTOCOL)


@pytest.mark.parametrize("given", [[0.02], (0, 0.02, 0.02, -0.01, 0), np.array([0.0]), [0, 0]])
def test_there_is_one_force_for_each_displacement(given):
    push = cyclic_push(WALL, HEIGHT, LOAD, given)
    assert push.displacement.tolist() == list(given)
    assert push.force.shape == (len(given),)
    assert push.strains.shape == (len(given), len(push.levels) - 1, 2)
    assert push.levels[[0, -1]].tolist() == [0, HEIGHT]
    assert push.force[0] > 0 if given[0] else push.force[0] == 0


def test_a_result_is_frozen_and_a_second_run_repeats_it(cycled):
    with pytest.raises(FrozenInstanceError):
        cycled.height = 1
    assert not any(each.flags.writeable for each in (cycled.displacement, cycled.force, cycled.strains, cycled.levels))
    assert_array_equal(cyclic_push(WALL, HEIGHT, LOAD, PROTOCOL).force, cycled.force)


@pytest.mark.parametrize("largest", [0.04, 0.05])
def test_the_turning_points_are_enough(largest):
    path = cyclic_protocol([0.02, largest])
    turns = [*np.flatnonzero(np.diff(path)[1:] * np.diff(path)[:-1] < 0) + 1, -1]
    fine, coarse = (cyclic_push(WALL, HEIGHT, LOAD, each) for each in (path, path[turns]))
    assert coarse.force == approx(fine.force[turns], rel=0.005)
    assert coarse.loops.energy == approx(fine.loops.energy, rel=0.005)


def test_a_symmetric_wall_answers_the_opposite_history_with_the_opposite_forces(cycled):
    mirrored = cyclic_push(WALL, HEIGHT, LOAD, -PROTOCOL)
    assert_allclose(mirrored.force, -cycled.force, atol=1e-3 * cycled.loops.peak_force)
    assert [event.kind for event in mirrored.events] == [event.kind for event in cycled.events]


def test_the_opposite_sense_is_the_opposite_history():
    section, path = specimen(flanges=((0.1, 1.0), None), hoops=(None, HOOPS)), cyclic_protocol([0.02, 0.05], 1)
    one = cyclic_push(section, HEIGHT, LOAD, path, sense="flange_in_tension")
    other = cyclic_push(section, HEIGHT, LOAD, -path, sense="flange_in_compression")
    assert_allclose(other.force, -one.force, atol=1e-3 * one.loops.peak_force)
    assert_allclose(other.strains[..., ::-1], one.strains, atol=1e-5)


def test_p_delta_takes_the_load_times_the_drift_from_the_force():
    path = cyclic_protocol([0.02, 0.06], 1)
    vertical, tendon = (cyclic_push(WALL, HEIGHT, LOAD, path, p_delta=p_delta).force for p_delta in (True, False))
    assert_allclose(tendon - vertical, LOAD * path / HEIGHT, atol=1e-3 * tendon.max())


def test_every_panel_s_strains_balance_the_load_and_the_moment_there():
    push = cyclic_push(WALL, HEIGHT, 2000 * kN, [0.009], p_delta=False)
    middles, edges = (push.levels[1:] + push.levels[:-1]) / 2, np.linspace(0, 1.5, 1501)
    depths, bars = (edges[1:] + edges[:-1]) / 2, np.array([(1.5 - bar.y, bar.area) for bar in WALL.bars]).T
    core = WALL.confined_zones[0].concrete
    cored = 0.12 * (np.abs(np.abs(depths - 0.75) - 0.635) < 0.1)
    for middle, faces in zip(middles, push.strains[0], strict=True):
        strains, at_bars = (np.interp(each, [0, 1.5], faces) for each in (depths, bars[0]))
        concrete = (CONCRETE.stress(strains) * (0.15 - cored) + core.stress(strains) * cored) * mm
        holes = np.where(bars[1] > 100 * mm**2, core.stress(at_bars), CONCRETE.stress(at_bars))
        steel = (STEEL.stress(at_bars) - holes) * bars[1]
        # What is left is the concrete's tension, and its steeper unloading.
        assert concrete.sum() + steel.sum() == approx(2000 * kN, rel=0.05)
        moment = concrete @ (0.75 - depths) + steel @ (0.75 - bars[0])
        assert moment == approx(push.force[0] * (HEIGHT - middle), abs=0.05 * push.force[0] * HEIGHT)


@settings(max_examples=15)
@given(st.lists(st.integers(-40, 40), min_size=1, max_size=6), st.integers(0, 20), st.sampled_from([None, HOOPS]))
def test_any_history_balances_its_work_and_gives_none_back(drifts, load, hoops):
    section = specimen(hoops=hoops)
    push = cyclic_push(section, HEIGHT, load * 100 * kN, HEIGHT * np.array([0.5, *drifts]) / 1000, p_delta=False)
    loops = push.loops
    assert push.energy_error < 0.005
    assert np.cumsum((loops.force[1:] + loops.force[:-1]) * np.diff(loops.displacement)).min() > 0


def test_damage_comes_in_the_order_of_a_test(cycled):
    kinds, steps = [event.kind for event in cycled.events], [event.step for event in cycled.events]
    assert kinds[:3] == ["cracking", "yield", "spalling"]
    assert kinds.index("buckling") < kinds.index("fracture")
    assert (steps, len(set(kinds))) == (sorted(steps), len(kinds))
    assert all(event.level < 0.75 for event in cycled.events)


def test_an_event_is_a_point_of_the_loops(cycled):
    steps, moved = np.arange(len(cycled.loops.force)), cycled.loops.displacement
    for event in cycled.events:
        at = [np.interp(event.step, steps, series) for series in (moved, cycled.loops.force)]
        assert [event.displacement, event.force] == approx(at)
        assert event.largest_displacement == approx(max(np.abs(moved[steps <= event.step]).max(), abs(at[0])))
    first = cycled.to_frame().loc["yield"]
    assert first["drift_pct"] / 100 * HEIGHT == approx(cycled.events[1].displacement)
    assert first["base_shear_tonf"] * tonf == approx(cycled.events[1].force)


def test_it_cracks_and_yields_at_the_section_s_moments():
    push = cyclic_push(WALL, HEIGHT, LOAD, np.linspace(0, 0.04, 801), p_delta=False)
    events, arm = events_of(push), HEIGHT - push.levels[1] / 2
    # The transformed section, at half the modulus of rupture.
    added = 200 / 30 - 1
    area = WALL.area + added * WALL.steel_area
    inertia = WALL.inertia() + added * sum(bar.area * (bar.y - 0.75) ** 2 for bar in WALL.bars)
    cracking = (math.sqrt(30 * MPa * kgf_cm2) + LOAD / area) * inertia / 0.75
    assert events["cracking"].force * arm == approx(cracking, rel=0.03)
    assert events["yield"].force * arm == approx(
        moment_curvature(WALL, LOAD, "top_in_compression").first_yield.moment, rel=0.03
    )


def test_hoops_a_light_load_and_a_single_push_each_raise_the_drift_capacity(cycled):
    def capacity(section=WALL, load=LOAD, path=PROTOCOL):
        return cyclic_push(section, HEIGHT, load, path).drift_capacity

    assert capacity(specimen(hoops=None)) < cycled.drift_capacity < capacity(path=[0.15 * HEIGHT])
    assert capacity(load=3 * LOAD) < cycled.drift_capacity
    assert capacity(specimen(hoops=None)) < capacity(specimen(hoops=None, tie_spacing=50 * mm))


def test_a_limit_that_is_not_reached_is_said_not_to_be():
    push = cyclic_push(WALL, HEIGHT, LOAD, standard_protocol("fema_461", 0.03))
    assert (push.drift_capacity, push.collapsed, list(events_of(push))) == (None, False, ["cracking", "yield"])
    assert "no loss of 20% is seen" in repr(push)


def test_a_collapse_is_a_result_with_no_force_after_it():
    push = cyclic_push(specimen(hoops=None), HEIGHT, 3000 * kN, PROTOCOL)
    standing = np.flatnonzero(push.force)[-1] + 1
    assert (push.collapsed, push.events[-1].kind, len(push.force)) == (True, "collapse", len(PROTOCOL))
    assert standing < len(PROTOCOL) / 2 and push.force[1:standing].all()
    assert push.drift_capacity <= np.abs(PROTOCOL[:standing]).max() / HEIGHT + 0.00025
    assert (push.strains[standing:] == push.strains[standing]).all()
    assert "could no longer carry its load" in repr(push)


def test_a_solver_that_fails_is_not_a_collapse(monkeypatch):
    monkeypatch.setattr(assembly, "TOLERANCE", 1e-30)
    with pytest.raises(ConvergenceError, match=r"no equilibrium at a displacement of 0\.001 m"):
        cyclic_push(WALL, HEIGHT, 0, [0.001])


def test_an_unbraced_wall_that_falls_sideways_has_collapsed():
    web = Leg(3, 0.2, MESH, Boundary(6, 16 * mm, 150 * mm, hoops=Hoops(8 * mm, 100 * mm)), MESH)
    section = wall_section("T", web, Leg(2, 0.2, MESH, None, MESH), concrete=CONCRETE, steel=STEEL)
    assert cyclic_push(section, 9, 3000 * kN, cyclic_protocol([0.05, 0.1, 0.2], 1), braced=False).collapsed


@pytest.mark.parametrize("ratio", [0, 0.001])
def test_a_web_with_few_bars_fails_in_shear_at_its_reserve_over_aci_318(ratio):
    push = cyclic_push(specimen(1200, horizontal_ratio=ratio), 3.0, LOAD, [0.04], p_delta=False)
    code = (0.17 * math.sqrt(30) * MPa + LOAD / (6 * WALL.area) + ratio * 420 * MPa) * WALL.area
    # The reserve of a half falls as the web stretches, which it has hardly begun to do.
    assert 1.47 * code < push.loops.peak_force <= 1.5 * code * (1 + 1e-3)
    assert list(events_of(push))[:2] == ["cracking", "shear_failure"]
    assert push.force[-1] < 0.25 * push.loops.peak_force


def test_without_its_horizontal_bars_a_wall_says_that_diagonal_tension_is_not_checked(cycled):
    push = cyclic_push(specimen(1200, horizontal_ratio=None), 3.0, LOAD, [0.02])
    assert "shear_failure" not in events_of(push)
    assert (push.checks_diagonal_tension, cycled.checks_diagonal_tension) == (False, True)
    assert ["diagonal tension is not checked" in repr(each) for each in (push, cycled)] == [True, False]


def test_a_thin_web_crushes_however_many_bars_it_has():
    layers = [(depth, 3000 * mm**2) for depth in (0.05, 0.15, 0.25, 1.25, 1.35, 1.45)]
    section = layered_section(1.5, 0.05, layers, CONCRETE, STEEL, flanges=((0.3, 0.4),) * 2, horizontal_ratio=0.04)
    push = cyclic_push(section, 3.0, LOAD, [0.06], p_delta=False)
    assert push.loops.peak_force == approx(0.45 * 30 * MPa * 1.5 * 0.05, rel=1e-3)
    assert "shear_failure" in events_of(push)


def test_it_stands_up_to_the_section_s_squash_load_and_its_bars_strength():
    section = specimen(hoops=None)
    for limit in squash_load(section), -section.steel_area * 630 * MPa:
        assert cyclic_push(section, HEIGHT, 0.9 * limit, [0]).strains.mean() * limit > 0
        with pytest.raises(InputError, match="The wall cannot stand under its axial load"):
            cyclic_push(section, HEIGHT, 1.05 * limit, [0])


def test_a_wall_past_its_buckling_load_is_refused():
    with pytest.raises(InputError, match="topple"):
        cyclic_push(WALL, 60, 2000 * kN, [0.01])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"section": "wall"}, "section must be a Section"),
        ({"height": 4500}, "height is 4500 m"),
        ({"axial_load": math.nan}, "axial_load must be a finite number"),
        ({"displacements": []}, "must be a list of numbers"),
        ({"displacements": 0.01}, "must be a list of numbers"),
        ({"displacements": [0.01, math.inf]}, "Value 2 of displacements"),
        ({"displacements": [10, -20]}, r"did you mean 20 \* mm"),
        ({"displacements": [0.8, -0.8] * 20_000}, "too many to store"),
        ({"panels": 1}, "panels must be a whole number from 2"),
        ({"sense": "flange_in_tension"}, "Unknown sense"),
        ({"sense": "left_in_compression"}, "bends across its thickness"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        cyclic_push(**{"section": WALL, "height": HEIGHT, "axial_load": LOAD, "displacements": [0.01]} | changes)


@pytest.mark.parametrize(
    ("height", "load", "message"), [(2.25, LOAD, "1.5 times as tall as it is long"), (HEIGHT, 60, r"60 \* tonf")]
)
def test_warnings(height, load, message):
    with pytest.warns(ValidityWarning, match=message):
        assert cyclic_push(WALL, height, load, [0.005]).force[0] > 0
