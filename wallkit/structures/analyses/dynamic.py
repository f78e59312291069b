"""The time history of walls on hinges, with its damping and its energies."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.integrate import cumulative_trapezoid

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_count, require_kind, require_range, warn_validity
from wallkit.quantities import amount
from wallkit.records import Record
from wallkit.records._directions import is_vertical
from wallkit.records.record import FROM_FILE
from wallkit.structures.hinged._hinge_kernel import STIFFNESS
from wallkit.structures.hinged.driver import march_dynamic, most_steps
from wallkit.structures.hinged.response import Response, hinge_rotations
from wallkit.structures.hinged.system import PlaneSystem, WallSystem
from wallkit.text import Text

STEPS_PER_PERIOD = 100
FEWEST_STEPS_PER_PERIOD = 20
# In seconds. However long the first period, the shears follow higher modes that the ground shakes at 10 Hz and more.
LONGEST_STEP = 0.01
REST_PERIODS = 30
MAX_STEPS = 50_000_000
# Peaks have converged when a step twice as long moves none of them by more than this.
PEAK_TOLERANCE = 0.01
MAX_REFINEMENTS = 4
# Drops every other sample without folding the fastest shaking onto slower, and leaves the slower as it is.
THINNING_FILTER = np.array([-1, 4, 10, 4, -1]) / 16


@dataclass(frozen=True)
class RayleighDamping:
    """Viscous damping in proportion to the mass and the initial stiffness.

    Args:
        ratio: Of critical damping, such as 0.05.
        modes: The two that have that ratio, counted from 1. With one, the damping is on the mass alone. A mode that the
            system lacks means its highest.

    Example:
        >>> system = WallSystem([Wall("M1", BilinearHinge(2e10, 8e6, 8e6, 0.02), [2.5])], [2.5] * 8, [40e3] * 8)
        >>> print("{:.3g} 1/s, {:.3g} s".format(*RayleighDamping(0.03, modes=(1, 2)).coefficients(system)))
        0.452 1/s, 0.000939 s
    """

    ratio: float = 0.05
    modes: tuple[int, ...] = (1, 3)

    def __post_init__(self) -> None:
        require_range(Text("The damping ratio (0.05 for 5%)"), self.ratio, 0, 0.5)
        object.__setattr__(self, "modes", tuple(np.atleast_1d(self.modes).tolist()))
        if len(self.modes) not in (1, 2):
            raise InputError("Rayleigh damping is set in one or two modes, not in {modes}.", modes=list(self.modes))
        for mode in self.modes:
            require_count(Text("A damping mode"), mode, 1, 1000)

    def coefficients(self, system: PlaneSystem[Any]) -> tuple[float, float]:
        """The factors on the mass, in 1/s, and on the stiffness, in s."""
        periods = system.periods
        omegas = [2 * math.pi / float(periods[min(mode, len(periods)) - 1]) for mode in self.modes]
        if len(omegas) == 1:
            return 2 * self.ratio * omegas[0], 0.0
        return 2 * self.ratio * math.prod(omegas) / sum(omegas), 2 * self.ratio / sum(omegas)


@dataclass(frozen=True, eq=False)
class EnergyBalance:
    """The energies of a time history relative to the ground, at each step, in J.

    Attributes:
        input: The work of the ground motion.
        kinetic: Of the floors.
        damping: Dissipated by viscous forces.
        elastic: Stored in the walls between their hinges. It is zero for fibre walls.
        hinges: The work on the hinges, both stored and dissipated; or that on fibre walls, less gravity's.
    """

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
    """The result of `time_history`: the record, and then 30 initial periods of free vibration in which to come to rest.

    Shears and moments are the walls' restoring forces. Only `base_reaction` includes the viscous ones.

    Attributes:
        system: The model that was analysed.
        floor_displacements: Relative to the ground, in m, with a row per step and a column per floor.
        yields: Each wall's first yield in each direction, in the order in which they happen.
        halvings: How many times a step had to be halved to converge.
        record, damping: Those that were applied.
        time: Of each step, in s.
        ground_acceleration: At each step, in m/s².
    """

    record: Record
    damping: RayleighDamping
    time: Floats
    ground_acceleration: Floats
    _modal_velocities: Floats

    @property
    def peak_roof_displacement(self) -> float:
        """The largest in magnitude, with its sign, in m."""
        return float(self.roof_displacement[np.argmax(np.abs(self.roof_displacement))])

    @property
    def peak_roof_drift(self) -> float:
        """The peak roof displacement over the height."""
        return self.peak_roof_displacement / self.system.height

    @property
    def residual_displacement(self) -> float:
        """The roof's mean position over the last third of the free vibration, in m."""
        resting = self.time >= self.time[-1] - REST_PERIODS / 3 * self.system.periods[0]
        return float(self.roof_displacement[resting].mean())

    @cached_property
    def base_reaction(self) -> Floats:
        """`base_shear()` and the viscous forces together, in N: what balances the floors' inertia forces."""
        return read_only(self.base_shear() + self._modal_velocities @ _viscous_rates(self.system, self.damping))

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
        return Text(
            "Time history under {record}, run to the end; peak roof drift {drift:.3%}; peak base reaction {force:.0f}",
            record=self.record.name,
            drift=self.peak_roof_drift,
            force=amount(np.abs(self.base_reaction).max(), "tonf"),
        )


