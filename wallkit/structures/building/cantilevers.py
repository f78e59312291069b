"""The contents of a file whose walls are cantilevers, as a building."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wallkit.codes.nch433_ds61 import Site
from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.sections import Section, StrainLimits, Trilinear
from wallkit.structures.building.description import Building, BuildingWall, GravityLoad, HingeRule, shear_modulus
from wallkit.structures.building.entry import validated
from wallkit.structures.building.loads import floor_weights, gravity_loads
from wallkit.structures.building.plan import Placement
from wallkit.structures.building.plausible import warn_of_implausible_loads
from wallkit.structures.building.schema import (
    MAX_STOREYS,
    BackboneEntry,
    BuildingEntry,
    WallEntry,
    given_trilinear,
)
from wallkit.text import Text
from wallkit.units import tonf

MAX_RECTANGLES = 3000
MAX_BARS_IN_ALL = 300_000
# The three-dimensional model keeps a matrix of storeys by storeys for each wall.
MAX_WALLS_TIMES_STOREYS_SQUARED = 5_000_000


def read_cantilevers(contents: Mapping[str, Any], key: str) -> Building:
    """`key` is what the file calls its list of walls."""
    given = {"walls" if each == key else each: value for each, value in contents.items()}
    entry = validated(BuildingEntry, given, {"walls": key})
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
        if sum(len(built.bars) for built in sections.values()) > MAX_BARS_IN_ALL:
            raise InputError(
                "sections: together they have over {most:,} bars, the limit. Use fewer.", most=MAX_BARS_IN_ALL
            )

    storeys = [storey for storey in entry.storeys for _ in range(storey.count)]
    if (count := len(storeys)) > MAX_STOREYS:
        raise InputError(
            "storeys: {count} is over the limit of {most}. Check each count.", count=count, most=MAX_STOREYS
        )
    if entry.plan and len(entry.walls) > (most := MAX_WALLS_TIMES_STOREYS_SQUARED // count**2):
        raise InputError(
            "walls: the limit in a plan of {count} storeys is {most}. Leave out the small ones.", count=count, most=most
        )
    with refusal_at("plan"):
        plan = entry.plan.build() if entry.plan else None
    with refusal_at("site"):
        site = Site(**entry.site.model_dump()) if entry.site else None

    places = [f"{key}[{number}] ({wall.name})" for number, wall in enumerate(entry.walls, 1)]
    wall_sections: dict[str, Section] = {}
    placements = {}
    for place, wall in zip(places, entry.walls, strict=True):
        with refusal_at(place):
            if wall.name in wall_sections:
                raise InputError("an earlier wall has this name. Give each its own.")
            require_choice(Text("section"), wall.section, sections)
            wall_sections[wall.name] = sections[wall.section]
            if placement := wall.placement(plan is not None, entry.format_version):
                placements[wall.name] = placement
    if sum(len(section.rectangles) for section in wall_sections.values()) > MAX_RECTANGLES:
        raise InputError(
            "walls: together they have over {most} rectangles. Simplify their sections.", most=MAX_RECTANGLES
        )
    loads = gravity_loads(entry, storeys, plan, wall_sections, placements) if plan else {}
    for wall in entry.walls:
        if wall.tributary_area_m2 is not None:
            loads[wall.name] = replace(loads[wall.name], tributary_area=wall.tributary_area_m2)
    walls = []
    for place, wall in zip(places, entry.walls, strict=True):
        with refusal_at(place):
            name = wall.name
            walls.append(_build_wall(wall, wall_sections[name], entry, placements.get(name), loads.get(name)))
    building = Building(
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
    warn_of_implausible_loads(entry, building)
    return building


def _build_wall(
    wall: WallEntry, section: Section, building: BuildingEntry, placement: Placement | None, gravity: GravityLoad | None
) -> BuildingWall:
    push = wall.positive_push
    if placement:
        push = section.name_by_flange(placement.sense("x" if placement.rotation % 180 else "y"))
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
        wall.hinge_length_m or min(length / 2, sum(storey.count * storey.height_m for storey in building.storeys)),
        *([wall.upper_hinge_length_m] if wall.upper_hinge_length_m else []),
    )
    shear_area = wall.shear_area_m2 or section.shear_area(push)
    shear_stiffness = shear_modulus(section, building.concrete.poisson_ratio) * shear_area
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
        raise InputError("it must have exactly the two senses {one} and {other}.", one=senses[0], other=senses[1])
    return given_trilinear(*(by_angle[angle] for angle in angles))
