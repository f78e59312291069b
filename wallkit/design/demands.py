"""What a wall must carry, at its critical section and at the others."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from wallkit._arrays import freeze_as_tuples
from wallkit.errors import InputError, require_count, require_number, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.text import Text, joined
from wallkit.units import tonf


@dataclass(frozen=True)
class LoadCase:
    """The factored forces of one load combination at one section of a wall. Shears and moments act either way.

    Args:
        name: Of the combination.
        axial_load: In N, positive in compression.
        shears, moments: In N and N·m, along the section's x (its flange) and along its y (its web).
        place: The name of the section.
        height_above: The wall's height over that section, in m; by default, that of its `WallDemands`.
        earthquake: Cases with the same one, such as `x`, share their largest overstrength.

    Example:
        >>> LoadCase("0.9D+1.4E", 230 * tonf, (0, 28 * tonf), (0, 390 * tonf), place="Story1").where
        'Story1: 0.9D+1.4E'
    """

    name: str
    axial_load: float
    shears: tuple[float, float] = (0.0, 0.0)
    moments: tuple[float, float] = (0.0, 0.0)
    _: KW_ONLY
    place: str = ""
    height_above: float | None = None
    earthquake: str = ""

    def __post_init__(self) -> None:
        for value in (self.axial_load, *self.shears, *self.moments):
            require_number(Text("Each force of {case}", case=self.name), value)
        for name in ("shears", "moments"):
            if len(getattr(self, name)) != 2:
                raise InputError(
                    "The {forces} of {case} must be a pair: along the section's x, and along its y.",
                    forces=name,
                    case=self.name,
                )
            object.__setattr__(self, name, tuple(abs(float(value)) for value in getattr(self, name)))
        if self.height_above is not None:
            require_range("height_above", self.height_above, 0.1, 1000, "m")

    @property
    def is_seismic(self) -> bool:
        """Whether it has any shear or moment."""
        return any(self.shears) or any(self.moments)

    @cached_property
    def where(self) -> str:
        """Its section and its name."""
        return joined(": ", filter(None, [self.place, self.name]))


class Doubt(NamedTuple):
    """A reason to withhold a pass: always, or only if the wall would fail the `other_reading` of its demands."""

    reason: str
    other_reading: "WallDemands | None" = None


@dataclass(frozen=True, repr=False)
class WallDemands(ShownAsTable):
    """What a wall must carry. `wallkit.assessment` makes these from an analysis, or from a table of pier forces.

    Args:
        wall: Its name.
        cases, other_cases: The load cases at its critical section, and at any other.
        height, storeys: How much of it stands above the critical section, in m and in storeys.
        clear_height: That of its tallest storey, in m.
        roof_displacements: The design ones, in m, along the section's x and y.
        is_known: If false, the checks take the worst of the sections that could be the critical one.
        doubts: Reasons to withhold a pass.
        caveats: What the forces leave out.

    Example:
        >>> case = LoadCase("1.2D+L+1.4E", 370 * tonf, shears=(0, 30 * tonf), moments=(0, 400 * tonf))
        >>> round(WallDemands("M1", [case], 26.0, 10, 2.45, (0.0, 0.06)).hinge_load / tonf)
        370
    """

    wall: str
    cases: Sequence[LoadCase]
    height: float
    storeys: int
    clear_height: float
    roof_displacements: tuple[float, float]
    _: KW_ONLY
    other_cases: Sequence[LoadCase] = ()
    is_known: bool = True
    doubts: tuple[Doubt, ...] = ()
    caveats: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        freeze_as_tuples(self, "cases", "other_cases")
        if not any(case.is_seismic for case in self.cases):
            raise InputError(
                "Wall {wall} has no load case with a shear or a moment at its critical section. Add one.",
                wall=self.wall,
            )
        require_range("height", self.height, 1, 1000, "m")
        require_count("storeys", self.storeys, 1, 300)
        require_range("clear_height", self.clear_height, 0.1, self.wall_height, "m")
        for displacement in self.roof_displacements:
            require_range(Text("The roof displacement"), displacement, 0, 0.1 * self.height, "m")

    @property
    def every_case(self) -> tuple[LoadCase, ...]:
        """Those at the critical section, and then the others."""
        return (*self.cases, *self.other_cases)

    @property
    def critical_section(self) -> str:
        """Its name."""
        return Text("{place}", place=self.cases[0].place or Text("base"))

    @property
    def wall_height(self) -> float:
        """Over its lowest section, in m."""
        return max(self.height, *map(self.height_above, self.every_case))

    def height_above(self, case: LoadCase) -> float:
        """The wall's height over that case's section, in m."""
        return case.height_above or self.height

    @property
    def hinge_load(self) -> float:
        """The largest seismic compression where the wall may yield, in N. It sets the neutral axis and the strains."""
        others = [c for c in self.other_cases if not self.is_known or self.height_above(c) <= self.height]
        return max(case.axial_load for case in (*self.cases, *others) if case.is_seismic)

    def to_frame(self) -> pd.DataFrame:
        rows = [[force / tonf for force in (c.axial_load, *c.shears, *c.moments)] for c in self.cases]
        columns = ["axial_load_tonf", "shear_x_tonf", "shear_y_tonf", "moment_along_x_tonf_m", "moment_along_y_tonf_m"]
        return pd.DataFrame(rows, pd.Index([case.name for case in self.cases], name="combination"), columns)

    def _summary(self) -> str:
        place = self.critical_section
        return Text("Factored forces of {wall}: {place}; y is along its web", wall=self.wall, place=place)
