"""Cut a building's walls into panels, at the same points of the plan in every storey so that they share corners."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from wallkit._arrays import Floats, Ints
from wallkit.errors import InputError
from wallkit.structures.building.layout import SAME_POINT, Layout, WallPiece
from wallkit.structures.spatial.elastic import plane

# A panel's edges stay straight, which a long basement wall's do not.
LONGEST_PANEL = 8.0


@dataclass(frozen=True, eq=False)
class Panels:
    """Each runs between two `vertices` of the plan, its `ends`, and is part of one `piece` of the layout's walls.

    They are in order of storey.
    """

    layout: Layout
    vertices: Floats
    ends: Ints
    piece: Ints
    storey: Ints

    @cached_property
    def lines(self) -> Floats:
        return self.vertices[self.ends]

    @cached_property
    def lengths(self) -> Floats:
        return plane.lengths_and_directions(self.lines)[0]

    @cached_property
    def directions(self) -> Floats:
        return plane.lengths_and_directions(self.lines)[1]

    @cached_property
    def thicknesses(self) -> Floats:
        return np.array([wall.thickness for wall in self.layout.walls])[self.piece]

    @cached_property
    def heights(self) -> Floats:
        return np.diff(self.layout.levels)[self.storey]

    @cached_property
    def weights(self) -> Floats:
        """A piece weighs what it was drawn to, even if its ends were moved."""
        drawn = np.array([wall.length * wall.thickness * wall.material.unit_weight for wall in self.layout.walls])
        return drawn[self.piece] * self.heights * self.lengths / np.bincount(self.piece, self.lengths)[self.piece]

    @cached_property
    def groups(self) -> Ints:
        """A number for each set of panels that are joined within a storey."""
        _, corners = np.unique(self.ends + len(self.vertices) * self.storey[:, None], return_inverse=True)
        first, second = corners.reshape(-1, 2).T
        size = corners.max() + 1
        return connected_components(coo_array((np.ones(len(first)), (first, second)), (size, size)))[1][first]

    def in_storey(self, storey: int) -> slice:
        return slice(*np.searchsorted(self.storey, [storey, storey + 1]).tolist())

    def wall(self, panel: int) -> WallPiece:
        return self.layout.walls[self.piece[panel]]


def cut_panels(layout: Layout) -> Panels:
    order = np.argsort([wall.storey for wall in layout.walls], kind="stable")
    storeys = np.array([layout.walls[piece].storey for piece in order])
    drawn = _joined_lines(layout, order, storeys)
    lines, kind = np.unique(drawn, axis=0, return_inverse=True)
    columns = np.array(list({column.at for column in layout.columns})).reshape(-1, 2)
    on_walls = columns[np.unique(plane.near_pairs(columns, lines, SAME_POINT)[0])]
    points, index = plane.merged_points(np.concatenate([lines.reshape(-1, 2), plane.crossings(lines), on_walls]))
    vertices, cuts = points.tolist(), dict[tuple[int, int], list[int]]()

    def shortened(first: int, last: int) -> list[int]:
        low, high = sorted((first, last))
        if (low, high) not in cuts:
            count = math.ceil(math.dist(vertices[low], vertices[high]) / LONGEST_PANEL - 1e-6)
            cuts[low, high] = [low, *range(len(vertices), len(vertices) + count - 1), high]
            vertices.extend(np.linspace(points[low], points[high], count + 1)[1:-1].tolist())
        return cuts[low, high] if first == low else cuts[low, high][::-1]

    by_line = [
        [ends for span in pairwise(chain) for ends in pairwise(shortened(*span))]
        for chain in plane.chains(points, index[: 2 * len(lines)].reshape(-1, 2))
    ]
    counts = np.array([len(each) for each in by_line])[kind.ravel()]
    if not counts.all():
        wall = layout.walls[order[counts.argmin()]]
        raise InputError(
            "Wall {wall} ({place}) has no length. Lengthen it, or take it out.",
            wall=wall.name,
            place=layout.place(wall.storey, wall.start),
        )
    ends = np.array([pair for line in kind.ravel().tolist() for pair in by_line[line]])
    panels = Panels(layout, np.array(vertices), ends, order.repeat(counts), storeys.repeat(counts))
    _refuse_overlaps(panels)
    return panels


def _joined_lines(layout: Layout, order: Ints, storeys: Ints) -> Floats:
    """Each piece's centre-line, moved to meet the walls under it and beside it. Alike storeys share the work."""
    lines = np.array([(layout.walls[piece].start, layout.walls[piece].end) for piece in order], dtype=float)
    thicknesses = np.array([layout.walls[piece].thickness for piece in order])
    known: dict[tuple[bytes, ...], Floats] = {}
    under = slice(0, 0)
    for start, stop in pairwise(np.searchsorted(storeys, range(len(layout.storeys) + 1)).tolist()):
        own = slice(start, stop)
        key = tuple(each[part].tobytes() for each in (lines, thicknesses) for part in (own, under))
        if key not in known:
            # Piers from a table are placed only roughly, and are not to be joined.
            known[key] = moved = lines[own].copy()
            if not layout.sections_only:
                moved = plane.carried_on(plane.stood_on(moved, lines[under], thicknesses[under]), thicknesses[own])
                known[key] = plane.run_into(moved, thicknesses[own], moved, thicknesses[own])
        lines[own], under = known[key], own
    return lines


def _refuse_overlaps(panels: Panels) -> None:
    keys = np.column_stack([panels.storey, np.sort(panels.ends)]) @ len(panels.vertices) ** np.arange(2, -1, -1)
    order = np.argsort(keys, kind="stable")
    if len(twice := np.flatnonzero(np.diff(keys[order]) == 0)) and not panels.layout.sections_only:
        first, second = order[twice[0] : twice[0] + 2].tolist()
        raise InputError(
            "Walls {one} and {other} overlap ({place}). Shorten one, or take it out.",
            one=panels.wall(first).name,
            other=panels.wall(second).name,
            place=panels.layout.place(int(panels.storey[first]), tuple(panels.lines[first].mean(axis=0))),
        )
