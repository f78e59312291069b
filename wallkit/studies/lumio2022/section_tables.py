"""Tables that follow from the sections alone. A point that a curve does not reach is NaN."""

from collections.abc import Sequence
from functools import partial
from math import nan

import pandas as pd

from wallkit.sections import SectionState
from wallkit.structures import Building, SinaHinge
from wallkit.studies._frames import keyed_table
from wallkit.studies.lumio2022.case import SENSES
from wallkit.units import tonf


def section_yield_table(building: Building, walls: Sequence[str]) -> pd.DataFrame:
    """Table 4.1."""
    rows = {}
    for wall in walls:
        for sense in SENSES:
            curve = building.moment_curvature(wall, sense)
            rows[wall, sense] = (
                *_point(curve.first_yield),
                curve.ultimate.moment / tonf,
                *_point(curve.nominal_yield),
            )
    columns = [
        "first_yield_curvature_per_m",
        "first_yield_moment_tonf_m",
        "nominal_moment_tonf_m",
        "yield_curvature_per_m",
        "yield_moment_tonf_m",
    ]
    return keyed_table(["wall", "sense"], columns, rows)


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
    """Table B.2."""
    hinge = partial(SinaHinge, closing_moment_ratio=building.hinge_rule.closing_moment_ratio)
    rows = {wall: [hinge(building.backbone(wall)).closing_moment / tonf] for wall in walls}
    return keyed_table(["wall"], ["closing_moment_tonf_m"], rows)


def capacity_table(building: Building) -> pd.DataFrame:
    """Table 4.16: each wall's ultimate curvature under a positive push."""
    rows = {
        (wall.name, wall.senses[0]): [building.moment_curvature(wall.name, wall.senses[0]).ultimate.curvature]
        for wall in building.walls
    }
    return keyed_table(["wall", "sense"], ["curvature_capacity_per_m"], rows)


def _point(state: SectionState | None) -> tuple[float, float]:
    return (state.curvature, state.moment / tonf) if state else (nan, nan)
