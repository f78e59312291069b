"""A building's elastic mesh in OpenSeesPy, made of OpenSees's own elements. No stiffness is taken from wallkit.

A panel is a Timoshenko stick between the middles of its edges, which are stiff members pinned to its corners. OpenSees
3.7.1 has no constraint on several nodes, so those members also carry the slab's nodes and tie the corners' slopes.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import count, pairwise

import numpy as np
import openseespy.opensees as ops

from wallkit.structures.spatial.elastic.elements import wall_ties
from wallkit.structures.spatial.elastic.slabs import LEAST_RIGIDITY

# A stiff member's EI over the E t L³ of its wall.
STIFF = 100.0
# In N·m², against the spin of a node that nothing else turns.
FAINT = 1.0
UP, NOWHERE = (0.0, 0.0, 1.0), (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Settings:
    """With `lean`, only the nodes of upright members and offset beams follow the floor; the rest have no sway."""

    system: str = "UmfPack"
    numberer: str = "RCM"
    constraints: tuple = ("Transformation",)
    lean: bool = False


class PeerBuilding:
    """It takes the mesh, the masses and their centres from a `Structure`. The mesh's node n is OpenSees's n + 1."""

    def __init__(self, structure, settings):
        self.mesh, self.layout, self.cracking = structure.mesh, structure.layout, structure.cracking
        self.settings, self.tags = settings, count(1)
        self.places, self.levels, self.swaying = [], [], set()
        self._axes, self._section = cache(self._axes), cache(self._section)
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        points, self.on_edges, self.to_edges = self.mesh.nodes, defaultdict(list), {}
        for node, first, last in self.mesh.on_edges.tolist():
            span, arm = points[last] - points[first], points[node] - points[first]
            self.to_edges[node] = (*(span * (arm @ span) / (span @ span) - arm).round(9).tolist(), 0.0)
            self.on_edges[min(first, last), max(first, last)].append(node)
        for point, level in zip(points.tolist(), self.mesh.levels.tolist(), strict=True):
            self._node(point, level)
        self.fixed = set(np.flatnonzero(structure.mesh.is_fixed | structure.is_loose).tolist())
        self.fixed -= set(self.mesh.on_edges[:, 0].tolist())
        self.sticks = self._panels(self._edges())
        self.segments, self.columns = self._beams(), self._columns()
        self._slabs()
        self.floors = self._floors(structure.centres.tolist(), structure.masses.tolist())
        ops.constraints(*settings.constraints)
        ops.numberer(settings.numberer)
        ops.system(settings.system)
        ops.algorithm("Linear")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")

    def periods(self, modes):
        return 2 * np.pi / np.sqrt(ops.eigen(modes))

    def push(self, floor_loads):
        """The floors' displacements."""
        loads = zip(self.floors, floor_loads.tolist(), strict=True)
        self._solve([(floor, x, y, 0.0, 0.0, 0.0, torque) for floor, (x, y, torque) in loads])
        return np.array([ops.nodeDisp(floor) for floor in self.floors])[:, [0, 1, 5]]

    def weigh_down(self):
        """How far the mesh's nodes sink under the dead load."""
        self._solve([(node + 1, 0.0, 0.0, -load, 0.0, 0.0, 0.0) for node, load in enumerate(self._dead_loads())])
        return -np.array([ops.nodeDisp(node + 1, 3) for node in range(len(self.mesh.nodes))])

    def _solve(self, loads):
        ops.timeSeries("Constant", tag := next(self.tags))
        ops.pattern("Plain", tag, tag)
        for load in loads:
            ops.load(*load)
        assert ops.analyze(1) == 0
        ops.remove("loadPattern", tag)

    def _dead_loads(self):
        mesh, layout, heights = self.mesh, self.layout, np.diff(self.layout.levels)
        loads = np.zeros(len(mesh.nodes))
        for panel, corners in enumerate(mesh.panel_nodes):
            wall = mesh.panels.wall(panel)
            volume = self._length(*corners[0]) * wall.thickness * heights[wall.storey]
            loads[corners.ravel()] += volume * wall.material.unit_weight / 4
        for column, ends in zip(layout.columns, mesh.column_nodes, strict=True):
            loads[ends] += column.profile.properties.area * heights[column.storey] * column.material.unit_weight / 2
        for beam, ends in zip((layout.beams[number] for number in mesh.of_beam), mesh.segments, strict=True):
            loads[ends] += beam.profile.properties.area * self._length(*ends) * beam.material.unit_weight / 2
        for corners, slabs in self._triangles():
            area = abs(np.linalg.det(mesh.nodes[corners[1:]] - mesh.nodes[corners[0]])) / 2
            loads[corners] += area / 3 * sum(s.load.dead + s.thickness * s.material.unit_weight for s in slabs)
        for number, chain in mesh.load_nodes.items():
            placed = layout.loads[number]
            loads[chain] += placed.load.dead * (len(chain) == 1)
            for ends in map(list, pairwise(chain)):
                loads[ends] += placed.load.dead * self._length(*ends) / math.dist(placed.start, placed.end) / 2
        return loads.tolist()

    def _node(self, point, level):
        self.places.append(point)
        self.levels.append(level)
        ops.node(len(self.places), *point, self.layout.levels[level])
        return len(self.places) - 1

    def _length(self, first, second):
        return math.dist(self.places[first], self.places[second])

    def _normal(self, first, second):
        (x, y), (far_x, far_y), length = self.places[first], self.places[second], self._length(first, second)
        return (y - far_y) / length, (far_x - x) / length, 0.0

    def _axes(self, local_z, offsets=()):
        ops.geomTransf("Linear", tag := next(self.tags), *local_z, *("-jntOffset", *offsets) if any(offsets) else ())
        return tag

    def _bar(self, first, second, axes, ea=0.0, ei=0.0, gj=0.0, pins=(False, False)):
        """It bends only towards its local z."""
        release = int(pins[0]) + 2 * int(pins[1])
        properties = ea, 1.0, 1.0, gj, ei, 0.0, axes, "-releasey", release
        ops.element("elasticBeamColumn", tag := next(self.tags), first + 1, second + 1, *properties)
        return tag

    def _member(self, first, second, axes, length, ei, ga, ea=0.0, gj=0.0, pins=(False, False)):
        """A bar that shears too. OpenSees's has no pins, so a pinned one takes the EI that gives its stiffness."""
        if any(pins) or not ga:
            return self._bar(first, second, axes, ea, ei / (1 + 3 * ei / (ga or math.inf) / length**2), gj, pins)
        properties = 1.0, 1.0, ea, gj, ei, 0.0, 1.0, ga, axes
        ops.element("ElasticTimoshenkoBeam", tag := next(self.tags), first + 1, second + 1, *properties)
        return tag

    def _edges(self):
        """The node at the middle of each edge, by its corners."""
        moduli, middles = {}, {}
        for panel, edges in enumerate(np.sort(self.mesh.panel_nodes).tolist()):
            wall = self.mesh.panels.wall(panel)
            moduli |= {tuple(edge): wall.material.modulus * wall.thickness for edge in edges}
        ties, tie_moduli = (each.tolist() for each in wall_ties(self.mesh))
        clamped = {(node, after) for node, before, after in ties if before == node}
        for (first, last), modulus in moduli.items():
            inner, length = list(self.on_edges[first, last]), self._length(first, last)
            middle = next((node for node in inner if abs(self._length(first, node) / length - 0.5) < 2e-3), None)
            if middle is None:
                point = np.mean([self.places[first], self.places[last]], axis=0).tolist()
                inner.append(middle := self._node(point, self.levels[first]))
            middles[first, last] = middle
            if self.levels[first] == 0:
                continue
            chain, ei = (
                [first, *sorted(inner, key=lambda node: self._length(first, node)), last],
                STIFF * modulus * length**3,
            )
            gj = ei / 100 if self.on_edges[first, last] else FAINT
            for one, other in pairwise(chain):
                pins = one == first and (first, last) not in clamped, other == last and (last, first) not in clamped
                offsets = self.to_edges.get(one, NOWHERE) + self.to_edges.get(other, NOWHERE)
                self._bar(one, other, self._axes(UP, offsets), ei=ei, gj=gj, pins=pins)
            if self.on_edges[first, last]:  # The edge twists evenly, but does not resist it.
                self._bar(first, last, self._axes(UP), gj=-gj)
        for (node, before, after), modulus in zip(ties, tie_moduli, strict=True):
            ei = STIFF * modulus * self._length(before, after) ** 3
            if self.levels[node] and before != node:
                self._tie_to_chord(node, before, after, ei)
            elif self.levels[node] and (min(node, after), max(node, after)) not in moduli:  # It reaches past a sliver.
                self._bar(node, after, self._axes(UP), ei=ei, pins=(False, True))
        return middles

    def _tie_to_chord(self, node, before, after, ei):
        """A corner within a wall turns with a stiff member from the corner before it to the one after."""
        twin = self._node(self.places[node], self.levels[node])
        self._bar(before, twin, self._axes(UP), ei=ei, gj=FAINT, pins=(True, False))
        self._bar(twin, after, self._axes(UP), ei=ei, gj=FAINT, pins=(False, True))
        ops.uniaxialMaterial("Elastic", tag := next(self.tags), ei / self._length(before, after))
        link = "-mat", tag, "-dir", 4, "-orient", *self._normal(before, after), *UP
        ops.element("zeroLength", tag, node + 1, twin + 1, *link)

    def _panels(self, middles):
        panels, sticks = self.mesh.panels, []
        walls = [panels.wall(panel) for panel in range(len(panels.ends))]
        moduli = np.array([wall.material.modulus * self.cracking.walls for wall in walls])
        eas = moduli * [wall.factors.vertical for wall in walls] * panels.lengths * panels.thicknesses
        rows = zip(walls, self.mesh.panel_nodes.tolist(), moduli, eas, _pier_rigidities(panels, eas), strict=True)
        for wall, (foot, head), modulus, ea, pier_ei in rows:
            length, height, normal = self._length(*foot), self.layout.storeys[wall.storey].height, self._normal(*foot)
            ei, ga = (
                ea * length**2 / 12,
                wall.material.shear_modulus * wall.factors.shear * length * wall.thickness / 1.2,
            )
            # The shear area that lets a strip sway as its part of the whole pier does. It may be negative.
            strip_ga = 1 / (1 / ga + height**2 / 12 * (1 / pier_ei - 1 / ei))
            plate = wall.factors.across * length * wall.thickness**3
            ends = middles[min(foot), max(foot)], middles[min(head), max(head)]
            along, gj = self._axes((normal[1], -normal[0], 0.0)), wall.material.shear_modulus * plate / 3
            sticks.append(self._member(*ends, along, height, ei, strip_ga, ea, gj))
            for side in zip(foot, head, strict=True):
                self._member(*side, self._axes(normal), height, modulus * plate / 24, ga / 2)
            self.swaying |= {*ends, *foot, *head}
        return sticks

    def _beams(self):
        tags, of_beam = [], [-1, *self.mesh.of_beam.tolist(), -1]
        for number, ends in enumerate(self.mesh.segments.tolist()):
            before, own, after = of_beam[number : number + 3]
            beam = self.layout.beams[own]
            ea, ei, _, gj, ga, _ = _rigidities(beam, self.cracking.beams)
            pins = beam.pinned[0] and before != own, beam.pinned[1] and after != own
            tags.append(self._member(*ends, self._axes(UP), self._length(*ends), ei, ga, 0.0, gj + FAINT, pins))
            if beam.offset and not any(pins):
                self._bar(*ends, self._axes(UP, (0.0, 0.0, beam.offset) * 2), ea * self.cracking.beams)
                self.swaying |= set(ends)
        return tags

    def _columns(self):
        """Those that bend along each one's depth, and take its axial load."""
        tags = []
        for column, ends in zip(self.layout.columns, self.mesh.column_nodes.tolist(), strict=True):
            ea, major, minor, gj, major_ga, minor_ga = _rigidities(column, self.cracking.columns)
            x, y = math.cos(math.radians(column.angle)), math.sin(math.radians(column.angle))
            height, pins = self.layout.storeys[column.storey].height, column.pinned
            gj *= not any(pins)
            tags.append(self._member(*ends, self._axes((x, y, 0.0)), height, major, major_ga, ea, gj, pins))
            self._member(*ends, self._axes((-y, x, 0.0)), height, minor, minor_ga, pins=pins)
            self.swaying |= set(ends)
        return tags

    def _triangles(self):
        for floor, slabs, start in zip(self.mesh.floors, self.mesh.slabs, self.mesh.starts, strict=False):
            covering = defaultdict(list)
            for slab, own in zip(slabs, floor.slabs, strict=True):
                for triangle in own.tolist():
                    covering[triangle].append(slab)
            yield from zip((floor.triangles[list(covering)] + start).tolist(), covering.values(), strict=True)

    def _slabs(self):
        for corners, slabs in self._triangles():
            ratio = slabs[-1].material.poisson_ratio
            rigidity = self.cracking.slabs * sum(s.factor * s.material.modulus * s.thickness**3 for s in slabs)
            section = self._section(max(rigidity, 12 * (1 - ratio**2) * LEAST_RIGIDITY), ratio)
            ops.element("ShellDKGT", next(self.tags), *(corner + 1 for corner in corners), section)

    def _section(self, rigidity, ratio):
        """`rigidity` is E t³. The floor is rigid in its plane, so the membrane is given next to no stiffness."""
        ops.section("ElasticMembranePlateSection", tag := next(self.tags), 1.0, ratio, 1.0, 0.0, rigidity)
        return tag

    def _floors(self, centres, masses):
        followers = defaultdict(list)
        for node, level in enumerate(self.levels):
            follows = level > 0 and not self.layout.storeys[level - 1].is_held
            follows &= node in self.swaying or not self.settings.lean
            followers[level] += [node + 1] * follows
            sway, rise = int(not follows), int(level == 0 or node in self.fixed)
            if sway or rise:
                ops.fix(node + 1, sway, sway, rise, rise, rise, sway)
        floors = []
        for level, (centre, (mass, _, inertia)) in enumerate(zip(centres, masses, strict=True), 1):
            floors.append(floor := self._node(centre, level) + 1)
            held = int(self.layout.storeys[level - 1].is_held)
            ops.fix(floor, held, held, 1, 1, 1, held)
            ops.mass(floor, mass, mass, 0.0, 0.0, 0.0, inertia)
            if followers[level]:
                ops.rigidDiaphragm(3, floor, *followers[level])
        return floors


