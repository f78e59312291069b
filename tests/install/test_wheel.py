"""The package as a user gets it: from a wheel or a git URL, in a new environment, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import venv

import pytest

from tests.cases import ROOT
from wallkit.workbook.sweeps.inputs import package_digest


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("install") / "Diseño de muros"
    venv.create(home / "env", with_pip=True)
    foreign = home / "jupyter" / "kernels" / "python3"
    foreign.mkdir(parents=True)
    (foreign / "kernel.json").write_text(json.dumps({"argv": ["false"], "language": "python", "display_name": "Other"}))
    return home


def call(home, program, *words):
    """With no UTF-8 locale, and another Python's kernel registered as python3."""
    environment = (
        os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        if program == "wallkit"
        else dict(os.environ)
    )
    environment |= {"JUPYTER_PATH": str(home / "jupyter"), "XDG_CACHE_HOME": str(home / "cache")}
    command = [home / "env" / ("Scripts" if os.name == "nt" else "bin") / program, *words]
    result = subprocess.run(command, cwd=home, env=environment, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_from_a_wheel(home):
    subprocess.run([sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", home, ROOT], check=True)
    call(home, "python", "-m", "pip", "install", "--quiet", "--no-compile", next(home.glob("wallkit-*.whl")))
    # A file in the cache folder's place stops even root from writing there.
    package = next(home.glob("env/**/site-packages/wallkit"))
    (package / "__pycache__").touch()
    for pattern in ("locales/*/*.po", "locales/*/*.csv", "quantities/*.csv", "workbook/*.jinja"):
        ours, installed = (sorted(path.name for path in root.glob(pattern)) for root in (ROOT / "wallkit", package))
        assert installed == ours
    # Or a sweep from a checkout could not use workers that have the wheel.
    digest = "from wallkit.workbook.sweeps.inputs import package_digest; print(package_digest())"
    assert call(home, "python", "-c", digest).strip() == package_digest()
    assert call(home, "wallkit", "--language", "es", "init", "obra").startswith("Listo.")
    (edited := home / "obra" / "examples" / "walls.csv").write_text(
        edited.read_text().replace("Core", "Núcleo"), encoding="cp1252"
    )
    assert "Kept your own" in call(home, "wallkit", "init", "obra")
    own = [
        "obra/notebooks/08_your_building.ipynb",
        "-p",
        "walls_file",
        "obra/examples/walls.csv",
        "-p",
        "language",
        "es",
    ]
    # One at a time, or both would compile the same kernels.
    call(home, "wallkit", "run", "--jobs", "1", "00_start_here", *own)
    assert "Núcleo" in (home / "output" / "08_your_building" / "report.html").read_text(encoding="utf-8")
    assert (
        list((home / "output" / "00_start_here" / "tables").glob("table-4.05*")) and not (home / "obra/data").exists()
    )
    (package / "__pycache__").unlink()


@pytest.mark.skipif(not (ROOT / ".git").exists() or not shutil.which("git"), reason="needs a git checkout")
def test_from_a_git_url(home, monkeypatch):
    # Where the wheel's run left its compiled kernels.
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(home / "cache" / "wallkit"))
    call(home, "python", "-m", "pip", "uninstall", "--quiet", "--yes", "wallkit")
    call(home, "python", "-m", "pip", "install", "--quiet", "--no-compile", f"git+{ROOT.as_uri()}")
    call(home, "wallkit", "init", "otra")
    call(home, "wallkit", "run", "00_start_here", "--no-figures", "--out", "otra/output")
    assert len(list(home.glob("otra/notebooks/*.ipynb"))) == len(list(ROOT.glob("notebooks/*.ipynb")))
    assert (home / "otra" / "output" / "index.html").exists()
