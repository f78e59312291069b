"""Concrete and steel fibres under reversed strain. Compression is positive. See docs/fibre-walls.md.

A fibre is a column of an array whose rows are named here, and a law is a row of tables from `cyclic.py`. A trial strain
changes nothing until it is committed. Strength is lost only then, from the strain over a gauge length: so the loss does
not follow the mesh, and within a step no compressed fibre and no bar softens, which keeps the iteration convergent.
"""

import math

from wallkit._arrays import Floats
from wallkit._jit import leaf_kernel

# Rows of both kinds of fibre. An instant is the step, with its fraction, at which something first happened.
OFFSET, AREA, STRAIN, STRESS, INTACT, CONCENTRATION = range(6)

MOST_STRAIN, MOST_STRESS, CLOSING_STRAIN, UNLOADING_MODULUS, MOST_OPENING, OPEN_MODULUS = range(6, 12)
MOST_GAUGE_STRAIN, CRACKED_AT, CRUSHED_AT, CONCRETE_ROWS = range(12, 16)

LAST_STRAIN, LAST_STRESS, HEADING, TURN_STRAIN, TURN_STRESS, PER_SPAN, SHARPNESS, HIGHEST, LOWEST = range(6, 15)
UNBUCKLED, BUCKLING_STRAIN, REMEMBERS, MOST_TENSION, PLASTIC, PLASTIC_TURN, FATIGUE = range(15, 22)
YIELDED_AT, BUCKLED_AT, BROKEN_AT, STEEL_ROWS = range(22, 26)

# Columns of a law. Its two curves follow them, each of `KNOTS` equal intervals and a spare knot.
MODULUS, STRENGTH, PEAK_STRAIN, CRACKING_STRAIN, KNOTS_PER_STRAIN = range(5)
YIELD_STRAIN, BREAKING_STRAIN, FATIGUE_STRAIN, BUCKLED_GAIN = PEAK_STRAIN, CRACKING_STRAIN, 5, 6
KNOTS = 128
FIRST_CURVE = 7
SECOND_CURVE = FIRST_CURVE + KNOTS + 2
LAW_COLUMNS = SECOND_CURVE + KNOTS + 2

# Cracked concrete's tension falls by a factor of e over this strain, and is dropped at a thousandth.
TENSION_DECAY = 0.0005
TENSION_END = TENSION_DECAY * math.log(1000)
# The falling branch is tabulated this far past the peak, at knots that crowd towards the peak.
FALLING_SPAN = 0.12
CRUSHED_SHARE = 0.5
# Menegotto and Pinto's curvature parameter, and how it falls with the last plastic excursion.
VIRGIN_SHARPNESS, SHARPNESS_LOSS, HALF_LOSS_DUCTILITY = 20.0, 0.925, 0.15
BUCKLED_SHARE = 0.2
FATIGUE_EXPONENT = 1 / 0.448
# A row of bars breaks one by one, while its damage goes from 1 to this much more.
BREAKING_SPREAD = 0.2
NEVER = math.inf


@leaf_kernel
def _on_curve(laws: Floats, law: int, curve: int, place: float) -> tuple[float, float]:
    """The value, and its rise to the next knot. Past the last knot the curve is level."""
    place = min(place, KNOTS)
    knot = int(place)
    value = laws[law, curve + knot]
    rise = laws[law, curve + knot + 1] - value
    return value + (place - knot) * rise, rise


@leaf_kernel
def concrete_trial(fibres: Floats, i: int, laws: Floats, law: int, strain: float) -> tuple[float, float]:
    """The stress and the tangent of the concrete as if it were intact. A falling tangent is given as zero."""
    if strain >= 0:
        if strain >= fibres[MOST_STRAIN, i]:
            stress, rise = _on_curve(laws, law, FIRST_CURVE, strain * laws[law, KNOTS_PER_STRAIN])
            return stress, rise * laws[law, KNOTS_PER_STRAIN]
        closed = strain - fibres[CLOSING_STRAIN, i]
        modulus = fibres[UNLOADING_MODULUS, i] if closed > 0 else 0.0
        return modulus * closed, modulus
    modulus = fibres[OPEN_MODULUS, i]
    if modulus == 0 or -strain <= fibres[MOST_OPENING, i]:
        return modulus * strain, modulus
    past = -strain - laws[law, CRACKING_STRAIN]
    if past >= TENSION_END:
        return 0.0, 0.0
    return -laws[law, MODULUS] * laws[law, CRACKING_STRAIN] * math.exp(-past / TENSION_DECAY), 0.0


