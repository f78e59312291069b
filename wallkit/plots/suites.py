"""The scatter of many time histories: against intensity, wall by wall, and as fragility curves."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.comparisons import SHORT_SENSES
from wallkit.plots.style import GREY, INK, POINT
from wallkit.structures import Fragility

INTENSITY_LABEL = "Spectral acceleration at the first period (g)"
PERCENTILES = [0.16, 0.5, 0.84]


def plot_against_intensity(results: Mapping[str, pd.Series], reference: tuple[str, float] | None = None) -> Figure:
    """A panel for each series, whose index has `intensity_g` and whose key labels its axis. `reference` is a line."""
    figure, grid = style.new_figure(len(results), height=3.0)
    colour = style.series_colour(0)
    for axes, (label, values) in zip(grid, results.items(), strict=True):
        levels = values.index.get_level_values("intensity_g")
        axes.plot(levels, values, ".", color=GREY, markersize=3, alpha=0.35, label="A run", rasterized=True)
        if len(values):
            bands = values.groupby("intensity_g").quantile(PERCENTILES).unstack()
            low, median, high = bands.to_numpy().T
            axes.fill_between(bands.index, low, high, color=colour, alpha=0.2, lw=0, label="Percentiles 16 to 84")
            axes.plot(bands.index, median, color=colour, label="Median")
        if reference:
            axes.axhline(reference[1], color=INK, linestyle="--", linewidth=0.9, label=reference[0])
        axes.set(
            xlabel=INTENSITY_LABEL if len(results) < 3 else "Sa(T1) (g)", ylabel=label, xlim=(0, None), ylim=(0, None)
        )
    style.legend(figure)
    return figure


def plot_scatter_by_wall(ratios: pd.DataFrame, label: str) -> Figure:
    """Each column's median and percentiles, for each wall and sense of its index."""
    figure, (axes,) = style.new_figure(height=3.0)
    groups = ratios.groupby(["wall", "sense"])
    keys = sorted(groups.groups, key=lambda key: (len(key[0]), key))
    for index, column in enumerate(ratios):
        low, median, high = (groups[column].quantile(share).reindex(keys) for share in PERCENTILES)
        places, colour = np.arange(len(keys)) + 0.22 * (index - (ratios.shape[1] - 1) / 2), style.series_colour(index)
        axes.vlines(places, low, high, color=colour, linewidth=2)
        axes.plot(places, median, color=colour, label=style.label(column), marker="o", markersize=5, linestyle="none")
    axes.axhline(1, color=INK, linewidth=0.9)
    axes.set_xticks(range(len(keys)), [style.plain(f"{wall} {SHORT_SENSES.get(sense, sense)}") for wall, sense in keys])
    axes.set(xlabel="Wall, with its flange in compression (FC) or in tension (FT)", ylabel=label)
    axes.grid(visible=False, axis="x")
    style.legend(figure, style.key("Percentiles 16 to 84", linewidth=2))
    return figure


def plot_fragility(states: pd.DataFrame, curves: Mapping[str, Fragility | None]) -> Figure:
    """The share of runs that reach each state, under its fitted curve."""
    figure, (axes,) = style.new_figure(height=3.0)
    shares = states.groupby("intensity_g").mean()
    intensities = np.linspace(0, 1.05 * shares.index.max(), 300)[1:]
    for index, state in enumerate(states):
        colour = style.series_colour(index)
        axes.plot(shares.index, shares[state], color=colour, label=style.label(state), **POINT)
        if curve := curves.get(state):
            axes.plot(intensities, curve.probability(intensities), color=colour)
    axes.set(xlabel=INTENSITY_LABEL, ylabel="Probability", xlim=(0, intensities[-1]))
    style.legend(figure, style.key("Lognormal fit"))
    return figure
