"""Factored forces from another program's table of piers, such as ETABS exports. See docs/your-building.md."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from wallkit._files import PathLike
from wallkit._tables import plain_name, read_table
from wallkit.design.demands import LoadCase, WallDemands, demands_in
from wallkit.errors import InputError, refusal_at, require_choice, warn_validity
from wallkit.structures import Building
from wallkit.units import cm, kgf, kN, mm, tonf

FORCES = {"tonf": tonf, "kN": kN, "kgf": kgf, "N": 1.0}
MOMENTS = {f"{force}-{arm}": a * b for force, a in FORCES.items() for arm, b in {"m": 1, "cm": cm, "mm": mm}.items()}
UNITS = {"P": FORCES, "V2": FORCES, "V3": FORCES, "M2": MOMENTS, "M3": MOMENTS}
LABELS = ("story", "case", "case_type", "step_type", "location")
ALIASES = {
    "wall": "pier",
    "muro": "pier",
    "storey": "story",
    "piso": "story",
    **dict.fromkeys(["output case", "load case/combo", "load", "combination", "combinación", "combo"], "case"),
}

Row = dict[str, Any]


def read_pier_forces(
    path: PathLike, building: Building, roof_displacements: Mapping[str, float]
) -> dict[str, WallDemands]:
    """The demands at the foot of each pier's most compressed storey. Piers are named as the building's walls are.

    P is negative in compression. V2 and M3 act in the plane of the web.
    """
    optional = [*LABELS, "V3", "M2"]
    rows = read_table(path, ["pier", "P", "V2", "M3"], optional, text=["pier", *LABELS], aliases=ALIASES, units=UNITS)
    by_pier: dict[str, list[Row]] = defaultdict(list)
    for number, row in rows.items():
        by_pier[str(row["pier"])].append({"case": f"row {number}", **row})
    names = [wall.name for wall in building.walls]
    strangers = [pier for pier in by_pier if pier not in names]
    with refusal_at(path):
        if len(strangers) == len(by_pier):
            require_choice("wall", strangers[0], names)
        if strangers:
            warn_validity(f"Piers {', '.join(strangers[:20])} are not walls of the building file, so are not checked.")
        found = {name: _cases(name, by_pier[name]) for name in names if name in by_pier}
        if sum(case.axial_load for cases in found.values() for case in cases) < 0:
            raise InputError(
                "the piers are in tension on the whole. P must be negative in compression: change its sign."
            )
        return {name: demands_in(building, name, cases, roof_displacements) for name, cases in found.items()}


def _cases(pier: str, rows: list[Row]) -> list[LoadCase]:
    rows = [row for row in rows if plain_name(row.get("location", "")) not in ("top", "superior")]
    if any("case_type" in row for row in rows):
        rows = [row for row in rows if plain_name(row.get("case_type", "")).startswith("comb")]
    if not rows:
        raise InputError(f"pier {pier} has no load combination at the bottom of a storey. Export those.")
    base = min(rows, key=lambda row: row["P"]).get("story", "")
    return [
        LoadCase(
            " ".join(filter(None, [row.get("story"), row["case"], row.get("step_type")])),
            -row["P"],
            (row.get("V3", 0.0), row["V2"]),
            (row.get("M2", 0.0), row["M3"]),
        )
        for row in rows
        if row.get("story", "") == base
    ]
