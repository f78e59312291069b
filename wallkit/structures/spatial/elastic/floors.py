"""The mesh of one floor: its nodes, the triangles of its slabs, and the nodes along its walls and beams."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay, QhullError

from wallkit._arrays import Floats, Ints
from wallkit.errors import InputError
from wallkit.structures.building.layout import SAME_POINT, Point
from wallkit.structures.spatial.elastic import plane

Line = tuple[Point, Point]
Rings = tuple[tuple[Point, ...], ...]

# Each round halves the lines that the triangles still cross.
ROUNDS_TO_CONFORM = 6
MOST_NODES = 60_000
# In mesh sizes, how far the nodes inside a slab keep from any line.
CLEARANCE = 0.55


class Drawing(NamedTuple):
    """All that decides a floor's mesh, so that alike floors share one.

    `walls` are the pairs of vertices of the panels over and under it, with their `thicknesses`. `lines` are its
    beams, and `points` the other places that need a node. Each slab is its outline and then its holes.
    """

    walls: tuple[tuple[int, int], ...]
    thicknesses: tuple[float, ...]
    lines: tuple[Line, ...]
    points: tuple[Point, ...]
    slabs: tuple[Rings, ...]


@dataclass(frozen=True, eq=False)
class FloorMesh:
    """The first nodes are the panels' `corners`, given as vertices of the plan.

    Each row of `on_edges` is a node on a panel's edge, and that panel's two corners. `lines` and `points` hold the
    nodes of the drawing's, and `slabs` the triangles of each of its slabs.
    """

    nodes: Floats
    corners: Ints
    on_edges: Ints
    lines: list[list[int]]
    points: Ints
    triangles: Ints
    slabs: list[Ints]


def mesh_floor(drawing: Drawing, vertices: Floats, size: float) -> FloorMesh:
    corners, walls = np.unique(np.array(drawing.walls, dtype=int).reshape(-1, 2), return_inverse=True)
    walls = walls.reshape(-1, 2)
    sides = [side for rings in drawing.slabs for ring in rings for side in pairwise([*ring, ring[0]])]
    others = np.array([*drawing.lines, *sides]).reshape(-1, 2, 2)
    given = [vertices[corners], np.array(drawing.points).reshape(-1, 2), others.reshape(-1, 2)]
    crossings = plane.crossings(np.concatenate([vertices[corners[walls]], others]))
    points, index = plane.merged_points(np.concatenate([*given, crossings]), fixed=len(corners))
    _, of_points, of_lines, _ = np.split(index, np.cumsum([len(each) for each in given]))
    chains = plane.chains(points, np.concatenate([walls, of_lines.reshape(-1, 2)]))

    polygons = np.array([shapely.Polygon(rings[0], rings[1:]) for rings in drawing.slabs], dtype=object)
    spans = _Spans(points, chains, size if len(polygons) else math.inf)
    triangles, slabs = np.zeros((0, 3), dtype=int), [np.zeros(0, dtype=int)] * len(polygons)
    if len(polygons):
        spans.nodes += _inner_nodes(polygons, points[np.array(list(spans.cuts), dtype=int)], size).tolist()
        triangles, slabs = _triangulate(spans, polygons)
    along = [spans.along(chain) for chain in chains]
    edges = {node: (chain[0], chain[-1]) for chain in along[: len(walls)] for node in chain if node >= len(corners)}
    rim = {node for chain in along[len(walls) + len(drawing.lines) :] for node in chain if node >= len(corners)}
    edges |= _at_faces(sorted(rim - set(edges)), np.array(spans.nodes), walls, np.array(drawing.thicknesses), polygons)
    on_edges = np.array([(node, *ends) for node, ends in edges.items()], dtype=int).reshape(-1, 3)
    lines = along[len(walls) : len(walls) + len(drawing.lines)]
    return FloorMesh(np.array(spans.nodes), corners, on_edges, lines, of_points, triangles, slabs)


def _at_faces(
    rim: list[int], nodes: Floats, walls: Ints, thicknesses: Floats, polygons: np.ndarray
) -> dict[int, tuple[int, int]]:
    """The nodes of a slab's edge that stop in a wall, short of its centre-line, each with that panel's corners."""
    if not rim or not len(walls):
        return {}
    node, wall = plane.near_pairs(nodes[rim], nodes[walls], float(thicknesses.max()) / 2 + SAME_POINT)
    links = shapely.shortest_line(shapely.points(nodes[rim][node]), shapely.linestrings(nodes[walls[wall]]))
    gaps, is_short = shapely.length(links), np.ones(len(node), dtype=bool)
    is_short[shapely.STRtree(polygons).query(shapely.centroid(links), "dwithin", distance=1e-6)[0]] = False
    # The nearest wall is written last, and so wins.
    order = [
        each for each in np.argsort(-gaps) if is_short[each] and gaps[each] <= thicknesses[wall[each]] / 2 + SAME_POINT
    ]
    return {rim[node[each]]: (int(walls[wall[each], 0]), int(walls[wall[each], 1])) for each in order}


class _Spans:
    """The stretches between the drawing's points, each cut into the sides of triangles."""

    def __init__(self, points: Floats, chains: Iterable[list[int]], size: float) -> None:
        self.nodes: list[list[float]] = points.tolist()
        self.cuts: dict[tuple[int, int], list[int]] = {}
        for low, high in sorted({(min(span), max(span)) for chain in chains for span in pairwise(chain)}):
            count = max(math.ceil(math.dist(self.nodes[low], self.nodes[high]) / size - 1e-6), 1)
            self.cuts[low, high] = [low, *(self._between(low, high, step / count) for step in range(1, count)), high]

    def _between(self, first: int, second: int, share: float) -> int:
        (x, y), (far_x, far_y) = self.nodes[first], self.nodes[second]
        self.nodes.append([x + share * (far_x - x), y + share * (far_y - y)])
        return len(self.nodes) - 1

    def halve_all_but(self, sides: set[tuple[int, int]]) -> bool:
        """Whether any was cut."""
        before = len(self.nodes)
        for span, nodes in self.cuts.items():
            self.cuts[span] = cut = nodes[:1]
            for first, second in pairwise(nodes):
                if (first, second) not in sides and math.dist(self.nodes[first], self.nodes[second]) > 0.05:
                    cut.append(self._between(first, second, 0.5))
                cut.append(second)
        return len(self.nodes) > before

    def along(self, chain: list[int]) -> list[int]:
        parts = (self.cuts[a, b][1:] if a < b else self.cuts[b, a][-2::-1] for a, b in pairwise(chain))
        return [chain[0], *(node for part in parts for node in part)]


