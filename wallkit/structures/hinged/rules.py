"""Hysteresis rules for a wall's hinges, in moment and curvature."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_range
from wallkit.sections import Trilinear
from wallkit.structures.hinged import _hinge_kernel as layout
from wallkit.text import Text


class Hinge(ABC):
    """What every hysteresis rule offers. Use `SinaHinge` or `BilinearHinge` for a wall, and `BeamHinge` for a beam."""

    @property
    @abstractmethod
    def stiffness(self) -> float:
        """The initial EI, in N·m². It is also that of the elastic wall around the hinge."""

    @property
    @abstractmethod
    def yield_moments(self) -> tuple[float, float]:
        """Positive and negative, as magnitudes, in N·m."""

    @property
    @abstractmethod
    def yield_curvatures(self) -> tuple[float, float]:
        """Positive and negative, as magnitudes, in 1/m."""

    @property
    @abstractmethod
    def ultimate_curvatures(self) -> tuple[float | None, float | None]:
        """Positive and negative, in 1/m; None where unknown. Past these an analysis warns."""

    @property
    @abstractmethod
    def plastic_backbone(self) -> Floats:
        """Rows of (plastic deformation, moment in N·m) under a positive push. The last line goes on for ever."""

    @abstractmethod
    def _rule_columns(self) -> dict[int, ArrayLike]:
        """The kernel's parameters that are this rule's own, by first column."""

    def moments(self, curvatures: ArrayLike) -> Floats:
        """The moments, in N·m, along a path of curvatures in 1/m that starts from rest."""
        path = np.array(curvatures, dtype=float, ndmin=1)
        if path.ndim != 1 or not np.isfinite(path).all():
            raise InputError("curvatures must be one series of finite numbers.")
        moments = np.empty_like(path)
        layout.follow(self._kernel_row()[None], np.empty((1, layout.STATE_COLUMNS)), path, moments)
        return moments

    def _kernel_row(self) -> Floats:
        shared: dict[int, ArrayLike] = {
            layout.STIFFNESS: self.stiffness,
            layout.YIELD_MOMENT: self.yield_moments,
            layout.YIELD_CURVATURE: self.yield_curvatures,
        }
        row = np.zeros(layout.PARAMETER_COLUMNS)
        for column, values in (shared | self._rule_columns()).items():
            row[column : column + np.size(values)] = values
        return row


@dataclass(frozen=True)
class SinaHinge(Hinge):
    """An asymmetric, peak-oriented hysteresis rule with pinching, after SINA (Saiidi and Sozen, 1979).

    With pinching, reloading towards a side that has yielded first aims at a point where the cracks close.

    Args:
        backbone: The trilinear curve in both senses.
        unloading_exponent: Unloading softens as the yield curvature over the peak curvature, to this power.
        closing_moment_ratio: The moment at which cracks close, over the smaller yield moment.
        closing_curvature_ratio: The curvature at which they close, over that side's peak curvature.
        pinching: If false, reloading aims straight at the peak.

    Example:
        >>> side = wallkit.sections.Backbone(cracking_moment=2e6, yield_moment=8e6, yield_curvature=0.001)
        >>> hinge = SinaHinge(wallkit.sections.Trilinear(2e10, side, side))
        >>> (hinge.moments([0.003, 0.0]) / tonf).round(1).tolist()
        [815.8, -191.0]
    """

    backbone: Trilinear
    unloading_exponent: float = 0.5
    closing_moment_ratio: float = 0.7
    closing_curvature_ratio: float = 0.75
    pinching: bool = True

    def __post_init__(self) -> None:
        require_range("unloading_exponent", self.unloading_exponent, 0, 1)
        require_range("closing_moment_ratio", self.closing_moment_ratio, 0.01, 1)
        require_range("closing_curvature_ratio", self.closing_curvature_ratio, 0, 1)

    @property
    def stiffness(self) -> float:
        return self.backbone.stiffness

    @property
    def yield_moments(self) -> tuple[float, float]:
        return self.backbone.positive.yield_moment, self.backbone.negative.yield_moment

    @property
    def yield_curvatures(self) -> tuple[float, float]:
        return self.backbone.positive.yield_curvature, self.backbone.negative.yield_curvature

    @property
    def ultimate_curvatures(self) -> tuple[float | None, float | None]:
        return self.backbone.positive.ultimate_curvature, self.backbone.negative.ultimate_curvature

    @property
    def plastic_backbone(self) -> Floats:
        side = self.backbone.positive
        at_yield = side.yield_curvature - side.yield_moment / self.stiffness
        beyond = at_yield + 1 - side.post_yield_ratio, side.yield_moment + side.post_yield_ratio * self.stiffness
        cracking = [(0, side.cracking_moment)] if at_yield > 0 else []
        return np.array([*cracking, (max(at_yield, 0), side.yield_moment), beyond])

    @property
    def closing_moment(self) -> float:
        """The moment at which the cracks close, in N·m."""
        return self.closing_moment_ratio * min(self.yield_moments)

    def _rule_columns(self) -> dict[int, ArrayLike]:
        sides = self.backbone.positive, self.backbone.negative
        return {
            layout.RULE: layout.SINA,
            layout.CRACKING_MOMENT: [side.cracking_moment for side in sides],
            layout.HARDENING: [side.post_yield_ratio * self.stiffness for side in sides],
            layout.CLOSING_MOMENT: self.closing_moment if self.pinching else np.inf,
            layout.CLOSING_FRACTION: self.closing_curvature_ratio,
            layout.UNLOADING_EXPONENT: self.unloading_exponent,
        }


@dataclass(frozen=True)
class BilinearHinge(Hinge):
    """A hysteresis rule that is elastic, and then plastic with kinematic hardening.

    Args:
        elastic_stiffness: EI, in N·m².
        positive_yield_moment, negative_yield_moment: Both as magnitudes, in N·m.
        post_yield_ratio: The slope after yield, over the elastic one.
        curvature_limits: The positive and negative ultimate curvatures, as magnitudes in 1/m, where known.

    Example:
        >>> BilinearHinge(2e10, 8e6, 6e6).moments([0.001, -0.001]).round().tolist()
        [8000000.0, -6000000.0]
    """

    elastic_stiffness: float
    positive_yield_moment: float
    negative_yield_moment: float
    post_yield_ratio: float = 0.0
    curvature_limits: tuple[float | None, float | None] = (None, None)

    def __post_init__(self) -> None:
        require_range("elastic_stiffness", self.elastic_stiffness, 1, 1e17, "N m2")
        require_range("positive_yield_moment", self.positive_yield_moment, 1, 1e12, "N m")
        require_range(Text("negative_yield_moment (a magnitude)"), self.negative_yield_moment, 1, 1e12, "N m")
        require_range("post_yield_ratio", self.post_yield_ratio, 0, 0.9)

    @classmethod
    def from_trilinear(cls, backbone: Trilinear) -> "BilinearHinge":
        """The same yield moments, with the means of the two secants to yield and of the two post-yield slopes."""
        up, down = backbone.positive, backbone.negative
        secant = (up.yield_moment / up.yield_curvature + down.yield_moment / down.yield_curvature) / 2
        slope = (up.post_yield_ratio + down.post_yield_ratio) / 2 * backbone.stiffness
        limits = up.ultimate_curvature, down.ultimate_curvature
        return cls(secant, up.yield_moment, down.yield_moment, slope / secant, limits)

    @property
    def stiffness(self) -> float:
        return self.elastic_stiffness

    @property
    def yield_moments(self) -> tuple[float, float]:
        return self.positive_yield_moment, self.negative_yield_moment

    @property
    def yield_curvatures(self) -> tuple[float, float]:
        return self.positive_yield_moment / self.stiffness, self.negative_yield_moment / self.stiffness

    @property
    def ultimate_curvatures(self) -> tuple[float | None, float | None]:
        return self.curvature_limits

    @property
    def plastic_backbone(self) -> Floats:
        strength, ratio = self.positive_yield_moment, self.post_yield_ratio
        return np.array([(0, strength), (1 - ratio, strength + ratio * self.stiffness)])

    def _rule_columns(self) -> dict[int, ArrayLike]:
        return {layout.RULE: layout.BILINEAR, layout.HARDENING: [self.post_yield_ratio * self.stiffness] * 2}
