"""The transcription against each table's own arithmetic, and the rebuilt walls against the annex."""

from dataclasses import replace

import numpy as np
import pytest

from wallkit.design import strain_demand
from wallkit.errors import InputError
from wallkit.sections import moment_curvature
from wallkit.studies import caceres2012
from wallkit.studies.caceres2012 import PUBLICATION
from wallkit.workbook.scorecard import score_table

FORCES = PUBLICATION.inputs("wall_forces", "wall", "direction")
ANNEX, SHORT = PUBLICATION.table("A-strains"), PUBLICATION.table("4.25")
LIFTED = [("A2", "X"), ("A3", "-X"), ("B2", "X"), ("B3", "-X"), ("C7", "-Y"), ("C8", "-Y")]


@pytest.fixture(scope="module")
def strains():
    return caceres2012.strain_table(caceres2012.wall_cases(), caceres2012.roof_displacements())


def test_the_annex_s_load_ratios_follow_from_its_loads_and_areas():
    assert FORCES.groupby(FORCES.index.get_level_values("wall").str[0]).size().tolist() == [78, 50, 102]
    misses = (FORCES["axial_load_tonf"].abs() / FORCES["area_m2"] / 25 - FORCES["load_ratio_pct"].abs()).abs() > 0.02
    assert set(FORCES.index[misses]) == {("C4", "Y"), ("C5", "Y"), ("C4", "X"), ("C4", "-X")}
    cracking = PUBLICATION.inputs("cracking", "wall", "direction")
    misses = (cracking["axial_load_tonf"] / cracking["area_m2"] / 25 - cracking["load_ratio_pct"]).abs() > 0.02
    assert list(cracking.index[misses]) == [("C8", "-Y")]


def test_the_printed_strains_of_a_rectangle_span_its_length():
    table = PUBLICATION.table("A-strains").dropna(subset="concrete_strain").reset_index()
    table = table.merge(PUBLICATION.inputs("strain_cases").query("shape == 'rectangular'"))
    span = (table["concrete_strain"] + table["steel_strain"]) / table["curvature_per_m"] / table["length_m"]
    assert len(span) > 80
    assert set(table.loc[~span.between(0.9, 1.02), "wall"]) == {"A4", "C3", "C8"}
    assert span.between(0.9, 1.02).mean() > 0.9


def test_the_utilisation_tables_add_up():
    sums = [PUBLICATION.table(number).sum(axis=1).round().tolist() for number in ("4.4", "4.12", "4.20")]
    assert sums == [[100] * 4, [100, 100, 91, 100], [100] * 4]


def test_rebuilt_sections_have_the_printed_area_and_inertia():
    inertias = PUBLICATION.inputs("cracking", "wall", "direction")["inertia_m4"]
    for case in caceres2012.wall_cases():
        assert case.section.area == pytest.approx(FORCES.loc[(case.wall, case.direction), "area_m2"])
        if (case.wall, case.direction) in inertias:
            assert case.section.inertia() == pytest.approx(inertias[case.wall, case.direction], rel=1e-3)


def test_the_nine_walls_strains_and_the_damage(strains):
    ours, printed = (
        t.xs(("Y", "half_length"), level=[1, 2])["concrete_strain"] for t in (strains, PUBLICATION.table("A-strains"))
    )
    nine = ["A1", "A4", "A7", "B1", "B4", "B5", "C6", "C7", "C8"]
    assert np.abs(ours.loc[nine] / printed.loc[nine] - 1).max() < 0.1
    assert ours.loc[["A1", "B1", "B2", "B4"]].min() > 0.003


def test_the_damage_summary_by_hand():
    """From the annex on soil B with eq. 21-7b: B5 stays under 0.003, and C7 and C8 pass it."""
    row = caceres2012.damage_table(PUBLICATION.table("A-strains")).loc["half_length", "B", "21-7b"]
    assert row.tolist() == pytest.approx([4, 5, 2, 8, 100 * 37 / 40])


def test_the_annex_s_neutral_axes_only_repeat_its_strains():
    """They are similar triangles on a depth of l_w less 0.1 m, which is why they are not scored."""
    table = ANNEX.dropna(subset="concrete_strain").join(PUBLICATION.inputs("strain_cases", "wall", "direction"))
    share = table["concrete_strain"].abs() / (table["concrete_strain"] + table["steel_strain"])
    assert len(table) == 204
    assert (share * (table["length_m"] - 0.1)).tolist() == pytest.approx(table["neutral_axis_m"].tolist(), rel=0.07)


