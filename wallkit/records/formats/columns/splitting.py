"""Split plain text into a header, the columns' headings, and a table of numbers."""

import csv
import re
from array import array
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError
from wallkit.files.grid import DELIMITERS, MAX_COLUMNS
from wallkit.files.numbers import NUMBER, decimal_marks, read_number
from wallkit.files.text import at_line
from wallkit.records.formats.channel import FEWEST_ROWS, FORMATS, Lines
from wallkit.records.formats.columns.headings import TIME_HEADING, column_headings
from wallkit.text import joined

MAX_HEADER_LINES = 500
MAX_VALUES = 20_000_000

_NUMBER = re.compile(rf"{NUMBER}|[-+]?[1-9]\d{{0,2}}(?:\.\d{{3}})+,\d+", re.ASCII)
_GAPS = re.compile(r'[\s;|"]+')
_GAPS_OR_COMMAS = re.compile(r'[\s;|",]+')
_SIGN_FILLING_A_GAP = re.compile(r"(\.\d+(?:[eEdD][-+]?\d+)?)(?=-\d*\.\d)")
# Most rows need only `float`, which is several times quicker than the general reader.
_PLAIN_ROW = re.compile(
    r"[ \t,]*+(?:[-+]?(?:\d{1,20}+(?:\.\d*+)?|\.\d++)(?:[eE][-+]?\d\d?)?(?:[ \t,]++|$))++", re.ASCII
)
# A point that is not followed by three digits is no thousands mark, so it is the decimal one.
_DECIMAL_POINT = re.compile(r"\.(?!\d{3}(?!\d))|(?<![\d.])0\.")
_WHOLE_OR_GROUPED = re.compile(r"[-+]?(?:\d{1,3}|[1-9]\d{0,2}[.,]\d{3})")
SPECTRUM = re.compile(r"per[ií]od|fre[qc]uen", re.IGNORECASE)
_MISSING_VALUE = re.compile(r"nan|[-+]?inf|n/?a|null|#n/a|#[a-z/0]+[!?]", re.IGNORECASE)
_COMMENT = re.compile(r"\s*(?:#|%|//)")
# Begins or ends with a decimal, and is neither a comment nor a setting such as `dt = 0.01`.
_DAMAGED_ROW = re.compile(r"[-+]?\d*[.,]\d[^=:]*|[^#%/=:][^=:]*\d[.,]\d+(?:[eE][-+]?\d+)?")
_SETTING = re.compile(r"\W*(?:dt|time.step|pga|peak|m[aá]x)\b", re.IGNORECASE)
_FIELD = re.compile(rf" *{NUMBER}", re.ASCII)


@dataclass(frozen=True)
class Columns:
    """`headings` is empty where the columns have none. `header` is the text above and beside the numbers.

    `tail` is a last line that is shorter than the others, and `passed_over` heads any notes or spectra.
    """

    header: str
    headings: list[str]
    table: Floats
    tail: Floats
    line_numbers: list[int]
    passed_over: list[str]

    def heading(self, index: int) -> str:
        return self.headings[index] if self.headings else ""


