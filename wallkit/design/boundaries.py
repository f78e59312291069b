"""The clauses on a compressed end: whether it needs confining, how far, and with what hoops."""

import math
from collections.abc import Iterator

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.checks import Check, Kind, Part
from wallkit.design.leg_state import End, LegState
from wallkit.sections import Boundary, Hoops, WallSection
from wallkit.text import Text

TIE_CLAUSE = "ACI 18.10.6.5(b), DS60 21.9.6.5(a)"


def confinement_triggers(state: LegState, end: End) -> Iterator[Check]:
    """By displacement for a slender wall, and by stress for any other and for a wall pier."""
    part, depth, limit = state.part_at(end), end.neutral_axis, aci.BOUNDARY_STRESS_RATIO * state.fc
    if state.is_slender:
        critical = state.critical_neutral_axis
        yield part.check(
            Kind.CONFINEMENT, Text("confinement, by neutral axis"), "ACI 18.10.6.2(a)", depth, critical, "m", True
        )
    if state.is_pier or not state.is_slender:
        yield part.check(
            Kind.CONFINEMENT, Text("confinement, by stress"), "ACI 18.10.6.3", end.stress, limit, "MPa", True
        )
    yield part.check(
        Kind.CONFINEMENT, Text("confinement, by DS60"), Text("DS60 eq. 21-8"), depth, state.ds60_neutral_axis, "m", True
    )


def length_to_confine(state: LegState, end: End) -> float:
    """The longer of the two codes' lengths; zero where neither asks for confinement."""
    if not any(check.exceeded for check in confinement_triggers(state, end)):
        return 0.0
    depth, leg = end.neutral_axis, state.leg
    return max(aci.boundary_length(depth, leg.length), depth - state.ds60_neutral_axis, leg.thickness)


def confined_length(boundary: Boundary | None, cover: float) -> float:
    """From the edge to the outside of the last hoop leg."""
    if boundary is None or boundary.hoops is None:
        return 0.0
    return cover + (boundary.rows - 1) * boundary.spacing + boundary.diameter / 2 + boundary.hoops.diameter


def length_to_tie(section: WallSection, state: LegState, end: End) -> float:
    """Zero where the edge's steel is light, or where the length stays inside the web at a flange's corner."""
    length = aci.boundary_length(end.neutral_axis, state.leg.length)
    in_web = state.name == "flange" and not end.free and length <= section.web.thickness
    is_heavy = end.edge_ratio > aci.tie_threshold(end.fy)
    return max(length, section.cover) if is_heavy and not in_web else 0.0


def end_checks(section: WallSection, state: LegState, end: End) -> Iterator[Check]:
    part, leg, boundary, cover = state.part_at(end), state.leg, end.boundary, section.cover
    if state.wall_height / leg.length >= aci.SLENDER_ASPECT:
        least = aci.end_steel_ratio(state.fc, state.fy)
        yield part.detail(Kind.END_STEEL, Text("steel within 0.15 lw"), "ACI 18.10.2.4(a)", least, end.steel_ratio, "%")
    if end.free or state.name == "web":
        thickest = ds60.bar_diameter_limit(leg.thickness)
        yield part.detail(Kind.BARS, Text("bar diameter"), "DS60 21.9.2.4", end.bar_diameter, thickest, "mm")
    if boundary and boundary.hoops:
        outside = boundary.diameter / 2 + boundary.hoops.diameter
        yield part.detail(Kind.TIES, Text("hoops within the cover"), Text("geometry"), outside, cover, "mm")
    if state.height / leg.length >= ds60.STRAIN_LIMIT_ASPECT:
        strain = ds60.curvature_demand(state.roof_displacement, state.height, leg.length) * end.neutral_axis
        yield part.check(Kind.STRAIN, Text("concrete strain"), "DS60 21.9.5.4", strain, ds60.STRAIN_LIMIT, "%")
    yield from confinement_triggers(state, end)
    if length := length_to_confine(state, end):
        # At a crossing the whole flange would need hoops, which a schedule cannot describe.
        provided = confined_length(boundary, cover) if end.free else 0.0
        clause = Text("ACI 18.10.6.4(a), DS60 eq. 21-8a")
        yield part.detail(Kind.CONFINEMENT, Text("confined length"), clause, length, provided, "m", needs=Text("hoops"))
        yield part.detail(
            Kind.SIZE, Text("confined thickness"), "DS60 21.9.6.4(f)", ds60.CONFINED_THICKNESS, end.width, "mm"
        )
        if state.is_slender:
            yield _drift_check(state, end, part)
        if end.free and boundary and boundary.hoops:
            yield from hoop_checks(state, boundary, boundary.hoops, part, cover)
    elif length := length_to_tie(section, state, end):
        if boundary and boundary.hoops:
            yield part.detail(
                Kind.TIED_LENGTH, Text("tied length"), "ACI 18.10.6.5(b)", length, confined_length(boundary, cover), "m"
            )
            yield from tie_checks(state, boundary, boundary.hoops, part, cover)
        else:
            widest = aci.tie_spacing_limit(boundary.diameter if boundary else end.bar_diameter, end.fy)
            yield part.detail(Kind.TIES, Text("tie spacing"), TIE_CLAUSE, math.inf, widest, "mm", needs=Text("ties"))


