"""Read a user's accelerogram, recognising its format by content. See docs/records.md."""

import math
import re
from dataclasses import replace
from pathlib import Path

from wallkit._files import PathLike, read_text
from wallkit._grid import SPACES_AND_MINUS, is_workbook, read_grid
from wallkit.errors import InputError, refusal_at, require_range, suggestion, warn_validity
from wallkit.records._channel import MAX_SAMPLES, UNITS, Channel, evenly_spaced, units_in
from wallkit.records._column_formats import read_columns
from wallkit.records._fixed_formats import read_geonet, read_peer, read_volumes
from wallkit.records.record import Record, is_vertical
from wallkit.units import g

MAX_MEGABYTES = 100
MAX_WORKBOOK_MEGABYTES = 20
MAX_LINE_LENGTH = 20_000
# A mean this large against the peak pushes a yielding wall one way.
NOTABLE_OFFSET = 0.01


def read_components(path: PathLike, *, units: str | None = None, dt: float | None = None) -> list[Record]:
    """Every component in the file, in its order, the verticals too.

    `units` and `dt` supply what the file does not state; neither is ever guessed, and neither may contradict it.
    """
    channels = _channels(path)
    alive = [channel for channel in channels if channel.values.any()] or channels
    if dead := [channel.component for channel in channels if not any(channel is each for each in alive)]:
        warn_validity(f"{Path(path).name}: {', '.join(dead)} holds only zeros, and is left out.")
    return [_record(path, channel, len(channels) > 1, units, dt) for channel in alive]


def read_record(
    path: PathLike,
    *,
    component: str | None = None,
    units: str | None = None,
    dt: float | None = None,
    name: str | None = None,
) -> Record:
    """The `component` of that name, or else the file's only horizontal one. The rest is as in `read_components`."""
    channels = _channels(path)
    with refusal_at(path):
        channel = _choose(channels, component)
    record = _record(path, channel, len(channels) > 1, units, dt)
    return replace(record, name=name) if name else record


def _channels(path: PathLike) -> list[Channel]:
    if is_workbook(path):
        rows = read_grid(path, MAX_WORKBOOK_MEGABYTES).rows
        width = max(map(len, rows.values()), default=0)
        # An exponent, since a bare 1.125 could be taken for thousands.
        texts = {n: [c if isinstance(c, str) else f"{c:.16e}" for c in cells] for n, cells in rows.items()}
        lines = [(n, "\t".join(cells + [""] * (width - len(cells))).replace("\n", " ")) for n, cells in texts.items()]
    else:
        text = read_text(path, MAX_MEGABYTES)
        if text.count("\n") > MAX_SAMPLES + 1000:
            raise InputError(f"{path} has over {MAX_SAMPLES:,} lines, which is the limit. Trim it.")
        lines = [(n, line) for n, line in enumerate(text.translate(SPACES_AND_MINUS).split("\n"), 1) if line.strip()]
    with refusal_at(path):
        if long := next((number for number, line in lines if len(line) > MAX_LINE_LENGTH), None):
            raise InputError(f"line {long} has over {MAX_LINE_LENGTH:,} characters. Put each series in a column.")
        channels = read_peer(lines) or read_geonet(lines) or read_volumes(lines) or read_columns(lines)
        if not all(2 <= len(channel.values) <= MAX_SAMPLES for channel in channels):
            raise InputError(f"a component must have from 2 to {MAX_SAMPLES:,} samples. Check the file.")
    keys = [_key(channel.component) for channel in channels]
    return [
        replace(channel, component=f"{channel.component} (channel {number})") if keys.count(key) > 1 else channel
        for number, (channel, key) in enumerate(zip(channels, keys, strict=True), 1)
    ]


def _key(component: object) -> str:
    """So that 90 finds `090` and `90 DEG`, and `n-s` finds `NS`."""
    return re.sub(r"^0+(?=\d)|(?<=\d)deg", "", re.sub(r"[\W_]", "", str(component).casefold()))


def _choose(channels: list[Channel], component: str | None) -> Channel:
    names = ", ".join(channel.component or "one with no name" for channel in channels)
    if component is not None:
        if found := [channel for channel in channels if _key(channel.component) == _key(component)]:
            return found[0]
        raise InputError(f"it has no component {component!r}. It holds {names}.")
    horizontal = [channel for channel in channels if not is_vertical(channel.component)]
    if len(horizontal) != 1:
        found_text = f"it holds {names}" if horizontal else f"it holds only the vertical {names}"
        raise InputError(f"{found_text}. Name the component to take.")
    return horizontal[0]


def _record(path: PathLike, channel: Channel, one_of_several: bool, units: str | None, dt: float | None) -> Record:
    name = f"{Path(path).stem} {channel.component}" if one_of_several else Path(path).stem
    with refusal_at(path):
        values, stated = channel.values * _settle_units(channel.units, units), channel.dt
        if channel.times is not None:
            values, stated = evenly_spaced(channel.times, values, name)
        record = Record(name, _settle_step(stated, dt), values, channel.description, channel.component)
    if len(values) > 500 and abs(offset := values.mean()) > NOTABLE_OFFSET * record.pga:
        warn_validity(f"{name} has a mean of {offset / g:.2g} g, which acts as a steady push. Correct its baseline.")
    return record


def _settle_units(stated: str | None, given: str | None) -> float:
    if given is None:
        if stated is None:
            raise InputError(f"the file does not state one unit of acceleration. Give its units: {', '.join(UNITS)}.")
        return UNITS[stated]
    if len(found := units_in(str(given).strip())) != 1:
        raise InputError(f"unknown units {given!r}. {suggestion(given, UNITS)}")
    if stated not in (None, key := found.pop()):
        raise InputError(f"the file states {stated}, but units of {given} were given. Leave the units out.")
    return UNITS[key]


def _settle_step(stated: float | None, given: float | None) -> float:
    if given is None:
        if stated is None:
            raise InputError("the file does not state its time step. Give dt, in seconds.")
        return stated
    require_range("dt", given, 1e-5, 0.1, "s")
    if stated is not None and not math.isclose(stated, given, rel_tol=1e-3):
        raise InputError(f"the file's time step is {stated:g} s, but {given:g} s was given. Leave dt out.")
    return stated or given
