"""Concrete and steel fibres under reversed strain, a block at a time. Compression is positive.

A trial strain changes nothing until it is committed. Strength is lost only then, from the strain over a gauge length:
so the loss does not follow the mesh, and within a step no compressed fibre and no bar softens, which keeps the
iteration convergent. `cyclic.py` makes the fibres and their curves, and docs/fibre-walls.md gives the laws.
"""

import math

from wallkit._arrays import Floats
from wallkit._jit import leaf_kernel
from wallkit._lanes_kernel import Lanes, every, exp2, floor, greater, lesser, load, log2, pick, root, some, store, where

# Rows of both kinds of fibre. `CURVES` is where its law's two curves start. `CONCENTRATION` is how many times the
# shortening of a zone that crushes exceeds the gauge's. A row that ends in `_AT` has the step at which that happened.
OFFSET, AREA, STRAIN, STRESS, INTACT, CURVES, KNOTS_PER_STRAIN, MODULUS, STRENGTH, CONCENTRATION = range(10)

MOST_STRAIN, CLOSING_STRAIN, UNLOADING_MODULUS, MOST_OPENING, OPEN_MODULUS, CRACKING_STRAIN = range(10, 16)
PEAK_STRAIN, MOST_GAUGE_STRAIN, CRACKED_AT, CRUSHED_AT, CONCRETE_ROWS = range(16, 21)

LAST_STRAIN, LAST_STRESS, HEADING, TURN_STRAIN, TURN_STRESS, PER_SPAN, SHARPNESS, UNBUCKLED = range(10, 18)
YIELD_STRAIN, PLATEAU, HIGHEST, LOWEST, BUCKLING_STRAIN, REMEMBERS, MOST_TENSION, BREAKING_STRAIN = range(18, 26)
PLASTIC, PLASTIC_TURN, FATIGUE, FATIGUE_STRAIN, BUCKLED_GAIN = range(26, 31)
# The four rows from `TURN_STRAIN` on, for the branch that was last left; and how far from it a bar may still return.
LEFT_BRANCH, RETURN_STRAIN = 31, 35
SLIGHT_REVERSAL, TENSILE_STRENGTH, YIELDED_AT, BUCKLED_AT, BROKEN_AT, STEEL_ROWS = range(36, 42)

# A curve has this many equal intervals, and a spare knot.
KNOTS = 128
CURVE_SIZE = KNOTS + 2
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
def _on_curve(curves: Floats, start: Lanes, place: Lanes) -> tuple[Lanes, Lanes]:
    """The value, and its rise to the next knot. Past the last knot the curve is level."""
    place = lesser(greater(place, 0), KNOTS)
    knot = floor(place)
    value = pick(curves, start + knot)
    rise = pick(curves[1:], start + knot) - value
    return value + (place - knot) * rise, rise


@leaf_kernel
def _mark(fibres: Floats, b: int, row: int, happens: Lanes, instant: Lanes) -> None:
    store(fibres, b, row, lesser(load(fibres, b, row), where(happens, instant, NEVER)))


@leaf_kernel
def concrete_trial(fibres: Floats, b: int, curves: Floats, strain: Lanes) -> tuple[Lanes, Lanes]:
    """The stress and the tangent of the concrete as if it were intact. A falling tangent is given as zero."""
    closed = strain - load(fibres, b, CLOSING_STRAIN)
    open_modulus = where(strain < 0, load(fibres, b, OPEN_MODULUS), 0)
    tangent = where(closed > -1e-30, load(fibres, b, UNLOADING_MODULUS), open_modulus)
    stress = tangent * where(strain < 0, strain, closed)
    loading = strain > load(fibres, b, MOST_STRAIN)
    if some(loading):
        per_strain = load(fibres, b, KNOTS_PER_STRAIN)
        rising, rise = _on_curve(curves, load(fibres, b, CURVES), strain * per_strain)
        stress, tangent = where(loading, rising, stress), where(loading, rise * per_strain, tangent)
    opening = (-strain > load(fibres, b, MOST_OPENING)) & (open_modulus > 0)
    if some(opening):
        cracking = load(fibres, b, CRACKING_STRAIN)
        past = -strain - cracking
        left = load(fibres, b, MODULUS) * cracking * exp2(past * (-1 / TENSION_DECAY / math.log(2)))
        stress, tangent = where(opening, where(past < TENSION_END, -left, 0), stress), where(opening, 0, tangent)
    store(fibres, b, STRAIN, strain)
    store(fibres, b, STRESS, stress)
    return stress, tangent


