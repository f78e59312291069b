"""What every code's checks measure of hoops and bars."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from wallkit.codes.aci318_2019 import root_strength
from wallkit.design.checks import Check
from wallkit.sections import Boundary, Hoops
from wallkit.units import mm


class Cage(NamedTuple):
    """`gross_length` is from the wall's edge, and `ratio` is that of the weaker direction."""

    core_area: float
    gross_length: float
    leg_spacing: float
    ratio: float


def cage_of(bars: Boundary, hoops: Hoops, thickness: float, cover: float) -> Cage:
    """The core runs to the outside of the hoops, and a leg holds every row and curtain."""
    rim, width = bars.diameter + 2 * hoops.diameter, thickness - 2 * cover
    along, across = (bars.rows - 1) * bars.spacing + rim, width + rim
    ratio = bar_area(hoops.diameter) / hoops.spacing * min(bars.rows / along, bars.curtains / across)
    return Cage(along * across, along + cover - rim / 2, max(bars.spacing, width / (bars.curtains - 1)), ratio)


def confined_length(boundary: Boundary | None, cover: float) -> float:
    """From the edge to the outside of the last hoop leg."""
    if boundary is None or boundary.hoops is None:
        return 0.0
    return cover + (boundary.rows - 1) * boundary.spacing + boundary.diameter / 2 + boundary.hoops.diameter


def lightest_hoops(options: Iterable[Hoops], checks_of: Callable[[Hoops], Iterable[Check]]) -> Hoops:
    """Of those that pass, or else of those that fail the fewest checks."""
    return min(options, key=lambda each: (sum(c.exceeded for c in checks_of(each)), each.diameter**2 / each.spacing))


def development_length(diameter: float, stress: float, fc: float) -> float:
    """Of a straight bar in tension: ACI 318-19, Table 25.4.2.3, and NSR-10, C.12.2.2."""
    return stress * diameter / ((2.1 if diameter < 20 * mm else 1.7) * root_strength(fc))


def bar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4
