import random
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from wallkit import squat
from wallkit.errors import InputError
from wallkit.studies import ulloa2013
from wallkit.studies.ulloa2013 import PUBLICATION, tables
from wallkit.studies.ulloa2013._chance import deciding_difference, drawn_trends
from wallkit.studies.ulloa2013.claims import CHOSEN, CODES, FIXED, KOKUSHO, LOAD, MATERIALS, ROTATING
from wallkit.workbook.scorecard import score_table

TESTS = ulloa2013.database()


def feng_table(path, walls):
    """In Feng's columns, with made-up end steel that tells the walls apart."""
    rows = [
        f"{w.height * 1e3:.0f},{w.length * 1e3:.0f},{w.thickness * 1e3:.0f},{w.fc / 1e6:.1f},{w.vertical_ratio:.4f},"
        f"{w.horizontal_ratio:.4f},{w.thickness / 10:.5f},400,{w.measured_shear / 1e3:.1f}"
        for w in walls
    ]
    rows += [f"{900 + extra},2000,100,30,0.002,0.002,0.01,400,500" for extra in range(182)]
    random.Random(0).shuffle(rows)
    path.write_text("\n".join(["Hw,Lw,tw,fc,rv,rh,rL,fyL,Vu", *rows]))
    return path


def test_the_annex_is_as_section_3_2_describes_it():
    def share(test):
        return round(100 * np.mean([test(wall) for wall in TESTS]))

    assert len({wall.name for wall in TESTS}) == 252
    assert sum(wall.vertical_ratio * wall.horizontal_ratio > 0 for wall in TESTS) == 225
    assert [share(lambda w: w.is_rectangular), share(lambda w: w.double_curvature)] == [32, 15]
    assert share(lambda w: w.load_ratio > 0.01) == 15
    assert max(wall.load_ratio for wall in TESTS) == pytest.approx(0.271)
    assert all(wall.lever == pytest.approx(wall.height / 2) for wall in TESTS if wall.double_curvature)


def test_table_6_2_s_shear_ratios():
    ours = squat.predict(ulloa2013.terzioglu_walls(), squat.PANEL_MODELS[2:5], warn=False)["ratio"].unstack("model")
    misses = (ours / PUBLICATION.table("6.2") - 1).drop("SW-T3-S1-5").abs()
    assert misses.size == 30
    assert misses.max(axis=None) < 0.04


def test_table_7_1_with_the_real_end_steel(boundary_steel):
    predictions = squat.predict(ulloa2013.with_boundary_steel(TESTS, boundary_steel), warn=False)
    ours = squat.ratio_statistics(predictions).xs("all", level="failures")
    printed = PUBLICATION.table("7.1")
    assert (ours.loc[printed.index, printed.columns] - printed).abs().max(axis=None) < 0.05


def test_end_steel_is_matched_by_contents_and_not_by_order(tmp_path):
    matched = ulloa2013.with_boundary_steel(TESTS, feng_table(tmp_path / "feng.csv", TESTS))
    assert [wall.end_ratio for wall in matched] == pytest.approx([wall.thickness / 10 for wall in TESTS])
    with pytest.raises(InputError, match="no row for 1 of the 252 walls, such as Endo 1"):
        ulloa2013.with_boundary_steel(TESTS, feng_table(tmp_path / "feng.csv", TESTS[1:]))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.34,481,0.34", "0.0034,481,0.34", "row 3: vertical_steel_pct is 0.0034, which looks like a fraction"),
        ("SW-T1-S1-2", "SW-T2-S1-1", "row 3: an earlier wall"),
        ("632.4", "632400", "row 3: The measured shear"),
        ("height_mm", "height_in", "unknown unit 'in'"),
    ],
)
def test_a_bad_table_of_tests_is_refused(tmp_path, old, new, words):
    text = (PUBLICATION.folder / "terzioglu.csv").read_text(encoding="utf-8")
    (tmp_path / "tests.csv").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=words):
        squat.read_tests(tmp_path / "tests.csv")


def drift_scores(walls):
    scores = []
    for number, summary in (("5.3", "5.4"), ("5.5", "5.6")):
        ratios = ulloa2013.drift_ratio_table(walls, number)
        for table, computed in ((number, ratios), (summary, ulloa2013.drift_statistics(ratios))):
            scores.append(score_table(PUBLICATION, table, {"computed": computed}, {}))
    return pd.concat(scores)


