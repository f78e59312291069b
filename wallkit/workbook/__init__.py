"""What notebooks and the command line stand on: runs, output folders, the scorecard and sliders."""

from importlib import import_module
from typing import Any

from wallkit.files.bundled import EXAMPLES

# Each module is loaded on demand, so that the command line starts without numba and matplotlib.
_NAMES = {
    "locale": ["Locale"],
    "memoria.files": ["write_memoria"],
    "panels.benjumea2016": ["quantities_panel"],
    "panels.caceres2012": ["strain_panel"],
    "panels.escobar2008": ["coupling_panel"],
    "panels.laboratory": ["cyclic_panel"],
    "panels.lumio2022": ["design_panel", "history_panel", "pushover_panel", "suite_panel"],
    "panels.own_walls": ["building_panel", "section_panel"],
    "panels.ulloa2013": ["database_panel", "squat_wall_panel"],
    "panels.whole_building": ["mode_panel", "storey_panel"],
    "report": ["Report"],
    "runner": ["run_notebooks"],
    "sliders": ["Panel"],
    "sweeps.run": ["sweep"],
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names}

__all__ = ["EXAMPLES"]
__all__ += sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
