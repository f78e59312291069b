"""Records in columns: a user's own, DEEPSOIL's, and those of Chile's CSN and Colombia's SGC."""

import math
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError
from wallkit.records._directions import (
    direction_in_header,
    is_direction,
    is_vertical,
    mention_of_vertical,
    tells_direction,
)
from wallkit.records.formats.channel import FEWEST_ROWS, Channel, Lines, require_whole
from wallkit.records.formats.columns.splitting import SPECTRUM, Columns, split_columns, uneven_row
from wallkit.records.formats.columns.steps import IS, stated_step
from wallkit.records.formats.columns.wrapping import runs_across, runs_down
from wallkit.records.formats.units import UNITS, names_acceleration, other_quantity, stated_units, without_spectra
from wallkit.text import Text, joined

_COUNT = re.compile(
    r"(?:n.mero (?:total )?de (?:muestras|datos)|\bnpts|\bndata|number of samples)"
    rf"{IS}(\d{{1,3}}(?:\.\d{{3}})+(?!\d)|\d+)",
    re.I,
)
_COMPONENT = re.compile(r"(?:\bcomponente?|\bstream)\s*[:=]\s*([\w-]+)", re.I)
_STATION = re.compile(r"\b(?:estaci.n|station)\s*[:=]\s*(\S+)", re.I)
_TIME = re.compile(r"(?:t|time|tiempo|seconds|segundos)(?![a-z])", re.I)
_OTHER_SERIES = re.compile(
    r"(?<![a-z])(?:vel|dis[pl]|desp|strain|stress|deforma|esfuerzo|arias|husid|housner|cav\b|p?sa\b|fourier|temperat)"
    r"|[(\[_]\s*(?:(?:mm|cm|m|in|ft)(?:[/_]s(?:e[cg])?)?|%|[km]?pa|psf|psi|hz)\s*(?:[)\]]|$)",
    re.I,
)
_OTHER_UNIT = re.compile(r"[(\[](?:k?N|kgf|tonf?|kips?|rad|°C)(?:[-·* ]?m)?[)\]]")
# Some of SGC's files hold a row more than they announce.
SPARE_ROWS = 1


def read_columns(lines: Lines) -> list[Channel]:
    columns = split_columns(lines)
    announced = _COUNT.search(columns.header)
    count = int(announced[2].replace(".", "")) if announced else None
    columns = _unwrapped(columns, count)
    header, table, headings = columns.header, columns.table, columns.headings
    time, kept = _places(columns)
    if count is not None:
        require_whole(count, len(table), SPARE_ROWS if table.shape[1] > 1 else 0)
    step = stated_step(header)
    if time is None and len(kept) == 1:
        _require_plain_series(columns)
    times = None if time is None else _seconds(columns, time, step)

    others = [index for index in kept if _is_other_series(columns.heading(index))]
    if len(others) == len(kept):
        raise InputError("its columns, {names}, are not of acceleration. Use another file.", names=", ".join(headings))
    kept = [index for index in kept if index not in others]
    if len(kept) > 1 and not (headings and all(_names_component(headings[index]) for index in kept)):
        _require_accelerations(columns, kept, times)
    for index in others:
        header = header.replace(headings[index], "")
    station = _STATION.search(header)
    description = [station[1]] if station else []
    if passed_over := [headings[index] for index in others] + columns.passed_over:
        description.append(Text("Passed over: {columns}", columns=", ".join(passed_over)))

    # A spectrum is never negative, so a note of one is not about these values.
    of_units = without_spectra(header) if table[:, kept].min() < 0 else header
    doubt = "" if len(kept) == 1 and direction_in_header(header) else mention_of_vertical(header)
    channels = []
    for index in kept:
        heading = columns.heading(index)
        name = _name(heading) if table.shape[1] > 1 else ""
        name = _lone_name(name, heading, header) if len(kept) == 1 else name or f"column {index + 1}"
        units = stated_units(of_units, heading)
        channels.append(Channel(name, table[:, index], units, step, times, joined(". ", description), doubt=doubt))
    return channels


