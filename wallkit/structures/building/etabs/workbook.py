"""The piers and the periods in a workbook that ETABS exported. See docs/etabs.md."""

import math
import warnings
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import islice, pairwise
from pathlib import Path
from statistics import median_low
from typing import Any

from wallkit.errors import InputError, ValidityWarning, refusal_at, require_range
from wallkit.files.grid import open_sheets
from wallkit.files.headings import Headings, MissingUnit
from wallkit.files.tables import MAX_MEGABYTES, MAX_TITLE_ROWS, read_table
from wallkit.files.text import PathLike, at_row
from wallkit.structures.building.description import Building, building_of
from wallkit.structures.building.etabs.grades import STRESSES, concrete_of, grade_in
from wallkit.structures.building.etabs.objects import FARTHEST, MAX_STOREYS
from wallkit.structures.building.etabs.records import INCH
from wallkit.structures.building.etabs.storeys import count_basements
from wallkit.structures.building.layout import Layout, Material, Simplification, Storey, WallPiece
from wallkit.text import Text
from wallkit.units import MPa, cm, mm

_LENGTHS = {"m": 1.0, "cm": cm, "mm": mm, "in": INCH, "ft": 12 * INCH}
_SIZES = ("width_bottom", "thickness_bottom", "width_top", "thickness_top")
_PLACES = ("cg_bottom_x", "cg_bottom_y", "cg_bottom_z", "cg_top_z")
_PIERS = ("story", "pier", "axis_angle", *_SIZES, *_PLACES)
_ALIASES = {
    "story": "Storey",
    "pier": "Pier Name",
    "area_objects": "Num Area Objects, NumAreaObj, Number Area Objects",  # not shown
    "line_objects": "Num Line Objects, NumLineObj, Number Line Objects",  # not shown
    "width_bottom": "WidthBot",
    "thickness_bottom": "ThickBot",
    "thickness_top": "ThickTop",
    "cg_bottom_x": "CGBotX",
    "cg_bottom_y": "CGBotY",
    "cg_bottom_z": "CGBotZ",
    "material": "MatProp, Name",
    "fc": "Concrete Compressive Strength",
    "case": "Output Case",
}
_Rows = dict[int, dict[str, Any]]


def read_workbook(path: PathLike, fc: float | None = None, straight_piers: bool = False) -> Building:
    """The piers of a *Pier Section Properties* sheet, as straight walls that can be checked but not analysed.

    `fc`, in Pa, stands for every pier's concrete. `straight_piers` vouches that no pier is an L, a T or a core.
    """
    if fc is not None:
        require_range("fc", fc, 10, 150, "MPa")
    optional = ("material", "area_objects", "line_objects", "cg_top_x", "cg_top_y")
    units = dict.fromkeys((*_SIZES, *_PLACES, "cg_top_x", "cg_top_y"), _LENGTHS) | {"axis_angle": {"deg": 1.0}}
    # Any sheet with the sizes is the one meant, so that a column that it lacks is named.
    if not (sheets := _sheets_with(path, ("pier", "width_bottom"))):
        raise InputError("{path} has no Pier Section Properties. Export that table from ETABS with it.", path=str(path))
    rows = _read(path, _PIERS, optional, ("story", "pier", "material"), units, sheets[0] if len(sheets) == 1 else None)
    with refusal_at(str(path)):
        names, elevations = _storeys(rows)
    materials, notes = _concretes(path, {row.get("material", "") for row in rows.values()}, fc)
    walls: dict[tuple[int, str], WallPiece] = {}
    for number, row in rows.items():
        with refusal_at(at_row(path, number)):
            wall = _pier(row, names.index(row["story"]), materials[row.get("material", "")])
            if walls.setdefault((wall.storey, wall.name), wall) != wall:
                raise InputError("pier {pier} is in this storey twice. Delete one row.", pier=wall.name)
    basements, how = count_basements(names, elevations)
    notes += [Simplification(how), Simplification(Text("The bars yield at {fy:.0f} MPa, unless given.", fy=420))]
    notes += [] if straight_piers else _shape_doubts(rows)
    layout = Layout(
        tuple(
            Storey(name, round(high - low, 4)) for name, (low, high) in zip(names, pairwise(elevations), strict=True)
        ),
        tuple(walls[key] for key in sorted(walls)),
        basements=basements,
        critical_storey=basements,
        simplifications=tuple(sorted(notes, key=lambda note: not note.is_doubt)),
        sections_only=True,
    )
    return building_of(Path(path).stem, layout)


