"""`wallkit init`: copy the notebooks, the example inputs and the manual out of the package."""

import shutil
from pathlib import Path

from wallkit.files.bundled import DOCS, EXAMPLES, NOTEBOOKS
from wallkit.files.text import PathLike
from wallkit.text import Text
from wallkit.workbook.outputs import writing


def copy_workbook(folder: PathLike) -> list[Path]:
    """Never overwrites. Return the files that were there already and differ from ours."""
    root, differing = Path(folder).expanduser(), []
    with writing(root, Text("Choose another folder.")):
        # Not `data`: runs read the package's own, so a copy would take edits and change nothing.
        for source in (NOTEBOOKS, EXAMPLES, DOCS):
            for path in sorted(source.rglob("*")):
                relative = path.relative_to(source.parent)
                if not path.is_file() or any(part.startswith(".") for part in relative.parts):
                    continue
                if not (target := root / relative).exists():
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, target)  # Without the mode, which may be read-only.
                elif target.read_bytes() != path.read_bytes():
                    differing.append(target)
    return differing
