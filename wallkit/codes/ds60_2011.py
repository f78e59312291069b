"""Chile's Decreto Supremo 60 (2011), on reinforced concrete."""

from wallkit.errors import require_range, warn_validity

__all__ = ["curvature_demand", "curvature_demand_with_yield"]


def curvature_demand(roof_displacement: float, height: float, wall_length: float) -> float:
    """Curvature at the critical section, ignoring elastic deformation. DS60 (2011), eq. 21-7a."""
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
    """Curvature at the critical section, with its elastic part. DS60 (2011), eq. 21-7b.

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


def _require_wall(roof_displacement: float, height: float) -> None:
    require_range("height", height, 1, 1000, "m")
    require_range("roof_displacement", roof_displacement, 0, 0.2 * height, "m")
