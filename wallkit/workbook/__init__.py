"""What notebooks and the command line stand on: runs, output folders, the scorecard and sliders."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wallkit.workbook.benjumea2016_panel import quantities_panel
    from wallkit.workbook.caceres2012_panel import strain_panel
    from wallkit.workbook.escobar2008_panel import coupling_panel
    from wallkit.workbook.lumio2022_panels import design_panel, history_panel, pushover_panel
    from wallkit.workbook.report import Report
    from wallkit.workbook.runner import run_notebooks
    from wallkit.workbook.sliders import Panel
    from wallkit.workbook.ulloa2013_panels import database_panel, squat_wall_panel

__all__ = [
    "Panel",
    "Report",
    "coupling_panel",
    "database_panel",
    "design_panel",
    "history_panel",
    "pushover_panel",
    "quantities_panel",
    "run_notebooks",
    "squat_wall_panel",
    "strain_panel",
]

_MODULES = {
    "Panel": "sliders",
    "Report": "report",
    "quantities_panel": "benjumea2016_panel",
    "design_panel": "lumio2022_panels",
    "history_panel": "lumio2022_panels",
    "pushover_panel": "lumio2022_panels",
    "run_notebooks": "runner",
    "coupling_panel": "escobar2008_panel",
    "database_panel": "ulloa2013_panels",
    "squat_wall_panel": "ulloa2013_panels",
    "strain_panel": "caceres2012_panel",
}


def __getattr__(name: str) -> Any:
    # Loaded on demand, so that the command line starts without numba and matplotlib.
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
