"""What a reader finds in a file, and the counts and times that every format may state."""

from dataclasses import dataclass

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, warn_validity

MAX_SAMPLES = 2_000_000
LONGEST_STEP = 0.5
FORMATS = (
    "wallkit reads PEER AT2, RENADIC, CSMIP, CSN, GeoNet, SGC, ASA, K-NET and DEEPSOIL files, "
    "and columns of text, CSV or xlsx."
)
NUMBER = r"[-+]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)(?:[eEdD][-+]?\d+)?"

Lines = list[tuple[int, str]]
"""Those that are not empty, with their numbers."""


@dataclass(frozen=True)
class Stated:
    """What a file says of its values. `scale` quotes the words that give them a factor."""

    unit: str | None = None
    scale: str = ""


@dataclass(frozen=True)
class Channel:
    """One component as its file has it, with None for what the file does not state.

    `doubt` quotes a note that speaks of a vertical without saying that this is one.
    """

    component: str
    values: Floats
    units: Stated
    dt: float | None = None
    times: Floats | None = None
    description: str = ""
    sheet: str = ""
    doubt: str = ""


def to_float(number: str) -> float:
    """With a decimal point or comma, and a Python or Fortran exponent."""
    return float(number.lower().replace(",", ".").replace("d", "e"))


def require_whole(announced: int, held: int, spare: int = 0) -> None:
    """`spare` is how many more samples a provider is known to write than it announces."""
    if not announced <= held <= announced + spare:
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
