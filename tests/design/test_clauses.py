"""Walls that must fail, each for one clause, and the same bars described in two ways."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import CONCRETE, MESH, STEEL
from wallkit.design import LoadCase, WallDemands, design_wall, review_wall
from wallkit.errors import ValidityWarning
from wallkit.materials import ElastoplasticSteel, KentPark
from wallkit.sections import Boundary, Hoops, Leg, Mesh, nominal_strength, wall_section
from wallkit.units import MPa, mm, tonf

END = Boundary(24, 16 * mm, 150 * mm, 3, Hoops(12 * mm, 90 * mm))
WEB = Leg(5, 0.3, MESH, END, Mesh(12 * mm, 150 * mm))


def plain(web=WEB, concrete=CONCRETE, steel=STEEL):
    return wall_section("rectangular", web, concrete=concrete, steel=steel)


def case(load, shear, moment, across=0, **options):
    return LoadCase(f"P {load}", load * tonf, (across * tonf, shear * tonf), (0, moment * tonf), **options)


def demands(*cases, height=26.0, roof=0.05, **options):
    return WallDemands("W", cases or [case(400, 40, 500)], height, round(height / 2.6), 2.6, (roof, roof), **options)


def check(review, name, part=None):
    return next(each for each in review.checks if each.name == name and part in (None, each.part))


def failed(review):
    return {each.name for each in review.failures}


def test_the_wall_of_these_tests_passes_and_says_what_was_not_checked():
    summary = repr(review_wall(plain(), demands()))
    assert all(words in summary for words in ("passes every check", "Not checked: laps", "transcriptions"))


@pytest.mark.parametrize("options", [{}, {"shear": "capacity"}])
def test_a_squat_wall_s_shear_takes_a_phi_of_0_6(options):
    forces = demands(case(100, 360, 700), case(60, 360, 700), height=2.6, roof=0.005)
    design = design_wall(plain(Leg(8, 0.2, MESH)), forces, **options)
    nominal = 1.6 * (0.25 * math.sqrt(30) + design.section.web.horizontal.ratio(0.2) * 420) * MPa
    assert 0.6 * nominal >= 360 * tonf
    assert not design.failures and not review_wall(design.section, forces).failures


def test_leaving_out_the_capacity_design_is_no_pass():
    assert repr(review_wall(plain(), demands(), shear="strength")).startswith("Wall W: incomplete")


def test_a_flange_counts_up_to_a_quarter_of_the_height_above():
    web, flange = Leg(4, 0.2, Mesh(12 * mm, 200 * mm)), Leg(8, 0.2, MESH)
    section = wall_section("I", web, flange, concrete=CONCRETE, steel=STEEL)
    low, tall = (review_wall(section, demands(case(100, 40, 500), height=h, roof=0.01)) for h in (5.2, 26))
    assert check(low, "moment", "web").capacity / tonf == approx(891, rel=0.01)
    assert check(tall, "moment", "web").capacity / tonf == approx(1518, rel=0.01)
    # The same, for the top two storeys of the tall wall.
    upper = [case(100, 40, 1000, place="storey 9", height_above=5.2)]
    review = review_wall(section, demands(case(100, 40, 1100), other_cases=upper))
    assert check(review, "moment", "web").usage == approx(1000 / 891, rel=0.01)
    assert check(review, "load and both moments").exceeded


def test_a_cut_flange_leaves_the_load_at_the_whole_section_s_centroid():
    def tee(length):
        # Bars fall at the same places in both flanges.
        return wall_section("T", Leg(4, 0.2, MESH), Leg(length, 0.2, MESH), concrete=CONCRETE, steel=STEEL, cover=0.05)

    whole, cut, load = tee(8.1), tee(2.9), 60 * tonf
    review = review_wall(whole, demands(case(60, 10, 100), height=5.4, roof=0.01))
    arm = whole.centroid[1] - cut.centroid[1]
    expected = 0.9 * nominal_strength(cut, load / 0.9, "flange_in_compression").moment - load * arm
    assert check(review, "moment", "web").capacity == approx(expected, rel=0.005)


def test_shear_across_a_wall():
    review = review_wall(plain(), demands(case(400, 40, 500, across=5000)))
    bars = 16 * math.pi * 8**2 + 13 * math.pi * 5**2
    stress = 0.66 * (bars / (5000 * 250)) ** (1 / 3) * math.sqrt(30) + 400 * tonf / 1.5e6 / 6
    assert check(review, "shear out of plane").capacity == approx(0.75 * stress * 5000 * 250)
    assert failed(review) == {"shear out of plane"}


@pytest.mark.parametrize(
    ("materials", "name"),
    [
        ({"concrete": KentPark(12 * MPa)}, "concrete strength"),
        ({"steel": ElastoplasticSteel(1000 * MPa)}, "steel grade"),
        ({"steel": ElastoplasticSteel(690 * MPa)}, "concrete strength"),
        ({"web": replace(WEB, horizontal=Mesh(12 * mm, 0.15, steel=ElastoplasticSteel(900 * MPa)))}, "steel grade"),
    ],
)
def test_materials_outside_the_code_fail(materials, name):
    assert name in failed(review_wall(plain(**materials), demands()))


def test_horizontal_bars_count_with_their_own_steel():
    weak = replace(WEB.horizontal, steel=ElastoplasticSteel(280 * MPa))
    review = review_wall(plain(replace(WEB, horizontal=weak)), demands())
    nominal = 1.5 * (0.17 * math.sqrt(30) + 2 * math.pi * 6**2 / (150 * 300) * 280) * MPa
    assert check(review, "shear, by strength").capacity == approx(0.6 * nominal)


def test_net_tension_takes_away_the_concrete_s_share_of_the_shear():
    review = review_wall(plain(), demands(case(-300, 40, 50)))
    alpha = 0.17 * (1 - 300 * tonf / 1.5 / (3.5 * MPa))
    nominal = 1.5 * (alpha * math.sqrt(30) + 2 * math.pi * 6**2 / (150 * 300) * 420) * MPa
    assert check(review, "shear, by strength").capacity == approx(0.6 * nominal)


def test_bars_need_room():
    packed = replace(WEB, boundary=replace(END, bars=48, diameter=25 * mm, spacing=26 * mm))
    assert "gap between bars" in failed(review_wall(plain(packed), demands()))
    assert "hoops within the cover" in failed(review_wall(plain().rescheduled(cover=15 * mm), demands()))


def test_a_joint_slides_under_the_least_load_on_it():
    section = plain(Leg(8, 0.2, MESH, horizontal=MESH))
    review = review_wall(section, demands(case(200, 170, 300), case(5, 100, 300), height=2.6, roof=0.005))
    assert check(review, "sliding at a joint").capacity == approx(0.6 * (section.steel_area * 420 * MPa + 5 * tonf))
    assert failed(review) == {"sliding at a joint"}


def test_a_wall_pier_has_rules_of_its_own():
    def review(length, spacing, moment=10):
        end = Boundary(4, 16 * mm, 150 * mm, hoops=Hoops(8 * mm, 90 * mm))
        web = Leg(length, 0.3, MESH, end, Mesh(12 * mm, spacing))
        return review_wall(plain(web), demands(case(30, 5, moment), height=7.8, roof=0.01))

    assert not review(1.3, 0.15).failures and not review(1.4, 0.2).failures
    assert failed(review(1.3, 0.2)) == {"spacing in a wall pier"}
    assert check(review(1.3, 0.15, 50), "shear, by capacity").demand == approx(3 * 5 * tonf)
    assert "confined length" in failed(review(1.3, 0.15, 50))
    assert "longer than a column" in failed(review(0.75, 0.15))


def test_the_overstrength_is_the_largest_of_any_combination():
    section = plain()
    review = review_wall(section, demands(case(600, 60, 1500), case(250, 100, 1400), height=13))
    probable = nominal_strength(section, 600 * tonf, "top_in_compression", steel_factor=1.25).moment
    assert check(review, "shear, by capacity").demand == approx(probable / 1500 * 1.4 * 100)


def test_ties_must_reach_as_far_as_hoops_would_and_be_within_150_mm():
    heavy = Mesh(18 * mm, 200 * mm)

    def review(bars, spacing):
        web = replace(WEB, mesh=heavy, boundary=Boundary(bars, 28 * mm, 0.2, hoops=Hoops(10 * mm, spacing)))
        return review_wall(plain(web), demands(case(20, 40, 500)))

    assert [failed(review(*each)) for each in [(12, 0.15), (4, 0.15), (12, 0.16)]] == [
        set(),
        {"tied length"},
        {"tie spacing"},
    ]


def test_heavy_bars_at_a_junction_need_ties_too():
    junction = Boundary(8, 22 * mm, 150 * mm)
    section = wall_section("L", WEB, replace(WEB, length=3), junction=junction, concrete=CONCRETE, steel=STEEL)
    assert check(review_wall(section, demands()), "tie spacing", "web junction").missing == "ties"


def test_a_load_past_the_section_s_strength_has_a_finite_ratio():
    for load in (-900, 9000):
        review = review_wall(plain(), demands(case(load, 40, 500)))
        assert 1 < check(review, "moment", "web").usage < 10 and 1 < review.governing.usage < 100


def test_forces_typed_without_their_unit_get_a_warning():
    with pytest.warns(ValidityWarning, match=r"did you mean \d+ \* tonf"):
        review_wall(plain(), demands(LoadCase("bare", 400, (0, 40), (0, 500))))


@settings(max_examples=25)
@given(
    st.sampled_from([8, 10, 12, 16, 25, 36]),
    st.sampled_from([0.15, 0.2, 0.3, 0.5]),
    st.integers(1, 5),
    st.sampled_from([0.2, 0.3]),
    st.integers(20, 500),
    st.sampled_from([5.2, 26]),
)
def test_the_same_bars_get_the_same_verdict_whatever_they_are_called(size, spacing, rows, thickness, load, height):
    web = Leg(0.1 + 16 * spacing, thickness, Mesh(size * mm, spacing), horizontal=MESH)
    named = replace(web, boundary=Boundary(2 * rows, size * mm, spacing))
    first, second = (review_wall(plain(leg), demands(case(load, 30, 200), height=height)) for leg in (web, named))
    assert [each.name for each in first.checks] == [each.name for each in second.checks]
    assert [each.usage for each in first.checks] == approx([each.usage for each in second.checks], rel=1e-6)
