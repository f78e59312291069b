"""Chile's NCh433 Of.96, before DS61. Its four soils have the spectral shapes of DS61's A, B, D and E."""

from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.codes import nch433_ds61
from wallkit.errors import require_choice
from wallkit.text import Text

__all__ = ["elastic_acceleration"]

SAME_SHAPE = {"I": "A", "II": "B", "III": "D", "IV": "E"}
IMPORTANCE = {"A": 1.2, "B": 1.2, "C": 1.0, "D": 0.6}


def elastic_acceleration(period: ArrayLike, zone: int, soil: str, category: str = "C") -> Floats:
    """The elastic spectrum I A0 alpha in m/s², at periods in s. It has no soil factor S: clause 6.3.5.1."""
    require_choice(Text("soil of NCh433 Of.96"), soil, SAME_SHAPE)
    require_choice(Text("category of NCh433 Of.96"), category, IMPORTANCE)
    site = nch433_ds61.Site(zone, SAME_SHAPE[soil])
    return IMPORTANCE[category] * site.ground_acceleration * nch433_ds61.amplification(period, site)
