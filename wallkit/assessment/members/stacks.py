"""How the legs of piers stand on one another, and so where each may yield."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from wallkit.structures.spatial.elastic import plane
from wallkit.structures.spatial.elastic.piers import STRAIGHT, Pier, PierLeg

# A wall that stands on one this much longer yields at that setback, and not at the foot of the longer one.
SETBACK = 1.3


class Stacks:
    """`under` and `over` give the leg in line that shares most of each one's length, if any does.

    With `by_name`, one of the same name comes before that.
    """

    def __init__(self, piers: Iterable[Pier], by_name: bool) -> None:
        self.storey = {leg: pier.storey for pier in piers for leg in pier.legs}
        self.under: dict[PierLeg, PierLeg] = {}
        self.over: dict[PierLeg, PierLeg] = {}
        self.top = {leg: storey + 1 for leg, storey in self.storey.items()}
        by_storey = defaultdict(list)
        for leg, storey in self.storey.items():
            by_storey[storey].append(leg)
        for high, low in pairwise(range(max(by_storey, default=0), -1, -1)):
            legs = by_storey[high], by_storey[low]
            for upper, lower in [*_in_line(*legs), *_named_alike(*legs) * by_name] if all(legs) else ():
                self.under[upper], self.over[lower] = lower, upper
                self.top[lower] = max(self.top[lower], self.top[upper])

    def bottom(self, leg: PierLeg) -> int:
        return self.storey[self._last(leg, self.under, lambda *_: True)]

    def critical(self, leg: PierLeg, level: int, highest: float = math.inf) -> PierLeg | None:
        """The leg at whose foot its wall yields: at that level, where the wall starts, or at a setback up to `highest`.

        None for a basement's wall that is much longer than what stands on it, or carries nothing past that level.
        """
        if self.storey[leg] >= level:

            def goes_down(own: PierLeg, lower: PierLeg) -> bool:
                return self.storey[own] > level and (self.storey[own] > highest or _is_like(own, lower))

            return self._last(leg, self.under, goes_down)
        found = self._last(leg, self.over, lambda own, upper: self.storey[own] < level and _is_like(upper, leg))
        return found if self.storey[found] == level else None

    @staticmethod
    def _last(leg: PierLeg, links: dict[PierLeg, PierLeg], goes_on: Callable[[PierLeg, PierLeg], bool]) -> PierLeg:
        while leg in links and goes_on(leg, links[leg]):
            leg = links[leg]
        return leg


def _is_like(upper: PierLeg, lower: PierLeg) -> bool:
    return lower.length <= SETBACK * upper.length


def _named_alike(upper: list[PierLeg], lower: list[PierLeg]) -> list[tuple[PierLeg, PierLeg]]:
    by_name = {leg.name: leg for leg in lower}
    return [(leg, by_name[leg.name]) for leg in upper if leg.name in by_name]


def _in_line(upper: list[PierLeg], lower: list[PierLeg]) -> list[tuple[PierLeg, PierLeg]]:
    """Each two that share some length, the most last."""
    lines, bases = (np.array([leg.line for leg in legs]) for legs in (upper, lower))
    high, low = plane.near_pairs(lines, bases, max(leg.thickness for leg in lower) / 2)
    lengths, along = plane.lengths_and_directions(bases[low])
    stations = ((lines[high] - bases[low, :1]) * along[:, None]).sum(axis=2)
    shared = np.minimum(stations.max(axis=1), lengths) - np.maximum(stations.min(axis=1), 0)
    is_parallel = abs(plane.cross(plane.lengths_and_directions(lines[high])[1], along)) < STRAIGHT
    kept = np.flatnonzero(is_parallel & (shared > 0.05))
    return [(upper[high[pair]], lower[low[pair]]) for pair in kept[np.argsort(shared[kept], kind="stable")]]
