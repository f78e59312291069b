"""Tables that follow from the sections alone. A point that a curve does not reach is NaN."""

from collections.abc import Sequence
from itertools import product
from math import nan

import pandas as pd

from wallkit.sections import SectionState
from wallkit.structures import Building, SinaHinge
from wallkit.studies._frames import keyed_table, si_table
from wallkit.studies.lumio2022.case import SENSES


def section_yield_table(building: Building, walls: Sequence[str]) -> pd.DataFrame:
    """Table 4.1: first yield, the nominal moment and nominal yield of those walls, in each sense."""
    rows = {}
    for key in product(walls, SENSES):
        curve = building.moment_curvature(*key)
        rows[key] = *_point(curve.first_yield), curve.ultimate.moment, *_point(curve.nominal_yield)
    first = ["first_yield_curvature_per_m", "first_yield_moment_tonf_m"]
    nominal = ["nominal_moment_tonf_m", "yield_curvature_per_m", "yield_moment_tonf_m"]
    return si_table(["wall", "sense"], first + nominal, rows)


def hinge_table(building: Building, walls: Sequence[str]) -> pd.DataFrame:
    """Tables 4.2 and 4.3. The thesis gives both senses one post-yield ratio, so this shows the mean of our two."""
    columns = ["cracked_stiffness_ratio", "cracking_moment_tonf_m", "yield_moment_tonf_m", "post_yield_ratio_pct"]
    rows = {}
    for wall in walls:
        fit = building.backbone(wall).to_frame().set_axis(list(building.wall(wall).senses))
        fit["post_yield_ratio_pct"] = fit["post_yield_ratio_pct"].mean()
        for sense in SENSES:
            rows[wall, sense] = fit.loc[sense, columns].tolist()
    return keyed_table(["wall", "sense"], columns, rows)


def closing_moment_table(building: Building, walls: Sequence[str]) -> pd.DataFrame:
    """Table B.2: the moment at which each hinge's cracks close."""
    ratio = building.hinge_rule.closing_moment_ratio
    rows = {wall: [SinaHinge(building.backbone(wall), closing_moment_ratio=ratio).closing_moment] for wall in walls}
    return si_table(["wall"], ["closing_moment_tonf_m"], rows)


def capacity_table(building: Building) -> pd.DataFrame:
    """Table 4.16: each wall's ultimate curvature under a positive push."""
    keys = [(wall.name, wall.senses[0]) for wall in building.walls]
    rows = {key: [building.moment_curvature(*key).ultimate.curvature] for key in keys}
    return si_table(["wall", "sense"], ["curvature_capacity_per_m"], rows)


def _point(state: SectionState | None) -> tuple[float, float]:
    return (state.curvature, state.moment) if state else (nan, nan)
