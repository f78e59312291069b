"""Cut a section into fibres parallel to its neutral axis, at any angle.

Strips start at every corner, and each holds two Gauss points, so area, centroid and inertia are exact and the
result does not depend on where the section sits or how it is turned.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wallkit._arrays import Floats
from wallkit.materials import Material, Steel
from wallkit.materials.law import tabulate
from wallkit.sections._fibre_kernel import FibreArrays
from wallkit.sections.geometry import Rectangle, Section, unit_vector

STRIPS = 150


@dataclass(frozen=True)
class Fibres:
    """Offsets run from the gross centroid towards the compressed side."""

    arrays: FibreArrays
    compressed_edge: float
    tensioned_edge: float
    outermost_bars: dict[Steel, float]
    """Offset of the most tensioned bar of each steel."""
    edge_is_confined: bool


def cut_fibres(
    section: Section, angle: float, strips: int = STRIPS, swap_law: Callable[[Material], Material] = lambda law: law
) -> Fibres:
    """`swap_law` puts another law in place of each of the section's own."""
    normal = unit_vector(angle)
    frame = np.array([normal, [normal[1], -normal[0]]]).T

    def local(points: Floats) -> Floats:
        return (points - section.centroid) @ frame

    zones = section.confined_zones
    outline = local(section._corners)[:, 0]
    zone_corners = [local(zone.rectangle.corners)[:, 0] for zone in zones]
    top, bottom = outline.max(), outline.min()
    # Thinner strips towards the compressed edge, where a flanged wall's whole compression zone lies.
    graded = top - (top - bottom) * np.linspace(0, 1, strips + 1) ** 1.5
    edges = np.unique(np.round(np.concatenate([graded, outline, *zone_corners]), 9))
    halves = np.diff(edges) / 2
    offsets = ((edges[:-1] + halves)[:, None] + halves[:, None] * np.array([-1, 1]) / np.sqrt(3)).ravel()
    weights = np.repeat(halves, 2)

    def strip_fibres(rectangle: Rectangle) -> Floats:
        low, high = _chords(local(rectangle.corners), offsets)
        areas = weights * (high - low)
        return np.column_stack([offsets, areas, areas * (low + high) / 2])

    # Rows of (offset, area, area times cross offset). What displaces concrete also adds a negative fibre of it.
    displaced = np.array([1, -1, -1])
    parts: dict[Material, list[Floats]] = defaultdict(list)
    parts[section.concrete] += map(strip_fibres, section.rectangles)
    bar_places = local(section._bar_points)
    bar_areas = np.array([bar.area for bar in section.bars])
    bars = np.column_stack([bar_places[:, 0], bar_areas, bar_areas * bar_places[:, 1]])
    in_plain = np.ones(len(bars), dtype=bool)
    for zone in zones:
        core = strip_fibres(zone.rectangle)
        in_core = in_plain & zone.rectangle._holds(section._bar_points)
        in_plain &= ~in_core
        parts[zone.concrete] += [core, bars[in_core] * displaced]
        parts[section.concrete].append(core * displaced)
    parts[section.concrete].append(bars[in_plain] * displaced)
    bars_by_steel: dict[Steel, list[int]] = defaultdict(list)
    for index, bar in enumerate(section.bars):
        bars_by_steel[bar.steel or section.steel].append(index)
    for steel, indices in bars_by_steel.items():
        parts[steel].append(bars[indices])

    outermost = {steel: float(bars[indices, 0].min()) for steel, indices in bars_by_steel.items()}
    # Hoops enclose the outermost bars, so a confined edge is one whose zone reaches past them.
    confined = any(corners.max() >= bars[:, 0].max() - 1e-9 for corners in zone_corners)
    return Fibres(_pack(parts, swap_law), float(top), float(bottom), outermost, confined)


def _chords(corners: Floats, offsets: Floats) -> tuple[Floats, Floats]:
    """Ends of the chord that each offset cuts from a convex polygon; both are zero where it misses."""
    start, end = corners, np.roll(corners, -1, axis=0)
    slanted = np.abs(end[:, 0] - start[:, 0]) > 1e-12
    start, end = start[slanted], end[slanted]
    along = (offsets[:, None] - start[:, 0]) / (end[:, 0] - start[:, 0])
    cuts = start[:, 1] + along * (end[:, 1] - start[:, 1])
    crossed = (along >= 0) & (along <= 1)
    hit = crossed.any(axis=1)
    low, high = np.where(crossed, cuts, np.inf).min(axis=1), np.where(crossed, cuts, -np.inf).max(axis=1)
    return np.where(hit, low, 0), np.where(hit, high, 0)


def _pack(parts: dict[Material, list[Floats]], swap_law: Callable[[Material], Material]) -> FibreArrays:
    fibres = [_merge(np.concatenate(rows)) for rows in parts.values()]
    tables = [tabulate(swap_law(material)) for material in parts]
    offset, area, cross_moment = np.ascontiguousarray(np.concatenate(fibres).T)
    return FibreArrays(
        np.cumsum([0, *map(len, fibres)], dtype=np.int64),
        offset,
        area,
        cross_moment,
        np.cumsum([0, *(len(strains) for strains, _ in tables)], dtype=np.int64),
        np.concatenate([strains for strains, _ in tables]),
        np.concatenate([stresses for _, stresses in tables]),
        np.concatenate([np.append(np.diff(stresses) / np.diff(strains), 0) for strains, stresses in tables]),
    )


def _merge(rows: Floats) -> Floats:
    """One fibre per offset, from the compressed side down, without the empty ones."""
    offsets, group = np.unique(np.round(rows[:, 0], 12), return_inverse=True)
    merged = np.column_stack([offsets, np.bincount(group, rows[:, 1]), np.bincount(group, rows[:, 2])])
    return merged[np.abs(merged[:, 1]) > 1e-14][::-1]
