"""Walls, frames and supports of the elastic spatial model, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from tests.structures.layouts import CONCRETE, HEIGHT, E, G, model_of, moved, storeys, walls
from wallkit.structures import RigidFloorModel, load_building
from wallkit.structures.building.layout import (
    Beam,
    Column,
    Footing,
    Layout,
    Load,
    PlacedLoad,
    Profile,
    Properties,
    WallFactors,
)
from wallkit.structures.spatial.elastic.piers import find_piers

FORCE, THICKNESS = 1e5, 0.2
# The wall then bends only in its plane, as a thin-walled beam's legs do.
MEMBRANE = WallFactors(across=1e-6)


def pushed(model, direction, through, floor=-1):
    """The displacement along a force on one floor, at each floor; and all the floors' displacements."""
    loads = np.zeros(model.masses.shape)
    loads[floor] = FORCE * np.array(direction) @ model.point_motion(np.array(through), floor)
    motion = model.displacements(loads)
    return np.array([direction @ model.point_motion(np.array(through), n) @ u for n, u in enumerate(motion)]), motion


def cantilever(levels, ei, ga):
    return FORCE * (levels**2 * (3 * levels[-1] - levels) / (6 * ei) + levels / ga)


@pytest.mark.parametrize("degrees", [0, 30])
@pytest.mark.parametrize("cuts", [(0, 5), (0, 1, 2, 3, 4, 5), (0, 0.1, 3.7, 5)])
def test_a_wall_is_timoshenkos_cantilever_however_it_is_cut_or_turned(cuts, degrees):
    model = model_of(moved(Layout(storeys(8), walls("W", [(x, 0) for x in cuts], range(8))), degrees))
    along = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    area = 5 * THICKNESS
    tolerance = 1e-6 if len(cuts) == 2 else 0.02
    in_plane = cantilever(model.floor_levels, E * area * 5**2 / 12, G * area / 1.2)
    assert pushed(model, along, 2.5 * along)[0][-1] == pytest.approx(in_plane[-1], tolerance)
    across = cantilever(model.floor_levels, E * area * THICKNESS**2 / 12, G * area / 1.2)
    assert pushed(model, along[::-1] * [-1, 1], 2.5 * along)[0] == pytest.approx(across, 1e-4)


@pytest.mark.parametrize("strips", [1, 2, 5, 20])
def test_strips_soften_a_squat_wall_by_less_than_a_fifth_of_its_shear(strips):
    """They let the section warp, which the factor of 1.2 on each strip's shear has counted already."""
    model = model_of(Layout(storeys(1), walls("W", [(x, 0) for x in np.linspace(0, 5, strips + 1)], [0])))
    ei, ga = E * THICKNESS * 5**3 / 12, G * THICKNESS * 5 / 1.2
    least, most = (cantilever(model.floor_levels, ei, each)[0] for each in (ga, ga / 1.2))
    assert 0.98 * least < pushed(model, (1, 0), (0, 0))[0][0] < most


def test_a_wall_twists_as_a_thin_strip_and_takes_its_factors():
    layout = Layout(storeys(12), walls("W", [(0, 0), (2, 0)], range(12), factors=WallFactors(0.5, 0.4, 1)))
    model, area = model_of(layout, cracking={"walls": 0.7}), 2 * THICKNESS
    in_plane = cantilever(model.floor_levels, 0.7 * 0.5 * E * area * 2**2 / 12, 0.4 * G * area / 1.2)
    assert pushed(model, (1, 0), (1, 0))[0] == pytest.approx(in_plane, 1e-6)
    twists = model.displacements(np.outer(np.arange(12) == 11, [0, 0, FORCE]))[:, 2]
    assert np.diff(twists)[8] == pytest.approx(FORCE * HEIGHT / (G * area * THICKNESS**2 / 3), 0.001)


WEB, FLANGE = [(0, 0), (0, 5)], [(-1.5, 5), (1.5, 5)]
SHAPES = {
    "T": [WEB, FLANGE],
    "I": [WEB, FLANGE, [(-1.5, 0), (1.5, 0)]],
    "C": [[(3, 0), *WEB, (3, 5)]],
}
# Per metre of thickness, about the axis across the web; and the x of the shear centre.
INERTIAS = {"T": 5**3 / 12 + 5 * 3 / 8 * 2.5**2, "I": 5**3 / 12 + 6 * 2.5**2, "C": 5**3 / 12 + 6 * 2.5**2}
SHEAR_CENTRES = {"T": 0, "I": 0, "C": -3 * 3**2 / (6 * 3 + 5)}


def shaped(shape, count, **options):
    pieces = [piece for line in SHAPES[shape] for piece in walls(shape, line, range(count), **options)]
    return model_of(Layout(storeys(count), tuple(pieces)))


