"""The scatter of many time histories: against intensity, wall by wall, and as fragility curves.

A level of the index named `suite` sets several suites of records side by side.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from wallkit.plots import style
from wallkit.plots.comparisons import name_walls
from wallkit.plots.style import GREY, GUIDE, INK, POINT
from wallkit.quantities import quantity
from wallkit.structures import Fragility
from wallkit.text import Text

PERCENTILES, BAND = [0.16, 0.5, 0.84], Text("Percentiles 16 to 84")
SUITE_MARKS: tuple[style.Look, ...] = ({"marker": "o"}, {"marker": "s", "mfc": "white"}, {"marker": "^"})


def plot_against_intensity(
    results: Mapping[str, pd.Series], reference: tuple[str, float] | None = None, *, log: bool = False
) -> Figure:
    """Draw a result of every run against its intensity, with the median and the percentiles 16 and 84.

    Args:
        results: By the label of its panel's y axis, a series in that label's unit, whose index has `intensity_g`.
            If it also has `suite`, each suite gets a panel.
        reference: The name and the value of a level line.
        log: Whether both axes are logarithmic.

    Example:
        >>> import pandas as pd
        >>> drifts = pd.Series([0.2, 0.3, 0.5, 0.8], pd.Index([0.5, 0.5, 1, 1], name="intensity_g"))
        >>> figure = plot_against_intensity({"Roof drift (%)": drifts}, ("DS60", 0.7))
    """
    panels = [(label, *part) for label, values in results.items() for part in _suites(values)]
    figure, grid = style.new_figure(len(panels), height=3.0, sharey=len(results) == 1)
    colour = style.series_colour(0)
    xlabel = quantity("first_mode_acceleration_g").label if len(panels) < 3 else "Sa(T1) (g)"
    for axes, (label, suite, values) in zip(grid, panels, strict=True):
        levels = values.index.get_level_values("intensity_g")
        axes.plot(levels, values, ".", color=GREY, markersize=3, alpha=0.35, label=Text("A run"), rasterized=True)
        if len(values):
            bands = values.groupby("intensity_g").quantile(PERCENTILES).unstack()
            low, median, high = bands.to_numpy().T
            axes.fill_between(bands.index, low, high, color=colour, alpha=0.2, lw=0, label=BAND)
            axes.plot(bands.index, median, color=colour, label=Text("Median"))
        if reference:
            axes.axhline(reference[1], label=style.plain(reference[0]), **GUIDE)
        axes.set(xlabel=xlabel, ylabel=label)
        style.title(axes, style.label(suite))
    for axes in grid:  # Only now, since a limit stops a shared axis from growing.
        if log:
            axes.set(xscale="log", yscale="log")
            for axis in (axes.xaxis, axes.yaxis):
                axis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}", minor_formatter="")
        else:
            axes.set(xlim=(0, None), ylim=(0, None))
    if len(results) == 1:
        style.hide_inner_labels(grid)
    return style.with_legend(figure)


def plot_scatter_by_wall(ratios: pd.DataFrame, label: str) -> Figure:
    """Draw the median and the percentiles 16 and 84 of some ratios, for each wall and sense.

    Args:
        ratios: A row for each run, wall and sense, with `wall` and `sense` in its index. Each column is a series.
            If the index also has `suite`, each suite gets a marker.
        label: That of the y axis.

    Example:
        >>> import pandas as pd
        >>> runs = pd.DataFrame({"wall": "P5", "sense": "flange_in_tension", "DS60": [0.8, 1.0, 1.3]})
        >>> figure = plot_scatter_by_wall(runs.set_index(["wall", "sense"]), "φ / φ_DS60")
    """
    figure, (axes,) = style.new_figure(height=3.0)
    suites = _suites(ratios)
    keys = sorted(ratios.groupby(["wall", "sense"]).groups, key=lambda key: (len(key[0]), key))
    count = ratios.shape[1] * len(suites)
    places = iter(style.side_by_side(len(keys), count, min(0.22, 0.8 / max(count, 1))))
    marks: list[style.Look] = [
        SUITE_MARKS[index % len(SUITE_MARKS)] | {"linestyle": "none", "ms": 5} for index in range(len(suites))
    ]
    entries = []
    for index, column in enumerate(ratios):
        colour = style.series_colour(index)
        entries.append(style.key(style.label(column, ratios.columns.name), color=colour, **marks[0]))
        for (_, table), mark in zip(suites, marks, strict=True):
            groups, place = table[column].groupby(["wall", "sense"]), next(places)
            low, median, high = (groups.quantile(share).reindex(keys) for share in PERCENTILES)
            axes.vlines(place, low, high, color=colour, linewidth=2)
            axes.plot(place, median, color=colour, **mark)
    entries += [style.key(style.label(name), **mark) for (name, _), mark in zip(suites, marks, strict=True) if name]
    axes.axhline(1, color=INK, linewidth=0.9)
    name_walls(axes, keys)
    axes.set_ylabel(label)
    return style.with_legend(figure, *entries, style.key(BAND, linewidth=2))


def plot_by_suite(table: pd.DataFrame, label: str) -> Figure:
    """Draw each column of a table against the intensity, with a panel for each suite of records.

    Args:
        table: A row for each `suite` and `intensity_g`, which are the levels of its index.
        label: That of the y axis.

    Example:
        >>> import pandas as pd
        >>> from wallkit.quantities import quantity
        >>> rows = pd.MultiIndex.from_product([["crustal", "subduction"], [0.5, 1]], names=["suite", "intensity_g"])
        >>> shares = pd.DataFrame({"first_yield": [5, 50, 3, 45]}, rows)
        >>> figure = plot_by_suite(shares, quantity("runs_exceeding_pct").label)
    """
    suites = _suites(table)
    figure, grid = style.new_figure(len(suites), height=2.8, sharey=True)
    for axes, (suite, rows) in zip(grid, suites, strict=True):
        for index, column in enumerate(table):
            colour, name = style.series_colour(index), style.plain(style.label(column, table.columns.name))
            axes.plot(rows.index.get_level_values("intensity_g"), rows[column], ".-", color=colour, label=name)
        axes.set(xlabel=quantity("first_mode_acceleration_g").label, ylabel=label, xlim=(0, None))
        style.title(axes, style.label(suite))
    style.hide_inner_labels(grid)
    return style.with_legend(figure)


def plot_fragility(states: pd.DataFrame, curves: Mapping[Any, Fragility | None]) -> Figure:
    """Draw the share of runs that reach each limit state, under its fitted curve.

    Args:
        states: A row for each run, with `intensity_g` in its index, and a column of true or false for each state.
            If the index also has `suite`, each suite gets a panel.
        curves: From `fit_fragility` on intensities in g: by state, or by `(suite, state)` where there are suites.

    Example:
        >>> import pandas as pd
        >>> intensities = pd.Index([0.5, 1, 1.5, 2], name="intensity_g")
        >>> states = pd.DataFrame({"first_yield": [False, True, False, True]}, intensities)
        >>> curve = wallkit.structures.fit_fragility(intensities, states["first_yield"])
        >>> figure = plot_fragility(states, {"first_yield": curve})
    """
    suites = _suites(states)
    figure, graphs = style.new_graphs("first_mode_acceleration_g", "probability", len(suites), height=3.0, sharey=True)
    for graph, (suite, table) in zip(graphs, suites, strict=True):
        axes, shares = graph.axes, table.groupby("intensity_g").mean()
        intensities = np.linspace(0, 1.05 * shares.index.max(), 300)[1:]
        for index, state in enumerate(states):
            colour = style.series_colour(index)
            axes.plot(shares.index, shares[state], color=colour, label=style.plain(style.label(state)), **POINT)
            if curve := curves.get((suite, state) if suite else state):
                axes.plot(intensities, curve.probability(intensities), color=colour)
        axes.set_xlim(0, intensities[-1])
        graph.title(style.label(suite))
    return style.with_legend(figure, style.key(Text("Lognormal fit")))


def _suites(table: Any) -> list[tuple[str, Any]]:
    """Each suite's name and rows, or else all the rows with no name."""
    return list(table.groupby("suite", sort=False)) if "suite" in table.index.names and len(table) else [("", table)]
