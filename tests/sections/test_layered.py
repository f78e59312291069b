import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import CONCRETE, MESH, STEEL
from wallkit.errors import InputError, ValidityWarning
from wallkit.materials import ElastoplasticSteel, KentPark, Mander, SaatciogluRazvi
from wallkit.sections import (
    Bar,
    Boundary,
    HoopRatio,
    Hoops,
    Leg,
    Rectangle,
    Section,
    layered_section,
    moment_curvature,
    nominal_strength,
    squash_load,
    wall_section,
)
from wallkit.units import GPa, MPa, kN, mm

# Many of these sections have a single layer.
pytestmark = pytest.mark.filterwarnings("ignore:Over a quarter")

LAYERS = [(0.05, 800 * mm**2), (0.25, 600 * mm**2), (1.0, 200 * mm**2), (1.75, 400 * mm**2), (1.95, 500 * mm**2)]
HOOPS = HoopRatio(0.012, spacing=80 * mm, length=260 * mm, cover=20 * mm)
SENSES = ["top_in_compression", "top_in_tension"]


def specimen(layers=LAYERS, length=2.0, thickness=0.2, concrete=CONCRETE, steel=STEEL, **options):
    return layered_section(length, thickness, layers, concrete, steel, **options)


def layers_of(section):
    areas = {}
    for bar in section.bars:
        depth = round(section.depth() - bar.y, 9)
        areas[depth] = areas.get(depth, 0) + bar.area
    return sorted(areas.items())


@pytest.mark.parametrize(
    ("flanges", "area", "centroid", "inertia", "side"),
    [
        ((None, None), 0.4, 1, 0.2 * 2**3 / 12, None),
        # 0.36 m2 of web about 0.9 m, and 0.24 m2 of flange about 1.9 m.
        (((0.2, 1.2), None), 0.6, 1.3, 0.0972 + 0.36 * 0.4**2 + 0.0008 + 0.24 * 0.6**2, "top"),
        ((None, np.array([0.2, 1.2])), 0.6, 0.7, 0.242, "bottom"),
        (((0.3, 0.4), (0.3, 0.4)), 0.52, 1, (0.4 * 2**3 - 0.2 * 1.4**3) / 12, None),
    ],
)
def test_the_outline_by_hand(flanges, area, centroid, inertia, side):
    section = specimen(flanges=flanges)
    assert (section.area, *section.centroid, section.inertia()) == approx((area, 0, centroid, inertia))
    assert (section.flange_side, section.depth(), section.shear_area()) == (side, approx(2), approx(0.4 * 5 / 6))


FLANGES = st.none() | st.tuples(st.floats(0.1, 0.5), st.floats(0.2, 3))


@given(st.dictionaries(st.integers(1, 39), st.floats(50, 900), min_size=1, max_size=12), st.tuples(FLANGES, FLANGES))
def test_each_layer_keeps_its_depth_and_its_area_about_the_centre_line(areas, flanges):
    layers = sorted((place / 20, area * mm**2) for place, area in areas.items())
    try:
        section = specimen(layers, flanges=flanges)
    except InputError as error:
        # Only a light layer in a wide flange has bars too thin to be.
        assert "bar diameter" in str(error) and min(areas.values()) < 20 * math.pi
    else:
        assert np.array(layers_of(section)) == approx(np.array(layers))
        assert sum(bar.area * bar.x for bar in section.bars) == approx(0, abs=1e-15)


@pytest.mark.parametrize(("width", "bars"), [(0.2, 2), (0.4, 2), (0.41, 3), (1.2, 8)])
def test_a_wide_flange_has_a_bar_for_every_150_mm(width, bars):
    section = specimen(LAYERS[:2], flanges=((0.2, width), None))
    assert [round(bar.y, 9) for bar in section.bars] == [1.95] * bars + [1.75] * 2


def test_layers_on_the_flanges_inner_faces_are_alike_at_both_ends():
    section = specimen([(0.2, 400 * mm**2), (1.8, 400 * mm**2)], flanges=((0.2, 1.0), (0.2, 1.0)))
    assert [bar.x for bar in section.bars] == approx([-0.05, 0.05] * 2)


