"""A model's upright areas, as rectangles on the lines of the plan, storey by storey."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from wallkit.errors import InputError
from wallkit.structures.building.etabs.loads import scaled
from wallkit.structures.building.etabs.notes import ALWAYS, IF_HEAVY
from wallkit.structures.building.etabs.objects import MAX_OBJECTS, Placed, sizes
from wallkit.structures.building.etabs.properties import Shell
from wallkit.structures.building.etabs.reading import Reading
from wallkit.structures.building.layout import SAME_POINT, Load, Point
from wallkit.text import Text

MAX_SEGMENTS = 10_000
STEEPEST_RAMP = 0.35
"""The cosine of its slope, which is then 70 degrees. A steeper area is a wall."""


class Panel(NamedTuple):
    """It runs from elevation `low` to `high`. With no `shell` it is an opening."""

    start: Point
    end: Point
    storey: int
    low: float
    high: float
    shell: Shell | None
    pier: str
    spandrel: str


class PlanLine(NamedTuple):
    origin: Point
    direction: Point

    def along(self, point: Sequence[float]) -> float:
        return (point[0] - self.origin[0]) * self.direction[0] + (point[1] - self.origin[1]) * self.direction[1]

    def at(self, distance: float) -> Point:
        (x, y), (dx, dy) = self
        return round(x + distance * dx, 4), round(y + distance * dy, 4)


def line_through(start: Point, end: Point) -> PlanLine:
    """It points east, or north if it is nearer to that."""
    length, dx, dy = math.dist(start, end), end[0] - start[0], end[1] - start[1]
    sign = math.copysign(1, dx if abs(dx) > 0.9 * abs(dy) else dy)
    return PlanLine(start, (sign * dx / length, sign * dy / length))


def is_upright(area: Placed) -> bool:
    if len({z for _, _, z in area.corners}) == 1:
        return False
    if len({corner[:2] for corner in area.corners}) <= 2:
        return True
    size, plan_size = sizes(area.corners)
    return plan_size <= STEEPEST_RAMP * size


def label(area: Placed, key: str) -> str:
    return "" if (name := area.fields.get(key, "")).upper() == "NONE" else name


def panels_by_line(reading: Reading, areas: Iterable[Placed]) -> dict[PlanLine, list[Panel]]:
    segments = defaultdict(list)
    count = 0
    for area in areas:
        for panel in _panels(reading, area):
            segments[panel.start, panel.end].append(panel)
            if (count := count + 1) > MAX_OBJECTS or len(segments) > MAX_SEGMENTS:
                raise InputError(
                    "it has over {most:,} wall panels, or {plan:,} in plan, which is the limit. Mesh it less.",
                    most=MAX_OBJECTS,
                    plan=MAX_SEGMENTS,
                )
    # The longest segment of a line tells its direction best.
    ordered = sorted(segments, key=lambda ends: (-round(math.dist(*ends), 3), ends))
    ends, waiting = np.array(ordered).reshape(-1, 2, 2), np.arange(len(ordered))
    lines = {}
    while len(waiting):
        origin, (dx, dy) = line = line_through(*ordered[waiting[0]])
        is_on = (np.abs((ends[waiting] - origin) @ (dy, -dx)) < SAME_POINT).all(axis=1)
        lines[line] = [panel for index in waiting[is_on] for panel in segments[ordered[index]]]
        waiting = waiting[~is_on]
    return lines


def _panels(reading: Reading, area: Placed) -> Iterator[Panel]:
    floors, is_opening = reading.floors, area.fields.flag("OPENING")
    shell = None if is_opening else reading.properties.shell(area.fields)
    plan, heights = sorted({corner[:2] for corner in area.corners}), sorted({z for _, _, z in area.corners})
    start, end = plan if len(plan) == 2 else _farthest(plan)
    bottom, top, length = heights[0], heights[-1], math.dist(start, end)
    is_rectangle = len(plan) == len(heights) == 2 and len(set(area.corners)) == 4
    size, plan_size = (length * (top - bottom), 0.0) if is_rectangle else sizes(area.corners)
    if area.loads or area.fields.having("MASS"):
        reading.load_between_floors((*start, bottom), (*end, top), reading.loading.on_area(area, size, plan_size))
    own = shell.matter.weight(size * shell.thickness) if shell else Load()
    if not shell and not is_opening:
        return
    if length <= SAME_POINT:
        reading.notes.add(Text("Areas under 2 cm wide are left out."), area.centre, own.dead)
        return
    if shell and shell.remark:
        reading.notes.add(shell.remark, area.centre, own.dead, shell.doubt)
    low, high = reading.fitted((*start, bottom), (*end, top), scaled(own, 1 / (top - bottom)))
    labels = label(area, "PIER"), label(area, "SPANDREL")
    if is_rectangle:
        for storey in floors.crossed(low, high):
            foot, head = floors.elevations[storey : storey + 2]
            if min(high, head) - max(low, foot) > 1e-6:
                yield Panel(start, end, storey, max(low, foot), min(high, head), shell, *labels)
        return
    line, face = _face(reading, area, start, end, own.dead)
    for storey in floors.crossed(low, high) if face.area else ():
        for left, right, bottom, top in _strips(face, *floors.elevations[storey : storey + 2]):
            yield Panel(line.at(left), line.at(right), storey, bottom, top, shell, *labels)


def _farthest(plan: Sequence[Point]) -> list[Point]:
    first = max(plan, key=lambda point: math.dist(point, plan[0]))
    return sorted((first, max(plan, key=lambda point: math.dist(point, first))))


def _face(reading: Reading, area: Placed, start: Point, end: Point, weight: float) -> tuple[PlanLine, shapely.Polygon]:
    """An area's elevation: distance along its line, and height."""
    line = line_through(start, end)
    if max(math.dist(line.at(line.along(corner)), corner[:2]) for corner in area.corners) > 2 * SAME_POINT:
        what = Text("Leaning or warped walls are made upright and flat.")
        reading.notes.add(what, area.centre, weight, ALWAYS, label(area, "PIER"))
    corners = [(line.along(corner), reading.floors.snapped(corner[2])) for corner in area.corners]
    face = shapely.Polygon(corners if len(corners) > 2 else None)
    face = face if face.is_valid else face.convex_hull
    if face.area < 0.999 * face.envelope.area:
        what = Text("Wall panels that are not rectangles are strips of the same area.")
        reading.notes.add(what, area.centre, weight, IF_HEAVY)
    return line, face


def _strips(face: shapely.Polygon, foot: float, head: float) -> Iterator[tuple[float, float, float, float]]:
    """Between each two corners, the rectangles that have the face's height at the middle, and so its area."""
    part = face.intersection(shapely.box(face.bounds[0] - 1, foot, face.bounds[2] + 1, head))
    for left, right in pairwise(sorted(set(shapely.get_coordinates(part)[:, 0].round(4).tolist()))):
        if right - left > SAME_POINT:
            cut = shapely.LineString([((left + right) / 2, foot), ((left + right) / 2, head)])
            for piece in shapely.get_parts(part.intersection(cut)):
                if piece.length > 1e-6:
                    yield left, right, round(piece.bounds[1], 4), round(piece.bounds[3], 4)
