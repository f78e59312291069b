"""What a reader finds in a file, and the units and times that every format may state."""

import re
from dataclasses import dataclass

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, warn_validity
from wallkit.units import g

MAX_SAMPLES = 2_000_000
LONGEST_STEP = 0.5
FORMATS = "wallkit reads PEER AT2, RENADIC, CSMIP, CSN, GeoNet and SGC files, and columns of text, CSV or xlsx."
NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[eEdD][-+]?\d+)?"
UNITS = {
    "g": g,
    "g/10": g / 10,
    "m/s2": 1.0,
    "cm/s2": 0.01,
    "gal": 0.01,
    "mm/s2": 0.001,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
}
NOT_ACCELERATION = re.compile(r"velocit|velocidad|displacement|desplazamiento|spectr|espectr", re.IGNORECASE)

_PER_SECOND_SQUARED = r"[\s_]*(?:/|_per_|_)\s*s(?:e[cg])?(?:\s*(?:\^|\*\*)?\s*[2²]|\s*/\s*s(?:e[cg])?)"
_STATED_UNIT = re.compile(
    rf"(?<![a-z])(?P<length>mm|cm|m|in|ft)(?:{_PER_SECOND_SQUARED}|[\s·.*]?s\^?[-−]2)"
    r"|(?<![a-z])(?P<gal>gal)s?(?![a-z])"
    r"|\bunits of g(?![\w/*])"
    # A lone g could be an initial, so it counts only where a unit is expected.
    r"""|(?:[(\[_]|\b(?:in|en|of|de|and)\s|\bunits?\W|\bunidad(?:es)?\W|^)[\s#:="]{0,40}"""
    r"""(?P<g>g(?:/10)?)(?=\.?\s{0,40}(?:$|[)\];,"]|dt\b|max\b|format\b|filter\b))""",
    re.IGNORECASE | re.MULTILINE,
)


@dataclass(frozen=True)
class Channel:
    """One component as its file has it, with None for what the file does not state."""

    component: str
    values: Floats
    units: str | None
    dt: float | None = None
    times: Floats | None = None
    description: str = ""


def to_float(number: str) -> float:
    """With a decimal point or comma, and a Python or Fortran exponent."""
    return float(number.lower().replace(",", ".").replace("d", "e"))


def units_in(text: str) -> set[str]:
    return {
        f"{match['length'].lower()}/s2" if match["length"] else "cm/s2" if match["gal"] else (match["g"] or "g").lower()
        for match in _STATED_UNIT.finditer(text)
    }


def stated_units(header: str) -> str | None:
    found = units_in(header)
    if (other := NOT_ACCELERATION.search(header)) and not found:
        raise InputError(f"the header speaks of '{other[0]}', not of acceleration. Use the acceleration file.")
    # A header that names two units, say one for its peak and one for its samples, settles nothing.
    return found.pop() if len(found) == 1 else None


def require_whole(announced: int, held: int) -> None:
    if held != announced:
        raise InputError(
            f"the header announces {announced} samples but the file holds {held}. Download it again whole."
        )


def evenly_spaced(times: Floats, values: Floats, name: str) -> tuple[Floats, float]:
    """The values and their step. Uneven ones are resampled at their median step, with a warning."""
    steps = np.diff(times)
    if (faults := (steps <= 0) | (steps > LONGEST_STEP)).any():
        before, after = times[np.argmax(faults) :][:2]
        raise InputError(
            f"the time goes from {before:g} to {after:g} s. It must rise, by at most {LONGEST_STEP} s: check that it "
            "is in seconds, has enough decimals and misses no stretch."
        )
    usual = float(f"{np.median(steps):.6g}")
    # Printed times are rounded, so their steps jitter; a missing sample doubles one.
    if np.abs(times - np.linspace(times[0], times[-1], len(times))).max() <= 0.2 * usual:
        return values, float(f"{(times[-1] - times[0]) / len(steps):.12g}")
    count = int((times[-1] - times[0]) / usual + 1e-6) + 1
    if count > MAX_SAMPLES:
        raise InputError(f"its uneven times would resample to over {MAX_SAMPLES:,} values. Resample it yourself.")
    warn_validity(
        f"{name} has uneven time steps, from {steps.min():.3g} to {steps.max():.3g} s. It is resampled at {usual:g} s."
    )
    return np.interp(times[0] + usual * np.arange(count), times, values), usual