def split_columns(lines: Lines) -> Columns:
    lines, side_table = _without_side_table(lines)
    lines = _with_fields_apart(lines)
    whole = lines[:MAX_HEADER_LINES]
    lines, idle, notes = _without_idle_columns(lines)
    start = next((index for index, (_, line) in enumerate(lines[:MAX_HEADER_LINES]) if _is_data(line)), len(lines))
    header = [line[:1000] for _, line in lines[: min(start, MAX_HEADER_LINES)] if re.search(r"\w", line)]
    body = [
        (number, line)
        for number, line in lines[start:]
        if line.strip(' \t;|",') and not (_COMMENT.match(line) and not _is_data(line))
    ]
    if len(body) < 2:
        raise InputError("no series of numbers was found. {formats}", formats=FORMATS)
    if header and _is_damaged_row(header[-1]):
        gaps = {"text": header[-1], "line": body[0][0]}
        raise InputError("{text!r:.40}, above line {line}, may be a damaged row. Mend it, or start it with #.", **gaps)

    (values, lengths), numbers = _values(body), [number for number, _ in body]
    size, used = _size_lines(values, lengths)
    values, lengths, numbers = values[sum(lengths[:used]) :], lengths[used:], numbers[used:]
    width = Counter(lengths).most_common(1)[0][0]
    if width > MAX_COLUMNS:
        raise InputError(
            "line {line} has over {most} values. Put each series in a column.", line=numbers[0], most=MAX_COLUMNS
        )
    for number, length in zip(numbers, lengths, strict=True):
        if length > width or (length < width and number != numbers[-1]):
            raise uneven_row(number, length, width)
    table, tail = np.split(values, [len(values) // width * width])
    # Settings above the headings may reach into columns that are idle below.
    above = [line[:1000] for _, line in whole[:start] if re.search(r"\w", line)]
    if header and len(above) == len(header) and re.search(r"[;(\[]", header[-1]) and _is_heading_row(header[-1]):
        above[-1] = header[-1]
    text = "\n".join(filter(None, [size, *_settings_by_line(above), *notes]))
    return Columns(text, column_headings(header, width), table.reshape(-1, width), tail, numbers, idle + side_table)


def uneven_row(line_number: int, count: int, width: int) -> InputError:
    return InputError(
        "line {line}: {count} values after rows of {width}. Fill the row, write numbers without "
        "thousands separators, and leave an empty column before any notes.",
        line=line_number,
        count=count,
        width=width,
    )


def _is_heading_row(line: str) -> bool:
    return not any(map(_is_data, re.split(r"[;\t]", line)))


def _settings_by_line(header: list[str]) -> list[str]:
    """A row of labels over a row of their values, reworded as a `label: value` line for each."""
    for index, pair in enumerate(pairwise(header)):
        labels, values = (re.split(r"[;\t]", line.strip(";\t ")) for line in pair)
        if len(labels) == len(values) > 1 and _is_data(values[0]) and _is_heading_row(pair[0]):
            settings = [f"{label}: {value}" for label, value in zip(labels, values, strict=True)]
            return [*header[:index], *settings, *header[index + 2 :]]
    return header


def _with_fields_apart(lines: Lines) -> Lines:
    """Wide numbers in fields of one width touch. They are parted only if every field of every line is a number."""
    length = len(lines[-2][1].rstrip()) if len(lines) > FEWEST_ROWS else 0
    if not length or re.search(r"[,;|\t]", lines[-2][1]):
        return lines
    start = len(lines) - 1
    while start and len(above := lines[start - 1][1].rstrip()) == length and not re.search("[a-cf-zA-CF-Z]", above):
        start -= 1
    counts = {len(line.split()) for _, line in lines[start:-1]}
    if len(counts) < 2 or length % max(counts):
        return lines
    width, parted = length // max(counts), lines[:start]
    for number, line in lines[start:]:
        fields = [line[at : at + width] for at in range(0, len(line.rstrip()), width)]
        if not all(len(field) == width and _FIELD.fullmatch(field) for field in fields):
            return lines
        parted.append((number, " ".join(fields)))
    return parted


def _is_damaged_row(line: str) -> bool:
    line = line.strip(' \t;|,"')
    first, *others = re.split(r"[;|,\t]", line)
    one_bad_cell = others and re.fullmatch(r"[^\d=:#]*\d+", first) and all(map(_is_data, others))
    return bool(one_bad_cell or _DAMAGED_ROW.fullmatch(line)) and not _SETTING.match(line)


def _values(body: Lines) -> tuple[Floats, list[int]]:
    """All of them in one array, and how many each line holds. Cells are never all kept, which would take gigabytes."""
    lines = [line for _, line in body]
    gaps = _GAPS if _has_decimal_commas(lines) else _GAPS_OR_COMMAS
    # A column that runs 976, 1.082 is in doubt, whichever decimal mark the other columns show.
    doubtful = set(range(len(_cells(lines[-1], gaps))))
    whole: set[int] = set()
    for line in lines:
        row = _cells(line, gaps)
        doubtful -= {index for index in doubtful if index < len(row) and not _WHOLE_OR_GROUPED.fullmatch(row[index])}
        whole |= {index for index in doubtful if index < len(row) and re.fullmatch(r"[-+]?\d{2,3}", row[index])}
        if not doubtful:
            break
    doubtful &= whole

    values, lengths = array("d"), []
    shows_point = gaps is _GAPS_OR_COMMAS and not doubtful and any(map(_DECIMAL_POINT.search, lines))
    # Where every cell has a point, it marks no thousands, since a motion passes through small values.
    all_points = shows_point or (gaps is _GAPS_OR_COMMAS and all("." in cell for cell in _all_cells(lines, gaps)))
    marks = {"."} if all_points else decimal_marks(_all_cells(lines, gaps))
    for number, line in body:
        try:
            if shows_point and _PLAIN_ROW.fullmatch(line):
                found = list(map(float, line.replace(",", " ").split()))
            else:
                found = [read_number(c, set() if i in doubtful else marks) for i, c in enumerate(_cells(line, gaps))]
        except InputError as error:  # `refusal_at` would word a place for every line.
            raise InputError(joined(": ", [at_line(number), str(error)])) from None
        values.extend(found)
        lengths.append(len(found))
        if len(values) > MAX_VALUES:
            raise InputError("it holds over {most:,} numbers, which is the limit. Trim it.", most=MAX_VALUES)
    return np.asarray(values), lengths


def _size_lines(values: Floats, lengths: list[int]) -> tuple[str, int]:
    """The count of samples and their step, on the first line or one on each of two, and how many lines that is."""
    if lengths[:2] == [1, 1] and len(lengths) > FEWEST_ROWS:
        (step, count), rest = sorted(values[:2]), values[2:]
        stands_out = count in (len(rest), len(lengths) - 2) or count > 2 * np.abs(rest).max()
        if stands_out and count > FEWEST_ROWS and count.is_integer() and 0 < step <= 0.1:
            return f"npts = {count:.0f}; dt = {step}", 2
    size = _size_line(values, lengths)
    return size, int(bool(size))


def _size_line(values: Floats, lengths: list[int]) -> str:
    """A first row that holds the count of samples and their step, as DEEPSOIL's does, reworded as a header."""
    first, rest = np.split(values, lengths[:1])
    count, step = float(first.max()), float(first.min())
    if len(first) > 2 or len(lengths) < 3 or count < 2 or not count.is_integer():
        return ""
    counts_them = count in (len(lengths) - 1, len(rest))
    if len(first) == 1:
        return f"npts = {count:.0f}" if lengths[1] > 1 and counts_them else ""
    stands_out = lengths[1] != 2 or count > 2 * np.abs(rest[first.argmax() :: 2]).max()
    is_size = 0 < step <= 0.1 and (stands_out or (counts_them and count > 20))
    return f"npts = {count:.0f}; dt = {step}" if is_size else ""


def _delimiter(line: str) -> str:
    return next((mark for mark in DELIMITERS if mark in line), ",")


def _split(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter))]


