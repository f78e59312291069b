"""Chile's Decreto Supremo 60 (2011), on reinforced concrete."""

from wallkit.errors import require_range, warn_validity
from wallkit.units import mm

__all__ = [
    "axial_limit",
    "bar_diameter_limit",
    "critical_neutral_axis",
    "curvature_demand",
    "curvature_demand_with_yield",
    "hoop_leg_spacing_limit",
    "minimum_thickness",
    "minimum_tie_diameter",
    "tie_spacing_limit",
]

STRAIN_LIMIT = 0.008  # 21.9.5.4
STRAIN_LIMIT_ASPECT = 3.0  # 21.9.5.4
CONFINED_THICKNESS = 300 * mm  # 21.9.6.4(f)


def minimum_thickness(clear_height: float) -> float:
    """The thickness in m below which a wall needs a study of its stability. DS60 (2011), 21.9.1.1."""
    return clear_height / 16


def bar_diameter_limit(least_dimension: float) -> float:
    """The largest diameter of a boundary's vertical bars, in m. DS60 (2011), 21.9.2.4."""
    return least_dimension / 9


def minimum_tie_diameter(bar_diameter: float) -> float:
    """The least diameter of a tie that holds such a bar, in m. DS60 (2011), 21.9.2.4."""
    return bar_diameter / 3


def axial_limit(area: float, fc: float) -> float:
    """The largest factored compression, in N. DS60 (2011), 21.9.5.3."""
    require_range("fc", fc, 8, 150, "MPa")
    return 0.35 * fc * area


def curvature_demand(roof_displacement: float, height: float, wall_length: float) -> float:
    """The curvature at the critical section in 1/m, ignoring elastic deformation. DS60 (2011), eq. 21-7a."""
    _require_wall(roof_displacement, height)
    require_range("wall_length", wall_length, 0.2, 100, "m")
    return 2 * roof_displacement / (height * wall_length)


def curvature_demand_with_yield(
    roof_displacement: float,
    height: float,
    hinge_length: float,
    yield_displacement: float,
    yield_curvature: float,
) -> float:
    """The curvature at the critical section in 1/m, with its elastic part. DS60 (2011), eq. 21-7b.

    The clause assumes that the wall yields. Where it does not, the curvature is taken in proportion to the
    displacement, with a warning.
    """
    _require_wall(roof_displacement, height)
    require_range("hinge_length", hinge_length, 0.01, height, "m")
    require_range("yield_displacement", yield_displacement, 1e-6, 0.2 * height, "m")
    require_range("yield_curvature", yield_curvature, 1e-6, 0.5, "1/m")
    if roof_displacement < yield_displacement:
        warn_validity(
            "The wall does not yield at this roof displacement, so DS60 eq. 21-7b gives way to elastic scaling."
        )
        return yield_curvature * roof_displacement / yield_displacement
    return yield_curvature + (roof_displacement - yield_displacement) / (hinge_length * (height - hinge_length / 2))


def critical_neutral_axis(wall_length: float, roof_displacement: float, height: float) -> float:
    """The neutral axis's depth in m beyond which the concrete must be confined. DS60 (2011), eqs. 21-8 and 21-8a."""
    _require_wall(roof_displacement, height)
    return wall_length * height / (600 * roof_displacement) if roof_displacement else float("inf")


def hoop_leg_spacing_limit(thickness: float) -> float:
    """The largest distance h_x between the legs of hoops, in m. DS60 (2011), 21.9.6.4(c)."""
    return min(200 * mm, thickness / 2)


def tie_spacing_limit(bar_diameter: float) -> float:
    """The largest spacing of ties in m, in the critical zone of an unconfined edge. DS60 (2011), 21.9.6.5(a)."""
    return min(200 * mm, 6 * bar_diameter)


def _require_wall(roof_displacement: float, height: float) -> None:
    require_range("height", height, 1, 1000, "m")
    require_range("roof_displacement", roof_displacement, 0, 0.2 * height, "m")