@leaf_kernel
def concrete_commit(fibres: Floats, b: int, before: Lanes, instant: float, span: float) -> None:
    """Remember the trial, which came from the strain `before`. Unloading aims at Karsan and Jirsa's plastic strain."""
    strain, stress = load(fibres, b, STRAIN), load(fibres, b, STRESS)
    most, widest = load(fibres, b, MOST_STRAIN), load(fibres, b, MOST_OPENING)
    loading, opening = strain > most, -strain > widest
    if some(loading):
        peak = load(fibres, b, PEAK_STRAIN)
        ratio = strain / peak
        plastic = peak * where(ratio < 2, (0.145 * ratio + 0.13) * ratio, 0.707 * (ratio - 2) + 0.834)
        modulus = greater(lesser(stress / (strain - plastic), load(fibres, b, MODULUS)), 1e-9)
        store(fibres, b, MOST_STRAIN, greater(strain, most))
        store(fibres, b, UNLOADING_MODULUS, where(loading, modulus, load(fibres, b, UNLOADING_MODULUS)))
        closing = greater(strain - stress / modulus, 0)
        store(fibres, b, CLOSING_STRAIN, where(loading, closing, load(fibres, b, CLOSING_STRAIN)))
    if some(opening):
        store(fibres, b, MOST_OPENING, greater(-strain, widest))
        store(fibres, b, OPEN_MODULUS, where(opening, stress / strain, load(fibres, b, OPEN_MODULUS)))
        _mark(fibres, b, CRACKED_AT, opening, instant - span * (strain + widest) / (strain - before))


@leaf_kernel
def concrete_damage(fibres: Floats, b: int, curves: Floats, gauge_strain: Lanes, instant: float) -> Lanes:
    """Follow the law's falling branch, with the shortening past the peak gathered in a crushed zone. Give the loss."""
    most = load(fibres, b, MOST_GAUGE_STRAIN)
    if not some(gauge_strain > most):
        return every(0)
    most = greater(gauge_strain, most)
    past = (most - load(fibres, b, PEAK_STRAIN)) * load(fibres, b, CONCENTRATION)
    was = load(fibres, b, INTACT)
    now = _on_curve(curves, load(fibres, b, CURVES) + CURVE_SIZE, KNOTS * root(past * (1 / FALLING_SPAN)))[0]
    store(fibres, b, MOST_GAUGE_STRAIN, most)
    store(fibres, b, INTACT, now)
    _mark(fibres, b, CRUSHED_AT, now < CRUSHED_SHARE, every(instant))
    return was - now


@leaf_kernel
def _hardening(fibres: Floats, b: int, curves: Floats, heading: Lanes, plastic: Lanes) -> tuple[Lanes, Lanes]:
    """What the law gains over its yield stress, that far past yield, and its rate."""
    per_strain = load(fibres, b, KNOTS_PER_STRAIN)
    gain, rise = _on_curve(curves, load(fibres, b, CURVES) + where(heading > 0, 0, CURVE_SIZE), plastic * per_strain)
    return gain, where(plastic > 0, rise * per_strain, 0)


