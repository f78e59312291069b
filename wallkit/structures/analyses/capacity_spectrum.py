"""The performance point: where a pushover curve, as one degree of freedom, meets a damped spectrum."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

from wallkit._arrays import Floats, read_only
from wallkit.codes import atc40_1996, fema440_2005
from wallkit.errors import InputError, require_choice
from wallkit.quantities.display import ShownAsTable
from wallkit.text import Text
from wallkit.units import cm, g, tonf

METHODS = ("ATC-40", "FEMA 440")
PERIODS = np.geomspace(0.02, 12, 400)

Spectrum = Callable[[ArrayLike], Floats]
"""Pseudo-acceleration at 5% damping, from the period."""


@dataclass(frozen=True, eq=False, repr=False)
class PerformancePoint(ShownAsTable):
    """The result of `performance_point`.

    Where capacity and demand never meet, the last three attributes are None, and the demand is that of the last trial.

    Attributes:
        method: `ATC-40` or `FEMA 440`.
        capacity, elastic_demand, demand: Curves, with rows of spectral displacement in m and acceleration in m/s².
        damping: The effective ratio of critical damping.
        spectral_point: Where capacity meets demand, in m and m/s².
        roof_displacement: At that point, in m.
        base_shear: At that point, in N.
    """

    method: str
    capacity: Floats
    elastic_demand: Floats
    demand: Floats
    damping: float
    spectral_point: tuple[float, float] | None
    roof_displacement: float | None
    base_shear: float | None

    def to_frame(self) -> pd.DataFrame:
        if self.spectral_point is None or self.roof_displacement is None or self.base_shear is None:
            return pd.DataFrame([{"reached": Text("no")}])
        row = {"reached": Text("yes"), "roof_displacement_cm": self.roof_displacement / cm}
        row |= {"base_shear_tonf": self.base_shear / tonf, "acceleration_g": self.spectral_point[1] / g}
        return pd.DataFrame([row | {"damping_pct": 100 * self.damping}])

    def _summary(self) -> str:
        if self.spectral_point is None:
            return Text("{method}: capacity and demand never meet, as far as the pushover goes", method=self.method)
        return Text("Performance point by {method}", method=self.method)


def performance_point(
    roof_displacement: ArrayLike,
    base_shear: ArrayLike,
    floor_masses: ArrayLike,
    mode_shape: ArrayLike,
    spectrum: Spectrum,
    *,
    method: str = "ATC-40",
    behaviour: str = "B",
    load_shape: ArrayLike | None = None,
) -> PerformancePoint:
    """Find the first point of a pushover curve that meets the spectrum, reduced for that point's own damping.

    Args:
        roof_displacement, base_shear: The curve, from the origin, in m and N.
        floor_masses: In kg.
        mode_shape: The first mode at each floor, with the roof last, to any scale.
        spectrum: Gives the 5%-damped pseudo-acceleration, in m/s², from periods in s.
        method: `ATC-40` or `FEMA 440`.
        behaviour: ATC-40's type: `A` for full loops, `B` for moderately pinched ones, and `C` for poor ones.
        load_shape: The push's floor forces, to any scale. ATC-40 takes them to be the first mode's own, so give them
            where they are far from that, as one force at the roof is. The acceleration then follows from their work
            on the mode. The result's base shear is still the push's, and not the earthquake's.

    Example:
        >>> import numpy as np
        >>> spectrum = lambda period: np.minimum(1.0, 0.5 / np.asarray(period)) * g
        >>> point = performance_point([0, 0.03, 0.3], [0, 600e3, 700e3], [1e5, 1e5], [0.5, 1], spectrum)
        >>> print(f"{point.roof_displacement / cm:.2f} cm")
        7.36 cm
    """
    require_choice(Text("method"), method, METHODS)
    require_choice(Text("structural behaviour type"), behaviour, atc40_1996.BEHAVIOURS)
    masses, shape = np.asarray(floor_masses, dtype=float), np.asarray(mode_shape, dtype=float)
    factor = masses @ shape / (masses @ shape**2)
    to_roof, modal_mass = factor * shape[-1], factor * (masses @ shape)
    if load_shape is not None:
        loads = np.asarray(load_shape, dtype=float)
        if loads.shape != masses.shape or not (loads @ shape) * loads.sum() * (masses @ shape) > 0:
            raise InputError("load_shape needs a force for each floor, and together they must push the mode forward.")
        modal_mass = (masses @ shape) * loads.sum() / (loads @ shape)
    sd, sa = np.abs(np.asarray(roof_displacement, float) / to_roof), np.abs(np.asarray(base_shear, float)) / modal_mass
    if sd.shape != sa.shape or len(sd) < 2 or sd[0] or not sa[1] > 0 or (np.diff(sd) < 0).any():
        raise InputError("The curve must start at the origin and go one way, with a shear for each displacement.")
    trial = _Trials(sd, sa, spectrum, method, behaviour)
    # Places along the curve, as fractional indices, which can also lie on a vertical drop.
    places = np.union1d(np.arange(1, len(sd)), np.interp(np.linspace(0, sd[-1], 60), sd, np.arange(len(sd))))[1:]
    before, point = 1e-9, None
    for place in places:
        if trial.shortfall(place) <= 0:
            place = brentq(trial.shortfall, before, place, xtol=1e-10)
            point = trial.point(place)
            break
        before = place
    damping, reduced = trial.demand(place, PERIODS)[:2]
    to_displacement = (PERIODS / (2 * np.pi)) ** 2
    elastic = np.column_stack([spectrum(PERIODS) * to_displacement, spectrum(PERIODS)])
    demand = np.column_stack([reduced * to_displacement, reduced * trial.modification(place)])
    curves = read_only(np.column_stack([sd, sa])), read_only(elastic), read_only(demand)
    if point is None:
        return PerformancePoint(method, *curves, damping / 100, None, None, None)
    return PerformancePoint(method, *curves, damping / 100, point, point[0] * abs(to_roof), point[1] * modal_mass)


class _Trials:
    """Each trial point has its own bilinear curve, of the initial slope and of equal area."""

    def __init__(self, sd: Floats, sa: Floats, spectrum: Spectrum, method: str, behaviour: str) -> None:
        self.sd, self.sa, self.spectrum, self.method, self.behaviour = sd, sa, spectrum, method, behaviour
        self.slope, self.areas = sa[1] / sd[1], cumulative_trapezoid(sa, sd, initial=0)
        accelerations = spectrum(PERIODS)
        self.peak, self.peak_period = accelerations.max(), PERIODS[accelerations.argmax()]

    def point(self, place: float) -> tuple[float, float]:
        indices = np.arange(len(self.sd))
        return float(np.interp(place, indices, self.sd)), max(float(np.interp(place, indices, self.sa)), 1e-12)

    def demand(self, place: float, periods: ArrayLike | None = None) -> tuple[float, Floats, float]:
        """The damping, the reduced accelerations at `periods` or else at the effective period, and that period."""
        (d, a), index = self.point(place), int(place)
        excess = 2 * self.areas[index] + (a + self.sa[index]) * (d - self.sd[index]) - a * d
        yields = excess > 1e-9 * a * d
        if self.method == "FEMA 440":
            ratio, damping = fema440_2005.effective_system(d * (self.slope * d - a) / excess if yields else 1.0)
            period = ratio * 2 * math.pi / math.sqrt(self.slope)
            reduced = self.spectrum(period if periods is None else periods)
            return damping, reduced / (fema440_2005.damping_coefficient(damping) if yields else 1.0), period
        damping = atc40_1996.effective_damping(excess / (a * d) if yields else 0.0, self.behaviour)
        flat, falling = atc40_1996.spectral_reductions(damping, self.behaviour) if yields else (1.0, 1.0)
        period = 2 * math.pi * math.sqrt(d / a)
        at = np.asarray(period if periods is None else periods)
        elastic = self.spectrum(at)
        reduced = np.where(at < self.peak_period, flat * elastic, np.minimum(flat * self.peak, falling * elastic))
        return damping, reduced, period

    def shortfall(self, place: float) -> float:
        """The displacement demanded, less the trial's. A structure with no strength left meets no demand."""
        displacement, acceleration = self.point(place)
        if acceleration < 1e-6 * self.sa.max() and place > 1:
            return math.inf
        _, reduced, period = self.demand(place)
        return float(reduced) * (period / (2 * math.pi)) ** 2 - displacement

    def modification(self, place: float) -> float:
        """FEMA 440's M, which moves the demand onto the secant period."""
        displacement, acceleration = self.point(place)
        return (self.demand(place)[2] / (2 * math.pi)) ** 2 * acceleration / displacement
