"""What the building was taken to be."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, groupby
from typing import Any

from wallkit.assessment import Assessment
from wallkit.assessment.members.verdicts import storey_ranges
from wallkit.codes.nch3171_2010 import STRENGTH_COMBINATIONS
from wallkit.quantities import amount
from wallkit.sections import WallSection
from wallkit.structures import Building
from wallkit.structures.analyses.spectral import modification_factors
from wallkit.structures.building.layout import Layout
from wallkit.text import Text, joined
from wallkit.units import g
from wallkit.workbook.memoria.tables import STOREYS, Column, Table, declared, grouped, numbers, some
from wallkit.workbook.memoria.verdicts import has_table_forces

IN_THE_MODEL = Text("The building's own file has the rest.")


def basis(assessment: Assessment) -> Iterator[tuple[Text, str]]:
    """Each heading, with what it holds."""
    building, layout = assessment.building, assessment.building.layout
    yield Text("Earthquake"), Text("NCh433 Of.96 Mod.2009, as amended by DS61 (2011)")
    yield Text("Concrete"), Text("DS60 (2011), with ACI 318-19")
    yield Text("Site"), _site(building)
    if has_table_forces(assessment):
        yield Text("Combinations"), Text("Those of the table of pier forces. Each check names the one that governs.")
    if assessment.responses:
        names = "; ".join(each.name for each in STRENGTH_COMBINATIONS)
        yield Text("Combinations of the model"), Text("NCh3171 (2010), 9.1.1: {names}", names=names)
        r, r0 = modification_factors(building)
        yield Text("Response modification"), Text("R = {r:g}, R_0 = {r0:g}", r=r, r0=r0)
        elements = Text("Wall panels, beams, columns and slabs that bend") if layout else Text("Uncoupled cantilevers")
        yield Text("Model"), Text("{elements}, on rigid floors and a fixed base", elements=elements)
        factors = vars(assessment.responses[0].model.cracking)
        cracking = Text("walls {walls:g}, slabs {slabs:g}, beams {beams:g}, columns {columns:g}", **factors)
        yield Text("Cracking factors"), cracking if layout else Text("None: gross sections")
    steels = [layout.steel] if layout else [wall.section.steel for wall in building.walls]
    yield Text("Steel"), joined("; ", dict.fromkeys(Text("f_y = {fy}", fy=amount(each.fy, "mpa")) for each in steels))
    covers = (
        [layout.cover]
        if layout
        else [each.section.cover for each in building.walls if isinstance(each.section, WallSection)]
    )
    if covers:
        yield Text("Cover to the bars' centres"), joined("; ", (amount(each, "mm") for each in dict.fromkeys(covers)))
    if roofs := assessment.roof_displacements:
        each_way = (Text("{value} along {axis}", value=amount(roofs[axis], "cm"), axis=axis) for axis in sorted(roofs))
        yield Text("Roof displacement δ_u"), joined("; ", each_way)


def critical_storeys(assessment: Assessment) -> str:
    """Empty for cantilevers, whose checks each name their own section."""
    if not (layout := assessment.building.layout):
        return ""
    critical = {each.storey for each in assessment.members if each.is_critical} | {layout.critical_storey}
    return storey_ranges(critical, assessment.building.storey_names)


def _site(building: Building) -> Text:
    if not (site := building.site):
        return Text("Not given")
    soil = site.soil_parameters
    return Text(
        "Zone {zone}: A_0 = {ground:.2f} g\nSoil {soil}: S = {s:g}, T_0 = {t0:g} s, T' = {t1:g} s, n = {n:g}, "
        "p = {p:g}\nCategory {category}: I = {importance:g}",
        **dict(zip(("s", "t0", "t1", "n", "p"), soil, strict=True)),
        **{"zone": site.zone, "soil": site.soil, "category": site.category, "importance": site.importance},
        ground=site.ground_acceleration / g,
    )


def input_tables(building: Building) -> list[Table]:
    if not (layout := building.layout):
        return [_cantilever_concretes(building), _storeys(building), _cantilevers(building).first(40, IN_THE_MODEL)]
    lists = (
        (_materials(building, layout), 12),
        (_storeys(building), 45),
        (_floors(building, layout), 14),
        (_thicknesses(building, layout), 24),
    )
    return [table.first(most, IN_THE_MODEL) for table, most in lists]


def _materials(building: Building, layout: Layout) -> Table:
    members: list[Any] = [*layout.walls, *layout.beams, *layout.columns, *layout.slabs]
    used = grouped(members, lambda member: member.material)
    rows = [
        (
            each.name,
            each.fc,
            each.modulus,
            each.poisson_ratio,
            each.unit_weight,
            storey_ranges((member.storey for member in own), building.storey_names),
        )
        for each, own in used.items()
    ]
    columns = [Column(Text("Material")), declared("fc_mpa", 1), numbers("E", "mpa", 0), numbers("ν")]
    return Table(
        Text("Materials"), [*columns, numbers(Text("Weight of 1 m³"), "tonf", 2), Column(Text("Storeys"))], rows
    )


def _cantilever_concretes(building: Building) -> Table:
    used = grouped(building.walls, lambda wall: (wall.section.concrete.fc, wall.section.concrete.modulus))
    rows = [(some((wall.name for wall in own), 12), *values, building.poisson_ratio) for values, own in used.items()]
    return Table(
        Text("Materials"), [Column(Text("Walls")), declared("fc_mpa", 1), numbers("E", "mpa", 0), numbers("ν")], rows
    )


def _storeys(building: Building) -> Table:
    """Alike ones in a row together, from the top down."""
    layout, names, tops = building.layout, building.storey_names, list(accumulate(building.storey_heights))
    weights = [None] * len(names) if layout and layout.sections_only else building.floor_weights

    def kind(number: int) -> tuple[float, int, Text]:
        notes = [Text("basement")] * bool(layout and number < layout.basements)
        notes += [Text("held by the ground")] * bool(layout and layout.storeys[number].is_held)
        return round(building.storey_heights[number], 3), round((weights[number] or 0) / 100), joined(", ", notes)

    runs = [(found, list(own)) for found, own in groupby(range(len(names)), kind)]
    rows = [
        (storey_ranges(own, names), height, tops[own[-1]], weights[own[0]], notes)
        for (height, _, notes), own in runs[::-1]
    ]
    columns = [STOREYS, numbers(Text("Height of each"), "m", 2), numbers(Text("Top, over the base"), "m", 2)]
    return Table(Text("Storeys"), [*columns, numbers(Text("Seismic weight of each"), "tonf", 1), Column("")], rows)


def _floors(building: Building, layout: Layout) -> Table:
    kinds = grouped(layout.slabs, lambda slab: (round(slab.thickness, 3), *(round(each) for each in slab.load)))
    rows = [
        (
            storey_ranges((slab.storey for slab in own), building.storey_names),
            sum(slab.polygon.area for slab in own),
            *kind,
        )
        for kind, own in kinds.items()
    ]
    loads = (numbers(name, "tonf_m2", 3) for name in (Text("Added dead"), Text("Live"), Text("Added seismic")))
    note = Text(
        "The members' own weight is besides these. Loads along lines and at points add {dead} dead and {live} live.",
        dead=amount(sum(each.load.dead for each in layout.loads), "tonf"),
        live=amount(sum(each.load.live for each in layout.loads), "tonf"),
    )
    columns = [
        Column(Text("Over storeys")),
        numbers(Text("Area in all"), "m2", 0),
        numbers(Text("Slab"), "cm", 0),
        *loads,
    ]
    return Table(Text("Floor loads"), columns, sorted(rows, key=lambda row: row[1], reverse=True), note)


def _thicknesses(building: Building, layout: Layout) -> Table:
    storeys: dict[str, dict[float, list[int]]] = defaultdict(lambda: defaultdict(list))
    for wall in sorted(layout.walls, key=lambda wall: wall.storey):
        storeys[wall.name][round(wall.thickness, 3)].append(wall.storey)

    def profile(name: str) -> Text:
        ranges = (
            (amount(size, "cm"), storey_ranges(own, building.storey_names)) for size, own in storeys[name].items()
        )
        return joined("; ", (Text("{size} in {storeys}", size=size, storeys=own) for size, own in ranges))

    rows = [
        (some(names, 24), text)
        for text, names in sorted(grouped(storeys, profile).items(), key=lambda each: -len(each[1]))
    ]
    return Table(
        Text("Wall thickness"), [Column(Text("Walls")), Column(Text("Thickness, by storeys"), look="wide")], rows
    )


def _cantilevers(building: Building) -> Table:
    rows = []
    for wall in building.walls:
        sides = (sorted(part.corners.max(axis=0) - part.corners.min(axis=0)) for part in wall.section.rectangles)
        size = " + ".join(f"{long:.3g} × {thin:.3g}" for thin, long in sides)
        loads = (wall.gravity.dead, wall.gravity.live, wall.gravity.tributary_area) if wall.gravity else (None,) * 3
        rows.append((wall.name, size, wall.section.area, *loads))
    columns = [declared("wall"), Column(Text("Rectangles of its section (m)")), numbers("A_g", "m2", 2)]
    columns += [numbers(Text("Dead"), "tonf", 1), numbers(Text("Live"), "tonf", 1), declared("tributary_area_m2", 1)]
    return Table(Text("Walls, and the gravity loads at their base"), columns, rows)
