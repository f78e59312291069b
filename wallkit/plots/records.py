"""Accelerograms and response spectra."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import GREY, GUIDE, INK, POINT, Graph
from wallkit.records import Record, ResponseSpectrum, SpectrumScaling
from wallkit.text import Text, joined

LONGEST_TITLE = 100


def plot_record(record: Record) -> Figure:
    """Draw an accelerogram, with its peak marked.

    Args:
        record: The ground motion.

    Example:
        >>> figure = plot_record(wallkit.records.library_record("Sylmar 360"))
    """
    figure, (graph,) = style.new_graphs("time_s", "ground_acceleration_g", height=2.0)
    graph.plot(record.time, record.acceleration, color=INK, linewidth=0.6)
    peak = int(np.argmax(np.abs(record.acceleration)))
    label = Text("Peak, {pga:.3g} g", pga=graph.y.of(record.pga))
    graph.plot(record.time[peak], record.acceleration[peak], color=style.series_colour(2), label=label, **POINT)
    graph.axes.set_xlim(0, record.time[-1])
    is_long = len(record.name + record.description) > LONGEST_TITLE
    graph.title(joined("\n" if is_long else ": ", filter(None, [record.name, record.description])))
    return style.with_legend(figure)


def plot_spectra(*spectra: ResponseSpectrum, period: float | None = None) -> Figure:
    """Draw spectra of pseudo-acceleration and of displacement.

    Args:
        spectra: From `response_spectrum`.
        period: A building's first period to mark, in s.

    Example:
        >>> record = wallkit.records.library_record("Sylmar 360")
        >>> figure = plot_spectra(wallkit.records.response_spectrum(record), period=0.6)
    """
    figure, grid = style.new_figure(2, height=3.2)
    for axes, column in zip(grid, ("pseudo_acceleration_g", "displacement_cm"), strict=True):
        graph = Graph(axes, "period_s", column)
        for index, spectrum in enumerate(spectra):
            values = getattr(spectrum, graph.y.key)
            graph.plot(spectrum.periods, values, color=style.series_colour(index), label=spectrum.record_name)
        if period is not None:
            graph.mark_x(period, Text("First period"), linestyle=":", linewidth=1.5)
        graph.frame()
    return style.with_legend(figure)


def plot_scaling(scaling: SpectrumScaling | Mapping[str, SpectrumScaling]) -> Figure:
    """Draw the spectra of scaled records and their mean, against the target and the floor that the mean must clear.

    Args:
        scaling: From `scale_to_spectrum`; or several, by the title of each one's panel.

    Example:
        >>> pair = wallkit.records.library_pair("KOBE/Nishi-Akashi")
        >>> figure = plot_scaling(wallkit.records.scale_to_spectrum(pair, ([0, 0.5, 2], [10, 10, 2]), 0.5))
    """
    panels = scaling if isinstance(scaling, Mapping) else {"": scaling}
    figure, graphs = style.new_graphs("period_s", "pseudo_acceleration_g", len(panels), height=3.4, sharey=True)
    for graph, (title, each) in zip(graphs, panels.items(), strict=True):
        periods, colour = each.periods, style.series_colour(0)
        one = Text("A scaled pair, maximum direction" if each.paired else "A scaled component")
        for spectrum in each.spectra:
            graph.plot(periods, spectrum, color=GREY, linewidth=0.6, alpha=0.6, label=one)
        graph.plot(periods, each.mean, color=colour, linewidth=2.2, label=Text("Their mean"))
        graph.plot(periods, each.target, color=style.RED, linewidth=1.6, label=Text("Target"))
        if each.floor:
            label = Text("{floor:.0%} of the target", floor=each.floor)
            graph.plot(periods, each.floor * each.target, label=label, **GUIDE)
        lowest = np.argmin(each.mean / each.target)
        label = Text("Lowest mean over target")
        graph.plot(periods[lowest], each.mean[lowest], color=colour, label=label, **style.LARGE_POINT)
        graph.title(style.label(title))
    for graph in graphs:
        graph.frame()
    return style.with_legend(figure)
