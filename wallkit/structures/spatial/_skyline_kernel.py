"""L D Lᵀ of a symmetric matrix stored by rows, each from its first non-zero to the diagonal.

Entry (i, j) is at `origin[i] + j`, for j from `first[i]` to i. The cost follows the numbering, which the mesh chooses.
"""

from wallkit._arrays import Floats, Ints
from wallkit._jit import leaf_kernel


@leaf_kernel
def factor(matrix: Floats, first: Ints, origin: Ints, inverse_pivots: Floats) -> None:
    """In place. A pivot is inverted by its size, so that an unstable structure is solved towards its fall."""
    for i in range(len(first)):
        row = origin[i]
        for j in range(first[i], i):
            total, other = matrix[row + j], origin[j]
            for m in range(max(first[i], first[j]), j):
                total -= matrix[row + m] * matrix[other + m]
            matrix[row + j] = total
        pivot = matrix[row + i]
        for j in range(first[i], i):
            scaled = matrix[row + j] * inverse_pivots[j]
            pivot -= scaled * matrix[row + j]
            matrix[row + j] = scaled
        matrix[row + i] = pivot
        inverse_pivots[i] = 1 / max(abs(pivot), 1e-6)


@leaf_kernel
def eliminate(matrix: Floats, first: Ints, origin: Ints, vector: Floats) -> None:
    """Solve with L in place. The last entry is then the load condensed on the last unknown."""
    for i in range(len(first)):
        total, row = vector[i], origin[i]
        for j in range(first[i], i):
            total -= matrix[row + j] * vector[j]
        vector[i] = total


@leaf_kernel
def substitute(matrix: Floats, first: Ints, origin: Ints, vector: Floats) -> None:
    """Solve with Lᵀ in place."""
    for i in range(len(first) - 1, 0, -1):
        value, row = vector[i], origin[i]
        for j in range(first[i], i):
            vector[j] -= matrix[row + j] * value
