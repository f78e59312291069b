"""Pushover of a wall system under a fixed load pattern, controlled by the roof displacement."""

from dataclasses import dataclass

import numpy as np

from wallkit.errors import require_choice, require_count, require_range
from wallkit.structures.analyses.load_patterns import PATTERNS, floor_loads
from wallkit.structures.hinged.driver import march_static, most_steps
from wallkit.structures.hinged.response import Response
from wallkit.structures.hinged.system import DIRECTIONS, WallSystem, require_system


@dataclass(frozen=True, eq=False, repr=False)
class Pushover(Response):
    """Its steps include each wall's yield point."""

    pattern: str
    direction: str
    stop_reason: str

    def _summary(self) -> str:
        return f"Pushover, {self.pattern} load, {self.direction} direction; {self.stop_reason}"


def pushover(
    system: WallSystem,
    roof_drift: float | None = None,
    *,
    pattern: str = "triangular",
    direction: str = "positive",
    steps: int = 200,
    stop_at_yield: bool = False,
) -> Pushover:
    """Push to `roof_drift`. Floor forces are the masses times the height, a constant, or the first mode's shape.

    `stop_at_yield` ends the curve as the last wall yields, and makes the default target 5% rather than 0.5%.
    """
    require_system(system)
    if roof_drift is None:
        roof_drift = 0.05 if stop_at_yield else 0.005
    require_range("roof_drift (a ratio: 0.005 for 0.5%)", roof_drift, 1e-6, 0.1)
    require_choice("load pattern", pattern, PATTERNS)
    require_choice("direction", direction, DIRECTIONS)
    require_count("steps", steps, 1, min(100_000, most_steps(system)))
    model = system._condensed
    under_load = model.flexibility @ floor_loads(system, pattern)
    under_rotations = model.flexibility @ model.moment_rate.T
    # The load drops by whatever keeps the roof still while a hinge turns.
    shape = under_load / under_load[-1]
    compliance = under_rotations - shape[:, None] * under_rotations[-1]
    target = roof_drift * system.height * (1 if direction == "positive" else -1)
    marched = march_static(system, shape, compliance, np.arange(steps + 1) / steps * target)

    instants, positions, curvatures, moments = (
        np.concatenate([getattr(marched.steps, name), getattr(marched.yield_states, name)])
        for name in ("instant", "position", "curvature", "moment")
    )
    stopped = stop_at_yield and len(marched.yields) >= len(system.walls)
    reached = np.flatnonzero(instants <= (np.nanmax(marched.yield_states.instant) if stopped else steps))
    reason = "stopped as the last wall yielded" if stopped else f"stopped at the target drift of {roof_drift:.2%}"
    rounded = instants.round(9)
    order = reached[rounded[reached].argsort(kind="stable")]
    order = order[np.append(True, rounded[order[1:]] > rounded[order[:-1]])]
    displacements, curvatures, moments = (array.take(order, axis=0) for array in (positions, curvatures, moments))
    for array in (displacements, curvatures, moments):
        array.flags.writeable = False
    result = Pushover(
        system, displacements, marched.yields, marched.halvings, curvatures, moments, pattern, direction, reason
    )
    result._warn_past_capacity()
    return result