def workbook_periods(path: PathLike) -> dict[str, float] | None:
    """By `x` and `y`, the period in s of the mode with most mass; None without *Modal Participating Mass Ratios*."""
    # Modal Direction Factors and Participation Factors have UX and UY too, but no sums.
    if not (sheets := _sheets_with(path, ("period", "ux", "uy", "sum_ux"))):
        return None
    units = {"period": {"sec": 1.0, "s": 1.0, "seg": 1.0}}
    sheet = sheets[0] if len(sheets) == 1 else None
    rows = _read(path, ("period", "ux", "uy", "sum_ux"), ("case",), ("case",), units, sheet, {"period": "s"})
    cases = defaultdict(list)
    for row in rows.values():
        cases[row.get("case")].append(row)
    periods = {}
    with refusal_at(str(path)):
        for axis in "xy":
            modes = [max(modes, key=lambda mode: mode["u" + axis]) for modes in cases.values()]
            for own in cases.values():
                shares = [mode["u" + axis] for mode in own]
                # Version 9 gives percentages.
                if max(shares) <= (100 if sum(shares) > 1.5 else 1) - sum(shares):
                    raise InputError(
                        "the modes have too little mass along {axis} to show which has most. Export more modes.",
                        axis=axis,
                    )
            # Of several modal cases, the longest period gives the largest displacement.
            periods[axis] = max(mode["period"] for mode in modes)
            require_range(Text("The period along {axis}", axis=axis), periods[axis], 0.001, 30, "s")
    return periods


def workbook_angles(path: PathLike) -> dict[tuple[str, str], float]:
    """The angle of each pier's axis 2 in degrees, by its label and storey; none without *Pier Section Properties*."""
    columns = ("story", "pier", "axis_angle")
    if len(sheets := _sheets_with(path, columns)) != 1:
        return {}
    rows = _read(path, columns, (), columns[:2], {"axis_angle": {"deg": 1.0}}, sheets[0], {"axis_angle": "deg"})
    return {(row["pier"], row["story"]): row["axis_angle"] for row in rows.values()}


def _sheets_with(path: PathLike, columns: Collection[str]) -> list[str | None]:
    headings = Headings(columns, (), (), _aliases(columns), {}, {}, ())
    with open_sheets(path, MAX_MEGABYTES) as sheets:
        return [
            sheet.name or None
            for sheet in sheets
            if any(headings.names_in(cells) >= set(columns) for _, cells in islice(sheet.rows, MAX_TITLE_ROWS))
        ]


def _aliases(columns: Collection[str]) -> dict[str, str]:
    return {name: others for name, others in _ALIASES.items() if name in columns}


def _read(
    path: PathLike,
    required: Collection[str],
    optional: Collection[str],
    text: Collection[str],
    units: Mapping[str, Mapping[str, float]],
    sheet: str | None,
    assumed: Mapping[str, str] | None = None,
) -> _Rows:
    aliases = _aliases([*required, *optional])
    with warnings.catch_warnings():
        # ETABS's tables have many more columns than are needed.
        warnings.filterwarnings("ignore", ".*these columns are not read", ValidityWarning)  # not shown
        return read_table(
            path, required, optional, text=text, aliases=aliases, units=units, assumed_units=assumed, sheet=sheet
        )


