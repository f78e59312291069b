"""Cáceres (2012): the strains that the earthquake of 27 February 2010 asked of the walls of three buildings."""

from wallkit.studies.caceres2012.buildings import (
    PUBLICATION,
    base_shear_table,
    displacement_table,
    elastic_displacement_table,
    period_table,
    roof_displacement_table,
    roof_displacements,
    utilisation_table,
)
from wallkit.studies.caceres2012.claims import claims
from wallkit.studies.caceres2012.fibre_tables import fibre_strain_table
from wallkit.studies.caceres2012.tables import (
    cracking_table,
    damage_table,
    damaged_walls,
    demand_on,
    equivalent_length_table,
    hinge_length_table,
    section_table,
    short_length_table,
    strain_table,
    verdict_table,
)
from wallkit.studies.caceres2012.walls import WallCase, other_readings, wall_cases

__all__ = [
    "PUBLICATION",
    "WallCase",
    "base_shear_table",
    "claims",
    "cracking_table",
    "damage_table",
    "damaged_walls",
    "demand_on",
    "displacement_table",
    "elastic_displacement_table",
    "equivalent_length_table",
    "fibre_strain_table",
    "hinge_length_table",
    "other_readings",
    "period_table",
    "roof_displacement_table",
    "roof_displacements",
    "section_table",
    "short_length_table",
    "strain_table",
    "utilisation_table",
    "verdict_table",
    "wall_cases",
]
