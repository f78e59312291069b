import ast
import importlib
import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

import wallkit
from tests import reference
from tests.cases import ROOT
from wallkit._jit import first_writable, kernel_digest
from wallkit.files.yaml import parse_yaml

# A module may import from its own folder and from the rows above it, but not from a neighbour in its row.
LAYERS = [
    ("__init__", "units", "text", "_arrays", "_jit"),
    ("errors", "_lanes_kernel"),
    ("quantities", "_cores"),
    ("files",),
    ("materials", "codes"),
    ("sections", "records"),
    ("structures.hinged", "squat"),
    ("structures.building", "structures.coupled"),
    ("structures.spatial",),
    ("structures.analyses",),
    ("structures",),
    ("design",),
    ("assessment",),
    ("studies",),
    ("matplotlib",),
    ("plots",),
    ("workbook",),
    ("__main__",),
]
RANK = {folder: rank for rank, folders in enumerate(LAYERS) for folder in folders}


def layer_of(module):
    parts = module.removeprefix("wallkit.").split(".")
    return next((name for name in (".".join(parts[:2]), parts[0]) if name in RANK), None)


def test_conda_and_pip_install_the_same_things():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *conda, pip = parse_yaml((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    expected = [
        f"python{project['requires-python']}",
        # What depends on the platform is a matter of pip's wheels.
        *(requirement for requirement in project["dependencies"] if ";" not in requirement),
        *project["optional-dependencies"]["test"],
    ]
    assert sorted(conda + pip["pip"]) == sorted([*expected, "pip", "-e ."])


def test_imports_point_down_the_layers():
    for path in (ROOT / "wallkit").rglob("*.py"):
        own = layer_of(".".join(path.relative_to(ROOT / "wallkit").with_suffix("").parts))
        assert own and (own != "structures" or path.parts[-2:] == ("structures", "__init__.py")), f"{path} has no layer"
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
                name = ".".join(filter(None, [getattr(node, "module", None), alias.name]))
                other = layer_of(name) if name.startswith(("wallkit.", "matplotlib")) else None
                assert other in (None, own) or RANK[other] < RANK[own], f"{path} imports {name}"


def test_the_subpackages_are_found_but_not_loaded():
    script = "import sys, wallkit; print(*dir(wallkit)); print('numpy' in sys.modules, wallkit.sections.__name__)"
    names, loaded = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    assert {"sections", "structures", "assessment", "plots", "units"} <= set(names.split())
    assert loaded == "False wallkit.sections"


@pytest.mark.parametrize("package", wallkit._SUBPACKAGES)
def test_the_public_names_exist(package):
    module = importlib.import_module(f"wallkit.{package}")
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


def test_editing_any_kernel_changes_the_cache_folder(tmp_path):
    package = shutil.copytree(ROOT / "wallkit", tmp_path / "wallkit", ignore=shutil.ignore_patterns("__pycache__"))
    compiled = [
        path for path in package.rglob("*.py") if re.search(r"^@\w*kernel$", path.read_text(encoding="utf-8"), re.M)
    ]
    digests = {kernel_digest(package)}
    for path in compiled:
        path.write_bytes(path.read_bytes() + b"#")
        digests.add(kernel_digest(package))
    assert len(digests) == len(compiled) + 1 > 3


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    (blocked := tmp_path / "file").touch()
    assert first_writable([blocked / "a", tmp_path / "b"]) == tmp_path / "b"
    script = """
from wallkit import _jit
_jit.first_writable = lambda folders: None
from wallkit.records import Record, _spectrum_kernel, response_spectrum
assert _spectrum_kernel.peak_displacements.stats.cache_path is None
print(round(response_spectrum(Record("step", 0.01, [1] * 200), 1.0, 0).pseudo_acceleration[0], 3))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "2.0"


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))], ids=os.path.basename)
def test_a_page_s_links_and_examples_work(page, tmp_path, monkeypatch, capsys):
    text = page.read_text(encoding="utf-8")
    assert [link for link in re.findall(r"\]\((?!https:)([^)#]+)", text) if not (page.parent / link).exists()] == []
    monkeypatch.chdir(tmp_path)
    for example in re.findall(r"```yaml\n(.*?)```", text, re.S)[:1]:
        (tmp_path / "building.yaml").write_text(example, encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.S)), {})
    printed = capsys.readouterr().out.splitlines()
    quoted = "".join(re.findall(r"```python\n[^`]*```\n\n```text\n(.*?)```", text, re.S)).splitlines()
    assert [line for line in quoted if line not in printed] == []


def test_the_reference_is_that_of_the_docstrings():
    pages = {path: path.read_text(encoding="utf-8") for path in [reference.INDEX, *reference.FOLDER.glob("*.md")]}
    assert pages == reference.pages(), "Run make reference."
