import io
import os
import py_compile
import shutil
import signal
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest

from tests.cases import ROOT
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


def test_a_sweep_s_language_makes_other_cases_and_no_column(folder):
    def run(asked, **grid):
        return sweep("mine.ipynb", {"x": [1]} | grid, "out", language=asked, progress=said.append)

    said = []
    write_notebook(folder, BODY.replace("1 / x", "{'en': 1, 'es': 2}[language]"))
    notebook = nbformat.read("mine.ipynb", 4)
    notebook.cells[0].source += "\nlanguage = 'en'"
    nbformat.write(notebook, "mine.ipynb")
    plain, english, spanish = map(run, [None, "en", "es"])
    assert (plain.equals(english), list(spanish), len(started(folder))) == (True, list(plain), 2)
    assert (english["inverse"][0], spanish["inverse"][0], run("es", language=["en"])["inverse"][0]) == (1, 2, 1)
    assert "mine: 1 casos, 0 ya terminados, en out" in said


def inverses(values=(1,), **grid):
    return sweep("mine.ipynb", {"x": values} | grid, "out", jobs=1)["inverse"].tolist()


@pytest.mark.parametrize("name", ["out/data.txt", "out/plots/data.txt"])
def test_an_input_inside_the_sweep_s_folder_counts(folder, name):
    (folder / name).parent.mkdir(parents=True)
    (folder / name).write_text("10")
    write_notebook(folder, f"{BODY}\n'out/results.csv'")
    assert (inverses(data_file=[name]), inverses(data_file=[name]), len(started(folder))) == ([11], [11], 1)
    (folder / name).write_text("20")
    assert inverses(data_file=[name]) == [21]


READERS = {
    "a module": ("import helper; extra = helper.EXTRA", {"helper.py": "EXTRA = {}"}),
    "a module's module": (
        "import sys; sys.path.append('li' + 'b'); from mine.a import EXTRA as extra",
        {"lib/mine/a.py": "from .b import EXTRA", "lib/mine/b.py": "EXTRA = {}"},
    ),
    "a built name": ("extra = float(pathlib.Path('in', f'{x:g}.txt').read_text())", {"in/1.txt": "{}"}),
}


@pytest.mark.parametrize("reader", READERS)
def test_whatever_a_case_reads_counts(folder, reader):
    line, files = READERS[reader]
    write_notebook(folder, BODY.replace("results = {", f"{line}\nresults = {{"))
    for extra, runs in ((10, 1), (10, 1), (20, 2)):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text.format(extra))
        assert (inverses(), len(started(folder))) == ([1 + extra], runs)


