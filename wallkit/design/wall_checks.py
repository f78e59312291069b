"""The checks that suit a wall of any shape: on its strength, on its strains, and on a nonlinear response."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from wallkit.codes import ds60_2011 as ds60
from wallkit.design.checks import Check
from wallkit.design.demands import WallDemands
from wallkit.design.leg_state import LEG_AXES, leg_shear_strength
from wallkit.design.strains import StrainDemand, strain_demand
from wallkit.sections import Section, WallSection
from wallkit.sections.biaxial import InteractionSurface
from wallkit.structures import Building
from wallkit.structures.response import Response


def axial_check(section: Section, demands: WallDemands) -> Check:
    largest = max(case.axial_load for case in demands.cases)
    return Check(
        "wall", "axial load", "DS60 21.9.5.3", largest, ds60.axial_limit(section.area, section.concrete.fc), "tonf"
    )


def biaxial_check(surface: InteractionSurface, demands: WallDemands) -> Check:
    """Both moments at once, each of either sign."""
    forces = {
        (case.axial_load, x * case.moments[0], y * case.moments[1])
        for case in demands.cases
        for x, y in product((1, -1), repeat=2)
    }
    return Check("wall", "load and both moments", "ACI 22.4", max(map(surface.capacity_ratio, forces)), 1.0, "-")


def ds60_strains(section: Section, demands: WallDemands) -> dict[str, StrainDemand]:
    """By sense, for each leg: the curvature of DS60's eq. 21-7a, under the largest seismic load."""
    load, found = max(case.axial_load for case in demands.cases if case.is_seismic), {}
    for axis, sides in LEG_AXES.values():
        for side in sides:
            sense = section.name_by_flange(f"{side}_in_compression")
            if section.stands_along(sense) and (roof := demands.roof_displacements[axis]):
                curvature = ds60.curvature_demand(roof, demands.height, section.depth(sense))
                found[sense] = strain_demand(section, load, sense, curvature)
    return found


def strain_checks(strains: dict[str, StrainDemand], height: float) -> Iterator[Check]:
    for sense, demand in strains.items():
        if height / demand.section.depth(sense) >= ds60.STRAIN_LIMIT_ASPECT:
            strain = np.inf if demand.past_the_end else demand.state.concrete_strain
            yield Check(
                sense.replace("_", " "), "concrete strain, by fibres", "DS60 21.9.5.4", strain, ds60.STRAIN_LIMIT, "%"
            )


def response_checks(walls: Building, wall: str, response: Response, part: str) -> Iterator[Check]:
    """The base's curvature against the end of its section's curve, and its shear against V_n."""
    found, curvature = walls.wall(wall), response.base_curvature(wall)
    ends = [walls.moment_curvature(wall, sense).ultimate.curvature for sense in found.senses]
    usage = max(curvature.max() / ends[0], -curvature.min() / ends[1])
    yield Check(part, "curvature over ultimate", "strain limits", float(usage), 1.0, "-")
    section = found.section
    if isinstance(section, WallSection):
        name = "web" if section.angle(found.senses[0]) % 180 else "flange"
        if leg := section.legs.get(name):
            each = leg_shear_strength(leg, walls.height, section.concrete.fc, section.steel.fy)
            strength = section.leg_count(name) * each
            shear = float(np.abs(response.base_shear(wall)).max())
            yield Check(part, "shear reached", "ACI 18.10.4", shear, strength, "tonf")
