"""The providers' formats that print a series in Fortran fields. Each reader returns nothing for another's file."""

import re
from itertools import pairwise

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, refusal_at
from wallkit.records._channel import FORMATS, NUMBER, Channel, require_whole, stated_units, to_float, units_in

Lines = list[tuple[int, str]]
"""Those that are not empty, with their numbers."""

_NUMBER = re.compile(NUMBER, re.ASCII)
_SIGN_FILLING_A_GAP = re.compile(r"(?<=[\d.])-")
_WORD = re.compile(r"[a-z]{3}|/&", re.IGNORECASE)
_AT2_SIZE = rf"NPTS\s*=\s*(\d+)\s*,?\s*DT\s*=\s*({NUMBER})|^\s*(\d+)\s+({NUMBER})\s+NPTS\s*,\s*DT"
_V2_SERIES = rf"^\s*(\d+) points of (accel|veloc|displ) data equally spaced at\s*({NUMBER})\s*sec(.*)"
_V1_EVEN_SERIES = rf"^\s*(\d+) accelerogram points at\s*({NUMBER})\s*pts/sec(.*)"
# V1 has 100 integers and 50 reals between its text and its samples, and GeoNet 40 and 60.
V1_NUMERIC_HEADER_LINES, GEONET_NUMERIC_HEADER_LINES = 14, 10


def read_peer(lines: Lines) -> list[Channel]:
    """AT2, with the old or the new header."""
    if not (found := _search(_AT2_SIZE, lines[:12])):
        return []
    index, size = found
    header = [line.strip() for _, line in lines[:index]]
    values = _series(lines[index + 1 :], 15)
    require_whole(int(size[1] or size[3]), len(values))
    description = header[-2] if len(header) > 1 else ""
    component = re.sub(r"\(.*", "", description.rpartition(",")[2]).strip() if "," in description else ""
    component = component.zfill(3) if component.isdigit() else component
    units = stated_units("\n".join(header[-1:]))
    return [Channel(component, values, units, to_float(size[2] or size[4]), description=description)]


def read_volumes(lines: Lines) -> list[Channel]:
    """Volumes 1 and 2 of CSMIP, whose layout RENADIC follows."""
    if not _search(r"^\W*(un)?corrected accelerogram", lines[:5]) or not _search(r"^\s*chan\s*\d+\s*:", lines[:15]):
        return []
    titles = [index for index, (_, line) in enumerate(lines) if re.match(r"\W*(un)?corrected acc", line, re.IGNORECASE)]
    # Volume 2 quotes volume 1's title on its second line.
    starts = [index for index in titles if index - 1 not in titles]
    channels = []
    for number, (start, end) in enumerate(pairwise([*starts, len(lines)]), 1):
        with refusal_at(f"channel {number}"):
            channels.append(_volume_channel(lines[start:end]))
    return channels


def read_geonet(lines: Lines) -> list[Channel]:
    """V1A and V2A. Velocities and displacements, if any, follow the accelerations."""
    if not _search(r"^\s*number of points\s+\d+\s+duration", lines[:16]):
        return []
    starts = [index for index, (_, line) in enumerate(lines) if re.match(r"\W*(un)?corrected acc", line, re.IGNORECASE)]
    channels = []
    for start, end in pairwise([*starts, len(lines)]):
        block = lines[start:end]
        count = int(_require(r"number of points\s+(\d+)", block[:16], "number of points")[1][1])
        component = _require(r"^\s*component\s+(\S+)", block[:16], "component")[1][1]
        first = _require(r"^\s*displacement\b", block[:17], "line on displacement")[0] + 1
        integers, reals = _series(block[first : first + 4], 8), _series(block[first + 4 : first + 10], 8)
        if (len(integers), len(reals)) != (40, 60):
            raise InputError(f"the header of component {component} is cut short. Download it again whole.")
        stated = _search(rf"({NUMBER})\s*sec intervals", block[:16])
        values = _series(block[first + GEONET_NUMERIC_HEADER_LINES :], 8)
        total = count + int(integers[34:36].sum())
        # The last line of each series may be filled up.
        if not total <= len(values) < total + 30:
            require_whole(total, len(values))
        dt = to_float(stated[1][1]) if stated else float(reals[25])
        channels.append(Channel(component, values[:count], "mm/s2", dt, description=block[2][1].strip()))
    return channels


