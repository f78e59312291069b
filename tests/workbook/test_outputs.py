import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from tests.workbook.sweep_cases import is_gone, wait_until
from wallkit.errors import InputError, WallkitError
from wallkit.workbook import _moves, outputs

WRITER = """
import os, pathlib, time
for number in range(count):
    pathlib.Path(os.environ["WALLKIT_OUTPUT"], f"{number}.txt").write_text(tag)
pathlib.Path(f"ready-{os.getpid()}").touch()
while len(list(pathlib.Path().glob("ready-*"))) < together:
    time.sleep(0.01)
"""


def contents(folder):
    files = (path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    return {name: (folder / name).read_text(encoding="utf-8") for name in files if not name.startswith(".wallkit-")}


@pytest.fixture
def run(tmp_path):
    def stage_and_publish(files):
        with outputs.staging(tmp_path, []) as scratch, outputs.locked(tmp_path):
            for name, text in files.items():
                (scratch / "new" / name).parent.mkdir(parents=True, exist_ok=True)
                (scratch / "new" / name).write_text(text)
            return outputs.publish(scratch / "new", tmp_path)

    return stage_and_publish


@pytest.fixture
def start(tmp_path):
    def start_run(name, **parameters):
        cells = [new_code_cell("tag = ''\ncount = 0\ntogether = 0", metadata={"tags": ["parameters"]})]
        nbformat.write(new_notebook(cells=[*cells, new_code_cell(WRITER)]), tmp_path / f"{name}.ipynb")
        words = [word for key, value in parameters.items() for word in ("-p", key, str(value))]
        return subprocess.Popen([sys.executable, "-m", "wallkit", "run", f"{name}.ipynb", *words], cwd=tmp_path)

    return start_run


def test_a_rerun_replaces_its_own_files_and_no_others(run, tmp_path):
    run({"a/same": "1", "a/stale": "1", "a/edited.csv": "1", "b/other": "1"})
    (tmp_path / "a" / "mine").write_text("mine")
    (tmp_path / "a" / "edited.csv").write_text("edit")
    assert run({"a/same": "2", "a/edited.csv": "2"}) == [tmp_path / "a" / "edited-edited-1.csv"]
    expected = {"a/same": "2", "a/edited.csv": "2", "a/edited-edited-1.csv": "edit", "a/mine": "mine", "b/other": "1"}
    assert contents(tmp_path) == expected


def test_a_user_s_file_in_the_way_is_refused(run, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="was not written by wallkit"):
        run({"a/x": "1", "index.html": "ours"})
    assert contents(tmp_path) == {"index.html": "mine"}


OLD = {"a/x": "1", "a/y": "1", "b/x": "1", "index.html": "1"}
NEW = {"a/x": "2", "a/z": "2", "b/x": "2", "index.html": "2"}


def fail_while_moving(run, folder, monkeypatch, number, error):
    """With no process of their own for the moves, which fail at that one. `a` goes file by file, and `b` whole."""
    run(OLD)
    (folder / "a" / "mine").write_text("mine")
    replace, calls = Path.replace, iter(range(-1, 100))

    def failing(source, target):
        if next(calls) == number:
            raise error
        return replace(source, target)

    with monkeypatch.context() as patch, pytest.raises((WallkitError, type(error))):
        patch.setattr(_moves.sys, "executable", str(folder / "no python"))
        patch.setattr(Path, "replace", failing)
        run(NEW)


@pytest.mark.parametrize("number", range(10))
def test_a_file_that_cannot_be_moved_leaves_the_earlier_output(run, tmp_path, monkeypatch, number):
    fail_while_moving(run, tmp_path, monkeypatch, number, PermissionError(13, "It is open"))
    assert contents(tmp_path) == OLD | {"a/mine": "mine"}
    assert set(outputs.written_files(tmp_path)) == set(OLD)


@pytest.mark.parametrize("number", range(10))
def test_moves_that_were_cut_short_are_finished_by_the_next_run(run, tmp_path, monkeypatch, number):
    fail_while_moving(run, tmp_path, monkeypatch, number, SystemExit())
    assert run({"c/x": "3"}) == []
    assert contents(tmp_path) == NEW | {"a/mine": "mine", "c/x": "3"}
    assert set(outputs.written_files(tmp_path)) == {*NEW, "c/x"}


@pytest.mark.parametrize("everything", [False, True])
def test_a_run_killed_while_its_files_move_leaves_one_output_whole(start, tmp_path, everything):
    def tags():
        return [path.read_text() for path in folder.glob("*.txt")]

    folder, count = tmp_path / "output" / "one", 4000
    assert start("one", tag="old", count=count).wait() == 0
    (folder / "mine").touch()  # So that the files must go one by one.
    with start("one", tag="new", count=count) as process:
        while process.poll() is None and (folder / "0.txt").exists():
            pass
        movers = []
        with suppress(psutil.NoSuchProcess):
            movers = psutil.Process(process.pid).children()
            for each in [process, *(movers if everything else [])]:
                each.kill()
    wait_until(lambda: all(is_gone(mover.pid) for mover in movers))
    if everything:
        assert start("other").wait() == 0
    assert tags() == ["new"] * count
    assert json.loads((folder / "results.json").read_text())["parameters"]["tag"] == "new"
    assert (folder / "mine").exists() and (tmp_path / "output" / "index.html").exists()


def test_runs_that_end_together_are_all_in_the_gallery(start, tmp_path):
    names = ["first", "second", "third"]
    processes = [start(name, tag=name, count=1500, together=len(names)) for name in names]
    assert [process.wait() for process in processes] == [0, 0, 0]
    gallery = (tmp_path / "output" / "index.html").read_text(encoding="utf-8")
    assert [name for name in names if f"{name}/" in gallery] == names
    assert set(outputs.written_files(tmp_path / "output")) == set(contents(tmp_path / "output"))
