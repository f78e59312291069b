"""Walls as cantilevers of one section, which nothing but the rigid floors ties together."""

import numpy as np

from wallkit._arrays import Floats
from wallkit.sections import Section
from wallkit.structures.building.description import Building
from wallkit.units import g


class Cantilevers:
    """As `Structure`. `wall_stiffness` turns the floors' displacements into the forces on each wall."""

    def __init__(self, building: Building, factors: Floats) -> None:
        plan, heights = building.require_plan(), np.array(building.storey_heights)
        levels = np.cumsum(heights)
        self.masses = np.outer(building.floor_weights, [1, 1, float(np.square(plan.size).sum()) / 12]) / g
        self.centres, self.outlines = np.tile(plan.mass_centre, (len(levels), 1)), [plan.corners] * len(levels)

        # Simpson's rule is exact for the product of two moment diagrams within a storey.
        stations = levels[:, None] - heights[:, None] * [1, 0.5, 0]
        arms = np.maximum(levels[:, None] - stations.ravel(), 0)
        bending = arms * np.outer(heights / factors, [1 / 6, 4 / 6, 1 / 6]).ravel() @ arms.T
        shearing = np.minimum.outer(levels, levels)

        by_section: dict[int, Floats] = {}
        self.wall_stiffness: dict[str, Floats] = {}
        self.stiffness = np.zeros((self.masses.size, self.masses.size))
        for wall in building.walls:
            if id(wall.section) not in by_section:
                by_section[id(wall.section)] = _cantilever(wall.section, building.poisson_ratio, bending, shearing)
            placement = building.placement(wall.name)
            x, y = placement.to_plan(_shear_centre(wall.section)) - plan.mass_centre
            follows = np.eye(3)
            follows[:2] = placement.axes.T @ [[1, 0, -y], [0, 1, x]]
            transform = np.kron(np.eye(len(levels)), follows)
            self.wall_stiffness[wall.name] = by_section[id(wall.section)] @ transform
            self.stiffness += transform.T @ self.wall_stiffness[wall.name]


def _cantilever(section: Section, poisson_ratio: float, bending: Floats, shearing: Floats) -> Floats:
    """Stiffness against each floor's displacements along the section's x and y, and its twist."""
    modulus = section.concrete.modulus
    curvature = np.zeros((3, 3))
    curvature[:2, :2] = np.linalg.inv(modulus * section._inertia_tensor)
    sides = np.sort([(part.width, part.depth) for part in section.rectangles])
    torsion = float((sides[:, 0] ** 3 * sides[:, 1]).sum()) / 3
    areas = np.array([section.shear_area("right_in_compression"), section.shear_area("top_in_compression"), torsion])
    distortion = np.diag(2 * (1 + poisson_ratio) / (modulus * areas))
    return np.linalg.inv(np.kron(bending, curvature) + np.kron(shearing, distortion))


def _shear_centre(section: Section) -> Floats:
    """Where the legs' own stiffnesses balance: right for thin T, L and I walls, and on the web of a C."""
    centres = np.array([part.corners.mean(axis=0) for part in section.rectangles])
    inertias = np.array([(part.area * part.depth**2, part.area * part.width**2) for part in section.rectangles])
    return (centres * inertias).sum(axis=0) / inertias.sum(axis=0)
