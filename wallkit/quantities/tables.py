"""A table in a language and a unit of force: for a file, with its columns' names, or for reading, with headings."""

import csv
from collections.abc import Hashable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from wallkit.quantities.declared import NAMES, ROW_QUANTITIES, ROW_UNITS, WORDS, Quantity, label, quantities, terms
from wallkit.quantities.measures import BY_PLAIN_FORM, UNITS, Unit
from wallkit.text import CATALOGUES, Text, Wording, capitalised

WHOLE_BUILDING, NONLINEAR_ANALYSIS = Text("whole building"), Text("nonlinear analysis")
# They stand among the names of walls, where pandas may not keep them as `Text`.
RESERVED_NAMES = (WHOLE_BUILDING, NONLINEAR_ANALYSIS)


def for_file(frame: pd.DataFrame, wording: Wording) -> pd.DataFrame:
    return _ForFile(wording).table(frame)


def for_reading(frame: pd.DataFrame, wording: Wording) -> tuple[pd.DataFrame, dict[str, str]]:
    """With it, the name of each symbol that heads a column."""
    reading = _ForReading(wording)
    return reading.table(frame), reading.symbols


def stated_unit(text: str) -> tuple[str, Unit, str] | None:
    """For a user's own column or axis, which nothing declares: `shear_tonf` or `Shear (tonf)`, split at its unit."""
    for unit in sorted(filter(lambda unit: unit.key, UNITS.values()), key=lambda unit: -len(unit.key)):
        for form, ending in (("key", f"_{unit.key}"), ("symbol", f" ({unit.symbol})"), ("plain", f" ({unit.plain})")):
            if text.endswith(ending):
                return text.removesuffix(ending), unit, form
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
            columns[place] = self._cells(next((part for part in own if _declared(part)), own and own[0]), cells, by_row)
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
        found = [self._cell(_holds(column), cell, each) for cell, each in zip(cells, factors, strict=True)]
        return pd.Series(found, dtype=cells.dtype if cells.dtype == object else None)

    def _cell(self, holds: str, cell: Any, factor: float) -> Any:
        if not isinstance(cell, str):
            return cell * factor if factor != 1 and holds != NAMES and isinstance(cell, int | float) else cell
        if holds == ROW_UNITS:
            return self._unit_cell(BY_PLAIN_FORM[cell]) if cell in BY_PLAIN_FORM else cell
        if holds == ROW_QUANTITIES:
            return self._row_heading(cell)
        return self._word(cell) if holds == WORDS or cell in RESERVED_NAMES else self._name(cell)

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
        if not isinstance(column, str) or not (stated := stated_unit(column)) or self._factor(stated[1]) == 1:
            return column
        name, unit, form = stated
        return f"{name}_{self._unit(unit).key}" if form == "key" else f"{name} ({getattr(self._unit(unit), form)})"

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
    if declared := _declared(column):
        return declared.unit
    return stated[1] if type(column) is str and (stated := stated_unit(column)) else None


def _holds(column: Any) -> str:
    return declared.holds if (declared := _declared(column)) else ""


def _index(levels: list[Any], names: list[Any]) -> pd.Index:
    return pd.MultiIndex.from_arrays(levels, names=names) if len(names) > 1 else pd.Index(levels[0]).rename(names[0])


@cache
def _released_columns(language: str) -> dict[str, str]:
    """The column names that files in this language were released with, where the catalogue would give others."""
    path = CATALOGUES / language / "released-columns.csv"
    return dict(csv.reader(path.read_text(encoding="utf-8").splitlines()[1:])) if path.exists() else {}
