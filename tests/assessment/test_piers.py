"""A pier of any shape, against the checks of the named shapes and against calculations by formula."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.assessment.drawn import BARS, building, force_table, one_pier
from wallkit.assessment import assess
from wallkit.design import Kind, LoadCase, WallDemands, review_wall
from wallkit.design.piers.beams import choose_beam_bars, review_beam
from wallkit.design.piers.demands import BeamDemands
from wallkit.design.piers.reinforced import Materials, lay_leg
from wallkit.design.piers.shape import shape_of
from wallkit.materials import ElastoplasticSteel, KentPark
from wallkit.sections import Boundary, Hoops, Leg, Mesh, nominal_strength, wall_section
from wallkit.sections.biaxial import InteractionSurface
from wallkit.sections.drawn import outline_of
from wallkit.sections.strength import StrengthSolver
from wallkit.structures.building.layout import BarGroup, BeamBars, WallBars
from wallkit.units import MPa, mm, tonf

STEEL = ElastoplasticSteel(420 * MPa)
ENDS, MESH = Boundary(12, 18 * mm, 150 * mm, hoops=Hoops(10 * mm, 90 * mm)), Mesh(10 * mm, 200 * mm)


def named_section(shape):
    web, flange = (Leg(length, 0.3, MESH, ENDS, Mesh(12 * mm, 150 * mm)) for length in (5, 3))
    flanged = {"flange": flange, "junction": Boundary(4, 16 * mm, 200 * mm, hoops=Hoops(8 * mm, 90 * mm))}
    return wall_section(
        shape, web, concrete=KentPark(30 * MPa), steel=STEEL, **({} if shape == "rectangular" else flanged)
    )


def base_checks(result):
    """The worst of each name, on the whole pier and on its longest leg."""
    checks = [check for member in result.members[:2] for check in member.checks]
    return {check.name: check for check in sorted(checks, key=lambda check: check.usage)}


@pytest.mark.parametrize("shape", ["rectangular", "T"])
@pytest.mark.parametrize("load", [60, 450, 900])
def test_a_pier_is_checked_as_the_cantilever_of_its_shape_is(shape, load, tmp_path):
    case = LoadCase("C", load * tonf, (0, 60 * tonf), (0, 700 * tonf))
    review = review_wall(named_section(shape), WallDemands("P", [case], 26, 10, 2.6, (0, 0.12)))
    own = (check for check in review.checks if check.leg != "flange")
    expected = {check.name: check for check in sorted(own, key=lambda check: check.usage)}
    found = base_checks(assess(one_pier(shape), **force_table(tmp_path, [(1, load, 60, 0, 0, 700)])))
    assert set(expected) - set(found) <= {"moment out of plane"}
    assert len(found) > 20
    for name in set(expected) & set(found):
        assert found[name].usage == pytest.approx(expected[name].usage, rel=0.02), name


def test_an_ell_under_both_moments_matches_the_named_section(tmp_path):
    forces = [(300 * tonf, across * 200 * tonf, along * 500 * tonf) for across in (1, -1) for along in (1, -1)]
    bars = BARS | {"junction": "4x16@200"}
    result = assess(one_pier("L", bars=bars), **force_table(tmp_path, [(1, 300, 30, 10, 200, 500)]))
    expected, _ = InteractionSurface(named_section("L")).largest_ratio(forces)
    assert base_checks(result)["load and both moments"].usage == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("degrees", [30, 137])
def test_turning_a_pier_changes_no_check(degrees, tmp_path):
    table = force_table(tmp_path, [(1, 450, 60, 20, 150, 700)])
    upright, skew = (assess(one_pier("T", each), **table).check_table() for each in (0, degrees))
    assert skew.index.equals(upright.index)
    assert skew[["demand", "capacity"]].to_numpy() == pytest.approx(
        upright[["demand", "capacity"]].to_numpy(), rel=2e-3
    )


@pytest.mark.parametrize(
    ("forces", "kind"),
    [
        ((1, 1700, 10, 0, 0, 100), Kind.AXIAL_LOAD),
        ((1, 100, 10, 0, 0, 2000), Kind.MOMENT),
        ((1, -500, 1, 0, 0, 10), Kind.MOMENT),
        ((1, 300, 10, 0, 150, 100), Kind.BIAXIAL),
        ((1, 300, 250, 0, 0, 500), Kind.SHEAR),
        ((1, 300, 10, 150, 0, 100), Kind.SHEAR),
        ((1, 1500, 10, 0, 0, 100), Kind.CONFINEMENT),
        ((7, 100, 10, 0, 0, 2000), Kind.MOMENT),
    ],
)
def test_each_excess_fails_its_own_check(forces, kind, tmp_path):
    sound = [(storey, 200, 20, 1, 2, 300) for storey in range(1, 11)]
    assert assess(one_pier("rectangular"), **force_table(tmp_path, sound)).verdict == "passes"
    result = assess(one_pier("rectangular"), **force_table(tmp_path, [*sound, forces]))
    assert result.verdict == "FAILS"
    assert {f"storey {forces[0]}"} == {check.where.split(",")[0] for _, check in result.failures if check.kind == kind}


def test_only_the_hinge_needs_confinement(tmp_path):
    """With l_w = 5 m over M / 3 V = 3.3 m, it takes in the two storeys of 2.6 m at the base."""
    table = force_table(tmp_path, [(storey, 900, 30, 0, 0, 300) for storey in range(1, 11)])
    result = assess(one_pier("rectangular", bars={"mesh": "2x10@200", "horizontal": "2x10@200"}), **table)
    assert {check.where for _, check in result.failures if check.kind == Kind.CONFINEMENT} == {"storey 1", "storey 2"}
    assert set(result.strain_table().index.get_level_values("storey")) == {"1"}
    assert result.strain_table()["curvature_per_m"].to_numpy() == pytest.approx(2 * 0.12 / (26 * 5))


def test_a_flange_counts_to_a_quarter_of_the_height_and_halfway_to_the_next_web():
    comb = shape_of(((0, 0, 20, 0, 0.2), (4, 0, 4, 6, 0.3), (10, 0, 10, 6, 0.3)))
    web = 0.3 * (6 + 0.1)
    assert comb.effective(1, 8).outline.area == pytest.approx(web + 0.2 * (2 + 2))
    assert comb.effective(1, 40).outline.area == pytest.approx(web + 0.2 * (4 + 3 - 0.3))


def test_an_outline_has_the_area_and_inertia_of_its_formula():
    ring = outline_of(shapely.box(0, 0, 4, 6).difference(shapely.box(1, 1, 3, 5)))
    assert (ring.area, *ring.centroid) == pytest.approx((16, 2, 3))
    assert ring.inertia == pytest.approx(np.diag([6 * 4**3 - 4 * 2**3, 4 * 6**3 - 2 * 4**3]) / 12, abs=1e-9)


@given(st.floats(0.3, 6), st.integers(1, 20), st.integers(1, 20), st.sampled_from([0.1, 0.15, 0.2]), st.booleans())
def test_bars_lie_apart_and_inside_and_are_no_more_than_were_given(length, rows, junction_rows, spacing, is_joined):
    legs = ((0, 0, 0, length, 0.25), *([(-1, length, 1, length, 0.25)] if is_joined else []))
    leg = shape_of(legs).legs[0]
    bars = WallBars(MESH, None, Boundary(2 * rows, 22 * mm, spacing), Boundary(2 * junction_rows, 16 * mm, 0.2))
    table = lay_leg(leg, bars, 0.05).table
    assert leg.holds(table[:, :2]).all()
    assert np.diff(np.sort(table[:, 1])[::2]).min() > 0.045
    assert (table[:, 2] == 22 * mm).sum() <= 2 * rows * (1 if is_joined else 2)
    assert (table[:, 2] == 16 * mm).sum() <= 2 * junction_rows * is_joined


@pytest.mark.parametrize("shape", ["rectangular", "T", "L"])
def test_the_quick_strengths_are_within_a_little_of_the_solved_ones(shape):
    section = named_section(shape)
    solver, loads = StrengthSolver(section, "top_in_compression"), np.linspace(-100, 1400, 7) * tonf
    assert solver.design_moments(loads) == pytest.approx([solver.design_moment(load) for load in loads], rel=3e-3)
    depths = [nominal_strength(section, load, "top_in_compression").neutral_axis_depth for load in loads]
    assert solver.nominal_values(loads)[1] == pytest.approx(depths, rel=0.01)


def lintel(span, depth, shear):
    forces = (shear * span / 2, "case"), (shear, "case")
    return BeamDemands(
        "B", ("B",), 0, np.zeros((2, 2)), span, 0.3, depth, Materials(30 * MPa, STEEL, 0.05), *forces, 1e4
    )


def test_a_beam_with_straight_bars_by_formula():
    checks = {c.name: c for c in review_beam(lintel(3, 0.6, 1e5), BeamBars(BarGroup(3, 22 * mm), Hoops(10 * mm, 0.1)))}
    # A_s = 1140 mm2 and d = 550 mm, so a = 62.6 mm; and at 1.25 f_y, 78.3 mm and M_pr = 305.9 kN m.
    assert checks["moment"].capacity == pytest.approx(223.6e3, rel=1e-3)
    assert checks["shear, by capacity"].demand == pytest.approx(2 * 305.9e3 / 3 + 1e4, rel=1e-3)
    assert checks["shear, by capacity"].capacity == pytest.approx(0.75 * 157.1 * 420 * 5.5, rel=1e-3)
    assert checks["hoop spacing"].capacity == pytest.approx(0.132)


def test_a_short_beam_under_much_shear_needs_diagonal_bars():
    beam = lintel(1.2, 0.9, 6e5)
    straight = review_beam(beam, BeamBars(BarGroup(4, 22 * mm), Hoops(12 * mm, 0.08)))
    assert "ACI 18.10.7.2" in [check.clause for check in straight if check.fails]
    bars = choose_beam_bars([beam])
    checks = review_beam(beam, bars)
    area = bars.diagonal.bars * math.pi * bars.diagonal.diameter**2 / 4
    assert not any(check.fails for check in checks)
    assert checks[2].capacity == pytest.approx(0.85 * 2 * area * 420e6 * 0.7 / math.hypot(0.7, 1.2))
    crushed = lintel(1.2, 0.9, 1.1e6)
    assert any(check.fails for check in review_beam(crushed, choose_beam_bars([crushed])))


@pytest.mark.parametrize(("hoops", "weakest"), [("", ""), ("+8@150", "+8@150"), ("+12@150", "+10@150")])
def test_walls_in_line_get_no_credit_for_the_hoops_of_the_one_with_lighter_bars(tmp_path, hoops, weakest):
    def checks(first, second):
        lines = {"A": [[0, 0], [0, 2.5]], "B": [[0, 2.5], [0, 5]]}
        walls = [{"name": name, "pier": "P", "line_m": line, "thickness_m": 0.3} for name, line in lines.items()]
        bars = {"A": BARS | {"boundary": first}, "B": BARS | {"boundary": second}}
        forces = force_table(tmp_path, [(1, 900, 60, 1, 1, 900)])
        members = assess(building(10, walls=walls, sections_only=True, bars=bars), **forces).members
        return [(check.name, check.demand, check.capacity) for member in members for check in member.checks]

    light = "12x18@150"
    mixed = checks(f"{light}+10@90", f"12x22@150{hoops}")
    assert mixed == checks(light + weakest, light + weakest)
    assert mixed != checks(f"{light}+10@90", f"{light}+10@90")
