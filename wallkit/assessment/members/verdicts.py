"""From the reviews of a building's members to its assessment."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from wallkit.assessment.members.gather import ForceOptions, Gathered, Progress, gather_demands
from wallkit.assessment.members.reviews import MemberReview, review_members
from wallkit.assessment.notes import NONLINEAR_ANALYSIS
from wallkit.assessment.result import Assessment
from wallkit.assessment.walls import STEP
from wallkit.design.checks import TRANSCRIBED, Check
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.structures import Building
from wallkit.structures.building.layout import Layout
from wallkit.text import Text, joined

NOT_CHECKED = Text(
    "Not checked: laps, anchorage, where bars stop, cover, crossties in the web, ties along a compressed flange, "
    "second-order moments, the bars round openings, a wall's overhang, slabs (though they couple the walls), "
    "diaphragms and foundations; nor wind, soil pressure or vertical shaking."
)
ASSUMED = Text("Assumed: rigid floors, a fixed base, concrete of normal weight, and roughened joints.")
NO_NONLINEAR = Text("Pushovers and time histories need walls that are described as cantilevers.")


def assess_members(
    building: Building, layout: Layout, options: ForceOptions, has_records: bool, progress: Progress
) -> Assessment:
    found = gather_demands(building, layout, options, progress)
    members = review_members(layout, found, progress)
    checks: dict[str, list[Check]] = defaultdict(list)
    checks[str(WHOLE_BUILDING)] = found.building_checks
    for member in members:
        checks[member.subject] += member.checks
    doubts = [each.what for each in found.simplifications if each.is_doubt and not each.piers]
    omitted = [*found.notes.omitted, *((WHOLE_BUILDING, Text("reading the model"), doubt) for doubt in doubts)]
    omitted += _doubts_by_subject(members, building.storey_names)
    omitted += [(NONLINEAR_ANALYSIS, NONLINEAR_ANALYSIS, NO_NONLINEAR)] * has_records
    return Assessment(
        building,
        found.roofs,
        found.responses,
        checks=checks,
        omitted=omitted,
        warnings=found.notes.warnings,
        caveats=[*_unchecked_frames(layout, found), NOT_CHECKED, ASSUMED, *found.caveats, TRANSCRIBED],
        members=members,
        simplifications=found.simplifications,
    )


def storey_ranges(storeys: Iterable[int], names: Sequence[str]) -> Text:
    """As `1 to 4, 7`."""
    runs = [
        [storey for _, storey in run]
        for _, run in groupby(enumerate(sorted(set(storeys))), lambda each: each[1] - each[0])
    ]
    return joined(
        ", ",
        (Text("{low} to {high}", low=names[run[0]], high=names[run[-1]]) if run[1:] else names[run[0]] for run in runs),
    )


def _doubts_by_subject(members: list[MemberReview], names: Sequence[str]) -> Iterator[tuple[str, str, str]]:
    storeys = defaultdict(list)
    for member in members:
        for doubt in member.doubts:
            storeys[member.subject, doubt].append(member.storey)
    for (subject, doubt), own in storeys.items():
        yield subject, Text("{step}, storeys {storeys}", step=STEP, storeys=storey_ranges(own, names)), doubt


def _unchecked_frames(layout: Layout, found: Gathered) -> Iterator[Text]:
    checked = {(name, beam.storey) for beam in found.beams for name in beam.names}
    beams = len({(beam.name, beam.storey) for beam in layout.beams} - checked)
    if beams or layout.columns:
        yield Text(
            "In the model but not checked, counting each storey apart: {columns} columns, and {beams} beams.",
            columns=len(layout.columns),
            beams=beams,
        )
