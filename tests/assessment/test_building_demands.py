import pytest

from tests.cases import plan_contents
from wallkit.assessment import check_building, wall_demands
from wallkit.errors import InputError
from wallkit.structures import RigidFloorModel, parse_building, spectral_analysis


def test_demands_follow_the_wall_s_own_axes():
    model = RigidFloorModel(parse_building(plan_contents()))
    responses = [spectral_analysis(model, axis) for axis in "xy"]
    found, gravity = wall_demands("S", responses, {"x": 0.1, "y": 0.02}), model.building.gravity("S")
    assert found.roof_displacements == (0.02, 0.1)
    case = next(case for case in found.cases if case.name == "0.9D ± 1.4Ex")
    assert (case.axial_load, case.shears[1]) == pytest.approx(
        (0.9 * gravity.dead, 1.4 * responses[0].wall_shears["S"][0, 1])
    )
    assert case.shears[1] > 0.7 * responses[0].base_shear * 0.99
    rows = check_building(responses).to_frame()
    assert rows.loc[("along x", "shear on all the walls"), "capacity"] * 9806.65 == pytest.approx(0.75 * 0.66 * 5e6 * 3)
    with pytest.raises(InputError, match="two responses"):
        wall_demands("S", responses[:1])
