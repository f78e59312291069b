"""A squat wall as one panel of softened concrete, pushed in shear: Ulloa (2013), chapters 2, 3 and 6."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.errors import ConvergenceError, InputError, require_choice, require_count, require_range, warn_validity
from wallkit.quantities import term
from wallkit.quantities.display import ShownAsTable
from wallkit.squat import _panel_kernel as kernel
from wallkit.squat.angles import PUBLISHED_FITS, kassem_angle, kernel_panel
from wallkit.squat.wall import SquatWall
from wallkit.text import Text, joined
from wallkit.units import kN, percent

ROTATING_MODELS = {"both_strains": kernel.BOTH_STRAINS, "horizontal_strain": kernel.HORIZONTAL_STRAIN}
PANEL_MODELS = (*ROTATING_MODELS, *PUBLISHED_FITS, "kassem")
MAX_RESIDUAL = 1e-8
WEAKENED_BY_LOAD = Text(
    "The thesis's fit of that angle falls too fast with the load. Use fixed_at_half_tension for a loaded wall."
)


@dataclass(frozen=True, eq=False, repr=False)
class PanelCurve(ShownAsTable):
    """A squat wall's shear against its shear drift, as arrays along the curve.

    Attributes:
        wall, model: The wall, and the model's name.
        drift, shear: The shear drift as a fraction, and the shear in N.
        angle: The strut's, in degrees from the vertical.
        strut_strain, crack_strain, vertical_strain: The strut's shortening; the elongations across it and upwards.
        residual: The vertical stress left unbalanced, over fc. Only `both_strains`, with no equilibrium, leaves any.
        stop_reason, crushed: Why the curve ends, and whether that is because the strut crushed.
    """

    wall: SquatWall
    model: str
    drift: Floats
    shear: Floats
    angle: Floats
    strut_strain: Floats
    crack_strain: Floats
    vertical_strain: Floats
    residual: Floats
    stop_reason: str
    crushed: bool = False

    @property
    def peak_shear(self) -> float:
        """The largest shear, in N."""
        return float(self.shear.max())

    @property
    def peak_drift(self) -> float:
        """The drift at the peak shear; where the peak is a plateau, at its end."""
        return float(self.drift[self._peak])

    @property
    def crest_drift(self) -> float:
        """The drift where the shear starts its last fall. A lightly reinforced wall peaks earlier, at cracking."""
        return float(self.drift[self._crest])

    def drift_at_loss(self, loss: float = 0.1) -> float | None:
        """The drift where the shear has lost that share of its last crest, or the strut crushes; None if neither."""
        require_range("loss", loss, 0.001, 1)
        shears, drifts = self.shear[self._crest :], self.drift[self._crest :]
        if not (index := int(np.argmax(shears < (1 - loss) * shears[0]))):
            return float(drifts[-1]) if self.crushed else None
        return float(np.interp((1 - loss) * shears[0], shears[[index, index - 1]], drifts[[index, index - 1]]))

    def to_frame(self) -> pd.DataFrame:
        row = {"peak_shear_kn": self.peak_shear / kN, "peak_drift_pct": self.peak_drift / percent}
        return pd.DataFrame(
            [row | {"angle_deg": self.angle[self._peak], "strut_strain": self.strut_strain[self._peak]}]
        )

    def _summary(self) -> str:
        return Text(
            "{wall}, {model}; {end}. The drift, angle and strain are those at the peak shear.",
            wall=self.wall.name,
            model=_shown(self.model),
            end=self.stop_reason,
        )

    @property
    def _peak(self) -> int:
        return int(np.flatnonzero(self.shear >= self.peak_shear * (1 - 1e-6))[-1])

    @property
    def _crest(self) -> int:
        holding = np.diff(self.shear, prepend=0) >= -1e-7 * self.peak_shear
        return int(np.flatnonzero(holding & (self.shear > 0.01 * self.peak_shear))[-1])


def panel_curve(
    wall: SquatWall,
    model: str | float = "fixed_at_half_tension",
    *,
    max_drift: float = 0.04,
    points: int = 200,
    warn: bool = True,
) -> PanelCurve:
    """Push a squat wall in shear as one panel of softened concrete, until its strut crushes.

    Args:
        wall: The wall.
        model: One of `PANEL_MODELS`, or a fixed angle of the strut in degrees from the vertical.
        max_drift: The shear drift at which to stop, as a fraction.
        points: How many steps lead to that drift.
        warn: Whether to warn of a wall outside the models' calibration, or one that its axial load weakens.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> round(panel_curve(wall).peak_shear / kN)
        2173
    """
    require_range("max_drift", max_drift, 1e-4, 0.1)
    require_count("points", points, 20, 100_000)
    if warn and (outside := wall.outside_calibration):
        warn_validity(
            "{wall} is outside the panel models' calibration: its {how}.", wall=wall.name, how=joined("; ", outside)
        )
    if isinstance(model, str) and model in ROTATING_MODELS:
        panel = kernel_panel(wall, ROTATING_MODELS[model])
    else:
        panel = kernel_panel(wall, kernel.FIXED_ANGLE, fixed_angle(wall, model))
    name = model if isinstance(model, str) else Text("fixed at {angle:.1f}°", angle=model)
    # Close together at first, where the concrete cracks.
    rows, finished = kernel.trace(panel, max_drift * np.linspace(0, 1, points + 1)[1:] ** 2.5)
    if not len(rows):
        raise InputError("The panel of {wall} cannot carry its axial load. Reduce the load.", wall=wall.name)
    if panel.kind != kernel.BOTH_STRAINS and not np.abs(rows[:, kernel.RESIDUAL]).max() <= MAX_RESIDUAL:
        raise ConvergenceError(
            "The panel of {wall} is out of equilibrium under {model}. Use more points.",
            wall=wall.name,
            model=_shown(name),
        )
    if warn and model == "fixed_at_cracking" and is_weakened_by_load(wall):
        warn_validity(
            "By fixed_at_cracking, {wall} is weaker than it would be under less axial load. {why}",
            wall=wall.name,
            why=WEAKENED_BY_LOAD,
        )
    drift, stress, tangent, strut, crack, vertical, residual = rows.T[: kernel.RESIDUAL + 1]
    shear = stress * wall.thickness * wall.effective_length
    columns = drift, shear, np.degrees(np.arctan(tangent)), -strut, crack, vertical, residual
    reason = Text("it reached a drift of {drift:.1%}", drift=max_drift) if finished else Text("the strut crushed")
    return PanelCurve(wall, name, *map(read_only, columns), reason, not finished)  # type: ignore[call-arg, arg-type]


def is_weakened_by_load(wall: SquatWall) -> bool:
    """Whether `fixed_at_cracking` gives over 1% less strength than with half of the axial load, or with none."""
    if not wall.axial_load:
        return False
    loaded, *lighter = (
        panel_curve(replace(wall, axial_load=share * wall.axial_load), "fixed_at_cracking", warn=False).peak_shear
        for share in (1, 0.5, 0)
    )
    return loaded < 0.99 * max(lighter)


def fixed_angle(wall: SquatWall, model: str | float) -> float:
    """The strut's angle in degrees from the vertical, under a model that fixes it.

    Args:
        wall: The wall.
        model: `fixed_at_cracking`, `fixed_at_half_tension`, `fixed_at_open_crack`, `kassem`, or an angle in degrees.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> round(fixed_angle(wall, "fixed_at_half_tension"), 1)
        57.1
    """
    if not isinstance(model, str):
        require_range(Text("The strut's angle"), model, 0.1, 89.9, Text("degrees"))
        return model
    require_choice(Text("panel model"), model, PANEL_MODELS)
    require_choice(Text("fixed-angle model"), model, PANEL_MODELS[len(ROTATING_MODELS) :])
    if model in PUBLISHED_FITS:
        return PUBLISHED_FITS[model][wall.double_curvature](wall)
    if (angle := kassem_angle(wall)) is None:
        raise InputError(
            "Kassem's angle is out of range for {wall}: it needs web steel both ways, and a result between 0 and "
            "90 degrees. Use another model.",
            wall=wall.name,
        )
    return angle


def _shown(model: str) -> str:
    return term(model) if model in PANEL_MODELS else model
