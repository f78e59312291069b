"""What a wall's base must carry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from wallkit._display import ShownAsTable
from wallkit.codes.nch3171_2010 import STRENGTH_COMBINATIONS
from wallkit.errors import InputError, require_choice, require_count, require_number, require_range
from wallkit.structures import Building, SpectralResponse
from wallkit.structures.plan import AXES
from wallkit.units import tonf


@dataclass(frozen=True)
class LoadCase:
    """Factored forces, along the x and y of the wall's section: its flange and its web. Each acts either way."""

    name: str
    axial_load: float
    shears: tuple[float, float] = (0.0, 0.0)
    moments: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        for value in (self.axial_load, *self.shears, *self.moments):
            require_number(f"Each force of {self.name}", value)
        for name in ("shears", "moments"):
            object.__setattr__(self, name, tuple(abs(float(value)) for value in getattr(self, name)))

    @property
    def is_seismic(self) -> bool:
        return any(self.shears) or any(self.moments)


@dataclass(frozen=True, repr=False)
class WallDemands(ShownAsTable):
    """`roof_displacements` are along the section's x and y. `clear_height` is that of the first storey."""

    wall: str
    cases: Sequence[LoadCase]
    height: float
    storeys: int
    clear_height: float
    roof_displacements: tuple[float, float]

    def __post_init__(self) -> None:
        object.__setattr__(self, "cases", tuple(self.cases))
        if not any(case.is_seismic for case in self.cases):
            raise InputError(f"Wall {self.wall} has no load case with a shear or a moment. Add one.")
        require_range("height", self.height, 1, 1000, "m")
        require_count("storeys", self.storeys, 1, 300)
        require_range("clear_height", self.clear_height, 0.1, self.height, "m")
        for displacement in self.roof_displacements:
            require_range("The roof displacement", displacement, 0, 0.1 * self.height, "m")

    def to_frame(self) -> pd.DataFrame:
        rows = [[force / tonf for force in (c.axial_load, *c.shears, *c.moments)] for c in self.cases]
        columns = ["axial_load_tonf", "shear_x_tonf", "shear_y_tonf", "moment_along_x_tonf_m", "moment_along_y_tonf_m"]
        return pd.DataFrame(rows, pd.Index([case.name for case in self.cases], name="combination"), columns)

    def _summary(self) -> str:
        return f"Factored forces at the base of {self.wall}; y is along its web"


def wall_demands(
    wall: str, responses: Sequence[SpectralResponse], roof_displacements: Mapping[str, float] | None = None
) -> WallDemands:
    """NCh3171's combinations of a wall's gravity loads with the `responses` along x and along y.

    `roof_displacements`, by direction of the plan, replace those of DS61, as after a site study.
    """
    if sorted(response.direction for response in responses) != list(AXES):
        raise InputError("A wall is designed for two responses, one along x and one along y. Give both.")
    building = responses[0].model.building
    gravity, cases = building.gravity(wall), []
    for combination in STRENGTH_COMBINATIONS:
        axial_load = combination.dead * gravity.dead + combination.live * gravity.live
        if not combination.seismic:
            cases.append(LoadCase(combination.name, axial_load))
            continue
        for response in responses:
            forces = response.wall_shears[wall][0], response.wall_moments[wall][0]
            shears, moments = (tuple(combination.seismic * force) for force in forces)
            cases.append(LoadCase(combination.name + response.direction, axial_load, shears, moments))
    in_plan = dict(roof_displacements or {})
    for direction in in_plan:
        require_choice("direction", direction, AXES)
    in_plan |= {each.direction: each.design_roof_displacement for each in responses if each.direction not in in_plan}
    return demands_in(building, wall, cases, in_plan)


def demands_in(
    building: Building, wall: str, cases: Sequence[LoadCase], roof_displacements: Mapping[str, float]
) -> WallDemands:
    """`roof_displacements` are along the plan's x and y; without a plan, along each section's."""
    placement, roofs = building.wall(wall).placement, [roof_displacements[axis] for axis in AXES]
    along_x, along_y = (abs(placement.axes.T) @ roofs).tolist() if placement else roofs
    clear_height = building.storey_heights[0] - (building.plan.slab_thickness if building.plan else 0.0)
    return WallDemands(wall, cases, building.height, len(building.storey_heights), clear_height, (along_x, along_y))