@leaf_kernel
def concrete_commit(fibres: Floats, i: int, laws: Floats, law: int) -> None:
    """Remember the trial. Unloading aims at Karsan and Jirsa's plastic strain."""
    strain, stress = fibres[STRAIN, i], fibres[STRESS, i]
    if strain > fibres[MOST_STRAIN, i]:
        peak = laws[law, PEAK_STRAIN]
        ratio = strain / peak
        plastic = peak * (0.145 * ratio**2 + 0.13 * ratio if ratio < 2 else 0.707 * (ratio - 2) + 0.834)
        modulus = min(stress / (strain - plastic), laws[law, MODULUS])
        fibres[MOST_STRAIN, i], fibres[UNLOADING_MODULUS, i] = strain, modulus
        fibres[CLOSING_STRAIN, i] = strain - stress / modulus if modulus > 0 else strain
    elif -strain > fibres[MOST_OPENING, i]:
        fibres[MOST_OPENING, i], fibres[OPEN_MODULUS, i] = -strain, stress / strain


@leaf_kernel
def concrete_damage(fibres: Floats, i: int, laws: Floats, law: int, gauge_strain: float, instant: float) -> float:
    """Follow the law's falling branch, with the shortening past the peak gathered in a crushed zone. Give the loss."""
    if gauge_strain <= fibres[MOST_GAUGE_STRAIN, i]:
        return 0.0
    fibres[MOST_GAUGE_STRAIN, i] = gauge_strain
    past = (gauge_strain - laws[law, PEAK_STRAIN]) * fibres[CONCENTRATION, i]
    was, now = fibres[INTACT, i], _on_curve(laws, law, SECOND_CURVE, KNOTS * math.sqrt(past / FALLING_SPAN))[0]
    fibres[INTACT, i] = now
    if now <= CRUSHED_SHARE < was:
        fibres[CRUSHED_AT, i] = instant
    return was - now


@leaf_kernel
def _branch(fibres: Floats, i: int, laws: Floats, law: int, heading: float) -> tuple[float, float]:
    """For a bar that turns at its last strain: one over the strain to its elastic limit, and the bend's sharpness."""
    span = (heading * laws[law, STRENGTH] - fibres[LAST_STRESS, i]) / laws[law, MODULUS]
    farthest = fibres[HIGHEST, i] if heading > 0 else fibres[LOWEST, i]
    ductility = abs(farthest - fibres[LAST_STRAIN, i] - span) / laws[law, YIELD_STRAIN]
    sharpness = VIRGIN_SHARPNESS * (1 - SHARPNESS_LOSS * ductility / (HALF_LOSS_DUCTILITY + ductility))
    return 1 / max(abs(span), 1e-12), sharpness


@leaf_kernel
def steel_trial(fibres: Floats, i: int, laws: Floats, law: int, strain: float) -> tuple[float, float, float]:
    """Menegotto and Pinto's stress between the yield limits; that with the law's own hardening; and the tangent."""
    start, stress = fibres[TURN_STRAIN, i], fibres[TURN_STRESS, i]
    per_span, sharpness = fibres[PER_SPAN, i], fibres[SHARPNESS, i]
    if (strain - fibres[LAST_STRAIN, i]) * fibres[HEADING, i] < 0:
        start, stress = fibres[LAST_STRAIN, i], fibres[LAST_STRESS, i]
        per_span, sharpness = _branch(fibres, i, laws, law, -fibres[HEADING, i])
    secant = tangent = laws[law, MODULUS]
    reach = abs(strain - start) * per_span
    if reach > 0.55 or sharpness < 18:
        bend = 1 + math.exp(sharpness * math.log(reach + 1e-30))
        secant *= math.exp(-math.log(bend) / sharpness)
        tangent = secant / bend
    stress += secant * (strain - start)
    plastic = abs(strain) - laws[law, YIELD_STRAIN]
    if plastic <= 0:
        return stress, stress, tangent
    curve = FIRST_CURVE if strain > 0 else SECOND_CURVE
    hardening, rise = _on_curve(laws, law, curve, plastic * laws[law, KNOTS_PER_STRAIN])
    return stress, stress + math.copysign(hardening, strain), tangent + rise * laws[law, KNOTS_PER_STRAIN]


