"""Run a study's notebooks on a copy of `data/` whose inputs are wrong, so that they still score the published case."""

import re
import shutil

import nbformat
import pandas as pd

from wallkit.files.bundled import DATA
from wallkit.workbook import run_notebooks
from wallkit.workbook.job import bundled_notebooks

# Leaves out the section of notebook 03 that gives no row and no claim.
UNSCORED = {"with_fibres": False}
# Each study's notebooks, and the factor on each column or key of its input files.
CHANGES = {
    "lumio2022": (
        ("01", "02", "03"),
        {"building.yaml": {"fc_mpa": 1.3, "ec_mpa": 1.2, "fy_mpa": 0.75, "height_m": 1.1, "thickness_m": 1.1}},
    ),
    "caceres2012": (
        ("04",),
        {
            "buildings.csv": {"weight_tonf": 1.3},
            "modal_results.csv": {"period_s": 0.7, "cracked_period_s": 0.7, "elastic_shear_tonf": 1.3},
            "wall_forces.csv": {"axial_load_tonf": 0.7, "utilisation": 0.7, "area_m2": 1.1},
            "strain_cases.csv": {"height_m": 1.2, "shear_span_m": 0.8},
        },
    ),
    "ulloa2013": (
        ("05",),
        {name: {"fc_mpa": 1.5, "vertical_steel_pct": 0.7} for name in ("tests.csv", "terzioglu.csv")},
    ),
    "escobar2008": (
        ("06",),
        {
            "beam_forces.csv": {"shear_tonf": 0.7},
            "specimens.csv": {"peak_rotation": 0.7, "peak_shear": 1.2, "span_cm": 1.2, "yield_ratio": 0.9},
        },
    ),
    "benjumea2016": (("07",), {"walls.csv": {"thickness_m": 1.4, "length_m": 1.3, "tributary_area_m2": 0.8}}),
}


def run_on_changed_inputs(study, folder):
    """Return the output folder."""
    numbers, files = CHANGES[study]
    data = shutil.copytree(DATA, folder / "data")
    for name, factors in files.items():
        (_scale_keys if name.endswith(".yaml") else _scale_columns)(data / study / name, factors)
    redirect = f"import pathlib, wallkit.files.bundled\nwallkit.files.bundled.DATA = pathlib.Path({str(data)!r})"
    for name, path in bundled_notebooks().items():
        if name.startswith(numbers):
            notebook = nbformat.read(path, 4)
            notebook.cells.insert(0, nbformat.v4.new_code_cell(redirect))
            nbformat.write(notebook, folder / path.name)
    parameters = UNSCORED if "03" in numbers else {}
    return run_notebooks(sorted(folder.glob("*.ipynb")), parameters, folder / "output", figures=False).parent


def _scale_columns(path, factors):
    table = pd.read_csv(path)
    table.assign(**{column: table[column] * factor for column, factor in factors.items()}).to_csv(path, index=False)


def _scale_keys(path, factors):
    text = path.read_text(encoding="utf-8")
    text = re.sub(rf"\b({'|'.join(factors)}): ([\d.]+)", lambda m: f"{m[1]}: {float(m[2]) * factors[m[1]]:.4g}", text)
    path.write_text(text, encoding="utf-8")
