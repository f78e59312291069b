"""Ulloa (2013): panel models for the shear strength of squat walls, against 252 tests."""

from wallkit.studies.ulloa2013.claims import thesis_claims
from wallkit.studies.ulloa2013.databases import (
    BOUNDARY_STEEL_NOTE,
    PUBLICATION,
    database,
    fetched_boundary_steel,
    terzioglu_walls,
    with_assumed_steel,
    with_boundary_steel,
)
from wallkit.studies.ulloa2013.tables import (
    crack_stage_table,
    drift_ratio_table,
    drift_statistics,
    fit_table,
    parameter_table,
    scatter_table,
    variation_table,
)
from wallkit.studies.ulloa2013.unseen import PooledTests, has_unseen_walls, pooled_tests
from wallkit.studies.ulloa2013.validation import (
    held_out_predictions,
    series_table,
    unseen_ratios,
    unseen_scores,
    validation_table,
)

__all__ = [
    "BOUNDARY_STEEL_NOTE",
    "PUBLICATION",
    "PooledTests",
    "crack_stage_table",
    "database",
    "drift_ratio_table",
    "drift_statistics",
    "fetched_boundary_steel",
    "fit_table",
    "has_unseen_walls",
    "held_out_predictions",
    "parameter_table",
    "pooled_tests",
    "scatter_table",
    "series_table",
    "terzioglu_walls",
    "thesis_claims",
    "unseen_ratios",
    "unseen_scores",
    "validation_table",
    "variation_table",
    "with_assumed_steel",
    "with_boundary_steel",
]
