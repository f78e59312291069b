"""The annex's walls as cantilevers of fibres, beside DS60's estimates. Nothing here is published or scored."""

from collections.abc import Sequence
from math import nan
from typing import cast

import numpy as np
import pandas as pd

from wallkit.design import strain_demand
from wallkit.errors import InputError, require_choice, warn_validity
from wallkit.structures import BilinearHinge, FibreSystem, Wall, WallSystem, pushover
from wallkit.structures.analyses.static import FibrePushover
from wallkit.studies._frames import si_table
from wallkit.studies.caceres2012.buildings import PUBLICATION, SOILS, RoofDisplacements
from wallkit.studies.caceres2012.tables import demand_on
from wallkit.studies.caceres2012.walls import EQUATIONS, WallCase
from wallkit.units import g

LOADS = ("triangular", "uniform", "shear_span")
# Over three times any drift that DS61 asks of these buildings.
SEARCH_DRIFT = 0.02
COLUMNS = [
    "concrete_strain_21-7a",
    "concrete_strain_21-7b",
    "fibre_strain",
    "section_strain",
    "hinge_share_pct",
    "roof_displacement_cm",
    "spalling_displacement_cm",
    "spalling_margin",
]


def fibre_strain_table(
    cases: Sequence[WallCase], displacements: RoofDisplacements, load: str = "triangular"
) -> pd.DataFrame:
    """By soil, each wall of direction Y pushed alone to DS61's roof displacement, and on until its concrete spalls.

    The fibres' strain is the mean over half the wall's length, which is the hinge that DS60's two strains take here.
    `section_strain` is that of the section alone at the fibres' curvature, and `hinge_share_pct` is how much of the
    roof's displacement that curvature makes. They are NaN for a wall that collapses first. No neutral axis is skewed
    but DS60's.

    Assumed: a wall is a cantilever of one section, with the building's storeys, all of one height. Its axial load is
    constant, and comes evenly from its floors. The lateral `load` is `triangular` or `uniform`. With `shear_span`, both
    loads act at the height where the annex has no moment.
    """
    require_choice("load", load, LOADS)
    rows = {}
    pushes = [(case, _push(case, load)) for case in cases if case.direction == "Y"]
    for soil in SOILS:
        for case, push in pushes:
            roof = displacements[case.wall[0], "Y", soil]
            demands = (demand_on(case, displacements, soil, equation, case.length / 2) for equation in EQUATIONS)
            by_code = [nan if demand.past_the_end else demand.state.concrete_strain for demand in demands]
            events = push.events if push else ()
            spalling = next((each.displacement for each in events if each.kind in ("spalling", "crushing")), nan)
            rows[soil, case.wall] = *by_code, *_at(case, push, roof), roof, spalling, spalling / roof
    return si_table(["soil", "wall"], COLUMNS, rows)


def _push(case: WallCase, load: str) -> FibrePushover | None:
    """None, with a warning, for a wall that cannot stand alone."""
    storeys = int(PUBLICATION.inputs("buildings", "building").loc[case.wall[0], "storeys"])
    heights, shares = np.full(storeys, case.height / storeys), np.full(storeys, 1 / storeys)
    if load == "shear_span":
        assert case.shear_span is not None
        heights, shares = np.array([case.shear_span, case.height - case.shear_span]), np.array([1, 1e-4])
    # The fibres read neither the hinge, nor the floors' masses but as shares of the loads.
    senses = case.sense, str(case.section.opposite(case.sense))
    unread = BilinearHinge(1e10, 1e6, 1e6), [case.length / 2]
    wall = Wall(case.wall, *unread, senses=senses, section=case.section, axial_load=case.axial_load)
    masses = shares * max(case.axial_load / g, 1e3)
    try:
        system = FibreSystem(WallSystem([wall], heights.tolist(), masses.tolist()))
    except InputError:
        warn_validity("{wall} cannot stand alone under its axial load, so it has no fibre results.", wall=case.wall)
        return None
    return cast(FibrePushover, pushover(system, SEARCH_DRIFT, pattern="uniform" if load == "uniform" else "triangular"))


def _at(case: WallCase, push: FibrePushover | None, roof: float) -> tuple[float, float, float]:
    """The fibres' strain, the section's, and the hinge's share."""
    if push is None or push.roof_displacement[-1] < roof:
        return nan, nan, nan
    series = push.edge_strains(case.wall)[:, 0], push.base_curvature(case.wall)
    strain, curvature = (float(np.interp(roof, push.roof_displacement, each)) for each in series)
    section = strain_demand(case.section, case.axial_load, case.sense, curvature, through_collapse=True)
    hinge = case.length / 2
    share = curvature * hinge * (case.height - hinge / 2) / roof
    return strain, nan if section.past_the_end else section.state.concrete_strain, share