def test_the_periods_and_elastic_displacements_are_the_printed_ones():
    for building, number in {"A": "4.3", "C": "4.19"}.items():
        ours, printed = caceres2012.period_table(building), PUBLICATION.table(number)
        assert ours["period_difference_pct"].round().tolist() == printed["period_difference_pct"].tolist()
        assert ours["cracked_period_s"].tolist() == pytest.approx(printed["cracked_period_s"].tolist(), abs=6e-4)
    gap = caceres2012.elastic_displacement_table() - PUBLICATION.table("4.26")
    assert (gap["elastic_displacement_cm"].abs() < 0.0051).tolist() == [True] * 12


def depths(table):
    depth = (table["concrete_strain"] + table["steel_strain"]) / table["curvature_per_m"]
    return depth.groupby(["wall", "direction"]).median()


def test_the_inferred_outlines_span_the_annex_s_depths_and_the_rule_s_do_not(strains):
    changed = [("B2", "Y"), ("A2", "X"), ("A3", "-X"), ("B3", "-X")]
    by_rule = caceres2012.wall_cases(b2_skew="rule", tension_walls="rule")
    by_rule = caceres2012.strain_table(by_rule, caceres2012.roof_displacements())
    assert (depths(strains) / depths(ANNEX) - 1).loc[changed].abs().max() < 0.02
    assert (depths(by_rule) / depths(ANNEX) - 1).loc[changed].abs().min() > 0.03


def test_each_reading_changes_only_its_own_walls():
    def changed(**options):
        pairs = zip(caceres2012.wall_cases(), caceres2012.wall_cases(**options), strict=True)
        return [(ours.wall, ours.direction) for ours, other in pairs if ours != other]

    assert changed(b2_skew="rule") == [("B2", "Y")]
    assert changed(tension_walls="rule") == LIFTED
    with pytest.raises(InputError, match="annex"):
        caceres2012.wall_cases(b2_skew="reversed")


def test_walls_in_net_tension_yield_at_the_printed_curvature_and_come_near_the_printed_strains(strains):
    for case in caceres2012.wall_cases():
        if (case.wall, case.direction) in LIFTED:
            curve = moment_curvature(case.section, case.axial_load, case.angle, points=30)
            assert curve.first_yield.curvature == pytest.approx(case.elastic_curvature, rel=0.01)
    gap = (strains["concrete_strain"] - ANNEX["concrete_strain"]).xs("half_length", level="hinge").abs()
    assert gap.groupby(["wall", "direction"]).max().loc[LIFTED].max() < 0.0002


def verdicts(table, short=SHORT, others=None):
    return [claim.verdict for claim in caceres2012.claims(table, short, others)]


def with_strain(value, wall, direction, hinge="half_length"):
    """The annex, with one wall's strains replaced."""
    table = ANNEX.copy()
    rows = table.index.droplevel(["soil", "equation"]).isin([(wall, direction, hinge)])
    table.loc[rows, ["concrete_strain", "past_the_end"]] = value, 0
    return table


def test_the_annex_bears_out_its_own_claims_but_for_the_other_directions():
    assert verdicts(ANNEX) == ["holds", "holds", "holds", "fails", "holds", "holds if", "untested"]


@pytest.mark.parametrize(
    ("claim", "change"),
    [
        (0, (0.0029, "B4", "Y")),
        (1, (0.0031, "A7", "Y")),
        (1, (0.0029, "A1", "Y")),
        (2, (0.004, "C6", "Y")),
        (5, (0.0031, "C2", "-Y")),
    ],
)
def test_one_wall_overturns_a_claim(claim, change):
    assert verdicts(with_strain(*change))[claim] == "fails"


def test_the_other_claims_can_turn():
    assert verdicts(ANNEX.assign(concrete_strain=ANNEX["concrete_strain"] / 2))[3] == "holds"
    swapped = ANNEX.rename(index={"half_length": "bohl_adebar", "bohl_adebar": "half_length"})
    assert verdicts(swapped)[4] == "fails"
    assert verdicts(ANNEX, SHORT / 2)[5] == "fails"


