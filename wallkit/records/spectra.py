"""Elastic response spectra, exact for a record that is linear between its samples."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import expm

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_kind, require_range, warn_validity
from wallkit.quantities.display import ShownAsTable
from wallkit.records._directions import is_vertical
from wallkit.records._spectrum_kernel import peak_displacements, peak_resultants
from wallkit.records.record import FROM_FILE, Pair, Record
from wallkit.text import Text
from wallkit.units import cm, g

# Sampling a sine 32 times a cycle misses its peak by 0.5% at most.
SAMPLES_PER_CYCLE = 32


@dataclass(frozen=True, eq=False, repr=False)
class ResponseSpectrum(ShownAsTable):
    """The peak responses of linear oscillators, within the record's duration.

    Attributes:
        record_name: The record's name, or both of a pair's.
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


def response_spectrum(
    record: Record | Pair, periods: ArrayLike | None = None, damping: float = 0.05
) -> ResponseSpectrum:
    """Compute a record's elastic response spectrum, exactly for a motion that is linear between its samples.

    Args:
        record: The ground motion. A pair of horizontals at right angles gives their maximum-direction spectrum: at each
            period, the largest response in any direction of the plan.
        periods: In s; by default, 100 from 0.02 to 5 s. A period of zero gives the peak ground acceleration.
        damping: As a ratio of critical damping.

    Example:
        >>> spectrum = response_spectrum(library_record("KOBE/NIS090"), periods=[0.5, 1.0])
        >>> (spectrum.pseudo_acceleration / g).round(3)
        array([1.089, 0.287])
    """
    parts = components_of(record)
    dt, grounds = parts[0].dt, _side_by_side(*parts) if len(parts) == 2 else [parts[0].acceleration]
    require_range(Text("damping (a ratio: 0.05 for 5%)"), damping, 0, 0.99)
    periods = read_only(np.geomspace(0.02, 5, 100) if periods is None else np.atleast_1d(periods))
    flexible = periods != 0
    if periods.ndim != 1 or not np.all((periods[flexible] >= 1e-3) & (periods[flexible] <= 100)):
        raise InputError("periods must be a list of values in seconds, each zero or from 0.001 to 100.")
    omega = 2 * np.pi / periods[flexible]
    needed = np.ceil(SAMPLES_PER_CYCLE * dt / np.maximum(periods[flexible], dt))
    substeps = 2 ** np.ceil(np.log2(needed))  # Few kinds, since the oscillators of a kind run together.
    step = dt / substeps

    rates = np.zeros((len(omega), 4, 4))
    rates[:, 0, 1] = 1
    rates[:, 1, 0], rates[:, 1, 1], rates[:, 1, 2] = -(omega**2), -2 * damping * omega, -1
    rates[:, 2, 3] = 1 / step
    displacement, acceleration = np.zeros(len(periods)), np.full(len(periods), np.linalg.norm(grounds, axis=0).max())
    for count in np.unique(substeps):
        alike = substeps == count
        transitions = expm(rates[alike] * dt / count)
        if len(grounds) == 2:
            peaks = peak_resultants(grounds[0], grounds[1], transitions, int(count))
        else:
            peaks = peak_displacements(grounds[0], transitions, int(count))
        displacement[np.flatnonzero(flexible)[alike]] = peaks
    acceleration[flexible] = displacement[flexible] * omega**2
    return ResponseSpectrum(motion_name(record), damping, periods, read_only(displacement), read_only(acceleration))


def components_of(motion: Record | Pair) -> list[Record]:
    parts = list(motion) if isinstance(motion, tuple | list) else [motion]
    for part in parts:
        require_kind("record", part, Record, FROM_FILE)
    if not isinstance(motion, Record) and len(parts) != 2:
        raise InputError("A pair has two components, not {count}. Give a station's two horizontals.", count=len(parts))
    return parts


def motion_name(motion: Record | Pair) -> str:
    return " + ".join(part.name for part in components_of(motion))


def _side_by_side(first: Record, second: Record) -> list[Floats]:
    """They start together, and the shorter ends in zeros."""
    names = {"first": first.name, "second": second.name}
    if vertical := [each.name for each in (first, second) if is_vertical(each.component)]:
        raise InputError("{name} is a vertical. A pair is a station's two horizontals.", name=vertical[0])
    if not np.isclose(first.dt, second.dt, rtol=1e-6, atol=0):
        raise InputError("{first} and {second} differ in time step. A pair is a station's two horizontals.", **names)
    if np.array_equal(first.acceleration, second.acceleration):
        warn_validity(
            "{first} and {second} are one motion, so as a pair their spectrum is 1.41 times its own.", **names
        )
    elif first.component and first.component == second.component:
        warn_validity("{first} and {second} name the same direction. A pair is a station's two horizontals.", **names)
    length = max(len(first.acceleration), len(second.acceleration))
    return [read_only(np.pad(each.acceleration, (0, length - len(each.acceleration)))) for each in (first, second)]
