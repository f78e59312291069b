import pytest

from tests.cases import plan_contents, wall
from wallkit.assessment import modal_push, stepped_stiffness
from wallkit.design import bohl_adebar_hinge_length, strain_demand
from wallkit.errors import InputError, ValidityWarning
from wallkit.sections import nominal_strength
from wallkit.structures import parse_building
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


def test_a_one_storey_push_by_hand():
    contents = plan_contents(storeys=[{"height_m": 12, "dead_load_kgf_m2": 200, "live_load_kgf_m2": 200}])
    building = parse_building(contents)
    section, gravity = building.wall("W").section, building.gravity("W")
    moment = 0.9 * nominal_strength(section, gravity.dead, "top_in_compression").moment  # 0.9 D over phi = 0.9.
    flexibility = 12**3 / (3 * 23.5e9 * 0.4 * 3.125) + 12 / (23.5e9 / 2.4 * 1.25)
    push = modal_push(building, "-y", roof_displacement=0.1)
    assert (push.first_wall, list(push.walls)) == ("W", ["W", "E"])
    assert push.elastic_displacement == pytest.approx(moment / 12 * flexibility, rel=3e-3)
    assert push.walls["E"].capacity_ratio == pytest.approx(1, rel=3e-3)
    assert push.walls["E"].sense == "top_in_tension"
    assert push.walls["E"].strains["21-7a"].curvature == pytest.approx(2 * 0.1 / (12 * 5))
    with pytest.warns(ValidityWarning, match="does not yield"):
        modal_push(building, "x", roof_displacement=0.001)


def test_stiffness_steps_up_in_four_bands():
    assert stepped_stiffness(8) == pytest.approx([0.4, 0.4, 0.6, 0.6, 0.8, 0.8, 1, 1])
