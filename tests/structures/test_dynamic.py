import tracemalloc
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.signal import lsim

from wallkit.errors import ConvergenceError, InputError, ValidityWarning
from wallkit.records import Record, library_names, library_record
from wallkit.structures import (
    BilinearHinge,
    RayleighDamping,
    Wall,
    WallSystem,
    incremental_analysis,
    pushover,
    time_history,
)
from wallkit.structures.hinged import driver

# A mass of 1e4 kg on a 3 m cantilever of stiffness 1e6 N/m, so omega is 10 rad/s. It yields at 2e4 N and 0.02 m.
OSCILLATOR = WallSystem([Wall("W", BilinearHinge(9e6, 6e4, 6e4), [0.5])], [3.0], [1e4])


def test_elastoplastic_oscillator_under_a_sudden_constant_force():
    # A force of 3/4 the yield force: it yields when 1 - cos(omega t) = 4/3, and reaches a ductility of 2.
    history = time_history(OSCILLATOR, Record("step", 0.01, np.full(100, -1.5)), damping=0, max_step=0.002)
    event = history.first_yield("W")
    assert (event.roof_displacement, event.base_shear) == approx((0.02, 2e4))
    assert event.time == approx(np.arccos(-1 / 3) / 10, rel=1e-4)
    assert history.peak_roof_displacement == approx(0.04, rel=1e-3)
    assert history.residual_displacement == approx(0.02, rel=5e-3)


def test_an_elastic_system_follows_the_exact_solution(thesis_system, sylmar):
    record = sylmar.scaled(0.02)
    history = time_history(thesis_system, record, max_step=0.001)
    omegas, shapes = 2 * np.pi / thesis_system.periods, thesis_system.mode_shapes
    first, third = omegas[0], omegas[2]
    ratios = 0.05 * (first * third / omegas + omegas) / (first + third)
    weights = shapes[-1] * (thesis_system.floor_masses @ shapes)
    modes = [
        lsim(([-weight], [1, 2 * ratio * omega, omega**2]), record.acceleration, record.time)[1]
        for weight, ratio, omega in zip(weights, ratios, omegas, strict=True)
    ]
    exact = np.sum(modes, axis=0)
    assert history.roof_displacement[::20][: len(exact)] == approx(exact, abs=2e-3 * np.abs(exact).max())
    assert history.yields == ()


@pytest.mark.filterwarnings("ignore:The ultimate curvature")
@given(st.integers(0, 100), st.floats(0.5, 3), st.floats(0.01, 0.1))
def test_energy_balances_under_any_real_record(thesis_system, index, scale, damping):
    history = time_history(thesis_system, library_record(library_names()[index]).scaled(scale), damping=damping)
    assert history.energy.error < 0.01
    for event in history.yields:
        up, down = thesis_system.wall(event.wall).hinge.yield_moments
        assert event.base_moment == approx(up if event.direction == "positive" else -down, rel=1e-6)


def test_the_energy_check_sees_a_step_that_is_too_long():
    with pytest.warns(ValidityWarning, match="too long"):
        history = time_history(OSCILLATOR, Record("sine", 0.1, np.sin(np.arange(50))), max_step=0.1)
    assert history.energy.error > 0.05


def test_halving_the_step_hardly_moves_the_peak(thesis_system, sylmar):
    history = time_history(thesis_system, sylmar)
    finer = time_history(thesis_system, sylmar, max_step=history.time[1] / 2)
    assert len(finer.time) > 1.9 * len(history.time)
    assert finer.peak_roof_drift == approx(history.peak_roof_drift, rel=0.01)


def test_reversing_the_ground_mirrors_the_building(thesis_system, sylmar):
    forward, back = (time_history(thesis_system, sylmar.scaled(sign)) for sign in (1, -1))
    assert back.base_curvature("P11") == approx(-forward.base_curvature("P5"), abs=1e-8)


def test_a_step_that_does_not_converge_is_subdivided(thesis_system, sylmar, monkeypatch):
    usual = time_history(thesis_system, sylmar, max_step=0.01)
    monkeypatch.setattr(driver, "MAX_ITERATIONS", 3)
    starved = time_history(thesis_system, sylmar, max_step=0.01)
    assert starved.halvings > usual.halvings == 0
    assert starved.peak_roof_drift == approx(usual.peak_roof_drift, rel=1e-3)
    assert [event.time for event in starved.yields] == approx([event.time for event in usual.yields], abs=1e-3)


