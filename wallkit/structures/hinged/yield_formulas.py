"""Closed-form estimates of the roof displacement at which a slender cantilever of constant EI yields."""

from wallkit.errors import require_range


def triangular_load_yield_displacement(yield_curvature: float, height: float) -> float:
    """Wallace and Moehle (1992), in Lumio (2022), eq. 4.2."""
    return 11 / 40 * _curvature_times_height_squared(yield_curvature, height)


def roof_load_yield_displacement(yield_curvature: float, height: float) -> float:
    """Under a point load at the roof. Lumio (2022), eq. 4.3."""
    return _curvature_times_height_squared(yield_curvature, height) / 3


def dynamic_yield_displacement(
    yield_curvature: float, height: float, amplification: float = 1.0, resultant_height_ratio: float = 2 / 3
) -> float:
    """Higher modes lower the first mode's resultant by `amplification`. Quintana Gallo (2018), in Lumio's eq. 2.13."""
    require_range("amplification", amplification, 1, 5)
    require_range("resultant_height_ratio", resultant_height_ratio, 0.1, 1)
    arm = resultant_height_ratio / amplification
    return arm * (3 - arm) / 6 * _curvature_times_height_squared(yield_curvature, height)


def _curvature_times_height_squared(yield_curvature: float, height: float) -> float:
    require_range("yield_curvature", yield_curvature, 1e-6, 0.5, "1/m")
    require_range("height", height, 1, 1000, "m")
    return yield_curvature * height**2
