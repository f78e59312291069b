"""`wallkit run`: check the request, execute each notebook aside, and only then touch the output folder."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from wallkit._cores import worker_count
from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.files.text import PathLike
from wallkit.workbook import outputs
from wallkit.workbook.contract import RESULTS_FILE, SCORECARD_FILE
from wallkit.workbook.execute import Kernels
from wallkit.workbook.gallery import GALLERY_FILE, render_gallery
from wallkit.workbook.job import Job, bundled_notebooks, load_job
from wallkit.workbook.parameters import convert


def run_notebooks(
    notebooks: Sequence[PathLike] | PathLike = (),
    parameters: Mapping[str, Any] | None = None,
    out: PathLike = "output",
    *,
    jobs: int | None = None,
    figures: bool = True,
    cell_timeout: int = 600,
    progress: Callable[[str], None] = print,
) -> Path:
    """Run notebooks, by name or path, or else all of them, `jobs` at a time; return the gallery's path.

    Each parameter goes to the notebooks that declare it. If any notebook fails, `out` is left as it was.
    """
    chosen = notebooks if isinstance(notebooks, Sequence) and not isinstance(notebooks, str) else [notebooks]
    loaded = [load_job(notebook) for notebook in chosen or bundled_notebooks().values()]
    overrides = _overrides(loaded, parameters or {})
    jobs = worker_count("jobs", jobs)
    folder, kernels = Path(out).expanduser(), Kernels(cell_timeout)
    fixed = [f"{job.name}/{file}" for job in loaded for file in (f"{job.name}.ipynb", RESULTS_FILE, SCORECARD_FILE)]
    with outputs.staging(folder, [GALLERY_FILE, *fixed]) as scratch:
        staged = scratch / "new"

        def run(job: Job) -> tuple[list[str], float]:
            started = time.perf_counter()
            results = job.run(kernels, overrides[job.name], staged / job.name, figures)
            return results["warnings"], time.perf_counter() - started

        progress(f"Running {', '.join(job.name for job in loaded)} ...")
        with closing(kernels.each(run, loaded, jobs)) as finished:
            for number, (job, (warnings, seconds)) in enumerate(finished, 1):
                progress(f"[{number}/{len(loaded)}] {job.name}: done in {seconds:.0f} s")
                for warning in warnings:
                    progress(f"      Warning: {warning}")
        with outputs.locked(folder):
            earlier = {name.split("/")[0] for name in outputs.written_files(folder) if "/" in name}
            runs = {name: folder / name for name in earlier} | {job.name: staged / job.name for job in loaded}
            (staged / GALLERY_FILE).write_text(render_gallery(runs), encoding="utf-8")
            edited = outputs.publish(staged, folder)
        for kept in edited:
            progress(f"Your edited file is kept as {kept}")
    return folder / GALLERY_FILE


def _overrides(jobs: Sequence[Job], parameters: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    names = [job.name for job in jobs]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Two notebooks are named {repeated[0]} and would share a folder. Rename or drop one.")
    with refusal_at(", ".join(names)):
        for name in parameters:
            require_choice("parameter", name, dict.fromkeys(known for job in jobs for known in job.defaults))
    return {
        job.name: {
            name: convert(name, value, job.defaults[name]) for name, value in parameters.items() if name in job.defaults
        }
        for job in jobs
    }