def test_a_module_s_stale_bytecode_is_not_run(folder):
    write_notebook(folder, BODY.replace("results = {", f"{READERS['a module'][0]}\nresults = {{"))
    (module := folder / "helper.py").write_text("EXTRA = 10")
    py_compile.compile(module)
    before = module.stat()
    module.write_text("EXTRA = 20")
    os.utime(module, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert inverses() == [21]


@pytest.mark.parametrize("undone_at_once", [False, True])
@pytest.mark.parametrize("named", [True, False])
def test_an_edit_during_a_sweep_does_not_outlive_its_undoing(folder, named, undone_at_once):
    hold = "pathlib.Path('read').touch()\nwhile x == wait and not os.path.exists('log/' + 'end'): time.sleep(0.05)\n"
    body = BODY.replace("results = {", hold.replace("'read'", "f'read-{x:g}'") + "results = {")
    write_notebook(folder, body if named else f"data_file = 'data' + '.txt'\n{body}")
    grid = {"wait": [2]} | ({"data_file": ["data.txt"]} if named else {})
    (data := folder / "data.txt").write_text("10")
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(inverses, [1, 2], **grid)
        try:
            wait_until(lambda: len(started(folder)) == 2)
            data.write_text("20")
            (folder / "log" / "go").touch()
            wait_until((folder / "read-2").exists)
            if undone_at_once:
                data.write_text("10")
        finally:
            (folder / "log" / "go").touch()
            (folder / "log" / "end").touch()
        assert running.result() == ([11, 10.5] if undone_at_once else [21, 20.5])
    data.write_text("10")
    assert inverses([1, 2], **grid) == [11, 10.5]


def test_a_file_that_another_program_writes_for_each_case_gets_a_warning(folder):
    write = 'import subprocess, sys; subprocess.run([sys.executable, \'-c\', f\'open("disp.out", "w").write("{x}")\'])'
    write_notebook(folder, f"{write}\ndata_file = 'disp.out'\n{BODY}")
    table = sweep("mine.ipynb", {"x": [1, 2]}, "out", jobs=1)
    assert table["inverse"].tolist() == [2, 2.5]
    assert "disp.out keeps changing" in table["warnings"][1]


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("wait", [1, 2])
def test_an_interrupted_sweep_leaves_the_earlier_table(folder, wait):
    (folder / "grid.yaml").write_text(f"x: [1, 2]\nwait: [{wait}]\ndata_file: [data.txt]")
    (folder / "data.txt").write_text("10")
    (go := folder / "log" / "go").touch()
    assert subprocess.run(COMMAND).returncode == 0
    before = {path: path.read_bytes() for path in (folder / "out/results.csv", folder / "out/plots/x.png")}
    go.unlink()
    (folder / "data.txt").write_text("20")
    with subprocess.Popen([*COMMAND[:-1], "1"], stdout=subprocess.PIPE, text=True) as process:
        wait_until(lambda: len(started(folder)) == 2 + wait and len(list(folder.glob("out/cases/*"))) == 1 + wait)
        process.send_signal(signal.SIGINT)
        assert "results.csv is still the earlier sweep's" in process.communicate(timeout=60)[0]
    assert {path: path.read_bytes() for path in before} == before


def test_two_sweeps_may_share_a_folder(folder):
    (folder / "grid.yaml").write_text("x: [1, 2]\nwait: [2]")
    processes = [subprocess.Popen(COMMAND) for _ in range(2)]
    try:
        wait_until(lambda: [x for x, _ in started(folder)].count(2) == 2)
    finally:
        (folder / "log" / "go").touch()
    assert [process.wait() for process in processes] == [0, 0]
    table = pd.read_csv("out/results.csv")
    assert table["inverse"].tolist() == [1, 0.5]
    assert set(map(Path, table["folder"])) == {path.relative_to("out") for path in Path("out/cases").iterdir()}


def test_folders_of_the_first_release_open_and_resume(folder):
    archive = ["git", "-C", ROOT, "archive", "--format=zip", "5370768", "wallkit"]
    if not shutil.which("git") or (packed := subprocess.run(archive, capture_output=True)).returncode:
        pytest.skip("needs git, and the project's history")
    zipfile.ZipFile(io.BytesIO(packed.stdout)).extractall(folder / "release")
    released = os.environ | {"PYTHONPATH": str(folder / "release")}
    shutil.copy("mine.ipynb", "other.ipynb")
    (folder / "grid.yaml").write_text("x: [1, 2]")
    for words in (COMMAND, [*COMMAND[:3], "run", "mine.ipynb", "other.ipynb"]):
        assert subprocess.run(words, env=released).returncode == 0
    earlier = pd.read_csv("out/results.csv")["folder"]
    assert not list(folder.glob("out/cases/*/.wallkit-inputs.json"))

    (folder / "grid.yaml").write_text("x: [1, 2, 4]")
    for words in (COMMAND, [*COMMAND[:3], "run", "mine.ipynb", "-p", "x", "8"]):
        assert subprocess.run(words).returncode == 0
    assert pd.read_csv("out/results.csv")["inverse"].tolist() == [1, 0.5, 0.25]
    assert all((folder / "out" / case / "results.json").exists() for case in earlier)
    assert "0.125" in (folder / "output/mine/results.json").read_text()
    assert "other/" in (folder / "output/index.html").read_text(encoding="utf-8")
    assert not list(folder.rglob("*-edited-*"))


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


def test_a_download_makes_the_cases_run_again(folder, shared_downloads, monkeypatch):
    before = sweep("mine.ipynb", {"x": [1]}, "out")["folder"][0]
    monkeypatch.setenv("WALLKIT_DATA", str(shared_downloads))
    assert sweep("mine.ipynb", {"x": [1]}, "out")["folder"][0] != before and len(started(folder)) == 2
