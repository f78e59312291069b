from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wallkit.codes import atc40_1996, fema440_2005, nch433_1996
from wallkit.errors import InputError
from wallkit.structures import BeamHinge, BilinearHinge, CoupledWall, coupled_pushover, performance_point
from wallkit.units import g

HINGE = BeamHinge(8e5, 0.003, 8.8e5, 0.04, 3e5, 0.06)


def facade(storeys=12, height=36.0, hinge=HINGE, **options):
    return CoupledWall(5, 0.3, 1.5, 24e9, [height / storeys] * storeys, [4e4] * storeys, [hinge] * storeys, **options)


def test_the_elastic_stiffness_is_that_of_the_continuous_medium():
    """Stafford Smith and Coull's top deflection under a uniform load, plus the walls' shear."""
    storeys, height, area, inertia, arm = 150, 90.0, 1.5, 2 * 0.3 * 5**3 / 12, 6.5
    push = coupled_pushover(facade(storeys, height), 0.001)
    k2 = 1 + 2 * inertia / (area * arm**2)
    x = height * np.sqrt(k2 * arm**2 * (2 * HINGE.stiffness / 1.5**2) / (height / storeys) / (24e9 * inertia))
    shape = 1 - (1 - 4 / x**2 + 8 / (x**4 * np.cosh(x)) * (1 + x * np.sinh(x) - np.cosh(x))) / k2
    load = push.base_shear[-1] / height
    expected = load * height**4 / (8 * 24e9 * inertia) * shape + load * height**2 / (2 * 1e10 * 2 * area * 5 / 6)
    assert expected == pytest.approx(0.001, rel=0.015)


CASES = st.builds(
    lambda storeys, base, yields, residual, stiffness: facade(
        storeys,
        3.0 * storeys,
        replace(HINGE, residual_moment=residual),
        base=base,
        beam_stiffness=stiffness,
        wall_hinge=BilinearHinge(7e10, 2e7, 2e7, 0.01) if yields and base != "pinned" else None,
    ),
    st.integers(1, 30),
    st.sampled_from(["pinned", "fixed", 5e9]),
    st.booleans(),
    st.sampled_from([0, 3e5, 8.8e5]),
    st.sampled_from([None, 2e9]),
)


@given(CASES, st.sampled_from(["uniform", "triangular", "modal", "roof"]))
def test_every_event_is_in_equilibrium_and_within_the_backbones(wall, pattern):
    push = coupled_pushover(wall, 0.04 * wall.floor_levels[-1], pattern=pattern)
    resisted = 2 * push.wall_moment + wall.centre_distance * push.beam_shears.sum(axis=1)
    assert push.floor_forces @ wall.floor_levels == pytest.approx(resisted, abs=10)
    *_, drop, failure = HINGE.plastic_limits
    rising = np.interp(push.plastic_rotations, [0, drop], [8e5, 8.8e5])
    strength = np.where(push.plastic_rotations <= drop + 1e-9, rising, wall.beams[0].residual_moment)
    strength = np.where(push.plastic_rotations > failure + 1e-9, 0, strength)
    settled = np.append(np.diff(push.roof_displacement) > 0, True)
    assert (np.abs(push.beam_shears * 0.75) <= strength + 1)[settled].all()
    if wall.base == "pinned":
        assert push.wall_moment == pytest.approx(0, abs=10)


def test_one_beam_follows_its_hinge_s_own_rule():
    """On pins and one storey, the base shear is the beam's couple; nearly rigid walls turn the chord by drift L / l."""
    wall = replace(facade(1, 1.0), base="pinned", modulus=8e10, thickness=3)
    push = coupled_pushover(wall, 0.02)
    rotations = np.linspace(0, 0.02 * 6.5 / 1.5, 400)
    moments = np.interp(rotations * 1.5 / 6.5, push.roof_displacement, push.base_shear) / 6.5 * 0.75
    assert np.mean(np.abs(moments - HINGE.moments(rotations)) < 0.02 * 8e5) > 0.96
    assert [push.states(d)[0] for d in (1e-4, 0.002, 0.006, 0.008, 0.012, 0.02)] == [
        "elastic",
        "B",
        "IO",
        "LS",
        "C",
        "E",
    ]
    assert HINGE.moments([0.003, 0.04, 0.039, 0.0401, 0.059, 0.061]) == pytest.approx(
        [8e5, 8.8e5, 8.8e5 - 8e5 / 3, 3e5, 3e5, 0]
    )


def test_the_path_does_not_depend_on_where_it_stops():
    wall = facade(base="pinned")
    whole, part = coupled_pushover(wall, 0.9), coupled_pushover(wall, 0.41)
    assert part.first("C")
    assert np.interp(0.41, whole.roof_displacement, whole.base_shear) == pytest.approx(part.base_shear[-1])
    assert whole.base_shear[-1] == pytest.approx(0, abs=1)


