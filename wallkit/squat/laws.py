"""The panel's material laws along a path of strains, each positive in the sense that it mostly works in."""

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.squat import _panel_kernel as kernel
from wallkit.squat.wall import SquatWall


def strut_stresses(wall: SquatWall, shortenings: ArrayLike, crack_strain: float = 0.0) -> Floats:
    """Softened by the tensile `crack_strain` across the strut."""
    strains = -np.asarray(shortenings, dtype=float)
    pairs = zip(strains, np.minimum.accumulate(strains), strict=True)
    return -np.array([kernel.strut_stress(now, worst, crack_strain, wall.fc, wall.modulus) for now, worst in pairs])


def crack_stresses(wall: SquatWall, strains: ArrayLike) -> Floats:
    return np.array([kernel.crack_stress(x, wall.modulus, wall.tensile_strength) for x in np.asarray(strains, float)])


def steel_stresses(wall: SquatWall, strains: ArrayLike) -> Floats:
    plastic, stresses = 0.0, []
    for strain in np.asarray(strains, dtype=float):
        stresses.append(kernel.steel_stress(strain, plastic, float(wall.vertical_fy)))
        plastic = strain - stresses[-1] / kernel.STEEL_MODULUS
    return np.array(stresses)
