"""What a wall must carry, at its critical section and at the others."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import pandas as pd

from wallkit.errors import InputError, require_count, require_number, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.units import tonf


@dataclass(frozen=True)
class LoadCase:
    """Factored forces, along the x and y of the wall's section: its flange and its web. Each acts either way.

    `place` names the section, which has `height_above` of wall over it; by default, that of its `WallDemands`.
    Cases with the same `earthquake`, such as "x", share their largest overstrength.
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
            require_number(f"Each force of {self.name}", value)
        for name in ("shears", "moments"):
            if len(getattr(self, name)) != 2:
                raise InputError(f"The {name} of {self.name} must be a pair: along the section's x, and along its y.")
            object.__setattr__(self, name, tuple(abs(float(value)) for value in getattr(self, name)))
        if self.height_above is not None:
            require_range("height_above", self.height_above, 0.1, 1000, "m")

    @property
    def is_seismic(self) -> bool:
        return any(self.shears) or any(self.moments)

    @property
    def where(self) -> str:
        return f"{self.place}: {self.name}" if self.place else self.name


class Doubt(NamedTuple):
    """A reason to withhold a pass: always, or only if the wall would fail the `other_reading` of its demands."""

    reason: str
    other_reading: "WallDemands | None" = None


@dataclass(frozen=True, repr=False)
class WallDemands(ShownAsTable):
    """`cases` act at the critical section, which has `height` and `storeys` above it, and `other_cases` elsewhere.

    `roof_displacements` are along the section's x and y, and `clear_height` is that of the tallest storey. Unless
    the critical section `is_known`, the checks take the worst of the sections that could be it. `caveats` say
    what the forces leave out.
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
        for name in ("cases", "other_cases"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if not any(case.is_seismic for case in self.cases):
            raise InputError(
                f"Wall {self.wall} has no load case with a shear or a moment at its critical section. Add one."
            )
        require_range("height", self.height, 1, 1000, "m")
        require_count("storeys", self.storeys, 1, 300)
        require_range("clear_height", self.clear_height, 0.1, self.wall_height, "m")
        for displacement in self.roof_displacements:
            require_range("The roof displacement", displacement, 0, 0.1 * self.height, "m")

    @property
    def every_case(self) -> tuple[LoadCase, ...]:
        return (*self.cases, *self.other_cases)

    @property
    def critical_section(self) -> str:
        return self.cases[0].place or "base"

    @property
    def wall_height(self) -> float:
        return max(self.height, *map(self.height_above, self.every_case))

    def height_above(self, case: LoadCase) -> float:
        return case.height_above or self.height

    @property
    def hinge_load(self) -> float:
        """The largest seismic compression where the wall may yield, which sets its neutral axis and its strains."""
        others = [c for c in self.other_cases if not self.is_known or self.height_above(c) <= self.height]
        return max(case.axial_load for case in (*self.cases, *others) if case.is_seismic)

    def to_frame(self) -> pd.DataFrame:
        rows = [[force / tonf for force in (c.axial_load, *c.shears, *c.moments)] for c in self.cases]
        columns = ["axial_load_tonf", "shear_x_tonf", "shear_y_tonf", "moment_along_x_tonf_m", "moment_along_y_tonf_m"]
        return pd.DataFrame(rows, pd.Index([case.name for case in self.cases], name="combination"), columns)

    def _summary(self) -> str:
        return f"Factored forces of {self.wall}: {self.critical_section}; y is along its web"
