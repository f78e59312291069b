"""Result in, Figure out. Published values are drawn as hollow diamonds over what is computed."""

from wallkit.plots.analysis import plot_design_spectra, plot_plan, plot_storey_response
from wallkit.plots.building.bars import plot_pier
from wallkit.plots.building.elevations import plot_ratio_elevations
from wallkit.plots.building.modes import plot_mode
from wallkit.plots.building.plans import plot_ratio_plan
from wallkit.plots.collapse import plot_incremental_curves, plot_storey_drifts
from wallkit.plots.comparisons import plot_by_wall, plot_yield_formulas
from wallkit.plots.coupling import (
    plot_beam_elevations,
    plot_beam_hinges,
    plot_capacity_curves,
    plot_coupled_overview,
    plot_coupled_wall,
    plot_hinge_map,
    plot_performance_points,
)
from wallkit.plots.cyclic import plot_cyclic_push, plot_loops, plot_predictions
from wallkit.plots.design import plot_design_overview, plot_interaction, plot_reinforcement
from wallkit.plots.histories import (
    plot_drift_history,
    plot_energy,
    plot_envelopes,
    plot_history_overview,
    plot_hysteresis,
)
from wallkit.plots.pushovers import plot_pushover, plot_pushover_overview
from wallkit.plots.quantities import (
    plot_idealisation,
    plot_quantities_overview,
    plot_steel_masses,
    plot_wall_bars,
    plot_wall_ends,
)
from wallkit.plots.records import plot_record, plot_scaling, plot_spectra
from wallkit.plots.sections import (
    plot_backbones,
    plot_hinge_rule,
    plot_materials,
    plot_moment_curvature,
    plot_sections,
    plot_stress_strain,
)
from wallkit.plots.squat import plot_panel_curves, plot_ratio_trends, plot_series_ratios
from wallkit.plots.strains import plot_strain_demand, plot_strains
from wallkit.plots.suites import plot_against_intensity, plot_by_suite, plot_fragility, plot_scatter_by_wall
from wallkit.plots.tables import plot_bars, plot_lines

__all__ = [
    "plot_against_intensity",
    "plot_backbones",
    "plot_bars",
    "plot_beam_elevations",
    "plot_beam_hinges",
    "plot_by_suite",
    "plot_by_wall",
    "plot_capacity_curves",
    "plot_coupled_overview",
    "plot_coupled_wall",
    "plot_cyclic_push",
    "plot_design_overview",
    "plot_design_spectra",
    "plot_drift_history",
    "plot_energy",
    "plot_envelopes",
    "plot_fragility",
    "plot_hinge_map",
    "plot_hinge_rule",
    "plot_history_overview",
    "plot_hysteresis",
    "plot_idealisation",
    "plot_incremental_curves",
    "plot_interaction",
    "plot_lines",
    "plot_loops",
    "plot_materials",
    "plot_mode",
    "plot_moment_curvature",
    "plot_panel_curves",
    "plot_performance_points",
    "plot_pier",
    "plot_plan",
    "plot_predictions",
    "plot_pushover",
    "plot_pushover_overview",
    "plot_quantities_overview",
    "plot_ratio_elevations",
    "plot_ratio_plan",
    "plot_ratio_trends",
    "plot_record",
    "plot_reinforcement",
    "plot_scaling",
    "plot_scatter_by_wall",
    "plot_sections",
    "plot_series_ratios",
    "plot_spectra",
    "plot_steel_masses",
    "plot_storey_drifts",
    "plot_storey_response",
    "plot_strain_demand",
    "plot_strains",
    "plot_stress_strain",
    "plot_wall_bars",
    "plot_wall_ends",
    "plot_yield_formulas",
]
