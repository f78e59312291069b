"""What a reader finds in a file, and the counts and times that every format may state."""

from dataclasses import dataclass, replace

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, warn_validity
from wallkit.text import Text

MAX_SAMPLES = 2_000_000
# With fewer rows, chance decides any test of how the values run.
FEWEST_ROWS = 20
LONGEST_GAP = 0.5
FORMATS = Text(
    "wallkit reads PEER AT2, RENADIC, CSMIP, CSN, GeoNet, SGC, ASA, K-NET and DEEPSOIL files, "
    "and columns of text, CSV or xlsx."
)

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


def require_whole(announced: int, held: int, spare: int = 0) -> None:
    """`spare` is how many more samples a provider is known to write than it announces."""
    if not announced <= held <= announced + spare:
        raise InputError(
            "the header announces {announced} samples but the file holds {held}. Download it again whole.",
            announced=announced,
            held=held,
        )


def evenly_spaced(channel: Channel, name: str) -> Channel:
    """With a step in place of its times. Uneven ones are resampled at their median step, with a warning."""
    if (times := channel.times) is None or len(times) < 2:
        return channel
    steps = np.diff(times)
    if (faults := (steps <= 0) | (steps > LONGEST_GAP)).any():
        before, after = times[np.argmax(faults) :][:2]
        raise InputError(
            "the time goes from {before:g} to {after:g} s. It must rise, by at most {most} s: check that it "
            "is in seconds, has enough decimals and misses no stretch.",
            before=before,
            after=after,
            most=LONGEST_GAP,
        )
    usual = float(f"{np.median(steps):.6g}")
    # Printed times are rounded, so their steps jitter; a missing sample doubles one.
    if np.abs(times - np.linspace(times[0], times[-1], len(times))).max() <= 0.2 * usual:
        return replace(channel, dt=float(f"{(times[-1] - times[0]) / len(steps):.12g}"), times=None)
    count = int((times[-1] - times[0]) / usual + 1e-6) + 1
    if count > MAX_SAMPLES:
        raise InputError(
            "its uneven times would resample to over {most:,} values. Resample it yourself.", most=MAX_SAMPLES
        )
    gaps = {"name": name, "least": steps.min(), "most": steps.max(), "dt": usual}
    warn_validity(
        "{name} has uneven time steps, from {least:.3g} to {most:.3g} s. It is resampled at {dt:g} s.", **gaps
    )
    values = np.interp(times[0] + usual * np.arange(count), times, channel.values)
    return replace(channel, values=values, dt=usual, times=None)
