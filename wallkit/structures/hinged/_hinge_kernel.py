"""Compiled hysteresis rules. A hinge is a row of parameters and a row of state; docs/methods.md states the rules.

Quantities that differ by side take two columns, positive first, and are stored as seen from that side.
"""

from wallkit._arrays import Floats
from wallkit._jit import leaf_kernel

SINA, BILINEAR, DROPPING = range(3)

RULE, STIFFNESS, CLOSING_MOMENT, CLOSING_FRACTION, UNLOADING_EXPONENT = range(5)
CRACKING_MOMENT, YIELD_MOMENT, YIELD_CURVATURE, HARDENING = range(5, 13, 2)
PARAMETER_COLUMNS = 13
# The dropping rule's use of the same columns. Its hardening, drop and failure count plastic deformation.
RESIDUAL_MOMENT, DROP_AT, FAILURE_AT = CLOSING_MOMENT, CLOSING_FRACTION, UNLOADING_EXPONENT

CURVATURE, MOMENT = range(2)
PEAK_CURVATURE, PEAK_MOMENT, RELOAD_START, UNLOADING = range(2, 10, 2)
STATE_COLUMNS = 10
TRAVEL = RELOAD_START  # Of the dropping rule: its plastic deformation, summed over both senses.


@leaf_kernel
def reset(rules: Floats, states: Floats) -> None:
    for h in range(len(rules)):
        for column in range(STATE_COLUMNS):
            states[h, column] = 0.0
        for side in range(2):
            states[h, PEAK_MOMENT + side] = rules[h, CRACKING_MOMENT + side]
            states[h, PEAK_CURVATURE + side] = rules[h, CRACKING_MOMENT + side] / rules[h, STIFFNESS]
            states[h, UNLOADING + side] = rules[h, STIFFNESS]


@leaf_kernel
def respond(rules: Floats, states: Floats, h: int, curvature: float) -> tuple[float, float]:
    """Moment and tangent of hinge `h`, moved straight from its committed state to `curvature`."""
    if rules[h, RULE] == DROPPING:
        return _dropping(rules, states, h, curvature)
    side = 0 if curvature >= states[h, CURVATURE] else 1
    sign = 1.0 - 2.0 * side
    x, x0, m0 = sign * curvature, sign * states[h, CURVATURE], sign * states[h, MOMENT]
    if rules[h, RULE] == BILINEAR:
        bound, bound_slope = _post_yield(rules, h, side, x), rules[h, HARDENING + side]
    else:
        start = states[h, RELOAD_START + side]
        if m0 <= 0:
            unloading = states[h, UNLOADING + 1 - side]
            start = x0 - m0 / unloading
            if x <= start:
                return sign * (m0 + unloading * (x - x0)), unloading
            x0, m0 = start, 0.0
        bound, bound_slope = _reloading(rules, states, h, side, start, x)
    slope = states[h, UNLOADING + side]
    moment = m0 + slope * (x - x0)
    return (sign * moment, slope) if moment < bound else (sign * bound, bound_slope)


@leaf_kernel
def commit(rules: Floats, states: Floats, h: int, curvature: float, moment: float) -> None:
    if rules[h, RULE] == DROPPING:
        states[h, TRAVEL] += abs(curvature - states[h, CURVATURE] - (moment - states[h, MOMENT]) / rules[h, STIFFNESS])
    if rules[h, RULE] == SINA:
        side = 0 if moment >= 0 else 1
        sign = 1.0 - 2.0 * side
        x, m0 = sign * curvature, sign * states[h, MOMENT]
        if m0 <= 0:
            states[h, RELOAD_START + side] = sign * states[h, CURVATURE] - m0 / states[h, UNLOADING + 1 - side]
        if x > states[h, PEAK_CURVATURE + side]:
            peak = _backbone(rules, h, side, x)[0]
            unloading = _unloading_stiffness(rules, h, side, x, peak)
            states[h, PEAK_CURVATURE + side], states[h, PEAK_MOMENT + side] = x, peak
            states[h, UNLOADING + side] = unloading
            states[h, RELOAD_START + side] = x - peak / unloading
    states[h, CURVATURE], states[h, MOMENT] = curvature, moment


