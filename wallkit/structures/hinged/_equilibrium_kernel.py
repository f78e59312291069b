"""Compiled Newton iteration on the hinges alone, the walls having been condensed out.

It solves  M(curvature) + coupling @ rotation = demand,  with  rotation = length (curvature - M / EI).
With every hinge elastic the Jacobian is diagonal, and a hinge's tangent is in one column only. So its inverse is
kept, and mended by Sherman and Morrison's formula whenever a hinge changes branch.
"""

from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats
from wallkit._jit import leaf_kernel
from wallkit.structures.hinged._hinge_kernel import CURVATURE, STATE_COLUMNS, STIFFNESS, YIELD_MOMENT, respond

# Unbalanced moment, as a share of the hinge's yield moment.
TOLERANCE = 1e-9
MAX_BACKTRACKS = 8
# Rounding builds up in the inverse, so it is made again when the iteration drags.
SLOW_ITERATIONS = 4


class HingeSet(NamedTuple):
    """The hinges, their trial state and the iteration's scratch arrays.

    `resisted` is `coupling @ rotation`, and `inverse` is for the tangents in `inverse_tangent`.
    """

    rules: Floats
    lengths: Floats
    flexibility: Floats
    weakness: Floats
    states: Floats
    coupling: Floats
    inverse: Floats
    demand: Floats
    resisted: Floats
    curvature: Floats
    moment: Floats
    tangent: Floats
    rotation: Floats
    unbalance: Floats
    step: Floats
    inverse_tangent: Floats


def hinge_set(rules: Floats, lengths: Floats) -> HingeSet:
    count = len(rules)
    fixed = rules, lengths, 1 / rules[:, STIFFNESS], 1 / rules[:, YIELD_MOMENT]
    return HingeSet(*fixed, np.zeros((count, STATE_COLUMNS)), *np.zeros((2, count, count)), *np.zeros((9, count)))


@leaf_kernel
def equilibrate(hinges: HingeSet, max_iterations: int) -> bool:
    """Leave the trial state in equilibrium with `hinges.demand`; False if not.

    It starts from the last trial state and its tangents, which mostly hold for one more step.
    """
    count = len(hinges.lengths)
    error = _unbalance(hinges)
    for iteration in range(max_iterations):
        if iteration and error <= TOLERANCE**2:
            break
        if iteration >= SLOW_ITERATIONS:
            _forget_inverse(hinges)
        for h in range(count):
            if hinges.tangent[h] != hinges.inverse_tangent[h]:
                _mend_inverse(hinges, h)
        multiply(hinges.inverse, hinges.unbalance, hinges.step)
        for h in range(count):
            hinges.curvature[h] += hinges.step[h]
        _evaluate(hinges)
        previous, error = error, _unbalance(hinges)
        # Full steps can hop between two branches of a rule for ever.
        for _ in range(MAX_BACKTRACKS):
            if error < previous or error <= TOLERANCE**2:
                break
            for h in range(count):
                hinges.step[h] /= 2
                hinges.curvature[h] -= hinges.step[h]
            _evaluate(hinges)
            error = _unbalance(hinges)
    return error <= TOLERANCE**2


@leaf_kernel
def restart(hinges: HingeSet) -> None:
    """Go back to the committed curvatures, as after a failure or a change of `coupling`."""
    for h in range(len(hinges.lengths)):
        hinges.curvature[h] = hinges.states[h, CURVATURE]
    _forget_inverse(hinges)
    _evaluate(hinges)


@leaf_kernel
def multiply(matrix: Floats, vector: Floats, product: Floats) -> None:
    """Written out, four rows at a time, because a call to BLAS costs more than the work at this size."""
    rows, columns = matrix.shape
    for row in range(0, rows - 3, 4):
        a = b = c = d = 0.0
        for k in range(columns):
            value = vector[k]
            a += matrix[row, k] * value
            b += matrix[row + 1, k] * value
            c += matrix[row + 2, k] * value
            d += matrix[row + 3, k] * value
        product[row], product[row + 1], product[row + 2], product[row + 3] = a, b, c, d
    for row in range(rows - rows % 4, rows):
        a = 0.0
        for k in range(columns):
            a += matrix[row, k] * vector[k]
        product[row] = a


@leaf_kernel
def _evaluate(hinges: HingeSet) -> None:
    """Update the trial state from its curvatures."""
    for h in range(len(hinges.lengths)):
        moment, hinges.tangent[h] = respond(hinges.rules, hinges.states, h, hinges.curvature[h])
        hinges.moment[h] = moment
        hinges.rotation[h] = hinges.lengths[h] * (hinges.curvature[h] - moment * hinges.flexibility[h])
    multiply(hinges.coupling, hinges.rotation, hinges.resisted)


@leaf_kernel
def _unbalance(hinges: HingeSet) -> float:
    """Return its squared norm, relative to the yield moments."""
    error = 0.0
    for h in range(len(hinges.lengths)):
        hinges.unbalance[h] = hinges.demand[h] - hinges.moment[h] - hinges.resisted[h]
        error += (hinges.unbalance[h] * hinges.weakness[h]) ** 2
    return error


@leaf_kernel
def _forget_inverse(hinges: HingeSet) -> None:
    for h in range(len(hinges.lengths)):
        for k in range(len(hinges.lengths)):
            hinges.inverse[h, k] = 0.0
        hinges.inverse[h, h], hinges.inverse_tangent[h] = hinges.flexibility[h], hinges.rules[h, STIFFNESS]


@leaf_kernel
def _mend_inverse(hinges: HingeSet, changed: int) -> None:
    count, inverse, effect = len(hinges.lengths), hinges.inverse, hinges.step
    rise = hinges.tangent[changed] - hinges.inverse_tangent[changed]
    hinges.inverse_tangent[changed] = hinges.tangent[changed]
    softening = hinges.lengths[changed] * hinges.flexibility[changed]
    for h in range(count):
        coupled = 0.0
        for k in range(count):
            coupled += inverse[h, k] * hinges.coupling[k, changed]
        effect[h] = rise * (inverse[h, changed] - softening * coupled)
    scale = 1 / (1 + effect[changed])
    for k in range(count):
        inverse[changed, k] *= scale
    for h in range(count):
        if h != changed:
            share = effect[h]
            for k in range(count):
                inverse[h, k] -= share * inverse[changed, k]
