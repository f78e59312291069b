"""`make bench`: wallkit beside its peers, on the same problems in the same run. See docs/performance.md."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import warnings
from itertools import groupby
from pathlib import Path

import numpy as np

from tests.benchmarks import building_cases, own_cases
from tests.benchmarks.peer_cases import CASES
from tests.benchmarks.timing import timed
from wallkit.errors import ValidityWarning

AGREEMENT = 0.01
FIRST_CALL = """
import json, pathlib, re, sys
from tests.benchmarks.peer_cases import CASES, timed
seconds = timed(CASES[sys.argv[1]]().ours)[0]
peak = re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]
print(json.dumps([seconds, int(peak) / 1024]))
"""


def against_peer(name):
    case = CASES[name]()
    answer = case.ours()
    trials = [(*case.theirs(settings, answer, True), settings) for settings in case.settings]
    finalists = sorted((trial for trial in trials if trial[1] < AGREEMENT), key=lambda trial: trial[0])[:3]
    ours, theirs = [], []
    # Interleaved, so that a busy spell of the machine slows both.
    for *_, settings in finalists * 2:
        ours += [timed(case.ours)[0] for _ in range(5)]
        theirs.append((*case.theirs(settings, answer, False), settings))
    agreeing = [run for run in theirs if run[1] < AGREEMENT]
    if not agreeing:
        sys.exit(f"{name}: no settings of {case.peer} agree with wallkit within 1%: {trials}")
    seconds, difference, settings = min(agreeing, key=lambda run: run[0])
    print(f"{name}: {case.peer} at its best with {settings}")
    return name, case.peer, min(ours), seconds, seconds / min(ours), difference


def first_call(name):
    """Seconds in a new process that compiles, and then in one that finds the cache; and that one's peak megabytes."""
    with tempfile.TemporaryDirectory() as cache:
        words, environment = [sys.executable, "-c", FIRST_CALL, name], os.environ | {"NUMBA_CACHE_DIR": cache}
        runs = [subprocess.run(words, env=environment, capture_output=True, text=True, check=True) for _ in range(2)]
    cold, warm = (json.loads(run.stdout.splitlines()[0]) for run in runs)
    return name, cold[0], *warm


def write(path, header, rows):
    cells = [[f"{value:.4g}" if isinstance(value, float | np.floating) else value for value in row] for row in rows]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(), *cells])
    print(path.read_text(encoding="utf-8"))


def alone(rows):
    return [(name, "", seconds, "", "", "") for name, seconds in rows]


TIMES, GROWTH = "case peer wallkit_s peer_s ratio max_difference", "case usual_s tenfold_s usual_mb tenfold_mb"
# By name: the file that a part of the benchmark goes to, that file's header, and the function that gives its rows.
PARTS = {
    **{name: ("bench", TIMES, lambda name=name: [against_peer(name)]) for name in CASES},
    "studies": ("bench", TIMES, lambda: alone(own_cases.studies())),
    "building_design": ("bench", TIMES, lambda: alone([("building_design", building_cases.design())])),
    "sliders": ("bench", TIMES, lambda: alone(own_cases.sliders())),
    "first_call": ("bench-first-call", "case compiling_s cached_s process_mb", lambda: map(first_call, CASES)),
    "growth": ("bench-growth", GROWTH, own_cases.growth),
    "building_growth": ("bench-growth", GROWTH, lambda: own_cases.grown(building_cases.growth())),
    "notebooks": ("bench-notebooks", "case seconds kernel_mb", own_cases.notebooks),
}


def main(folder, names):
    """With `names`, only those parts run, and their files end in `-some` so that a whole run's are kept."""
    if unknown := [name for name in names if name not in PARTS]:
        sys.exit(f"There is no case {unknown[0]}. Choose from: {', '.join(PARTS)}.")
    warnings.simplefilter("ignore", ValidityWarning)
    folder.mkdir(parents=True, exist_ok=True)
    chosen = [part for name, part in PARTS.items() if name in names or not names]
    for (file, header), parts in groupby(chosen, key=lambda part: part[:2]):
        write(folder / f"{file}{'-some' * bool(names)}.csv", header, [row for *_, rows in parts for row in rows()])


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
