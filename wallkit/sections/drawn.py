"""A section of any outline, such as walls make that meet at any angle."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from wallkit._arrays import Floats
from wallkit.materials import Concrete, Steel
from wallkit.sections.geometry import Bar, ConfinedZone, Section


class Outline(NamedTuple):
    """A `shape` cut into convex parts of four `corners` each. Its `inertia` is the tensor about its centroid."""

    shape: shapely.Geometry
    corners: Floats
    area: float
    centroid: Floats
    inertia: Floats


def outline_of(shape: shapely.Geometry) -> Outline:
    shape = shape.simplify(1e-6)
    triangles = shapely.get_coordinates(shapely.constrained_delaunay_triangles(shape)).reshape(-1, 4, 2)
    first, second = (triangles[:, 1:3] - triangles[:, :1]).transpose(1, 2, 0)
    areas = abs(first[0] * second[1] - first[1] * second[0]) / 2
    centroid = np.average(triangles[:, :3].mean(axis=1), axis=0, weights=areas)
    # The middles of a triangle's sides integrate a quadratic exactly.
    arms = ((triangles[:, :3] + triangles[:, 1:]) / 2 - centroid).reshape(-1, 2)
    inertia = arms.T * areas.repeat(3) / 3 @ arms
    return Outline(shape, triangles.reshape(-1, 2), float(areas.sum()), centroid, inertia)


class DrawnSection(Section):
    """It has no `rectangles`, and is trusted as it is given. `bars` are rows of x, y and diameter."""

    outline: Outline
    bar_table: Floats

    def __init__(
        self, outline: Outline, bars: Floats, concrete: Concrete, steel: Steel, zones: Sequence[ConfinedZone] = ()
    ) -> None:
        vars(self).update(
            outline=outline,
            bar_table=bars,
            rectangles=(),
            concrete=concrete,
            steel=steel,
            confined_zones=tuple(zones),
            centroid=tuple(outline.centroid.tolist()),
            _inertia_tensor=outline.inertia,
            _corners=outline.corners,
            _bar_points=bars[:, :2],
            _bar_areas=np.pi / 4 * bars[:, 2] ** 2,
            _bars_by_steel={steel: np.arange(len(bars))},
        )

    __eq__, __hash__ = object.__eq__, object.__hash__

    @cached_property
    def bars(self) -> Sequence[Bar]:
        return tuple(Bar(*row) for row in self.bar_table.tolist())

    @property
    def area(self) -> float:
        return self.outline.area