def _storeys(rows: _Rows) -> tuple[list[str], list[float]]:
    """Their names, and the elevations of the base and of each floor."""
    feet, heads = defaultdict(list), defaultdict(list)
    for row in rows.values():
        feet[row["story"]].append(row["cg_bottom_z"])
        heads[row["story"]].append(row["cg_top_z"])
    if len(heads) > MAX_STOREYS:
        raise InputError("it has over {most} storeys, which is the limit. Export fewer.", most=MAX_STOREYS)
    names = sorted(heads, key=lambda name: max(heads[name]))
    elevations = [median_low(feet[names[0]]), *(max(heads[name]) for name in names)]
    for name, (low, high) in zip(names, pairwise(elevations), strict=True):
        if high - low < 0.001:
            raise InputError("storey {name} has no height of its own. Export one tower at a time.", name=name)
        if min(feet[name]) - low > 1:
            raise InputError("storeys are missing under {name}. Export the piers of every storey.", name=name)
        require_range(Text("The height of storey {storey}", storey=name), high - low, 0, 100, "m")
    return names, elevations


def _pier(row: Mapping[str, Any], storey: int, material: Material) -> WallPiece:
    length, thickness = (min(row[size + "_bottom"], row[size + "_top"]) for size in ("width", "thickness"))
    require_range(Text("The pier's width"), length, 0.02, 500, "m")
    require_range(Text("The pier's thickness"), thickness, 0.02, 5, "m")
    x, y, angle = row["cg_bottom_x"], row["cg_bottom_y"], math.radians(row["axis_angle"])
    require_range(Text("The pier's distance from the origin"), math.hypot(x, y), 0, FARTHEST, "m")
    dx, dy = length / 2 * math.cos(angle), length / 2 * math.sin(angle)
    start, end = ((round(x + side * dx, 9), round(y + side * dy, 9)) for side in (-1, 1))
    return WallPiece(row["pier"], storey, start, end, round(thickness, 9), material, row["pier"])


def _shape_doubts(rows: _Rows) -> list[Simplification]:
    """A count that is missing vouches for nothing."""
    piers = sorted({row["pier"] for row in rows.values() if row.get("area_objects") != 1 or row.get("line_objects")})
    what = Text(
        "Piers made of several objects may not be straight walls, and the workbook does not give their shape: "
        "{count:,}, such as {pier}. Give the model's .e2k file, or say that they are straight.",
        count=len(piers),
        pier="".join(piers[:1]),
    )
    return [Simplification(what, 0.0, True, tuple(piers))] if piers else []


def _concretes(path: PathLike, names: set[str], fc: float | None) -> tuple[dict[str, Material], list[Simplification]]:
    if fc is not None:
        what = Text("Every pier has f'c = {fc:.4g} MPa, as given.", fc=fc / MPa)
        return {name: concrete_of(name, fc) for name in names}, [Simplification(what)]
    listed: dict[str, float] = {}
    for sheet in _sheets_with(path, ("material", "fc")):
        try:
            rows = _read(path, ("material",), ("fc",), ("material",), {"fc": STRESSES}, sheet)
        except MissingUnit:
            continue
        for row in rows.values():
            if row.get("fc"):
                listed[row["material"].upper()] = min(row["fc"], listed.get(row["material"].upper(), math.inf))
    materials, notes = {}, []
    for name in sorted(names):
        if not (strength := listed.get(name.upper()) or grade_in(name)):
            raise InputError(
                "{path} does not give f'c for material {name!r}. "
                "Export Material Properties - Concrete Data with it, or give fc.",
                path=str(path),
                name=name,
            )
        require_range(Text("f'c of {name}", name=name), strength, 10, 150, "MPa")
        source = Text("the workbook's materials") if name.upper() in listed else Text("the grade in its name")
        what = Text(
            "Material {name} has f'c = {fc:.4g} MPa, from {source}.", name=name, fc=strength / MPa, source=source
        )
        materials[name] = concrete_of(name, strength)
        notes.append(Simplification(what))
    return materials, notes
