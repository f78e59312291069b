"""Tables of tested walls: see docs/squat-walls.md."""

from typing import Any

from wallkit.errors import InputError, require_choice, require_range
from wallkit.files.tables import read_table, walls_in
from wallkit.files.text import PathLike
from wallkit.quantities.measures import UNITS
from wallkit.squat.wall import SquatWall

# Each column, with its other headings less their units.
REQUIRED = {  # not shown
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
}
OPTIONAL = {  # not shown
    "axial_load_kn": "carga axial, fuerza axial, esfuerzo axial",
    "load_height_mm": "altura de carga",
    "end_length_mm": "largo de borde, longitud de borde",
    "end_width_mm": "ancho de borde, espesor de borde",
    "end_steel_pct": "cuantía de borde, armadura de borde, acero de borde, refuerzo de borde",
    "end_fy_mpa": "fy de borde, fluencia de borde",
    "panel_length_mm": "largo del panel, longitud del panel",
    "axial_load_ratio": "razón de carga axial, relación de carga axial, nivel de carga axial, índice de carga axial",
    "curvature": "curvatura",
}
UNUSED = ("tested_by", "failure")
CURVATURES = {"single": False, "double": True, "simple": False, "doble": True}
# Below this a web has next to no steel, so the number is a fraction and not a percentage.
LEAST_STEEL_PCT = 0.04


def read_tests(path: PathLike, *, sheet: str | None = None) -> list[SquatWall]:
    """Read a table of tested walls, with a row for each. docs/squat-walls.md lists its columns and their units.

    Args:
        path: A CSV or xlsx file.
        sheet: Which sheet to read, where a workbook has several.

    Example:
        >>> from pathlib import Path
        >>> head = "name,height_mm,length_mm,thickness_mm,fc_mpa,measured_shear_kn,"
        >>> head += "vertical_steel_pct,vertical_fy_mpa,horizontal_steel_pct,horizontal_fy_mpa"
        >>> _ = Path("tests.csv").write_text(head + "\\nW1,750,1500,120,25,600,0.5,420,0.5,420")
        >>> read_tests("tests.csv")[0].aspect_ratio
        0.5
    """
    text, aliases = ["name", "curvature"], REQUIRED | OPTIONAL
    table = read_table(path, [*REQUIRED], [*OPTIONAL], text=text, aliases=aliases, unused=UNUSED, sheet=sheet)
    return walls_in(path, table, _wall)


def _wall(row: dict[str, Any]) -> SquatWall:
    fields: dict[str, Any] = {}
    for column, value in row.items():
        # A column with a unit is named for its field, but for the steel ratios.
        name, _, unit = column.rpartition("_")
        if unit == "pct" and 0 < value < LEAST_STEEL_PCT:
            raise InputError(
                "{column} is {value:g}, which looks like a fraction. Multiply it by 100.", column=column, value=value
            )
        if name and unit in UNITS:
            fields[name.replace("_steel", "_ratio")] = value * UNITS[unit].scale
    if "axial_load_ratio" in row:
        if "axial_load_kn" in row:
            raise InputError("it has both axial_load_kn and axial_load_ratio. Keep one.")
        require_range("axial_load_ratio", row["axial_load_ratio"], 0, 0.8)
        fields["axial_load"] = row["axial_load_ratio"] * fields["fc"] * fields["length"] * fields["thickness"]
    curvature = row.get("curvature", "single").lower()
    require_choice("curvature", curvature, CURVATURES)
    return SquatWall(**fields, double_curvature=CURVATURES[curvature], name=row["name"])
