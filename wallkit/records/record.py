"""One component of ground acceleration, and its intensity measures."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid

from wallkit._arrays import Floats, read_only
from wallkit._display import ShownAsTable
from wallkit.errors import InputError, require_range
from wallkit.units import g

# About 4 g is the most ever recorded; the margin is for scaled records.
MAX_PEAK = 20 * g
_VERTICAL = re.compile(r"(?<![a-z])(up|dwn|down|u-?d|v|ver|vert\w*|vrt|a?z|[beh][hln]z|accz)(?![a-z])", re.IGNORECASE)


def is_vertical(component: str) -> bool:
    return bool(_VERTICAL.search(component))


@dataclass(frozen=True, eq=False, repr=False)
class Record(ShownAsTable):
    """`acceleration` in m/s2, every `dt` seconds from time zero. `component` is as its file names it."""

    name: str
    dt: float
    acceleration: Floats
    description: str = ""
    component: str = ""

    def __post_init__(self) -> None:
        values = read_only(self.acceleration)
        object.__setattr__(self, "acceleration", values)
        require_range(f"The time step of {self.name}", self.dt, 1e-5, 0.1, "s")
        if values.ndim != 1 or len(values) < 2:
            raise InputError(f"{self.name} needs a single series of at least two accelerations.")
        if not np.isfinite(values).all():
            raise InputError(
                f"Sample {np.argmin(np.isfinite(values)) + 1} of {self.name} is not a number. Mend the gap."
            )
        if not 0 < self.pga <= MAX_PEAK:
            raise InputError(
                f"{self.name} peaks at {self.pga / g:.3g} g, which no ground motion does. Check its units."
            )

    @property
    def time(self) -> Floats:
        return np.arange(len(self.acceleration), dtype=float) * self.dt

    @property
    def pga(self) -> float:
        """Peak ground acceleration."""
        return float(np.abs(self.acceleration).max())

    @property
    def arias_intensity(self) -> float:
        """pi / (2 g) times the integral of the squared acceleration, in m/s."""
        return float(self._arias_history()[-1])

    @property
    def significant_duration(self) -> float:
        """Time from 5% to 95% of the Arias intensity."""
        history = self._arias_history()
        start, end = np.interp([0.05, 0.95], history / history[-1], self.time)
        return float(end - start)

    def scaled(self, factor: float) -> "Record":
        """A negative factor reverses the motion. The name shows the factor, so the result passes for no original."""
        require_range("The scale factor", factor, -100, 100)
        if factor == 1:
            return self
        return replace(self, name=f"{self.name} × {factor:g}", acceleration=self.acceleration * factor)

    def measures(self) -> dict[str, float]:
        return {
            "dt_s": self.dt,
            "npts": len(self.acceleration),
            "pga_g": self.pga / g,
            "arias_intensity_m_s": self.arias_intensity,
            "significant_duration_s": self.significant_duration,
        }

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame([self.measures()], index=pd.Index([self.name], name="record"))

    def _summary(self) -> str:
        return self.description or self.name

    def _arias_history(self) -> Floats:
        return np.pi / (2 * g) * cumulative_trapezoid(self.acceleration**2, dx=self.dt, initial=0)
