"""L D Lᵀ of a symmetric matrix stored by rows, each from its first non-zero to the diagonal.

Entry (i, j) is at `origin[i] + j`, for j from `first[i]` to i. The cost follows the numbering, which the mesh chooses.
"""

from numba import uint64

from wallkit._arrays import Floats, Ints
from wallkit._jit import leaf_kernel


@leaf_kernel
def _dot(first: Floats, first_start: int, second: Floats, second_start: int, count: int) -> float:
    # Unsigned indices spare the test for a negative one, which would stop the loop from being vectorised.
    total = 0.0
    for m in range(count):
        total += first[uint64(first_start + m)] * second[uint64(second_start + m)]
    return total


@leaf_kernel
def factor(matrix: Floats, first: Ints, origin: Ints, inverse_pivots: Floats) -> None:
    """In place. A pivot may be negative, and one that vanishes is taken as very small."""
    for i in range(len(first)):
        row, start = origin[i], first[i]
        for j in range(start + 1, i):
            shared = max(start, first[uint64(j)])
            matrix[uint64(row + j)] -= _dot(matrix, row + shared, matrix, origin[uint64(j)] + shared, j - shared)
        pivot = matrix[uint64(row + i)]
        for j in range(start, i):
            scaled = matrix[uint64(row + j)] * inverse_pivots[uint64(j)]
            pivot -= scaled * matrix[uint64(row + j)]
            matrix[uint64(row + j)] = scaled
        matrix[uint64(row + i)] = pivot
        inverse_pivots[i] = 1 / (pivot if abs(pivot) > 1e-6 else 1e-6)


@leaf_kernel
def eliminate(matrix: Floats, first: Ints, origin: Ints, vector: Floats) -> None:
    """Solve with L in place. The last entry is then the load condensed on the last unknown."""
    for i in range(len(first)):
        vector[i] -= _dot(matrix, origin[i] + first[i], vector, first[i], i - first[i])


@leaf_kernel
def substitute(matrix: Floats, first: Ints, origin: Ints, vector: Floats) -> None:
    """Solve with Lᵀ in place."""
    for i in range(len(first) - 1, 0, -1):
        value, row = vector[i], origin[i]
        for j in range(first[i], i):
            vector[uint64(j)] -= matrix[uint64(row + j)] * value
