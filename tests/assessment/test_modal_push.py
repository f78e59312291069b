import pytest

from tests.cases import plan_contents
from wallkit.assessment import modal_push, stepped_stiffness
from wallkit.errors import ValidityWarning
from wallkit.sections import nominal_strength
from wallkit.structures import parse_building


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