def test_drift_rows_are_no_evidence_and_turn_when_our_drifts_are_ten_times_larger(monkeypatch):
    before = drift_scores(ulloa2013.terzioglu_walls())
    assert len(before) == 2 * (30 + 12)
    assert set(before["status"]) == {"calibrated"}

    def stretched(*args, **options):
        curve = squat.panel_curve(*args, **options)
        return replace(curve, drift=10 * curve.drift)

    monkeypatch.setattr(tables, "panel_curve", stretched)
    assert list(drift_scores(ulloa2013.terzioglu_walls())["status"]) == ["differs"] * len(before)


def test_each_inferred_reading_can_be_switched_off():
    walls = ulloa2013.terzioglu_walls(panel_between_ends=False)
    assert [wall.effective_length for wall in walls] == pytest.approx([0.8 * 1.5] * 11)
    highest = ulloa2013.drift_ratio_table(walls, "5.3", peak_is_last_crest=False)
    assert (highest.loc["SW-T1-S1-2"] < 0.1 * PUBLICATION.table("5.3").loc["SW-T1-S1-2"]).all()


@pytest.mark.parametrize(("ours", "status"), [(0.53, "erratum"), (0.46, "differs")])
def test_ec8_s_mean_is_scored_against_the_mean_of_its_printed_groups(ours, status):
    printed = PUBLICATION.table("4.1")
    groups = printed.loc["ec8_1988"].loc[["shear", "flexure"]]
    corrected = float(PUBLICATION.listing("errata")["corrected"].item())
    assert corrected == pytest.approx(np.average(groups["mean"], weights=groups["walls"]), abs=5e-4)
    printed.loc[("ec8_1988", "all"), "mean"] = ours
    card = score_table(PUBLICATION, "4.1", {"real_steel": printed}, {})
    assert list(card.query("status != 'reproduced'")["status"]) == [status]


def test_the_bootstrap_pairs_the_walls_and_meets_the_normal_standard_error():
    noise = np.random.default_rng(1).normal(0, 0.2, (400, 2))
    ratios = pd.DataFrame({"rival": 1 + noise[:, 0], "doubled": 2 + 2 * noise[:, 0], "apart": 1 + noise[:, 1]})
    table = ulloa2013.scatter_table(ratios, "rival")
    assert table.loc[("deviation", "doubled"), "scatter_gap"] == pytest.approx(ratios["rival"].std())
    assert list(table.loc[("coefficient_of_variation", "doubled")].iloc[2:]) == pytest.approx([0] * 3, abs=1e-12)
    low, high = table.loc[("deviation", "apart")].iloc[3:]
    assert high - low == pytest.approx(2 * 1.96 * 0.2 / 400**0.5, rel=0.15)


PARAMETERS = ulloa2013.parameter_table(TESTS)


def made_up_ratios(**changes):
    """Ratios that bear the thesis out. `changes` gives a model another mean and deviation."""
    moments = dict.fromkeys([*ROTATING, *CODES], (0.5, 0.3)) | dict.fromkeys(FIXED, (1.0, 0.2))
    noise = PARAMETERS[MATERIALS].rank(pct=True).sum(axis=1)
    noise = (noise - noise.mean()) / noise.std()
    moments |= {FIXED[0]: (0.7, 0.1)} | changes
    kassem = 0.7 + 0.3 * (-1) ** np.arange(len(noise))  # Scattered, with no trend.
    return pd.DataFrame(
        {"kassem": kassem} | {model: mean + spread * noise for model, (mean, spread) in moments.items()}
    )


def verdicts(ratios, assumed_steel=False):
    return [claim.verdict for claim in ulloa2013.thesis_claims(ratios, PARAMETERS, assumed_steel=assumed_steel)]


@pytest.mark.parametrize(
    ("claim", "change"),
    [
        (0, {FIXED[2]: (1.0, 0.31)}),
        (1, {ROTATING[0]: (0.9, 0.3)}),
        (2, {CODES[3]: (0.7, 0.1)}),
        (2, {CHOSEN: (1.6, 0.2)}),
        (3, {CODES[0]: (0.7, 0.1)}),
        (4, {"kassem": (0.7, 0.1)}),
        (5, {ROTATING[1]: (0.7, 0.05)}),
        (5, {FIXED[0]: (1.2, 0.1)}),
        (6, {"kassem": (0.7, 0.3)}),
    ],
)
def test_each_claim_can_go_either_way(claim, change):
    assert verdicts(made_up_ratios()) == ["holds"] * 7 + ["untested"]
    assert verdicts(made_up_ratios(**change))[claim] == "fails"


