"""Compiled Newton iteration on the hinges alone, the walls having been condensed out.

It solves  M(curvature) + coupling @ rotation = demand,  with  rotation = length (curvature - M / EI).
"""

from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit._jit import leaf_kernel
from wallkit.structures._hinge_kernel import CURVATURE, STATE_COLUMNS, STIFFNESS, YIELD_MOMENT, respond

# Unbalanced moment, as a share of the hinge's yield moment.
TOLERANCE = 1e-9
MAX_BACKTRACKS = 8


class HingeSet(NamedTuple):
    """The hinges, their trial state and the iteration's scratch arrays."""

    rules: Floats
    lengths: Floats
    states: Floats
    coupling: Floats
    demand: Floats
    curvature: Floats
    moment: Floats
    tangent: Floats
    rotation: Floats
    unbalance: Floats
    step: Floats
    factors: Floats
    pivots: Ints
    factored_tangent: Floats


def hinge_set(rules: Floats, lengths: Floats) -> HingeSet:
    count = len(rules)
    demand, curvature, moment, tangent, rotation, unbalance, step = np.zeros((7, count))
    coupling, factors = np.zeros((2, count, count))
    states, pivots, stale = (
        np.zeros((count, STATE_COLUMNS)),
        np.zeros(count, np.int64),
        np.full(count, np.nan),
    )
    return HingeSet(
        rules,
        lengths,
        states,
        coupling,
        demand,
        curvature,
        moment,
        tangent,
        rotation,
        unbalance,
        step,
        factors,
        pivots,
        stale,
    )


@leaf_kernel
def equilibrate(hinges: HingeSet, max_iterations: int) -> bool:
    """Leave the trial state in equilibrium with `hinges.demand`, starting from the trial curvatures; False if not."""
    count = len(hinges.lengths)
    error = _evaluate(hinges)
    for _ in range(max_iterations):
        if error <= TOLERANCE**2:
            break
        for h in range(count):
            if hinges.tangent[h] != hinges.factored_tangent[h]:
                _factor(hinges)
                break
        _solve(hinges)
        for h in range(count):
            hinges.curvature[h] += hinges.step[h]
        previous, error = error, _evaluate(hinges)
        # Full steps can hop between two branches of a rule for ever.
        for _ in range(MAX_BACKTRACKS):
            if error < previous:
                break
            for h in range(count):
                hinges.step[h] /= 2
                hinges.curvature[h] -= hinges.step[h]
            error = _evaluate(hinges)
    return error <= TOLERANCE**2


@leaf_kernel
def restart(hinges: HingeSet) -> None:
    """Go back to the committed curvatures."""
    for h in range(len(hinges.lengths)):
        hinges.curvature[h] = hinges.states[h, CURVATURE]


@leaf_kernel
def _evaluate(hinges: HingeSet) -> float:
    """Update the trial state from its curvatures; return the squared norm of the relative unbalance."""
    count = len(hinges.lengths)
    for h in range(count):
        moment, hinges.tangent[h] = respond(hinges.rules, hinges.states, h, hinges.curvature[h])
        hinges.moment[h] = moment
        hinges.rotation[h] = hinges.lengths[h] * (hinges.curvature[h] - moment / hinges.rules[h, STIFFNESS])
    error = 0.0
    for h in range(count):
        unbalance = hinges.demand[h] - hinges.moment[h]
        for k in range(count):
            unbalance -= hinges.coupling[h, k] * hinges.rotation[k]
        hinges.unbalance[h] = unbalance
        error += (unbalance / hinges.rules[h, YIELD_MOMENT]) ** 2
    return error


@leaf_kernel
def _factor(hinges: HingeSet) -> None:
    """LU with row pivoting, written out because LAPACK's call overhead exceeds the work at this size."""
    count, lu = len(hinges.lengths), hinges.factors
    for k in range(count):
        hinges.factored_tangent[k] = hinges.tangent[k]
        rotation_rate = hinges.lengths[k] * (1 - hinges.tangent[k] / hinges.rules[k, STIFFNESS])
        for h in range(count):
            lu[h, k] = hinges.coupling[h, k] * rotation_rate
        lu[k, k] += hinges.tangent[k]
    for k in range(count):
        pivot = k
        for h in range(k + 1, count):
            if abs(lu[h, k]) > abs(lu[pivot, k]):
                pivot = h
        hinges.pivots[k] = pivot
        for j in range(count):
            lu[k, j], lu[pivot, j] = lu[pivot, j], lu[k, j]
        for h in range(k + 1, count):
            lu[h, k] /= lu[k, k]
            for j in range(k + 1, count):
                lu[h, j] -= lu[h, k] * lu[k, j]


@leaf_kernel
def _solve(hinges: HingeSet) -> None:
    count, lu, step = len(hinges.lengths), hinges.factors, hinges.step
    for h in range(count):
        step[h] = hinges.unbalance[h]
    for h in range(count):
        value = step[hinges.pivots[h]]
        step[hinges.pivots[h]] = step[h]
        for k in range(h):
            value -= lu[h, k] * step[k]
        step[h] = value
    for h in range(count - 1, -1, -1):
        value = step[h]
        for k in range(h + 1, count):
            value -= lu[h, k] * step[k]
        step[h] = value / lu[h, h]
