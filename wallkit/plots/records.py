"""Accelerograms and response spectra."""

import numpy as np
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import INK, POINT
from wallkit.records import Record, ResponseSpectrum
from wallkit.units import cm, g


def plot_record(record: Record) -> Figure:
    figure, (axes,) = style.new_figure(height=2.0)
    axes.plot(record.time, record.acceleration / g, color=INK, linewidth=0.6)
    peak = int(np.argmax(np.abs(record.acceleration)))
    label = f"Peak, {record.pga / g:.3g} g"
    axes.plot(record.time[peak], record.acceleration[peak] / g, color=style.series_colour(2), label=label, **POINT)
    axes.set(xlabel="Time (s)", ylabel="Ground acceleration (g)", xlim=(0, record.time[-1]))
    style.title(axes, ": ".join(filter(None, [record.name, record.description])))
    style.legend(figure)
    return figure


def plot_spectra(*spectra: ResponseSpectrum, period: float | None = None) -> Figure:
    """Pseudo-acceleration and displacement, with a line at a building's `period`."""
    figure, (left, right) = style.new_figure(2, height=3.2)
    for index, spectrum in enumerate(spectra):
        colour = style.series_colour(index)
        left.plot(
            spectrum.periods,
            spectrum.pseudo_acceleration / g,
            color=colour,
            label=style.plain(spectrum.record_name),
        )
        right.plot(spectrum.periods, spectrum.displacement / cm, color=colour)
    for axes, label in ((left, "Pseudo-acceleration (g)"), (right, "Displacement (cm)")):
        if period is not None:
            axes.axvline(period, color=INK, linestyle=":", label="First period")
        axes.set(xlabel="Period (s)", ylabel=label, xlim=(0, None), ylim=(0, None))
    style.legend(figure)
    return figure
