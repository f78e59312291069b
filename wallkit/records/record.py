"""One component of ground acceleration, and its intensity measures."""

from dataclasses import KW_ONLY, InitVar, dataclass

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_range, warn_validity
from wallkit.quantities.display import ShownAsTable
from wallkit.text import Text
from wallkit.units import g

# About 4 g is the most ever recorded; the margin is for scaled records.
MAX_PEAK = 20 * g
# Few horizontal peaks on record pass 2 g, and a motion under 0.01 g loads no building.
FAINT_PEAK, STRONG_PEAK, STRONG_SCALED_PEAK = 0.01 * g, 2 * g, 5 * g
# A few samples are a trial pulse, however faint.
SHORTEST_MOTION = 100
SHORTEST_STEP, LONGEST_STEP = 1e-5, 0.1
FROM_FILE = Text("Use read_record(file) for a file, or library_record(name).")


@dataclass(frozen=True, eq=False, repr=False)
class Record(ShownAsTable):
    """One component of ground acceleration. A peak that suggests a slip in its units gives a warning.

    Args:
        name: What results and figures call it.
        dt: The time step, in s.
        acceleration: In m/s², at every step from time zero.
        description: Its event and station, if known.
        component: Its direction, as its file names it.

    Example:
        >>> Record("pulse", 0.01, [0, 2.5, -1, 0]).pga
        2.5
    """

    name: str
    dt: float
    acceleration: Floats
    description: str = ""
    component: str = ""
    _: KW_ONLY
    _usual_peaks: InitVar[tuple[float, float]] = (FAINT_PEAK, STRONG_PEAK)

    def __post_init__(self, _usual_peaks: tuple[float, float]) -> None:
        values = read_only(self.acceleration)
        object.__setattr__(self, "acceleration", values)
        name = self.name
        require_range(Text("The time step of {name}", name=name), self.dt, SHORTEST_STEP, LONGEST_STEP, "s")
        if values.ndim != 1 or len(values) < 2:
            raise InputError("{name} needs a single series of at least two accelerations.", name=name)
        if not np.isfinite(values).all():
            number = np.argmin(np.isfinite(values)) + 1
            raise InputError("Sample {number} of {name} is not a number. Mend the gap.", number=number, name=name)
        gaps = {"name": name, "peak": self.pga / g}
        if not 0 < self.pga <= MAX_PEAK:
            raise InputError("{name} peaks at {peak:.3g} g, which no ground motion does. Check its units.", **gaps)
        if self.pga > _usual_peaks[1]:
            warn_validity(
                "{name} peaks at {peak:.3g} g, which hardly any ground motion does. Check its units and "
                "scale: values in m/s2 or g/10 that are taken for g come out ten times too large.",
                **gaps,
            )
        elif self.pga < _usual_peaks[0] and np.count_nonzero(values) >= SHORTEST_MOTION:
            warn_validity(
                "{name} peaks at only {peak:.2g} g. Check its units: values in g or m/s2 that are taken "
                "for cm/s2 come out 981 or 100 times too small, and a Record in Python takes m/s2.",
                **gaps,
            )

    @property
    def time(self) -> Floats:
        """The time of each sample, in s."""
        return np.arange(len(self.acceleration), dtype=float) * self.dt

    @property
    def pga(self) -> float:
        """The peak ground acceleration, in m/s²."""
        return float(np.abs(self.acceleration).max())

    @property
    def arias_intensity(self) -> float:
        """The Arias intensity, π / (2g) times the integral of the squared acceleration, in m/s."""
        return float(self._arias_history()[-1])

    @property
    def significant_duration(self) -> float:
        """The time from 5% to 95% of the Arias intensity, in s."""
        history = self._arias_history()
        start, end = np.interp([0.05, 0.95], history / history[-1], self.time)
        return float(end - start)

    def scaled(self, factor: float) -> "Record":
        """A copy multiplied by `factor`, which its name then shows. A negative factor reverses the motion."""
        return self._scaled(factor, STRONG_SCALED_PEAK)

    def _scaled(self, factor: float, strong_peak: float = MAX_PEAK) -> "Record":
        """By default with no warning of units, for scaling to an intensity, which undoes any slip in them."""
        require_range(Text("The scale factor"), factor, -100, 100)
        if factor == 1:
            return self
        name, values = f"{self.name} × {factor:g}", self.acceleration * factor
        return Record(name, self.dt, values, self.description, self.component, _usual_peaks=(0, strong_peak))

    def measures(self) -> dict[str, float]:
        """Its step, its number of samples and its intensity measures, each with its unit in its key."""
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


# The two horizontal components of a station, at right angles.
Pair = tuple[Record, Record]
