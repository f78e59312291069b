"""A table in a language and a unit of force: for a file, with its columns' names, or for reading, with headings."""

import csv
import re
from collections.abc import Hashable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from wallkit.quantities.declared import (
    NAMES,
    ROW_QUANTITIES,
    ROW_UNITS,
    WORDS,
    Quantity,
    in_study,
    label,
    quantities,
    terms,
)
from wallkit.quantities.measures import BY_PLAIN_FORM, UNITS, Unit
from wallkit.text import CATALOGUES, Text, Wording, capitalised

WHOLE_BUILDING = Text("whole building")
_BRACKETED = re.compile(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]")


def for_file(frame: pd.DataFrame, wording: Wording) -> pd.DataFrame:
    return _ForFile(wording).table(frame)


def for_reading(frame: pd.DataFrame, wording: Wording) -> tuple[pd.DataFrame, dict[str, str]]:
    """With it, the name of each symbol that heads a column."""
    reading = _ForReading(wording)
    return reading.table(frame), reading.symbols


def stated_unit(text: str) -> tuple[str, Unit, str] | None:
    """For a user's own column or axis, which nothing declares: `shear_tonf` or `Shear (tonf)`, split at its unit.

    The last item is the unit as it was typed.
    """
    if match := _BRACKETED.fullmatch(text):
        typed = re.sub("[-*. ]+", "·", match[2]).replace("2", "²").casefold()
        return next(((match[1], unit, match[2]) for unit in UNITS.values() if unit.symbol.casefold() == typed), None)
    for unit in sorted(UNITS.values(), key=lambda unit: -len(unit.key)):
        name, ending = text[: -len(unit.key) - 1], text[-len(unit.key) - 1 :]
        if unit.key and ending.casefold() == f"_{unit.key}":
            return None if name.endswith("_per") else (name, unit, ending[1:])
    return None


class _ForFile:
    """Each column and index level is treated by what is declared of it. Whatever is not declared is the user's."""

    def __init__(self, wording: Wording) -> None:
        self.wording = wording

    def table(self, frame: pd.DataFrame) -> pd.DataFrame:
        by_row = self._row_factors(frame)
        named = [_holds(name) == NAMES for name in frame.columns.names]
        columns, headings = {}, []
        for place, key in enumerate(frame.columns):
            parts = list(zip(key if frame.columns.nlevels > 1 else [key], named, strict=True))
            cells = frame.iloc[:, place].reset_index(drop=True)
            own = [part for part, is_name in parts if not is_name]
            # Of a heading's several levels, such as a force over its mean, the one with a unit says what it holds.
            telling = max(own, key=lambda part: (bool(_unit_of(part)), bool(_declared(part))), default=None)
            columns[place] = self._cells(telling, cells, by_row)
            headings.append([self._name(part) if is_name else self._heading(part) for part, is_name in parts])
        levels = [
            self._cells(name, pd.Series(frame.index.get_level_values(place)), 1)
            for place, name in enumerate(frame.index.names)
        ]
        table = pd.DataFrame(columns, index=range(len(frame)))
        table.index = _index(levels, [name and self._heading(name) for name in frame.index.names])
        table.columns = _index(list(zip(*headings, strict=True)) or [[]] * len(named), self._level_names(frame))
        return table

    def _unit(self, unit: Unit) -> Unit:
        return unit.with_force(self.wording.units)

    def _factor(self, unit: Unit | None) -> float:
        return unit.scale / self._unit(unit).scale if unit else 1

    def _row_factors(self, frame: pd.DataFrame) -> Any:
        for name in (*frame.index.names, *frame.columns):
            if (holds := _holds(name)) in (ROW_UNITS, ROW_QUANTITIES):
                cells = frame.index.get_level_values(name) if name in frame.index.names else frame[name]
                find = BY_PLAIN_FORM.get if holds == ROW_UNITS else _unit_of
                return np.array([self._factor(find(cell)) for cell in cells])
        return 1

    def _cells(self, column: Any, cells: pd.Series, by_row: Any) -> pd.Series:
        factor = self._factor(_unit_of(column)) * by_row
        if cells.dtype.kind in "iuf" and _holds(column) != NAMES:
            return cells if np.all(factor == 1) else cells * factor
        factors = np.broadcast_to(factor, len(cells))
        found = [
            self._cell(_holds(column), _reserved(column, cell), each) for cell, each in zip(cells, factors, strict=True)
        ]
        return pd.Series(found, dtype=cells.dtype if cells.dtype == object else None)

    def _cell(self, holds: str, cell: Any, factor: float) -> Any:
        if not isinstance(cell, str):
            return cell * factor if factor != 1 and holds != NAMES and isinstance(cell, int | float) else cell
        if holds == ROW_UNITS:
            return self._unit_cell(BY_PLAIN_FORM[cell]) if cell in BY_PLAIN_FORM else cell
        if holds == ROW_QUANTITIES:
            return self._row_heading(cell)
        return self._word(cell) if holds == WORDS else self._name(cell)

    def _name(self, name: Any) -> Any:
        return self.wording.say(name)

    def _word(self, cell: str) -> str:
        return self.wording.text(cell if self.wording.language == "en" else _as_term(cell))

    def _unit_cell(self, unit: Unit) -> str:
        return self._unit(unit).plain

    def _row_heading(self, column: str) -> str:
        return self._heading(column)

    def _level_names(self, frame: pd.DataFrame) -> list[Hashable]:
        return list(frame.columns.names)

    def _heading(self, column: Any) -> Any:
        if declared := _declared(column):
            return self._declared_heading(declared)
        if isinstance(column, Text) or column in terms():
            return self._keyword_heading(column)
        self.wording.say(column)
        if not (unit := _unit_of(column)) or self._factor(unit) == 1 or not (stated := stated_unit(column)):
            return column
        before, _, after = column.rpartition(stated[2])
        return before + (self._unit(unit).symbol if after else self._unit(unit).key) + after

    def _keyword_heading(self, keyword: str) -> str:
        return self._released(keyword) or self._word(keyword)

    def _declared_heading(self, declared: Quantity) -> str:
        converted = replace(declared, unit=self._unit(declared.unit))
        if self.wording.language == "en":
            return converted.column
        unit = converted.unit.key.replace("_", " ")
        return self._released(converted.column) or f"{self.wording.text(declared.name)} {unit}".strip()

    def _released(self, column: str) -> str:
        return _released_columns(self.wording.language).get(column, "")


