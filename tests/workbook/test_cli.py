import json
import os
import re
import signal
import subprocess
import sys
import time
from importlib.util import find_spec

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from wallkit import workbook

COMMAND = [sys.executable, "-m", "wallkit"]
BODY = """
import os, time, pathlib
from wallkit.errors import InputError, warn_validity
if action == "refuse": raise InputError("No good. Mend it.")
if action == "crash": 1 / 0
if action == "die": os._exit(1)
if action == "warn": warn_validity("Out of range.")
if action == "wait": pathlib.Path("pid").write_text(str(os.getpid())); time.sleep(60)
assert flag is False
"""


@pytest.fixture
def wallkit(tmp_path):
    cells = [
        new_code_cell("action = 'none'\nflag = False", metadata={"tags": ["parameters"]}),
        new_code_cell(BODY),
        new_code_cell("raise SystemExit", metadata={"tags": ["skip-execution"]}),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "mine.ipynb")
    return lambda *words, **variables: subprocess.run(
        [*COMMAND, *words], cwd=tmp_path, env=os.environ | variables, capture_output=True, encoding="utf-8"
    )


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_refused(result, message):
    assert result.returncode != 0
    assert len(result.stderr.splitlines()) == 1, result.stderr
    assert message in result.stderr


def test_a_user_s_notebook_runs_with_its_parameters_and_warnings(wallkit, tmp_path):
    result = wallkit("run", "mine.ipynb", "-p", "flag", "false", "-p", "action", "warn", "--out", "a $HOME {é}")
    assert (result.returncode, result.stderr) == (0, "")
    assert "Warning: Out of range." in result.stdout
    results = json.loads((tmp_path / "a $HOME {é}" / "mine" / "results.json").read_text())
    assert results["parameters"] == {"action": "warn", "flag": False}
    assert "Out of range." in (tmp_path / "a $HOME {é}" / "index.html").read_text(encoding="utf-8")


def test_a_failed_run_is_one_line_and_leaves_the_earlier_output(wallkit, tmp_path):
    assert wallkit("run", "mine.ipynb").returncode == 0
    before = snapshot(tmp_path / "output")
    failures = {
        "refuse": "mine: No good. Mend it.",
        "crash": "ZeroDivisionError",
        "die": "kernel died",
        "wait": "over 5 s",
    }
    for action, message in failures.items():
        limit = "5" if action == "wait" else "60"
        assert_refused(wallkit("run", "mine.ipynb", "-p", "action", action, "--cell-timeout", limit), message)
        assert snapshot(tmp_path / "output") == before


@pytest.mark.skipif(os.name == "nt", reason="sends POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_the_earlier_output_and_no_kernel(wallkit, tmp_path, stop):
    assert wallkit("run", "mine.ipynb").returncode == 0
    before = snapshot(tmp_path / "output")
    words = [*COMMAND, "run", "mine.ipynb", "-p", "action", "wait"]
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (tmp_path / "pid").exists():
            time.sleep(0.1)
        process.send_signal(stop)
        errors = process.communicate(timeout=50)[1]
    assert (process.returncode, errors.strip()) == (130, "wallkit: Interrupted. The earlier output is as it was.")
    assert snapshot(tmp_path / "output") == before
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run 02_pushover -p axial_load 2", "Unknown parameter 'axial_load'. Did you mean 'axial_load_factor'?"),
        ("run 02_pushover -p axial_load_factor lots", "must be a number"),
        ("run 02_pushover -p axial_load_factor 20", "above the section's squash load"),
        ("run 02_pushover -p short_wall_length_m 1.5", "do not fit"),
        ("run 02_pushovr", "Did you mean '02_pushover'?"),
        ("run mine.ipynb --out mine.ipynb", "Cannot write"),
        ("run mine.ipynb -p flag", "requires 2 arguments"),
        ("record mine.ipynb", "reads PEER AT2"),
    ],
)
def test_refusals(wallkit, words, message):
    assert_refused(wallkit(*words.split()), message)


def test_record_prints_json(wallkit, tmp_path):
    (tmp_path / "a.txt").write_text("0.1\n-0.4\n0.2\n")
    (component,) = json.loads(wallkit("record", "a.txt", "--units", "g", "--dt", "0.01", "--json").stdout)
    assert (component["component"], component["dt_s"], component["npts"]) == ("a", 0.01, 3)
    assert component["pga_g"] == pytest.approx(0.4)


