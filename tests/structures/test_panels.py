"""Walls of panels against beam theory in three dimensions, and against the section solver."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx

from tests.cases import BOUNDARY, CONCRETE, MESH, STEEL, wall
from wallkit.materials import Concrete, KentPark
from wallkit.sections import Bar, ConfinedZone, Leg, Rectangle, Section, StrainLimits, moment_curvature, wall_section
from wallkit.structures import cyclic_protocol, cyclic_push
from wallkit.structures.spatial import _march_kernel as march
from wallkit.structures.spatial import _panel_kernel as panel
from wallkit.structures.spatial import _skyline_kernel as skyline
from wallkit.structures.spatial.assembly import Assembly, StandingWall, sparse
from wallkit.structures.spatial.outline import outline_of
from wallkit.structures.spatial.pushed_wall import pushed_wall
from wallkit.structures.spatial.wall_mesh import WallMesh
from wallkit.units import GPa, MPa, kN, mm

E, G = 25 * GPa, 25 * GPa / 2.4


class Linear(Concrete):
    def stress(self, strain):
        return np.interp(strain, [0, 0.002], [0, 0.002 * E])


class Uncracking(KentPark):
    """With no tension, as the section solver takes concrete."""

    cracking_strain = 0.0


def elastic(*parts, diameter=2 * mm):
    """With a bar in the middle of each part, by default too thin to count."""
    rectangles = [Rectangle(*part) for part in parts]
    bars = [Bar(*part.corners.mean(axis=0), diameter) for part in rectangles]
    return Section(rectangles, bars, Linear(50 * MPa, ec=E), STEEL)


# Each is 50 mm thick, so that thin-walled theory holds. On their centre-lines, webs are 4 m long and flanges 2 m.
T = 0.05
ANGLE = elastic((-T / 2, 0, T, 4 - T / 2), (-T / 2, 4 - T / 2, 2 + T / 2, T))
CHANNEL = elastic((-T / 2, T / 2, T, 4 - T), *((-T / 2, y - T / 2, 2 + T / 2, T) for y in (0, 4)))
BOX = elastic(*((x - T / 2, T / 2, T, 4 - T) for x in (0, 2)), *((-T / 2, y - T / 2, 2 + T, T) for y in (0, 4)))
PLANK, PLANK_EI, PLANK_GA = elastic((0, 0, 0.2, 2.0)), E * 0.2 * 2**3 / 12, G * 0.4 * 5 / 6
# Twenty strips, spaced as a cosine is, have no inertia of their own: 0.4% of the whole.
STRIPS_KEEP = 1 - (np.diff(np.cos(np.linspace(math.pi, 0, 21))) ** 3).sum() / 8


def flexibility(section, height, load=500 * kN, **options):
    """Under a push too small to crack it."""
    options = {"panels": 100, "p_delta": False, "base_slip": False} | options
    return 1e-6 * height / cyclic_push(section, height, load, [1e-6 * height], **options).force[0]


def free_mesh(section, height, tiers):
    """Whose levels move both ways and twist."""
    return WallMesh(section, outline_of(section), np.linspace(0, height, tiers + 1), np.eye(3), 1.0, base_slip=False)


def top_stiffness(mesh):
    assembly = Assembly([StandingWall(mesh, np.array([mesh.tiers]), np.zeros(1))], None)
    assert assembly.stand() == march.STANDING
    return assembly.floor_stiffness()


def free_panels(mesh):
    """With no support."""
    numbers = np.arange((mesh.tiers + 1) * mesh.per_level).reshape(mesh.tiers + 1, -1)
    return mesh.panels(numbers, np.zeros(mesh.tiers))


def forces(panels, displacements):
    residual = np.zeros(len(displacements))
    panel.resist(panels, displacements, residual)
    return -residual


def tangent(panels, displacements):
    count = len(forces(panels, displacements))
    lower = np.zeros((count, count))
    panel.stiffen(panels, lower.reshape(-1), count * np.arange(count))
    return lower + np.tril(lower, -1).T


@pytest.mark.parametrize("height", [4, 8, 30])
def test_an_elastic_wall_is_timoshenko_s_cantilever(height):
    expected = height**3 / (3 * PLANK_EI * STRIPS_KEEP) + height / PLANK_GA
    assert flexibility(PLANK, height) == approx(expected, rel=2e-4)


@pytest.mark.parametrize("panels", [2, None])
def test_few_panels_lose_just_the_error_of_the_midpoint_rule(panels):
    heights = np.diff(cyclic_push(PLANK, 8, 0, [0], panels=panels).levels)
    expected = (8**3 / 3 - (heights**3).sum() / 12) / (PLANK_EI * STRIPS_KEEP) + 8 / PLANK_GA
    assert flexibility(PLANK, 8, panels=panels) == approx(expected, rel=2e-5)


def test_bars_stiffen_it_as_the_transformed_section_says():
    bars = [Bar(0.1, y, 40 * mm) for y in (0.1, 1.9)]
    added = (STEEL.modulus - E) * 2 * bars[0].area * 0.9**2
    expected = 8**3 / (3 * (PLANK_EI * STRIPS_KEEP + added)) + 8 / PLANK_GA
    # The hole of a bar is taken from the middle of the strip that holds it.
    assert flexibility(replace(PLANK, bars=bars), 8) == approx(expected, rel=1e-3)


def test_base_slip_adds_paulay_and_priestley_s_length_to_the_foot():
    section = elastic((0, 0, 0.2, 2.0), diameter=20 * mm)
    arm = 8 - cyclic_push(section, 8, 0, [0], panels=100).levels[1] / 2
    added = flexibility(section, 8, base_slip=True) - flexibility(section, 8)
    assert added == approx(0.022 * 420 * 0.02 * arm**2 / (PLANK_EI * STRIPS_KEEP), rel=1e-4)


@pytest.mark.parametrize("load", [500 * kN, 4000 * kN, -300 * kN])
def test_p_delta_takes_the_load_over_the_height_from_the_stiffness(load):
    upright, leaning = (1 / flexibility(PLANK, 12, load, p_delta=p_delta) for p_delta in (False, True))
    assert upright - leaning == approx(load / 12, rel=1e-6)


@pytest.mark.parametrize("sense", ["top_in_compression", "left_in_compression"])
@pytest.mark.parametrize("section", [ANGLE, CHANNEL], ids=["L", "C"])
def test_braced_it_bends_about_the_axis_across_the_push(section, sense):
    # So tall that shear is under a thousandth. The strips have no inertia of their own.
    assert flexibility(section, 300, 50 * kN, sense=sense) == approx(
        300**3 / (3 * E * section.inertia(sense)), rel=0.01
    )


@pytest.mark.parametrize(("sense", "push"), [("top_in_compression", (0, 1)), ("left_in_compression", (-1, 0))])
def test_an_unbraced_l_sways_sideways_as_unsymmetric_bending_says(sense, push):
    # The second moments of x and y, for legs of 4 m and 2 m, about a centroid 1/3 m and 4/3 m from their corner.
    moves = 300**3 / (3 * E) * np.linalg.solve(T * np.array([[2, 8 / 3], [8 / 3, 32 / 3]]), push)
    standing = pushed_wall(
        ANGLE, sense, np.array([300.0]), np.array([50 * kN]), lambda _: 60, braced=False, base_slip=False
    )
    assembly = Assembly([standing], None)
    assembly.stand()
    sways = sparse([(np.arange(2), assembly.floor_freedoms, np.ones(2))], 2)
    pushed = assembly.push(np.ones(1), np.array([0, 1e-3]), sways)
    found = standing.mesh.sways[:2] @ np.diff(pushed.readings, axis=0)[0] / pushed.extra[1, 0]
    assert found == approx(moves, rel=0.01)
    assert flexibility(ANGLE, 300, 50 * kN, sense=sense, braced=False) == approx(moves @ push, rel=0.01)


def test_a_c_sways_sideways_only_once_it_has_cracked():
    def sideways(drift):
        standing = pushed_wall(wall("C"), "top_in_compression", np.array([30.0]), np.array([3000 * kN]), braced=False)
        assembly = Assembly([standing], None)
        assembly.stand()
        sway = sparse([(np.zeros(1, int), assembly.floor_freedoms[:, 0], np.ones(1))], 1)
        readings = assembly.push(np.ones(1), np.linspace(0, 30 * drift, 41), sway).readings[:, 0]
        return abs(readings[-1] - readings[0]) / (30 * drift)

    assert sideways(1e-5) < 1e-3
    assert sideways(0.005) > 0.05


def test_a_channel_has_vlasov_s_shear_centre_and_warping_constant():
    stiffness, (b, h) = top_stiffness(free_mesh(CHANNEL, 300, 40)), (2, 4)
    centre = stiffness[1, 2] / stiffness[1, 1]
    assert CHANNEL.centroid[0] + centre == approx(-3 * b**2 / (6 * b + h), rel=0.005)
    warping = T * b**3 * h**2 * (3 * b + 2 * h) / (12 * (6 * b + h))
    assert stiffness[2, 2] - centre**2 * stiffness[1, 1] == approx(3 * E * warping / 300**3, rel=0.01)


def test_a_box_twists_as_bredt_says():
    # Each panel has five sixths of its area in shear.
    constant = 5 / 6 * 4 * (2 * 4) ** 2 * T / 12
    assert top_stiffness(free_mesh(BOX, 300, 100))[2, 2] == approx(G * constant / 300, rel=0.002)


@pytest.mark.parametrize("degrees", [17, 90, 233])
def test_the_stiffness_turns_with_the_plan(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn, mesh = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]), free_mesh(CHANNEL, 12, 6)
    turned = replace(mesh, outline=replace(mesh.outline, corners=mesh.outline.corners @ turn[:2, :2].T))
    expected = turn @ top_stiffness(mesh) @ turn.T
    assert_allclose(top_stiffness(turned), expected, atol=1e-9 * expected.max())


def mapped(section, matrix):
    """Turned or mirrored, and moved, in NumPy's own numbers."""

    def point(*xy):
        return np.array(matrix) @ xy + (7, -3)

    def part(rectangle):
        corners = np.array([point(*corner) for corner in rectangle.corners])
        return Rectangle(*corners.min(axis=0), *np.ptp(corners, axis=0))

    bars = [Bar(*point(bar.x, bar.y), bar.diameter) for bar in section.bars]
    zones = [ConfinedZone(part(zone.rectangle), zone.concrete) for zone in section.confined_zones]
    return Section([*map(part, section.rectangles)], bars, section.concrete, section.steel, zones)


