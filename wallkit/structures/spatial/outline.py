"""Any section as the plan of its panels: centre-lines that share corners where they meet, each with its fibres."""

import math
from dataclasses import dataclass, field
from itertools import combinations, pairwise

import numpy as np

from wallkit._arrays import Floats
from wallkit.materials import Concrete, Steel
from wallkit.sections.geometry import TOUCHING, Rectangle, Section
from wallkit.sections.layered import LayeredSection
from wallkit.sections.shapes import WallSection

# Along a leg that bends in its own plane, and along one that mostly stretches as a flange.
STRIPS, FLANGE_STRIPS = 20, 6
# A flange no wider than this many thicknesses of its web is a thick part of the web, as a barbell's column is.
STUBBY = 3.0
# Within this share of a leg from a free end, a bar that has been stretched buckles before its cracks close.
END_SHARE = 0.15


@dataclass(frozen=True)
class PanelPlan:
    """A panel between two corners of the plan. Offsets run from its middle towards the second corner."""

    corners: tuple[int, int]
    thickness: float
    horizontal: tuple[float, float] | None
    """The ratio and the yield stress of its horizontal bars, if they are known."""
    concrete: Floats
    """A column for each fibre: offset, area, law, the wall's thickness there, and whether it is cover."""
    steel: Floats
    """Likewise: offset, area, law, that thickness, tie spacing over diameter, and whether it is near an end."""


@dataclass(frozen=True)
class Outline:
    corners: Floats
    """Rows of x and y from the section's centroid."""
    panels: list[PanelPlan]
    materials: list[Concrete | Steel]


@dataclass
class _Leg:
    """Rectangles on one centre-line, along x (axis 0) or y (axis 1). The first one sets that line."""

    axis: int
    parts: list[Rectangle]
    joints: list[float] = field(default_factory=list)

    @property
    def line(self) -> float:
        return sum(_span(self.parts[0], 1 - self.axis)) / 2

    @property
    def thickness(self) -> float:
        return _size(self.parts[0], 1 - self.axis)

    @property
    def span(self) -> tuple[float, float]:
        lows, highs = zip(*(_span(part, self.axis) for part in self.parts), strict=True)
        return min(lows), max(highs)

    def touches(self, other: Rectangle) -> bool:
        return any(min(shared) > -TOUCHING and max(shared) > TOUCHING for shared in map(other._overlap, self.parts))

    def takes(self, other: Rectangle) -> bool:
        along, across = _size(other, self.axis), _size(other, 1 - self.axis)
        return self.touches(other) and across <= max(STUBBY * self.thickness, 1.5 * along) + TOUCHING

    def stations(self) -> list[float]:
        """Of its corners. What overhangs a joint by less than the leg's thickness belongs to the next panel."""
        joints = sorted({round(joint, 6) for joint in self.joints})
        low, high = self.span
        if not joints:
            return [low, high]
        below, above = joints[0] - low, high - joints[-1]
        kept = [max(below, above)] if len(joints) == 1 else []
        least = min([self.thickness + TOUCHING, *kept])
        return [low] * bool(below >= least) + joints + [high] * bool(above >= least)


class _Across(_Leg):
    """A whole section that is pushed across its legs, on nothing but their stubby flanges or columns."""

    @property
    def thickness(self) -> float:
        """The least that its shear passes through."""
        edges = np.unique(np.round([_span(part, self.axis) for part in self.parts], 6))
        return float(_thickness_at(self, (edges[1:] + edges[:-1]) / 2).min())


def _span(part: Rectangle, axis: int) -> tuple[float, float]:
    return (part.y, part.y + part.depth) if axis else (part.x, part.x + part.width)


def _size(part: Rectangle, axis: int) -> float:
    return part.depth if axis else part.width


