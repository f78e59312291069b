"""Tables of tested walls: see docs/squat-walls.md."""

from typing import Any

from wallkit.errors import InputError, refusal_at, require_choice, require_range
from wallkit.files.tables import read_table
from wallkit.files.text import PathLike
from wallkit.squat.wall import SquatWall
from wallkit.text import Text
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
# Other headings for each column, without their units.
HEADINGS = {  # not shown
    "name": "wall, specimen, nombre, muro, espécimen, probeta",
    "height_mm": "altura, alto",
    "length_mm": "largo, longitud",
    "thickness_mm": "espesor",
    "fc_mpa": "resistencia del hormigón, resistencia del concreto",
    "vertical_steel_pct": "cuantía vertical, armadura vertical, acero vertical, ρv, refuerzo vertical",
    "vertical_fy_mpa": "fyv, fy vertical, fluencia vertical",
    "horizontal_steel_pct": "cuantía horizontal, armadura horizontal, acero horizontal, ρh, refuerzo horizontal",
    "horizontal_fy_mpa": "fyh, fy horizontal, fluencia horizontal",
    "measured_shear_kn": "corte medido, cortante medido, corte experimental, corte de ensayo, corte máximo",
    "axial_load_kn": "carga axial, fuerza axial, esfuerzo axial",
    "axial_load_ratio": "razón de carga axial, relación de carga axial, nivel de carga axial, índice de carga axial",
    "load_height_mm": "altura de carga",
    "end_length_mm": "largo de borde, longitud de borde",
    "end_width_mm": "ancho de borde, espesor de borde",
    "end_steel_pct": "cuantía de borde, armadura de borde, acero de borde, refuerzo de borde",
    "end_fy_mpa": "fy de borde, fluencia de borde",
    "panel_length_mm": "largo del panel, longitud del panel",
    "curvature": "curvatura",
}
ALIASES = {heading: column for column, headings in HEADINGS.items() for heading in headings.split(", ")}
UNUSED = ("tested_by", "failure")
CURVATURES = {"single": False, "double": True, "simple": False, "doble": True}
# Below this a web has next to no steel, so the number is a fraction and not a percentage.
LEAST_STEEL_PCT = 0.04


def read_tests(path: PathLike, *, sheet: str | None = None) -> list[SquatWall]:
    """From a CSV or xlsx table with a row for each wall. `sheet` says which, where a workbook has several."""
    optional = [*OPTIONAL, "axial_load_ratio", "curvature"]
    walls: dict[str, SquatWall] = {}
    text = ["name", "curvature"]
    table = read_table(path, ["name", *REQUIRED], optional, text=text, aliases=ALIASES, unused=UNUSED, sheet=sheet)
    for number, row in table.items():
        with refusal_at(Text("{path}, row {number}", path=str(path), number=number)):
            wall = _wall(row)
            if walls.setdefault(wall.name, wall) is not wall:
                raise InputError("an earlier wall is also named {name!r}. Give each its own name.", name=wall.name)
    return list(walls.values())


def _wall(row: dict[str, Any]) -> SquatWall:
    fields = {field: row[column] * unit for column, (field, unit) in (REQUIRED | OPTIONAL).items() if column in row}
    for column in ("vertical_steel_pct", "horizontal_steel_pct", "end_steel_pct"):
        if 0 < row.get(column, 0) < LEAST_STEEL_PCT:
            raise InputError(
                "{column} is {value:g}, which looks like a fraction. Multiply it by 100.",
                column=column,
                value=row[column],
            )
    if "axial_load_ratio" in row:
        if "axial_load_kn" in row:
            raise InputError("it has both axial_load_kn and axial_load_ratio. Keep one.")
        require_range("axial_load_ratio", row["axial_load_ratio"], 0, 0.8)
        fields["axial_load"] = row["axial_load_ratio"] * fields["fc"] * fields["length"] * fields["thickness"]
    curvature = row.get("curvature", "single").lower()
    require_choice("curvature", curvature, CURVATURES)
    return SquatWall(**fields, double_curvature=CURVATURES[curvature], name=row["name"])
