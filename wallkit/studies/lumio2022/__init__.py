"""Lumio (2022), chapter 4: the yield displacement of a system of T-walls."""

from wallkit.studies.lumio2022.case import PUBLICATION, building, wall_system, wall_systems
from wallkit.studies.lumio2022.formula_tables import (
    YieldInputs,
    curvature_demand_table,
    dynamic_curvature_demand_table,
    dynamic_formula_table,
    eta_table,
    published_inputs,
    static_formula_table,
    yield_inputs,
)
from wallkit.studies.lumio2022.ground_motions import figure_number, missing_records, record_set
from wallkit.studies.lumio2022.history_tables import (
    curvature_excess_table,
    history_summary_table,
    history_yield_table,
    peak_curvature_table,
    published_curvature_excess,
    record_table,
    residual_table,
    underestimate_table,
    yield_shear_table,
)
from wallkit.studies.lumio2022.pushover_tables import (
    lowest_shear_table,
    yield_displacement_table,
    yield_force_table,
)
from wallkit.studies.lumio2022.section_tables import (
    capacity_table,
    closing_moment_table,
    hinge_table,
    section_yield_table,
)

__all__ = [
    "PUBLICATION",
    "YieldInputs",
    "building",
    "capacity_table",
    "closing_moment_table",
    "curvature_demand_table",
    "curvature_excess_table",
    "dynamic_curvature_demand_table",
    "dynamic_formula_table",
    "eta_table",
    "figure_number",
    "hinge_table",
    "history_summary_table",
    "history_yield_table",
    "lowest_shear_table",
    "missing_records",
    "peak_curvature_table",
    "published_curvature_excess",
    "published_inputs",
    "record_set",
    "record_table",
    "residual_table",
    "section_yield_table",
    "static_formula_table",
    "underestimate_table",
    "wall_system",
    "wall_systems",
    "yield_displacement_table",
    "yield_force_table",
    "yield_inputs",
    "yield_shear_table",
]