@leaf_kernel
def _turning(fibres: Floats, b: int, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Which bars start a new branch, and which return to the one that they left."""
    start, last, heading = load(fibres, b, TURN_STRAIN), load(fibres, b, LAST_STRAIN), load(fibres, b, HEADING)
    spare = load(fibres, b, RETURN_STRAIN) - abs(last - start)
    return ((strain - last) * heading < 0) & (spare < 1e-30), ((strain - start) * heading < 0) & (spare > 1e-30)


@leaf_kernel
def _branch(fibres: Floats, b: int, curves: Floats, strain: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The strain and stress of the last turn, one over the strain from there to yield, and the bend's sharpness.

    Cycles harden a bar. Back at its farthest strain either way, it aims at the law's stress for its whole range of
    strain, with no plateau. A reversal of less than the yield strain is retraced, and the branch that it left is taken
    up again: a new one would overshoot it.
    """
    start, stress = load(fibres, b, TURN_STRAIN), load(fibres, b, TURN_STRESS)
    per_span, sharpness = load(fibres, b, PER_SPAN), load(fibres, b, SHARPNESS)
    last, heading = load(fibres, b, LAST_STRAIN), -load(fibres, b, HEADING)
    if not some((strain - last) * heading > 0):
        return start, stress, per_span, sharpness
    turns, resumes = _turning(fibres, b, strain)
    start = where(resumes, load(fibres, b, LEFT_BRANCH), start)
    stress = where(resumes, load(fibres, b, LEFT_BRANCH + 1), stress)
    per_span = where(resumes, load(fibres, b, LEFT_BRANCH + 2), per_span)
    sharpness = where(resumes, load(fibres, b, LEFT_BRANCH + 3), sharpness)
    elastic, limit = load(fibres, b, YIELD_STRAIN), load(fibres, b, STRENGTH)
    highest, lowest = load(fibres, b, HIGHEST), load(fibres, b, LOWEST)
    farthest, plastic = where(heading > 0, highest, lowest), highest - lowest - 2 * elastic
    if some(turns & (plastic > 0)):
        gain = _hardening(fibres, b, curves, heading, plastic + lesser(plastic, load(fibres, b, PLATEAU)))[0]
        gain -= _hardening(fibres, b, curves, heading, abs(farthest) - elastic)[0]
        # A bar that has only been unloaded has not been cycled.
        limit += gain * lesser(abs(farthest - last) / (2 * elastic), 1)
    stress = where(turns, load(fibres, b, LAST_STRESS), stress)
    span = greater((limit - heading * stress) / load(fibres, b, MODULUS), 1e-12)
    excursion = abs(farthest - last - heading * span)
    bend = VIRGIN_SHARPNESS * (1 - SHARPNESS_LOSS * excursion / (HALF_LOSS_DUCTILITY * elastic + excursion))
    return where(turns, last, start), stress, where(turns, 1 / span, per_span), where(turns, bend, sharpness)


@leaf_kernel
def steel_trial(fibres: Floats, b: int, curves: Floats, strain: Lanes) -> tuple[Lanes, Lanes]:
    """The stress and the tangent of a sound bar: Menegotto and Pinto's curve, and the law's own hardening on top."""
    start, stress, per_span, sharpness = _branch(fibres, b, curves, strain)
    secant = tangent = load(fibres, b, MODULUS)
    reach = abs(strain - start) * per_span
    # Short of this the curve is straight to a millionth.
    if some((reach > 0.55) | (sharpness < 18)):
        bend = 1 + exp2(sharpness * log2(reach + 1e-6))
        secant *= exp2(-log2(bend) / sharpness)
        tangent = secant / bend
    stress += secant * (strain - start)
    store(fibres, b, STRAIN, strain)
    store(fibres, b, STRESS, stress)
    plastic = abs(strain) - load(fibres, b, YIELD_STRAIN)
    if not some(plastic > 0):
        return stress, tangent
    gain, rate = _hardening(fibres, b, curves, strain, plastic)
    stress, most = stress + where(strain > 0, gain, -gain), load(fibres, b, TENSILE_STRENGTH)
    return greater(lesser(stress, most), -most), where(abs(stress) > most, 0, tangent + rate)


@leaf_kernel
def steel_commit(fibres: Floats, b: int, curves: Floats, instant: float, span: float) -> None:
    strain, last, heading = load(fibres, b, STRAIN), load(fibres, b, LAST_STRAIN), load(fibres, b, HEADING)
    lowest = load(fibres, b, LOWEST)
    if some((strain - last) * heading < 0):
        start, stress, per_span, sharpness = _branch(fibres, b, curves, strain)
        turns, resumes = _turning(fibres, b, strain)
        for row in range(4):
            left = where(turns, load(fibres, b, TURN_STRAIN + row), load(fibres, b, LEFT_BRANCH + row))
            store(fibres, b, LEFT_BRANCH + row, left)
        within = where(turns, load(fibres, b, SLIGHT_REVERSAL), load(fibres, b, RETURN_STRAIN))
        store(fibres, b, RETURN_STRAIN, where(resumes, 0, within))
        store(fibres, b, TURN_STRAIN, start)
        store(fibres, b, TURN_STRESS, stress)
        store(fibres, b, PER_SPAN, per_span)
        store(fibres, b, SHARPNESS, sharpness)
        store(fibres, b, HEADING, where(turns | resumes, -heading, heading))
    if some(strain < lowest):
        _mark(fibres, b, YIELDED_AT, strain < lowest, instant - span * (strain - lowest) / (strain - last))
    store(fibres, b, HIGHEST, greater(load(fibres, b, HIGHEST), strain))
    store(fibres, b, LOWEST, lesser(lowest, strain))
    store(fibres, b, LAST_STRAIN, strain)
    store(fibres, b, LAST_STRESS, load(fibres, b, STRESS))


@leaf_kernel
def steel_damage(fibres: Floats, b: int, gauge_strain: Lanes, instant: float) -> Lanes:
    """Buckle a bar that is squeezed far enough from its longest, and break one that is stretched or worn out."""
    old, elastic = load(fibres, b, PLASTIC), load(fibres, b, YIELD_STRAIN)
    plastic = lesser(greater(old, gauge_strain - elastic), gauge_strain + elastic)
    flow = plastic - old
    if not some(abs(flow) > 0):
        return every(0)
    turn = load(fibres, b, PLASTIC_TURN)
    turn = where(flow * (old - turn) < 0, old, turn)
    stretch = greater(load(fibres, b, MOST_TENSION), -gauge_strain)
    squeeze = load(fibres, b, REMEMBERS) * (stretch + lesser(gauge_strain, 0))
    squeeze += greater(gauge_strain, 0) * load(fibres, b, CONCENTRATION)
    past = where(flow > 0, squeeze / load(fibres, b, BUCKLING_STRAIN) - 1, 0)
    was_straight, was_whole = load(fibres, b, UNBUCKLED), load(fibres, b, INTACT)
    straight = lesser(was_straight, greater(1 - (1 - BUCKLED_SHARE) * past, BUCKLED_SHARE))
    # Miner's sum of Coffin and Manson's half-cycles, as each one grows. The bend of a buckled bar adds to its strain.
    gain = 1 + (1 - straight) * load(fibres, b, BUCKLED_GAIN) * (1 / (1 - BUCKLED_SHARE))
    scale = gain / (2 * load(fibres, b, FATIGUE_STRAIN))
    rate = FATIGUE_EXPONENT * scale * exp2((FATIGUE_EXPONENT - 1) * log2(scale * abs(old + 0.5 * flow - turn) + 1e-30))
    fatigue = load(fibres, b, FATIGUE) + rate * abs(flow)
    overdone = where(flow < 0, greater(fatigue, stretch / load(fibres, b, BREAKING_STRAIN)) - 1, 0)
    whole = lesser(was_whole, greater(1 - overdone * (1 / BREAKING_SPREAD), 0))
    store(fibres, b, PLASTIC, plastic)
    store(fibres, b, PLASTIC_TURN, turn)
    store(fibres, b, MOST_TENSION, stretch)
    store(fibres, b, FATIGUE, fatigue)
    store(fibres, b, UNBUCKLED, straight)
    store(fibres, b, INTACT, whole)
    _mark(fibres, b, BUCKLED_AT, past > 0, every(instant))
    _mark(fibres, b, BROKEN_AT, overdone > 0, every(instant))
    return greater(was_straight - straight, was_whole - whole)
