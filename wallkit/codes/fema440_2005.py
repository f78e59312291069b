"""FEMA 440 (2005), chapter 6: equivalent linearisation, with the coefficients for any capacity curve."""

import math

__all__ = ["damping_coefficient", "effective_system"]


def effective_system(ductility: float) -> tuple[float, float]:
    """The effective period over the initial one, and the effective damping in percent, from an elastic 5%."""
    m = max(ductility - 1, 0.0)
    if ductility < 4:
        return 1 + 0.2 * m**2 - 0.038 * m**3, 5 + 4.9 * m**2 - 1.1 * m**3
    if ductility <= 6.5:
        return 1.28 + 0.13 * m, 19 + 0.32 * m
    period = 1 + 0.89 * (math.sqrt(m / (1 + 0.05 * (ductility - 2))) - 1)
    return period, 5 + 19 * (0.64 * m - 1) / (0.64 * m) ** 2 * period**2


def damping_coefficient(damping: float) -> float:
    """The coefficient B by which the spectrum is divided, for a damping in percent: chapter 6."""
    return 4 / (5.6 - math.log(damping))
