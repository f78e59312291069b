"""Fibre walls, hinges and an empirical equation against the tests. A ratio is the test over the prediction."""

import math
import warnings
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from wallkit._arrays import Floats
from wallkit.errors import ValidityWarning
from wallkit.sections import nominal_strength
from wallkit.structures import CyclicPush, Loops, cyclic_push
from wallkit.structures.analyses.hinged_cantilever import SENSES, HingedCantilever
from wallkit.studies._frames import SCORES, keyed_table, scores, si_table
from wallkit.studies.laboratory.specimens import Specimen
from wallkit.units import MPa, percent

# The database gives no histories, so each cyclic wall is assumed to make two cycles at each of these drifts.
ASSUMED_DRIFTS = np.concatenate([[0.1, 0.25, 0.5, 0.75], np.arange(1, 8.1, 0.5)]) * percent
MONOTONIC_DRIFT = 0.12
# Abdullah and Wallace's factor for a hoop with crossties. The database does not tell overlapping hoops, which take 60.
HOOP_FACTOR = 45


def push_specimen(specimen: Specimen, panels: int | None = None) -> CyclicPush:
    """Through its measured displacements if it has loops, and otherwise through the assumed protocol."""
    return cyclic_push(specimen.section, specimen.height, specimen.axial_load, _path(specimen), panels=panels)


def hinge_loops(push: CyclicPush) -> Loops:
    """The same wall through the same displacements, on a plastic hinge that is half its length long.

    They end where the fibre wall collapses, if it does.
    """
    return _hinged(push).loops(push.loops.displacement)


def comparison_table(cases: Mapping[str, CyclicPush | Loops | None], height: float) -> pd.DataFrame:
    """By model, for one wall of that height: the peak force, the energy, and the drift capacity if it is reached."""
    rows = {}
    for model, case in cases.items():
        if isinstance(case, CyclicPush):
            rows[model] = case.peak_force, case.loops.energy, case.drift_capacity or math.nan
        elif case is not None:
            rows[model] = case.peak_force, case.energy, (case.displacement_capacity or math.nan) / height
    return si_table(["model"], ["peak_force_tonf", "energy_tonf_m", "drift_capacity_pct"], rows)


def loop_table(specimens: Sequence[Specimen]) -> pd.DataFrame:
    """The `comparison_table` of each wall, with its measured loops, its fibres and its hinge."""
    tables = {}
    for each in specimens:
        push = push_specimen(each)
        cases: dict[str, CyclicPush | Loops | None]
        cases = {"measured": each.loops, "fibres": push, "hinges": hinge_loops(push)}
        tables[each.label] = comparison_table(cases, each.height)
    return pd.concat(tables, names=["wall"])


def loop_errors(table: pd.DataFrame) -> pd.DataFrame:
    """By model, the mean size of its errors in a `loop_table`, over what was measured."""
    measured = table.xs("measured", level="model")
    rows = {
        model: (table.xs(model, level="model") / measured - 1).abs().mean().iloc[:2].tolist()
        for model in ("fibres", "hinges")
    }
    return si_table(["model"], ["peak_error_pct", "energy_error_pct"], rows)


def prediction_table(specimens: Sequence[Specimen]) -> pd.DataFrame:
    """By wall and model: the peak force and the drift capacity. A blank is not reported, or not predicted."""
    rows = {}
    for each in specimens:
        push = push_specimen(each)
        hinged = _hinged(push)
        displacements, forces = zip(*(hinged.ultimate(sign) for sign in (1, -1)[: 1 + each.cyclic]), strict=True)
        rows[each.label, "measured"] = each.peak_force, each.drift_capacity or math.nan
        rows[each.label, "fibres"] = push.peak_force, push.drift_capacity or math.nan
        rows[each.label, "hinges"] = max(forces), min(displacements) / each.height
        rows[each.label, "abdullah_wallace"] = math.nan, abdullah_wallace_drift(each) if each.cyclic else math.nan
    return si_table(["wall", "model"], ["peak_force_tonf", "drift_capacity_pct"], rows)


