"""Rectangular, T, L, C and I walls, laid out from a reinforcement schedule.

The web runs along y from y = 0, centred on x = 0. T and L walls have their flange at the top; C and I walls have
one at each end. The flanges of L and C walls reach out to the right.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from wallkit.errors import InputError, require_choice, require_count, require_range
from wallkit.materials import Concrete, Confinement, SaatciogluRazvi, Steel
from wallkit.sections.geometry import TOUCHING, Bar, ConfinedZone, Rectangle, Section
from wallkit.units import mm

SHAPES = ("rectangular", "T", "L", "C", "I")
DEFAULT_COVER = 50 * mm


@dataclass(frozen=True)
class Mesh:
    """Distributed bars: `curtains` bars across the thickness, every `spacing`, of the section's steel by default."""

    diameter: float
    spacing: float
    curtains: int = 2
    steel: Steel | None = None

    def __post_init__(self) -> None:
        require_range("bar diameter", self.diameter, 2, 100, "mm")
        require_range("bar spacing", self.spacing, 20, 1000, "mm")
        require_count("curtains", self.curtains, 1, 10)

    def ratio(self, thickness: float) -> float:
        return self.curtains * math.pi * self.diameter**2 / 4 / (self.spacing * thickness)

    def __str__(self) -> str:
        return f"{self.curtains} × ø{self.diameter / mm:g} at {self.spacing / mm:g}"


@dataclass(frozen=True)
class Hoops:
    """Hoops around a boundary, with a leg holding every row and every curtain of its bars."""

    diameter: float
    spacing: float

    def __str__(self) -> str:
        return f"ø{self.diameter / mm:g} at {self.spacing / mm:g}"


@dataclass(frozen=True)
class Boundary:
    """`bars` bars at the end of a leg, in rows of `curtains`, `spacing` apart. Hoops make it a confined zone."""

    bars: int
    diameter: float
    spacing: float
    curtains: int = 2
    hoops: Hoops | None = None

    def __post_init__(self) -> None:
        Mesh(self.diameter, self.spacing, self.curtains)
        require_count("boundary bars", self.bars, 1, 1000)
        if self.bars % self.curtains:
            raise InputError(f"{self.bars} boundary bars do not fill rows of {self.curtains}. Change either number.")
        if self.hoops and min(self.rows, self.curtains) < 2:
            raise InputError("Hoops need at least two rows and two curtains of bars. Add bars, or drop the hoops.")

    @property
    def rows(self) -> int:
        return self.bars // self.curtains

    def ratio(self, thickness: float) -> float:
        return Mesh(self.diameter, self.spacing, self.curtains).ratio(thickness)

    def __str__(self) -> str:
        return f"{self.bars} ø{self.diameter / mm:g} at {self.spacing / mm:g}"


@dataclass(frozen=True)
class Leg:
    """A web or a flange. `length` is overall, `mesh` is vertical, and `boundary` goes at each of its free ends."""

    length: float
    thickness: float
    mesh: Mesh
    boundary: Boundary | None = None
    horizontal: Mesh | None = None

    def __post_init__(self) -> None:
        require_range("length", self.length, 0.2, 100, "m")
        require_range("thickness", self.thickness, 0.05, 3, "m")


@dataclass(frozen=True, repr=False, kw_only=True)
class WallSection(Section):
    """A section that remembers the schedule from which `wall_section` laid it out."""

    shape: str
    web: Leg
    flange: Leg | None
    junction: Boundary | None
    cover: float
    confined_law: type[Concrete]

    @property
    def legs(self) -> dict[str, Leg]:
        return {"web": self.web} | ({"flange": self.flange} if self.flange else {})

    def leg_count(self, name: str) -> int:
        """2 for the flanges of a C or I wall, which act together."""
        return 2 if name == "flange" and self.shape in ("C", "I") else 1

    def rescheduled(self, **changes: Any) -> "WallSection":
        """Laid out again, with other arguments of `wall_section`."""
        names = "shape", "web", "flange", "junction", "concrete", "steel", "cover", "confined_law"
        return wall_section(**{name: getattr(self, name) for name in names} | changes)


