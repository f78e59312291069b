"""Any table as bars or as lines: a series for each column, along the index."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import INK, PUBLISHED
from wallkit.text import Text


def plot_bars(
    tables: Mapping[str, pd.DataFrame],
    published: Mapping[str, pd.DataFrame] | None = None,
    *,
    xlabel: str = "",
    columns: int = 2,
) -> Figure:
    figure, grid = style.new_figure(len(tables), columns, height=2.9)
    for axes, (label, table) in zip(grid, tables.items(), strict=True):
        marks = (published or {}).get(label, ())
        width, places = 0.84 / table.shape[1], np.arange(len(table))
        for index, column in enumerate(table):
            centres = places + (index - (table.shape[1] - 1) / 2) * width
            colour, name = style.named_colour(column, index), style.label(column, table.columns.name)
            axes.bar(centres, table[column], width, color=colour, label=name)
            if column in marks:
                axes.plot(centres, marks[column].reindex(table.index), label=Text("Published"), **PUBLISHED)
        ticks = [style.label(name, table.index.name) for name in table.index]
        crowded = 0.085 * max(map(len, ticks), default=0) * len(ticks) > style.WIDTH / min(len(tables), columns)
        axes.set_xticks(places, ticks, rotation=30 if crowded else 0, ha="right" if crowded else "center")
        axes.axhline(0, color=INK, linewidth=0.6)
        axes.grid(visible=False, axis="x")
        axes.set(ylabel=label, xlabel=xlabel)
    style.legend(figure)
    return figure


def plot_lines(tables: Mapping[str, pd.DataFrame], xlabel: str, *, dots: Sequence[str] = ()) -> Figure:
    figure, grid = style.new_figure(len(tables), 3 if len(tables) == 3 else 2, height=2.7)
    names = list(dict.fromkeys(column for table in tables.values() for column in table))
    for axes, (label, table) in zip(grid, tables.items(), strict=True):
        for column in table:
            look, series = style.POINT if column in dots else {}, table[column].dropna()
            colour, name = style.named_colour(column, names.index(column)), style.label(column, table.columns.name)
            axes.plot(series.index, series, color=colour, label=name, **look)
        axes.set(xlabel=xlabel, ylabel=label)
    style.legend(figure)
    return figure
