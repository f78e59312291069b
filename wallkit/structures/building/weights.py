"""What the members of a layout weigh, and how that mass lies on each floor."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats
from wallkit.structures.building.layout import Layout, Load, Point, Slab


class Weights(NamedTuple):
    """The `dead` and `live` loads of the whole; and each floor's seismic weight, its centre and its polar moment."""

    dead: float
    live: float
    floors: Floats
    centres: Floats
    polar_moments: Floats


def own_weight(weight: float) -> Load:
    return Load(weight, 0.0, weight)


def slab_pressure(slab: Slab) -> Load:
    own = slab.thickness * slab.material.unit_weight
    return Load(slab.load.dead + own, slab.load.live, slab.load.seismic + own)


def weigh(layout: Layout) -> Weights:
    """Half of a wall or a column goes to the floor over it and half to the one under it, which may be the ground."""
    rows = np.array([(floor, *load, *centre, gyration) for floor, load, centre, gyration in _lumps(layout)])
    above = rows[rows[:, 0] >= 0]
    floor, weight, places, count = above[:, 0].astype(int), above[:, 3], above[:, 4:6], len(layout.storeys)
    floors = np.bincount(floor, weight, count).astype(float)
    moments = np.column_stack([np.bincount(floor, weight * each, count) for each in places.T])
    centres = moments / np.where(floors > 0, floors, 1)[:, None]
    squares = above[:, 6] + np.square(places - centres[floor]).sum(axis=1)
    dead, live = rows[:, 1:3].sum(axis=0).tolist()
    return Weights(dead, live, floors, centres, np.bincount(floor, weight * squares, count).astype(float))


def _lumps(layout: Layout) -> Iterator[tuple[int, Load, Point, float]]:
    """Each weight's floor, its centre, and the square of its radius of gyration."""
    for wall in layout.walls:
        volume = wall.length * wall.thickness * layout.storeys[wall.storey].height
        half, line = own_weight(volume * wall.material.unit_weight / 2), _line(wall.start, wall.end)
        yield from ((floor, half, *line) for floor in (wall.storey - 1, wall.storey))
    for column in layout.columns:
        area = column.profile.properties.area
        half = own_weight(area * layout.storeys[column.storey].height * column.material.unit_weight / 2)
        yield from ((floor, half, column.at, area / 6) for floor in (column.storey - 1, column.storey))
    for beam in layout.beams:
        weight = beam.profile.properties.area * beam.length * beam.material.unit_weight
        yield beam.storey, own_weight(weight), *_line(beam.start, beam.end)
    for placed in layout.loads:
        yield placed.storey, placed.load, *_line(placed.start, placed.end)
    for slab in layout.slabs:
        pressure = slab_pressure(slab)
        for ring, sign in [(slab.outline, 1), *((hole, -1) for hole in slab.holes)]:
            area, centre, gyration = _ring(ring)
            yield slab.storey, Load(*(sign * area * each for each in pressure)), centre, gyration


def _line(start: Point, end: Point) -> tuple[Point, float]:
    return ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), math.dist(start, end) ** 2 / 12


@lru_cache(maxsize=4096)
def _ring(corners: tuple[Point, ...]) -> tuple[float, Point, float]:
    """A polygon's area, its centroid and the square of its polar radius of gyration, by Green's theorem."""
    first = np.array(corners) - corners[0]
    second = np.roll(first, -1, axis=0)
    cross = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    if not (area := cross.sum() / 2):
        return 0.0, corners[0], 0.0
    centre = cross @ (first + second) / (6 * area)
    polar = cross @ (first**2 + first * second + second**2).sum(axis=1) / 12
    x, y = (centre + corners[0]).tolist()
    return abs(float(area)), (x, y), float(polar / area - centre @ centre)
