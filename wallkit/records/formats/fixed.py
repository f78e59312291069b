"""The providers' formats that print a series in Fortran fields. Each reader returns nothing for another's file."""

import re
from itertools import pairwise

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, refusal_at
from wallkit.files.numbers import NUMBER, require_finite, to_float
from wallkit.records._directions import direction_in_header, is_direction, is_vertical
from wallkit.records.formats.channel import FORMATS, Channel, Lines, Stated, require_whole
from wallkit.records.formats.units import stated_units
from wallkit.text import Text

_NUMBER = re.compile(NUMBER, re.ASCII)
_SIGN_FILLING_A_GAP = re.compile(r"(?<=[\d.])-")
_WORD = re.compile(r"[a-z]{3}|/&", re.IGNORECASE)
_AT2_SIZE = rf"NPTS\s*=\s*(\d+)\s*,?\s*DT\s*=\s*({NUMBER})|^\s*(\d+)\s+({NUMBER})\s+NPTS\s*,\s*DT"
_V2_SERIES = rf"^\s*(\d+) points of (accel|veloc|displ) data equally spaced at\s*({NUMBER})\s*sec(.*)"  # not shown
_V1_EVEN_SERIES = rf"^\s*(\d+) accelerogram points at\s*({NUMBER})\s*pts/sec(.*)"  # not shown
_KNET_SCALE = rf"^\W*scale factor\s+({NUMBER})\s*\(gal\)\s*/\s*([1-9]\d*)\s*$"  # not shown
_ASA_KEYS = ("orientaci.n", "intervalo de muestreo", r"n.m\. total de muestras")  # not shown
# V1 has 100 integers and 50 reals between its text and its samples, and GeoNet 40 and 60.
V1_NUMERIC_HEADER_LINES, GEONET_NUMERIC_HEADER_LINES = 14, 10
GEONET_VERTICAL_BEARING = 999
# The last line of each of its three series may be filled up.
GEONET_SPARE_VALUES = 29
# KiK-net numbers its channels: three down the borehole, then three at the surface.
KIK_NET_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
ASA_FIELD_WIDTH, ASA_SPARE_ROWS = 10, 2


def read_peer(lines: Lines) -> list[Channel]:
    """AT2, with the old or the new header."""
    if not (found := _search(_AT2_SIZE, lines[:12])):
        return []
    index, size = found
    header = [line.strip() for _, line in lines[:index]]
    values = _series(lines[index + 1 :], 15)
    require_whole(int(size[1] or size[3]), len(values))
    description = header[-2] if len(header) > 1 else ""
    title = re.sub(r"\([^)]*\)", "", description)
    component = re.sub(r"\(.*", "", title.rpartition(",")[2]).strip() if "," in title else ""
    component = component.zfill(3) if component.isdigit() else component
    if not is_direction(component) and is_vertical(named := direction_in_header(description)):
        component = named
    units = stated_units("\n".join(header[-1:]))
    return [Channel(component, values, units, to_float(size[2] or size[4]), description=description)]


def read_volumes(lines: Lines) -> list[Channel]:
    """Volumes 1 and 2 of CSMIP, whose layout RENADIC follows."""
    has_title = _search(r"^\W*(un)?corrected accelerogram", lines[:5])  # not shown
    if not has_title or not _search(r"^\s*chan\s*\d+\s*:", lines[:15]):
        return []
    titles = _titles(lines)
    # Volume 2 quotes volume 1's title on its second line.
    starts = [index for index in titles if index - 1 not in titles]
    channels = []
    for number, (start, end) in enumerate(pairwise([*starts, len(lines)]), 1):
        with refusal_at(Text("channel {name}", name=number)):
            channels.append(_volume_channel(lines[start:end]))
    return channels


def read_geonet(lines: Lines) -> list[Channel]:
    """V1A and V2A. Velocities and displacements, if any, follow the accelerations."""
    if not _search(r"^\s*number of points\s+\d+\s+duration", lines[:16]):  # not shown
        return []
    return [_geonet_channel(lines[start:end]) for start, end in pairwise([*_titles(lines), len(lines)])]


