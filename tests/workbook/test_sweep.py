import os
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from tests.workbook.sweep_cases import BODY, is_gone, started, wait_until, write_notebook
from wallkit.errors import InputError
from wallkit.workbook import EXAMPLES, sweep
from wallkit.workbook.job import bundled_notebooks, load_job
from wallkit.workbook.sweeps.grid import grid_cases

COMMAND = [sys.executable, "-m", "wallkit", "sweep", "mine.ipynb", "--grid", "grid.yaml", "--out", "out", "--jobs", "2"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_notebook(tmp_path)
    return tmp_path


def test_a_failed_case_is_recorded_and_the_rest_go_on(folder):
    (folder / "grid.yaml").write_text("format_version: 1\nx: [2, 0, 4]\nkind: ['=a']")
    result = subprocess.run(COMMAND, capture_output=True, text=True)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1) and "1 of 3 cases failed" in result.stderr
    table = pd.read_csv("out/results.csv")
    assert list(table) == ["x", "kind", "status", "inverse", "error", "warnings", "folder"]
    assert (table["status"].tolist(), table["kind"][0]) == (["ok", "failed", "ok"], "'=a")
    assert table["inverse"].tolist() == pytest.approx([0.5, np.nan, 0.25], nan_ok=True)
    assert "ZeroDivisionError" in table["error"][1]
    assert all((folder / "out" / case / "mine.ipynb").exists() for case in table["folder"])
    assert [path.name for path in folder.glob("out/plots/*")] == ["x.png"]


def test_only_what_changed_runs_again(folder):
    def run(values):
        return sweep("mine.ipynb", {"x": np.array(values), "data_file": ["data.txt"]}, "out")["inverse"].tolist()

    (folder / "data.txt").write_text("10")
    assert (run([1]), run([2, 1]), len(started(folder))) == ([11], [10.5, 11], 2)
    (folder / "data.txt").write_text("20")
    assert run([1]) == [21]
    write_notebook(folder, BODY.replace("1 / x", "3 / x"))
    assert (run([1]), len(started(folder))) == ([23], 4)


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, 9])
def test_a_stopped_sweep_leaves_no_kernel_and_resumes(folder, stop):
    (folder / "grid.yaml").write_text("x: [1, 2, 3]\nwait: [3]")
    with subprocess.Popen(COMMAND, stderr=subprocess.PIPE, text=True) as process:
        wait_until(lambda: len(started(folder)) == 3 and len(list(folder.glob("out/cases/*"))) == 2)
        process.send_signal(stop)
        errors = process.communicate(timeout=60)[1]
    if stop == signal.SIGINT:
        assert (process.returncode, "same command resumes" in errors) == (130, True)
        assert pd.read_csv("out/results.csv")["x"].tolist() == [1, 2]
    wait_until(lambda: all(is_gone(pid) for _, pid in started(folder)))
    (folder / "log" / "go").touch()
    assert subprocess.run(COMMAND).returncode == 0
    assert [x for x, _ in started(folder)] == [1, 2, 3, 3]
    assert pd.read_csv("out/results.csv")["status"].tolist() == ["ok"] * 3
    assert not list(folder.glob("out/.wallkit-run-*"))


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ("xx: [1]", "Did you mean 'x'"),
        ("x: [1, two]", "must be a number"),
        ("x: 1", "needs a list"),
        ("x: []", "one value or more"),
        ("x: [1, 1.0]", "each once"),
        ("x: [1]\nx: [2]", "duplicate key"),
        ("format_version: 2\nx: [1]", "reads 1"),
        ("data_file: [nowhere.txt]", "nowhere.txt was not found"),
        ("- 1", "maps each parameter"),
        (f"x: {list(range(400))}\nwait: {list(range(400))}", "160,000 cases"),
    ],
    ids=range(10),
)
def test_a_bad_grid_is_refused_before_anything_runs(folder, grid, message):
    (folder / "grid.yaml").write_text(grid)
    with pytest.raises(InputError, match=f"grid.yaml: .*{message}"):
        sweep("mine.ipynb", "grid.yaml", "out")
    assert not (folder / "out").exists()


def test_a_user_s_own_results_file_stays(folder):
    (folder / "results.csv").write_text("mine")
    with pytest.raises(InputError, match="not written by wallkit"):
        sweep("mine.ipynb", {"x": [1]}, folder)


@pytest.mark.parametrize("name", bundled_notebooks())
def test_every_notebook_has_an_example_grid(name):
    assert len(grid_cases(load_job(name), EXAMPLES / "grids" / f"{name}.yaml")) > 1
