"""Colombia's NSR-10 (2010, with Decree 340 of 2012): seismic forces, and the wall clauses unlike ACI's."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.codes.aci318_2019 import root_strength, spacing_for_legs
from wallkit.codes.nch433_ds61 import checked_periods
from wallkit.codes.nch3171_2010 import Combination
from wallkit.errors import InputError, require_choice, require_range
from wallkit.text import Text
from wallkit.units import MPa, g, mm

__all__ = [
    "COMBINATIONS",
    "GRADES",
    "Site",
    "acceleration",
    "approximate_period",
    "force_shares",
    "height_limit",
    "hoop_spacing_limit",
    "minimum_ratios",
    "require_grade",
    "tie_spacing_limit",
]

# Tables A.2.4-3 and A.2.4-4: Fa and Fv, at Aa or Av of 0.1 to 0.5.
SITE_FACTORS = {
    "A": ([0.8] * 5, [0.8] * 5),
    "B": ([1.0] * 5, [1.0] * 5),
    "C": ([1.2, 1.2, 1.1, 1.0, 1.0], [1.7, 1.6, 1.5, 1.4, 1.3]),
    "D": ([1.6, 1.4, 1.2, 1.1, 1.0], [2.4, 2.0, 1.8, 1.6, 1.5]),
    "E": ([2.5, 1.7, 1.2, 0.9, 0.9], [3.5, 3.2, 2.8, 2.4, 2.4]),
}
IMPORTANCE = {"I": 1.0, "II": 1.1, "III": 1.25, "IV": 1.5}
HAZARDS = {"low": Text("low hazard"), "intermediate": Text("intermediate hazard"), "high": Text("high hazard")}
DRIFT_LIMIT = 0.01  # A.6.4
STATIC_STOREYS, STATIC_HEIGHT = 20, 60.0  # A.3.4.2.1
LEAST_DUCTILE_CONCRETE = 21 * MPa  # C.21.1.4.2
TIED_RATIO = 0.01  # C.14.3.6
BOUNDARY_RATIOS = (0.01, 0.04)  # C.10.9.1
BAR_EXTENSION = 0.8  # Times l_w, past the point where a bar is needed: C.12.10.3 and C.21.9.2.4.
LEG_SPACING_LIMIT = 350 * mm  # C.21.6.4.2
COMBINATIONS = (Combination(1.4, 0, 0), Combination(1.2, 1.6, 0), Combination(1.2, 1, 1), Combination(0.9, 0, 1))
"""B.2.4, on the seismic forces divided by R."""


class Grade(NamedTuple):
    """R for walls; the stresses over f'c at which boundary elements start and may stop; A_sh fyt / (s b_c f'c)."""

    reduction: float
    start_stress: float
    stop_stress: float
    hoop_factor: float
    hazards: tuple[str, ...]


GRADES = {
    "DMI": Grade(2.5, np.inf, np.inf, 0.0, ("low",)),
    "DMO": Grade(4.0, 0.30, 0.22, 0.06, ("low", "intermediate")),
    "DES": Grade(5.0, 0.20, 0.15, 0.09, ("low", "intermediate", "high")),
}
"""The minimum, moderate and special capacities to dissipate energy."""


@dataclass(frozen=True)
class Site:
    """The coefficients `aa` and `av` as fractions of g, `soil` A to E, and the building's use `group`, I to IV."""

    aa: float
    av: float
    soil: str
    group: str = "I"

    def __post_init__(self) -> None:
        require_range("Aa", self.aa, 0.05, 0.5)
        require_range("Av", self.av, 0.05, 0.5)
        if self.soil == "F":
            raise InputError("NSR-10 has no spectrum for soil F (A.2.4 and A.2.10). It needs a site study.")
        require_choice("soil", self.soil, SITE_FACTORS)
        require_choice(Text("use group"), self.group, IMPORTANCE)

    @property
    def hazard(self) -> str:
        """The seismic hazard, `low`, `intermediate` or `high`: A.2.3."""
        level = round(max(self.aa, self.av), 9)
        return "low" if level <= 0.1 else "intermediate" if level <= 0.2 else "high"


def acceleration(period: ArrayLike, site: Site) -> Floats:
    """S_a in m/s² at 5% damping, with its plateau carried to a period of zero, as for a fundamental mode: A.2.6.1."""
    periods = np.maximum(checked_periods(period), 1e-9)
    fa, fv = (
        np.interp(a, [0.1, 0.2, 0.3, 0.4, 0.5], f)
        for a, f in zip((site.aa, site.av), SITE_FACTORS[site.soil], strict=True)
    )
    falling = 1.2 * site.av * fv / periods * np.minimum(2.4 * fv / periods, 1)
    return IMPORTANCE[site.group] * g * np.minimum(2.5 * site.aa * fa, falling)


def approximate_period(height: float) -> float:
    """The approximate period T_a of a wall building in s, from its height in m: A.4.2.2."""
    require_range("height", height, 1, 1000, "m")
    return 0.049 * height**0.75


def force_shares(floor_masses: ArrayLike, floor_levels: ArrayLike, period: float) -> Floats:
    """Each floor's share of the base shear: A.4.3.2."""
    weights = np.asarray(floor_masses, float) * np.asarray(floor_levels, float) ** min(max(0.75 + 0.5 * period, 1), 2)
    return weights / weights.sum()


def require_grade(grade: str, site: Site) -> None:
    """Refuse a grade, `DMI`, `DMO` or `DES`, that the site's hazard does not allow: Table A.3-1."""
    require_choice("grade", grade, GRADES)
    if site.hazard not in GRADES[grade].hazards:
        raise InputError(
            "NSR-10 does not allow {grade} walls in {hazard} (Table A.3-1). Use a higher grade.",
            grade=grade,
            hazard=HAZARDS[site.hazard],
        )


def height_limit(grade: str, site: Site) -> float:
    """The height limit of bearing walls in m; infinite but in the highest hazard that the grade allows: Table A.3-1."""
    require_grade(grade, site)
    return 50.0 if site.hazard == GRADES[grade].hazards[-1] else np.inf


def minimum_ratios(grade: str, shear_stress: float, fc: float) -> tuple[float, float]:
    """The least vertical and horizontal steel ratios, under the stress V_u / A_cv in Pa.

    They are for mesh and bars up to 16 mm: C.14.3, C.11.9.8 and C.21.9.2.1.
    """
    # For DMI, half of phi V_c, over a depth of 0.8 l_w.
    threshold = 0.5 * 0.75 * 0.17 * 0.8 if grade == "DMI" else 0.083
    return (0.0012, 0.0020) if shear_stress <= threshold * root_strength(fc) else (0.0025, 0.0025)


def hoop_spacing_limit(grade: str, least_dimension: float, bar: float, hoop: float, leg_spacing: float) -> float:
    """The largest spacing of a boundary element's hoops, in m: C.21.3.5.6 for DMO, and C.21.9.6.4 for DES.

    `bar` and `hoop` are diameters.
    """
    if grade == "DMO":
        return min(8 * bar, 16 * hoop, 150 * mm, max(least_dimension / 2, 75 * mm))
    return min(least_dimension / 3, 6 * bar, spacing_for_legs(leg_spacing))


def tie_spacing_limit(grade: str, thickness: float, bar: float, tie: float) -> float:
    """The largest spacing of ties outside boundary elements in m, from the two diameters: C.7.10.5.2 and C.21.9.6.5."""
    return min(16 * bar, 48 * tie, thickness, np.inf if grade == "DMI" else 200 * mm)
