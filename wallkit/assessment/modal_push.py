"""Push a cracked building in its dominant mode until a wall meets its strength: Cáceres (2012), section 2.2.2."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from wallkit.codes import ds60_2011 as ds60
from wallkit.codes.nch3171_2010 import STRENGTH_COMBINATIONS
from wallkit.design.strains import StrainDemand, elastic_limit, strain_demand
from wallkit.errors import InputError, require_choice, require_count, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.sections.biaxial import InteractionSurface
from wallkit.structures import Building, RigidFloorModel
from wallkit.structures.building.plan import AXES
from wallkit.text import Text
from wallkit.units import cm, tonf

DIRECTIONS = ("x", "y", "-x", "-y")


@dataclass(frozen=True)
class PushedWall:
    """`elastic_displacement` is the roof's, over this wall. `strains` is by equation of DS60, `21-7a` and `21-7b`."""

    sense: str
    capacity_ratio: float
    elastic_displacement: float
    strains: dict[str, StrainDemand]


@dataclass(frozen=True, repr=False)
class ModalPush(ShownAsTable):
    """A building pushed in its dominant mode, and the strains of the walls that stand along the push.

    Attributes:
        direction: Of the push.
        cracked_period: Of that mode, in s.
        roof_displacement: At which the strains are found, in m.
        first_wall: The first to meet its design strength, which may stand across the push.
        elastic_displacement: The roof's when it does, in m.
        walls: By name, each one's `sense`, `capacity_ratio`, `elastic_displacement` and `strains` by DS60's equation.
    """

    direction: str
    cracked_period: float
    roof_displacement: float
    first_wall: str
    elastic_displacement: float
    walls: dict[str, PushedWall]

    def to_frame(self) -> pd.DataFrame:
        rows = {}
        for name, wall in self.walls.items():
            demands = wall.strains.items()
            rows[name] = {
                "sense": wall.sense,
                "capacity_ratio": wall.capacity_ratio,
                "elastic_displacement_cm": wall.elastic_displacement / cm,
                "axial_load_tonf": wall.strains["21-7a"].axial_load / tonf,
                **{f"concrete_strain_{equation}": demand.state.concrete_strain for equation, demand in demands},
                **{f"steel_strain_{equation}": demand.state.steel_strain for equation, demand in demands},
                "past_the_end": ", ".join(key for key, demand in demands if demand.past_the_end) or Text("no"),
            }
        return pd.DataFrame(rows.values(), pd.Index(list(rows), name="wall"))

    def _summary(self) -> str:
        return Text(
            "Along {direction}, cracked period {period:.3g} s: {wall} meets its strength at {elastic:.3g} cm. "
            "Strains at {roof:.3g} cm",
            direction=self.direction,
            period=self.cracked_period,
            wall=self.first_wall,
            elastic=self.elastic_displacement / cm,
            roof=self.roof_displacement / cm,
        )


def stepped_stiffness(storeys: int, base: float = 0.4) -> list[float]:
    """Each storey's factor on its gross stiffness, in four bands of equal height: Cáceres's Tables 4.2, 4.10 and 4.18.

    Args:
        storeys: How many.
        base: The factor of the lowest band. That of the highest is 1.

    Example:
        >>> [round(factor, 1) for factor in stepped_stiffness(4)]
        [0.4, 0.6, 0.8, 1.0]
    """
    require_count("storeys", storeys, 1, 300)
    require_range("base", base, 0.01, 1)
    return [base + (1 - base) * (4 * storey // storeys) / 3 for storey in range(storeys)]


def modal_push(
    building: Building,
    direction: str = "y",
    *,
    stiffness_factors: Sequence[float] | None = None,
    roof_displacement: float | None = None,
) -> ModalPush:
    """Push a cracked building in its dominant mode until a wall meets its strength, and find each wall's strains.

    The strains are those of DS60's eqs. 21-7a and 21-7b, under 1.2D + L and with hinges of half the wall's length.

    Args:
        building: One with a plan.
        direction: `x`, `y`, `-x` or `-y`.
        stiffness_factors: On each storey's gross stiffness; by default, `stepped_stiffness`.
        roof_displacement: In m; by default, DS61's.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "building.yaml")
        >>> round(modal_push(building, "y").cracked_period, 2)
        0.89
    """
    require_choice("direction", direction, DIRECTIONS)
    building.require_plan()
    axis_name, sign = direction[-1], -1 if direction.startswith("-") else 1
    if stiffness_factors is None:
        stiffness_factors = stepped_stiffness(len(building.storey_heights))
    model, axis = RigidFloorModel(building, stiffness_factors), AXES.index(axis_name)
    if roof_displacement is None:
        roof_displacement = _code_displacement(building, axis_name)
    mode = model.dominant_mode(axis_name)
    shape = sign * model.mode_shapes[mode] / model.mode_shapes[mode, -1, axis]

    sections = {id(wall.section): wall.section for wall in building.walls}
    surfaces = {key: InteractionSurface(section) for key, section in sections.items()}

    @cache
    def reach(section: int, start: tuple[float, ...], step: tuple[float, ...]) -> float:
        return surfaces[section].reach(np.array(start), np.array(step))

    loads, moments, scales = {}, {}, {}
    for wall in building.walls:
        gravity, name = building.gravity(wall.name), wall.name
        loads[name] = [c.dead * gravity.dead + c.live * gravity.live for c in STRENGTH_COMBINATIONS if c.seismic]
        if max(loads[name]) >= surfaces[id(wall.section)].axial_cap:
            raise InputError("Wall {wall} is past its design strength under gravity alone. Enlarge it.", wall=name)
        # Whole newton-metres, so that walls alike by symmetry share one search.
        moments[name] = model.moments(model.wall_shears(name, shape))[0].round() + 0.0
        scales[name] = min(reach(id(wall.section), (load, 0, 0), (0, *moments[name])) for load in loads[name])
    first = min(scales, key=lambda name: round(scales[name], 9))

    walls = {}
    for wall in building.walls:
        name, section, placement = wall.name, wall.section, building.placement(wall.name)
        sense = placement.sense(axis_name)
        sense = section.name_by_flange(sense if sign > 0 else str(section.opposite(sense)))
        if not section.stands_along(sense):
            continue
        ratio = max(1 / reach(id(section), (0, 0, 0), (load, *scales[first] * moments[name])) for load in loads[name])
        centre = placement.to_plan(np.array(section.centroid))
        elastic = scales[first] * abs(float(model.point_motion(centre)[axis] @ shape[-1]))
        load, length, height = max(loads[name]), section.depth(sense), building.height
        limit = elastic_limit(section, load, sense).curvature
        curvatures = {
            "21-7a": ds60.curvature_demand(roof_displacement, height, length),
            "21-7b": ds60.curvature_demand_with_yield(
                roof_displacement, height, min(length / 2, height), elastic, limit
            ),
        }
        strains = {equation: strain_demand(section, load, sense, value) for equation, value in curvatures.items()}
        walls[name] = PushedWall(sense, ratio, elastic, strains)
    return ModalPush(direction, float(model.periods[mode]), roof_displacement, first, scales[first], walls)


def _code_displacement(building: Building, direction: str) -> float:
    if building.site is None:
        raise InputError("{name} has no site. Add one to its file, or give the roof displacement.", name=building.name)
    return RigidFloorModel(building).design_roof_displacement(direction, building.site)
