"""`wallkit fetch`, from folders and from a server on loopback. The real addresses are never tried."""

import hashlib
import os
import signal
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import pytest

from tests.cases import ROOT
from wallkit.errors import InputError, ValidityWarning, WallkitError
from wallkit.files import downloads, fetch

FILES = {"a b.txt": b"first" * 50_000, "c.csv": b"second", "d.txt": b"third"}


@pytest.fixture
def server():
    """It serves `files`, but for those in `faults`: `cut` stops half-way, `stall` waits there, and `loop` redirects."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            served.asked.append(name := unquote(self.path).rpartition("/")[2])
            if (body := served.files.get(name)) is None:
                return self.send_error(404)
            self.send_response(302 if served.faults.get(name) == "loop" else 200)
            self.send_header("Location", self.path)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[: len(body) // 2] if name in served.faults else body)
            if served.faults.get(name) == "stall":
                served.stalled.set()
                over.wait(60)

        def log_message(self, *_):
            pass

    served, over = ThreadingHTTPServer(("127.0.0.1", 0), Handler), threading.Event()
    served.files, served.faults, served.asked, served.stalled = dict(FILES), {}, [], threading.Event()
    served.address = f"http://127.0.0.1:{served.server_port}/files"
    threading.Thread(target=served.serve_forever, args=[0.01], daemon=True).start()
    yield served
    over.set()
    served.shutdown()
    served.server_close()


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("WALLKIT_DATA", str(tmp_path / "home"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return tmp_path / "home"


@pytest.fixture
def listed(server, home, monkeypatch):
    """A list of made-up downloads, whose own addresses are the server's."""
    rows = {
        name: downloads.Download(
            group, name, "", "", "", "Someone", "1", hashlib.sha256(body).hexdigest(), f"{server.address}/{name}"
        )
        for group, (name, body) in zip(["one", "one", "two"], FILES.items(), strict=True)
    }
    for module in (downloads, fetch):
        monkeypatch.setattr(module, "downloads", lambda: rows)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def run(*groups, place=None):
    fetch.fetch(groups, place, (said := []).append)
    return "\n".join(said)


def test_a_group_then_the_rest_and_nothing_twice(listed, server, home):
    assert downloads.downloaded("d.txt") is None
    assert "two: Someone" in run("two") and downloads.downloaded("d.txt") == home / "d.txt"
    assert "[2/2] c.csv" in run(place=server.address + "/") and "3 of 3 files" in run()
    assert contents(home) == FILES and sorted(server.asked) == sorted(FILES)
    (usual := home / "usual").touch()
    assert (home / "d.txt").stat().st_mode == usual.stat().st_mode


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("absent", "answered 404"), ("cut", "cut short"), ("changed", "checksum"), ("loop", "without end")],
)
def test_a_bad_file_leaves_nothing_and_stops_no_other(listed, server, home, fault, cause):
    server.files["a b.txt"] = {"absent": None, "changed": b"<html>Sign in</html>"}.get(fault, FILES["a b.txt"])
    server.faults = {"a b.txt": fault} if fault in ("cut", "loop") else {}
    with pytest.raises(WallkitError, match=f"a b.txt was not fetched: .*{cause}.*lacking: 1.*by hand") as refusal:
        run()
    assert f"save it as {home / 'a b.txt'}" in str(refusal.value)
    assert contents(home) == {"c.csv": b"second", "d.txt": b"third"}
    (home / "a b.txt").write_bytes(FILES["a b.txt"])
    assert downloads.fetched_files() == list(FILES)


def test_a_silent_server_is_waited_for_once(listed, server, home, monkeypatch):
    monkeypatch.setattr(fetch, "SILENCE_SECONDS", 0.3)
    server.faults = {"a b.txt": "stall"}
    with pytest.raises(WallkitError, match=r"fell silent.*lacking: 3"):
        run()
    assert (server.asked, contents(home)) == (["a b.txt"], {})


def test_an_edited_file_is_not_used_and_not_lost(listed, server, home):
    run()
    (home / "c.csv").write_bytes(b"mine")
    with pytest.warns(ValidityWarning, match="wallkit fetch one"):
        assert downloads.downloaded("c.csv") is None
    server.files.pop("c.csv")
    with pytest.raises(WallkitError):
        run()
    assert contents(home) == FILES | {"c.csv": b"mine"}
    server.files = FILES
    assert "c-edited-1.csv" in run() and contents(home) == FILES | {"c-edited-1.csv": b"mine"}


def test_each_failure_is_told_with_the_copy_at_fault(listed, home, tmp_path):
    (tmp_path / "d.txt").write_bytes(b"damaged")
    with pytest.raises(WallkitError):
        fetch.fetch([], str(tmp_path), (said := []).append)
    failures = [line for line in said if "Not fetched" in line]
    assert all(str(tmp_path / name) in line for name, line in zip(FILES, failures, strict=True))


def test_what_a_killed_fetch_left_goes_even_if_nothing_is_lacking(listed, server, home):
    run()
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        (home / f"{fetch.SCRATCH}{ended.pid}-x").mkdir()
    run()
    assert contents(home) == FILES


def test_a_folder_gives_what_it_has(listed, server, home, tmp_path):
    (tmp_path / "d.txt").write_bytes(b"third")
    with pytest.raises(WallkitError, match=r"No such file.*lacking: 2"):
        run(place=tmp_path.as_uri())
    assert (contents(home), server.asked) == ({"d.txt": b"third"}, [])


@pytest.mark.parametrize(
    ("groups", "place", "message"),
    [(["onee"], None, "Did you mean 'one'"), ([], "nowhere", "neither"), ([], "", "neither"), ([], "http://[", "nei")],
)
def test_a_bad_request_touches_nothing(listed, server, home, groups, place, message):
    with pytest.raises(InputError, match=message):
        run(*groups, place=place)
    assert not home.exists() and not server.asked


def test_a_folder_that_cannot_be_made(listed, home):
    home.touch()
    with pytest.raises(InputError, match="Set WALLKIT_DATA"):
        run()


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, 9])
def test_an_interrupted_command_leaves_no_half_file(server, home, stop):
    server.files, server.faults = {"Swall-shap.csv": b"x" * 300_000}, {"Swall-shap.csv": "stall"}
    command = [sys.executable, "-m", "wallkit", "fetch", "theses", "--from", server.address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert server.stalled.wait(60)
        process.send_signal(stop)
        assert ("the same command gets the rest" in process.stderr.read()) == (stop != 9)
    assert [path.name for path in home.iterdir() if path.is_file() or stop != 9] == []
    server.files = {}
    again = subprocess.run(command, capture_output=True, text=True)
    assert (again.returncode, again.stderr.count("\n"), list(home.iterdir())) == (1, 1, [])


def test_the_real_files_meet_their_checksums(shared_downloads, home):
    command = [sys.executable, "-m", "wallkit", "fetch", "--from", shared_downloads]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert contents(home) == contents(shared_downloads)
    assert all(each.credit in said for each in downloads.downloads().values())


def test_no_other_module_can_download():
    words = ("pooch", "requests", "urllib.request", "http.client", "socket")
    sources = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "wallkit").rglob("*.py")}
    importing = [name for name, text in sources.items() for word in words if f"import {word}" in text]
    importing += [name for name, text in sources.items() for word in words if f"from {word} " in text]
    assert set(importing) == {"fetch.py"}
    assert [name for name, text in sources.items() if "files.fetch" in text] == ["cli.py"]
