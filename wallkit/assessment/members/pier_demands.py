"""The demands on every pier at every storey: its forces, the wall above it, and whether it lies in a plastic hinge."""

from bisect import bisect
from collections.abc import Callable, Iterable, Mapping
from statistics import median
from typing import Protocol

import numpy as np

from wallkit.assessment.members.stacks import Stacks
from wallkit.assessment.storeys import section_name
from wallkit.design.piers.demands import NO_EARTHQUAKE, Actions, LegDemands, PierDemands
from wallkit.design.piers.reinforced import Materials
from wallkit.design.piers.shape import Effective, PierShape, shape_of
from wallkit.structures import Building
from wallkit.structures.building.layout import Layout, WallPiece
from wallkit.structures.building.plan import AXES
from wallkit.structures.spatial.elastic.piers import Pier, PierLeg
from wallkit.text import Text
from wallkit.units import MPa

# Of the median floor's weight. A lighter top floor is a machine room, and not DS60's last significant level.
SIGNIFICANT = 0.25
# The cosine from which an earthquake's displacement counts as pushing along a leg.
PUSHES_ALONG = 0.25
JOINED = Text(
    "It is joined to walls outside its label, which would deepen its neutral axis as flanges. "
    "Label the whole section as one pier, or check it under wallkit's own forces."
)
CARRIES_MORE = Text(
    "No pier stands on it, but it carries the load of several storeys. Export those too, or give the ETABS model."
)
# About twice what one floor puts on a wall.
TOP_STRESS = 1.5 * MPa
NO_ROOF = Text("Its confinement and strain need the design roof displacements. Give both.")


class ForceSource(Protocol):
    def has_forces(self, pier: Pier) -> bool: ...

    def doubts(self, pier: Pier) -> Iterable[str]: ...

    def actions(self, pier: Pier, shape: PierShape, part: Effective, is_leg: bool) -> Actions: ...


def pier_demands(
    building: Building,
    piers: list[Pier],
    stacks: Stacks,
    forces: ForceSource,
    roofs: Mapping[str, float],
    critical_level: Callable[[Pier], int],
) -> list[PierDemands]:
    """`piers` are of concrete, and have forces. `critical_level` gives the storey at whose foot one is to yield."""
    layout = building.layout
    assert layout
    levels, found = layout.levels, []
    legs: dict[PierLeg, LegDemands] = {}
    criticals: dict[PierLeg, PierLeg | None] = {}
    slabs = {
        slab.storey: slab.thickness for slab in sorted(layout.slabs, key=lambda slab: -slab.thickness) if slab.thickness
    }
    roof = _significant_roof(building)
    for pier in piers:
        shape = shape_of(tuple((*leg.line.round(6).ravel().tolist(), leg.thickness) for leg in pier.legs))
        walls, storey, level = (
            [wall for leg in pier.legs for wall in leg.walls],
            layout.storeys[pier.storey],
            critical_level(pier),
        )
        whole = forces.actions(pier, shape, shape.whole, False)
        doubts = tuple(forces.doubts(pier))
        own = PierDemands(
            pier.name, pier.storey, section_name(storey.name), shape, _materials(walls, layout), whole, doubts
        )
        for number, leg in enumerate(pier.legs):
            # In the upper half, a wall that starts or steps back is judged by its stresses: ACI 318-19, 18.10.6.3.
            halfway = bisect(levels, (levels[level] + roof) / 2) - 1
            critical, start = stacks.critical(leg, level, halfway), stacks.critical(leg, level)
            criticals[leg] = critical if critical and stacks.storey[critical] <= max(halfway, level) else None
            top, foot = stacks.top[leg], stacks.storey[critical or leg]
            part, height = (
                shape.effective(number, levels[top] - levels[pier.storey]),
                max(levels[top] - levels[foot], 1.0),
            )
            # The whole building's drift ratio, over this wall's height.
            pushes = [roofs[axis] * share for axis, share in zip(AXES, leg.direction, strict=True) if axis in roofs]
            drift = float(np.hypot(*pushes)) / max(roof - levels[level], 1.0) if pushes[1:] else None
            legs[leg] = LegDemands(
                leg.name,
                tuple(dict.fromkeys(wall.name for wall in leg.walls)),
                own,
                part,
                _materials(leg.walls, layout),
                whole if len(pier.legs) == 1 else forces.actions(pier, shape, part, True),
                storey.height - slabs.get(pier.storey, 0.0),
                height,
                max(levels[top] - levels[stacks.bottom(leg)], height),
                top - foot,
                drift and min(drift, 0.1) * height,
                tuple(np.flatnonzero(abs(leg.direction) > PUSHES_ALONG).tolist()),
                by_stress=criticals[leg] is None or start is not critical,
            )
            own.legs.append(legs[leg])
        found.append(own)
    for leg, demands in legs.items():
        _place_hinge(demands, criticals[leg], legs, stacks, levels)
        if (
            layout.sections_only
            and leg not in stacks.over
            and demands.actions.loads.max() > TOP_STRESS * demands.part.outline.area
        ):
            demands.pier.doubts += (CARRIES_MORE,)
    for pier, own in zip(piers, found, strict=True):
        if any(leg.in_hinge for leg in own.legs):
            own.doubts += (JOINED,) * (not pier.is_whole) + (NO_ROOF,) * (len(roofs) < 2)
    return found


def _place_hinge(
    demands: LegDemands, at: PierLeg | None, legs: dict[PierLeg, LegDemands], stacks: Stacks, levels: tuple[float, ...]
) -> None:
    """The hinge reaches max(l_w, M_u / 3 V_u) above and below the critical section: ACI 318-19, 18.10.2.4."""
    if at is None:
        return
    if at not in legs:
        # With no forces there, nothing says that this storey is clear of the hinge.
        demands.critical, demands.in_hinge = demands, True
        demands.pier.doubts += (Text("It has no forces at its critical section. Export them."),)
        return
    critical = demands.critical = legs[at]
    moment, shear = _largest_bending(critical.actions)
    reach, storey, foot = max(at.length, moment / max(3 * shear, 1.0)), demands.pier.storey, stacks.storey[at]
    distance = levels[storey] - levels[foot] if storey >= foot else levels[foot] - levels[storey + 1]
    # A basement that does not hold the wall back lets it yield lower down.
    bends_more = storey < foot and _largest_bending(demands.actions)[0] > moment
    demands.is_critical = demands is critical or bends_more
    demands.in_hinge = distance < reach or demands.is_critical


def _largest_bending(actions: Actions) -> tuple[float, float]:
    """At the bottom, under an earthquake; and the shear that goes with it."""
    moments = actions.moments[:, 1] * (actions.is_bottom & (actions.earthquakes != NO_EARTHQUAKE))
    return float(moments.max()), float(actions.shears[moments.argmax(), 1])


def _materials(walls: Iterable[WallPiece], layout: Layout) -> Materials:
    return Materials(min(wall.material.fc or 0.0 for wall in walls), layout.steel, layout.cover)


def _significant_roof(building: Building) -> float:
    assert building.layout
    least = SIGNIFICANT * median(building.floor_weights)
    return building.layout.levels[1 + max(n for n, weight in enumerate(building.floor_weights) if weight >= least)]
