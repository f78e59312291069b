"""ATC-40 (1996), section 8.2.2: the damping of the capacity-spectrum method. Damping is in percent."""

import math

from wallkit.errors import require_choice
from wallkit.text import Text

__all__ = ["effective_damping", "spectral_reductions"]

# Tables 8-1 and 8-2: kappa, the damping up to which it holds, its line beyond, and the least SR_A and SR_V.
BEHAVIOURS = {
    "A": (1.0, 16.25, (1.13, 0.51), (0.33, 0.50)),
    "B": (0.67, 25.0, (0.845, 0.446), (0.44, 0.56)),
    "C": (0.33, math.inf, (0.33, 0.0), (0.56, 0.67)),
}


def effective_damping(loop_ratio: float, behaviour: str) -> float:
    """The effective damping in percent, for structural behaviour type A, B or C: Table 8-1.

    `loop_ratio` is (a_y d_p - d_y a_p) / (a_p d_p), and is taken as at most 1.
    """
    require_choice(Text("structural behaviour type"), behaviour, BEHAVIOURS)
    kappa, limit, (intercept, slope), _ = BEHAVIOURS[behaviour]
    ratio = min(loop_ratio, 1.0)
    return 5 + 63.7 * ratio * (kappa if 63.7 * ratio <= limit else intercept - slope * ratio)


def spectral_reductions(damping: float, behaviour: str) -> tuple[float, float]:
    """The spectral reduction factors SR_A and SR_V, for a damping in percent: section 8.2.2 and Table 8-2."""
    require_choice(Text("structural behaviour type"), behaviour, BEHAVIOURS)
    least = BEHAVIOURS[behaviour][3]
    log = math.log(damping)
    return max((3.21 - 0.68 * log) / 2.12, least[0]), min(max((2.31 - 0.41 * log) / 1.65, least[1]), 1.0)
