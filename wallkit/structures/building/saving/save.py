"""Save a building. Nothing is written that does not read back as that building."""

import os
import re
import shutil
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path

from wallkit.errors import InputError, ValidityWarning, refusal_at, require_kind, warn_validity
from wallkit.files.text import PathLike, cause_of, read_text, unused_name
from wallkit.structures.building import file
from wallkit.structures.building.description import Building
from wallkit.structures.building.layout import Layout
from wallkit.structures.building.saving.bars import bars_block
from wallkit.structures.building.saving.cantilevers import cantilever_keys
from wallkit.structures.building.saving.layouts import layout_keys
from wallkit.structures.building.saving.sameness import difference
from wallkit.structures.building.saving.text import document
from wallkit.structures.building.saving.values import Keys
from wallkit.structures.building.version2.read import read_layout
from wallkit.text import Text

# The key, any comment beside it, and all down to the last indented line before the next key.
_BARS_BLOCK = re.compile(
    r"""^["']?bars["']?[ \t]*:(?:(?P<comment>[ \t]+\#.*)|.*)\n(?:(?:[ \t]*\n|\#.*\n)*[ \t]+\S.*\n)*""", re.M
)


def save_building(building: Building, path: PathLike) -> None:
    """Write any building as a file of format version 2, which `load_building` reads as the same building.

    If it was loaded from such a file and only its bars have changed, that file's text is kept, with a new `bars` block.

    Args:
        building: From a building file of either version, or from ETABS.
        path: Where to write. A file that is there is replaced only if it is a building file.

    Example:
        >>> import pathlib, tempfile
        >>> tower = load_building(wallkit.workbook.EXAMPLES / "tower.yaml")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     save_building(tower, copy := pathlib.Path(folder, "tower.yaml"))
        ...     load_building(copy) == tower
        True
    """
    require_kind("building", building, Building, Text("Give the building first, and then the path."))
    source = building.layout.source if building.layout else ""
    with refusal_at(Text("{path} was not saved", path=path)):
        target = Path(path).expanduser().resolve()
        if target.suffix.lower() in (*file.MODEL_SUFFIXES, *file.WORKBOOK_SUFFIXES, ".edb"):
            raise InputError("a building is saved as YAML. End its name in .yaml.")
        earlier = _replaceable_text(target, source)
        with _quiet():
            patched = _patched(building, building.layout) if building.layout and source else None
            text = patched or _generated(building)
        # Comments and parts are work that a generated file cannot give back.
        is_lossy = not patched and earlier != text and bool(re.search(r"(^|\s)#|^parts:", earlier, re.M))
        kept = _write(target, text, is_lossy)
    if kept:
        warn_validity("{path} was written afresh, without its comments. The old file is {kept}.", path=path, kept=kept)


@contextmanager
def _quiet() -> Iterator[None]:
    """The user had these warnings on loading."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)
        yield


def _replaceable_text(target: Path, source: str) -> str:
    if not target.exists() or (target.is_file() and not target.stat().st_size):
        return ""
    with suppress(InputError):
        text = read_text(target, file.MAX_MEGABYTES)
        if text == source or _is_building(file.parse_text(text)):
            return text
    raise InputError("something is there that is not a building file. Choose another name.")


def _is_building(contents: object) -> bool:
    return isinstance(contents, dict) and {"format_version", "storeys"} <= contents.keys()


def _patched(building: Building, layout: Layout) -> str | None:
    """The text that it was read from, with the bars that it has now; None if more than those have changed."""
    with suppress(InputError):
        original, names = read_layout(file.parse_text(layout.source))
        if difference(building, original) is None:
            return layout.source
        text = layout.source.removesuffix("\n") + "\n"
        block = document({"bars": bars_block(layout, names)})
        if old := _BARS_BLOCK.search(text):
            text = text[: old.start()] + block.replace("\n", f"{old['comment'] or ''}\n", 1) + text[old.end() :]
        else:
            text += f"\n{block}"
        _require_same(building, text)
        return text
    return None


def _generated(building: Building) -> str:
    head: Keys = {"format_version": file.FORMAT_VERSION, "name": building.name}
    if building.site:
        head["site"] = asdict(building.site)
    keys = layout_keys(building.layout) if building.layout else cantilever_keys(building)
    if building.layout and not _passes_as_drawn(building, head | keys):
        head["check_drawing"] = False
    text = document(head | keys)
    _require_same(building, text)
    return text


def _passes_as_drawn(building: Building, contents: Keys) -> bool:
    """Another program's model may have members that overlap, which a file drawn by hand may not."""
    with suppress(InputError):
        return difference(building, file.parse_building(contents)) is None
    return False


def _require_same(building: Building, text: str) -> None:
    if len(text.encode()) > file.MAX_MEGABYTES * 2**20:
        raise InputError("it would be over the limit of {most} MB. Simplify the model.", most=file.MAX_MEGABYTES)
    if what := difference(building, file.parse_building(file.parse_text(text))):
        raise InputError("a file cannot hold {what} as it is. Change it, or keep this building in Python.", what=what)


def _write(target: Path, text: str, keeps_earlier: bool) -> Path | None:
    """Whole or not at all. Returns where the earlier file was kept, if it was."""
    try:
        with tempfile.TemporaryDirectory(prefix=".wallkit-", dir=target.parent) as scratch:
            whole, exists = Path(scratch, target.name), target.exists()
            if exists:
                # Renaming would replace even a file that is marked read-only.
                target.open("ab").close()
            line_end = "\r\n" if exists and b"\r\n" in target.read_bytes() else "\n"
            with whole.open("w", encoding="utf-8", newline=line_end) as stream:
                stream.write(text)
                stream.flush()
                os.fsync(stream.fileno())
            if exists:
                shutil.copymode(target, whole)
            kept = Path(shutil.copy2(target, unused_name(target, "earlier"))) if keeps_earlier else None
            whole.replace(target)
    except OSError as error:
        raise InputError("{cause}. Check the folder, and that you may write there.", cause=cause_of(error)) from None
    return kept
