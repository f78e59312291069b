"""Check a wall against ACI 318-19 and DS60. The design of bars and the assessment of a building both use this."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design import workings
from wallkit.design.bending import Moment, bending_of
from wallkit.design.boundaries import end_checks
from wallkit.design.checks import TRANSCRIBED, WALL, Check, Checks, Kind, Part
from wallkit.design.demands import WallDemands
from wallkit.design.leg_state import LegState, leg_state
from wallkit.design.shear import SHEAR_METHODS, across_check, shear_checks, sliding_check
from wallkit.design.strains import StrainDemand
from wallkit.design.wall_checks import axial_checks, biaxial_check, ds60_strains, strain_checks
from wallkit.errors import InputError, require_choice, require_range
from wallkit.sections import Boundary, Mesh, Section, WallSection
from wallkit.sections.solver import warn_if_not_newtons
from wallkit.text import Text

NOT_CHECKED = Text(
    "Not checked: laps, anchorage, cover, the height of hoops, crossties in the web, ties along a compressed flange, "
    "torsion, second-order moments, openings, coupling beams, slabs and foundations."
)
ASSUMED = Text(
    "Assumed: one section over the whole height, concrete of normal weight, roughened joints, "
    "and no other web within reach of a flange."
)
CAVEATS = (NOT_CHECKED, ASSUMED, TRANSCRIBED)
UNAMPLIFIED = Text("The shear was not amplified, as ACI 318-19 requires: shear='strength' leaves that check out.")


@dataclass(frozen=True, repr=False)
class WallReview(Checks):
    """A wall's checks, with what they found on the way.

    Attributes:
        subject, checks, doubts, caveats: As for `Checks`.
        section, demands: What was checked, and under which forces.
        legs: The shears, moments and neutral axes of its `web` and its `flange`, in SI.
        strains: The `StrainDemand` at DS60's curvature, by sense.
    """

    section: WallSection
    demands: WallDemands
    legs: dict[str, LegState]
    strains: dict[str, StrainDemand] = field(default_factory=dict)


def review_wall(
    section: Section, demands: WallDemands, *, shear: str = "both", critical_section_ratio: float = 0.0
) -> WallReview:
    """Check a wall against ACI 318-19 and DS60, under every load case at every section.

    Each leg is checked in its own plane, and then the whole section under both moments at once.

    Args:
        section: A rectangular, T, L, C or I wall, with its bars.
        demands: Its factored forces and roof displacements.
        shear: `capacity` checks the amplified shear V_e, `strength` checks V_u with φ = 0.6, and `both` does both.
        critical_section_ratio: The height h_wcs is measured from this many wall lengths above the critical section.

    Example:
        >>> section = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "building.yaml").wall("M1").section
        >>> case = LoadCase("1.2D+L+1.4E", 370 * tonf, shears=(0, 30 * tonf), moments=(0, 1800 * tonf))
        >>> review_wall(section, WallDemands("M1", [case], 26.0, 10, 2.45, (0.0, 0.06))).governing.verdict
        'FAILS'
    """
    warn_of_units(demands)
    return full_review(section, demands, shear, critical_section_ratio)


def warn_of_units(demands: WallDemands) -> None:
    cases = demands.every_case
    warn_if_not_newtons(Text("The largest axial load"), max(abs(case.axial_load) for case in cases))
    warn_if_not_newtons(Text("The largest shear or moment"), max(max(*case.shears, *case.moments) for case in cases))


def full_review(section: Section, demands: WallDemands, shear: str, critical_section_ratio: float) -> WallReview:
    review = leg_review(section, demands, shear, critical_section_ratio)
    checks, strains = [*review.checks, biaxial_check(section, demands)], {}
    try:
        strains = ds60_strains(section, demands)
    except InputError:
        # A section that cannot carry its load has no strains, and has failed already.
        if not any(check.fails for check in checks):
            raise
    review = replace(review, checks=(*checks, *strain_checks(section, strains, demands)), strains=strains)
    doubts = [
        reason
        for reason, other in demands.doubts
        if other is None
        or (not review.failures and full_review(section, other, shear, critical_section_ratio).failures)
    ]
    return replace(review, doubts=(*review.doubts, *doubts))


def leg_review(section: Section, demands: WallDemands, shear: str, critical_section_ratio: float) -> WallReview:
    """The quick part of a review, which is all that most rounds of a design need."""
    if not isinstance(section, WallSection):
        raise InputError(
            "Wall {wall} is drawn as rectangles, so its web, ends and hoops are unknown. "
            "Describe it as a rectangular, T, L, C or I wall.",
            wall=demands.wall,
        )
    require_choice("shear", shear, SHEAR_METHODS)
    require_range("critical_section_ratio", critical_section_ratio, 0, 1)
    legs = {name: leg_state(section, name, demands, critical_section_ratio) for name in section.legs}
    meshes = [mesh for leg in section.legs.values() for mesh in (leg.mesh, leg.horizontal) if mesh]
    fy = max(section.steel.fy, *((mesh.steel or section.steel).fy for mesh in meshes))
    checks = [*axial_checks(section, demands), *material_checks(WALL.detail, section.concrete.fc, fy)]
    if section.flange is None:
        across = bending_of(section).governing_moment(demands, 0)
        checks += [moment_check(WALL, Text("moment out of plane"), across), across_check(section, demands)]
    for state in legs.values():
        checks += web_checks(state, demands.clear_height, section.cover)
        checks.append(moment_check(state.part, Text("moment"), state.bending))
        checks += [*shear_checks(state, shear), sliding_check(section, state, demands, shear)]
        # Two ends of one kind mirror each other.
        for end in {end.free: end for end in state.ends}.values():
            checks += end_checks(section, state, end)
    subject, caveats = Text("Wall {wall}", wall=demands.wall), (*demands.caveats, *CAVEATS)
    doubts = (UNAMPLIFIED,) if shear == "strength" else ()
    return WallReview(subject, tuple(checks), section, demands, legs, doubts=doubts, caveats=caveats)


def moment_check(part: Part, name: Text, moment: Moment) -> Check:
    demand, capacity, _, case = moment
    working = partial(workings.moment, case.axial_load, demand, capacity)
    return part.check(Kind.MOMENT, name, "ACI 18.10.5", demand, capacity, "tonf m", where=case.where, working=working)


def material_checks(check: Callable[..., Check], fc: float, fy: float) -> Iterator[Check]:
    least, most = aci.least_concrete_strength(fy), aci.MAXIMUM_YIELD_STRESS
    yield check(Kind.MATERIAL, Text("concrete strength"), Text("ACI Table 19.2.1.1"), least, fc, "MPa")
    yield check(Kind.MATERIAL, Text("steel grade"), Text("ACI Table 20.2.2.4(a)"), fy, most, "MPa")


def _clear_gap(bars: Mesh | Boundary, width: float) -> float:
    """Along the leg or across it, whichever is less. Bars that touch have a hair, so that the ratio is finite."""
    pitch = min(bars.spacing, width / (bars.curtains - 1)) if bars.curtains > 1 else bars.spacing
    return max(pitch - bars.diameter, 1e-4)


def web_checks(state: LegState, clear_height: float, cover: float) -> Iterator[Check]:
    """The rules on distributed bars hold for those at the ends too, which may take up most of a leg."""
    detail, leg, least = state.part.detail, state.leg, aci.MINIMUM_WEB_RATIO
    upright: list[Mesh | Boundary] = [leg.mesh]
    upright += [end.boundary for end in state.ends if end.boundary and end.boundary.rows > 1]
    layers = [*upright, *filter(None, [leg.horizontal])]
    vertical = min(bars.ratio(leg.thickness) for bars in upright)
    horizontal = leg.horizontal.ratio(leg.thickness) if leg.horizontal else 0.0
    thinnest, widest = ds60.minimum_thickness(clear_height), max(bars.spacing for bars in layers)
    yield detail(Kind.SIZE, Text("thickness"), "DS60 21.9.1.1", thinnest, leg.thickness, "mm")
    yield detail(Kind.BARS, Text("curtains"), "DS60 21.9.2.2", 2, min(bars.curtains for bars in layers), "-")
    yield detail(Kind.BARS, Text("bar spacing"), "ACI 18.10.2.1", widest, aci.MAXIMUM_BAR_SPACING, "mm")
    gaps = [(max(aci.LEAST_BAR_GAP, bars.diameter), _clear_gap(bars, leg.thickness - 2 * cover)) for bars in upright]
    yield detail(Kind.BARS, Text("gap between bars"), "ACI 25.2.1", *max(gaps, key=lambda gap: gap[0] - gap[1]), "mm")
    is_squat = state.wall_height / leg.length <= aci.SLENDER_ASPECT
    clause, needed = ("ACI 18.10.4.3", horizontal) if is_squat and horizontal > least else ("ACI 18.10.2.1", least)
    yield detail(Kind.VERTICAL_STEEL, Text("vertical steel"), clause, needed, vertical, "%")
    needs = Text("horizontal bars")
    yield detail(Kind.HORIZONTAL_STEEL, Text("horizontal steel"), "ACI 18.10.2.1", least, horizontal, "%", needs=needs)
    if state.is_pier:
        # Stouter than this, it needs a column's hoops throughout, which a schedule cannot describe.
        limit = aci.COLUMN_PROPORTION * (1 + 1e-6)
        yield detail(Kind.SIZE, Text("longer than a column"), "ACI 18.10.8.1", limit, leg.length / leg.thickness, "-")
        if leg.horizontal:
            spacing, limit = leg.horizontal.spacing, aci.PIER_BAR_SPACING
            yield detail(Kind.BARS, Text("spacing in a wall pier"), "ACI 18.10.8.1(d)", spacing, limit, "mm")
