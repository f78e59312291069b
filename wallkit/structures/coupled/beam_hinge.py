"""The A-B-C-D-E hinge of a coupling beam, which loses its strength in two drops."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.hinged import _hinge_kernel as layout
from wallkit.structures.hinged.rules import Hinge
from wallkit.text import Text
from wallkit.units import tonf

STATES = ("elastic", "B", "IO", "LS", "C", "E")


@dataclass(frozen=True, repr=False)
class BeamHinge(Hinge, ShownAsTable):
    """The hinge of a coupling beam: its end moment against its chord rotation, alike in both senses.

    It yields at B, peaks at C, drops at once to D, and fails at E. It unloads along its first slope. The rotation
    takes the place of a wall hinge's curvature.

    Args:
        yield_moment, peak_moment, residual_moment: At B, at C, and from D to E, in N·m.
        yield_rotation, peak_rotation, failure_rotation: At B, at C and D, and at E, in rad.

    Example:
        >>> beam = BeamHinge(300e3, 0.002, 360e3, 0.02, 60e3, 0.04)
        >>> beam.moments([0.011, 0.03]).round().tolist()
        [330000.0, 60000.0]
    """

    yield_moment: float
    yield_rotation: float
    peak_moment: float
    peak_rotation: float
    residual_moment: float
    failure_rotation: float

    def __post_init__(self) -> None:
        require_range("yield_moment", self.yield_moment, 1e-3, 1e6, "tonf")
        require_range("yield_rotation", self.yield_rotation, 1e-6, 0.1)
        require_range("peak_moment", self.peak_moment, self.yield_moment, 10 * self.yield_moment, "N m")
        require_range("peak_rotation", self.peak_rotation, 1.01 * self.peak_moment / self.stiffness, 0.5)
        require_range("residual_moment", self.residual_moment, 0, self.peak_moment, "N m")
        require_range("failure_rotation", self.failure_rotation, self.peak_rotation, 1)

    @property
    def stiffness(self) -> float:
        """The slope from A to B, in N·m/rad."""
        return self.yield_moment / self.yield_rotation

    @property
    def yield_moments(self) -> tuple[float, float]:
        return self.yield_moment, self.yield_moment

    @property
    def yield_curvatures(self) -> tuple[float, float]:
        return self.yield_rotation, self.yield_rotation

    @property
    def ultimate_curvatures(self) -> tuple[float | None, float | None]:
        return self.peak_rotation, self.peak_rotation

    @property
    def points(self) -> dict[str, tuple[float, float]]:
        """Each point's rotation in rad and moment in N·m. By FEMA 356, LS is at 0.75 of C, and IO at 0.67 of LS."""
        rising = (0, self.yield_rotation, self.peak_rotation), (0, self.yield_moment, self.peak_moment)
        levels = {"IO": 0.67 * 0.75 * self.peak_rotation, "LS": 0.75 * self.peak_rotation}
        return {
            "A": (0.0, 0.0),
            "B": (self.yield_rotation, self.yield_moment),
            **{name: (rotation, float(np.interp(rotation, *rising))) for name, rotation in levels.items()},
            "C": (self.peak_rotation, self.peak_moment),
            "D": (self.peak_rotation, self.residual_moment),
            "E": (self.failure_rotation, self.residual_moment),
        }

    @cached_property
    def plastic_limits(self) -> Floats:
        """The plastic rotations at B, IO, LS, C and E, in rad."""
        return np.array([max(self.points[name][0] - self.points[name][1] / self.stiffness, 0) for name in STATES[1:]])

    @cached_property
    def plastic_backbone(self) -> Floats:
        *_, peak, failure = self.plastic_limits
        drops = [(peak, self.residual_moment), (failure, self.residual_moment), (failure, 0), (failure + 1, 0)]
        return np.array([(0, self.yield_moment), (peak, self.peak_moment), *drops])

    def with_stiffness(self, stiffness: float) -> "BeamHinge":
        """A copy whose B slides along B-C until A-B has that slope, in N·m/rad. Escobar (2008), Figure 4.12."""
        hardening = (self.peak_moment - self.yield_moment) / (self.peak_rotation - self.yield_rotation)
        if stiffness <= self.peak_moment / self.peak_rotation:
            raise InputError("That slope passes under the hinge's peak. Give a stiffer one.")
        rotation = (self.yield_moment - hardening * self.yield_rotation) / (stiffness - hardening)
        return replace(self, yield_moment=stiffness * rotation, yield_rotation=rotation)

    def to_frame(self) -> pd.DataFrame:
        rows = [(rotation, moment / tonf) for rotation, moment in self.points.values()]
        return pd.DataFrame(rows, pd.Index(list(self.points), name="point"), ["rotation", "moment_tonf_m"])

    def _summary(self) -> str:
        return Text("Coupling-beam hinge; rotations in rad")

    def _rule_columns(self) -> dict[int, ArrayLike]:
        *_, peak, failure = self.plastic_limits
        return {
            layout.RULE: layout.DROPPING,
            layout.HARDENING: [(self.peak_moment - self.yield_moment) / peak] * 2,
            layout.RESIDUAL_MOMENT: self.residual_moment,
            layout.DROP_AT: peak,
            layout.FAILURE_AT: failure,
        }