def wall_section(
    shape: str,
    web: Leg,
    flange: Leg | None = None,
    *,
    concrete: Concrete,
    steel: Steel,
    junction: Boundary | None = None,
    cover: float = DEFAULT_COVER,
    confined_law: type[Concrete] = SaatciogluRazvi,
) -> WallSection:
    """Lay out a wall. `junction` runs along the web from each flanged end; `cover` is to the bars' centres."""
    require_choice("shape", shape, SHAPES)
    require_range("cover", cover, 10, 200, "mm")
    if (flange is None) != (shape == "rectangular") or (junction and not flange):
        raise InputError("A rectangular wall takes no flange and no junction; every other shape needs a flange.")
    layout = _Layout(concrete, steel, cover, confined_law)
    half = web.thickness / 2

    def laid_out(rectangles: list[Rectangle], flange_side: str | None = None) -> WallSection:
        schedule: dict[str, Any] = {"shape": shape, "web": web, "flange": flange, "junction": junction}
        parts = rectangles, layout.bars, concrete, steel, layout.zones, flange_side
        return WallSection(*parts, **schedule, cover=cover, confined_law=confined_law)

    if flange is None:
        layout.reinforce("web", web, (-half, 0.0), along_x=False, ends=(web.boundary, web.boundary))
        return laid_out([Rectangle(-half, 0, web.thickness, web.length)])

    twin = shape in "CI"
    if twin and web.boundary:
        raise InputError(f"The web of a {shape} wall has no free end for a boundary. Give those bars as its junction.")
    foot, head = (flange.thickness if twin else 0.0), web.length - flange.thickness
    if head - foot < 0.01 or flange.length <= web.thickness:
        raise InputError(
            f"A {shape} wall's web must be longer than its flanges are thick, and its flange longer than the web "
            "is thick. Check that lengths and thicknesses are not swapped."
        )
    layout.reinforce("web", web, (-half, 0.0), along_x=False, ends=(junction if twin else web.boundary, junction))
    rectangles = [Rectangle(-half, foot, web.thickness, head - foot)]
    one_sided = shape in "LC"
    left = -half if one_sided else -flange.length / 2
    for level in [head, 0.0] if twin else [head]:
        rectangles.append(Rectangle(left, level, flange.length, flange.thickness))
        ends = (None if one_sided else flange.boundary, flange.boundary)
        layout.reinforce("flange", flange, (left, level), along_x=True, ends=ends, crossing=(-half - left, half - left))
    return laid_out(rectangles, None if twin else "top")


class _Layout:
    """Collects bars and confined zones, leg by leg."""

    def __init__(self, concrete: Concrete, steel: Steel, cover: float, confined_law: type[Concrete]) -> None:
        self.concrete, self.steel, self.cover, self.confined_law = concrete, steel, cover, confined_law
        self.bars: list[Bar] = []
        self.zones: list[ConfinedZone] = []

    def reinforce(
        self,
        name: str,
        leg: Leg,
        corner: tuple[float, float],
        along_x: bool,
        ends: tuple[Boundary | None, Boundary | None],
        crossing: tuple[float, float] | None = None,
    ) -> None:
        """`crossing` is the stretch of a flange that the web's own bars already reinforce."""
        if leg.thickness <= 2 * self.cover and max(part.curtains for part in (leg.mesh, *ends) if part) > 1:
            raise InputError(
                f"The {name} is {leg.thickness:g} m thick: two covers of {self.cover / mm:g} mm leave no room "
                "between its curtains. Reduce the cover, or use one curtain."
            )
        reaches = [self.cover + (end.rows - 1) * end.spacing if end else self.cover for end in ends]
        start, stop = reaches[0], leg.length - reaches[1]
        blocked = crossing and ((ends[0] and start > crossing[0]) or (ends[1] and stop < crossing[1]))
        if stop - start < self.cover or blocked:
            raise InputError(
                f"The boundary bars take {reaches[0]:.2f} m and {reaches[1]:.2f} m at the ends of a {name} "
                f"{leg.length:g} m long, and do not fit. Lengthen it, or use fewer bars."
            )
        # The mesh is spread evenly between the boundaries, at its spacing or slightly closer.
        stations = np.linspace(start, stop, math.ceil((stop - start) / leg.mesh.spacing - TOUCHING) + 1)
        stations = stations[bool(ends[0]) : len(stations) - bool(ends[1])]
        if crossing:
            stations = stations[(stations < crossing[0]) | (stations > crossing[1])]
        self._place(stations, leg.mesh, leg, corner, along_x)
        for end, first in zip(ends, (self.cover, stop), strict=True):
            if end:
                self._place(first + end.spacing * np.arange(end.rows), end, leg, corner, along_x)
                self._confine(first, end, leg, corner, along_x)

    def _place(
        self,
        stations: np.ndarray,
        bars: Mesh | Boundary,
        leg: Leg,
        corner: tuple[float, float],
        along_x: bool,
    ) -> None:
        offsets = np.linspace(self.cover, leg.thickness - self.cover, bars.curtains).tolist()
        steel = bars.steel if isinstance(bars, Mesh) else None
        for station in stations.tolist():
            for offset in offsets if bars.curtains > 1 else [leg.thickness / 2]:
                dx, dy = (station, offset) if along_x else (offset, station)
                self.bars.append(Bar(corner[0] + dx, corner[1] + dy, bars.diameter, steel))

    def _confine(self, first: float, end: Boundary, leg: Leg, corner: tuple[float, float], along_x: bool) -> None:
        if end.hoops is None:
            return
        margin = (end.diameter + end.hoops.diameter) / 2
        lengthwise = (first - margin, (end.rows - 1) * end.spacing + 2 * margin, end.curtains)
        crosswise = (self.cover - margin, leg.thickness - 2 * (self.cover - margin), end.rows)
        (x, width, legs_x), (y, depth, legs_y) = (lengthwise, crosswise) if along_x else (crosswise, lengthwise)
        hoops = Confinement(width, depth, end.hoops.diameter, end.hoops.spacing, legs_x, legs_y, self.steel.fy)
        core = self.confined_law(self.concrete.fc, hoops, ec=self.concrete.ec)
        self.zones.append(ConfinedZone(Rectangle(corner[0] + x, corner[1] + y, width, depth), core))
