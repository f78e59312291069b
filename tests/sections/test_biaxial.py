from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cases import CONCRETE, STEEL, wall
from wallkit.sections import Rectangle, Section, capacity_ratio, nominal_strength
from wallkit.sections.biaxial import InteractionSurface
from wallkit.sections.strength import StrengthSolver
from wallkit.units import MPa


def turned_and_moved(section):
    """A quarter turn anticlockwise."""
    rectangles = [Rectangle(7 - r.y - r.depth, r.x - 3, r.depth, r.width) for r in section.rectangles]
    return Section(rectangles, [replace(bar, x=7 - bar.y, y=bar.x - 3) for bar in section.bars], CONCRETE, STEEL)


@settings(max_examples=25)
@given(st.sampled_from(["rectangular", "T", "L"]), st.floats(0, 360), st.floats(-1e6, 30e6), st.floats(0.2, 3))
@pytest.mark.filterwarnings("ignore:axial_load is .* next to nothing")
def test_a_multiple_of_a_strength_has_that_ratio(shape, angle, load, multiple):
    state = nominal_strength(wall(shape), load, angle)
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    moments = state.moment * np.array([cos, sin]) + state.cross_moment * np.array([sin, -cos])
    assert capacity_ratio(wall(shape), multiple * load, multiple * moments, design=False) == pytest.approx(
        multiple, rel=3e-3
    )


@pytest.mark.parametrize("forces", [(5e6, 1e6, -9e6), (-1e6, 4e5, 2e6), (0, -2e6, 0)])
def test_the_ratio_does_not_change_when_the_section_is_turned_and_moved(forces):
    load, right, top = forces
    turned = capacity_ratio(turned_and_moved(wall("L", None)), load, (-top, right))
    assert turned == pytest.approx(capacity_ratio(wall("L", None), load, (right, top)), rel=1e-6)


def test_the_design_surface_has_phi_and_the_axial_cap():
    section = wall("rectangular")
    steel = section.steel_area * 420 * MPa
    squash = 0.85 * 30 * MPa * (section.area - section.steel_area) + steel
    assert capacity_ratio(section, 0.52 * squash, (0, 0)) == pytest.approx(1)
    assert capacity_ratio(section, -0.9 * steel, (0, 0)) == pytest.approx(1, rel=1e-3)
    moment = StrengthSolver(section, "top_in_compression").design_moment(9e6)
    assert capacity_ratio(section, 9e6, (0, moment)) == pytest.approx(1, rel=2e-3)
    assert capacity_ratio(section, 0, (0, 0)) == 0


@pytest.mark.parametrize("shape", ["rectangular", "T", "L", "C", "I"])
def test_the_largest_ratio_of_many_forces_is_that_of_solving_them_all(shape):
    surface, random = InteractionSurface(wall(shape)), np.random.default_rng(14)
    forces = random.uniform([-2e6, -3e6, -2e7], [3e7, 3e6, 2e7], (40, 3))
    # Brought within a few percent of each other, where skipping the wrong one would show.
    ratios = random.uniform(0.95, 1, len(forces))
    forces *= (ratios / [surface.capacity_ratio(row) for row in forces])[:, None]
    assert surface.largest_ratio(forces) == (pytest.approx(ratios.max()), ratios.argmax())
