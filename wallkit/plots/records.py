"""Accelerograms and response spectra."""

import numpy as np
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import INK, POINT, Graph
from wallkit.records import Record, ResponseSpectrum
from wallkit.text import Text, joined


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
    graph.title(joined(": ", filter(None, [record.name, record.description])))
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
