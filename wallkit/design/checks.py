"""A code check, and a list of them."""

import math
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum, auto
from typing import Any, NamedTuple

import pandas as pd

from wallkit import units
from wallkit.quantities.display import ShownAsTable
from wallkit.text import Text

SCALES = {
    "kN": units.kN,
    "kN m": units.kN,
    "cm2": units.cm**2,
    "tonf": units.tonf,
    "tonf m": units.tonf,
    "MPa": units.MPa,
    "m": 1,
    "mm": units.mm,
    "%": 0.01,
    "-": 1,
}
# So that a spacing laid out exactly at its limit passes.
ROUNDING = 1e-9
TRANSCRIBED = "The clauses come from transcriptions, not from the standards' own text."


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
    """It passes when `demand` is at most `capacity`. Both are in SI, and are shown in `unit`.

    For a minimum, the demand is what the clause asks and the capacity what the wall has. A `trigger` cannot fail: it
    says whether further clauses apply. A `detail` is a rule on sizes, bars or materials, and not a force or a strain
    against its limit; `needs` names the part that it measures. `where` is the section and case that govern.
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

    @property
    def exceeded(self) -> bool:
        return self.demand > self.capacity + ROUNDING * abs(self.capacity)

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
        if self.trigger:
            return "needed" if self.exceeded else "not needed"
        return "FAILS" if self.exceeded else "passes"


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
    """`doubts` keep checks that all pass from being a pass. `caveats` are shown beside the verdict, whatever it is."""

    subject: str
    checks: tuple[Check, ...]
    _: KW_ONLY
    doubts: tuple[str, ...] = ()
    caveats: tuple[str, ...] = (TRANSCRIBED,)

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.exceeded and not check.trigger)

    @property
    def governing(self) -> Check | None:
        """Of those with a finite ratio: the worst force or strain that fails, else detail that fails, else demand."""
        # Detailing is often right at its limit, which says nothing of the margin.
        ranked = [c for c in self.checks if not c.trigger and math.isfinite(c.usage) and (c.exceeded or not c.detail)]
        return max(ranked, key=lambda check: (check.exceeded, not check.detail, check.usage), default=None)

    def to_frame(self) -> pd.DataFrame:
        rows = []
        for c in self.checks:
            values = [value / SCALES[c.unit] if math.isfinite(value) else math.nan for value in (c.demand, c.capacity)]
            note = f"missing: {c.missing}" if c.missing else c.where
            rows.append((c.part, c.name, c.clause, *values, c.unit, c.verdict, note))
        columns = ["part", "check", "clause", "demand", "capacity", "unit", "verdict", "note"]
        return pd.DataFrame(rows, columns=columns).set_index(["part", "check"])

    def _summary(self) -> str:
        failed = ", ".join(f"{check.part} {check.name} ({check.clause})" for check in self.failures)
        verdict = f"fails {failed}" if failed else "incomplete" if self.doubts else "passes every check"
        return "\n".join([f"{self.subject}: {verdict}", *self.doubts, *self.caveats])
