"""Check a wall against ACI 318-19 and DS60. The design of bars and the assessment of a building both use this."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.bending import bending_of
from wallkit.design.boundaries import end_checks
from wallkit.design.checks import TRANSCRIBED, WALL, Check, Checks, Kind
from wallkit.design.demands import WallDemands
from wallkit.design.leg_state import LegState, leg_state
from wallkit.design.shear import SHEAR_METHODS, across_check, shear_checks, sliding_check
from wallkit.design.strains import StrainDemand
from wallkit.design.wall_checks import axial_checks, biaxial_check, ds60_strains, strain_checks
from wallkit.errors import InputError, require_choice, require_range
from wallkit.sections import Boundary, Mesh, Section, WallSection
from wallkit.sections.solver import warn_if_not_newtons
from wallkit.text import Text

NOT_CHECKED = (
    "Not checked: laps, anchorage, cover, the height of hoops, crossties in the web, ties along a compressed flange, "
    "torsion, second-order moments, openings, coupling beams, slabs and foundations."
)
ASSUMED = (
    "Assumed: one section over the whole height, concrete of normal weight, roughened joints, "
    "and no other web within reach of a flange."
)
CAVEATS = (NOT_CHECKED, ASSUMED, TRANSCRIBED)
NO_CAPACITY_DESIGN = "The shear was not amplified, as ACI 318-19 requires: shear='strength' leaves that check out."


@dataclass(frozen=True, repr=False)
class WallReview(Checks):
    """The checks of `section`; under `legs` what they found of its web and its flange, and `strains` by sense."""

    section: WallSection
    demands: WallDemands
    legs: dict[str, LegState]
    strains: dict[str, StrainDemand] = field(default_factory=dict)


def review_wall(
    section: Section, demands: WallDemands, *, shear: str = "both", critical_section_ratio: float = 0.0
) -> WallReview:
    """Every case at every section: each leg in its own plane, and then the whole under both moments at once.

    `shear` is by `capacity` (V_e), by `strength` (V_u, with phi 0.6) or `both`. The height h_wcs is measured from
    `critical_section_ratio` times l_w above the critical section.
    """
    warn_of_units(demands)
    return full_review(section, demands, shear, critical_section_ratio)


def warn_of_units(demands: WallDemands) -> None:
    cases = demands.every_case
    warn_if_not_newtons("The largest axial load", max(abs(case.axial_load) for case in cases))
    warn_if_not_newtons("The largest shear or moment", max(max(*case.shears, *case.moments) for case in cases))


def full_review(section: Section, demands: WallDemands, shear: str, critical_section_ratio: float) -> WallReview:
    review = leg_review(section, demands, shear, critical_section_ratio)
    checks, strains = [*review.checks, biaxial_check(section, demands)], {}
    try:
        strains = ds60_strains(section, demands)
    except InputError:
        # A section that cannot carry its load has no strains, and has failed already.
        if not Checks("", tuple(checks)).failures:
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
            f"Wall {demands.wall} is drawn as rectangles, so its web, ends and hoops are unknown. "
            "Describe it as a rectangular, T, L, C or I wall."
        )
    require_choice("shear", shear, SHEAR_METHODS)
    require_range("critical_section_ratio", critical_section_ratio, 0, 1)
    legs = {name: leg_state(section, name, demands, critical_section_ratio) for name in section.legs}
    checks = [*axial_checks(section, demands), *_material_checks(section)]
    if section.flange is None:
        moment, capacity, _, case = bending_of(section).governing_moment(demands, 0)
        checks.append(
            WALL.check(
                Kind.MOMENT, Text("moment out of plane"), "ACI 18.10.5", moment, capacity, "tonf m", where=case.where
            )
        )
        checks.append(across_check(section, demands))
    for state in legs.values():
        checks += _web_checks(state, demands.clear_height, section.cover)
        moment, capacity, _, case = state.bending
        checks.append(
            state.part.check(Kind.MOMENT, Text("moment"), "ACI 18.10.5", moment, capacity, "tonf m", where=case.where)
        )
        checks += [*shear_checks(state, shear), sliding_check(section, state, demands, shear)]
        # Two ends of one kind mirror each other.
        for end in {end.free: end for end in state.ends}.values():
            checks += end_checks(section, state, end)
    doubts = (NO_CAPACITY_DESIGN,) if shear == "strength" else ()
    caveats = (*demands.caveats, *CAVEATS)
    return WallReview(f"Wall {demands.wall}", tuple(checks), section, demands, legs, doubts=doubts, caveats=caveats)


def _material_checks(section: WallSection) -> Iterator[Check]:
    meshes = [mesh for leg in section.legs.values() for mesh in (leg.mesh, leg.horizontal) if mesh]
    fy = max(section.steel.fy, *((mesh.steel or section.steel).fy for mesh in meshes))
    least = aci.least_concrete_strength(fy)
    yield WALL.detail(
        Kind.MATERIAL, Text("concrete strength"), Text("ACI Table 19.2.1.1"), least, section.concrete.fc, "MPa"
    )
    yield WALL.detail(
        Kind.MATERIAL, Text("steel grade"), Text("ACI Table 20.2.2.4(a)"), fy, aci.MAXIMUM_YIELD_STRESS, "MPa"
    )


def _clear_gap(bars: Mesh | Boundary, width: float) -> float:
    """Along the leg or across it, whichever is less. Bars that touch have a hair, so that the ratio is finite."""
    pitch = min(bars.spacing, width / (bars.curtains - 1)) if bars.curtains > 1 else bars.spacing
    return max(pitch - bars.diameter, 1e-4)


def _web_checks(state: LegState, clear_height: float, cover: float) -> Iterator[Check]:
    """The rules on distributed bars hold for those at the ends too, which may take up most of a leg."""
    part, leg, least = state.part, state.leg, aci.MINIMUM_WEB_RATIO
    upright: list[Mesh | Boundary] = [leg.mesh]
    upright += [end.boundary for end in state.ends if end.boundary and end.boundary.rows > 1]
    layers = [*upright, *filter(None, [leg.horizontal])]
    vertical = min(bars.ratio(leg.thickness) for bars in upright)
    horizontal = leg.horizontal.ratio(leg.thickness) if leg.horizontal else 0.0
    widest = max(bars.spacing for bars in layers)
    yield part.detail(
        Kind.SIZE, Text("thickness"), "DS60 21.9.1.1", ds60.minimum_thickness(clear_height), leg.thickness, "mm"
    )
    yield part.detail(Kind.BARS, Text("curtains"), "DS60 21.9.2.2", 2, min(bars.curtains for bars in layers), "-")
    yield part.detail(Kind.BARS, Text("bar spacing"), "ACI 18.10.2.1", widest, aci.MAXIMUM_BAR_SPACING, "mm")
    gaps = [(max(aci.LEAST_BAR_GAP, bars.diameter), _clear_gap(bars, leg.thickness - 2 * cover)) for bars in upright]
    yield part.detail(
        Kind.BARS, Text("gap between bars"), "ACI 25.2.1", *max(gaps, key=lambda gap: gap[0] - gap[1]), "mm"
    )
    if state.wall_height / leg.length <= aci.SLENDER_ASPECT and horizontal > least:
        yield part.detail(Kind.VERTICAL_STEEL, Text("vertical steel"), "ACI 18.10.4.3", horizontal, vertical, "%")
    else:
        yield part.detail(Kind.VERTICAL_STEEL, Text("vertical steel"), "ACI 18.10.2.1", least, vertical, "%")
    yield part.detail(
        Kind.HORIZONTAL_STEEL,
        Text("horizontal steel"),
        "ACI 18.10.2.1",
        least,
        horizontal,
        "%",
        needs=Text("horizontal bars"),
    )
    if state.is_pier:
        # Stouter than this, it needs a column's hoops throughout, which a schedule cannot describe.
        proportion = leg.length / leg.thickness
        limit = aci.COLUMN_PROPORTION * (1 + 1e-6)
        yield part.detail(Kind.SIZE, Text("longer than a column"), "ACI 18.10.8.1", limit, proportion, "-")
        if leg.horizontal:
            spacing = leg.horizontal.spacing
            yield part.detail(
                Kind.BARS, Text("spacing in a wall pier"), "ACI 18.10.8.1(d)", spacing, aci.PIER_BAR_SPACING, "mm"
            )
