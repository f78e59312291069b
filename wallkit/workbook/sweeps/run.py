"""Run the cases that a sweep's folder lacks, and gather them all into results.csv.

A case's folder is named by its fingerprint and appears whole, by a rename, so a folder that exists is finished. It
is kept for as long as the files that it read stay the same.
"""

import json
import shutil
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from tqdm import tqdm

from wallkit._cores import worker_count
from wallkit.errors import InputError
from wallkit.files.text import PathLike, unused_name
from wallkit.quantities.display import write_csv
from wallkit.text import Text, Wording, joined
from wallkit.workbook import outputs
from wallkit.workbook.contract import RESULTS_FILE, RESULTS_VERSION
from wallkit.workbook.execute import Kernels
from wallkit.workbook.job import Job, load_job
from wallkit.workbook.sweeps import reads
from wallkit.workbook.sweeps.cluster import run_on_cluster
from wallkit.workbook.sweeps.grid import RESERVED, Grid, grid_cases
from wallkit.workbook.sweeps.inputs import InputChangedError, Inputs

TABLE_FILE, CASES, PLOTS = "results.csv", "cases", "plots"
MAX_RESTARTS = 3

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
    language: str | None = None,
) -> pd.DataFrame:
    """Run a notebook for each combination of some parameters' values, as `wallkit sweep` does.

    Cases that the folder already has are kept, and failed ones are tried again.

    Args:
        notebook: A name, such as `02_pushover`, or a path.
        grid: Each parameter's list of values, as a mapping or a YAML file.
        out: The sweep's folder; by default, `output/sweep-NOTEBOOK`.
        jobs: How many cases run at once; by default, one for each core.
        scheduler: The address of a Dask scheduler, to run the cases on its workers.
        figures: Whether each case draws its figures.
        cell_timeout: The time allowed a cell, in s.
        progress: Called with each line of progress.
        language: `en` or `es`, for the progress, and for the notebook if it has a `language` parameter that the grid
            does not give.

    Returns:
        What results.csv holds: for each case, its parameters, `status` and headline results.

    Example:
        >>> from nbformat import v4, write
        >>> cell = v4.new_code_cell("storeys = 10", metadata={"tags": ["parameters"]})
        >>> write(v4.new_notebook(cells=[cell]), "mine.ipynb")
        >>> sweep("mine.ipynb", {"storeys": [8, 12]}, progress=lambda line: None)["status"].tolist()
        ['ok', 'ok']
    """
    job, wording = load_job(notebook, language, figures), Wording(language or "en")
    combinations = grid_cases(job, grid)
    if scheduler and jobs is not None:
        raise InputError("With a scheduler, its workers set how many cases run at once. Leave jobs out.")
    jobs = worker_count("jobs", jobs)
    folder = Path(out or f"output/sweep-{job.name}").expanduser()
    with outputs.staging(folder, [TABLE_FILE]) as scratch:
        (folder / CASES).mkdir(exist_ok=True)
        state = _Sweep(job, folder, jobs, scheduler, cell_timeout, progress, wording)
        try:
            for restarts in range(MAX_RESTARTS + 1):
                try:
                    state.run(combinations, scratch / str(restarts), last_try=restarts == MAX_RESTARTS)
                    break
                except InputChangedError as change:
                    if restarts == MAX_RESTARTS:
                        raise InputError("{change} Sweep again when nothing is writing to it.", change=change) from None
                    state.tell(Text("{change} Starting again with it as it is now.", change=change))
        except KeyboardInterrupt:
            if state.outcomes and _extends(table := state.table(), folder / TABLE_FILE):
                _publish(table, [], scratch, folder)
            elif (folder / TABLE_FILE).exists():
                state.tell(Text("results.csv is still the earlier sweep's."))
            raise
        table = state.table()
        for kept in _publish(table, list(combinations[0]), scratch, folder):
            state.tell(Text("Your edited file is kept as {path}", path=kept))
    return table


