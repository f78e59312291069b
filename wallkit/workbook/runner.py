"""`wallkit run`: check the request, execute each notebook aside, and only then touch the output folder."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from wallkit._cores import worker_count
from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.files.text import PathLike
from wallkit.text import LANGUAGES, Text, Wording
from wallkit.workbook import outputs
from wallkit.workbook.contract import CLAIMS_FILE, RESULTS_FILE, SCORECARD_FILE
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
    language: str | None = None,
) -> Path:
    """Run notebooks, and write their figures, tables and scorecards to a folder, as `wallkit run` does.

    If any notebook fails, the folder is left as it was.

    Args:
        notebooks: Names, such as `02_pushover`, or paths. With none, all the bundled notebooks run.
        parameters: Values by name. Each goes to the notebooks that declare it.
        out: The output folder.
        jobs: How many notebooks run at once; by default, one for each core.
        figures: Whether figures are drawn.
        cell_timeout: The time allowed a cell, in s.
        progress: Called with each line of progress.
        language: `en` or `es`, for the progress, the gallery and the notebooks that have a `language` parameter.
            A `language` among `parameters` prevails in the notebooks.

    Returns:
        The path of the gallery, `index.html`.

    Example:
        >>> from nbformat import v4, write
        >>> write(v4.new_notebook(cells=[v4.new_code_cell("1 + 1")]), "mine.ipynb")
        >>> run_notebooks("mine.ipynb", out="out", progress=lambda line: None).as_posix()
        'out/index.html'
    """
    chosen = notebooks if isinstance(notebooks, Sequence) and not isinstance(notebooks, str) else [notebooks]
    loaded = [load_job(notebook, language, figures) for notebook in chosen or bundled_notebooks().values()]
    overrides = _overrides(loaded, parameters or {})
    jobs = worker_count("jobs", jobs)
    spoken = language or (parameters or {}).get("language")
    wording = Wording(spoken if spoken in LANGUAGES else "en")
    folder, kernels = Path(out).expanduser(), Kernels(cell_timeout)
    always = (RESULTS_FILE, SCORECARD_FILE, CLAIMS_FILE)
    fixed = [f"{job.name}/{file}" for job in loaded for file in (f"{job.name}.ipynb", *always)]
    with outputs.staging(folder, [GALLERY_FILE, *fixed]) as scratch:
        staged = scratch / "new"

        def run(job: Job) -> tuple[list[str], float]:
            started = time.perf_counter()
            results = job.run(kernels, overrides[job.name], staged / job.name)
            return results["warnings"], time.perf_counter() - started

        progress(wording.say(Text("Running {names} ...", names=", ".join(job.name for job in loaded))))
        with closing(kernels.each(run, loaded, jobs)) as finished:
            for number, (job, (warnings, seconds)) in enumerate(finished, 1):
                done = wording.say(Text("done in {seconds:.0f} s", seconds=seconds))
                progress(f"[{number}/{len(loaded)}] {job.name}: {done}")
                for warning in warnings:
                    progress("      " + wording.say(Text("Warning: {message}", message=warning)))
        with outputs.locked(folder):
            earlier = {name.split("/")[0] for name in outputs.written_files(folder) if "/" in name}
            runs = {name: folder / name for name in earlier} | {job.name: staged / job.name for job in loaded}
            (staged / GALLERY_FILE).write_text(render_gallery(runs, wording), encoding="utf-8")
            edited = outputs.publish(staged, folder)
        for kept in edited:
            progress(wording.say(Text("Your edited file is kept as {path}", path=kept)))
    return folder / GALLERY_FILE


def _overrides(jobs: Sequence[Job], parameters: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    names = [job.name for job in jobs]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(
            "Two notebooks are named {name} and would share a folder. Rename or drop one.", name=repeated[0]
        )
    with refusal_at(", ".join(names)):
        for name in parameters:
            require_choice(Text("parameter"), name, dict.fromkeys(known for job in jobs for known in job.defaults))
    return {
        job.name: {
            name: convert(name, value, job.defaults[name]) for name, value in parameters.items() if name in job.defaults
        }
        for job in jobs
    }
