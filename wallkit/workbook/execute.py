"""Execute notebooks through papermill, on this Python, whatever kernels are registered."""

import contextlib
import os
import re
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

from wallkit import errors
from wallkit.errors import WallkitError
from wallkit.text import Text, joined
from wallkit.workbook._imports import deferred_address_checks
from wallkit.workbook.contract import WARNING_METADATA

with deferred_address_checks():
    import papermill
    from nbclient.exceptions import CellTimeoutError, DeadKernelError
    from nbformat import NotebookNode

Item = TypeVar("Item")
Result = TypeVar("Result")

# Kernels started at once race for ports.
START_GAP_SECONDS, START_ATTEMPTS = 0.2, 3
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_VALIDITY_WARNING = re.compile(r"ValidityWarning: (.*)")
_STARTING = threading.Lock()


class Kernels:
    """Runs notebooks, from any number of threads, and can stop them all. Each kernel loads the IPython `extension`."""

    def __init__(self, cell_timeout: int, working_folder: Path | None = None, extension: str = "") -> None:
        self._cell_timeout, self._working_folder, self._extension = cell_timeout, working_folder, extension
        self._processes: list[psutil.Process] = []
        self._stopped = False

    def execute(
        self, notebook: NotebookNode, parameters: Mapping[str, Any], target: Path, environment: Mapping[str, str]
    ) -> NotebookNode:
        """Saved to `target`, even if a cell fails. Cells tagged `skip-execution` are skipped."""
        once = partial(
            papermill.execute_notebook,
            notebook,
            str(target.resolve()).replace("{", "{{").replace("}", "}}"),  # papermill formats its paths.
            dict(parameters),
            kernel_name="python3",
            language="python",
            progress_bar=False,
            request_save_on_cell_execute=False,
            autosave_cell_every=0,
            execution_timeout=self._cell_timeout,
            kernel_manager_class=self._manager(environment),
            shutdown_kernel="immediate",
        )
        refusal = WallkitError
        try:
            for _ in range(START_ATTEMPTS - 1):
                try:
                    return once()
                except RuntimeError as error:
                    if isinstance(error, DeadKernelError) or self._stopped:
                        raise
            return once()
        except papermill.PapermillExecutionError as error:
            if error.ename in errors.__all__:  # Already in the notebook's language.
                refusal, problem = getattr(errors, error.ename), error.evalue
            else:
                cause, cell = " ".join(f"{error.ename}: {error.evalue}".split())[:300], error.exec_count
                problem = Text("cell [{cell}] raised {cause}. Open the notebook to see where.", cell=cell, cause=cause)
        except CellTimeoutError:
            limit = self._cell_timeout
            problem = Text("a cell ran for over {limit} s. Raise --cell-timeout, or ask for less.", limit=limit)
        except DeadKernelError:
            problem = Text("the kernel died, perhaps out of memory. Free some, or ask for less.")
        except RuntimeError as error:
            problem = Text("the kernel did not start ({error}). Check that ipykernel imports.", error=str(error))
        raise refusal(joined(": ", [target.stem, problem]))

    def each(
        self, work: Callable[[Item], Result], items: Iterable[Item], jobs: int
    ) -> Generator[tuple[Item, Result], None, None]:
        """In the order in which they finish. Leaving early, as on Ctrl-C, stops every kernel."""
        pool = ThreadPoolExecutor(jobs)
        try:
            futures = {pool.submit(work, item): item for item in items}
            for future in as_completed(futures):
                yield futures[future], future.result()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            self.stop()
            pool.shutdown()

    def stop(self) -> None:
        with _STARTING:
            self._stopped = True
            for process in self._processes:
                with contextlib.suppress(psutil.Error):
                    process.kill()

    def _manager(self, environment: Mapping[str, str]) -> type[AsyncKernelManager]:
        options = ["--log-level=CRITICAL", "--HistoryManager.enabled=False"]
        if self._extension:
            options += [f"--ext={self._extension}", "--IPKernelApp.reraise_ipython_extension_failures=True"]
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", *options]
        # Jupyter expands $NAME in a kernel's environment; $$ is a literal dollar.
        variables = ONE_THREAD | {name: value.replace("$", "$$") for name, value in environment.items()}
        spec, kernels = KernelSpec(argv=argv, env=variables, language="python", display_name="wallkit"), self

        class Manager(AsyncKernelManager):
            @property
            def kernel_spec(self) -> KernelSpec:
                return spec

            async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
                with _STARTING:
                    if kernels._stopped:
                        raise RuntimeError("the run was stopped")
                    await super().start_kernel(**options | {"cwd": os.fspath(kernels._working_folder or Path.cwd())})
                    running = [process for process in kernels._processes if process.is_running()]
                    kernels._processes = [*running, psutil.Process(self.provisioner.pid)]  # type: ignore[union-attr]
                    time.sleep(START_GAP_SECONDS)

        return Manager


def validity_warnings(executed: NotebookNode) -> list[str]:
    """What the notebook warned of, each once, since nobody watches a headless run's cells."""
    found = []
    for output in (output for cell in executed.cells for output in cell.get("outputs", [])):
        if warning := output.get("metadata", {}).get(WARNING_METADATA):
            found.append(warning["message"])
        elif output.get("name") == "stderr":  # From a notebook that has installed no locale.
            found += _VALIDITY_WARNING.findall(output.text)
    return list(dict.fromkeys(found))
