"""Scale records in amplitude, so that their mean spectrum covers a target. See docs/records.md."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, refusal_at, require_range, warn_validity
from wallkit.quantities.display import ShownAsTable
from wallkit.records.record import Pair, Record
from wallkit.records.spectra import ResponseSpectrum, components_of, motion_name, response_spectrum
from wallkit.text import Text, joined
from wallkit.units import g

# ASCE 7-16, chapter 16. The ends of the range are multiples of the first period.
SHORTEST, LONGEST, FLOOR, FEWEST_PAIRS = 0.2, 2.0, 0.9, 11
# Over that range they are under 1% apart, which is well within the width of a 5%-damped peak.
PERIOD_COUNT = 250
# A rule of thumb, and no clause of a code.
LARGE_FACTOR = 4.0

Motion = Record | Pair
Target: TypeAlias = (
    Callable[[float], ArrayLike] | tuple[ArrayLike, ArrayLike] | pd.Series | pd.DataFrame | ResponseSpectrum
)


@dataclass(frozen=True, eq=False, repr=False)
class SpectrumScaling(ShownAsTable):
    """The result of `scale_to_spectrum`. For pairs, each spectrum is that of the maximum direction.

    Attributes:
        factors: By the name of each record or pair.
        records: Under the same names, each record or pair once it is scaled.
        periods: Those of the range, in s.
        target: At each period, in m/s².
        spectra: Of the scaled records, in m/s², with a row for each and a column for each period.
        floor: The share of the target under which their mean may not fall.
        lift: The part of every factor that raises the mean to that floor; 1 if it was already above.
    """

    factors: dict[str, float]
    records: dict[str, Motion]
    periods: Floats
    target: Floats
    spectra: Floats
    floor: float
    lift: float

    @property
    def mean(self) -> Floats:
        """The arithmetic mean of the scaled spectra at each period, in m/s²."""
        return np.asarray(self.spectra.mean(axis=0))

    @property
    def paired(self) -> bool:
        """Whether pairs were scaled, and not single components."""
        return not isinstance(next(iter(self.records.values())), Record)

    def to_frame(self) -> pd.DataFrame:
        ratios = self.spectra / self.target
        columns = {
            "factor": list(self.factors.values()),
            "pga_g": [max(each.pga for each in components_of(motion)) / g for motion in self.records.values()],
            "least_over_target": ratios.min(axis=1),
            "most_over_target": ratios.max(axis=1),
        }
        return pd.DataFrame(columns, pd.Index(list(self.factors), name="record"))

    def _summary(self) -> str:
        ratios, count = self.mean / self.target, len(self.factors)
        what = Text("Scaled pairs: {count}." if self.paired else "Scaled single components: {count}.", count=count)
        fit = Text(
            "From {shortest:.3g} to {longest:.3g} s, their mean spectrum is {least:.0%} to {most:.0%} of the target.",
            shortest=self.periods[0],
            longest=self.periods[-1],
            least=ratios.min(),
            most=ratios.max(),
        )
        # A target given in g passes for a weak one in m/s², so its size is shown.
        size = Text("The target peaks at {peak:.2f} g.", peak=self.target.max() / g)
        few = Text("ASCE 7-16 asks for at least {fewest} pairs.", fewest=FEWEST_PAIRS)
        return joined(" ", [what, fit, size] + ([] if self.paired and count >= FEWEST_PAIRS else [few]))


def scale_to_spectrum(
    records: Motion | Sequence[Motion] | Mapping[str, Motion],
    target: Target,
    period: float | tuple[float, float],
    *,
    floor: float = FLOOR,
    damping: float | None = None,
) -> SpectrumScaling:
    """Scale records, or pairs of them, so that their mean spectrum covers a target over a range of periods.

    Each first gets the factor that fits it best to the target, by least squares on the logarithms. If their mean then
    dips under the floor, all are raised alike until it does not. A pair takes one factor, from its maximum-direction
    spectrum. A factor over 4, or under a quarter, gives a warning.

    Args:
        records: A `Record`, or a pair as a tuple of two. A suite is a list of either kind, or a mapping by name.
        target: Pseudo-accelerations in m/s²: a function of the period in s, a tuple `(periods, accelerations)`, a
            Series by period, or a `ResponseSpectrum`. Or a DataFrame with `period_s` and `pseudo_acceleration_g`.
            A Series whose name ends in `_g` is in g too. A table is interpolated linearly, and must cover the range.
        period: The building's first period T in s, for a range of 0.2 T to 2 T; or the range, `(shortest, longest)`.
        floor: The share of the target that the mean must reach at every period of the range.
        damping: That of the target, as a ratio of critical damping. By default a `ResponseSpectrum`'s own, or 0.05.

    Example:
        >>> from wallkit.codes import nch433_ds61 as nch433
        >>> site, pair = nch433.Site(3, "C"), library_pair("KOBE/Nishi-Akashi")
        >>> scaling = scale_to_spectrum({"Kobe": pair}, lambda period: nch433.design_acceleration(period, site), 0.5)
        >>> first, second = scaling.records["Kobe"]
        >>> print(f"{scaling.factors['Kobe']:.2f}, {min(scaling.mean / scaling.target):.0%}")
        1.24, 90%
    """
    suite, periods = _suite(records), _periods(period)
    require_range(Text("floor (a share: 0.9 for 90%)"), floor, 0, 2)
    wanted, damping = _target_at(target, periods), _damping(target, damping)
    spectra = np.array([response_spectrum(each, periods, damping).pseudo_acceleration for each in suite.values()])
    fits = np.exp(np.log(wanted / spectra).mean(axis=1))
    lift = max(1.0, floor / float(np.min((fits[:, None] * spectra).mean(axis=0) / wanted)))
    factors = dict(zip(suite, (lift * fits).tolist(), strict=True))
    scaled = {name: _scaled(name, suite[name], factor) for name, factor in factors.items()}
    _warn_of_factors(factors)
    spectra = read_only(lift * fits[:, None] * spectra)
    return SpectrumScaling(factors, scaled, periods, wanted, spectra, floor, lift)


def _suite(records: Any) -> dict[str, Motion]:
    is_pair = isinstance(records, tuple) and len(records) == 2 and all(isinstance(each, Record) for each in records)
    if isinstance(records, Mapping):
        names, motions = list(records), list(records.values())
    else:
        motions = list(records) if isinstance(records, list | tuple) and not is_pair else [records]
        names = [motion_name(each) for each in motions]
    if not motions:
        raise InputError("There is no record to scale. Give at least one; Chile's need: wallkit fetch chile")
    if len({len(components_of(each)) for each in motions}) > 1:
        raise InputError("The suite mixes pairs with single components, whose spectra differ. Scale them apart.")
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError("Two records are called {name}. Give them in a mapping, each by a name.", name=repeated[0])
    return dict(zip(names, motions, strict=True))


def _periods(period: Any) -> Floats:
    if not isinstance(period, list | tuple | np.ndarray) or np.ndim(period) == 0:
        require_range("period", period, 0.005, 50, "s")
        period = SHORTEST * period, LONGEST * period
    if len(period) != 2:
        raise InputError("period takes the first period, or the two ends of a range, not {count}.", count=len(period))
    shortest, longest = period
    require_range(Text("The shortest period"), shortest, 0.001, 100, "s")
    require_range(Text("The longest period"), longest, shortest, 100, "s")
    return read_only(np.geomspace(shortest, longest, PERIOD_COUNT))


def _damping(target: Any, given: float | None) -> float:
    if not isinstance(target, ResponseSpectrum):
        return 0.05 if given is None else given
    if given not in (None, target.damping):
        raise InputError("The target has {own:.1%} damping. Leave damping out, so that it is used.", own=target.damping)
    return target.damping


def _target_at(target: Any, periods: Floats) -> Floats:
    values = [target(period) for period in periods.tolist()] if callable(target) else _interpolated(target, periods)
    try:
        wanted = np.array(values, dtype=float).reshape(periods.shape)
    except (TypeError, ValueError):
        raise InputError("The target must give one acceleration for a period, in m/s².") from None
    for period, value in zip(periods, wanted.tolist(), strict=True):
        require_range(Text("The target at {period:.3g} s", period=period), value, 1e-5, 20, "g")
    return read_only(wanted)


def _interpolated(table: Any, periods: Floats) -> Floats:
    if isinstance(table, pd.Series) and isinstance(table.index, pd.RangeIndex):
        raise InputError("The target's Series has row numbers for an index. Index it by the period, in s.")
    try:
        if isinstance(table, ResponseSpectrum):
            table = table.periods, table.pseudo_acceleration
        elif isinstance(table, pd.DataFrame):
            table = table["period_s"], table["pseudo_acceleration_g"] * g
        elif isinstance(table, pd.Series):
            table = table.index, table * (g if str(table.name).endswith("_g") else 1)
        listed, values = np.array(table, dtype=float)
        rises = np.all(np.diff(listed) > 0) and len(listed) > 0
    except (KeyError, TypeError, ValueError):
        raise InputError(
            "The target must be a function of the period, two lists of one length (periods, accelerations), or a "
            "table with the columns period_s and pseudo_acceleration_g."
        ) from None
    if not rises:
        raise InputError("The target's periods must rise from each row to the next. Sort them, and drop repeats.")
    if periods[0] < listed[0] * (1 - 1e-9) or periods[-1] > listed[-1] * (1 + 1e-9):
        raise InputError(
            "The target runs from {first:g} to {last:g} s, but {shortest:.4g} to {longest:.4g} s is needed. Extend it.",
            first=listed[0],
            last=listed[-1],
            shortest=periods[0],
            longest=periods[-1],
        )
    return np.asarray(np.interp(periods, listed, values))


def _scaled(name: str, motion: Motion, factor: float) -> Motion:
    with refusal_at(name):
        if isinstance(motion, Record):
            return motion._scaled(factor)
        return motion[0]._scaled(factor), motion[1]._scaled(factor)


def _warn_of_factors(factors: dict[str, float]) -> None:
    if far := [name for name, factor in factors.items() if not 1 / LARGE_FACTOR <= factor <= LARGE_FACTOR]:
        name = max(far, key=lambda name: abs(np.log(factors[name])))
        warn_validity(
            "Factors over {limit:g} or under 1/{limit:g}: {count} of {total}, such as {factor:.3g} for {name}. "
            "A record scaled so far may not stand for the target's earthquake. Check that the target is in m/s², or "
            "choose records nearer to it.",
            limit=LARGE_FACTOR,
            count=len(far),
            total=len(factors),
            factor=factors[name],
            name=name,
        )
