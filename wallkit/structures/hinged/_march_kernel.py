"""Compiled stepping, shared by pushover and time history, with step subdivision and exact yield instants.

Within a step the floors are linear in the hinge rotations: position = free + compliance @ rotation. A pushover's
positions are floor displacements and its compliance is fixed. A time history's are modal coordinates, which makes
Newmark's effective stiffness diagonal, so a step of any length costs no factorisation.

Each mode has its own Newmark beta. With 1/12 (Fox and Goodwin) its period is right to the fourth order of the step,
where 1/4 lengthens it enough to shift the phase of a lightly damped second mode, and with it which cycles yield.
A mode too quick for the step takes a larger beta, tending to 1/4. Stability asks for beta > 1/4 - 1 / (omega dt)^2,
and hinges only soften, so any step is stable.
"""

from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit._jit import leaf_kernel
from wallkit.structures.hinged._equilibrium_kernel import HingeSet, equilibrate, multiply, restart
from wallkit.structures.hinged._hinge_kernel import CURVATURE, commit, reset, yield_margin

SMALLEST_SUBSTEP = 2.0**-10
YIELD_TOLERANCE = 1e-8


class Floors(NamedTuple):
    """Hinge moments are `moment_rate @ position - hinge_stiffness @ rotation`.

    `load` is the position per unit of roof displacement or, when `dynamic`, the force per unit ground acceleration.
    `reach` is beta dt^2, and `coasted` is the position at the step's end if the acceleration there were zero.
    """

    dynamic: bool
    moment_rate: Floats
    hinge_stiffness: Floats
    load: Floats
    stiffness: Floats
    damping: Floats
    compliance: Floats
    compliance_step: Floats
    softness: Floats
    reach: Floats
    coasted: Floats
    free: Floats
    trial: Floats
    position: Floats
    velocity: Floats
    acceleration: Floats


class Trace(NamedTuple):
    """A row of state per instant; the instant counts steps, and is NaN in a row not reached."""

    instant: Floats
    position: Floats
    velocity: Floats
    curvature: Floats
    moment: Floats


