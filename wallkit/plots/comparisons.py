"""Results compared wall by wall, and against the yield-displacement formulas."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import GREY, INK, POINT, PUBLISHED
from wallkit.quantities import quantity
from wallkit.structures import (
    WallSystem,
    dynamic_yield_displacement,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)
from wallkit.text import Text, joined

SHORT_SENSES = {"flange_in_compression": Text("FC"), "flange_in_tension": Text("FT")}


def plot_by_wall(
    table: pd.DataFrame,
    series: Mapping[str, str],
    label: str,
    records: Sequence[str],
    published: pd.DataFrame | None = None,
) -> Figure:
    """Draw bars for each wall and sense, in a panel for each record.

    Args:
        table: Indexed by record, wall and sense. Values are in the unit of `label`.
        series: The columns to draw, each with its name in the legend.
        label: That of the y axis: a plain one, or a `quantity(...).label`.
        records: Those that get a panel.
        published: Values to mark over the bars, indexed as `table` is.

    Example:
        >>> table = wallkit.studies.lumio2022.PUBLICATION.table("4.7")
        >>> figure = plot_by_wall(table, {"yield_drift_pct": "ω = 1"}, "Roof drift (%)", table.index.unique("record"))
    """
    figure, grid = style.new_figure(len(records), columns=1, height=1.9, sharey=True)
    width = 0.8 / max(len(series), 2)
    for axes, record in zip(grid, records, strict=True):
        rows = table[table.index.get_level_values("record") == record]
        places = style.side_by_side(len(rows), len(series), width)
        for index, (column, name) in enumerate(series.items() if len(rows) else ()):
            axes.bar(places[index], rows[column], width, color=style.series_colour(index + 1), label=style.plain(name))
            if published is not None and (marks := published[column].reindex(rows.index)).notna().any():
                axes.plot(places[index], marks, label=Text("Published"), **PUBLISHED)
        name_walls(axes, rows.index.droplevel("record"))
        axes.set_ylabel(label)
        axes.axhline(0, color=INK, linewidth=0.6)
        style.title(axes, _case_title(record, yields=len(rows) > 0))
    style.hide_inner_labels(grid)
    return style.with_legend(figure)


def plot_yield_formulas(
    system: WallSystem,
    displacements_cm: Mapping[str, pd.Series],
    amplification: float = 1.0,
    published_cm: Mapping[str, pd.Series] | None = None,
) -> Figure:
    """Draw roof displacement at yield for each wall, in order of yield curvature, against Lumio's formulas.

    Args:
        system: The walls, which give the curvatures and the height.
        displacements_cm: A panel for each case: its roof displacements in cm, indexed by wall and sense.
        amplification: The dynamic amplification ω of eq. 2.13.
        published_cm: Likewise by case, in cm. They are marked beside ours.

    Example:
        >>> import pandas as pd
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> figure = plot_yield_formulas(system, {"ω = 1": pd.Series({("P5", "flange_in_tension"): 9.0})})
    """
    curvatures, height = system.yield_curvatures, system.height
    published = {case: (published_cm or {}).get(case, pd.Series(dtype=float)) for case in displacements_cm}
    drawn = {key for values in (*displacements_cm.values(), *published.values()) for key in values.index}
    keys = sorted((key for key in curvatures if key in drawn or not drawn), key=curvatures.__getitem__)
    figure, grid = style.new_figure(len(published), 1, height=2.8, sharey=True)
    shown = quantity("yield_displacement_cm")
    dynamic = Text("Eq. 2.13, ω = {amplification:g}", amplification=amplification)
    formulas: list[tuple[Text, Callable[[float, float], float], str, str]] = [
        (Text("Eq. 4.3, roof load"), roof_load_yield_displacement, GREY, ":"),
        (Text("Eq. 4.2, triangular load"), triangular_load_yield_displacement, INK, "-"),
        (dynamic, partial(dynamic_yield_displacement, amplification=amplification), GREY, "--"),
    ]
    places = np.arange(len(keys))
    for axes, (case, values) in zip(grid, displacements_cm.items(), strict=True):
        for name, formula, colour, dashes in formulas:
            levels = [shown.of(formula(curvatures[key], height)) for key in keys]
            axes.hlines(levels, places - 0.42, places + 0.42, colour, linestyle=dashes, label=name, linewidth=1.2)
        aside = 0.15 if len(published[case]) else 0
        for (wall, sense), value in values.items():
            colour = style.wall_colour(system.names, wall)
            axes.plot(keys.index((wall, sense)) - aside, value, color=colour, **style.LARGE_POINT)
        for key, value in published[case].items():
            axes.plot(keys.index(key) + aside, value, label=Text("Published"), **PUBLISHED)
        name_walls(axes, keys)
        axes.set_ylabel(shown.label)
        style.title(axes, _case_title(case, yields=values.notna().any()))
    grid[0].set_ylim(bottom=0)
    style.hide_inner_labels(grid)
    return style.with_legend(figure, style.key(Text("Computed"), **POINT))


def name_walls(axes: Axes, walls_and_senses: Iterable[tuple[str, str]]) -> None:
    names = [joined(" ", [wall, SHORT_SENSES.get(sense) or style.words(sense)]) for wall, sense in walls_and_senses]
    style.name_groups(axes, names)
    axes.set_xlabel(Text("Wall, with its flange in compression (FC) or in tension (FT)"))


def _case_title(case: str, yields: bool) -> str:
    return case if yields else Text("{case}: no wall yields", case=case)
