"""Escobar (2008): the calibration, the readings and the claims. Expected values are the thesis's."""

from dataclasses import replace

import numpy as np
import pytest

from wallkit.errors import InputError, ValidityWarning
from wallkit.studies import escobar2008
from wallkit.studies.escobar2008 import Comparison, Facade, calibrate, spectrum, thesis_claims
from wallkit.units import cm, tonf
from wallkit.workbook.scorecard import score_table

POINT, SAFE, STEEL, CURVES, LASTS, CLIMBS, FIXITY = range(7)


def compared(reach=1.1, demand=None, **changes):
    return Comparison(replace(calibrate("roof"), **changes), reach, demand or spectrum())


def stronger(factor):
    return lambda period: factor * spectrum()(period)


class Swapped(Facade):
    def hinges(self, layout):
        return super().hinges("diagonal" if layout == "rhomboidal" else "rhomboidal")


def test_a_roof_load_reaches_point_c_within_a_tenth():
    pushes = compared().pushes
    assert pushes["rhomboidal"].first("C")[0] == pytest.approx(70 * cm, rel=0.1)
    assert pushes["diagonal"].first("C")[0] == pytest.approx(80 * cm, rel=0.1)


def test_the_findings_answer_the_text_s_two_questions_as_it_does():
    results = compared()
    findings = escobar2008.findings_table(results.pushes, results.fixed, results.points)["value"]
    assert findings[["rhomboidal degrades first", "a fixed base delays the first hinge"]].tolist() == [1, 1]


@pytest.mark.parametrize("pattern", ["roof", "uniform"])
def test_the_calibration_meets_the_target_that_it_is_given(pattern):
    on_hinge, on_shear = (calibrate(pattern, "gross", target) for target in ("first_hinge", "shear"))
    assert replace(on_hinge, base="fixed").push("diagonal", 0.3).first("B")[0] == pytest.approx(20 * cm)
    point = Comparison(on_shear, 0.3, spectrum()).points["diagonal"]
    assert (point.roof_displacement, point.base_shear) == pytest.approx((6.6 * cm, 186 * tonf), rel=1e-4)
    assert calibrate(pattern) == (on_hinge if pattern == "roof" else on_shear)


def test_an_unknown_target_is_refused():
    with pytest.raises(InputError, match="first_hinge"):
        calibrate("roof", "gross", "point C")


def test_a_roof_load_and_a_modal_one_are_asked_for_the_same_displacement():
    roof, modal = (compared(pattern=pattern).points["diagonal"] for pattern in ("roof", "modal"))
    assert roof.roof_displacement == pytest.approx(modal.roof_displacement, rel=0.03)
    assert roof.base_shear < modal.base_shear


def test_each_pair_of_figures_has_a_reading_but_none_fits_all_three():
    misses = escobar2008.readings_table(escobar2008.fitted_readings())["misses"].drop("published")
    assert misses["roof load"] == "shear"
    assert {"shear", "first hinge", "point C"} <= set(misses)
    assert "nothing" not in set(misses)


@pytest.mark.parametrize(
    ("index", "holds", "fails"),
    [
        (POINT, {}, {"demand": stronger(14)}),
        (SAFE, {}, {"demand": stronger(6)}),
        (STEEL, {}, {"span": 1.0, "depth": 2.0}),
        (CURVES, {}, {"pattern": "uniform"}),
        (CLIMBS, {"pattern": "uniform"}, {}),
        (FIXITY, {"reach": 15 * cm}, {}),
    ],
)
def test_a_claim_can_go_either_way(index, holds, fails):
    assert [thesis_claims(compared(**case), ())[index].met for case in (holds, fails)] == [True, False]


def test_rhomboidal_beams_that_carry_more_do_as_well():
    results = compared(demand=spectrum(3, "III"), wall_length=6, weight=4000 * tonf)
    diagonal, rhomboidal = results.points.values()
    assert rhomboidal.base_shear > 1.02 * diagonal.base_shear
    assert thesis_claims(results, ())[POINT].verdict != "fails"


