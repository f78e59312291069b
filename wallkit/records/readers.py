"""Read a user's accelerogram, recognising its format by content. See docs/records.md."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, refusal_at, require_range, warn_validity
from wallkit.files.grid import SPACES_AND_MINUS, Grid, is_workbook, read_grids
from wallkit.files.text import PathLike, read_text
from wallkit.records._channel import FORMATS, MAX_SAMPLES, Channel, Lines, evenly_spaced
from wallkit.records._column_formats import read_columns
from wallkit.records._directions import direction_in_file_name, is_direction, is_horizontal, is_vertical
from wallkit.records._fixed_formats import read_asa, read_geonet, read_knet, read_peer, read_volumes
from wallkit.records._parts import join_parts
from wallkit.records._units import unit_size
from wallkit.records._wrapping import FEWEST_ROWS
from wallkit.records.record import FAINT_PEAK, STRONG_PEAK, Record
from wallkit.units import g

MAX_MEGABYTES = 100
MAX_WORKBOOK_MEGABYTES = 20
MAX_LINE_LENGTH = 20_000
# A mean this large against the peak pushes a yielding wall one way.
NOTABLE_OFFSET = 0.01
# A sheet with fewer rows, beside a longer one, holds notes.
SHORTEST_SHEET = 20


def read_components(path: PathLike, *, units: str | None = None, dt: float | None = None) -> list[Record]:
    """Every component in the file, in its order, the verticals too.

    `units` and `dt` supply what the file does not state; neither is ever guessed, and neither may contradict it.
    """
    stem, channels = _channels(path)
    return [_record(path, _name(stem, each, channels), each, units, dt) for each in _alive(path, channels)]


def read_horizontals(path: PathLike, *, units: str | None, dt: float | None) -> list[Record]:
    """All but the verticals. Refuses a file that seems to hold a vertical without saying which it is."""
    stem, channels = _channels(path)
    names = [channel.component for channel in channels]
    may_hold_one = len(names) % 3 == 0 or (len(names) > 1 and any(channel.doubt for channel in channels))
    if may_hold_one and not any(map(is_vertical, names)) and not all(map(is_horizontal, names)):
        raise InputError(
            f"{path} holds {', '.join(names)}, and does not say which is vertical. Head its columns, such as NS, EW "
            "and V, or give each horizontal on its own: {path: ..., component: ...}."
        )
    horizontal = [channel for channel in _alive(path, channels) if not is_vertical(channel.component)]
    if len(channels) == 1 and horizontal:
        _warn_of_doubt(path, horizontal[0])
    return [_record(path, _name(stem, each, channels), each, units, dt) for each in horizontal]


def read_record(
    path: PathLike,
    *,
    component: str | None = None,
    units: str | None = None,
    dt: float | None = None,
    name: str | None = None,
) -> Record:
    """The `component` of that name, or else the file's only horizontal one. The rest is as in `read_components`."""
    stem, channels = _channels(path)
    with refusal_at(path):
        channel = _choose(channels, component)
    if component is None and len(channels) == 1:
        _warn_of_doubt(path, channel)
    return _record(path, name or _name(stem, channel, channels), channel, units, dt)


def _warn_of_doubt(path: PathLike, channel: Channel) -> None:
    if channel.doubt and not is_horizontal(channel.component):
        warn_validity(
            f"{Path(path).name} is read as a horizontal, though it says {channel.doubt!r}. A line such as "
            "'Component: NS' or 'Component: V' settles it."
        )


def _channels(path: PathLike) -> tuple[str, list[Channel]]:
    """The name that the record goes by, and its components, each under a name of its own."""
    file = Path(path).expanduser()
    stem = file.stem
    if is_workbook(path):
        channels = _workbook_channels(path)
    else:
        lines = _text_lines(path)
        with refusal_at(path):
            volumes = read_volumes(lines)
            channels = volumes or _parse(lines)
        if volumes:
            renadic = any("RENADIC" in line.upper() for _, line in lines[:15])
            stem, channels = join_parts(file, volumes, lambda part: read_volumes(_text_lines(part)), renadic)
    if not all(2 <= len(channel.values) <= MAX_SAMPLES for channel in channels):
        raise InputError(f"{path}: a component must have from 2 to {MAX_SAMPLES:,} samples. Check the file.")
    if len(channels) == 1:
        return stem, [_with_vertical_name(channels[0], file)]
    keys = [_key(channel.component) for channel in channels]
    return stem, [
        replace(channel, component=f"{channel.component} (channel {number})" if key else f"channel {number}")
        if keys.count(key) > 1 or not key
        else channel
        for number, (channel, key) in enumerate(zip(channels, keys, strict=True), 1)
    ]


def _text_lines(path: PathLike) -> Lines:
    text = read_text(path, MAX_MEGABYTES)
    if text.count("\n") > MAX_SAMPLES + 1000:
        raise InputError(f"{path} has over {MAX_SAMPLES:,} lines, which is the limit. Trim it.")
    return [(n, line) for n, line in enumerate(text.translate(SPACES_AND_MINUS).split("\n"), 1) if line.strip()]


def _sheet_lines(grid: Grid) -> Lines:
    width = max(map(len, grid.rows.values()), default=0)
    # An exponent, since a bare 1.125 could be taken for thousands.
    texts = {n: [c if isinstance(c, str) else _printed(c) for c in cells] for n, cells in grid.rows.items()}
    return [(n, "\t".join(cells + [""] * (width - len(cells))).replace("\n", " ")) for n, cells in texts.items()]


