from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cases import BOUNDARY, CONCRETE, MESH, STEEL, beam, wall
from wallkit.design import LoadCase, WallDemands, design_wall, review_wall
from wallkit.errors import InputError
from wallkit.sections import Hoops, Leg, Mesh, nominal_strength, wall_section
from wallkit.units import MPa, mm


def demands(load=4e6, moment=12e6, shear=6e5, height=30.0, roof=0.2, across=0.002):
    forces = (across * shear, shear), (across * moment, moment)
    cases = [LoadCase("heavy", load, *forces), LoadCase("light", 0.6 * load, *forces)]
    return WallDemands("W", cases, height, max(round(height / 3), 1), 2.8, (roof, roof))


def with_web(section, **changes):
    return section.rescheduled(web=replace(section.web, **changes))


def failed(review):
    return {check.name for check in review.failures}


@pytest.fixture(scope="module")
def designed():
    return design_wall(wall("rectangular"), demands(), shear="both")


def test_the_checks_by_hand(designed):
    section, rows = designed.section, designed.to_frame()
    assert not designed.failures
    assert rows.loc[("wall", "axial load"), "capacity"] * 9806.65 == pytest.approx(0.35 * 30 * MPa * 1.5)
    nominal = 1.5 * (0.17 * 30**0.5 + section.web.horizontal.ratio(0.3) * 420) * MPa
    assert rows.loc[("web", "shear, by strength"), "capacity"] * 9806.65 == pytest.approx(0.6 * nominal)
    probable = nominal_strength(section, 4e6, "top_in_compression", steel_factor=1.25).moment
    amplified = min(max(probable / 12e6, 1.5) * (1.3 + 10 / 30), 3) * 6e5
    assert rows.loc[("web", "shear, by capacity"), "demand"] * 9806.65 == pytest.approx(amplified)
    depth = nominal_strength(section, 4e6, "top_in_compression").neutral_axis_depth
    assert rows.loc[("web end", "concrete strain"), "demand"] == pytest.approx(100 * 2 * 0.2 / (30 * 5) * depth)
    assert rows.loc[("web end", "confinement, by neutral axis"), "capacity"] == pytest.approx(5 * 30 / (900 * 0.2))


@pytest.mark.parametrize(
    ("change", "check"),
    [
        ({"moment": 30e6}, "moment"),
        ({"across": 0.2}, "moment out of plane"),
        ({"shear": 2e6}, "shear, by strength"),
        ({"shear": 9e5}, "shear, by capacity"),
        ({"load": 16e6}, "axial load"),
        ({"load": -9e6}, "axial tension"),
        ({"load": 7e6}, "confined length"),
        ({"roof": 0.9}, "concrete strain"),
        ({"roof": 0.7}, "drift capacity"),
    ],
)
def test_more_demand_fails_its_check(designed, change, check):
    assert check in failed(review_wall(designed.section, demands(**change)))


@pytest.mark.parametrize(
    ("leg", "boundary", "check"),
    [
        ({"thickness": 0.16}, {}, "thickness"),
        ({"thickness": 0.25}, {}, "confined thickness"),
        ({"mesh": Mesh(8 * mm, 0.3)}, {}, "vertical steel"),
        ({"mesh": Mesh(22 * mm, 0.5)}, {}, "bar spacing"),
        ({"mesh": Mesh(16 * mm, 0.2, 1)}, {}, "curtains"),
        ({"horizontal": None}, {}, "horizontal steel"),
        ({}, {"diameter": 8 * mm}, "steel within 0.15 lw"),
        ({}, {"diameter": 36 * mm}, "bar diameter"),
        ({}, {"hoops": Hoops(12 * mm, 0.12)}, "hoop spacing"),
        ({}, {"hoops": Hoops(6 * mm, 0.08)}, "hoop steel"),
        ({}, {"hoops": Hoops(4 * mm, 0.08)}, "tie diameter"),
        ({}, {"spacing": 0.25}, "hoop leg spacing"),
        ({}, {"hoops": None}, "confined length"),
    ],
)
def test_less_wall_fails_its_check(designed, leg, boundary, check):
    weaker = with_web(designed.section, boundary=replace(designed.section.web.boundary, **boundary), **leg)
    assert check in failed(review_wall(weaker, demands()))


def test_a_squat_wall_is_judged_by_its_stress_and_a_light_edge_needs_only_ties():
    rows = review_wall(wall("rectangular"), demands(height=8, roof=0.01)).to_frame()
    assert rows.loc[("web end", "confinement, by stress"), "demand"] == pytest.approx(4 / 1.5 + 12 / 1.25)
    untied = wall("rectangular", replace(BOUNDARY, hoops=None))
    assert "tie spacing" in failed(review_wall(untied, demands(load=1e6, roof=0.05)))


@settings(max_examples=25)
@given(
    st.sampled_from(["rectangular", "T", "L", "C", "I"]),
    st.floats(0.3, 0.5),
    st.floats(0.01, 0.1),
    st.floats(1e6, 22e6),
    st.floats(9, 40),
)
def test_a_design_leaves_only_what_bars_cannot_mend(shape, thickness, load_ratio, moment, height):
    flange = None if shape == "rectangular" else Leg(4, 0.35, MESH)
    outline = wall_section(shape, Leg(6, thickness, MESH), flange, concrete=CONCRETE, steel=STEEL)
    forces = demands(load_ratio * 30 * MPa * outline.area, moment, moment / 25, height, 0.003 * height)
    result = design_wall(outline, forces)
    assert {(check.part.split()[-1], check.name) for check in result.failures} <= {("junction", "confined length")}
    assert result.section.area == outline.area


def test_a_wall_that_bars_cannot_save_names_the_clause():
    assert "DS60 21.9.5.3" in repr(design_wall(wall("rectangular"), demands(load=17e6)))


def test_what_cannot_be_checked_is_refused():
    with pytest.raises(InputError, match="drawn as rectangles"):
        review_wall(beam(), demands())
    with pytest.raises(InputError, match="no free end"):
        wall_section("C", Leg(5, 0.3, MESH, BOUNDARY), Leg(2, 0.3, MESH), concrete=CONCRETE, steel=STEEL)
