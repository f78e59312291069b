"""What a case's result depends on: its code, wallkit's, the downloads, its parameters, and the files that it reads.

Those that can be found by name go into its fingerprint. Those that it turns out to read are listed in its folder.
"""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import wallkit
from wallkit.errors import InputError
from wallkit.files.bundled import DATA, EXAMPLES
from wallkit.files.downloads import fetched_files
from wallkit.files.text import read_text
from wallkit.files.yaml import parse_yaml
from wallkit.text import Text
from wallkit.workbook.job import Job
from wallkit.workbook.sweeps.reads import CHANGED, digest, is_library, stamp, take_reads

_QUOTED = re.compile(r"""(["'])([^"'\n]{1,250})\1""")
_IMPORT = re.compile(r"(?:^|[;:])[ \t]*(?:from[ \t]+(\w+)|import[ \t]+([\w., \t]+))", re.MULTILINE)
INPUTS_FILE = ".wallkit-inputs.json"


class InputChangedError(InputError):
    def __init__(self, path: Path) -> None:
        super().__init__(Text("{path} changed while the sweep ran.", path=path))


class Inputs:
    """One version of every input: each file is found and hashed once. `outputs` are the sweep's own files."""

    def __init__(self, job: Job, outputs: set[Path]) -> None:
        self._job, self._outputs = job, {path.resolve() for path in outputs}
        cells = [cell for cell in job.notebook.cells if cell.cell_type == "code"]
        self._fixed = [[(cell.source, cell.metadata.get("tags", [])) for cell in cells], job.figures, package_digest()]
        self.fetched = fetched_files()
        code = "\n".join(cell.source for cell in cells if "parameters" not in cell.metadata.get("tags", []))
        quoted = [path for _, text in _QUOTED.findall(code) if (path := existing(text)) and path.name]
        on_path = filter(None, map(existing, os.environ.get("PYTHONPATH", "").split(os.pathsep)))
        modules = _modules(
            "\n".join(cell.source for cell in cells), [Path.cwd(), *on_path, *filter(Path.is_dir, quoted)]
        )
        self._in_code = [*filter(Path.is_file, quoted), *modules]
        self._files_at = cache(self._find)
        self._digests: dict[Path, str | None] = {}
        self._stamps: dict[Path, list[int] | None] = {}

    def files(self, case: Mapping[str, Any]) -> list[Path]:
        """Those named in the parameters, in a YAML file so named, or in the notebook's code: in quotes, or imported."""
        return sorted({file for path in self._named(case) for file in self._files_at(path)})

    def fingerprint(self, case: Mapping[str, Any]) -> str:
        digests = {path: self._digest(path) for path in self.files(case)}
        if unread := [path for path, found in digests.items() if found is None]:
            raise InputError("{path} cannot be read. Check its permissions.", path=unread[0])
        files = sorted((path.name, found) for path, found in digests.items())
        contents = [self._fixed, self.fetched, self._job.preset | dict(case), files]
        return hashlib.sha256(json.dumps(contents, sort_keys=True).encode()).hexdigest()[:16]

    def contents(self, path: Path) -> bytes:
        """The very bytes that the fingerprints stand for."""
        with suppress(OSError):
            if hashlib.sha256(contents := path.read_bytes()).hexdigest() == self._digest(path):
                return contents
        raise InputChangedError(path)

    def were_read_by(self, folder: Path) -> bool:
        """Whether the case in that folder read this version of every file."""
        try:
            read = json.loads((folder / INPUTS_FILE).read_text(encoding="utf-8"))
            return all(self._digest(_absolute(name)) == found for name, found in read.items())
        except (OSError, ValueError, AttributeError):
            return False

    def record(self, case: Mapping[str, Any], folder: Path) -> Path | None:
        """List in its folder what a case has just read. Return a file of which it may have read another version."""
        read, written = take_reads(folder)
        # Compiled code opens files unseen, so one that is named is suspect if it was touched at all.
        named = (file for path in self._named(case) if not path.is_dir() for file in self._files_at(path))
        read |= {file: CHANGED for file in named if file not in written and stamp(file) != self._stamps.get(file)}
        read = {path: found for path, found in read.items() if not self._is_output(path)}
        listed = {_portable(path): found for path, found in read.items()}
        (folder / INPUTS_FILE).write_text(json.dumps(listed, indent=1), encoding="utf-8")
        others = [
            path for path, found in read.items() if found == CHANGED or self._digests.setdefault(path, found) != found
        ]
        return min(others, default=None)

    def _named(self, case: Mapping[str, Any]) -> list[Path]:
        given = {name: value for name, value in (self._job.defaults | dict(case)).items() if name != "report_file"}
        return [*(path for text in strings_in(given) if (path := existing(text))), *self._in_code]

    def _digest(self, path: Path) -> str | None:
        if path not in self._digests:
            self._stamps[path], self._digests[path] = stamp(path), digest(path)
        return self._digests[path]

    def _is_output(self, path: Path) -> bool:
        return path.name.startswith(".wallkit-") or path.resolve() in self._outputs

    def _find(self, path: Path) -> list[Path]:
        if self._is_output(path):
            return []
        if path.is_dir():
            return [file for file in path.iterdir() if file.is_file() and not self._is_output(file)]
        try:
            texts = list(strings_in(parse_yaml(read_text(path, 1)))) if path.suffix.lower() in (".yaml", ".yml") else []
        except InputError:
            texts = []  # The case itself will say what is wrong.
        beside = (existing(os.path.join(path.parent, text.replace("\\", "/"))) for text in texts)  # noqa: PTH118
        return [path, *(file for file in beside if file and file.is_file())]


def _modules(code: str, folders: list[Path]) -> list[Path]:
    """The user's modules and packages that `code` imports from those folders, and that they import in turn."""
    found: list[Path] = []
    tried: set[Path] = set()
    sources = [code]
    while sources:
        imported = (each for pair in _IMPORT.findall(sources.pop()) for each in "".join(pair).split(","))
        names = {re.split(r"\W", each.strip())[0] for each in imported} - {"", "wallkit", *sys.stdlib_module_names}
        for place in sorted({folder / name for folder in folders for name in names} - tried):
            tried.add(place)
            files = [place.with_suffix(".py"), *place.rglob("*.py")]
            files = [file for file in files if file.is_file() and not is_library(file)]
            found += files
            sources += [file.read_text(encoding="utf-8", errors="replace") for file in files if digest(file)]
    return found


def _absolute(path: str | Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100


def _portable(path: Path) -> str:
    """From the working folder, so that a project which is moved or copied is checked against its own files."""
    return Path(os.path.relpath(path)).as_posix() if path.anchor == Path.cwd().anchor else str(path)


def existing(text: str) -> Path | None:
    """The file or folder that a piece of text names, as an absolute path."""
    try:
        path = _absolute(Path(text).expanduser())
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
    package, total = Path(wallkit.__file__).parent, hashlib.sha256()
    places = {package: ("*.py", "*.csv", "*.po"), DATA: ("*.csv", "*.yaml"), EXAMPLES: ("building.yaml",)}
    for root, patterns in places.items():
        found = (each for pattern in patterns for each in root.rglob(pattern))
        # A wheel has the data inside the package, and must agree with a checkout.
        for path in sorted(
            (each for each in found if "_bundled" not in each.relative_to(root).parts), key=Path.as_posix
        ):
            total.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return total.hexdigest()
