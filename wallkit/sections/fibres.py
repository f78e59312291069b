"""Cut a section into fibres parallel to its neutral axis, at any angle.

Strips start at every corner, and each holds two Gauss points, so area, centroid and inertia are exact and the
result does not depend on where the section sits or how it is turned.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError
from wallkit.materials import Concrete, Material, Steel
from wallkit.materials.law import PROBE_STRAINS, tabulate
from wallkit.sections._fibre_kernel import FibreArrays, cut_strips, gauss_points, merge
from wallkit.sections.geometry import Section, unit_vector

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
    outline, cores = local(section._corners), [local(zone.rectangle.corners) for zone in zones]
    top, bottom = outline[:, 0].max(), outline[:, 0].min()
    # Thinner strips towards the compressed edge, where a flanged wall's whole compression zone lies.
    graded = top - (top - bottom) * (np.arange(strips + 1) / strips) ** 1.5
    edges = np.concatenate([graded, *(corners[:, 0] for corners in (outline, *cores))])
    offsets, weights = gauss_points(np.sort(edges.round(9)))

    # Rows of (offset, area, area times cross offset). What displaces concrete also adds a negative fibre of it.
    displaced = np.array([1.0, -1.0, -1.0])
    parts: dict[Material, list[Floats]] = defaultdict(list)
    parts[section.concrete].append(cut_strips(outline.reshape(-1, 4, 2), offsets, weights))
    bar_places = local(section._bar_points)
    bar_areas = section._bar_areas
    bars = np.column_stack([bar_places[:, 0], bar_areas, bar_areas * bar_places[:, 1]])
    in_plain = np.ones(len(bars), dtype=bool)
    for zone, corners in zip(zones, cores, strict=True):
        core = cut_strips(corners[None], offsets, weights)
        in_core = in_plain & zone.rectangle._holds(section._bar_points)
        in_plain &= ~in_core
        parts[zone.concrete] += [core, bars[in_core] * displaced]
        parts[section.concrete].append(core * displaced)
    parts[section.concrete].append(bars[in_plain] * displaced)
    steels = {steel: bars.take(indices, axis=0) for steel, indices in section._bars_by_steel.items()}
    for steel, rows in steels.items():
        parts[steel].append(rows)

    outermost = {steel: float(rows[:, 0].min()) for steel, rows in steels.items()}
    # Hoops enclose the outermost bars, so a confined edge is one whose zone reaches past them.
    confined = any(corners[:, 0].max() >= bars[:, 0].max() - 1e-9 for corners in cores)
    return Fibres(_pack(parts, swap_law), float(top), float(bottom), outermost, confined)


def _pack(parts: dict[Material, list[Floats]], swap_law: Callable[[Material], Material]) -> FibreArrays:
    fibres = [merge(rows, (-rows[:, 0]).argsort(kind="stable")) for rows in map(np.concatenate, parts.values())]
    tables = [_knots(swap_law(material)) for material in parts]
    offset, area, cross_moment = np.ascontiguousarray(np.concatenate(fibres).T)
    return FibreArrays(
        np.array([0, *accumulate(map(len, fibres))], dtype=np.int64),
        offset,
        area,
        cross_moment,
        np.array([0, *accumulate(table.shape[1] for table in tables)], dtype=np.int64),
        *np.concatenate(tables, axis=1),
    )


@lru_cache(maxsize=128)
def _knots(material: Material) -> Floats:
    """Rows of strains, stresses, and slopes up to the next knot."""
    strains, stresses = tabulate(material)
    if isinstance(material, Concrete) and np.any(material.stress(-PROBE_STRAINS)):
        raise InputError(
            "{law} carries tension, and the section solver takes concrete as cracked. "
            "Make its stress zero at negative strains; a curve's gross_cracking gives the uncracked section.",
            law=type(material).__name__,
        )
    return np.array([strains, stresses, np.append(np.diff(stresses) / np.diff(strains), 0)])
