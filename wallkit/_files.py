"""Where the bundled files are, and how any user's text file is decoded."""

import codecs
import os
from pathlib import Path

from wallkit.errors import InputError

_PACKAGE = Path(__file__).parent
# A wheel carries these folders inside the package; a checkout keeps them beside it.
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent
DATA = _ROOT / "data"
DOCS = _ROOT / "docs"
EXAMPLES = _ROOT / "examples"
NOTEBOOKS = _ROOT / "notebooks"

PathLike = str | os.PathLike[str]

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def require_file(path: PathLike, max_megabytes: int) -> Path:
    file = Path(path).expanduser()
    if not file.is_file():
        problem = "is not a file" if file.exists() else "was not found"
        raise InputError(f"{path} {problem}. Check the path; a relative one starts from the working folder.")
    if file.stat().st_size > max_megabytes * 2**20:
        raise InputError(f"{path} is over the limit of {max_megabytes} MB. Check that it is the right file.")
    return file


def read_text(path: PathLike, max_megabytes: int) -> str:
    """The file's text with `\\n` line ends, from UTF-8, UTF-16 or Windows' western code page."""
    file = require_file(path, max_megabytes)
    try:
        text = _decode(file.read_bytes())
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check its permissions.") from None
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it as plain text.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _decode(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")