def _printed(number: float) -> str:
    return f"{number:.0f}" if number.is_integer() and abs(number) < 1e15 else f"{number:.16e}"


def _parse(lines: Lines) -> list[Channel]:
    if long := next((number for number, line in lines if len(line) > MAX_LINE_LENGTH), None):
        raise InputError(f"line {long} has over {MAX_LINE_LENGTH:,} characters. Put each series in a column.")
    return read_peer(lines) or read_geonet(lines) or read_knet(lines) or read_asa(lines) or read_columns(lines)


def _workbook_channels(path: PathLike) -> list[Channel]:
    """Of every sheet that holds a record. With several, a component's name starts with its sheet's."""
    grids = read_grids(path, MAX_WORKBOOK_MEGABYTES)
    found, refusals = [], []
    for grid in [grid for grid in grids if len(grid.rows) >= SHORTEST_SHEET] or grids:
        try:
            lines = _sheet_lines(grid)
            found.append([replace(each, sheet=grid.sheet or "") for each in read_volumes(lines) or _parse(lines)])
        except InputError as error:
            refusals.append((grid, f"sheet {grid.sheet}: {error}"))
    if not found:
        raise InputError(f"{path}, {refusals[0][1]}" if refusals else f"{path} is empty. {FORMATS}")
    for grid, refusal in refusals:
        if len(grid.rows) >= SHORTEST_SHEET:
            warn_validity(f"{Path(path).name} is read without its {refusal}")
    if len(found) == 1:
        return found[0]
    return [replace(each, component=f"{each.sheet} {each.component}".strip()) for sheet in found for each in sheet]


def _with_vertical_name(channel: Channel, file: Path) -> Channel:
    """A lone series that names no direction is vertical if its sheet's or its file's name says so."""
    # A column headed y may only be the one that goes with x.
    if is_vertical(channel.component) or (is_direction(channel.component) and channel.component not in "xy"):
        return channel
    named = direction_in_file_name(channel.sheet) or direction_in_file_name(file.name)
    return replace(channel, component=named) if is_vertical(named) else channel


def _alive(path: PathLike, channels: list[Channel]) -> list[Channel]:
    alive = [channel for channel in channels if channel.values.any()] or channels
    if dead := [channel.component for channel in channels if not any(channel is each for each in alive)]:
        warn_validity(f"{Path(path).name}: {', '.join(dead)} holds only zeros, and is left out.")
    return alive


def _name(stem: str, channel: Channel, channels: list[Channel]) -> str:
    return f"{stem} {channel.component}" if len(channels) > 1 else stem


def _key(component: object) -> str:
    """So that 90 finds `090` and `90 DEG`, and `n-s` finds `NS`."""
    return re.sub(r"^0+(?=\d)|(?<=\d)deg", "", re.sub(r"[\W_]", "", str(component).casefold()))


def _choose(channels: list[Channel], component: str | None) -> Channel:
    names = ", ".join(channel.component or "one with no name" for channel in channels)
    if component is not None:
        key = _key(component)
        found = [each for each in channels if _key(each.component) == key] or [
            each
            for each in channels
            if each.sheet and key in (_key(each.sheet), _key(each.component.removeprefix(each.sheet)))
        ]
        if len(found) == 1:
            return found[0]
        raise InputError(f"it has no component {component!r}. It holds {names}.")
    horizontal = [channel for channel in channels if not is_vertical(channel.component)]
    if sum(channel.sheet == horizontal[0].sheet for channel in horizontal) != 1:
        found_text = f"it holds {names}" if horizontal else f"it holds only the vertical {names}"
        raise InputError(f"{found_text}. Name the component to take.")
    if len(horizontal) > 1:
        warn_validity(f"Of {names}, {horizontal[0].component} is taken. Name the component to take another.")
    return horizontal[0]


def _record(path: PathLike, name: str, channel: Channel, units: str | None, dt: float | None) -> Record:
    with refusal_at(path):
        values, stated = channel.values * unit_size(channel.units, units), channel.dt
        if channel.times is not None:
            values, stated = evenly_spaced(channel.times, values, name)
        # Networks publish faint motions too, so one in its file's own units raises no doubt.
        usual = (0 if channel.units.unit and not channel.units.scale else FAINT_PEAK, STRONG_PEAK)
        step = _settle_step(stated, dt)
        if channel.times is None and _starts_with_step(channel.values, step):
            warn_validity(f"{name} starts with {step:g}, which is taken for its time step and not for a sample.")
            values = values[1:]
        record = Record(name, step, values, channel.description, channel.component, _usual_peaks=usual)
    if len(values) > 500 and abs(offset := values.mean()) > NOTABLE_OFFSET * record.pga:
        warn_validity(f"{name} has a mean of {offset / g:.2g} g, which acts as a steady push. Correct its baseline.")
    return record


def _starts_with_step(values: Floats, step: float) -> bool:
    """The first value equals the step, and the series does not run on from it."""
    jumps = np.abs(np.diff(values[: FEWEST_ROWS + 1]))
    return len(values) > FEWEST_ROWS and values[0] == step and bool(jumps[0] > 3 * np.median(jumps))


def _settle_step(stated: float | None, given: float | None) -> float:
    if given is None:
        if stated is None:
            raise InputError("the file does not state its time step. Give dt, in seconds.")
        return stated
    require_range("dt", given, 1e-5, 0.1, "s")
    if stated is not None and not math.isclose(stated, given, rel_tol=1e-3):
        raise InputError(f"the file's time step is {stated:g} s, but {given:g} s was given. Leave dt out.")
    return stated or given
