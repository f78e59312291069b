"""A building of cantilevers, as the keys of its file. Its weights and loads are written as they were worked out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import groupby

from wallkit.sections import Backbone, Bar, ConfinedZone, Leg, Rectangle, Section, Trilinear
from wallkit.sections.shapes import WallSection
from wallkit.structures.building import schema, section_schema
from wallkit.structures.building.description import Building, BuildingWall, shear_modulus
from wallkit.structures.building.saving.bars import long_form
from wallkit.structures.building.saving.values import Keys, in_unit, own_law, steel_keys, terse
from wallkit.units import MPa, mm, percent, tonf

_LAW_NAMES = {law: name for name, law in section_schema.CONCRETE_LAWS.items()}


def cantilever_keys(building: Building) -> Keys:
    sections: dict[Section, str] = {}
    for wall in building.walls:
        sections.setdefault(wall.section, wall.name)
    storeys = [
        terse(schema.StoreysEntry, count=len(list(run)), height_m=height, weight_tonf=in_unit(weight, tonf))
        for (height, weight), run in groupby(zip(building.storey_heights, building.floor_weights, strict=True))
    ]
    keys = terse(
        schema.BuildingEntry,
        storeys=storeys,
        plan=_plan(building),
        concrete=_concrete(building, list(sections)),
        steel=steel_keys(building.walls[0].section.steel),
        strain_limits=terse(section_schema.StrainLimitsEntry, **asdict(building.strain_limits)),
        hinge_rule=terse(schema.HingeRuleEntry, **asdict(building.hinge_rule)),
        sections={name: _section(section) for section, name in sections.items()},
        given_hinges={wall.name: _hinge(wall, wall.given_backbone) for wall in building.walls if wall.given_backbone},
    )
    return keys | {"cantilevers": [_wall(building, wall, sections[wall.section]) for wall in building.walls]}


def _plan(building: Building) -> Keys:
    if (plan := building.plan) is None:
        return {}
    x, y = plan.size
    centre = None if plan.mass_centre == (x / 2, y / 2) else list(plan.mass_centre)
    return terse(
        schema.PlanEntry, length_x_m=x, length_y_m=y, slab_thickness_m=plan.slab_thickness, mass_centre_m=centre
    )


def _concrete(building: Building, sections: list[Section]) -> Keys:
    concrete = sections[0].concrete
    confined = [section.confined_law for section in sections if isinstance(section, WallSection)]
    confined += [type(zone.concrete) for section in sections for zone in section.confined_zones]
    for law in (*(type(section.concrete) for section in sections), *confined):
        if law not in _LAW_NAMES:
            raise own_law(law)
    return terse(
        section_schema.ConcreteEntry,
        fc_mpa=in_unit(concrete.fc, MPa),
        ec_mpa=concrete.ec and in_unit(concrete.ec, MPa),
        poisson_ratio=building.poisson_ratio,
        law=_LAW_NAMES[type(concrete)],
        confined_law=_LAW_NAMES[confined[0]] if confined else None,
    )


def _section(section: Section) -> Keys:
    if isinstance(section, WallSection):
        legs = {name: _leg(leg) for name, leg in section.legs.items()}
        junction, cover = section.junction and long_form(section.junction), in_unit(section.cover, mm)
        return terse(section_schema.SectionEntry, shape=section.shape, **legs, junction=junction, cover_mm=cover)
    return terse(
        section_schema.SectionEntry,
        shape="rectangles",
        rectangles=[_rectangle(each) for each in section.rectangles],
        bars=list(_bar_lines(section.bars)),
        confined_zones=[_zone(zone) for zone in section.confined_zones],
    )


def _leg(leg: Leg) -> Keys:
    bars = {key: long_form(each) for key in ("mesh", "horizontal", "boundary") if (each := getattr(leg, key))}
    return {"length_m": leg.length, "thickness_m": leg.thickness} | bars


def _rectangle(rectangle: Rectangle) -> Keys:
    return {f"{key}_m": value for key, value in asdict(rectangle).items()}


def _zone(zone: ConfinedZone) -> Keys:
    if (cage := zone.concrete.confinement) is None:
        raise own_law(type(zone.concrete))
    hoops = {"diameter_mm": in_unit(cage.diameter, mm), "spacing_mm": in_unit(cage.spacing, mm)}
    return _rectangle(zone.rectangle) | {"hoops": hoops, "legs_x": cage.legs_x, "legs_y": cage.legs_y}


def _bar_lines(bars: Sequence[Bar]) -> Iterator[Keys]:
    """Each run of like bars at even steps is one entry."""
    points, first = [complex(bar.x, bar.y) for bar in bars], 0
    while first < len(bars):
        last = first
        while last + 1 < min(len(bars), first + 2000) and bars[last + 1].diameter == bars[first].diameter:
            if abs(points[last + 1] - points[last] - (points[first + 1] - points[first])) > 1e-13:
                break
            last += 1
        yield terse(
            section_schema.BarLineEntry,
            from_m=[bars[first].x, bars[first].y],
            to_m=[bars[last].x, bars[last].y] if last > first else None,
            count=last - first + 1,
            diameter_mm=in_unit(bars[first].diameter, mm),
        )
        first = last + 1


def _hinge(wall: BuildingWall, curve: Trilinear) -> Keys:
    def keys(side: Backbone) -> Keys:
        return terse(
            schema.BackboneEntry,
            cracking_moment_tonf_m=in_unit(side.cracking_moment, tonf),
            yield_moment_tonf_m=in_unit(side.yield_moment, tonf),
            yield_curvature_per_m=side.yield_curvature,
            cracked_stiffness_ratio=min(in_unit(curve.cracked_ratio(side)), 1),
            post_yield_ratio_pct=in_unit(side.post_yield_ratio, percent),
            ultimate_curvature_per_m=side.ultimate_curvature,
        )

    return dict(zip(wall.senses, map(keys, (curve.positive, curve.negative)), strict=True))


def _wall(building: Building, wall: BuildingWall, section: str) -> Keys:
    def unless(value: float, usual: float, unit: float = 1.0) -> float | None:
        return None if math.isclose(value, usual, rel_tol=1e-14) else in_unit(value, unit)

    push, place, gravity = wall.senses[0], wall.placement, wall.gravity
    keys: Keys = {"axial_load_tonf": in_unit(wall.axial_load, tonf), "positive_push": push}
    if place and gravity:
        keys = {"x_m": place.x, "y_m": place.y, "rotation_deg": place.rotation, "mirrored": place.mirrored}
        keys |= {"dead_load_tonf": in_unit(gravity.dead, tonf), "live_load_tonf": in_unit(gravity.live, tonf)}
        keys["tributary_area_m2"] = gravity.tributary_area
        keys["axial_load_tonf"] = unless(wall.axial_load, gravity.dead + gravity.live, tonf)
    shear_area = wall.shear_stiffness / shear_modulus(wall.section, building.poisson_ratio)
    return terse(
        schema.WallEntry,
        name=wall.name,
        section=section,
        **keys,
        length_m=unless(wall.length, wall.section.depth(push)),
        hinge_length_m=unless(wall.hinge_lengths[0], min(wall.length / 2, building.height)),
        upper_hinge_length_m=wall.hinge_lengths[1] if len(wall.hinge_lengths) > 1 else None,
        shear_area_m2=unless(shear_area, wall.section.shear_area(push)),
        given_hinge=wall.name if wall.given_backbone else None,
    )
