"""Elastic response spectra, exact for a record that is linear between its samples."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import expm

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_kind, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.records._spectrum_kernel import peak_displacements
from wallkit.records.record import FROM_FILE, Record
from wallkit.text import Text
from wallkit.units import cm, g

# Sampling a sine 32 times a cycle misses its peak by 0.5% at most.
SAMPLES_PER_CYCLE = 32


@dataclass(frozen=True, eq=False, repr=False)
class ResponseSpectrum(ShownAsTable):
    """The peak responses of linear oscillators, within the record's duration.

    Attributes:
        record_name: The record's name.
        damping: As a ratio of critical damping.
        periods: In s.
        displacement: At each period, relative to the ground, in m.
        pseudo_acceleration: At each period, ω² times the displacement, in m/s².
    """

    record_name: str
    damping: float
    periods: Floats
    displacement: Floats
    pseudo_acceleration: Floats

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "period_s": self.periods,
                "displacement_cm": self.displacement / cm,
                "pseudo_acceleration_g": self.pseudo_acceleration / g,
            }
        )

    def _summary(self) -> str:
        return Text("Response spectrum of {name}, {damping:.1%} damping", name=self.record_name, damping=self.damping)


def response_spectrum(record: Record, periods: ArrayLike | None = None, damping: float = 0.05) -> ResponseSpectrum:
    """Compute a record's elastic response spectrum, exactly for a motion that is linear between its samples.

    Args:
        record: The ground motion.
        periods: In s; by default, 100 from 0.02 to 5 s. A period of zero gives the peak ground acceleration.
        damping: As a ratio of critical damping.

    Example:
        >>> spectrum = response_spectrum(library_record("KOBE/NIS090"), periods=[0.5, 1.0])
        >>> (spectrum.pseudo_acceleration / g).round(3)
        array([1.089, 0.287])
    """
    require_kind("record", record, Record, FROM_FILE)
    require_range(Text("damping (a ratio: 0.05 for 5%)"), damping, 0, 0.99)
    periods = read_only(np.geomspace(0.02, 5, 100) if periods is None else np.atleast_1d(periods))
    flexible = periods != 0
    if periods.ndim != 1 or not np.all((periods[flexible] >= 1e-3) & (periods[flexible] <= 100)):
        raise InputError("periods must be a list of values in seconds, each zero or from 0.001 to 100.")
    omega = 2 * np.pi / periods[flexible]
    needed = np.ceil(SAMPLES_PER_CYCLE * record.dt / np.maximum(periods[flexible], record.dt))
    substeps = 2 ** np.ceil(np.log2(needed))  # Few kinds, since the oscillators of a kind run together.
    step = record.dt / substeps

    rates = np.zeros((len(omega), 4, 4))
    rates[:, 0, 1] = 1
    rates[:, 1, 0], rates[:, 1, 1], rates[:, 1, 2] = -(omega**2), -2 * damping * omega, -1
    rates[:, 2, 3] = 1 / step
    displacement, acceleration = np.zeros(len(periods)), np.full(len(periods), record.pga)
    for count in np.unique(substeps):
        alike = substeps == count
        transitions = expm(rates[alike] * record.dt / count)
        displacement[np.flatnonzero(flexible)[alike]] = peak_displacements(record.acceleration, transitions, int(count))
    acceleration[flexible] = displacement[flexible] * omega**2
    return ResponseSpectrum(record.name, damping, periods, read_only(displacement), read_only(acceleration))
