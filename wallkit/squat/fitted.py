"""A squat wall's strength by a law fitted to tests, with its prediction interval: see docs/squat-walls.md."""

from dataclasses import dataclass

import pandas as pd

from wallkit.errors import require_kind, warn_validity
from wallkit.quantities import amount, quantity
from wallkit.quantities.display import ShownAsTable
from wallkit.squat.regression import COVERAGE, TERMS, PowerLaw, properties
from wallkit.squat.strength import flexural_shear
from wallkit.squat.wall import SquatWall
from wallkit.text import Text, joined
from wallkit.units import kN

# Fitted, not derived: `fit_law` on the walls of `ulloa2013.pooled_tests`. A test fits them again.
LAW = PowerLaw(factor=0.3203, powers=(0.3891, -0.4495, 0.3122, 0.1491, 0.1184, 0.4699, 0.1638), spread=1.535)
# The least and the greatest of those walls, rounded outwards.
RANGES = {
    "fc_mpa": (12, 104),
    "load_height_ratio": (0.28, 2),
    "section_over_web": (1, 3.6),
    "vertical_steel_stress_mpa": (0, 13),
    "horizontal_steel_stress_mpa": (0, 10.5),
    "end_steel_stress_mpa": (0.2, 11),
    "axial_stress_mpa": (0, 36),
    "web_load_ratio_pct": (0, 53),
    "aspect_ratio": (0.24, 2),
    "thickness_mm": (10, 160),
}


@dataclass(frozen=True, repr=False)
class FittedStrength(ShownAsTable):
    """A wall's strength by the fitted model. It is a prediction of a test, with no safety factor.

    Attributes:
        wall: The wall.
        strength: The median of its peak shear, in N.
        low, high: The ends of the 90% prediction interval, in N.
        flexural_shear: The shear at flexural strength, in N. It does not cap the others.
        outside_range: What lies outside the tests of the fit. The interval was not measured on such a wall.
    """

    wall: SquatWall
    strength: float
    low: float
    high: float
    flexural_shear: float
    outside_range: tuple[str, ...]

    def to_frame(self) -> pd.DataFrame:
        """One row, with the strength, its interval and the shear at flexural strength."""
        forces = {
            "strength_kn": self.strength,
            "low_strength_kn": self.low,
            "high_strength_kn": self.high,
            "flexure_kn": self.flexural_shear,
        }
        return pd.DataFrame(forces, pd.Index([self.wall.name], name="wall")) / kN

    def terms(self) -> pd.DataFrame:
        """Each property of the wall, with its power in the law, if it has one, and the range of the tests."""
        powers = dict(zip(TERMS, LAW.powers, strict=True))
        rows = {column: (value, powers.get(column), *RANGES[column]) for column, value in properties(self.wall).items()}
        index = pd.Index(list(rows), name="parameter")
        return pd.DataFrame(list(rows.values()), index, ["value", "power", "min", "max"], dtype=float)

    def _summary(self) -> str:
        summary = Text("Fitted strength, with its {coverage:.0%} prediction interval", coverage=COVERAGE)
        bends = [Text("Bending is likely to fail it first.")] * (self.low <= self.flexural_shear < self.strength)
        return joined("\n", [summary, *bends, *self._cautions()])

    def _cautions(self) -> list[str]:
        cautions: list[str] = []
        if self.outside_range:
            message = Text(
                "{wall} is outside the tests of the fitted model, so its interval may not hold. {how}.",
                wall=self.wall.name,
                how=joined("; ", self.outside_range),
            )
            cautions.append(message)
        if self.flexural_shear < self.low:
            message = Text(
                "{wall} reaches its flexural strength at {flexure:.4g}, under the fitted model's whole interval. "
                "Do not count on more than that.",
                wall=self.wall.name,
                flexure=amount(self.flexural_shear, "kn"),
            )
            cautions.append(message)
        return cautions


def fitted_strength(wall: SquatWall, *, warn: bool = True) -> FittedStrength:
    """A squat wall's peak shear by a power law fitted to tests, with a 90% prediction interval.

    Args:
        wall: A wall whose end steel is known.
        warn: Whether to warn of a wall outside the range of the tests, and of one that bending fails first.

    Example:
        >>> web = 0.004, 420 * MPa, 0.004, 420 * MPa
        >>> result = fitted_strength(SquatWall(1.5, 3.0, 0.15, 30 * MPa, *web, end_ratio=0.04, end_fy=420 * MPa))
        >>> round(result.low / kN), round(result.strength / kN), round(result.high / kN), result.outside_range
        (996, 1529, 2348, ())
    """
    require_kind("wall", wall, SquatWall, Text("Give one wall, as a SquatWall."))
    result = FittedStrength(wall, LAW(wall), *LAW.interval(wall), flexural_shear(wall), _outside_range(wall))
    for caution in result._cautions() if warn else ():
        warn_validity(caution)
    return result


def _outside_range(wall: SquatWall) -> tuple[str, ...]:
    values = properties(wall)
    return tuple(
        Text(
            "{name} is {value:.4g}, outside {low:g} to {high:g}",
            name=quantity(column).label,
            value=values[column],
            low=low,
            high=high,
        )
        for column, (low, high) in RANGES.items()
        if not low - 1e-9 <= values[column] <= high + 1e-9
    )
