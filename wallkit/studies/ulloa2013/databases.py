"""The thesis's two sets of tests, and the end steel that its annex leaves out."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment

from wallkit.errors import InputError, refusal_at
from wallkit.files.downloads import downloaded
from wallkit.files.tables import read_table
from wallkit.files.text import PathLike
from wallkit.squat import SquatWall, read_tests
from wallkit.studies.publication import Publication
from wallkit.text import Text
from wallkit.units import MPa, kN, mm

PUBLICATION = Publication("ulloa2013", "Ulloa (2013)")
FENG_FILE = "Swall-shap.csv"
BOUNDARY_STEEL_NOTE = Text(
    "Needs the end steel, which the annex lacks and Feng et al. (2021) published. Run: wallkit fetch theses. "
    "Or give the path of their Swall-shap.csv as boundary_steel_file."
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
    """The 252 tests of Annex A."""
    return tuple(read_tests(PUBLICATION.folder / "tests.csv"))


def terzioglu_walls(*, panel_between_ends: bool = True) -> tuple[SquatWall, ...]:
    """The eleven tests of Table 6.1, whose ends are assumed to be square.

    The panel runs between the ends' centres, as Table 6.2 implies, or else over section 2.3's 0.8 of the length.
    """
    walls = read_tests(PUBLICATION.folder / "terzioglu.csv")
    if not panel_between_ends:
        return tuple(replace(wall, end_length=wall.thickness) for wall in walls)
    return tuple(replace(wall, end_length=wall.thickness, panel_length=wall.length - wall.thickness) for wall in walls)


def with_assumed_steel(walls: Sequence[SquatWall], ratio: float, fy: float) -> list[SquatWall]:
    """The walls, with that ratio of steel and that `fy`, in Pa, in the ends of each whose own is unknown."""
    return [replace(wall, end_ratio=ratio, end_fy=fy) if wall.end_ratio is None else wall for wall in walls]


def fetched_boundary_steel() -> Path | None:
    """The file for `with_boundary_steel`, or None until `wallkit fetch theses` has downloaded it."""
    return downloaded(FENG_FILE)


def with_boundary_steel(walls: Sequence[SquatWall], path: PathLike) -> list[SquatWall]:
    """The walls, with the end steel of Feng et al. (2021), whose rows are matched to them by their contents."""
    table = read_table(path, [*MATCHED_COLUMNS, "rL", "fyL"], unused=["fyv", "fyh", "N", "tf", "Hf"])
    theirs = np.array([[row[column] for column in MATCHED_COLUMNS] for row in table.values()], dtype=float)
    ours = np.array([[getattr(wall, field) / unit for field, unit, _ in MATCHED_COLUMNS.values()] for wall in walls])
    slacks = [slack for *_, slack in MATCHED_COLUMNS.values()]
    gaps = (np.abs(ours[:, None] - theirs) / slacks).max(axis=2)
    matches = dict(zip(*linear_sum_assignment(np.where(gaps > 1, 1e6, gaps)), strict=True))
    if lost := [wall.name for i, wall in enumerate(walls) if i not in matches or gaps[i, matches[i]] > 1]:
        raise InputError(
            "{path} has no row for {lost} of the {total} walls, such as {wall}. "
            "Give the whole of Swall-shap.csv, unedited.",
            path=path,
            lost=len(lost),
            total=len(walls),
            wall=lost[0],
        )
    rows, completed = list(table.items()), []
    for index, wall in enumerate(walls):
        number, row = rows[matches[index]]
        with refusal_at(Text("{path}, row {row}", path=path, row=number)):
            completed.append(replace(wall, end_ratio=float(row["rL"]), end_fy=float(row["fyL"]) * MPa))
    return completed
