"""Tables of the time histories, which come keyed by their records' labels."""

from collections.abc import Mapping
from math import nan

import numpy as np
import pandas as pd

from wallkit.records import Record
from wallkit.structures import Pushover, TimeHistory, YieldEvent
from wallkit.studies._frames import keyed_table
from wallkit.studies.lumio2022.case import PUBLICATION
from wallkit.units import cm, g, percent, tonf

Histories = Mapping[str, TimeHistory]
CASE = ("record", "wall", "sense")


def record_table(records: Mapping[str, Record]) -> pd.DataFrame:
    """Table 4.6, with the Arias intensity."""
    rows = {
        label: (record.pga / g, record.significant_duration, record.arias_intensity)
        for label, record in records.items()
    }
    return keyed_table(["record"], ["pga_g", "significant_duration_s", "arias_intensity_m_s"], rows)


def history_summary_table(histories: Histories) -> pd.DataFrame:
    """The figures that section 4.3.1 gives in prose."""
    rows = {}
    for label, history in histories.items():
        first = abs(history.yields[0].roof_displacement) / history.system.height if history.yields else nan
        directions = [event.direction for event in history.yields]
        counts = directions.count("positive"), directions.count("negative")
        rows[label] = history.peak_roof_drift / percent, first / percent, *counts
    columns = [
        "peak_drift_pct",
        "first_yield_drift_pct",
        "walls_yielding_positive",
        "walls_yielding_negative",
    ]
    return keyed_table(["record"], columns, rows)


def history_yield_table(histories: Histories) -> pd.DataFrame:
    """Table 4.7, in magnitudes: a row for each sense in which a wall yields."""
    rows = {}
    for case, event in _events(histories).items():
        displacement = abs(event.roof_displacement)
        rows[case] = (
            displacement / cm,
            displacement / histories[case[0]].system.height / percent,
            event.time or nan,
        )
    return keyed_table(CASE, ["yield_displacement_cm", "yield_drift_pct", "time_s"], rows)


def residual_table(histories: Histories) -> pd.DataFrame:
    """Table 4.8, signed."""
    rows = {
        label: (
            history.residual_displacement / cm,
            history.residual_displacement / history.system.height / percent,
        )
        for label, history in histories.items()
    }
    return keyed_table(["record"], ["residual_displacement_cm", "residual_drift_pct"], rows)


def yield_shear_table(
    histories: Histories, tied: Mapping[str, Pushover], isolated: Mapping[str, Mapping[str, Pushover]]
) -> pd.DataFrame:
    """Table 4.9: base shear as each wall yields, beside that of the pushovers, which come keyed by direction."""
    rows = {}
    for case, event in _events(histories).items():
        pushed = tied[event.direction], isolated[event.direction][event.wall]
        events = event, *(result.first_yield(event.wall) for result in pushed)
        rows[case] = [abs(found.base_shear) / tonf if found else nan for found in events]
    return keyed_table(CASE, ["history_shear_tonf", "system_shear_tonf", "isolated_shear_tonf"], rows)


def peak_curvature_table(histories: Histories) -> pd.DataFrame:
    """Table 4.14: each wall's largest base curvature, under the sense in which it occurs."""
    rows = {}
    for label, history in histories.items():
        for wall in history.system.walls:
            curvature = history.base_curvature(wall.name)
            peak = curvature[np.argmax(np.abs(curvature))]
            rows[label, wall.name, wall.senses[int(peak < 0)]] = [abs(peak)]
    return keyed_table(CASE, ["peak_curvature_per_m"], rows)


def curvature_excess_table(demands: pd.DataFrame, peaks: pd.DataFrame) -> pd.DataFrame:
    """Figure 4.28: by how much each estimate, given for both senses, exceeds the peaks of Table 4.14."""
    estimates = demands.filter(like="_per_m")
    matched = estimates.loc[peaks.index.droplevel("record")].set_axis(peaks.index)
    excess = (matched.div(peaks["peak_curvature_per_m"], axis=0) - 1) / percent
    return excess.rename(columns=lambda name: name.replace("_per_m", "_pct"))


def published_curvature_excess() -> pd.DataFrame:
    """The same from the printed Tables 4.14 and 4.15. A wall in the other sense is its mirror image."""
    printed = PUBLICATION.table("4.15")
    walls = list(printed.index.get_level_values("wall"))
    mirrored = printed.rename(index=dict(zip(walls, np.roll(walls, len(walls) // 2).tolist(), strict=True)))
    return curvature_excess_table(pd.concat([printed, mirrored]), PUBLICATION.table("4.14"))


def underestimate_table(code_demands: pd.DataFrame, dynamic_demands: pd.DataFrame, peaks: pd.DataFrame) -> pd.DataFrame:
    """Section 4.4.4: how many walls bend more than every estimate of Table 4.13, and of Table 4.15."""
    counts = {
        f"walls_above_table_{number}": (curvature_excess_table(demands, peaks) < 0)
        .all(axis=1)
        .groupby("record", sort=False)
        .sum()
        for number, demands in (("4.13", code_demands), ("4.15", dynamic_demands))
    }
    return pd.DataFrame(counts, dtype=float)


def _events(histories: Histories) -> dict[tuple[str, str, str], YieldEvent]:
    return {
        (label, wall, event.sense): event
        for label, history in histories.items()
        for wall in history.system.names
        for event in sorted(history.yields, key=lambda event: event.sense)
        if event.wall == wall
    }
