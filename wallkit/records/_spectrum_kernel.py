"""Compiled peak response of linear oscillators."""

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit._jit import kernel


@kernel
def peak_displacements(ground: Floats, transitions: Floats, substeps: Ints) -> Floats:
    """Each transition maps (displacement, velocity, ground acceleration, its rise over a substep) a substep on."""
    peaks = np.zeros(len(substeps))
    for k, count in enumerate(substeps):
        uu, uv, ua, ur = transitions[k, 0]
        vu, vv, va, vr = transitions[k, 1]
        u = v = peak = 0.0
        for i in range(len(ground) - 1):
            rise = (ground[i + 1] - ground[i]) / count
            for j in range(count):
                a = ground[i] + j * rise
                u, v = uu * u + uv * v + (ua * a + ur * rise), vu * u + vv * v + (va * a + vr * rise)
                peak = max(peak, abs(u))
        peaks[k] = peak
    return peaks
