"""Compiled search for the hinges that flow in one stage of an event-to-event push."""

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit._jit import leaf_kernel


@leaf_kernel
def find_flow(
    matrix: Floats,
    demand: Floats,
    candidates: np.ndarray,
    failed: np.ndarray,
    slack: Floats,
    flowing: np.ndarray,
    flow: Floats,
    scratch: Floats,
    chosen: Ints,
) -> bool:
    """Mend the guess in `flowing`, and fill `flow`: none may flow backwards, and none may be overloaded.

    Changing the first offender each time (Murty's rule) cannot cycle on a stable structure. False if it does.
    """
    count = len(demand)
    for _ in range(50 * count):
        _solve_flowing(matrix, demand, flowing, flow, scratch, chosen)
        offender = -1
        for h in range(count):
            excess = demand[h]
            for k in range(count):
                excess -= matrix[h, k] * flow[k]
            backwards = flowing[h] and not failed[h] and flow[h] * matrix[h, h] < -slack[h]
            if backwards or (not flowing[h] and candidates[h] and excess > slack[h]):
                offender = h
                break
        if offender < 0:
            return True
        flowing[offender] = not flowing[offender]
    return False


@leaf_kernel
def _solve_flowing(
    matrix: Floats, demand: Floats, flowing: np.ndarray, flow: Floats, rows: Floats, chosen: Ints
) -> None:
    """Gaussian elimination with row pivoting, on the flowing hinges alone."""
    size = 0
    for h in range(len(demand)):
        flow[h] = 0.0
        if flowing[h]:
            chosen[size] = h
            size += 1
    for i in range(size):
        for j in range(size):
            rows[i, j] = matrix[chosen[i], chosen[j]]
        rows[i, size] = demand[chosen[i]]
    for k in range(size):
        pivot = k
        for i in range(k + 1, size):
            if abs(rows[i, k]) > abs(rows[pivot, k]):
                pivot = i
        for j in range(k, size + 1):
            rows[k, j], rows[pivot, j] = rows[pivot, j], rows[k, j]
        for i in range(k + 1, size):
            share = rows[i, k] / rows[k, k]
            for j in range(k + 1, size + 1):
                rows[i, j] -= share * rows[k, j]
    for i in range(size - 1, -1, -1):
        value = rows[i, size]
        for j in range(i + 1, size):
            value -= rows[i, j] * flow[chosen[j]]
        flow[chosen[i]] = value / rows[i, i]
