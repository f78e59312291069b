"""The shapes of slabs: outlines, holes, and a later slab in place of an earlier one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

import shapely

from wallkit.errors import InputError
from wallkit.structures.building.layout import SAME_POINT, Point, Slab
from wallkit.structures.building.version2.copies import rounded

Ring = tuple[Point, ...]
Shape = tuple[Ring, tuple[Ring, ...]]
"""An outline and its holes."""

SLIVER = SAME_POINT**2
MAX_OVERLAPS = 5000


def corners(points: Sequence[Sequence[float]]) -> Sequence[Sequence[float]]:
    """Two points are opposite corners of a rectangle."""
    if len(points) != 2:
        return points
    (left, low), (right, high) = points
    return (left, low), (right, low), (right, high), (left, high)


def checked_shapes(outline: Ring, holes: tuple[Ring, ...]) -> list[Shape]:
    """Holes that meet the edge or each other are cut out, which may part the slab."""
    outline, holes = _without_repeats(outline), tuple(map(_without_repeats, holes))
    reach = None
    for key, ring in [("outline_m", outline), *((f"holes_m[{number}]", hole) for number, hole in enumerate(holes, 1))]:
        if len(ring) < 3 or not (polygon := shapely.Polygon(ring)).is_valid or polygon.area < SLIVER:
            raise InputError("{key} crosses itself or has no area. List its corners in order around it.", key=key)
        reach = reach or polygon.buffer(SAME_POINT)
        if not reach.covers(polygon):
            raise InputError("{key} is not inside the outline. Move it, or redraw the outline.", key=key)
    if shapely.Polygon(outline, holes).is_valid:
        return [(outline, holes)]
    return _shapes(shapely.Polygon(outline) - shapely.union_all([shapely.Polygon(hole) for hole in holes]))


def _without_repeats(ring: Ring) -> Ring:
    """An outline is often typed with its first corner again at its end."""
    return tuple(point for point, following in zip(ring, ring[1:] + ring[:1], strict=True) if point != following)


def laid(slabs: Sequence[tuple[Slab, bool]]) -> list[Slab]:
    """One floor's slabs, each with whether it adds to the earlier ones, and so takes nothing from them."""
    shapes = _uncovered(tuple(((slab.outline, slab.holes), adds) for slab, adds in slabs))
    return [
        replace(slab, outline=outline, holes=holes)
        for (slab, _), left in zip(slabs, shapes, strict=True)
        for outline, holes in left
    ]


def overlaps(shapes: Iterable[Shape]) -> list[tuple[int, int]]:
    """Each earlier and later shape that share more than an edge."""
    polygons = [_polygon(shape) for shape in shapes]
    tree, pairs = shapely.STRtree(polygons), []
    for one, polygon in enumerate(polygons):
        later = [other for other in tree.query(polygon, "intersects").tolist() if other > one]
        pairs += [(one, other) for other in later if (polygon & polygons[other]).area > SLIVER]
        if len(pairs) > MAX_OVERLAPS:
            raise InputError("slabs: over {most:,} pairs overlap on one floor. Remove the repeats.", most=MAX_OVERLAPS)
    return pairs


@lru_cache(maxsize=8)
def _uncovered(floor: tuple[tuple[Shape, bool], ...]) -> list[list[Shape]]:
    covers: dict[int, list[shapely.Geometry]] = {}
    for earlier, later in overlaps(shape for shape, _ in floor):
        if not floor[later][1]:
            covers.setdefault(earlier, []).append(_polygon(floor[later][0]))
    return [
        _shapes(_polygon(shape) - shapely.union_all(covers[number])) if number in covers else [shape]
        for number, (shape, _) in enumerate(floor)
    ]


def _polygon(shape: Shape) -> shapely.Geometry:
    return shapely.make_valid(shapely.Polygon(*shape), method="structure", keep_collapsed=False)


def _shapes(geometry: shapely.Geometry) -> list[Shape]:
    def ring(line: shapely.LinearRing) -> Ring:
        return tuple(rounded(complex(*point)) for point in line.coords[:-1])

    parts = [part for part in shapely.get_parts(geometry) if part.area > SLIVER]
    return [(ring(part.exterior), tuple(map(ring, part.interiors))) for part in parts]
