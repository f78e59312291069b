"""Execute one notebook through papermill, on this Python, whatever kernels are registered."""

import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from wallkit import errors
from wallkit.errors import WallkitError
from wallkit.workbook.contract import OUTPUT_VARIABLE

_VALIDITY_WARNING = re.compile(r"ValidityWarning: (.*)")


def execute(
    name: str, notebook: NotebookNode, parameters: Mapping[str, Any], folder: Path, cell_timeout: int
) -> NotebookNode:
    """Run in the working folder, so that relative paths are the user's. Cells tagged `skip-execution` are skipped."""
    try:
        return papermill.execute_notebook(
            notebook,
            None,
            dict(parameters),
            kernel_name="python3",
            language="python",
            progress_bar={"desc": name, "leave": False, "disable": None},
            execution_timeout=cell_timeout,
            kernel_manager_class=_manager_writing_to(folder),
        )
    except papermill.PapermillExecutionError as error:
        if error.ename in errors.__all__:
            raise getattr(errors, error.ename, WallkitError)(f"{name}: {error.evalue}") from None
        cause = " ".join(f"{error.ename}: {error.evalue}".split())[:300]
        raise WallkitError(
            f"{name}: cell [{error.exec_count}] raised {cause}. Open the notebook to see where."
        ) from None
    except CellTimeoutError:
        raise WallkitError(
            f"{name}: a cell ran for over {cell_timeout} s. Raise --cell-timeout, or ask for less."
        ) from None
    except DeadKernelError:
        raise WallkitError(f"{name}: the kernel died, perhaps out of memory. Free some, or ask for less.") from None
    except RuntimeError as error:
        raise WallkitError(f"{name}: the kernel did not start ({error}). Check that ipykernel imports.") from None


def validity_warnings(executed: NotebookNode) -> list[str]:
    """What the notebook warned of, each once, since nobody watches a headless run's cells."""
    streams = (
        output.text for cell in executed.cells for output in cell.get("outputs", []) if output.get("name") == "stderr"
    )
    return list(dict.fromkeys(found for text in streams for found in _VALIDITY_WARNING.findall(text)))


def _manager_writing_to(folder: Path) -> type[AsyncKernelManager]:
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", "--log-level=CRITICAL"]
    # Jupyter expands $NAME in a kernel's environment; $$ is a literal dollar.
    environment = {OUTPUT_VARIABLE: str(folder.resolve()).replace("$", "$$")}
    spec = KernelSpec(argv=argv, env=environment, language="python", display_name="wallkit")

    class Manager(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:
            return spec

    return Manager
