"""Which of a model's levels are floors, and which storeys lie under the ground."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from wallkit.errors import InputError
from wallkit.files.headings import plain_name
from wallkit.structures.building.etabs.notes import Notes
from wallkit.structures.building.etabs.objects import Objects, Placed, Spot, sizes
from wallkit.structures.building.layout import SAME_POINT, Point
from wallkit.text import Text

LOWEST_STOREY = 0.5
NEAR_FLOOR = 1 / 3
"""What lies within this share of a storey's height from a floor is on that floor."""

_BELOW_ZERO = re.compile(r"[-−]\s?0*[1-9]|[-−]0[.,]0*[1-9]")
_BASEMENT = re.compile(r"(cielo|losa|piso|nivel|c)?(\d+(er|d?o|ro|to|deg)?)?(sub|sot|basement|cellar)|(b|s|ss|sb)\d+$")
_FOUNDATION = re.compile("fund|found|ciment|radier|base")


class Floors:
    """`elevations` are the base's and then each floor's. Floor -1 is the base, and floor n tops storey n.

    `decks` are the elevations at which some slab or beam lies.
    """

    def __init__(self, objects: Objects, notes: Notes) -> None:
        names = {level.elevation: level.name for level in reversed(objects.levels)}
        if sum(len(level.under) == 1 for level in objects.levels) > 1:
            notes.state(Text("The model has several towers, and their floors are joined at each level."), is_doubt=True)
        kept, self._moved = _without_thin_storeys(_occupied(sorted(names), objects), objects)
        # A merged storey has the name of its tallest part.
        names |= {new: names[old] for old, new in sorted(self._moved.items(), reverse=True) if old < new}
        self.decks = {each.corners[0][2] for each in (*objects.lines, *objects.areas) if _is_level(each)}
        if len(kept) < 2:
            raise InputError("it has no storey with members in it. Export the whole model.")
        floorless = _floorless(kept[1:-1], objects, self._moved)
        self.elevations = [level for level in kept if level not in floorless]
        self.names = [names[level] for level in self.elevations[1:]]
        self.heights = [round(high - low, 4) for low, high in pairwise(self.elevations)]
        if gone := [each.name for each in objects.levels if len(each.under) > 1 and each.name not in self.names]:
            notes.state(
                Text(
                    "Storeys that are empty, have no floor or are under {least:g} m high are merged with the next: "
                    "{names}.",
                    least=LOWEST_STOREY,
                    names=", ".join(gone),
                )
            )

    def snapped(self, z: float) -> float:
        return self._moved.get(z, z)

    def storey_at(self, z: float) -> int:
        return min(max(bisect_left(self.elevations, z - SAME_POINT) - 1, 0), len(self.heights) - 1)

    def nearest(self, z: float) -> int:
        storey = self.storey_at(z := self.snapped(z))
        return storey - (z < self.elevations[storey] + self.heights[storey] / 2 - 1e-6)

    def floor_of(self, corners: Sequence[Spot]) -> int | None:
        """The floor that all of them lie on or near, if there is one."""
        heights = {self.snapped(z) for _, _, z in corners}
        if len(heights) == 1 and (z := max(heights)) in self.elevations:
            return self.elevations.index(z) - 1
        floor = self.nearest(max(heights))
        gaps = (abs(z - self.elevations[floor + 1]) / self.heights[self.storey_at(z)] for z in heights)
        return floor if max(gaps) <= NEAR_FLOOR else None

    def is_off(self, corners: Sequence[Spot], floor: int) -> bool:
        return any(abs(z - self.elevations[floor + 1]) > SAME_POINT for _, _, z in corners)

    def crossed(self, low: float, high: float) -> range:
        return range(self.storey_at(low + 2 * SAME_POINT), self.storey_at(high) + 1)

    def place(self, spot: Spot) -> Text:
        x, y, z = (round(value, 6) + 0.0 for value in spot)
        return Text("storey {storey}, x = {x:.2f} m, y = {y:.2f} m", storey=self.names[self.storey_at(z)], x=x, y=y)


