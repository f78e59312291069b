"""Rectangular, T, L, C and I walls, laid out from a reinforcement schedule."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_choice, require_count, require_range
from wallkit.materials import Concrete, Confinement, SaatciogluRazvi, Steel
from wallkit.quantities import term
from wallkit.sections.geometry import TOUCHING, Bar, ConfinedZone, Rectangle, Section
from wallkit.text import Text
from wallkit.units import mm

SHAPES = ("rectangular", "T", "L", "C", "I")
DEFAULT_COVER = 50 * mm


@dataclass(frozen=True)
class Mesh:
    """Bars distributed along a web or a flange.

    Args:
        diameter, spacing: Of the bars, in m.
        curtains: How many bars lie across the thickness.
        steel: Their own law, in place of the section's.

    Example:
        >>> print(Mesh(10 * mm, 200 * mm))
        2 × ø10 at 200
    """

    diameter: float
    spacing: float
    curtains: int = 2
    steel: Steel | None = None

    def __post_init__(self) -> None:
        require_range(Text("bar diameter"), self.diameter, 2, 100, "mm")
        require_range(Text("bar spacing"), self.spacing, 20, 1000, "mm")
        require_count("curtains", self.curtains, 1, 10)

    def ratio(self, thickness: float) -> float:
        """The steel ratio in a leg of that thickness, in m."""
        return self.curtains * math.pi * self.diameter**2 / 4 / (self.spacing * thickness)

    def __str__(self) -> str:
        return Text("{curtains} × {bars}", curtains=self.curtains, bars=_spaced(self))


@dataclass(frozen=True)
class Hoops:
    """Hoops around a boundary, with a leg holding every row and every curtain of its bars.

    Args:
        diameter, spacing: Of the hoops, in m. The spacing is up the height.

    Example:
        >>> print(Hoops(10 * mm, 100 * mm))
        ø10 at 100
    """

    diameter: float
    spacing: float

    def __str__(self) -> str:
        return _spaced(self)


@dataclass(frozen=True)
class Boundary:
    """The bars concentrated at the end of a web or a flange.

    Args:
        bars: How many there are in all.
        diameter, spacing: The bars' diameter, and the distance between their rows, in m.
        curtains: How many bars each row has, across the thickness.
        hoops: With them, the boundary is a confined zone.

    Example:
        >>> Boundary(8, 25 * mm, 150 * mm, hoops=Hoops(10 * mm, 100 * mm)).rows
        4
    """

    bars: int
    diameter: float
    spacing: float
    curtains: int = 2
    hoops: Hoops | None = None

    def __post_init__(self) -> None:
        Mesh(self.diameter, self.spacing, self.curtains)
        require_count(Text("boundary bars"), self.bars, 1, 1000)
        if self.bars % self.curtains:
            raise InputError(
                "{bars} boundary bars do not fill rows of {row}. Change either number.",
                bars=self.bars,
                row=self.curtains,
            )
        if self.hoops and min(self.rows, self.curtains) < 2:
            raise InputError("Hoops need at least two rows and two curtains of bars. Add bars, or drop the hoops.")

    @property
    def rows(self) -> int:
        """How many rows the bars fill, along the leg."""
        return self.bars // self.curtains

    def ratio(self, thickness: float) -> float:
        """The steel ratio within the boundary, in a leg of that thickness, in m."""
        return Mesh(self.diameter, self.spacing, self.curtains).ratio(thickness)

    def __str__(self) -> str:
        return Text("{count} {bars}", count=self.bars, bars=_spaced(self))


def _spaced(bars: Mesh | Hoops | Boundary) -> Text:
    return Text("ø{diameter:g} at {spacing:g}", diameter=bars.diameter / mm, spacing=bars.spacing / mm)


@dataclass(frozen=True)
class Leg:
    """A web or a flange, with its reinforcement.

    Args:
        length, thickness: In m. The length is overall.
        mesh, horizontal: The distributed vertical bars; and the horizontal ones, which play no part in bending.
        boundary: The bars at each of its free ends.

    Example:
        >>> web = Leg(4.0, 0.2, Mesh(10 * mm, 200 * mm), Boundary(4, 22 * mm, 150 * mm))
        >>> round(web.mesh.ratio(web.thickness), 5)
        0.00393
    """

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
    """A `Section` that remembers the schedule from which `wall_section` laid it out.

    Attributes:
        rectangles, bars, concrete, steel, confined_zones, flange_side: As for `Section`.
        shape, web, flange, junction, cover, confined_law: As given to `wall_section`. The cover is in m.
    """

    shape: str
    web: Leg
    flange: Leg | None
    junction: Boundary | None
    cover: float
    confined_law: type[Concrete]

    @property
    def legs(self) -> dict[str, Leg]:
        """The `web`, and the `flange` if it has one, by name."""
        return {"web": self.web} | ({"flange": self.flange} if self.flange else {})

    def leg_count(self, name: str) -> int:
        """How many legs have that name: 2 for the flanges of a C or I wall, which act together."""
        return 2 if name == "flange" and self.shape in ("C", "I") else 1

    def rescheduled(self, **changes: Any) -> "WallSection":
        """The wall laid out again, with those arguments of `wall_section` changed."""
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
    """Lay out the concrete, bars and confined zones of a wall from its reinforcement schedule.

    The web runs along y from y = 0, centred on x = 0. T and L walls have their flange at the top; C and I walls have
    one at each end. The flanges of L and C walls reach out to the right.

    Args:
        shape: `rectangular`, `T`, `L`, `C` or `I`.
        web, flange: The legs. A rectangular wall has no flange.
        concrete, steel: Laws from `wallkit.materials`, or your own.
        junction: The bars that run along the web from each flanged end.
        cover: To the bars' centres, in m.
        confined_law: The class of concrete that boundaries with hoops take.

    Example:
        >>> from wallkit.materials import ElastoplasticSteel, KentPark
        >>> web, flange = Leg(5.0, 0.3, Mesh(10 * mm, 200 * mm)), Leg(3.0, 0.2, Mesh(8 * mm, 200 * mm))
        >>> wall = wall_section("T", web, flange, concrete=KentPark(30 * MPa), steel=ElastoplasticSteel(420 * MPa))
        >>> round(wall.area, 2), len(wall.bars)
        (2.04, 80)
    """
    require_choice("shape", shape, SHAPES)
    require_range("cover", cover, 10, 200, "mm")
    if (flange is None) != (shape == "rectangular") or (junction and not flange):
        raise InputError("A rectangular wall takes no flange and no junction; every other shape needs a flange.")
    half, twin = web.thickness / 2, shape in ("C", "I")
    if flange is None:
        legs = [PlacedLeg("web", web, cover, (-half, 0.0), (web.boundary, web.boundary))]
        rectangles = [Rectangle(-half, 0, web.thickness, web.length)]
    else:
        if twin and web.boundary:
            raise InputError(
                "The web of a {shape} wall has no free end for a boundary. Give those bars as its junction.",
                shape=shape,
            )
        foot, head = (flange.thickness if twin else 0.0), web.length - flange.thickness
        if head - foot < 0.01 or flange.length <= web.thickness:
            raise InputError(
                "A {shape} wall's web must be longer than its flanges are thick, and its flange longer than the web "
                "is thick. Check that lengths and thicknesses are not swapped.",
                shape=shape,
            )
        legs = [PlacedLeg("web", web, cover, (-half, 0.0), (junction if twin else web.boundary, junction))]
        rectangles = [Rectangle(-half, foot, web.thickness, head - foot)]
        left, left_end = (-half, None) if shape in ("L", "C") else (-flange.length / 2, flange.boundary)
        ends, crossing = (left_end, flange.boundary), (-half - left, half - left)
        for level in [head, 0.0] if twin else [head]:
            legs.append(PlacedLeg("flange", flange, cover, (left, level), ends, crossing))
            rectangles.append(Rectangle(left, level, flange.length, flange.thickness))
    bars = [bar for leg in legs for bar in leg.bars()]
    zones = [
        ConfinedZone(core, confined_law(concrete.fc, hoops, ec=concrete.ec))
        for leg in legs
        for core, hoops in leg.cores(steel.fy)
    ]
    parts = rectangles, bars, concrete, steel, zones, "top" if flange and not twin else None
    return WallSection(
        *parts, shape=shape, web=web, flange=flange, junction=junction, cover=cover, confined_law=confined_law
    )


@dataclass(frozen=True)
class PlacedLeg:
    """A leg from its lower left `corner`. `crossing` is the stretch of a flange that the web's own bars reinforce."""

    name: str
    leg: Leg
    cover: float
    corner: tuple[float, float]
    ends: tuple[Boundary | None, Boundary | None]
    crossing: tuple[float, float] | None = None

    def bars(self) -> Iterator[Bar]:
        leg, ends, crossing = self.leg, self.ends, self.crossing
        if leg.thickness <= 2 * self.cover and max(part.curtains for part in (leg.mesh, *ends) if part) > 1:
            raise InputError(
                "The {leg} is {thickness:g} m thick: two covers of {cover:g} mm leave no room "
                "between its curtains. Reduce the cover, or use one curtain.",
                leg=term(self.name),
                thickness=leg.thickness,
                cover=self.cover / mm,
            )
        start, stop = self._reach(ends[0]), leg.length - self._reach(ends[1])
        blocked = crossing and ((ends[0] and start > crossing[0]) or (ends[1] and stop < crossing[1]))
        if stop - start < self.cover or blocked:
            raise InputError(
                "The boundary bars take {first:.2f} m and {second:.2f} m at the ends of a {leg} "
                "{length:g} m long, and do not fit. Lengthen it, or use fewer bars.",
                first=start,
                second=self._reach(ends[1]),
                leg=term(self.name),
                length=leg.length,
            )
        # The mesh is spread evenly between the boundaries, at its spacing or slightly closer.
        stations = np.linspace(start, stop, math.ceil((stop - start) / leg.mesh.spacing - TOUCHING) + 1)
        stations = stations[bool(ends[0]) : len(stations) - bool(ends[1])]
        if crossing:
            stations = stations[(stations < crossing[0]) | (stations > crossing[1])]
        yield from self._rows(stations, leg.mesh, leg.mesh.steel)
        for end, first in self._boundaries():
            yield from self._rows(first + end.spacing * np.arange(end.rows), end)

    def cores(self, fy: float) -> Iterator[tuple[Rectangle, Confinement]]:
        for end, first in self._boundaries():
            if hoops := end.hoops:
                margin = (end.diameter + hoops.diameter) / 2
                side = self.cover - margin
                size = self._xy((end.rows - 1) * end.spacing + 2 * margin, self.leg.thickness - 2 * side)
                cage = Confinement(*size, hoops.diameter, hoops.spacing, *self._xy(end.curtains, end.rows), fy)
                yield Rectangle(*self._point(first - margin, side), *size), cage

    def _reach(self, end: Boundary | None) -> float:
        return self.cover + (end.rows - 1) * end.spacing if end else self.cover

    def _boundaries(self) -> list[tuple[Boundary, float]]:
        """Each, with the station of its first row."""
        firsts = self.cover, self.leg.length - self._reach(self.ends[1])
        return [(end, first) for end, first in zip(self.ends, firsts, strict=True) if end]

    def _rows(self, stations: Floats, bars: Mesh | Boundary, steel: Steel | None = None) -> Iterator[Bar]:
        offsets = np.linspace(self.cover, self.leg.thickness - self.cover, bars.curtains).tolist()
        for station in stations.tolist():
            for offset in offsets if bars.curtains > 1 else [self.leg.thickness / 2]:
                yield Bar(*self._point(station, offset), bars.diameter, steel)

    def _xy(self, along: Any, across: Any) -> tuple[Any, Any]:
        return (along, across) if self.crossing else (across, along)

    def _point(self, station: float, offset: float) -> tuple[float, float]:
        dx, dy = self._xy(station, offset)
        return self.corner[0] + dx, self.corner[1] + dy
