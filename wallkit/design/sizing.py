"""Pick a wall's bars from Chilean sizes: start from the least, and add to whatever fails its check."""

import math
from collections.abc import Callable
from dataclasses import replace

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.boundaries import hoop_checks, length_to_confine, length_to_tie, tie_checks
from wallkit.design.checks import Kind
from wallkit.design.demands import WallDemands
from wallkit.design.detailing import lightest_hoops
from wallkit.design.leg_state import End, LegState
from wallkit.design.review import WallReview, full_review, leg_review, warn_of_units
from wallkit.design.shear import shear_checks
from wallkit.errors import InputError
from wallkit.sections import Boundary, Hoops, Leg, Mesh, Section, WallSection
from wallkit.units import mm

MESH_DIAMETERS = [size * mm for size in (8, 10, 12, 16, 18, 22)]
MESH_SPACINGS = [size * mm for size in (250, 200, 150, 125, 100)]
BOUNDARY_DIAMETERS = [size * mm for size in (12, 16, 18, 22, 25, 28, 32, 36)]
HOOP_DIAMETERS = [size * mm for size in (8, 10, 12, 16)]
HOOPS = [Hoops(size, spacing * mm) for size in HOOP_DIAMETERS for spacing in range(200, 60, -10)]
THREE_CURTAINS = 450 * mm
# Bars only grow, so the search ends long before this.
MAX_ROUNDS = 200


def design_wall(
    section: Section, demands: WallDemands, *, shear: str = "both", critical_section_ratio: float = 0.0
) -> WallReview:
    """Choose new bars for a wall's concrete, from Chilean sizes, and check them.

    What bars cannot mend, such as too thin a wall, is left among the result's `failures`.

    Args:
        section: A rectangular, T, L, C or I wall. Its own bars are ignored.
        demands, shear, critical_section_ratio: As for `review_wall`.

    Example:
        >>> section = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "building.yaml").wall("M1").section
        >>> case = LoadCase("1.2D+L+1.4E", 370 * tonf, shears=(0, 30 * tonf), moments=(0, 1200 * tonf))
        >>> design = design_wall(section, WallDemands("M1", [case], 26.0, 10, 2.45, (0.0, 0.06)))
        >>> design.failures, str(design.section.web.horizontal)
        ((), '2 × ø10 at 200')
    """
    warn_of_units(demands)
    at_critical = replace(demands, other_cases=(), doubts=())

    def reviewer(review: Callable[..., WallReview], some: WallDemands) -> Callable[[Section], WallReview]:
        return lambda trial: review(trial, some, shear, critical_section_ratio)

    # Each review costs several times the one before, and is left with little to add.
    quick, thorough = reviewer(leg_review, at_critical), reviewer(full_review, at_critical)
    full = reviewer(full_review, demands)
    current = quick(_least_bars(quick(section).section))
    for review in (quick, thorough, full):
        current = _grown(current.section, review, shear)
    # Early rounds, with little steel in compression, confine more than the finished wall needs.
    for name in current.section.legs if not current.failures else ():
        trials = [current.section]
        while (shorter := _one_row_fewer(trials[-1], name)) and not quick(shorter).failures:
            trials.append(shorter)
        current = next((trial for trial in map(full, trials[:0:-1]) if not trial.failures), current)
    return current


def _grown(section: WallSection, review: Callable[[Section], WallReview], shear: str) -> WallReview:
    current = review(section)
    for _ in range(MAX_ROUNDS):
        changes = {name: _improved_leg(current, state, shear) for name, state in current.legs.items()}
        junction = _improved_junction(current)
        if changes == current.section.legs and junction == current.section.junction:
            break
        try:
            section = current.section.rescheduled(**changes, junction=junction)
        except InputError:  # No more bars fit.
            break
        current = review(section)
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


