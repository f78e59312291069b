"""A wall described as test reports do: bars as layers of depth and area, and hoops as a volume ratio."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass
from numbers import Real
from typing import Any

from wallkit.errors import InputError, refusal_at, require_kind, require_range, warn_validity
from wallkit.materials import Concrete, Confinement, SaatciogluRazvi, Steel
from wallkit.sections.geometry import TOUCHING, Bar, ConfinedZone, Rectangle, Section
from wallkit.text import Text
from wallkit.units import mm

# A layer has two bars, or one for each stretch of this width in a flange that is wider than twice the web.
FLANGE_BAR_SPACING = 150 * mm
BARE_SHARE = 0.25

Layer = tuple[float, float] | tuple[float, float, Steel]
Flange = tuple[float, float] | None


@dataclass(frozen=True)
class HoopRatio:
    """The hoops at one end of a `layered_section`.

    Args:
        ratio: Their volume over the core's, such as 0.012.
        spacing: Up the height, in m.
        length: Of the core along the wall, in m. One that runs past its flange is only as wide as the web.
        cover: From the faces to the hoops' centre-line, in m.
        fy: Their yield stress in Pa; by default, that of the section's steel.

    Example:
        >>> hoops = HoopRatio(0.009, spacing=76 * mm, length=166 * mm, cover=12 * mm)
    """

    ratio: float
    spacing: float
    length: float
    cover: float
    fy: float | None = None

    def __post_init__(self) -> None:
        require_range(Text("The hoops' volume ratio (0.012 for 1.2%)"), self.ratio, 0.0005, 0.1)
        require_range(Text("hoop spacing"), self.spacing, 20, 600, "mm")
        require_range(Text("The core's length"), self.length, 20, 20_000, "mm")
        require_range("cover", self.cover, 1, 200, "mm")
        if self.fy is not None:
            require_range(Text("hoop fy"), self.fy, 150, 1500, "MPa")


@dataclass(frozen=True, repr=False, kw_only=True)
class LayeredSection(Section):
    """A `Section` that also knows what fibre walls need of its horizontal bars. `layered_section` makes one."""

    horizontal_ratio: float | None
    horizontal_fy: float
    tie_spacing: float | None


def layered_section(
    length: float,
    thickness: float,
    layers: Sequence[Layer],
    concrete: Concrete,
    steel: Steel,
    *,
    hoops: HoopRatio | tuple[HoopRatio | None, HoopRatio | None] | None = None,
    flanges: tuple[Flange, Flange] = (None, None),
    horizontal_ratio: float | None = None,
    horizontal_fy: float | None = None,
    tie_spacing: float | None = None,
    confined_law: type[Concrete] = SaatciogluRazvi,
) -> Section:
    """Lay out a rectangular, T or barbell wall from its layers of bars. Depths run down from the section's top.

    Args:
        length, thickness: The overall length and the web's thickness, in m.
        layers: The depth in m and the area in m² of each, and then its own steel if it has one. A layer is two bars,
            or one for every 150 mm of a flange that is over twice as wide as the web.
        concrete, steel: Laws from `wallkit.materials`, or your own.
        hoops: For both ends, or a pair for the top and the bottom.
        flanges: For the top and the bottom: a flange's or a column's depth along the wall and its width, in m.
        horizontal_ratio, horizontal_fy: Of the web's horizontal bars. Without the ratio, a fibre wall cannot fail in
            diagonal tension. The yield stress is in Pa, and by default that of `steel`.
        tie_spacing: How far apart the bars outside any hoops are held, in m. By default they are not held.
        confined_law: The class of concrete that the cores take.

    Example:
        >>> from wallkit.materials import KentPark, ManderSteel
        >>> layers = [(depth * mm, 142 * mm**2) for depth in (19, 70, 121, 171, 1048, 1099, 1149, 1200)]
        >>> hoops = HoopRatio(0.009, spacing=76 * mm, length=166 * mm, cover=12 * mm)
        >>> steel = ManderSteel(434 * MPa, 641 * MPa)
        >>> wall = layered_section(1.219, 0.102, layers, KentPark(32 * MPa), steel, hoops=hoops)
        >>> len(wall.bars), round(sum(wall.confined_zones[0].concrete.confinement.steel_ratios), 4)
        (16, 0.009)
    """
    require_range("length", length, 0.2, 100, "m")
    require_range("thickness", thickness, 0.03, 3, "m")
    for name, law, kind in ("concrete", concrete, Concrete), ("steel", steel, Steel):
        require_kind(name, law, kind, Text("Give a law from wallkit.materials."))
    if horizontal_ratio is not None:
        require_range(Text("horizontal_ratio (0.0025 for 0.25%)"), horizontal_ratio, 0, 0.05)
    if horizontal_fy is not None:
        require_range("horizontal_fy", horizontal_fy, 150, 1500, "MPa")
    if tie_spacing is not None:
        require_range("tie_spacing", tie_spacing, 20, 5000, "mm")
    ends = _pair("hoops", (hoops, hoops) if hoops is None or isinstance(hoops, HoopRatio) else hoops)
    parts = _outline(length, thickness, _pair("flanges", flanges))
    bars = list(_bars(parts, length, thickness, layers))
    if bars and max(min(bar.y for bar in bars), length - max(bar.y for bar in bars)) > BARE_SHARE * length:
        warn_validity("Over a quarter of the wall's length, at one end, has no bars. Check the layers' depths.")
    zones = []
    for top, end in zip((True, False), ends, strict=True):
        if end is not None:
            require_kind("hoops", end, HoopRatio, Text("Give one for both ends, or a pair."))
            core, cage = _core(end, top, parts, bars, steel)
            zones.append(ConfinedZone(core, confined_law(concrete.fc, cage, ec=concrete.ec)))
    flanged = [side for side, flange in zip(("top", "bottom"), flanges, strict=True) if flange is not None]
    return LayeredSection(
        *(parts, bars, concrete, steel, zones, flanged[0] if len(flanged) == 1 else None),
        horizontal_ratio=horizontal_ratio,
        horizontal_fy=horizontal_fy or steel.fy,
        tie_spacing=tie_spacing,
    )


def bars_across(width: float, thickness: float) -> int:
    return max(math.ceil(width / FLANGE_BAR_SPACING), 2) if width > 2 * thickness + TOUCHING else 2


def _pair(name: str, ends: Any) -> Sequence[Any]:
    if not isinstance(ends, Sequence) or len(ends) != 2 or any(isinstance(end, Real) for end in ends):
        raise InputError(
            "{name} must be a pair, for the top and the bottom, with None for an end that has none.", name=name
        )
    return ends


def _outline(length: float, thickness: float, flanges: Sequence[Flange]) -> list[Rectangle]:
    """From the top down."""
    for flange in (flange for flange in flanges if flange is not None):
        if not isinstance(flange, Sized) or len(flange) != 2:
            raise InputError("A flange is its depth along the wall and its width. Give those two numbers.")
        require_range(Text("A flange's depth"), flange[0], 0.01, 0.45 * length, "m")
        require_range(Text("A flange's width"), flange[1], thickness, 100, "m")
    (head, head_width), (foot, foot_width) = ((0.0, 0.0) if flange is None else flange for flange in flanges)
    stretches = (length - head, head, head_width), (foot, length - head - foot, thickness), (0.0, foot, foot_width)
    return [Rectangle(-width / 2, y, width, depth) for y, depth, width in stretches if depth]


def _bars(parts: list[Rectangle], length: float, thickness: float, layers: Sequence[Layer]) -> Iterator[Bar]:
    by_depth: dict[float, list[tuple[float, Steel | None]]] = defaultdict(list)
    for number, layer in enumerate(layers if isinstance(layers, Iterable) else [layers], 1):
        with refusal_at(Text("Layer {number}", number=number)):
            if not isinstance(layer, Sized) or len(layer) not in (2, 3):
                raise InputError("a layer is its depth and its area, and then its own steel if it has one.")
            depth, area, *own = layer
            require_range(Text("its depth"), depth, 1, length / mm, "mm")
            require_range(Text("its area in m², such as 142 * mm**2,"), area, 7e-6, 0.1)
            for law in own:
                require_kind("steel", law, Steel, Text("Give a law from wallkit.materials."))
        alike = next((other for other in by_depth if abs(other - depth) < TOUCHING), depth)
        by_depth[alike].append((area, layer[2] if len(layer) == 3 else None))
    for depth, together in by_depth.items():
        y = length - depth
        # A layer right on a flange's inner face is the web's, at either end.
        width = min(part.width for part in parts if -TOUCHING < y - part.y < part.depth + TOUCHING)
        count = bars_across(width, thickness)
        for turn, (area, steel) in enumerate(together):
            diameter = math.sqrt(4 * area / count / math.pi)
            # A bar at a flange's inner face stays within the web, and layers at one depth lie side by side.
            room = min(part.width for part in parts if -diameter / 2 < y - part.y < part.depth + diameter / 2)
            room = room if count * diameter * len(together) <= room else width
            for place in range(count):
                share = (place + (turn + 0.5) / len(together)) / count - 0.5
                yield Bar(share * room, y, diameter, steel)


def _core(
    hoops: HoopRatio, top: bool, parts: list[Rectangle], bars: list[Bar], steel: Steel
) -> tuple[Rectangle, Confinement]:
    """With as many legs as make its cells nearly square, if it has the layers of bars to hold them."""
    y = parts[0].y + parts[0].depth - hoops.cover - hoops.length if top else hoops.cover
    crossed = [part.width for part in parts if part.y < y + hoops.length - TOUCHING and y < part.y + part.depth]
    width = min(crossed, default=0) - 2 * hoops.cover
    if width < 20 * mm or 2 * hoops.cover + hoops.length > sum(part.depth for part in parts):
        raise InputError("The hoops' core does not fit in the wall. Shorten it, or reduce its cover.")
    rows = len({bar.y for bar in bars if y <= bar.y <= y + hoops.length})
    legs_x, legs_y = max(min(round(hoops.length / width) + 1, rows), 2), max(round(width / hoops.length) + 1, 2)
    leg_area = hoops.ratio * hoops.spacing / (legs_x / hoops.length + legs_y / width)
    diameter = math.sqrt(4 * leg_area / math.pi)
    cage = Confinement(width, hoops.length, diameter, hoops.spacing, legs_x, legs_y, hoops.fy or steel.fy)
    return Rectangle(-width / 2, y, width, hoops.length), cage