def _volume_channel(block: Lines) -> Channel:
    index, name = _require(r"^\s*chan\s*\d+\s*:([^(]*)", block[:15], "CHAN line")
    component = re.split(r"\s{3,}", name[1].strip())[0]
    station = block[index - 1][1].strip()
    texts = [index for index, (_, line) in enumerate(block) if _WORD.search(line)]
    runs = {index: block[index + 1 : end] for index, end in pairwise([*texts, len(block)])}

    found = {}
    for index, run in runs.items():
        if series := re.match(_V2_SERIES, block[index][1], re.IGNORECASE):
            values = _series(run, _width(series[4], 10))
            require_whole(int(series[1]), len(values))
            found[series[2].lower()] = values, units_in(series[4]), to_float(series[3])
        elif series := re.match(_V1_EVEN_SERIES, block[index][1], re.IGNORECASE):
            values = _series(run, _width(series[3], 9))
            require_whole(int(series[1]), len(values))
            dt = 1 / to_float(series[2]) if to_float(series[2]) else 0.0
            return Channel(component, values, min(units_in(series[3]), default=None), dt, description=station)
    if "accel" in found:
        if "displ" not in found and not _search("/&", block[-1:]):
            raise InputError("it ends before its velocities and displacements. Download it again whole.")
        values, units, dt = found["accel"]
        return Channel(component, values, min(units, default=None), dt, description=station)

    count = int(_require(r"no\. of points\s*=\s*(\d+)", block[:15], "series of accelerations")[1][1])
    index, units_line = _require(r"units of uncor accel.*", block[:15], "line of units")
    rows = next((run for start, run in runs.items() if start >= index and run), [])
    pairs = _series(rows[V1_NUMERIC_HEADER_LINES:], 7)
    require_whole(count, len(pairs) // 2)
    times, values = pairs[: 2 * count].reshape(-1, 2).T
    return Channel(component, values, min(units_in(units_line[0]), default=None), times=times, description=station)


def _width(text: str, usual: int) -> int:
    stated = re.search(r"\(\d+[fe]([1-9]\d?)\.\d+\)", text, re.IGNORECASE)
    return int(stated[1]) if stated else usual


def _series(lines: Lines, width: int) -> Floats:
    """Fields are told apart by their gaps, or by their `width` where wide values run together."""
    values: list[float] = []
    for number, line in lines:
        cells = _SIGN_FILLING_A_GAP.sub(" -", line).split()
        if not all(map(_NUMBER.fullmatch, cells)):
            # Fields end flush right, so they are counted from there.
            padded = line.rstrip().rjust(-(-len(line.rstrip()) // width) * width)
            fields = [padded[start : start + width].strip() for start in range(0, len(padded), width)]
            if not all(_NUMBER.fullmatch(field) and "." in field for field in fields):
                wrong = next(cell for cell in cells if not _NUMBER.fullmatch(cell))
                raise InputError(f"line {number}: {wrong[:30]!r} is not a number. Download the file again.")
            cells = fields
        values += map(to_float, cells)
    return np.array(values)


def _search(pattern: str, lines: Lines) -> tuple[int, re.Match[str]] | None:
    matches = ((index, re.search(pattern, line[:300], re.IGNORECASE)) for index, (_, line) in enumerate(lines))
    return next(((index, match) for index, match in matches if match), None)


def _require(pattern: str, lines: Lines, what: str) -> tuple[int, re.Match[str]]:
    if not (found := _search(pattern, lines)):
        raise InputError(f"its header has no {what}, so it is cut short or of another kind. {FORMATS}")
    return found
