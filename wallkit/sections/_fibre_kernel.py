"""Compiled stress integration and axial equilibrium. `fibres.py` builds the arrays."""

from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit._jit import kernel, leaf_kernel

# Short enough not to step over the peak of a concrete law while searching for a root.
MAX_STRAIN_STEP = 2e-4
MAX_ITERATIONS = 2000


class FibreArrays(NamedTuple):
    """Material k owns fibres `fibre_start[k]:fibre_start[k + 1]`, by falling offset, and its knots likewise."""

    fibre_start: Ints
    offset: Floats
    area: Floats
    cross_moment: Floats
    knot_start: Ints
    knot_strain: Floats
    knot_stress: Floats
    knot_slope: Floats


@leaf_kernel
def resultants(fibres: FibreArrays, strain: float, curvature: float) -> tuple[float, float, float, float]:
    """Axial force, its derivative by `strain` (at the centroid), moment and cross moment. Curvature is >= 0."""
    force = stiffness = moment = cross = 0.0
    for material in range(len(fibres.fibre_start) - 1):
        # Unsigned, so that no access checks for an index from the end.
        i, end = np.uint64(fibres.fibre_start[material]), np.uint64(fibres.fibre_start[material + 1])
        first = fibres.knot_start[material]
        for knot in range(fibres.knot_start[material + 1] - 1, first - 1, -1):
            k = np.uint64(knot)
            while i < end:
                local = strain + curvature * fibres.offset[i]
                if local < fibres.knot_strain[k]:
                    break
                stress = fibres.knot_stress[k] + fibres.knot_slope[k] * (local - fibres.knot_strain[k])
                stiffness += fibres.knot_slope[k] * fibres.area[i]
                force += stress * fibres.area[i]
                moment += stress * fibres.area[i] * fibres.offset[i]
                cross += stress * fibres.cross_moment[i]
                i += np.uint64(1)
        # The rest lie before the first knot and keep its stress, which is none in cracked concrete.
        held = fibres.knot_stress[first]
        if held != 0.0:
            for j in range(i, end):
                force += held * fibres.area[j]
                moment += held * fibres.area[j] * fibres.offset[j]
                cross += held * fibres.cross_moment[j]
    return force, stiffness, moment, cross


@kernel
def integrate(fibres: FibreArrays, strains: Floats, curvatures: Floats) -> Floats:
    """Rows of (axial force, moment, cross moment), one for each strain plane."""
    forces = np.empty((len(strains), 3))
    for i in range(len(strains)):
        forces[i, 0], _, forces[i, 1], forces[i, 2] = resultants(fibres, strains[i], curvatures[i])
    return forces


@leaf_kernel
def balance(
    fibres: FibreArrays, load: float, curvature: float, guess: float, reach: float, tolerance: float
) -> tuple[float, float, float]:
    """Centroid strain nearest `guess` that carries `load`, with both moments; NaN if none lies within `reach`."""
    strain, low, high = guess, -np.inf, np.inf
    for _ in range(MAX_ITERATIONS):
        force, stiffness, moment, cross = resultants(fibres, strain, curvature)
        excess = force - load
        if abs(excess) <= tolerance:
            return strain, moment, cross
        if excess < 0:
            low = strain
        else:
            high = strain
        step = abs(excess) / stiffness if stiffness > 0 else MAX_STRAIN_STEP
        strain -= np.sign(excess) * min(step, MAX_STRAIN_STEP)
        if not low < strain < high:
            strain = (low + high) / 2
        if abs(strain - guess) > reach:
            break
    return np.nan, np.nan, np.nan


@kernel
def trace(
    fibres: FibreArrays, load: float, curvatures: Floats, start: float, limits: Floats, tolerance: float
) -> Floats:
    """Rows of (centroid strain, moment, cross moment), ending with the first that is NaN or past a limit.

    Each row of `limits` is an offset and the strain that ends the curve there.
    """
    states = np.empty((len(curvatures), 3))
    guess = start
    for i, curvature in enumerate(curvatures):
        if i > 1 and curvatures[i - 1] > curvatures[i - 2]:
            slope = (states[i - 1, 0] - states[i - 2, 0]) / (curvatures[i - 1] - curvatures[i - 2])
            guess += slope * (curvature - curvatures[i - 1])
        if i:
            # A guess that crushes the compressed edge would find the collapsed state, past the one that holds.
            same_edge = states[i - 1, 0] - (curvature - curvatures[i - 1]) * fibres.offset[0]
            guess = min(guess, same_edge + MAX_STRAIN_STEP)
        guess, states[i, 1], states[i, 2] = balance(fibres, load, curvature, guess, 0.1, tolerance)
        states[i, 0] = guess
        for k in range(len(limits)):
            if not (guess + curvature * limits[k, 0]) / limits[k, 1] <= 1.0:
                return states[: i + 1]
    return states


@kernel
def overshoots(rows: Floats, curvatures: Floats, limits: Floats, least_moment: float, moment_scale: float) -> Floats:
    """For each row of a `trace`, the largest share by which it passes a limit or falls below `least_moment`."""
    shares = np.empty(len(rows))
    for i in range(len(rows)):
        shares[i] = (least_moment - rows[i, 1]) / moment_scale
        for k in range(len(limits)):
            shares[i] = max(shares[i], (rows[i, 0] + curvatures[i] * limits[k, 0]) / limits[k, 1] - 1)
        if np.isnan(rows[i, 0]):
            shares[i] = 1.0  # It has lost its load.
    return shares


@kernel
def gauss_points(edges: Floats) -> tuple[Floats, Floats]:
    """Offsets and weights of two points in each strip between rising `edges`, which may repeat."""
    offsets, weights, count = np.empty(2 * len(edges)), np.empty(2 * len(edges)), 0
    for i in range(len(edges) - 1):
        half = (edges[i + 1] - edges[i]) / 2
        if half > 0:
            for side in (-1, 1):
                offsets[count], weights[count] = edges[i] + half + side * half / np.sqrt(3), half
                count += 1
    return offsets[:count], weights[:count]


@kernel
def cut_strips(polygons: Floats, offsets: Floats, weights: Floats) -> Floats:
    """Rows of (offset, area, area times cross offset), summed over convex polygons."""
    rows = np.zeros((len(offsets), 3))
    for i, offset in enumerate(offsets):
        rows[i, 0] = offset
        for corners in polygons:
            low, high = np.inf, -np.inf
            for k in range(len(corners)):
                run = corners[k, 0] - corners[k - 1, 0]
                along = (offset - corners[k - 1, 0]) / run
                if abs(run) > 1e-12 and 0 <= along <= 1:
                    cut = corners[k - 1, 1] + along * (corners[k, 1] - corners[k - 1, 1])
                    low, high = min(low, cut), max(high, cut)
            if high > low:
                rows[i, 1] += weights[i] * (high - low)
                rows[i, 2] += weights[i] * (high - low) * (low + high) / 2
    return rows


@kernel
def merge(rows: Floats, order: Ints) -> Floats:
    """One fibre for each offset, taken in `order`, without the empty ones."""
    merged, count = np.zeros((len(rows) + 1, 3)), 0
    for i in order:
        if abs(rows[i, 0] - merged[count, 0]) > 1e-12:
            count += abs(merged[count, 1]) > 1e-14
            merged[count, 0], merged[count, 1], merged[count, 2] = rows[i, 0], 0.0, 0.0
        merged[count, 1] += rows[i, 1]
        merged[count, 2] += rows[i, 2]
    return merged[: count + (abs(merged[count, 1]) > 1e-14)]
