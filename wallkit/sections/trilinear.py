"""The trilinear idealisation of a wall's two moment-curvature curves, which feeds its hinge."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_range, warn_validity
from wallkit.quantities import amount
from wallkit.quantities.display import ShownAsTable
from wallkit.sections.curves import MomentCurvature
from wallkit.sections.geometry import sense_text
from wallkit.text import Text
from wallkit.units import percent, tonf

# The shared stiffness can lift the weaker sense's cracking corner past yield, where it cannot be.
MAX_CRACKING_SHARE = 0.9


@dataclass(frozen=True)
class Backbone:
    """One sense of a trilinear moment-curvature curve, in magnitudes.

    Args:
        cracking_moment, yield_moment: In N·m.
        yield_curvature, ultimate_curvature: In 1/m. The ultimate one may be left out.
        post_yield_ratio: The slope after yield, over the initial stiffness.

    Example:
        >>> side = Backbone(400 * tonf * m, 1000 * tonf * m, yield_curvature=0.001, post_yield_ratio=0.01)
    """

    cracking_moment: float
    yield_moment: float
    yield_curvature: float
    post_yield_ratio: float = 0.0
    ultimate_curvature: float | None = None

    def __post_init__(self) -> None:
        require_range("yield_moment", self.yield_moment, 1, 1e12, "N m")
        require_range("cracking_moment", self.cracking_moment, 1e-3, 1e12, "N m")
        require_range("yield_curvature", self.yield_curvature, 1e-6, 0.5, "1/m")
        require_range("post_yield_ratio", self.post_yield_ratio, 0, 0.5)
        if self.ultimate_curvature is not None:
            require_range("ultimate_curvature", self.ultimate_curvature, self.yield_curvature, 5, "1/m")
        if self.cracking_moment >= self.yield_moment:
            raise InputError("The cracking moment must be below the yield moment. Check that they are not swapped.")


@dataclass(frozen=True, repr=False)
class Trilinear(ShownAsTable):
    """A trilinear moment-curvature curve in both senses, for a wall's hinge. `fit_trilinear` makes one from a section.

    Args:
        stiffness: The initial EI, which both senses share, in N·m².
        positive, negative: The backbone of each sense.

    Example:
        >>> side = Backbone(400 * tonf * m, 1000 * tonf * m, yield_curvature=0.001)
        >>> round(Trilinear(2e6 * tonf * m**2, side, side).cracked_ratio(side), 3)
        0.375
    """

    stiffness: float
    positive: Backbone
    negative: Backbone

    def __post_init__(self) -> None:
        require_range("stiffness", self.stiffness, 1, 1e17, "N m2")
        for side in (self.positive, self.negative):
            if (secant := side.yield_moment / side.yield_curvature) > self.stiffness * (1 + 1e-12):
                raise InputError(
                    "The initial stiffness, {stiffness}, is below the secant to the yield point, {secant}. "
                    "Check the yield curvature.",
                    stiffness=amount(self.stiffness, "tonf_times_m2"),
                    secant=amount(secant, "tonf_times_m2"),
                )

    def cracked_ratio(self, side: Backbone) -> float:
        """Slope from cracking to yield over the initial stiffness: the alpha or beta of the SINA rule."""
        rise = side.yield_moment - side.cracking_moment
        return rise / (side.yield_curvature * self.stiffness - side.cracking_moment)

    def corners(self, side: Backbone) -> tuple[Floats, Floats]:
        """Curvatures in 1/m and moments in N·m, up to the ultimate curvature, or to ten times yield without one."""
        end = side.ultimate_curvature or 10 * side.yield_curvature
        last = side.yield_moment + side.post_yield_ratio * self.stiffness * (end - side.yield_curvature)
        return (
            np.array([0, side.cracking_moment / self.stiffness, side.yield_curvature, end]),
            np.array([0, side.cracking_moment, side.yield_moment, last]),
        )

    def to_frame(self) -> pd.DataFrame:
        rows = [
            {
                "cracking_moment_tonf_m": side.cracking_moment / tonf,
                "cracked_stiffness_ratio": self.cracked_ratio(side),
                "yield_moment_tonf_m": side.yield_moment / tonf,
                "yield_curvature_per_m": side.yield_curvature,
                "post_yield_ratio_pct": side.post_yield_ratio / percent,
            }
            for side in (self.positive, self.negative)
        ]
        return pd.DataFrame(rows, index=pd.Index(["positive", "negative"], name="direction"))

    def _summary(self) -> str:
        return Text("Trilinear curve with an initial stiffness of {ei}", ei=amount(self.stiffness, "tonf_times_m2"))


def fit_trilinear(positive: MomentCurvature, negative: MomentCurvature) -> Trilinear:
    """Fit a trilinear curve that keeps each curve's cracking curvature, nominal yield point and ultimate point.

    Its initial stiffness is the mean of the two secants to the cracking points, and at least each secant to yield.

    Args:
        positive, negative: The section's moment-curvature curves in two opposite senses.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> senses = "flange_in_tension", "flange_in_compression"
        >>> fit = fit_trilinear(*(moment_curvature(section, 1000 * tonf, sense) for sense in senses))
        >>> round(fit.positive.yield_moment / (tonf * m))
        8316
    """
    return fit_named(positive, negative, Text("the section"))


def fit_named(positive: MomentCurvature, negative: MomentCurvature, section: Text) -> Trilinear:
    """As `fit_trilinear`, where `section` is what a warning calls it."""
    points = []
    for curve in (positive, negative):
        if curve.nominal_yield is None or curve.cracking is None:
            raise InputError(
                "With {sense} under {load:.0f} the section does not yield ({end}), so no hinge fits it. "
                "Reduce the axial load, or confine the compressed end."
                if curve.nominal_yield is None
                else "With {sense} under {load:.0f} the section is cracked by its axial load alone ({end}), so no "
                "hinge fits it. Reduce the axial load, or confine the compressed end.",
                sense=sense_text(curve.sense),
                load=amount(curve.axial_load, "tonf"),
                end=curve.stop_reason,
            )
        points.append((curve, curve.cracking, curve.nominal_yield))
    secants = [cracking.moment / cracking.curvature for _, cracking, _ in points]
    stiffness = max(sum(secants) / 2, *(yielding.moment / yielding.curvature for _, _, yielding in points))

    sides = []
    for curve, cracking, yielding in points:
        slope = (curve.ultimate.moment - yielding.moment) / (curve.ultimate.curvature - yielding.curvature)
        if slope < 0:
            warn_validity(
                "With {sense} {section} loses strength after yield; its hinge keeps it instead.",
                section=section,
                sense=sense_text(curve.sense),
            )
        cracking_moment = min(stiffness * cracking.curvature, MAX_CRACKING_SHARE * yielding.moment)
        ratio = float(np.clip(slope / stiffness, 0, 0.5))
        sides.append(Backbone(cracking_moment, yielding.moment, yielding.curvature, ratio, curve.ultimate.curvature))
    return Trilinear(stiffness, *sides)
