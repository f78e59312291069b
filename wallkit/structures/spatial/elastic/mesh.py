"""A building's nodes, floor by floor, and the nodes of each of its members."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit.errors import InputError
from wallkit.structures.building.layout import SAME_POINT, Layout, Slab
from wallkit.structures.spatial.elastic import plane
from wallkit.structures.spatial.elastic.floors import Drawing, FloorMesh, Line, mesh_floor
from wallkit.structures.spatial.elastic.panels import cut_panels

MOST_NODES = 400_000


class SpatialMesh:
    """Level 0 is the base, and level n + 1 the floor over storey n.

    `panel_nodes` has the shape (panels, 2 levels, 2 ends), and `column_nodes` (columns, 2 levels). Beams are cut into
    `segments` of two nodes, each `of_beam` some beam. `load_nodes` has those of each placed load.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout, self.panels = layout, cut_panels(layout)
        panels, count = self.panels, len(layout.storeys)
        beams, columns, loads, slabs = map(_by_storey, (layout.beams, layout.columns, layout.loads, layout.slabs))
        self.slabs: list[tuple[Slab, ...]] = [tuple(layout.slabs[n] for n in slabs[k - 1]) for k in range(count + 1)]
        self.panel_nodes = np.zeros((len(panels.ends), 2, 2), dtype=int)
        self.column_nodes = np.zeros((len(layout.columns), 2), dtype=int)
        self.load_nodes: dict[int, list[int]] = {}
        self.floors: list[FloorMesh] = []
        self.starts, segments = [0], list[tuple[int, int, int]]()
        meshed = cache(lambda drawing: mesh_floor(drawing, panels.vertices, layout.mesh_size))
        for level in range(count + 1):
            under, over = panels.in_storey(level - 1), panels.in_storey(level)
            edges = map(tuple, np.sort(panels.ends[under.start : over.stop]).tolist())
            walls = dict(sorted(zip(edges, panels.thicknesses[under.start : over.stop].tolist(), strict=True)))
            posts, own_beams, own_loads = [*columns[level - 1], *columns[level]], beams[level - 1], loads[level - 1]
            lines = [
                *self._beam_lines(own_beams, under),
                *((layout.loads[n].start, layout.loads[n].end) for n in own_loads),
            ]
            if level < count and over.start == over.stop and not columns[level]:
                raise InputError(
                    "Storey {storey} has no wall and no column. Add them, or take the storey out.",
                    storey=layout.storeys[level].name,
                )
            drawing = Drawing(
                tuple(walls),
                tuple(walls.values()),
                tuple(lines),
                tuple(layout.columns[n].at for n in posts),
                tuple((slab.outline, *slab.holes) for slab in self.slabs[level]),
            )
            floor, start = meshed(drawing), self.starts[-1]
            self.panel_nodes[under, 1] = start + np.searchsorted(floor.corners, panels.ends[under])
            self.panel_nodes[over, 0] = start + np.searchsorted(floor.corners, panels.ends[over])
            heads = [1] * len(columns[level - 1]) + [0] * len(columns[level])
            self.column_nodes[posts, heads] = start + floor.points[: len(posts)]
            for beam, nodes in zip(own_beams, floor.lines, strict=False):
                segments += [(beam, start + first, start + second) for first, second in pairwise(nodes)]
            for load, nodes in zip(own_loads, floor.lines[len(own_beams) :], strict=True):
                self.load_nodes[load] = [start + node for node in nodes]
            self.floors.append(floor)
            self.starts.append(start + len(floor.nodes))
            if self.starts[-1] > MOST_NODES:
                raise InputError("The mesh has over {most:,} nodes. Give a larger mesh size.", most=MOST_NODES)
        table = np.array(segments, dtype=int).reshape(-1, 3)
        self.of_beam, self.segments = table[:, 0], table[:, 1:]
        self.nodes = np.concatenate([floor.nodes for floor in self.floors])
        self.levels = np.arange(count + 1).repeat(np.diff(self.starts))
        self.on_edges, self.triangles = (self._numbered(kind) for kind in ("on_edges", "triangles"))
        self.is_fixed = self._fixed()

    def place(self, node: int) -> str:
        return self.layout.place(max(int(self.levels[node]) - 1, 0), tuple(self.nodes[node]))

    def _numbered(self, kind: str) -> Ints:
        return np.concatenate([getattr(floor, kind) + at for floor, at in zip(self.floors, self.starts, strict=False)])

    def _beam_lines(self, beams: list[int], under: slice) -> list[Line]:
        own = [self.layout.beams[number] for number in beams]
        lines = np.array([(beam.start, beam.end) for beam in own], dtype=float).reshape(-1, 2, 2)
        widths = np.array([beam.profile.width for beam in own])
        lines = plane.framed_into(lines, widths, self.panels.lines[under], self.panels.thicknesses[under])
        return [((x, y), (far_x, far_y)) for (x, y), (far_x, far_y) in lines.tolist()]

    def _fixed(self) -> np.ndarray:
        fixed = self.levels == 0
        for storey, numbers in _by_storey(self.layout.footings).items():
            lines: Floats = np.array([(self.layout.footings[n].start, self.layout.footings[n].end) for n in numbers])
            nodes, start = self.floors[storey].nodes, self.starts[storey]
            is_point = (lines[:, 0] == lines[:, 1]).all(axis=1)
            for held in (lines[is_point, 0], lines[~is_point]):
                fixed[start + plane.near_pairs(held, nodes, 1.5 * SAME_POINT)[1]] = True
        return fixed


def _by_storey(members: Iterable[Any]) -> dict[int, list[int]]:
    numbers = defaultdict(list)
    for number, member in enumerate(members):
        numbers[member.storey].append(number)
    return numbers
