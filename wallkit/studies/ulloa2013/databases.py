"""The thesis's two sets of tests, and the end steel that its annex leaves out."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import linear_sum_assignment

from wallkit.errors import InputError, refusal_at
from wallkit.files.tables import read_table
from wallkit.files.text import PathLike
from wallkit.squat import SquatWall, read_tests
from wallkit.studies.publication import Publication
from wallkit.units import MPa, kN, mm

PUBLICATION = Publication("ulloa2013", "Ulloa (2013)")
BOUNDARY_STEEL_NOTE = (
    "Needs the end steel, which the annex lacks. Download Swall-shap.csv (Feng et al., 2021) from "
    "github.com/dcfeng-87/Interpretable-ML-shear-squat-wall, and give its path as boundary_steel_file."
)
# Feng's columns that identify a wall: its field, the column's unit, and the rounding allowed in that unit.
MATCHED_COLUMNS = {
    "Hw": ("height", mm, 1),
    "Lw": ("length", mm, 1),
    "tw": ("thickness", mm, 1),
    "fc": ("fc", MPa, 0.11),
    "rv": ("vertical_ratio", 1, 1.1e-4),
    "rh": ("horizontal_ratio", 1, 1.1e-4),
    "Vu": ("measured_shear", kN, 0.6),
}


@cache
def database() -> tuple[SquatWall, ...]:
    """Annex A."""
    return tuple(read_tests(PUBLICATION.folder / "tests.csv"))


def terzioglu_walls() -> tuple[SquatWall, ...]:
    """Table 6.1. Assumed: square ends, with the panel between their centres."""
    walls = read_tests(PUBLICATION.folder / "terzioglu.csv")
    return tuple(replace(wall, end_length=wall.thickness, panel_length=wall.length - wall.thickness) for wall in walls)


def with_assumed_steel(walls: Sequence[SquatWall], ratio: float, fy: float) -> list[SquatWall]:
    """In the ends of each wall whose own is unknown."""
    return [replace(wall, end_ratio=ratio, end_fy=fy) if wall.end_ratio is None else wall for wall in walls]


def with_boundary_steel(walls: Sequence[SquatWall], path: PathLike) -> list[SquatWall]:
    """From the table of Feng et al. (2021), whose rows are matched to the walls by their contents, one to one."""
    table = read_table(path, [*MATCHED_COLUMNS, "rL", "fyL"], unused=["fyv", "fyh", "N", "tf", "Hf"])
    theirs = np.array([[row[column] for column in MATCHED_COLUMNS] for row in table.values()], dtype=float)
    ours = np.array([[getattr(wall, field) / unit for field, unit, _ in MATCHED_COLUMNS.values()] for wall in walls])
    gaps = np.max(
        [
            np.abs(np.subtract.outer(a, b)) / slack
            for a, b, (*_, slack) in zip(ours.T, theirs.T, MATCHED_COLUMNS.values(), strict=True)
        ],
        axis=0,
    )
    matches = dict(zip(*linear_sum_assignment(np.where(gaps > 1, 1e6, gaps)), strict=True))
    if lost := [wall.name for i, wall in enumerate(walls) if i not in matches or gaps[i, matches[i]] > 1]:
        raise InputError(
            f"{path} has no row for {len(lost)} of the {len(walls)} walls, such as {lost[0]}. "
            "Give the whole of Swall-shap.csv, unedited."
        )
    rows, completed = list(table.items()), []
    for index, wall in enumerate(walls):
        number, row = rows[matches[index]]
        with refusal_at(f"{path}, row {number}"):
            completed.append(replace(wall, end_ratio=float(row["rL"]), end_fy=float(row["fyL"]) * MPa))
    return completed
