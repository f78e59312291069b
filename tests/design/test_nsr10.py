import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wallkit.codes import nsr10
from wallkit.design import TributaryWall, bar_schedule, design_nsr10_wall, displacement_ductility, steel_masses
from wallkit.design.nsr10.checks import storey_checks, storey_demands
from wallkit.design.nsr10.takeoff import lap_length
from wallkit.errors import InputError
from wallkit.plots.quantities import plot_wall_bars, plot_wall_ends
from wallkit.sections import Mesh, nominal_strength
from wallkit.studies import benjumea2016
from wallkit.units import MPa, g, mm

LOW = nsr10.Site(0.1, 0.1, "D")
WALL = TributaryWall(12, 4.2, 0.2, 24, LOW)


@pytest.mark.parametrize(
    ("site", "period", "expected"),
    [
        (LOW, 0.3, 2.5 * 0.1 * 1.6),
        (LOW, 2.0, 1.2 * 0.1 * 2.4 / 2),
        (LOW, 8.0, 1.2 * 0.1 * 2.4 * 5.76 / 64),
        (nsr10.Site(0.25, 0.25, "C", "III"), 0.2, 2.5 * 0.25 * 1.15 * 1.25),
    ],
)
def test_the_spectrum_s_three_branches(site, period, expected):
    assert nsr10.acceleration(period, site) / g == pytest.approx(expected)


def test_what_the_code_does_not_cover_is_refused():
    with pytest.raises(InputError, match="site study"):
        nsr10.Site(0.1, 0.1, "F")
    with pytest.raises(InputError, match=r"Table A\.3-1"):
        design_nsr10_wall(replace(WALL, site=nsr10.Site(0.2, 0.2, "D")), "DMI")


def test_one_storey_drifts_as_a_timoshenko_cantilever():
    wall = TributaryWall(1, 1.0, 0.2, 24, LOW)
    force, height = wall.forces[0].shear, wall.height
    assert force == pytest.approx(0.4 * (6600 * 24 + 24_000 * 0.2 * 2.55))
    tip = force * height**3 / (3 * 21e9 * 0.2 / 12) + 1.2 * force * height / (21e9 / 2.5 * 0.2)
    assert wall.drifts[0] == pytest.approx(tip / height)


def test_the_sized_wall_is_the_shortest_that_keeps_to_the_drift():
    wall = WALL.sized_for_drift()
    assert wall.drifts.max() <= 0.01 < replace(wall, length=wall.length - 0.1).drifts.max()


def test_table_3():
    ours, theirs = benjumea2016.wall_table(benjumea2016.walls()), benjumea2016.PUBLICATION.table("3")
    assert ours["shear_span_ratio"].tolist() == pytest.approx(theirs["shear_span_ratio"].tolist(), rel=0.05)
    index = (ours - theirs)["wall_index_pct"].drop("wall 3")
    assert index.abs().max() <= 0.0501


def test_table_4_s_ratios_follow_from_its_weights():
    table = benjumea2016.PUBLICATION.table("4")
    over = table["DMI_kg"].mask(table.index.isin(["wall 1", "wall 2", "wall 4", "wall 5"]), table["DMO_kg"])
    assert (table["DMO_kg"] / table["DMI_kg"] - table["DMO_ratio"]).abs().max() < 0.0051
    assert (table["DES_kg"] / over - table["DES_ratio"]).abs().max() < 0.0051


@settings(max_examples=12)
@given(
    st.integers(2, 14),
    st.sampled_from([0.15, 0.2, 0.3]),
    st.integers(15, 45),
    st.sampled_from(list(nsr10.GRADES)),
    st.booleans(),
)
def test_a_design_carries_its_forces_and_changes_its_ends_every_two_storeys(storeys, thickness, area, grade, lightest):
    wall = TributaryWall(storeys, 1, thickness, area, LOW).sized_for_drift()
    design = design_nsr10_wall(wall, grade, lightest_boundary=lightest)
    assert not design.checks.failures
    for section, forces in zip(design.sections, wall.forces, strict=True):
        strength = nominal_strength(section, forces.dead, "top_in_compression")
        assert 0.9 * strength.moment >= forces.moment / nsr10.GRADES[grade].reduction * (1 - 1e-6)
    for lower, upper, kind in zip(design.sections[::2], design.sections[1::2], design.kinds[::2], strict=False):
        assert kind != "boundary" or lower.web.boundary == upper.web.boundary


def test_a_wall_that_cannot_be_designed_names_its_clause():
    design = design_nsr10_wall(TributaryWall(18, 2.0, 0.15, 80, LOW), "DES")
    assert "cannot be designed; storey 1 fails axial load (NSR-10 C.10.3.6.2)" in repr(design)
    assert benjumea2016.mass_table({("w", "DES"): design}).isna().all(axis=None)
    assert "C.10.3.6.2" in benjumea2016.verdict_table({"s": {("w", "DES"): design}})["stopped"].item()


