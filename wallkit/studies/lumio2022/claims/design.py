"""The conclusion on the design, which notebook 01 tests."""

from collections.abc import Mapping

import pandas as pd

from wallkit.codes import aci318_2019 as aci
from wallkit.design.leg_state import LegState
from wallkit.studies.claim import Claim
from wallkit.studies.lumio2022.case import PUBLICATION
from wallkit.studies.lumio2022.claims._shared import judged, span
from wallkit.studies.lumio2022.design_tables import shear_demand_table
from wallkit.text import Text
from wallkit.units import percent

LARGEST_SHEAR = Text("the reading of Table 3.13 as the largest shear over the height")


def design_claims(webs: Mapping[str, LegState], *, at_base: Mapping[str, LegState] | None = None) -> list[Claim]:
    """Section 3.3.5's conclusion, from `webs`. It is `fitted` if it does not also hold on the shears `at_base`."""
    return judged(lambda given: [_capacity_design(given)], webs, {LARGEST_SHEAR: at_base})


def _capacity_design(webs: Mapping[str, LegState]) -> Claim:
    def evidence(needed: pd.DataFrame, least: pd.Series) -> Text:
        return Text(
            "Of the upper limit on V_n, the webs need {strength}% by strength and {capacity}% by capacity. "
            "The least steel gives {least}%.",
            strength=span(needed["share_by_strength_pct"], ".0f"),
            capacity=span(needed["share_by_capacity_pct"], ".0f"),
            least=span(least, ".0f"),
        )

    def least_share(web: LegState) -> float:
        aspect = web.wall_height / web.leg.length
        return aci.shear_strength(web.shear_area, aspect, web.fc, aci.MINIMUM_WEB_RATIO, web.fy) / web.shear_limit

    needed, least = (
        shear_demand_table(webs),
        pd.Series({wall: least_share(web) / percent for wall, web in webs.items()}),
    )
    between = (needed["share_by_strength_pct"] <= least) & (least < needed["share_by_capacity_pct"])
    published = evidence(PUBLICATION.table("3.13"), PUBLICATION.table("3.16")["by_strength_pct"])
    return Claim(
        Text("The least horizontal steel is enough for a design by strength, but not for ACI 318-19's by capacity."),
        Text("Tables 3.13 and 3.16: {evidence}", evidence=published),
        evidence(needed, least),
        bool(between.all()) if webs else None,
        note=Text(
            "It must be so in every web. We take the code's least ratio, 0.25%; the thesis's least mesh has 0.31%."
        ),
    )
