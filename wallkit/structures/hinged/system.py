"""Cantilever walls tied by rigid floors, condensed to floor displacements and hinge rotations."""

import math
from abc import abstractmethod
from collections import Counter
from collections.abc import Sequence, Sized
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Generic, Protocol, TypeVar

import numpy as np
import pandas as pd
from scipy.linalg import eigh

from wallkit._arrays import Floats, freeze_as_tuples, read_only
from wallkit.errors import InputError, require_choice, require_kind, require_range
from wallkit.quantities import amount
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import Section
from wallkit.structures.hinged.rules import Hinge
from wallkit.text import Text
from wallkit.units import g, tonf

DIRECTIONS = ("positive", "negative")
# Every hinge is coupled to every other, and every floor of a wall likewise, so memory goes with their squares.
MAX_HINGES, MAX_STOREYS, MAX_STIFFNESS_TERMS = 2000, 1000, 50_000_000


class NamedWall(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def senses(self) -> tuple[str, str]: ...


AnyWall = TypeVar("AnyWall", bound=NamedWall)


def require_system(system: object) -> None:
    mend = Text("Use load_building(file).wall_system(), or .along('x').wall_system() for a building with a plan.")
    require_kind("system", system, WallSystem, mend)


def require_storeys(heights: Sequence[float], masses: Sequence[float]) -> None:
    for number, (height, mass) in enumerate(zip(heights, masses, strict=True), 1):
        require_range(Text("The height of storey {number}", number=number), height, 0.2, 50, "m")
        require_range(Text("The mass of floor {number}", number=number), mass, 1, 1e9, "kg")


def size_summary(storeys: Sized, height: float, weight: float) -> Text:
    return Text(
        "{count} storeys, {height:g} m, {weight:.0f}", count=len(storeys), height=height, weight=amount(weight, "tonf")
    )


@dataclass(frozen=True)
class Wall:
    """A cantilever wall that is elastic, with its hinge's initial stiffness, between concentrated hinges.

    Args:
        name: Its own within a `WallSystem`.
        hinge: The moment-curvature rule of all its hinges.
        hinge_lengths: One for each level from the base up, in m, with 0 for no hinge.
        shear_stiffness: G times the shear area, in N. By default it does not deform in shear.
        senses: Names for its bending under a positive and under a negative push.
        section, axial_load: What `fibres=True` models in place of the hinge, with the load at its base in N. The
            senses must then be the section's.

    Example:
        >>> Wall("M1", BilinearHinge(2e10, 8e6, 6e6), hinge_lengths=[2.5, 1.0]).hinge.yield_curvatures
        (0.0004, 0.0003)
    """

    name: str
    hinge: Hinge
    hinge_lengths: Sequence[float]
    shear_stiffness: float = math.inf
    senses: tuple[str, str] = DIRECTIONS
    _: KW_ONLY
    section: Section | None = field(default=None, repr=False, compare=False)
    axial_load: float = field(default=0.0, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "hinge_lengths", tuple(np.atleast_1d(self.hinge_lengths).tolist()))
        name, base = self.name, next(iter(self.hinge_lengths), 0)
        if not isinstance(self.hinge, Hinge):
            raise InputError("The hinge of {wall} must be a SinaHinge or a BilinearHinge.", wall=name)
        require_range(Text("The base hinge length of {wall}", wall=name), base, 0.01, 100, "m")
        for length in self.hinge_lengths[1:]:
            require_range(Text("An upper hinge length of {wall}", wall=name), length, 0, 100, "m")
        if self.shear_stiffness != math.inf:
            require_range(Text("The shear stiffness of {wall}", wall=name), self.shear_stiffness, 1e3, 1e18, "N")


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


class PlaneSystem(ShownAsTable, Generic[AnyWall]):
    """What walls on hinges and walls of fibres share: floors with mass, which move one way."""

    walls: Sequence[AnyWall]
    storey_heights: Sequence[float]
    floor_masses: Sequence[float]

    @property
    def names(self) -> list[str]:
        """Of the walls, in order."""
        return [wall.name for wall in self.walls]

    @cached_property
    def floor_levels(self) -> Floats:
        """Each floor's height above the ground, in m."""
        return read_only(np.cumsum(self.storey_heights))

    @property
    def height(self) -> float:
        """From the ground to the roof, in m."""
        return float(self.floor_levels[-1])

    @property
    def weight(self) -> float:
        """Of all the floors, in N."""
        return sum(self.floor_masses) * g

    @property
    def periods(self) -> Floats:
        """With the initial stiffness, longest first, in s."""
        return 2 * np.pi / np.sqrt(self._modes[0])

    @property
    def mode_shapes(self) -> Floats:
        """A column per mode, of unit modal mass."""
        return self._modes[1]

    def wall(self, name: str) -> AnyWall:
        """The wall of that name."""
        require_choice(Text("wall"), name, self.names)
        return self.walls[self.names.index(name)]

    def _summary(self) -> str:
        periods = ", ".join(f"{period:.3g}" for period in self.periods[:3])
        size = size_summary(self.storey_heights, self.height, self.weight)
        return Text("{size}; periods {periods} s", size=size, periods=periods)

    @property
    @abstractmethod
    def _floor_stiffness(self) -> Floats: ...

    @cached_property
    def _modes(self) -> tuple[Floats, Floats]:
        squares, shapes = eigh(self._floor_stiffness, np.diag(np.array(self.floor_masses, dtype=float)))
        return read_only(squares), read_only(shapes * np.where(shapes[-1] < 0, -1, 1))


@dataclass(frozen=True, repr=False)
class WallSystem(PlaneSystem[Wall]):
    """Walls of full height that share each floor's displacement: the model for pushover and time history.

    `Building.wall_system` makes one from a building file.

    Args:
        walls: Each with its own name.
        storey_heights: From the ground up, in m.
        floor_masses: From the first floor up, in kg.

    Example:
        >>> system = WallSystem([Wall("M1", BilinearHinge(2e10, 8e6, 8e6, 0.02), [2.5])], [2.5] * 8, [40e3] * 8)
        >>> print(f"{system.periods[0]:.3f} s")
        0.719 s
    """

    walls: Sequence[Wall]
    storey_heights: Sequence[float]
    floor_masses: Sequence[float]

    def __post_init__(self) -> None:
        freeze_as_tuples(self, "walls", "storey_heights", "floor_masses")
        storeys = len(self.storey_heights)
        if not self.walls or not storeys or storeys != len(self.floor_masses):
            raise InputError(
                "A system needs a wall, and a mass for each storey; it has {walls} walls, {storeys} storey heights and "
                "{masses} masses.",
                walls=len(self.walls),
                storeys=storeys,
                masses=len(self.floor_masses),
            )
        mend = Text("For a building's, use building.wall_system().")
        for wall in self.walls:
            require_kind(Text("Each of a system's walls"), wall, Wall, mend)
        hinges = sum(np.count_nonzero(wall.hinge_lengths) for wall in self.walls)
        if hinges > MAX_HINGES or len(self.walls) * storeys**2 > MAX_STIFFNESS_TERMS or storeys > MAX_STOREYS:
            raise InputError(
                "{walls} walls of {storeys} storeys, with {hinges:,} hinges, are over the limit of {most[0]:,} hinges, "
                "{most[1]:,} storeys, or {most[2]:,} for walls times storeys squared. Merge walls that are alike, or "
                "use fewer hinges or floors.",
                walls=len(self.walls),
                storeys=storeys,
                hinges=hinges,
                most=(MAX_HINGES, MAX_STOREYS, MAX_STIFFNESS_TERMS),
            )
        require_storeys(self.storey_heights, self.floor_masses)
        name, count = Counter(self.names).most_common(1)[0]
        if count > 1:
            raise InputError("{count} walls are named {name!r}. Give each its own name.", count=count, name=name)
        for wall in self.walls:
            if any(wall.hinge_lengths[storeys:]):
                raise InputError("{wall} has a hinge at or above the roof. Drop its upper hinge.", wall=wall.name)
            if max(wall.hinge_lengths) > self.height:
                raise InputError(
                    "A hinge of {wall} is longer than the wall's {height:g} m. Shorten it.",
                    wall=wall.name,
                    height=self.height,
                )

    @property
    def yield_curvatures(self) -> dict[tuple[str, str], float]:
        """By wall and sense, in 1/m."""
        return {
            (wall.name, sense): curvature
            for wall in self.walls
            for sense, curvature in zip(wall.senses, wall.hinge.yield_curvatures, strict=True)
        }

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

    @cached_property
    def _ultimate_curvatures(self) -> tuple[Floats, Floats]:
        """Of every hinge, signed, and infinite where there is none."""
        limits = [[limit or math.inf for limit in wall.hinge.ultimate_curvatures] for wall in self.walls]
        counts = [np.count_nonzero(wall.hinge_lengths) for wall in self.walls]
        positive, negative = np.repeat(limits, counts, axis=0).T
        return positive.copy(), -negative

    @property
    def _floor_stiffness(self) -> Floats:
        return self._condensed.stiffness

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
