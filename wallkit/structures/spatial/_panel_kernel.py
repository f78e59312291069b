"""The fibre panel: a row of fibres and a shear spring, between four corners and two floors.

Its three deformations are the strain at its middle, its curvature, and the slip of its spring at mid-height.
"""

import math
from typing import NamedTuple

from numba import uint64

from wallkit._arrays import Floats, Ints
from wallkit._jit import leaf_kernel
from wallkit._lanes_kernel import Lanes, every, greater, lesser, load, some, total, where
from wallkit.materials import _cyclic_kernel as law
from wallkit.materials._cyclic_kernel import AREA, INTACT, OFFSET

# Columns of a panel. A force is what does work on the deformation: the fibres' resultants times their length.
MEAN_STRAIN, CURVATURE, SLIP, AXIAL, BENDING, SHEAR, GAUGE_STRAIN, GAUGE_CURVATURE = range(8)
COMMITTED = 8
"""Where the first six are repeated, as they were last committed."""
AXIAL_RATE, COUPLING_RATE, BENDING_RATE, SHEAR_RATE, LEAST_AXIAL_RATE, LEAST_BENDING_RATE = range(14, 20)
LENGTH, REACH, LEAST_HARMFUL, STRETCH, CAPACITY, WORK = range(20, 26)
# The spring: its flexibilities, the largest force that it has carried each way, and what it has slid.
UNCRACKED, CRACKED, CRACKING_SHEAR, MOST_FORWARD, MOST_BACKWARD, PLASTIC_SLIP, SPENT_SLIP = range(26, 33)
STRENGTH, TIE_STRENGTH, STRUT_STRENGTH, STRUT_SOFTENING, FAILING_SLIP, WEB_STRAIN, SHEARED_AT = range(33, 40)
OPENED, COUPLING, TRUSS_SHEAR, PANEL_COLUMNS = range(40, 44)

SHEARED_SHARE = 0.2
# Of a fibre's or a spring's strength, in one step.
SUDDEN_LOSS = 0.05
# Diagonal tension is resisted by this multiple of the code's strength, which falls to 1 at that mean strain of the web.
TIE_RESERVE, RESERVE_STRAIN = 1.5, 0.015


Sums = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]
"""The axial force and the moment, and their three rates."""


class Panels(NamedTuple):
    """A model's panels. A fixed freedom has the number after the last, whose displacement stays zero."""

    state: Floats
    freedoms: Ints
    rates: Floats
    """By panel, deformation and freedom."""
    concrete_start: Ints
    concrete: Floats
    steel_start: Ints
    steel: Floats
    curves: Floats
    gauge_start: Ints
    gauge_panel: Ints
    gauge_weight: Floats


@leaf_kernel
def _spring(state: Floats, p: int, slip: float) -> tuple[float, float]:
    """The force and its rate, short of the strength. It cracks in each direction, and unloads towards the origin."""
    most = state[p, MOST_FORWARD if slip > 0 else MOST_BACKWARD]
    cracked = state[p, CRACKED] + state[p, OPENED]
    reach = most * cracked - state[p, CRACKING_SHEAR] * (state[p, CRACKED] - state[p, UNCRACKED])
    if abs(slip) <= reach:
        return most / reach * slip, most / reach
    return math.copysign(most + (abs(slip) - reach) / cracked, slip), 1 / cracked


@leaf_kernel
def _added(sums: Sums, offset: Lanes, area: Lanes, stress: Lanes, tangent: Lanes) -> Sums:
    force, rate = area * stress, area * tangent
    moment_rate = rate * offset
    return (
        sums[0] + force,
        sums[1] + force * offset,
        sums[2] + rate,
        sums[3] + moment_rate,
        sums[4] + moment_rate * offset,
    )


