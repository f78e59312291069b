"""The public data that `wallkit fetch` downloads: what there is, and where it is kept. Nothing here uses a network."""

import csv
import hashlib
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from wallkit.errors import require_choice, warn_validity
from wallkit.files.bundled import DATA
from wallkit.text import Text

FOLDER_VARIABLE = "WALLKIT_DATA"
LIST = DATA / "downloads.csv"


@dataclass(frozen=True)
class Download:
    """A row of `data/downloads.csv`. `pga_g` has a record's published horizontal peaks, with spaces between them."""

    group: str
    file: str
    what: str
    units: str
    pga_g: str
    credit: str
    bytes: str
    sha256: str
    url: str

    def is_at(self, path: Path) -> bool:
        """Whether that file is this one, byte for byte. Opening it tells a sweep that a case depends on it."""
        try:
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == self.sha256
        except OSError:
            return False


@cache
def downloads() -> dict[str, Download]:
    """By the name of the file."""
    rows = csv.DictReader(LIST.read_text(encoding="utf-8").splitlines())
    return {row["file"]: Download(**row) for row in rows}


def download_folder() -> Path:
    return Path(os.environ.get(FOLDER_VARIABLE) or user_cache_path("wallkit") / "downloads").expanduser()


def downloaded(file: str) -> Path | None:
    """Where that file is, or None if it has not been fetched. One that has changed since is not used."""
    require_choice(Text("download"), file, downloads())
    download, path = downloads()[file], download_folder() / file
    if download.is_at(path):
        return path
    if os.path.exists(path):  # noqa: PTH110  `Path.exists` raises in a folder that cannot be read.
        warn_validity(
            "{path} is not the published file, or cannot be read, so it is not used. Run: wallkit fetch {group}",
            path=path,
            group=download.group,
        )
    return None


def fetched_files() -> list[str]:
    return [each.file for each in downloads().values() if each.is_at(download_folder() / each.file)]