def test_no_convergence_is_an_error(thesis_system, sylmar, monkeypatch):
    monkeypatch.setattr(driver, "MAX_ITERATIONS", 0)
    with pytest.raises(ConvergenceError, match="no equilibrium at t = "):
        time_history(thesis_system, sylmar)


def test_damping_on_the_mass_alone():
    assert RayleighDamping(0.05, (1,)).coefficients(OSCILLATOR) == approx((1, 0))


def test_refusals(sylmar):
    with pytest.raises(InputError, match=r"0\.05 for 5%"):
        time_history(OSCILLATOR, sylmar, damping=5)
    with pytest.raises(InputError, match="Raise max_step"):
        time_history(OSCILLATOR, sylmar, max_step=1e-6)


def test_the_wrong_kind_of_thing_is_refused(thesis_building, sylmar):
    for wrong in (thesis_building, "building.yaml", None):
        for call in (
            lambda system: time_history(system, sylmar),
            lambda system: incremental_analysis(system, {"one": sylmar}, [1.0]),
            pushover,
        ):
            with pytest.raises(InputError, match=r"must be a WallSystem.*wall_system\(\)"):
                call(wrong)
    for wrong in ("x.AT2", Path("x.AT2"), sylmar.acceleration, [sylmar]):
        with pytest.raises(InputError, match=r"must be a Record.*read_record"):
            time_history(OSCILLATOR, wrong)
        with pytest.raises(InputError, match="Record one must be a Record"):
            incremental_analysis(OSCILLATOR, {"one": wrong}, [1.0])
        with pytest.raises(InputError, match="gather_records"):
            incremental_analysis(OSCILLATOR, wrong, [1.0])
    with pytest.raises(InputError, match="must be a Wall, not a BuildingWall"):
        WallSystem(thesis_building.walls, [3.0], [1e4])


@pytest.mark.filterwarnings("ignore:The ultimate curvature")
@pytest.mark.parametrize("modes", [(1,), (1, 3)])
def test_the_base_reaction_balances_the_floors_inertia(thesis_system, sylmar, modes):
    history = time_history(thesis_system, sylmar.scaled(1.5), damping=RayleighDamping(0.05, modes), max_step=2e-4)
    relative = np.diff(history.floor_displacements, 2, axis=0) / history.time[1] ** 2
    inertia = -(relative + history.ground_acceleration[1:-1, None]) @ thesis_system.floor_masses
    peak = np.abs(inertia).max()
    assert np.abs(history.base_reaction[1:-1] - inertia).max() < 0.003 * peak
    assert np.abs(history.base_shear()[1:-1] - inertia).max() > 0.05 * peak


def test_any_step_is_stable_without_damping(thesis_system):
    with pytest.warns(ValidityWarning, match="too long"):
        history = time_history(thesis_system, Record("blip", 0.1, [0, 0.01, *[0] * 5000]), damping=0, max_step=0.1)
    swings = np.abs(history.roof_displacement)
    assert swings[-1000:].max() < 1.2 * swings[:1000].max()


def test_steps_too_many_to_store_are_still_taken(thesis_system, sylmar, monkeypatch):
    every = time_history(thesis_system, sylmar, max_step=sylmar.dt / 64)
    monkeypatch.setattr(driver, "MAX_STORED_VALUES", 2_000_000)
    tracemalloc.start()
    some = time_history(thesis_system, sylmar, max_step=sylmar.dt / 64)
    allocated = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert allocated < 2 * 8 * 2_000_000
    assert some.time[1] == 8 * every.time[1]
    assert some.roof_displacement[:15000] == approx(every.roof_displacement[::8][:15000], abs=1e-9)
    with pytest.raises(InputError, match=r"memory limit.*Trim the record"):
        time_history(thesis_system, replace(sylmar, acceleration=np.tile(sylmar.acceleration, 10)))
    with pytest.raises(InputError, match="steps must be"):
        pushover(thesis_system, steps=100_000)


def test_a_system_too_large_for_memory_is_refused():
    walls = [Wall(f"W{number}", BilinearHinge(9e6, 6e4, 6e4), [0.5] * 100) for number in range(21)]
    with pytest.raises(InputError, match="2,100 hinges, are over the limit"):
        WallSystem(walls, [3.0] * 100, [1e4] * 100)
