"""The decorator for compiled kernels, with a cache that is safe to rely on.

numba stamps a cached function with its own file only, so it misses an edit to a callee in another file, and it
raises at import where no cache folder is writable. Here the cache folder is named by a digest of every kernel
file, and without a writable folder the kernels are compiled on each start.
"""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])

PACKAGE = Path(__file__).parent


def kernel_digest(package: Path) -> str:
    sources = sorted([package / "_jit.py", *package.rglob("_*kernel.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


def first_writable(folders: Iterable[Path]) -> Path | None:
    for folder in folders:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


@cache
def _cache_folder() -> Path | None:
    roots = [PACKAGE / "__pycache__", platformdirs.user_cache_path("wallkit")]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        roots.insert(0, Path(chosen))
    name = f"kernels-{kernel_digest(PACKAGE)}"
    return first_writable(root / name for root in roots)


def _compile(function: Function, **options: object) -> Function:
    folder = _cache_folder()
    # numba reads this setting while decorating; it is put back so that other packages keep their own.
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        decorate: Any = numba.njit
        return cast(Function, decorate(cache=folder is not None, nogil=True, error_model="numpy", **options)(function))
    finally:
        config.CACHE_DIR = theirs


def kernel(function: Function) -> Function:
    """Compile on first use. Kernels live in files named `_*kernel.py`, and release the GIL."""
    return _compile(function)


def leaf_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, so it skips the reference counting that dominates a short call."""
    return _compile(function, _nrt=False, forceinline=True)


def inner_kernel(function: Function) -> Function:
    """A kernel that allocates nothing, and is too long to be copied into each of its callers."""
    return _compile(function, _nrt=False, fastmath={"contract", "reassoc"})
