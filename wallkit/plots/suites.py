"""The scatter of many time histories: against intensity, wall by wall, and as fragility curves."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.comparisons import name_walls
from wallkit.plots.style import GREY, GUIDE, INK, POINT
from wallkit.quantities import quantity
from wallkit.structures import Fragility
from wallkit.text import Text

PERCENTILES, BAND = [0.16, 0.5, 0.84], Text("Percentiles 16 to 84")


def plot_against_intensity(results: Mapping[str, pd.Series], reference: tuple[str, float] | None = None) -> Figure:
    """Draw a result of every run against its intensity, with the median and the percentiles 16 and 84.

    Args:
        results: By the label of its panel's y axis, a series in that label's unit, whose index has `intensity_g`.
        reference: The name and the value of a level line.

    Example:
        >>> import pandas as pd
        >>> drifts = pd.Series([0.2, 0.3, 0.5, 0.8], pd.Index([0.5, 0.5, 1, 1], name="intensity_g"))
        >>> figure = plot_against_intensity({"Roof drift (%)": drifts}, ("DS60", 0.7))
    """
    figure, grid = style.new_figure(len(results), height=3.0)
    colour = style.series_colour(0)
    xlabel = quantity("first_mode_acceleration_g").label if len(results) < 3 else "Sa(T1) (g)"
    for axes, (label, values) in zip(grid, results.items(), strict=True):
        levels = values.index.get_level_values("intensity_g")
        axes.plot(levels, values, ".", color=GREY, markersize=3, alpha=0.35, label=Text("A run"), rasterized=True)
        if len(values):
            bands = values.groupby("intensity_g").quantile(PERCENTILES).unstack()
            low, median, high = bands.to_numpy().T
            axes.fill_between(bands.index, low, high, color=colour, alpha=0.2, lw=0, label=BAND)
            axes.plot(bands.index, median, color=colour, label=Text("Median"))
        if reference:
            axes.axhline(reference[1], label=style.plain(reference[0]), **GUIDE)
        axes.set(xlabel=xlabel, ylabel=label, xlim=(0, None), ylim=(0, None))
    return style.with_legend(figure)


def plot_scatter_by_wall(ratios: pd.DataFrame, label: str) -> Figure:
    """Draw the median and the percentiles 16 and 84 of some ratios, for each wall and sense.

    Args:
        ratios: A row for each run, wall and sense, with `wall` and `sense` in its index. Each column is a series.
        label: That of the y axis.

    Example:
        >>> import pandas as pd
        >>> runs = pd.DataFrame({"wall": "P5", "sense": "flange_in_tension", "DS60": [0.8, 1.0, 1.3]})
        >>> figure = plot_scatter_by_wall(runs.set_index(["wall", "sense"]), "φ / φ_DS60")
    """
    figure, (axes,) = style.new_figure(height=3.0)
    groups = ratios.groupby(["wall", "sense"])
    keys = sorted(groups.groups, key=lambda key: (len(key[0]), key))
    places = style.side_by_side(len(keys), ratios.shape[1], 0.22)
    for index, column in enumerate(ratios):
        low, median, high = (groups[column].quantile(share).reindex(keys) for share in PERCENTILES)
        colour, name = style.series_colour(index), style.plain(style.label(column, ratios.columns.name))
        axes.vlines(places[index], low, high, color=colour, linewidth=2)
        axes.plot(places[index], median, "o", color=colour, label=name, markersize=5)
    axes.axhline(1, color=INK, linewidth=0.9)
    name_walls(axes, keys)
    axes.set_ylabel(label)
    return style.with_legend(figure, style.key(BAND, linewidth=2))


def plot_fragility(states: pd.DataFrame, curves: Mapping[str, Fragility | None]) -> Figure:
    """Draw the share of runs that reach each limit state, under its fitted curve.

    Args:
        states: A row for each run, with `intensity_g` in its index, and a column of true or false for each state.
        curves: By state, from `fit_fragility` on intensities in g.

    Example:
        >>> import pandas as pd
        >>> intensities = pd.Index([0.5, 1, 1.5, 2], name="intensity_g")
        >>> states = pd.DataFrame({"first_yield": [False, True, False, True]}, intensities)
        >>> curve = wallkit.structures.fit_fragility(intensities, states["first_yield"])
        >>> figure = plot_fragility(states, {"first_yield": curve})
    """
    figure, (graph,) = style.new_graphs("first_mode_acceleration_g", "probability", height=3.0)
    axes, shares = graph.axes, states.groupby("intensity_g").mean()
    intensities = np.linspace(0, 1.05 * shares.index.max(), 300)[1:]
    for index, state in enumerate(states):
        colour = style.series_colour(index)
        axes.plot(shares.index, shares[state], color=colour, label=style.plain(style.label(state)), **POINT)
        if curve := curves.get(state):
            axes.plot(intensities, curve.probability(intensities), color=colour)
    axes.set_xlim(0, intensities[-1])
    return style.with_legend(figure, style.key(Text("Lognormal fit")))
