"""Where walls stand on a rectangular floor, and the share of it that each carries."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_choice
from wallkit.sections import Section
from wallkit.sections.geometry import TOUCHING, unit_vector
from wallkit.text import Text

AXES = ("x", "y")
# Walls on a floor's edge are often drawn with their centre-line on it.
OVERHANG = 1.0
OVERLAP = 1e-3
TRIBUTARY_GRID = 120


@dataclass(frozen=True)
class Plan:
    """A rectangle from the origin. Each floor's mass is spread evenly over it, but centred on `mass_centre`."""

    size: tuple[float, float]
    slab_thickness: float
    mass_centre: tuple[float, float]

    @property
    def area(self) -> float:
        return self.size[0] * self.size[1]

    @property
    def corners(self) -> Floats:
        return np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * self.size


@dataclass(frozen=True)
class Placement:
    """The section is `mirrored` left to right, turned anticlockwise, and then has its origin put at (`x`, `y`)."""

    x: float
    y: float
    rotation: int = 0
    mirrored: bool = False

    @property
    def axes(self) -> Floats:
        """The section's x and y in the plan's, as columns."""
        flip = -1 if self.mirrored else 1
        return np.column_stack([flip * unit_vector(self.rotation), unit_vector(self.rotation + 90)])

    def to_plan(self, points: Floats) -> Floats:
        return points @ self.axes.T + [self.x, self.y]

    def sense(self, direction: str) -> str:
        """How a push towards plus `direction`, x or y of the plan, bends the section."""
        require_choice(Text("direction"), direction, AXES)
        along_x, along_y = self.axes[AXES.index(direction)].round()
        side = {(1, 0): "right", (-1, 0): "left", (0, 1): "top", (0, -1): "bottom"}[along_x, along_y]
        return f"{side}_in_compression"

    def boxes(self, section: Section) -> Floats:
        """Each rectangle's lower left and upper right corner in the plan."""
        corners = self.to_plan(section._corners).reshape(-1, 4, 2)
        return np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1)


def require_walls_fit(plan: Plan, boxes: Mapping[str, Floats]) -> None:
    for name, box in boxes.items():
        if box.min() < -OVERHANG or (box[:, 1] > np.add(plan.size, OVERHANG)).any():
            (left, low), (right, high) = box[:, 0].min(axis=0), box[:, 1].max(axis=0)
            raise InputError(
                "Wall {wall} spans x = {left:g} to {right:g} m and y = {low:g} to {high:g} m, outside the plan of "
                "{size[0]:g} m × {size[1]:g} m. Check its position, rotation and length.",
                wall=name,
                left=left,
                right=right,
                low=low,
                high=high,
                size=plan.size,
            )
    owners = np.repeat(list(boxes), [len(box) for box in boxes.values()])
    low, high = np.concatenate(list(boxes.values())).transpose(1, 0, 2)
    for name, box in boxes.items():
        shared = np.minimum(box[:, 1, None], high) - np.maximum(box[:, 0, None], low)
        if len(others := owners[(shared.min(axis=2) > OVERLAP).any(axis=0) & (owners != name)]):
            raise InputError(
                "Walls {one} and {other} overlap in plan. Move one, or join them in one section.",
                one=name,
                other=str(others[0]),
            )


def tributary_areas(plan: Plan, boxes: Mapping[str, Floats], given: Mapping[str, float]) -> dict[str, float]:
    """Each wall takes the floor nearest to it, scaled to share out whatever the `given` areas leave."""
    left = plan.area - sum(given.values())
    if left < -0.01 * plan.area:
        raise InputError(
            "The tributary areas add up to {total:g} m2, more than the plan's {area:g}. Reduce them.",
            total=sum(given.values()),
            area=plan.area,
        )
    if len(given) == len(boxes):
        return dict(given)
    x, y = ((np.arange(TRIBUTARY_GRID) + 0.5) / TRIBUTARY_GRID * side for side in plan.size)

    def squared_distance(box: Floats) -> Floats:
        dx, dy = (np.clip(at, box[:, 0, axis, None], box[:, 1, axis, None]) - at for axis, at in enumerate((x, y)))
        return (dx[:, :, None] ** 2 + dy[:, None, :] ** 2).min(axis=0)

    distances = np.array([squared_distance(box) for box in boxes.values()])
    nearest = distances <= distances.min(axis=0) + TOUCHING
    cells = dict(zip(boxes, (nearest / nearest.sum(axis=0)).sum(axis=(1, 2)).tolist(), strict=True))
    total = sum(count for name, count in cells.items() if name not in given) or 1.0
    return {name: given.get(name, max(left, 0) * count / total) for name, count in cells.items()}
