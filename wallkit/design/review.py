"""Check a wall's base against ACI 318-19 and DS60."""

from collections.abc import Iterator
from dataclasses import dataclass

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.boundaries import end_checks
from wallkit.design.checks import Check, Checks
from wallkit.design.demands import WallDemands
from wallkit.design.leg_state import End, LegState, governing_moment, leg_state
from wallkit.design.wall_checks import axial_check
from wallkit.errors import InputError, require_choice, require_range
from wallkit.sections import Section, WallSection
from wallkit.sections.strength import StrengthSolver

SHEAR_METHODS = ("capacity", "strength", "both")


@dataclass(frozen=True, repr=False)
class WallReview(Checks):
    """The checks of `section`, and under `legs` what they found of its web and its flange."""

    section: WallSection
    demands: WallDemands
    legs: dict[str, LegState]


def review_wall(
    section: Section, demands: WallDemands, *, shear: str = "both", critical_section_ratio: float = 0.0
) -> WallReview:
    """Each leg is checked in its own plane, one at a time.

    `shear` is by `capacity` (V_e, with phi 0.75), by `strength` (V_u, with phi 0.6) or `both`. The critical section
    lies `critical_section_ratio` times l_w above the base.
    """
    if not isinstance(section, WallSection):
        raise InputError(
            f"Wall {demands.wall} is drawn as rectangles, so its web, ends and hoops are unknown. "
            "Describe it as a rectangular, T, L, C or I wall."
        )
    require_choice("shear", shear, SHEAR_METHODS)
    require_range("critical_section_ratio", critical_section_ratio, 0, 1)
    legs = {name: leg_state(section, name, demands, critical_section_ratio) for name in section.legs}
    checks = list(_whole_wall_checks(section, demands))
    for state in legs.values():
        checks += _leg_checks(state, demands, shear)
        for part, end in distinct_ends(state).items():
            checks += end_checks(state, end, part, section.cover)
    return WallReview(f"Wall {demands.wall}", tuple(checks), section, demands, legs)


def distinct_ends(state: LegState) -> dict[str, End]:
    """By the name of the part. Two ends of one kind mirror each other."""
    return {f"{state.name} {'end' if end.free else 'junction'}": end for end in state.ends}


def _whole_wall_checks(section: WallSection, demands: WallDemands) -> Iterator[Check]:
    loads = [case.axial_load for case in demands.cases]
    yield axial_check(section, demands)
    if min(loads) < 0:
        tension = -StrengthSolver(section, "top_in_compression").design_axial_range[0]
        yield Check("wall", "axial tension", "ACI 22.4.3", -min(loads), tension, "tonf")
    if section.flange is None:
        solver = StrengthSolver(section, "right_in_compression")
        yield Check("wall", "moment out of plane", "ACI 18.10.5", *governing_moment(solver, demands, 0), "tonf m")


def _leg_checks(state: LegState, demands: WallDemands, shear: str) -> Iterator[Check]:
    part, leg = state.name, state.leg
    vertical = leg.mesh.ratio(leg.thickness)
    horizontal = leg.horizontal.ratio(leg.thickness) if leg.horizontal else 0.0
    meshes = [mesh for mesh in (leg.mesh, leg.horizontal) if mesh]
    yield Check(part, "thickness", "DS60 21.9.1.1", ds60.minimum_thickness(demands.clear_height), leg.thickness, "mm")
    yield Check(part, "curtains", "DS60 21.9.2.2", 2, min(mesh.curtains for mesh in meshes), "-")
    yield Check(part, "bar spacing", "ACI 18.10.2.1", max(m.spacing for m in meshes), aci.MAXIMUM_BAR_SPACING, "mm")
    if state.height / leg.length <= aci.SLENDER_ASPECT and horizontal > aci.MINIMUM_WEB_RATIO:
        yield Check(part, "vertical steel", "ACI 18.10.4.3", horizontal, vertical, "%")
    else:
        yield Check(part, "vertical steel", "ACI 18.10.2.1", aci.MINIMUM_WEB_RATIO, vertical, "%")
    yield Check(part, "horizontal steel", "ACI 18.10.2.1", aci.MINIMUM_WEB_RATIO, horizontal, "%")
    yield Check(part, "moment", "ACI 18.10.5", state.moment, state.moment_capacity, "tonf m")
    if shear != "capacity":
        strength = aci.BRITTLE_SHEAR_FACTOR * state.shear_strength
        yield Check(part, "shear, by strength", "ACI 18.10.4, 21.2.4.1", state.shear, strength, "tonf")
    if shear != "strength":
        strength = aci.SHEAR_FACTOR * state.shear_strength
        yield Check(part, "shear, by capacity", "ACI 18.10.3.1, 18.10.4", state.capacity_shear, strength, "tonf")
