"""Points and straight lines of a plan, which are drawn to the nearest centimetre or so."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from wallkit._arrays import Floats, Ints
from wallkit.structures.building.layout import SAME_POINT

# The sine of the angle under which two walls are too nearly parallel for their lines to say where they meet.
LEAST_CROSSING = 0.25
SHORT_OF_A_WALL = 0.1


def cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def normals(directions: Floats) -> Floats:
    """A quarter turn anticlockwise."""
    return directions[..., ::-1] * [-1, 1]


def lengths_and_directions(lines: Floats) -> tuple[Floats, Floats]:
    """Here and below, `lines` has the shape (lines, 2 ends, 2)."""
    spans = lines[:, 1] - lines[:, 0]
    lengths = np.hypot(*spans.T)
    return lengths, spans / np.where(lengths > 0, lengths, 1)[:, None]


def merged_points(points: Floats, fixed: int = 0) -> tuple[Floats, Ints]:
    """The distinct points, and which of them each one is. The earlier stays, and so do the first `fixed`."""
    owner = np.arange(len(points))
    pairs = KDTree(points).query_pairs(SAME_POINT, output_type="ndarray")
    for first, second in pairs[np.lexsort(pairs.T[::-1])].tolist():
        if second >= fixed and owner[first] == first and owner[second] == second:
            owner[second] = first
    kept, index = np.unique(owner, return_inverse=True)
    return points[kept], index


def near_pairs(first: Floats, second: Floats, reach: float) -> Ints:
    """The indices of each two points or lines that are within reach, as two rows."""
    one, other = (shapely.points(each) if each.ndim == 2 else shapely.linestrings(each) for each in (first, second))
    return shapely.STRtree(other).query(one, "dwithin", distance=reach)


def crossings(lines: Floats) -> Floats:
    """Where two lines cross, away from their ends."""
    first, second = near_pairs(lines, lines, 0.0)
    lengths, along = lengths_and_directions(lines)
    sines = cross(along[first], along[second])
    first, second, sines = (each[(first < second) & (abs(sines) > 0.01)] for each in (first, second, sines))
    gap = lines[second, 0] - lines[first, 0]
    on_first, on_second = cross(gap, along[second]) / sines, cross(gap, along[first]) / sines
    margin = np.minimum.reduce([on_first, lengths[first] - on_first, on_second, lengths[second] - on_second])
    return (lines[first, 0] + on_first[:, None] * along[first])[margin > SAME_POINT]


def chains(points: Floats, ends: Ints) -> list[list[int]]:
    """For each pair of `ends`, the points on the line from the one to the other, in order."""
    lines = points[ends]
    lengths, along = lengths_and_directions(lines)
    line, point = near_pairs(lines, points, SAME_POINT)
    station = ((points[point] - lines[line, 0]) * along[line]).sum(axis=1)
    between = (station > SAME_POINT / 2) & (station < lengths[line] - SAME_POINT / 2)
    order = np.lexsort([station[between], line[between]])
    found = [[first] for first in ends[:, 0].tolist()]
    for index, inner in zip(line[between][order].tolist(), point[between][order].tolist(), strict=True):
        found[index].append(inner)
    return [
        [*chain, last] if last != chain[0] else chain for chain, last in zip(found, ends[:, 1].tolist(), strict=True)
    ]


def run_into(lines: Floats, widths: Floats, walls: Floats, thicknesses: Floats) -> Floats:
    """An end that lies in a wall's concrete, as one drawn to its face does, is moved to that wall's centre-line."""
    if not len(lines) or not len(walls):
        return lines
    ends = lines.reshape(-1, 2)
    lengths, along = lengths_and_directions(lines)
    wall_lengths, wall_along = lengths_and_directions(walls)
    end, wall = near_pairs(ends, walls, float(thicknesses.max() + widths.max()))
    line = end // 2
    sines = cross(along[line], wall_along[wall])
    across = abs(sines) > LEAST_CROSSING
    end, wall, line, sines = end[across], wall[across], line[across], sines[across]
    gap = walls[wall, 0] - ends[end]
    moves, stations = cross(gap, wall_along[wall]) / sines, cross(gap, along[line]) / sines
    outside = np.maximum(-stations, stations - wall_lengths[wall])
    fits = (abs(moves * sines) <= thicknesses[wall] / 2 + SAME_POINT) & (abs(moves) < lengths[line] / 3)
    fits &= outside * abs(sines) <= widths[line] / 2 + SAME_POINT
    shifts = np.zeros(len(ends))
    # The shortest move is written last, and so wins.
    order = np.flatnonzero(fits)[np.argsort(-abs(moves[fits]), kind="stable")]
    shifts[end[order]] = moves[order]
    return (ends + shifts[:, None] * along.repeat(2, axis=0)).round(9).reshape(lines.shape)


def stood_on(lines: Floats, walls: Floats, thicknesses: Floats, least_shared: float = SAME_POINT) -> Floats:
    """A line that lies within a parallel wall, as when a wall over it thins on one face, moves onto its centre-line."""
    if not len(lines) or not len(walls):
        return lines
    line, wall = near_pairs(lines, walls, float(thicknesses.max()) / 2 + abs(least_shared))
    wall_lengths, along = lengths_and_directions(walls)
    arms = lines[line] - walls[wall, :1]
    offsets, stations = cross(along[wall, None], arms), (arms * along[wall, None]).sum(axis=2)
    shared = np.minimum(stations.max(axis=1), wall_lengths[wall]) - np.maximum(stations.min(axis=1), 0)
    fits = (np.ptp(offsets, axis=1) < SAME_POINT) & (abs(offsets).max(axis=1) < thicknesses[wall] / 2)
    order = np.flatnonzero(fits & (shared > least_shared))
    order = order[np.argsort(shared[order], kind="stable")]
    moved = lines.copy()
    moved[line[order]] = lines[line[order]] - offsets[order, :, None] * normals(along[wall[order]])[:, None]
    return moved.round(9)


def framed_into(lines: Floats, widths: Floats, walls: Floats, thicknesses: Floats) -> Floats:
    """Beams that are flush with a wall's face, or stop just short of its end, are moved to its centre-line."""
    if not len(lines) or not len(walls):
        return lines
    lines = run_into(stood_on(lines, walls, thicknesses, -SHORT_OF_A_WALL), widths, walls, thicknesses)
    ends, corners = lines.reshape(-1, 2).copy(), walls.reshape(-1, 2)
    gaps, nearest = KDTree(corners).query(ends)
    is_short = (gaps < SHORT_OF_A_WALL) & (lengths_and_directions(lines)[0].repeat(2) > 3 * SHORT_OF_A_WALL)
    is_short[near_pairs(ends, walls, SAME_POINT)[0]] = False
    ends[is_short] = corners[nearest[is_short]]
    return ends.reshape(lines.shape)


def carried_on(lines: Floats, thicknesses: Floats) -> Floats:
    """A wall that butts on the end of a longer one, a little off its line as when one face is flush, moves onto it."""
    if not len(lines):
        return lines
    lengths, moved = lengths_and_directions(lines)[0], lines.copy()
    ends = lines.reshape(-1, 2)
    short, long = near_pairs(ends, ends, float(thicknesses.max()) / 2) // 2
    pairs = {(a, b) for a, b in zip(short.tolist(), long.tolist(), strict=True) if (lengths[a], a) < (lengths[b], b)}
    for own, other in sorted(pairs, key=lambda pair: (-lengths[pair[0]], lengths[pair[1]], pair)):
        along = (moved[other, 1] - moved[other, 0]) / lengths[other]
        offsets, stations = cross(along, moved[own] - moved[other, 0]), (moved[own] - moved[other, 0]) @ along
        gap = max(stations.min() - lengths[other], -stations.max())
        is_flush = SAME_POINT / 2 < abs(offsets).max() < thicknesses[[own, other]].max() / 2
        if is_flush and np.ptp(offsets) < SAME_POINT and abs(gap) < SAME_POINT:
            moved[own] -= offsets[:, None] * normals(along)
    return moved.round(9)
