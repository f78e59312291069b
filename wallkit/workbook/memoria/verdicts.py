"""What passed, what failed and what was not checked."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from wallkit.assessment import Assessment
from wallkit.assessment.forces import ONLY_SECTIONS
from wallkit.assessment.members.gather import FROM_TABLE
from wallkit.assessment.members.reviews import NOT_CHECKED
from wallkit.assessment.members.verdicts import storey_ranges
from wallkit.codes.ds60_2011 import STRAIN_LIMIT, STRAIN_LIMIT_ASPECT
from wallkit.design.checks import FAILS, INCOMPLETE, PASSES
from wallkit.plots.building.marks import Mark
from wallkit.plots.style import words
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.text import Text, joined
from wallkit.units import percent, tonf
from wallkit.workbook.memoria.tables import (
    CASE,
    RATIO,
    SUBJECT,
    Column,
    Finding,
    Table,
    declared,
    grouped,
    numbers,
    some,
)

PIERS_ONLY = Text(
    "This verdict covers the piers only, under the table's forces. The building as a whole is not checked."
)
ORDER = (FAILS, NOT_CHECKED, INCOMPLETE, PASSES)


class Subject(NamedTuple):
    """`kind` is `building`, `pier` or `beam`. `findings` run from the worst, and hold no triggers."""

    name: str
    kind: str
    verdict: str
    findings: list[Finding]


def has_table_forces(assessment: Assessment) -> bool:
    return any(caveat in (FROM_TABLE, ONLY_SECTIONS) for caveat in assessment.caveats)


def covers_piers_only(assessment: Assessment) -> bool:
    return has_table_forces(assessment) and not assessment.responses


def subjects_of(assessment: Assessment, findings: Sequence[Finding]) -> list[Subject]:
    """The worst first."""
    own = grouped((each for each in findings if not each.check.trigger), lambda each: each.subject)
    kinds: dict[str, str] = {each.subject: "beam" for each in assessment.members if each.kind == "beam"}
    kinds |= {each.subject: "pier" for each in assessment.members if each.kind != "beam"} | {WHOLE_BUILDING: "building"}
    subjects = [
        # A table's cells forget that they can be translated.
        Subject(
            WHOLE_BUILDING if name == WHOLE_BUILDING else name,
            kinds.get(name, "pier"),
            ORDER[ORDER.index(verdict)],
            own[name],
        )
        for name, verdict in assessment.to_frame()["verdict"].items()
    ]
    subjects.sort(key=lambda each: each.findings[0].severity if each.findings else (), reverse=True)
    return sorted(subjects, key=lambda each: ORDER.index(each.verdict))


def count_table(subjects: Sequence[Subject]) -> Table:
    rows = []
    for kind, name in (("building", Text("Whole building")), ("pier", Text("Piers")), ("beam", Text("Coupling beams"))):
        if own := [each for each in subjects if each.kind == kind]:
            verdicts, checks = (
                Counter(each.verdict for each in own),
                [one.check for each in own for one in each.findings],
            )
            counts = (verdicts[verdict] for verdict in (PASSES, FAILS, INCOMPLETE, NOT_CHECKED))
            rows.append((name, len(own), *counts, len(checks), sum(check.fails for check in checks)))
    columns = [Column(""), numbers(Text("In all")), numbers(Text("Pass"))]
    columns += [Column(each, look="alarm") for each in (Text("Fail"), Text("Incomplete"), Text("Not checked"))]
    return Table("", [*columns, numbers(Text("Checks")), Column(Text("Checks that fail"), look="alarm")], rows)


def by_check(findings: Sequence[Finding]) -> list[list[Finding]]:
    """Those of one name and clause together, the worst first."""
    counted = (each for each in findings if not each.check.trigger)
    return list(grouped(counted, lambda each: (each.check.name, each.check.clause)).values())


def worst_table(findings: Sequence[Finding]) -> Table:
    """Each kind of check that fails, and then each kind of force or strain."""
    rows = [
        (
            worst.check.name,
            worst.check.clause,
            worst.place,
            worst.check.where,
            worst.check.usage,
            sum(each.check.fails for each in own),
        )
        for own in by_check(findings)
        if (worst := own[0]).check.fails or not worst.check.detail
    ]
    columns = [
        declared("check"),
        declared("clause")._replace(look="name"),
        Column(Text("Worst at")),
        CASE,
        RATIO,
        Column(Text("Fail"), look="alarm"),
    ]
    return Table("", columns, rows)


def failure_table(findings: Sequence[Finding], storeys: Sequence[str]) -> Table:
    rows = []
    for own in by_check([each for each in findings if each.check.fails]):
        check, where = own[0].check, storey_ranges((each.member.storey for each in own if each.member), storeys)
        names = some((each.member.name if each.member else each.subject for each in own), 12)
        rows.append((check.name, check.clause, len(own), check.usage, names, where))
    columns = [declared("check"), declared("clause")._replace(look="name"), Column(Text("Fail"), look="alarm"), RATIO]
    note = Text("D/C is the worst of each kind. It is ∞ where the detail that a rule measures is missing altogether.")
    return Table(
        Text("Every kind of check that fails"), [*columns, Column(Text("Members")), Column(Text("Storeys"))], rows, note
    )


def verdict_table(caption: Text, subjects: Sequence[Subject], marks: Sequence[Mark] = (), storeys: int = 0) -> Table:
    """With `marks`, a row also has each storey's colour."""
    rows: list[list[object]] = []
    colours = {(each.subject, each.storey): each.colour for each in sorted(marks, key=lambda mark: mark.severity)}
    for name, _, verdict, own in subjects:
        row: list[object] = [name, verdict, len(own), sum(each.check.fails for each in own)]
        check = own[0].check if own else None
        row += [joined(": ", [check.part, check.name]), check.where, check.usage] if check else ["", "", None]
        rows.append(row + [[colours.get((name, storey), "") for storey in range(storeys)]] * bool(marks))
    columns = [SUBJECT, declared("verdict"), numbers(Text("Checks")), Column(Text("Fail"), look="alarm")]
    columns += [
        declared("governing_check"),
        CASE,
        RATIO,
        *[Column(Text("By storey, upwards"), look="strip")] * bool(marks),
    ]
    return Table(caption, columns, rows)


