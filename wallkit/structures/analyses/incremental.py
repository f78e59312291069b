"""Incremental dynamic analysis: every record at every intensity, keeping only each run's peaks."""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import log_ndtr, ndtr

from wallkit._arrays import Floats
from wallkit._cores import worker_count
from wallkit.errors import InputError, WallkitError, require_kind, require_range, warn_validity
from wallkit.quantities.display import ShownAsTable
from wallkit.records import Record, response_spectrum
from wallkit.structures.analyses.dynamic import (
    RayleighDamping,
    TimeHistory,
    require_record,
    step_count,
)
from wallkit.structures.analyses.fibre_dynamic import FibreHistory
from wallkit.structures.analyses.history import history_of
from wallkit.structures.building.description import Building
from wallkit.structures.hinged.driver import most_steps
from wallkit.structures.hinged.response import hinge_rotations
from wallkit.structures.hinged.system import DIRECTIONS, WallSystem
from wallkit.structures.spatial.fibre_system import FibreSystem, analysed
from wallkit.text import Text
from wallkit.units import cm, g, percent, tonf

RUN_COLUMNS = [
    "scale",
    "peak_drift_pct",
    "base_shear_tonf",
    "base_moment_tonf_m",
    "base_reaction_tonf",
    "hinge_work_tonf_m",
    "storey_drift_pct",
]
# Stands for infinity in a quantile, which would interpolate that to NaN.
COLLAPSED = 1e30
WALL_COLUMNS = ["roof_displacement_cm", "curvature_per_m", "shear_tonf", "yield_displacement_cm", "yield_time_s"]


@dataclass(frozen=True, eq=False, repr=False)
class IncrementalAnalysis(ShownAsTable):
    """The result of `incremental_analysis`. Its tables hold magnitudes, in the units that end their columns' names.

    Attributes:
        system: The model that was analysed.
        runs: The scale factor, the peaks and the work done on all the hinges, with a row for each record and intensity.
            For fibre walls, `collapsed` is 1 in a run that ends so, whose peaks are only those up to then.
            `failed_walls` counts those that crush, break their bars or fail in shear.
        walls: The peaks and the first yield, with a row for each wall and sense in each run.
        failures: Why each run failed that did, by record and intensity in g. Such a run is in neither table.
    """

    system: WallSystem | FibreSystem
    runs: pd.DataFrame
    walls: pd.DataFrame
    failures: dict[tuple[str, float], str]

    def up_to(self, intensity: float) -> "IncrementalAnalysis":
        """The runs at or under that intensity, in m/s²."""
        level = intensity / g + 1e-9
        runs, walls = (each[each.index.get_level_values("intensity_g") <= level] for each in (self.runs, self.walls))
        return IncrementalAnalysis(self.system, runs, walls, {k: v for k, v in self.failures.items() if k[1] <= level})

    def collapse_fragility(self) -> "Fragility | None":
        """The probability of collapse against the intensity in g, or None where `fit_fragility` can fix no curve."""
        if "collapsed" not in self.runs:
            raise InputError("Hinges lose no strength, so they cannot collapse. Run the analysis with fibres=True.")
        levels = self.runs.index.get_level_values("intensity_g").to_numpy()
        curve = fit_fragility(levels, self.runs["collapsed"].to_numpy())
        if curve is None:
            warn_validity("These runs fix no curve of collapse. Add records, or intensities at which some collapse.")
        elif not levels.min() <= curve.median <= levels.max():
            warn_validity(
                "The median of collapse, {median:.3g} g, is outside the intensities run.", median=curve.median
            )
        return curve

    def to_frame(self) -> pd.DataFrame:
        """A run that collapsed counts as an infinite drift."""
        groups, peaks = self.runs.groupby("intensity_g"), self.runs["peak_drift_pct"]
        if "collapsed" in self.runs:
            peaks = peaks.mask(self.runs["collapsed"] > 0, COLLAPSED)
        drifts = peaks.groupby("intensity_g").quantile([0.16, 0.5, 0.84]).unstack()
        table = drifts.mask(drifts > math.sqrt(COLLAPSED), math.inf)
        table = table.set_axis(["low_drift_pct", "median_drift_pct", "high_drift_pct"], axis=1)
        table = table.assign(runs=groups.size(), median_scale=groups["scale"].median())
        return table.assign(collapsed=groups["collapsed"].sum().astype(int)) if "collapsed" in self.runs else table

    def _summary(self) -> str:
        return Text(
            "{runs} time histories, {failed} failed; the intensity is Sa(T1), and the drifts are the roof's peaks",
            runs=len(self.runs),
            failed=len(self.failures),
        )