@pytest.mark.parametrize("shape", SHAPES)
def test_flanged_walls_bend_as_one_section_about_their_shear_centre(shape):
    model = shaped(shape, 16)
    sways, motion = pushed(model, (0, 1), (SHEAR_CENTRES[shape], 0))
    expected = cantilever(model.floor_levels, E * THICKNESS * INERTIAS[shape], G * THICKNESS * 5)
    assert sways[-1] == pytest.approx(expected[-1], 0.02)
    # A metre off that centre, it twists far more.
    assert abs(motion[-1, 2]) < 0.02 * abs(pushed(model, (0, 1), (SHEAR_CENTRES[shape] + 1, 0))[1][-1, 2])


def test_an_i_section_resists_twist_as_vlasov_has_it():
    model, height = shaped("I", 16), 16 * HEIGHT
    gj, warping = G * 11 * THICKNESS**3 / 3, E * THICKNESS * 3**3 * 5**2 / 24
    decay = np.sqrt(gj / warping)
    twist = model.displacements(np.outer(np.arange(16) == 15, [0, 0, FORCE]))[-1, 2]
    assert twist == pytest.approx(FORCE / gj * (height - np.tanh(decay * height) / decay), 0.02)


VERSION_1 = """
format_version: 1
name: One wall
storeys: [{{count: 16, height_m: 2.5, dead_load_kgf_m2: 50, live_load_kgf_m2: 0}}]
plan: {{length_x_m: 8, length_y_m: 8, slab_thickness_m: 0.1}}
concrete: {{fc_mpa: 30}}
steel: {{fy_mpa: 420}}
sections:
  only:
    shape: {shape}
    web: {{length_m: {web}, thickness_m: 0.2, mesh: &mesh {{diameter_mm: 10, spacing_mm: 200}}}}
    flange: {{length_m: {flange}, thickness_m: 0.2, mesh: *mesh}}
walls: [{{name: W, section: only, x_m: 4, y_m: 1}}]
"""


@pytest.mark.parametrize(("shape", "web", "flange"), [("T", 5.1, 3), ("I", 5.2, 3), ("C", 5.2, 3.1)])
def test_panels_are_as_stiff_as_the_cantilevers_of_version_1(shape, web, flange, tmp_path):
    (path := tmp_path / "wall.yaml").write_text(VERSION_1.format(shape=shape, web=web, flange=flange))
    old = RigidFloorModel(load_building(path))
    new = shaped(shape, 16, material=replace(CONCRETE, modulus=old.building.walls[0].section.concrete.modulus))
    # The floors are kept from twisting, since the two place a C's shear centre differently.
    for axis in range(2):
        old_sway, new_sway = (np.linalg.inv(each.stiffness[axis::3, axis::3])[-1, -1] for each in (old, new))
        assert new_sway == pytest.approx(old_sway, 0.02)


@pytest.mark.parametrize("depth", [0.3, 0.6])
def test_coupled_walls_follow_the_continuous_medium(depth):
    count, length, gap = 30, 4.0, 1.5
    lintel = Profile(THICKNESS, depth)
    # The medium gives each beam a storey's height, so the roof's has half of one.
    halved = Profile(THICKNESS / 2, depth)
    beams = [
        Beam("L", n, (length, 0), (length + gap, 0), halved if n == count - 1 else lintel, CONCRETE)
        for n in range(count)
    ]
    left, right = (walls("W", [(x, 0), (x + length, 0)], range(count), 0.3) for x in (0, length + gap))
    model = model_of(Layout(storeys(count), left + right, tuple(beams)))
    sways, motion = pushed(model, (1, 0), (0, 0))

    # N'' - (k alpha)² N = -alpha² M / arm, for the walls' axial force N.
    height, arm, area, inertia = count * HEIGHT, length + gap, 0.3 * length, 2 * 0.3 * length**3 / 12
    beam_inertia = THICKNESS * depth**3 / 12 / (1 + 1.2 * E / G * (depth / gap) ** 2)
    k2 = 1 + 2 * inertia / (area * arm**2)
    reach = height * np.sqrt(k2 * 12 * beam_inertia * arm**2 / (gap**3 * HEIGHT * inertia))
    relief = 3 / k2 * (1 / 3 + np.tanh(reach) / reach**3 - 1 / reach**2)
    roof = FORCE * (height**3 / (3 * E * inertia) * (1 - relief) + 1.2 * height / (2 * G * area))
    assert sways[-1] == pytest.approx(roof, 0.005)
    tension = model.structure.forces(motion[None]).panels[0, 0, 0]
    assert tension == pytest.approx(FORCE * height / (k2 * arm) * (1 - np.tanh(reach) / reach), 0.005)


