"""Split plain text into a header and one or two columns of numbers."""

import re
import unicodedata

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError

NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[eEdD][-+]?\d+)?"
_NUMBER = re.compile(NUMBER, re.ASCII)
_GAPS = re.compile(r"[\s;|]+")
_GAPS_OR_COMMAS = re.compile(r"[\s;|,]+")
_MISSING_VALUE = re.compile(r"nan|[-+]?inf|n/?a|null|#n/a|#[a-z/0]+[!?]", re.IGNORECASE)
_COMMENT = re.compile(r"\s*(?:#|%|//)")
# Begins or ends with a decimal, and is neither a comment nor a setting such as `dt = 0.01`.
_DAMAGED_ROW = re.compile(r"[-+]?\d*[.,]\d[^=:]*|[^#%/=:][^=:]*\d[.,]\d+(?:[eE][-+]?\d+)?")
_FORMATS = "wallkit reads PEER AT2, one column of accelerations, or two columns of time and acceleration."


def parse_number(cell: str, line: int) -> float:
    """A number with a decimal point or comma, and a Python or Fortran exponent."""
    if not _NUMBER.fullmatch(cell):
        raise InputError(f"line {line}: {cell[:30]!r} is not a number. {_FORMATS}")
    return float(cell.lower().replace(",", ".").replace("d", "e"))


def split_columns(lines: list[str]) -> tuple[str, Floats, list[int]]:
    """The header's text, the table under it, and the line number of each of its rows."""
    header: list[str] = []
    body: list[tuple[int, str]] = []
    for number, raw in enumerate(lines, 1):
        line = unicodedata.normalize("NFKC", raw).replace("\N{MINUS SIGN}", "-")
        cells = _cells(line, _GAPS_OR_COMMAS)
        if not cells:
            continue
        is_data = all(_NUMBER.fullmatch(cell) or _MISSING_VALUE.fullmatch(cell) for cell in cells)
        if not is_data and _COMMENT.match(line) and body:
            continue
        if is_data and not body and header and _DAMAGED_ROW.fullmatch(header[-1].strip()):
            raise InputError(
                f"{header[-1]!r:.40}, above line {number}, may be a damaged row. Mend it, or start it with #."
            )
        if is_data or body:
            body.append((number, line))
        else:
            header.append(raw)
    if len(body) < 2:
        raise InputError(f"no series of numbers was found. {_FORMATS}")

    separator = _GAPS if _has_decimal_commas([line for _, line in body]) else _GAPS_OR_COMMAS
    rows = [[parse_number(cell, number) for cell in _cells(line, separator)] for number, line in body]
    for (number, _), row in zip(body, rows, strict=True):
        if len(row) != len(rows[0]) or len(row) > 2:
            count = f"{len(row)} values" + ("" if len(row) == len(rows[0]) else f" after rows of {len(rows[0])}")
            raise InputError(f"line {number} has {count}. {_FORMATS}")
    line_numbers = [number for number, _ in body]
    if len(rows[0]) == 1:
        _require_no_stray_gap(line_numbers)
        if body[0][1].strip() == str(len(rows) - 1):
            raise InputError(f"line {body[0][0]} may be the number of samples. If so delete it; if not, add .0 to it.")
    return "\n".join(header), np.array(rows), line_numbers


def _cells(line: str, separator: re.Pattern[str]) -> list[str]:
    return [cell for cell in separator.split(line.replace('"', " ")) if cell.strip(",")]


def _has_decimal_commas(lines: list[str]) -> bool:
    """Commas are decimal marks where no point is, and each sits between digits."""
    if any("." in line for line in lines):
        return False
    return all(_NUMBER.fullmatch(cell) for line in lines for cell in _cells(line, _GAPS))


def _require_no_stray_gap(line_numbers: list[int]) -> None:
    """Without times, an empty line may be a lost sample; only evenly spaced lines are safe."""
    gaps = np.diff(line_numbers)
    if gaps.max() > gaps.min():
        line = line_numbers[int(np.argmax(gaps > gaps.min()))] + 1
        raise InputError(f"line {line} holds no value, so a sample may be missing there. Fill it or delete the line.")
