"""How any user's text file is decoded, and how a refusal names a place in it."""

import codecs
import errno
import io
import os
import re
from itertools import islice
from pathlib import Path

from wallkit.errors import InputError
from wallkit.text import Text

PathLike = str | os.PathLike[str]

# The system words these in English only.
_CAUSES = {
    errno.EACCES: Text("Permission denied"),
    errno.EEXIST: Text("File exists"),
    errno.EISDIR: Text("Is a directory"),
    errno.ENOENT: Text("No such file or directory"),
    errno.ENOSPC: Text("No space left on device"),
    errno.ENOTDIR: Text("Not a directory"),
    errno.EROFS: Text("Read-only file system"),
}
# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Excel 97 to 2003, and any workbook with a password.
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# What Excel saves CSV in on Windows, on a Mac and "for MS-DOS". The first wins a tie.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
# Characters outside ASCII, where Spanish has them. Windows' apostrophe and dashes are a Mac's í, ñ and ó.
_LIKELY = re.compile(
    r"(?<![^\W\daeiouAEIOU])ñ(?=[aeiouáéíóú])|Ñ|[°º](?![a-z])|[²³\xa0]|(?<![a-z])[ÁÉÍÓÚ](?=[A-Za-z])|(?<=[A-Z])[ÁÉÍÓÚ]"
    r"|(?<=[A-Za-z])(?!ís\b|íc\b)[áéíóúü](?![A-Z\d])|\b[áéú](?=[a-z])"
)


def at_line(number: int) -> Text:
    return Text("line {number}", number=number)


def at_row(place: object, number: int) -> Text:
    return Text("{place}, row {number}", place=place, number=number)


def cause_of(error: OSError) -> str | None:
    return _CAUSES.get(error.errno or 0, error.strerror)


def unused_name(path: Path, label: str = "edited") -> Path:
    number = 1
    while (candidate := path.with_stem(f"{path.stem}-{label}-{number}")).exists():
        number += 1
    return candidate


def require_file(path: PathLike, max_megabytes: int) -> Path:
    file = Path(path).expanduser()
    if not file.is_file():
        problem = Text("{path} is not a file" if file.exists() else "{path} was not found", path=path)
        raise InputError("{problem}. Check the path; a relative one starts from the working folder.", problem=problem)
    if file.stat().st_size > max_megabytes * 2**20:
        raise InputError(
            "{path} is over the limit of {most} MB. Check that it is the right file.", path=path, most=max_megabytes
        )
    return file


def read_text(path: PathLike, max_megabytes: int) -> str:
    """The file's text with `\\n` line ends, from Unicode or a western code page."""
    file = require_file(path, max_megabytes)
    try:
        raw = file.read_bytes()
    except OSError as error:
        raise InputError(
            "{path} cannot be read: {why}. Check its permissions.", path=path, why=cause_of(error)
        ) from None
    if raw.startswith(_OLD_OFFICE):
        raise InputError(
            "{path} is an old .xls workbook, or has a password. Save it as xlsx or CSV, without one.", path=path
        )
    if "\0" in (text := _decode(raw)):
        raise InputError("{path} is not a text file. Save it as plain text.", path=path)
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _decode(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return raw.decode(encoding, errors="replace")
    # UTF-16 without its mark: every other byte of Latin text is zero.
    for encoding, zeros in (("utf-16-le", raw[1:200:2]), ("utf-16-be", raw[:200:2])):
        if zeros.count(0) > 0.9 * len(zeros) > 1:
            return raw.decode(encoding, errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        sample = b"\n".join(islice((line for line in io.BytesIO(raw) if not line.isascii()), 1000))[:200_000]
        as_utf8 = sample.decode("utf-8", errors="replace")
        if len(re.findall("[\xa0-\xff]", as_utf8)) >= as_utf8.count("\ufffd"):
            # UTF-8 with a piece pasted in from Windows.
            mixed = raw.decode("utf-8-sig", errors="surrogateescape")
            return re.sub("[\udc80-\udcff]", lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
        page = max(_CODE_PAGES, key=lambda page: len(_LIKELY.findall(sample.decode(page, errors="replace"))))
        return raw.removeprefix(codecs.BOM_UTF8).decode(page, errors="replace")
