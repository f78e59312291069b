"""Read a building file, naming the place of whatever is wrong in it."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from wallkit._files import PathLike, read_text
from wallkit._yaml import parse_yaml
from wallkit.codes.nch433_ds61 import Site
from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.sections import Section, StrainLimits, Trilinear
from wallkit.structures.building import Building, BuildingWall, GravityLoad, HingeRule
from wallkit.structures.building_loads import floor_weights, gravity_loads
from wallkit.structures.building_schema import (
    FORMAT_VERSION,
    MAX_STOREYS,
    BackboneEntry,
    BuildingEntry,
    WallEntry,
    given_trilinear,
)
from wallkit.structures.plan import Placement
from wallkit.units import tonf

MAX_MEGABYTES = 2


def load_building(path: PathLike) -> Building:
    """Read a building file: see docs/building-files.md."""
    text = read_text(path, MAX_MEGABYTES)
    with refusal_at(path):
        return parse_building(parse_yaml(text))


def parse_building(contents: Mapping[str, Any]) -> Building:
    """The same, from the file's contents as dictionaries and lists."""
    entry = _validate(contents)
    with refusal_at("concrete"):
        concrete = entry.concrete.build()
    with refusal_at("steel"):
        steel = entry.steel.build()
    with refusal_at("strain_limits"):
        limits = StrainLimits(**entry.strain_limits.model_dump())
    sections = {}
    for name, section in entry.sections.items():
        with refusal_at(f"sections.{name}"):
            sections[name] = section.build(concrete, steel, entry.concrete.confined_law)

    storeys = [storey for storey in entry.storeys for _ in range(storey.count)]
    if len(storeys) > MAX_STOREYS:
        raise InputError(f"storeys: {len(storeys)} is over the limit of {MAX_STOREYS}. Check each count.")
    with refusal_at("plan"):
        plan = entry.plan.build() if entry.plan else None
    with refusal_at("site"):
        site = Site(**entry.site.model_dump()) if entry.site else None

    places = [f"walls[{number}] ({wall.name})" for number, wall in enumerate(entry.walls, 1)]
    wall_sections: dict[str, Section] = {}
    placements = {}
    for place, wall in zip(places, entry.walls, strict=True):
        with refusal_at(place):
            if wall.name in wall_sections:
                raise InputError("an earlier wall has this name. Give each its own.")
            require_choice("section", wall.section, sections)
            wall_sections[wall.name] = sections[wall.section]
            if placement := wall.placement(plan is not None):
                placements[wall.name] = placement
    loads = gravity_loads(entry, storeys, plan, wall_sections, placements) if plan else {}
    walls = []
    for place, wall in zip(places, entry.walls, strict=True):
        with refusal_at(place):
            name = wall.name
            walls.append(_build_wall(wall, wall_sections[name], entry, placements.get(name), loads.get(name)))
    return Building(
        entry.name,
        tuple(storey.height_m for storey in storeys),
        floor_weights(entry, storeys, wall_sections),
        tuple(walls),
        limits,
        HingeRule(**entry.hinge_rule.model_dump()),
        entry.concrete.poisson_ratio,
        plan,
        site,
    )


def _validate(contents: object) -> BuildingEntry:
    if not isinstance(contents, Mapping) or "format_version" not in contents:
        raise InputError(f"this is not a building file: it must have the key `format_version: {FORMAT_VERSION}`.")
    if contents["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"format_version is {contents['format_version']!r}, and this wallkit reads {FORMAT_VERSION}. "
            "Correct it, or upgrade wallkit."
        )
    try:
        return BuildingEntry.model_validate(dict(contents))
    except ValidationError as failure:
        error = failure.errors()[0]
    place = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in error["loc"]).lstrip(".")
    given = error["input"]
    if error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    elif error["type"] == "missing":
        problem = "this key is missing. Add it."
    elif error["type"] in ("model_type", "dict_type"):
        problem = "keys with values are expected here. Check the indentation."
    else:
        found = f", not {given!r:.40}" if isinstance(given, str | int | float | None) else ""
        mend = "Check its value and unit."
        if isinstance(given, str) and error["type"] in ("float_type", "int_type"):
            mend = "Write a bare number with a decimal point; the key holds the unit."
        problem = f"{error['msg'].replace('Input', 'it')}{found}. {mend}"
    raise InputError(f"{place}: {problem}" if place else problem)


def _build_wall(
    wall: WallEntry, section: Section, building: BuildingEntry, placement: Placement | None, gravity: GravityLoad | None
) -> BuildingWall:
    push = section.name_by_flange(placement.sense("y")) if placement else wall.positive_push
    require_choice("positive_push", push, section.senses)
    senses = push, str(section.opposite(push))
    service_load = gravity.dead + gravity.live if gravity else 0.0
    backbone = None
    if wall.given_hinge is not None:
        require_choice("given_hinge", wall.given_hinge, building.given_hinges)
        with refusal_at(f"given_hinges.{wall.given_hinge}"):
            backbone = _given_backbone(building.given_hinges[wall.given_hinge], section, senses)
    length = wall.length_m or section.depth(push)
    hinge_lengths = (
        wall.hinge_length_m or length / 2,
        *([wall.upper_hinge_length_m] if wall.upper_hinge_length_m else []),
    )
    shear_modulus = section.concrete.modulus / (2 * (1 + building.concrete.poisson_ratio))
    shear_stiffness = shear_modulus * (wall.shear_area_m2 or section.shear_area(push))
    return BuildingWall(
        wall.name,
        section,
        service_load if wall.axial_load_tonf is None else wall.axial_load_tonf * tonf,
        senses,
        length,
        hinge_lengths,
        shear_stiffness,
        backbone,
        placement,
        gravity,
    )


def _given_backbone(given: dict[str, BackboneEntry], section: Section, senses: tuple[str, str]) -> Trilinear:
    by_angle = {section.angle(sense): side for sense, side in given.items()}
    angles = [section.angle(sense) for sense in senses]
    if len(given) != 2 or set(by_angle) != set(angles):
        raise InputError(f"it must have exactly the two senses {senses[0]} and {senses[1]}.")
    return given_trilinear(*(by_angle[angle] for angle in angles))
