"""Make a list of renames, all of them or none, whatever becomes of the process that asked for them.

The list is first written down as a journal. A process of its own then makes the renames, so that killing the run does
not stop them halfway; if that one dies too, as in a power cut, whoever next finds the journal finishes it.
"""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

JOURNAL = "moves.json"


def move_all(moves: list[tuple[Path, Path]], scratch: Path) -> None:
    """No target may exist by the time that its turn comes."""
    # Relative, so that the journal holds if the folder is moved or copied.
    names = [[os.path.relpath(path, scratch.parent) for path in move] for move in moves]
    (draft := scratch / f"{JOURNAL}.part").write_text(json.dumps(names), encoding="utf-8")
    draft.replace(scratch / JOURNAL)
    # -P keeps this folder's locale.py from hiding Python's. It is too late for Ctrl-C to leave the earlier output.
    with suppress(KeyboardInterrupt, OSError):
        command = [sys.executable, "-P", __file__, os.fspath(scratch)]
        subprocess.Popen(command, start_new_session=True, stderr=subprocess.DEVNULL).wait()
    finish(scratch)


def finish(scratch: Path, retry_later: bool = False) -> None:
    """Make what is left of the journal in `scratch`, if there is one. If a rename fails, undo them all."""
    journal = scratch / JOURNAL
    if not journal.exists():
        return
    with FileLock(scratch / f"{JOURNAL}.lock"):
        names = json.loads(journal.read_text(encoding="utf-8")) if journal.exists() else []
        moves = [(scratch.parent / source, scratch.parent / target) for source, target in names]
        if any(os.pardir in Path(name).parts or Path(name).anchor for move in names for name in move):
            moves = []  # Not a journal that wallkit wrote.
        try:
            _rename(moves)
        except OSError:
            _rename([(target, source) for source, target in reversed(moves)])
            if not retry_later:
                journal.unlink()
            raise
        journal.unlink(missing_ok=True)


def _rename(moves: list[tuple[Path, Path]]) -> None:
    for source, target in moves:
        if source.exists() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)


if __name__ == "__main__":
    # On a failure the run itself tries again, and so meets the error that it has to report.
    finish(Path(sys.argv[1]), retry_later=True)
