"""Read a user's accelerogram, recognising its format by content: PEER AT2, or plain columns."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from wallkit._arrays import Floats
from wallkit._files import PathLike, read_text
from wallkit.errors import InputError, refusal_at, require_range, suggestion
from wallkit.records._columns import NUMBER, parse_number, split_columns
from wallkit.records.record import Record
from wallkit.units import g

MAX_MEGABYTES = 100
UNITS = {"g": g, "m/s2": 1.0, "cm/s2": 0.01, "gal": 0.01, "mm/s2": 0.001, "in/s2": 0.0254, "ft/s2": 0.3048}

_PER_SECOND_SQUARED = r"\s*/\s*s(?:e[cg])?(?:\s*(?:\^|\*\*)?\s*[2²]|\s*/\s*s(?:e[cg])?)"
_STATED_UNIT = re.compile(
    rf"(?<![a-z])(?P<length>mm|cm|m|in|ft){_PER_SECOND_SQUARED}"
    r"|(?<![a-z])(?P<gal>gal)s?(?![a-z])"
    # A lone g could be an initial, so it counts only where a unit is expected.
    r"""|(?:[(\[_]|\b(?:in|en|of|de)\s|\bunits?\W|\bunidad(?:es)?\W|^)[\s#:="]*(?P<g>g)(?=\s*(?:$|[)\];,"]|dt\b))""",
    re.IGNORECASE | re.MULTILINE,
)
_STATED_STEP = re.compile(rf"\bdt\s*(?:\(s\)\s*)?[=:]\s*({NUMBER})\s*(ms)?", re.IGNORECASE)
_NOT_ACCELERATION = re.compile(r"velocit|velocidad|displacement|desplazamiento", re.IGNORECASE)
_AT2_SIZES = (
    re.compile(rf"NPTS\s*=\s*(\d+)\s*,?\s*DT\s*=\s*({NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d+)\s+({NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE),
)


@dataclass(frozen=True)
class _Contents:
    """What a file holds, with None for what it does not state."""

    values: Floats
    units: str | None
    dt: float | None
    description: str = ""


def read_record(
    path: PathLike, *, units: str | None = None, dt: float | None = None, name: str | None = None
) -> Record:
    """Read PEER AT2, one column of accelerations, or two of time and acceleration.

    `units` and `dt` supply what the file does not state; neither is ever guessed, and neither may contradict it.
    """
    lines = read_text(path, MAX_MEGABYTES).split("\n")
    with refusal_at(path):
        contents = _read_at2(lines) or _read_columns(lines)
        scale, step = _settle_units(contents.units, units), _settle_step(contents.dt, dt)
        return Record(name or Path(path).stem, step, contents.values * scale, contents.description)


def _read_at2(lines: list[str]) -> _Contents | None:
    """None if the lines have no AT2 size line."""
    sizes = ((index, pattern.search(line)) for index, line in enumerate(lines[:12]) for pattern in _AT2_SIZES)
    index, size = next(((index, size) for index, size in sizes if size), (0, None))
    if size is None:
        return None
    header = [line.strip() for line in lines[:index] if line.strip()]
    values = []
    for number, line in enumerate(lines[index + 1 :], index + 2):
        # Fixed-width fields run together where a minus sign fills the gap.
        values += [parse_number(cell, number) for cell in re.sub(r"(?<=\d)-", " -", line).split()]
    if len(values) != int(size[1]):
        raise InputError(
            f"the header announces {size[1]} samples but the file holds {len(values)}. Download it again whole."
        )
    description = header[-2] if len(header) > 1 else ""
    return _Contents(
        np.array(values), _stated_units("\n".join(header[-1:])), parse_number(size[2], index + 1), description
    )


def _read_columns(lines: list[str]) -> _Contents:
    header, table, line_numbers = split_columns(lines)
    stated = _STATED_STEP.search(header)
    step = parse_number(stated[1], 1) * (1e-3 if stated[2] else 1) if stated else None
    if table.shape[1] == 2:
        from_times = _even_step(table[:, 0], line_numbers)
        if step is not None and not math.isclose(step, from_times, rel_tol=1e-3):
            raise InputError(f"the header says dt = {step:g} s but the times step by {from_times:g}. Correct one.")
        step = from_times
    return _Contents(table[:, -1], _stated_units(header), step)


def _even_step(times: Floats, line_numbers: list[int]) -> float:
    steps = np.diff(times)
    usual = float(np.median(steps))
    # Printed times are rounded, so their steps jitter; a missing sample doubles one.
    uneven = np.abs(steps - usual) > 0.2 * usual if usual > 0 else np.ones(len(steps), dtype=bool)
    if not uneven.any():
        uneven = np.abs(times - np.linspace(times[0], times[-1], len(times)))[1:] > 0.2 * usual
    if uneven.any():
        raise InputError(
            f"line {line_numbers[int(np.argmax(uneven)) + 1]}: the first of two columns must be time, rising in even "
            "steps. Resample the record, or keep one column of accelerations."
        )
    return float(f"{(times[-1] - times[0]) / len(steps):.12g}")


def _stated_units(header: str) -> str | None:
    found = {
        f"{match['length'].lower()}/s2" if match["length"] else "cm/s2" if match["gal"] else "g"
        for match in _STATED_UNIT.finditer(header)
    }
    if (other := _NOT_ACCELERATION.search(header)) and not found:
        raise InputError(f"the header speaks of '{other[0]}', not of acceleration. Use the acceleration file.")
    # A header that names two units, say one for its peak and one for its samples, settles nothing.
    return found.pop() if len(found) == 1 else None


def _settle_units(stated: str | None, given: str | None) -> float:
    if given is None:
        if stated is None:
            raise InputError(f"the file does not state one unit of acceleration. Give its units: {', '.join(UNITS)}.")
        return UNITS[stated]
    key = _stated_units(str(given).strip())
    if key is None:
        raise InputError(f"unknown units {given!r}. {suggestion(given, UNITS)}")
    if stated not in (None, key):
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
