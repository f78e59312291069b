"""Walls of fibre panels joined by their floors, and the calls that march them."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from wallkit._arrays import Floats, Ints, aligned
from wallkit.materials import _cyclic_kernel as law
from wallkit.structures.spatial import _march_kernel as kernel
from wallkit.structures.spatial import _panel_kernel as panel
from wallkit.structures.spatial._march_kernel import Floors, Frame, Sparse
from wallkit.structures.spatial.wall_mesh import WallMesh, padded

# The force that may be left out of balance at a freedom, as a share of what its wall can carry that way.
TOLERANCE = 1e-4
# No iteration moves anything by more than this share of the shortest gauge.
LONGEST_MOVE = 0.01

Entries = tuple[Ints, Ints, Floats]
"""The rows, columns and values of a sparse matrix. Those that share a place add up."""


@dataclass(frozen=True)
class StandingWall:
    mesh: WallMesh
    floors: Ints
    """The level of the mesh that is at each floor."""
    loads: Floats
    """What each floor lays on it, in N."""

    @property
    def tier_loads(self) -> Floats:
        return (self.floors > np.arange(self.mesh.tiers)[:, None]) @ self.loads


@dataclass(frozen=True)
class Marched:
    """`readings` has a row for each step that was made, and `extra` the same rows of the march's own output."""

    status: int
    readings: Floats
    work: Floats
    """Done on the panels since the start, less what the loads have given up by sinking and leaning, in J."""
    extra: Floats


def sparse(entries: Sequence[Entries], rows: int) -> Sparse:
    row, column, value = (np.concatenate([np.ravel(each) for each in parts]) for parts in zip(*entries, strict=True))
    order = np.argsort(row, kind="stable")
    order = order[value[order] != 0]
    return Sparse(np.searchsorted(row[order], np.arange(rows + 1)), column[order].astype(np.int64), value[order])


def _blocks(freedoms: Ints, values: Floats) -> Entries:
    """Square blocks, each on its row of freedoms."""
    rows, columns = np.broadcast_arrays(freedoms[..., :, None], freedoms[..., None, :])
    return rows.ravel(), columns.ravel(), values.ravel()


