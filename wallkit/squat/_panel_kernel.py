"""Compiled laws and equilibrium of the panel. Tension is positive here, as in Ulloa (2013), chapter 2."""

import math
from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats
from wallkit._jit import kernel, leaf_kernel

PEAK_STRAIN = 0.002
OPEN_CRACK_STRAIN = 0.002
STEEL_MODULUS = 200e9
# Short enough not to step over two roots at once.
MAX_STEP = 5e-5
CRUSHED_STRAIN = -2 * PEAK_STRAIN
TOLERANCE = 1e-10

BOTH_STRAINS, HORIZONTAL_STRAIN, FIXED_ANGLE = range(3)
DRIFT, STRESS, ANGLE, STRUT, CRACK, VERTICAL, RESIDUAL, WORST_STRUT, PLASTIC = range(9)


class Panel(NamedTuple):
    """The strains of eqs. 3.1-3.6 are factor * (100 drift) ** power. `angle` is in radians from the vertical."""

    kind: int
    angle: float
    fc: float
    modulus: float
    tensile_strength: float
    ratio: float
    fy: float
    vertical_stress: float
    horizontal_factor: float
    vertical_factor: float
    vertical_power: float
    elastic_strain: float


@leaf_kernel
def strut_envelope(strain: float, crack: float, fc: float) -> float:
    """Zhang and Hsu (1998): eqs. 2.9-2.11."""
    softening = min(5.8 / math.sqrt(fc / 1e6), 0.9) / math.sqrt(1 + 400 * max(crack, 0.0))
    past_peak = -strain / (softening * PEAK_STRAIN) - 1
    if past_peak > 0:
        past_peak /= 2 / softening - 1
    return -softening * fc * max(1 - past_peak**2, 0.0)


@leaf_kernel
def strut_stress(strain: float, worst: float, crack: float, fc: float, modulus: float) -> float:
    """From the `worst` strain so far, it unloads at the elastic modulus: section 6.2."""
    if strain <= worst:
        return strut_envelope(strain, crack, fc)
    return min(strut_envelope(worst, crack, fc) + modulus * (strain - worst), 0.0)


@leaf_kernel
def crack_stress(strain: float, modulus: float, strength: float) -> float:
    """Gupta and Rangan (1998): eqs. 2.12-2.14."""
    return min(
        modulus * strain, strength * max(OPEN_CRACK_STRAIN - strain, 0.0) / (OPEN_CRACK_STRAIN - strength / modulus)
    )


@leaf_kernel
def steel_stress(strain: float, plastic: float, fy: float) -> float:
    return min(max(STEEL_MODULUS * (strain - plastic), -fy), fy)


@leaf_kernel
def calibrated_strains(panel: Panel, drift: float) -> tuple[float, float]:
    """Horizontal and vertical."""
    vertical = panel.vertical_factor * (100 * drift) ** panel.vertical_power + panel.elastic_strain
    return panel.horizontal_factor * (100 * drift) ** 1.4, vertical


@leaf_kernel
def _evaluate(panel: Panel, drift: float, across: float, strut: float, last: Floats, row: Floats) -> float:
    """Fill `row` for a trial strut strain, and return its vertical residual.

    `across` is the horizontal strain, or for a fixed angle its tangent.
    """
    tangent = across if panel.kind == FIXED_ANGLE else drift / (2 * (across - strut))
    cosine_squared = 1 / (1 + tangent**2)
    vertical, crack = strut + drift * tangent / 2, strut + drift / (2 * tangent * cosine_squared)
    compression = strut_stress(strut, last[WORST_STRUT], crack, panel.fc, panel.modulus)
    tension = crack_stress(crack, panel.modulus, panel.tensile_strength)
    if crack < 0:  # Under axial load, before the drift opens it.
        tension = strut_envelope(crack, 0.0, panel.fc)
    steel = steel_stress(vertical, last[PLASTIC], panel.fy)
    row[DRIFT], row[STRESS], row[ANGLE] = drift, (tension - compression) * tangent * cosine_squared, tangent
    row[STRUT], row[CRACK], row[VERTICAL] = strut, crack, vertical
    row[WORST_STRUT], row[PLASTIC] = min(strut, last[WORST_STRUT]), vertical - steel / STEEL_MODULUS
    concrete = compression * cosine_squared + tension * (1 - cosine_squared)
    row[RESIDUAL] = (concrete + panel.ratio * steel - panel.vertical_stress) / panel.fc
    return row[RESIDUAL]


