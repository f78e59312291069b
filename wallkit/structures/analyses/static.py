"""Pushover of a wall system under a fixed load pattern, controlled by the roof displacement."""

import math
from dataclasses import dataclass

import numpy as np

from wallkit.errors import require_choice, require_count, require_range
from wallkit.quantities import term
from wallkit.structures.analyses.load_patterns import PATTERNS, floor_loads
from wallkit.structures.building.description import Building
from wallkit.structures.hinged.driver import march_static, most_steps
from wallkit.structures.hinged.response import Response
from wallkit.structures.hinged.system import DIRECTIONS, WallSystem
from wallkit.structures.spatial.fibre_response import FibreResponse
from wallkit.structures.spatial.fibre_system import FibreSystem, analysed
from wallkit.structures.spatial.pushed_wall import LONGEST_STEP
from wallkit.text import Text


@dataclass(frozen=True, eq=False, repr=False)
class Pushover(Response):
    """The result of `pushover`. Its steps include each wall's yield point.

    Attributes:
        system: The model that was analysed.
        floor_displacements: Relative to the ground, in m, with a row per step and a column per floor.
        yields: Each wall's first yield in each direction, in the order in which they happen.
        halvings: How many times a step had to be halved to converge.
        pattern, direction: As given to `pushover`.
        stop_reason: Why the push ended.
    """

    pattern: str
    direction: str
    stop_reason: str

    def _summary(self) -> str:
        words = {"pattern": term(self.pattern), "direction": term(self.direction), "reason": self.stop_reason}
        return Text("Pushover, {pattern} load, {direction} direction; {reason}", **words)


@dataclass(frozen=True, eq=False, repr=False)
class FibrePushover(FibreResponse, Pushover):
    def _summary(self) -> str:
        return self._with_limits(super()._summary())


def pushover(
    system: WallSystem | Building | FibreSystem,
    roof_drift: float | None = None,
    *,
    pattern: str = "triangular",
    direction: str = "positive",
    steps: int = 200,
    stop_at_yield: bool = False,
    fibres: bool = False,
) -> Pushover:
    """Push a wall system under a fixed pattern of floor forces, up to a roof drift.

    Args:
        system: The model. With `fibres`, a `Building` with no plan will do too.
        roof_drift: The target, as a ratio. By default 0.005, or 0.05 with `stop_at_yield`.
        pattern: Floor forces are the masses times the height (`triangular`), a constant (`uniform`), or the first
            mode's shape (`modal`).
        direction: `positive` or `negative`.
        steps: How many equal steps lead to the target. Yield points are solved for, whatever the step.
        stop_at_yield: End the curve as the last wall yields.
        fibres: Model each wall's section with fibre panels, which lose strength, in place of hinges. The result then
            has `events`, `collapsed` and `edge_strains` too, and it ends early if a wall cannot carry its load.

    Example:
        >>> system = WallSystem([Wall("M1", BilinearHinge(2e10, 8e6, 8e6, 0.02), [2.5])], [2.5] * 8, [40e3] * 8)
        >>> print(f"{pushover(system).first_yield('M1').roof_displacement / cm:.2f} cm")
        4.56 cm
    """
    system = analysed(system, fibres)
    if roof_drift is None:
        roof_drift = 0.05 if stop_at_yield else 0.005
    require_range(Text("roof_drift (a ratio: 0.005 for 0.5%)"), roof_drift, 1e-6, 0.1)
    require_choice(Text("load pattern"), pattern, PATTERNS)
    require_choice(Text("direction"), direction, DIRECTIONS)
    target = roof_drift * system.height * (1 if direction == "positive" else -1)
    if isinstance(system, FibreSystem):
        return _fibre_pushover(system, target, pattern, direction, steps, stop_at_yield)
    require_count("steps", steps, 1, min(100_000, most_steps(system)))
    model = system._condensed
    under_load = model.flexibility @ floor_loads(system, pattern)
    under_rotations = model.flexibility @ model.moment_rate.T
    # The load drops by whatever keeps the roof still while a hinge turns.
    shape = under_load / under_load[-1]
    compliance = under_rotations - shape[:, None] * under_rotations[-1]
    marched = march_static(system, shape, compliance, np.arange(steps + 1) / steps * target)

    instants, positions, curvatures, moments = (
        np.concatenate([getattr(marched.steps, name), getattr(marched.yield_states, name)])
        for name in ("instant", "position", "curvature", "moment")
    )
    stopped = stop_at_yield and len(marched.yields) >= len(system.walls)
    reached = np.flatnonzero(instants <= (np.nanmax(marched.yield_states.instant) if stopped else steps))
    reason = _stop_reason(stopped, roof_drift)
    rounded = instants.round(9)
    order = reached[rounded[reached].argsort(kind="stable")]
    order = order[np.append(True, rounded[order[1:]] > rounded[order[:-1]])]
    displacements, curvatures, moments = (array.take(order, axis=0) for array in (positions, curvatures, moments))
    result = Pushover(
        system, displacements, marched.yields, marched.halvings, curvatures, moments, pattern, direction, reason
    )
    result._warn_past_capacity()
    return result


def _stop_reason(has_yielded: bool, roof_drift: float) -> Text:
    if has_yielded:
        return Text("stopped as the last wall yielded")
    return Text("stopped at the target drift of {drift:.2%}", drift=roof_drift)


def _fibre_pushover(
    system: FibreSystem, target: float, pattern: str, direction: str, steps: int, stop_at_yield: bool
) -> FibrePushover:
    require_count("steps", steps, 1, min(100_000, system._most_steps))
    drift = abs(target) / system.height
    # Damage is found between steps, so they are never long.
    steps *= math.ceil(drift / steps / (LONGEST_STEP / 10) - 1e-9)
    path, loads = np.linspace(0, target, steps + 1), floor_loads(system, pattern)
    run = system._push(loads / loads.sum(), path)
    stopped = stop_at_yield and len({event.wall for event in run.yields}) == len(system.walls)
    if stopped:
        last = abs(max((event.roof_displacement for event in run.yields), key=abs))
        run = system._push(
            loads / loads.sum(), np.append(path[np.abs(path) < last], math.copysign(last, target) * 1.001)
        )
    reason = run.collapse or _stop_reason(stopped, drift)
    return FibrePushover(*FibreResponse._parts(system, run), pattern, direction, reason, _run=run)
