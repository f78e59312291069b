"""The thesis's building with fibre walls, beside its hinges. Nothing here is published, so nothing is scored."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from math import nan

import numpy as np
import pandas as pd

from wallkit.records import Record, response_spectrum
from wallkit.structures import (
    Building,
    FibreSystem,
    Fragility,
    IncrementalAnalysis,
    Pushover,
    WallSystem,
    fit_fragility,
    pushover,
)
from wallkit.studies._frames import keyed_table
from wallkit.studies.lumio2022.suite_tables import limit_states
from wallkit.text import Text
from wallkit.units import cm, g

# Far past the yield of the thesis's walls, and short of their failure.
YIELD_SEARCH_DRIFT = 0.015
FINE_REFINEMENT = 4


def fibre_yield_table(system: WallSystem) -> pd.DataFrame:
    """The roof displacement at which each wall yields in a positive push, in cm, with a row for each trial.

    Each of the first four trials changes one thing in the one before, to lead from the hinges to the fibres. The rest
    change the mesh or the load. A wall that does not yield is NaN.
    """
    fibres, push_to_yield = FibreSystem(system), partial(pushover, stop_at_yield=True)
    usual = pushover(fibres, YIELD_SEARCH_DRIFT)
    fine = pushover(FibreSystem(system, FINE_REFINEMENT), YIELD_SEARCH_DRIFT)
    at_curvature = [_roof_at(usual, wall.name, wall.hinge.yield_curvatures[0]) for wall in system.walls]
    rows = {
        Text("Hinges"): _yields(push_to_yield(system)),
        Text("Hinges at every floor"): _yields(push_to_yield(_hinged_throughout(system))),
        Text("Fibres, at the hinge's yield curvature"): at_curvature,
        Text("Fibres, at the first bar's yield"): _yields(usual),
        Text("Fibres, with {times} times the panels", times=FINE_REFINEMENT): _yields(fine),
        Text("Hinges, uniform load"): _yields(push_to_yield(system, pattern="uniform")),
        Text("Fibres, uniform load"): _yields(pushover(fibres, YIELD_SEARCH_DRIFT, pattern="uniform")),
    }
    table = keyed_table(["trial"], system.names, rows).rename_axis(columns="wall") / cm
    return pd.concat({"yield_displacement_cm": table}, axis=1)


def collapse_table(analysis: IncrementalAnalysis) -> pd.DataFrame:
    """For each record, the two intensities that bracket its first collapse, and the storey drift at the lower one.

    A record that never collapses has no upper one, and one that collapses at once has no lower one.
    """
    rows = {}
    for record, runs in analysis.runs.groupby("record", sort=False):
        runs = runs.droplevel("record").sort_index()
        past = runs["collapsed"].cummax() > 0
        before, after = runs["storey_drift_pct"][~past], runs["scale"][past]
        stands = (before.index[-1], before.iloc[-1]) if len(before) else (nan, nan)
        rows[record] = *stands, *((after.index[0], after.iloc[0]) if len(after) else (nan, nan))
    columns = ["standing_intensity_g", "storey_drift_pct", "collapse_intensity_g", "collapse_scale"]
    return keyed_table(["record"], columns, rows)


def collapse_fragility_table(
    fibres: IncrementalAnalysis, hinges: IncrementalAnalysis, building: Building, records: Mapping[str, Record]
) -> pd.DataFrame:
    """The fragility of collapse beside that of the hinges' strain limits, by steps that put them on one footing.

    `records` are those of `fibres`, unscaled, and `hinges` ran them among others. The intensities are at `period_s`.
    """
    own, shared = float(fibres.system.periods[0]), float(hinges.system.periods[0])
    reached = limit_states(hinges, building)["strain_limits"]
    alike = reached[reached.index.get_level_values("record").isin(list(records))]
    unscaled = {name: response_spectrum(each, shared).pseudo_acceleration[0] / g for name, each in records.items()}
    runs, names = fibres.runs, fibres.runs.index.get_level_values("record")
    restated = fit_fragility(runs["scale"].to_numpy() * names.map(unscaled).to_numpy(), runs["collapsed"].to_numpy())

    def row(period: float, cases: pd.Series, curve: Fragility | None) -> list[float]:
        fit = (curve.median, curve.dispersion) if curve else (nan, nan)
        return [len(cases.index.unique("record")), period, *fit]

    def fitted(cases: pd.Series) -> Fragility | None:
        return fit_fragility(cases.index.get_level_values("intensity_g").to_numpy(), cases.to_numpy())

    rows = {
        Text("Strain limits, all the records"): row(shared, reached, fitted(reached)),
        Text("Strain limits, the fibres' records"): row(shared, alike, fitted(alike)),
        Text("Collapse, at the hinges' period"): row(shared, runs["collapsed"], restated),
        Text("Collapse, at the fibres' period"): row(own, runs["collapsed"], fibres.collapse_fragility()),
    }
    table = keyed_table(["state"], ["components", "period_s", "median_g", "dispersion"], rows)
    return table.astype({"components": int})


def _yields(push: Pushover) -> list[float]:
    events = map(push.first_yield, push.system.names)
    return [abs(event.roof_displacement) if event else nan for event in events]


def _roof_at(push: Pushover, wall: str, curvature: float) -> float:
    """When the wall's base first reaches that curvature."""
    reached = np.maximum.accumulate(push.base_curvature(wall))
    return float(np.interp(curvature, reached, push.roof_displacement, right=nan))


def _hinged_throughout(system: WallSystem) -> WallSystem:
    """Each floor gets a hinge for the height around it that the base hinge leaves, so a wall cracks all the way up."""
    middles = system.floor_levels - np.array(system.storey_heights) / 2
    walls = []
    for wall in system.walls:
        base = wall.hinge_lengths[0]
        walls.append(replace(wall, hinge_lengths=[base, *np.diff(np.maximum(middles, base))]))
    return replace(system, walls=walls)
