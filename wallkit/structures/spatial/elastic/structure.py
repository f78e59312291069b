"""Panels, beams, columns and slabs, assembled and condensed to the rigid floors."""

from dataclasses import replace
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import block_diag, coo_array, csr_array, diags_array, eye_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from wallkit._arrays import Floats
from wallkit.errors import InputError, warn_validity
from wallkit.structures.building.layout import Cracking, Layout, Simplification, Slab
from wallkit.structures.building.weights import weigh
from wallkit.structures.spatial.elastic import elements
from wallkit.structures.spatial.elastic.condensation import Condensation, SingularError
from wallkit.structures.spatial.elastic.floors import FloorMesh
from wallkit.structures.spatial.elastic.mesh import SpatialMesh
from wallkit.structures.spatial.elastic.slabs import LEAST_RIGIDITY, slab_loads, slab_rigidities, slab_stiffness
from wallkit.text import Text, joined
from wallkit.units import g, percent

# In N·m/rad. It stops a node from spinning where no member minds, as at the pinned end of a beam.
STEADYING = 0.1
# Loose parts up to this share of the dead load are left out, and more are refused.
MOST_LOOSE = 0.01
# On the stiffness of a floor that the ground holds.
HELD = 1e5
MOST_NAMED = 3


class MemberForces(NamedTuple):
    """Each has the shape (kinds of force, members, cases), with the kinds in the order that `elements` gives."""

    panels: Floats
    beams: Floats
    columns: Floats