@pytest.mark.parametrize(
    ("storeys", "hazard", "grade", "checks"),
    [
        (19, 0.3, "DES", set()),
        (20, 0.3, "DES", {"height limit"}),
        (20, 0.2, "DES", set()),
        (20, 0.2, "DMO", {"height limit"}),
        (20, 0.1, "DMO", set()),
        (20, 0.1, "DMI", {"height limit"}),
        (21, 0.1, "DES", {"storeys for the static method"}),
        (25, 0.3, "DES", {"height limit", "storeys for the static method", "height for the static method"}),
        (30, 0.2, "DMO", {"height limit", "storeys for the static method", "height for the static method"}),
    ],
)
def test_bearing_walls_reach_50_m_and_the_static_method_20_storeys(storeys, hazard, grade, checks):
    design = design_nsr10_wall(TributaryWall(storeys, 14, 0.3, 30, nsr10.Site(hazard, hazard, "D")), grade)
    assert {check.name for check in design.checks.failures} == checks
    assert all(check in repr(design) for check in checks) and "transcriptions" in repr(design)


def test_a_wall_too_short_for_its_drift_or_of_too_weak_concrete_fails():
    wall = WALL.sized_for_drift()
    assert [check.name for check in design_nsr10_wall(replace(wall, length=4), "DES").checks.failures] == ["drift"]
    assert "concrete strength" in repr(design_nsr10_wall(replace(wall, fc=17 * MPa), "DMO")).splitlines()[0]


def test_a_squat_wall_has_as_much_vertical_steel_as_its_shear_needs_across():
    web = design_nsr10_wall(TributaryWall(2, 6, 0.15, 600, nsr10.Site(0.4, 0.4, "D")), "DES").sections[0].web
    assert web.mesh.ratio(0.15) >= web.horizontal.ratio(0.15) > 0.003


@pytest.mark.parametrize("grade", nsr10.GRADES)
def test_without_laps_the_vertical_steel_weighs_as_its_sections_do(grade):
    design = design_nsr10_wall(WALL, grade)
    volume = sum(section.steel_area for section in design.sections) * WALL.storey_height
    assert steel_masses(design, laps=False).filter(like="vertical").sum() == pytest.approx(7850 * volume)
    assert bar_schedule(design)["mass_kg"].sum() > steel_masses(design, laps=False).sum()


def test_a_class_b_lap():
    assert lap_length(12.7 * mm, 420 * MPa, 28 * MPa) == pytest.approx(1.3 * 420 * 0.0127 / (2.1 * math.sqrt(28)))


def test_the_idealisation_keeps_the_area_and_hoops_double_the_ductility():
    results = {grade: displacement_ductility(design_nsr10_wall(WALL, grade)) for grade in nsr10.GRADES}
    for result in results.values():
        area = result.yield_moment * (result.curvature[-1] - result.yield_curvature / 2)
        assert area == pytest.approx(np.trapezoid(result.moment, result.curvature))
        turn = 2.1 * (result.curvature[-1] - result.yield_curvature)
        assert result.ultimate_displacement == pytest.approx(result.yield_curvature * 30.6**2 / 3 + turn * 29.55)
    assert results["DES"].ratio > results["DMO"].ratio > 2 * results["DMI"].ratio


def test_the_moment_below_a_storey_is_that_of_the_floor_forces_above_that_level():
    shears = np.array([storey.shear for storey in WALL.forces])
    forces, floors = shears - np.append(shears[1:], 0), 2.55 * np.arange(1, 13)
    expected = [forces @ np.maximum(floors - max(foot - 3.36, 0), 0) for foot in floors - 2.55]
    assert WALL.moments_below(3.36) == pytest.approx(expected)


def test_bars_run_past_their_cut_off_unless_told_not_to_and_then_the_wall_fails():
    wall = replace(WALL, length=5.1)  # So that 0.5 l_w is one storey.
    short, shifted, usual = (design_nsr10_wall(wall, "DMI", bar_extension=each) for each in (0, 0.5, 0.8))

    def moments(design):
        return [check.demand for check in design.checks.checks if check.name == "moment"]

    assert moments(short) == pytest.approx([storey.moment / 2.5 for storey in wall.forces])
    assert moments(shifted)[1:] == pytest.approx(moments(short)[:-1])
    assert usual == design_nsr10_wall(wall, "DMI") and not usual.checks.failures
    assert steel_masses(usual).sum() > steel_masses(short).sum()
    assert "C.12.10.3" in repr(short).splitlines()[0] and shifted.checks.failures


