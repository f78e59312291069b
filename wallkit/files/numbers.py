"""Text as numbers, in any locale. The one rule: `1.250` is refused wherever 1250 may have been meant."""

import math
import re
from collections.abc import Iterable, Sequence

from wallkit.errors import InputError
from wallkit.text import Text

Cell = str | float

# As it is found inside a line of text, where a comma after its last digit is no part of it.
NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[eEdD][-+]?\d+)?"
EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eEdD][+-]?\d+)?", re.ASCII)
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+)(,\d+)?", re.ASCII),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+)(\.\d+)?", re.ASCII),
}
_THREE_DECIMALS = re.compile(r"[+-]?\d*[.,]\d{3}|0|", re.ASCII)
# The most that a quantity may plausibly be, by how its name ends. The first match counts.
_LARGEST = {
    r"tonf?_?m": 200_000,
    r"(kn|kgf?|n|kip|lbf?|tonf?)_?(m|cm|mm|ft|in)": math.inf,
    r"^((floor|storey|roof)_)?weights?_tonf?": 10_000,
    r"tonf?": 20_000,
    r"(shear|load)_kn|kips?": 50_000,
    r"kn": 200_000,
    r"kgf_m2|kg_m3": 10_000,
    r"e[cs]_mpa": 300_000,
    r"mpa|tributary_area_m2": 2000,
    r"thickness_mm": 3000,
    r"(diameter|spacing|cover)_mm": 999,
    r"mm": 50_000,
    r"cm": 5000,
    r"m|m2|s|g|deg|pct|ratio|share|strain|factor|exponent|scale": 999,
}


def largest(name: str) -> float:
    """The most that a key, column or parameter of this name may plausibly hold: infinite if that is not known."""
    words = re.sub(r"[\W_]+", "_", name.lower()).strip("_")
    return next((most for end, most in _LARGEST.items() if re.search(rf"(^|_)({end})$", words)), math.inf)


def may_be_thousands(text: str, most: float = math.inf) -> bool:
    return bool(EITHER.fullmatch(text)) and abs(int(text[:-4] + text[-3:])) <= most


def two_readings(text: str) -> Text:
    whole = text[:-4] + text[-3:]
    return Text(
        "{text} could mean {whole} or {small:g}. Write {whole}, with no thousands separator, "
        "or {text}0, with a fourth decimal.",
        text=text,
        whole=whole,
        small=int(whole) / 1000,
    )


def to_float(number: str) -> float:
    """With a decimal point or comma, and a Python or Fortran exponent."""
    return float(number.lower().replace(",", ".").replace("d", "e"))


def require_finite(value: float, cell: Cell) -> float:
    if not math.isfinite(value):
        raise InputError("{cell} is too large. Check it.", cell=cell)
    return value


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that some cell can only be using for decimals."""
    return set(filter(None, map(_decimal_mark, cells)))


def read_number(cell: str, marks: set[str]) -> float:
    """`marks` are the decimal marks that the cell's file shows."""
    if EITHER.fullmatch(cell) and marks != {cell[-4]}:
        raise InputError(two_readings(cell))
    return _parse(cell, marks)


class TableNumbers:
    """For columns that may be typed by hand, each given with the most that it may plausibly hold."""

    def __init__(self, columns: Sequence[tuple[Sequence[Cell], float]]) -> None:
        texts = [([cell for cell in cells if isinstance(cell, str)], most) for cells, most in columns]
        self._shown = decimal_marks(cell for cells, _ in texts for cell in cells)
        sure = {
            cell
            for cells, most in texts
            for cell in cells
            if cell[-4:-3] in (".", ",") and _THREE_DECIMALS.fullmatch(cell) and not may_be_thousands(cell, most)
        }
        self._marks = self._shown or {cell[-4] for cell in sure}
        # A program that writes 1.5 as 1.500 pads its whole column. Among shorter numbers it was typed, for 1500.
        pads = any(cell.endswith("0") for cell in sure)
        self._padded = [pads and all(map(_THREE_DECIMALS.fullmatch, cells)) for cells, _ in texts]
        self._most = [most for _, most in texts]

    def in_column(self, cell: Cell, column: int) -> float:
        if not isinstance(cell, str):
            return cell
        if EITHER.fullmatch(cell):
            mark = cell[-4]
            typed = cell.endswith("0") and not self._padded[column] and not (mark == "," and mark in self._shown)
            doubtful = typed or self._marks != {mark}
            if mark not in (self._shown or {mark}) or (doubtful and may_be_thousands(cell, self._most[column])):
                raise InputError(two_readings(cell))
        return _parse(cell, self._shown)


def _parse(cell: str, shown: set[str]) -> float:
    if _PLAIN.fullmatch(cell):
        value = to_float(cell)
    elif marks := [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]:
        # A spreadsheet in another locale turns 12.34567 into 1.234.567, and leaves 0.5 alone.
        if len(shown) > 1 and len(marks) == 1 and marks[0] not in cell:
            raise InputError(
                "{cell} has thousands separators that other cells use for decimals. Export the file again.", cell=cell
            )
        value = to_float(re.sub(rf"[^\d+\-{marks[0]}]", "", cell))
    elif not cell:
        raise InputError("the cell is empty. Write a bare number there, with no unit.")
    else:
        raise InputError("{cell!r} is not a number. Write a bare number there, with no unit.", cell=cell[:30])
    return require_finite(value, cell[:30])


def _decimal_mark(cell: str) -> str | None:
    """The mark that this cell can only be using for decimals."""
    if EITHER.fullmatch(cell):
        return None
    if _PLAIN.fullmatch(cell):
        return "," if "," in cell else "." if "." in cell else None
    marks = [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]
    return marks[0] if len(marks) == 1 else None
