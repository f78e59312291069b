"""A model's restraints, springs and diaphragms."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import shapely

from wallkit.structures.building.etabs.notes import ALWAYS, IF_HEAVY, NEVER
from wallkit.structures.building.etabs.objects import Placed, Spot
from wallkit.structures.building.etabs.reading import LINKS, Reading
from wallkit.structures.building.etabs.records import Fields
from wallkit.structures.building.layout import SAME_POINT, Column, Footing, Slab, WallPiece
from wallkit.structures.building.weights import slab_pressure
from wallkit.text import Text

_FREEDOMS = ("UX", "UY", "UZ", "RX", "RY", "RZ")
_SPRINGS = Text("Springs under the structure are taken as fixed supports.")
_SIDE_SPRINGS = Text("Springs that hold the structure sideways over its base are left out.")
_ODD_SUPPORTS = Text("Supports at the roof, or that hold a floor in one direction only, are left out.")
_FIXED = Text("Walls and columns with no support under them at the base are fixed there.")
_CLAMPED = Text("Walls on pinned supports are clamped across their thickness too.")


class Supports:
    """`bearing` has the spots that are held up, and `pins` those of them that are free to turn."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self.bearing, self.pins = reading, set[Spot](), set[Spot]()
        self._sideways: dict[int, list[tuple[Placed, set[str]]]] = defaultdict(list)
        objects, floors, notes = reading.objects, reading.floors, reading.notes
        springs = reading.records.defined("POINTSPRING", "POINTSPRINGPROP")
        for point in objects.points:
            if not point.fields.keys() - {"USERJOINT", "DIAPH"}:
                continue
            x, y, z = point.corners[0]
            spot, floor, held = (
                (x, y, floors.snapped(z)),
                floors.nearest(z),
                set(point.fields.word("RESTRAINT").split()),
            )
            sprung = _sprung(point.fields, springs)
            if point.fields.having("LINK") or springs.get(point.fields.word("SPRINGPROP"), Fields()).having("LINK"):
                notes.add(LINKS, spot, doubt=ALWAYS)
            if "UZ" in sprung:
                notes.add(_SPRINGS, spot)
            elif sprung and floor >= 0:
                notes.add(_SIDE_SPRINGS, spot, doubt=ALWAYS)
            if "UZ" in held | sprung:
                self.bearing.add(spot)
                if not {"RX", "RY"} & (held | sprung):
                    self.pins.add(spot)
            if held & {"UX", "UY"} and floor >= 0:
                self._sideways[floor].append((point, held))
        self._beds: dict[int, list[shapely.Geometry]] = defaultdict(list)
        for each in (*objects.lines, *objects.areas):
            if each.fields.having("SPRING"):
                if (level := floors.floor_of(each.corners)) is None:
                    notes.add(_SIDE_SPRINGS, each.centre, doubt=ALWAYS)
                else:
                    notes.add(_SPRINGS, each.centre)
                    self._beds[level].append(shapely.MultiPoint([spot[:2] for spot in each.corners]).convex_hull)

    def footings(self, walls: Sequence[WallPiece], columns: Sequence[Column]) -> list[Footing]:
        """A wall is held between the first and the last of the supports along its foot."""
        floors, notes = self._reading.floors, self._reading.notes
        points = defaultdict(list)
        for spot in sorted(self.bearing):
            # What is held up between two floors has been taken down to the lower one.
            storey = floors.storey_at(spot[2] + 2 * SAME_POINT)
            if spot[2] > floors.elevations[-1] - SAME_POINT:
                notes.add(_ODD_SUPPORTS, spot, doubt=ALWAYS)
            else:
                points[storey].append(spot)
        trees = {storey: shapely.STRtree(shapely.points([each[:2] for each in at])) for storey, at in points.items()}
        beds = {floor + 1: shapely.union_all(shapes).buffer(SAME_POINT) for floor, shapes in self._beds.items()}
        found = {Footing(storey, spot[:2], spot[:2]) for storey, spots in points.items() if storey for spot in spots}
        feet = [(wall.storey, wall.start, wall.end) for wall in walls]
        for storey, start, end in feet + [(column.storey, column.at, column.at) for column in columns]:
            if storey and storey not in trees and storey not in beds:
                continue
            foot = shapely.LineString([start, end]) if start != end else shapely.Point(start)
            near = trees[storey].query(foot, "dwithin", SAME_POINT) if storey in trees else []
            under, spot = sorted(points[storey][index] for index in near), (*start, floors.elevations[storey + 1])
            if storey in beds and beds[storey].intersects(foot.centroid):
                found.add(Footing(storey, start, end))
            elif under:
                found.add(Footing(storey, under[0][:2], under[-1][:2]))
                if start != end and self.pins.issuperset(under):
                    notes.add(_CLAMPED, spot)
            elif not storey:
                notes.add(_FIXED, spot)
        return sorted((each for each in found if each.storey), key=lambda each: (each.storey, each.start, each.end))

    def held_floors(self, slabs: Sequence[Slab]) -> set[int]:
        """A support under a wall holds the floor at its level only if it touches that floor."""
        floors = set()
        for floor, points in self._sideways.items():
            plate = shapely.union_all([slab.polygon for slab in slabs if slab.storey == floor]).buffer(SAME_POINT)
            holding = [
                (point, held)
                for point, held in points
                if "UZ" not in held or _diaphragm(point) or shapely.intersects_xy(plate, *point.corners[0][:2])
            ]
            if {"UX", "UY"} <= {freedom for _, held in holding for freedom in held}:
                floors.add(floor)
                what = Text("Floors with a support that stops them moving sideways are held as a whole.")
                self._reading.notes.add(what, min(point.centre for point, _ in holding))
            elif holding:
                self._reading.notes.add(_ODD_SUPPORTS, min(point.centre for point, _ in holding), doubt=ALWAYS)
        return floors


