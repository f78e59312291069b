"""Read a building from any file that holds one, naming the place of whatever is wrong in it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from wallkit.errors import InputError, refusal_at
from wallkit.files.text import PathLike, read_text, require_file
from wallkit.files.yaml import parse_yaml
from wallkit.files.yaml_values import Place
from wallkit.structures.building.cantilevers import read_cantilevers
from wallkit.structures.building.description import Building
from wallkit.structures.building.version2 import schema
from wallkit.structures.building.version2.read import add_bars, read_layout
from wallkit.structures.building.wall_table import read_walls
from wallkit.text import Text

FORMAT_VERSION = 2
MAX_MEGABYTES = 4
MAX_VALUES = 500_000
MAX_MEGABYTES_OF_VERSION_1 = 1
MODEL_SUFFIXES = (".e2k", ".$et")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")

# The version decides which bare values are names, so it must be known before the text is parsed.
_VERSION_2 = re.compile(r"""^[^#\n]*?\bformat_version["']?\s*:\s*\+?0*2\b""", re.M)
_SUITS = {
    "walls": Text("a building file whose walls are cantilevers"),
    "sheet": Text("a building file whose walls are cantilevers"),
    "bars": Text("an ETABS model or workbook"),
    "fc": Text("an ETABS workbook"),
    "straight_piers": Text("an ETABS workbook"),
}


def load_building(
    path: PathLike,
    walls: PathLike | None = None,
    *,
    sheet: str | None = None,
    bars: PathLike | None = None,
    fc: float | None = None,
    straight_piers: bool = False,
) -> Building:
    """Read a building from its YAML file, whose keys are in docs/building-files.md, or from ETABS.

    A mistake is refused with its place in the file, and a value that looks like a slip of unit gets a warning.

    Args:
        path: A building file; an ETABS model, `.e2k` or `.$et`; or a workbook of ETABS's tables, `.xlsx` or `.xlsm`.
        walls: For a file of cantilevers, a CSV or xlsx table in place of its list of walls.
        sheet: The sheet that holds that table, where a workbook has several such.
        bars: For an ETABS model or workbook, a YAML file with the `bars` of its walls and beams.
        fc: For a workbook, the strength of the concrete, in Pa.
        straight_piers: For a workbook, whether every pier is known to be one straight wall.

    Example:
        >>> building = load_building(wallkit.workbook.EXAMPLES / "building.yaml")
        >>> len(building.walls), round(building.height, 1)
        (7, 27.5)
        >>> load_building(wallkit.workbook.EXAMPLES / "tower.yaml").storey_names[:4]
        ['-2', '-1', '1', '2']
    """
    suffix = Path(path).suffix.lower()
    if suffix == ".edb":
        raise InputError(
            "{path} is in ETABS's own binary format. Give the .$et file beside it, or export the model as .e2k.",
            path=path,
        )
    if suffix not in MODEL_SUFFIXES + WORKBOOK_SUFFIXES:
        _refuse_unsuited(path, bars=bars, fc=fc, straight_piers=straight_piers)
        return _load_yaml(path, walls, sheet)
    _refuse_unsuited(path, walls=walls, sheet=sheet)
    from wallkit.structures.building import etabs

    if suffix in MODEL_SUFFIXES:
        _refuse_unsuited(path, fc=fc, straight_piers=straight_piers)
        building = etabs.read_model(path)
    else:
        building = etabs.read_workbook(path, fc=fc, straight_piers=straight_piers)
    return _with_bars_of(bars, building) if bars else building


def parse_building(contents: Mapping[str, Any]) -> Building:
    """Make a building from what its file would hold, with the same checks as `load_building`.

    Args:
        contents: The file's keys and values, as dictionaries and lists. Each key ends in its unit.

    Example:
        >>> web = dict(length_m=5, thickness_m=0.3, mesh=dict(diameter_mm=12, spacing_mm=200))
        >>> materials = dict(concrete=dict(fc_mpa=30), steel=dict(fy_mpa=420))
        >>> building = parse_building(dict(
        ...     format_version=1, storeys=[dict(count=10, height_m=2.5, weight_tonf=100)], **materials,
        ...     sections={"A": dict(shape="rectangular", web=web)},
        ...     walls=[dict(name="M1", section="A", axial_load_tonf=300)]))
        >>> building.height
        25.0
    """
    if _version(contents) == 1:
        return read_cantilevers(contents, "walls")
    if "cantilevers" not in contents:
        if "sections" in contents:
            raise InputError("`sections` goes with cantilevers. Rename `walls` to `cantilevers`, or drop `sections`.")
        return read_layout(contents)[0]
    if "walls" in contents:
        raise InputError("it has both `cantilevers` and `walls` on centre-lines, which cannot be mixed. Keep one.")
    return read_cantilevers(contents, "cantilevers")


def parse_text(text: str) -> Any:
    """A building file's keys and values."""
    if _VERSION_2.search(text):
        return parse_yaml(text, schema.example, most_values=MAX_VALUES)
    return parse_yaml(text, _example)


def _load_yaml(path: PathLike, walls: PathLike | None, sheet: str | None) -> Building:
    text = read_text(path, MAX_MEGABYTES)
    if not _VERSION_2.search(text):
        require_file(path, MAX_MEGABYTES_OF_VERSION_1)
    with refusal_at(path):
        contents = parse_text(text)
        key = "walls" if _version(contents) == 1 else "cantilevers"
    if key == "cantilevers" and not {key, "sections"} & set(contents):
        _refuse_unsuited(path, walls=walls, sheet=sheet)
    with refusal_at(path):
        if not walls and isinstance(contents.get(key), str):
            walls = Path(path).parent / contents[key].replace("\\", "/")
        if walls:
            contents[key] = read_walls(walls, sheet)
        elif sheet is not None:
            raise InputError("sheet {sheet!r} is of no workbook. Give a table of walls too.", sheet=sheet)
        building = parse_building(contents)
    return replace(building, layout=replace(building.layout, source=text)) if building.layout else building


def _with_bars_of(path: PathLike, building: Building) -> Building:
    text = read_text(path, MAX_MEGABYTES)
    with refusal_at(path):
        contents = parse_text(text)
        if not isinstance(contents, dict) or contents.get("format_version") != FORMAT_VERSION:
            raise InputError("this is not a file of bars: it must have `format_version: 2` and a `bars` block.")
        return replace(building, layout=building.layout and add_bars(building.layout, contents))


def _refuse_unsuited(path: PathLike, **arguments: object) -> None:
    for name, value in arguments.items():
        if value is not None and value is not False and value != "":
            raise InputError(
                "`{name}` is only for {kind}, which {path} is not. Leave it out.",
                name=name,
                kind=_SUITS[name],
                path=path,
            )


def _example(place: Place) -> object:
    """Which keys hold names, and which hold points, in version 1."""
    key = place[-1] if place else None
    if key in ("name", "section", "given_hinge") or place == ("walls",):
        return ""
    return (0.0, 0.0) if key in ("from_m", "to_m", "mass_centre_m") else None


def _version(contents: object) -> int:
    if not isinstance(contents, Mapping) or "format_version" not in contents:
        raise InputError(
            "this is not a building file: it must have the key `format_version: {ours}`.", ours=FORMAT_VERSION
        )
    if (given := contents["format_version"]) in ("1", "2"):
        raise InputError("format_version is in quotes. Write it, and every other number, without them.")
    if given not in (1, FORMAT_VERSION):
        raise InputError(
            "format_version is {given!r}, and this wallkit reads 1 and 2. Correct it, or upgrade wallkit.", given=given
        )
    return int(given)
