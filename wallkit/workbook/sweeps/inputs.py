"""What a case's result depends on: its code, wallkit's, its parameters and the files that they name."""

import hashlib
import json
import os
import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import wallkit
from wallkit._files import DATA, EXAMPLES, read_text
from wallkit._yaml import parse_yaml
from wallkit.errors import InputError
from wallkit.workbook.job import Job

_QUOTED = re.compile(r"""(["'])([^"'\n]{1,250})\1""")


class Inputs:
    """Finds and hashes each file once. `out` is the sweep's own folder, which is never an input."""

    def __init__(self, job: Job, figures: bool, out: Path) -> None:
        self._job, self._out = job, out.resolve()
        cells = [cell for cell in job.notebook.cells if cell.cell_type == "code"]
        self._fixed = [[(cell.source, cell.metadata.get("tags", [])) for cell in cells], figures, package_digest()]
        code = "\n".join(cell.source for cell in cells if "parameters" not in cell.metadata.get("tags", []))
        self._in_code = [path for _, text in _QUOTED.findall(code) if (path := existing(text)) and path.is_file()]
        self._files_at, self._digest = cache(self._find), cache(_file_digest)

    def files(self, case: Mapping[str, Any]) -> list[Path]:
        """Those named in the parameters, in a YAML file so named, or in quotes in the notebook's code."""
        given = {name: value for name, value in (self._job.defaults | dict(case)).items() if name != "report_file"}
        named = [path for text in strings_in(given) if (path := existing(text))]
        return sorted({file for path in [*named, *self._in_code] for file in self._files_at(path)})

    def fingerprint(self, case: Mapping[str, Any]) -> str:
        contents = [self._fixed, case, sorted((path.name, self._digest(path)) for path in self.files(case))]
        return hashlib.sha256(json.dumps(contents, sort_keys=True).encode()).hexdigest()[:16]

    def _find(self, path: Path) -> list[Path]:
        if path.resolve().is_relative_to(self._out) and self._out != Path.cwd().resolve():
            return []
        if path.is_dir():
            return [file for file in path.iterdir() if file.is_file()]
        try:
            texts = list(strings_in(parse_yaml(read_text(path, 1)))) if path.suffix.lower() in (".yaml", ".yml") else []
        except InputError:
            texts = []  # The case itself will say what is wrong.
        beside = (existing(os.path.join(path.parent, text.replace("\\", "/"))) for text in texts)  # noqa: PTH118
        return [path, *(file for file in beside if file and file.is_file())]


def existing(text: str) -> Path | None:
    """The file or folder that a piece of text names, as an absolute path."""
    try:
        path = Path(os.path.abspath(Path(text).expanduser()))  # noqa: PTH100
        return path if text.strip() and path.exists() else None
    except (OSError, ValueError, RuntimeError):
        return None


def strings_in(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from strings_in(item)


@cache
def package_digest() -> str:
    """Of wallkit's code and data, whatever their line ends."""
    package, digest = Path(wallkit.__file__).parent, hashlib.sha256()
    for root, patterns in [
        (package, ("*.py", "spanish.csv")),
        (DATA, ("*.csv", "*.yaml")),
        (EXAMPLES, ("building.yaml",)),
    ]:
        for path in sorted((each for pattern in patterns for each in root.rglob(pattern)), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _file_digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its permissions.") from None