def _sprung(fields: Fields, springs: dict[str, Fields]) -> set[str]:
    """The freedoms that a point's springs resist. One that cannot be read is taken to resist all."""
    if (name := fields.word("SPRINGPROP")) not in ("", "NONE"):
        fields = springs.get(name, Fields())
    elif not any(("SPRING" in key and key != "SPRINGPROP") or key in _FREEDOMS for key in fields):
        return set()
    found = {each for each in _FREEDOMS if fields.number(each, "K" + each, "SPRING" + each)}
    return found or set(_FREEDOMS)


def _diaphragm(placed: Placed) -> str:
    name = placed.fields.get("DIAPH", "").upper()
    return "" if name in ("NONE", "DISCONNECTED", "FROMAREA", "FROM AREA", "FROM SHELL OBJECT") else name


def note_diaphragms(reading: Reading, slabs: Iterable[Slab], walls: Sequence[WallPiece]) -> None:
    """Every floor is one rigid body here. That is a doubt where no slab joins its parts, if they weigh much."""
    floors, kinds = reading.floors, reading.records.defined("DIAPHRAGM")
    names, plates, own = defaultdict(set), defaultdict(list), defaultdict[int, float](float)
    for each in (*reading.objects.points, *reading.objects.areas):
        if name := _diaphragm(each):
            names[floors.nearest(max(z for _, _, z in each.corners))].add(name)
    for slab in slabs:
        plates[slab.storey].append(slab)
    corners = {}
    for wall in reversed(walls):
        own[wall.storey] += wall.length * wall.thickness * floors.heights[wall.storey] * wall.material.unit_weight
        corners[wall.storey] = wall.start
    for floor in range(len(floors.heights)):
        is_rigid = all("SEMI" not in kinds.get(name, Fields()).word("TYPE") for name in names[floor])
        if len(names[floor]) == 1 and is_rigid:
            continue
        polygons = [slab.polygon for slab in plates[floor]]
        weight = own[floor] + sum(
            slab_pressure(slab).dead * polygon.area for slab, polygon in zip(plates[floor], polygons, strict=True)
        )
        solid = [polygon for slab, polygon in zip(plates[floor], polygons, strict=True) if slab.thickness]
        parts = shapely.area(shapely.get_parts(shapely.union_all(solid).buffer(SAME_POINT)))
        if not parts.sum() or parts.max() < 0.9 * parts.sum():
            what, doubt = (
                Text("Floors whose parts no slab or single diaphragm joins are made one rigid floor."),
                IF_HEAVY,
            )
        elif len(names[floor]) > 1:
            what, doubt = Text("Floors with several diaphragms on one slab are made one rigid floor."), NEVER
        else:
            what, doubt = Text("Floors with a semi-rigid diaphragm, or with none, are made rigid."), NEVER
        reading.notes.add(what, (*corners.get(floor, (0.0, 0.0)), floors.elevations[floor + 1]), weight, doubt)