@leaf_kernel
def resist(panels: Panels, displacements: Floats, residual: Floats) -> None:
    """Try those displacements, and take the panels' forces from the residual."""
    state, freedoms, rates, curves = panels.state, panels.freedoms, panels.rates, panels.curves
    concrete, steel = panels.concrete, panels.steel
    for p in range(len(state)):
        mean = curvature = slip = 0.0
        for a in range(freedoms.shape[1]):
            moved = displacements[uint64(freedoms[p, a])]
            mean += rates[p, 0, a] * moved
            curvature += rates[p, 1, a] * moved
            slip += rates[p, 2, a] * moved
        sums = every(0), every(0), every(0), every(0), every(0)
        for b in range(panels.concrete_start[p], panels.concrete_start[p + 1]):
            offset = load(concrete, b, OFFSET)
            stress, tangent = law.concrete_trial(concrete, b, curves, mean + curvature * offset)
            sums = _added(sums, offset, load(concrete, b, AREA) * load(concrete, b, INTACT), stress, tangent)
        for b in range(panels.steel_start[p], panels.steel_start[p + 1]):
            offset = load(steel, b, OFFSET)
            stress, tangent = law.steel_trial(steel, b, curves, mean + curvature * offset)
            left = load(steel, b, INTACT) * where(stress > 0, load(steel, b, law.UNBUCKLED), 1)
            sums = _added(sums, offset, load(steel, b, AREA) * left, stress, tangent)
        axial, bending = total(sums[0]), total(sums[1])
        axial_rate, coupling_rate, bending_rate = total(sums[2]), total(sums[3]), total(sums[4])
        shear, shear_rate = _spring(state, p, slip - state[p, PLASTIC_SLIP])
        if abs(shear) > state[p, STRENGTH]:
            shear, shear_rate = shear * state[p, STRENGTH] / abs(shear), 1e-4 / state[p, CRACKED]
        length = state[p, LENGTH]
        axial, bending = axial * length, bending * length
        state[p, MEAN_STRAIN], state[p, CURVATURE], state[p, SLIP] = mean, curvature, slip
        state[p, AXIAL], state[p, BENDING], state[p, SHEAR] = axial, bending, shear
        state[p, AXIAL_RATE] = axial_rate * length + state[p, LEAST_AXIAL_RATE]
        state[p, BENDING_RATE] = bending_rate * length + state[p, LEAST_BENDING_RATE]
        state[p, COUPLING_RATE], state[p, SHEAR_RATE] = coupling_rate * length, shear_rate
        for a in range(freedoms.shape[1]):
            residual[uint64(freedoms[p, a])] -= (
                rates[p, 0, a] * axial + rates[p, 1, a] * bending + rates[p, 2, a] * shear
            )


@leaf_kernel
def stiffen(panels: Panels, matrix: Floats, origin: Ints) -> None:
    """Add the tangents of the last trial to a skyline matrix."""
    state, freedoms, rates = panels.state, panels.freedoms, panels.rates
    for p in range(len(state)):
        for a in range(freedoms.shape[1]):
            row = freedoms[p, a]
            if row < len(origin):
                axial = state[p, AXIAL_RATE] * rates[p, 0, a] + state[p, COUPLING_RATE] * rates[p, 1, a]
                bending = state[p, COUPLING_RATE] * rates[p, 0, a] + state[p, BENDING_RATE] * rates[p, 1, a]
                shear = state[p, SHEAR_RATE] * rates[p, 2, a]
                for b in range(freedoms.shape[1]):
                    if freedoms[p, b] <= row:
                        term = axial * rates[p, 0, b] + bending * rates[p, 1, b] + shear * rates[p, 2, b]
                        matrix[uint64(origin[row] + freedoms[p, b])] += term


