"""The default step gives the peaks that a much shorter one does, or says that it does not."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests.cases import ROOT
from tests.structures.random_cases import random_histories
from wallkit.errors import ValidityWarning
from wallkit.records import library_record
from wallkit.structures import incremental_analysis, load_building, time_history
from wallkit.structures.analyses import dynamic
from wallkit.units import cm, g

pytestmark = pytest.mark.filterwarnings("ignore:The ultimate curvature", "ignore:.*loses strength after yield")


@pytest.fixture
def sensitive():
    """Its lightly damped second mode decides which cycles yield."""
    system = load_building(ROOT / "tests" / "structures" / "step-6pct.yaml").wall_system()
    return system, library_record("MANJIL/ABBAR--L")


def peaks(history):
    names = history.system.names
    series = [history.roof_displacement, history.base_shear(), history.base_reaction]
    series += [sum(map(history.base_moment, names)), *map(history.base_curvature, names)]
    return np.array([np.abs(each).max() for each in series])


def test_a_case_in_which_the_second_mode_s_phase_matters(sensitive):
    # By average acceleration at a 128th of the record's step. At a third of it, that method gives 13.58.
    assert abs(time_history(*sensitive, damping=0.02).peak_roof_displacement) == approx(14.539 * cm, rel=2e-3)


def test_a_hundred_systems_and_records_are_within_1_percent():
    yielded = 0
    for number, (system, record, damping) in enumerate(random_histories(seed=2, count=100)):
        history = time_history(system, record, damping=damping)
        finer = time_history(system, record, damping=damping, max_step=history.time[1] / 8)
        assert peaks(history) == approx(peaks(finer), rel=0.01), number
        yielded += bool(history.yields)
    assert yielded > 50


def test_a_step_that_starts_too_long_is_halved_until_the_peaks_hold(sensitive, monkeypatch):
    monkeypatch.setattr(dynamic, "STEPS_PER_PERIOD", 21)
    monkeypatch.setattr(dynamic, "LONGEST_STEP", 1)
    assert abs(time_history(*sensitive, damping=0.02).peak_roof_displacement) == approx(14.539 * cm, rel=2e-3)

    monkeypatch.setattr(dynamic, "MAX_REFINEMENTS", 0)
    with pytest.warns(ValidityWarning, match="have not converged"):
        time_history(*sensitive, damping=0.02)
    with pytest.warns(ValidityWarning, match="Runs in doubt: 1.*have not converged"):
        incremental_analysis(sensitive[0], {"only": sensitive[1]}, [1 * g], damping=0.02)


def test_a_given_step_is_kept_and_warned_of_if_too_long(sensitive):
    with pytest.warns(ValidityWarning, match="have not converged: at a step of 0.02 s"):
        assert time_history(*sensitive, damping=0.02, max_step=0.02).time[1] == 0.02


def test_a_vertical_component_is_not_applied_horizontally_without_a_word(sensitive):
    with pytest.warns(ValidityWarning, match="is a vertical component"):
        time_history(sensitive[0], replace(sensitive[1], component="UP"))