@pytest.mark.parametrize("sliver", [0.03, 0.1, 0.3])
def test_a_sliver_at_a_walls_end_does_not_loosen_its_lintel(sliver):
    def roof(cuts):
        pieces = walls("A", [(x, 0) for x in cuts], range(12)) + walls("B", [(8 - x, 0) for x in cuts], range(12))
        lintels = tuple(Beam("L", n, (3.5, 0), (4.5, 0), Profile(THICKNESS, 0.4), CONCRETE) for n in range(12))
        return pushed(model_of(Layout(storeys(12), pieces, lintels)), (1, 0), (0, 0))[0][-1]

    assert roof([0, 3.5 - sliver, 3.5]) == pytest.approx(roof([0, 3.5]), 0.02)


SPAN, COLUMN_I, BEAM_I = 6.0, 2e-3, 3e-3
SLENDER = Profile(0.3, 0.4, Properties(1e3, COLUMN_I, COLUMN_I, 1e-3, 0, 0))
GIRDER = Profile(0.3, 0.5, Properties(0.15, BEAM_I, 1e-3, 1e-3, 0, 0))


def portal(feet_pinned=False, loads=(), **beam):
    """Its columns neither shorten nor shear. Every building needs a wall, so two stand apart, across it."""
    columns = tuple(Column("C", 0, (x, 0), SLENDER, CONCRETE, pinned=(feet_pinned, False)) for x in (0, SPAN))
    apart = tuple(piece for x in (0, SPAN) for piece in walls("W", [(x, 4), (x, 6)], [0], factors=MEMBRANE))
    beams = (Beam("B", 0, (0, 0), (SPAN, 0), GIRDER, CONCRETE, **beam),)
    return model_of(Layout(storeys(1), apart, beams, columns, loads=loads))


def sway_stiffness(beam_turning):
    """By slope-deflection. `beam_turning` is the moment that turns each of its ends by a radian, both the same way."""
    column = E * COLUMN_I / HEIGHT
    return 2 * (12 * column - 36 * column**2 / (4 * column + beam_turning)) / HEIGHT**2


def test_a_portal_frame_with_and_without_pins():
    turning, column = 6 * E * BEAM_I / SPAN, E * COLUMN_I / HEIGHT
    assert portal().stiffness[0, 0] == pytest.approx(sway_stiffness(turning), 1e-4)
    assert portal(pinned=(True, True)).stiffness[0, 0] == pytest.approx(sway_stiffness(0), 1e-4)
    for pins in [(True, False), (False, True)]:
        expected = (sway_stiffness(0) + sway_stiffness(turning / 2)) / 2
        assert portal(pinned=pins).stiffness[0, 0] == pytest.approx(expected, 1e-4)
    on_pins = 2 / HEIGHT**2 / (1 / (3 * column) + 1 / turning)
    assert portal(feet_pinned=True).stiffness[0, 0] == pytest.approx(on_pins, 1e-4)


@pytest.mark.parametrize("offset", [0.0, -0.25, 0.25])
def test_a_beam_off_the_floor_sags_about_the_floors_plane(offset):
    # The floor holds a beam only at its nodes, and loads of nothing give it many.
    loads = tuple(PlacedLoad(0, (n / 10, 0), (n / 10, 0), Load(live=FORCE * (n == 30))) for n in range(1, 60))
    structure = portal(loads=loads, offset=offset).structure
    ei = E * (BEAM_I + 0.15 * offset**2)
    at_ends = FORCE * SPAN / 8 / (1 + 2 * ei / SPAN / (4 * E * COLUMN_I / HEIGHT))
    sag = FORCE * SPAN**3 / (48 * ei) - at_ends * SPAN**2 / (8 * ei)
    assert structure.deflections[:, 1].max() == pytest.approx(sag, 0.02)


def test_a_held_floor_props_a_wall():
    basement, *rest = storeys(6)
    model = model_of(Layout((replace(basement, is_held=True), *rest), walls("W", [(0, 0), (5, 0)], range(6))))
    sways, motion = pushed(model, (1, 0), (0, 0))
    ei, ga = E * THICKNESS * 5**3 / 12, G * THICKNESS * 5 / 1.2
    free, alone = cantilever(model.floor_levels, ei, ga), cantilever(model.floor_levels[:1], ei, ga)[0]
    assert sways[-1] == pytest.approx(free[-1] - free[0] ** 2 / alone, 1e-3)
    shear = find_piers(model.structure.mesh.panels)[0].resultants(model.structure.forces(motion[None]).panels)[0, 1, 0]
    assert shear == pytest.approx(FORCE * (1 - free[0] / alone), 1e-3)


def test_a_footing_clamps_a_wall_above_the_base():
    basement, *rest = storeys(6)
    pieces = walls("Low", [(0, 3), (5, 3)], [0]) + walls("High", [(0, 0), (5, 0)], range(1, 6))
    model = model_of(Layout((replace(basement, is_held=True), *rest), pieces, footings=(Footing(1, (0, 0), (5, 0)),)))
    expected = cantilever(model.floor_levels[:-1], E * THICKNESS * 5**3 / 12, G * THICKNESS * 5 / 1.2)
    assert pushed(model, (1, 0), (0, 0))[0][1:] == pytest.approx(expected, 1e-3)
