"""A wall's cross-section: a union of rectangles, with bars and confined zones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from wallkit._arrays import Floats, freeze_as_tuples, read_only
from wallkit.errors import InputError, require_choice, require_number, require_range
from wallkit.materials import Concrete, Steel
from wallkit.quantities import term
from wallkit.quantities.display import ShownAsTable
from wallkit.text import Text
from wallkit.units import cm, percent

TOUCHING = 1e-6
"""Gaps and overlaps below this many metres are rounding."""

MAX_BARS = 20_000

_SIDE_ANGLES = {"right": 0.0, "top": 90.0, "left": 180.0, "bottom": 270.0}

Sense = str | float
"""A name such as `flange_in_tension`, or the direction of the compressed side in degrees from x towards y."""


@dataclass(frozen=True)
class Rectangle:
    """A rectangle of concrete, with its sides along the section's axes.

    Args:
        x, y: Its lower left corner, in m.
        width, depth: Its sides along x and along y, in m.

    Example:
        >>> Rectangle(0, 0, 0.2, 4.0).area
        0.8
    """

    x: float
    y: float
    width: float
    depth: float

    def __post_init__(self) -> None:
        require_number(Text("rectangle x"), self.x)
        require_number(Text("rectangle y"), self.y)
        require_range(Text("rectangle width"), self.width, 0.01, 100, "m")
        require_range(Text("rectangle depth"), self.depth, 0.01, 100, "m")

    @property
    def area(self) -> float:
        """Its area, in m²."""
        return self.width * self.depth

    @cached_property
    def corners(self) -> Floats:
        """Rows of x and y in m, anticlockwise from the lower left."""
        right, top = self.x + self.width, self.y + self.depth
        return read_only([(self.x, self.y), (right, self.y), (right, top), (self.x, top)])

    def _overlap(self, other: "Rectangle") -> tuple[float, float]:
        """Lengths shared along x and along y; negative across a gap."""
        return (
            min(self.x + self.width, other.x + other.width) - max(self.x, other.x),
            min(self.y + self.depth, other.y + other.depth) - max(self.y, other.y),
        )

    def _holds(self, points: Floats) -> np.ndarray:
        low, _, high, _ = self.corners
        return np.all((points >= low - TOUCHING) & (points <= high + TOUCHING), axis=-1)


@dataclass(frozen=True)
class Bar:
    """A longitudinal bar.

    Args:
        x, y, diameter: Its centre and its diameter, in m.
        steel: Its own law, in place of the section's.

    Example:
        >>> round(Bar(0.1, 0.05, 25 * mm).area / mm**2)
        491
    """

    x: float
    y: float
    diameter: float
    steel: Steel | None = None

    def __post_init__(self) -> None:
        require_range(Text("bar diameter"), self.diameter, 2, 100, "mm")

    @property
    def area(self) -> float:
        """Its area, in m²."""
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class ConfinedZone:
    """A part of a section where a confined concrete replaces the section's own.

    Args:
        rectangle: The core, to the hoop's centre-line.
        concrete: Its law, usually with a `Confinement`.

    Example:
        >>> hoops = wallkit.materials.Confinement(0.2, 0.6, 10 * mm, 100 * mm, 4, 2, 420 * MPa)
        >>> zone = ConfinedZone(Rectangle(0.05, 0.05, 0.2, 0.6), wallkit.materials.Mander(30 * MPa, hoops))
    """

    rectangle: Rectangle
    concrete: Concrete


@dataclass(frozen=True, repr=False)
class Section(ShownAsTable):
    """A cross-section of any shape that rectangles can make. `wall_section` lays out the usual ones.

    A sense of bending is named by a side (`top`, `bottom`, `left`, `right` or `flange`) and its state, as in
    `top_in_compression` or `flange_in_tension`. It may also be the compressed side's angle in degrees from x towards y.
    The `flange` senses are for T and L walls only.

    Args:
        rectangles: They must touch along their edges, and not overlap.
        bars: The longitudinal bars, at least one.
        concrete, steel: Laws from `wallkit.materials`, or your own.
        confined_zones: The parts that have another concrete.
        flange_side: The side that `flange` names: `top`, `bottom`, `left` or `right`.

    Example:
        >>> from wallkit.materials import ElastoplasticSteel, KentPark
        >>> bars = [Bar(0.1, 0.05, 25 * mm), Bar(0.1, 2.95, 25 * mm)]
        >>> section = Section([Rectangle(0, 0, 0.2, 3.0)], bars, KentPark(30 * MPa), ElastoplasticSteel(420 * MPa))
        >>> round(section.inertia(), 3)
        0.45
    """

    rectangles: Sequence[Rectangle]
    bars: Sequence[Bar]
    concrete: Concrete
    steel: Steel
    confined_zones: Sequence[ConfinedZone] = ()
    flange_side: str | None = None

    def __post_init__(self) -> None:
        freeze_as_tuples(self, "rectangles", "bars", "confined_zones")
        if not isinstance(self.concrete, Concrete) or not isinstance(self.steel, Steel):
            raise InputError("concrete and steel must be laws from wallkit.materials, such as KentPark(30 * MPa).")
        try:
            hash((self.concrete, self.steel))
        except TypeError:
            raise InputError(
                "A law's parameters must not change. Give it tuples in place of lists or arrays."
            ) from None
        if not self.rectangles or not self.bars:
            raise InputError("A section needs at least one rectangle and one bar.")
        if len(self.bars) > MAX_BARS:
            raise InputError(
                "A section has {bars:,} bars, over the limit of {most:,}. Check their spacing.",
                bars=len(self.bars),
                most=MAX_BARS,
            )
        if self.flange_side is not None:
            require_choice("flange_side", self.flange_side, _SIDE_ANGLES)
        _require_apart(Text("Rectangles"), self.rectangles)
        _require_apart(Text("Confined zones"), [zone.rectangle for zone in self.confined_zones])
        self._require_connected()
        self._require_zones_inside()
        self._require_bars_fit()

    @property
    def area(self) -> float:
        """The gross area, in m²."""
        return sum(rectangle.area for rectangle in self.rectangles)

    @property
    def steel_area(self) -> float:
        """The area of all the bars, in m²."""
        return sum(bar.area for bar in self.bars)

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """The x and y of the gross section's centroid, in m. Moments are taken about it."""
        x, y = np.sum([part.area * part.corners.mean(axis=0) for part in self.rectangles], axis=0) / self.area
        return float(x), float(y)

    @property
    def senses(self) -> dict[str, float]:
        """Each named sense of bending, with the direction of its compressed side in degrees."""
        sides = _SIDE_ANGLES | ({"flange": _SIDE_ANGLES[self.flange_side]} if self.flange_side else {})
        compressed = {f"{side}_in_compression": angle for side, angle in sides.items()}
        return compressed | {f"{side}_in_tension": (angle + 180) % 360 for side, angle in sides.items()}

    def angle(self, sense: Sense) -> float:
        """The direction of the compressed side, in degrees from x towards y."""
        if isinstance(sense, str):
            require_choice("sense", sense, self.senses)
            return self.senses[sense]
        require_number("sense", sense)
        return float(sense) % 360

    def opposite(self, sense: Sense) -> Sense:
        """The same bending, reversed."""
        angle = self.angle(sense)
        if not isinstance(sense, str):
            return (angle + 180) % 360
        side, state = sense.rsplit("_", 1)
        return f"{side}_{'tension' if state == 'compression' else 'compression'}"

    def name_by_flange(self, sense: str) -> str:
        """The same sense, as `flange_in_...` where it is one of those two."""
        flanged = {angle: name for name, angle in self.senses.items() if name.startswith("flange")}
        return flanged.get(self.angle(sense), sense)

    def depth(self, sense: Sense = "top_in_compression") -> float:
        """The overall dimension across the neutral axis, in m."""
        return float(np.ptp(self._corners @ unit_vector(self.angle(sense))))

    def inertia(self, sense: Sense = "top_in_compression") -> float:
        """The second moment of the gross area about the centroidal axis parallel to the neutral axis, in m⁴."""
        normal = unit_vector(self.angle(sense))
        return float(normal @ self._inertia_tensor @ normal)

    def shear_area(self, sense: str = "top_in_compression") -> float:
        """In m², 5/6 of the overall depth times the least width across it, which is the web's thickness."""
        require_choice("sense", sense, self.senses)
        along = 1 if self.senses[sense] % 180 else 0
        spans = np.array([part.corners[[0, 2], along] for part in self.rectangles])
        widths = np.array([part.width if along else part.depth for part in self.rectangles])
        levels = np.unique(spans.round(6))
        middles = (levels[:-1, None] + levels[1:, None]) / 2
        return 5 / 6 * self.depth(sense) * float((((spans[:, 0] < middles) & (middles < spans[:, 1])) @ widths).min())

    def stands_along(self, sense: str) -> bool:
        """Whether that bends a leg in its own plane, and not just a wall across its thickness."""
        return self.depth(sense) ** 2 > self.shear_area(sense) * 6 / 5

    def to_frame(self) -> pd.DataFrame:
        row = {
            "area_m2": self.area,
            "depth_m": self.depth(),
            "inertia_m4": self.inertia(),
            "bars": len(self.bars),
            "steel_area_cm2": self.steel_area / cm**2,
            "steel_ratio_pct": self.steel_area / self.area / percent,
            "confined_zones": len(self.confined_zones),
        }
        return pd.DataFrame([row])

    def _summary(self) -> str:
        return Text("Gross section, bending about x; its depth is along y")

    @cached_property
    def _inertia_tensor(self) -> Floats:
        tensor = np.zeros((2, 2))
        for part in self.rectangles:
            arm = part.corners.mean(axis=0) - self.centroid
            tensor += part.area * (np.diag([part.width**2, part.depth**2]) / 12 + np.outer(arm, arm))
        return tensor

    @cached_property
    def _corners(self) -> Floats:
        return read_only(np.concatenate([rectangle.corners for rectangle in self.rectangles]))

    @cached_property
    def _bar_points(self) -> Floats:
        return read_only([(bar.x, bar.y) for bar in self.bars])

    @cached_property
    def _bar_areas(self) -> Floats:
        return read_only([bar.area for bar in self.bars])

    @cached_property
    def _bars_by_steel(self) -> dict[Steel, np.ndarray]:
        groups: dict[Steel | None, list[int]] = {}
        for index, bar in enumerate(self.bars):
            groups.setdefault(None if bar.steel is None or bar.steel == self.steel else bar.steel, []).append(index)
        return {steel or self.steel: np.array(indices) for steel, indices in groups.items()}

    def _require_connected(self) -> None:
        joined = [0]
        for index in joined:
            for other, rectangle in enumerate(self.rectangles):
                shared = self.rectangles[index]._overlap(rectangle)
                if other not in joined and min(shared) > -TOUCHING and max(shared) > TOUCHING:
                    joined.append(other)
        if loose := set(range(len(self.rectangles))) - set(joined):
            raise InputError(
                "Rectangle {number} is not joined to rectangle 1 along an edge. "
                "Close the gap, or make it a wall of its own.",
                number=min(loose) + 1,
            )

    def _require_zones_inside(self) -> None:
        for number, zone in enumerate(self.confined_zones, 1):
            overlaps = np.maximum([zone.rectangle._overlap(part) for part in self.rectangles], 0)
            if overlaps.prod(axis=1).sum() < zone.rectangle.area - TOUCHING:
                raise InputError(
                    "Confined zone {number} reaches outside the concrete. Move or shrink it.", number=number
                )

    def _require_bars_fit(self) -> None:
        points = self._bar_points
        radii = np.array([bar.diameter / 2 for bar in self.bars])
        rims = points[:, None] + radii[:, None, None] * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
        inside = np.any([part._holds(rims) for part in self.rectangles], axis=0).all(axis=1)
        if not inside.all():
            x, y = points[index := int(np.argmin(inside))]
            raise InputError(
                "Bar {number}, at ({x:g}, {y:g}) m, is outside the concrete. Move it inside.",
                number=index + 1,
                x=x,
                y=y,
            )
        # Of two bars that overlap, the thicker has the other's centre within its diameter. One bar at a time, since a
        # heap of them has too many pairs to list.
        tree = KDTree(points)
        for bar in np.flatnonzero(tree.query(points, [2])[0][:, 0] < 2 * radii):
            near = np.array(tree.query_ball_point(points[bar], 2 * radii[bar], return_sorted=True))
            gaps = np.linalg.norm(points[near] - points[bar], axis=1) - radii[near] - radii[bar]
            if len(others := near[(gaps < -TOUCHING) & (near != bar)]):
                i, j = sorted([bar + 1, others[0] + 1])
                x, y = points[i - 1]
                raise InputError(
                    "Bars {i} and {j} overlap at ({x:g}, {y:g}) m. Space them wider, or drop one.", i=i, j=j, x=x, y=y
                )


def sense_text(sense: Sense) -> Text:
    """How a sense reads in a sentence or a legend."""
    return term(sense) if isinstance(sense, str) else Text("compression towards {angle:g}°", angle=sense)


def unit_vector(degrees: float) -> Floats:
    # Rounded so that the four named senses are exactly along the axes.
    return np.array([round(each(math.radians(degrees)), 15) for each in (math.cos, math.sin)])


def _require_apart(parts: Text, rectangles: Sequence[Rectangle]) -> None:
    for (i, first), (j, second) in combinations(enumerate(rectangles, 1), 2):
        x, y = first._overlap(second)
        if min(x, y) > TOUCHING:
            raise InputError(
                "{parts} {i} and {j} overlap by {x:g} m × {y:g} m. Trim one so that they only touch.",
                parts=parts,
                i=i,
                j=j,
                x=x,
                y=y,
            )
