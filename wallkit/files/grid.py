"""A user's CSV file or workbook as rows of cells, as a spreadsheet in any locale saves them."""

import csv
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from wallkit.errors import InputError
from wallkit.files.numbers import Cell
from wallkit.files.numbers import Numbers as Numbers
from wallkit.files.text import PathLike, read_text, require_file

Row = tuple[int, list[Cell]]
DELIMITERS = (";", "\t", ",", "|")
MAX_COLUMNS = 500
MAX_LINE = 1_000_000
MAX_CELLS = 6_000_000

SPACES_AND_MINUS = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\ufeff": None, "\u200b": None})


class Percentage(float):
    """A fraction that its workbook shows as a percentage."""


@dataclass(frozen=True)
class Grid:
    """`rows` leaves out the empty ones, and is keyed by row number. A workbook's own numbers are floats."""

    rows: dict[int, list[Cell]]
    delimiter: str | None
    sheet: str | None = None


@dataclass(frozen=True)
class Sheet:
    """A grid that is yet to be read. A text file is one sheet with no name, whose rows keep their last empty cells."""

    rows: Iterator[Row]
    delimiter: str | None
    name: str | None = None
    hidden: bool = False


def is_workbook(path: PathLike) -> bool:
    return zipfile.is_zipfile(Path(path).expanduser())


@contextmanager
def open_sheets(path: PathLike, max_megabytes: int) -> Iterator[list[Sheet]]:
    """By the file's contents, whatever its name."""
    file = require_file(path, max_megabytes)
    if is_workbook(file):
        from wallkit.files.xlsx import workbook_sheets  # Slow to import, and seldom needed.

        with workbook_sheets(file, max_megabytes) as sheets:
            yield sheets
    else:
        yield [_text_sheet(read_text(path, max_megabytes), path)]


def read_grids(path: PathLike, max_megabytes: int) -> list[Grid]:
    """One for each visible sheet, even an empty one."""
    with open_sheets(path, max_megabytes) as sheets:
        return list(_grids(sheets, path))


def read_grid(path: PathLike, max_megabytes: int) -> Grid:
    """Of a workbook, the first visible sheet that holds anything."""
    with open_sheets(path, max_megabytes) as sheets:
        return next((grid for grid in _grids(sheets, path) if grid.rows), Grid({}, None))


def split_text(text: str, path: PathLike) -> Grid:
    return next(_grids([_text_sheet(text, path)], path))


def tidy_cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else str(value)
    return (text if text.isascii() else text.translate(SPACES_AND_MINUS)).strip()


def _grids(sheets: list[Sheet], path: PathLike) -> Iterator[Grid]:
    count = 0
    for sheet in (sheet for sheet in sheets if not sheet.hidden):
        rows = {}
        for number, cells in sheet.rows:
            while cells[-1] == "":
                cells.pop()
            rows[number] = cells
            if (count := count + len(cells)) > MAX_CELLS:
                raise InputError(f"{path} has over {MAX_CELLS:,} cells, which is the limit. Trim it.")
        yield Grid(rows, sheet.delimiter, sheet.name)


def _text_sheet(text: str, path: PathLike) -> Sheet:
    hint = re.match(r"\"?sep=(.)\"?\n", text, re.I)
    delimiter = hint[1] if hint else _delimiter(text)

    def lines() -> Iterator[str]:
        for line in re.finditer(r".*\n|.+", "\n" + text[hint.end() :] if hint else text):
            if line.end() - line.start() > MAX_LINE:
                raise InputError(f"{path} has a line of over {MAX_LINE:,} characters. Check that it is the right file.")
            yield line[0]

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)

    def rows() -> Iterator[Row]:
        try:
            for row in reader:
                if any(row[MAX_COLUMNS:]):
                    raise csv.Error(f"more than {MAX_COLUMNS} columns")
                if any(cells := [tidy_cell(value) for value in row[:MAX_COLUMNS]]):
                    yield reader.line_num, cells
        except csv.Error as error:
            raise InputError(
                f"{path}, line {reader.line_num}: {error}. Check its quotation marks, and that it is the right file."
            ) from None

    return Sheet(rows(), delimiter)


def _delimiter(text: str) -> str:
    """The first that splits most lines alike. Commas come late, since they may be decimal."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:200_000].split("\n")[:400] if line.strip()]
    counts = {mark: Counter(filter(None, (line.count(mark) for line in lines))) for mark in DELIMITERS}
    alike = {mark: max(found.values(), default=0) for mark, found in counts.items()}
    return next(mark for mark in DELIMITERS if alike[mark] >= 0.6 * max(alike.values()))
