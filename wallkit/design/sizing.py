"""Pick a wall's bars from Chilean sizes: start from the least, and add to whatever fails its check."""

import math
from dataclasses import replace
from functools import partial

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.boundaries import hoop_checks, length_to_confine, tie_checks
from wallkit.design.demands import WallDemands
from wallkit.design.leg_state import LegState, leg_shear_strength
from wallkit.design.review import WallReview, review_wall
from wallkit.sections import Boundary, Hoops, Leg, Mesh, Section, WallSection
from wallkit.units import mm

MESH_DIAMETERS = [size * mm for size in (8, 10, 12, 16, 18, 22)]
MESH_SPACINGS = [size * mm for size in (250, 200, 150, 125, 100)]
BOUNDARY_DIAMETERS = [size * mm for size in (12, 16, 18, 22, 25, 28, 32, 36)]
HOOP_DIAMETERS = [size * mm for size in (8, 10, 12, 16)]
HOOP_SPACINGS = [size * mm for size in range(200, 60, -10)]
THREE_CURTAINS = 450 * mm
# Bars only grow, so the search ends long before this.
MAX_ROUNDS = 200


def design_wall(
    section: Section, demands: WallDemands, *, shear: str = "capacity", critical_section_ratio: float = 0.0
) -> WallReview:
    """New bars for `section`'s concrete, with their checks. The options are those of `review_wall`.

    What bars cannot mend, such as too thin a wall, is left among the result's `failures`.
    """
    review = partial(review_wall, demands=demands, shear=shear, critical_section_ratio=critical_section_ratio)
    outline = review(section).section
    current = review(_least_bars(outline))
    for _ in range(MAX_ROUNDS):
        changes = {name: _improved_leg(current, state, shear) for name, state in current.legs.items()}
        junction = _improved_junction(current)
        if changes == current.section.legs and junction == current.section.junction:
            break
        current = review(current.section.rescheduled(**changes, junction=junction))
    # Early rounds, with little steel in compression, confine more than the finished wall needs.
    for name in current.section.legs:
        while shorter := _one_row_fewer(current.section, name):
            trial = review(shorter)
            if trial.failures:
                break
            current = trial
    return current


def _one_row_fewer(section: WallSection, name: str) -> WallSection | None:
    leg = section.legs[name]
    if not (bars := leg.boundary) or not bars.hoops or bars.rows <= 2:
        return None
    return section.rescheduled(**{name: replace(leg, boundary=replace(bars, bars=bars.bars - bars.curtains))})


def _least_bars(section: WallSection) -> WallSection:
    legs = {}
    for name, leg in section.legs.items():
        mesh = _lightest_mesh(leg, aci.MINIMUM_WEB_RATIO)
        has_free_end = name == "flange" or section.shape not in ("C", "I")
        legs[name] = Leg(leg.length, leg.thickness, mesh, _end_bars(section, name) if has_free_end else None, mesh)
    return section.rescheduled(**legs, junction=_end_bars(section, "web") if section.flange else None)