def read_knet(lines: Lines) -> list[Channel]:
    """K-NET and KiK-net. Their counts have an arbitrary zero, and the header's peak is measured from the mean."""
    if not (scale := _search(_KNET_SCALE, lines[:25])):
        return []
    header = lines[: _require(r"^memo\b", lines[:25], Text("Memo line"))[0] + 1]
    rate = int(_stated(r"sampling freq\S*\s+([1-9]\d*)\s*hz", header, Text("sampling frequency")))  # not shown
    duration = _stated(rf"duration time\S*\s+({NUMBER})", header, Text("duration"))  # not shown
    direction = _stated(r"^dir\.\s+(\S+)", header, Text("direction"))
    station = _stated(r"station code\s+(\S+)", header)  # not shown
    counts = _series(lines[len(header) :], 9)
    # The duration is in whole seconds.
    require_whole(max(round(require_finite(to_float(duration) * rate, duration)), 1), len(counts), spare=rate - 1)
    values = (counts - counts.mean()) * to_float(scale[1][1]) / int(scale[1][2])
    component = KIK_NET_CHANNELS.get(direction, direction)
    return [Channel(component, values, Stated("cm/s2"), 1 / rate, description=station)]


def read_asa(lines: Lines) -> list[Channel]:
    """Mexico's Archivo Estándar de Aceleración 2.0: a column for each of up to 12 channels."""
    if not _search("archivo est.ndar de aceleraci.n", lines[:30]):  # not shown
        return []
    rulers = [index for index, (_, line) in enumerate(lines[:300]) if line.strip().startswith("---------+")]
    if not rulers:
        raise InputError("it has no ruled line above its data, so it is cut short. Download it again whole.")
    header, rows = lines[: rulers[-1]], lines[rulers[-1] + 1 :]

    def by_channel(key: str) -> list[str]:
        found = (re.match(rf"\s*{key}[^:]*C[17]-C\d+[^:]*:(.*)", line, re.IGNORECASE) for _, line in header)
        return [cell.strip() for match in found if match for cell in match[1].split("/") if cell.strip()]

    names, steps, counts = map(by_channel, _ASA_KEYS)
    legible = all(map(_NUMBER.fullmatch, steps)) and all(map(str.isdecimal, counts))
    if not (legible and 0 < len(names) == len(steps) == len(counts)):
        raise InputError("its header must give each channel's orientation, step and number of samples. Mend it.")
    headings = header[-1][1].split()
    if all(map(is_direction, headings)) and list(map(is_vertical, headings)) != list(map(is_vertical, names)):
        gaps = {"channels": "/".join(names), "columns": "/".join(headings)}
        raise InputError("its channels are {channels} but its columns {columns}. Correct one.", **gaps)
    units = stated_units(_stated(r"unidades de los datos.*", header, Text("line of units")))  # not shown
    station = _stated(r"nombre de la estaci.n\s*:(.*)", header).strip()  # not shown
    channels = []
    for name, step, count, values in zip(names, steps, counts, _asa_columns(rows, len(names)), strict=True):
        with refusal_at(Text("channel {name}", name=name)):
            require_whole(int(count), len(values), ASA_SPARE_ROWS)
        channels.append(Channel(name, np.array(values), units, to_float(step), description=station))
    return channels


def _asa_columns(rows: Lines, count: int) -> list[list[float]]:
    """A channel that ends before the others leaves its field blank."""
    columns: list[list[float]] = [[] for _ in range(count)]
    for row, (number, line) in enumerate(rows):
        values, line = _series([(number, line)], ASA_FIELD_WIDTH), line.rstrip()
        filled = list(range(count))
        if len(values) < count and len(line) % ASA_FIELD_WIDTH == 0:
            filled = [index for index in filled if line[index * ASA_FIELD_WIDTH :][:ASA_FIELD_WIDTH].strip()]
        if len(values) != len(filled) or any(len(columns[index]) != row for index in filled):
            raise InputError(
                "line {line} does not carry on its {count} channels. Download the file again.", line=number, count=count
            )
        for index, value in zip(filled, values, strict=True):
            columns[index].append(value)
    return columns


def _geonet_channel(block: Lines) -> Channel:
    count = int(_stated(r"number of points\s+(\d+)", block[:16], Text("number of points")))  # not shown
    first = _require(r"^\s*displacement\b", block[:17], Text("line on displacement"))[0] + 1
    integers, reals = _series(block[first : first + 4], 8), _series(block[first + 4 : first + 10], 8)
    if (len(integers), len(reals)) != (40, 60):
        raise InputError("the header at line {line} is cut short. Download it again whole.", line=block[0][0])
    component = _geonet_component(block[:first], integers[27])
    step = _stated(rf"({NUMBER})\s*sec intervals|at intervals of\s*({NUMBER})\s*s", block[:first])  # not shown
    values = _series(block[first + GEONET_NUMERIC_HEADER_LINES :], 8)
    require_whole(count + int(integers[34:36].sum()), len(values), GEONET_SPARE_VALUES)
    dt = to_float(step) if step else float(reals[25])
    return Channel(component, values[:count], Stated("mm/s2"), dt, description=block[2][1].strip())