def _meshes(leg: Leg) -> list[Mesh]:
    """The lightest first."""
    curtains = 2 if leg.thickness < THREE_CURTAINS else 3
    meshes = [Mesh(size, spacing, curtains) for size in MESH_DIAMETERS for spacing in MESH_SPACINGS]
    return sorted(meshes, key=lambda mesh: round(mesh.ratio(leg.thickness), 9))


def _lightest_mesh(leg: Leg, ratio: float) -> Mesh:
    """The heaviest, if none has that ratio."""
    meshes = _meshes(leg)
    return next((mesh for mesh in meshes if mesh.ratio(leg.thickness) >= ratio), meshes[-1])


def _failed(review: WallReview, leg: str = "", ends: list[End] | None = None) -> set[Kind]:
    """The kinds of check that a leg fails, or the section if none is named: as a whole, or else at those `ends`."""
    sides = [""] if ends is None else [end.side for end in ends]
    return {check.kind for check in review.failures if check.leg == leg and check.side in sides}


def _fails_in_bending(review: WallReview, leg: str) -> bool:
    """Both moments at once are laid on the leg that bends most."""
    worst, whole = max(review.legs.values(), key=lambda state: state.bending.usage), _failed(review)
    return Kind.MOMENT in _failed(review, leg) or (
        worst.name == leg and Kind.BIAXIAL in whole and Kind.AXIAL_LOAD not in whole
    )


def _improved_leg(review: WallReview, state: LegState, shear: str) -> Leg:
    failed, section = _failed(review, state.name), review.section
    leg = replace(state.leg, horizontal=_horizontal_bars(state, shear))
    if Kind.VERTICAL_STEEL in failed and leg.horizontal:
        ratio = max(each.ratio(leg.thickness) for each in (leg.horizontal, leg.mesh))
        leg = replace(leg, mesh=_lightest_mesh(leg, ratio))
    needs_strength = _fails_in_bending(review, state.name) or _failed(review) & {Kind.AXIAL_TENSION, Kind.MOMENT}
    boundary = leg.boundary and _improved_boundary(review, state, leg.boundary)
    if needs_strength and boundary and _stretches_free_end(state):
        boundary = _heavier(section, state.name, boundary)
    junction_grows = _bars(_improved_junction(review)) != _bars(section.junction)
    # The mesh is the mend for sliding, and the last resort for strength and for a flange's corner.
    at_corner = state.name == "flange" and _is_light_at_junction(review, state) and not junction_grows
    slides = Kind.SLIDING in failed and Kind.SHEAR not in failed
    bars_grow = _bars(boundary) != _bars(leg.boundary) or (state.name == "web" and junction_grows)
    if at_corner or slides or (needs_strength and not bars_grow):
        leg = replace(leg, mesh=_lightest_mesh(leg, 1.01 * leg.mesh.ratio(leg.thickness)))
    return replace(leg, boundary=boundary and _with_hoops(section, state, boundary, state.free_ends))


def _horizontal_bars(state: LegState, shear: str) -> Mesh:
    """The lightest that passes, or that reaches the limit on V_n."""
    leg, widest = state.leg, aci.PIER_BAR_SPACING if state.is_pier else math.inf
    for mesh in _meshes(leg):
        if mesh.ratio(leg.thickness) >= aci.MINIMUM_WEB_RATIO and mesh.spacing <= widest:
            trial = replace(state, leg=replace(leg, horizontal=mesh))
            if trial.shear_strength >= trial.shear_limit or not any(c.exceeded for c in shear_checks(trial, shear)):
                break
    return mesh


