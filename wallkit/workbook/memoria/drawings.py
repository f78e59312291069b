"""Which plans and sections the report draws."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

from wallkit import plots
from wallkit.assessment import Assessment
from wallkit.assessment.members.reviews import MemberReview
from wallkit.assessment.members.verdicts import storey_ranges
from wallkit.design.checks import FAILS
from wallkit.plots.building.bars import leg_drawings
from wallkit.plots.building.elevations import drifts_and_shears, ratio_elevations
from wallkit.plots.building.marks import Mark
from wallkit.plots.building.modes import first_modes
from wallkit.plots.building.plans import ratio_plan
from wallkit.sections import WallSection
from wallkit.structures import Building
from wallkit.text import Text
from wallkit.workbook.memoria.schedules import sections_of
from wallkit.workbook.memoria.tables import cut_note, grouped, some

# A plan with more members than this has a page of its own.
CROWDED = 50
MOST_PLANS, MOST_LEGS, LEGS_TOGETHER, MOST_SECTIONS = 4, 30, 3, 8
IN_THE_SCHEDULE = Text("The schedule and the workbook have the bars of the rest.")


class Drawing(NamedTuple):
    """With no caption, it carries on to the next."""

    figure: Figure
    caption: str = ""
    cut: str = ""


def seismic_drawings(assessment: Assessment) -> list[Drawing]:
    if not (responses := assessment.responses):
        return []
    return [
        Drawing(
            drifts_and_shears(responses),
            Text("Drifts under the reduced spectrum against NCh433's 5.9.2 and 5.9.3, and the storey shears"),
        ),
        Drawing(first_modes(responses[0].model), Text("The first three modes")),
    ]


def ratio_drawings(building: Building, marks: Sequence[Mark]) -> Iterator[Drawing]:
    if not marks:
        return
    if not (layout := building.layout):
        yield Drawing(ratio_plan(building, marks, 0, 5.0), Text("The plan, with each wall's governing ratio"))
        return
    worst = max(marks, key=lambda mark: mark.severity).storey
    top, chosen = len(layout.storeys) - 1, {layout.critical_storey: Text("the critical storey")}
    chosen.setdefault(worst, Text("the storey with the worst member"))
    chosen.setdefault(0, Text("the lowest storey"))
    for storey in ((layout.critical_storey + top) // 2, (layout.critical_storey + 4 * top) // 5):
        chosen.setdefault(storey, Text("a storey further up"))
    shown = sorted(list(chosen)[:MOST_PLANS])
    for storey in shown:
        caption = Text(
            "Storey {storey} and the beams over it: {why}", storey=building.storey_names[storey], why=chosen[storey]
        )
        is_large = storey == shown[0] or sum(mark.storey == storey for mark in marks) > CROWDED
        is_cut = storey == shown[-1] and len(shown) <= top
        rest = Text("The elevations and the verdicts show every storey.")
        yield Drawing(
            ratio_plan(building, marks, storey, 7.0 if is_large else 4.6),
            caption,
            cut_note(len(shown), top + 1, rest) if is_cut else "",
        )
    caption = Text("Elevations. Where members lie behind one another the worst shows, and the worst of all are named")
    yield Drawing(ratio_elevations(building, marks, 5.3), caption)


def bar_drawings(assessment: Assessment) -> Iterator[Drawing]:
    if not (layout := assessment.building.layout):
        yield from _cantilever_drawings(assessment.building)
        return
    legs = [(each, each.leg.reinforced) for each in assessment.members if each.leg]
    lowest = {member.name: member.storey for member, _ in sorted(legs, key=lambda each: -each[0].storey)}
    chosen = [each for each in legs if each[0].is_critical] or [
        each for each in legs if each[0].storey == lowest[each[0].name]
    ]
    chosen.sort(
        key=lambda each: (each[0].storey != layout.critical_storey, each[0].verdict != FAILS, -each[1].leg.length)
    )
    titled = []
    for own in grouped(chosen, lambda each: _likeness(each[0])).values():
        storeys = storey_ranges((member.storey for member, _ in own), assessment.building.storey_names)
        titled.append(
            (
                Text("{walls}, storey {storeys}", walls=some((member.name for member, _ in own), 4), storeys=storeys),
                own[0][1],
            )
        )
    shown = titled[:MOST_LEGS]
    for start in range(0, len(shown), LEGS_TOGETHER):
        if start + LEGS_TOGETHER < len(shown):
            yield Drawing(leg_drawings(shown[start : start + LEGS_TOGETHER], has_key=False))
            continue
        caption = Text(
            "Each leg at its critical section, to scale; alike or mirrored ones once. A "
            "long leg is broken in its web, and flanges are cut short. The plans mark each end A"
        )
        cut = cut_note(len(shown), len(titled), IN_THE_SCHEDULE) if titled[MOST_LEGS:] else ""
        yield Drawing(leg_drawings(shown[start:]), caption, cut)


def _likeness(member: MemberReview) -> tuple[object, ...]:
    assert member.leg
    found = member.leg.reinforced
    sizes = (round(each, 3) for each in (found.leg.length, found.leg.thickness, found.section.area))
    return *sizes, found.leg.free, found.laid.ends, found.laid.web.mesh, found.laid.web.horizontal, member.leg.state.fc


def _cantilever_drawings(building: Building) -> Iterator[Drawing]:
    sections = sections_of(building)
    for number, (section, walls) in enumerate(sections[:MOST_SECTIONS], 1):
        figure = (
            plots.plot_reinforcement(section)
            if isinstance(section, WallSection)
            else plots.plot_sections({walls: section})
        )
        cut = cut_note(number, len(sections), IN_THE_SCHEDULE) if number == MOST_SECTIONS < len(sections) else ""
        yield Drawing(figure, Text("Section of {wall}", wall=walls), cut)
