"""Tables 3.4-3.8: weights, modes, base shears and roof displacements."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from wallkit.codes import nch433_ds61 as nch433
from wallkit.structures import Building, RigidFloorModel, SpectralResponse
from wallkit.studies._frames import keyed_table, si_table
from wallkit.studies.lumio2022.case import PUBLICATION
from wallkit.text import Text
from wallkit.units import g, percent, tonf

THESIS_MODES = 12


@dataclass(frozen=True)
class ModalResults:
    """What the code's formulas need from an analysis. Forces are in N, the height in m, periods in s by direction."""

    site: nch433.Site
    weight: float
    height: float
    periods: Mapping[str, float]
    elastic_shears: Mapping[str, float]


def modal_results(responses: Sequence[SpectralResponse]) -> ModalResults:
    """What `base_shear_table` needs, from a spectral analysis in each direction."""
    building = responses[0].model.building
    return ModalResults(
        responses[0].site,
        sum(building.floor_weights),
        building.height,
        {response.direction: response.period for response in responses},
        {response.direction: response.elastic_base_shear for response in responses},
    )


def published_modal_results(ours: ModalResults) -> ModalResults:
    """The same site and height, with the weight, periods and elastic shears of Tables 3.4, 3.5 and 3.7."""
    weight = PUBLICATION.table("3.4").loc["all", "weight_tonf"] * tonf
    periods, shears = PUBLICATION.table("3.5")["period_s"], PUBLICATION.table("3.7")["elastic_shear_tonf"] * tonf
    return replace(ours, weight=weight, periods=periods.to_dict(), elastic_shears=shears.to_dict())


def weight_table(building: Building) -> pd.DataFrame:
    """Table 3.4: the seismic mass and weight of each kind of floor, with the total of section 3.2.1."""
    weights, area = building.floor_weights, building.require_plan().area
    typical = Text("{first} to {last}", first=1, last=len(weights) - 1)
    floors = pd.Series({"roof": weights[-1], typical: weights[0], "all": sum(weights)}) / tonf
    columns = {"mass_tonf_s2_per_m": floors / g, "weight_tonf": floors, "weight_per_area_tonf_m2": floors / area}
    return pd.DataFrame(columns).rename_axis("floors")


def period_table(model: RigidFloorModel) -> pd.DataFrame:
    """Table 3.5: the mode with most mass in each direction."""
    rows = {}
    for axis, direction in enumerate("xy"):
        mode, shares = model.dominant_mode(direction), model.mass_shares[:, axis] / percent
        rows[direction] = mode + 1, model.periods[mode], shares[mode], shares[:THESIS_MODES].sum()
    columns = ["mode", "period_s", "mass_pct", "mass_in_12_modes_pct"]
    return keyed_table(["direction"], columns, rows)


def site_table(site: nch433.Site) -> pd.DataFrame:
    """Table 3.6: NCh433's parameters for that site."""
    soil = site.soil_parameters
    row = {"A0_g": site.ground_acceleration / g, "S": soil.s, "T0_s": soil.t0, "T'_s": soil.t_prime, "n": soil.n}
    return pd.DataFrame([row | {"p": soil.p, "I": site.importance, "R0": nch433.CONCRETE_R0}])


def base_shear_table(results: ModalResults) -> pd.DataFrame:
    """Table 3.7: the base shear in each direction, and its limits. The reduced shear is before those limits."""
    limits = [limit(results.weight, results.site) for limit in (nch433.minimum_base_shear, nch433.maximum_base_shear)]
    rows = {}
    for direction, shear in results.elastic_shears.items():
        reduction = nch433.reduction_factor(results.periods[direction], results.site)
        reduced = shear / reduction
        rows[direction] = reduction, shear, reduced, *limits, shear / results.weight, reduced / results.weight
    shears = [f"{name}_shear_tonf" for name in ("elastic", "reduced", "minimum", "maximum")]
    return si_table(["direction"], ["reduction", *shears, "elastic_share_pct", "reduced_share_pct"], rows)


def roof_displacement_table(displacements: Mapping[str, float], height: float) -> pd.DataFrame:
    """Table 3.8, from the design displacement in each direction and the building's height, both in m."""
    rows = {direction: (value, value / height) for direction, value in displacements.items()}
    return si_table(["direction"], ["roof_displacement_cm", "roof_drift_pct"], rows)
