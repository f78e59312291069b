"""Tables of single walls: hinges, strains, cracking, and how the strains compare with the damage."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import numpy as np
import pandas as pd

from wallkit.codes.aci318_2019 import CRUSHING_STRAIN
from wallkit.design import StrainDemand, cracking_factor, strain_demand
from wallkit.sections import WallSection
from wallkit.studies._frames import si_table
from wallkit.studies.caceres2012.buildings import PUBLICATION, SOILS, RoofDisplacements
from wallkit.studies.caceres2012.walls import EC, EQUATIONS, WallCase
from wallkit.units import percent, tonf

METHOD = ["hinge", "soil", "equation"]
C2_LENGTH_ALONG_Y = 1.75  # Section 4.3.6.


def section_table(cases: Sequence[WallCase]) -> pd.DataFrame:
    """The shape, sizes, steel and axial load of each rebuilt section."""
    rows = {}
    for case in cases:
        section, flange = case.section, case.section.flange
        rows[case.wall, case.direction] = {
            "shape": section.shape,
            "web_m": f"{section.web.length:g} × {section.web.thickness:.2f}",
            "flange_m": f"{flange.length:.2f} × {flange.thickness:.2f}" if flange else "",
            "sense": case.sense if flange else "",
            "skew_deg": round(case.skew, 1),
            "steel_pct": section.steel_area / section.area / percent,
            "load_ratio_pct": case.axial_load / (section.concrete.fc * section.area) / percent,
        }
    return pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(list(rows), names=["wall", "direction"]))


def hinge_length_table(cases: Sequence[WallCase]) -> pd.DataFrame:
    """The hinge lengths by Bohl and Adebar, of the walls whose shear span is printed."""
    rows = {(c.wall, c.direction): [c.hinge_lengths["bohl_adebar"]] for c in cases if c.shear_span is not None}
    return si_table(["wall", "direction"], ["hinge_length_m"], rows)


def strain_table(cases: Sequence[WallCase], displacements: RoofDisplacements) -> pd.DataFrame:
    """The annex's strain tables. Past the end of a curve there are no strains, only the `last_strain` reached."""
    rows = {}
    for case in cases:
        for (hinge, length), soil, equation in product(case.hinge_lengths.items(), SOILS, EQUATIONS):
            demand = demand_on(case, displacements, soil, equation, length)
            state, nan = demand.state, math.nan
            values = [state.concrete_strain, state.steel_strain, state.neutral_axis_depth, 0, nan]
            if demand.past_the_end:
                values = [nan, nan, nan, 1, state.concrete_strain]
            rows[case.wall, case.direction, hinge, soil, equation] = demand.curvature, *values
    columns = ["curvature_per_m", "concrete_strain", "steel_strain", "neutral_axis_m", "past_the_end", "last_strain"]
    return si_table(["wall", "direction", *METHOD], columns, rows)


def equivalent_length_table(case: WallCase) -> pd.DataFrame:
    """Section 4.3.6: the web's length along the turned direction of bending."""
    length = case.section.web.length / math.cos(math.radians(case.skew))
    return si_table(["wall"], ["angle_deg", "equivalent_length_cm"], {case.wall: (case.skew, length)})


def short_length_table(case: WallCase, displacements: RoofDisplacements) -> pd.DataFrame:
    """Table 4.25: the concrete strain of wall C2, had its l_w been its length along Y."""
    rows = {}
    for soil, equation in product(SOILS, EQUATIONS):
        demand = demand_on(case, displacements, soil, equation, C2_LENGTH_ALONG_Y / 2)
        rows[soil, equation] = [math.nan if demand.past_the_end else demand.state.concrete_strain]
    return si_table(["soil", "equation"], ["concrete_strain"], rows)


def cracking_table(building: str, cases: Sequence[WallCase] | None = None) -> pd.DataFrame:
    """Tables 4.1, 4.9 and 4.17: cracked over gross stiffness, from the annex's yield points or those `cases`."""
    given = PUBLICATION.inputs("cracking", "wall", "direction")
    given = given[given.index.get_level_values("wall").str.startswith(building)]
    if cases is None:
        stiffness = given["yield_moment_tonf_m"] * tonf / given["yield_curvature_per_m"]
        return (stiffness / (EC * given["inertia_m4"])).to_frame("cracking_factor")
    rows = {}
    for case in cases:
        if (key := (case.wall, case.direction)) in given.index:
            repeated = (building, case.direction) == ("B", "-Y")  # The annex repeats building A's loads there.
            load = case.axial_load if repeated else given.loc[key, "axial_load_tonf"] * tonf
            rows[key] = [cracking_factor(case.section, load, case.sense)]
    return si_table(["wall", "direction"], ["cracking_factor"], rows)


def damaged_walls() -> list[tuple[str, str]]:
    """Walls that lost concrete and had bars buckle, each with the direction of its damage."""
    return list(PUBLICATION.inputs("damage", "wall", "direction").query("damage != 'light'").index)


def verdict_table(strains: pd.DataFrame) -> pd.DataFrame:
    """Each demand of a `strain_table`, and whether it exceeds 0.003. One past the end of its curve does."""
    ended = strains["past_the_end"] == 1
    over = ended | (strains["concrete_strain"] > CRUSHING_STRAIN)
    return strains[["concrete_strain"]].assign(past_the_end=ended, over_limit=over)


def damage_table(strains: pd.DataFrame) -> pd.DataFrame:
    """For each method, the walls whose worse strain along Y passes 0.003, and how often a damaged wall's strain is
    above an undamaged one's. A demand past the end of its curve counts as infinite, and a tie as half a pair."""
    worst = strains["concrete_strain"].fillna(np.inf).drop(["X", "-X"], level="direction")
    worst = worst.groupby([*METHOD, "wall"], sort=False).max()
    names, rows = [wall for wall, _ in damaged_walls()], {}
    for method, values in worst.groupby(METHOD, sort=False):
        is_damaged = values.index.get_level_values("wall").isin(names)
        damaged, sound = values[is_damaged].to_numpy(), values[~is_damaged].to_numpy()
        ranked = np.greater.outer(damaged, sound) + np.equal.outer(damaged, sound) / 2
        counts = (damaged > CRUSHING_STRAIN).sum(), len(damaged), (sound > CRUSHING_STRAIN).sum(), len(sound)
        rows[method] = *counts, ranked.mean()
    columns = ["damaged_found", "damaged_walls", "false_alarms", "undamaged_walls", "pairs_in_order_pct"]
    return si_table(METHOD, columns, rows)


def demand_on(case: WallCase, displacements: RoofDisplacements, soil: str, equation: str, hinge: float) -> StrainDemand:
    """The strains that DS60's `equation` asks of a wall on that soil, with a hinge `hinge` m long."""
    curvature = case.curvature(equation, displacements[case.wall[0], case.direction[-1], soil], hinge)
    return _bend(case.section, case.axial_load, case.angle, curvature)


@lru_cache(maxsize=1024)  # Readings that are compared share most of their walls.
def _bend(section: WallSection, axial_load: float, angle: float, curvature: float) -> StrainDemand:
    return strain_demand(section, axial_load, angle, curvature, through_collapse=True)
