"""Move a finished run into the output folder, all or nothing, replacing only files that wallkit wrote."""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil

from wallkit.errors import InputError, WallkitError

MANIFEST = ".wallkit-files.json"
MANIFEST_VERSION = 1
SCRATCH = ".wallkit-run-"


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
        raise InputError(f"{manifest} is damaged, or from a newer wallkit. Choose another --out folder.")
    return files


def require_ours(out: Path, names: Iterable[str]) -> None:
    written = written_files(out)
    for name in names:
        if (out / name).exists() and not (name in written and (out / name).is_file()):
            raise InputError(
                f"{out / name} was not written by wallkit, so it stays. Move it, or choose another --out folder."
            )


@contextmanager
def staging(out: Path, names: Iterable[str]) -> Iterator[Path]:
    """A scratch folder inside `out`, so that publishing is renaming. `names` are files that will be written."""
    try:
        require_ours(out, names)
        out.mkdir(parents=True, exist_ok=True)
        for left in out.glob(f"{SCRATCH}*-*"):
            owner = left.name.removeprefix(SCRATCH).split("-")[0]
            # Left by a run that was killed. One killed while publishing still holds the earlier output.
            if owner.isdigit() and not psutil.pid_exists(int(owner)) and not (left / "old").exists():
                shutil.rmtree(left, ignore_errors=True)
        with tempfile.TemporaryDirectory(
            prefix=f"{SCRATCH}{os.getpid()}-", dir=out, ignore_cleanup_errors=True
        ) as path:
            yield Path(path)
    except OSError as error:
        raise WallkitError(
            f"Cannot write {error.filename or out}: {error.strerror}. "
            "Close it if it is open, or choose another --out folder."
        ) from None


def publish(staged: Path, out: Path, backup: Path, also: Iterable[str] = ()) -> list[Path]:
    """Move all of `staged` into `out`, dropping what earlier runs wrote in the same subfolders, and `also` in these.

    A file that the user has since edited is kept under a new name; those names are returned.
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

    moves, kept = [], []
    for name in [*replaced, MANIFEST]:
        if (path := out / name).is_file():
            edited = name != MANIFEST and _digest(path) != old[name]
            moves.append((path, unused_name(path) if edited else backup / name))
            if edited:
                kept.append(moves[-1][1])
    _move_all(moves + [(staged / name, out / name) for name in [MANIFEST, *new]])
    return kept


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            done.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(done):
            if not source.exists():
                target.replace(source)
        raise


def unused_name(path: Path) -> Path:
    number = 1
    while (candidate := path.with_stem(f"{path.stem}-edited-{number}")).exists():
        number += 1
    return candidate


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
