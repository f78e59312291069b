"""Gather records, giving a thesis record's label only to that record."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from wallkit.errors import InputError, require_choice
from wallkit.records import Record
from wallkit.records.gather import FileEntry, by_name, file_entries, gather_records, read_entry
from wallkit.records.library import SYLMAR_360
from wallkit.studies.lumio2022.case import PUBLICATION
from wallkit.text import Text
from wallkit.units import g

# Wide, because copies are processed differently: the one known for Concepción peaks 15% under Table 4.6.
PEAK_TOLERANCE = 0.2


def record_set(
    library: Sequence[str] | str,
    files: Sequence[FileEntry] | FileEntry = (),
    *,
    units: str | None = None,
    dt: float | None = None,
    scale: float = 1.0,
) -> dict[str, Record]:
    """Library records and the user's files, by label.

    The files, their `units` and their step `dt`, in s, are as in `gather_records`. Naming one CHHC, CCC, Llolleo,
    Sylmar or VMM declares it to be that thesis record. A scaled record is never a thesis record.
    """
    records = {"Sylmar" if name == SYLMAR_360 else name: record for name, record in gather_records(library).items()}
    records |= by_name(
        [_labelled(each, entry) for entry in file_entries(files) for each in read_entry(entry, units, dt)]
    )
    if not records:
        raise InputError("There is no record to run. Name one in records, or give one in record_files.")
    if scale == 1:
        return records
    return {scaled.name: scaled for scaled in (record.scaled(scale) for record in records.values())}


def missing_records(labels: Iterable[str]) -> dict[str, str]:
    """For each thesis record that is not among `labels`, how to supply it."""
    notes: dict[str, str] = {}
    for label, row in _thesis_records().drop(list(labels), errors="ignore").iterrows():
        given = {"station": row.station, "year": row.year, "entry": f"{{path: FILE, name: {label}}}"}
        notes[label] = Text("Needs the record {station} {year}: give record_files an entry {entry}.", **given)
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
            raise InputError(
                "{path} peaks at {peak:.2f} g, but the thesis's {name} at {published} g (Table 4.6). "
                "Check its units and component, or give it another name.",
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
