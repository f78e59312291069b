import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import plan_contents
from wallkit.codes import nch433_ds61 as code
from wallkit.errors import InputError
from wallkit.structures import RigidFloorModel, parse_building, spectral_analysis
from wallkit.units import g, tonf

MESH = {"diameter_mm": 10, "spacing_mm": 200}
ELL = {
    "shape": "L",
    "web": {"length_m": 4, "thickness_m": 0.3, "mesh": MESH},
    "flange": {"length_m": 2, "thickness_m": 0.2, "mesh": MESH},
}
E, G = 23.5e9, 23.5e9 / 2.4


def one_storey(weight_tonf=4000):
    contents = plan_contents(storeys=[{"height_m": 6, "weight_tonf": weight_tonf}])
    for wall in contents["walls"]:
        wall |= {"dead_load_tonf": 100, "live_load_tonf": 20}
    return RigidFloorModel(parse_building(contents))


def with_an_ell(**place):
    contents = plan_contents()
    contents["sections"]["ell"] = ELL
    contents["walls"].append({"name": "L", "section": "ell", "x_m": 8, "y_m": 6} | place)
    return RigidFloorModel(parse_building(contents))


@pytest.mark.filterwarnings("ignore:.*(per m2 of the plan|implausibly long)")
def test_one_storey_by_hand():
    strong, weak = (1 / (6**3 / (3 * E * inertia) + 6 / (G * 1.25)) for inertia in (0.3 * 5**3 / 12, 5 * 0.3**3 / 12))
    twist = 2 * (strong * (9**2 + 5**2)) + 4 * G * 5 * 0.3**3 / 3 / 6
    mass, model = 4000 * tonf / g, one_storey()
    sway = 2 * np.pi * np.sqrt(mass / (2 * strong + 2 * weak))
    assert model.periods == pytest.approx([sway, sway, 2 * np.pi * np.sqrt(mass * 544 / 12 / twist)])
    assert np.sort(model.mass_shares, axis=0)[-1] == pytest.approx(1)

    response = spectral_analysis(model, "y")
    assert response.elastic_base_shear == pytest.approx(mass * code.design_acceleration(sway, response.site))
    share = strong / (2 * strong + 2 * weak) + 0.1 * 20 * 9 * strong / twist
    assert response.wall_shears["W"][0, 1] == pytest.approx(share * response.base_shear)
    assert response.wall_moments["W"][0, 1] == pytest.approx(6 * share * response.base_shear)
    turn = 0.1 * 20 * 10 * (2 * strong + 2 * weak) / twist
    assert response.corner_drifts == pytest.approx((1 + turn) * response.drifts)


@pytest.mark.filterwarnings("ignore:.*(per m2 of the plan|implausibly long)")
def test_the_maximum_shear_lowers_forces_alone_and_the_minimum_raises_displacements_too():
    for weight, limit, scales_motion in ((4000, 0.35 * 0.3, False), (50_000, 0.3 / 6, True)):
        model = one_storey(weight)
        response = spectral_analysis(model, "x")
        assert response.base_shear == pytest.approx(limit * weight * tonf)
        shear = response.base_shear if scales_motion else response.elastic_base_shear / response.reduction
        assert response.displacements == pytest.approx(shear / model.stiffness[0, 0])


@given(st.sampled_from([0, 90, 180, 270]), st.booleans(), st.sampled_from("xy"))
def test_the_walls_balance_any_floor_loads(rotation, mirrored, direction):
    model = with_an_ell(rotation_deg=rotation, mirrored=mirrored)
    loads = np.random.default_rng(1).normal(size=(6, 3)) * 1e5
    motion = model.displacements(loads)
    shears = [model.wall_shears(w.name, motion) @ w.placement.axes.T for w in model.building.walls]
    assert np.sum(shears, axis=0)[0] == pytest.approx(loads[:, :2].sum(axis=0))
    assert model.moments(np.sum(shears, axis=0))[0] == pytest.approx(model.floor_levels @ loads[:, :2])
    assert model.mass_shares.sum(axis=0) == pytest.approx(1)
    assert model.mass_shares[model.dominant_mode(direction), "xy".index(direction)] > 0.25


def test_a_mirrored_building_responds_alike():
    first, second = with_an_ell(), with_an_ell(x_m=12, mirrored=True)
    assert first.periods == pytest.approx(second.periods)
    ours, mirrored = (spectral_analysis(model, "y") for model in (first, second))
    assert ours.wall_shears["L"] == pytest.approx(mirrored.wall_shears["L"])
    assert ours.wall_shears["W"] == pytest.approx(mirrored.wall_shears["E"])


def test_stiffness_factors_scale_bending_storey_by_storey():
    building = parse_building(plan_contents())
    loads = np.zeros((6, 3))
    loads[-1, 1] = 1e6
    gross, cracked = (RigidFloorModel(building, f).displacements(loads)[-1, 1] for f in (None, [0.5, 1, 1, 1, 1, 1]))
    assert cracked - gross == pytest.approx(1e6 * (18**3 - 15**3) / (3 * E * 2 * 3.125), rel=0.01)
    with pytest.raises(InputError, match="6 storeys but 2"):
        RigidFloorModel(building, [1, 1])


def test_weights_and_gravity_loads_add_up():
    building = parse_building(plan_contents())
    walls = 4 * 1.5 * 3 * 2.5
    assert building.floor_weights == pytest.approx([(240 * 0.65 + walls) * tonf] * 6)
    loads = [wall.gravity for wall in building.walls]
    assert sum(load.dead for load in loads) == pytest.approx(6 * (240 * 0.6 + walls) * tonf)
    assert sum(load.live for load in loads) == pytest.approx(6 * 240 * 0.2 * tonf)
    assert (loads[0].dead, loads[2].dead) == pytest.approx((loads[1].dead, loads[3].dead))
    assert building.walls[0].axial_load == pytest.approx(loads[0].dead + loads[0].live)


@pytest.mark.parametrize(
    ("wall", "words"),
    [
        ({"x_m": 1000}, "outside the plan"),
        ({"x_m": 19.1}, "W and E overlap"),
        ({"x_m": None}, "needs x_m and y_m"),
        ({"rotation_deg": 45}, "0, 90, 180 or 270"),
        ({"positive_push": "top_in_tension"}, "follows from rotation_deg"),
        ({"tributary_area_m2": 300}, "more than the plan's 240"),
        ({"dead_load_tonf": 300}, "Add live_load_tonf"),
    ],
)
def test_a_bad_wall_in_a_plan_is_refused(wall, words):
    contents = plan_contents()
    contents["walls"][0] |= wall
    with pytest.raises(InputError, match=words):
        parse_building(contents)


def test_what_a_building_lacks_is_named(thesis_building):
    with pytest.raises(InputError, match="has no plan"):
        RigidFloorModel(thesis_building)
    with pytest.raises(InputError, match="has no site"):
        spectral_analysis(RigidFloorModel(parse_building(plan_contents(site=None))), "x")
    with pytest.raises(InputError, match="needs a plan"):
        parse_building(plan_contents(plan=None))
    with pytest.raises(InputError, match="Convert it from kN"):
        parse_building(plan_contents(storeys=[{"height_m": 3, "dead_load_kgf_m2": 2, "live_load_kgf_m2": 2}]))