def incremental_analysis(
    system: WallSystem | Building | FibreSystem,
    records: Mapping[str, Record],
    intensities: Sequence[float],
    *,
    damping: RayleighDamping | float = 0.05,
    threads: int | None = None,
    fibres: bool = False,
) -> IncrementalAnalysis:
    """Run a time history for every record at every intensity, and keep the peaks of each.

    Args:
        system: The model. With `fibres`, a `Building` with no plan will do too.
        records: By name, as `gather_records` gives them.
        intensities: The 5%-damped pseudo-accelerations at the first period to which each record is scaled, in m/s².
        damping: A `RayleighDamping`, or the ratio of critical damping in modes 1 and 3.
        threads: How many records may run at once; by default, one for each core.
        fibres: Model each wall's section with fibre panels, which can collapse, in place of hinges.

    Example:
        >>> system = WallSystem([Wall("M1", BilinearHinge(2e10, 8e6, 8e6, 0.02), [2.5])], [2.5] * 8, [40e3] * 8)
        >>> record = wallkit.records.Record("pulse", 0.01, [0] + [0.3 * g] * 30 + [0] * 70)
        >>> analysis = incremental_analysis(system, {"pulse": record}, [0.2 * g, 0.6 * g])
        >>> analysis.runs["peak_drift_pct"].round(3).tolist()
        [0.187, 0.8]
    """
    model = analysed(system, fibres)
    require_kind("records", records, Mapping, Text("Use gather_records, which gives each record under its name."))
    for name, record in records.items():
        require_record(Text("Record {name}", name=name), record)
    intensities = np.atleast_1d(intensities).tolist()
    if not records or len(intensities) == 0:
        raise InputError("An incremental analysis needs a record and an intensity. Give at least one of each.")
    for intensity in intensities:
        require_range(Text("An intensity"), intensity, 0.001, 20, "g")
    # The runs that are under way share one history's memory limit.
    storable = model._most_steps if isinstance(model, FibreSystem) else most_steps(model)
    columns = RUN_COLUMNS + ["failed_walls", "collapsed"] * isinstance(model, FibreSystem)
    longest = max(step_count(model, record) for record in records.values())
    threads = min(worker_count("threads", threads), max(storable // longest, 1))
    rayleigh = damping if isinstance(damping, RayleighDamping) else RayleighDamping(damping)
    levels, period = sorted({round(intensity / g, 9) for intensity in intensities}), model.periods[0]
    failures, doubts = {}, []

    def run_record(name: str) -> tuple[Floats, Floats]:
        own = response_spectrum(records[name], period).pseudo_acceleration[0] / g
        runs = np.full((len(levels), len(columns)), np.nan)
        walls = np.full((len(levels), len(model.walls), 2, len(WALL_COLUMNS)), np.nan)
        for index, level in enumerate(levels):
            try:
                history, doubt = history_of(model, records[name]._scaled(level / own), rayleigh)
            except WallkitError as error:
                failures[name, level] = str(error)
                continue
            if doubt:
                doubts.append(doubt)
            totals, walls[index] = _peaks(history)
            del history  # Before the next one is made.
            runs[index] = level / own, *totals
        return runs, walls

    # On an error or an interruption, `map` cancels the records that have not started.
    with ThreadPoolExecutor(threads) as pool:
        runs, walls = map(np.array, zip(*pool.map(run_record, records), strict=True))
    # Passing the ultimate curvature gets no warning, as it is one of the results.
    if doubts:
        warn_validity("Runs in doubt: {count}. {doubt}", count=len(doubts), doubt=min(doubts))
    if failures:
        (name, level), reason = min(failures.items())
        first = {"name": name, "level": level, "reason": reason}
        message = Text(
            "{count} runs failed and are left out, such as {name} at {level:g} g: {reason}",
            count=len(failures),
            **first,
        )
        if len(failures) == runs[..., 0].size:
            raise InputError(message)
        warn_validity(message)
    keys = [(name, level) for name in records for level in levels]
    sides = [(*key, wall.name, sense) for key in keys for wall in model.walls for sense in wall.senses]
    by_run = _table(runs, keys, ["record", "intensity_g"], columns)
    by_wall = _table(walls, sides, ["record", "intensity_g", "wall", "sense"], WALL_COLUMNS)
    return IncrementalAnalysis(model, by_run, by_wall, dict(sorted(failures.items())))


def _table(values: Floats, rows: Sequence[tuple[object, ...]], names: list[str], columns: list[str]) -> pd.DataFrame:
    index = pd.MultiIndex.from_tuples(rows, names=names)
    return pd.DataFrame(values.reshape(len(rows), -1), index, columns).dropna(how="all")


def _work(history: TimeHistory) -> float:
    """The last of `history.energy.hinges`, without the cost of the other energies."""
    if isinstance(history, FibreHistory):
        return float(history._run.work[-1])
    moments = history._moments
    turns = np.diff(hinge_rotations(history.system, history._curvatures, moments), axis=0)
    return float(np.einsum("ij,ij", turns, moments[1:]) + np.einsum("ij,ij", turns, moments[:-1])) / 2


def _peaks(history: TimeHistory) -> tuple[list[float], list[list[list[float]]]]:
    names, roof = history.system.names, history.roof_displacement
    shears = {name: history.base_shear(name) for name in names}

    def side(name: str, direction: str, sign: int) -> list[float]:
        event = history.first_yield(name, direction)
        yielding = [abs(event.roof_displacement) / cm, event.time or 0.0] if event else [math.nan] * 2
        series = roof / cm, history.base_curvature(name), shears[name] / tonf
        return [float(values.max() if sign > 0 else -values.min()) for values in series] + yielding

    moment = np.sum([history.base_moment(name) for name in names], axis=0)
    forces = [np.abs(series).max() / tonf for series in (history.base_shear(), moment, history.base_reaction)]
    drift = float(np.abs(history.storey_drifts).max())
    totals = [abs(history.peak_roof_drift) / percent, *forces, _work(history) / tonf, drift / percent]
    if isinstance(history, FibreHistory):
        totals += [len(history.failures), history.collapsed]
    return totals, [[side(name, *way) for way in zip(DIRECTIONS, (1, -1), strict=True)] for name in names]


@dataclass(frozen=True)
class Fragility:
    """A lognormal curve of the probability of reaching a state, as `fit_fragility` gives it.

    Attributes:
        median: The intensity at which the probability is a half, in the unit of those that it was fitted to.
        dispersion: The standard deviation of the intensity's natural logarithm.
    """

    median: float
    dispersion: float

    def probability(self, intensities: Floats) -> Floats:
        """Of reaching the state at each intensity, given in the unit of `median`."""
        return np.asarray(ndtr(np.log(intensities / self.median) / self.dispersion))


def fit_fragility(intensities: Floats, reached: Floats) -> Fragility | None:
    """Fit a lognormal fragility curve to the outcomes of runs, by maximum likelihood (Baker, 2015).

    Args:
        intensities: Of each run, in any one unit.
        reached: Whether each run reached the state.

    Returns:
        None where the runs cannot fix a curve: all reached the state, none did, or one intensity parts them cleanly.

    Example:
        >>> round(fit_fragility([0.2, 0.4, 0.4, 0.8, 0.8, 1.6], [0, 0, 1, 0, 1, 1]).median, 3)
        0.566
    """
    logs, hit = np.log(np.asarray(intensities, dtype=float)), np.asarray(reached, dtype=bool)
    if hit.all() or not hit.any() or logs[~hit].max() <= logs[hit].min():
        return None

    def cost(line: Floats) -> float:
        return -float(log_ndtr(np.where(hit, 1, -1) * (line[0] + line[1] * logs)).mean())

    fit = minimize(
        cost, np.array([0.0, 1.0]), method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-13, "maxiter": 2000}
    )
    intercept, slope = fit.x
    return Fragility(math.exp(-intercept / slope), 1 / slope) if fit.success and slope > 0.1 else None
