"""The report's tables, which its pages and its workbook both draw on, and the checks that fill them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from wallkit.assessment import Assessment
from wallkit.assessment.members.reviews import MemberReview
from wallkit.design.checks import Check
from wallkit.quantities import quantity
from wallkit.quantities.declared import label
from wallkit.quantities.measures import BY_PLAIN_FORM, UNITS, Amount, Unit
from wallkit.text import Text, capitalised, joined

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


class Column(NamedTuple):
    """Its numbers are in SI, and are shown in `unit` to so many `decimals`, or else to four figures."""

    name: str
    unit: Unit = UNITS[""]
    decimals: int | None = None
    look: str = ""

    @property
    def heading(self) -> Text:
        return label(self.name, self.unit)


def numbers(name: str, unit: str = "", decimals: int | None = None) -> Column:
    return Column(name, UNITS[unit], decimals, "number")


def declared(column: str, decimals: int | None = None) -> Column:
    """Headed by its symbol, if it has one."""
    found = quantity(column)
    look = "number" if found.holds == "numbers" else "verdict" if column == "verdict" else ""
    return Column(found.symbol or capitalised(found.name), found.unit.shown, decimals, look)


SUBJECT, STOREYS = Column(Text("Member"), look="name"), Column(Text("Storeys"), look="name")
RATIO = Column(Text("D/C"), look="ratio")
CASE = Column(Text("Governing case"))


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    cut: str = ""

    def filled(self) -> "Table":
        """Without the columns in which no row has anything."""
        kept = [number for number in range(len(self.columns)) if any(row[number] != "" for row in self.rows)]
        rows = [[row[number] for number in kept] for row in self.rows]
        return replace(self, columns=[self.columns[number] for number in kept], rows=rows)

    def first(self, most: int, rest: Text | None = None) -> "Table":
        """Its first rows, with a note of where the `rest` are; by default, in the workbook."""
        if len(self.rows) <= most:
            return self
        if self.columns[0].look == "group":  # A member's rows stay together.
            most = next((row for row in range(most, 0, -1) if self.rows[row][0] != self.rows[row - 1][0]), most)
        return replace(self, rows=self.rows[:most], cut=cut_note(most, len(self.rows), rest))


def cut_note(shown: int, count: int, rest: Text | None = None) -> Text:
    rest = rest or Text("The workbook has them all.")
    return Text("This list is cut: it shows {shown} of {count}. {rest}", shown=shown, count=count, rest=rest)


def some(names: Iterable[str], most: int = 6) -> Text:
    every = list(dict.fromkeys(names))
    if len(every) <= most:
        return joined(", ", every)
    return Text("{names} and {count} more", names=joined(", ", every[: most - 1]), count=len(every) - most + 1)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


class Finding(NamedTuple):
    """A check, with what it was made on. That of a cantilever or of the whole building has no `member`."""

    subject: str
    check: Check
    member: MemberReview | None

    @property
    def severity(self) -> tuple[bool, bool, float]:
        """A rule of detail is often right at its limit, which says nothing of the margin."""
        return self.check.fails, not self.check.detail, self.check.usage

    @property
    def amounts(self) -> tuple[Amount, Amount]:
        unit = BY_PLAIN_FORM[self.check.unit].shown
        return Amount(self.check.demand, unit), Amount(self.check.capacity, unit)

    @property
    def place(self) -> str:
        """A leg's part already names its wall."""
        if self.member and self.member.kind != "pier":
            return self.check.part if self.member.kind == "leg" else self.subject
        return joined(", ", [self.subject, self.check.part])


def findings_of(assessment: Assessment) -> list[Finding]:
    """Every check, the worst first and the triggers last."""
    members = {id(check): member for member in assessment.members for check in member.checks}
    found = [Finding(name, check, members.get(id(check))) for name, own in assessment.checks.items() for check in own]
    return sorted(found, key=lambda each: (not each.check.trigger, each.severity), reverse=True)