def require_record(name: str, record: object) -> None:
    require_kind(name, record, Record, FROM_FILE)
    if isinstance(record, Record) and is_vertical(record.component):
        warn_validity(
            "{record} is a vertical component, but is applied horizontally. Take a horizontal one.", record=record.name
        )


def converged_history(
    system: WallSystem, record: Record, damping: RayleighDamping, max_step: float | None = None
) -> tuple[TimeHistory, str]:
    """The history, and why it is in doubt if its peaks have not converged."""
    substeps, period = substeps_for(system, record, max_step), float(system.periods[0])
    if (count := step_count(system, record, substeps)) > MAX_STEPS:
        raise InputError(
            "{count:,} steps of {dt:.2g} s are over the limit of {most:,}. Raise max_step, or trim the record.",
            count=count,
            dt=record.dt / substeps,
            most=MAX_STEPS,
        )
    run = partial(_run, system, record, damping)
    ours = run(substeps)
    if (dt := record.dt / substeps) > period / FEWEST_STEPS_PER_PERIOD:
        doubt = Text(
            "A step of {dt:g} s is too long for a first period of {period:.3g} s. Lower max_step.", dt=dt, period=period
        )
        return ours.history(record), doubt
    if max_step is None:
        # The cheap check is with a step twice as long. Only if that is not enough is a shorter one tried.
        error = ours.change_from(ours.coarser_peaks())
        for refinement in range(MAX_REFINEMENTS + 1):
            error = max(error, ours.clipping)
            last = refinement == MAX_REFINEMENTS or step_count(system, record, 2 * substeps) > MAX_STEPS
            if error <= PEAK_TOLERANCE or last:
                break
            peaks, substeps = ours.peaks, 2 * substeps
            del ours  # So that two are never held at once.
            ours = run(substeps)
            error = ours.change_from(peaks)
    else:
        is_long = substeps < substeps_for(system, record, None)
        error = ours.change_from(run(2 * substeps).peaks) if is_long else 0.0
    doubt = Text(
        "The peaks under {record} have not converged: at a step of {dt:.2g} s, one may be {error:.1%} off. "
        "If that matters, give time_history a lower max_step. A damping near zero also slows convergence.",
        record=record.name,
        dt=record.dt / substeps,
        error=error,
    )
    return ours.history(record), doubt if error > PEAK_TOLERANCE else ""


def step_count(system: PlaneSystem[Any], record: Record, substeps: int | None = None) -> int:
    """With the free vibration; by default, at the step that a history starts from."""
    substeps = substeps or substeps_for(system, record, None)
    return len(record.acceleration) * substeps + math.ceil(REST_PERIODS * system.periods[0] * substeps / record.dt)


def substeps_for(system: PlaneSystem[Any], record: Record, max_step: float | None) -> int:
    return math.ceil(record.dt / (max_step or min(system.periods[0] / STEPS_PER_PERIOD, LONGEST_STEP)) - 1e-9)


