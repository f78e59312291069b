"""The time history of fibre walls, which ends at rest or in collapse."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.integrate import cumulative_trapezoid

from wallkit._arrays import Floats, read_only
from wallkit.errors import ConvergenceError, InputError, warn_validity
from wallkit.records import Record
from wallkit.structures.analyses.dynamic import (
    EnergyBalance,
    RayleighDamping,
    TimeHistory,
    ground_steps,
    step_count,
    substeps_for,
)
from wallkit.structures.hinged.system import PlaneSystem
from wallkit.structures.spatial.fibre_response import FibreResponse
from wallkit.structures.spatial.fibre_system import FibreSystem
from wallkit.text import Text

ENERGY_TOLERANCE = 0.01
MAX_HALVINGS = 3


@dataclass(frozen=True, eq=False, repr=False)
class FibreHistory(FibreResponse, TimeHistory):
    @property
    def residual_displacement(self) -> float:
        if self.collapsed:
            raise InputError("The building collapsed, so it has no residual displacement. Check `collapsed` first.")
        return super().residual_displacement

    @cached_property
    def base_reaction(self) -> Floats:
        return read_only(self.base_shear() + self._run.extra @ damping_matrix(self.system, self.damping).sum(axis=0))

    @cached_property
    def energy(self) -> EnergyBalance:
        masses, velocities = np.array(self.system.floor_masses), self._run.extra
        viscous = np.einsum("ij,ij->i", velocities @ damping_matrix(self.system, self.damping), velocities)
        return EnergyBalance(
            input=cumulative_trapezoid(-self.ground_acceleration * (velocities @ masses), self.time, initial=0),
            kinetic=velocities**2 @ masses / 2,
            damping=cumulative_trapezoid(viscous, self.time, initial=0),
            elastic=np.zeros(len(self.time)),
            hinges=self._run.work,
        )

    def _summary(self) -> str:
        if not self.collapsed:
            return self._with_limits(super()._summary())
        gaps = {"record": self.record.name, "time": self.time[-1], "reason": self._run.collapse}
        return self._with_limits(Text("Time history under {record}, {reason}, at {time:.3g} s", **gaps))

    def _warn_past_capacity(self) -> None:
        if self.collapsed:
            warn_validity("{summary}. Its peaks are only those up to the collapse.", summary=self._summary())
        elif self.failures:
            gaps = {"record": self.record.name, "walls": ", ".join(self.failures)}
            warn_validity("Under {record} the building stands, but these walls fail: {walls}. See its events.", **gaps)


def damping_matrix(system: PlaneSystem[Any], damping: RayleighDamping) -> Floats:
    """Rayleigh's, with no mode above the first over the ratio: more would hold up a wall that has lost its strength."""
    on_mass, on_stiffness = damping.coefficients(system)
    squares, shapes = system._modes
    rates = on_mass + on_stiffness * squares
    rates[1:] = np.minimum(rates, 2 * damping.ratio * np.sqrt(squares))[1:]
    loads = np.array(system.floor_masses)[:, None] * shapes
    return np.asarray(loads * rates @ loads.T)


def fibre_history(
    system: FibreSystem, record: Record, damping: RayleighDamping, max_step: float | None
) -> tuple[FibreHistory, str]:
    """The step is halved while a step finds no equilibrium, or the energies do not balance. Also give any doubt."""
    history, matrix = None, damping_matrix(system, damping)
    for halvings in range(MAX_HALVINGS + 1):
        substeps = substeps_for(system, record, max_step) * 2**halvings
        if (count := step_count(system, record, substeps)) > system._most_steps:
            if halvings:
                break
            raise InputError(
                "{record} takes {count:,} steps, and the memory limit for this system is {most:,}. "
                "Trim the record, or raise max_step.",
                record=record.name,
                count=count,
                most=system._most_steps,
            )
        ground, dt = ground_steps(record, substeps, count), record.dt / substeps
        if (run := system._shake(matrix, ground, dt)) is None:
            continue
        made = len(run.work)
        timed = record, damping, np.arange(made) * dt, ground[:made], run.extra
        history = FibreHistory(*FibreResponse._parts(system, run, halvings), *timed, _run=run)
        if history.energy.error <= ENERGY_TOLERANCE:
            return history, ""
        if max_step:
            break
    if history is None:
        raise ConvergenceError(
            "The panels found no equilibrium under {record}, even with shorter steps. Lower max_step.",
            record=record.name,
        )
    doubt = Text(
        "The energies under {record} are {error:.1%} out of balance. Give time_history a lower max_step.",
        record=record.name,
        error=history.energy.error,
    )
    return history, doubt
