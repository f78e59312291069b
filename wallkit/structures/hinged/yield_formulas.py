"""Closed-form estimates of the roof displacement at which a slender cantilever of constant EI yields."""

from wallkit.errors import require_range


def triangular_load_yield_displacement(yield_curvature: float, height: float) -> float:
    """The roof displacement, in m, at which a cantilever yields under a triangular load.

    Wallace and Moehle (1992), in Lumio (2022), eq. 4.2.

    Args:
        yield_curvature: At the base, in 1/m.
        height: Of the wall, in m.

    Example:
        >>> round(triangular_load_yield_displacement(0.0005, 40), 3)
        0.22
    """
    return 11 / 40 * _curvature_times_height_squared(yield_curvature, height)


def roof_load_yield_displacement(yield_curvature: float, height: float) -> float:
    """The roof displacement, in m, at which a cantilever yields under a load at its roof. Lumio (2022), eq. 4.3.

    Args:
        yield_curvature: At the base, in 1/m.
        height: Of the wall, in m.

    Example:
        >>> round(roof_load_yield_displacement(0.0005, 40), 3)
        0.267
    """
    return _curvature_times_height_squared(yield_curvature, height) / 3


def dynamic_yield_displacement(
    yield_curvature: float, height: float, amplification: float = 1.0, resultant_height_ratio: float = 2 / 3
) -> float:
    """The roof displacement, in m, at which a cantilever yields when higher modes lower the resultant of its load.

    Quintana Gallo (2018), in Lumio (2022), eq. 2.13.

    Args:
        yield_curvature: At the base, in 1/m.
        height: Of the wall, in m.
        amplification: The dynamic amplification of the base shear, by which the resultant's height is divided.
        resultant_height_ratio: The height of the first mode's resultant, over the wall's.

    Example:
        >>> round(dynamic_yield_displacement(0.0005, 40, amplification=1.5), 3)
        0.151
    """
    require_range("amplification", amplification, 1, 5)
    require_range("resultant_height_ratio", resultant_height_ratio, 0.1, 1)
    arm = resultant_height_ratio / amplification
    return arm * (3 - arm) / 6 * _curvature_times_height_squared(yield_curvature, height)


def _curvature_times_height_squared(yield_curvature: float, height: float) -> float:
    require_range("yield_curvature", yield_curvature, 1e-6, 0.5, "1/m")
    require_range("height", height, 1, 1000, "m")
    return yield_curvature * height**2