@pytest.mark.parametrize("grade", ["DMO", "DES"])
def test_the_lightest_boundary_is_lighter_and_keeps_1_percent_of_its_area(grade):
    wall = WALL.sized_for_drift()
    usual, light = design_nsr10_wall(wall, grade), design_nsr10_wall(wall, grade, lightest_boundary=True)
    assert not light.checks.failures and light.kinds == usual.kinds
    assert steel_masses(light).sum() < steel_masses(usual).sum()
    assert {section.web.boundary.spacing for section in usual.sections} == {0.15}
    for section in light.sections[: light.kinds.count("boundary")]:
        core = section.confined_zones[0].rectangle
        end = core.y + core.depth + section.web.boundary.hoops.diameter / 2
        assert 0.01 <= sum(bar.area for bar in section.bars if bar.y < end) / (end * 0.2) <= 0.04
        assert section.web.boundary.spacing <= 0.35 + 1e-9


def test_ties_follow_all_the_vertical_steel_over_the_gross_area():
    # Two ø19.1 at 300 are 0.955% of their own strip, but 15 rows of them are 30 * 286.5 / (4200 * 200) = 1.023%.
    design = design_nsr10_wall(WALL, "DMI")
    base, demand = design.sections[0], storey_demands(WALL, "DMI", True)[0]
    assert base.web.mesh == Mesh(19.1 * mm, 300 * mm) and design.kinds[0] == "tied"

    def ties(section):
        return [bool(c.exceeded) for c in storey_checks(WALL, "DMI", section, demand) if c.name == "tie spacing"]

    untied = base.rescheduled(web=replace(base.web, boundary=None))
    assert len(untied.bars) == 30 and ties(untied) == [True] and ties(base) == [False]
    assert ties(untied.rescheduled(web=replace(untied.web, mesh=Mesh(15.9 * mm, 250 * mm)))) == []  # 0.851%


def test_the_ductility_keeps_the_section_that_it_bent():
    result = displacement_ductility(design_nsr10_wall(WALL, "DES"), hoop_effectiveness=0.6)
    strongest = result.section.confined_zones[0].concrete.stress(np.linspace(0, 0.02, 2001)).max()
    assert strongest / 28e6 == pytest.approx(result.confinement, rel=1e-4)


def test_an_end_of_plain_bars_is_labelled_with_them():
    section = design_nsr10_wall(replace(WALL, tributary_area=20), "DMI").sections[0]
    title = plot_wall_ends({"DMI": section}).axes[0].get_title("left")
    assert str(section.web.mesh) in title and "mesh" not in title


def mander_gain(pressure):
    return 2.254 * math.sqrt(1 + 7.94 * pressure / 28e6) - 2 * pressure / 28e6 - 1.254


def test_a_given_effectiveness_replaces_mander_s_own():
    design = design_nsr10_wall(WALL, "DES")
    ratios = design.sections[0].confined_zones[0].concrete.confinement.steel_ratios
    found = displacement_ductility(design, hoop_effectiveness=0.7).confinement
    assert found == pytest.approx(mander_gain(0.7 * np.mean(ratios) * 420e6))


def test_horizontal_bars_confine_the_web_only_when_asked():
    design = design_nsr10_wall(replace(WALL, tributary_area=20), "DMI")  # Light enough to have no ties.
    web = design.sections[0].web
    wire, rim = web.horizontal.diameter, web.mesh.diameter + web.horizontal.diameter
    legs = 2 * math.pi * wire**2 / 4 / web.horizontal.spacing
    pressure = 0.6 * 485e6 * (legs / (0.12 + rim) + legs / (4.12 + rim)) / 2
    plain, confined = displacement_ductility(design), displacement_ductility(design, web_effectiveness=0.6)
    assert plain.confinement == 1 and confined.confinement == pytest.approx(mander_gain(pressure))
    assert confined.ultimate_displacement > plain.ultimate_displacement


def test_readings_out_of_range_are_refused():
    with pytest.raises(InputError, match="bar_extension"):
        design_nsr10_wall(WALL, "DMI", bar_extension=80)
    for name in ("hoop_effectiveness", "web_effectiveness"):
        with pytest.raises(InputError, match=name):
            displacement_ductility(design_nsr10_wall(WALL, "DES"), **{name: 60})


def test_the_drawings_hold_the_design_s_own_bars():
    design = design_nsr10_wall(WALL, "DES")
    elevation = plot_wall_bars({"DES": design}).axes[0]
    drawn = [len(lines.get_segments()) for lines in elevation.collections]
    assert drawn == [len(section.bars) // 2 for section in design.sections]
    base = WALL.forces[0]
    stress = ((1.2 * base.dead + base.live) / 0.84 + base.moment / 5 / (0.2 * 4.2**2 / 6)) / 28e6
    assert elevation.texts[0].get_text() == f"{stress:.2f}"
    title = plot_wall_ends({"DES": design.sections[0]}).axes[0].get_title("left")
    assert str(design.sections[0].web.boundary.hoops) in title
