"""Tables of the time histories, which come keyed by their records' labels."""

from collections.abc import Mapping
from math import nan

import numpy as np
import pandas as pd

from wallkit.records import Record
from wallkit.structures import Pushover, TimeHistory, YieldEvent
from wallkit.studies._frames import si_table
from wallkit.studies.lumio2022.case import HALF_WALLS, PUBLICATION
from wallkit.units import percent

Histories = Mapping[str, TimeHistory]
CASE = ("record", "wall", "sense")


def record_table(records: Mapping[str, Record]) -> pd.DataFrame:
    """Table 4.6: each record's peak and significant duration, with its Arias intensity."""
    rows = {label: (each.pga, each.significant_duration, each.arias_intensity) for label, each in records.items()}
    return si_table(["record"], ["pga_g", "significant_duration_s", "arias_intensity_m_s"], rows)


def history_summary_table(histories: Histories) -> pd.DataFrame:
    """Section 4.3.1: the roof drift at its peak and at first yield, and how many walls yield each way."""
    rows = {}
    for label, history in histories.items():
        first = abs(history.yields[0].roof_displacement) / history.system.height if history.yields else nan
        directions = [event.direction for event in history.yields]
        rows[label] = history.peak_roof_drift, first, directions.count("positive"), directions.count("negative")
    columns = ["peak_drift_pct", "first_yield_drift_pct", "walls_yielding_positive", "walls_yielding_negative"]
    return si_table(["record"], columns, rows)


def history_yield_table(histories: Histories) -> pd.DataFrame:
    """Table 4.7: the size of the roof displacement at yield, with a row for each sense in which a wall yields."""
    rows = {}
    for case, event in _events(histories).items():
        displacement = abs(event.roof_displacement)
        rows[case] = displacement, displacement / histories[case[0]].system.height, event.time or nan
    return si_table(CASE, ["yield_displacement_cm", "yield_drift_pct", "time_s"], rows)


def residual_table(histories: Histories) -> pd.DataFrame:
    """Table 4.8: the roof displacement that each record leaves, with its sign."""
    rows = {
        label: (history.residual_displacement, history.residual_displacement / history.system.height)
        for label, history in histories.items()
    }
    return si_table(["record"], ["residual_displacement_cm", "residual_drift_pct"], rows)


def yield_shear_table(
    histories: Histories, tied: Mapping[str, Pushover], isolated: Mapping[str, Mapping[str, Pushover]]
) -> pd.DataFrame:
    """Table 4.9: base shear as each wall yields, beside that of the pushovers, which come keyed by direction."""
    rows = {}
    for case, event in _events(histories).items():
        pushed = tied[event.direction], isolated[event.direction][event.wall]
        events = event, *(result.first_yield(event.wall) for result in pushed)
        rows[case] = [abs(found.base_shear) if found else nan for found in events]
    return si_table(CASE, ["history_shear_tonf", "system_shear_tonf", "isolated_shear_tonf"], rows)


def peak_curvature_table(histories: Histories) -> pd.DataFrame:
    """Table 4.14: each wall's largest base curvature, under the sense in which it occurs."""
    rows = {}
    for label, history in histories.items():
        for wall in history.system.walls:
            curvature = history.base_curvature(wall.name)
            peak = curvature[np.argmax(np.abs(curvature))]
            rows[label, wall.name, wall.senses[int(peak < 0)]] = [abs(peak)]
    return si_table(CASE, ["peak_curvature_per_m"], rows)


def curvature_excess_table(demands: pd.DataFrame, peaks: pd.DataFrame) -> pd.DataFrame:
    """Figure 4.28: by how much each estimate, given for both senses, exceeds the peaks of Table 4.14."""
    estimates = demands.filter(like="_per_m")
    matched = estimates.loc[peaks.index.droplevel("record")].set_axis(peaks.index)
    excess = (matched.div(peaks["peak_curvature_per_m"], axis=0) - 1) / percent
    return excess.rename(columns=lambda name: name.replace("_per_m", "_pct"))


def published_curvature_excess() -> pd.DataFrame:
    """`curvature_excess_table` of the printed Tables 4.14 and 4.15. A wall in the other sense is its mirror image."""
    printed = PUBLICATION.table("4.15")
    walls = list(printed.index.get_level_values("wall"))
    mirrored = printed.rename(index=dict(zip(walls, np.roll(walls, len(walls) // 2).tolist(), strict=True)))
    return curvature_excess_table(pd.concat([printed, mirrored]), PUBLICATION.table("4.14"))


def underestimate_table(code_demands: pd.DataFrame, dynamic_demands: pd.DataFrame, peaks: pd.DataFrame) -> pd.DataFrame:
    """Section 4.4.4: how many walls bend more than every estimate of Table 4.13, and of Table 4.15."""
    counts = {}
    for number, demands in (("4.13", code_demands), ("4.15", dynamic_demands)):
        above_all = (curvature_excess_table(demands, peaks) < 0).all(axis=1)
        counts[f"walls_above_table_{number}"] = above_all.groupby("record", sort=False).sum()
    return pd.DataFrame(counts, dtype=float)


def on_common_rows(
    tables: Mapping[str, pd.DataFrame], published: pd.DataFrame | None = None
) -> dict[str, pd.DataFrame]:
    """Tables by record, wall and sense, each with the rows of all, so that side by side a record's stay together.

    The rows of `published` count too, for the records that the tables have.
    """
    cases = {key for table in tables.values() for key in table.index}
    records = list(dict.fromkeys(key[0] for table in tables.values() for key in table.index))
    cases |= set() if published is None else {key for key in published.index if key[0] in records}
    ordered = sorted(cases, key=lambda key: (records.index(key[0]), HALF_WALLS.index(key[1]), key[2]))
    return {name: table.reindex(pd.MultiIndex.from_tuples(ordered, names=CASE)) for name, table in tables.items()}


def _events(histories: Histories) -> dict[tuple[str, str, str], YieldEvent]:
    return {
        (label, wall, event.sense): event
        for label, history in histories.items()
        for wall in history.system.names
        for event in sorted(history.yields, key=lambda event: event.sense)
        if event.wall == wall
    }