@pytest.mark.parametrize("again", [0.3, 0.1 + 0.2])
def test_layers_at_one_depth_lie_side_by_side_with_their_own_steels(again):
    strong = ElastoplasticSteel(600 * MPa)
    section = specimen([(0.3, 400 * mm**2), (again, 200 * mm**2, strong)])
    assert [bar.steel for bar in section.bars] == [None, None, strong, strong]
    assert [bar.area / mm**2 for bar in section.bars] == approx([200, 200, 100, 100])


def test_an_array_of_layers_is_a_list_of_them():
    assert specimen(np.array(LAYERS)) == specimen()


@given(st.floats(0.006, 0.025), st.floats(0.05, 0.15), st.floats(0.1, 0.9), st.floats(0.01, 0.04), st.floats(0.15, 0.4))
def test_the_cage_s_steel_has_the_volume_that_was_asked_for(ratio, spacing, length, cover, thickness):
    section = specimen(thickness=thickness, hoops=HoopRatio(ratio, spacing, length, cover), confined_law=KentPark)
    for zone, y in zip(section.confined_zones, (2 - cover - length, cover), strict=True):
        core, cage = zone.rectangle, zone.concrete.confinement
        assert (core.x, core.y, core.width, core.depth) == approx(
            (cover - thickness / 2, y, thickness - 2 * cover, length)
        )
        steel = (cage.legs_x * core.width + cage.legs_y * core.depth) * math.pi * cage.diameter**2 / 4
        assert (steel / (core.area * spacing), cage.spacing) == approx((ratio, spacing))


def test_each_end_has_its_own_hoops_and_a_column_s_core_fills_it():
    own = HoopRatio(0.02, 60 * mm, 260 * mm, 20 * mm, fy=500 * MPa)
    concrete, column = KentPark(30 * MPa, ec=22 * GPa), (0.3, 0.4)
    top, bottom = specimen(concrete=concrete, hoops=(HOOPS, own), flanges=(None, column)).confined_zones
    assert (top.rectangle.width, bottom.rectangle.width) == approx((0.16, 0.36))
    assert (top.concrete.confinement.fy, bottom.concrete.confinement.fy) == (420 * MPa, 500 * MPa)
    assert (type(top.concrete), top.concrete.fc, top.concrete.modulus) == (SaatciogluRazvi, 30 * MPa, 22 * GPa)
    (only,) = specimen(hoops=(None, HOOPS), confined_law=Mander).confined_zones
    assert (only.rectangle.y, type(only.concrete)) == (20 * mm, Mander)


def test_the_horizontal_bars_take_the_section_s_yield_stress_unless_given_theirs():
    assert specimen(horizontal_ratio=0.003).horizontal_fy == 420 * MPa
    assert specimen(horizontal_ratio=0.003, horizontal_fy=500 * MPa).horizontal_fy == 500 * MPa


def test_one_layer_has_the_strength_of_whitney_s_block():
    pull = 1000 * mm**2 * 420 * MPa
    strength = nominal_strength(specimen([(1.9, 1000 * mm**2)]), 0, "top_in_compression")
    assert strength.moment == approx(pull * (1.9 - pull / (0.85 * 30 * MPa * 0.2) / 2), rel=1e-3)


def assert_bend_alike(ours, theirs, sense):
    curves = [moment_curvature(section, 800 * kN, sense) for section in (ours, theirs)]
    assert curves[0].curvature == approx(curves[1].curvature, rel=1e-6)
    assert curves[0].moment == approx(curves[1].moment, rel=1e-6, abs=1)
    assert squash_load(ours) == approx(squash_load(theirs))


@pytest.mark.parametrize("sense", SENSES)
def test_it_is_the_wall_that_a_schedule_lays_out(sense):
    boundary = Boundary(6, 16 * mm, 130 * mm, hoops=Hoops(8 * mm, 100 * mm))
    theirs = wall_section("rectangular", Leg(2.0, 0.2, MESH, boundary), concrete=CONCRETE, steel=STEEL)
    # The hoops run 12 mm outside the bars' centres: three legs across, and two along.
    ratio = (3 * 124 + 2 * 284) * math.pi * 4**2 / (124 * 284 * 100)
    ours = specimen(layers_of(theirs), hoops=HoopRatio(ratio, 100 * mm, 284 * mm, 38 * mm))
    assert_bend_alike(ours, theirs, sense)


