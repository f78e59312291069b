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
from wallkit.files.text import PathLike, read_text, require_file
from wallkit.text import Text

Row = tuple[int, list[Cell]]
DELIMITERS = (";", "\t", ",", "|")
MAX_COLUMNS = 500
MAX_LINE = 1_000_000
MAX_CELLS = 6_000_000

SPACES_AND_MINUS = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\ufeff": None, "\u200b": None})


class Percentage(float):
    """A fraction that its workbook shows as a percentage."""


@dataclass(frozen=True)
class Sheet:
    """Its rows are yet to be read, and leave out the empty ones. A workbook's own numbers are floats.

    A text file is one sheet with no name, whose rows keep their last empty cells.
    """

    rows: Iterator[Row]
    delimiter: str | None
    name: str = ""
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


def read_sheets(path: PathLike, max_megabytes: int) -> list[tuple[str, dict[int, list[Cell]]]]:
    """The name of each visible sheet, even an empty one, and all its rows by number."""
    found, count = [], 0
    with open_sheets(path, max_megabytes) as sheets:
        for sheet in (sheet for sheet in sheets if not sheet.hidden):
            rows = {}
            for number, cells in sheet.rows:
                rows[number] = cells
                if (count := count + len(cells)) > MAX_CELLS:
                    raise InputError(
                        "{path} has over {most:,} cells, which is the limit. Trim it.", path=path, most=MAX_CELLS
                    )
            found.append((sheet.name, rows))
    return found


def tidy_cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else str(value)
    return (text if text.isascii() else text.translate(SPACES_AND_MINUS)).strip()


def _text_sheet(text: str, path: PathLike) -> Sheet:
    hint = re.match(r"\"?sep=(.)\"?\n", text, re.I)
    delimiter = hint[1] if hint else _delimiter(text)

    def lines() -> Iterator[str]:
        for line in re.finditer(r".*\n|.+", "\n" + text[hint.end() :] if hint else text):
            if line.end() - line.start() > MAX_LINE:
                raise InputError(
                    "{path} has a line of over {most:,} characters. Check that it is the right file.",
                    path=path,
                    most=MAX_LINE,
                )
            yield line[0]

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)

    def rows() -> Iterator[Row]:
        try:
            for row in reader:
                if any(row[MAX_COLUMNS:]):
                    raise csv.Error(Text("more than {most} columns", most=MAX_COLUMNS))
                if any(cells := [tidy_cell(value) for value in row[:MAX_COLUMNS]]):
                    yield reader.line_num, cells
        except csv.Error as error:
            mend = Text("Check its quotation marks, and that it is the right file.")
            gaps = {"path": path, "line": reader.line_num, "error": str(error), "mend": mend}
            raise InputError("{path}, line {line}: {error}. {mend}", **gaps) from None

    return Sheet(rows(), delimiter)


def _delimiter(text: str) -> str:
    """The first that splits most lines alike. Commas come late, since they may be decimal."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:200_000].split("\n")[:400] if line.strip()]
    counts = {mark: Counter(filter(None, (line.count(mark) for line in lines))) for mark in DELIMITERS}
    alike = {mark: max(found.values(), default=0) for mark, found in counts.items()}
    return next(mark for mark in DELIMITERS if alike[mark] >= 0.6 * max(alike.values()))
