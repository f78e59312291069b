"""Closed formulas for a squat wall's shear strength. The four codes are as in Ulloa (2013), chapter 4."""

import math
from collections.abc import Callable

import numpy as np

from wallkit.codes.aci318_2019 import root_strength, shear_limit, shear_strength
from wallkit.squat.wall import SquatWall
from wallkit.units import MPa


def aci_318_08(wall: SquatWall) -> float:
    """Eqs. 4.1-4.3, which ACI 318-19 keeps."""
    strength = shear_strength(wall.web_area, wall.aspect_ratio, wall.fc, wall.horizontal_ratio, wall.horizontal_fy)
    return min(strength, shear_limit(wall.web_area, wall.fc))


def mcbc_04(wall: SquatWall) -> float:
    """Mexico City's: eqs. 4.4-4.8."""
    slender = 0.3 * (0.2 + 20 * wall.vertical_ratio) if wall.vertical_ratio <= 0.015 else 0.16
    area = float(np.interp(wall.aspect_ratio, [1.5, 2], [0.27 * wall.web_area, slender * _panel_area(wall)]))
    return area * math.sqrt(0.85) * root_strength(wall.fc) + _horizontal_steel(wall) * wall.web_area


def ec8_1988(wall: SquatWall) -> float:
    """Eqs. 4.9-4.12, with Hw / Lw for the printed Hw / tw, and never below zero."""
    concrete = 0.15 * root_strength(wall.fc) if wall.load_ratio / 1.5 > 0.1 else 0.0
    steel = _horizontal_steel(wall) * (wall.aspect_ratio - 0.3) + _vertical_steel(wall) * (1.3 - wall.aspect_ratio)
    return max(concrete + steel, 0.0) * _panel_area(wall)


def nzs_06(wall: SquatWall) -> float:
    """New Zealand's: eqs. 4.13-4.16. Eq. 4.15 is void where Hw is at most Lw / 2."""
    root, axial = root_strength(wall.fc), wall.axial_load / wall.web_area
    concrete = 0.27 * root + axial / 4
    if wall.aspect_ratio > 0.5:
        concrete = min(concrete, 0.05 * root + (0.1 * root + 0.2 * axial) / (wall.aspect_ratio - 0.5))
    strength = concrete * _panel_area(wall) + _horizontal_steel(wall) * wall.web_area
    return min(strength, min(0.2 * wall.fc, 8 * MPa) * _panel_area(wall))


def barda_1977(wall: SquatWall) -> float:
    """With d_w as its effective depth."""
    concrete = (0.664 - 0.208 * wall.aspect_ratio) * root_strength(wall.fc)
    return max(concrete + wall.axial_load / wall.web_area / 4 + _vertical_steel(wall), 0.0) * _panel_area(wall)


def wood_1990(wall: SquatWall) -> float | None:
    if (ends := _end_steel(wall)) is None:
        return None
    web = _vertical_steel(wall) * wall.thickness * (wall.length - 2 * wall.end[0])
    return min(max((web + ends) / 4, 0.5 * root_strength(wall.fc) * wall.web_area), shear_limit(wall.web_area, wall.fc))


def gulec_whittaker_2011(wall: SquatWall) -> float | None:
    """Its equation for rectangular walls, or for flanged ones, with the whole of each flange effective."""
    if (ends := _end_steel(wall)) is None:
        return None
    web, root = _vertical_steel(wall) * wall.web_area, root_strength(wall.fc)
    if wall.is_rectangular:
        force = 0.125 * root * wall.web_area + 0.25 * web + 0.2 * ends + 0.4 * wall.axial_load
        return min(force / math.sqrt(wall.aspect_ratio), shear_limit(wall.web_area, wall.fc))
    area = wall.web_area + 2 * wall.end[0] * (wall.end[1] - wall.thickness)
    force = 0.04 * wall.fc * area + 0.4 * web + 0.15 * ends + 0.35 * wall.axial_load
    return min(force / math.sqrt(wall.aspect_ratio), 1.25 * root * area)


FORMULAS: dict[str, Callable[[SquatWall], float | None]] = {
    formula.__name__: formula
    for formula in (aci_318_08, mcbc_04, ec8_1988, nzs_06, barda_1977, wood_1990, gulec_whittaker_2011)
}
"""By name. The last two give None for a wall whose end steel is unknown."""


def _panel_area(wall: SquatWall) -> float:
    return wall.thickness * wall.effective_length


def _horizontal_steel(wall: SquatWall) -> float:
    return wall.horizontal_ratio * wall.horizontal_fy


def _vertical_steel(wall: SquatWall) -> float:
    return wall.vertical_ratio * wall.vertical_fy


def _end_steel(wall: SquatWall) -> float | None:
    """The yield force of both ends."""
    return None if wall.end_ratio is None else 2 * wall.end_ratio * wall.end[0] * wall.end[1] * wall.end_fy
