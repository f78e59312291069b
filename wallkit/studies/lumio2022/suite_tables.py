"""The thesis's questions, asked of an incremental analysis. Each table has a row for each case, for its scatter."""

import re
import warnings

import numpy as np
import pandas as pd

from wallkit.codes import ds60_2011 as ds60
from wallkit.codes.aci318_2019 import CRUSHING_STRAIN
from wallkit.errors import ValidityWarning
from wallkit.structures import (
    Building,
    IncrementalAnalysis,
    WallSystem,
    dynamic_yield_displacement,
    pushover,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)
from wallkit.structures.hinged.system import DIRECTIONS, require_system
from wallkit.text import Text
from wallkit.units import cm, percent, tonf

RUN = ["record", "intensity_g"]
# The shares of cases above which a conclusion holds, and holds in part.
MOST, SOME = 0.5, 0.16


def yield_ratios(analysis: IncrementalAnalysis, amplification: float) -> pd.DataFrame:
    """The roof displacement at each wall's first yield, over each formula's. Below 1, the formula is unsafe."""
    yielded = analysis.walls.dropna().sort_values("yield_time_s", kind="stable")
    first = yielded[~yielded.index.droplevel("sense").duplicated()].sort_index()
    height = _hinged(analysis).height
    by_side = _hinged(analysis).yield_curvatures
    curvatures = np.array([by_side[key[2:]] for key in first.index])
    per_curvature = {
        "roof_load": roof_load_yield_displacement(1e-3, height),
        "triangular_load": triangular_load_yield_displacement(1e-3, height),
        "dynamic": dynamic_yield_displacement(1e-3, height, amplification),
    }
    displacements = first["yield_displacement_cm"] * cm
    return pd.DataFrame({name: displacements / (value / 1e-3 * curvatures) for name, value in per_curvature.items()})


def governing_ratios(analysis: IncrementalAnalysis) -> pd.DataFrame:
    """A flexible wall's yield displacement over that of the stiffest that faces its way: `tied`, and `apart`."""
    system, tables = _hinged(analysis), []
    displacements = analysis.walls["yield_displacement_cm"]
    owners = displacements.index.get_level_values("wall")
    for name in _flexible(system):
        wall = system.wall(name)
        stiffest = max((each for each in system.walls if each.senses == wall.senses), key=lambda w: w.hinge.stiffness)
        own, other = (displacements[owners == each.name].droplevel("wall") for each in (wall, stiffest))
        table = (own / other).dropna().to_frame("tied")
        apart = {s: system.yield_curvatures[name, s] / system.yield_curvatures[stiffest.name, s] for s in wall.senses}
        tables.append(table.assign(apart=table.index.get_level_values("sense").map(apart), wall=name))
    table = pd.concat(tables or [analysis.walls.iloc[:0].reset_index("wall").assign(tied=0.0, apart=0.0)])
    return table.set_index("wall", append=True).reorder_levels([*RUN, "wall", "sense"])[["tied", "apart"]].astype(float)


def shear_amplification(analysis: IncrementalAnalysis) -> pd.Series:
    """In each run that yields: the peak base shear, over what a triangular load needs for the peak base moment."""
    system = _hinged(analysis)
    loads = np.array(system.floor_masses) * system.floor_levels
    arm = loads @ system.floor_levels / loads.sum()
    yielded = analysis.walls["yield_time_s"].notna().groupby(RUN).any().reindex(analysis.runs.index)
    return (analysis.runs["base_shear_tonf"] * arm / analysis.runs["base_moment_tonf_m"])[yielded]


def shear_over_pushover(analysis: IncrementalAnalysis) -> pd.Series:
    """Each yielded wall's peak shear, over its largest in a pushover to the same roof displacement."""
    system, rows = _hinged(analysis), analysis.walls.dropna()
    pushed, peaks_cm = pd.Series(np.nan, rows.index), rows["roof_displacement_cm"]
    for side, direction in enumerate(DIRECTIONS):
        with warnings.catch_warnings(action="ignore", category=ValidityWarning):
            push = pushover(system, 0.1, direction=direction, steps=2000)
        for wall in system.walls:
            chosen = rows.index.droplevel(RUN).isin([(wall.name, wall.senses[side])])
            reached = np.maximum.accumulate(np.abs(push.base_shear(wall.name))) / tonf
            pushed[chosen] = np.interp(peaks_cm[chosen], np.abs(push.roof_displacement) / cm, reached)
    return rows["shear_tonf"] / pushed


def curvature_ratios(
    analysis: IncrementalAnalysis, building: Building, amplification: float, roof_displacement: float | None = None
) -> pd.DataFrame:
    """Each yielded wall's peak curvature over DS60's, at `roof_displacement`, in m, or else at the run's own peak.

    `21-7b` takes the wall's own yield displacement by eq. 4.2, and `21-7b_stiffest` the least of any wall by eq. 2.13.
    """
    system, rows, height = _hinged(analysis), analysis.walls.dropna(), _hinged(analysis).height
    least = dynamic_yield_displacement(min(system.yield_curvatures.values()), height, amplification)
    walls, curvatures = {wall.name: wall for wall in building.walls}, system.yield_curvatures

    def estimates(name: str, sense: str, peak_cm: float) -> list[float]:
        roof, curvature = roof_displacement or min(peak_cm * cm, 0.2 * height), curvatures[name, sense]
        hinge, own = walls[name].hinge_lengths[0], triangular_load_yield_displacement(curvature, height)
        with_yield = (ds60.curvature_demand_with_yield(roof, height, hinge, each, curvature) for each in (own, least))
        return [ds60.curvature_demand(roof, height, walls[name].length), *with_yield]

    # Where the formula foresees no yield, it is scaled.
    with warnings.catch_warnings(action="ignore", category=ValidityWarning):
        values = [estimates(name, sense, peak) for (*_, name, sense), peak in rows["roof_displacement_cm"].items()]
    table = pd.DataFrame(values, rows.index, ["21-7a", "21-7b", "21-7b_stiffest"], dtype=float)
    return table.rdiv(rows["curvature_per_m"], axis=0)


