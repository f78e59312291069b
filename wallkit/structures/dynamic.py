"""Nonlinear time history of a wall system under a ground motion."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.integrate import cumulative_trapezoid

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_count, require_range, warn_validity
from wallkit.records import Record
from wallkit.structures._driver import march_dynamic
from wallkit.structures.response import Response, hinge_rotations
from wallkit.structures.system import WallSystem

STEPS_PER_PERIOD = 100
FEWEST_STEPS_PER_PERIOD = 20
REST_PERIODS = 30
MAX_STORED_VALUES = 250_000_000


@dataclass(frozen=True)
class RayleighDamping:
    """Damping of `ratio` in two modes, counted from 1, on the mass and the initial stiffness.

    With one mode it is on the mass alone. A mode that the system lacks means its highest.
    """

    ratio: float = 0.05
    modes: tuple[int, ...] = (1, 3)

    def __post_init__(self) -> None:
        require_range("The damping ratio (0.05 for 5%)", self.ratio, 0, 0.5)
        object.__setattr__(self, "modes", tuple(np.atleast_1d(self.modes).tolist()))
        if len(self.modes) not in (1, 2):
            raise InputError(f"Rayleigh damping is set in one or two modes, not in {list(self.modes)}.")
        for mode in self.modes:
            require_count("A damping mode", mode, 1, 1000)

    def coefficients(self, system: WallSystem) -> tuple[float, float]:
        """The factors on the mass and on the stiffness."""
        periods = system.periods
        omegas = [2 * math.pi / float(periods[min(mode, len(periods)) - 1]) for mode in self.modes]
        if len(omegas) == 1:
            return 2 * self.ratio * omegas[0], 0.0
        return 2 * self.ratio * math.prod(omegas) / sum(omegas), 2 * self.ratio / sum(omegas)


@dataclass(frozen=True, eq=False)
class EnergyBalance:
    """Energies relative to the ground, step by step. `hinges` is the work on them, stored and dissipated."""

    input: Floats
    kinetic: Floats
    damping: Floats
    elastic: Floats
    hinges: Floats

    @property
    def error(self) -> float:
        """The largest imbalance over the largest input."""
        absorbed = self.kinetic + self.damping + self.elastic + self.hinges
        return float(np.abs(self.input - absorbed).max() / self.input.max())


@dataclass(frozen=True, eq=False, repr=False)
class TimeHistory(Response):
    """The record, then free vibration for 30 initial periods so that the system comes to rest."""

    record: Record
    damping: RayleighDamping
    time: Floats
    ground_acceleration: Floats
    _modal_velocities: Floats

    @property
    def peak_roof_displacement(self) -> float:
        """The largest in magnitude, with its sign."""
        return float(self.roof_displacement[np.argmax(np.abs(self.roof_displacement))])

    @property
    def peak_roof_drift(self) -> float:
        return self.peak_roof_displacement / self.system.height

    @property
    def residual_displacement(self) -> float:
        """The roof's mean position over the last third of the free vibration."""
        resting = self.time >= self.time[-1] - REST_PERIODS / 3 * self.system.periods[0]
        return float(self.roof_displacement[resting].mean())

    @cached_property
    def energy(self) -> EnergyBalance:
        """Powers are integrated over time, not by Newmark's own identity, so too long a step shows as an error."""
        system, model = self.system, self.system._condensed
        masses, moves = np.array(system.floor_masses), self.floor_displacements
        velocities = self._modal_velocities @ system.mode_shapes.T
        on_mass, on_stiffness = self.damping.coefficients(system)
        viscous = on_mass * velocities * masses + on_stiffness * velocities @ model.stiffness
        rotations = hinge_rotations(system, self._curvatures, self._moments)
        forces = moves @ model.stiffness - rotations @ model.moment_rate
        return EnergyBalance(
            input=cumulative_trapezoid(-self.ground_acceleration * (velocities @ masses), self.time, initial=0),
            kinetic=velocities**2 @ masses / 2,
            damping=cumulative_trapezoid((viscous * velocities).sum(axis=1), self.time, initial=0),
            elastic=((forces * moves).sum(axis=1) - (self._moments * rotations).sum(axis=1)) / 2,
            hinges=cumulative_trapezoid(self._moments, rotations, axis=0, initial=0).sum(axis=1),
        )

    def _summary(self) -> str:
        return f"Time history under {self.record.name}, run to the end; peak roof drift {self.peak_roof_drift:.3%}"


def time_history(
    system: WallSystem,
    record: Record,
    *,
    damping: RayleighDamping | float = 0.05,
    max_step: float | None = None,
) -> TimeHistory:
    """Newmark's average acceleration. A number as `damping` is the ratio in modes 1 and 3.

    The record's step is split evenly to at most `max_step`, by default the first period over 100.
    """
    if not isinstance(damping, RayleighDamping):
        damping = RayleighDamping(damping)
    period = float(system.periods[0])
    if max_step is None:
        max_step = period / STEPS_PER_PERIOD
    require_range("max_step", max_step, 1e-6, 1, "s")
    substeps = math.ceil(record.dt / max_step - 1e-9)
    dt = record.dt / substeps
    if dt > period / FEWEST_STEPS_PER_PERIOD:
        warn_validity(f"A step of {dt:g} s is too long for a first period of {period:.3g} s. Lower max_step.")
    samples = len(record.acceleration)
    count = samples * substeps + math.ceil(REST_PERIODS * period / dt)
    if count * (3 * len(system.periods) + 2 * len(system._condensed.hinge_lengths)) > MAX_STORED_VALUES:
        raise InputError(f"{count:,} steps of {dt:.2g} s need over 2 GB. Raise max_step, or trim the record.")

    index = np.arange(count, dtype=float)
    ground = np.interp(index / substeps, np.arange(samples + 1), np.append(record.acceleration, 0))
    on_mass, on_stiffness = damping.coefficients(system)
    marched = march_dynamic(system, on_mass + on_stiffness * system._modes[0], ground, dt)
    steps, time = marched.steps, index * dt
    displacements = steps.position @ system.mode_shapes.T
    for array in (displacements, steps.curvature, steps.moment, time, ground):
        array.flags.writeable = False
    result = TimeHistory(
        system,
        displacements,
        marched.yields,
        marched.halvings,
        steps.curvature,
        steps.moment,
        record,
        damping,
        time,
        ground,
        steps.velocity,
    )
    result._warn_past_capacity()
    return result
