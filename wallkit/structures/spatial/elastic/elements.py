"""Panels, columns and beams, each as a few springs on its natural deformations.

A node has a rise and two slopes, along x and y, so a vertical line through it leans back by those slopes. Its sway
is that of its floor. A member bends in a plane by two springs: one on the change of slope along it, whose force is
the moment at its middle, and one on its shear. That is Timoshenko's element, exactly. A pin leaves only the second.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array, diags_array, vstack

from wallkit._arrays import Floats, Ints
from wallkit.structures.building.layout import Beam, Column, Cracking
from wallkit.structures.spatial.elastic import plane
from wallkit.structures.spatial.elastic.mesh import SpatialMesh

# On E t of a wall, for the tie between a node's slope and that of the wall's edge. Ten times more moves no period 0.1%.
TIE = 100.0
# The cosine within which two panels at a node are in line.
IN_LINE = 0.985
SHORTEST_TIE = 0.5


class Springs(NamedTuple):
    """Each row of `deformations` gives one spring's from the unknowns. `nodes` has a node of each one's member."""

    deformations: csr_array
    stiffnesses: Floats
    nodes: Ints


class Unknowns:
    """Rows that pick displacements out of the unknowns: three for each node, and then three for each floor."""

    def __init__(self, mesh: SpatialMesh, centres: Floats) -> None:
        self.mesh, self.centres = mesh, centres
        self.count = 3 * (len(mesh.nodes) + len(centres))

    def _rows(self, columns: Ints, values: Floats) -> csr_array:
        starts = np.arange(len(columns) + 1) * columns.shape[1]
        return csr_array((np.ravel(values), columns.ravel(), starts), (len(columns), self.count))

    def rise(self, nodes: Ints) -> csr_array:
        return self._rows(3 * nodes[:, None], np.ones(len(nodes)))

    def slope(self, nodes: Ints, directions: Floats) -> csr_array:
        return self._rows(3 * nodes[:, None] + np.arange(1, 3), directions)

    def sway(self, nodes: Ints, directions: Floats) -> csr_array:
        arms = self.mesh.nodes[nodes] - self.centres[self.mesh.levels[nodes] - 1]
        return self._of_floor(nodes, np.column_stack([directions, plane.cross(arms, directions)]))

    def twist(self, nodes: Ints) -> csr_array:
        return self._of_floor(nodes, np.tile([0.0, 0.0, 1.0], (len(nodes), 1)))

    def _of_floor(self, nodes: Ints, values: Floats) -> csr_array:
        levels = self.mesh.levels[nodes]
        columns = 3 * (len(self.mesh.nodes) + np.maximum(levels - 1, 0))[:, None] + range(3)
        return self._rows(columns, values * (levels > 0)[:, None])


Spring = tuple[csr_array, Floats]


def _times(factors: Floats, rows: csr_array) -> csr_array:
    return diags_array(factors, shape=(len(factors),) * 2) @ rows


def _stacked(springs: Sequence[Spring], nodes: Ints) -> Springs:
    rows, stiffnesses = zip(*springs, strict=True)
    return Springs(vstack(rows, format="csr"), np.concatenate(stiffnesses), np.tile(nodes, len(springs)))


def _bent(
    slopes: Sequence[csr_array], drift: csr_array, lengths: Floats, rigidity: Floats, shear: Floats, pins: np.ndarray
) -> list[Spring]:
    """The springs of bending and of shear. `shear` is the flexibility of a metre in shear alone."""
    free = pins.sum(axis=1)
    at_end = (1 + pins[:, 0] - pins[:, 1].astype(int)) / 2
    sheared = drift + _times(lengths * (1 - at_end), slopes[0]) + _times(lengths * at_end, slopes[1])
    stiffness = rigidity / (lengths**3 / np.where(free, 3, 12) + lengths * shear * rigidity)
    return [(slopes[1] - slopes[0], rigidity / lengths * (free == 0)), (sheared, stiffness * (free < 2))]


def panel_springs(unknowns: Unknowns, factors: Floats) -> Springs:
    """In eight blocks: tension, moment and shear; moment and shear across the wall, at each end; and torque.

    `factors` are on the vertical stiffness, by storey.
    """
    mesh, panels = unknowns.mesh, unknowns.mesh.panels
    rows = [(wall.material.modulus, wall.material.shear_modulus, *wall.factors) for wall in mesh.layout.walls]
    modulus, shear_modulus, vertical, in_shear, across = np.array(rows)[panels.piece].T
    modulus = modulus * factors[panels.storey]
    lengths, heights, along, thickness = panels.lengths, panels.heights, panels.directions, panels.thicknesses
    nodes, area, no_pins = mesh.panel_nodes, lengths * thickness, np.zeros((len(lengths), 2), dtype=bool)
    rises = [[unknowns.rise(nodes[:, level, end]) for end in range(2)] for level in range(2)]
    foot, head = nodes[:, 0, 0], nodes[:, 1, 0]

    axial = modulus * vertical * area
    slopes = [_times(1 / lengths, second - first) for first, second in rises]
    drift = unknowns.sway(head, along) - unknowns.sway(foot, along)
    shear = 1.2 / (shear_modulus * in_shear * area)
    rigidity = _share_of_rigidity(panels.groups, panels.lines, axial)
    (bending, _), shearing = _bent(slopes, drift, heights, rigidity, shear, no_pins)
    stretch = (rises[1][0] + rises[1][1] - rises[0][0] - rises[0][1]) / 2
    springs = [(stretch, axial / heights), (bending, axial * lengths**2 / 12 / heights), shearing]

    normal, plate = plane.normals(along), modulus * across * lengths * thickness**3 / 24
    for edge in nodes.transpose(2, 1, 0):
        slopes, sways = ([pick(each, normal) for each in edge] for pick in (unknowns.slope, unknowns.sway))
        springs += _bent(slopes, sways[1] - sways[0], heights, plate, 2 * shear, no_pins)
    torsion = shear_modulus * across * lengths * thickness**3 / 3
    return _stacked([*springs, (unknowns.twist(head) - unknowns.twist(foot), torsion / heights)], foot)


def _share_of_rigidity(groups: Ints, lines: Floats, axial: Floats) -> Floats:
    """Each panel's part of its whole pier's EI, by its part of the shear.

    Within a storey, panels that are joined bend as one. With only its own EI, a wall would soften as it is cut up.
    """
    lengths, along = plane.lengths_and_directions(lines)

    def summed(values: Floats) -> Floats:
        totals = np.zeros((groups.max() + 1, *values.shape[1:]))
        np.add.at(totals, groups, (axial * values.T).T)
        return totals[groups]

    middles = lines.mean(axis=1)
    arms = middles - summed(middles) / summed(np.ones((len(lines), 1)))
    own = along[:, :, None] * along[:, None, :]
    inertia = summed(arms[:, :, None] * arms[:, None, :] + own * lengths[:, None, None] ** 2 / 12)
    return axial * (inertia * own).sum(axis=(1, 2)) / (summed(own) * own).sum(axis=(1, 2))


def wall_ties(mesh: SpatialMesh) -> tuple[Ints, Floats]:
    """Rows of a corner and the nodes before and after it along one wall's edge, either of which may be itself.

    With them, the E t of that wall. Beams and slabs enter a wall through these. The wall under a node is preferred.
    """
    panels = mesh.panels
    moduli = np.array([wall.material.modulus for wall in mesh.layout.walls])[panels.piece] * panels.thicknesses
    # Each corner of each panel: the heads first, and the start before the end.
    node = mesh.panel_nodes[:, ::-1].transpose(1, 2, 0).ravel()
    other = mesh.panel_nodes[:, ::-1, ::-1].transpose(1, 2, 0).ravel()
    order = np.argsort(node, kind="stable")
    node, other, panel, is_foot = node[order], other[order], order % len(moduli), order >= 2 * len(moduli)
    away = plane.lengths_and_directions(mesh.nodes[np.column_stack([node, other])])[1]
    is_first, before = np.ones(len(node), dtype=bool), node.copy()
    for gap in range(1, int(np.bincount(node).max())):
        cosines = (away[:-gap] * away[gap:]).sum(axis=1) * (node[:-gap] == node[gap:])
        is_first[gap:] &= abs(cosines) < IN_LINE
        opposite = np.flatnonzero((cosines < -IN_LINE) & (is_foot[:-gap] == is_foot[gap:]))
        before[opposite] = other[opposite + gap]
    return _past_slivers(np.column_stack([node, before, other])[is_first], mesh.nodes), moduli[panel[is_first]]


def _past_slivers(ties: Ints, places: Floats) -> Ints:
    """A beam spreads its moment over some length of wall, however narrow the first panel happens to be."""
    gaps = np.hypot(*(places[ties[:, 1:]] - places[ties[:, :1]]).transpose(2, 0, 1))
    longer = ties.copy()
    for row, side in zip(*np.nonzero((gaps > 0) & (gaps < SHORTEST_TIE)), strict=True):
        node, far = ties[row, [0, side + 1]]
        along, reach = (places[far] - places[node]) / gaps[row, side], gaps[row, side]
        while reach < SHORTEST_TIE:
            onward = ties[slice(*np.searchsorted(ties[:, 0], [far, far + 1])), 1:].ravel()
            arms = places[onward] - places[node]
            stations = arms @ along * (arms @ along > IN_LINE * np.hypot(*arms.T))
            if not stations.max(initial=0) > reach + 1e-6:
                break
            far, reach = onward[stations.argmax()], stations.max()
        longer[row, side + 1] = far
    return longer


def tie_springs(unknowns: Unknowns) -> Springs:
    ties, moduli = wall_ties(unknowns.mesh)
    node, before, after = ties.T
    span = unknowns.mesh.nodes[after] - unknowns.mesh.nodes[before]
    return _stacked([(unknowns.slope(node, span) - unknowns.rise(after) + unknowns.rise(before), TIE * moduli)], node)


def frame_rigidities(members: Sequence[Beam] | Sequence[Column], cracking: float) -> Floats:
    """Columns of EA, EI in the major and the minor plane, GJ, and GA in those planes."""
    rows = [
        (*member.profile.properties, member.material.modulus, member.material.shear_modulus, *member.factors)
        for member in members
    ]
    table = np.array(rows).reshape(-1, 12)
    return (
        table[:, :6]
        * table[:, [6, 6, 6, 7, 7, 7]]
        * np.pad(table[:, 8:] * [1, cracking, cracking, 1], [(0, 0), (0, 2)], constant_values=1)
    )


def column_springs(unknowns: Unknowns, cracking: Cracking) -> Springs:
    """In six blocks: tension; moment and shear along the depth, and along the width; and torque."""
    columns, (foot, head) = unknowns.mesh.layout.columns, unknowns.mesh.column_nodes.T
    axial, major, minor, torsion, *shears = frame_rigidities(columns, cracking.columns).T
    heights = np.diff(unknowns.mesh.layout.levels)[[column.storey for column in columns]]
    pins = np.array([column.pinned for column in columns], dtype=bool).reshape(-1, 2)
    angles = np.radians([column.angle for column in columns])
    along = np.column_stack([np.cos(angles), np.sin(angles)])
    springs = [(unknowns.rise(head) - unknowns.rise(foot), axial / heights)]
    for direction, rigidity, shear in zip((along, plane.normals(along)), (major, minor), shears, strict=True):
        slopes = [unknowns.slope(each, direction) for each in (foot, head)]
        drift = unknowns.sway(head, direction) - unknowns.sway(foot, direction)
        springs += _bent(slopes, drift, heights, rigidity, _flexibility(shear), pins)
    twist = unknowns.twist(head) - unknowns.twist(foot)
    return _stacked([*springs, (twist, torsion / heights * ~pins.any(axis=1))], foot)


def segment_pins(mesh: SpatialMesh) -> np.ndarray:
    is_end = np.column_stack([np.diff(mesh.of_beam, prepend=-1) != 0, np.diff(mesh.of_beam, append=-1) != 0])
    return np.array([beam.pinned for beam in mesh.layout.beams], dtype=bool).reshape(-1, 2)[mesh.of_beam] & is_end


def beam_springs(unknowns: Unknowns, cracking: Cracking) -> Springs:
    """In three blocks, by segment: the sagging moment at the middle, its rate of change, and the torque.

    With an offset, that moment is about the floor's plane, and so is more than the beam's own.
    """
    mesh, (first, second) = unknowns.mesh, unknowns.mesh.segments.T
    axial, major, _, torsion, shear, _ = frame_rigidities(mesh.layout.beams, cracking.beams)[mesh.of_beam].T
    lengths, along = plane.lengths_and_directions(mesh.nodes[mesh.segments])
    slopes, pins = [unknowns.slope(each, along) for each in (first, second)], segment_pins(mesh)
    drop = unknowns.rise(first) - unknowns.rise(second)
    (bending, stiffness), shearing = _bent(slopes, drop, lengths, major, _flexibility(shear), pins)
    # The floor does not stretch, so a beam whose axis is off it stretches as it bends.
    offsets = np.array([beam.offset for beam in mesh.layout.beams])[mesh.of_beam]
    stiffness = stiffness + cracking.beams * axial * offsets**2 / lengths * ~pins.any(axis=1)
    twist = unknowns.slope(second, plane.normals(along)) - unknowns.slope(first, plane.normals(along))
    return _stacked([(bending, stiffness), shearing, (twist, torsion / lengths)], first)


def _flexibility(shear_rigidity: Floats) -> Floats:
    """A section that gives no shear area does not deform in shear."""
    return np.divide(1, shear_rigidity, out=np.zeros_like(shear_rigidity), where=shear_rigidity > 0)


def edge_constraints(nodes: Floats, on_edges: Ints) -> csr_array:
    """Each node's three unknowns from those of the free nodes. One on a panel's edge follows that straight edge."""
    node, first = on_edges.T[:2]
    lengths, along = plane.lengths_and_directions(nodes[on_edges[:, 1:]])
    normal, arms = plane.normals(along), nodes[node] - nodes[first]
    shares, aside = (arms * along).sum(axis=1) / lengths, (arms * normal).sum(axis=1)
    blocks = np.zeros((2, len(node), 3, 3))
    for block, share, sign in zip(blocks, (1 - shares, shares), (-1, 1), strict=True):
        block[:, 0, 0], block[:, 0, 1:] = share, (share * aside)[:, None] * normal
        block[:, 1:, 0] = sign * along / lengths[:, None]
        block[:, 1:, 1:] = share[:, None, None] * normal[:, :, None] * normal[:, None, :]
    rows = np.broadcast_to(3 * node[:, None, None] + np.arange(3)[:, None], blocks.shape)
    columns = np.broadcast_to(3 * on_edges[:, 1:].T[:, :, None, None] + np.arange(3), blocks.shape)
    own = np.ones((len(nodes), 3))
    own[node] = 0
    following = coo_array((blocks.ravel(), (rows.ravel(), columns.ravel())), (own.size, own.size))
    return csr_array(following + diags_array(own.ravel()))
