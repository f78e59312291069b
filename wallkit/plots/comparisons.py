"""Results compared wall by wall, and against the yield-displacement formulas."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import GREY, INK, PER_KM, POINT, PUBLISHED
from wallkit.structures import (
    WallSystem,
    dynamic_yield_displacement,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)
from wallkit.units import cm

SHORT_SENSES = {"flange_in_compression": "FC", "flange_in_tension": "FT"}


def plot_by_wall(
    table: pd.DataFrame,
    series: Mapping[str, str],
    label: str,
    records: Sequence[str],
    published: pd.DataFrame | None = None,
) -> Figure:
    """Bars of a table indexed by record, wall and sense, in a panel per record.

    `series` maps its columns to their names in the legend. `published` is indexed likewise.
    """
    figure, grid = style.new_figure(len(records), columns=1, height=1.9, sharey=True)
    width = 0.8 / max(len(series), 2)
    for axes, record in zip(grid, records, strict=True):
        rows = table[table.index.get_level_values("record") == record]
        places = np.arange(len(rows))
        for index, (column, name) in enumerate(series.items()):
            centres = places + (index - (len(series) - 1) / 2) * width
            if len(rows):
                axes.bar(centres, rows[column], width, color=style.series_colour(index + 1), label=name)
            if published is not None and (marks := published[column].reindex(rows.index)).notna().any():
                axes.plot(centres, marks, label="Published", **PUBLISHED)
        axes.set_xticks(
            places, [style.plain(f"{wall} {SHORT_SENSES.get(sense, sense)}") for _, wall, sense in rows.index]
        )
        axes.grid(visible=False, axis="x")
        axes.axhline(0, color=INK, linewidth=0.6)
        style.title(axes, record if len(rows) else f"{record}: no wall yields")
    style.label_axes(grid, "Wall, with its flange in compression (FC) or in tension (FT)", label)
    style.legend(figure)
    return figure


def plot_yield_formulas(
    system: WallSystem,
    displacements_cm: Mapping[str, pd.Series],
    amplification: float = 1.0,
    published_cm: Mapping[str, pd.Series] | None = None,
) -> Figure:
    """Yield displacement against yield curvature, where each formula is a line, in a panel per case.

    Each series is indexed by wall and sense. Published displacements are drawn at our curvatures.
    """
    figure, grid = style.new_figure(len(displacements_cm), height=3.7, sharex=True, sharey=True)
    curvatures = system.yield_curvatures
    end = 1.1 * max(curvatures.values())
    lines = [
        ("Eq. 4.3, roof load", roof_load_yield_displacement(end, system.height), GREY, ":"),
        ("Eq. 4.2, triangular load", triangular_load_yield_displacement(end, system.height), INK, "-"),
        (
            f"Eq. 2.13, ω = {amplification:g}",
            dynamic_yield_displacement(end, system.height, amplification),
            GREY,
            "--",
        ),
    ]
    for axes, (case, values) in zip(grid, displacements_cm.items(), strict=True):
        for name, displacement, colour, dashes in lines:
            axes.plot(
                [0, end / PER_KM],
                [0, displacement / cm],
                color=colour,
                linestyle=dashes,
                linewidth=1.1,
                label=name,
            )
        for (wall, sense), value in values.items():
            axes.plot(curvatures[wall, sense] / PER_KM, value, **style.nested_point(system.names, wall))
        for point, value in (published_cm or {}).get(case, {}).items():
            axes.plot(curvatures[point] / PER_KM, value, label="Published", **PUBLISHED)
        axes.set(xlim=(0, end / PER_KM), ylim=(0, 1.05 * lines[0][1] / cm))
        style.title(axes, case if values.notna().any() else f"{case}: no wall yields")
    style.label_axes(grid, "Yield curvature (1/km)", "Roof displacement at yield (cm)")
    style.legend(
        figure,
        *(style.key(wall, color=style.wall_colour(system.names, wall), **POINT) for wall in system.names),
    )
    return figure
