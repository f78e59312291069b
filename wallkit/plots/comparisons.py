"""Results compared wall by wall, and against the yield-displacement formulas."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import GREY, INK, POINT, PUBLISHED
from wallkit.structures import (
    WallSystem,
    dynamic_yield_displacement,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)
from wallkit.text import Text, joined
from wallkit.units import cm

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
    """Draw roof displacement at yield against yield curvature, where each of Lumio's formulas is a line.

    Args:
        system: The walls, which give the curvatures and the height.
        displacements_cm: A panel for each case: its roof displacements in cm, indexed by wall and sense.
        amplification: The dynamic amplification ω of eq. 2.13.
        published_cm: Likewise by case, in cm. They are marked at our curvatures.

    Example:
        >>> import pandas as pd
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> figure = plot_yield_formulas(system, {"ω = 1": pd.Series({("P5", "flange_in_tension"): 9.0})})
    """
    columns = "yield_curvature_per_m", "yield_displacement_cm"
    figure, graphs = style.new_graphs(*columns, len(displacements_cm), height=3.7, sharex=True, sharey=True)
    curvatures, height = system.yield_curvatures, system.height
    end = 1.1 * max(curvatures.values())
    dynamic = Text("Eq. 2.13, ω = {amplification:g}", amplification=amplification)
    formulas = [
        (Text("Eq. 4.3, roof load"), roof_load_yield_displacement(end, height), GREY, ":"),
        (Text("Eq. 4.2, triangular load"), triangular_load_yield_displacement(end, height), INK, "-"),
        (dynamic, dynamic_yield_displacement(end, height, amplification), GREY, "--"),
    ]
    for graph, (case, values) in zip(graphs, displacements_cm.items(), strict=True):
        for name, displacement, colour, dashes in formulas:
            graph.plot([0, end], [0, displacement], dashes, color=colour, linewidth=1.1, label=name)
        for (wall, sense), value in values.items():
            graph.plot(curvatures[wall, sense], value * cm, **style.nested_point(system.names, wall))
        for point, value in (published_cm or {}).get(case, {}).items():
            graph.plot(curvatures[point], value * cm, label=Text("Published"), **PUBLISHED)
        graph.frame(end, 1.05 * formulas[0][1])
        graph.title(_case_title(case, yields=values.notna().any()))
    walls = [style.key(wall, color=style.wall_colour(system.names, wall), **POINT) for wall in system.names]
    return style.with_legend(figure, *walls)


def name_walls(axes: Axes, walls_and_senses: Iterable[tuple[str, str]]) -> None:
    names = [joined(" ", [wall, SHORT_SENSES.get(sense) or style.words(sense)]) for wall, sense in walls_and_senses]
    style.name_groups(axes, names)
    axes.set_xlabel(Text("Wall, with its flange in compression (FC) or in tension (FT)"))


def _case_title(case: str, yields: bool) -> str:
    return case if yields else Text("{case}: no wall yields", case=case)