def joined_walls(assessment: Assessment) -> str:
    """Which walls are in each pier that has more than its name says."""
    legs = grouped((each for each in assessment.members if each.kind == "leg"), lambda each: each.subject)
    walls = {pier: sorted({each.name for each in own}) for pier, own in legs.items()}
    listed = [joined(": ", [pier, some(names, 10)]) for pier, names in walls.items() if names != [pier]]
    return Text("The walls in each pier, at any storey. {piers}.", piers=joined(" · ", listed)) if listed else ""


def omission_table(assessment: Assessment) -> Table:
    """A row for each reason."""
    rows = [
        (reason, some((subject for subject, _, _ in own), 10), some((step for _, step, _ in own), 2))
        for reason, own in grouped(assessment.omitted, lambda each: each[2]).items()
    ]
    return Table(
        Text("Steps left out, and doubts"), [declared("reason"), Column(Text("Members")), declared("step")], rows
    )


def simplification_table(assessment: Assessment) -> Table:
    rows = [
        (each.what, each.share or None, (some(each.piers) or Text("every member")) if each.is_doubt else "")
        for each in sorted(assessment.simplifications, key=lambda each: (not each.is_doubt, -each.share))
    ]
    columns = [
        Column(Text("What"), look="widest"),
        numbers(Text("Share of the dead load"), "pct"),
        Column(Text("Withholds a pass from")),
    ]
    return Table(Text("What reading the model left out, simplified or assumed"), columns, rows)


def strain_table(assessment: Assessment) -> Table:
    """The largest first."""
    frame = assessment.strain_table().sort_values(["past_the_end", "concrete_strain"], ascending=False)
    frame = frame[
        ["axial_load_tonf", "curvature_per_m", "neutral_axis_m", "concrete_strain", "steel_strain", "past_the_end"]
    ]
    has_storeys = bool(assessment.building.layout)
    senses: dict[str, str] = {each: each for each in (Text("end {end} in compression", end=end) for end in "AB")}
    rows = [
        (
            wall,
            *[storey] * has_storeys,
            senses.get(sense) or words(sense),
            load * tonf,
            *state,
            Text("yes") if is_past else "",
        )
        for (wall, storey, sense), load, *state, is_past in frame.itertuples()
    ]
    columns = [
        declared("wall"),
        *[declared("storey")] * has_storeys,
        declared("sense"),
        numbers("P_u", "tonf", 0),
        numbers("φ_u", "per_km", 2),
    ]
    columns += [declared("neutral_axis_m", 2), declared("concrete_strain_pct", 3), declared("steel_strain_pct", 3)]
    note = Text(
        "From a fibre section at φ_u = 2 δ_u / (H_t l_w), DS60's eq. 21-7a. Clause 21.9.5.4 limits ε_c to {limit:g}% "
        "where H_t / l_w is {aspect:g} or more. Where a section gives way first, its last state is shown.",
        limit=STRAIN_LIMIT / percent,
        aspect=STRAIN_LIMIT_ASPECT,
    )
    return Table(
        Text("Strains at the critical sections, the largest first"),
        [*columns, Column(Text("Gives way first"), look="alarm")],
        rows,
        note,
    )


def nonlinear_table(assessment: Assessment) -> Table:
    found = [Finding(name, check, None) for name, own in assessment.nonlinear_checks.items() for check in own]
    worst = grouped(sorted(found, key=lambda each: -each.check.usage), lambda each: each.subject)
    rows = [(each.place, each.check.name, *each.amounts, each.check.usage) for each, *_ in worst.values()]
    columns = [SUBJECT._replace(look=""), declared("check"), declared("demand"), declared("capacity"), RATIO]
    note = Text("These are not code checks, and no verdict rests on them.")
    return Table(Text("The worst that the nonlinear analyses reach in each wall"), columns, rows, note)
