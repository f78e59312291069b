"""The one reader of the tables that users give. See docs/tables.md."""

import math
import re
import sys
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

from wallkit.errors import InputError, refusal_at, suggestion, warn_validity
from wallkit.files.grid import MAX_CELLS, Percentage, Row, Sheet, open_sheets
from wallkit.files.headings import Column, Headings, plain_name
from wallkit.files.headings import MissingUnit as MissingUnit
from wallkit.files.numbers import Cell, TableNumbers, largest, require_finite
from wallkit.files.text import PathLike, at_row
from wallkit.text import Text, joined

MAX_MEGABYTES = 100
MAX_ROWS = 400_000
MAX_TITLE_ROWS = 30

_NUMERIC = re.compile(r"[+-]?[.,]?\d")


def read_table(
    path: PathLike,
    required: Collection[str],
    optional: Collection[str] = (),
    *,
    text: Collection[str] = (),
    aliases: Mapping[str, str] | None = None,
    units: Mapping[str, Mapping[str, float]] | None = None,
    assumed_units: Mapping[str, str] | None = None,
    unused: Collection[str] = (),
    sheet: str | None = None,
) -> dict[int, dict[str, Cell]]:
    """Each row's cells by column, under its row number: from the one sheet with the `required` columns, or `sheet`.

    Cells are numbers, but for the columns named in `text`. Empty optional cells are left out. So are other columns,
    with a warning unless they are known to be `unused`. `aliases` has a column's other headings, parted by commas.
    A column in `units` has one of those after its name, in the row under it or in `assumed_units`, and is multiplied
    by its value. A column whose name ends in a unit, as `length_m` does, is converted to that.
    """
    headings = Headings(required, optional, text, aliases or {}, units or {}, assumed_units or {}, unused)
    table: dict[int, dict[str, Cell]] = {}
    passed_over: list[str] = []
    with open_sheets(path, MAX_MEGABYTES) as sheets:
        found, rows = _find_header(sheets, headings, sheet, path)
        place = Text("{path}, sheet {sheet!r}", path=path, sheet=found.name) if len(sheets) > 1 else str(path)
        for block in _blocks(rows, headings, found.delimiter, place):
            table.update(block.converted())
            passed_over += [heading for heading in block.passed_over() if heading not in passed_over]
    if not table:
        raise InputError("{place} has 0 rows under its header. Add some.", place=place)
    if strange := [heading for heading in passed_over if not headings.is_unused(heading)]:
        warn_validity(
            "{place}: these columns are not read: {columns}. "
            "If one of them matters, give it the heading that the manual has.",
            place=place,
            columns=joined(", ", (Text("{heading!r}", heading=heading) for heading in strange)),
        )
    return table


def walls_in(path: PathLike, table: Mapping[int, dict[str, Cell]], build: Callable[[dict[str, Any]], Any]) -> list[Any]:
    """The wall that `build` makes of each row. No two may share a name, and a refusal says which row it is of."""
    walls: dict[str, Any] = {}
    for number, row in table.items():
        with refusal_at(Text("{path}, row {number}", path=str(path), number=number)):
            wall = build(row)
            if walls.setdefault(wall.name, wall) is not wall:
                raise InputError("an earlier wall is also named {name!r}. Give each its own name.", name=wall.name)
    return list(walls.values())


def _find_header(
    sheets: list[Sheet], headings: Headings, wanted: str | None, path: PathLike
) -> tuple[Sheet, Iterator[Row]]:
    """The sheet, and its rows from the header on. Only the top of each other sheet is read."""
    if wanted is not None:
        names = [sheet.name for sheet in sheets if sheet.name]
        sheets = [sheet for sheet in sheets if sheet.name and sheet.name.casefold() == wanted.casefold()]
        if not sheets:
            mend = suggestion(wanted, names) if names else Text("It is not a workbook: name no sheet.")
            raise InputError("{path} has no sheet {sheet!r}. {mend}", path=path, sheet=wanted, mend=mend)
    required = set(headings.required)
    best = []
    for sheet in sheets:
        if top := list(islice(sheet.rows, MAX_TITLE_ROWS)):
            scores = [len(headings.names_in(cells) & required) for _, cells in top]
            best.append((max(scores), sheet, top, scores.index(max(scores))))
    if not best:
        columns = ", ".join(headings.required)
        raise InputError(
            "{path} is empty. It needs a header with {columns}, and rows under it.", path=path, columns=columns
        )
    if len(whole := [sheet for score, sheet, *_ in best if score == len(required)]) > 1:
        found = (Text("{name!r} (hidden)" if each.hidden else "{name!r}", name=each.name) for each in whole)
        raise InputError(
            "{path}: sheets {names} each hold such a table. Choose one with `sheet`, or keep only one.",
            path=path,
            names=joined(", ", found),
        )
    _, sheet, top, start = max(best, key=lambda each: each[0])
    for number, title in top[:start]:
        with refusal_at(at_row(path, number)):
            headings.require_agreement(title)
    return sheet, chain(top[start:], sheet.rows)


