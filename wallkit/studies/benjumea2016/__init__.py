"""Benjumea, Sotelo, Celis and Chio (2016): the steel in 15 walls under NSR-10's three grades of ductility."""

from wallkit.studies.benjumea2016.claims import claims
from wallkit.studies.benjumea2016.tables import (
    PUBLICATION,
    READINGS,
    SITE,
    design_all,
    ductilities,
    ductility_summary,
    ductility_table,
    held_for_two_storeys,
    hoop_table,
    mass_table,
    mean_ratio_table,
    share_table,
    verdict_table,
    wall_table,
    walls,
    weight_table,
)

__all__ = [
    "PUBLICATION",
    "READINGS",
    "SITE",
    "claims",
    "design_all",
    "ductilities",
    "ductility_summary",
    "ductility_table",
    "held_for_two_storeys",
    "hoop_table",
    "mass_table",
    "mean_ratio_table",
    "share_table",
    "verdict_table",
    "wall_table",
    "walls",
    "weight_table",
]
