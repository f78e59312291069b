"""The panel's material laws along a path of strains, each positive in the sense that it mostly works in."""

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.squat import _panel_kernel as kernel
from wallkit.squat.wall import SquatWall


def strut_stresses(wall: SquatWall, shortenings: ArrayLike, crack_strain: float = 0.0) -> Floats:
    """The strut's compressive stresses in Pa along a path of strains, by Zhang and Hsu (1998). It unloads elastically.

    Args:
        wall: The wall, for its concrete.
        shortenings: The strains in order, with shortening positive.
        crack_strain: The tensile strain across the strut, which softens it.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> (strut_stresses(wall, [0.0005, 0.001], crack_strain=0.005) / MPa).round(1)
        array([11.4, 15.6])
    """
    strains = -np.asarray(shortenings, dtype=float)
    pairs = zip(strains, np.minimum.accumulate(strains), strict=True)
    return -np.array([kernel.strut_stress(now, worst, crack_strain, wall.fc, wall.modulus) for now, worst in pairs])


def crack_stresses(wall: SquatWall, strains: ArrayLike) -> Floats:
    """The concrete's tensile stresses across the strut in Pa, by Gupta and Rangan (1998).

    Args:
        wall: The wall, for its concrete.
        strains: The strains, with elongation positive.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> (crack_stresses(wall, [0.00005, 0.001]) / MPa).round(2)
        array([1.29, 1.14])
    """
    return np.array([kernel.crack_stress(x, wall.modulus, wall.tensile_strength) for x in np.asarray(strains, float)])


def steel_stresses(wall: SquatWall, strains: ArrayLike) -> Floats:
    """The stresses of the web's elastoplastic vertical bars in Pa along a path of strains. They unload elastically.

    Args:
        wall: The wall, for its vertical steel.
        strains: The strains in order, with elongation positive.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> steel_stresses(wall, [0.001, 0.005, 0.004]) / MPa
        array([200., 420., 220.])
    """
    plastic, stresses = 0.0, []
    for strain in np.asarray(strains, dtype=float):
        stresses.append(kernel.steel_stress(strain, plastic, float(wall.vertical_fy)))
        plastic = strain - stresses[-1] / kernel.STEEL_MODULUS
    return np.array(stresses)