@leaf_kernel
def _step(panel: Panel, drift: float, last: Floats, row: Floats) -> bool:
    """From the state `last` to `drift`; false if the strut crushes on the way.

    The search leaves the last strut strain the way that the residual pushes it, and takes the first root: that is the
    stable one, and the one that the wall reaches where there are several.
    """
    if panel.kind == FIXED_ANGLE:
        across, ceiling = math.tan(panel.angle), np.inf
    else:
        across, vertical = calibrated_strains(panel, drift)
        ceiling = across
        if panel.kind == BOTH_STRAINS:
            _evaluate(panel, drift, across, (across + vertical - math.hypot(across - vertical, drift)) / 2, last, row)
            row[WORST_STRUT] = 0.0  # This model follows the envelope both ways.
            return bool(row[STRUT] > CRUSHED_STRAIN)
    near = min(last[STRUT], ceiling - 1e-12)
    near_residual = _evaluate(panel, drift, across, near, last, row)
    far, far_residual, step = near, near_residual, min(0.1 * (drift - last[DRIFT]) + 1e-10, MAX_STEP)
    while far_residual * near_residual > 0 and abs(far_residual) > TOLERANCE:
        near, near_residual = far, far_residual
        far = near - step if near_residual > 0 else min(near + step, (near + ceiling) / 2)
        if not CRUSHED_STRAIN < far < 1 or far == near:
            return False
        far_residual, step = _evaluate(panel, drift, across, far, last, row), min(2 * step, MAX_STEP)
    for _ in range(200):  # The Illinois method, which keeps the root bracketed.
        if abs(far_residual) <= TOLERANCE:
            break
        trial = far - far_residual * (far - near) / (far_residual - near_residual)
        residual = _evaluate(panel, drift, across, trial, last, row)
        near, near_residual = (far, far_residual) if residual * far_residual < 0 else (near, near_residual / 2)
        far, far_residual = trial, residual
    return bool(row[STRESS] >= -TOLERANCE * panel.fc)


@leaf_kernel
def _crest(panel: Panel, last: Floats, end: float, row: Floats) -> None:
    """Fill `row` with the highest state between `last` and the drift `end`, by golden section.

    A plateau ends where the yielded bars stop stretching, so of two equal stresses it takes the longer bars.
    """
    low, high = last[DRIFT], end
    for _ in range(25):
        first, second = high - 0.618 * (high - low), low + 0.618 * (high - low)
        stress = row[STRESS] if _step(panel, first, last, row) else 0.0
        stretch = row[VERTICAL]
        if _step(panel, second, last, row) and (
            row[VERTICAL] >= stretch if abs(row[STRESS] - stress) <= 1e-8 * stress else row[STRESS] > stress
        ):
            low = first
        else:
            high = second
    _step(panel, max(low, last[DRIFT] + 1e-15), last, row)


@kernel
def trace(panel: Panel, drifts: Floats) -> tuple[Floats, bool]:
    """A row for each drift and each crest between them, and whether the last drift was reached."""
    rows = np.zeros((2 * len(drifts) + 2, 9))
    count, crest = 1, np.zeros(9)
    for drift in drifts:
        carried = _step(panel, drift, rows[count - 1], rows[count])
        top = rows[count - 1, STRESS]
        if (
            count > 1
            and top >= rows[count - 2, STRESS] * (1 - 1e-7)
            and (not carried or rows[count, STRESS] < top * (1 - 1e-7))
        ):
            _crest(panel, rows[count - 2], drift, crest)
            if crest[STRESS] >= top * (1 - 1e-7):
                if crest[DRIFT] <= rows[count - 1, DRIFT]:
                    rows[count - 1] = crest
                elif _step(panel, crest[DRIFT], rows[count - 1], rows[count]):
                    count += 1
                carried = _step(panel, drift, rows[count - 1], rows[count])
        if not carried:
            low, high = rows[count - 1, DRIFT], drift
            for _ in range(25):
                middle = (low + high) / 2
                low, high = (middle, high) if _step(panel, middle, rows[count - 1], rows[count]) else (low, middle)
            ended = low > rows[count - 1, DRIFT] and _step(panel, low, rows[count - 1], rows[count])
            return rows[1 : count + ended], False
        count += 1
    return rows[1:count], True
