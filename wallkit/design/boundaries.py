"""The clauses on a compressed end: whether it needs confining, how far, and with what hoops."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Protocol

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design import workings
from wallkit.design.checks import Check, Kind, Part
from wallkit.design.detailing import cage_of, confined_length
from wallkit.design.leg_state import End, LegState
from wallkit.sections import Boundary, Hoops, Leg
from wallkit.text import Text

TIE_CLAUSE = "ACI 18.10.6.5(b), DS60 21.9.6.5(a)"


class Covered(Protocol):
    """What these clauses need to know of the whole section."""

    @property
    def cover(self) -> float: ...

    @property
    def web(self) -> Leg: ...


def confinement_triggers(state: LegState, end: End) -> Iterator[Check]:
    """By displacement for a slender wall, and by stress for any other and for a wall pier."""
    trigger, depth = partial(state.part_at(end).check, Kind.CONFINEMENT, trigger=True), end.neutral_axis
    if state.is_stub:
        return
    if state.is_slender and state.in_hinge:
        yield trigger(Text("confinement, by neutral axis"), "ACI 18.10.6.2(a)", depth, state.critical_neutral_axis, "m")
    if state.is_pier or state.by_stress or not state.is_slender:
        limit = aci.BOUNDARY_STRESS_RATIO * state.fc
        yield trigger(Text("confinement, by stress"), "ACI 18.10.6.3", end.stress, limit, "MPa")
    if state.in_hinge:
        yield trigger(Text("confinement, by DS60"), Text("DS60 eq. 21-8"), depth, state.ds60_neutral_axis, "m")


def length_to_confine(state: LegState, end: End) -> float:
    """The longer of the two codes' lengths; zero where neither asks for confinement."""
    if not any(check.exceeded for check in confinement_triggers(state, end)):
        return 0.0
    depth, leg = end.neutral_axis, state.leg
    by_ds60 = depth - state.ds60_neutral_axis if state.in_hinge else 0.0
    return max(aci.boundary_length(depth, leg.length), by_ds60, leg.thickness)


def length_to_tie(section: Covered, state: LegState, end: End) -> float:
    """Zero where the edge's steel is light, or where the length stays inside the web at a flange's corner."""
    length = aci.boundary_length(end.neutral_axis, state.leg.length)
    in_web = state.name == "flange" and not end.free and length <= section.web.thickness
    is_heavy = end.edge_ratio > aci.tie_threshold(end.fy)
    return max(length, section.cover) if is_heavy and not in_web else 0.0


def end_checks(section: Covered, state: LegState, end: End) -> Iterator[Check]:
    part, leg, boundary, cover = state.part_at(end), state.leg, end.boundary, section.cover
    if state.in_hinge and state.wall_height / leg.length >= aci.SLENDER_ASPECT:
        least = aci.end_steel_ratio(state.fc, state.fy)
        yield part.detail(Kind.END_STEEL, Text("steel within 0.15 lw"), "ACI 18.10.2.4(a)", least, end.steel_ratio, "%")
    if end.free or state.name == "web":
        thickest = ds60.bar_diameter_limit(leg.thickness)
        yield part.detail(Kind.BARS, Text("bar diameter"), "DS60 21.9.2.4", end.bar_diameter, thickest, "mm")
    if boundary and boundary.hoops:
        outside = boundary.diameter / 2 + boundary.hoops.diameter
        yield part.detail(Kind.TIES, Text("hoops within the cover"), Text("geometry"), outside, cover, "mm")
    if state.is_critical and state.height / leg.length >= ds60.STRAIN_LIMIT_ASPECT:
        strain = ds60.curvature_demand(state.roof_displacement, state.height, leg.length) * end.neutral_axis
        name, working = Text("concrete strain"), partial(workings.strain, state, end)
        yield part.check(Kind.STRAIN, name, "DS60 21.9.5.4", strain, ds60.STRAIN_LIMIT, "%", working=working)
    yield from confinement_triggers(state, end)
    provided = confined_length(boundary, cover)
    if length := length_to_confine(state, end):
        # At a crossing the whole flange would need hoops, which a schedule cannot describe.
        name, clause = Text("confined length"), Text("ACI 18.10.6.4(a), DS60 eq. 21-8a")
        needs = Text("hoops along the whole flange") if state.title and not end.free else Text("hoops")
        notes = {"needs": needs, "working": partial(workings.confined_length, state, end)}
        yield part.detail(Kind.CONFINEMENT, name, clause, length, provided * end.free, "m", **notes)
        least = ds60.CONFINED_THICKNESS
        yield part.detail(Kind.SIZE, Text("confined thickness"), "DS60 21.9.6.4(f)", least, end.width, "mm")
        if state.is_slender and state.is_critical:
            yield _drift_check(state, end, part)
        if end.free and boundary and boundary.hoops:
            yield from hoop_checks(state, boundary, boundary.hoops, part, cover)
    elif length := length_to_tie(section, state, end):
        if boundary and boundary.hoops:
            yield part.detail(Kind.TIED_LENGTH, Text("tied length"), "ACI 18.10.6.5(b)", length, provided, "m")
            yield from tie_checks(state, boundary, boundary.hoops, part, cover)
        else:
            widest = _tie_spacing(state, boundary.diameter if boundary else end.bar_diameter, end.fy)
            yield part.detail(Kind.TIES, Text("tie spacing"), TIE_CLAUSE, math.inf, widest, "mm", needs=Text("ties"))