def test_rhomboidal_beams_that_carry_more_but_are_more_damaged_do_not():
    results = compared(demand=stronger(12))
    states = [results.pushes[layout].states(point.roof_displacement) for layout, point in results.points.items()]
    assert ["LS" in each for each in states] == [False, True]
    assert (
        thesis_claims(results, ())[POINT].cause == "A rhomboidal beam passes a damage limit that no diagonal one does."
    )


def test_the_main_claim_rests_on_no_fitted_input():
    assert thesis_claims(compared())[POINT].verdict == "holds"


def test_the_thesis_s_bars_are_warned_of_where_they_are_too_weak():
    # Table 4.2's 100.9 tonf times 0.85, against Table D.1's 86 tonf times 1.5.
    with pytest.warns(ValidityWarning, match="φVn is 86 tonf and Vu is 129 tonf"):
        Facade(shear_factor=1.5).warn_of_weak_bars()
    with pytest.warns(ValidityWarning, match="too weak"):
        Facade(span=2.2).warn_of_weak_bars()
    for enough in (Facade(), Facade(shear_factor=1.5, bars="designed")):
        enough.warn_of_weak_bars()


def test_the_steel_is_weighed_with_the_thesis_s_bars_and_with_designed_ones():
    both, one = (thesis_claims(compared(1 * cm, bars=bars), ())[STEEL].computed for bars in ("thesis", "designed"))
    assert both.endswith("0.84 with the thesis's bars; 0.93 with designed bars.")
    assert one.endswith("it is 0.93 with designed bars.")


@pytest.mark.parametrize(("point", "neighbour"), [("IO", "B"), ("IO", "LS"), ("LS", "IO"), ("LS", "C")])
def test_a_damage_limit_s_moment_is_told_from_its_neighbour_s(point, neighbour):
    ours = escobar2008.backbone_table(Facade())
    wrong = ours.assign(**{f"moment_{point}_tonf_m": ours[f"moment_{neighbour}_tonf_m"]})
    for table, status in ((ours, "reproduced"), (wrong, "differs")):
        card = score_table(escobar2008.PUBLICATION, "E-moments", {"computed": table}, {})
        assert card.loc[card["item"].str.contains(f"moment {point}"), "status"].tolist() == [status] * 2


def test_the_diagonal_beams_are_not_the_better_ones_once_the_hinges_are_swapped():
    swapped = Comparison(Swapped(pattern="roof"), 1.1, spectrum())
    assert [thesis_claims(each, ())[LASTS].met for each in (compared(), swapped)] == [True, False]


def test_a_push_that_reaches_nothing_tests_nothing_but_the_steel():
    verdicts = [claim.verdict for claim in thesis_claims(compared(reach=1 * cm))]
    assert verdicts == ["untested"] * 2 + ["holds"] + ["untested"] * 4


def test_claims_about_pinned_bases_are_untested_on_fixed_ones():
    assert [claim.met for claim in thesis_claims(compared(base="fixed"), ())[CLIMBS:]] == [None, None]


def test_walls_that_collapse_before_the_demand_are_not_safe():
    assert thesis_claims(compared(reach=2.0, demand=stronger(100)), ())[SAFE].met is False


def test_a_claim_names_only_the_fitted_inputs_that_turn_it():
    calibrated, given = (thesis_claims(compared(), names) for names in (("wall_length", "weight"), ()))
    assert calibrated[CURVES].fitted == "the walls' length; the load at the roof"
    assert given[CURVES].fitted == "the load at the roof"
    assert calibrated[LASTS].verdict == "holds"
    assert "uniform load" in calibrated[CLIMBS].cause


def test_the_erratum_is_scored_against_the_annex_s_own_area_for_a_shear():
    def status(factor):
        ours = escobar2008.area_table(Facade(shear_factor=factor))
        card = score_table(escobar2008.PUBLICATION, "D.2", {"computed": ours}, {})
        return card.loc[card["published"] == 15.5, "status"].item()

    assert float(escobar2008.PUBLICATION.listing("errata")["corrected"].item()) == np.round(19.28 * 66 / 86, 1)
    assert [status(1), status(15.5 / 14.8)] == ["erratum", "differs"]
