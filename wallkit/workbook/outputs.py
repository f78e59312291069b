"""Move a finished run into the output folder, all or nothing, replacing only files that wallkit wrote."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

from wallkit.errors import InputError

MANIFEST = ".wallkit-files.json"
MANIFEST_VERSION = 1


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


def publish(staged: Path, out: Path, backup: Path) -> list[Path]:
    """Move all of `staged` into `out`, dropping what earlier runs of the same notebooks wrote.

    A file that the user has since edited is kept under a new name; those names are returned.
    """
    new = {path.relative_to(staged).as_posix(): _digest(path) for path in sorted(staged.rglob("*")) if path.is_file()}
    require_ours(out, new)
    old = written_files(out)
    rerun = {name.split("/")[0] for name in new}
    replaced = [name for name in old if name.split("/")[0] in rerun]
    manifest = {name: digest for name, digest in old.items() if name not in replaced} | new
    (staged / MANIFEST).write_text(
        json.dumps({"format_version": MANIFEST_VERSION, "files": manifest}, indent=1), encoding="utf-8"
    )

    moves, kept = [], []
    for name in [*replaced, MANIFEST]:
        if (path := out / name).is_file():
            edited = name != MANIFEST and _digest(path) != old[name]
            moves.append((path, _unused_name(path) if edited else backup / name))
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


def _unused_name(path: Path) -> Path:
    number = 1
    while (candidate := path.with_stem(f"{path.stem}-edited-{number}")).exists():
        number += 1
    return candidate


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
