"""Split plain text into a header, the columns' headings, and a table of numbers."""

import csv
import re
from dataclasses import dataclass

import numpy as np

from wallkit._arrays import Floats
from wallkit._grid import DELIMITERS, MAX_COLUMNS, Numbers
from wallkit.errors import InputError
from wallkit.records._channel import FORMATS, NUMBER

MAX_HEADER_LINES = 500

_NUMBER = re.compile(rf"{NUMBER}|[-+]?[1-9]\d{{0,2}}(?:\.\d{{3}})+,\d+", re.ASCII)
_GAPS = re.compile(r'[\s;|"]+')
_GAPS_OR_COMMAS = re.compile(r'[\s;|",]+')
_MISSING_VALUE = re.compile(r"nan|[-+]?inf|n/?a|null|#n/a|#[a-z/0]+[!?]", re.IGNORECASE)
_COMMENT = re.compile(r"\s*(?:#|%|//)")
# Begins or ends with a decimal, and is neither a comment nor a setting such as `dt = 0.01`.
_DAMAGED_ROW = re.compile(r"[-+]?\d*[.,]\d[^=:]*|[^#%/=:][^=:]*\d[.,]\d+(?:[eE][-+]?\d+)?")
# The last keeps a unit in brackets with the word before it.
_HEADING_GAPS = ("[;|\t]", ",", r"\s{2,}", r"\s+", r"\s+(?![(\[])")


@dataclass(frozen=True)
class Columns:
    """`headings` is empty where the columns have none. `header` is all the text above the numbers."""

    header: str
    headings: list[str]
    table: Floats
    line_numbers: list[int]


def split_columns(lines: list[tuple[int, str]]) -> Columns:
    lines = _without_idle_columns(lines)
    start = next((index for index, (_, line) in enumerate(lines[:MAX_HEADER_LINES]) if _is_data(line)), len(lines))
    header = [line[:1000] for _, line in lines[: min(start, MAX_HEADER_LINES)] if _cells(line, _GAPS_OR_COMMAS)]
    body = [
        (number, line)
        for number, line in lines[start:]
        if line.strip(' \t;|",') and not (_COMMENT.match(line) and not _is_data(line))
    ]
    if len(body) < 2:
        raise InputError(f"no series of numbers was found. {FORMATS}")

    commas_separate = not _has_decimal_commas([line for _, line in body])
    rows = [_cells(line, _GAPS_OR_COMMAS if commas_separate else _GAPS) for _, line in body]
    width = len(rows[0])
    if width > MAX_COLUMNS:
        raise InputError(f"line {body[0][0]} has over {MAX_COLUMNS} values. Put each series in a column.")
    headings = _headings(header, width)
    if header and _DAMAGED_ROW.fullmatch(header[-1].strip()):
        raise InputError(
            f"{header[-1]!r:.40}, above line {body[0][0]}, may be a damaged row. Mend it, or start it with #."
        )
    number_in = Numbers((cell for row in rows for cell in row), "," if commas_separate else None)
    table = np.empty((len(rows), width))
    for index, row in enumerate(rows):
        try:
            values = [number_in(cell) for cell in row]
            if len(row) != width:
                raise InputError(f"{len(row)} values after rows of {width}. {FORMATS}")
        except InputError as error:
            raise InputError(f"line {body[index][0]}: {error}") from None
        table[index] = values
    return Columns("\n".join(header), headings, table, [number for number, _ in body])


def _without_idle_columns(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Drop the columns that hold no number, such as notes, with their headings."""
    last = lines[-1][1] if lines else ""
    delimiter = next((mark for mark in DELIMITERS if mark in last), None)

    def split(line: str) -> list[str]:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter or ","))]

    width = len(split(last))
    idle = [index for index, cell in enumerate(split(last)) if not _is_data(cell)]
    if not 0 < len(idle) < width:
        return lines
    rows = [split(line) for _, line in lines]
    idle = [i for i in idle if not any(len(row) == width and _is_data(row[i]) for row in rows)]
    kept = ([cell for index, cell in enumerate(row) if index not in idle] if len(row) == width else [] for row in rows)
    return [
        (n, ";".join(cells) if cells and all(cells) else line) for (n, line), cells in zip(lines, kept, strict=True)
    ]


def _is_data(line: str) -> bool:
    cells = _cells(line[:1000], _GAPS_OR_COMMAS)[:20]
    return bool(cells) and all(_NUMBER.fullmatch(cell) or _MISSING_VALUE.fullmatch(cell) for cell in cells)


def _cells(line: str, separator: re.Pattern[str]) -> list[str]:
    return [cell for cell in separator.split(line) if cell.strip(",")]


def _has_decimal_commas(lines: list[str]) -> bool:
    """Where something else separates the cells, or else where no point is and each comma sits between digits."""
    if re.search(r'[^,\s;|"][;|\t]+\s*"?[-+.\d]|"[-+]?\d+,\d', lines[0]):
        return True
    if all("," not in line for line in lines):
        return False
    # A point that is not followed by three digits is no thousands mark, so it is the decimal one.
    if any(re.search(r"\.(?!\d{3}(?!\d))|(?<![\d.])0\.", line) for line in lines):
        return False
    return all(_NUMBER.fullmatch(cell) for line in lines for cell in _cells(line, _GAPS))


def _headings(header: list[str], width: int) -> list[str]:
    """From the last line above the numbers; joined to the one before it, where the last holds only units."""

    def split(line: str) -> list[str]:
        text = line.strip().lstrip("#%/ ")
        found = ([cell.strip(' "') for cell in re.split(gap, text) if cell.strip(' ",;')] for gap in _HEADING_GAPS)
        return next((cells for cells in found if len(cells) == width), []) if not re.search("[:=]", text) else []

    rows = [split(line) for line in header[-2:]]
    if (
        len(rows) == 2
        and all(rows)
        and all(re.fullmatch(r"[(\[]?(m?s|se[cg]|g|gal|-|.{1,2}/.*)[)\]]?", c) for c in rows[1])
    ):
        return [f"{name} ({unit.strip('()[]')})" for name, unit in zip(*rows, strict=True)]
    return rows[-1] if rows else []
