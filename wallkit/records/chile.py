"""The records of Chile's subduction earthquakes, which `wallkit fetch chile` downloads."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from wallkit.errors import InputError
from wallkit.files.bundled import DATA
from wallkit.files.downloads import downloaded, downloads
from wallkit.records.baseline import CORNER_HZ, corrected
from wallkit.records.readers import read_record
from wallkit.records.record import Record
from wallkit.text import Text

STATED_IN_FILE = "in the file"  # not shown


@dataclass(frozen=True)
class Component:
    """A row of `data/chilean_records.csv`. Several `files` are the parts of one record."""

    event: str
    place: str
    component: str
    samples: int
    files: tuple[str, ...]

    @property
    def station(self) -> str:
        return f"{self.event.split()[0].upper()}/{self.place}"

    @property
    def name(self) -> str:
        return f"{self.station} {self.component}"


@cache
def components() -> dict[str, Component]:
    """By name, fetched or not."""
    rows = csv.DictReader((DATA / "chilean_records.csv").read_text(encoding="utf-8").splitlines())
    listed = [
        Component(row["event"], row["place"], row["component"], int(row["samples"]), tuple(row["files"].split()))
        for row in rows
    ]
    return {each.name: each for each in listed}


@cache
def stations() -> dict[str, list[str]]:
    """The names of each station's two components, fetched or not."""
    pairs: dict[str, list[str]] = {}
    for name, each in components().items():
        pairs.setdefault(each.station, []).append(name)
    return pairs


def is_fetched(station: str) -> bool:
    """A station joins the library whole, or not at all."""
    return all(map(downloaded, {file for name in stations()[station] for file in components()[name].files}))


def chilean_record(name: str) -> Record:
    listed = components()[name]
    paths = {file: downloaded(file) for file in listed.files}
    if missing := [file for file, path in paths.items() if path is None]:
        raise InputError(
            "{name} needs {files}, which has not been downloaded or has been changed. Run: wallkit fetch chile",
            name=name,
            files=", ".join(missing),
        )
    return _read(listed, paths[listed.files[0]])


@cache
def _read(listed: Component, path: Path) -> Record:
    source = downloads()[path.name]
    if source.units == STATED_IN_FILE:
        raw = read_record(path, component=listed.component)
    else:
        raw = read_record(path, units=source.units)
    # The reader joins whatever parts it finds in the folder, and reads one alone if they do not match.
    if len(raw.acceleration) != listed.samples:
        raise InputError(
            "{name} was read with {found} samples, and should have {samples}. Take any other parts of that record "
            "out of {folder}.",
            name=listed.name,
            found=len(raw.acceleration),
            samples=listed.samples,
            folder=path.parent,
        )
    description = Text(
        "{event}, {place} ({credit}); baseline corrected by wallkit, high-pass at {corner:g} Hz",
        event=listed.event,
        place=listed.place,
        credit=source.credit,
        corner=CORNER_HZ,
    )
    return Record(listed.name, raw.dt, corrected(raw.acceleration, raw.dt), description, listed.component)
