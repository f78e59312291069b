"""Join the files in which RENADIC ships a long record. They overlap, and their headers do not say by how much."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import refusal_at, warn_validity
from wallkit.records.formats.channel import Channel, evenly_spaced
from wallkit.records.formats.units import UNITS
from wallkit.text import Text
from wallkit.units import g

SHORTEST_OVERLAP = 50
# Each part was resampled on its own, so real overlaps differ: by under 0.01 of their energy. Unrelated ones, by 1.
LARGEST_MISFIT = 0.05
# A second at either end is strong if its root mean square passes this, and this share of the strongest second's.
STRONG_SHAKING, STRONG_SHARE = 0.01 * g, 0.1

_PART = re.compile(r"(.*?)[ _-]?parte?[ _-]?(\d{1,2})(?!\d)(.*)", re.IGNORECASE)


def join_parts(
    file: Path, channels: list[Channel], read: Callable[[Path], list[Channel]], renadic: bool
) -> tuple[str, list[Channel]]:
    """The name and channels of the whole record, from any one of its parts; or the file's own, if it is no part."""
    named = _PART.fullmatch(file.stem)
    if not named:
        if renadic:
            _warn_if_cut(file.name, channels)
        return file.stem, channels
    paths = {
        int(other[2]): path
        for path in sorted(file.parent.iterdir())
        if (other := _PART.fullmatch(path.stem))
        and f"{other[1]}|{other[3]}{path.suffix}".lower() == f"{named[1]}|{named[3]}{file.suffix}".lower()
    }
    expected = range(min(1, *paths), max(2, *paths) + 1)
    if missing := ", ".join(str(number) for number in expected if number not in paths):
        warn_validity(
            "{file} is only a part of a record, which may start or end in strong shaking. Put part {missing} in its "
            "folder, and they will be joined.",
            file=file.name,
            missing=missing,
        )
        return file.stem, channels
    whole: list[Channel] = []
    for path in (paths[number] for number in expected):
        with refusal_at(path):
            part = [evenly_spaced(each, path.name) for each in (channels if path == file else read(path))]
        if whole and not (part := _join(whole, part)):
            warn_validity(
                "{file} is read alone, and is only a part of a record: the start of {part} matches no end of the part "
                "before it. Check that they are of one station and event.",
                file=file.name,
                part=path.name,
            )
            return file.stem, channels
        whole = part
    _warn_if_cut(Text("{file}, joined from {count} parts,", file=file.name, count=len(paths)), whole)
    return named[1] + named[3] or file.stem, whole


def _join(first: list[Channel], second: list[Channel]) -> list[Channel]:
    """Empty unless they overlap. The first is kept whole."""
    layouts = [[(each.component, each.units, f"{each.dt or 0:.4g}") for each in part] for part in (first, second)]
    if layouts[0] != layouts[1] or not (overlap := _overlap(first, second)):
        return []
    return [replace(a, values=np.append(a.values, b.values[overlap:])) for a, b in zip(first, second, strict=True)]


def _overlap(first: list[Channel], second: list[Channel]) -> int:
    """The number of samples over which all channels agree best; 0 if none does, or two do."""
    longest = min(len(channel.values) for channel in first + second)
    if longest < SHORTEST_OVERLAP:
        return 0
    pairs = zip(first, second, strict=True)
    difference, energy = np.sum([_sums(a.values[-longest:], b.values[:longest]) for a, b in pairs], axis=0)
    misfit = np.divide(difference, energy, out=np.ones(longest), where=energy > 1e-9 * energy.max())
    misfit[: SHORTEST_OVERLAP - 1] = 1
    best = int(np.argmin(misfit))
    rival = np.min(misfit, where=np.abs(np.arange(longest) - best) > 5, initial=1)
    return best + 1 if misfit[best] < LARGEST_MISFIT and rival > 2 * misfit[best] + 1e-9 else 0


def _sums(end: Floats, start: Floats) -> tuple[Floats, Floats]:
    """For each overlap from one sample up, the squared difference and the energy, about each side's own mean."""
    size, counts, back = 2 * len(end), np.arange(1, len(end) + 1), end[::-1]
    products = np.fft.irfft(np.fft.rfft(back, size) * np.fft.rfft(start, size), size)[: len(end)]
    sum_end, sum_start = np.cumsum(back), np.cumsum(start)
    energy = np.cumsum(back**2 + start**2) - (sum_end**2 + sum_start**2) / counts
    return energy - 2 * (products - sum_end * sum_start / counts), energy


def _warn_if_cut(name: str, channels: list[Channel]) -> None:
    """A part may have been renamed, or the last of three be missing."""
    channel = max(channels, key=lambda each: float(np.abs(each.values).max(initial=0)))
    step = channel.dt if channel.times is None else float(np.ptp(channel.times)) / max(len(channel.times) - 1, 1)
    length = max(round(1 / step), 2) if step else 2
    if (count := len(channel.values) // length) < 10:
        return
    strongest = channel.values[: count * length].reshape(count, length).std(axis=1).max()
    strong = max(STRONG_SHARE * strongest, STRONG_SHAKING / UNITS.get(channel.units.unit or "", 1))
    starts, ends = channel.values[:length].std() > strong, channel.values[-length:].std() > strong
    if starts or ends:
        one_end = Text("{name} starts in strong shaking" if starts else "{name} ends in strong shaking", name=name)
        warn_validity(
            "{finding}, so it may be only a part of a record. Parts are joined if they share a folder and are named "
            "...parte1 and ...parte2.",
            finding=Text("{name} starts and ends in strong shaking", name=name) if starts and ends else one_end,
        )