@dataclass
class _Sweep:
    """`outcomes` has each finished case's error, or an empty one; `doubts` has what its warnings must add."""

    job: Job
    folder: Path
    jobs: int
    scheduler: str | None
    cell_timeout: int
    progress: Callable[[str], None]
    wording: Wording
    cases: Cases = field(default_factory=dict)
    outcomes: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)

    def tell(self, text: Text) -> None:
        self.progress(self.wording.say(text))

    def run(self, combinations: list[dict[str, Any]], staged: Path, last_try: bool) -> None:
        """On one version of the inputs. One that changes at every try may be the notebook's own, so then it warns."""
        job, kept, self.outcomes = self.job, self.folder / CASES, {}
        with outputs.locked(self.folder):
            plots = [name for name in outputs.written_files(self.folder) if name.startswith(f"{PLOTS}/")]
        inputs = Inputs(job, {self.folder / name for name in (TABLE_FILE, *plots)})
        cases = self.cases = {inputs.fingerprint(case): case for case in combinations}
        self.outcomes = {name: "" for name in cases if _is_done(kept / name, inputs)}
        waiting = {name: case for name, case in cases.items() if name not in self.outcomes}
        about = {"notebook": job.name, "total": len(cases), "done": len(self.outcomes), "folder": self.folder}
        self.tell(Text("{notebook}: {total} cases, {done} already done, in {folder}", **about))
        staged.mkdir()
        if self.scheduler and waiting:
            running = run_on_cluster(self.scheduler, job, waiting, inputs, staged, self.cell_timeout)
        else:
            kernels = Kernels(self.cell_timeout, extension=reads.__name__)
            running = kernels.each(lambda name: job.attempt(kernels, cases[name], staged / name), waiting, self.jobs)
        unit = self.wording.say(Text("case"))
        with closing(running), tqdm(total=len(waiting), unit=unit, leave=False, disable=None) as bar:
            for number, (name, error) in enumerate(running, 1):
                if changed := inputs.record(cases[name], staged / name):
                    if not last_try:
                        raise InputChangedError(changed)
                    self.doubts[name] = Text(
                        "{path} keeps changing, so the cases may not have read the same one.", path=changed
                    )
                with outputs.locked(self.folder):
                    _keep(staged / name, kept, bool(error), inputs)
                self.outcomes[name] = error
                bar.update()
                if (problem := error or self.doubts.get(name)) or bar.disable:
                    bar.clear()
                    values = ", ".join(f"{key} = {value}" for key, value in cases[name].items())
                    self.tell(joined(": ", [f"[{number}/{len(waiting)}] {values}", problem or "ok"]))

    def table(self) -> pd.DataFrame:
        """A row for each case that has run, in the grid's order."""
        rows = []
        for name in filter(self.outcomes.__contains__, self.cases):
            case, error = self.cases[name], self.outcomes[name]
            row = {key: json.dumps(value) if isinstance(value, list | dict) else value for key, value in case.items()}
            if found := not error and _results(self.folder / CASES / name):
                row |= {f"result_{key}" if key in (*case, *RESERVED) else key: v for key, v in found["results"].items()}
                warnings = " ".join(filter(None, [*found.get("warnings", []), self.doubts.get(name)]))
                rows.append(row | {"status": "ok", "error": "", "warnings": warnings, "folder": f"{CASES}/{name}"})
            else:
                where = f"{CASES}/{name}-failed" if error else f"{CASES}/{name}"
                error = error or Text("its results.json is missing or damaged.")
                rows.append(row | {"status": "failed", "error": error, "warnings": "", "folder": where})
        table, first = pd.DataFrame(rows), [*next(iter(self.cases.values())), "status"]
        headline = {name: table[name].astype(float) for name in table if name not in (*first, *RESERVED)}
        return table.assign(**headline).reindex(columns=[*first, *headline, *RESERVED[1:]])


def _is_done(case: Path, inputs: Inputs) -> bool:
    return _results(case) is not None and inputs.were_read_by(case)


def _keep(staged: Path, cases: Path, failed: bool, inputs: Inputs) -> None:
    failure, target = cases / f"{staged.name}-failed", cases / staged.name
    shutil.rmtree(failure, ignore_errors=True)
    if not failed and target.exists():
        if _is_done(target, inputs):  # By another sweep in this folder.
            return
        target.rename(unused_name(target, "earlier"))
    staged.rename(failure if failed else target)


def _extends(table: pd.DataFrame, earlier: Path) -> bool:
    """Whether an unfinished table has every case of the earlier one, and more."""
    try:
        before = pd.read_csv(earlier)["folder"] if earlier.exists() else []
    except (OSError, ValueError, KeyError):
        return False
    had, has = ({str(name).removesuffix("-failed") for name in each} for each in (before, table["folder"]))
    return had < has


def _results(case: Path) -> dict[str, Any] | None:
    try:
        results = json.loads((case / RESULTS_FILE).read_text(encoding="utf-8"))
        usable = results["format_version"] == RESULTS_VERSION and isinstance(results["results"], dict)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return results if usable else None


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
    with outputs.locked(folder):
        return outputs.publish(staged, folder, also=[PLOTS])
