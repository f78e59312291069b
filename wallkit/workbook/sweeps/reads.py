"""The files that a case really read, modules included, as an IPython extension in its kernel sees them opened."""

import hashlib
import json
import os
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path
from typing import Any

from wallkit.files.bundled import DATA
from wallkit.workbook.contract import OUTPUT_VARIABLE

READS_FILE = ".wallkit-reads.jsonl"
CHANGED = "changed while in use"  # not shown
_SYSTEM = (sysconfig.get_path("stdlib"), "/proc", "/sys", "/dev", "/etc", "/usr/share")
_LIBRARIES = (Path(__file__).parents[2], DATA, *map(Path, _SYSTEM))
# Python's own archive, and the caches of numba and matplotlib, which one kernel may write as another reads.
_NO_INPUTS = ("python3*.zip", "*.nbi", "*.nbc", "fontlist-*")


def stamp(path: Path) -> list[int] | None:
    """What any write to the file changes, even one that is then undone."""
    with suppress(OSError):
        status = path.stat()
        return [status.st_mtime_ns, status.st_ctime_ns, status.st_size]
    return None


def digest(path: Path) -> str | None:
    """None for what is not a file that can be read."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def is_library(path: Path) -> bool:
    return bool({"site-packages", "dist-packages"} & set(path.parts)) or any(map(path.is_relative_to, _LIBRARIES))


def _is_own_bytecode(name: object) -> bool:
    is_cached = isinstance(name, str) and name.endswith(".pyc") and "__pycache__" in name
    return is_cached and not is_library(Path(str(name)))


def load_ipython_extension(_shell: object) -> None:
    own = Path(os.environ[OUTPUT_VARIABLE])
    log, seen = (own / READS_FILE).open("a", encoding="utf-8", buffering=1), set()
    sys.dont_write_bytecode = True

    def watch(event: str, arguments: tuple[Any, ...]) -> None:
        # A last argument other than -1 is a folder's descriptor, from which no path can be had.
        if event != "open" and (event not in ("os.rename", "os.remove") or arguments[-1] != -1):
            return
        writes = event != "open" or bool(arguments[2] & (os.O_WRONLY | os.O_CREAT))
        if event == "open" and _is_own_bytecode(arguments[0]):
            # Python trusts it for a module that kept its length and its time. Refused, it reads the source.
            raise FileNotFoundError(arguments[0])
        with suppress(TypeError, ValueError, OSError):  # Not a path: an open descriptor, say.
            name = os.path.abspath(os.fsdecode(arguments[event == "os.rename"]))  # noqa: PTH100
            if (name, writes) in seen:
                return
            seen.add((name, writes))
            path = Path(name)
            if not (is_library(path) or path.is_relative_to(own) or any(map(path.match, _NO_INPUTS))):
                log.write(json.dumps([str(path), None if writes else [stamp(path), digest(path)]]) + "\n")

    sys.addaudithook(watch)


def take_reads(case: Path) -> tuple[dict[Path, str | None], set[Path]]:
    """From the folder of a case that has just run: the digest of each file that it read, and those that it wrote."""
    log = case / READS_FILE
    # A kernel that died may have left half a line.
    lines = map(json.loads, log.read_text(encoding="utf-8").split("\n")[:-1] if log.exists() else [])
    entries = [(Path(name), state) for name, state in lines]
    log.unlink(missing_ok=True)
    written = {path for path, state in entries if state is None}
    read: dict[Path, str | None] = {}
    for path, state in entries:
        # A file that has gone with its folder was a temporary one.
        if path not in written and not path.is_dir() and (state[0] is None or path.parent.exists()):
            read.setdefault(path, state[1] if state[0] == stamp(path) else CHANGED)
    return read, written