def _geonet_component(header: Lines, bearing: float) -> str:
    """Its name may be blank, or its whole line. A vertical is then known by its axis or its bearing."""
    words = _stated(r"^\s*component\b(.*)", header).split()
    if words and not re.match("longitudinal|transverse|vertical|accelerometer|axis", words[0], re.IGNORECASE):
        return words[0]
    return "Up" if bearing == GEONET_VERTICAL_BEARING or is_vertical(" ".join(words)) else ""


def _volume_channel(block: Lines) -> Channel:
    header = block[:15]
    index, name = _require(r"^\s*chan\s*\d+\s*:([^(]*)", header, Text("CHAN line"))
    component = re.split(r"\s{3,}", name[1].strip())[0]
    station = block[index - 1][1].strip()
    texts = [index for index, (_, line) in enumerate(block) if _WORD.search(line)]
    runs = {index: block[index + 1 : end] for index, end in pairwise([*texts, len(block)])}

    found = {}
    for index, run in runs.items():
        if series := re.match(_V2_SERIES, block[index][1], re.IGNORECASE):
            found[series[2].lower()] = _announced(run, int(series[1]), series[4], 10), series[4], to_float(series[3])
        elif series := re.match(_V1_EVEN_SERIES, block[index][1], re.IGNORECASE):
            values = _announced(run, int(series[1]), series[3], 9)
            dt = 1 / to_float(series[2]) if to_float(series[2]) else 0.0
            return Channel(component, values, stated_units(series[3]), dt, description=station)
    if "accel" in found:
        if "displ" not in found and not _search("/&", block[-1:]):
            raise InputError("it ends before its velocities and displacements. Download it again whole.")
        values, units, dt = found["accel"]
        return Channel(component, values, stated_units(units), dt, description=station)

    count = int(_stated(r"no\. of points\s*=\s*(\d+)", header, Text("series of accelerations")))  # not shown
    index, stated = _require(r"units of uncor accel.*?(?=max|$)", header, Text("line of units"))  # not shown
    rows = next((run for start, run in runs.items() if start >= index and run), [])
    pairs = _series(rows[V1_NUMERIC_HEADER_LINES:], 7)
    require_whole(count, len(pairs) // 2)
    times, values = pairs[: 2 * count].reshape(-1, 2).T
    return Channel(component, values, stated_units(stated[0]), times=times, description=station)


def _announced(lines: Lines, count: int, layout: str, usual_width: int) -> Floats:
    """`layout` may give the fields' Fortran format."""
    stated = re.search(r"\(\d+[fe]([1-9]\d?)\.\d+\)", layout, re.IGNORECASE)
    values = _series(lines, int(stated[1]) if stated else usual_width)
    require_whole(count, len(values))
    return values


def _titles(lines: Lines) -> list[int]:
    return [index for index, (_, line) in enumerate(lines) if re.match(r"\W*(un)?corrected acc", line, re.IGNORECASE)]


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
                bad = next(cell[:30] for cell in cells if not _NUMBER.fullmatch(cell))
                raise InputError(
                    "line {line}: {cell!r} is not a number. Download the file again.", line=number, cell=bad
                )
            cells = fields
        values += map(to_float, cells)
    return np.array(values)


def _search(pattern: str, lines: Lines) -> tuple[int, re.Match[str]] | None:
    matches = ((index, re.search(pattern, line[:300], re.IGNORECASE)) for index, (_, line) in enumerate(lines))
    return next(((index, match) for index, match in matches if match), None)


def _require(pattern: str, lines: Lines, what: Text) -> tuple[int, re.Match[str]]:
    if not (found := _search(pattern, lines)):
        raise InputError(
            "its header has no {what}, so it is cut short or of another kind. {formats}", what=what, formats=FORMATS
        )
    return found


def _stated(pattern: str, lines: Lines, needed: Text | None = None) -> str:
    """What the pattern's group holds, or else all that it matches. Empty if absent, unless it is `needed`."""
    found = _require(pattern, lines, needed) if needed else _search(pattern, lines)
    return found[1][found[1].lastindex or 0] if found else ""
