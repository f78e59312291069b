"""From a table of pier forces to the demands on a building's walls. See docs/pier-forces.md."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from wallkit.assessment.building_demands import CriticalSection, demands_in, heights_above
from wallkit.assessment.pier_doubts import level_doubts, row_caveats, row_doubts
from wallkit.assessment.pier_table import PierRow, PierTable, counted, read_pier_table
from wallkit.assessment.storeys import place_name, storey_number
from wallkit.design.demands import LoadCase, WallDemands
from wallkit.errors import InputError, refusal_at, require_choice, warn_validity
from wallkit.files.text import PathLike
from wallkit.quantities import Text, amount
from wallkit.sections import Section
from wallkit.structures import Building
from wallkit.units import kN

LEAST_LIKELY_SHEAR = 0.005
LIGHTEST_CONCRETE = 12 * kN
"""Per cubic metre. Half the real weight, so that no load factor brings a wall under it."""


def read_pier_forces(
    path: PathLike,
    building: Building,
    roof_displacements: Mapping[str, float],
    *,
    units: str | None = None,
    sheet: str | None = None,
    combinations: Collection[str] = (),
    critical_section: CriticalSection = None,
) -> dict[str, WallDemands]:
    """Read a table of pier forces, such as ETABS exports, as the demands on each wall at every storey.

    Piers are named as the building's walls are. P is negative in compression, and V2 and M3 act along the web.

    Args:
        path: A CSV or Excel file.
        building: The one whose walls the piers are.
        roof_displacements: The design ones, in m, by `x` and `y`.
        units: Such as `tonf-m`, for a file that states none.
        sheet: For a workbook in which several hold pier forces.
        combinations: The names of those that count; by default, all do.
        critical_section: A storey's name, or one by wall. By default, it is where the moment is largest.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "building.yaml")
        >>> list(read_pier_forces(wallkit.workbook.EXAMPLES / "pier-forces.csv", building, {"x": 0.1, "y": 0.06}))
        ['Core', 'M1']
    """
    building._require_cantilevers()
    table = read_pier_table(path, units, sheet, combinations)
    with refusal_at(path):
        names = _walls_among(table, building)
        rows = [row for row in table.rows if row.pier in names]
        if bare := sorted(set(names) - {row.pier for row in rows}):
            raise InputError(
                "pier {pier} has no load combination. Export those, or name them in `combinations`.", pier=bare[0]
            )
        if sum(row.p for row in rows) > 0:
            raise InputError(
                "the piers are in tension on the whole. P must be negative in compression: change its sign."
            )
        return {name: _demands(name, table, building, roof_displacements, critical_section) for name in names}


def _walls_among(table: PierTable, building: Building) -> list[str]:
    names = [wall.name for wall in building.walls]
    strangers = [pier for pier in table.piers if pier not in names]
    for pier in strangers:
        for name in names:
            if _nearly_match(pier, name):
                raise InputError(
                    "pier {pier!r} is not a wall of the building file. Did you mean '{name}'? Spell them alike; or, "
                    "if it is another pier, add it to that file or delete its rows.",
                    pier=pier,
                    name=name,
                )
    if len(strangers) == len(table.piers):
        require_choice(Text("wall"), strangers[0], names)
    if strangers:
        listed = counted(pier for pier in table.piers.elements() if pier not in names)
        warn_validity("These piers are not walls of the building file, so are not checked: {piers}.", piers=listed)
    return [name for name in names if name in table.piers]


def _nearly_match(first: str, second: str) -> bool:
    """As `M1` does `m-01`, `Ml` and `M1 (sub)`. Names that differ in a number or a lone letter are of other piers."""
    tokens = [
        [token.lstrip("0") or "0" for token in re.findall(r"\d+|[^\W\d_]+", plain)]
        for name in (first, second)
        for plain in [re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name).casefold())]
    ]
    one, other = ("".join(each) for each in tokens)
    lookalikes = str.maketrans("oil", "011")
    shorter, longer = sorted(tokens, key=len)
    if one.translate(lookalikes) == other.translate(lookalikes) or (shorter and longer[: len(shorter)] == shorter):
        return True
    labels = [
        [token for at, token in enumerate(each) if token.isdigit() or (at and len(token) == 1)] for each in tokens
    ]
    same_labels = all(a == b for a, b in zip(*labels, strict=False))
    return same_labels and difflib.SequenceMatcher(None, one, other).ratio() >= 0.8


def _demands(
    wall: str, table: PierTable, building: Building, roofs: Mapping[str, float], critical_section: CriticalSection
) -> WallDemands:
    def read(rows: list[PierRow], storeys: int | None = None, unknown_storey: int = 1) -> WallDemands:
        cut = replace(building, storey_heights=building.storey_heights[:storeys])
        scaled = {axis: roof * cut.height / building.height for axis, roof in roofs.items()} if storeys else roofs
        return demands_in(cut, wall, _cases(rows, cut, unknown_storey), scaled, critical_section)

    rows = [row for row in table.rows if row.pier == wall]
    demands, section = read(rows), building.wall(wall).section
    _warn_of_forces(section, demands)
    is_flanged = section.stands_along("top_in_compression") and section.stands_along("right_in_compression")
    doubts = [*demands.doubts, *level_doubts(rows, table, building, demands, read, is_flanged)]
    doubts += row_doubts(rows, table, read, is_flanged)
    return replace(demands, doubts=tuple(doubts), caveats=tuple(row_caveats(rows, table)))


def _cases(rows: list[PierRow], building: Building, unknown_storey: int) -> list[LoadCase]:
    """A combination's Max and Min are not simultaneous, so each axial load goes with the larger forces of the two."""
    twins: dict[object, list[PierRow]] = defaultdict(list)
    for row in rows:
        twins[(row.storey, row.location, row.case) if row.step else row.number].append(row)
    heights, cases = heights_above(building), []
    for group in twins.values():
        first = group[0]
        v3, v2, m2, m3 = (max(abs(getattr(row, force)) for row in group) for force in ("v3", "v2", "m2", "m3"))
        number = storey_number(first.storey, len(heights)) if first.storey else 1
        number = unknown_storey if number is None else number
        height = heights[min(max(number - (first.location != "top"), 0), len(heights) - 1)]
        place = place_name(first.storey, first.location)
        for row in group:
            cases.append(LoadCase(row.label, -row.p, (v3, v2), (m2, m3), place=place, height_above=height))
    return cases


def _warn_of_forces(section: Section, demands: WallDemands) -> None:
    load = max(abs(case.axial_load) for case in demands.every_case)
    if max(max(case.shears) for case in demands.every_case) < LEAST_LIKELY_SHEAR * load:
        warn_validity("The shears of {wall} are next to nothing. Is the earthquake in the table?", wall=demands.wall)
    found = {"wall": demands.wall, "load": amount(load, "tonf")}
    if load > section.concrete.fc * section.area:
        warn_validity(
            "The largest axial load of {wall}, {load:.3g}, is over f'c Ag. Are the forces in a smaller unit than "
            "the one declared? Or is it another wall?",
            **found,
        )
    elif load < LIGHTEST_CONCRETE * section.area * max(map(demands.height_above, demands.every_case)):
        warn_validity(
            "The largest axial load of {wall}, {load:.3g}, is under half of the wall's own weight. Are the units "
            "right, and gravity in the combinations? Or is the pier lower than the building?",
            **found,
        )
