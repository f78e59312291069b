"""A model's level and sloping areas, as slabs on its floors."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

import shapely

from wallkit.errors import InputError
from wallkit.structures.building.etabs.loads import scaled, total
from wallkit.structures.building.etabs.notes import IF_HEAVY
from wallkit.structures.building.etabs.objects import Placed, sizes
from wallkit.structures.building.etabs.properties import WEIGHTLESS
from wallkit.structures.building.etabs.reading import MOVED, ON_THE_BASE, Reading
from wallkit.structures.building.layout import SAME_POINT, Load, Point, Slab
from wallkit.text import Text

_SMALLEST = SAME_POINT**2
_MOST_CROSSED = 50
_BETWEEN = Text("Ramps, stairs and slabs between floors give their weight and loads to the nearest, but no stiffness.")
_MEMBRANE = Text("Membrane slabs and areas with no section only take their loads to the supports.")


def read_slabs(reading: Reading, areas: Iterable[Placed]) -> list[Slab]:
    floors, notes = reading.floors, reading.notes
    placed = [(area, floors.floor_of(area.corners), _outline(area)) for area in areas]
    holes = defaultdict(list)
    for area, _, polygon in placed:
        if area.fields.flag("OPENING"):
            holes[_plane(area)].append(polygon)
    openings = {level: shapely.union_all(polygons) for level, polygons in holes.items()}
    slabs: list[Slab] = []
    for area, floor, polygon in placed:
        is_opening = area.fields.flag("OPENING")
        shell = None if is_opening else reading.properties.shell(area.fields)
        if (plan_size := polygon.area) < _SMALLEST:
            continue
        size, flat = sizes(area.corners)
        slope = size / flat if flat > _SMALLEST else 1.0
        load = scaled(reading.loading.on_area(area, slope * plan_size, plan_size), 1 / plan_size)
        if not is_opening and (cut := openings.get(_plane(area))) and polygon.intersects(cut):
            polygon = polygon.difference(cut)
        whole = total([load, shell.matter.weight(shell.thickness * slope)]) if shell else load
        if not shell and not any(load):
            continue
        weight = whole.dead * polygon.area
        if floor == -1:
            notes.add(ON_THE_BASE, area.centre, weight)
        elif floor is None:
            notes.add(_BETWEEN, area.centre, weight, IF_HEAVY)
            slabs += _parts(polygon, Slab(max(floors.nearest(area.centre[2]), 0), (), 0.0, WEIGHTLESS, whole, (), 0.0))
        elif not shell:
            notes.add(_MEMBRANE, area.centre, weight)
            slabs += _parts(polygon, Slab(floor, (), 0.0, WEIGHTLESS, load, (), 0.0))
        else:
            if shell.remark:
                notes.add(shell.remark, area.centre, weight, shell.doubt)
            if floors.is_off(area.corners, floor):
                notes.add(MOVED, area.centre, weight)
            if not shell.slab_factor:
                notes.add(_MEMBRANE, area.centre, weight)
            own = shell.thickness * shell.matter.material.unit_weight
            rest = Load(*(round(value, 4) + 0.0 for value in (whole.dead - own, whole.live, whole.seismic - own)))
            slabs += _parts(
                polygon, Slab(floor, (), shell.thickness, shell.matter.material, rest, (), shell.slab_factor)
            )
    return sorted(slabs, key=lambda slab: (slab.storey, slab.outline, slab.thickness, slab.load))


def _plane(area: Placed) -> frozenset[float]:
    """An opening cuts only the slabs in its own plane, and not the stairs that pass through it."""
    return frozenset(round(z, 2) for _, _, z in area.corners)


def _outline(area: Placed) -> shapely.Geometry:
    return _polygon(tuple(corner[:2] for corner in area.corners))


@lru_cache(maxsize=4096)
def _polygon(ring: tuple[Point, ...]) -> shapely.Geometry:
    if len(set(ring)) < 3:
        return shapely.Polygon()
    if (polygon := shapely.Polygon(ring)).is_valid:
        return polygon
    if len(ring) == 4:
        return polygon.convex_hull
    if len(ring) > _MOST_CROSSED and abs(polygon.length) > 20 * polygon.envelope.length:
        raise InputError(
            "the slab at x = {x:.2f} m, y = {y:.2f} m crosses itself. Redraw it.", x=ring[0][0], y=ring[0][1]
        )
    return shapely.union_all([part for part in shapely.get_parts(shapely.make_valid(polygon)) if part.area])


def _parts(polygon: shapely.Geometry, like: Slab) -> Iterator[Slab]:
    for outline, *holes in _rings(polygon):
        yield Slab(like.storey, outline, like.thickness, like.material, like.load, tuple(holes), like.factor)


@lru_cache(maxsize=4096)
def _rings(polygon: shapely.Geometry) -> list[list[tuple[Point, ...]]]:
    """Each part's outline and holes, the same whichever corner it was drawn from."""
    parts = [part for part in shapely.get_parts(shapely.normalize(polygon)) if part.area >= _SMALLEST]
    return [[tuple(ring.coords[:-1]) for ring in (part.exterior, *part.interiors)] for part in parts]
