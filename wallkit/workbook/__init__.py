"""What notebooks and the command line stand on: runs, output folders, the scorecard and sliders."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wallkit.files.bundled import EXAMPLES

if TYPE_CHECKING:
    from wallkit.workbook.locale import Locale
    from wallkit.workbook.panels.benjumea2016 import quantities_panel
    from wallkit.workbook.panels.caceres2012 import strain_panel
    from wallkit.workbook.panels.escobar2008 import coupling_panel
    from wallkit.workbook.panels.lumio2022 import design_panel, history_panel, pushover_panel, suite_panel
    from wallkit.workbook.panels.own_walls import building_panel, section_panel
    from wallkit.workbook.panels.ulloa2013 import database_panel, squat_wall_panel
    from wallkit.workbook.report import Report
    from wallkit.workbook.runner import run_notebooks
    from wallkit.workbook.sliders import Panel
    from wallkit.workbook.sweeps.run import sweep

__all__ = [
    "EXAMPLES",
    "Locale",
    "Panel",
    "Report",
    "building_panel",
    "coupling_panel",
    "database_panel",
    "design_panel",
    "history_panel",
    "pushover_panel",
    "quantities_panel",
    "run_notebooks",
    "section_panel",
    "squat_wall_panel",
    "strain_panel",
    "suite_panel",
    "sweep",
]

_MODULES = {
    "Locale": "locale",
    "Panel": "sliders",
    "building_panel": "panels.own_walls",
    "section_panel": "panels.own_walls",
    "suite_panel": "panels.lumio2022",
    "sweep": "sweeps.run",
    "Report": "report",
    "quantities_panel": "panels.benjumea2016",
    "design_panel": "panels.lumio2022",
    "history_panel": "panels.lumio2022",
    "pushover_panel": "panels.lumio2022",
    "run_notebooks": "runner",
    "coupling_panel": "panels.escobar2008",
    "database_panel": "panels.ulloa2013",
    "squat_wall_panel": "panels.ulloa2013",
    "strain_panel": "panels.caceres2012",
}


def __getattr__(name: str) -> Any:
    # Loaded on demand, so that the command line starts without numba and matplotlib.
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
