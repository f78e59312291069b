"""The clauses on shear: along a leg, at its joints, and across a wall that has no flange."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from wallkit.codes import aci318_2019 as aci
from wallkit.design import workings
from wallkit.design.checks import WALL, Check, Kind, Part
from wallkit.design.demands import LoadCase, WallDemands
from wallkit.design.leg_state import LegState, bars_in_leg, yield_stresses
from wallkit.sections import Leg, Section, WallSection
from wallkit.sections.geometry import TOUCHING
from wallkit.text import Text

SHEAR_METHODS = ("capacity", "strength", "both")


def shear_checks(state: LegState, method: str) -> Iterator[Check]:
    """Only a slender wall is spared the check at phi = 0.6 (ACI 318-19, 18.10.4.6), which its V_e covers anyway."""
    check, strength = partial(state.part.check, Kind.SHEAR, unit="tonf"), state.shear_strength
    if method != "capacity" or not state.is_slender:
        _, where = max((case.shears[state.axis], case.where) for case, _ in state.amplified)
        capacity = aci.BRITTLE_SHEAR_FACTOR * strength
        notes = {"where": where, "working": partial(workings.shear, state, aci.BRITTLE_SHEAR_FACTOR, False)}
        yield check(Text("shear, by strength"), "ACI 18.10.4, 21.2.4.1", state.shear, capacity, **notes)
    if method != "strength":
        _, where = max((shear, case.where) for case, shear in state.amplified)
        clause = "ACI 18.10.8.1(a), 18.10.4" if state.is_pier else "ACI 18.10.3.1, 18.10.4"
        factor = shear_factor(state, strength)
        notes = {"where": where, "working": partial(workings.shear, state, factor, True)}
        yield check(Text("shear, by capacity"), clause, state.capacity_shear, factor * strength, **notes)


def sliding_check(section: WallSection, state: LegState, demands: WallDemands, method: str) -> Check:
    """The leg's own bars clamp it, with its share of the least axial load of any case at that joint."""
    stresses = np.minimum(yield_stresses(section), aci.MAXIMUM_FRICTION_YIELD)
    steel = state.count * float(section._bar_areas * stresses @ bars_in_leg(section, state.name))
    least: dict[str, float] = {}
    for case in demands.every_case:
        least[case.place] = min(case.axial_load, least.get(case.place, np.inf))

    def check(case: LoadCase, amplified: float) -> Check:
        load, is_amplified = least[case.place] * state.shear_area / section.area, method != "strength"
        shear = amplified if is_amplified else case.shears[state.axis]
        return joint_check(state, shear, steel, load, case.where, is_amplified)

    return _worst(check(*pair) for pair in state.amplified)


def joint_check(state: LegState, shear: float, steel: float, load: float, where: str, is_amplified: bool) -> Check:
    """`steel` is the yield force of the bars that cross the joint, and `load` the least compression on it."""
    strength = aci.shear_friction_strength(state.shear_area, steel + load, state.fc)
    factor = shear_factor(state, strength) if is_amplified else aci.BRITTLE_SHEAR_FACTOR
    name, clause = Text("sliding at a joint"), "ACI 18.10.10.1, 22.9.4"
    working = partial(workings.sliding, shear, steel, load, strength, factor)
    return state.part.check(Kind.SLIDING, name, clause, shear, factor * strength, "tonf", where=where, working=working)


def across_check(section: WallSection, demands: WallDemands) -> Check:
    check = shear_across(WALL, section.web, section, section.concrete.fc)
    return _worst(check(case.shears[0], case.axial_load, case.where) for case in demands.every_case)


def shear_across(part: Part, web: Leg, section: Section, fc: float) -> Callable[[float, float, str], Check]:
    """The check of a shear, at an axial load and a place: concrete alone carries it, with the stretched curtain."""
    offsets = section._bar_points[:, 0]
    stretched = offsets >= offsets.max() - TOUCHING
    depth = web.thickness / 2 + float(offsets.max()) * (web.mesh.curtains > 1)
    ratio = float(section._bar_areas @ stretched) / (web.length * depth)
    name, area = Text("shear out of plane"), section.area

    def check(shear: float, load: float, where: str) -> Check:
        strength = aci.one_way_shear_strength(web.length, depth, ratio, load / area, fc)
        working = partial(workings.shear_across, web.length, depth, ratio, load / area, strength)
        capacity = aci.SHEAR_FACTOR * strength
        return part.check(Kind.SHEAR, name, "ACI 22.5.5.1", shear, capacity, "tonf", where=where, working=working)

    return check


def shear_factor(state: LegState, strength: float) -> float:
    """Phi on V_e: 0.6 where a wall that is not slender may break in shear before it yields (21.2.4.1)."""
    has_overstrength = state.critical_height / state.leg.length > aci.OVERSTRENGTH_ASPECT
    yields_first = has_overstrength and strength >= state.yield_shear
    return aci.SHEAR_FACTOR if state.is_slender or yields_first else aci.BRITTLE_SHEAR_FACTOR


def _worst(checks: Iterator[Check]) -> Check:
    return max(checks, key=lambda check: (check.usage, -check.capacity, check.where))
