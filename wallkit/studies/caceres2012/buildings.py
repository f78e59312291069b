"""Tables of whole buildings, from the results of their ETABS models."""

from collections.abc import Mapping

import pandas as pd

from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import require_choice
from wallkit.studies._frames import si_table
from wallkit.studies.publication import Publication
from wallkit.units import tonf

PUBLICATION = Publication("caceres2012", "Cáceres (2012)")
ZONE = 2
SOILS = ("B", "C")

RoofDisplacements = Mapping[tuple[str, str, str], float]


def base_shear_table(building: str, zone: int = ZONE) -> pd.DataFrame:
    """Tables 3.3, 3.7 and 3.11: the base shear of building A, B or C on soil B, and its limits."""
    modal, site, rows = _modal_results(building), nch433.Site(zone, "B"), {}
    weight = PUBLICATION.inputs("buildings", "building").loc[building, "weight_tonf"] * tonf
    limits = nch433.minimum_base_shear(weight, site), nch433.maximum_base_shear(weight, site)
    for direction, given in modal.iterrows():
        shear, period = given["elastic_shear_tonf"] * tonf, given["period_s"]
        nominal = nch433.reduction_factor(period, site)
        effective = nch433.effective_reduction(shear, period, weight, site)
        rows[direction] = nominal, shear / nominal, *limits, shear / effective, effective
    shears = [f"{name}_shear_tonf" for name in ("reduced", "minimum", "maximum", "design")]
    return si_table(["direction"], ["reduction", *shears, "effective_reduction"], rows)


def displacement_table(building: str, soil: str, zone: int = ZONE) -> pd.DataFrame:
    """Table 3.4 and its like. The first column is 1.5 T*; the others follow from the printed cracked period."""
    site, rows = nch433.Site(zone, soil), {}
    steps = nch433.amplification, nch433.displacement_factor, nch433.spectral_displacement, nch433.roof_displacement
    for direction, given in _modal_results(building).iterrows():
        values = [float(step(given["cracked_period_s"], site)) for step in steps]
        rows[direction] = nch433.CRACKED_PERIOD_FACTOR * given["period_s"], *values
    columns = ["cracked_period_s", "alpha", "displacement_factor", "spectral_displacement_cm", "roof_displacement_cm"]
    return si_table(["direction"], columns, rows)


def roof_displacements(zone: int = ZONE) -> RoofDisplacements:
    """DS61's design roof displacements, in m, by building, axis and soil."""
    periods = PUBLICATION.inputs("modal_results", "building", "direction")["cracked_period_s"]
    return {
        (building, axis, soil): nch433.roof_displacement(period, nch433.Site(zone, soil))
        for (building, axis), period in periods.items()
        for soil in SOILS
    }


def roof_displacement_table(displacements: RoofDisplacements) -> pd.DataFrame:
    """Table 4.27: those displacements, with a column for each soil."""
    rows = {(b, axis): [displacements[b, axis, soil] for soil in SOILS] for b, axis, _ in displacements}
    return si_table(["building", "direction"], [f"soil_{soil}_cm" for soil in SOILS], rows)


def period_table(building: str) -> pd.DataFrame:
    """Tables 4.3, 4.11 and 4.19: the cracked model's period beside DS61's 1.5 T*, and how far apart they are."""
    rows = {}
    for direction, given in _modal_results(building).iterrows():
        periods = given["cracked_model_period_s"], nch433.CRACKED_PERIOD_FACTOR * given["period_s"]
        rows[direction] = *periods, 1 - min(periods) / max(periods)
    return si_table(["direction"], ["cracked_model_period_s", "cracked_period_s", "period_difference_pct"], rows)


def elastic_displacement_table() -> pd.DataFrame:
    """Table 4.26: the roof displacement over the wall that is first to reach its strength, among all the annex's."""
    forces = PUBLICATION.inputs("wall_forces")
    forces["building"] = forces["wall"].str[0]
    first = forces.loc[forces.groupby(["building", "direction"], sort=False)["utilisation"].idxmax()]
    return first.set_index(["building", "direction"])[["elastic_displacement_cm"]]


def utilisation_table(building: str) -> pd.DataFrame:
    """Tables 4.4, 4.12 and 4.20: the share of the walls' area in each range of the capacity ratio."""
    require_choice("building", building, "ABC")
    forces, rows = PUBLICATION.inputs("wall_forces"), {}
    for direction, walls in forces[forces["wall"].str.startswith(building)].groupby("direction", sort=False):
        ranges = pd.cut(walls["utilisation"], [0, 0.5, 0.9, 2], right=False)
        areas = walls.groupby(ranges, observed=False)["area_m2"].sum()
        rows[direction] = (areas / areas.sum()).tolist()
    return si_table(["direction"], ["below_0.5_pct", "from_0.5_to_0.9_pct", "from_0.9_pct"], rows)


def _modal_results(building: str) -> pd.DataFrame:
    require_choice("building", building, "ABC")
    return PUBLICATION.inputs("modal_results", "building", "direction").loc[building]
