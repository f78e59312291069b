"""The demands on a wall of a building: its cases at every storey, and which section is critical."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from wallkit.assessment.storeys import place_key, place_name
from wallkit.codes.nch3171_2010 import STRENGTH_COMBINATIONS
from wallkit.design.demands import Doubt, LoadCase, WallDemands
from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.structures import Building, SpectralResponse
from wallkit.structures.analyses.spectral import NO_SLABS
from wallkit.structures.building.plan import AXES
from wallkit.text import Text

# A basement under the named section may bend a little more, with no doubt about where the wall yields.
SAME_MOMENT = 1.1

CriticalSection = str | int | Mapping[str, str | int] | None
"""A storey, whose bottom is meant unless "top" follows its name: one for all the walls, or one by wall."""


def wall_demands(
    wall: str,
    responses: Sequence[SpectralResponse],
    roof_displacements: Mapping[str, float] | None = None,
    *,
    critical_section: CriticalSection = None,
) -> WallDemands:
    """Combine a wall's gravity loads with its seismic forces by NCh3171, at every storey.

    Args:
        wall: Its name.
        responses: One along x and one along y, from `spectral_analysis`.
        roof_displacements: In m, by `x` and `y` of the plan, in place of DS61's; as after a site study.
        critical_section: A storey's number, or one by wall. By default, it is where the moment is largest.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "building.yaml")
        >>> model = wallkit.structures.RigidFloorModel(building)
        >>> responses = [wallkit.structures.spectral_analysis(model, axis) for axis in "xy"]
        >>> wall_demands("M1", responses).critical_section
        'storey 1, bottom'
    """
    if sorted(response.direction for response in responses) != list(AXES):
        raise InputError("A wall is designed for two responses, one along x and one along y. Give both.")
    building = responses[0].model.building
    gravity, cases = building.gravity(wall), []
    for storey, height in enumerate(heights_above(building)):
        share = sum(building.floor_weights[storey:]) / sum(building.floor_weights)
        place = place_name(str(storey + 1), "bottom")
        for combination in STRENGTH_COMBINATIONS:
            axial_load = share * (combination.dead * gravity.dead + combination.live * gravity.live)
            case = LoadCase(combination.name, axial_load, place=place, height_above=height)
            if not combination.seismic:
                cases.append(case)
                continue
            for response in responses:
                forces = response.wall_shears[wall][storey], response.wall_moments[wall][storey]
                shears, moments = (tuple(combination.seismic * force) for force in forces)
                axis = response.direction
                cases.append(replace(case, name=case.name + axis, shears=shears, moments=moments, earthquake=axis))
    in_plan = dict(roof_displacements or {})
    for direction in in_plan:
        require_choice("direction", direction, AXES)
    in_plan |= {each.direction: each.design_roof_displacement for each in responses if each.direction not in in_plan}
    demands = replace(demands_in(building, wall, cases, in_plan, critical_section), caveats=(NO_SLABS,))
    # No section is missing here, as it may be from a table, so a largest moment at the base settles the matter.
    return demands if demands.doubts else replace(demands, is_known=True)


def heights_above(building: Building) -> list[float]:
    """Over the foot of each storey, from the first."""
    return [building.height, *list(accumulate(reversed(building.storey_heights[1:])))[::-1]]


def demands_in(
    building: Building,
    wall: str,
    cases: Sequence[LoadCase],
    roof_displacements: Mapping[str, float],
    critical_section: CriticalSection = None,
) -> WallDemands:
    """`roof_displacements` are along the plan's x and y; without a plan, along each section's."""
    placement, roofs = building.wall(wall).placement, [roof_displacements[axis] for axis in AXES]
    along_x, along_y = (abs(placement.axes.T) @ roofs).tolist() if placement else roofs
    clear_height = max(building.storey_heights) - (building.plan.slab_thickness if building.plan else 0.0)
    named = _named_place(building, wall, cases, critical_section)
    place = named or max(cases, key=_bending).place
    critical, others = ([case for case in cases if (case.place == place) is same] for same in (True, False))
    storeys, displacements = len(building.storey_heights), (along_x, along_y)
    whole = WallDemands(
        wall, critical, building.height, storeys, clear_height, displacements, other_cases=others, is_known=bool(named)
    )
    height = whole.height_above(critical[0])
    if math.isclose(height, building.height):
        return whole
    storeys_above = sum(above < height + 1e-6 for above in heights_above(building))
    if named:
        lower = [case for case in others if whole.height_above(case) > height]
        doubts = []
        if lower and _bending(most := max(lower, key=_bending))[0] > SAME_MOMENT * max(map(_bending, critical))[0]:
            reason = Text(
                "It bends more at {place} than at the critical_section that was named, and fails there.",
                place=most.place,
            )
            doubts.append(Doubt(reason, replace(demands_in(building, wall, cases, roof_displacements), doubts=())))
        with refusal_at(Text("Wall {wall}, with {height:g} m above its critical section", wall=wall, height=height)):
            return replace(whole, height=height, storeys=storeys_above, doubts=tuple(doubts))
    # Less height eases some clauses and tightens others. The wall is held to both until the user says which is so.
    reason = Text(
        "Its largest moment is above the base ({place}), and it passes only if it yields at the base. "
        "Name the critical_section.",
        place=place,
    )
    in_range = max(displacements) <= 0.1 * height and height >= 1
    raised = replace(whole, height=height, storeys=storeys_above) if in_range else None
    return replace(whole, doubts=(Doubt(reason, raised),))


def _bending(case: LoadCase) -> tuple[float, bool, float, float, str]:
    """Ties go to the lower section, and never depend on the order of the cases."""
    return math.hypot(*case.moments), case.is_seismic, case.height_above or math.inf, case.axial_load, case.place


def _named_place(building: Building, wall: str, cases: Sequence[LoadCase], given: CriticalSection) -> str | None:
    if isinstance(given, Mapping):
        by_name = {str(name): storey for name, storey in given.items()}
        for name in by_name:
            building.wall(name)
        given = by_name.get(wall)
    if given is None or given == "":
        return None
    places = {place_key(case.place): case.place for case in cases}
    for key in (place_key(str(given)), place_key(f"{given} bottom")):
        if key in places:
            return places[key]
    lowest_first = list(dict.fromkeys(case.place for case in sorted(cases, key=lambda case: -(case.height_above or 0))))
    raise InputError(
        "Wall {wall} has no forces at the critical_section {given!r}. Give one by wall, or choose from: {places}.",
        wall=wall,
        given=given,
        # Not translated, since they are to be typed.
        places="; ".join(lowest_first[:60]) or Text("none, since its forces name no storey"),
    )
