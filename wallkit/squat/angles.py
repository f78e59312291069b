"""The strut's angle, in degrees from the vertical. Equations are those of Ulloa (2013)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from wallkit.errors import InputError, require_range
from wallkit.squat import _panel_kernel as kernel
from wallkit.squat.wall import SquatWall
from wallkit.units import MPa, kN, mm

MEAN_OVER_PEAK = 0.69  # Of the horizontal strain, up the height.


@dataclass(frozen=True)
class AngleFit:
    """A fit of the strut's angle. Called with a wall, it gives the angle in degrees from the vertical.

    Attributes:
        factor, aspect_power, load_power: Those of
            `factor * (Hw / Lw + 5) ** aspect_power * (N / (fc tw Lw) + 1) ** load_power`.
        r_squared: The coefficient of determination, where it is known.
    """

    factor: float
    aspect_power: float
    load_power: float
    r_squared: float | None = None

    def __call__(self, wall: SquatWall) -> float:
        return self.factor * (wall.aspect_ratio + 5) ** self.aspect_power * (wall.load_ratio + 1) ** self.load_power


# Sections 3.4.1-3.4.3: in single, and in double curvature.
PUBLISHED_FITS = {
    "fixed_at_cracking": (AngleFit(175.2, -0.605, -4.6), AngleFit(90.6, -0.25, -6.65)),
    "fixed_at_half_tension": (AngleFit(143.4, -0.54, -1.36), AngleFit(102.6, -0.36, -2.27)),
    "fixed_at_open_crack": (AngleFit(136.3, -0.53, -1.17), AngleFit(107.27, -0.41, -2.1)),
}
# How far each lies along the tension law's falling branch.
CRACK_STAGES = dict(zip(PUBLISHED_FITS, (0.0, 0.5, 1.0), strict=True))


def kernel_panel(wall: SquatWall, kind: int, angle: float = 0.0) -> kernel.Panel:
    """With the calibrated strains of eqs. 3.1-3.6."""
    steel, aspect, load = 100 * wall.horizontal_ratio + 0.25, wall.aspect_ratio + 0.5, 100 * wall.load_ratio + 5
    if wall.double_curvature:
        horizontal = 0.0033 * steel**-0.53 * aspect**0.47 * load**0.25
        vertical = 0.0094 * steel**-0.17 * aspect**-0.16 * load**-0.35, 1.0
    else:
        horizontal = 0.0055 * steel**-0.44
        vertical = 0.0089 * steel**-0.25 * aspect**-0.37 * load**-0.34, 0.93
    values = (
        math.radians(angle),
        wall.fc,
        wall.modulus,
        wall.tensile_strength,
        wall.vertical_ratio,
        wall.vertical_fy,
        -wall.axial_load / (wall.thickness * wall.effective_length),
        MEAN_OVER_PEAK * horizontal,
        *vertical,
        -wall.axial_load / (wall.web_area * wall.modulus),
    )
    return kernel.Panel(kind, *map(float, values))


def principal_angle(wall: SquatWall, crack_stage: float) -> float:
    """The strut's angle under the calibrated strains, in degrees from the vertical. Ulloa (2013), section 3.4.

    Args:
        wall: The wall.
        crack_stage: How far the principal tensile strain has gone: 0 at cracking, and 1 where the concrete's tension
            is spent. From -1 to 0 it spans the elastic branch.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> round(principal_angle(wall, 0.5), 1)
        57.9
    """
    require_range("crack_stage", crack_stage, -0.99, 5)
    panel, cracking = kernel_panel(wall, kernel.BOTH_STRAINS), wall.tensile_strength / wall.modulus
    target = cracking + crack_stage * (cracking if crack_stage < 0 else kernel.OPEN_CRACK_STRAIN - cracking)

    def excess(drift: float) -> float:
        across, vertical = kernel.calibrated_strains(panel, drift)
        return (across + vertical + math.hypot(across - vertical, drift)) / 2 - target

    drift = brentq(excess, 1e-12, 0.05, xtol=1e-14)
    across, vertical = kernel.calibrated_strains(panel, drift)
    return math.degrees(math.atan2(drift, across - vertical) / 2)


def fit_angles(walls: Sequence[SquatWall], crack_stage: float) -> AngleFit:
    """Fit an `AngleFit` to some walls' `principal_angle`, by least squares on the logarithms.

    Args:
        walls: Four or more, of several aspect ratios and axial loads.
        crack_stage: As for `principal_angle`.

    Example:
        >>> web = 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa
        >>> walls = [SquatWall(height, *web, axial_load=load) for height in (2, 3, 4) for load in (0, 2000 * kN)]
        >>> round(fit_angles(walls, 0.5).factor, 1)
        128.2
    """
    terms = np.log([(math.e, wall.aspect_ratio + 5, wall.load_ratio + 1) for wall in walls]).reshape(-1, 3)
    if len(walls) < 4 or np.linalg.matrix_rank(terms) < 3:
        raise InputError("A fit needs four walls or more, of several aspect ratios and axial loads. Add walls.")
    angles = np.array([principal_angle(wall, crack_stage) for wall in walls])
    solution = np.linalg.lstsq(terms, np.log(angles))[0]
    r_squared = 1 - np.mean((np.exp(terms @ solution) - angles) ** 2) / angles.var()
    return AngleFit(math.exp(solution[0]), float(solution[1]), float(solution[2]), float(r_squared))


def kassem_angle(wall: SquatWall) -> float | None:
    """Kassem and Elsheikh's (2010) angle, by eqs. 2.18 and 2.19 exactly as Ulloa (2013) prints them.

    Args:
        wall: The wall.

    Returns:
        Degrees from the vertical; None if the web lacks steel either way, or the angle leaves 0 to 90 degrees.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> round(kassem_angle(wall), 1)
        52.2
    """
    if not wall.vertical_ratio or not wall.horizontal_ratio:
        return None
    root = math.sqrt(wall.fc / MPa)
    if wall.axial_load:
        stress = wall.axial_load / kN / (wall.thickness * wall.effective_length / mm**2)
        x = wall.height / wall.effective_length * (stress / root) ** 0.1
        angle = 57.16 * x**2 - 117.6 * x + 87.1
    else:
        vertical, horizontal = (
            wall.vertical_ratio / (wall.vertical_fy / MPa),
            wall.horizontal_ratio / (wall.horizontal_fy / MPa),
        )
        x = root + vertical / horizontal**0.1
        angle = -7.339 * x**2 + 65.74 * x - 87.67
    return angle if 0 < angle < 90 else None