@leaf_kernel
def steel_commit(fibres: Floats, i: int, laws: Floats, law: int) -> None:
    strain, last = fibres[STRAIN, i], fibres[LAST_STRAIN, i]
    if (strain - last) * fibres[HEADING, i] < 0:
        fibres[HEADING, i] = -fibres[HEADING, i]
        fibres[PER_SPAN, i], fibres[SHARPNESS, i] = _branch(fibres, i, laws, law, fibres[HEADING, i])
        fibres[TURN_STRAIN, i], fibres[TURN_STRESS, i] = last, fibres[LAST_STRESS, i]
        fibres[HIGHEST, i], fibres[LOWEST, i] = max(fibres[HIGHEST, i], last), min(fibres[LOWEST, i], last)
    fibres[LAST_STRAIN, i], fibres[LAST_STRESS, i] = strain, fibres[STRESS, i]


@leaf_kernel
def steel_damage(fibres: Floats, i: int, laws: Floats, law: int, gauge_strain: float, instant: float) -> float:
    """Buckle a bar that is squeezed far enough from its longest, and break one that is stretched or worn out."""
    old = fibres[PLASTIC, i]
    elastic = laws[law, YIELD_STRAIN]
    plastic = min(max(old, gauge_strain - elastic), gauge_strain + elastic)
    if plastic == old:
        return 0.0
    fibres[PLASTIC, i], loss = plastic, 0.0
    if (plastic - old) * (old - fibres[PLASTIC_TURN, i]) < 0:
        fibres[PLASTIC_TURN, i] = old
    fibres[MOST_TENSION, i] = stretch = max(fibres[MOST_TENSION, i], -gauge_strain)
    squeeze = fibres[REMEMBERS, i] * (stretch + min(gauge_strain, 0)) + max(gauge_strain, 0) * fibres[CONCENTRATION, i]
    if plastic > old and squeeze > fibres[BUCKLING_STRAIN, i]:
        fibres[BUCKLED_AT, i] = min(fibres[BUCKLED_AT, i], instant)
        left = max(1 - (1 - BUCKLED_SHARE) * (squeeze / fibres[BUCKLING_STRAIN, i] - 1), BUCKLED_SHARE)
        loss = max(fibres[UNBUCKLED, i] - left, 0)
        fibres[UNBUCKLED, i] -= loss
    # Miner's sum of Coffin and Manson's half-cycles, as each one grows. The bend of a buckled bar adds to its strain.
    bent = (1 - fibres[UNBUCKLED, i]) / (1 - BUCKLED_SHARE)
    middle = abs((plastic + old) / 2 - fibres[PLASTIC_TURN, i])
    scale = (1 + bent * laws[law, BUCKLED_GAIN]) / (2 * laws[law, FATIGUE_STRAIN])
    fibres[FATIGUE, i] += FATIGUE_EXPONENT * (scale * middle) ** (FATIGUE_EXPONENT - 1) * scale * abs(plastic - old)
    damage = max(fibres[FATIGUE, i], stretch / laws[law, BREAKING_STRAIN])
    if plastic < old and damage > 1:
        fibres[BROKEN_AT, i] = min(fibres[BROKEN_AT, i], instant)
        left = max(1 - (damage - 1) / BREAKING_SPREAD, 0)
        loss, fibres[INTACT, i] = fibres[INTACT, i] - left, left
    return loss