def _improved_boundary(review: WallReview, state: LegState, boundary: Boundary) -> Boundary:
    section, ends = review.section, state.free_ends
    too_light = _failed(review, state.name, ends) & {Kind.END_STEEL, Kind.HOOPS}
    if too_light or _is_lighter_than_horizontal(review, state, boundary):
        boundary = thicker_bars(boundary, state.leg.thickness)
    if length := max(length_to_confine(state, end) for end in ends):
        # A longer core stops the concrete behind it from crushing.
        boundary = _reaching(section, state.name, boundary, length, more=Kind.STRAIN in _failed(review, ends=ends))
        width = state.leg.thickness - 2 * section.cover
        curtains = max(math.ceil(width / ds60.hoop_leg_spacing_limit(state.leg.thickness) - 1e-9) + 1, 2)
        return replace(boundary, bars=boundary.rows * curtains, curtains=curtains)
    return _reaching(section, state.name, boundary, max(length_to_tie(section, state, end) for end in ends))


def _improved_junction(review: WallReview) -> Boundary | None:
    section, state = review.section, review.legs["web"]
    if not (junction := section.junction):
        return None
    ends, twin = state.junctions, section.web.boundary is None
    too_light = any(_is_light_at_junction(review, each) for each in review.legs.values())
    if too_light or _is_lighter_than_horizontal(review, state, junction):
        junction = thicker_bars(junction, section.web.thickness)
    elif _fails_in_bending(review, "web") and not _stretches_free_end(state):
        junction = _heavier(section, "web", junction) if twin else thicker_bars(junction, section.web.thickness)
    too_short = Kind.TIED_LENGTH in _failed(review, "web", ends)
    if too_short and junction.rows < _most_rows(section, "web", junction.spacing) // 2:
        junction = replace(junction, bars=junction.bars + junction.curtains)
    return _with_hoops(section, state, junction, ends)


def _bars(boundary: Boundary | None) -> Boundary | None:
    return boundary and replace(boundary, hoops=None)


def _is_light_at_junction(review: WallReview, state: LegState) -> bool:
    return Kind.END_STEEL in _failed(review, state.name, state.junctions)


def _is_lighter_than_horizontal(review: WallReview, state: LegState, bars: Boundary) -> bool:
    leg = state.leg
    least = leg.horizontal.ratio(leg.thickness) if leg.horizontal else 0.0
    return Kind.VERTICAL_STEEL in _failed(review, state.name) and bars.ratio(leg.thickness) < least


def _reaching(section: WallSection, name: str, boundary: Boundary, length: float, more: bool = False) -> Boundary:
    """With rows over that length, as far as they fit; and with `more`, at least one more than it has."""
    rows = max(math.ceil((length - section.cover) / boundary.spacing) + 1, boundary.rows + more)
    rows = max(min(rows, _most_rows(section, name, boundary.spacing)), boundary.rows)
    return replace(boundary, bars=rows * boundary.curtains)


def _stretches_free_end(state: LegState) -> bool:
    return any(end.side == state.stretched_side for end in state.free_ends)


def thicker_bars(boundary: Boundary, thickness: float) -> Boundary:
    sizes = [size for size in BOUNDARY_DIAMETERS if boundary.diameter < size <= ds60.bar_diameter_limit(thickness)]
    return replace(boundary, diameter=min(sizes, default=boundary.diameter))


def _heavier(section: WallSection, name: str, boundary: Boundary) -> Boundary:
    """Thicker bars, or else another row of them; the same, if neither fits."""
    thicker = thicker_bars(boundary, section.legs[name].thickness)
    if thicker != boundary or boundary.rows >= _most_rows(section, name, boundary.spacing):
        return thicker
    return replace(boundary, bars=boundary.bars + boundary.curtains)


def _with_hoops(section: WallSection, state: LegState, boundary: Boundary, ends: list[End]) -> Boundary:
    """The lightest hoops or ties that pass, or those that fail the fewest checks; none where no clause asks."""
    confined = any(end.free and length_to_confine(state, end) for end in ends)
    if not confined and not any(length_to_tie(section, state, end) for end in ends):
        return replace(boundary, hoops=None)
    checks = hoop_checks if confined else tie_checks
    hoops = lightest_hoops(HOOPS, lambda trial: checks(state, boundary, trial, state.part, section.cover))
    return replace(boundary, hoops=hoops)
