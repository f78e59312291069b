"""The thesis building, and its variations."""

import copy
from functools import cache
from typing import Any

from wallkit._yaml import parse_yaml
from wallkit.errors import InputError, require_choice, require_range
from wallkit.structures import Building, WallSystem, parse_building
from wallkit.studies.publication import Publication

PUBLICATION = Publication("lumio2022", "Lumio (2022)")

SENSES = ("flange_in_compression", "flange_in_tension")
HINGE_SOURCES = {"own_sections": "section", "published_hinges": "given"}


def building(
    *,
    short_wall_length: float = 6.0,
    long_wall_length: float = 12.0,
    axial_load_factor: float = 1.0,
    hinge_length_ratio: float = 0.5,
    upper_hinge_length: float = 1.0,
    hinge_rule: str = "sina",
) -> Building:
    """The building of `data/lumio2022/building.yaml`; the defaults leave it as it is.

    Wall lengths run to the flange's centre-line, and the base hinge is `hinge_length_ratio` times them. The floors'
    weights and the boundary bars stay as they are. Other lengths or axial loads drop the published hinges.
    """
    require_range("short_wall_length", short_wall_length, 1, 30, "m")
    require_range("long_wall_length", long_wall_length, 1, 30, "m")
    require_range("axial_load_factor", axial_load_factor, 0, 100)
    require_range("hinge_length_ratio", hinge_length_ratio, 0.02, 1)
    require_range("upper_hinge_length", upper_hinge_length, 0, 10, "m")
    require_choice("hinge_rule", hinge_rule, ("sina", "bilinear"))
    contents = copy.deepcopy(_file_contents())
    lengths = {"short_t": float(short_wall_length), "long_t": float(long_wall_length)}
    walls = contents["walls"]
    as_published = axial_load_factor == 1 and all(wall["length_m"] == lengths[wall["section"]] for wall in walls)
    for name, length in lengths.items():
        section = contents["sections"][name]
        section["web"]["length_m"] = length + section["flange"]["thickness_m"] / 2
    for wall in walls:
        wall["length_m"] = lengths[wall["section"]]
        wall["axial_load_tonf"] *= float(axial_load_factor)
        wall["hinge_length_m"] = float(hinge_length_ratio) * wall["length_m"]
        wall["upper_hinge_length_m"] = float(upper_hinge_length)
        if not as_published:
            del wall["given_hinge"]
    contents["hinge_rule"]["name"] = hinge_rule
    return parse_building(contents)


def wall_system(building: Building, hinges: str = "own_sections") -> WallSystem:
    """With hinges from our `own_sections`, or the `published_hinges` of Tables 4.2 and 4.3."""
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


@cache
def _file_contents() -> Any:
    return parse_yaml((PUBLICATION.folder / "building.yaml").read_text(encoding="utf-8"))
