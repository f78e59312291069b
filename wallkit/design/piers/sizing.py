"""Add to the bars of one leg of a pier whatever its checks lack. Bars only grow, so repeating this comes to an end."""

import math
from dataclasses import replace

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.boundaries import hoop_checks, length_to_confine, length_to_tie, tie_checks
from wallkit.design.checks import Kind
from wallkit.design.detailing import lightest_hoops
from wallkit.design.leg_state import End
from wallkit.design.piers.review import LegReview
from wallkit.design.shear import shear_checks
from wallkit.design.sizing import BOUNDARY_DIAMETERS, HOOP_DIAMETERS, THREE_CURTAINS, thicker_bars
from wallkit.sections import Boundary, Hoops, Leg, Mesh
from wallkit.structures.building.layout import WallBars
from wallkit.units import mm

# Diameters and spacings in mm, the lightest first. They are few, so that a building's drawings are simple.
MESHES = [(8, 250), (8, 200), (10, 250), (10, 200), (10, 150), (12, 150), (12, 125), (12, 100)]
MESHES += [(16, 150), (16, 125), (16, 100), (18, 100), (22, 100)]
CLOSEST_ROWS = 100 * mm
HOOPS = [Hoops(size, spacing * mm) for size in HOOP_DIAMETERS for spacing in range(200, 40, -10)]
# Of a leg's length. Farther from its end, more rows add little strength.
USEFUL_ROWS = 0.25


def least_bars(thickness: float) -> WallBars:
    """The lightest mesh that the code allows, and two rows of the thinnest bars at each end."""
    mesh = _meshes(thickness, aci.MINIMUM_WEB_RATIO)[0]
    curtains = max(2 if thickness < THREE_CURTAINS else 3, math.ceil(thickness / aci.TIE_LEG_SPACING))
    # Any closer, these would be dense enough to need ties in a thin wall.
    ends = Boundary(2 * curtains, BOUNDARY_DIAMETERS[0], (200 if thickness > 0.24 else 250) * mm, curtains)
    while ends.ratio(thickness) < aci.MINIMUM_WEB_RATIO and (thicker := thicker_bars(ends, thickness)) != ends:
        ends = thicker
    return WallBars(mesh, mesh, ends, ends)


def improved(bars: WallBars, review: LegReview) -> WallBars:
    """Strength comes first, since it moves the neutral axis, and hoops last, since they follow from the bars."""
    if review.reinforced.laid.is_full and review.state.free_ends:
        # The free end's bars reach the junction too.
        ends = tuple(replace(end, free=True) for end in review.state.ends)
        review = review._replace(state=replace(review.state, ends=ends))
    for step in (_for_strength, _for_shear, _for_ends, _with_hoops):
        if (better := step(bars, review)) != bars:
            return better
    return bars


def strengthened(bars: WallBars, review: LegReview, ends: list[End], usage: float) -> WallBars:
    """Thicker bars at those ends; or else more rows of them; or else a heavier mesh."""
    leg, better = review.state.leg, bars
    for end in {end.free: end for end in ends}.values():
        own = _at(bars, end)
        more = _denser(own, leg.thickness)
        if more == own and own.rows * own.spacing < USEFUL_ROWS * leg.length:
            more = _with_rows(own, own.rows + max(1, int(own.rows * min(usage - 1, 1) / 2)))
        better = _put(better, end, more)
    return better if better != bars else _with_heavier_mesh(bars, leg)


def _meshes(thickness: float, ratio: float) -> list[Mesh]:
    """Those with at least that steel ratio, or else the heaviest."""
    curtains = 2 if thickness < THREE_CURTAINS else 3
    meshes = [Mesh(diameter * mm, spacing * mm, curtains) for diameter, spacing in MESHES]
    return [mesh for mesh in meshes if mesh.ratio(thickness) >= ratio] or meshes[-1:]


def _failed(review: LegReview, side: str = "") -> set[Kind]:
    return {check.kind for check in review.checks if check.side == side and check.fails}


def _for_strength(bars: WallBars, review: LegReview) -> WallBars:
    state = review.state
    # Bars are no mend for too much compression.
    is_crushed = state.bending.case.axial_load > 0.5 * state.fc * review.reinforced.section.area
    if Kind.MOMENT not in _failed(review) or is_crushed:
        return bars
    stretched = [end for end in state.ends if end.side == state.stretched_side]
    return strengthened(bars, review, stretched, state.bending.usage)