@pytest.mark.parametrize("sense", ["flange_in_compression", "flange_in_tension"])
def test_it_is_the_t_that_rectangles_and_bars_make(sense):
    bars = [Bar(0, 2 - depth, math.sqrt(4 * area / math.pi)) for depth, area in LAYERS]
    parts = [Rectangle(-0.1, 0, 0.2, 1.8), Rectangle(-0.6, 1.8, 1.2, 0.2)]
    assert_bend_alike(specimen(flanges=((0.2, 1.2), None)), Section(parts, bars, CONCRETE, STEEL, (), "top"), sense)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"length": 2000}, "length is 2000 m"),
        ({"thickness": 200}, "thickness is 200 m"),
        ({"concrete": 30 * MPa}, "concrete must be a Concrete"),
        ({"steel": CONCRETE}, "steel must be a Steel"),
        ({"layers": []}, "at least one rectangle and one bar"),
        ({"layers": None}, "a layer is its depth and its area"),
        ({"layers": [0.05, 4e-4]}, "Layer 1: a layer is its depth and its area"),
        ({"layers": [LAYERS[0], None]}, "Layer 2: a layer is its depth and its area"),
        ({"layers": [LAYERS[0], (50, 4e-4)]}, r"Layer 2: its depth .* did you mean 50 \* mm"),
        ({"layers": [(0.05, 400)]}, r"Layer 1: its area in m², such as 142 \* mm\*\*2"),
        ({"layers": [(math.nan, 4e-4)]}, "Layer 1: its depth must be a finite number"),
        ({"layers": [(0.05, 4e-4, 420 * MPa)]}, "Layer 1: steel must be a Steel"),
        ({"layers": [(0.003, 4e-4)]}, "outside the concrete"),
        ({"layers": [(0.05, 4e-4), (0.055, 4e-4)]}, "overlap"),
        ({"flanges": (0.2, 1.0)}, "flanges must be a pair"),
        ({"flanges": ((0.2,), None)}, "A flange is its depth along the wall and its width"),
        ({"flanges": ((), None)}, "A flange is its depth along the wall and its width"),
        ({"flanges": ((1.0, 0.2), None)}, "A flange's depth is 1 m"),
        ({"flanges": ((0.2, 0.1), None)}, "A flange's width is 0.1 m"),
        ({"hoops": 0.012}, "hoops must be a pair"),
        ({"hoops": (Hoops(8 * mm, 0.1), None)}, "hoops must be a HoopRatio"),
        ({"hoops": HoopRatio(0.01, 0.1, 0.3, 0.095)}, "core does not fit"),
        ({"hoops": HoopRatio(0.01, 0.1, 2.5, 0.02)}, "core does not fit"),
        ({"hoops": HoopRatio(0.01, 0.1, 1.2, 0.02)}, "Confined zones 1 and 2 overlap"),
        ({"horizontal_ratio": 0.25}, r"0.0025 for 0.25%"),
        ({"horizontal_fy": 420}, r"did you mean 420 \* MPa"),
        ({"tie_spacing": 100}, r"did you mean 100 \* mm"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(InputError, match=message):
        specimen(**changes)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ((1.2, 0.1, 0.3, 0.02), r"0.012 for 1.2%"),
        ((0.01, 100, 0.3, 0.02), r"hoop spacing .* 100 \* mm"),
        ((0.01, 0.1, 300, 0.02), r"core's length .* 300 \* mm"),
        ((0.01, 0.1, 0.3, 20), r"cover .* 20 \* mm"),
        ((0.01, 0.1, 0.3, 0.02, 420), r"hoop fy .* 420 \* MPa"),
        ((0.01, 0.1, 0.3, 0.02, 0), "hoop fy is 0 MPa"),
    ],
)
def test_hoops_in_the_wrong_unit_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        HoopRatio(*values)


def test_an_end_with_no_bars_is_doubted():
    with pytest.warns(ValidityWarning, match="at one end, has no bars"):
        layered_section(2.0, 0.1, [(0.02, 1e-4), (1.2, 1e-4)], CONCRETE, STEEL)
