"""Tables of tested walls: see docs/squat-walls.md."""

from typing import Any

from wallkit._files import PathLike
from wallkit._tables import read_table
from wallkit.errors import InputError, refusal_at, require_choice, require_range
from wallkit.squat.wall import SquatWall
from wallkit.units import MPa, kN, mm, percent

# Each column's field of `SquatWall`, and its unit.
REQUIRED = {
    "height_mm": ("height", mm),
    "length_mm": ("length", mm),
    "thickness_mm": ("thickness", mm),
    "fc_mpa": ("fc", MPa),
    "vertical_steel_pct": ("vertical_ratio", percent),
    "vertical_fy_mpa": ("vertical_fy", MPa),
    "horizontal_steel_pct": ("horizontal_ratio", percent),
    "horizontal_fy_mpa": ("horizontal_fy", MPa),
    "measured_shear_kn": ("measured_shear", kN),
}
OPTIONAL = {
    "axial_load_kn": ("axial_load", kN),
    "load_height_mm": ("load_height", mm),
    "end_length_mm": ("end_length", mm),
    "end_width_mm": ("end_width", mm),
    "end_steel_pct": ("end_ratio", percent),
    "end_fy_mpa": ("end_fy", MPa),
    "panel_length_mm": ("panel_length", mm),
}
# Below this a web has next to no steel, so the number is a fraction and not a percentage.
LEAST_STEEL_PCT = 0.04


def read_tests(path: PathLike) -> list[SquatWall]:
    """From a CSV or xlsx table with a row for each wall."""
    optional = [*OPTIONAL, "axial_load_ratio", "curvature"]
    walls: dict[str, SquatWall] = {}
    for number, row in read_table(
        path, ["name", *REQUIRED], optional, text=["name", "curvature"], unused=["tested_by", "failure"]
    ).items():
        with refusal_at(f"{path}, row {number}"):
            wall = _wall(row)
            if walls.setdefault(wall.name, wall) is not wall:
                raise InputError(f"an earlier wall is also named {wall.name!r}. Give each its own name.")
    return list(walls.values())


def _wall(row: dict[str, Any]) -> SquatWall:
    fields = {field: row[column] * unit for column, (field, unit) in (REQUIRED | OPTIONAL).items() if column in row}
    for column in ("vertical_steel_pct", "horizontal_steel_pct", "end_steel_pct"):
        if 0 < row.get(column, 0) < LEAST_STEEL_PCT:
            raise InputError(f"{column} is {row[column]:g}, which looks like a fraction. Multiply it by 100.")
    if "axial_load_ratio" in row:
        if "axial_load_kn" in row:
            raise InputError("it has both axial_load_kn and axial_load_ratio. Keep one.")
        require_range("axial_load_ratio", row["axial_load_ratio"], 0, 0.8)
        fields["axial_load"] = row["axial_load_ratio"] * fields["fc"] * fields["length"] * fields["thickness"]
    curvature = row.get("curvature", "single").lower()
    require_choice("curvature", curvature, ("single", "double"))
    return SquatWall(**fields, double_curvature=curvature == "double", name=row["name"])
