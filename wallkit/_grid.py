"""A user's CSV or xlsx file as rows of cells, and those cells as numbers, as a spreadsheet in any locale saves them."""

import csv
import io
import math
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from wallkit._files import PathLike, read_text, require_file
from wallkit.errors import InputError

Cell = str | float
DELIMITERS = (";", "\t", ",", "|")
MAX_COLUMNS = 500
# A workbook is zipped XML, about ten times its own size.
UNZIPPED_FACTOR = 20

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eEdD][+-]?\d+)?", re.ASCII)
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. ]\d{3})+(,\d+)?", re.ASCII),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?", re.ASCII),
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
SPACES_AND_MINUS = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\ufeff": None, "\u200b": None})


@dataclass(frozen=True)
class Grid:
    """`rows` leaves out the empty ones, and is keyed by row number. A workbook's own numbers are floats."""

    rows: dict[int, list[Cell]]
    delimiter: str | None


class Numbers:
    """Reads numbers by the decimal mark that a file's numeric cells show."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None) -> None:
        shown = {_decimal_mark(cell) for cell in cells if isinstance(cell, str)} - {None}
        self._mark = shown.pop() if len(shown) == 1 else None if shown else {";": ",", ",": "."}.get(delimiter or "")

    def __call__(self, cell: Cell) -> float:
        if not isinstance(cell, str):
            return cell
        if _EITHER.fullmatch(cell) and cell[-4] != self._mark:
            whole = cell[:-4] + cell[-3:]
            raise InputError(
                f"{cell} could mean {whole} or {int(whole) / 1000:g}. Save the file without thousands separators, "
                "or write a fourth decimal."
            )
        if _PLAIN.fullmatch(cell):
            value = float(cell.lower().replace(",", ".").replace("d", "e"))
        elif marks := [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]:
            value = float(re.sub(rf"[^\d+\-{marks[0]}]", "", cell).replace(",", "."))
        else:
            found = f"{cell[:30]!r} is not a number" if cell else "the cell is empty"
            raise InputError(f"{found}. Write a bare number there, with no unit.")
        if not math.isfinite(value):
            raise InputError(f"{cell[:30]} is too large. Check it.")
        return value


def is_workbook(path: PathLike) -> bool:
    return zipfile.is_zipfile(Path(path).expanduser())


def read_grid(path: PathLike, max_megabytes: int) -> Grid:
    """By the file's contents, whatever its name. Of a workbook, the first visible sheet that holds anything."""
    file = require_file(path, max_megabytes)
    if is_workbook(file):
        return Grid(_tidy(enumerate(_sheet_rows(file, max_megabytes), 1), path), None)
    return split_text(read_text(path, max_megabytes), path)


def split_text(text: str, path: PathLike) -> Grid:
    hint = re.match(r"\"?sep=(.)\"?\n", text, re.I)
    delimiter = hint[1] if hint else _delimiter(text)
    reader = csv.reader(io.StringIO("\n" + text[hint.end() :] if hint else text), delimiter=delimiter, strict=True)
    try:
        return Grid(_tidy(((reader.line_num, row) for row in reader), path), delimiter)
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}. Check its quotation marks.") from None


def _delimiter(text: str) -> str:
    """The first that splits most lines alike. Commas come late, since they may be decimal."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:200_000].split("\n")[:400] if line.strip()]
    counts = {mark: Counter(filter(None, (line.count(mark) for line in lines))) for mark in DELIMITERS}
    alike = {mark: max(found.values(), default=0) for mark, found in counts.items()}
    return next(mark for mark in DELIMITERS if alike[mark] >= 0.6 * max(alike.values()))


def _sheet_rows(file: Path, max_megabytes: int) -> list[tuple[object, ...]]:
    import openpyxl  # Slow to import, and seldom needed.

    try:
        with zipfile.ZipFile(file) as archive:
            size = sum(item.file_size for item in archive.infolist())
        if size > UNZIPPED_FACTOR * max_megabytes * 2**20:
            raise InputError(f"{file} unpacks to {size / 2**20:.0f} MB, which is over the limit. Save it as CSV.")
        with file.open("rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles.
            for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()
                rows = list(sheet.iter_rows(values_only=True)) if sheet.sheet_state == "visible" else []
                if any(cell is not None for row in rows for cell in row):
                    return rows
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise.
        raise InputError(f"{file} is not an xlsx workbook, or is damaged. Save it again as xlsx or CSV.") from None
    return []


def _tidy(rows: Iterable[tuple[int, Iterable[object]]], path: PathLike) -> dict[int, list[Cell]]:
    tidy = {}
    for number, row in rows:
        cells = [_cell(value) for value in row]
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"{path}, row {number}: more than {MAX_COLUMNS} columns. Check that it is the right file.")
        if cells:
            tidy[number] = cells
    return tidy


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).translate(SPACES_AND_MINUS).strip()


def _decimal_mark(cell: str) -> str | None:
    """The mark that this cell can only be using for decimals."""
    if _EITHER.fullmatch(cell):
        return None
    if _PLAIN.fullmatch(cell):
        return "," if "," in cell else "." if "." in cell else None
    marks = [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]
    return marks[0] if len(marks) == 1 else None
