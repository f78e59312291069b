import pytest

from tests.cases import wall
from wallkit.design import bohl_adebar_hinge_length, strain_demand
from wallkit.errors import InputError
from wallkit.units import MPa


def test_a_section_wholly_in_tension_is_two_elastic_bars():
    section = wall("rectangular")
    state = strain_demand(section, -5e5, "top_in_compression", 5e-5).state
    assert state.concrete_strain == pytest.approx(-5e5 / (200e9 * section.steel_area) + 5e-5 * 2.5)


def test_a_demand_past_the_end_gives_the_last_state():
    section, load = wall("rectangular", None), 0.4 * 30 * MPa * 1.5
    ended = strain_demand(section, load, "top_in_compression", 0.01)
    assert ended.past_the_end
    assert "passes the end" in repr(ended)
    assert not strain_demand(section, load, "top_in_compression", 0.97 * ended.state.curvature).past_the_end


def test_the_hinge_length():
    assert bohl_adebar_hinge_length(7.35, 30.2, 0.3848) == pytest.approx(1.260, rel=1e-3)  # Cáceres (2012), wall A1.
    assert bohl_adebar_hinge_length(1, 30, 0) == 0.8
    with pytest.raises(InputError, match="two thirds"):
        bohl_adebar_hinge_length(5, 30, 0.7)