class Structure:
    """`stiffness` is against the floors' displacements at their mass `centres`. `factors` are on walls, by storey."""

    def __init__(self, layout: Layout, factors: Floats, cracking: Cracking) -> None:
        self.layout, self.cracking, self.weights = layout, cracking, weigh(layout)
        self.mesh = mesh = SpatialMesh(layout)
        self.centres = self.weights.centres
        if not (self.weights.polar_moments > 0).all():
            storey = layout.storeys[self.weights.polar_moments.argmin()].name
            raise InputError("The floor over storey {storey} has no mass. Give it a slab or a load.", storey=storey)
        self.masses = np.column_stack([self.weights.floors, self.weights.floors, self.weights.polar_moments]) / g
        self.outlines = [floor.nodes for floor in mesh.floors[1:]]

        @cache
        def of_floor(floor: FloorMesh, slabs: tuple[Slab, ...]) -> tuple[csr_array, csr_array, Floats]:
            follows = elements.edge_constraints(floor.nodes, floor.on_edges)
            return follows, follows.T @ slab_stiffness(floor, slabs, cracking.slabs) @ follows, slab_loads(floor, slabs)

        alike = (tuple(replace(slab, storey=0) for slab in slabs) for slabs in mesh.slabs)
        follows, plates, loads = zip(*map(of_floor, mesh.floors, alike), strict=True)
        self.loads = np.concatenate(loads) + self._member_loads()
        self.is_loose, self.simplifications = self._loose_parts()

        self._shed_loads()

        is_free = ~(mesh.is_fixed | self.is_loose)
        is_free[mesh.on_edges[:, 0]] = False
        self._free, floors = np.flatnonzero(is_free), self.masses.size
        kept = np.flatnonzero(np.append(is_free.repeat(3), np.ones(floors)))
        self._expand = csr_array(block_diag([*follows, eye_array(floors)], "csr"))[:, kept]
        unknowns = elements.Unknowns(mesh, self.centres)
        springs = [
            elements.panel_springs(unknowns, cracking.walls * factors),
            elements.beam_springs(unknowns, cracking),
            elements.column_springs(unknowns, cracking),
            elements.tie_springs(unknowns),
        ]
        matrix = csr_array(block_diag([*plates, csr_array((floors, floors))], "csr"))[kept][:, kept]
        self._forces = []
        for deformations, stiffnesses, nodes in springs:
            rows = deformations @ self._expand
            self._forces.append(diags_array(stiffnesses * ~self.is_loose[nodes], shape=(len(nodes),) * 2) @ rows)
            matrix = matrix + rows.T @ self._forces[-1]
        is_held = np.repeat([storey.is_held for storey in layout.storeys], 3)
        added = np.append(
            np.tile([0, STEADYING, STEADYING], len(self._free)), HELD * is_held * matrix.diagonal()[-floors:]
        )
        self.matrix = csr_array(matrix + diags_array(added))
        try:
            self._condensed = Condensation(self.matrix, np.column_stack([mesh.nodes, mesh.levels])[self._free])
        except SingularError as error:
            raise self._mechanism(error.unknown) from None
        self.stiffness = self._condensed.stiffness
        self._require_upright()
        self._require_steady()

    def forces(self, displacements: Floats) -> MemberForces:
        """For the floors' displacements, of the shape (cases, floors, 3)."""
        return self._member_forces(self._condensed.following(displacements.reshape(len(displacements), -1).T))

    @cached_property
    def gravity(self) -> MemberForces:
        """Under the dead load, and under the live load."""
        return self._member_forces(self._sag[0][:, :2])

    @property
    def deflections(self) -> Floats:
        """How far each node sinks under the dead and the live load."""
        return -(self._expand @ self._sag[0][:, :2])[: self.mesh.nodes.size // 2 * 3 : 3]

    @cached_property
    def _sag(self) -> tuple[Floats, Floats]:
        """The unknowns, and their loads: dead, live, and one too uneven for a mechanism to balance."""
        loads = np.zeros((self._expand.shape[0], 3))
        uneven = abs(self.loads).sum(axis=1) * np.random.default_rng(0).random(len(self.loads))
        loads[: 3 * len(self.loads) : 3] = -np.column_stack([self.loads, uneven])
        loads = self._expand.T @ loads
        return self._condensed.under_loads(loads), loads

    def _member_forces(self, values: Floats) -> MemberForces:
        shapes = (
            (kinds, rows.shape[0] // kinds, values.shape[1])
            for kinds, rows in zip((8, 3, 6), self._forces, strict=False)
        )
        return MemberForces(
            *((rows @ values).reshape(shape) for rows, shape in zip(self._forces, shapes, strict=False))
        )

    def _member_loads(self) -> Floats:
        mesh, layout = self.mesh, self.layout
        loads, heights = np.zeros((len(mesh.nodes), 2)), np.diff(layout.levels)
        columns = [
            each.profile.properties.area * each.material.unit_weight * heights[each.storey] for each in layout.columns
        ]
        beams = np.array(
            [each.profile.properties.area * each.material.unit_weight * each.length for each in layout.beams]
        )
        lengths = np.hypot(*np.diff(mesh.nodes[mesh.segments], axis=1)[:, 0].T)
        self.segment_weights = beams[mesh.of_beam] * lengths / np.bincount(mesh.of_beam, lengths)[mesh.of_beam]
        for nodes, weights in (
            (mesh.panel_nodes.reshape(-1, 4), mesh.panels.weights),
            (mesh.column_nodes, np.array(columns)),
            (mesh.segments, self.segment_weights),
        ):
            loads[:, 0] += np.bincount(nodes.ravel(), weights.repeat(nodes.shape[1]) / nodes.shape[1], len(loads))
        for number, chain in mesh.load_nodes.items():
            shares = np.convolve(np.hypot(*np.diff(mesh.nodes[chain], axis=0).T), [1, 1]) if chain[1:] else np.ones(1)
            loads[chain] += np.outer(shares / shares.sum(), layout.loads[number].load[:2])
        return loads

    def _shed_loads(self) -> None:
        """A slab that does not bend gives each load to the nearest support. As a plate, it would clamp its walls."""
        mesh, is_limp = self.mesh, np.zeros(len(self.loads), dtype=bool)
        rigidities = (
            slab_rigidities(*each, self.cracking.slabs)[0] for each in zip(mesh.floors, mesh.slabs, strict=True)
        )
        bends = np.concatenate(list(rigidities)) > LEAST_RIGIDITY
        if bends.all():
            return
        is_limp[mesh.triangles] = True
        is_support = mesh.is_fixed.copy()
        for nodes in (mesh.triangles[bends], mesh.panel_nodes, mesh.on_edges, mesh.column_nodes, mesh.segments):
            is_support[nodes] = True
        for level in (slice(*ends) for ends in pairwise(mesh.starts)):
            held = ~self.is_loose[level]
            shed, supports = (
                level.start + np.flatnonzero(each & held)
                for each in (is_limp[level] & ~is_support[level], is_support[level])
            )
            if len(shed) and len(supports):
                nearest = KDTree(mesh.nodes[supports]).query(mesh.nodes[shed])[1]
                np.add.at(self.loads, supports[nearest], self.loads[shed])
                self.loads[shed] = 0

    def _loose_parts(self) -> tuple[np.ndarray, list[Simplification]]:
        """Which nodes have no path to the ground; and a note, if any of them bears weight."""
        mesh, members = self.mesh, [self.mesh.panel_nodes.reshape(-1, 4), self.mesh.column_nodes]
        links = [
            (each[:, 0], other)
            for each in (*members, mesh.segments, mesh.triangles, mesh.on_edges)
            for other in each.T[1:]
        ]
        first, second = np.concatenate(links, axis=1)
        count, parts = connected_components(coo_array((np.ones(len(first)), (first, second)), (len(mesh.nodes),) * 2))
        is_loose = ~np.isin(parts, parts[mesh.is_fixed])
        weights = np.bincount(parts, abs(self.loads).sum(axis=1) * is_loose, count)
        if not weights.any():
            return is_loose, []
        heaviest = np.argsort(-weights)[: min(np.count_nonzero(weights), MOST_NAMED)]
        share = float(abs(self.loads[is_loose, 0]).sum() / self.weights.dead)
        found = Text(
            "Parts that hang loose from the ground: {count}, with {share:.2g}% of the dead load ({places}).",
            count=np.count_nonzero(weights),
            share=share / percent,
            places=joined("; ", (mesh.place(int(np.argmax(parts == part))) for part in heaviest)),
        )
        if share > MOST_LOOSE:
            raise InputError("{found} Join them to a wall or a column, or take them out.", found=found)
        note = Text("{found} They are left out, but for their mass.", found=found)
        warn_validity(note)
        return is_loose, [Simplification(note, share, any(is_loose[each].any() for each in members))]

    def _mechanism(self, unknown: int) -> InputError:
        return InputError(
            "The structure is a mechanism: nothing holds it at {place}. Support it there, or take out a pin.",
            place=self.mesh.place(int(self._free[unknown // 3])),
        )

    def _require_upright(self) -> None:
        scale = 1 / np.sqrt(self.masses.ravel())
        squares, shapes = np.linalg.eigh(scale[:, None] * self.stiffness * scale)
        # A period of a minute, which no building has.
        if squares[0] < 0.01:
            sway = (scale * shapes[:, 0]).reshape(-1, 3) * np.sqrt(self.masses / self.masses[:, :1])
            storey = self.layout.storeys[np.square(np.diff(sway, axis=0, prepend=0)).sum(axis=1).argmax()].name
            raise InputError(
                "The structure is a mechanism: storey {storey} has next to no stiffness sideways or in twist. "
                "Add walls there, or check the pins and the units.",
                storey=storey,
            )

    def _require_steady(self) -> None:
        """A part that only the steadying springs hold gives them most of a load's work."""
        values, loads = (each[:, 2] for each in self._sag)
        nodes = values[: 3 * len(self._free)].reshape(-1, 3)
        if STEADYING * np.square(nodes[:, 1:]).sum() > 0.01 * abs(values @ loads):
            raise self._mechanism(3 * int(abs(nodes[:, 0]).argmax()))
