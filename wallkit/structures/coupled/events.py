"""Push a linear structure with piecewise-linear plastic hinges from event to event, so that there is no step."""

from collections.abc import Sequence

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import ConvergenceError
from wallkit.structures.coupled._flow_kernel import find_flow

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
    flow, scratch = np.zeros(count), (np.zeros((count, count + 1)), np.zeros(count, dtype=np.int64))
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
        demand, flowing = sign * moment_rate * advance - fall, (flowing & at_strength) | failed
        found = find_flow(matrix, demand, at_strength, failed, TOLERANCE * scale, flowing, flow, *scratch)
        if not found or not np.isfinite(flow).all():
            raise ConvergenceError(
                "No set of yielding hinges is in equilibrium. The structure is unstable under this push."
            )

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
    raise ConvergenceError(
        "The hinges never settle, at a roof displacement of {at:.3g} m. Stop before it.", at=displacement
    )