def test_record_s_table_follows_the_language_and_its_json_does_not(wallkit, tmp_path):
    (tmp_path / "Roof.txt").write_text("0.1\n-0.4\n0.2\n")
    words = ["record", "Roof.txt", "--units", "g", "--dt", "0.01"]
    table = wallkit(*words, "--language", "es").stdout
    assert "Componente" in table and "\nRoof " in table
    assert wallkit(*words, "--json", "--language", "es").stdout == wallkit(*words, "--json").stdout


@pytest.mark.parametrize(
    ("words", "variable", "message", "status"),
    [
        ("--language es run Roof", "", "No se conoce 'Roof' como cuaderno.", 1),
        ("run Roof --language=es", "en", "No se conoce 'Roof'", 1),
        ("run Roof", "es", "No se conoce 'Roof'", 1),
        ("run Roof -p language es", "en", "No se conoce 'Roof'", 1),
        ("run Roof -p language es --language en", "es", "Unknown notebook 'Roof'", 1),
        ("run mine.ipynb --out mine.ipynb", "es", "No se puede escribir mine.ipynb: ya existe", 1),
        ("run --jobs x", "es", "'x' no es un número entero válido. Vea wallkit --help.", 2),
        ("sweep mine.ipynb", "es", "Falta la opción '--grid'.", 2),
        ("run -p flag", "es", "requiere 2 argumentos", 2),
        ("run --language pt", "", "'pt' is not one of 'en', 'es'", 2),
        ("run", "pt", "WALLKIT_LANGUAGE", 2),
    ],
)
def test_a_refusal_is_in_the_language_asked_for(wallkit, words, variable, message, status):
    assert_refused(result := wallkit(*words.split(), WALLKIT_LANGUAGE=variable), message)
    assert result.returncode == status


@pytest.mark.parametrize("command", ["", "run", "sweep", "fetch", "init", "record", "piers"])
def test_help_in_spanish(wallkit, command):
    text = wallkit(*command.split(), "--help", "--language", "es").stdout
    assert text.startswith("Uso: ") and "Opciones:" in text
    assert not {"the", "of", "default", "required", "FILE", "NAME"} & set(re.findall(r"\w+", text))


def test_help_loads_nothing_slow(wallkit):
    loaded = set(re.findall(r"\| +(\w+)$", wallkit("--help", PYTHONPROFILEIMPORTTIME="1").stderr, re.M))
    assert "click" in loaded and not loaded & {"babel", "numpy", "pandas", "numba", "matplotlib"}


@pytest.mark.parametrize(
    ("words", "notebook"),
    [("--language es", "es"), ("-p language es", "es"), ("--language es -p language en", "en")],
)
def test_a_run_s_language_reaches_the_notebooks_that_declare_it(wallkit, tmp_path, words, notebook):
    cell = new_code_cell("language = 'en'", metadata={"tags": ["parameters"]})
    nbformat.write(new_notebook(cells=[cell, new_code_cell(f"assert language == {notebook!r}")]), tmp_path / "b.ipynb")
    result = wallkit("run", "mine.ipynb", "b.ipynb", *words.split())
    assert (result.returncode, result.stdout.splitlines()[0]) == (0, "Ejecutando mine, b ...")
    assert "language" not in json.loads((tmp_path / "output/mine/results.json").read_text())["parameters"]
    assert "Cuaderno ejecutado" in (tmp_path / "output/index.html").read_text(encoding="utf-8")


def test_the_lazy_names_are_listed():
    assert {"Report", "sweep", "section_panel", "EXAMPLES"} <= set(dir(workbook))


def test_piers_shows_kilonewtons_as_they_were_read(wallkit, tmp_path):
    (file := tmp_path / "piers.csv").write_text(
        "Story,Pier,Load Case/Combo,Location,P,V2,M3\nStory1,M1,C1,Bottom,-900,40,250\n", encoding="utf-8"
    )
    headings, _, row = wallkit("piers", file, "--units", "kN-m", "--show", "kN").stdout.splitlines()[1:4]
    assert (re.findall(r"\((.*?)\)", headings), row.split()[2:]) == (["kN", "kN·m"], ["40", "250"])


def test_a_run_skips_jsonschema_s_slowest_import_and_keeps_its_checks():
    if not find_spec("rfc3987_syntax"):
        pytest.skip("needs rfc3987-syntax, which JupyterLab usually brings")
    script = """
import sys, wallkit.workbook.runner, jsonschema
print("rfc3987_syntax" in sys.modules, *(jsonschema.FormatChecker().conforms(text, "iri") for text in ("a:b", "a b")))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "True", "False"]