def _end_bars(section: WallSection, name: str) -> Boundary | None:
    """The thinnest, over 0.15 l_w and close enough together to take hoops; None in a leg too short for them."""
    leg = section.legs[name]
    spacing = max(min(ds60.hoop_leg_spacing_limit(leg.thickness) // (24.999 * mm) * 25 * mm, 200 * mm), 100 * mm)
    curtains = 2 if leg.thickness < THREE_CURTAINS else 3
    rows = max(math.ceil((aci.END_ZONE_RATIO * leg.length - section.cover) / spacing), 2)
    rows = min(rows, _most_rows(section, name, spacing))
    return Boundary(rows * curtains, BOUNDARY_DIAMETERS[0], spacing, curtains) if rows >= 2 else None


def _most_rows(section: WallSection, name: str, spacing: float) -> int:
    """Up to the middle of the leg, or the face of the leg that crosses it."""
    leg, room = section.legs[name], section.legs[name].length / 2
    if name == "flange":
        room = leg.length - section.web.thickness if section.shape in ("L", "C") else room - section.web.thickness / 2
    elif section.junction and section.shape in ("T", "L"):
        room = leg.length - 2 * section.cover - section.junction.rows * section.junction.spacing
    return math.floor((room - 1.5 * section.cover) / spacing) + 1


def _lightest_mesh(leg: Leg, ratio: float) -> Mesh:
    """The heaviest, if none has that ratio."""
    curtains = 2 if leg.thickness < THREE_CURTAINS else 3
    meshes = [Mesh(size, spacing, curtains) for size in MESH_DIAMETERS for spacing in MESH_SPACINGS]
    meshes.sort(key=lambda mesh: round(mesh.ratio(leg.thickness), 9))
    return next((mesh for mesh in meshes if mesh.ratio(leg.thickness) >= ratio), meshes[-1])


def _improved_leg(review: WallReview, state: LegState, shear: str) -> Leg:
    failed = {(check.part.removeprefix(state.name).strip(), check.name) for check in review.failures}
    leg = replace(state.leg, horizontal=_horizontal_bars(state, shear))
    if ("", "vertical steel") in failed and leg.horizontal:
        leg = replace(leg, mesh=_lightest_mesh(leg, leg.horizontal.ratio(leg.thickness)))
    needs_strength = failed & {("", "moment"), ("wall", "axial tension"), ("wall", "moment out of plane")}
    boundary = leg.boundary and _improved_boundary(review, state, leg.boundary, failed)
    if needs_strength and boundary and _stretches_free_end(state):
        boundary = _heavier(review.section, state.name, boundary)
    # The mesh is all that a flange has at its corner, and the last resort for strength.
    at_corner = state.name == "flange" and ("junction", "steel within 0.15 lw") in failed
    junction_grows = state.name == "web" and _improved_junction(review) != review.section.junction
    if at_corner or (needs_strength and boundary == leg.boundary and not junction_grows):
        leg = replace(leg, mesh=_lightest_mesh(leg, 1.01 * leg.mesh.ratio(leg.thickness)))
    return replace(leg, boundary=boundary and _with_hoops(state, boundary, review.section.cover))


def _horizontal_bars(state: LegState, shear: str) -> Mesh:
    by_strength, by_capacity = state.shear / aci.BRITTLE_SHEAR_FACTOR, state.capacity_shear / aci.SHEAR_FACTOR
    needed = {"strength": by_strength, "capacity": by_capacity, "both": max(by_strength, by_capacity)}[shear]
    plain = state.count * leg_shear_strength(replace(state.leg, horizontal=None), state.height, state.fc, state.fy)
    ratio = (min(needed, state.shear_limit) - plain) / (state.shear_area * state.fy)
    return _lightest_mesh(state.leg, max(ratio, aci.MINIMUM_WEB_RATIO))


def _improved_boundary(
    review: WallReview, state: LegState, boundary: Boundary, failed: set[tuple[str, str]]
) -> Boundary:
    section = review.section
    if failed & {("end", "steel within 0.15 lw"), ("end", "hoop spacing"), ("end", "hoop steel")}:
        boundary = _thicker(boundary, state.leg.thickness)
    if length := max(length_to_confine(state, end) for end in state.ends if end.free):
        rows = math.ceil((length - section.cover) / boundary.spacing) + 1
        rows = max(min(rows, _most_rows(section, state.name, boundary.spacing)), boundary.rows)
        width = state.leg.thickness - 2 * section.cover
        curtains = max(math.ceil(width / ds60.hoop_leg_spacing_limit(state.leg.thickness) - 1e-9) + 1, 2)
        boundary = replace(boundary, bars=rows * curtains, curtains=curtains)
    return boundary


def _improved_junction(review: WallReview) -> Boundary | None:
    section, failed = review.section, {(check.part, check.name) for check in review.failures}
    if section.junction and ("web junction", "steel within 0.15 lw") in failed:
        return _thicker(section.junction, section.web.thickness)
    if section.junction and ("web", "moment") in failed and not _stretches_free_end(review.legs["web"]):
        twin = section.web.boundary is None
        return _heavier(section, "web", section.junction) if twin else _thicker(section.junction, section.web.thickness)
    return section.junction


def _stretches_free_end(state: LegState) -> bool:
    return any(end.free for end in state.ends if end.side == state.stretched_side)


def _thicker(boundary: Boundary, thickness: float) -> Boundary:
    sizes = [size for size in BOUNDARY_DIAMETERS if boundary.diameter < size <= ds60.bar_diameter_limit(thickness)]
    return replace(boundary, diameter=min(sizes, default=boundary.diameter))


def _heavier(section: WallSection, name: str, boundary: Boundary) -> Boundary:
    """Thicker bars, or else another row of them; the same, if neither fits."""
    thicker = _thicker(boundary, section.legs[name].thickness)
    if thicker != boundary or boundary.rows >= _most_rows(section, name, boundary.spacing):
        return thicker
    return replace(boundary, bars=boundary.bars + boundary.curtains)


def _with_hoops(state: LegState, boundary: Boundary, cover: float) -> Boundary:
    """The lightest hoops or ties that pass, or those that fail the fewest checks; none where no clause asks."""
    confined = any(length_to_confine(state, end) for end in state.ends if end.free)
    if not confined and boundary.ratio(state.leg.thickness) <= aci.tie_threshold(state.fy):
        return replace(boundary, hoops=None)

    def demerit(hoops: Hoops) -> tuple[int, float]:
        checks = hoop_checks(state, boundary, hoops, "", cover) if confined else tie_checks(boundary, hoops, "")
        return sum(check.exceeded for check in checks), hoops.diameter**2 / hoops.spacing

    options = [Hoops(size, spacing) for size in HOOP_DIAMETERS for spacing in HOOP_SPACINGS]
    return replace(boundary, hoops=min(options, key=demerit))
