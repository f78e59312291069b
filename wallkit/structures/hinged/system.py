"""Cantilever walls tied by rigid floors, condensed to floor displacements and hinge rotations."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.linalg import eigh

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_choice, require_kind, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.hinged.rules import Hinge
from wallkit.units import g, tonf

DIRECTIONS = ("positive", "negative")
# Every hinge is coupled to every other, and every floor of a wall likewise, so memory goes with their squares.
MAX_HINGES, MAX_STOREYS, MAX_STIFFNESS_TERMS = 2000, 1000, 50_000_000


def require_system(system: object) -> None:
    mend = "Use load_building(file).wall_system(), or .along('x').wall_system() for a building with a plan."
    require_kind("system", system, WallSystem, mend)


@dataclass(frozen=True)
class Wall:
    """A cantilever that is elastic, with its hinge's initial stiffness, between concentrated hinges.

    `hinge_lengths` runs up from the base, a value per level, with 0 for no hinge. `shear_stiffness` is G times the
    shear area. `senses` names the bending under a positive and under a negative push.
    """

    name: str
    hinge: Hinge
    hinge_lengths: Sequence[float]
    shear_stiffness: float = math.inf
    senses: tuple[str, str] = DIRECTIONS

    def __post_init__(self) -> None:
        object.__setattr__(self, "hinge_lengths", tuple(np.atleast_1d(self.hinge_lengths).tolist()))
        if not isinstance(self.hinge, Hinge):
            raise InputError(f"The hinge of {self.name} must be a SinaHinge or a BilinearHinge.")
        require_range(f"The base hinge length of {self.name}", next(iter(self.hinge_lengths), 0), 0.01, 100, "m")
        for length in self.hinge_lengths[1:]:
            require_range(f"An upper hinge length of {self.name}", length, 0, 100, "m")
        if self.shear_stiffness != math.inf:
            require_range(f"The shear stiffness of {self.name}", self.shear_stiffness, 1e3, 1e18, "N")


@dataclass(frozen=True)
class CondensedWall:
    """Floor forces are `stiffness @ (displacements - arms @ rotations)`, and hinge moments `arms.T @ forces`."""

    stiffness: Floats
    arms: Floats
    hinges: slice


@dataclass(frozen=True)
class Condensed:
    """The whole system: hinge moments are `moment_rate @ displacements - hinge_stiffness @ rotations`."""

    walls: dict[str, CondensedWall]
    stiffness: Floats
    moment_rate: Floats
    hinge_stiffness: Floats
    hinge_rules: Floats
    hinge_lengths: Floats

    @cached_property
    def flexibility(self) -> Floats:
        return read_only(np.linalg.inv(self.stiffness))

    @cached_property
    def base_shear_rates(self) -> tuple[Floats, Floats]:
        """A row for each wall: its base shear is `first @ displacements - second @ rotations`."""
        by_floor = np.array([wall.stiffness.sum(axis=0) for wall in self.walls.values()])
        by_hinge = np.zeros((len(by_floor), len(self.hinge_lengths)))
        for row, wall in enumerate(self.walls.values()):
            by_hinge[row, wall.hinges] = by_floor[row] @ wall.arms
        return by_floor, by_hinge


@dataclass(frozen=True, repr=False)
class WallSystem(ShownAsTable):
    """Walls of full height that share each floor's displacement. Storeys and floors count from the ground up."""

    walls: Sequence[Wall]
    storey_heights: Sequence[float]
    floor_masses: Sequence[float]

    def __post_init__(self) -> None:
        for name in ("walls", "storey_heights", "floor_masses"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        storeys = len(self.storey_heights)
        if not self.walls or not storeys or storeys != len(self.floor_masses):
            raise InputError(
                f"A system needs a wall, and a mass for each storey; it has {len(self.walls)} walls, {storeys} "
                f"storey heights and {len(self.floor_masses)} masses."
            )
        for wall in self.walls:
            require_kind("Each of a system's walls", wall, Wall, "For a building's, use building.wall_system().")
        hinges = sum(np.count_nonzero(wall.hinge_lengths) for wall in self.walls)
        if hinges > MAX_HINGES or len(self.walls) * storeys**2 > MAX_STIFFNESS_TERMS or storeys > MAX_STOREYS:
            raise InputError(
                f"{len(self.walls)} walls of {storeys} storeys, with {hinges:,} hinges, are over the limit of "
                f"{MAX_HINGES:,} hinges, {MAX_STOREYS:,} storeys, or {MAX_STIFFNESS_TERMS:,} for walls times storeys "
                "squared. Merge walls that are alike, or use fewer hinges or floors."
            )
        for number, (height, mass) in enumerate(zip(self.storey_heights, self.floor_masses, strict=True), 1):
            require_range(f"The height of storey {number}", height, 0.2, 50, "m")
            require_range(f"The mass of floor {number}", mass, 1, 1e9, "kg")
        name, count = Counter(self.names).most_common(1)[0]
        if count > 1:
            raise InputError(f"{count} walls are named {name!r}. Give each its own name.")
        for wall in self.walls:
            if any(wall.hinge_lengths[storeys:]):
                raise InputError(f"{wall.name} has a hinge at or above the roof. Drop its upper hinge.")
            if max(wall.hinge_lengths) > self.height:
                raise InputError(f"A hinge of {wall.name} is longer than the wall's {self.height:g} m. Shorten it.")

    @property
    def names(self) -> list[str]:
        return [wall.name for wall in self.walls]

    @cached_property
    def floor_levels(self) -> Floats:
        return read_only(np.cumsum(self.storey_heights))

    @property
    def height(self) -> float:
        return float(self.floor_levels[-1])

    @property
    def weight(self) -> float:
        return sum(self.floor_masses) * g

    @property
    def periods(self) -> Floats:
        """With the initial stiffness, longest first."""
        return 2 * np.pi / np.sqrt(self._modes[0])

    @property
    def mode_shapes(self) -> Floats:
        """A column per mode, of unit modal mass."""
        return self._modes[1]

    @property
    def yield_curvatures(self) -> dict[tuple[str, str], float]:
        """By wall and sense."""
        return {
            (wall.name, sense): curvature
            for wall in self.walls
            for sense, curvature in zip(wall.senses, wall.hinge.yield_curvatures, strict=True)
        }

    def wall(self, name: str) -> Wall:
        require_choice("wall", name, self.names)
        return self.walls[self.names.index(name)]

    def isolate(self, name: str, mass_share: float | None = None) -> "WallSystem":
        """That wall alone, with a share of each floor's mass: by default its share of the walls' EI."""
        wall = self.wall(name)
        if mass_share is None:
            mass_share = wall.hinge.stiffness / sum(other.hinge.stiffness for other in self.walls)
        require_range("mass_share", mass_share, 1e-9, 1)
        return replace(self, walls=[wall], floor_masses=[mass * mass_share for mass in self.floor_masses])

    def to_frame(self) -> pd.DataFrame:
        rows = [
            {
                "positive_push": wall.senses[0],
                "stiffness_tonf_m2": wall.hinge.stiffness / tonf,
                "positive_yield_moment_tonf_m": wall.hinge.yield_moments[0] / tonf,
                "negative_yield_moment_tonf_m": wall.hinge.yield_moments[1] / tonf,
                "hinge_lengths_m": ", ".join(f"{length:g}" for length in wall.hinge_lengths),
            }
            for wall in self.walls
        ]
        return pd.DataFrame(rows, index=pd.Index(self.names, name="wall"))

    def _summary(self) -> str:
        periods = ", ".join(f"{period:.3g}" for period in self.periods[:3])
        return (
            f"{len(self.storey_heights)} storeys, {self.height:g} m, {self.weight / tonf:.0f} tonf; periods {periods} s"
        )

    @cached_property
    def _ultimate_curvatures(self) -> tuple[Floats, Floats]:
        """Of every hinge, signed, and infinite where there is none."""
        limits = [[limit or math.inf for limit in wall.hinge.ultimate_curvatures] for wall in self.walls]
        counts = [np.count_nonzero(wall.hinge_lengths) for wall in self.walls]
        positive, negative = np.repeat(limits, counts, axis=0).T
        return positive.copy(), -negative

    @cached_property
    def _modes(self) -> tuple[Floats, Floats]:
        squares, shapes = eigh(self._condensed.stiffness, np.diag(np.array(self.floor_masses, dtype=float)))
        return read_only(squares), read_only(shapes * np.where(shapes[-1] < 0, -1, 1))

    @cached_property
    def _condensed(self) -> Condensed:
        levels = self.floor_levels
        lower, upper = np.minimum.outer(levels, levels), np.maximum.outer(levels, levels)
        bending = lower**2 * (3 * upper - lower) / 6
        walls = {}
        rules: list[Floats] = []
        lengths: list[float] = []
        for wall in self.walls:
            hinged = np.flatnonzero(wall.hinge_lengths).tolist()
            stiffness = np.linalg.inv(bending / wall.hinge.stiffness + lower / wall.shear_stiffness)
            arms = np.maximum(levels[:, None] - np.append(0, levels)[hinged], 0)
            span = slice(len(rules), len(rules) + len(hinged))
            walls[wall.name] = CondensedWall((stiffness + stiffness.T) / 2, arms, span)
            rules += [wall.hinge._kernel_row()] * len(hinged)
            lengths += [wall.hinge_lengths[level] for level in hinged]
        moment_rate = np.vstack([wall.arms.T @ wall.stiffness for wall in walls.values()])
        hinge_stiffness = np.zeros((len(rules), len(rules)))
        for part in walls.values():
            hinge_stiffness[part.hinges, part.hinges] = moment_rate[part.hinges] @ part.arms
        total = np.sum([wall.stiffness for wall in walls.values()], axis=0)
        return Condensed(walls, total, moment_rate, hinge_stiffness, np.array(rules), np.array(lengths, dtype=float))
