"""What is left of a wall over and under an opening, as beams on the floors."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from wallkit.structures.building.layout import SAME_POINT, Beam, Profile


def merged_spandrels(strips: Iterable[Beam]) -> list[Beam]:
    """A lintel under a floor and a sill over it bend as one: where strips overlap on a line, their depths add up.

    The beam takes its name and material from the first of them, and the width that keeps their weight.
    """
    lines: dict[int, list[list[Beam]]] = defaultdict(list)
    for strip in strips:
        if line := next((line for line in lines[strip.storey] if _is_in_line(line[0], strip)), None):
            line.append(strip)
        else:
            lines[strip.storey].append([strip])
    return [beam for storey in lines.values() for line in storey for beam in _merged(line)]


def _is_in_line(first: Beam, other: Beam) -> bool:
    (x, y), (dx, dy) = first.start, (first.end[0] - first.start[0], first.end[1] - first.start[1])
    return all(abs((px - x) * dy - (py - y) * dx) < SAME_POINT * first.length for px, py in (other.start, other.end))


def _merged(line: list[Beam]) -> Iterable[Beam]:
    along = np.subtract(line[0].end, line[0].start) / line[0].length
    spans = [sorted((float(along @ strip.start), float(along @ strip.end))) for strip in line]
    points = sorted((float(along @ point), point) for strip in line for point in (strip.start, strip.end))
    cuts = [points[0], *(later for earlier, later in pairwise(points) if later[0] - earlier[0] > SAME_POINT)]
    for (low, start), (high, end) in pairwise(cuts):
        if here := [strip for strip, span in zip(line, spans, strict=True) if span[0] < (low + high) / 2 < span[1]]:
            depth = sum(strip.profile.depth for strip in here)
            width = sum(strip.profile.width * strip.profile.depth for strip in here) / depth
            yield replace(here[0], start=start, end=end, profile=Profile(round(width, 9), round(depth, 9)))
