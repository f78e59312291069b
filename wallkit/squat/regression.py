"""A power law for a squat wall's strength: its form, its fit to tests, and its interval from unseen series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from wallkit._arrays import Floats
from wallkit.errors import InputError
from wallkit.squat.wall import SquatWall
from wallkit.units import MPa, mm, percent

COVERAGE = 0.9
# A stress that may be zero enters as 1 + stress, so that a wall without it keeps the rest of its strength.
STRESSES = ("vertical_steel_stress_mpa", "horizontal_steel_stress_mpa", "end_steel_stress_mpa", "axial_stress_mpa")
TERMS = ("fc_mpa", "load_height_ratio", "section_over_web", *STRESSES)


def properties(wall: SquatWall) -> dict[str, float]:
    """By column: the law's `TERMS`, and then three that only bound its range."""
    if wall.end_ratio is None:
        raise InputError("{wall} has no end steel, which the fitted model needs. Give its end_ratio.", wall=wall.name)
    along, across = wall.end
    return {
        "fc_mpa": wall.fc / MPa,
        "load_height_ratio": wall.lever / wall.length,
        "section_over_web": 1 + 2 * along * (across - wall.thickness) / wall.web_area,
        "vertical_steel_stress_mpa": wall.vertical_ratio * wall.vertical_fy / MPa,
        "horizontal_steel_stress_mpa": wall.horizontal_ratio * wall.horizontal_fy / MPa,
        "end_steel_stress_mpa": wall.end_ratio * along * across * wall.end_fy / wall.web_area / MPa,
        "axial_stress_mpa": wall.axial_load / wall.web_area / MPa,
        "web_load_ratio_pct": wall.load_ratio / percent,
        "aspect_ratio": wall.aspect_ratio,
        "thickness_mm": wall.thickness / mm,
    }


@dataclass(frozen=True)
class PowerLaw:
    """V / (tw Lw) in MPa is `factor` times each of the `TERMS` to its power.

    The prediction interval runs from that strength over `spread` to that strength times it.
    """

    factor: float
    powers: tuple[float, ...]
    spread: float

    def __call__(self, wall: SquatWall) -> float:
        """The median strength, in N."""
        return self.factor * math.prod(map(pow, _bases(wall), self.powers)) * MPa * wall.web_area

    def interval(self, wall: SquatWall) -> tuple[float, float]:
        """Its two ends, in N."""
        return self(wall) / self.spread, self(wall) * self.spread


def fit_law(walls: Sequence[SquatWall], series: Sequence[str]) -> PowerLaw:
    """Least squares on the logarithms. `series` names the test series of each wall."""
    return _fit(*_logarithms(walls), np.array(series))


def laws_without_each(walls: Sequence[SquatWall], series: Sequence[str]) -> dict[str, PowerLaw]:
    """By series, the law of all the others. The one left out has no part in the spread either."""
    (terms, stresses), labels = _logarithms(walls), np.array(series)
    kept = {name: labels != name for name in series}
    return {name: _fit(terms[rest], stresses[rest], labels[rest]) for name, rest in kept.items()}


def _bases(wall: SquatWall) -> list[float]:
    values = properties(wall)
    return [1 + values[term] if term in STRESSES else values[term] for term in TERMS]


def _logarithms(walls: Sequence[SquatWall]) -> tuple[Floats, Floats]:
    if untested := [wall.name for wall in walls if wall.measured_shear is None]:
        raise InputError("{wall} has no measured_shear, which a fit needs. Give it one.", wall=untested[0])
    stresses = [(wall.measured_shear or math.nan) / wall.web_area / MPa for wall in walls]
    return np.log([(math.e, *_bases(wall)) for wall in walls]), np.log(stresses)


def _fit(terms: Floats, stresses: Floats, labels: np.ndarray) -> PowerLaw:
    # The walls of a series share their errors, so a fit's own residuals understate those of a new wall.
    errors, names = np.empty(len(stresses)), np.unique(labels)
    for name in names:
        out = labels == name
        errors[out] = stresses[out] - terms[out] @ _solve(terms[~out], stresses[~out])
    # For the same reason, Student's t counts the series and not the walls.
    half_width = stdtrit(len(names) - 1, (1 + COVERAGE) / 2) * np.sqrt(np.mean(errors**2))
    constant, *powers = _solve(terms, stresses).tolist()
    return PowerLaw(math.exp(constant), tuple(powers), math.exp(half_width))


def _solve(terms: Floats, stresses: Floats) -> Floats:
    solution, _, rank, _ = np.linalg.lstsq(terms, stresses)
    if rank < terms.shape[1]:
        raise InputError("With a series left out, these tests do not vary in every term of the fit. Add series.")
    return solution.astype(float)