def test_yielding_walls_reach_the_mechanism_s_load():
    hinge = BeamHinge(8e5, 0.003, 8e5, 0.4, 8e5, 0.5)
    push = coupled_pushover(facade(hinge=hinge, wall_hinge=BilinearHinge(7e10, 2e7, 2e7)), 1.5)
    assert push.base_shear[-1] * 19.5 == pytest.approx(2 * 2e7 + 12 * 6.5 * 8e5 / 0.75)
    with pytest.raises(InputError, match="pinned base has no moment"):
        facade(base="pinned", wall_hinge=BilinearHinge(7e10, 2e7, 2e7))


def test_a_roof_load_bends_uncoupled_walls_as_two_cantilevers():
    push = coupled_pushover(facade(beam_stiffness=1e3), 0.01, pattern="roof")
    flexibility = 36**3 / (3 * 24e9 * 2 * 0.3 * 5**3 / 12) + 36 / (1e10 * 2 * 1.5 * 5 / 6)
    assert push.base_shear[-1] == pytest.approx(0.01 / flexibility, rel=1e-3)
    assert not push.floor_forces[:, :-1].any()


def flat_then_falling(period):
    return g * np.minimum(1, 0.5 / np.asarray(period))


def elastoplastic(strength, end, **options):
    """Of unit mass, with a period of 1 s."""
    curve = [0, strength / (2 * np.pi) ** 2, end], [0, strength, strength]
    return performance_point(*curve, [1.0], [1.0], flat_then_falling, **options)


@pytest.mark.parametrize("method", ["ATC-40", "FEMA 440"])
def test_an_elastic_structure_meets_the_spectrum_itself(method):
    assert elastoplastic(g, 1, method=method).base_shear == pytest.approx(0.5 * g)


def test_a_yielding_structure_meets_each_method_s_own_equations():
    yielding = 0.2 * g / (2 * np.pi) ** 2
    ductility = elastoplastic(0.2 * g, 1, behaviour="C").roof_displacement / yielding
    damping = 5 + 0.33 * 63.7 * (1 - 1 / ductility)
    assert pytest.approx(0.5 / ductility**0.5 * (2.31 - 0.41 * np.log(damping)) / 1.65) == 0.2
    m = elastoplastic(0.2 * g, 1, method="FEMA 440").roof_displacement / yielding - 1
    period, damping = 1 + 0.2 * m**2 - 0.038 * m**3, 5 + 4.9 * m**2 - 1.1 * m**3
    assert (m + 1) * 0.2 == pytest.approx(0.5 * period * (5.6 - np.log(damping)) / 4)


def meet(wall, pattern, shaped):
    push = coupled_pushover(wall, 0.5, pattern=pattern)
    curve = push.roof_displacement, push.base_shear, wall.floor_masses, -3 * wall.mode_shape
    return performance_point(*curve, flat_then_falling, load_shape=push.floor_forces[1] if shaped else None)


@pytest.mark.parametrize("base", ["pinned", "fixed"])
def test_the_capacity_spectrum_of_a_roof_load_has_the_walls_period_only_with_its_shape(base):
    wall = facade(base=base)
    shaped, plain = (2 * np.pi / np.sqrt(np.divide(*meet(wall, "roof", on).capacity[1, ::-1])) for on in (True, False))
    assert shaped == pytest.approx(wall.period, rel=0.04)
    assert plain > 1.15 * wall.period


def test_the_shape_of_a_modal_load_changes_nothing():
    assert meet(facade(), "modal", True).spectral_point == pytest.approx(meet(facade(), "modal", False).spectral_point)


@pytest.mark.parametrize("loads", [[1], [0, 0], [1, -1], [1, np.nan]])
def test_a_load_shape_that_cannot_be_converted_is_refused(loads):
    with pytest.raises(InputError, match="a force for each floor"):
        performance_point([0, 0.1], [0, 1e5], [1e4, 1e4], [0.5, 1], flat_then_falling, load_shape=loads)


def test_a_curve_that_never_meets_the_demand_says_so():
    point = elastoplastic(0.05 * g, 0.03)
    assert point.roof_displacement is None
    assert "never meet" in repr(point)
    collapsed = performance_point(
        [0, 0.01, 0.01, 5], [0, 0.4, 0, 0], [1.0], [1.0], flat_then_falling, method="FEMA 440"
    )
    assert collapsed.roof_displacement is None


def test_the_tables_of_the_two_methods_and_the_old_spectrum():
    assert atc40_1996.effective_damping(45 / 63.7, "A") == pytest.approx(40, abs=0.5)
    assert atc40_1996.spectral_reductions(20, "A") == pytest.approx((0.55, 0.66), abs=0.005)
    assert [fema440_2005.effective_system(mu)[0] for mu in (3.9999, 4)] == pytest.approx([1.774, 1.670], abs=1e-3)
    assert nch433_1996.elastic_acceleration(0.75, 3, "III") == pytest.approx(2.75 * 0.4 * g)
