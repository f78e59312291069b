"""Strength under axial load and moments about both axes: where a line of forces leaves the interaction surface."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import ConvexHull

from wallkit._arrays import Floats
from wallkit.errors import ConvergenceError, InputError, require_number
from wallkit.sections._surface_kernel import first_hit
from wallkit.sections.geometry import Section, unit_vector
from wallkit.sections.solver import warn_if_not_newtons
from wallkit.sections.strength import StrengthSolver
from wallkit.text import Text

TURNS = np.linspace(0, 360, 25)
FINEST_TURN = 0.2
PLANES = np.append(0.8 * np.linspace(0, 1, 160) ** 2, 1)
# The nominal surface is convex but for dents of about a hundredth.
DENT_MARGIN = 1.04


class InteractionSurface:
    """Forces are (axial load, moment that compresses the right, moment that compresses the top).

    The surface is a closed mesh of meridians, one for each direction of the neutral axis. More are put in round the
    point that is asked for, so the search cannot miss.
    """

    def __init__(self, section: Section, design: bool = True) -> None:
        self.section, self.design = section, design
        # Even steps of the neutral axis would miss nearly all of a long, thin wall's surface.
        values, vectors = np.linalg.eigh(section._inertia_tensor / section.area)
        self._whiten = vectors / np.sqrt(values) @ vectors.T
        self._meridians: dict[float, Floats] = {}
        self._factored: dict[float, Floats] = {}
        self.axial_cap = StrengthSolver(section, 0).design_axial_range[1] if design else np.inf

    def capacity_ratio(self, forces: ArrayLike) -> float:
        """OL / OC along the line from the origin: above 1, the forces are outside the surface."""
        point = np.asarray(forces, dtype=float)
        return max(1 / self.reach(np.zeros(3), point), float(point[0]) / self.axial_cap) if point.any() else 0.0

    def largest_ratio(self, forces: ArrayLike, above: float = -1.0) -> tuple[float, int]:
        """The largest `capacity_ratio` of many rows of forces, and its row. Those that cannot be it are not solved.

        Nor are those that cannot be `above` that ratio, which is given if none is.
        """
        points = np.asarray(forces, dtype=float)
        planes, factors = self._facets
        bounds = points[:, 0] / self.axial_cap
        for start in range(0, len(points), 500):
            ratios = points[start : start + 500] @ planes.T
            nearest = ratios.max(axis=1) / factors[ratios.argmax(axis=1)]
            bounds[start : start + 500] = np.maximum(bounds[start : start + 500], DENT_MARGIN * nearest)
        best = above, 0
        for row in np.argsort(-bounds, kind="stable").tolist():
            if bounds[row] <= best[0]:
                break
            best = max(best, (self.capacity_ratio(points[row]), row))
        return best

    @cached_property
    def _facets(self) -> tuple[Floats, Floats]:
        """A hull inside the nominal surface: rows that turn forces into their ratio, and each one's least phi."""
        rows = np.concatenate([self._nominal(turn)[::3] for turn in TURNS[:-1]])
        scale = np.abs(rows[:, :3]).max(axis=0)
        hull = ConvexHull(rows[:, :3] / scale, qhull_options="QJ")
        return hull.equations[:, :3] / -hull.equations[:, 3:] / scale, rows[hull.simplices, 3].min(axis=1)

    def reach(self, start: Floats, step: Floats) -> float:
        """How many times `step` can be added to `start`, a point inside, before the surface is met."""
        turns = TURNS
        near: list[tuple[int, int]] = []
        while True:
            # First round the last hit, and then all the way round.
            for first, last in [*near, (0, len(turns))]:
                mesh = np.array([self._meridian(turn % 360) for turn in turns[first:last]])
                multiple, strip = first_hit(mesh, np.array(start, dtype=float), np.array(step, dtype=float))
                strip += first
                if np.isfinite(multiple):
                    break
            if np.isinf(multiple):
                raise ConvergenceError("These forces never meet the interaction surface. Check the axial load.")
            if turns[strip + 1] - turns[strip] < FINEST_TURN:
                return multiple
            turns = np.insert(turns, strip + 1, turns[strip : strip + 2].mean())
            near = [(max(strip - 1, 0), strip + 4)]

    def _meridian(self, turn: float) -> Floats:
        if turn not in self._factored:
            rows = self._nominal(turn)
            self._factored[turn] = rows[:, :3] * rows[:, 3:]
        return self._factored[turn]

    def _nominal(self, turn: float) -> Floats:
        """Rows of the three forces and their phi, which is 1 but on the design surface."""
        if turn not in self._meridians:
            x, y = self._whiten @ unit_vector(turn)
            angle = float(np.degrees(np.arctan2(y, x)))
            solver = StrengthSolver(self.section, angle)
            rows = solver.rows(np.sort([*PLANES, *solver.corner_planes]))
            moments = rows[:, 1:3] @ np.array([unit_vector(angle), unit_vector(angle - 90)])
            factors = rows[:, 5] if self.design else np.ones(len(rows))
            self._meridians[turn] = np.column_stack([rows[:, 0], moments, factors])
        return self._meridians[turn]


def capacity_ratio(section: Section, axial_load: float, moments: Sequence[float], *, design: bool = True) -> float:
    """Demand over capacity under axial load and biaxial bending, scaled together (Cáceres, 2012, section 2.2.3).

    Args:
        section: The section, whose strength is that of `nominal_strength`.
        axial_load: In N, with compression positive.
        moments: The moment that compresses the section's right, and the one that compresses its top, in N·m.
        design: Whether to apply ACI 318-19's phi and its cap on the axial load.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> round(capacity_ratio(section, 1000 * tonf, (500 * tonf * m, 2000 * tonf * m)), 3)
        0.201
    """
    if np.shape(moments) != (2,):
        raise InputError("moments must be a pair: the one that compresses the right, and the top.")
    for value in (axial_load, *moments):
        require_number(Text("Each force"), value)
    warn_if_not_newtons("axial_load", axial_load)
    return InteractionSurface(section, design).capacity_ratio([axial_load, *moments])