@leaf_kernel
def yield_margin(rules: Floats, states: Floats, h: int, side: int, curvature: float) -> float:
    """How far `curvature` lies past that side's first yield, in yield curvatures; negative before it."""
    sign = 1.0 - 2.0 * side
    x = sign * curvature
    if rules[h, RULE] != BILINEAR:
        return x / rules[h, YIELD_CURVATURE + side] - 1
    elastic = sign * states[h, MOMENT] + rules[h, STIFFNESS] * (x - sign * states[h, CURVATURE])
    return (elastic - _post_yield(rules, h, side, x)) / rules[h, YIELD_MOMENT + side]


@leaf_kernel
def follow(rules: Floats, states: Floats, curvatures: Floats, moments: Floats) -> None:
    """Fill `moments` with the first hinge's response to a path of curvatures."""
    reset(rules, states)
    for i in range(len(curvatures)):
        moments[i] = respond(rules, states, 0, curvatures[i])[0]
        commit(rules, states, 0, curvatures[i], moments[i])


@leaf_kernel
def _dropping(rules: Floats, states: Floats, h: int, curvature: float) -> tuple[float, float]:
    stiffness, hardening, travel = rules[h, STIFFNESS], rules[h, HARDENING], states[h, TRAVEL]
    trial = states[h, MOMENT] + stiffness * (curvature - states[h, CURVATURE])
    strength, slope = rules[h, YIELD_MOMENT] + hardening * travel, stiffness * hardening / (stiffness + hardening)
    flow = max(abs(trial) - strength, 0.0) / (stiffness + hardening)
    strength += hardening * flow
    if travel + flow > rules[h, DROP_AT]:
        strength, slope = rules[h, RESIDUAL_MOMENT], 0.0
        if travel + max(abs(trial) - strength, 0.0) / stiffness > rules[h, FAILURE_AT]:
            strength = 0.0
    return (trial, stiffness) if abs(trial) < strength else (strength if trial > 0 else -strength, slope)


@leaf_kernel
def _post_yield(rules: Floats, h: int, side: int, x: float) -> float:
    return rules[h, YIELD_MOMENT + side] + rules[h, HARDENING + side] * (x - rules[h, YIELD_CURVATURE + side])


@leaf_kernel
def _backbone(rules: Floats, h: int, side: int, x: float) -> tuple[float, float]:
    """Moment and slope past cracking."""
    if x >= rules[h, YIELD_CURVATURE + side]:
        return _post_yield(rules, h, side, x), rules[h, HARDENING + side]
    cracking = rules[h, CRACKING_MOMENT + side]
    return _line(
        cracking / rules[h, STIFFNESS],
        cracking,
        rules[h, YIELD_CURVATURE + side],
        rules[h, YIELD_MOMENT + side],
        x,
    )


@leaf_kernel
def _reloading(rules: Floats, states: Floats, h: int, side: int, start: float, x: float) -> tuple[float, float]:
    """Moment and slope on the way from zero moment at `start` to that side's peak, and on along the backbone."""
    peak_x, peak = states[h, PEAK_CURVATURE + side], states[h, PEAK_MOMENT + side]
    if x >= peak_x:
        return _backbone(rules, h, side, x)
    closing = rules[h, CLOSING_MOMENT]
    if peak_x > rules[h, YIELD_CURVATURE + side] and closing < peak:
        # Below the unloading line, the crack-closing point would make a loop that gives out energy.
        closing_x = min(rules[h, CLOSING_FRACTION] * peak_x, peak_x - (peak - closing) / states[h, UNLOADING + side])
        if closing * (peak_x - start) < peak * (closing_x - start):
            if x < closing_x:
                return _line(start, 0.0, closing_x, closing, x)
            return _line(closing_x, closing, peak_x, peak, x)
    return _line(start, 0.0, peak_x, peak, x)


@leaf_kernel
def _unloading_stiffness(rules: Floats, h: int, side: int, peak_x: float, peak: float) -> float:
    initial, opposite = rules[h, STIFFNESS], rules[h, CRACKING_MOMENT + 1 - side]
    x, moment = min(peak_x, rules[h, YIELD_CURVATURE + side]), min(peak, rules[h, YIELD_MOMENT + side])
    stiffness = (moment + opposite) / (x + opposite / initial) * (x / peak_x) ** rules[h, UNLOADING_EXPONENT]
    # Softer than the secant, unloading would end on the far side of the origin.
    return min(max(stiffness, peak / peak_x), initial)


@leaf_kernel
def _line(x0: float, y0: float, x1: float, y1: float, x: float) -> tuple[float, float]:
    slope = (y1 - y0) / (x1 - x0)
    return y0 + slope * (x - x0), slope