def _name(heading: str) -> str:
    """What comes before the unit, unless the direction follows, as in `acc (V)` or `acc (g) UD`."""
    name = re.sub(r"\s*[(\[（].*", "", heading)
    after = [word.strip() for word in re.split(r"[()\[\]]", heading[len(name) :])]
    # A lone s is of seconds.
    directions = [word for word in after if word != "s" and (is_direction(word) or is_vertical(word))]
    return directions[0] if directions and not is_direction(name) else name


def _lone_name(name: str, heading: str, header: str) -> str:
    """Whatever else it is called, a vertical must be known for one."""
    if (labelled := _COMPONENT.search(header)) and (direction_in_header(header) or not is_vertical(labelled[1])):
        name = name if is_vertical(name) else labelled[1]
    if tells_direction(name):
        return name
    named = _name(heading) if is_direction(_name(heading)) else ""
    named = named if is_vertical(named) else direction_in_header(header)
    return named if is_vertical(named) else name


def _names_component(heading: str) -> bool:
    return is_direction(_name(heading)) or names_acceleration(heading)


def _is_other_series(heading: str) -> bool:
    """A unit of acceleration clears a name such as Velasco, but not a spectrum's or one with another unit."""
    found = _OTHER_SERIES.findall(heading)
    if names_acceleration(heading):
        return any(word.lower() in ("sa", "psa") or not word.isalpha() for word in found)
    return bool(found or _OTHER_UNIT.search(heading))


def _places(columns: Columns) -> tuple[int | None, list[int]]:
    """Which column holds the times, and which hold series. One that numbers the rows is neither."""
    table = columns.table
    kept = list(range(table.shape[1]))
    if len(kept) > 1 and np.all(np.diff(table[:, 0]) == 1) and not _TIME.match(columns.heading(0)):
        kept.remove(0)
    time = next((index for index in kept if len(kept) > 1 and _is_time(columns, index, kept[0])), None)
    if time is None:
        return None, kept
    # Records pasted side by side repeat their times.
    kept = [index for index in kept if not np.array_equal(table[:, index], table[:, time])]
    rising = [index for index in kept if len(table) > FEWEST_ROWS and np.all(np.diff(table[:, index]) > 0)]
    if not kept or any(not _is_other_series(columns.heading(index)) for index in rising):
        raise InputError("it has two columns that only rise, as times do. Keep one, and a file for each time step.")
    return time, kept


def _is_time(columns: Columns, index: int, first: int) -> bool:
    """T may also head a transverse component, so a column must rise as well as be named or come first."""
    if any(spelt := [heading[:4].lower() in ("time", "tiem") for heading in columns.headings]):
        return spelt[index]
    # Rounded times may repeat, and so do the zeros that pad a motion; but a motion falls as often as it rises.
    steps = np.diff(columns.table[:, index])
    rises = np.sum(steps > 0) > 9 * np.sum(steps < 0)
    name = _name(columns.heading(index))
    is_component = len(name) > 1 and is_direction(name)
    return bool(rises and (_TIME.match(columns.heading(index)) or (index == first and not is_component)))


def _seconds(columns: Columns, index: int, step: float | None) -> Floats:
    if SPECTRUM.search(heading := columns.heading(index)):
        raise InputError(
            "its column {name!r} is of a spectrum, not of a record. Use the acceleration file.", name=heading
        )
    times = columns.table[:, index] * (1e-3 if re.search(r"[(\[_ ]ms(?:e[cg])?\b", heading) else 1)
    usual = float(np.median(np.diff(times)))
    mean = (times[-1] - times[0]) / (len(times) - 1)
    if step is not None and not any(math.isclose(step, found, rel_tol=1e-3) for found in (usual, mean)):
        raise InputError("the header says dt = {dt:g} s but the times step by {by:g}. Correct one.", dt=step, by=usual)
    return times


