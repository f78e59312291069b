"""A CSV or xlsx table in place of a building file's list of walls. Its columns are that list's keys."""

from typing import Any

from wallkit.files.tables import plain_name, read_table, walls_in
from wallkit.files.text import PathLike
from wallkit.structures.building.entry import validated
from wallkit.structures.building.schema import WallEntry

REQUIRED = ("name", "section")
TEXT = (*REQUIRED, "mirrored", "positive_push", "given_hinge")
# Other headings for each column, without their units.
ALIASES = {  # not shown
    "name": "wall, muro, nombre, nombre del muro",
    "section": "sección",
    "x_m": "coordenada x, posición x",
    "y_m": "coordenada y, posición y",
    "rotation_deg": "angle, rotación, giro, ángulo, ángulo de giro, ángulo de rotación",
    "mirrored": "espejo, espejado, reflejado",
    "tributary_area_m2": "área tributaria, área aferente",
    "dead_load_tonf": "carga muerta, carga permanente",
    "live_load_tonf": "carga viva, sobrecarga, carga de uso, sobrecarga de uso",
    "axial_load_tonf": "carga axial, fuerza axial, esfuerzo axial",
    "positive_push": "empuje positivo, sentido positivo",
    "length_m": "largo, longitud",
    "hinge_length_m": "largo de rótula, longitud de rótula",
    "upper_hinge_length_m": "largo de rótula superior, longitud de rótula superior",
    "shear_area_m2": "área de corte, área de cortante",
    "given_hinge": "rótula dada",
}
TRUTHS = dict.fromkeys(["true", "yes", "si", "verdadero", "1"], True) | dict.fromkeys(
    ["false", "no", "falso", "0"], False
)


def read_walls(path: PathLike, sheet: str | None = None) -> list[WallEntry]:
    optional = [key for key in WallEntry.model_fields if key not in REQUIRED]
    table = read_table(path, REQUIRED, optional, text=TEXT, aliases=ALIASES, sheet=sheet)
    return walls_in(path, table, _wall)


def _wall(row: dict[str, Any]) -> WallEntry:
    if "mirrored" in row:
        row["mirrored"] = TRUTHS.get(plain_name(row["mirrored"]), row["mirrored"])
    if row.get("rotation_deg", 0.5) % 1 == 0:
        row["rotation_deg"] = int(row["rotation_deg"])
    return validated(WallEntry, row)
