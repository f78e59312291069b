"""Piers: the panels of one storey that act as one section, their straight legs, and the forces summed over them."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from wallkit._arrays import Floats, Ints
from wallkit.structures.building.layout import WallPiece
from wallkit.structures.spatial.elastic import plane
from wallkit.structures.spatial.elastic.panels import Panels

LOCATIONS = ("bottom", "top")
# The sine within which walls that meet end to end are one straight leg: 3 degrees.
STRAIGHT = 0.05


@dataclass(frozen=True, eq=False)
class PierLeg:
    """Panels in one straight line, which runs from `line[0]` to `line[1]`. `walls` are theirs, the longest first."""

    panels: Ints
    line: Floats
    walls: tuple[WallPiece, ...]

    @property
    def name(self) -> str:
        return self.walls[0].name

    @cached_property
    def length(self) -> float:
        return float(np.hypot(*(self.line[1] - self.line[0])))

    @cached_property
    def direction(self) -> Floats:
        return (self.line[1] - self.line[0]) / self.length

    @cached_property
    def thickness(self) -> float:
        return min(wall.thickness for wall in self.walls)


@dataclass(frozen=True, eq=False)
class Pier:
    """Its `legs` are the longest first. `is_whole` unless it is joined to walls of another label."""

    name: str
    storey: int
    legs: tuple[PierLeg, ...]
    source: Panels
    is_whole: bool = True

    @cached_property
    def panels(self) -> Ints:
        return np.concatenate([leg.panels for leg in self.legs])

    @cached_property
    def centroid(self) -> Floats:
        """Of its centre-lines, as ETABS takes it."""
        areas = (self.source.lengths * self.source.thicknesses)[self.panels]
        return np.average(self.source.lines[self.panels].mean(axis=1), axis=0, weights=areas)

    def resultants(self, forces: Floats, own_weight: Floats | None = None) -> Floats:
        """Of the shape (2 locations, 5, cases), about its centroid and along its longest leg."""
        whole = np.tile([0.0, 1.0], (len(self.panels), 1))
        return resultants(self.source, self.panels, whole, forces, self.centroid, self.legs[0].direction, own_weight)


def resultants(
    source: Panels, panels: Ints, parts: Floats, forces: Floats, about: Floats, along: Floats, own: Floats | None
) -> Floats:
    """The forces on some `parts` of panels, each from one share of its length to another.

    At the bottom and the top, they are the compression, the shears along and across, and the moments that compress
    the far side along and across. `own` is, for each case, how much of the walls' weight it holds.
    """
    tension, moment, shear, *across, _ = forces[:, panels]
    lengths, directions = source.lengths[panels], source.directions[panels]
    low, high = parts.T - 0.5
    share, first, second = high - low, (high**2 - low**2) / 2, (high**3 - low**3) / 3
    axes = np.array([along, plane.normals(along)])
    arms, cosines = axes @ (source.lines[panels].mean(axis=1) - about).T, axes @ directions.T
    sines = axes @ plane.normals(directions).T
    # A panel's stress is linear along it.
    pull = share[:, None] * tension + (12 * first / lengths)[:, None] * moment
    bending = (first * lengths)[:, None] * tension + (12 * second)[:, None] * moment
    shears = cosines * share @ shear + sines * share @ (across[1] + across[3])
    moments = -(arms @ pull + cosines @ bending + sines * share @ (across[0] + across[2]))
    middle = np.concatenate([[-pull.sum(axis=0)], shears, moments])
    change = np.concatenate([np.zeros((3, middle.shape[1])), shears * source.heights[panels[0]] / 2])
    if own is not None:
        weights = source.weights[panels] / 2
        levers = arms * share + cosines * first * lengths
        change += np.outer([weights @ share, 0, 0, *(levers @ weights)], own)
    return np.array([middle + change, middle - change])


def find_piers(panels: Panels, *, by_label: bool = False) -> list[Pier]:
    """From the lowest storey up. They are the walls that are joined; or `by_label`, those that have one pier label."""
    members: dict[tuple[int, Hashable], list[int]] = defaultdict(list)
    for panel, (storey, group) in enumerate(zip(panels.storey.tolist(), panels.groups.tolist(), strict=True)):
        members[storey, panels.wall(panel).pier if by_label else group].append(panel)
    piers, sizes = [], np.bincount(panels.groups)
    taken: Counter[tuple[int, str]] = Counter()
    for (storey, label), own in members.items():
        if label == "":
            continue
        legs = sorted(_legs(panels, own), key=lambda leg: -round(leg.length, 6))
        name = str(label) if by_label else legs[0].walls[0].group or legs[0].name
        taken[storey, name] += 1
        if (count := taken[storey, name]) > 1:
            name = f"{name} ({count})"
        is_whole = panels.layout.sections_only or sizes[np.unique(panels.groups[own])].sum() == len(own)
        piers.append(Pier(name, storey, tuple(legs), panels, bool(is_whole)))
    return piers


def _legs(panels: Panels, own: list[int]) -> Iterable[PierLeg]:
    runs, at_vertex = DisjointSet(own), defaultdict(list)
    for panel in own:
        for vertex in panels.ends[panel].tolist():
            at_vertex[vertex].append(panel)
    for meeting in at_vertex.values():
        for pair in combinations(meeting, 2):
            one, other = map(panels.wall, pair)
            (x, y), (u, v) = ((wall.end[0] - wall.start[0], wall.end[1] - wall.start[1]) for wall in (one, other))
            if abs(x * v - y * u) < STRAIGHT * one.length * other.length:
                runs.merge(*pair)
    for run in map(sorted, runs.subsets()):
        walls = sorted({id(wall): wall for wall in map(panels.wall, run)}.values(), key=lambda wall: -wall.length)
        points = panels.lines[run].reshape(-1, 2)
        stations = points @ np.subtract(walls[0].end, walls[0].start)
        yield PierLeg(np.array(run), points[[stations.argmin(), stations.argmax()]], tuple(walls))
