"""Text as numbers, in any locale. The one rule: `1.250` is refused wherever 1250 may have been meant."""

import math
import re
from collections.abc import Iterable, Sequence

from wallkit.errors import InputError

Cell = str | float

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


def two_readings(text: str) -> InputError:
    whole = text[:-4] + text[-3:]
    return InputError(
        f"{text} could mean {whole} or {int(whole) / 1000:g}. Write {whole}, with no thousands separator, "
        f"or {text}0, with a fourth decimal."
    )


class Numbers:
    """Reads numbers by the decimal mark that a file's numeric cells show, or else that its delimiter implies."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None) -> None:
        self._shown = {mark for cell in cells if isinstance(cell, str) and (mark := _decimal_mark(cell))}
        self._marks = self._shown or {{";": ",", ",": "."}.get(delimiter or "", "")}

    def __call__(self, cell: Cell) -> float:
        if not isinstance(cell, str):
            return cell
        if EITHER.fullmatch(cell) and self._marks != {cell[-4]}:
            raise two_readings(cell)
        return self._parse(cell)

    def _parse(self, cell: str) -> float:
        if _PLAIN.fullmatch(cell):
            value = float(cell.lower().replace(",", ".").replace("d", "e"))
        elif marks := [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]:
            # A spreadsheet in another locale turns 12.34567 into 1.234.567, and leaves 0.5 alone.
            if len(self._shown) > 1 and len(marks) == 1 and marks[0] not in cell:
                raise InputError(
                    f"{cell} has thousands separators that other cells use for decimals. Export the file again."
                )
            value = float(re.sub(rf"[^\d+\-{marks[0]}]", "", cell).replace(",", "."))
        else:
            found = f"{cell[:30]!r} is not a number" if cell else "the cell is empty"
            raise InputError(f"{found}. Write a bare number there, with no unit.")
        if not math.isfinite(value):
            raise InputError(f"{cell[:30]} is too large. Check it.")
        return value


class TableNumbers(Numbers):
    """For columns that may be typed by hand, each given with the most that it may plausibly hold."""

    def __init__(self, columns: Sequence[tuple[Sequence[Cell], float]]) -> None:
        texts = [([cell for cell in cells if isinstance(cell, str)], most) for cells, most in columns]
        super().__init__((cell for cells, _ in texts for cell in cells), None)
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
                raise two_readings(cell)
        return self._parse(cell)


def _decimal_mark(cell: str) -> str | None:
    """The mark that this cell can only be using for decimals."""
    if EITHER.fullmatch(cell):
        return None
    if _PLAIN.fullmatch(cell):
        return "," if "," in cell else "." if "." in cell else None
    marks = [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]
    return marks[0] if len(marks) == 1 else None
