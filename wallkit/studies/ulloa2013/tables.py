"""Tables that go beyond the statistics of `wallkit.squat`."""

from collections.abc import Sequence
from dataclasses import astuple

import numpy as np
import pandas as pd

from wallkit.squat import SquatWall, fit_angles, principal_angle
from wallkit.squat.angles import CRACK_STAGES
from wallkit.squat.panel import panel_curve
from wallkit.studies._frames import keyed_table, si_table
from wallkit.studies.ulloa2013._chance import BOUNDS, drawn_moments
from wallkit.studies.ulloa2013.databases import PUBLICATION
from wallkit.units import MPa, kN, percent


def parameter_table(walls: Sequence[SquatWall]) -> pd.DataFrame:
    """What the thesis plots its ratios against. The steel's share is NaN for a wall with no vertical steel."""
    rows = {}
    for wall in walls:
        vertical, horizontal = wall.vertical_ratio * wall.vertical_fy, wall.horizontal_ratio * wall.horizontal_fy
        rows[wall.name] = {
            "Hw / Lw": wall.aspect_ratio,
            "ρL fyL (MPa)": vertical / MPa,
            "ρt fyt (MPa)": horizontal / MPa,
            "N / (f'c tw Lw)": wall.load_ratio,
            "f'c (MPa)": wall.fc / MPa,
            "Rectangular": wall.is_rectangular,
            "Double curvature": wall.double_curvature,  # not shown: a term's key
            "V / (tw Lw) (MPa)": (wall.measured_shear or np.nan) / wall.web_area / MPa,
            "ρt fyt / ρL fyL": horizontal / vertical if vertical else np.nan,
        }
    return pd.DataFrame(rows.values(), pd.Index(list(rows), name="wall"))


def variation_table(ratios: pd.DataFrame, parameters: pd.DataFrame) -> pd.DataFrame:
    """In percent: how far each model's straight trend moves over each parameter's range. `ratios` is wall by model."""
    table = pd.DataFrame(np.nan, parameters.columns, ratios.columns)
    for model in ratios:
        for name in parameters:
            x, y = pd.concat([parameters[name], ratios[model]], axis=1).dropna().to_numpy(float).T
            if len(x) and np.ptp(x):
                table.loc[name, model] = abs(np.polyfit(x, y, 1)[0]) * np.ptp(x) / percent
    return table


def fit_table(walls: Sequence[SquatWall]) -> pd.DataFrame:
    """Section 3.4's coefficients of the strut's angle, fitted again to those walls."""
    rows = {
        (model, curvature): astuple(fit_angles([wall for wall in walls if wall.double_curvature == double], stage))
        for model, stage in CRACK_STAGES.items()
        for double, curvature in enumerate(("single", "double"))
    }
    return si_table(["model", "curvature"], ["factor", "aspect_power", "load_power", "r_squared"], rows)


def crack_stage_table(walls: Sequence[SquatWall], predictions: pd.DataFrame, stages: Sequence[float]) -> pd.DataFrame:
    """Figure 3.6: the ratios when each wall's own angle is fixed at each stage, under the caps of `predictions`."""
    caps = predictions["flexure_kn"].groupby("wall").first()[[wall.name for wall in walls]].to_numpy() * kN
    measured, rows = np.array([wall.measured_shear for wall in walls]), {}
    for stage in stages:
        shears = np.array([panel_curve(wall, principal_angle(wall, stage), warn=False).peak_shear for wall in walls])
        ratios = pd.Series(np.minimum(shears, caps) / measured)
        rows[stage] = ratios.mean(), ratios.std(), ratios[caps < shears].std()
    return si_table(["stage"], ["mean", "deviation", "deviation_of_flexural_failures"], rows)


def scatter_table(ratios: pd.DataFrame, rival: str) -> pd.DataFrame:
    """Each model's scatter less the `rival`'s, with the 95% interval of that gap. `ratios` is wall by model.

    The interval is a paired bootstrap's: the walls are drawn again with replacement, alike for every model.
    """
    walls = ratios.dropna()
    means, deviations = (moment.to_numpy() for moment in drawn_moments(walls))
    place, rows = list(walls).index(rival), {}
    for measure, scatter in (("deviation", deviations), ("coefficient_of_variation", deviations / means)):
        gaps = scatter - scatter[:, [place]]
        for index, model in enumerate(walls):
            if model != rival:
                interval = np.percentile(gaps[1:, index], BOUNDS)
                rows[measure, model] = scatter[0, index], scatter[0, place], gaps[0, index], *interval
    columns = ["scatter", "rival_scatter", "scatter_gap", "scatter_gap_low", "scatter_gap_high"]
    return keyed_table(["scatter_measure", "model"], columns, rows)


def drift_ratio_table(walls: Sequence[SquatWall], number: str, *, peak_is_last_crest: bool = True) -> pd.DataFrame:
    """Predicted over measured drift: Table 5.3, at the last crest or else the highest point, or 5.5, after a 10% loss.

    The measured drifts are not printed. Those of `worked_back_drifts.csv` stand in for them, and come from the middle
    column of that same table, so these ratios are no evidence of the size of a drift.
    """
    measured = PUBLICATION.inputs("worked_back_drifts", "wall")["peak_pct" if number == "5.3" else "loss_pct"] * percent

    def drift(wall: SquatWall, model: str) -> float:
        curve = panel_curve(wall, model, max_drift=0.1, points=800, warn=False)
        if number == "5.3":
            return curve.crest_drift if peak_is_last_crest else curve.peak_drift
        return curve.drift_at_loss() or np.nan

    known = [wall for wall in walls if wall.name in measured]
    rows = {wall.name: [drift(wall, model) / measured[wall.name] for model in CRACK_STAGES] for wall in known}
    return keyed_table(["wall"], list(CRACK_STAGES), rows)


def drift_statistics(ratios: pd.DataFrame) -> pd.DataFrame:
    """Tables 5.4 and 5.6: the mean and the deviation of a `drift_ratio_table`."""
    failures = PUBLICATION.inputs("terzioglu", "name")["failure"][ratios.index]
    groups = {"all": ratios, "diagonal compression": ratios[failures == "diagonal compression"]}
    rows = {(model, name): (some[model].mean(), some[model].std()) for model in ratios for name, some in groups.items()}
    return si_table(["model", "failures"], ["mean", "deviation"], rows)
