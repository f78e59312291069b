"""Push a linear structure with piecewise-linear plastic hinges from event to event, so that there is no step."""

from collections.abc import Sequence

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import ConvergenceError

TOLERANCE = 1e-9
MAX_EVENTS_PER_HINGE = 200


def push_by_events(
    moment_rate: Floats, coupling: Floats, backbones: Sequence[Floats], target: float
) -> tuple[Floats, Floats, Floats]:
    """The displacement, plastic rotations and travel along each backbone at each event, up to `target`.

    Moments are `moment_rate * displacement - coupling @ rotations`. A backbone has rows of (plastic rotation,
    strength), and goes on past its last. While a hinge comes down a vertical drop the displacement stands still, and
    the others load or unload as equilibrium asks.
    """
    count = len(backbones)
    scale = np.array([backbone[0, 1] for backbone in backbones])
    corners, sizes = np.concatenate(backbones), np.array([len(backbone) for backbone in backbones])
    firsts = np.cumsum(sizes) - sizes
    segment, strength = np.zeros(count, dtype=int), scale.copy()
    displacement, rotations, travel = 0.0, np.zeros(count), np.zeros(count)
    flowing, history = np.zeros(count, dtype=bool), [(0.0, rotations, travel)]
    for _ in range(MAX_EVENTS_PER_HINGE * count):
        start, end = corners[firsts + segment], corners[firsts + segment + 1]
        run, rise = (end - start).T
        dropping, has_next = run == 0, segment + 2 < sizes
        if displacement >= target * (1 - TOLERANCE) and not dropping.any():
            displacements, all_rotations, all_travel = map(np.array, zip(*history, strict=True))
            return displacements, all_rotations, all_travel
        moments = moment_rate * displacement - coupling @ rotations
        advance, sign = float(not dropping.any()), np.where(moments < 0, -1.0, 1.0)
        hardening, fall = rise / np.where(dropping, np.inf, run), np.where(dropping, rise, 0.0)
        failed = (strength <= TOLERANCE * scale) & ~dropping
        at_strength = np.abs(moments) >= strength - TOLERANCE * scale
        matrix = coupling * np.outer(sign, sign) + np.diag(hardening)
        flow, flowing = _flow_rates(matrix, sign * moment_rate * advance - fall, at_strength, failed, flowing, scale)

        change, growth = moment_rate * advance - coupling @ (sign * flow), hardening * flow + fall
        with np.errstate(divide="ignore", invalid="ignore"):
            closing = np.array([change - growth, -change - growth])
            gaps = np.array([strength - moments, strength + moments])
            to_yield = np.where(~flowing & (closing > 0) & (gaps > TOLERANCE * scale), gaps / closing, np.inf)
            along = np.where(has_next & ~failed & (flow > 0), (end[:, 0] - travel) / flow, np.inf)
            to_corner = np.maximum(np.where(dropping, np.where(rise < 0, (end[:, 1] - strength) / rise, 0), along), 0)
        time = min(to_yield.min(), to_corner.min(), (target - displacement) if advance else np.inf)
        displacement, strength = displacement + advance * time, strength + growth * time
        rotations, travel = rotations + sign * flow * time, travel + np.abs(flow) * time
        segment = segment + (to_corner <= time * (1 + TOLERANCE))
        history.append((displacement, rotations, travel))
    raise ConvergenceError(f"The hinges never settle, at a roof displacement of {displacement:.3g} m. Stop before it.")


def _flow_rates(
    matrix: Floats, demand: Floats, candidates: np.ndarray, failed: np.ndarray, guess: np.ndarray, scale: Floats
) -> tuple[Floats, np.ndarray]:
    """Which hinges at their strength flow, and how fast: none may flow backwards, and none may be overloaded.

    Changing the first offender each time (Murty's rule) cannot cycle on a stable structure.
    """
    flowing = (guess & candidates) | failed
    for _ in range(50 * len(demand)):
        flow = np.zeros(len(demand))
        flow[flowing] = np.linalg.solve(matrix[flowing][:, flowing], demand[flowing])
        backwards = flowing & ~failed & (flow * matrix.diagonal() < -TOLERANCE * scale)
        overloaded = ~flowing & candidates & (demand - matrix @ flow > TOLERANCE * scale)
        if not (offenders := np.flatnonzero(backwards | overloaded)).size:
            return flow, flowing
        flowing[offenders[0]] ^= True
    raise ConvergenceError("No set of yielding hinges is in equilibrium. The structure is unstable under this push.")
