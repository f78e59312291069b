"""Records in columns: a user's own, and those of Chile's CSN and Colombia's SGC, whose headers state the rest."""

import math
import re

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError
from wallkit.records._channel import FORMATS, NUMBER, Channel, require_whole, stated_units, to_float, units_in
from wallkit.records._columns import Columns, split_columns

_IS = r"\s*(?:\((?P<unit>[^)]{0,12})\)|_s)?\s*[=:;,\t]\s*"
_STEP = re.compile(
    rf"(?:\bdt|\bdelta[ _]?t|time[ _]step|sampling[ _]interval|intervalo de muestreo){_IS}({NUMBER}) *(ms\b)?", re.I
)
_RATE = re.compile(rf"(?:(?:tasa|frecuencia) de muestreo|sampl(?:e|ing)[ _](?:rate|frequency)){_IS}({NUMBER})", re.I)
_COUNT = re.compile(rf"(?:n.mero (?:total )?de (?:muestras|datos)|\bnpts|\bndata|number of samples){_IS}(\d+)", re.I)
_COMPONENT = re.compile(r"(?:\bcomponente?|\bstream)\s*[:=]\s*([\w-]+)", re.I)
_STATION = re.compile(r"\b(?:estaci.n|station)\s*[:=]\s*(\S+)", re.I)
_UNITS_LINE = re.compile(r"^\W*((?:units?|unidad(?:es)?)\s*[:=].*)", re.I | re.M)
_TIME = re.compile(r"(?:t|time|tiempo|seconds|segundos)(?![a-z])", re.I)
_OTHER_SERIES = re.compile(r"(?<![a-z])(?:vel|disp|desp)|[(\[](?:mm|cm|m|in)(?:/s(?:e[cg])?)?[)\]]", re.I)
_SPECTRUM = re.compile(r"per[ií]od|fre[qc]uen", re.I)


def read_columns(lines: list[tuple[int, str]]) -> list[Channel]:
    columns = split_columns(lines)
    header, table = columns.header, columns.table
    if count := _COUNT.search(header):
        require_whole(int(count[2]), len(table))
    kept = list(range(table.shape[1]))
    if len(kept) > 1 and _counts_rows(table[:, 0]) and not _names_time(columns, 0):
        kept.remove(0)
    time = next((index for index in kept if len(kept) > 1 and _is_time(columns, index, kept[0])), None)
    times, step = None, _stated_step(header)
    if time is None:
        _require_plain_series(columns, kept)
    else:
        kept.remove(time)
        times = _seconds(columns, time, step)
    if columns.headings:
        kept = [index for index in kept if not _OTHER_SERIES.search(columns.headings[index])]
        if not kept:
            raise InputError(f"its columns, {', '.join(columns.headings)}, are not of acceleration. Use another file.")

    station, component = _STATION.search(header), _COMPONENT.search(header)
    channels = []
    for index in kept:
        heading = columns.headings[index] if columns.headings else ""
        name = re.sub(r"\s*[(\[（].*", "", heading) if table.shape[1] > 1 else ""
        if len(kept) == 1 and component:
            name = component[1]
        name = name or (f"column {index + 1}" if len(kept) > 1 else "")
        units = _units(header, heading)
        channels.append(Channel(name, table[:, index], units, step, times, station[1] if station else ""))
    return channels


def _stated_step(header: str) -> float | None:
    if step := _STEP.search(header):
        return to_float(step[2]) * (1e-3 if step[3] or (step["unit"] or "").lower() == "ms" else 1)
    rate = _RATE.search(header)
    return 1 / to_float(rate[2]) if rate and to_float(rate[2]) else None


def _units(header: str, heading: str) -> str | None:
    """The column's own, or those on a line of their own, or else the only ones in the header."""
    if len(own := units_in(heading)) == 1:
        return own.pop()
    if line := _UNITS_LINE.search(header):
        if re.fullmatch(r"[^:=]*[:=]\s*(mm|cm|m)(/s(e[cg])?)?\W*", line[1], re.I):
            raise InputError(f"'{line[1].strip()}' is not of acceleration. Use the acceleration file.")
        return stated_units(line[1].strip())
    return stated_units(header)


def _counts_rows(column: Floats) -> bool:
    return bool(np.all(np.diff(column) == 1))


def _names_time(columns: Columns, index: int) -> bool:
    return bool(columns.headings and _TIME.match(columns.headings[index]))


def _is_time(columns: Columns, index: int, first: int) -> bool:
    """T may also head a transverse component, so a column must rise as well as be named or come first."""
    if any(spelt := [heading[:4].lower() in ("time", "tiem") for heading in columns.headings]):
        return spelt[index]
    rises = np.mean(np.diff(columns.table[:, index]) >= 0) > 0.9 and np.ptp(columns.table[:, index]) > 0
    return bool(rises) and (index == first or _names_time(columns, index))


def _seconds(columns: Columns, index: int, step: float | None) -> Floats:
    heading = columns.headings[index] if columns.headings else ""
    if _SPECTRUM.search(heading):
        raise InputError(f"its column {heading!r} is of a spectrum, not of a record. Use the acceleration file.")
    times = columns.table[:, index] * (1e-3 if re.search(r"[(\[_ ]ms\b", heading) else 1)
    usual = float(np.median(np.diff(times)))
    mean = (times[-1] - times[0]) / (len(times) - 1)
    if step is not None and not any(math.isclose(step, found, rel_tol=1e-3) for found in (usual, mean)):
        raise InputError(f"the header says dt = {step:g} s but the times step by {usual:g}. Correct one.")
    return times


def _require_plain_series(columns: Columns, kept: list[int]) -> None:
    """Without times, nothing shows a lost sample, or a series that runs across the columns."""
    table, numbers = columns.table, columns.line_numbers
    gaps = np.diff(numbers)
    if gaps.max() > gaps.min():
        line = numbers[int(np.argmax(gaps > gaps.min()))] + 1
        raise InputError(f"line {line} holds no value, so a sample may be missing there. Fill it or delete the line.")
    if table.shape[1] == 1 and table[0, 0] == len(table) - 1 and abs(table[0, 0]) > 2 * np.abs(table[1:]).max():
        raise InputError(f"line {numbers[0]} may be the number of samples. If so, delete it.")
    if len(kept) > 1:
        across, down = np.abs(np.diff(table[:, kept].ravel())).mean(), np.abs(np.diff(table[:, kept], axis=0)).mean()
        if (across < down and len(table) > 20) or (len(kept) > 3 and not columns.headings):
            raise InputError(
                f"its {len(kept)} values a line may be one series that runs across them. Put that in one column; or, "
                f"if each column is a component, add a column of times. {FORMATS}"
            )