def _viscous_rates(system: WallSystem, damping: RayleighDamping) -> Floats:
    """The sum of the viscous forces on the floors, for a unit velocity of each mode."""
    on_mass, on_stiffness = damping.coefficients(system)
    by_floor = on_mass * np.array(system.floor_masses) + on_stiffness * system._condensed.stiffness.sum(axis=0)
    return by_floor @ system.mode_shapes


def _run(system: WallSystem, record: Record, damping: RayleighDamping, substeps: int) -> "_Run":
    """Where there are too many steps to store, only every second, fourth and so on is."""
    parts, fewest = 1, min(substeps, substeps_for(system, record, None))
    while (count := step_count(system, record, substeps)) > most_steps(system):
        if substeps <= fewest:
            raise InputError(
                "{record} takes {count:,} steps, and the memory limit for this system is {most:,}. "
                "Trim the record, or raise max_step.",
                record=record.name,
                count=count,
                most=most_steps(system),
            )
        parts, substeps = 2 * parts, max(math.ceil(substeps / 2), fewest)
    return _Run(system, damping, ground_steps(record, substeps, count), record.dt / substeps, parts)


def ground_steps(record: Record, substeps: int, count: int) -> Floats:
    samples = np.append(record.acceleration, 0)
    return np.asarray(np.interp(np.arange(count) / substeps, np.arange(len(samples)), samples))


class _Run:
    """One march through `ground`, which is every `dt` seconds."""

    def __init__(self, system: WallSystem, damping: RayleighDamping, ground: Floats, dt: float, parts: int) -> None:
        self.system, self.damping, self.ground, self.dt, self.parts = system, damping, ground, dt, parts
        on_mass, on_stiffness = damping.coefficients(system)
        self.marched = march_dynamic(system, on_mass + on_stiffness * system._modes[0], ground, dt, parts)

    @cached_property
    def peaks(self) -> Floats:
        """In size: the roof's displacement, the base shear and reaction, and the curvature at each wall's base."""
        system, steps = self.system, self.marched.steps
        curvatures = (steps.curvature[:, wall.hinges.start] for wall in system._condensed.walls.values())
        roof = steps.position @ system.mode_shapes[-1]
        return np.array([np.abs(series).max() for series in (roof, *self._forces, *curvatures)])

    @cached_property
    def clipping(self) -> float:
        """The share of a peak force that may lie between two steps, where a hinge turns it at a sharp corner.

        Runs with different steps can miss the same tip, so comparing them does not show this. A tip stands at most
        half the second difference above its step, and this is that bound.
        """
        sizes = map(np.abs, self._forces)
        return max(float((size[1:-1] - np.diff(size, 2) / 2).max() / size.max() - 1) for size in sizes)

    def change_from(self, peaks: Floats) -> float:
        return float(np.abs(peaks / self.peaks - 1).max())

    def coarser_peaks(self) -> Floats:
        """With a step twice as long, and only the start of the free vibration."""
        ground = self.ground[: -int(0.9 * REST_PERIODS * self.system.periods[0] / self.dt)]
        if self.parts > 1:
            return _Run(self.system, self.damping, ground, self.dt, self.parts // 2).peaks
        thinned = np.convolve(ground, THINNING_FILTER, "same")[::2].copy()
        return _Run(self.system, self.damping, thinned, 2 * self.dt, 1).peaks

    @cached_property
    def _forces(self) -> tuple[Floats, Floats]:
        """The base shear and reaction, straight from the kernel's arrays, since most trials are thrown away."""
        model, steps = self.system._condensed, self.marched.steps
        by_floor, by_hinge = (rates.sum(axis=0) for rates in model.base_shear_rates)
        by_curvature = by_hinge * model.hinge_lengths
        elastic = steps.moment @ (by_curvature / model.hinge_rules[:, STIFFNESS])
        shear = steps.position @ (by_floor @ self.system.mode_shapes) - steps.curvature @ by_curvature + elastic
        return shear, shear + steps.velocity @ _viscous_rates(self.system, self.damping)

    def history(self, record: Record) -> TimeHistory:
        marched, steps = self.marched, self.marched.steps
        displacements = steps.position @ self.system.mode_shapes.T
        time = np.arange(len(self.ground), dtype=float) * self.dt
        response = self.system, displacements, marched.yields, marched.halvings, steps.curvature, steps.moment
        return TimeHistory(*response, record, self.damping, time, self.ground, steps.velocity)