def _legs(section: Section) -> list[_Leg]:
    legs: list[_Leg] = []
    waiting = sorted(section.rectangles, key=lambda part: -max(part.width, part.depth))
    while waiting:
        # Grown outwards from the longest part, so that every leg touches an earlier one.
        part = next(part for part in waiting if not legs or any(leg.touches(part) for leg in legs))
        waiting.remove(part)
        if leg := next((leg for leg in legs if leg.takes(part)), None):
            leg.parts.append(part)
        else:
            legs.append(_Leg(int(part.depth >= part.width), [part]))
    for first, second in combinations(legs, 2):
        if first.axis != second.axis and any(map(first.touches, second.parts)):
            first.joints.append(second.line)
            second.joints.append(first.line)
    return legs


def outline_of(section: Section, main_axis: int | None = None, strips: int = STRIPS) -> Outline:
    """A leg across `main_axis` is taken as a flange, and has fewer strips."""
    corners: dict[tuple[float, ...], int] = {}
    materials: dict[Concrete | Steel, int] = {}
    panels, free_bars = [], np.ones(len(section.bars), dtype=bool)
    legs = _legs(section)
    if main_axis is not None and all(leg.axis != main_axis for leg in legs):
        legs = [_Across(main_axis, sorted(section.rectangles, key=lambda part: -_size(part, main_axis)))]
        # Most of its area is then within a web's thickness, which the usual strips would cut too coarsely.
        strips *= 3
    for leg in legs:
        own_bars = free_bars & np.any([part._holds(section._bar_points) for part in leg.parts], axis=0)
        free_bars &= ~own_bars
        stations = leg.stations()
        horizontal, tie_spacing = _horizontal_bars(section, leg.axis)
        count = strips if main_axis in (None, leg.axis) else max(strips * FLANGE_STRIPS // STRIPS, 2)
        steel, displaced = _steel_fibres(section, leg, np.flatnonzero(own_bars), tie_spacing, count, materials)
        concrete = _concrete_fibres(section, leg, stations, count, displaced, materials)
        bounds = [-math.inf, *stations[1:-1], math.inf]
        for (low, high), (start, end) in zip(pairwise(bounds), pairwise(stations), strict=True):
            points = [(at, leg.line)[:: -1 if leg.axis else 1] for at in (start, end)]
            first, second = (corners.setdefault((round(x, 6), round(y, 6)), len(corners)) for x, y in points)
            own = [fibres[:, (low <= fibres[0]) & (fibres[0] < high)] for fibres in (concrete, steel)]
            for fibres in own:
                fibres[0] -= (start + end) / 2
            panels.append(PanelPlan((first, second), leg.thickness, horizontal, *own))
    return Outline(np.array(list(corners)) - section.centroid, panels, list(materials))


def _horizontal_bars(section: Section, axis: int) -> tuple[tuple[float, float] | None, float]:
    """Their ratio and yield stress, and the spacing at which they hold the vertical bars."""
    if isinstance(section, LayeredSection):
        ratio = section.horizontal_ratio
        return None if ratio is None else (ratio, section.horizontal_fy), section.tie_spacing or math.inf
    if isinstance(section, WallSection):
        leg = section.web if axis or not section.flange else section.flange
        if bars := leg.horizontal:
            # Bars that only run past do not hold one against buckling.
            return (bars.ratio(leg.thickness), (bars.steel or section.steel).fy), math.inf
    return None, math.inf


def _steel_fibres(
    section: Section,
    leg: _Leg,
    indices: np.ndarray,
    tie_spacing: float,
    count: int,
    materials: dict[Concrete | Steel, int],
) -> tuple[Floats, Floats]:
    """Alike bars at one station, or in one strip if there are many, are one fibre.

    Also each bar's station, area, and zone or -1."""
    points, areas = section._bar_points[indices], section._bar_areas[indices]
    zones, spacings = np.full(len(indices), -1), np.full(len(indices), tie_spacing)
    for number, zone in enumerate(section.confined_zones):
        inside = zone.rectangle._holds(points)
        zones[inside] = number
        if hoops := zone.concrete.confinement:
            spacings[inside] = hoops.spacing
    stations, (low, high) = points[:, leg.axis], leg.span
    near_end = (zones >= 0) | (np.minimum(stations - low, high - stations) < END_SHARE * (high - low))
    laws = np.zeros(len(section.bars))
    for steel, bars in section._bars_by_steel.items():
        laws[bars] = materials.setdefault(steel, len(materials))
    slenderness = np.minimum(spacings / np.sqrt(4 * areas / math.pi), 1000)
    places = stations.round(7)
    if len(np.unique(places)) > 1.25 * count:
        places = np.floor(count * _angles(leg, stations) / math.pi) + 1000 * np.searchsorted(leg.stations(), stations)
    merged: dict[tuple[float, ...], list[float]] = {}
    keys = np.array([places, laws[indices], _thickness_at(leg, stations), slenderness, near_end])
    for key, area, station in zip(map(tuple, keys.T.tolist()), areas.tolist(), stations.tolist(), strict=True):
        sums = merged.setdefault(key, [0.0, 0.0])
        sums[0], sums[1] = sums[0] + area * station, sums[1] + area
    fibres = np.array([(moment / area, area, *key[1:]) for key, (moment, area) in merged.items()]).reshape(-1, 6).T
    return fibres, np.array([stations, areas, zones])


def _angles(leg: _Leg, stations: Floats) -> Floats:
    """From 0 to π along the leg. Equal steps of this make strips that are thinner towards its ends."""
    low, high = leg.span
    return np.arccos(np.clip(1 - 2 * (stations - low) / (high - low), -1, 1))


def _thickness_at(leg: _Leg, stations: Floats) -> Floats:
    widths = np.zeros(len(stations))
    for part in leg.parts:
        low, high = _span(part, leg.axis)
        widths += _size(part, 1 - leg.axis) * ((low <= stations) & (stations < high))
    # A bar may lie on the very edge that the leg shares with a flange.
    return np.where(widths > 0, widths, min(_size(part, 1 - leg.axis) for part in leg.parts))


def _concrete_fibres(
    section: Section,
    leg: _Leg,
    stations: list[float],
    count: int,
    bars: Floats,
    materials: dict[Concrete | Steel, int],
) -> Floats:
    """Strips that never cross the edge of a part or of a confined zone."""
    low, high = leg.span
    cores = [zone.rectangle for zone in section.confined_zones]
    cuts = {at for part in leg.parts for at in _span(part, leg.axis)} | set(stations[1:-1])
    cuts |= {at for core in cores if leg.touches(core) for at in _span(core, leg.axis)}
    angles = _angles(leg, np.unique(np.clip(list(cuts), low, high).round(7)))
    stretches = [
        start + (end - start) * np.arange(parts := max(round(count * (end - start) / math.pi), 1)) / parts
        for start, end in pairwise(angles.tolist())
    ]
    edges = low + (high - low) * (1 - np.cos(np.concatenate([*stretches, angles[-1:]]))) / 2
    middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    thickness = _thickness_at(leg, middles)
    # A row for each zone, and a last one for plain concrete.
    areas = np.zeros((len(cores) + 1, len(middles)))
    for row, core in zip(areas, cores, strict=False):
        for part in leg.parts:
            (start, end), (first, last) = _span(part, leg.axis), _span(core, leg.axis)
            within = (max(start, first) < middles) & (middles < min(end, last))
            row += within * widths * max(part._overlap(core)[1 - leg.axis], 0)
    areas[-1] = widths * thickness - areas.sum(axis=0)
    beyond_bars = (middles < bars[0].min(initial=math.inf)) | (middles > bars[0].max(initial=-math.inf))
    cover = np.zeros_like(areas)
    cover[-1] = areas[:-1].any(axis=0) | beyond_bars
    # Bars displace concrete: evenly over their zone, or else over the strips that they lie in.
    for number, row in enumerate(areas[:-1]):
        row *= 1 - bars[1, bars[2] == number].sum() / max(row.sum(), 1e-12)
    plain = bars[:, bars[2] < 0]
    areas[-1] -= np.bincount(np.searchsorted(edges[1:-1], plain[0]), plain[1], len(middles))
    concretes = [*(zone.concrete for zone in section.confined_zones), section.concrete]
    laws = np.array([materials.setdefault(concrete, len(materials)) for concrete in concretes])
    zone, strip = np.nonzero(areas > 1e-9)
    return np.array([middles[strip], areas[zone, strip], laws[zone], thickness[strip], cover[zone, strip]])