def _without_side_table(lines: Lines) -> tuple[Lines, list[str]]:
    """DEEPSOIL prints spectra, of other lengths, to the right of the motion."""
    for start, (_, line) in enumerate(lines[:MAX_HEADER_LINES]):
        if not SPECTRUM.search(line):
            continue
        delimiter = _delimiter(line)
        cells = _split(line, delimiter)
        edge = next((index for index, cell in enumerate(cells) if SPECTRUM.search(cell)), 0)
        if edge > 1 and any(map(TIME_HEADING.fullmatch, cells[:edge])) and not any(map(_is_data, cells)):
            rows = [(number, _split(text, delimiter)[:edge]) for number, text in lines[start:]]
            kept = [(number, ";".join(row)) for number, row in rows if any(row)]
            return lines[:start] + kept, list(filter(None, cells[edge:]))
    return lines, []


def _without_idle_columns(lines: Lines) -> tuple[Lines, list[str], list[str]]:
    """Drop the columns that hold no series. Also gives their headings, and the notes in them."""
    last = lines[-1][1] if lines else ""
    delimiter = _delimiter(last)
    width = len(_split(last, delimiter))
    live = [index for index, cell in enumerate(_split(last, delimiter)) if _is_data(cell)]
    if not 0 < len(live) < width:
        return lines, [], []
    rows = [_split(line, delimiter) for _, line in lines]
    full = [row for row in rows if len(row) == width]
    start = next(at for at, row in enumerate(full) if all(_is_data(row[index]) for index in live))
    idle: list[int] = []
    for index in sorted(set(range(width)) - set(live)):
        # A few numbers are notes only past an idle column: next to a series, they may be its stray digits.
        most = min(FEWEST_ROWS, len(full) // 10) if index - 1 in idle else 0
        if sum(_is_data(row[index]) for row in full[start:] if row[index]) <= most:
            idle.append(index)
    if not idle:
        return lines, [], []
    headings = full[start - 1] if start else [""] * width
    named = [headings[index] for index in idle if headings[index] and not _is_data(headings[index])]
    beside = ([row[index] for index in idle if row[index]] for row in full[max(start - 1, 0) :][:FEWEST_ROWS])
    noted = (cells for at, cells in enumerate(beside) if len(cells) > 1 and (at or any(map(_is_data, cells))))
    kept = [index for index in range(width) if index not in idle]
    pairs = zip(lines, rows, strict=True)
    lines = [(n, ";".join(row[i] for i in kept) if len(row) == width else line) for (n, line), row in pairs]
    return lines, named, ["\t".join(cells)[:1000] for cells in noted]


def _is_data(line: str) -> bool:
    cells = _cells(line[:1000], _GAPS_OR_COMMAS)[:20]
    return bool(cells) and all(_NUMBER.fullmatch(cell) or _MISSING_VALUE.fullmatch(cell) for cell in cells)


def _cells(line: str, separator: re.Pattern[str]) -> list[str]:
    if "-" in line[1:] and _SIGN_FILLING_A_GAP.search(line):
        line = _SIGN_FILLING_A_GAP.sub(r"\1 ", line)
    return [cell for cell in separator.split(line) if cell.strip(",")]


def _all_cells(lines: list[str], separator: re.Pattern[str]) -> Iterator[str]:
    return (cell for line in lines for cell in _cells(line, separator))


def _has_decimal_commas(lines: list[str]) -> bool:
    """Where something else separates the cells, or else where no point is and each comma sits between digits."""
    if re.search(r'[^,\s;|"][;|\t]+\s*"?[-+.\d]|"[-+]?\d+,\d', lines[0]):
        return True
    if all("," not in line for line in lines) or any(map(_DECIMAL_POINT.search, lines)):
        return False
    return all(map(_NUMBER.fullmatch, _all_cells(lines, _GAPS)))
