"""The fibre panel: a row of fibres and a shear spring, between four corners and two floors.

Its three deformations are the strain at its middle, its curvature, and the slip of its spring at mid-height.
"""

from typing import NamedTuple

from wallkit._arrays import Floats, Ints
from wallkit._jit import leaf_kernel
from wallkit.materials import _cyclic_kernel as law
from wallkit.materials._cyclic_kernel import AREA, INTACT, OFFSET, STRAIN, STRESS

# Columns of a panel. A force is what does work on the deformation: the fibres' resultants times their length.
MEAN_STRAIN, CURVATURE, SLIP, AXIAL, BENDING, SHEAR, GAUGE_STRAIN, GAUGE_CURVATURE = range(8)
COMMITTED = 8
"""Where the first six are repeated, as they were last committed."""
AXIAL_RATE, COUPLING_RATE, BENDING_RATE, SHEAR_RATE, LEAST_AXIAL_RATE, LEAST_BENDING_RATE = range(14, 20)
LENGTH, REACH, LEAST_HARMFUL, STRETCH, CAPACITY, WORK = range(20, 26)
UNCRACKED, CRACKED, CRACKING_SHEAR, MOST_FORWARD, MOST_BACKWARD, PLASTIC_SLIP, SPENT_SLIP = range(26, 33)
STRENGTH, TIE_STRENGTH, STRUT_STRENGTH, STRUT_SOFTENING, FAILING_SLIP, WEB_STRAIN, SHEARED_AT = range(33, 40)
PANEL_COLUMNS = 40

SHEARED_SHARE = 0.2
# Diagonal tension is resisted by this multiple of the code's strength, which falls to 1 at that mean strain of the web.
TIE_RESERVE, RESERVE_STRAIN = 1.5, 0.015


class Panels(NamedTuple):
    """A model's panels. A fixed freedom has the number after the last, whose displacement stays zero."""

    state: Floats
    freedoms: Ints
    rates: Floats
    """By panel, deformation and freedom."""
    concrete_start: Ints
    concrete: Floats
    concrete_law: Ints
    steel_start: Ints
    steel: Floats
    steel_law: Ints
    laws: Floats
    gauge_start: Ints
    gauge_panel: Ints
    gauge_weight: Floats


@leaf_kernel
def _spring(state: Floats, p: int, slip: float) -> tuple[float, float]:
    """The force and its rate, short of the strength. It cracks in each direction, and unloads towards the origin."""
    size, most = abs(slip), state[p, MOST_FORWARD if slip > 0 else MOST_BACKWARD]
    cracking = state[p, CRACKING_SHEAR]
    reached = max(size, most)
    secant = (cracking + state[p, CRACKED] * (reached - cracking / state[p, UNCRACKED])) / reached
    return secant * slip, state[p, CRACKED] if size > most else secant


@leaf_kernel
def resist(panels: Panels, displacements: Floats, residual: Floats) -> None:
    """Try those displacements, and take the panels' forces from the residual."""
    state, freedoms, rates, laws = panels.state, panels.freedoms, panels.rates, panels.laws
    concrete, steel = panels.concrete, panels.steel
    for p in range(len(state)):
        mean = curvature = slip = 0.0
        for a in range(freedoms.shape[1]):
            moved = displacements[freedoms[p, a]]
            mean += rates[p, 0, a] * moved
            curvature += rates[p, 1, a] * moved
            slip += rates[p, 2, a] * moved
        axial = bending = axial_rate = coupling_rate = bending_rate = 0.0
        for i in range(panels.concrete_start[p], panels.concrete_start[p + 1]):
            offset = concrete[OFFSET, i]
            strain = mean + curvature * offset
            stress, tangent = law.concrete_trial(concrete, i, laws, panels.concrete_law[i], strain)
            concrete[STRAIN, i], concrete[STRESS, i] = strain, stress
            area = concrete[AREA, i] * concrete[INTACT, i]
            axial += area * stress
            bending += area * stress * offset
            axial_rate += area * tangent
            coupling_rate += area * tangent * offset
            bending_rate += area * tangent * offset * offset
        for i in range(panels.steel_start[p], panels.steel_start[p + 1]):
            offset = steel[OFFSET, i]
            strain = mean + curvature * offset
            steel[STRESS, i], stress, tangent = law.steel_trial(steel, i, laws, panels.steel_law[i], strain)
            steel[STRAIN, i] = strain
            area = steel[AREA, i] * steel[INTACT, i] * (steel[law.UNBUCKLED, i] if stress > 0 else 1.0)
            axial += area * stress
            bending += area * stress * offset
            axial_rate += area * tangent
            coupling_rate += area * tangent * offset
            bending_rate += area * tangent * offset * offset
        shear, shear_rate = _spring(state, p, slip - state[p, PLASTIC_SLIP])
        if abs(shear) > state[p, STRENGTH]:
            shear, shear_rate = shear * state[p, STRENGTH] / abs(shear), 1e-4 * state[p, CRACKED]
        length = state[p, LENGTH]
        axial, bending = axial * length, bending * length
        state[p, MEAN_STRAIN], state[p, CURVATURE], state[p, SLIP] = mean, curvature, slip
        state[p, AXIAL], state[p, BENDING], state[p, SHEAR] = axial, bending, shear
        state[p, AXIAL_RATE] = axial_rate * length + state[p, LEAST_AXIAL_RATE]
        state[p, BENDING_RATE] = bending_rate * length + state[p, LEAST_BENDING_RATE]
        state[p, COUPLING_RATE], state[p, SHEAR_RATE] = coupling_rate * length, shear_rate
        for a in range(freedoms.shape[1]):
            residual[freedoms[p, a]] -= rates[p, 0, a] * axial + rates[p, 1, a] * bending + rates[p, 2, a] * shear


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
                        matrix[origin[row] + freedoms[p, b]] += term


