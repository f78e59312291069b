"""The first step: the forces on each wall, from wallkit's own model or from a table of pier forces."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from wallkit.assessment.building_checks import check_building
from wallkit.assessment.building_demands import CriticalSection, wall_demands
from wallkit.assessment.notes import Notes
from wallkit.assessment.pier_forces import read_pier_forces
from wallkit.design.checks import Check
from wallkit.design.demands import WallDemands
from wallkit.errors import InputError
from wallkit.files.text import PathLike
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.structures import Building, RigidFloorModel, SpectralResponse, spectral_analysis
from wallkit.structures.analyses.spectral import NO_SLABS
from wallkit.structures.building.plan import AXES
from wallkit.text import Text

ONLY_SECTIONS = Text("With pier forces, drifts and the shear on all the walls together are not checked.")
OWN_ROOF = Text("A roof displacement comes from wallkit's own model, since it was not given.")


class Forces(NamedTuple):
    """`checks` are those of the whole building, under its name, if they were made."""

    demands: dict[str, WallDemands]
    roof_displacements: dict[str, float]
    responses: list[SpectralResponse]
    checks: dict[str, list[Check]]
    caveats: list[str]
    notes: Notes


def modal_forces(building: Building, given_roofs: Mapping[str, float], critical_section: CriticalSection) -> Forces:
    roofs, demands, responses, checks, notes = dict(given_roofs), {}, [], {}, Notes()
    with notes.attempt(WHOLE_BUILDING, Text("modal analysis and code checks")):
        model = RigidFloorModel(building)
        responses = [spectral_analysis(model, direction) for direction in AXES]
        checks[str(WHOLE_BUILDING)] = list(check_building(responses).checks)
        for response in responses:
            if response.direction not in roofs:
                roofs[response.direction] = response.design_roof_displacement
        for wall in building.walls:
            demands[wall.name] = wall_demands(wall.name, responses, roofs, critical_section=critical_section)
    return Forces(demands, roofs, responses, checks, [NO_SLABS], notes)


def table_forces(building: Building, given_roofs: Mapping[str, float], path: PathLike, **options: Any) -> Forces:
    """`options` are those of `read_pier_forces`. A table that is refused ends the assessment."""
    roofs, notes = dict(given_roofs), Notes()
    caveats: list[str] = [ONLY_SECTIONS]
    with notes.warnings_of(Text("pier forces")):
        if lacking := [axis for axis in AXES if axis not in roofs]:
            if not (building.plan and building.site):
                raise InputError(
                    "Pier forces need the design roof displacements. Give both, or give the building a plan and a site."
                )
            model = RigidFloorModel(building)
            roofs |= {axis: model.design_roof_displacement(axis, building.site) for axis in lacking}
            caveats += [OWN_ROOF, NO_SLABS]
        demands = read_pier_forces(path, building, roofs, **options)
    return Forces(demands, roofs, [], {}, caveats, notes)