def end_forces(tags):
    """In each member's own axes, of the shape (members, 2 ends, 6): the forces and then the moments."""
    return np.array([ops.eleResponse(tag, "localForce") for tag in tags]).reshape(-1, 2, 6)


def _rigidities(member, cracking):
    area, major, minor, torsion, *shear_areas = member.profile.properties
    modulus, shear_modulus, factors = member.material.modulus, member.material.shear_modulus, member.factors
    return (
        modulus * area * factors.axial,
        modulus * major * factors.major * cracking,
        modulus * minor * factors.minor * cracking,
        shear_modulus * torsion * factors.torsion,
        *(shear_modulus * each for each in shear_areas),
    )


def _pier_rigidities(panels, eas):
    """The EI of each panel's whole pier in that panel's plane, shared out as the shear is."""
    rigidities = np.zeros(len(eas))
    for group in np.unique(panels.groups):
        own = np.flatnonzero(panels.groups == group)
        ea, along, middles = eas[own], panels.directions[own], panels.lines[own].mean(axis=1)
        arms, squares = along @ (middles - ea @ middles / ea.sum()).T, (along @ along.T) ** 2
        rigidities[own] = ea * ((arms**2 + squares * panels.lengths[own] ** 2 / 12) @ ea) / (squares @ ea)
    return rigidities
