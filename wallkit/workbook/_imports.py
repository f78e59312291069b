"""Import nbformat without the two seconds that one of its indirect dependencies takes.

jsonschema imports rfc3987_syntax if it is installed, as it is with JupyterLab, and that builds dozens of parsers at
once. They check addresses, which a notebook's schema never asks for. So jsonschema is handed a function that imports
the package when it is first called, and every check stays as it was.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

_SLOW = "rfc3987_syntax"


class _Deferred(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return lambda *arguments, **options: getattr(import_module(_SLOW), name)(*arguments, **options)


@contextmanager
def deferred_address_checks() -> Iterator[None]:
    """Around the first import of nbformat or papermill."""
    if _SLOW in sys.modules or not find_spec(_SLOW):
        yield
        return
    sys.modules[_SLOW] = _Deferred(_SLOW)
    try:
        yield
    finally:
        del sys.modules[_SLOW]