@leaf_kernel
def _commit_spring(state: Floats, p: int, instant: float) -> float:
    slip, shear = state[p, SLIP] - state[p, PLASTIC_SLIP], abs(state[p, SHEAR])
    side = MOST_FORWARD if slip > 0 else MOST_BACKWARD
    size, was = abs(slip), state[p, STRENGTH]
    if shear >= was * (1 - 1e-12):
        most = state[p, side]
        held = _spring(state, p, most if slip > 0 else -most)[0]
        size = most * shear / abs(held) if shear < abs(held) else most + (shear - abs(held)) / state[p, CRACKED]
        state[p, PLASTIC_SLIP] += slip * (1 - size / abs(slip))
        state[p, SPENT_SLIP] += abs(slip) - size
        state[p, SHEARED_AT] = min(state[p, SHEARED_AT], instant)
    state[p, side] = max(state[p, side], size)
    if was == law.NEVER:
        return 0.0
    state[p, WEB_STRAIN] = strain = max(state[p, WEB_STRAIN], -state[p, GAUGE_STRAIN])
    ties = state[p, TIE_STRENGTH] * (1 + (TIE_RESERVE - 1) * max(1 - strain / RESERVE_STRAIN, 0))
    struts = state[p, STRUT_STRENGTH] / max(0.8 + state[p, STRUT_SOFTENING] * strain, 1)
    state[p, STRENGTH] = min(ties, struts) * max(1 - state[p, SPENT_SLIP] / state[p, FAILING_SLIP], SHEARED_SHARE)
    return max(shear - state[p, STRENGTH], 0) / was


@leaf_kernel
def commit(panels: Panels, instant: float, span: float) -> float:
    """Accept the last trial, which ends `span` steps at `instant`. Give the largest share of strength that is lost."""
    state, concrete, steel, laws = panels.state, panels.concrete, panels.steel, panels.laws
    loss = 0.0
    for p in range(len(state)):
        mean = curvature = 0.0
        for at in range(panels.gauge_start[p], panels.gauge_start[p + 1]):
            mean += panels.gauge_weight[at] * state[panels.gauge_panel[at], MEAN_STRAIN]
            curvature += panels.gauge_weight[at] * state[panels.gauge_panel[at], CURVATURE]
        state[p, GAUGE_STRAIN], state[p, GAUGE_CURVATURE] = mean, curvature
        for i in range(panels.concrete_start[p], panels.concrete_start[p + 1]):
            opening, limit = -concrete[STRAIN, i], concrete[law.MOST_OPENING, i]
            if opening > limit and concrete[law.CRACKED_AT, i] == law.NEVER:
                before = -state[p, COMMITTED + MEAN_STRAIN] - state[p, COMMITTED + CURVATURE] * concrete[OFFSET, i]
                concrete[law.CRACKED_AT, i] = instant - span * (opening - limit) / (opening - before)
            law.concrete_commit(concrete, i, laws, panels.concrete_law[i])
        for i in range(panels.steel_start[p], panels.steel_start[p + 1]):
            strain = steel[STRAIN, i]
            past = strain - steel[law.LOWEST, i]
            if past < 0 and steel[law.YIELDED_AT, i] == law.NEVER:
                steel[law.YIELDED_AT, i] = instant - span * past / (strain - steel[law.LAST_STRAIN, i])
            law.steel_commit(steel, i, laws, panels.steel_law[i])
        for column in range(3):
            force = (state[p, AXIAL + column] + state[p, COMMITTED + AXIAL + column]) / 2
            state[p, WORK] += force * (state[p, column] - state[p, COMMITTED + column])
        for column in range(6):
            state[p, COMMITTED + column] = state[p, column]
        loss = max(loss, _commit_spring(state, p, instant))
        if abs(mean) + abs(curvature) * state[p, REACH] > state[p, LEAST_HARMFUL]:
            state[p, LEAST_HARMFUL] = 0
            loss = max(loss, _damage(panels, p, instant))
    return loss


@leaf_kernel
def _damage(panels: Panels, p: int, instant: float) -> float:
    state, concrete, steel, laws = panels.state, panels.concrete, panels.steel, panels.laws
    mean, curvature, loss = state[p, GAUGE_STRAIN], state[p, GAUGE_CURVATURE], 0.0
    for i in range(panels.concrete_start[p], panels.concrete_start[p + 1]):
        strain = mean + curvature * concrete[OFFSET, i]
        loss = max(loss, law.concrete_damage(concrete, i, laws, panels.concrete_law[i], strain, instant))
    for i in range(panels.steel_start[p], panels.steel_start[p + 1]):
        strain, elastic = mean + curvature * steel[OFFSET, i], laws[panels.steel_law[i], law.YIELD_STRAIN]
        # A panel taller than the gauge hides how its yielding gathers.
        strain += (state[p, STRETCH] - 1) * (strain - min(max(strain, -elastic), elastic))
        loss = max(loss, law.steel_damage(steel, i, laws, panels.steel_law[i], strain, instant))
    if loss > 0:
        capacity = 0.0
        for i in range(panels.concrete_start[p], panels.concrete_start[p + 1]):
            capacity += concrete[AREA, i] * concrete[INTACT, i] * laws[panels.concrete_law[i], law.STRENGTH]
        for i in range(panels.steel_start[p], panels.steel_start[p + 1]):
            left = steel[INTACT, i] * steel[law.UNBUCKLED, i]
            capacity += steel[AREA, i] * left * laws[panels.steel_law[i], law.STRENGTH]
        state[p, CAPACITY] = capacity
    return loss
