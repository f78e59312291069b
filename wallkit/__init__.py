"""Seismic behaviour of reinforced-concrete walls. The public API is each subpackage's `__all__`."""

from importlib import import_module as _import_module
from types import ModuleType as _ModuleType

__version__ = "0.1.0"

# From the lowest layer to the highest. Each is imported on first use, so that `import wallkit` costs nothing.
_SUBPACKAGES = (
    *("units", "errors", "quantities", "materials", "codes", "sections", "records", "structures", "squat"),
    *("design", "assessment", "studies", "plots", "workbook"),
)


def __getattr__(name: str) -> _ModuleType:
    if name not in _SUBPACKAGES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _import_module(f"{__name__}.{name}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_SUBPACKAGES})
