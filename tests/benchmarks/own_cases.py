"""What has no peer: whole studies, the sliders, growth with size, and the notebooks' memory."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import psutil

from tests.benchmarks.peer_cases import bilinear_system, t_wall
from tests.benchmarks.timing import best, timed
from tests.cases import example_panels
from wallkit import plots, squat
from wallkit.records import gather_records, library_names, library_record, read_record, response_spectrum
from wallkit.sections import fibres, moment_curvature
from wallkit.structures import incremental_analysis, time_history
from wallkit.studies import lumio2022, ulloa2013
from wallkit.units import g
from wallkit.workbook.job import bundled_notebooks

WALLKIT = [sys.executable, "-m", "wallkit"]
LEVELS = np.linspace(0.3, 3, 10) * g


def studies():
    walls = ulloa2013.with_assumed_steel(ulloa2013.database(), 0.03, 400e6)
    yield "squat_database", best(partial(squat.predict, walls, squat.PANEL_MODELS, warn=False), 3)
    system, records = lumio2022.wall_system(lumio2022.building()), gather_records(library_names("crustal"))
    time_history(system, library_record())
    yield "thousand_histories", timed(incremental_analysis, system, records, LEVELS, threads=2)[0]
    yield "help", best(partial(subprocess.run, [*WALLKIT, "--help"], check=True, capture_output=True))


def sliders():
    """The median over one move of each control. The redraw is the figure, its picture and the table."""
    for name, make in example_panels().items():
        panel, moves, spent = make(), [], {}

        def clocked(function, key, *arguments, spent=spent, **options):
            seconds, result = timed(function, *arguments, **options)
            spent[key] = spent.get(key, 0) + seconds
            return result

        panel.draw = partial(clocked, panel.draw, "draw")
        plotters = {each: partial(clocked, getattr(plots, each), "plot") for each in plots.__all__}
        with mock.patch.multiple(plots, **plotters):
            for control in panel.controls.values():
                panel.reset()
                spent.clear()
                seconds = timed(_move, control)[0]
                if "draw" in spent:
                    moves.append((computing := spent["draw"] - spent["plot"], seconds - computing))
        for part, values in zip(("compute", "redraw"), np.array(moves).T, strict=True):
            yield f"{name}_{part}", float(np.median(values))
        yield f"{name}_slowest_compute", max(computing for computing, _ in moves)


def _move(control):
    if hasattr(control, "options"):
        control.index = (control.index + 1) % len(control.options)
    elif isinstance(control.value, tuple):
        control.value = control.min, (control.min + control.max) / 2
    else:
        control.value += control.step if control.value < control.max else -control.step


def growth():
    """Seconds and megabytes allocated, at the usual size and at ten times it."""
    system, record, (section, load) = bilinear_system(), library_record(), t_wall()

    def longer(times):
        return replace(record, acceleration=np.tile(record.acceleration, times))

    def taller(times):
        # The same building, with its mass at more levels.
        heights, masses = (np.repeat(each, times) / times for each in (system.storey_heights, system.floor_masses))
        walls = [replace(wall, hinge_lengths=wall.hinge_lengths[:1]) for wall in system.walls]
        return replace(system, walls=walls, storey_heights=heights, floor_masses=masses)

    def wider(times):
        walls = [replace(wall, name=f"{wall.name} {copy}") for wall in system.walls for copy in range(times)]
        return replace(system, walls=walls, floor_masses=np.multiply(system.floor_masses, times))

    def finer(times):
        with mock.patch("wallkit.sections.solver.cut_fibres", partial(fibres.cut_fibres, strips=fibres.STRIPS * times)):
            moment_curvature(section, load, "bottom_in_compression")

    def saved(times, folder):
        motion = longer(10 * times)
        np.savetxt(
            path := Path(folder, f"{times}.csv"), np.column_stack([motion.time, motion.acceleration]), "%.6f", ","
        )
        return path

    with tempfile.TemporaryDirectory() as folder:
        cases = {
            "history, storeys": lambda times: partial(time_history, taller(times), record),
            "history, walls": lambda times: partial(time_history, wider(times), record),
            "history, samples": lambda times: partial(time_history, system, longer(times)),
            "moment_curvature, fibres": lambda times: partial(finer, times),
            "spectrum, samples": lambda times: partial(response_spectrum, longer(times)),
            "read_record, samples": lambda times: partial(read_record, saved(times, folder), units="m/s2"),
            "incremental_analysis, runs": lambda times: partial(
                incremental_analysis, system, {str(n): record for n in range(2 * times)}, LEVELS, threads=2
            ),
        }
        yield from grown(cases)


def grown(cases):
    for name, make in cases.items():
        usual, tenfold = make(1), make(10)
        yield name, best(usual, 3), best(tenfold, 2), _allocated(usual), _allocated(tenfold)


def _allocated(function):
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def notebooks():
    """Seconds, and the largest kernel's resident megabytes: all together, and one sweep case beside a bare kernel."""
    with tempfile.TemporaryDirectory() as folder:
        yield f"all {len(bundled_notebooks())} notebooks", *_watched("run", "--out", folder)
        for name in ("00_start_here", "02_pushover"):
            yield name, *_watched("run", name, "--out", folder)
            yield f"{name}, no figures", *_watched("run", name, "--no-figures", "--out", folder)
        (empty := Path(folder, "empty.ipynb")).write_text(
            '{"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}'
        )
        yield "an empty notebook", *_watched("run", os.fspath(empty), "--out", folder)


def _watched(*words):
    start, peak = time.perf_counter(), 0
    with psutil.Popen([*WALLKIT, *words], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max([peak, *(kernel.memory_info().rss for kernel in process.children())])
            time.sleep(0.1)
    assert process.returncode == 0
    return time.perf_counter() - start, peak / 2**20
