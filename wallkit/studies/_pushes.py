"""The pushover of fibre walls, for studies that read only its early part."""

from wallkit.errors import ConvergenceError
from wallkit.structures import FibreSystem, pushover
from wallkit.structures.analyses.static import FibrePushover

SHORTER, LEAST_DRIFT = 0.8, 0.001


def push_towards(system: FibreSystem, drift: float, pattern: str = "triangular") -> FibrePushover:
    """Less far if the walls find no equilibrium on the way, as they may once they have failed."""
    try:
        push = pushover(system, drift, pattern=pattern)
    except ConvergenceError:
        if drift < LEAST_DRIFT:
            raise
        return push_towards(system, SHORTER * drift, pattern)
    assert isinstance(push, FibrePushover)
    return push
