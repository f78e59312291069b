from functools import cache

import numpy as np
import pytest

from tests.cases import CONCRETE, STEEL
from tests.peers import concreteproperties_models as peer
from wallkit.sections import Boundary, Leg, Mesh, capacity_ratio, interaction, nominal_strength, wall_section

MESH, ENDS = Mesh(0.012, 0.45), Boundary(6, 0.025, 0.15)


@cache
def sections(shape):
    ours = wall_section(shape, Leg(4, 0.3, MESH, ENDS), Leg(2.5, 0.25, MESH, ENDS), concrete=CONCRETE, steel=STEEL)
    return ours, peer.build(ours)


@pytest.mark.parametrize(("shape", "angle"), [("T", 90), ("T", 270), ("T", 0), ("T", 33), ("L", 270), ("L", 205)])
@pytest.mark.parametrize("load", [-2e6, 0, 6e6, 25e6])
def test_strength_with_a_straight_or_a_skewed_axis(shape, angle, load):
    section, theirs = sections(shape)
    moments, depth = peer.strength(theirs, load, angle)
    ours = nominal_strength(section, load, angle)
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    vector = ours.moment * np.array([cos, sin]) + ours.cross_moment * np.array([sin, -cos])
    assert np.linalg.norm(vector - moments) < 0.01 * np.linalg.norm(moments)
    assert ours.neutral_axis_depth == pytest.approx(depth, rel=0.01, abs=0.002)


def test_the_interaction_diagram():
    section, theirs = sections("T")
    curve = interaction(section, "top_in_compression").nominal
    points = theirs.moment_interaction_diagram(0, n_points=16, progress_bar=False).results
    half = curve[: np.argmax(curve[:, 1]) + 1]
    assert half[-1, 1] == pytest.approx(max(point.n for point in points), rel=0.01)
    for point in points:
        assert np.interp(point.n, half[:, 1], half[:, 0]) == pytest.approx(point.m_x / 1e3, abs=0.01 * half[:, 0].max())


@pytest.mark.parametrize(("shape", "angle", "load"), [("T", 33, 6e6), ("L", 205, -1e6), ("L", 110, 15e6)])
def test_a_point_on_the_peer_s_surface_has_a_ratio_of_one(shape, angle, load):
    section, theirs = sections(shape)
    moments, _ = peer.strength(theirs, load, angle)
    assert capacity_ratio(section, load, moments, design=False) == pytest.approx(1, rel=0.01)