def ratio_table(predictions: pd.DataFrame, column: str) -> pd.DataFrame:
    """Wall by model, for one column of a `prediction_table`. Walls and models with no value are left out."""
    values = predictions[column].unstack("model").loc[*(predictions.index.unique(level) for level in (0, 1))]
    ratios = values.drop(columns="measured").rdiv(values["measured"], axis=0)
    return ratios.dropna(how="all").dropna(how="all", axis=1)


def strength_scores(specimens: Sequence[Specimen], predictions: pd.DataFrame) -> pd.DataFrame:
    """By group of series and model, the scores on the peak force."""
    forces = predictions["peak_force_tonf"].unstack("model")[["measured", "fibres", "hinges"]]
    # A correlation of forces would show only that large walls are strong.
    return _by_group(specimens, forces).drop(columns="correlation")


def drift_scores(specimens: Sequence[Specimen], predictions: pd.DataFrame) -> pd.DataFrame:
    """Likewise on the drift capacity of the cyclic walls. The `constant` is the mean of those that calibrate."""
    drifts = predictions["drift_capacity_pct"].unstack("model")[["measured", "fibres", "hinges", "abdullah_wallace"]]
    cyclic = [each for each in specimens if each.cyclic and each.drift_capacity]
    constant = drifts.loc[[each.label for each in cyclic if each.calibrates], "measured"].mean()
    return _by_group(cyclic, drifts.assign(constant=constant))


def abdullah_wallace_drift(specimen: Specimen) -> float:
    """Their (2019) equation for walls with confined ends, in the worse direction, at the nominal strength."""
    section, drifts = specimen.section, []
    length, thickness = section.depth(SENSES[0]), min(part.width for part in section.rectangles)
    for sense, end in zip(SENSES, (section.rectangles[0], section.rectangles[-1]), strict=True):
        strength = nominal_strength(section, specimen.axial_load, sense)
        depth = strength.neutral_axis_depth
        width = thickness + (end.width - thickness) * min(end.depth / depth, 1)
        stress = strength.moment / specimen.height / (length * thickness) / MPa
        shear = stress / (0.83 * math.sqrt(section.concrete.fc / MPa))
        drifts.append(3.85 - length * depth / width**2 / HOOP_FACTOR - shear)
    return min(drifts) * percent


def _path(specimen: Specimen) -> Floats:
    if specimen.loops is not None:
        return specimen.loops.displacement
    drifts = np.outer(np.repeat(ASSUMED_DRIFTS, 2), [1, -1]).ravel() if specimen.cyclic else np.array([MONOTONIC_DRIFT])
    return drifts * specimen.height


def _hinged(push: CyclicPush) -> HingedCantilever:
    hinged = HingedCantilever(push.section, push.height, push.axial_load)
    # That a hinge keeps the strength which its section loses is what the comparison is there to show.
    with warnings.catch_warnings(action="ignore", category=ValidityWarning):
        _ = hinged.system
    return hinged


def _by_group(specimens: Sequence[Specimen], values: pd.DataFrame) -> pd.DataFrame:
    groups = {
        "calibration_series": [each.label for each in specimens if each.calibrates],
        "held_out_series": [each.label for each in specimens if not each.calibrates],
        "all_series": [each.label for each in specimens],
    }
    rows = {}
    for name, labels in groups.items():
        measured = values.loc[labels, "measured"]
        for model, predicted in values.loc[labels].drop(columns="measured").items():
            ratios = measured / predicted
            correlation = measured.corr(predicted) if predicted.nunique() > 1 else math.nan
            rows[name, model] = *scores(ratios), ratios.median(), correlation
    return keyed_table(["scored_on", "model"], [*SCORES, "median_test_ratio", "correlation"], rows).astype(
        {"walls": int}
    )
