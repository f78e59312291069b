"""`wallkit fetch`: the only code of wallkit's that reaches the internet."""

import logging
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote, urlsplit
from urllib.request import url2pathname

import pooch
import psutil
import requests

from wallkit.errors import InputError, WallkitError, require_choice
from wallkit.files.downloads import FOLDER_VARIABLE, LIST, Download, download_folder, downloads
from wallkit.files.text import cause_of, unused_name
from wallkit.text import Text, joined

SCRATCH = ".wallkit-fetch-"
SILENCE_SECONDS = 30


class _FileError(WallkitError):
    """One file cannot be had, though the others may."""


class _ConnectionError(_FileError):
    """The others would fail alike, each after its own wait."""


def fetch(groups: Sequence[str], place: str | None, say: Callable[[Text], None]) -> None:
    """Put the files of those groups, or of all, in the download folder. `place` stands in for their addresses."""
    known = dict.fromkeys(each.group for each in downloads().values())
    for group in groups:
        require_choice(Text("group of downloads"), group, known)
    wanted = [each for each in downloads().values() if each.group in (groups or known)]
    source, folder = None if place is None else _checked(place), download_folder()
    _clear_after_killed_fetches(folder)
    lacking = [each for each in wanted if not each.is_at(folder / each.file)]
    failures: list[tuple[Download, _FileError]] = []
    for number, download in enumerate(lacking, 1):
        size = int(download.bytes) / 1e3
        say(Text("[{n}/{total}] {file}, {size:.0f} kB", n=number, total=len(lacking), file=download.file, size=size))
        try:
            with _scratch(folder) as scratch:
                _install(_retrieve(download, source, scratch), folder / download.file, say)
        except _FileError as error:
            say(Text("Not fetched: {cause}.", cause=str(error)))
            failures.append((download, error))
            if isinstance(error, _ConnectionError):
                break
    present = [each for each in wanted if each not in lacking or each.is_at(folder / each.file)]
    if present:
        say(Text("{count} of {total} files are in {folder}.", count=len(present), total=len(wanted), folder=folder))
        say(Text("They are the work of others. Credit them when you use them:"))
    for group in dict.fromkeys(each.group for each in present):
        credits = "; ".join(dict.fromkeys(each.credit for each in present if each.group == group))
        say(joined("", [f"  {group}: {credits}"]))
    if failures:
        first, cause = failures[0]
        raise WallkitError(
            "{file} was not fetched: {cause}. Files still lacking: {count}. Mend that and run the command again, or "
            "download {url} by hand and save it as {path}. {list} has the address of each.",
            file=first.file,
            cause=str(cause),
            count=len(wanted) - len(present),
            url=first.url,
            path=folder / first.file,
            list=LIST,
        )


def _checked(place: str) -> Path | str:
    try:
        address = urlsplit(place)
    except ValueError:
        address = urlsplit("")
    if address.scheme in ("http", "https") and address.hostname:
        return place.rstrip("/")
    folder = Path(url2pathname(address.path) if address.scheme == "file" else os.path.expanduser(place))  # noqa: PTH111
    if not place or not os.path.isdir(folder):  # noqa: PTH112
        raise InputError("--from {place!r} is neither a folder nor an http or https address. Check it.", place=place)
    return folder


def _clear_after_killed_fetches(folder: Path) -> None:
    with suppress(OSError):  # A folder that cannot be used is refused when a file is to go in it.
        for left in folder.glob(f"{SCRATCH}*-*"):
            owner = left.name.removeprefix(SCRATCH).split("-")[0]
            if owner.isdigit() and not psutil.pid_exists(int(owner)):
                shutil.rmtree(left, ignore_errors=True)


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    """Inside `folder`, so that a file arrives there whole, by being renamed."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=f"{SCRATCH}{os.getpid()}-", dir=folder) as scratch:
            yield Path(scratch)
    except OSError as error:
        raise InputError(
            "Cannot write in {folder}: {cause}. Set {variable} to another folder.",
            folder=folder,
            cause=cause_of(error),
            variable=FOLDER_VARIABLE,
        ) from None


def _retrieve(download: Download, source: Path | str | None, scratch: Path) -> Path:
    if isinstance(source, Path):
        address, downloader = str(source / download.file), _copy
    else:
        address = f"{source}/{quote(download.file)}" if source else download.url
        downloader = pooch.HTTPDownloader(timeout=SILENCE_SECONDS, chunk_size=2**16)
    pooch.get_logger().setLevel(logging.WARNING)
    try:
        return Path(pooch.retrieve(address, f"sha256:{download.sha256}", download.file, scratch, downloader=downloader))
    except requests.HTTPError as error:
        status = getattr(error.response, "status_code", "")
        raise _FileError(Text("the server answered {status}", status=status)) from None
    except requests.exceptions.ChunkedEncodingError:
        raise _FileError(Text("the download was cut short")) from None
    except requests.TooManyRedirects:
        raise _FileError(Text("the server redirects it without end")) from None
    except requests.exceptions.SSLError:
        raise _ConnectionError(Text("no secure connection could be made")) from None
    except requests.RequestException:
        raise _ConnectionError(Text("the server could not be reached, or fell silent")) from None
    except ValueError:
        raise _FileError(Text("the copy at {address} lacks the published checksum", address=address)) from None


def _copy(source: str, target: str, _pooch: object) -> None:
    try:
        contents = Path(source).read_bytes()
    except OSError as error:
        raise _FileError(Text("{path} cannot be read ({cause})", path=source, cause=cause_of(error))) from None
    Path(target).write_bytes(contents)


def _install(retrieved: Path, target: Path, say: Callable[[Text], None]) -> None:
    # pooch's file can be read by its owner only, and a class may share the folder. A copy takes the usual mode.
    whole = Path(shutil.copyfile(retrieved, retrieved.with_name("whole")))
    if target.exists() and not (target.is_file() and target.read_bytes() == whole.read_bytes()):
        kept = target.rename(unused_name(target))
        say(Text("Your edited file is kept as {path}", path=kept))
    whole.replace(target)