def hoop_checks(state: LegState, boundary: Boundary, hoops: Hoops, part: Part, cover: float) -> list[Check]:
    """The core runs to the outside of the hoops, and a leg holds every row and curtain."""
    thickness, rim = state.leg.thickness, boundary.diameter + 2 * hoops.diameter
    along, across = (boundary.rows - 1) * boundary.spacing + rim, thickness - 2 * cover + rim
    gross_length = along + cover - rim / 2
    leg_spacing = _leg_spacing(state, boundary, cover)
    ratio = math.pi * hoops.diameter**2 / 4 / hoops.spacing * min(boundary.rows / along, boundary.curtains / across)
    least_ratio = aci.hoop_ratio(gross_length * thickness, along * across, state.fc, state.fy)
    least_side = min(thickness, gross_length)
    # ACI's spacing is never wider than DS60's, nor its ratio lower.
    widest = aci.hoop_spacing_limit(least_side, boundary.diameter, leg_spacing, state.fy)
    return [
        part.detail(Kind.HOOPS, Text("hoop spacing"), "ACI 18.10.6.4(e)", hoops.spacing, widest, "mm"),
        part.detail(
            Kind.TIES,
            Text("hoop leg spacing"),
            "ACI 18.10.6.4(f)",
            leg_spacing,
            aci.hoop_leg_spacing_limit(thickness),
            "mm",
        ),
        part.detail(
            Kind.TIES,
            Text("hoop leg spacing, by DS60"),
            "DS60 21.9.6.4(c)",
            leg_spacing,
            ds60.hoop_leg_spacing_limit(thickness),
            "mm",
        ),
        part.detail(Kind.HOOPS, Text("hoop steel"), "ACI 18.10.6.4(g)", least_ratio, ratio, "%"),
        _tie_diameter_check(boundary, hoops, part),
    ]


def tie_checks(state: LegState, boundary: Boundary, ties: Hoops, part: Part, cover: float) -> list[Check]:
    """ACI's spacing is never wider than DS60's."""
    widest, legs = aci.tie_spacing_limit(boundary.diameter, state.fy), _leg_spacing(state, boundary, cover)
    return [
        part.detail(Kind.TIES, Text("tie spacing"), TIE_CLAUSE, ties.spacing, widest, "mm"),
        part.detail(Kind.TIES, Text("tie leg spacing"), "ACI 18.7.5.2(e)", legs, aci.TIE_LEG_SPACING, "mm"),
        _tie_diameter_check(boundary, ties, part),
    ]


def _leg_spacing(state: LegState, boundary: Boundary, cover: float) -> float:
    return max(boundary.spacing, (state.leg.thickness - 2 * cover) / (boundary.curtains - 1))


def _tie_diameter_check(boundary: Boundary, ties: Hoops, part: Part) -> Check:
    least = ds60.minimum_tie_diameter(boundary.diameter)
    return part.detail(Kind.TIES, Text("tie diameter"), "DS60 21.9.2.4", least, ties.diameter, "mm")


def _drift_check(state: LegState, end: End, part: Part) -> Check:
    """Either of two conditions will do; the width is shown only where it saves the wall."""
    length, depth = state.leg.length, end.neutral_axis
    demand = 1.5 * aci.design_drift(state.roof_displacement, state.critical_height)
    capacity = aci.drift_capacity(length, end.width, depth, state.capacity_shear / state.shear_area, state.fc)
    by_drift = part.check(Kind.DRIFT, Text("drift capacity"), "ACI 18.10.6.2(b)(iii)", demand, capacity, "%")
    width = aci.boundary_width_for_drift(depth, length)
    by_width = part.detail(Kind.SIZE, Text("drift capacity, by width"), "ACI 18.10.6.2(b)(ii)", width, end.width, "mm")
    return by_width if by_drift.exceeded and not by_width.exceeded else by_drift