def _is_level(placed: Placed) -> bool:
    return len({z for _, _, z in placed.corners}) == 1


def _without_thin_storeys(levels: list[float], objects: Objects) -> tuple[list[float], dict[float, float]]:
    """Of levels that are close together, the base or the one with most slab stays, and the rest move to it."""
    clusters: list[list[float]] = []
    for level in levels:
        if clusters and level - clusters[-1][0] < LOWEST_STOREY:
            clusters[-1].append(level)
        else:
            clusters.append([level])
    slabs = defaultdict[float, float](float)
    for area in objects.areas if len(clusters) < len(levels) else ():
        if _is_level(area):
            slabs[area.corners[0][2]] += sizes(area.corners)[1]
    kept = [levels[0], *(max(cluster, key=lambda level: (round(slabs[level], 2), level)) for cluster in clusters[1:])]
    return kept, {old: new for cluster, new in zip(clusters, kept, strict=True) for old in cluster if old != new}


def _occupied(levels: list[float], objects: Objects) -> list[float]:
    """Without the empty storeys over the roof and under the foundations."""
    heights = {z for each in (*objects.lines, *objects.areas) for _, _, z in each.corners}
    if not heights:
        return levels[:1]
    first = max(bisect_left(levels, min(heights) + SAME_POINT) - 1, 0)
    return levels[first : bisect_left(levels, max(heights) - SAME_POINT) + 1]


def _floorless(levels: list[float], objects: Objects, moved: dict[float, float]) -> set[float]:
    """The levels that walls and columns only pass through."""
    busy: set[float] = set()
    ending, starting = defaultdict[float, set[Point]](set), defaultdict[float, set[Point]](set)
    for each in (*objects.lines, *objects.areas):
        heights = [moved.get(z, z) for _, _, z in each.corners]
        if (high := max(heights)) - (low := min(heights)) < LOWEST_STOREY:
            busy.update(heights)
        else:
            plan = [corner[:2] for corner in each.corners]
            ending[high].update(plan)
            starting[low].update(plan)
    decks = np.array(list(busy))
    if not (busy := {level for level in levels if (np.abs(decks - level) < LOWEST_STOREY).any()}):
        return set()
    for point in objects.points:
        if point.loads or point.fields.keys() - {"USERJOINT"}:
            busy.add(moved.get(z := point.corners[0][2], z))
    return {level for level in levels if level not in busy and ending[level] == starting[level]}


def count_basements(names: Sequence[str], elevations: Sequence[float]) -> tuple[int, Text]:
    """How many storeys are under the ground, and how that was told. `elevations` start with the base's."""
    # A ground floor is often a step over or under zero.
    by_elevation = sum(low < -1.5 and high < 1 for low, high in pairwise(elevations)) if elevations[-1] > 1 else 0
    count = max(by_name := _named_basements(names), by_elevation)
    how = Text("their names") if count == by_name else Text("their elevations")
    if not count:
        return 0, Text("No storey's name or elevation shows a basement, so the critical section is taken at the base.")
    return count, Text(
        "The storeys up to {last} are taken as basements by {how}, and the critical section at the foot of {first}.",
        last=names[count - 1],
        how=how,
        first=names[count],
    )


def _named_basements(names: Sequence[str]) -> int:
    """Their numbers must fall towards the ground: PISO-1, PISO-2 and S1, S2 are storeys over it."""
    count, numbers = 0, []
    for at, name in enumerate(names):
        if _BELOW_ZERO.search(name) or _BASEMENT.match(plain_name(name)):
            count = at + 1
            numbers += [float(each.replace(",", ".")) for each in re.findall(r"[0-9]+(?:[.,][0-9]+)?", name)[-1:]]
        elif count or not _FOUNDATION.search(plain_name(name)):
            break
    return count if count < len(names) and all(lower > upper for lower, upper in pairwise(numbers)) else 0