@pytest.mark.parametrize("braced", [True, False])
@pytest.mark.parametrize(
    ("matrix", "side"), [([[0, -1], [1, 0]], "left"), ([[-1, 0], [0, 1]], "top"), ([[1, 0], [0, -1]], "bottom")]
)
def test_a_turned_or_mirrored_wall_has_the_same_loops(matrix, side, braced):
    path, section = cyclic_protocol([0.05, 0.15], 1), wall("L")
    ours = cyclic_push(section, 20, 3000 * kN, path, braced=braced)
    theirs = cyclic_push(mapped(section, matrix), 20, 3000 * kN, path, sense=f"{side}_in_compression", braced=braced)
    assert "yield" in [event.kind for event in ours.events]
    assert_allclose(theirs.force, ours.force, atol=1e-3 * ours.loops.peak_force)


@pytest.mark.parametrize(("section", "mechanisms"), [(BOX, 0), (CHANNEL, 1)], ids=["box", "channel"])
def test_only_rigid_motions_strain_nothing_and_an_open_section_s_uniform_twist(section, mechanisms):
    mesh = free_mesh(section, 6, 3)
    panels, (x, y), z = free_panels(mesh), mesh.outline.corners.T, mesh.levels[:, None]
    stiffness = tangent(panels, np.zeros(4 * mesh.per_level))
    # The lifts, and then the sways.
    shifts = [(0 * x, each) for each in np.eye(3)]
    for lifts, sways in (*shifts, (x**0, np.zeros(3)), (-x, z * [1, 0, 0]), (-y, z * [0, 1, 0])):
        motion = np.hstack([np.tile(lifts, (4, 1)), np.broadcast_to(sways, (4, 3))]).ravel()
        assert np.abs(forces(panels, 0.01 * motion)).max() < 1e-3
    values = np.linalg.eigvalsh(stiffness / stiffness.max())
    assert (values[0] > -1e-12, (values < 1e-12).sum()) == (True, 6 + mechanisms)


