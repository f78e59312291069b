"""Gather records, giving a thesis record's label only to that record."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from wallkit.errors import InputError, require_choice, warn_validity
from wallkit.files.downloads import downloaded
from wallkit.records import Record, read_record
from wallkit.records.gather import FileEntry, by_name, file_entries, read_entry
from wallkit.records.library import SYLMAR_360, library_record
from wallkit.studies.lumio2022.case import PUBLICATION
from wallkit.text import Text
from wallkit.units import g

# The label of the one thesis record that `wallkit fetch` brings, and its file.
FETCHED, FETCHED_FILE = "CCC", "Concepcion2010-L.txt"
# Table 4.6 prints its peaks to two figures.
PEAK_TOLERANCE = 0.02


def record_set(
    library: Sequence[str] | str,
    files: Sequence[FileEntry] | FileEntry = (),
    *,
    units: str | None = None,
    dt: float | None = None,
    scale: float = 1.0,
) -> dict[str, Record]:
    """Library records and the user's files, by label.

    `library` may also name CCC, the thesis's Concepción, which is left out until `wallkit fetch theses` has brought it.
    The files, their `units` and their step `dt`, in s, are as in `gather_records`. Naming one CHHC, CCC, Llolleo,
    Sylmar or VMM declares it to be that thesis record, in place of our copy. A scaled record is never a thesis record.
    """
    names = [library] if isinstance(library, str) else library
    records: dict[str, Record] = {}
    for name in names:
        if name != FETCHED:
            records["Sylmar" if name == SYLMAR_360 else name] = library_record(name)
        elif path := downloaded(FETCHED_FILE):
            records[name] = read_record(path, name=name)
    records |= by_name(
        [_labelled(each, entry) for entry in file_entries(files) for each in read_entry(entry, units, dt)]
    )
    if not records and names:
        raise InputError("The record CCC has not been fetched, and there is no other to run. Run: wallkit fetch theses")
    if not records:
        raise InputError("There is no record to run. Name one in records, or give one in record_files.")
    if scale == 1:
        return records
    return {scaled.name: scaled for scaled in (record.scaled(scale) for record in records.values())}


def missing_records(labels: Iterable[str]) -> dict[str, str]:
    """For each thesis record that is not among `labels`, how to supply it."""
    notes: dict[str, str] = {}
    for label, row in _thesis_records().drop(list(labels), errors="ignore").iterrows():
        record = f"{row.station} {row.year}"
        if label == FETCHED and not downloaded(FETCHED_FILE):
            notes[label] = Text(
                "Needs the record {record}: run wallkit fetch theses, and keep CCC in records.", record=record
            )
        elif label in (FETCHED, "Sylmar"):
            name = FETCHED if label == FETCHED else SYLMAR_360
            notes[label] = Text("Needs the record {record}: add {name} to records.", record=record, name=name)
        else:
            notes[label] = Text(
                "Needs the record {record}, of which no public copy is known. If you have one, "
                "give record_files an entry {entry}.",
                record=record,
                entry=f"{{path: FILE, name: {label}}}",
            )
    return notes


def figure_number(label: str, kind: str) -> str | None:
    """The number of the thesis's `acceleration`, `drift` or `loop` figure for that record; None if it has none."""
    require_choice(Text("kind of figure"), kind, ("acceleration", "drift", "loop"))
    return _thesis_records()[f"{kind}_figure"].get(label) or None


def _thesis_records() -> pd.DataFrame:
    return PUBLICATION.listing("records").set_index("record")


def _labelled(record: Record, entry: Mapping[str, Any]) -> Record:
    path = entry["path"]
    thesis = _thesis_records()
    labels = {label.lower(): label for label in thesis.index}
    if "name" not in entry:
        # A file's name proves nothing, so one that reads as a thesis label is set apart from it.
        own = f"file {record.name}{Path(path).suffix}" if record.name.lower() in labels else record.name
        return replace(record, name=_known_copy(record, thesis) or own)
    name = labels.get(str(entry["name"]).lower(), str(entry["name"]))
    if name in thesis.index:
        peak, published = record.pga / g, PUBLICATION.table("4.6").loc[name, "pga_g"]
        if abs(peak / published - 1) > PEAK_TOLERANCE:
            warn_validity(
                "{path} peaks at {peak:.2f} g, but the thesis's {name} at {published} g (Table 4.6). "
                "It is scored as that record all the same: check its units and component.",
                path=path,
                peak=peak,
                name=name,
                published=published,
            )
    return replace(record, name=name)


def _known_copy(record: Record, thesis: pd.DataFrame) -> str | None:
    """The thesis label of a public copy, recognised by its length, step and peak."""
    for label, row in thesis[thesis["known_copy_npts"] != ""].iterrows():
        if (
            len(record.acceleration) == int(row.known_copy_npts)
            and math.isclose(record.dt, float(row.known_copy_dt_s))
            and math.isclose(record.pga / g, float(row.known_copy_pga_g), rel_tol=2e-3)
        ):
            return str(label)
    return None