class Assembly:
    """Each wall's own freedoms come in turn, and the floors' sways last, so that the matrix is narrow but for those.

    `leaning` is the weight over each storey's height that no wall carries, in N/m, or None for no P-delta at all.
    `drift_limits` is how far each storey may move in each of its sways before it topples.
    """

    def __init__(
        self, walls: Sequence[StandingWall], leaning: Floats | None, drift_limits: Floats | None = None
    ) -> None:
        self.walls = walls
        storeys, sways = len(walls[0].floors), walls[0].mesh.sways.shape[1]
        owned = [wall.mesh.tiers * wall.mesh.per_level - storeys * sways for wall in walls]
        self.count = count = sum(owned) + storeys * sways
        self.floor_freedoms = np.arange(sum(owned), count).reshape(storeys, sways)
        self.numbers = [self._number(wall, start) for wall, start in zip(walls, np.cumsum([0, *owned]), strict=False)]
        parts = [wall.mesh.panels(numbers, wall.tier_loads) for wall, numbers in zip(walls, self.numbers, strict=True)]
        self.first_panels = np.cumsum([0, *(len(part.state) for part in parts)])
        self.panels = _own_state(parts[0] if len(parts) == 1 else _joined(parts))

        self.tilting = self._p_delta(leaning)
        """Has the fixed freedom's rows too, which give the reactions."""
        first = np.arange(count + 1)
        np.minimum.at(first, self.panels.freedoms, self.panels.freedoms.min(axis=1, keepdims=True))
        first[sum(owned) :] = np.minimum(first[sum(owned) :], sum(owned))
        ends = np.cumsum(np.arange(count) - first[:-1] + 1)
        meshes = [wall.mesh for wall in walls]
        self.frame = Frame(
            np.zeros((kernel.VECTORS, count + 1)),
            np.zeros(kernel.SCALARS),
            self._free(self.tilting),
            np.zeros(ends[-1]),
            first[:-1],
            ends - 1 - np.arange(count),
            np.cumsum([0, *(len(mesh.widths) for mesh in meshes for _ in range(mesh.tiers))], dtype=np.int64),
            np.concatenate([wall.tier_loads for wall in walls]),
            np.concatenate([np.full(mesh.tiers, mesh.gauge) for mesh in meshes]),
            np.concatenate([np.tile(mesh.areas / mesh.areas.sum(), mesh.tiers) for mesh in meshes]),
            np.zeros((0, 0)) if drift_limits is None else drift_limits.reshape(storeys, sways),
        )
        self.frame.scalars[kernel.LONGEST_MOVE] = LONGEST_MOVE * min(mesh.gauge for mesh in meshes)
        self._load()

    def _number(self, wall: StandingWall, start: int) -> Ints:
        mesh, corners = wall.mesh, len(wall.mesh.outline.corners)
        numbers = np.full((mesh.tiers + 1, mesh.per_level), -1, dtype=np.int64)
        numbers[0], numbers[wall.floors, corners:] = self.count, self.floor_freedoms
        own = numbers < 0
        numbers[own] = start + np.arange(own.sum())
        return numbers

    def _p_delta(self, leaning: Floats | None) -> Entries:
        """Each storey's load, spread over the panels by area, pushes further over a floor that has swayed.

        It acts between floors and not across each panel, where a web that slides would pass for one that tilts.
        """
        floors = np.vstack([np.full_like(self.floor_freedoms[:1], self.count), self.floor_freedoms])
        sways = floors.shape[1]
        softening = np.zeros((len(floors) - 1, sways, sways))
        for wall in self.walls if leaning is not None else ():
            mesh = wall.mesh
            x, y = mesh.ends.mean(axis=1).T[..., None]
            moves = np.array([mesh.sways[0] - y * mesh.sways[2], mesh.sways[1] + x * mesh.sways[2]])
            spread = np.einsum("p,api,apj->ij", mesh.areas / mesh.areas.sum(), moves, moves)
            weights = wall.tier_loads[wall.floors - 1] / np.diff(mesh.levels[wall.floors], prepend=0)
            softening += weights[:, None, None] * spread
        softening[:, -1, -1] += 0 if leaning is None else leaning
        return _blocks(
            np.hstack([floors[:-1], floors[1:]]), np.block([[-softening, softening], [softening, -softening]])
        )

    def _free(self, *entries: Entries) -> Sparse:
        return sparse(
            [(rows, columns, values * (columns < self.count)) for rows, columns, values in entries], self.count
        )

    def _load(self) -> None:
        vectors, allowed = self.frame.vectors, np.zeros(self.count + 1)
        for wall, numbers in zip(self.walls, self.numbers, strict=True):
            mesh, corners = wall.mesh, len(wall.mesh.outline.corners)
            vectors[kernel.LOAD, numbers[wall.floors, :corners]] = -np.outer(wall.loads, mesh.corner_shares)
            force = TOLERANCE * (mesh.section._bar_areas.sum() * mesh.section.steel.fy + abs(wall.loads.sum()))
            allowed[numbers[:, :corners]] += force
            allowed[numbers[:, corners:]] += force * mesh.gauge / mesh.levels[-1]
        vectors[kernel.PER_TOLERANCE] = 1 / allowed

    def copy(self) -> "Assembly":
        """In the same state, for a run of its own."""
        twin, frame = copy(self), self.frame
        twin.panels = _own_state(self.panels)
        twin.frame = frame._replace(**{name: getattr(frame, name).copy() for name in ("vectors", "scalars", "matrix")})
        return twin

    def stand(self) -> int:
        """Take the gravity loads, with the floors free to sway. Give the march's status."""
        return kernel.stand(self.panels, self.frame)

    def floor_stiffness(self) -> Floats:
        """The tangent, with all other freedoms condensed out."""
        frame, inverse_pivots = self.frame._replace(matrix=self.frame.matrix.copy()), np.zeros(self.count)
        kernel.refactor(self.panels, frame, inverse_pivots)
        floors = self.floor_freedoms.ravel()
        factor = np.tril(frame.matrix[frame.origin[floors, None] + np.minimum.outer(floors, floors)])
        pivots = factor.diagonal().copy()
        np.fill_diagonal(factor, 1)
        return np.asarray(factor * pivots @ factor.T)

    def state_column(self, wall: int, tier: Ints | int, place: Ints | int, column: int) -> Ints:
        """How a probe names one value of a panel: by its wall, its tier and its place in the outline."""
        number = self.first_panels[wall] + np.asarray(tier) * len(self.walls[wall].mesh.widths) + place
        return np.asarray(self.count + 1 + number * panel.PANEL_COLUMNS + column)

    def push(self, pattern: Floats, path: Floats, probes: Sparse, held: bool = True) -> Marched:
        """Take the last sway along a path, under forces on each floor's last sway. `extra` is their factor and work."""
        self.frame.vectors[kernel.PATTERN, self.floor_freedoms[:, -1]] = pattern
        readings, extra = np.zeros((len(path), len(probes.start))), np.zeros((len(path), 2))
        steps, status = kernel.push(self.panels, self.frame, path, probes, readings, extra, self._gravity(), held)
        return Marched(status, readings[:steps, :-1], readings[:steps, -1] - readings[0, -1], extra[:steps])

    def shake(self, masses: Floats, damping: Floats, ground: Floats, dt: float, probes: Sparse) -> Marched:
        """For floors of one sway each. `extra` is their velocities."""
        gravity = self._gravity()
        inertia = _blocks(self.floor_freedoms.ravel(), 4 / dt**2 * np.diag(masses) + 2 / dt * damping)
        frame = self.frame._replace(linear=self._free(self.tilting, inertia))
        floors = Floors(masses, np.ascontiguousarray(damping), np.zeros((3, len(masses))))
        readings, extra = np.zeros((len(ground), len(probes.start))), np.zeros((len(ground), len(masses)))
        steps, status = kernel.shake(self.panels, frame, floors, ground, dt, probes, readings, extra, gravity)
        return Marched(status, readings[:steps, :-1], readings[:steps, -1] - readings[0, -1], extra[:steps])

    def _gravity(self) -> kernel.Gravity:
        return kernel.Gravity(self.frame.vectors[kernel.LOAD].copy(), self.frame.linear)

    def first_instants(self, wall: int) -> dict[str, Floats]:
        """For each kind of damage, the step at which each of that wall's fibres met it, with a row for each tier."""
        panels, mesh, (first, last) = self.panels, self.walls[wall].mesh, self.first_panels[wall : wall + 2]
        concrete, steel = (
            fibres[start[first] : start[last]].transpose(1, 0, 2).reshape(fibres.shape[1], mesh.tiers, -1)
            for fibres, start in ((panels.concrete, panels.concrete_start), (panels.steel, panels.steel_start))
        )
        cover = np.concatenate([padded(plan.concrete)[4] for plan in mesh.outline.panels]) > 0
        return {
            "cracking": concrete[law.CRACKED_AT],
            "yield": steel[law.YIELDED_AT],
            "spalling": np.where(cover, concrete[law.CRUSHED_AT], math.inf),
            "buckling": steel[law.BUCKLED_AT],
            "crushing": np.where(cover, math.inf, concrete[law.CRUSHED_AT]),
            "fracture": steel[law.BROKEN_AT],
            "shear_failure": panels.state[first:last, panel.SHEARED_AT].reshape(mesh.tiers, -1),
        }

    def fallen(self) -> tuple[int, int]:
        """The wall that could not carry its load, and its tier."""
        firsts = np.cumsum([0, *(wall.mesh.tiers for wall in self.walls)])
        wall = int(np.searchsorted(firsts, tier := int(self.frame.scalars[kernel.FALLEN]), side="right")) - 1
        return wall, tier - int(firsts[wall])


def _own_state(panels: panel.Panels) -> panel.Panels:
    return panels._replace(state=aligned(panels.state), concrete=aligned(panels.concrete), steel=aligned(panels.steel))


def _joined(parts: Sequence[panel.Panels]) -> panel.Panels:
    """The parts are used up."""
    curves = panels = 0
    for part in parts:
        part.concrete[:, law.CURVES] += curves
        part.steel[:, law.CURVES] += curves
        part.gauge_panel[:] += panels
        curves, panels = curves + len(part.curves), panels + len(part.state)
    return panel.Panels._make(
        np.cumsum(np.concatenate([[0], *map(np.diff, arrays)])) if name.endswith("_start") else np.concatenate(arrays)
        for name, arrays in zip(panel.Panels._fields, zip(*parts, strict=True), strict=True)
    )
