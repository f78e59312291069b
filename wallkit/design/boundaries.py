"""The clauses on a compressed end: whether it needs confining, how far, and with what hoops."""

import math
from collections.abc import Iterator

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.checks import Check
from wallkit.design.leg_state import End, LegState
from wallkit.sections import Boundary, Hoops


def confinement_triggers(state: LegState, end: End, part: str) -> list[Check]:
    """By displacement for a slender wall, and otherwise by stress."""
    depth, limit = end.neutral_axis, aci.BOUNDARY_STRESS_RATIO * state.fc
    return [
        Check(part, "confinement, by neutral axis", "ACI 18.10.6.2(a)", depth, state.critical_neutral_axis, "m", True)
        if state.is_slender
        else Check(part, "confinement, by stress", "ACI 18.10.6.3", end.stress, limit, "MPa", True),
        Check(part, "confinement, by DS60", "DS60 eq. 21-8", depth, state.ds60_neutral_axis, "m", True),
    ]


def length_to_confine(state: LegState, end: End) -> float:
    """The longer of the two codes' lengths; zero where neither asks for confinement."""
    if not any(check.exceeded for check in confinement_triggers(state, end, "")):
        return 0.0
    depth, leg = end.neutral_axis, state.leg
    return max(aci.boundary_length(depth, leg.length), depth - state.ds60_neutral_axis, leg.thickness)


def confined_length(boundary: Boundary | None, cover: float) -> float:
    """From the edge to the outside of the last hoop leg."""
    if boundary is None or boundary.hoops is None:
        return 0.0
    return cover + (boundary.rows - 1) * boundary.spacing + boundary.diameter / 2 + boundary.hoops.diameter


def end_checks(state: LegState, end: End, part: str, cover: float) -> Iterator[Check]:
    leg, boundary = state.leg, end.boundary
    if state.height / leg.length >= aci.SLENDER_ASPECT:
        least = aci.end_steel_ratio(state.fc, state.fy)
        yield Check(part, "steel within 0.15 lw", "ACI 18.10.2.4(a)", least, end.steel_ratio, "%")
    if boundary:
        yield Check(
            part, "bar diameter", "DS60 21.9.2.4", boundary.diameter, ds60.bar_diameter_limit(leg.thickness), "mm"
        )
    if state.height / leg.length >= ds60.STRAIN_LIMIT_ASPECT:
        strain = ds60.curvature_demand(state.roof_displacement, state.height, leg.length) * end.neutral_axis
        yield Check(part, "concrete strain", "DS60 21.9.5.4", strain, ds60.STRAIN_LIMIT, "%")
    yield from confinement_triggers(state, end, part)
    if length := length_to_confine(state, end):
        # At a crossing the whole flange would need hoops, which a schedule cannot describe.
        provided = confined_length(boundary, cover) if end.free else 0.0
        yield Check(part, "confined length", "ACI 18.10.6.4(a), DS60 eq. 21-8a", length, provided, "m")
        yield Check(part, "confined thickness", "DS60 21.9.6.4(f)", ds60.CONFINED_THICKNESS, end.width, "mm")
        if state.is_slender:
            yield _drift_check(state, end, part)
        if end.free and boundary and boundary.hoops:
            yield from hoop_checks(state, boundary, boundary.hoops, part, cover)
    elif end.free and boundary and boundary.ratio(leg.thickness) > aci.tie_threshold(state.fy):
        yield from tie_checks(boundary, boundary.hoops, part)


def hoop_checks(state: LegState, boundary: Boundary, hoops: Hoops, part: str, cover: float) -> list[Check]:
    """The core runs to the outside of the hoops, and a leg holds every row and curtain."""
    thickness, rim = state.leg.thickness, boundary.diameter + 2 * hoops.diameter
    along, across = (boundary.rows - 1) * boundary.spacing + rim, thickness - 2 * cover + rim
    gross_length = along + cover - rim / 2
    leg_spacing = max(boundary.spacing, (thickness - 2 * cover) / (boundary.curtains - 1))
    ratio = math.pi * hoops.diameter**2 / 4 / hoops.spacing * min(boundary.rows / along, boundary.curtains / across)
    least_ratio = aci.hoop_ratio(gross_length * thickness, along * across, state.fc, state.fy)
    least_side = min(thickness, gross_length)
    # ACI's spacing is never wider than DS60's, nor its ratio lower.
    widest = aci.hoop_spacing_limit(least_side, boundary.diameter, leg_spacing, state.fy)
    return [
        Check(part, "hoop spacing", "ACI 18.10.6.4(e)", hoops.spacing, widest, "mm"),
        Check(part, "hoop leg spacing", "ACI 18.10.6.4(f)", leg_spacing, aci.hoop_leg_spacing_limit(thickness), "mm"),
        Check(
            part,
            "hoop leg spacing, by DS60",
            "DS60 21.9.6.4(c)",
            leg_spacing,
            ds60.hoop_leg_spacing_limit(thickness),
            "mm",
        ),
        Check(part, "hoop steel", "ACI 18.10.6.4(g)", least_ratio, ratio, "%"),
        _tie_diameter_check(boundary, hoops, part),
    ]


def tie_checks(boundary: Boundary, ties: Hoops | None, part: str) -> list[Check]:
    spacing = ties.spacing if ties else math.inf
    return [
        Check(part, "tie spacing", "DS60 21.9.6.5(a)", spacing, ds60.tie_spacing_limit(boundary.diameter), "mm"),
        _tie_diameter_check(boundary, ties, part),
    ]


def _tie_diameter_check(boundary: Boundary, ties: Hoops | None, part: str) -> Check:
    least = ds60.minimum_tie_diameter(boundary.diameter)
    return Check(part, "tie diameter", "DS60 21.9.2.4", least, ties.diameter if ties else 0.0, "mm")


def _drift_check(state: LegState, end: End, part: str) -> Check:
    """Either of two conditions will do; the width is shown only where it saves the wall."""
    length, depth = state.leg.length, end.neutral_axis
    demand = 1.5 * aci.design_drift(state.roof_displacement, state.critical_height)
    capacity = aci.drift_capacity(length, end.width, depth, state.capacity_shear / state.shear_area, state.fc)
    by_drift = Check(part, "drift capacity", "ACI 18.10.6.2(b)(iii)", demand, capacity, "%")
    width = aci.boundary_width_for_drift(depth, length)
    by_width = Check(part, "drift capacity, by width", "ACI 18.10.6.2(b)(ii)", width, end.width, "mm")
    return by_width if by_drift.exceeded and not by_width.exceeded else by_drift
