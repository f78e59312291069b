"""A code check, and a list of them."""

import math
from dataclasses import dataclass

import pandas as pd

from wallkit import units
from wallkit._display import ShownAsTable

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


@dataclass(frozen=True)
class Check:
    """It passes when `demand` is at most `capacity`. Both are in SI, and are shown in `unit`.

    For a minimum, the demand is what the clause asks and the capacity what the wall has. A `trigger` cannot fail: it
    says whether further clauses apply.
    """

    part: str
    name: str
    clause: str
    demand: float
    capacity: float
    unit: str
    trigger: bool = False

    @property
    def exceeded(self) -> bool:
        return self.demand > self.capacity + ROUNDING * abs(self.capacity)

    @property
    def usage(self) -> float:
        """Demand over capacity."""
        return self.demand / self.capacity if self.capacity > 0 else math.inf if self.exceeded else 0.0

    @property
    def verdict(self) -> str:
        if self.trigger:
            return "needed" if self.exceeded else "not needed"
        return "FAILS" if self.exceeded else "passes"


@dataclass(frozen=True, repr=False)
class Checks(ShownAsTable):
    subject: str
    checks: tuple[Check, ...]

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.exceeded and not check.trigger)

    def to_frame(self) -> pd.DataFrame:
        rows = [
            (c.part, c.name, c.clause, c.demand / SCALES[c.unit], c.capacity / SCALES[c.unit], c.unit, c.verdict)
            for c in self.checks
        ]
        columns = ["part", "check", "clause", "demand", "capacity", "unit", "verdict"]
        return pd.DataFrame(rows, columns=columns).set_index(["part", "check"])

    def _summary(self) -> str:
        failed = ", ".join(f"{check.part} {check.name} ({check.clause})" for check in self.failures)
        return f"{self.subject}: fails {failed}" if failed else f"{self.subject}: passes every check"
