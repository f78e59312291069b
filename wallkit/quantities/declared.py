"""What the CSV files here declare: every column of a table, and every keyword that a reader sees."""

import csv
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from wallkit.errors import require_choice
from wallkit.quantities.measures import FORCES, UNITS, Unit
from wallkit.text import Composed, Text, capitalised

# What a column holds when it is not numbers: wallkit's own words, names that must stay as they are, a plain unit for
# the row's numbers, or the column name of the row's quantity.
WORDS, NAMES, ROW_UNITS, ROW_QUANTITIES = "words", "names", "units", "quantities"
# Released with an ending that elsewhere means a force over an area.
_RELEASED_AS = {f"stiffness_{force}_times_m2": f"stiffness_{force}_m2" for force in ("tonf", "kn")}


class Label(Composed):
    """A name and its unit, such as `Moment (tonf·m)`. An axis or a slider that bears it can change unit."""

    @property
    def unit(self) -> Unit:
        return self._parts[1]


def label(name: str, unit: Unit) -> Label:
    return Label(_with_unit, name, unit)


@dataclass(frozen=True)
class Quantity:
    """A declared quantity in one of its units. `quantity` looks it up.

    Attributes:
        key: The column's name without its unit.
        name: What it is called, in lower case.
        symbol: As a journal prints it, with `_` before a subscript; or empty.
        unit: That of the column's numbers.
        holds: `numbers`, or the kind of text that the column holds.
    """

    key: str
    name: Text
    symbol: str
    unit: Unit
    holds: str = "numbers"

    @property
    def column(self) -> str:
        """Its name in `to_frame()` and in CSV files."""
        column = f"{self.key}_{self.unit.key}" if self.unit.key else self.key
        return _RELEASED_AS.get(column, column)

    @property
    def label(self) -> Label:
        """For an axis or a slider whose numbers come from `of`."""
        return label(capitalised(self.name), self.unit.shown)

    def of(self, values: Any) -> Any:
        """SI `values` in the unit of its label."""
        return values / self.unit.shown.scale


def quantity(column: str) -> Quantity:
    """The declared quantity that a column holds.

    Args:
        column: Its name, with its unit.

    Example:
        >>> curvature = quantity("curvature_per_m")
        >>> curvature.symbol, curvature.label, curvature.of(0.004)
        ('φ', 'Curvature (1/km)', 4.0)
    """
    if column not in quantities():
        require_choice("column", column, quantities())
    return quantities()[column]


def term(keyword: str) -> Text:
    """How a keyword reads in a sentence, a legend or a table.

    Args:
        keyword: One of wallkit's own, such as a sense, a model or a law.

    Example:
        >>> term("flange_in_tension")
        'flange in tension'
    """
    if keyword not in terms():
        require_choice("keyword", keyword, terms())
    return terms()[keyword]


@cache
def quantities() -> dict[str, Quantity]:
    """By column. A quantity declared in one unit of force has a column in the other too."""
    found = {}
    for row in declarations("quantities"):
        bare = Quantity(row["key"], Text(row["name"]), row["symbol"], UNITS[""])
        if row["units"] in (WORDS, NAMES, ROW_UNITS, ROW_QUANTITIES):
            found[bare.column] = replace(bare, holds=row["units"])
            continue
        for unit in (UNITS[key.strip("-")] for key in row["units"].split()):
            found |= {each.column: each for each in (replace(bare, unit=unit.with_force(force)) for force in FORCES)}
    return found


@cache
def in_study(declared: Quantity, study: str) -> Quantity:
    """A user's table may hold an everyday key such as `ratio`, so only a study's own tables say what it is of."""
    rows = (row for row in declarations("studies") if (row["study"], row["key"]) == (study, declared.key))
    return next((replace(declared, name=Text(row["name"]), symbol=row["symbol"]) for row in rows), declared)


@cache
def terms() -> dict[str, Text]:
    return {row["key"]: Text(row["name"]) for row in declarations("terms")}


def declarations(kind: str) -> list[dict[str, str]]:
    return list(csv.DictReader(Path(__file__).with_name(f"{kind}.csv").read_text(encoding="utf-8").splitlines()))


def _with_unit(name: str, unit: object) -> str:
    return f"{name} ({unit})" if str(unit) else name