@pytest.mark.parametrize("seed", range(3))
def test_the_tangent_is_the_symmetric_slope_of_forces_that_balance(seed):
    # A tension that softens is given no tangent, on purpose.
    section = wall("C", concrete=Uncracking(30 * MPa), confined_law=Uncracking)
    mesh, rng = free_mesh(section, 3, 2), np.random.default_rng(seed)
    panels, corners = free_panels(mesh), len(mesh.outline.corners)
    before, at = rng.normal(0, 1e-3, (2, 3 * mesh.per_level))
    forces(panels, before)
    panel.commit(panels, 1.0, 1.0)
    slopes = (
        np.array([forces(panels, at + step) - forces(panels, at - step) for step in 1e-10 * np.eye(len(at))]) / 2e-10
    )
    assert_allclose(tangent(panels, at), slopes, atol=1e-4 * slopes.max())
    lifts, sways = np.split(forces(panels, at).reshape(3, -1), [corners], axis=1)
    moments = mesh.levels @ sways[:, :2] - lifts.sum(axis=0) @ mesh.outline.corners
    assert [lifts.sum(), *sways.sum(axis=0), *moments] == approx([0] * 6, abs=1e-9 * np.abs(lifts).max())


@given(st.integers(1, 30), st.integers(0, 10_000))
def test_the_skyline_solver_is_numpy_s(count, seed):
    rng = np.random.default_rng(seed)
    first, rows = rng.integers(0, np.arange(count) + 1), np.arange(count)
    stored = (first[:, None] <= rows) & (rows <= rows[:, None])
    lower = rng.normal(size=(count, count)) * stored
    dense = lower + lower.T + np.diag(np.abs(lower + lower.T).sum(axis=1) + 1)
    matrix, origin, pivots = dense[stored], np.cumsum(stored.sum(axis=1)) - 1 - rows, np.zeros(count)
    load = rng.normal(size=count)
    solved = load.copy()
    skyline.factor(matrix, first, origin, pivots)
    skyline.eliminate(matrix, first, origin, solved)
    solved *= pivots
    skyline.substitute(matrix, first, origin, solved)
    assert_allclose(pivots, np.linalg.cholesky(dense).diagonal() ** -2.0)
    assert_allclose(solved, np.linalg.solve(dense, load), atol=1e-12)