@leaf_kernel
def _commit_spring(state: Floats, p: int, instant: float) -> float:
    slip, shear = state[p, SLIP] - state[p, PLASTIC_SLIP], abs(state[p, SHEAR])
    side, was = MOST_FORWARD if slip > 0 else MOST_BACKWARD, state[p, STRENGTH]
    state[p, side] = max(state[p, side], shear)
    if shear >= was * (1 - 1e-12):
        slid = slip - state[p, SHEAR] / _spring(state, p, 1e-30 * slip)[1]
        state[p, PLASTIC_SLIP] += slid
        state[p, SPENT_SLIP] += abs(slid)
        state[p, SHEARED_AT] = min(state[p, SHEARED_AT], instant)
    reference = max(state[p, TRUSS_SHEAR], state[p, MOST_FORWARD], state[p, MOST_BACKWARD])
    state[p, OPENED] = max(state[p, OPENED], -state[p, MEAN_STRAIN] * state[p, COUPLING] / reference)
    if was == law.NEVER:
        return 0.0
    state[p, WEB_STRAIN] = strain = max(state[p, WEB_STRAIN], -state[p, GAUGE_STRAIN])
    ties = state[p, TIE_STRENGTH] * (1 + (TIE_RESERVE - 1) * max(1 - strain / RESERVE_STRAIN, 0))
    struts = state[p, STRUT_STRENGTH] / max(0.8 + state[p, STRUT_SOFTENING] * strain, 1)
    state[p, STRENGTH] = min(ties, struts) * max(1 - state[p, SPENT_SLIP] / state[p, FAILING_SLIP], SHEARED_SHARE)
    return max(shear - state[p, STRENGTH], 0) / was


@leaf_kernel
def commit(panels: Panels, instant: float, span: float) -> bool:
    """Accept the last trial, which ends `span` steps at `instant`. Say whether that loses strength suddenly."""
    state, concrete, steel = panels.state, panels.concrete, panels.steel
    sudden = False
    for p in range(len(state)):
        mean, curvature = state[p, COMMITTED + MEAN_STRAIN], state[p, COMMITTED + CURVATURE]
        for b in range(panels.concrete_start[p], panels.concrete_start[p + 1]):
            law.concrete_commit(concrete, b, mean + curvature * load(concrete, b, OFFSET), instant, span)
        for b in range(panels.steel_start[p], panels.steel_start[p + 1]):
            law.steel_commit(steel, b, panels.curves, instant, span)
        for column in range(3):
            force = (state[p, AXIAL + column] + state[p, COMMITTED + AXIAL + column]) / 2
            state[p, WORK] += force * (state[p, column] - state[p, COMMITTED + column])
        for column in range(6):
            state[p, COMMITTED + column] = state[p, column]
        mean = curvature = 0.0
        for at in range(panels.gauge_start[p], panels.gauge_start[p + 1]):
            mean += panels.gauge_weight[at] * state[panels.gauge_panel[at], MEAN_STRAIN]
            curvature += panels.gauge_weight[at] * state[panels.gauge_panel[at], CURVATURE]
        state[p, GAUGE_STRAIN], state[p, GAUGE_CURVATURE] = mean, curvature
        sudden |= _commit_spring(state, p, instant) > SUDDEN_LOSS
        if abs(mean) + abs(curvature) * state[p, REACH] > state[p, LEAST_HARMFUL]:
            state[p, LEAST_HARMFUL] = 0
            sudden |= _damage(panels, p, instant)
    return sudden


@leaf_kernel
def _damage(panels: Panels, p: int, instant: float) -> bool:
    state, concrete, steel = panels.state, panels.concrete, panels.steel
    mean, curvature = state[p, GAUGE_STRAIN], state[p, GAUGE_CURVATURE]
    loss = capacity = every(0)
    for b in range(panels.concrete_start[p], panels.concrete_start[p + 1]):
        strain = mean + curvature * load(concrete, b, OFFSET)
        loss = greater(loss, law.concrete_damage(concrete, b, panels.curves, strain, instant))
        capacity += load(concrete, b, AREA) * load(concrete, b, INTACT) * load(concrete, b, law.STRENGTH)
    for b in range(panels.steel_start[p], panels.steel_start[p + 1]):
        strain, elastic = mean + curvature * load(steel, b, OFFSET), load(steel, b, law.YIELD_STRAIN)
        # A panel taller than the gauge hides how its yielding gathers.
        strain += (state[p, STRETCH] - 1) * (strain - lesser(greater(strain, -elastic), elastic))
        loss = greater(loss, law.steel_damage(steel, b, strain, instant))
        left = load(steel, b, INTACT) * load(steel, b, law.UNBUCKLED)
        capacity += load(steel, b, AREA) * left * load(steel, b, law.STRENGTH)
    state[p, CAPACITY] = total(capacity)
    return bool(some(loss > SUDDEN_LOSS))
