"""The checks that are written out with their numbers."""

from collections.abc import Sequence

from wallkit.quantities import amount
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.structures import Building
from wallkit.text import Text, joined
from wallkit.workbook.memoria.tables import RATIO, Column, Finding, Table, declared
from wallkit.workbook.memoria.verdicts import Subject, by_check


def worst_of_each_kind(findings: Sequence[Finding]) -> list[Finding]:
    """Of forces and strains. Those of the whole building are in NCh433's summary."""
    return [own[0] for own in by_check(findings) if not own[0].check.detail and own[0].subject != WHOLE_BUILDING]


def worst_of_each_member(subjects: Sequence[Subject], shown: Sequence[Finding]) -> list[Finding]:
    """Whatever fails, then the piers, then the beams; but for those that are `shown` already."""
    done = {id(each.check) for each in shown}
    ranked = sorted(
        (each for each in subjects if each.kind != "building" and each.findings),
        key=lambda each: (not each.findings[0].check.fails, each.kind == "beam"),
    )
    return [each.findings[0] for each in ranked if id(each.findings[0].check) not in done]


def detail_table(findings: Sequence[Finding]) -> Table:
    rows = [
        (check.name, check.clause, worst.place, check.where, *worst.amounts, check.usage, check.verdict)
        for worst, *_ in by_check(findings)
        if (check := worst.check).detail
    ]
    columns = [
        declared("check"),
        declared("clause")._replace(look="name"),
        Column(Text("Worst at")),
        declared("where"),
        declared("demand"),
    ]
    note = Text(
        "For a least value, the demand is what the clause asks and the capacity is what there is. For a largest value, "
        "the demand is what there is and the capacity is the limit."
    )
    return Table(
        Text("The worst case of each rule of detail"),
        [*columns, declared("capacity"), RATIO, declared("verdict")],
        rows,
        note,
    )


def section_line(finding: Finding, building: Building) -> str:
    """The sizes and the concrete that a worked check rests on."""
    member = finding.member
    if member and member.leg:
        leg, fc = member.leg.reinforced.leg, member.leg.state.fc
        sizes = {"l_w": amount(leg.length, "m"), "t": amount(leg.thickness, "cm")}
    elif member and member.beam:
        beam, fc = member.beam, member.beam.materials.fc
        sizes = {"l_n": amount(beam.span, "m"), "b": amount(beam.width, "cm"), "h": amount(beam.depth, "cm")}
    elif member:
        return ""
    else:
        section = building.wall(finding.subject).section
        sizes, fc = {"A_g": amount(section.area, "m2")}, section.concrete.fc
    return joined(", ", (joined(" = ", pair) for pair in (sizes | {"f'c": amount(fc, "mpa")}).items()))
