"""The checks that concern a whole building."""

from collections.abc import Iterator, Sequence

import numpy as np

from wallkit.assessment.storeys import section_name
from wallkit.codes import aci318_2019 as aci
from wallkit.codes import nch433_ds61 as nch433
from wallkit.codes.nch3171_2010 import STRENGTH_COMBINATIONS
from wallkit.design.checks import TRANSCRIBED, Check, Checks, Kind, Part
from wallkit.structures import SpectralResponse
from wallkit.structures.analyses.spectral import NO_SLABS
from wallkit.structures.building.layout import Layout
from wallkit.structures.building.plan import AXES
from wallkit.text import Text


def check_building(responses: Sequence[SpectralResponse]) -> Checks:
    """Check the storey drifts, and the shear on all the walls together, amplified by the most that ACI 318-19 can ask.

    Args:
        responses: Of one building, from `spectral_analysis`.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "building.yaml")
        >>> model = wallkit.structures.RigidFloorModel(building)
        >>> responses = [wallkit.structures.spectral_analysis(model, axis) for axis in "xy"]
        >>> check_building(responses).failures
        ()
    """
    if not responses:
        return Checks(Text("No response"), (), doubts=(Text("Nothing was checked."),))
    building, checks = responses[0].model.building, list[Check]()
    load_factor = max(combination.seismic for combination in STRENGTH_COMBINATIONS)
    for response in responses:
        if building.layout:
            checks += _storey_checks(response, building.layout, load_factor)
            continue
        check = Part(Text("along {direction}", direction=response.direction)).check
        drift, extra = max(response.drifts), float((response.corner_drifts - response.drifts).max())
        shear = aci.capacity_shear(load_factor * float(response.storey_shears.max()), aci.MAXIMUM_AMPLIFICATION, 1)
        limit = 0.0
        for wall in building.walls:
            section, sense = wall.section, building.placement(wall.name).sense(response.direction)
            if section.stands_along(sense):
                limit += aci.shared_shear_limit(section.shear_area(sense) * 6 / 5, section.concrete.fc)
        checks += [
            check(Kind.DRIFT, Text("drift at the mass centre"), "NCh433 5.9.2", drift, nch433.DRIFT_LIMIT, "%"),
            check(Kind.DRIFT, Text("extra drift at a corner"), "NCh433 5.9.3", extra, nch433.EXTRA_DRIFT_LIMIT, "%"),
            check(Kind.SHEAR, Text("shear on all the walls"), "ACI 18.10.4.4", shear, aci.SHEAR_FACTOR * limit, "tonf"),
        ]
    return Checks(building.name, tuple(checks), caveats=(TRANSCRIBED,) if building.layout else (NO_SLABS, TRANSCRIBED))


def _storey_checks(response: SpectralResponse, layout: Layout, load_factor: float) -> Iterator[Check]:
    """Each at the storey where it governs. A wall at a skew counts by the square of its cosine."""
    part, axis = Part(Text("along {direction}", direction=response.direction)), AXES.index(response.direction)
    limits = np.zeros(len(layout.storeys))
    for wall in layout.walls:
        if wall.material.fc:
            area = wall.thickness * (wall.end[axis] - wall.start[axis]) ** 2 / wall.length
            limits[wall.storey] += aci.SHEAR_FACTOR * aci.shared_shear_limit(area, wall.material.fc)
    shears = aci.MAXIMUM_AMPLIFICATION * load_factor * response.storey_shears
    # The ground takes the shear from a floor that it holds, and a storey of columns has no walls to share it.
    held = max((number for number, storey in enumerate(layout.storeys) if storey.is_held), default=-1)
    shears = shears * (np.arange(len(shears)) > held) * (limits > 0)
    extras, ones = response.corner_drifts - response.drifts, np.ones(len(shears))
    for kind, name, clause, demands, capacities, unit in (
        (Kind.DRIFT, Text("drift at the mass centre"), "NCh433 5.9.2", response.drifts, nch433.DRIFT_LIMIT * ones, "%"),
        (Kind.DRIFT, Text("extra drift at a corner"), "NCh433 5.9.3", extras, nch433.EXTRA_DRIFT_LIMIT * ones, "%"),
        (Kind.SHEAR, Text("shear on all the walls"), "ACI 18.10.4.4", shears, limits, "tonf"),
    ):
        worst = int((demands / np.maximum(capacities, 1e-9)).argmax())
        where = section_name(layout.storeys[worst].name)
        yield part.check(kind, name, clause, float(demands[worst]), float(capacities[worst]), unit, where=where)
