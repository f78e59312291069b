"""Run the cases that a sweep's folder lacks, and gather them all into results.csv.

A case's folder is named by its fingerprint and appears whole, by a rename, so a folder that exists is finished and
is never stale.
"""

import json
import shutil
from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd
from tqdm import tqdm

from wallkit._cores import worker_count
from wallkit._display import write_csv
from wallkit._files import PathLike
from wallkit.errors import InputError, WallkitError
from wallkit.workbook import outputs
from wallkit.workbook.contract import RESULTS_FILE, RESULTS_VERSION
from wallkit.workbook.execute import Kernels
from wallkit.workbook.job import Job, load_job
from wallkit.workbook.sweeps.cluster import run_on_cluster
from wallkit.workbook.sweeps.grid import RESERVED, Grid, grid_cases
from wallkit.workbook.sweeps.inputs import Inputs

TABLE_FILE, CASES, PLOTS = "results.csv", "cases", "plots"

Cases = Mapping[str, Mapping[str, Any]]


def sweep(
    notebook: PathLike,
    grid: Grid,
    out: PathLike | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    figures: bool = True,
    cell_timeout: int = 600,
    progress: Callable[[str], None] = print,
) -> pd.DataFrame:
    """Run `notebook` for each combination in `grid`, a mapping or a YAML file; return what results.csv holds.

    Cases that `out` already has are kept, and failed ones are tried again. `out` is `output/sweep-NOTEBOOK` by default.
    """
    job = load_job(notebook)
    combinations = grid_cases(job, grid)
    if scheduler and jobs is not None:
        raise InputError("With a scheduler, its workers set how many cases run at once. Leave jobs out.")
    jobs = worker_count("jobs", jobs)
    folder = Path(out or f"output/sweep-{job.name}").expanduser()
    inputs = Inputs(job, figures, folder)
    cases = {inputs.fingerprint(case): case for case in combinations}
    errors: dict[str, str] = {}
    with outputs.staging(folder, [TABLE_FILE]) as scratch:
        (folder / CASES).mkdir(exist_ok=True)
        waiting = {name: case for name, case in cases.items() if _results(folder / CASES / name) is None}
        progress(f"{job.name}: {len(cases)} cases, {len(cases) - len(waiting)} already done, in {folder}")
        options = figures, cell_timeout
        running = (
            run_on_cluster(scheduler, job, waiting, inputs, scratch, options)
            if scheduler and waiting
            else _run_here(job, waiting, scratch, jobs, *options)
        )
        bar = tqdm(total=len(waiting), unit="case", leave=False, disable=None)
        try:
            with closing(running), bar:
                for number, (name, error) in enumerate(running, 1):
                    _keep(scratch / name, folder / CASES, bool(error))
                    errors[name] = error
                    bar.update()
                    if error or bar.disable:
                        bar.clear()
                        progress(f"[{number}/{len(waiting)}] {_described(cases[name])}: {error or 'ok'}")
        except KeyboardInterrupt:
            _publish(_table(cases, errors, folder), [], scratch, folder)
            raise
        table = _table(cases, errors, folder)
        for kept in _publish(table, list(combinations[0]), scratch, folder):
            progress(f"Your edited file is kept as {kept}")
    return table


def _run_here(
    job: Job, cases: Cases, staged: Path, jobs: int, figures: bool, cell_timeout: int
) -> Generator[tuple[str, str], None, None]:
    kernels = Kernels(cell_timeout)

    def run(name: str) -> str:
        try:
            job.run(kernels, cases[name], staged / name, figures)
        except WallkitError as error:
            return str(error)
        return ""

    return kernels.each(run, cases, jobs)


def _keep(staged: Path, cases: Path, failed: bool) -> None:
    failure, target = cases / f"{staged.name}-failed", cases / staged.name
    shutil.rmtree(failure, ignore_errors=True)
    if not failed and target.exists():  # Its results were deleted or damaged.
        target.rename(outputs.unused_name(target))
    staged.rename(failure if failed else target)


def _results(case: Path) -> dict[str, Any] | None:
    try:
        results = json.loads((case / RESULTS_FILE).read_text(encoding="utf-8"))
        usable = results["format_version"] == RESULTS_VERSION and isinstance(results["results"], dict)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return results if usable else None


def _described(case: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in case.items())


def _table(cases: Cases, errors: Mapping[str, str], folder: Path) -> pd.DataFrame:
    """A row for each case that has run, in the grid's order."""
    rows = []
    for name, case in cases.items():
        row = {key: json.dumps(value) if isinstance(value, list | dict) else value for key, value in case.items()}
        if found := _results(folder / CASES / name):
            headline = {f"result_{key}" if key in (*case, *RESERVED) else key: v for key, v in found["results"].items()}
            notes = {"warnings": " ".join(found.get("warnings", [])), "folder": f"{CASES}/{name}"}
            rows.append(row | {"status": "ok", "error": ""} | headline | notes)
        elif name in errors:
            rows.append(
                row | {"status": "failed", "error": errors[name], "warnings": "", "folder": f"{CASES}/{name}-failed"}
            )
    table, first = pd.DataFrame(rows), [*next(iter(cases.values())), "status"]
    headline = {name: table[name].astype(float) for name in table if name not in (*first, *RESERVED)}
    return table.assign(**headline).reindex(columns=[*first, *headline, *RESERVED[1:]])


def _publish(table: pd.DataFrame, swept: list[str], scratch: Path, folder: Path) -> list[Path]:
    staged = scratch / "new"
    (staged / PLOTS).mkdir(parents=True)
    write_csv(table, staged / TABLE_FILE)
    results = [name for name in table if name not in (*swept, *RESERVED) and table[name].notna().any()]
    varied = [name for name in swept if table[name].nunique(dropna=False) > 1]
    if results and varied:
        from wallkit.plots.sweeps import plot_sweep  # Slow to import.

        for name in varied:
            plot_sweep(table, name, varied, results).savefig(staged / PLOTS / f"{name}.png", dpi=120)
    return outputs.publish(staged, folder, scratch / "old", also=[PLOTS])
