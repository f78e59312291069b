"""Chile's seismic code NCh433 Of.96 Mod.2009 as amended by DS61 (2011), numbered as in its 2012 printing."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_choice, require_count, require_range
from wallkit.units import g

__all__ = [
    "CRACKED_PERIOD_FACTOR",
    "DRIFT_LIMIT",
    "EXTRA_DRIFT_LIMIT",
    "Site",
    "accidental_eccentricity",
    "amplification",
    "design_acceleration",
    "displacement_factor",
    "effective_reduction",
    "maximum_base_shear",
    "minimum_base_shear",
    "modal_correlation",
    "reduction_factor",
    "roof_displacement",
    "spectral_displacement",
    "wall_reduction_factor",
]


class Soil(NamedTuple):
    """Table 6.3's S, T0, T', n and p."""

    s: float
    t0: float
    t_prime: float
    n: float
    p: float


SOILS = {
    "A": Soil(0.90, 0.15, 0.20, 1.00, 2.0),
    "B": Soil(1.00, 0.30, 0.35, 1.33, 1.5),
    "C": Soil(1.05, 0.40, 0.45, 1.40, 1.6),
    "D": Soil(1.20, 0.75, 0.85, 1.80, 1.0),
    "E": Soil(1.30, 1.20, 1.35, 1.80, 1.0),
}
IMPORTANCE = {"I": 0.6, "II": 1.0, "III": 1.2, "IV": 1.2}
ZONE_ACCELERATIONS = {1: 0.2 * g, 2: 0.3 * g, 3: 0.4 * g}
# Table 6.4: C_max over S A0 / g, by R.
MAXIMUM_COEFFICIENTS = {2: 0.90, 3: 0.60, 4: 0.55, 5.5: 0.40, 6: 0.35, 7: 0.35}
# Table 6.5: each branch's last period, and its polynomial.
DISPLACEMENT_BRANCHES: dict[str, list[tuple[float, list[float]]]] = {
    "A": [(0.23, [1]), (2.52, [-0.055, 0.36, 0.92]), (5, [0.08, -0.9, 3.24])],
    "B": [(0.47, [1]), (2.02, [0.95, 0.55]), (5, [0.065, -0.75, 3.72])],
    "C": [(0.65, [1]), (2.02, [0.57, 0.63]), (5, [0.055, -0.63, 2.83])],
    "D": [(0.90, [1]), (1.75, [1.1, 0]), (5, [1.93])],
}
CONCRETE_R, CONCRETE_R0 = 7.0, 11.0
DRIFT_LIMIT = 0.002
"""Of a storey, at its mass centre: clause 5.9.2."""
EXTRA_DRIFT_LIMIT = 0.001
"""Of any point, over that of the mass centre: clause 5.9.3."""
CRACKED_PERIOD_FACTOR = 1.5
"""On the period of the gross sections: clause 5.9.5."""


@dataclass(frozen=True)
class Site:
    """Seismic `zone` 1 to 3, `soil` A to E, and the building's `category`, I to IV."""

    zone: int
    soil: str
    category: str = "II"

    def __post_init__(self) -> None:
        require_count("zone", self.zone, 1, 3)
        if self.soil == "F":
            raise InputError(
                "NCh433 with DS61 has no spectrum for soil F (clause 4.2.3 and Table 6.3). It needs a site study."
            )
        require_choice("soil", self.soil, SOILS)
        require_choice("category", self.category, IMPORTANCE)

    @property
    def ground_acceleration(self) -> float:
        """The effective ground acceleration A0, in m/s²."""
        return ZONE_ACCELERATIONS[self.zone]

    @property
    def importance(self) -> float:
        """The importance factor I."""
        return IMPORTANCE[self.category]

    @property
    def soil_parameters(self) -> Soil:
        """The soil's row of Table 6.3, with its periods in s."""
        return SOILS[self.soil]


def amplification(period: ArrayLike, site: Site) -> Floats:
    """The spectral amplification factor alpha, at periods in s: clause 6.3.5.2."""
    ratio = checked_periods(period) / site.soil_parameters.t0
    return (1 + 4.5 * ratio**site.soil_parameters.p) / (1 + ratio**3)


def design_acceleration(period: ArrayLike, site: Site, reduction: float = 1.0) -> Floats:
    """The design spectrum S_a in m/s²: clause 6.3.5.1. `reduction` is R*, and 1 gives the elastic spectrum."""
    require_range("reduction", reduction, 0.1, 100)
    return _peak_acceleration(site) * amplification(period, site) / reduction


