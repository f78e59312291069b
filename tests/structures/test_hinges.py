from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import TRILINEAR
from wallkit.errors import InputError
from wallkit.sections import Backbone, Trilinear
from wallkit.structures import BilinearHinge, SinaHinge

SINA = SinaHinge(TRILINEAR)
TURNS = st.lists(st.floats(-0.08, 0.08), min_size=2, max_size=12)
HINGES = st.one_of(
    st.builds(SinaHinge, st.just(TRILINEAR), st.floats(0, 1), st.floats(0.05, 1), st.floats(0, 1), st.booleans()),
    st.builds(BilinearHinge, st.just(1e9), st.just(4e6), st.just(2e6), st.floats(0, 0.2)),
)
# From a peak of 0.04 and 4.6e6: (4e6 + 1e6) / (0.01 + 0.001), times the root of a quarter.
UNLOADING = 5e6 / 0.011 / 2


def path_through(turns, steps):
    return np.linspace([0, *turns[:-1]], turns, steps + 1)[1:].T.ravel()


def test_backbone_in_both_senses():
    assert SINA.moments([0.0005, 0.001, 0.0055, 0.01, 0.04]) == approx([5e5, 1e6, 2.5e6, 4e6, 4.6e6])
    assert SINA.moments([-0.0045, -0.018]) == approx([-1.5e6, -2.2e6])


def test_unloading_before_yield_aims_at_the_opposite_cracking_point():
    assert SINA.moments([0.0055, 0.00225, -0.001])[1:] == approx([0.75e6, -1e6])


def test_unloading_after_yield_is_softer_and_is_retraced():
    assert SINA.moments([0.04, 0.03, 0.04, 0.05])[1:] == approx([4.6e6 - 0.01 * UNLOADING, 4.6e6, 4.8e6])


def test_reloading_passes_the_crack_closing_point_and_then_the_peak():
    hinge = replace(SINA, closing_curvature_ratio=0.5)
    assert hinge.moments([0.04, -0.03, 0.02, 0.03, 0.04])[2:] == approx([1.4e6, 3e6, 4.6e6])


def test_the_crack_closing_point_stays_on_or_above_the_unloading_line():
    assert SINA.moments([0.04, -0.03, 0.04 - 3.2e6 / UNLOADING])[-1] == approx(1.4e6)


def test_without_pinching_reloading_is_straight():
    moments = replace(SINA, pinching=False).moments([0.04, -0.03, 0.0, 0.02, 0.04])
    assert moments[3:] == approx([(moments[2] + 4.6e6) / 2, 4.6e6])


def test_bilinear_hardens_kinematically():
    # Its elastic range stays 6e6 wide.
    assert BilinearHinge(1e9, 4e6, 2e6, 0.1).moments([0.014, 0.008, -0.002]) == approx([5e6, -1e6, -2e6])


@given(HINGES, TURNS)
def test_one_step_or_many_reach_the_same_moment(hinge, turns):
    assert hinge.moments(path_through(turns, 37))[36::37] == approx(hinge.moments(turns), abs=1e-2)


@given(HINGES, TURNS)
def test_a_hinge_never_jumps_nor_gives_out_energy(hinge, turns):
    path = np.append(0, path_through(turns, 400))
    moments = hinge.moments(path)
    steps, rises = np.diff(path), np.diff(moments)
    assert np.all(rises * np.sign(steps) >= -1e-6)
    assert np.all(np.abs(rises) <= 1e9 * np.abs(steps) + 1e-6)
    assert np.cumsum((moments[1:] + moments[:-1]) / 2 * steps).min() >= -1


@given(TURNS)
def test_a_mirrored_hinge_mirrors_the_response(turns):
    mirrored = SinaHinge(Trilinear(1e9, TRILINEAR.negative, TRILINEAR.positive))
    assert mirrored.moments(-np.array(turns)) == approx(-SINA.moments(turns), abs=1e-3)


def test_impossible_backbones():
    with pytest.raises(InputError, match="below the yield moment"):
        Backbone(2e6, 1e6, 0.01)
    with pytest.raises(InputError, match="below the secant"):
        Trilinear(1e8, TRILINEAR.positive, TRILINEAR.negative)