def _inner_nodes(polygons: np.ndarray, lines: Floats, size: float) -> Floats:
    """A lattice of nearly equilateral triangles, centred so that a symmetric floor has a symmetric one."""
    low, high = shapely.total_bounds(polygons).reshape(2, 2)
    steps = np.array([size, 0.866 * size])
    if np.prod((high - low) / steps) > MOST_NODES:
        raise InputError(
            "A floor of {width:.0f} m × {depth:.0f} m is too large for a mesh of {size:g} m. "
            "Check the units, or give a larger mesh size.",
            width=high[0] - low[0],
            depth=high[1] - low[1],
            size=size,
        )
    across, up = ((high - low) / steps / 2 + 1).astype(int)
    column, row = np.mgrid[-across : across + 1, -up : up + 1].reshape(2, -1)
    nodes = (low + high) / 2 + np.column_stack([column + row % 2 / 2, row]) * steps
    nodes = nodes[np.unique(shapely.STRtree(shapely.points(nodes)).query(polygons, "contains")[1])]
    return np.delete(nodes, plane.near_pairs(lines, nodes, CLEARANCE * size)[1], axis=0)


def _triangulate(spans: _Spans, polygons: np.ndarray) -> tuple[Ints, list[Ints]]:
    """Delaunay's triangles, with nodes added along the lines until none is crossed."""
    for rounds_left in reversed(range(ROUNDS_TO_CONFORM)):
        nodes = np.array(spans.nodes)
        # Far corners keep the slab's own edges off the hull, where points in line would give flat triangles.
        low, high = nodes.min(axis=0), nodes.max(axis=0)
        frame = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * 2 * (high - low + 1)
        try:
            triangles = Delaunay(np.concatenate([nodes - (low + high) / 2, frame])).simplices
        except QhullError:
            raise InputError("A floor cannot be meshed. Check that its coordinates are in one unit.") from None
        sides = triangles[:, [0, 1, 1, 2, 2, 0, 1, 0, 2, 1, 0, 2]].reshape(-1, 2)
        if not rounds_left or not spans.halve_all_but(set(zip(*sides.T.tolist(), strict=True))):
            break
    triangles = triangles[(triangles < len(nodes)).all(axis=1)]
    arms = nodes[triangles[:, 1:]] - nodes[triangles[:, :1]]
    triangles = triangles[abs(plane.cross(arms[:, 0], arms[:, 1])) > 1e-4 * np.square(arms).sum(axis=(1, 2))]
    slab, triangle = shapely.STRtree(shapely.points(nodes[triangles].mean(axis=1))).query(polygons, "contains")
    kept, triangle = np.unique(triangle, return_inverse=True)
    order = np.argsort(slab, kind="stable")
    return triangles[kept].astype(int), np.split(triangle[order], np.searchsorted(slab[order], range(1, len(polygons))))