def _unwrapped(columns: Columns, count: int | None) -> Columns:
    """With one sample a row. A series may run along the lines: alone, in pairs with its times, or after one time."""
    table, tail, width = columns.table, columns.tail, columns.table.shape[1]
    flat = np.append(table, tail)
    if width > 2 and width % 2 == len(tail) % 2 == 0 and len(table) > 1 and np.all(np.diff(flat[::2]) > 0):
        return replace(columns, headings=[], table=flat.reshape(-1, 2), tail=flat[:0])
    time, kept = _places(columns) if len(table) > 1 else (None, list(range(width)))
    values = np.append(table[:, kept], tail[kept[0] :])
    if time is None and len(kept) > 1:
        _require_no_gap(columns)
    if len(kept) == 1 or kept != list(range(kept[0], width)) or not _is_wrapped(columns, kept, time, count):
        if len(tail):
            raise uneven_row(columns.line_numbers[-1], len(tail), width)
        return columns
    series = [values]
    if time is not None:
        # Two more lines' worth, for the last full line and a short one.
        starts = np.append(table[:, time], table[-1, time] + (table[-1, time] - table[-2, time]) * np.array([1, 2]))
        series.insert(0, np.interp(np.arange(len(values)) / len(kept), np.arange(len(starts)), starts))
    return replace(columns, headings=[], table=np.column_stack(series), tail=flat[:0])


def _is_wrapped(columns: Columns, kept: list[int], time: int | None, count: int | None) -> bool:
    """By the columns' names, the announced count, or else the values themselves. Refuses where nothing tells."""
    block, headings = columns.table[:, kept], [columns.headings[index] for index in kept if columns.headings]
    named = [_names_component(each) or _is_other_series(each) for each in headings]
    if named and all(named):
        return False
    total = block.size + len(columns.tail[kept[0] :])
    if count == total and len(block) > 1 + SPARE_ROWS:
        return True
    if count is not None and count <= len(block) <= count + SPARE_ROWS:
        return False
    enough, across = len(block) > FEWEST_ROWS, runs_across(block)
    if across and (enough or len(kept) > 3):
        return True
    if time is not None:
        return False
    down = len(block) > 1 and runs_down(block)
    if len(columns.tail) and len(kept) > 3 and not (down and enough):
        return True
    if (len(kept) <= 3 or headings) and (down or not (enough or across)):
        return False
    raise InputError(
        "its {width} values a line may be one series that runs across them, or {width} components. Say which in a "
        "first line: 'npts = {total}' for one series, or 'npts = {rows}' for components.",
        width=len(kept),
        total=total,
        rows=len(block),
    )


def _require_no_gap(columns: Columns) -> None:
    """Without times, nothing else shows a lost sample."""
    gaps = np.diff(columns.line_numbers)
    if gaps.max() > gaps.min():
        line = columns.line_numbers[int(np.argmax(gaps > gaps.min()))] + 1
        raise InputError(
            "line {line} holds no value, so a sample may be missing there. Fill it or delete the line.", line=line
        )


def _require_plain_series(columns: Columns) -> None:
    _require_no_gap(columns)
    table = columns.table
    # Up to three figures may lead a series, such as its count, its step and its peak.
    for index, value in enumerate(table[:3, 0] if table.shape[1] == 1 else []):
        lead = len(table) - value
        if lead in range(index + 1, 4) and value > 2 * np.abs(table[int(lead) :]).max(initial=0) and value > 1:
            raise InputError(
                "line {line} may be the number of samples. If so, write 'npts = {count:.0f}' there, and delete any "
                "other line that is no sample.",
                line=columns.line_numbers[index],
                count=value,
            )


def _require_accelerations(columns: Columns, kept: list[int], times: Floats | None) -> None:
    """Columns that do not say what they hold may be a motion's acceleration, velocity and displacement."""
    mend = Text("Head each column, such as 'acc (g)' and 'vel (cm/s)', or keep only the accelerations.")
    if not columns.headings and (words := other_quantity(columns.header)):
        raise InputError("it says {words!r}, so some columns are not of acceleration. {mend}", words=words, mend=mend)
    if times is None or len(times) <= FEWEST_ROWS:
        return
    ratios = {a / b for a in UNITS.values() for b in (1.0, 0.01, 0.001, 0.0254)}
    for before, after in pairwise(kept):
        values, rise = columns.table[:, before], np.diff(columns.table[:, after])
        areas = [mean * np.diff(times) for mean in (values[1:], values[:-1], (values[1:] + values[:-1]) / 2)]
        if any(np.abs(rise - ratio * area).sum() < 0.05 * np.abs(rise).sum() for ratio in ratios for area in areas):
            gaps = {"one": after + 1, "other": before + 1, "mend": mend}
            raise InputError("column {one} is the integral of column {other}, not a component. {mend}", **gaps)