@dataclass
class _Block:
    """A header and the rows under it. Tables that were pasted together have a block each."""

    place: str
    delimiter: str | None
    headings: Headings
    header: list[Cell]
    columns: dict[str, Column]
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    unnamed: set[int] = field(default_factory=set)
    widths: set[int] = field(default_factory=set)
    overflow: Row | None = None

    def __post_init__(self) -> None:
        self._blanks = [index for index, heading in enumerate(self.header) if heading == ""]
        self._indices = [column.index for column in self.columns.values()]

    def add(self, number: int, cells: list[Cell]) -> None:
        width, past = len(cells), range(len(self.header), len(cells))
        if filled := [index for index in chain(self._blanks, past) if index < width and cells[index] != ""]:
            if self.delimiter and past and any(self.header[: filled[-1]]) and not any(self.header[filled[-1] :]):
                raise self._shifted(number, cells)
            self.unnamed.update(filled)
        # A decimal comma may push only empty cells off the end, and then just the row's length shows it.
        if self.delimiter == ",":
            self.widths.add(width)
            if past and re.search(r"(^|,)[+-]?\d+,\d+(,|$)", ",".join(map(str, cells))):
                self.overflow = max(self.overflow or (0, []), (number, cells), key=lambda row: len(row[1]))
        self.rows[number] = [cells[index] if index < width else "" for index in self._indices]

    def _shifted(self, number: int, cells: list[Cell]) -> InputError:
        return InputError(
            "{row}: {cells} cells under {headings} headings. Name each column, and in a file separated by commas "
            "write numbers with a decimal point and no thousands separator.",
            row=at_row(self.place, number),
            cells=len(cells),
            headings=len(self.header),
        )

    def passed_over(self) -> list[str]:
        named = [_as_text(cell) for index, cell in enumerate(self.header) if cell != "" and index not in self._indices]
        return [*named, *(Text("unnamed column {number}", number=index + 1) for index in sorted(self.unnamed))]

    def converted(self) -> Iterator[tuple[int, dict[str, Cell]]]:
        if self.overflow and len(self.overflow[1]) > min(self.widths):
            raise self._shifted(*self.overflow)
        plan = [(at, name, each, name in self.headings.text) for at, (name, each) in enumerate(self.columns.items())]
        numbers = TableNumbers(
            [
                ([] if is_text else [cells[at] for cells in self.rows.values()], _most(name, column))
                for at, name, column, is_text in plan
            ]
        )
        for number in list(self.rows):
            cells, row = self.rows.pop(number), dict[str, Cell]()
            for at, name, column, is_text in plan:
                try:
                    if (cell := cells[at]) != "":
                        row[name] = _as_text(cell) if is_text else _as_number(cell, numbers, at, column)
                    elif name in self.headings.required:
                        raise InputError("the cell is empty. Fill it, or delete the row.")
                except InputError as error:  # `refusal_at` would double the time of a large table.
                    gaps = {"row": at_row(self.place, number), "heading": column.heading, "error": str(error)}
                    raise InputError("{row}, column {heading}: {error}", **gaps) from None
            yield number, row


def _blocks(rows: Iterator[Row], headings: Headings, delimiter: str | None, place: str) -> Iterator[_Block]:
    def start(number: int, header: list[Cell]) -> tuple[_Block, Iterable[Row]]:
        """Also gives back the row under the header, unless it held the units."""
        under = list(islice(rows, 1))
        unit_row = under.pop()[1] if under and headings.are_units(header, under[0][1]) else []
        try:
            return _Block(place, delimiter, headings, header, headings.columns(header, unit_row)), under
        except InputError as error:
            raise type(error)(joined(": ", [at_row(place, number), str(error)])) from None

    block, under = start(*next(rows))
    count = 0
    titles: list[Row] = []
    while row := next(iter(under), None) or next(rows, None):
        (number, cells), under = row, []
        first = next((column for name, column in block.columns.items() if name not in headings.text), None)
        probe = cells[first.index] if first and first.index < len(cells) else ""
        has_number = not isinstance(probe, str) or _NUMERIC.match(probe)
        if not has_number and len(headings.names_in(cells) & set(headings.required)) > len(headings.required) / 2:
            for title, words in titles:
                del block.rows[title]
                with refusal_at(at_row(place, title)):
                    headings.require_agreement(words)
            yield block
            (block, under), titles = start(number, cells), []
            continue
        titles = [*titles[-2:], row] if not has_number and len(cells) - cells.count("") == 1 else []
        block.add(number, cells)
        if (count := count + 1) > MAX_ROWS or count * len(block.columns) > MAX_CELLS:
            gaps = {"place": place, "rows": MAX_ROWS, "cells": MAX_CELLS}
            raise InputError("{place} is over the limit of {rows:,} rows or {cells:,} cells. Split it.", **gaps)
    yield block


def _most(name: str, column: Column) -> float:
    if column.unit is None or name.endswith(f"_{plain_name(column.unit)}"):
        return largest(name)
    return largest(column.unit) if math.isinf(own := largest(name)) else own / column.factor


def _as_number(cell: Cell, numbers: TableNumbers, at: int, column: Column) -> float:
    if column.unit == "%":
        cell = cell * 100 if isinstance(cell, Percentage) else cell.rstrip("% ") if isinstance(cell, str) else cell
    if isinstance(cell, str) and cell.startswith("="):
        raise InputError(
            "the formula {cell} has no result. Open the workbook in a spreadsheet and save it.", cell=cell[:30]
        )
    return require_finite(numbers.in_column(cell, at) * column.factor, cell)


def _as_text(cell: Cell) -> str:
    # Interned, since a large table repeats a few names.
    return sys.intern(unicodedata.normalize("NFC", cell) if isinstance(cell, str) else f"{cell:.15g}")