def stubby(shape):
    """Its flange is three thicknesses of its web."""
    return wall_section(shape, Leg(4.0, 0.3, MESH), Leg(0.9, 0.2, MESH), concrete=CONCRETE, steel=STEEL)


SHAPES = {shape: wall(shape) for shape in ("rectangular", "T", "L", "C", "I")} | {"box": BOX, "stubby": stubby("C")}


@pytest.mark.parametrize("axis", [None, 0, 1])
@pytest.mark.parametrize("name", SHAPES)
def test_the_fibres_add_up_to_the_section(name, axis):
    section = SHAPES[name]
    outline = outline_of(section, axis)
    concrete, steel = (np.hstack([getattr(plan, kind) for plan in outline.panels]) for kind in ("concrete", "steel"))
    assert (concrete[1].sum(), steel[1].sum()) == approx((section.area - section.steel_area, section.steel_area))
    confined = [bool(getattr(outline.materials[int(law)], "confinement", None)) for law in concrete[2]]
    cores = sum(zone.rectangle.area for zone in section.confined_zones)
    assert concrete[1, confined].sum() == approx(
        cores - len(section.confined_zones) * BOUNDARY.bars * math.pi * 0.011**2
    )


@pytest.mark.parametrize(
    ("name", "corners", "panels"),
    [("rectangular", 2, 1), ("T", 4, 3), ("L", 3, 2), ("C", 4, 3), ("I", 6, 5), ("box", 4, 4)],
)
def test_legs_share_corners_and_gravity_acts_at_the_centroid(name, corners, panels):
    mesh = free_mesh(SHAPES[name], 3, 1)
    assert (len(mesh.outline.corners), len(mesh.outline.panels)) == (corners, panels)
    assert mesh.corner_shares @ mesh.outline.corners == approx([0, 0], abs=1e-3)


