import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import beam, wall
from wallkit.errors import InputError
from wallkit.sections import interaction, nominal_strength
from wallkit.sections.strength import StrengthSolver
from wallkit.units import MPa


@pytest.mark.parametrize("factor", [1, 1.25])
def test_a_singly_reinforced_beam(factor):
    section = beam()
    tension = section.steel_area * factor * 420 * MPa
    block = tension / (0.85 * 30 * MPa * 0.3)
    found = nominal_strength(section, 0, "top_in_compression", steel_factor=factor)
    assert found.moment == pytest.approx(tension * (0.55 - block / 2), rel=1e-3)
    assert found.neutral_axis_depth == pytest.approx(block / (0.85 - 0.05 * 2 / 7), rel=5e-3)
    assert found.factor == 0.9


@pytest.mark.parametrize("shape", ["rectangular", "T", "L", "C"])
@pytest.mark.parametrize("sense", ["top_in_compression", "right_in_compression"])
def test_a_diagram_is_closed_between_pure_tension_and_pure_compression(shape, sense):
    section = wall(shape)
    diagram, steel = interaction(section, sense), section.steel_area
    squash = 0.85 * 30 * MPa * (section.area - steel) + 420 * MPa * steel
    for curve, ends in ((diagram.nominal, (1, 1)), (diagram.design, (0.9, 0.8 * 0.65))):
        assert curve[0] == pytest.approx(curve[-1], abs=1)
        assert [curve[:, 1].min(), curve[:, 1].max()] == pytest.approx(np.multiply(ends, [-420 * MPa * steel, squash]))
    balanced = diagram.points[sense, "balanced"]
    assert (balanced.steel_strain, balanced.factor) == pytest.approx((0.0021, 0.65))


@given(st.floats(-1e6, 20e6), st.sampled_from(["flange_in_tension", "left_in_tension"]))
def test_a_design_moment_lies_on_the_design_curve(load, sense):
    curve = interaction(wall(), sense, points=300).design
    half = curve[: np.argmax(curve[:, 1]) + 1]
    below, above = half[:-1], half[1:]
    crossing = (below[:, 1] - load) * (above[:, 1] - load) <= 0
    moments = [
        a[0] + (b[0] - a[0]) * (load - a[1]) / (b[1] - a[1])
        for a, b in zip(below[crossing], above[crossing], strict=True)
    ]
    assert StrengthSolver(wall(), sense).design_moment(load) == pytest.approx(min(moments), rel=5e-3)


def test_a_load_outside_the_diagram_is_refused():
    with pytest.raises(InputError, match="nominal range"):
        nominal_strength(wall(), 1e9, "top_in_compression")