@leaf_kernel
def march(
    floors: Floors,
    hinges: HingeSet,
    drive: Floats,
    dt: float,
    longest: float,
    max_iterations: int,
    watched: Ints,
    steps: Trace,
    yields: Trace,
) -> int:
    """Follow `drive`, filling `steps`, and row 2 w + side of `yields` when hinge `watched[w]` first yields.

    `longest`, a power of a half, is the share of a stored step that is taken at once. Return how many times a step
    was halved. On a failure, the rows of `steps` from there on stay unreached.
    """
    reset(hinges.rules, hinges.states)
    steps.instant[0] = 0.0
    for i in range(len(floors.load)):
        floors.acceleration[i] = floors.load[i] * drive[0]
    halvings = 0
    for n in range(1, len(drive)):
        done, size, rise = 0.0, longest, drive[n] - drive[n - 1]
        while done < 1.0:
            start = drive[n - 1] + done * rise
            solved = _try_step(floors, hinges, start + size * rise, size * dt, max_iterations)
            for row in range(len(yields.instant)):
                h, side = watched[row // 2], row % 2
                if solved and np.isnan(yields.instant[row]) and _margin(hinges, h, side) > 0:
                    share = _find_yield(floors, hinges, h, side, start, size * rise, size * dt, max_iterations)
                    _store(floors, hinges, yields, row, n - 1 + done + share * size)
                    solved = share > 0 and _try_step(floors, hinges, start + size * rise, size * dt, max_iterations)
            if solved:
                _commit(floors, hinges, size * dt)
                done += size
                continue
            if size <= SMALLEST_SUBSTEP * longest:
                return halvings
            for row in range(len(yields.instant)):
                if yields.instant[row] > n - 1 + done:
                    yields.instant[row] = np.nan
            restart(hinges)
            size /= 2
            halvings += 1
        _store(floors, hinges, steps, n, float(n))
    return halvings


@leaf_kernel
def _try_step(floors: Floors, hinges: HingeSet, drive: float, dt: float, max_iterations: int) -> bool:
    """Solve a step from the committed state, without committing it."""
    size = len(floors.load)
    if dt != floors.compliance_step[0]:
        _condense(floors, hinges, dt)
    for i in range(size):
        free = floors.load[i] * drive
        if floors.dynamic:
            velocity = floors.velocity[i] + dt / 2 * floors.acceleration[i]
            coasted = floors.position[i] + dt * velocity - floors.reach[i] * floors.acceleration[i]
            unbalance = free - floors.damping[i] * velocity - floors.stiffness[i] * coasted
            floors.coasted[i], free = coasted, coasted + unbalance * floors.softness[i]
        floors.free[i] = free
    multiply(floors.moment_rate, floors.free, hinges.demand)
    if not equilibrate(hinges, max_iterations):
        return False
    multiply(floors.compliance, hinges.rotation, floors.trial)
    for i in range(size):
        floors.trial[i] += floors.free[i]
    return True


@leaf_kernel
def _condense(floors: Floors, hinges: HingeSet, dt: float) -> None:
    size, count = len(floors.load), len(hinges.lengths)
    floors.compliance_step[0] = dt
    if floors.dynamic:
        for i in range(size):
            floors.reach[i] = max(dt**2 / 12, dt**2 / 4 - 0.5 / floors.stiffness[i])
            floors.softness[i] = 1 / (floors.stiffness[i] + (1 + dt / 2 * floors.damping[i]) / floors.reach[i])
            for h in range(count):
                floors.compliance[i, h] = floors.moment_rate[h, i] * floors.softness[i]
    for h in range(count):
        for k in range(count):
            coupling = floors.hinge_stiffness[h, k]
            for i in range(size):
                coupling -= floors.moment_rate[h, i] * floors.compliance[i, k]
            hinges.coupling[h, k] = coupling
    restart(hinges)


@leaf_kernel
def _commit(floors: Floors, hinges: HingeSet, dt: float) -> None:
    for i in range(len(floors.load)):
        if floors.dynamic:
            acceleration = (floors.trial[i] - floors.coasted[i]) / floors.reach[i]
            floors.velocity[i] += dt / 2 * (floors.acceleration[i] + acceleration)
            floors.acceleration[i] = acceleration
        floors.position[i] = floors.trial[i]
    for h in range(len(hinges.lengths)):
        commit(hinges.rules, hinges.states, h, hinges.curvature[h], hinges.moment[h])


@leaf_kernel
def _margin(hinges: HingeSet, h: int, side: int) -> float:
    return yield_margin(hinges.rules, hinges.states, h, side, hinges.curvature[h])


@leaf_kernel
def _find_yield(
    floors: Floors,
    hinges: HingeSet,
    h: int,
    side: int,
    start: float,
    rise: float,
    dt: float,
    max_iterations: int,
) -> float:
    """Shorten the trial step until it ends at yield, by the Illinois method. Return its share, or NaN."""
    low, below = 0.0, yield_margin(hinges.rules, hinges.states, h, side, hinges.states[h, CURVATURE])
    high, above = 1.0, _margin(hinges, h, side)
    last = 0.0
    for _ in range(100):
        share = max((low * above - high * below) / (above - below), 1e-9)
        if not _try_step(floors, hinges, start + share * rise, share * dt, max_iterations):
            break
        margin = _margin(hinges, h, side)
        if abs(margin) < YIELD_TOLERANCE or high - low < 1e-8:
            return share
        if margin > 0:
            high, above, below = share, margin, below / 2 if last > 0 else below
        else:
            low, below, above = share, margin, above / 2 if last < 0 else above
        last = margin
    return np.nan


@leaf_kernel
def _store(floors: Floors, hinges: HingeSet, trace: Trace, row: int, instant: float) -> None:
    trace.instant[row] = instant
    for i in range(len(floors.load)):
        trace.position[row, i], trace.velocity[row, i] = floors.trial[i], floors.velocity[i]
    for h in range(len(hinges.lengths)):
        trace.curvature[row, h], trace.moment[row, h] = hinges.curvature[h], hinges.moment[h]