def strengths(section, sense, limits=None):
    """The moments of the lowest panel and of the section solver, at the end of the solver's curve."""
    load, depth = 0.05 * section.area * 30 * MPa, section.depth(sense)
    curve, height = moment_curvature(section, load, sense, limits=limits), 10 * depth
    push = cyclic_push(section, height, load, np.linspace(0, 0.04 * height, 161), sense=sense, p_delta=False)
    curvatures = (push.strains[:, 0, 0] - push.strains[:, 0, 1]) / depth
    assert curvatures.max() > curve.ultimate.curvature
    moments = push.force * (height - push.levels[1] / 2)
    past = np.argmax(curvatures > curve.ultimate.curvature)
    last = np.interp(curve.ultimate.curvature, curvatures[past - 1 : past + 1], moments[past - 1 : past + 1])
    return moments[:past].max(initial=last), curve.moment.max(), load


@pytest.mark.parametrize(
    ("name", "sense"),
    [
        ("rectangular", "top_in_compression"),
        ("T", "flange_in_tension"),
        ("L", "flange_in_tension"),
        ("L", "right_in_compression"),
        ("C", "right_in_compression"),
    ],
)
def test_with_a_free_end_in_compression_it_has_the_section_s_strength(name, sense):
    ours, theirs, _ = strengths(SHAPES[name], sense)
    assert ours == approx(theirs, rel=0.01)


@pytest.mark.parametrize(
    ("name", "sense", "thickness"),
    [
        ("T", "flange_in_compression", 0.25),
        ("T", "left_in_compression", 0.3),
        ("L", "flange_in_compression", 0.25),
        ("L", "left_in_compression", 0.3),
        ("C", "top_in_compression", 0.25),
        ("C", "left_in_compression", 0.3),
    ],
)
def test_a_leg_across_the_push_acts_at_its_centre_line_which_is_safe(name, sense, thickness):
    ours, theirs, load = strengths(SHAPES[name], sense)
    assert 0 < theirs - ours < (load + SHAPES[name].steel_area * STEEL.fy) * thickness / 2


@pytest.mark.parametrize("sense", ["left_in_compression", "right_in_compression"])
@pytest.mark.parametrize("shape", ["T", "C"])
def test_a_stubby_flange_resists_a_push_along_it(shape, sense):
    # Across a long web, tension would count for much, and a panel softens over its gauge and not at its own strain.
    section = stubby(shape).rescheduled(concrete=Uncracking(30 * MPa))
    ours, theirs, _ = strengths(section, sense, StrainLimits(concrete=0.002))
    assert ours == approx(theirs, rel=0.005)


def test_both_stubby_flanges_carry_shear():
    assert outline_of(stubby("C"), 0).panels[0].thickness == approx(0.4)


def test_a_stubby_flange_resists_unbraced_too():
    forces = [
        cyclic_push(stubby("T"), 6, 0, [0.01], sense="left_in_compression", braced=b).force for b in (False, True)
    ]
    assert forces[0] > 0.5 * forces[1]