def test_a_claim_that_needs_a_reading_names_it():
    others = {"one reading": with_strain(0.0029, "B2", "Y"), "another": ANNEX}
    first, second, *_ = caceres2012.claims(ANNEX, SHORT, others)
    assert (first.verdict, first.fitted, second.verdict) == ("holds if", "one reading", "holds")


def test_claims_without_strains_are_untested():
    assert set(verdicts(ANNEX.iloc[:0])) == {"untested"}
    assert set(verdicts(ANNEX.assign(concrete_strain=np.nan, past_the_end=0))) == {"untested"}


def test_verdicts_are_counted_against_the_annex():
    """B4 exceeds the limit in its four cases along Y, and twelve demands are past the end of their curves."""
    table = with_strain(0.001, "B4", "Y")
    assert "212 of 216" in caceres2012.claims(table, SHORT, published_case=True)[0].computed
    assert "216" not in caceres2012.claims(table, SHORT)[0].computed
    ended = caceres2012.verdict_table(ANNEX).query("past_the_end")
    assert ended["over_limit"].tolist() == [True] * 12


def test_the_main_claim_follows_the_axial_load(strains):
    lighter = caceres2012.strain_table(caceres2012.wall_cases(axial_load_factor=0.5), caceres2012.roof_displacements())
    assert (verdicts(strains)[0], verdicts(lighter)[0]) == ("holds", "fails")


@pytest.mark.parametrize(("building", "number"), [("A", "4.1"), ("B", "4.9"), ("C", "4.17")])
def test_cracking_factors_of_rebuilt_sections_are_fitted(building, number):
    tables = {"own_sections": caceres2012.cracking_table(building, caceres2012.wall_cases())}
    assert set(score_table(PUBLICATION, number, tables, {}, partial=tables)["basis"]) == {"fitted"}


def test_a_demand_past_the_end_ranks_as_infinite_and_a_tie_as_half():
    """A1 and B1 were damaged. A1 ties with A4 and is above A7; B1 is below A4 and above A7."""
    table = ANNEX.loc[["A1", "B1", "A4", "A7"], ["Y"], ["half_length"], ["B"], ["21-7a"]]
    table = table.assign(concrete_strain=[np.nan, 0.02, np.nan, 0.001], past_the_end=[1, 0, 1, 0])
    assert caceres2012.damage_table(table)["pairs_in_order_pct"].item() == pytest.approx(100 * 2.5 / 4)


def test_no_verdict_rests_on_a_strain_past_collapse(strains):
    furthest = strains["curvature_per_m"].groupby(["wall", "direction"]).max()
    demands = [
        strain_demand(case.section, case.axial_load, case.angle, furthest[case.wall, case.direction])
        for case in caceres2012.wall_cases()
    ]
    assert min(demand.state.concrete_strain for demand in demands if demand.past_the_end) > 0.003


@pytest.mark.filterwarnings("ignore:The wall does not yield")
def test_the_thesis_s_answer_clears_the_other_directions_and_not_the_crushed_walls():
    """Section 4.4: a wall that is short of its strength stays elastic for longer."""
    share = FORCES["utilisation"]
    assert share.loc[[("A5", "-Y"), ("B5", "-Y")]].round(2).tolist() == [0.46, 0.43]
    cases = [
        replace(case, elastic_displacement=case.elastic_displacement / share[case.wall, case.direction])
        for case in caceres2012.wall_cases()
    ]
    first, _, _, fourth, *_ = verdicts(caceres2012.strain_table(cases, caceres2012.roof_displacements()))
    assert (first, fourth) == ("holds", "holds")


@pytest.mark.parametrize(("web_ratio", "expected"), [(0.0025, ("fails", "fails")), (0.005, ("holds", "holds if"))])
def test_two_verdicts_turn_on_the_web_steel_and_say_so(web_ratio, expected):
    cases, roof = caceres2012.wall_cases(web_ratio=web_ratio), caceres2012.roof_displacements()
    short = caceres2012.short_length_table(next(case for case in cases if case.wall == "C2"), roof)
    _, second, _, _, _, sixth, _ = caceres2012.claims(caceres2012.strain_table(cases, roof), short)
    assert (second.verdict, sixth.verdict) == expected
    assert all("web steel" in claim.cause for claim in (second, sixth))
