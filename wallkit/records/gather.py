"""Gather the records that a notebook's parameters name: from the library, from files and from folders."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from wallkit.errors import InputError, require_choice, warn_validity
from wallkit.files.text import PathLike
from wallkit.records.library import library_record
from wallkit.records.readers import read_horizontals, read_record
from wallkit.records.record import Record
from wallkit.text import Text

ENTRY_KEYS = ("path", "component", "name", "units", "dt_s")
MAX_FILES = 5000

FileEntry = PathLike | Mapping[str, Any]


def gather_records(
    library: Sequence[str] | str = (),
    files: Sequence[FileEntry] | FileEntry = (),
    *,
    units: str | None = None,
    dt: float | None = None,
) -> dict[str, Record]:
    """Gather records from the library, from files and from folders, each under its name.

    Args:
        library: Any of `library_names()`.
        files: Each is a path, or a mapping with `path` and any of `component`, `name`, `units` and `dt_s`.
            A folder gives every horizontal component of its files.
        units, dt: As for `read_record`, for the files that have no `units` or `dt_s` of their own.

    Example:
        >>> list(gather_records(["Sylmar 360", "KOBE/NIS090"]))
        ['Sylmar 360', 'KOBE/NIS090']
    """
    found = [library_record(name) for name in ([library] if isinstance(library, str) else library)]
    found += [record for entry in file_entries(files) for record in read_entry(entry, units, dt)]
    return by_name(found)


def by_name(records: Sequence[Record]) -> dict[str, Record]:
    named: dict[str, Record] = {}
    for record in records:
        # Each part of a record in parts gives the whole of it, which counts once.
        first = named.setdefault(record.name, record)
        if first.dt != record.dt or not np.array_equal(first.acceleration, record.acceleration):
            raise InputError(
                "Two records are called {name}. Give one a name: {{path: ..., name: ...}}.", name=record.name
            )
    return named


def file_entries(files: Sequence[FileEntry] | FileEntry) -> Iterator[Mapping[str, Any]]:
    for given in [files] if isinstance(files, str | os.PathLike | Mapping) else files:
        entry = given if isinstance(given, Mapping) else {"path": given}
        for key in entry:
            require_choice(Text("key in record_files"), key, ENTRY_KEYS)
        if not isinstance(entry.get("path"), str | os.PathLike):
            raise InputError("Each of record_files needs a path, but one has {path!r}.", path=entry.get("path"))
        yield entry


def read_entry(entry: Mapping[str, Any], units: str | None, dt: float | None) -> list[Record]:
    given = {"units": entry.get("units", units), "dt": entry.get("dt_s", dt)}
    folder = Path(entry["path"]).expanduser()
    if not folder.is_dir():
        name = str(entry["name"]) if "name" in entry else None
        return [read_record(entry["path"], component=entry.get("component"), name=name, **given)]
    if "name" in entry or "component" in entry:
        raise InputError(
            "{path} is a folder, so it takes no name or component. Drop them, or give one file.", path=folder
        )
    paths = sorted(path for path in folder.iterdir() if path.is_file() and not path.name.startswith((".", "~$")))
    if len(paths) > MAX_FILES:
        raise InputError("{path} has over {most} files, which is the limit. Split it.", path=folder, most=MAX_FILES)
    by_file = {path.name: read_horizontals(path, **given) for path in paths}
    found = [each for records in by_file.values() for each in records]
    if not found:
        raise InputError("{path} holds no horizontal record. Check the path.", path=folder)
    if unused := ", ".join(name for name, records in by_file.items() if not records):
        warn_validity(
            "{folder}: no record is taken from {files}, where only a vertical was found.",
            folder=folder.name,
            files=unused,
        )
    return found
