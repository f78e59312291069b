"""The thesis building, and its variations."""

import json
import math
from dataclasses import replace
from functools import cache
from typing import Any

from wallkit.errors import InputError, require_choice, require_count, require_range
from wallkit.files.yaml import parse_yaml
from wallkit.structures import Building, WallSystem, parse_building
from wallkit.studies.publication import Publication
from wallkit.text import Text
from wallkit.units import MPa

PUBLICATION = Publication("lumio2022", "Lumio (2022)")

SENSES = ("flange_in_compression", "flange_in_tension")
HALF_WALLS = ("P5", "P6", "P7", "P11", "P12", "P13")
T_WALLS = ("P5", "P6", "P7")
HINGE_SOURCES = {"own_sections": "section", "published_hinges": "given"}


def whole_building(
    *,
    zone: int = 3,
    soil: str = "C",
    category: str = "II",
    storeys: int = 12,
    short_wall_length: float = 6.0,
    long_wall_length: float = 12.0,
    web_thickness: float = 0.5,
    flange_length: float = 8.0,
    flange_thickness: float = 0.3,
    fc: float = 29.42 * MPa,
) -> Building:
    """Chapter 3's building, from `data/lumio2022/building.yaml`, with its gravity loads by tributary area.

    Lengths and thicknesses are in m, and `fc` in Pa. Wall lengths run to the flange's centre-line. When they change,
    the free ends, the bars and the tributary areas stay as they are.
    """
    require_count("storeys", storeys, 2, 100)
    require_range("fc", fc, 8, 150, "MPa")
    contents = _file_contents()
    contents["site"] = {"zone": zone, "soil": soil, "category": category}
    contents["storeys"][0]["count"] = int(storeys) - 1
    concrete = contents["concrete"]
    concrete["ec_mpa"] *= math.sqrt(fc / MPa / concrete["fc_mpa"])
    concrete["fc_mpa"] = fc / MPa
    for name in T_WALLS:
        section = contents["sections"][name]
        section["web"]["thickness_m"] = web_thickness
        section["flange"] |= {"length_m": flange_length, "thickness_m": flange_thickness}
    _set_lengths(contents, short_wall_length, long_wall_length)
    for wall in contents["walls"]:
        for of_chapter_4 in ("axial_load_tonf", "length_m", "upper_hinge_length_m", "given_hinge"):
            wall.pop(of_chapter_4, None)
    return replace(parse_building(contents), name=Text("Lumio (2022), T-wall building"))


def building(
    *,
    short_wall_length: float = 6.0,
    long_wall_length: float = 12.0,
    axial_load_factor: float = 1.0,
    hinge_length_ratio: float = 0.5,
    upper_hinge_length: float = 1.0,
    hinge_rule: str = "sina",
) -> Building:
    """Chapter 4's half of the building, along the webs, under half of Table 3.4's weights.

    Lengths are in m. Those of the walls run to the flange's centre-line, and the base hinge is `hinge_length_ratio`
    times them. The floors' weights and the boundary bars stay as they are. Other lengths or axial loads drop the
    published hinges.
    """
    require_range("axial_load_factor", axial_load_factor, 0, 100)
    require_range("hinge_length_ratio", hinge_length_ratio, 0.02, 1)
    require_range("upper_hinge_length", upper_hinge_length, 0, 10, "m")
    require_choice("hinge_rule", hinge_rule, ("sina", "bilinear"))
    contents = _file_contents()
    lengths = _set_lengths(contents, short_wall_length, long_wall_length)
    del contents["plan"], contents["site"], contents["sections"]["corner"]
    weights = PUBLICATION.table("3.4")["weight_tonf"]
    contents["storeys"] = [
        {"count": storey.get("count", 1), "height_m": storey["height_m"], "weight_tonf": float(weights[floors]) / 2}
        for storey, floors in zip(contents["storeys"], ("1 to 11", "roof"), strict=True)
    ]
    walls = contents["walls"] = [wall for wall in contents["walls"] if wall["name"] in HALF_WALLS]
    as_published = axial_load_factor == 1 and all(wall["length_m"] == lengths[wall["section"]] for wall in walls)
    for wall in walls:
        wall["positive_push"] = "flange_in_tension" if wall.pop("rotation_deg") else "flange_in_compression"
        del wall["x_m"], wall["y_m"], wall["tributary_area_m2"]
        wall["length_m"] = lengths[wall["section"]]
        wall["axial_load_tonf"] *= float(axial_load_factor)
        wall["hinge_length_m"] = float(hinge_length_ratio) * wall["length_m"]
        wall["upper_hinge_length_m"] = float(upper_hinge_length)
        if not as_published:
            del wall["given_hinge"]
    contents["hinge_rule"]["name"] = hinge_rule
    return replace(parse_building(contents), name=Text("Lumio (2022), half of the T-wall building"))


def wall_system(building: Building, hinges: str = "own_sections") -> WallSystem:
    """The building's walls, with hinges from our `own_sections`, or the `published_hinges` of Tables 4.2 and 4.3."""
    require_choice("hinges", hinges, HINGE_SOURCES)
    if hinges not in _hinge_sources(building):
        raise InputError(
            "The published hinges hold only for the thesis's wall lengths and axial loads. "
            "Set hinges to own_sections, or put those back."
        )
    return building.wall_system(HINGE_SOURCES[hinges])


def wall_systems(building: Building) -> dict[str, WallSystem]:
    """The system under each source of hinges that the building has."""
    return {hinges: wall_system(building, hinges) for hinges in _hinge_sources(building)}


def _hinge_sources(building: Building) -> list[str]:
    return list(HINGE_SOURCES) if all(wall.given_backbone for wall in building.walls) else ["own_sections"]


def _set_lengths(contents: Any, short: float, long: float) -> dict[str, float]:
    """Set the webs' lengths, and return those to the flange's centre-line, by section."""
    require_range("short_wall_length", short, 1, 30, "m")
    require_range("long_wall_length", long, 1, 30, "m")
    lengths = dict(zip(T_WALLS, map(float, (short, long, long)), strict=True))
    for name, length in lengths.items():
        section = contents["sections"][name]
        require_range("flange_thickness", section["flange"]["thickness_m"], 0.05, 3, "m")
        section["web"]["length_m"] = length + section["flange"]["thickness_m"] / 2
    return lengths


def _file_contents() -> Any:
    """A copy to edit, in which YAML's aliases no longer share anything."""
    return json.loads(_file_as_json())


@cache
def _file_as_json() -> str:
    return json.dumps(parse_yaml((PUBLICATION.folder / "building.yaml").read_text(encoding="utf-8")))