def limit_states(analysis: IncrementalAnalysis, building: Building) -> pd.DataFrame:
    """For each run, whether any wall yielded, had its concrete at 0.003, or reached its strain limits."""
    crushing, ultimate = {}, {}
    for key in _hinged(analysis).yield_curvatures:
        curve = building.moment_curvature(*key)
        crushing[key] = np.interp(CRUSHING_STRAIN, curve.concrete_strain, curve.curvature, right=curve.curvature[-1])
        ultimate[key] = curve.ultimate.curvature
    sides, peaks = analysis.walls.index.droplevel(RUN), analysis.walls["curvature_per_m"]
    states = {
        "first_yield": analysis.walls["yield_time_s"].notna(),
        "concrete_at_0.003": peaks >= np.array([crushing[key] for key in sides]),
        "strain_limits": peaks >= np.array([ultimate[key] for key in sides]),
    }
    return pd.DataFrame(states).groupby(RUN, sort=False).any()


def scatter_table(ratios: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Each column's median and its percentiles 16 and 84, by those levels of the index."""
    groups = ratios.rename_axis(columns="estimate").stack().groupby([*by, "estimate"])
    table = pd.DataFrame({name: groups.quantile(q) for name, q in [("low", 0.16), ("median", 0.5), ("high", 0.84)]})
    table = table.assign(cases=groups.size(), above_1_pct=groups.agg(lambda values: (values > 1).mean()) / percent)
    return table.sort_index(key=lambda level: level.map(_by_number) if level.name == "wall" else level)


def conclusion_table(analysis: IncrementalAnalysis, building: Building, amplification: float) -> pd.DataFrame:
    """The share of the yielding cases that bear out each conclusion of the thesis's chapter 5."""
    ratios = yield_ratios(analysis, amplification)
    short = ratios.index.get_level_values("wall").isin(_flexible(_hinged(analysis)))
    nearest = ratios.columns[np.abs(np.log(ratios.to_numpy())).argmin(axis=1)]
    curvatures = curvature_ratios(analysis, building, amplification)
    cases = {
        Text("Eq. 2.13 fits the short walls best"): nearest[short] == "dynamic",
        Text("Eq. 4.2 fits the long walls best"): nearest[~short] == "triangular_load",
        Text("Eq. 2.13 is unsafe for the short walls"): ratios["dynamic"][short] < 1,
        Text("The stiffest wall governs"): _follows_the_stiffest(analysis),
        Text("A pushover underestimates the shear"): shear_over_pushover(analysis) > 1,
        Text("ACI's dynamic amplification falls short"): shear_amplification(analysis) > amplification,
        Text("DS60's eq. 21-7a underestimates the curvature"): curvatures["21-7a"] > 1,
        Text("DS60's eq. 21-7b underestimates the curvature"): curvatures["21-7b"] > 1,
    }
    rows = []
    for borne_out in cases.values():
        share = float(np.mean(borne_out)) if len(borne_out) else np.nan
        verdict = Text("holds" if share > MOST else "holds in part" if share > SOME else "does not hold")
        rows.append((len(borne_out), share / percent, verdict if len(borne_out) else Text("no case")))
    return pd.DataFrame(rows, pd.Index(list(cases), name="conclusion"), ["cases", "borne_out_pct", "verdict"])


def _follows_the_stiffest(analysis: IncrementalAnalysis) -> pd.Series:
    """Whether a flexible wall yields nearer to the stiffest that faces its way than to where it does when pushed alone.

    The formulas' ratio `apart` is no yardstick: this model's walls are well under it even with no floors.
    """
    system, tied = _hinged(analysis), governing_ratios(analysis)["tied"]
    alone = {
        (name, event.sense): abs(event.roof_displacement)
        for name in _flexible(system)
        for direction in DIRECTIONS
        for event in pushover(system.isolate(name), direction=direction, stop_at_yield=True).yields
    }
    own = analysis.walls["yield_displacement_cm"].reindex(tied.index) * cm
    return (own - own / tied).abs() < (own - [alone[key[2:]] for key in tied.index]).abs()


def _by_number(name: str) -> str:
    """A key that sorts P5 before P11."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), name)


def _flexible(system: WallSystem) -> list[str]:
    """The walls with under half the stiffness of another that faces their way."""
    return [
        wall.name
        for wall in system.walls
        if any(each.senses == wall.senses and each.hinge.stiffness > 2 * wall.hinge.stiffness for each in system.walls)
    ]


def _hinged(analysis: IncrementalAnalysis) -> WallSystem:
    """The thesis's formulas need the yield curvatures of hinges."""
    require_system(analysis.system)
    assert isinstance(analysis.system, WallSystem)
    return analysis.system
