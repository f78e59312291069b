"""Time histories: roof drift, loops, envelopes and energy."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.plots.style import GREY, INK, PER_KM, POINT, PUBLISHED
from wallkit.structures import Building, TimeHistory
from wallkit.units import percent, tonf


def plot_drift_history(history: TimeHistory, published_peak_pct: float | None = None) -> Figure:
    """Roof drift over the whole run, and close up where the walls yield or, if none does, at the peak."""
    figure, (whole, close) = style.new_figure(2, height=2.6, sharey=True, width_ratios=[2, 1])
    peak_time = history.time[np.argmax(np.abs(history.roof_drift))]
    for axes in (whole, close):
        _draw_drift(axes, history)
        if published_peak_pct is not None and np.isfinite(published_peak_pct):
            axes.plot(peak_time, published_peak_pct, label="Published peak", **PUBLISHED)
    times = [event.time or 0.0 for event in history.yields] or [peak_time]
    close.set(xlim=(max(min(times) - 0.4, 0), max(times) + 0.6), ylabel="")
    style.title(whole, history.record.name)
    style.title(close, "As the walls yield" if history.yields else "At the peak; no wall yields")
    style.legend(figure)
    return figure


def plot_hysteresis(
    history: TimeHistory, building: Building | None = None, demands: pd.DataFrame | None = None
) -> Figure:
    """Each wall's base moment against its curvature, over its section's curves if `building` is given.

    `demands`, indexed by wall and sense, has a column of curvatures for each estimate to mark.
    """
    figure, grid = style.new_figure(len(history.system.walls), height=2.7)
    for axes, wall in zip(grid, history.system.walls, strict=True):
        _draw_loops(axes, history, wall.name)
        reach = np.abs(history.base_curvature(wall.name)).max()
        for sign, sense in zip((1, -1), wall.senses, strict=True):
            if demands is not None:
                for (name, demand), dashes in zip(demands.loc[wall.name, sense].items(), (":", "-."), strict=False):
                    axes.axvline(sign * demand / PER_KM, color=INK, linestyle=dashes, linewidth=0.9, label=name)
                    reach = max(reach, demand)
            if building is not None:
                curve = building.moment_curvature(wall.name, sense)
                axes.plot(
                    sign * curve.curvature / PER_KM,
                    sign * curve.moment / tonf,
                    color=GREY,
                    zorder=1,
                    label="Section",
                )
        axes.set_xlim(-1.2 * reach / PER_KM, 1.2 * reach / PER_KM)
        axes.locator_params(axis="x", nbins=4)
        style.title(axes, f"{wall.name} (+: {wall.senses[0].replace('_', ' ')})")
    style.label_axes(grid, style.CURVATURE_LABEL, "Base moment (tonf·m)")
    style.legend(figure, style.key(f"Hinge under {history.record.name}"), style.key("Yield", **POINT))
    return figure


def plot_envelopes(
    histories: Mapping[str, TimeHistory],
    quantity: str = "shear",
    building: Building | None = None,
    shear_strengths: Mapping[str, Mapping[str, float]] | None = None,
) -> Figure:
    """Each wall's extreme `shear` or `moment` up the height.

    Moments are drawn against `building`'s nominal strengths, and shears against `shear_strengths`, by label and wall.
    """
    require_choice("quantity", quantity, ("shear", "moment"))
    system = next(iter(histories.values())).system
    figure, grid = style.new_figure(len(system.walls), height=3.0, sharey=True)
    levels = np.append(0, system.floor_levels)
    for axes, wall in zip(grid, system.walls, strict=True):
        for index, (label, history) in enumerate(histories.items()):
            forces = (history.storey_shears if quantity == "shear" else history.storey_moments)(wall.name) / tonf
            for extreme in (forces.min(axis=0), forces.max(axis=0)):
                line = (
                    (extreme.repeat(2), levels.repeat(2)[1:-1])
                    if quantity == "shear"
                    else (np.append(extreme, 0), levels)
                )
                axes.plot(*line, color=style.series_colour(index), linewidth=1.2, label=style.plain(label))
        if building is not None and quantity == "moment":
            for sign, sense in zip((1, -1), wall.senses, strict=True):
                strength = building.moment_curvature(wall.name, sense).ultimate.moment / tonf
                axes.axvline(
                    sign * strength,
                    color=INK,
                    linestyle="--",
                    linewidth=0.9,
                    label="Nominal moment at the base",
                )
        if shear_strengths and quantity == "shear":
            for (label, strengths), dashes in zip(shear_strengths.items(), cycle([":", "--", "-."])):
                for sign in (1, -1):
                    axes.axvline(sign * strengths[wall.name] / tonf, color=INK, ls=dashes, linewidth=0.9, label=label)
        axes.set_ylim(0, system.height)
        axes.locator_params(axis="x", nbins=5)
        style.title(axes, f"{wall.name} (+: {wall.senses[0].replace('_', ' ')})")
    style.label_axes(grid, "Shear (tonf)" if quantity == "shear" else style.MOMENT_LABEL, "Height (m)")
    style.legend(figure)
    return figure


def plot_energy(history: TimeHistory) -> Figure:
    """Where the input energy goes. A gap under the input line is the integration's error."""
    figure, (axes,) = style.new_figure(height=2.6)
    energy = history.energy
    parts = {
        "Hinges": energy.hinges,
        "Damping": energy.damping,
        "Elastic": energy.elastic,
        "Kinetic": energy.kinetic,
    }
    colours = [style.series_colour(index) for index in range(len(parts))]
    axes.stackplot(
        history.time,
        *(part / tonf for part in parts.values()),
        labels=list(parts),
        colors=colours,
        rasterized=True,
    )
    axes.plot(history.time, energy.input / tonf, color=INK, linewidth=0.8, label="Input")
    axes.set(xlabel="Time (s)", ylabel="Energy (tonf·m)", xlim=(0, history.record.time[-1]))
    style.title(axes, history.record.name)
    style.legend(figure)
    return figure


def plot_history_overview(history: TimeHistory) -> Figure:
    """Roof drift beside every wall's loops, for the sliders."""
    figure, (left, right) = style.new_figure(2, height=3.3, width_ratios=[3, 2])
    _draw_drift(left, history)
    for wall in history.system.names:
        _draw_loops(right, history, wall)
    right.set(xlabel=style.CURVATURE_LABEL, ylabel="Base moment (tonf·m)")
    style.title(left, history.record.name)
    names = history.system.names
    walls = [style.key(f"{wall} yields", color=style.wall_colour(names, wall), **POINT) for wall in names]
    style.legend(figure, *walls)
    return figure


def _draw_drift(axes: Axes, history: TimeHistory) -> None:
    system = history.system
    axes.plot(history.time, history.roof_drift / percent, color=INK, linewidth=0.7)
    for event in sorted(history.yields, key=lambda event: system.names.index(event.wall)):
        drift, label = event.roof_displacement / system.height / percent, style.plain(f"{event.wall} yields")
        axes.plot(event.time or 0.0, drift, label=label, **style.nested_point(system.names, event.wall))
    axes.set(xlabel="Time (s)", ylabel=style.DRIFT_LABEL, xlim=(0, history.time[-1]))


def _draw_loops(axes: Axes, history: TimeHistory, wall: str) -> None:
    colour, curvature = style.wall_colour(history.system.names, wall), history.base_curvature(wall)
    axes.plot(curvature / PER_KM, history.base_moment(wall) / tonf, color=colour, linewidth=0.8)
    for event in history.yields:
        if event.wall == wall:
            axes.plot(event.base_curvature / PER_KM, event.base_moment / tonf, color=colour, **POINT)
