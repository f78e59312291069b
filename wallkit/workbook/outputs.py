"""Move a finished run into the output folder, all or nothing, replacing only files that wallkit wrote."""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import psutil
from filelock import FileLock

from wallkit.errors import InputError
from wallkit.files.text import cause_of, unused_name
from wallkit.text import Text
from wallkit.workbook._moves import JOURNAL, finish, move_all

MANIFEST = ".wallkit-files.json"
MANIFEST_VERSION = 1
SCRATCH = ".wallkit-run-"
LOCK = ".wallkit-lock"


@contextmanager
def writing(path: Path, mend: Text) -> Iterator[None]:
    """Word as a refusal any failure to write at or under `path`."""
    try:
        yield
    except OSError as error:
        place, cause = error.filename or path, cause_of(error)
        raise InputError("Cannot write {path}: {cause}. {mend}", path=place, cause=cause, mend=mend) from None


def written_files(out: Path) -> dict[str, str]:
    """The digest of each file that wallkit has written in `out`, by its relative path."""
    manifest = out / MANIFEST
    if not manifest.exists():
        return {}
    try:
        contents = json.loads(manifest.read_text(encoding="utf-8"))
        files = dict(contents["files"])
        usable = contents["format_version"] == MANIFEST_VERSION
    except (ValueError, KeyError, TypeError):
        usable = False
    if not usable or any(not (out / name).resolve().is_relative_to(out.resolve()) for name in files):
        raise InputError("{path} is damaged, or from a newer wallkit. Choose another --out folder.", path=manifest)
    return files


def require_ours(out: Path, names: Iterable[str]) -> None:
    written = written_files(out)
    for name in names:
        if (out / name).exists() and not (name in written and (out / name).is_file()):
            raise InputError(
                "{path} was not written by wallkit, so it stays. Move it, or choose another --out folder.",
                path=out / name,
            )


@contextmanager
def locked(out: Path) -> Iterator[None]:
    """Keep other runs from changing `out`, and first finish the moves of any that died while making them."""
    with FileLock(out / LOCK):
        for journal in out.glob(f"{SCRATCH}*/{JOURNAL}"):
            finish(journal.parent)
        yield


@contextmanager
def staging(out: Path, names: Iterable[str]) -> Iterator[Path]:
    """A scratch folder inside `out`, so that publishing is renaming. `names` are files that will be written."""
    with writing(out, Text("Close it if it is open, or choose another --out folder.")):
        # Where no other run has been, a refusal leaves not even a lock behind.
        with locked(out) if any(out.glob(f"{SCRATCH}*")) else nullcontext():
            require_ours(out, names)
            for left in out.glob(f"{SCRATCH}*-*"):
                owner = left.name.removeprefix(SCRATCH).split("-")[0]
                # Left by a run that was killed. Before there were journals, `old` held the only earlier output.
                if owner.isdigit() and not psutil.pid_exists(int(owner)) and not (left / "old").exists():
                    shutil.rmtree(left, ignore_errors=True)
        out.mkdir(parents=True, exist_ok=True)
        scratch = out / Path(tempfile.mkdtemp(prefix=f"{SCRATCH}{os.getpid()}-", dir=out)).name
        try:
            yield scratch
        finally:
            # With a journal, it may hold half of the output: the next run finishes the moves.
            if not (scratch / JOURNAL).exists():
                shutil.rmtree(scratch, ignore_errors=True)


def publish(staged: Path, out: Path, also: Iterable[str] = ()) -> list[Path]:
    """Move all of `staged` into `out`, dropping what earlier runs wrote in the same subfolders, and `also` in these.

    `staged` is in a scratch folder, and `out` is `locked`. A file that the user has since edited is kept under a new
    name; those names are returned.
    """
    new = {path.relative_to(staged).as_posix(): _digest(path) for path in sorted(staged.rglob("*")) if path.is_file()}
    require_ours(out, new)
    old = written_files(out)
    rerun = {name.split("/")[0] for name in new} | set(also)
    replaced = [name for name in old if name.split("/")[0] in rerun]
    manifest = {name: digest for name, digest in old.items() if name not in replaced} | new
    (staged / MANIFEST).write_text(
        json.dumps({"format_version": MANIFEST_VERSION, "files": manifest}, indent=1), encoding="utf-8"
    )

    present = [name for name in replaced if (out / name).is_file()]
    kept = {name: unused_name(out / name) for name in present if _digest(out / name) != old[name]}
    dropped = {out / name for name in present if name not in kept}
    whole = [top for top in sorted(rerun) if _holds_only(out / top, dropped)]

    def moved_as_one(names: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(top if (top := name.split("/")[0]) in whole else name for name in names))

    backup = staged.parent / "replaced"
    leaving, coming = moved_as_one([*whole, *present, MANIFEST]), moved_as_one([MANIFEST, *new])
    moves = [(out / name, kept.get(name, backup / name)) for name in leaving if (out / name).exists()]
    move_all(moves + [(staged / name, out / name) for name in coming], staged.parent)
    return list(kept.values())


def _holds_only(folder: Path, files: set[Path]) -> bool:
    """Whether it can be swapped whole, and so is never seen half done. Windows forbids that while it is on show."""
    if os.name == "nt" or folder.is_symlink() or folder.is_file() or Path.cwd().is_relative_to(folder.resolve()):
        return False
    parents = {parent for file in files for parent in file.parents}
    return all(not path.is_symlink() and (path in files or path in parents) for path in folder.rglob("*"))


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
