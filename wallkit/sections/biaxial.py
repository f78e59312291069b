"""Strength under axial load and moments about both axes: where a line of forces leaves the interaction surface."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import ConvexHull

from wallkit._arrays import Floats
from wallkit.errors import ConvergenceError, InputError, require_number
from wallkit.sections.geometry import Section, unit_vector
from wallkit.sections.solver import warn_if_not_newtons
from wallkit.sections.strength import StrengthSolver
from wallkit.text import Text

TURNS = np.linspace(0, 360, 25)
FINEST_TURN = 0.2
PLANES = np.append(0.8 * np.linspace(0, 1, 160) ** 2, 1)
QUICK_TURNS, QUICK_PLANES = np.linspace(0, 360, 33), 4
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
        self._meridians: dict[tuple[float, int], Floats] = {}
        self.axial_cap = StrengthSolver(section, 0).design_axial_range[1] if design else np.inf

    def capacity_ratio(self, forces: ArrayLike) -> float:
        """OL / OC along the line from the origin: above 1, the forces are outside the surface."""
        point = np.asarray(forces, dtype=float)
        return max(1 / self.reach(np.zeros(3), point), float(point[0]) / self.axial_cap) if point.any() else 0.0

    def largest_ratio(self, forces: ArrayLike) -> tuple[float, int]:
        """The largest `capacity_ratio` of many rows of forces, and its row. Those that cannot be it are not solved."""
        points = np.asarray(forces, dtype=float)
        planes, factors = self._facets
        bounds = points[:, 0] / self.axial_cap
        for start in range(0, len(points), 500):
            ratios = points[start : start + 500] @ planes.T
            nearest = ratios.max(axis=1) / factors[ratios.argmax(axis=1)]
            bounds[start : start + 500] = np.maximum(bounds[start : start + 500], DENT_MARGIN * nearest)
        best = -1.0, 0
        for row in np.argsort(-bounds, kind="stable").tolist():
            if bounds[row] <= best[0]:
                break
            best = max(best, (self.capacity_ratio(points[row]), row))
        return best

    def quick_ratios(self, forces: Floats) -> Floats:
        """The `capacity_ratio` of each row, on one mesh that is not refined. It lies inside, so they err high."""
        scale, inverses = self._cones
        ratios = np.zeros(len(forces))
        for start in range(0, len(forces), 100):
            # A ray is a sum of the corners of the triangle that it meets, with no weight negative.
            weights = (inverses @ (forces[start : start + 100] / scale).T).reshape(3, -1, len(ratios[start:][:100]))
            ratios[start : start + 100] = (weights.sum(axis=0) * (weights.min(axis=0) > -1e-7)).max(axis=0)
        for missed in np.flatnonzero((ratios <= 0) & forces.any(axis=1)):
            ratios[missed] = self.capacity_ratio(forces[missed])
        return np.maximum(ratios, forces[:, 0] / self.axial_cap)

    @cached_property
    def _cones(self) -> tuple[Floats, Floats]:
        """A scale for each force, and the inverse of each triangle's corners, with its three rows apart."""
        mesh = np.array([self._meridian(turn % 360, QUICK_PLANES) for turn in QUICK_TURNS])
        scale = abs(mesh).max(axis=(0, 1))
        grids = mesh / scale, mesh[::-1, ::-1] / scale
        a, b, c = np.concatenate([[g[:-1, :-1], g[1:, :-1], g[:-1, 1:]] for g in grids], axis=1).reshape(3, -1, 3)
        inverses = np.cross([b, c, a], [c, a, b])
        volumes = (inverses[0] * a).sum(axis=1)
        kept = abs(volumes) > 1e-12
        return scale, (inverses[:, kept] / volumes[kept, None]).reshape(-1, 3)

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
                multiple, strip = _first_hit(mesh - start, step)
                strip += first
                if np.isfinite(multiple):
                    break
            if np.isinf(multiple):
                raise ConvergenceError("These forces never meet the interaction surface. Check the axial load.")
            if turns[strip + 1] - turns[strip] < FINEST_TURN:
                return multiple
            turns = np.insert(turns, strip + 1, turns[strip : strip + 2].mean())
            near = [(max(strip - 1, 0), strip + 4)]

    def _meridian(self, turn: float, every: int = 1) -> Floats:
        rows = self._nominal(turn, every)
        return rows[:, :3] * rows[:, 3:]

    def _nominal(self, turn: float, every: int = 1) -> Floats:
        """Rows of the three forces and their phi, which is 1 but on the design surface, at `every` nth plane."""
        if (turn, every) not in self._meridians:
            x, y = self._whiten @ unit_vector(turn)
            angle = float(np.degrees(np.arctan2(y, x)))
            solver = StrengthSolver(self.section, angle)
            rows = solver.rows(np.sort([*PLANES[::every], *solver.corner_planes]))
            moments = rows[:, 1:3] @ np.array([unit_vector(angle), unit_vector(angle - 90)])
            factors = rows[:, 5] if self.design else np.ones(len(rows))
            self._meridians[turn, every] = np.column_stack([rows[:, 0], moments, factors])
        return self._meridians[turn, every]


def _first_hit(mesh: Floats, ray: Floats) -> tuple[float, int]:
    """The multiple of a ray from the origin that meets the nearest triangle, and the meridian before that one."""
    multiples = []
    for grid in (mesh, mesh[::-1, ::-1]):  # Each cell's two triangles.
        corner = grid[:-1, :-1]
        first, second = grid[1:, :-1] - corner, grid[:-1, 1:] - corner
        normal, lever = np.cross(first, second), np.cross(corner, ray)
        with np.errstate(divide="ignore", invalid="ignore"):
            terms = [(lever * second).sum(-1), -(lever * first).sum(-1), (normal * corner).sum(-1)]
            u, v, multiple = np.array(terms) / (normal @ ray)
            inside = (u >= -1e-7) & (v >= -1e-7) & (u + v <= 1 + 1e-7) & (multiple > 0)
        # Where the bars have all yielded, the triangles shrink to rounding.
        inside &= np.linalg.norm(normal, axis=-1) > 1e-13 * (corner**2).sum(-1)
        multiples.append(np.where(inside, multiple, np.inf).min(axis=1))
    by_strip = np.minimum(multiples[0], multiples[1][::-1])
    return float(by_strip.min()), int(by_strip.argmin())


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
