"""Any table as bars or as lines: a series for each column, along the index."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import INK, PUBLISHED


def plot_bars(
    tables: Mapping[str, pd.DataFrame],
    published: Mapping[str, pd.DataFrame] | None = None,
    *,
    xlabel: str = "",
    columns: int = 2,
) -> Figure:
    """A panel for each table, whose key labels its axis. `published` has the same keys, rows and columns."""
    figure, grid = style.new_figure(len(tables), columns, height=2.9)
    for axes, (label, table) in zip(grid, tables.items(), strict=True):
        draw_bars(axes, table, (published or {}).get(label))
        axes.set(ylabel=label, xlabel=xlabel)
    style.legend(figure)
    return figure


def draw_bars(axes: Axes, table: pd.DataFrame, published: pd.DataFrame | None = None) -> None:
    width, places = 0.84 / table.shape[1], np.arange(len(table))
    for index, column in enumerate(table):
        centres = places + (index - (table.shape[1] - 1) / 2) * width
        axes.bar(centres, table[column], width, color=style.named_colour(column, index), label=style.label(column))
        if published is not None and column in published:
            axes.plot(centres, published[column].reindex(table.index), label="Published", **PUBLISHED)
    labels = [style.label(name) for name in table.index]
    inches = style.WIDTH / axes.get_gridspec().ncols  # type: ignore[union-attr]
    crowded = 0.085 * max(map(len, labels), default=0) * len(labels) > inches
    axes.set_xticks(places, labels, rotation=30 if crowded else 0, ha="right" if crowded else "center")
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.grid(visible=False, axis="x")


def plot_lines(tables: Mapping[str, pd.DataFrame], xlabel: str, *, dots: Sequence[str] = ()) -> Figure:
    """A panel for each table, whose key labels its axis. The columns named in `dots` are points and not lines."""
    figure, grid = style.new_figure(len(tables), 3 if len(tables) == 3 else 2, height=2.7)
    names = list(dict.fromkeys(column for table in tables.values() for column in table))
    for axes, (label, table) in zip(grid, tables.items(), strict=True):
        for column in table:
            look, series = style.POINT if column in dots else {}, table[column].dropna()
            colour = style.named_colour(column, names.index(column))
            axes.plot(series.index, series, color=colour, label=style.label(column), **look)
        axes.set(xlabel=xlabel, ylabel=label)
    style.legend(figure)
    return figure
