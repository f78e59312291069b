"""Where the files that come with wallkit are."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries these folders inside the package; a checkout keeps them beside it.
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent
DATA = _ROOT / "data"
DOCS = _ROOT / "docs"
EXAMPLES = _ROOT / "examples"
NOTEBOOKS = _ROOT / "notebooks"
