"""Fibre walls against laboratory tests: the slender walls of ACI 445B, seven measured loops, and a Chilean wall."""

from wallkit.studies.laboratory.chilean import capacity_table, push_chilean_wall
from wallkit.studies.laboratory.predictions import (
    comparison_table,
    drift_scores,
    hinge_loops,
    loop_errors,
    loop_table,
    prediction_table,
    push_specimen,
    ratio_table,
    strength_scores,
)
from wallkit.studies.laboratory.specimens import has_tests, slender_walls, walls_with_loops

__all__ = [
    "capacity_table",
    "comparison_table",
    "drift_scores",
    "has_tests",
    "hinge_loops",
    "loop_errors",
    "loop_table",
    "prediction_table",
    "push_chilean_wall",
    "push_specimen",
    "ratio_table",
    "slender_walls",
    "strength_scores",
    "walls_with_loops",
]
