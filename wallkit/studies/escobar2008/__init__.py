"""Escobar (2008): rhomboidal against diagonal bars in the coupling beams of a 28-level facade."""

from wallkit.studies.escobar2008.claims import thesis_claims
from wallkit.studies.escobar2008.facade import PUBLICATION, Comparison, Facade, calibrate, meet, scaled_hinge, spectrum
from wallkit.studies.escobar2008.readings import fitted_readings, readings_table
from wallkit.studies.escobar2008.tables import (
    area_table,
    backbone_table,
    findings_table,
    rotation_table,
    specimen_table,
    steel_table,
    strength_table,
)

__all__ = [
    "PUBLICATION",
    "Comparison",
    "Facade",
    "area_table",
    "backbone_table",
    "calibrate",
    "findings_table",
    "fitted_readings",
    "meet",
    "readings_table",
    "rotation_table",
    "scaled_hinge",
    "specimen_table",
    "spectrum",
    "steel_table",
    "strength_table",
    "thesis_claims",
]
