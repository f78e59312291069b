from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import TRILINEAR
from wallkit.errors import InputError, ValidityWarning
from wallkit.structures import BilinearHinge, SinaHinge, Wall, WallSystem, pushover

PATTERNS = st.sampled_from(["triangular", "uniform", "modal"])


def cantilever(storeys, hinge=None, shear_stiffness=np.inf):
    wall = Wall("W", hinge or BilinearHinge(1e10, 5e6, 3e6), [1.0], shear_stiffness)
    return WallSystem([wall], [20 / storeys] * storeys, [1e5 / storeys] * storeys)


def test_period_of_a_mass_on_a_timoshenko_cantilever():
    flexibility = 20**3 / 3e10 + 20 / 1e8
    assert cantilever(1, shear_stiffness=1e8).periods == approx([2 * np.pi * np.sqrt(1e5 * flexibility)])


def test_periods_approach_the_continuous_cantilever_s():
    continuous = 2 * np.pi / np.array([1.8751, 4.6941]) ** 2 * np.sqrt(1e5 * 20**3 / 1e10)
    assert cantilever(100).periods[:2] == approx(continuous, rel=0.011)


@pytest.mark.parametrize(("pattern", "factor"), [("triangular", 11 / 40), ("uniform", 1 / 4), ("modal", 1 / 1.8751**2)])
def test_yield_displacement_of_a_slender_cantilever(pattern, factor):
    event = pushover(cantilever(100), pattern=pattern).first_yield("W")
    assert event.roof_displacement == approx(factor * 5e-4 * 20**2, rel=5e-3)


@pytest.mark.parametrize(("direction", "moment", "curvature"), [("positive", 4e6, 0.01), ("negative", -2e6, -0.008)])
def test_yield_is_exact_even_in_one_step(direction, moment, curvature):
    result = pushover(cantilever(1, SinaHinge(TRILINEAR), 1e8), 0.05, direction=direction, steps=1)
    bending, shear, hinge = moment * 20**2 / 3e9, moment / 1e8, (curvature - moment / 1e9) * 20
    event = result.first_yield("W")
    assert (event.roof_displacement, event.base_moment, event.base_shear) == approx(
        (bending + shear + hinge, moment, moment / 20)
    )
    assert result.roof_displacement == approx([0, event.roof_displacement, np.sign(moment)])


@given(PATTERNS, st.lists(st.floats(2.2, 5), min_size=2, max_size=8), st.integers(1, 5), st.floats(0, 1.5))
def test_walls_balance_the_load_at_every_floor(pattern, heights, count, upper_hinge):
    hinges = [SinaHinge(TRILINEAR), BilinearHinge(3e9, 6e6, 5e6, 0.01)]
    walls = [Wall(f"W{i}", hinges[i % 2], [0.5 + i / 4, upper_hinge], 1e9 * (i + 1)) for i in range(count)]
    system = WallSystem(walls, heights, 1e4 * np.arange(1, len(heights) + 1))
    result = pushover(system, 0.03, pattern=pattern, steps=30)
    shape = {"triangular": np.cumsum(heights), "uniform": 1, "modal": system.mode_shapes[:, 0]}[pattern]
    above = np.cumsum((system.floor_masses * np.ones(len(heights)) * shape)[::-1])[::-1]
    shears = sum(result.storey_shears(name) for name in system.names)
    assert shears == approx(np.outer(result.base_shear(), above / above[0]), abs=1e-3)
    for name in system.names:
        assert result.storey_moments(name)[:, 0] == approx(result.base_moment(name), abs=0.1)


def test_mirrored_walls_swap_when_the_push_reverses(thesis_system):
    forward, back = (pushover(thesis_system, direction=way) for way in ("positive", "negative"))
    assert back.base_shear("P11") == approx(-forward.base_shear("P5"), rel=1e-6)
    assert back.first_yield("P11").sense == forward.first_yield("P5").sense == "flange_in_tension"


def test_the_yield_points_do_not_depend_on_the_step(thesis_system):
    coarse, fine = ([event.roof_displacement for event in pushover(thesis_system, steps=n).yields] for n in (20, 5000))
    assert coarse == approx(fine, rel=1e-4)


def test_stopping_at_yield(thesis_system):
    result = pushover(thesis_system, stop_at_yield=True)
    assert result.roof_displacement[-1] == result.first_yield("P5").roof_displacement
    assert "last wall yielded" in repr(result)


def test_a_wall_that_does_not_yield_is_reported_so(thesis_system):
    result = pushover(thesis_system, 0.001)
    assert result.first_yield("P5") is None
    assert set(result.to_frame()["first_yield"]) == {"not reached"}


def test_passing_the_curvature_capacity_warns(thesis_system):
    with pytest.warns(ValidityWarning, match="ultimate curvature is passed in .*P12"):
        pushover(thesis_system, 0.02)


def test_identical_walls_behave_alike_tied_or_isolated():
    wall = cantilever(5).walls[0]
    pair = replace(cantilever(5), walls=[wall, replace(wall, name="X")])
    assert pair.isolate("X").periods == approx(pair.periods)
    assert pushover(pair.isolate("X")).base_shear() == approx(pushover(pair).base_shear("X"))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: pushover(cantilever(2), 0.5), "0.005 for 0.5%"),
        (lambda: pushover(cantilever(2), pattern="triangle"), "Did you mean 'triangular'"),
        (lambda: pushover(cantilever(2)).base_shear("P9"), "Unknown wall"),
        (lambda: replace(cantilever(2), floor_masses=[1e4]), "2 storey heights and 1 masses"),
        (lambda: replace(cantilever(2), walls=cantilever(2).walls * 2), "2 walls are named"),
        (lambda: replace(cantilever(1), walls=[Wall("W", SinaHinge(TRILINEAR), [1, 1])]), "above the roof"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()
