"""The elastic building in three dimensions: floors that are rigid in their plane, and their modes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from warnings import catch_warnings

import numpy as np
import pandas as pd
import shapely
from scipy.linalg import eigh

from wallkit._arrays import Floats, read_only
from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import InputError, ValidityWarning, refusal_at, require_choice, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.building.description import Building
from wallkit.structures.building.layout import Cracking
from wallkit.structures.building.plan import AXES
from wallkit.structures.hinged.response import sum_from_above
from wallkit.structures.spatial.elastic.cantilevers import Cantilevers
from wallkit.structures.spatial.elastic.structure import Structure
from wallkit.text import Text
from wallkit.units import percent

MODES_SHOWN = 9


class RigidFloorModel(ShownAsTable):
    """The elastic model of a building in three dimensions, on floors that are rigid in their plane.

    A building drawn on centre-lines has wall panels, beams, columns and slabs that bend. One described as cantilevers
    has only those, uncoupled. Each floor has three degrees of freedom: its mass centre's displacements in x and y, in
    m, and its rotation, in rad. Arrays of them have the shape (..., floors, 3).

    Args:
        building: One drawn on centre-lines, or one of cantilevers with a plan.
        stiffness_factors: One for each storey, which multiplies the walls' inertias. By default they are 1.
        cracking: Factors on the stiffness of `walls`, `slabs`, `beams` and `columns`, in place of the building's.

    Example:
        >>> model = RigidFloorModel(load_building(wallkit.workbook.EXAMPLES / "building.yaml"))
        >>> model.periods[:3].round(3).tolist()
        [0.939, 0.6, 0.501]
    """

    def __init__(
        self,
        building: Building,
        stiffness_factors: Sequence[float] | None = None,
        *,
        cracking: Mapping[str, float] | None = None,
    ) -> None:
        self.building, layout = building, building.layout
        if not layout:
            self.plan = building.require_plan()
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
        for kind in cracking or ():
            require_choice(Text("kind of member"), kind, vars(Cracking()))
        self.cracking = replace(layout.cracking if layout else Cracking(), **cracking or {})
        if layout and layout.sections_only:
            raise InputError(
                "{name} has only the sections of its piers, so it cannot be analysed. Give their forces.",
                name=building.name,
            )
        self._factors = factors.tolist()
        self._parts: Structure | Cantilevers
        if layout:
            self._parts = Structure(layout, factors, self.cracking)
        else:
            self._parts = Cantilevers(building, self.cracking.walls * factors)
        self.floor_levels, self.stiffness = read_only(np.cumsum(heights)), self._parts.stiffness
        self.masses, self.mass_centres = read_only(self._parts.masses), read_only(self._parts.centres)

    @property
    def structure(self) -> Structure:
        """The mesh and the members of a building that is drawn on centre-lines."""
        if not isinstance(self._parts, Structure):
            raise InputError("{name} is made of cantilevers, and has no mesh.", name=self.building.name)
        return self._parts

    @cached_property
    def floor_corners(self) -> list[Floats]:
        """The outermost points of each floor, in m."""
        return [shapely.get_coordinates(shapely.multipoints(each).convex_hull) for each in self._parts.outlines]

    def point_motion(self, point: Floats, floor: int = -1) -> Floats:
        """The matrix that turns a floor's three displacements into those of a point on it; by default, the roof's."""
        x, y = point - self.mass_centres[floor]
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
        return read_only(np.tensordot(self.mode_shapes * self.masses, self._ground_motions, axes=2))

    @cached_property
    def _ground_motions(self) -> Floats:
        """How the floors follow the ground: in x, in y, and turning about the whole building's centre of mass."""
        x, y = (self.mass_centres - np.average(self.mass_centres, axis=0, weights=self.masses[:, 0])).T
        motions = np.tile(np.eye(3), (len(x), 1, 1))
        motions[:, 0, 2], motions[:, 1, 2] = -y, x
        return motions

    @property
    def mass_shares(self) -> Floats:
        """Each mode's effective share of the mass in x, in y and in rotation."""
        return read_only(self.participation**2 / np.tensordot(self.masses, self._ground_motions**2, axes=2))

    def dominant_mode(self, direction: str) -> int:
        """The index of the mode with most mass in x or in y."""
        require_choice(Text("direction"), direction, AXES)
        return int(np.argmax(self.mass_shares[:, AXES.index(direction)]))

    def cracked_period(self, direction: str) -> float:
        """DS61's T_ag along x or y, in s: 1.5 times T* before any `cracking`, or T* with it if that is longer."""
        own, gross = (float(each.periods[each.dominant_mode(direction)]) for each in (self, self._uncracked))
        return max(own, nch433.CRACKED_PERIOD_FACTOR * gross)

    @cached_property
    def _uncracked(self) -> "RigidFloorModel":
        if self.cracking == Cracking():
            return self
        with catch_warnings(action="ignore", category=ValidityWarning):  # This model has given them.
            return RigidFloorModel(self.building, self._factors, cracking=vars(Cracking()))

    def design_roof_displacement(self, direction: str, site: nch433.Site) -> float:
        """DS61's δ_u along x or y, in m, at the `cracked_period`."""
        with refusal_at(Text("Roof displacement along {axis}, from the cracked period (1.5 T*)", axis=direction)):
            return nch433.roof_displacement(self.cracked_period(direction), site)

    def displacements(self, floor_loads: Floats) -> Floats:
        """Under static forces in x and y, in N, and torques, in N·m, at the floors' mass centres."""
        return read_only(np.linalg.solve(self.stiffness, np.ravel(floor_loads)).reshape(self.masses.shape))

    def wall_shears(self, wall: str, displacements: Floats) -> Floats:
        """In each storey, in N, along the x and y of a cantilever's own section: the shape is (..., storeys, 2)."""
        self.building.wall(wall)
        assert isinstance(self._parts, Cantilevers)
        flat = displacements.reshape(*displacements.shape[:-2], -1)
        return sum_from_above((flat @ self._parts.wall_stiffness[wall].T).reshape(displacements.shape)[..., :2])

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