def hoop_checks(state: LegState, boundary: Boundary, hoops: Hoops, part: Part, cover: float) -> Iterator[Check]:
    thickness = state.leg.thickness
    cage = cage_of(boundary, hoops, thickness, cover)
    least_ratio = aci.hoop_ratio(cage.gross_length * thickness, cage.core_area, state.fc, state.fy)
    # ACI's spacing is never wider than DS60's, nor its ratio lower.
    widest = aci.hoop_spacing_limit(min(thickness, cage.gross_length), boundary.diameter, cage.leg_spacing, state.fy)
    by_aci, by_ds60 = aci.hoop_leg_spacing_limit(thickness), ds60.hoop_leg_spacing_limit(thickness)
    yield part.detail(Kind.HOOPS, Text("hoop spacing"), "ACI 18.10.6.4(e)", hoops.spacing, widest, "mm")
    yield part.detail(Kind.TIES, Text("hoop leg spacing"), "ACI 18.10.6.4(f)", cage.leg_spacing, by_aci, "mm")
    yield part.detail(Kind.TIES, Text("hoop leg spacing, by DS60"), "DS60 21.9.6.4(c)", cage.leg_spacing, by_ds60, "mm")
    yield part.detail(Kind.HOOPS, Text("hoop steel"), "ACI 18.10.6.4(g)", least_ratio, cage.ratio, "%")
    yield _tie_diameter_check(boundary, hoops, part)


def tie_checks(state: LegState, boundary: Boundary, ties: Hoops, part: Part, cover: float) -> Iterator[Check]:
    """ACI's spacing is never wider than DS60's."""
    widest = _tie_spacing(state, boundary.diameter, state.fy)
    legs = cage_of(boundary, ties, state.leg.thickness, cover).leg_spacing
    yield part.detail(Kind.TIES, Text("tie spacing"), TIE_CLAUSE, ties.spacing, widest, "mm")
    yield part.detail(Kind.TIES, Text("tie leg spacing"), "ACI 18.7.5.2(e)", legs, aci.TIE_LEG_SPACING, "mm")
    yield _tie_diameter_check(boundary, ties, part)


def _tie_spacing(state: LegState, diameter: float, fy: float) -> float:
    return (aci.tie_spacing_limit if state.in_hinge else aci.tie_spacing_limit_elsewhere)(diameter, fy)


def _tie_diameter_check(boundary: Boundary, ties: Hoops, part: Part) -> Check:
    least = ds60.minimum_tie_diameter(boundary.diameter)
    return part.detail(Kind.TIES, Text("tie diameter"), "DS60 21.9.2.4", least, ties.diameter, "mm")


def _drift_check(state: LegState, end: End, part: Part) -> Check:
    """Either of two conditions will do; the width is shown only where it saves the wall."""
    length, depth = state.leg.length, end.neutral_axis
    demand = 1.5 * aci.design_drift(state.roof_displacement, state.critical_height)
    capacity = aci.drift_capacity(length, end.width, depth, state.capacity_shear / state.shear_area, state.fc)
    clause, working = Text("ACI 18.10.6.2(b)(iii)"), partial(workings.drift_capacity, state, end, demand, capacity)
    by_drift = part.check(Kind.DRIFT, Text("drift capacity"), clause, demand, capacity, "%", working=working)
    width = aci.boundary_width_for_drift(depth, length)
    by_width = part.detail(Kind.SIZE, Text("drift capacity, by width"), "ACI 18.10.6.2(b)(ii)", width, end.width, "mm")
    return by_width if by_drift.exceeded and not by_width.exceeded else by_drift
