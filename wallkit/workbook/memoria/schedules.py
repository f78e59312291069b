"""The bars, by member and range of storeys. Members that are alike throughout share their rows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from wallkit.assessment import Assessment
from wallkit.assessment.members.verdicts import storey_ranges
from wallkit.plots.building.bars import end_bars
from wallkit.plots.style import label
from wallkit.sections import Boundary, WallSection
from wallkit.structures import Building
from wallkit.structures.building.layout import BarGroup
from wallkit.text import Text
from wallkit.units import cm, mm
from wallkit.workbook.memoria.tables import STOREYS, Column, Table, grouped, numbers

NOTATION = Text(
    "Sizes and spacings are in mm. 2 × ø10 at 200 is two curtains of 10 mm bars, 200 mm apart. At an end, 8 ø22 at 150 "
    "is eight bars in rows 150 mm apart, with hoops that hold every row. A leg too short for them has those that fit."
)
Kinds = dict[tuple[Any, ...], list[int]]
"""The storeys that have each set of cells."""


def wall_schedule(assessment: Assessment) -> Table:
    """The largest walls first."""
    building = assessment.building
    meshes = [numbers("t", "cm"), Column(Text("Vertical"), look="name"), Column(Text("Horizontal"), look="name")]
    ends = [Column(Text("Each free end")), Column(Text("Each junction"))]
    if not (layout := building.layout):
        columns = [Column(Text("Walls"), look="group"), Column(Text("Leg")), *meshes, *ends]
        return Table(Text("Bars of the walls"), columns, list(_cantilever_rows(building)), NOTATION)
    # A wall's bars may name an end that it does not have.
    has: dict[tuple[str, int], set[bool]] = defaultdict(set)
    for member in assessment.members:
        if member.leg:
            has[member.name, member.storey].update(member.leg.reinforced.leg.free)
    kinds: dict[str, Kinds] = defaultdict(lambda: defaultdict(list))
    areas: dict[str, float] = defaultdict(float)
    for wall in sorted(layout.walls, key=lambda wall: wall.storey):
        areas[wall.name] += wall.length * wall.thickness
        if bars := layout.wall_bars.get(key := (wall.name, wall.storey)):
            free, joint = (
                _end(each) if is_free in has.get(key, {is_free}) else ""
                for each, is_free in ((bars.boundary, True), (bars.junction, False))
            )
            kinds[wall.name][round(wall.thickness, 3), str(bars.mesh), str(bars.horizontal or "–"), free, joint].append(
                wall.storey
            )
    ordered = dict(sorted(kinds.items(), key=lambda each: -round(areas[each[0]], 3)))
    return Table(
        Text("Bars of the walls"),
        [Column(Text("Walls"), look="group"), STOREYS, *meshes, *ends],
        _rows(ordered, building),
        NOTATION,
    )


def beam_schedule(assessment: Assessment) -> Table:
    layout = assessment.building.layout
    kinds: dict[str, Kinds] = defaultdict(lambda: defaultdict(list))
    for beam in sorted(layout.beams, key=lambda beam: beam.storey) if layout else ():
        if layout and (bars := layout.beam_bars.get((beam.name, beam.storey))):
            size = f"{beam.profile.width / cm:.3g} × {beam.profile.depth / cm:.3g}"
            stirrups = Text("{stirrups}, {legs} legs", stirrups=str(bars.stirrups), legs=bars.legs)
            kinds[beam.name][size, _group(bars.longitudinal), stirrups, _group(bars.diagonal)].append(beam.storey)
    columns = [
        Column(Text("Beams"), look="group"),
        STOREYS,
        Column("b × h (cm)"),
        Column(Text("Top, and again bottom")),
    ]
    columns += [Column(Text("Stirrups")), Column(Text("Each diagonal"))]
    return Table(Text("Bars of the coupling beams"), columns, _rows(kinds, assessment.building))


def _rows(kinds: Mapping[str, Kinds], building: Building) -> list[tuple[Any, ...]]:
    def own_rows(name: str) -> tuple[tuple[Any, ...], ...]:
        return tuple((storey_ranges(storeys, building.storey_names), *cells) for cells, storeys in kinds[name].items())

    return [(", ".join(names), *row) for rows, names in grouped(kinds, own_rows).items() for row in rows]


def _cantilever_rows(building: Building) -> Iterator[tuple[Any, ...]]:
    for section, walls in sections_of(building):
        if not isinstance(section, WallSection):
            yield walls, "", None, Text("{count} bars, as drawn", count=len(section.bars)), "", "", ""
            continue
        for name, leg in section.legs.items():
            free = "" if name == "web" and section.shape in ("C", "I") else _end(leg.boundary)
            junction = _end(section.junction) if section.flange and name == "web" else ""
            yield (
                walls,
                label(name),
                leg.thickness,
                str(leg.mesh),
                str(leg.horizontal or "–"),
                free,
                junction,
            )


def sections_of(building: Building) -> list[tuple[Any, str]]:
    """Each section of the cantilevers, with the names of those that have it."""
    alike = grouped(building.walls, lambda wall: id(wall.section)).values()
    return [(own[0].section, ", ".join(wall.name for wall in own)) for own in alike]


def _end(bars: Boundary | None) -> str:
    return end_bars(bars) if bars else Text("mesh only")


def _group(bars: BarGroup | None) -> str:
    return f"{bars.bars} ø{bars.diameter / mm:g}" if bars else "–"
