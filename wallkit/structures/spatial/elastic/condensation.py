"""Condense a sparse stiffness to its last unknowns, by Cholesky's method in the order of a nested dissection.

A building is cut in two along a plane that few nodes lie on, and each half again. Each cut is then one dense block for
LAPACK. SciPy's `splu` would need a solve for each of the floors' unknowns, so its time grows as the storeys squared.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack
from scipy.sparse import coo_array, csc_array, csr_array

from wallkit._arrays import Floats, Ints

NODES_IN_A_LEAF = 40
# A pivot this small beside its diagonal is round-off: nothing holds that unknown.
LOST_PIVOT = 1e-12


class SingularError(ArithmeticError):
    def __init__(self, unknown: int) -> None:
        self.unknown = unknown


class _Front(NamedTuple):
    """Columns `own` of the factor: their triangle, and their `rows` under it."""

    own: slice
    rows: Ints
    triangle: Floats
    under: Floats


class Condensation:
    """The first unknowns are three for each node, which lies at one of `places`. The rest are kept."""

    def __init__(self, matrix: csr_array, places: Floats) -> None:
        size, inner = matrix.shape[0], 3 * len(places)
        entries = coo_array(matrix)
        first, second = entries.row, entries.col
        links = _links(first, second, inner)
        cuts: list[tuple[Ints, int]] = []
        if len(places):
            _dissect(np.arange(len(places)), links, places, cuts)
        nodes = np.concatenate([np.zeros(0, dtype=int), *(cut for cut, _ in cuts)])
        self._order = np.concatenate([(3 * nodes[:, None] + range(3)).ravel(), range(inner, size)])
        rank = np.argsort(self._order)
        first, second = rank[first], rank[second]
        lower = csc_array(
            (entries.data[first >= second], (first[first >= second], second[first >= second])), (size,) * 2
        )

        self._inner, self._fronts = inner, list[_Front]()
        updates: list[tuple[Ints, Floats]] = []
        start, diagonal = 0, lower.diagonal()
        for cut, children in cuts:
            own = slice(start, start := start + 3 * len(cut))
            rows, front = _gather(lower, own, [updates.pop() for _ in range(children)])
            updates.append((rows, self._eliminate(own, rows, front, diagonal[own])))
        _, kept = _gather(lower, slice(inner, size), updates)
        self.stiffness = np.tril(kept) + np.tril(kept, -1).T

    def _eliminate(self, own: slice, rows: Ints, front: Floats, diagonal: Floats) -> Floats:
        if not (count := len(diagonal)):
            return front
        triangle, failed = lapack.dpotrf(front[:count, :count], lower=1, clean=0)
        lost = np.flatnonzero(triangle.diagonal() ** 2 < LOST_PIVOT * diagonal)
        if failed or len(lost):
            raise SingularError(int(self._order[own][failed - 1 if failed else lost[0]]))
        under = blas.dtrsm(1.0, triangle, front[count:, :count], side=1, lower=1, trans_a=1)
        self._fronts.append(_Front(own, rows, triangle, under))
        return blas.dsyrk(-1.0, under, 1.0, front[count:, count:], lower=1) if len(rows) else np.zeros((0, 0))

    def under_loads(self, loads: Floats) -> Floats:
        """Every unknown, with a column for each column of `loads`."""
        values = loads[self._order]
        for own, rows, triangle, under in self._fronts:
            values[own] = blas.dtrsm(1.0, triangle, values[own], lower=1)
            values[rows] -= under @ values[own]
        values[self._inner :] = np.linalg.solve(self.stiffness, values[self._inner :])
        return self._substituted(values)

    def following(self, kept: Floats) -> Floats:
        """Every unknown, where the kept ones have these values and the others bear no load."""
        return self._substituted(np.concatenate([np.zeros((self._inner, kept.shape[1])), kept]))

    def _substituted(self, values: Floats) -> Floats:
        for own, rows, triangle, under in reversed(self._fronts):
            values[own] = blas.dtrsm(1.0, triangle, values[own] - under.T @ values[rows], lower=1, trans_a=1)
        return values[np.argsort(self._order)]


def _links(first: Ints, second: Ints, inner: int) -> Ints:
    """Each two nodes that share an entry, as two rows."""
    kept = (first // 3 < second // 3) & (second < inner)
    pairs = csr_array((np.ones(kept.sum(), dtype=bool), (first[kept] // 3, second[kept] // 3)), (inner // 3 + 1,) * 2)
    return np.array(pairs.nonzero())


def _dissect(nodes: Ints, links: Ints, places: Floats, cuts: list[tuple[Ints, int]]) -> None:
    """Add each cut after those of its halves, with how many halves it has. `links` count within `nodes`."""
    best = None
    for coordinates in places[nodes].T if len(nodes) > NODES_IN_A_LEAF else ():
        middle = np.partition(coordinates, len(nodes) // 2)[len(nodes) // 2]
        is_low = coordinates < middle
        if not len(nodes) // 5 < (low := np.count_nonzero(is_low)):
            continue
        crossing = links[:, is_low[links[0]] != is_low[links[1]]]
        on_cut = np.zeros(len(nodes), dtype=bool)
        on_cut[crossing] = True
        on_cut = min(on_cut & is_low, on_cut & ~is_low, key=np.count_nonzero)
        cost = np.count_nonzero(on_cut) / (low * (len(nodes) - low))
        if best is None or cost < best[0]:
            best = cost, is_low, on_cut
    if best is None:
        cuts.append((nodes, 0))
        return
    _, is_low, on_cut = best
    halves = [half for half in (is_low & ~on_cut, ~is_low & ~on_cut) if half.any()]
    for half in halves:
        _dissect(nodes[half], (np.cumsum(half) - 1)[links[:, half[links[0]] & half[links[1]]]], places, cuts)
    cuts.append((nodes[on_cut], len(halves)))


def _gather(lower: csc_array, own: slice, updates: list[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
    """The later unknowns that columns `own` touch, and the lower triangle of the dense block on both."""
    starts = lower.indptr[own.start : own.stop + 1]
    touched, values = lower.indices[starts[0] : starts[-1]], lower.data[starts[0] : starts[-1]]
    unknowns = np.unique(np.concatenate([range(own.start, own.stop), touched, *(rows for rows, _ in updates)]))
    count, size = own.stop - own.start, len(unknowns)
    front = np.zeros((size, size), order="F")
    front[np.searchsorted(unknowns, touched), np.arange(count).repeat(np.diff(starts))] = values
    for rows, update in updates:
        _add(front, np.searchsorted(unknowns, rows), update)
    return unknowns[count:].astype(int), front


def _add(front: Floats, places: Ints, update: Floats) -> None:
    """By runs of neighbouring columns, which is several times as fast as one fancy index."""
    breaks = [0, *(np.flatnonzero(np.diff(places) > 1) + 1).tolist(), len(places)]
    for start, stop in zip(breaks, breaks[1:] if len(places) else (), strict=False):
        first = places[start]
        front[places[start:], first : first + stop - start] += update[start:, start:stop]
