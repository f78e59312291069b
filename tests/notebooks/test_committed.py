"""The notebooks as committed. nbval itself runs them, from `make test`."""

import re
import subprocess
import sys

import nbformat
import pytest

from tests.cases import ROOT

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_executed_small_and_free_of_its_machine(path):
    notebook = nbformat.read(path, as_version=4)
    assert path.stat().st_size < 2 * 2**20
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    for cell in notebook.cells:
        assert set(cell.metadata) <= {"tags"}
        if cell.cell_type == "code":
            has_sliders = bool(re.search(r"_panel\(", cell.source))
            assert has_sliders == ({"skip-execution", "nbval-skip"} <= set(cell.metadata.get("tags", [])))
            assert has_sliders == (cell.execution_count is None)
            for output in cell.outputs:
                assert output.get("name") != "stderr"
                assert not re.search(r"(?<![\w/])/\w+/\w+|[A-Z]:\\", output.get("text") or output.data["text/plain"])


def test_a_changed_number_fails_nbval(tmp_path):
    notebook = nbformat.read(NOTEBOOKS[0], as_version=4)
    cell = next(cell for cell in notebook.cells if "report.compare" in cell.source)
    shown = cell.outputs[0].data
    shown["text/plain"], changes = re.subn(
        r"(P5 +\d\.\d\d)(\d)", lambda m: f"{m[1]}{(int(m[2]) + 1) % 10}", shown["text/plain"]
    )
    assert changes == 1
    nbformat.write(notebook, tmp_path / "changed.ipynb")
    words = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "changed.ipynb"]
    result = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert "Cell outputs differ" in result.stdout
    assert re.search(r"\b1 failed, \d+ passed", result.stdout)
