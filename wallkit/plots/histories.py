"""Time histories: roof drift, loops, envelopes and energy."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.plots.analysis import profile
from wallkit.plots.style import GREY, INK, POINT, PUBLISHED, Graph
from wallkit.structures import Building, TimeHistory, Wall
from wallkit.text import Text
from wallkit.units import percent

DRIFT, LOOPS = ("time_s", "roof_drift_pct"), ("curvature_per_m", "base_moment_tonf_m")
ENVELOPES = {"shear": "shear_tonf", "moment": "moment_tonf_m"}


def plot_drift_history(history: TimeHistory, published_peak_pct: float | None = None) -> Figure:
    """Draw roof drift over the whole run, close up where the walls yield or else at the peak, and at each yield.

    Args:
        history: From `time_history`.
        published_peak_pct: A roof drift to mark at the time of our peak, in percent.

    Example:
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> history = wallkit.structures.time_history(system, wallkit.records.library_record("Sylmar 360"))
        >>> figure = plot_drift_history(history, published_peak_pct=0.5)
    """
    system, widths = history.system, [3, 2, 3] if history.yields else [2, 1]
    figure, graphs = style.new_graphs(*DRIFT, len(widths), height=2.6, sharey=True, width_ratios=widths)
    whole, close = graphs[:2]
    peak_time = history.time[np.argmax(np.abs(history.roof_drift))]
    for graph in (whole, close):
        _draw_drift(graph, history)
        if published_peak_pct is not None and np.isfinite(published_peak_pct):
            graph.plot(peak_time, published_peak_pct * percent, label=Text("Published peak"), **PUBLISHED)
    times = [event.time or 0.0 for event in history.yields] or [peak_time]
    close.axes.set_xlim(max(min(times) - 0.4, 0), max(times) + 0.6)
    close.title(Text("As the walls yield" if history.yields else "At the peak; no wall yields"))
    if history.yields:
        # The walls yield within hundredths of a second, so on a time axis their points would hide each other.
        by_wall = graphs[2]
        for event in history.yields:
            drift, colour = event.roof_displacement / system.height, style.wall_colour(system.names, event.wall)
            by_wall.axes.plot(system.names.index(event.wall), by_wall.y.of(drift), color=colour, **style.LARGE_POINT)
        style.name_groups(by_wall.axes, system.names, rotation=90 if len(system.names) > 7 else 0)
        by_wall.axes.set(xlabel=Text("Wall"), xlim=(-0.5, len(system.names) - 0.5))
        by_wall.title(Text("Where each wall yields"))
    return style.with_legend(figure)


def plot_hysteresis(
    history: TimeHistory, building: Building | None = None, demands: pd.DataFrame | None = None
) -> Figure:
    """Draw each wall's base moment against its curvature.

    Args:
        history: From `time_history`.
        building: If given, its sections' curves are drawn under the loops.
        demands: Curvatures to mark, in 1/m, indexed by wall and sense, with a column for each of two estimates at most.

    Example:
        >>> building, record = wallkit.studies.lumio2022.building(), wallkit.records.library_record("Sylmar 360")
        >>> history = wallkit.structures.time_history(wallkit.studies.lumio2022.wall_system(building), record)
        >>> figure = plot_hysteresis(history, building)
    """
    figure, graphs = style.new_graphs(*LOOPS, len(history.system.walls), height=2.7)
    for graph, wall in zip(graphs, history.system.walls, strict=True):
        _draw_loops(graph, history, wall.name)
        reach = np.abs(history.base_curvature(wall.name)).max()
        for sign, sense in zip((1, -1), wall.senses, strict=True):
            if demands is not None:
                for (name, demand), dashes in zip(demands.loc[wall.name, sense].items(), (":", "-."), strict=False):
                    graph.mark_x(sign * demand, name, linestyle=dashes)
                    reach = max(reach, demand)
            if building is not None:
                curve = building.moment_curvature(wall.name, sense)
                graph.plot(sign * curve.curvature, sign * curve.moment, color=GREY, zorder=1, label=Text("Section"))
        graph.axes.set_xlim(-1.2 * graph.x.of(reach), 1.2 * graph.x.of(reach))
        graph.axes.locator_params(axis="x", nbins=4)
        graph.title(_wall_title(wall))
    hinge = style.key(Text("Hinge under {record}", record=history.record.name))
    return style.with_legend(figure, hinge, style.key(Text("Yield"), **POINT))


def plot_envelopes(
    histories: Mapping[str, TimeHistory],
    quantity: str = "shear",
    building: Building | None = None,
    shear_strengths: Mapping[str, Mapping[str, float]] | None = None,
) -> Figure:
    """Draw each wall's extreme shears or moments up the height.

    Args:
        histories: Runs of one system, by their names in the legend.
        quantity: `shear` or `moment`.
        building: If given, moments are drawn against its nominal strengths.
        shear_strengths: Strengths to draw the shears against, in N, by their name in the legend and then by wall.

    Example:
        >>> building, record = wallkit.studies.lumio2022.building(), wallkit.records.library_record("Sylmar 360")
        >>> history = wallkit.structures.time_history(wallkit.studies.lumio2022.wall_system(building), record)
        >>> figure = plot_envelopes({record.name: history}, "moment", building)
    """
    require_choice("quantity", quantity, ENVELOPES)
    system = next(iter(histories.values())).system
    figure, graphs = style.new_graphs(ENVELOPES[quantity], "height_m", len(system.walls), height=3.0, sharey=True)
    for graph, wall in zip(graphs, system.walls, strict=True):
        for index, (label, history) in enumerate(histories.items()):
            forces = (history.storey_shears if quantity == "shear" else history.storey_moments)(wall.name)
            for extreme in (forces.min(axis=0), forces.max(axis=0)):
                line = profile(quantity, extreme, system.floor_levels)
                graph.plot(*line, color=style.series_colour(index), linewidth=1.2, label=label)
        for sign, sense in zip((1, -1), wall.senses, strict=True):
            if building is not None and quantity == "moment":
                strength = building.moment_curvature(wall.name, sense).ultimate.moment
                graph.mark_x(sign * strength, Text("Nominal moment at the base"))
            if shear_strengths and quantity == "shear":
                for (label, strengths), dashes in zip(shear_strengths.items(), cycle([":", "--", "-."])):
                    graph.mark_x(sign * strengths[wall.name], label, linestyle=dashes)
        graph.axes.set_ylim(0, system.height)
        graph.axes.locator_params(axis="x", nbins=5)
        graph.title(_wall_title(wall))
    return style.with_legend(figure)


def plot_energy(history: TimeHistory) -> Figure:
    """Draw where the input energy goes. A gap under the input line is the integration's error.

    Args:
        history: From `time_history`.

    Example:
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> figure = plot_energy(wallkit.structures.time_history(system, wallkit.records.library_record("Sylmar 360")))
    """
    figure, (graph,) = style.new_graphs("time_s", "energy_tonf_m", height=2.6)
    energy = history.energy
    parts = graph.y.of(np.array([energy.hinges, energy.damping, energy.elastic, energy.kinetic]))
    names = [Text("Hinges"), Text("Damping"), Text("Elastic energy"), Text("Kinetic energy")]
    graph.axes.stackplot(history.time, parts, labels=names, colors=style.SERIES_COLOURS, rasterized=True)
    graph.plot(history.time, energy.input, color=INK, linewidth=0.8, label=Text("Input energy"))
    graph.axes.set_xlim(0, history.record.time[-1])
    graph.title(history.record.name)
    return style.with_legend(figure)


def plot_history_overview(history: TimeHistory) -> Figure:
    """Draw roof drift against time, beside every wall's loops.

    Args:
        history: From `time_history`.

    Example:
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> history = wallkit.structures.time_history(system, wallkit.records.library_record("Sylmar 360"))
        >>> figure = plot_history_overview(history)
    """
    figure, (left, right) = style.new_figure(2, height=3.3, width_ratios=[3, 2])
    _draw_drift(Graph(left, *DRIFT), history)
    names, loops = history.system.names, Graph(right, *LOOPS)
    for wall in names:
        _draw_loops(loops, history, wall)
    yielded = {event.wall for event in history.yields}
    walls = [
        style.key(Text("{wall} yields", wall=wall), color=style.wall_colour(names, wall), **POINT)
        if wall in yielded
        else style.key(Text("{wall} does not yield", wall=wall), color=style.wall_colour(names, wall))
        for wall in names
    ]
    return style.with_legend(figure, *walls)


def _wall_title(wall: Wall) -> Text:
    return Text("{wall} (+: {sense})", wall=wall.name, sense=style.words(wall.senses[0]))


def _draw_drift(graph: Graph, history: TimeHistory) -> None:
    system = history.system
    graph.plot(history.time, history.roof_drift, color=INK, linewidth=0.7)
    firsts = {event.direction: event for event in reversed(history.yields)}
    for event in firsts.values():
        drift, label = event.roof_displacement / system.height, Text("First yield in each direction")
        graph.plot(event.time or 0.0, drift, label=label, color=style.RED, **POINT)
    graph.axes.set_xlim(0, history.time[-1])
    graph.title(history.record.name)


def _draw_loops(graph: Graph, history: TimeHistory, wall: str) -> None:
    colour = style.wall_colour(history.system.names, wall)
    graph.plot(history.base_curvature(wall), history.base_moment(wall), color=colour, linewidth=0.8)
    for event in history.yields:
        if event.wall == wall:
            graph.plot(event.base_curvature, event.base_moment, color=colour, **POINT)