def _for_shear(bars: WallBars, review: LegReview) -> WallBars:
    state, failed = review.state, _failed(review)
    leg, own = state.leg, bars.horizontal or bars.mesh
    if failed & {Kind.SHEAR, Kind.HORIZONTAL_STEEL, Kind.BARS}:
        widest = aci.PIER_BAR_SPACING if state.is_pier else math.inf
        for more in (mesh for mesh in _meshes(leg.thickness, own.ratio(leg.thickness)) if mesh.spacing <= widest):
            trial = replace(state, leg=replace(leg, horizontal=more))
            if trial.shear_strength >= trial.shear_limit or not any(c.exceeded for c in shear_checks(trial, "both")):
                break
        if more != own:
            return replace(bars, horizontal=more)
    if Kind.VERTICAL_STEEL in failed:
        least = own.ratio(leg.thickness)
        bars = replace(bars, mesh=_meshes(leg.thickness, max(least, bars.mesh.ratio(leg.thickness)))[0])
        for end in state.ends:
            if _at(bars, end).ratio(leg.thickness) < least:
                bars = _put(bars, end, _denser(_at(bars, end), leg.thickness))
        return bars
    sliding = next(check for check in review.checks if check.kind == Kind.SLIDING)
    cap = aci.shear_friction_strength(state.shear_area, math.inf, state.fc)
    is_capped = any(
        math.isclose(sliding.capacity, factor * cap) for factor in (aci.SHEAR_FACTOR, aci.BRITTLE_SHEAR_FACTOR)
    )
    if sliding.fails and not is_capped:
        is_full = review.reinforced.laid.is_full
        return strengthened(bars, review, list(state.ends), 1) if is_full else _with_heavier_mesh(bars, leg)
    return bars


def _for_ends(bars: WallBars, review: LegReview) -> WallBars:
    state, laid = review.state, review.reinforced.laid
    leg, cover = state.leg, laid.cover
    for end in state.ends:
        own, failed = _at(bars, end), _failed(review, end.side)
        has_room = end.boundary is not None and not laid.is_full and end.boundary.rows >= own.rows

        def reaching(length: float, own: Boundary = own, has_room: bool = has_room) -> Boundary:
            rows = math.ceil((min(length, leg.length) - cover) / own.spacing) + 1
            return _with_rows(own, max(own.rows, rows)) if has_room else own

        if Kind.END_STEEL in failed:
            # Rows that lie within the zone count; past that, only thicker bars do.
            zone = reaching(aci.END_ZONE_RATIO * leg.length - own.spacing)
            own = zone if zone != own and own.diameter > BOUNDARY_DIAMETERS[0] else _denser(own, leg.thickness)
            own = own if own != _at(bars, end) else zone
        elif end.free and (length := length_to_confine(state, end)):
            widest = ds60.hoop_leg_spacing_limit(leg.thickness)
            spacing = min(own.spacing, max(widest // (24.999 * mm) * 25 * mm, CLOSEST_ROWS))
            curtains = max(math.ceil((leg.thickness - 2 * cover) / widest - 1e-9) + 1, own.curtains)
            caged = replace(own, bars=own.rows * curtains, spacing=spacing, curtains=curtains)
            own = reaching(length, caged)
            if own == _at(bars, end) and own.hoops and Kind.STRAIN in failed and has_room:
                # A longer core stops the concrete behind it from crushing.
                own = reaching(min(own.rows * own.spacing + cover - 1e-6, end.neutral_axis))
        elif failed & {Kind.TIED_LENGTH, Kind.TIES}:
            own = reaching(length_to_tie(laid, state, end))
        if own != _at(bars, end):
            return _put(bars, end, own)
    return bars


def _with_hoops(bars: WallBars, review: LegReview) -> WallBars:
    state, cover = review.state, review.reinforced.laid.cover
    for end in state.ends:
        own, laid = _at(bars, end), end.boundary
        if not laid or laid.rows < 2 or not _failed(review, end.side) & {Kind.CONFINEMENT, Kind.HOOPS, Kind.TIES}:
            continue
        is_confined = bool(length_to_confine(state, end))
        if is_confined and not end.free:
            continue
        checks = hoop_checks if is_confined else tie_checks
        had = own.hoops or HOOPS[0]
        options = [each for each in HOOPS if each.diameter >= had.diameter and each.spacing <= had.spacing]
        found = {hoops: list(checks(state, laid, hoops, state.part, cover)) for hoops in options}
        inside = [hoops for hoops in options if laid.diameter / 2 + hoops.diameter <= cover] or options
        hoops = lightest_hoops(inside, found.__getitem__)
        if (own := replace(own, hoops=hoops)) != _at(bars, end):
            return _put(bars, end, own)
    return bars


def _at(bars: WallBars, end: End) -> Boundary:
    found = bars.boundary if end.free else bars.junction
    assert found
    return found


def _put(bars: WallBars, end: End, own: Boundary) -> WallBars:
    return replace(bars, boundary=own) if end.free else replace(bars, junction=own)


def _with_rows(own: Boundary, rows: int) -> Boundary:
    return replace(own, bars=min(rows, 1000 // own.curtains) * own.curtains)


def _denser(own: Boundary, thickness: float) -> Boundary:
    """Thicker bars, or else closer rows."""
    thicker = thicker_bars(own, thickness)
    return thicker if thicker != own else replace(own, spacing=min(own.spacing, 150 * mm))


def _with_heavier_mesh(bars: WallBars, leg: Leg) -> WallBars:
    return replace(bars, mesh=_meshes(leg.thickness, 1.01 * bars.mesh.ratio(leg.thickness))[0])