def reduction_factor(period: float, site: Site, r0: float = CONCRETE_R0) -> float:
    """The reduction factor R*, from the period in s of the mode with most mass in that direction: clause 6.3.5.3."""
    require_range("period", period, 0, 30, "s")
    require_range("r0", r0, 1, 11)
    return 1 + period / (0.1 * site.soil_parameters.t0 + period / r0)


def wall_reduction_factor(storeys: int, site: Site, r0: float = CONCRETE_R0) -> float:
    """The alternative R* of a wall building: clause 6.3.5.4."""
    require_count("storeys", storeys, 1, 300)
    require_range("r0", r0, 1, 11)
    return 1 + storeys * r0 / (4 * site.soil_parameters.t0 * r0 + storeys)


def minimum_base_shear(weight: float, site: Site) -> float:
    """The least base shear Q_min, in N: clause 6.3.7.1. Scaling up to it applies to forces and displacements."""
    require_range("weight", weight, 0.1, 1e8, "tonf")
    return _peak_acceleration(site) / g * weight / 6


def maximum_base_shear(weight: float, site: Site, r: float = CONCRETE_R) -> float:
    """The largest base shear Q_max, in N: clause 6.3.7.2. Scaling down to it applies to forces only."""
    require_range("weight", weight, 0.1, 1e8, "tonf")
    if r not in MAXIMUM_COEFFICIENTS:
        raise InputError(
            "NCh433's Table 6.4 has no C_max for R = {r}. Use one of {listed}.", r=r, listed=list(MAXIMUM_COEFFICIENTS)
        )
    return MAXIMUM_COEFFICIENTS[r] * _peak_acceleration(site) / g * weight


def effective_reduction(
    elastic_shear: float, period: float, weight: float, site: Site, r: float = CONCRETE_R, r0: float = CONCRETE_R0
) -> float:
    """R**: the R* of a building, changed so that its base shear in N keeps within Q_min and Q_max."""
    require_range("elastic_shear", elastic_shear, 1e-3, 1e8, "tonf")
    reduced = elastic_shear / reduction_factor(period, site, r0)
    return elastic_shear / min(max(reduced, minimum_base_shear(weight, site)), maximum_base_shear(weight, site, r))


def displacement_factor(period: ArrayLike, site: Site) -> Floats:
    """The displacement spectrum's factor C_d*, at periods in s: clause 6.3.5.5, Table 6.5."""
    periods = checked_periods(period)
    if site.soil not in DISPLACEMENT_BRANCHES:
        raise InputError(
            "NCh433 with DS61 has no displacement spectrum for soil {soil} (clause 6.3.5.5, Table 6.5). "
            "Give the roof displacement from a site study.",
            soil=site.soil,
        )
    branches = DISPLACEMENT_BRANCHES[site.soil]
    if periods.max() > branches[-1][0]:
        raise InputError(
            "The displacement spectrum of NCh433 with DS61 ends at 5 s (clause 6.3.5.5, Table 6.5), and the period "
            "is {period:.3g} s. Stiffen the building, or give the roof displacement from a site study.",
            period=periods.max(),
        )
    return np.select([periods <= end for end, _ in branches], [np.polyval(terms, periods) for _, terms in branches])


def spectral_displacement(period: ArrayLike, site: Site) -> Floats:
    """The elastic displacement spectrum S_de, in m: clause 6.3.5.5. It has neither S nor I."""
    shape = amplification(period, site) * displacement_factor(period, site)
    return (checked_periods(period) / (2 * np.pi)) ** 2 * site.ground_acceleration * shape


def roof_displacement(cracked_period: float, site: Site) -> float:
    """The design roof displacement delta_u in m, from the cracked period in s: clause 5.9.5."""
    return 1.3 * float(spectral_displacement(cracked_period, site))


def accidental_eccentricity(plan_width: float, floor_levels: ArrayLike) -> Floats:
    """Each floor's arm for static torques in m, across a plan of that width: clause 6.3.4 b."""
    levels = np.asarray(floor_levels, dtype=float)
    return 0.1 * plan_width * levels / levels.max()


def modal_correlation(periods: ArrayLike, damping: float = 0.05) -> Floats:
    """The matrix of the complete quadratic combination (CQC): clause 6.3.6.2."""
    ratio = np.divide.outer(checked_periods(periods), checked_periods(periods))
    return 8 * damping**2 * ratio**1.5 / ((1 + ratio) * ((1 - ratio) ** 2 + 4 * damping**2 * ratio))


def _peak_acceleration(site: Site) -> float:
    return site.importance * site.soil_parameters.s * site.ground_acceleration


def checked_periods(period: ArrayLike) -> Floats:
    periods = np.asarray(period, dtype=float)
    if not np.all(np.isfinite(periods) & (periods >= 0)):
        raise InputError("A period must be a finite number of seconds, zero or more.")
    return periods
