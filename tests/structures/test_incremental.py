from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import norm

from wallkit.errors import ValidityWarning
from wallkit.records import gather_records, response_spectrum
from wallkit.structures import fit_fragility, incremental_analysis, pushover, time_history
from wallkit.studies import lumio2022
from wallkit.units import cm, g, tonf

NAMES = ["Sylmar 360", "KOBE/NIS090"]


@pytest.fixture(scope="module")
def analysis(thesis_system):
    return incremental_analysis(thesis_system, gather_records(NAMES), [0.02 * g, 0.04 * g, 2 * g], threads=2)


def test_a_run_is_the_time_history_of_the_scaled_record(analysis, thesis_system, sylmar):
    scaled = sylmar.scaled(analysis.runs.loc[("Sylmar 360", 2), "scale"])
    assert response_spectrum(scaled, thesis_system.periods[0]).pseudo_acceleration[0] == approx(2 * g)
    history, row = (
        time_history(thesis_system, scaled),
        analysis.walls.loc["Sylmar 360", 2, "P5", "flange_in_compression"],
    )
    reaction = analysis.runs.loc[("Sylmar 360", 2), "base_reaction_tonf"]
    assert reaction * tonf == approx(np.abs(history.base_reaction).max())
    assert row["curvature_per_m"] == approx(-history.base_curvature("P5").min())
    assert row["yield_displacement_cm"] * cm == approx(abs(history.first_yield("P5", "negative").roof_displacement))


def test_threads_change_nothing_and_elastic_runs_are_in_proportion(analysis, thesis_system):
    alone = incremental_analysis(thesis_system, gather_records(NAMES), [2 * g, 0.04 * g, 0.02 * g], threads=1)
    pd.testing.assert_frame_equal(alone.walls, analysis.walls, check_exact=True)
    drifts = analysis.runs["peak_drift_pct"].unstack()
    assert (drifts[0.04] / drifts[0.02]).tolist() == approx([2, 2])


def test_a_failed_run_is_left_out_with_its_reason(thesis_system, sylmar):
    with pytest.warns(ValidityWarning, match="1 runs failed.*scale factor"):
        found = incremental_analysis(thesis_system, {"faint": sylmar.scaled(0.001)}, [0.1 * g, 1 * g])
    assert (list(found.runs.index), list(found.failures)) == ([("faint", 0.1)], [("faint", 1)])


def test_the_suite_s_ratios_follow_their_formulas(analysis, thesis_building, thesis_system):
    key, height = ("Sylmar 360", 2, "P7", "flange_in_compression"), thesis_system.height
    row, curvature = analysis.walls.loc[key], thesis_system.yield_curvatures[key[2:]]
    ratios = lumio2022.yield_ratios(analysis, 1.7)
    assert len(ratios) == analysis.walls["yield_time_s"].groupby(["record", "intensity_g", "wall"]).count().gt(0).sum()
    assert ratios.loc[key, "triangular_load"] == approx(
        row["yield_displacement_cm"] * cm / (11 / 40 * curvature * height**2)
    )
    by_code = 2 * row["roof_displacement_cm"] * cm / (height * 12)
    assert lumio2022.curvature_ratios(analysis, thesis_building, 1.7).loc[key, "21-7a"] == approx(
        row["curvature_per_m"] / by_code
    )
    states = lumio2022.limit_states(analysis, thesis_building)
    assert states["first_yield"].tolist() == [False, False, True] * 2
    assert (states["first_yield"] >= states["strain_limits"]).all()


def test_with_no_yield_there_is_no_conclusion(analysis, thesis_building):
    assert set(lumio2022.conclusion_table(analysis.up_to(0.1 * g), thesis_building, 1.7)["verdict"]) == {"no case"}


def test_walls_that_yield_as_they_would_alone_are_not_governed(analysis, thesis_building, thesis_system):
    def verdict(runs):
        return lumio2022.conclusion_table(runs, thesis_building, 1.7).loc["The stiffest wall governs", "verdict"]

    alone = {
        (name, event.sense): abs(event.roof_displacement) / cm
        for name in thesis_system.names
        for way in ("positive", "negative")
        for event in pushover(thesis_system.isolate(name), direction=way).yields
    }
    untied = analysis.walls.copy()
    yielded = untied["yield_displacement_cm"].dropna().index
    untied.loc[yielded, "yield_displacement_cm"] = [alone[key[2:]] for key in yielded]
    assert (verdict(analysis), verdict(replace(analysis, walls=untied))) == ("holds", "does not hold")


def test_a_fragility_curve_is_recovered_from_its_own_counts():
    levels, runs = np.array([0.5, 1, 1.5, 2, 3, 5]), 2000
    reached = np.arange(runs) + 0.5 < runs * norm.cdf(np.log(levels / 1.7) / 0.45)[:, None]
    fit = fit_fragility(levels.repeat(runs), reached.ravel())
    assert (fit.median, fit.dispersion) == approx((1.7, 0.45), rel=0.005)
    assert fit_fragility(levels, levels > 1.2) is fit_fragility(levels, levels > 9) is None