def test_claims_with_nothing_to_compare_are_untested():
    for ratios in (made_up_ratios() * np.nan, made_up_ratios().iloc[:0], made_up_ratios()[[CHOSEN]]):
        assert set(verdicts(ratios)) == set(verdicts(ratios, assumed_steel=True)) == {"untested"}
    assert verdicts(made_up_ratios()[PARAMETERS[LOAD] == 0])[3] == "untested"


@pytest.mark.parametrize(
    ("claim", "rival", "mean", "deviation", "verdict", "measure"),
    [
        (0, ROTATING[0], 0.5, 0.199, "fails", "scatter"),
        (1, ROTATING[0], 0.699, 0.3, "holds", "bias"),
        (2, CODES[0], 0.5, 0.201, "holds", "scatter"),
        (2, CODES[0], 0.5, 0.199, "fails", "scatter"),
        (4, "kassem", 0.995, 0.3, "holds", "bias"),
    ],
)
def test_a_verdict_within_chance_says_so_and_assumed_steel_withholds_it(
    claim, rival, mean, deviation, verdict, measure
):
    ratios = made_up_ratios()
    ratios[rival] = np.random.default_rng(0).permutation(mean + deviation / 0.2 * (ratios[CHOSEN] - 1))
    real, assumed = (ulloa2013.thesis_claims(ratios, PARAMETERS, assumed_steel=each)[claim] for each in (False, True))
    assert [real.verdict, assumed.verdict] == [verdict, "untested"]
    assert real.computed.endswith(f"Within chance: {measure}") and "is within chance" in real.note


def test_a_verdict_beyond_chance_stands_on_assumed_steel_and_names_it():
    claims = ulloa2013.thesis_claims(made_up_ratios(), PARAMETERS, assumed_steel=True)
    assert all(claim.verdict == "holds" and "within chance" not in claim.note for claim in claims[:5])
    assert all("wallkit fetch theses" in claim.note and "assumed" in claim.computed for claim in claims[:7])


def test_the_bounds_of_a_trend_meet_the_standard_error_of_a_slope():
    x = pd.Series(np.linspace(0, 4, 400))
    ratios = pd.DataFrame({"exact": 1 - 0.05 * x, "noisy": 0.25 * x + np.random.default_rng(1).normal(0, 0.2, 400)})
    gap = deciding_difference("trend", drawn_trends(ratios, x), ["exact"], ["noisy"])
    assert gap.gap == pytest.approx(4 * (0.05 - np.polyfit(x, ratios["noisy"], 1)[0]))
    arm, noise = x - x.mean(), ratios["noisy"] - 0.25 * x
    error = np.linalg.norm(arm * noise) / (arm**2).sum()  # White's standard error.
    assert gap.high - gap.low == pytest.approx(2 * 1.96 * 4 * error, rel=0.1)


@pytest.mark.parametrize(
    ("ratio", "flattest"), [(0.01, False), (0.02, False), (0.03, True), (0.04, True), (0.06, False)]
)
def test_the_flattest_trends_depend_on_the_assumed_steel_as_the_claim_s_note_says(ratio, flattest):
    predictions = squat.predict(ulloa2013.with_assumed_steel(TESTS, ratio, 400e6), ROTATING + FIXED, warn=False)
    changes = ulloa2013.variation_table(predictions["ratio"].unstack("model"), PARAMETERS[MATERIALS])
    assert (changes.idxmin(axis=1) == FIXED[0]).all() == flattest


def test_with_the_fetched_steel_the_main_claim_is_a_tie_that_six_tests_decide(fetched):
    walls = ulloa2013.with_boundary_steel(TESTS, ulloa2013.fetched_boundary_steel())
    ratios = squat.predict(walls, warn=False)["ratio"].unstack("model", sort=False)
    claims = ulloa2013.thesis_claims(ratios, PARAMETERS, assumed_steel=False)
    assert [number for number, claim in enumerate(claims, 1) if "Within chance" in claim.computed] == [1, 3, 4, 7]
    assert all(claim.verdict == "fails" and "Kokusho" in claim.cause for claim in (claims[0], claims[6]))
    assert verdicts(ratios.drop(KOKUSHO))[0] == "holds"
