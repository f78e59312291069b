"""The checks that concern a whole building."""

from collections.abc import Sequence

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import nch433_ds61 as nch433
from wallkit.codes.nch3171_2010 import STRENGTH_COMBINATIONS
from wallkit.design.checks import TRANSCRIBED, Checks, Kind, Part
from wallkit.structures import SpectralResponse
from wallkit.structures.analyses.spectral import NO_SLABS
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
    building, checks = responses[0].model.building, []
    load_factor = max(combination.seismic for combination in STRENGTH_COMBINATIONS)
    for response in responses:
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
    return Checks(building.name, tuple(checks), caveats=(NO_SLABS, TRANSCRIBED))