class _ForReading(_ForFile):
    def __init__(self, wording: Wording) -> None:
        super().__init__(wording)
        self.symbols: dict[str, str] = {}

    def _unit(self, unit: Unit) -> Unit:
        return super()._unit(unit).shown

    def _cell(self, holds: str, cell: Any, factor: float) -> Any:
        if isinstance(cell, bool | np.bool_):
            return self.wording.say(Text("yes") if cell else Text("no"))
        return super()._cell(holds, cell, factor)

    def _word(self, cell: str) -> str:
        return self.wording.text(_as_term(cell))

    def _unit_cell(self, unit: Unit) -> str:
        return self._unit(unit).symbol

    def _row_heading(self, column: str) -> str:
        return self.wording.say(declared.label) if (declared := _declared(column)) else self._heading(column)

    def _level_names(self, frame: pd.DataFrame) -> list[Hashable]:
        return [None] * frame.columns.nlevels

    def _keyword_heading(self, keyword: str) -> str:
        return self.wording.say(capitalised(_as_term(keyword)))

    def _declared_heading(self, declared: Quantity) -> str:
        declared = in_study(declared, self.wording.study)
        if not declared.symbol:
            return self.wording.say(declared.label)
        self.symbols[declared.symbol] = self.wording.say(declared.name)
        return label(declared.symbol, self._unit(declared.unit))


def _as_term(cell: str) -> Any:
    """A `Text` is no keyword, even where a user's name in its gap is spelt as one."""
    return cell if isinstance(cell, Text) else terms().get(cell, cell)


def _declared(column: Any) -> Quantity | None:
    return quantities().get(column) if isinstance(column, str) else None


def _unit_of(column: Any) -> Unit | None:
    """Of a user's own column, only a unit of force is trusted: `bars_per_m` is no curvature."""
    if declared := _declared(column):
        return declared.unit if declared.unit.key else None
    stated = stated_unit(column) if type(column) is str else None
    return stated[1] if stated and stated[1].has_force else None


def _reserved(column: Any, cell: Any) -> Any:
    """No wall may bear this name among the verdicts, where pandas may not have kept it as a `Text`."""
    return WHOLE_BUILDING if column == "subject" and cell == WHOLE_BUILDING else cell


def _holds(column: Any) -> str:
    return declared.holds if (declared := _declared(column)) else ""


def _index(levels: list[Any], names: list[Any]) -> pd.Index:
    return pd.MultiIndex.from_arrays(levels, names=names) if len(names) > 1 else pd.Index(levels[0]).rename(names[0])


@cache
def _released_columns(language: str) -> dict[str, str]:
    """The column names that files in this language were released with, where the catalogue would give others."""
    path = CATALOGUES / language / "released-columns.csv"
    return dict(csv.reader(path.read_text(encoding="utf-8").splitlines()[1:])) if path.exists() else {}
