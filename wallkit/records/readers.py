"""Records from a user's file: the choice among its channels, and their units and step. See docs/records.md."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, refusal_at, require_range, warn_validity
from wallkit.files.text import PathLike
from wallkit.records._directions import is_horizontal, is_vertical
from wallkit.records.formats.channel import FEWEST_ROWS, Channel, evenly_spaced
from wallkit.records.formats.detect import component_key, read_channels
from wallkit.records.formats.units import unit_size
from wallkit.records.record import FAINT_PEAK, LONGEST_STEP, SHORTEST_STEP, STRONG_PEAK, Record
from wallkit.text import Text, joined
from wallkit.units import g

# A mean this large against the peak pushes a yielding wall one way.
NOTABLE_OFFSET = 0.01


def read_components(path: PathLike, *, units: str | None = None, dt: float | None = None) -> list[Record]:
    """Read every component of an accelerogram file, in the file's order, the verticals too.

    Args:
        path, units, dt: As for `read_record`.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("site.csv").write_text("t (s),NS (g),V (g)\\n0,0.1,0.05\\n0.01,-0.2,0.02")
        >>> [record.name for record in read_components("site.csv")]
        ['site NS', 'site V']
    """
    stem, channels = read_channels(path)
    return [_record(path, _name(stem, each, channels), each, units, dt) for each in _alive(path, channels)]


def read_horizontals(path: PathLike, *, units: str | None, dt: float | None) -> list[Record]:
    """All but the verticals. Refuses a file that seems to hold a vertical without saying which it is."""
    stem, channels = read_channels(path)
    names = [channel.component for channel in channels]
    may_hold_one = len(names) % 3 == 0 or (len(names) > 1 and any(channel.doubt for channel in channels))
    if may_hold_one and not any(map(is_vertical, names)) and not all(map(is_horizontal, names)):
        raise InputError(
            "{path} holds {names}, and does not say which is vertical. Head its columns, such as NS, EW and V, "
            "or give each horizontal on its own: {{path: ..., component: ...}}.",
            path=path,
            names=", ".join(names),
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
    """Read one component of an accelerogram file, whose format is recognised by its content.

    Neither units nor step is ever guessed, and a value that contradicts the file is refused.

    Args:
        path: A provider's file, such as PEER AT2, RENADIC or CSN, or columns of text, CSV or xlsx.
        component: Its name in the file. By default, the file's only horizontal.
        units: Such as `g` or `cm/s2`, where the file does not state them. A factor goes first: `0.1 cm/s2`.
        dt: The time step in s, where the file does not state it.
        name: By default, the file's.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("site.txt").write_text("10\\n-250\\n40")
        >>> read_record("site.txt", units="cm/s2", dt=0.01).pga
        2.5
    """
    stem, channels = read_channels(path)
    with refusal_at(path):
        channel = _choose(channels, component)
    if component is None and len(channels) == 1:
        _warn_of_doubt(path, channel)
    return _record(path, name or _name(stem, channel, channels), channel, units, dt)


def _warn_of_doubt(path: PathLike, channel: Channel) -> None:
    if channel.doubt and not is_horizontal(channel.component):
        warn_validity(
            "{file} is read as a horizontal, though it says {words!r}. A line such as 'Component: NS' or "
            "'Component: V' settles it.",
            file=Path(path).name,
            words=channel.doubt,
        )


def _alive(path: PathLike, channels: list[Channel]) -> list[Channel]:
    if not (alive := [channel for channel in channels if channel.values.any()]):
        return channels
    if dead := ", ".join(channel.component for channel in channels if not channel.values.any()):
        warn_validity("{file}: {names} holds only zeros, and is left out.", file=Path(path).name, names=dead)
    return alive


def _name(stem: str, channel: Channel, channels: list[Channel]) -> str:
    return f"{stem} {channel.component}" if len(channels) > 1 else stem


def _choose(channels: list[Channel], component: str | None) -> Channel:
    names = joined(", ", (channel.component or Text("one with no name") for channel in channels))
    if component is not None:
        key = component_key(component)
        found = [each for each in channels if component_key(each.component) == key] or [
            each
            for each in channels
            if each.sheet and key in map(component_key, (each.sheet, each.component.removeprefix(each.sheet)))
        ]
        if len(found) == 1:
            return found[0]
        raise InputError("it has no component {component!r}. It holds {names}.", component=component, names=names)
    if not (horizontal := [channel for channel in channels if not is_vertical(channel.component)]):
        raise InputError("it holds only the vertical {names}. Name the component to take.", names=names)
    first, *others = horizontal
    if any(other.sheet == first.sheet for other in others):
        raise InputError("it holds {names}. Name the component to take.", names=names)
    if others:
        warn_validity(
            "Of {names}, {one} is taken. Name the component to take another.", names=names, one=first.component
        )
    return first


def _record(path: PathLike, name: str, channel: Channel, units: str | None, dt: float | None) -> Record:
    with refusal_at(path):
        even = evenly_spaced(replace(channel, values=channel.values * unit_size(channel.units, units)), name)
        values, step = even.values, _settle_step(even.dt, dt)
        # Networks publish faint motions too, so one in its file's own units raises no doubt.
        usual = (0 if channel.units.unit and not channel.units.scale else FAINT_PEAK, STRONG_PEAK)
        if channel.times is None and _starts_with_step(channel.values, step):
            warn_validity(
                "{name} starts with {dt:g}, which is taken for its time step and not for a sample.", name=name, dt=step
            )
            values = values[1:]
        record = Record(name, step, values, channel.description, channel.component, _usual_peaks=usual)
    if len(values) > 500 and abs(offset := values.mean()) > NOTABLE_OFFSET * record.pga:
        warn_validity(
            "{name} has a mean of {mean:.2g} g, which acts as a steady push. Correct its baseline.",
            name=name,
            mean=offset / g,
        )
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
    require_range("dt", given, SHORTEST_STEP, LONGEST_STEP, "s")
    if stated is not None and not math.isclose(stated, given, rel_tol=1e-3):
        raise InputError(
            "the file's time step is {dt:g} s, but {given:g} s was given. Leave dt out.", dt=stated, given=given
        )
    return stated or given
