"""A CSV or xlsx table in place of a building file's list of walls. Its columns are that list's keys."""

from typing import Any

from wallkit.errors import InputError, refusal_at
from wallkit.files.tables import plain_name, read_table
from wallkit.files.text import PathLike
from wallkit.structures.building.entry import validated
from wallkit.structures.building.schema import WallEntry
from wallkit.text import Text

REQUIRED = ("name", "section")
TEXT = (*REQUIRED, "mirrored", "positive_push", "given_hinge")
# Other headings for each column, without their units.
HEADINGS = {  # not shown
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
ALIASES = {heading: column for column, headings in HEADINGS.items() for heading in headings.split(", ")}
TRUTHS = dict.fromkeys(["true", "yes", "si", "verdadero", "1"], True) | dict.fromkeys(
    ["false", "no", "falso", "0"], False
)


def read_walls(path: PathLike, sheet: str | None = None) -> list[WallEntry]:
    optional = [key for key in WallEntry.model_fields if key not in REQUIRED]
    walls: dict[str, WallEntry] = {}
    for number, cells in read_table(path, REQUIRED, optional, text=TEXT, aliases=ALIASES, sheet=sheet).items():
        row: dict[str, Any] = dict(cells)
        if "mirrored" in row:
            row["mirrored"] = TRUTHS.get(plain_name(row["mirrored"]), row["mirrored"])
        if row.get("rotation_deg", 0.5) % 1 == 0:
            row["rotation_deg"] = int(row["rotation_deg"])
        with refusal_at(Text("{path}, row {number}", path=path, number=number)):
            wall = validated(WallEntry, row)
            if walls.setdefault(wall.name, wall) is not wall:
                raise InputError("an earlier wall is also named {name!r}. Give each its own name.", name=wall.name)
    return list(walls.values())
