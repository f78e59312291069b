"""A CSV or xlsx table in place of a building file's list of walls. Its columns are that list's keys."""

from typing import Any

from wallkit._files import PathLike
from wallkit._tables import plain_name, read_table
from wallkit.errors import InputError, refusal_at
from wallkit.structures._entry import validated
from wallkit.structures.building_schema import WallEntry

REQUIRED = ("name", "section")
TEXT = (*REQUIRED, "mirrored", "positive_push", "given_hinge")
ALIASES = {"wall": "name", "muro": "name", "nombre": "name", "sección": "section"}
TRUTHS = dict.fromkeys(["true", "yes", "si", "verdadero", "1"], True) | dict.fromkeys(
    ["false", "no", "falso", "0"], False
)


def read_walls(path: PathLike) -> list[WallEntry]:
    optional = [key for key in WallEntry.model_fields if key not in REQUIRED]
    walls: dict[str, WallEntry] = {}
    for number, cells in read_table(path, REQUIRED, optional, text=TEXT, aliases=ALIASES).items():
        row: dict[str, Any] = dict(cells)
        if "mirrored" in row:
            row["mirrored"] = TRUTHS.get(plain_name(row["mirrored"]), row["mirrored"])
        if row.get("rotation_deg", 0.5) % 1 == 0:
            row["rotation_deg"] = int(row["rotation_deg"])
        with refusal_at(f"{path}, row {number}"):
            wall = validated(WallEntry, row)
            if walls.setdefault(wall.name, wall) is not wall:
                raise InputError(f"an earlier wall is also named {wall.name!r}. Give each its own name.")
    return list(walls.values())
