"""What a pushover and a time history both give: each wall's forces along the way, and where it first yields."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.errors import require_choice, warn_validity
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.hinged._hinge_kernel import STIFFNESS
from wallkit.structures.hinged.system import DIRECTIONS, CondensedWall, WallSystem
from wallkit.text import Text
from wallkit.units import cm, percent, tonf


@dataclass(frozen=True)
class YieldEvent:
    """The state in which a wall's base first yields in one direction. Values are signed.

    Attributes:
        wall: The wall's name.
        direction: Of the push: `positive` or `negative`.
        sense: How that bends the wall, such as `flange_in_tension`.
        time: In s; None in a pushover.
        roof_displacement: In m.
        base_shear: Of this wall, in N.
        base_moment: Of this wall, in N·m.
        base_curvature: In 1/m.
    """

    wall: str
    direction: str
    sense: str
    time: float | None
    roof_displacement: float
    base_shear: float
    base_moment: float
    base_curvature: float


@dataclass(frozen=True, eq=False, repr=False)
class Response(ShownAsTable):
    """Arrays have a row per step. Forces are the walls' restoring forces, without viscous ones."""

    system: WallSystem
    floor_displacements: Floats
    yields: tuple[YieldEvent, ...]
    halvings: int
    _curvatures: Floats
    _moments: Floats

    def __post_init__(self) -> None:
        # In place, since a copy of a long history may not fit in memory.
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    @property
    def roof_displacement(self) -> Floats:
        """At each step, in m."""
        return self.floor_displacements[:, -1]

    @property
    def roof_drift(self) -> Floats:
        """The roof displacement over the height, at each step."""
        return self.roof_displacement / self.system.height

    @property
    def storey_drifts(self) -> Floats:
        """Each storey's sway over its height, with a row per step and a column per storey."""
        return np.diff(self.floor_displacements, axis=1, prepend=0) / np.array(self.system.storey_heights)

    def first_yield(self, wall: str, direction: str | None = None) -> YieldEvent | None:
        """That wall's first yield in that direction, or in whichever comes first; None if it does not yield."""
        self.system.wall(wall)
        if direction is not None:
            require_choice(Text("direction"), direction, DIRECTIONS)
        return next(
            (event for event in self.yields if event.wall == wall and direction in (None, event.direction)), None
        )

    def base_curvature(self, wall: str) -> Floats:
        """Of that wall at each step, in 1/m."""
        return self._curvatures[:, self._part(wall).hinges.start]

    def base_moment(self, wall: str) -> Floats:
        """Of that wall at each step, in N·m."""
        return self._moments[:, self._part(wall).hinges.start]

    def base_shear(self, wall: str | None = None) -> Floats:
        """Of one wall, or of them all, at each step, in N."""
        if wall is None:
            return self._base_shears.sum(axis=1)
        return self._base_shears[:, self.system.names.index(self.system.wall(wall).name)]

    def storey_shears(self, wall: str) -> Floats:
        """Of that wall, in N, with a row per step and a column per storey."""
        return sum_from_above(self._floor_forces(wall), axis=1)

    def storey_moments(self, wall: str) -> Floats:
        """Of that wall at each storey's foot, in N·m, with a row per step and a column per storey."""
        return sum_from_above(self.storey_shears(wall) * np.array(self.system.storey_heights), axis=1)

    def to_frame(self) -> pd.DataFrame:
        rows = []
        for name in self.system.names:
            row: dict[str, object] = {"first_yield": Text("not reached")}
            if event := self.first_yield(name):
                row = {"first_yield": event.sense} | ({} if event.time is None else {"time_s": event.time})
                row["roof_displacement_cm"] = event.roof_displacement / cm
                row["roof_drift_pct"] = event.roof_displacement / self.system.height / percent
                row["base_shear_tonf"] = event.base_shear / tonf
            rows.append(row)
        return pd.DataFrame(rows, index=pd.Index(self.system.names, name="wall"))

    @cached_property
    def _base_shears(self) -> Floats:
        return read_only(base_shears(self.system, self.floor_displacements, self._curvatures, self._moments))

    def _part(self, wall: str) -> CondensedWall:
        return self.system._condensed.walls[self.system.wall(wall).name]

    def _floor_forces(self, wall: str) -> Floats:
        part = self._part(wall)
        rotations = hinge_rotations(self.system, self._curvatures, self._moments, part.hinges)
        return (self.floor_displacements - rotations @ part.arms.T) @ part.stiffness

    def _warn_past_capacity(self) -> None:
        positive, negative = self.system._ultimate_curvatures
        if (passed := (self._curvatures > positive) | (self._curvatures < negative)).any():
            exceeded = [name for name, wall in self.system._condensed.walls.items() if passed[:, wall.hinges].any()]
            warn_validity(
                "The ultimate curvature is passed in {walls}. The hinges lose no strength, so the response from "
                "there on is not to be trusted.",
                walls=", ".join(exceeded),
            )


def hinge_rotations(system: WallSystem, curvatures: Floats, moments: Floats, hinges: slice = slice(None)) -> Floats:
    """What each hinge turns beyond the elastic wall's own bending."""
    model = system._condensed
    elastic = moments[..., hinges] / model.hinge_rules[hinges, STIFFNESS]
    return model.hinge_lengths[hinges] * (curvatures[..., hinges] - elastic)


def base_shears(system: WallSystem, displacements: Floats, curvatures: Floats, moments: Floats) -> Floats:
    """A column for each wall."""
    by_floor, by_hinge = system._condensed.base_shear_rates
    return displacements @ by_floor.T - hinge_rotations(system, curvatures, moments) @ by_hinge.T


def sum_from_above(values: Floats, axis: int = -2) -> Floats:
    """Along the floors, which are that axis."""
    return np.flip(np.cumsum(np.flip(values, axis), axis=axis), axis)
