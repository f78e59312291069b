import tracemalloc
from collections import Counter

import pytest
from pytest import approx

from tests.cases import CONCRETE, MESH, STEEL, wall
from wallkit.errors import InputError
from wallkit.sections import Bar, Boundary, ConfinedZone, Leg, Rectangle, Section, wall_section
from wallkit.units import mm


@pytest.mark.parametrize(
    ("shape", "area", "centroid", "zones"),
    [
        ("rectangular", 1.5, (0, 2.5), 2),
        ("T", 2.175, (0, 3.23707), 3),
        ("L", 2.175, (0.46552, 3.23707), 2),
        ("C", 2.85, (0.71053, 2.5), 2),
        ("I", 2.85, (0, 2.5), 4),
    ],
)
def test_shapes_by_hand(shape, area, centroid, zones):
    section = wall(shape)
    assert (section.area, *section.centroid) == approx((area, *centroid), abs=1e-5)
    assert len(section.confined_zones) == zones
    assert section.shear_area() == approx(5 / 6 * 5 * 0.3)


def test_inertia_and_shear_area_of_an_i_wall():
    section = wall("I")
    assert section.inertia() == approx((3 * 5**3 - 2.7 * 4.5**3) / 12)
    assert section.inertia("left_in_compression") == approx((0.5 * 3**3 + 4.5 * 0.3**3) / 12)
    assert section.shear_area("left_in_compression") == approx(5 / 6 * 3 * 0.5)


def test_the_thesis_wall_has_the_bars_of_table_3_11(thesis_building):
    counts = Counter(round(bar.diameter / mm) for bar in thesis_building.wall("P5").section.bars)
    assert (counts[28], counts[22], counts[16]) == (21, 12, 2 * 32)


SQUARE = Rectangle(0, 0, 1, 1)
BAR = Bar(0.5, 0.5, 20 * mm)


@pytest.mark.parametrize(
    ("rectangles", "bars", "zones", "message"),
    [
        ([SQUARE, Rectangle(0.9, 0, 1, 1)], [BAR], [], "Rectangles 1 and 2 overlap by 0.1 m"),
        ([SQUARE, Rectangle(1, 1, 1, 1)], [BAR], [], "Rectangle 2 is not joined"),
        ([SQUARE], [BAR, Bar(0.995, 0.5, 20 * mm)], [], r"Bar 2, at \(0.995, 0.5\) m, is outside"),
        ([SQUARE], [Bar(float("nan"), 0.5, 20 * mm)], [], "outside the concrete"),
        ([SQUARE], [BAR, BAR], [], "Bars 1 and 2 overlap"),
        ([SQUARE], [], [], "one bar"),
        ([SQUARE], [BAR], [ConfinedZone(Rectangle(0.5, 0.5, 1, 1), CONCRETE)], "zone 1 reaches outside"),
    ],
)
def test_impossible_sections(rectangles, bars, zones, message):
    with pytest.raises(InputError, match=message):
        Section(rectangles, bars, CONCRETE, STEEL, zones)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: wall("rectangular", Boundary(40, 20 * mm, 150 * mm)), "do not fit"),
        (lambda: wall("T", Boundary(22, 20 * mm, 150 * mm)), "flange 3 m long, and do not fit"),
        (lambda: wall("T", cover=150 * mm), "no room"),
        (lambda: wall("Z"), "Unknown shape"),
        (lambda: wall_section("T", Leg(5, 0.3, MESH), concrete=CONCRETE, steel=STEEL), "needs a flange"),
        (lambda: Boundary(7, 20 * mm, 150 * mm), "do not fill rows of 2"),
        (lambda: Leg(5, 30, MESH), "thickness is 30 m"),
        (lambda: wall("I").angle("flange_in_tension"), "Unknown sense"),
    ],
)
def test_impossible_layouts(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_heap_of_bars_is_refused_without_listing_its_pairs():
    heap = [Bar(0.1, 0.1, 12 * mm)] * 3000
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="Bars 1 and 2 overlap"):
            Section([Rectangle(0, 0, 0.2, 3)], heap, CONCRETE, STEEL)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_thin_bar_overlaps_a_thick_one_that_is_not_its_nearest():
    bars = [Bar(0.1, 0.120, 6 * mm), Bar(0.1, 0.127, 6 * mm), Bar(0.1, 0.1, 36 * mm)]
    with pytest.raises(InputError, match="Bars 1 and 3 overlap"):
        Section([Rectangle(0, 0, 0.2, 3)], bars, CONCRETE, STEEL)
