"""Compiled peak response of linear oscillators."""

import numpy as np

from wallkit._arrays import Floats
from wallkit._jit import kernel


@kernel
def peak_displacements(ground: Floats, transitions: Floats, substeps: int) -> Floats:
    """Each transition maps (displacement, velocity, ground acceleration, its rise over a substep) a substep on.

    The oscillators are the inner loop, so that the processor steps several at once.
    """
    count = len(transitions)
    uu, uv, ua, ur = (
        transitions[:, 0, 0].copy(),
        transitions[:, 0, 1].copy(),
        transitions[:, 0, 2].copy(),
        transitions[:, 0, 3].copy(),
    )
    vu, vv, va, vr = (
        transitions[:, 1, 0].copy(),
        transitions[:, 1, 1].copy(),
        transitions[:, 1, 2].copy(),
        transitions[:, 1, 3].copy(),
    )
    u, v, peaks = np.zeros(count), np.zeros(count), np.zeros(count)
    for i in range(len(ground) - 1):
        rise = (ground[i + 1] - ground[i]) / substeps
        for j in range(substeps):
            a = ground[i] + j * rise
            for k in range(count):
                moved = uu[k] * u[k] + uv[k] * v[k] + (ua[k] * a + ur[k] * rise)
                v[k] = vu[k] * u[k] + vv[k] * v[k] + (va[k] * a + vr[k] * rise)
                u[k] = moved
                peaks[k] = max(peaks[k], abs(moved))
    return peaks
