"""A small notebook to sweep, which logs each run to the folder named in `log`."""

import time

import nbformat
import psutil
from nbformat.v4 import new_code_cell, new_notebook

PARAMETERS = "x = 1.0\nkind = 'a'\ndata_file = ''\nlog = ''\nwait = -1.0"
BODY = """
import json, os, pathlib, time
pathlib.Path(log.removeprefix("to:"), f"{x:g}-{os.getpid()}").touch()
while x == wait and not pathlib.Path(log.removeprefix("to:"), "go").exists():
    time.sleep(0.05)
extra = float(pathlib.Path(data_file).read_text()) if data_file else 0
results = {"results": {"inverse": 1 / x + extra}}
pathlib.Path(os.environ["WALLKIT_OUTPUT"], "results.json").write_text(json.dumps(results))
"""


def write_notebook(folder, body=BODY):
    (folder / "log").mkdir(exist_ok=True)
    # The prefix keeps the log from being taken for an input.
    parameters = PARAMETERS.replace("log = ''", f"log = {'to:' + str(folder / 'log')!r}")
    cells = [new_code_cell(parameters, metadata={"tags": ["parameters"]}), new_code_cell(body)]
    nbformat.write(new_notebook(cells=cells), folder / "mine.ipynb")


def started(folder):
    """The x and the kernel's process of each run so far."""
    return sorted(tuple(map(int, path.name.split("-"))) for path in (folder / "log").glob("*-*"))


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
