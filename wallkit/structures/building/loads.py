"""A building file's floor weights and gravity loads: as given, or worked out from its plan."""

from collections.abc import Mapping, Sequence

from wallkit.errors import InputError
from wallkit.sections import Section
from wallkit.structures.building.description import GravityLoad
from wallkit.structures.building.plan import Placement, Plan, require_walls_fit, tributary_areas
from wallkit.structures.building.schema import BuildingEntry, StoreysEntry
from wallkit.units import g, kgf, tonf


def floor_weights(
    entry: BuildingEntry, storeys: Sequence[StoreysEntry], sections: Mapping[str, Section]
) -> tuple[float, ...]:
    """Seismic weights. Each floor takes the whole of the walls in the storey under it."""
    wall_area = sum(section.area for section in sections.values())

    def weight(storey: StoreysEntry) -> float:
        if storey.weight_tonf is not None:
            return storey.weight_tonf * tonf
        if entry.plan is None:
            raise InputError("storeys: loads per square metre need a plan. Add one, or give weight_tonf.")
        dead, live = _floor_pressures(entry, storey)
        floor = (dead + entry.plan.live_load_share * live) * entry.plan.build().area
        return floor + wall_area * storey.height_m * entry.concrete.density_kg_m3 * g

    return tuple(map(weight, storeys))


def gravity_loads(
    entry: BuildingEntry,
    storeys: Sequence[StoreysEntry],
    plan: Plan,
    sections: Mapping[str, Section],
    placements: Mapping[str, Placement],
) -> dict[str, GravityLoad]:
    """At each wall's base, with no reduction of the live load."""
    boxes = {name: placement.boxes(sections[name]) for name, placement in placements.items()}
    require_walls_fit(plan, boxes)
    given = {wall.name: wall.tributary_area_m2 for wall in entry.walls if wall.tributary_area_m2 is not None}
    areas = tributary_areas(plan, boxes, given)
    own_weight = sum(storey.height_m for storey in storeys) * entry.concrete.density_kg_m3 * g
    loads = {}
    for wall in entry.walls:
        if wall.dead_load_tonf is not None and wall.live_load_tonf is not None:
            loads[wall.name] = GravityLoad(wall.dead_load_tonf * tonf, wall.live_load_tonf * tonf, None)
            continue
        if any(storey.dead_load_kgf_m2 is None for storey in storeys):
            raise InputError(
                "Wall {wall} has no gravity loads. Give it dead_load_tonf and live_load_tonf, or give every "
                "storey dead_load_kgf_m2 and live_load_kgf_m2.",
                wall=wall.name,
            )
        dead, live = map(sum, zip(*(_floor_pressures(entry, storey) for storey in storeys), strict=True))
        area = areas[wall.name]
        loads[wall.name] = GravityLoad(dead * area + own_weight * sections[wall.name].area, live * area, area)
    return loads


def _floor_pressures(entry: BuildingEntry, storey: StoreysEntry) -> tuple[float, float]:
    """Dead, with the slab's own weight, and live."""
    slab = entry.plan.slab_thickness_m * entry.concrete.density_kg_m3 if entry.plan else 0.0
    return ((storey.dead_load_kgf_m2 or 0) + slab) * kgf, (storey.live_load_kgf_m2 or 0) * kgf
