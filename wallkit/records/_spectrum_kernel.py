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


@kernel
def peak_resultants(first: Floats, second: Floats, transitions: Floats, substeps: int) -> Floats:
    """The farthest that each oscillator gets from its rest in the plan, under two motions at right angles."""
    count = len(transitions)
    to_u, to_v = transitions[:, 0, :].T.copy(), transitions[:, 1, :].T.copy()
    u, v, squares = np.zeros((2, count)), np.zeros((2, count)), np.zeros(count)
    for i in range(len(first) - 1):
        for j in range(substeps):
            for axis, ground in enumerate((first, second)):
                rise = (ground[i + 1] - ground[i]) / substeps
                a = ground[i] + j * rise
                for k in range(count):
                    place, speed = u[axis, k], v[axis, k]
                    u[axis, k] = to_u[0, k] * place + to_u[1, k] * speed + (to_u[2, k] * a + to_u[3, k] * rise)
                    v[axis, k] = to_v[0, k] * place + to_v[1, k] * speed + (to_v[2, k] * a + to_v[3, k] * rise)
            for k in range(count):
                squares[k] = max(squares[k], u[0, k] ** 2 + u[1, k] ** 2)
    return np.sqrt(squares)
