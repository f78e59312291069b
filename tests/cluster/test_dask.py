"""A sweep on a real scheduler and two worker processes, on loopback."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pandas as pd
import psutil
import pytest

from tests.workbook.sweep_cases import BODY, is_gone, started, wait_until, write_notebook
from wallkit.workbook import EXAMPLES, sweep

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Its address and its workers, which start in a folder of their own."""
    home = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:

        def start(*words):
            command = [sys.executable, "-m", "dask", *words, *LOOPBACK, "--scheduler-file", "scheduler.json"]
            process = stack.enter_context(subprocess.Popen(command, cwd=home))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        wait_until(lambda: any(path.stat().st_size for path in home.glob("scheduler.json")))
        workers = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
        yield json.loads((home / "scheduler.json").read_text())["address"], workers


def test_killing_a_worker_midway_changes_no_result(cluster, tmp_path, monkeypatch):
    address, workers = cluster
    monkeypatch.chdir(tmp_path)
    # On a worker, an input must be its own copy.
    write_notebook(
        tmp_path,
        f"{BODY}\nassert x != 5 or pathlib.Path(data_file).resolve().parent != pathlib.Path({str(tmp_path)!r})",
    )
    (tmp_path / "data.txt").write_text("10")
    grid = {"x": [1, 0, 3, 4], "wait": [3], "data_file": [str(tmp_path / "data.txt")]}
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(sweep, "mine.ipynb", grid | {"x": [*grid["x"], 5]}, "there", scheduler=address)
        try:
            wait_until(lambda: running.done() or 3 in dict(started(tmp_path)))
            worker = psutil.Process(dict(started(tmp_path))[3]).parent()
            assert worker.pid in [each.pid for each in workers]
            worker.kill()
        finally:
            (tmp_path / "log" / "go").touch()
        there = running.result(timeout=120)
    assert [x for x, _ in started(tmp_path)].count(3) == 2
    assert there["status"].tolist() == ["ok", "failed", "ok", "ok", "ok"]
    pd.testing.assert_frame_equal(there[:4], sweep("mine.ipynb", grid, "here"))
    wait_until(lambda: all(is_gone(pid) for _, pid in started(tmp_path)))


def test_a_building_travels_with_the_wall_table_that_it_names(cluster, tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    text = (EXAMPLES / "building.yaml").read_text(encoding="utf-8")
    (tmp_path / "b.yaml").write_text(text[: text.index("\nwalls:")] + "\nwalls: muros.csv", encoding="utf-8")
    (tmp_path / "muros.csv").write_bytes((EXAMPLES / "walls.csv").read_bytes())
    table = sweep("08_your_building", {"building_file": ["../b.yaml"]}, "out", scheduler=cluster[0], figures=False)
    assert table["status"].tolist() == ["ok"], table["error"].tolist()
    assert (tmp_path / "work" / "out" / table["folder"][0] / "report.html").exists()


def test_a_user_s_module_travels_and_counts(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_notebook(tmp_path, BODY.replace("results = {", "from helper import extra\nresults = {"))
    (tmp_path / "helper.py").write_text("from constants import extra")
    for extra in (10, 20):
        (tmp_path / "constants.py").write_text(f"extra = {extra}")
        assert sweep("mine.ipynb", {"x": [1]}, "out", scheduler=cluster[0])["inverse"].tolist() == [1 + extra]


def test_a_worker_that_lacks_the_downloads_gives_no_result(cluster, tmp_path, monkeypatch, fetched):
    monkeypatch.chdir(tmp_path)
    write_notebook(tmp_path)
    assert "other downloads" in sweep("mine.ipynb", {"x": [1]}, "out", scheduler=cluster[0])["error"][0]
