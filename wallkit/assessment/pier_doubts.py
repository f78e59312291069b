"""What a table of pier forces leaves open about one wall, so that it is not passed on a reading that may be wrong."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from wallkit.assessment.pier_table import PierRow, PierTable, counted
from wallkit.assessment.storeys import storey_number
from wallkit.design.demands import Doubt, WallDemands
from wallkit.errors import warn_validity
from wallkit.structures import Building
from wallkit.text import Text

NOT_ACROSS = Text("The table lacks V3 or M2, so the forces across the webs are not checked.")
UNPAIRED = Text("Some combinations have a Max row or a Min row but not both, so their other axial load is not checked.")
UNEVEN = Text("Some piers lack combinations that others have, and are checked only under their own.")
# A roof and a machine room are often storeys in a model, and not in a building file.
SPARE_STOREYS = 2

Reader = Callable[..., WallDemands]
"""Takes rows, and optionally how many `storeys` the wall has and where an `unknown_storey` lies."""


def level_doubts(
    rows: list[PierRow], table: PierTable, building: Building, demands: WallDemands, read: Reader, is_flanged: bool
) -> Iterator[Doubt]:
    """Where the pier starts and ends, against the building file."""
    count = len(building.storey_heights)
    if not demands.is_known and max(map(demands.height_above, demands.every_case)) < building.height:
        yield Doubt(Text("The table has no forces at its base. Export them, or name its critical_section."))
    top = _top_storey(rows, count)
    if top > count + SPARE_STOREYS:
        reason = Text(
            "It has {top} storeys in the table, but the building file has {count}. Correct that file.",
            top=top,
            count=count,
        )
        yield Doubt(reason)
    elif top > count:
        warn_validity(
            "The building file has {count} storeys, so the table's higher ones are taken as its last.", count=count
        )
    # Only a table that reaches the roof shows that a pier does not: any other may be an excerpt.
    elif top < count <= _top_storey(table.rows, count):
        reason = Text(
            "Its rows end at storey {top}, and it passes only as a wall of the building's whole height. "
            "Check it with a building file that is as high as it is.",
            top=top,
        )
        yield Doubt(reason, replace(read(rows, storeys=top), doubts=()))
    unknown = sorted({row.storey for row in rows if row.storey and storey_number(row.storey, count) is None})
    if unknown and is_flanged:
        high = read(rows, unknown_storey=count).every_case
        others = [case for case in high if case.place != demands.cases[0].place]
        reason = Text(
            "It passes only if these storeys are low in the building: {storeys}. Number them from 1.",
            storeys=", ".join(unknown),
        )
        yield Doubt(reason, replace(demands, other_cases=others, doubts=()))


def row_doubts(rows: list[PierRow], table: PierTable, read: Reader, is_flanged: bool) -> Iterator[Doubt]:
    """The forces that it lacks, or that were left out."""
    if is_flanged and table.lacks:
        yield Doubt(Text("The table lacks V3 or M2, so the flange is not checked. Export both."))
    if table.combinations_named and (lacking := _lacking(rows, table)):
        yield Doubt(Text("It has no rows for {combinations}. Export them.", combinations=", ".join(lacking)))
    # A true load case is smaller than the combinations that hold it.
    shear, moment = max(abs(row.v2) for row in rows), max(abs(row.m3) for row in rows)
    own = [row for row in table.doubted if row.pier == rows[0].pier]
    if larger := [row for row in own if abs(row.v2) > shear or abs(row.m3) > moment]:
        reason = Text(
            "It fails under rows that were left out as load cases, and are larger than any combination: "
            "{cases}. Check that the combinations hold them, and name the combinations.",
            cases=counted(row.case for row in larger),
        )
        yield Doubt(reason, replace(read([*rows, *larger]), doubts=()))


def row_caveats(rows: list[PierRow], table: PierTable) -> Iterator[str]:
    """A table cut down to its governing rows is the user's to give, so these are said but withhold no pass."""
    steps: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for row in rows:
        steps[row.storey, row.location, row.case].add(row.step)
    if table.lacks:
        yield NOT_ACROSS
    if any(len(found - {""}) == 1 for found in steps.values()):
        yield UNPAIRED
    if _lacking(rows, table):
        yield UNEVEN


def _lacking(rows: list[PierRow], table: PierTable) -> list[str]:
    return sorted({row.case for row in table.rows if row.is_named} - {row.case for row in rows})


def _top_storey(rows: Iterable[PierRow], count: int) -> int:
    """The highest number, or how many storeys are above the ground if that is more."""
    numbers = [storey_number(name, count) for name in {row.storey for row in rows}]
    return max(1, sum(number is None or number > 0 for number in numbers), *filter(None, numbers))
