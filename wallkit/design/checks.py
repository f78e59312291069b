"""A code check, and a list of them."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum, auto
from typing import Any, NamedTuple

import pandas as pd

from wallkit.quantities.display import ShownAsTable
from wallkit.quantities.measures import BY_PLAIN_FORM
from wallkit.text import Text, joined

# So that a spacing laid out exactly at its limit passes.
ROUNDING = 1e-9
TRANSCRIBED = Text("The clauses come from transcriptions, not from the standards' own text.")
PASSES, FAILS, INCOMPLETE = Text("passes"), Text("FAILS"), Text("incomplete")


class Kind(StrEnum):
    """What a check limits. Code chooses checks by this, since their names are only for reading."""

    AXIAL_LOAD = auto()
    AXIAL_TENSION = auto()
    MOMENT = auto()
    BIAXIAL = auto()
    SHEAR = auto()
    SLIDING = auto()
    DRIFT = auto()
    STRAIN = auto()
    SCOPE = auto()  # Whether the code allows this system, or this method.
    MATERIAL = auto()
    SIZE = auto()  # Of the concrete.
    BARS = auto()  # Their number, diameter and spacing.
    VERTICAL_STEEL = auto()
    HORIZONTAL_STEEL = auto()
    END_STEEL = auto()
    CONFINEMENT = auto()  # Whether an end needs it, and how far.
    HOOPS = auto()  # How much steel they hold, and how close they are.
    TIED_LENGTH = auto()
    TIES = auto()  # How ties, or the legs of hoops, hold the bars.
    OTHER = auto()


@dataclass(frozen=True)
class Check:
    """One clause of a code, which passes when its demand is at most its capacity.

    Args:
        part, name, clause: What is checked, for what, and by which clause. They are only for reading.
        demand, capacity: In SI. For a minimum, the demand is what the clause asks and the capacity what the wall has.
        unit: That in which both are shown, such as `tonf`, `kN m`, `mm`, `%` or `-`.
        trigger: It cannot fail, and only says whether further clauses apply.
        kind: A member of `wallkit.design.Kind`, such as `Kind.SHEAR`. Choose checks by this, and not by name.
        detail: It is a rule on sizes, bars or materials, and not a force or a strain against its limit.
        needs: The bars or hoops that a detail measures.
        where: The section and the load case that govern.
        leg, side: The `web` or `flange` and the compressed side, where it concerns only one.
        working: Gives the lines of the calculation, with its numbers.

    Example:
        >>> check = Check("web", "shear", "ACI 18.10.4", 90 * tonf, 120 * tonf, "tonf")
        >>> check.verdict, round(check.usage, 2)
        ('passes', 0.75)
    """

    part: str
    name: str
    clause: str
    demand: float
    capacity: float
    unit: str
    trigger: bool = False
    _: KW_ONLY
    kind: Kind = Kind.OTHER
    detail: bool = False
    needs: str = ""
    where: str = ""
    leg: str = ""
    side: str = ""
    working: Callable[[], list[Text]] = field(default=list, repr=False, compare=False)

    @property
    def exceeded(self) -> bool:
        """Whether the demand is over the capacity."""
        return self.demand > self.capacity + ROUNDING * abs(self.capacity)

    @property
    def fails(self) -> bool:
        """Whether it is exceeded, and is no trigger."""
        return self.exceeded and not self.trigger

    @property
    def missing(self) -> str:
        """The detail that it asks for, where the wall has none at all; or else empty."""
        return (self.needs or self.name) if self.detail and math.isinf(self.usage) else ""

    @property
    def usage(self) -> float:
        """Demand over capacity."""
        return self.demand / self.capacity if self.capacity > 0 else math.inf if self.exceeded else 0.0

    @property
    def verdict(self) -> str:
        """`passes` or `FAILS`; for a trigger, `needed` or `not needed`."""
        if self.trigger:
            return Text("needed") if self.exceeded else Text("not needed")
        return FAILS if self.exceeded else PASSES


class Part(NamedTuple):
    """What some checks are about: its name for a reader, and its `leg` and compressed `side` for code."""

    name: str
    leg: str = ""
    side: str = ""

    def check(self, kind: Kind, *fields: Any, **options: Any) -> Check:
        """`fields` and `options` are those of a `Check`, from its name on."""
        return Check(self.name, *fields, kind=kind, leg=self.leg, side=self.side, **options)

    def detail(self, kind: Kind, *fields: Any, **options: Any) -> Check:
        return self.check(kind, *fields, detail=True, **options)


WALL = Part(Text("wall"))


@dataclass(frozen=True, repr=False)
class Checks(ShownAsTable):
    """The checks of one wall, beam or building, shown as a table under their verdict.

    Attributes:
        subject: What was checked.
        checks: Each `Check`.
        doubts: Reasons why it is incomplete, and no pass, even if no check fails.
        caveats: What is shown beside the verdict, whatever that is.
    """

    subject: str
    checks: tuple[Check, ...]
    _: KW_ONLY
    doubts: tuple[str, ...] = ()
    caveats: tuple[str, ...] = (TRANSCRIBED,)

    @property
    def failures(self) -> tuple[Check, ...]:
        """The checks that fail."""
        return tuple(check for check in self.checks if check.fails)

    @property
    def governing(self) -> Check | None:
        """Of those with a finite ratio: the worst force or strain that fails, else detail that fails, else demand."""
        # Detailing is often right at its limit, which says nothing of the margin.
        ranked = [c for c in self.checks if not c.trigger and math.isfinite(c.usage) and (c.exceeded or not c.detail)]
        return max(ranked, key=lambda check: (check.exceeded, not check.detail, check.usage), default=None)

    def to_frame(self) -> pd.DataFrame:
        rows = []
        for c in self.checks:
            scale = BY_PLAIN_FORM[c.unit].scale
            values = [value / scale if math.isfinite(value) else math.nan for value in (c.demand, c.capacity)]
            note = Text("missing: {detail}", detail=c.missing) if c.missing else c.where
            rows.append((c.part, c.name, c.clause, *values, c.unit, c.verdict, note))
        columns = ["part", "check", "clause", "demand", "capacity", "unit", "verdict", "note"]
        return pd.DataFrame(rows, columns=columns).set_index(["part", "check"])

    def _summary(self) -> str:
        failed = [
            Text(
                "the {part} {name} ({clause})" if c.leg else "{name}, {part} ({clause})",
                name=c.name,
                part=c.part,
                clause=c.clause,
            )
            for c in self.failures
        ]
        if failed:
            verdict = Text("fails {checks}", checks=joined("; ", failed))
        else:
            verdict = INCOMPLETE if self.doubts else Text("passes every check")
        return joined("\n", [joined(": ", [self.subject, verdict]), *self.doubts, *self.caveats])
