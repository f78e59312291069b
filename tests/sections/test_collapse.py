"""A curve ends before its section collapses, and not long before."""

import numpy as np
import pytest
from pytest import approx

from tests.cases import ROOT
from tests.structures.random_cases import random_building
from wallkit.design import strain_demand
from wallkit.errors import InputError, ValidityWarning
from wallkit.sections import moment_curvature, section_state
from wallkit.sections.solver import SectionSolver
from wallkit.structures import load_building
from wallkit.units import tonf


@pytest.fixture(scope="module")
def thin_flange():
    """A C wall whose flanges crush at once, at 0.0023 1/m. Its axial load then bends it backwards."""
    wall = load_building(ROOT / "tests" / "structures" / "negative-ultimate.yaml").wall("W0")
    return wall.section, wall.axial_load, "top_in_compression"


@pytest.mark.parametrize("points", [10, 150, 5000])
def test_a_curve_ends_before_a_sudden_drop(thin_flange, points):
    curve = moment_curvature(*thin_flange, points=points)
    assert curve.ultimate.moment == approx(2286 * tonf, rel=0.01)
    assert "compression zone failed" in curve.stop_reason


@pytest.mark.parametrize("curvature", [0.00233, 0.01, 1])
def test_a_demand_beyond_the_drop_is_past_the_end(thin_flange, curvature):
    demand = strain_demand(*thin_flange, curvature)
    assert demand.past_the_end
    assert demand.state.moment == approx(2286 * tonf, rel=0.01)
    assert demand.path[-1] == approx([demand.state.curvature, demand.state.concrete_strain])


def test_a_collapsed_state_is_given_only_on_request_or_with_a_warning(thin_flange):
    assert strain_demand(*thin_flange, 0.00233, through_collapse=True).state.moment < 0
    with pytest.warns(ValidityWarning, match="collapses"):
        section_state(*thin_flange, 0.00233)


def test_random_sections_end_where_small_steps_first_lose_a_fifth_of_the_moment():
    rng, ends = np.random.default_rng(14), []
    while len(ends) < 300:
        try:
            wall = random_building(rng, 1, (0.01, 0.6)).walls[0]
            case = wall.section, wall.axial_load, wall.senses[0] if len(ends) % 3 else rng.uniform(0, 360)
            curve = moment_curvature(*case)
        except InputError:
            continue
        ends.append(curve.stop_reason)
        steps = np.linspace(0, 1.2, 1201)
        moments = SectionSolver(*case).trace(steps * curve.ultimate.curvature)[:, 1]
        peaks = np.maximum.accumulate(moments)
        lost = np.append(steps[: len(moments)][~(moments >= peaks - 0.2 * np.abs(peaks))], np.inf)[0]
        assert lost >= 1
        assert curve.ultimate.moment >= 0.8 * curve.moment.max() > 0
        if "failed" in curve.stop_reason:
            assert lost < 1.02
            assert strain_demand(*case, 1).state.curvature == approx(curve.ultimate.curvature, rel=0.011)
    gradual, sudden = (sum(end.endswith(word) for end in ends) for word in ("moment", "limit"))
    assert min(gradual, sudden) >= 10
