"""The elastic building in three dimensions: cantilever walls, tied by floors that are rigid in their plane."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.linalg import eigh

from wallkit._arrays import Floats, read_only
from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import InputError, refusal_at, require_choice, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import Section
from wallkit.structures.building.description import Building
from wallkit.structures.building.plan import AXES
from wallkit.structures.hinged.response import sum_from_above
from wallkit.text import Text
from wallkit.units import g, percent

MODES_SHOWN = 9


class RigidFloorModel(ShownAsTable):
    """The elastic model of a building in three dimensions: cantilever walls, tied by rigid floors.

    Each floor has three degrees of freedom: its mass centre's displacements in x and y, in m, and its rotation, in rad.
    Arrays of them have the shape (..., floors, 3). Slabs do not couple the walls.

    Args:
        building: One with a plan.
        stiffness_factors: One for each storey, which multiplies the walls' inertias. By default they are uncracked.

    Example:
        >>> model = RigidFloorModel(load_building(wallkit.workbook.EXAMPLES / "building.yaml"))
        >>> model.periods[:3].round(3).tolist()
        [0.939, 0.6, 0.501]
    """

    def __init__(self, building: Building, stiffness_factors: Sequence[float] | None = None) -> None:
        self.building, self.plan = building, building.require_plan()
        heights = np.array(building.storey_heights)
        factors = np.ones_like(heights) if stiffness_factors is None else np.array(stiffness_factors, ndmin=1)
        if factors.shape != heights.shape:
            raise InputError(
                "There are {storeys} storeys but {factors} stiffness factors. Give one each.",
                storeys=len(heights),
                factors=factors.size,
            )
        for factor in factors.tolist():
            require_range(Text("A stiffness factor"), factor, 0.01, 2)
        self.floor_levels = levels = read_only(np.cumsum(heights))
        gyration = float(np.square(self.plan.size).sum()) / 12
        self.masses = read_only(np.outer(building.floor_weights, [1, 1, gyration]) / g)

        # Simpson's rule is exact for the product of two moment diagrams within a storey.
        stations = levels[:, None] - heights[:, None] * [1, 0.5, 0]
        arms = np.maximum(levels[:, None] - stations.ravel(), 0)
        bending = arms * np.outer(heights / factors, [1 / 6, 4 / 6, 1 / 6]).ravel() @ arms.T
        shearing = np.minimum.outer(levels, levels)

        by_section: dict[int, Floats] = {}
        self._wall_stiffness: dict[str, Floats] = {}
        self.stiffness = np.zeros((self.masses.size, self.masses.size))
        for wall in building.walls:
            if id(wall.section) not in by_section:
                by_section[id(wall.section)] = _cantilever(wall.section, building.poisson_ratio, bending, shearing)
            placement = building.placement(wall.name)
            follows = np.eye(3)
            follows[:2] = placement.axes.T @ self.point_motion(placement.to_plan(_shear_centre(wall.section)))
            transform = np.kron(np.eye(len(levels)), follows)
            self._wall_stiffness[wall.name] = by_section[id(wall.section)] @ transform
            self.stiffness += transform.T @ self._wall_stiffness[wall.name]

    def point_motion(self, point: Floats) -> Floats:
        """The matrix that turns a floor's three displacements into those of a point on it."""
        x, y = point - self.plan.mass_centre
        return np.array([[1, 0, -y], [0, 1, x]])

    @property
    def periods(self) -> Floats:
        """Longest first, in s."""
        return read_only(2 * np.pi / np.sqrt(self._modes[0]))

    @property
    def mode_shapes(self) -> Floats:
        """Of unit modal mass, with the shape (modes, floors, 3)."""
        return self._modes[1]

    @cached_property
    def participation(self) -> Floats:
        """Each mode's factor for ground motion in x, in y and in rotation."""
        return read_only((self.mode_shapes * self.masses).sum(axis=1))

    @property
    def mass_shares(self) -> Floats:
        """Each mode's effective share of the mass in x, in y and in rotation."""
        return read_only(self.participation**2 / self.masses.sum(axis=0))

    def dominant_mode(self, direction: str) -> int:
        """The index of the mode with most mass in x or in y."""
        require_choice(Text("direction"), direction, AXES)
        return int(np.argmax(self.mass_shares[:, AXES.index(direction)]))

    def design_roof_displacement(self, direction: str, site: nch433.Site) -> float:
        """DS61's δ_u along x or y, in m, at 1.5 times the dominant period: the model is taken as uncracked."""
        period = float(self.periods[self.dominant_mode(direction)])
        with refusal_at(Text("Roof displacement along {axis}, from the cracked period (1.5 T*)", axis=direction)):
            return nch433.roof_displacement(nch433.CRACKED_PERIOD_FACTOR * period, site)

    def displacements(self, floor_loads: Floats) -> Floats:
        """Under static forces in x and y, in N, and torques, in N·m, at the floors' mass centres."""
        return read_only(np.linalg.solve(self.stiffness, np.ravel(floor_loads)).reshape(self.masses.shape))

    def wall_shears(self, wall: str, displacements: Floats) -> Floats:
        """In each storey, in N, along the x and y of the wall's own section: the shape is (..., storeys, 2)."""
        require_choice(Text("wall"), wall, self._wall_stiffness)
        flat = displacements.reshape(*displacements.shape[:-2], -1)
        return sum_from_above((flat @ self._wall_stiffness[wall].T).reshape(displacements.shape)[..., :2])

    def moments(self, shears: Floats) -> Floats:
        """At each storey's foot, in N·m, from shears along the same axes. Each compresses the side pushed towards."""
        return sum_from_above(shears * np.array(self.building.storey_heights)[:, None])

    def to_frame(self) -> pd.DataFrame:
        columns = ["period_s", "mass_x_pct", "mass_y_pct", "mass_rotation_pct"]
        rows = np.column_stack([self.periods, (self.mass_shares / percent).round(2)])[:MODES_SHOWN]
        return pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="mode"), columns)

    def _summary(self) -> str:
        return Text("{name}: the first of {count} modes", name=self.building.name, count=len(self.periods))

    @cached_property
    def _modes(self) -> tuple[Floats, Floats]:
        squares, vectors = eigh(self.stiffness, np.diag(self.masses.ravel()))
        shapes = vectors.T.reshape(-1, *self.masses.shape)
        # A square plan has pairs of modes with one period, which the solver mixes at random: part x from y.
        for first in np.flatnonzero(np.diff(squares) < 1e-9 * squares[1:]):
            pair = shapes[first : first + 2]
            turn, _ = np.linalg.qr((pair * self.masses).sum(axis=1)[:, :2])
            shapes[first : first + 2] = np.tensordot(turn.T, pair, axes=1)
        return read_only(squares), read_only(shapes)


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
