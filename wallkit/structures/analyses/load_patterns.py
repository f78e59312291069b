"""The shapes of lateral load under which a model is pushed."""

from typing import Any

import numpy as np

from wallkit._arrays import Floats
from wallkit.structures.coupled.wall import CoupledWall
from wallkit.structures.hinged.system import PlaneSystem

PATTERNS = ("triangular", "uniform", "modal")
COUPLED_PATTERNS = (*PATTERNS, "roof")


def floor_loads(model: PlaneSystem[Any] | CoupledWall, pattern: str) -> Floats:
    """To no scale: the masses times the height, a constant, or the first mode's shape; or one force at the roof."""
    masses = np.array(model.floor_masses, dtype=float)
    if pattern == "roof":
        return np.eye(len(masses))[-1]
    if pattern == "modal":
        return masses * (model.mode_shape if isinstance(model, CoupledWall) else model.mode_shapes[:, 0])
    return masses * model.floor_levels if pattern == "triangular" else masses
