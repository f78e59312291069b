"""Take the drift out of an uncorrected accelerogram. See docs/records.md."""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft, rfftfreq
from scipy.integrate import cumulative_trapezoid

from wallkit._arrays import Floats

CORNER_HZ, ORDER = 0.05, 4
# The share of the record over which its end fades out. Its start is kept, as some instruments woke in the shaking.
FADE = 0.1
# Of the polynomial that is fitted to the displacement.
DEGREE = 6


def corrected(acceleration: Floats, dt: float) -> Floats:
    """Less its mean, faded out, through a zero-phase Butterworth high-pass filter, and less the drift that is left."""
    count = len(acceleration)
    place = np.linspace(0, 1, count)
    faded = (acceleration - acceleration.mean()) * np.sin(np.pi / 2 * np.minimum((1 - place) / FADE, 1)) ** 2
    # The zeros keep the filter's ringing at one end from wrapping round to the other.
    size = next_fast_len(count + round(3 * ORDER / CORNER_HZ / dt), real=True)
    ratios = (rfftfreq(size, dt) / CORNER_HZ) ** (2 * ORDER)
    filtered = irfft(rfft(faded, size) * ratios / (1 + ratios), size)[:count]
    # Cutting those zeros off loses a small starting velocity, which the displacement would gather.
    shapes = place ** np.arange(DEGREE - 1)[:, None]
    weights = np.linalg.lstsq(_displacement(shapes, dt).T, _displacement(filtered, dt), rcond=None)[0]
    return np.asarray(filtered - weights @ shapes)


def _displacement(acceleration: Floats, dt: float) -> Floats:
    return np.asarray(cumulative_trapezoid(cumulative_trapezoid(acceleration, dx=dt, initial=0), dx=dt, initial=0))
