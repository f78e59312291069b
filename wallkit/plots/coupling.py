"""Coupling beams and coupled walls: layouts, hinges, hinge maps, capacity curves and performance points."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from wallkit.design import BeamDesign
from wallkit.design.coupling_beams import CAGE_HOOPS
from wallkit.plots import style
from wallkit.plots.sections import PLAIN_FILL
from wallkit.plots.style import BLUE, GREY, INK, LARGE_POINT, POINT, PUBLISHED, RED, Graph
from wallkit.structures import BeamHinge, CoupledPushover, PerformancePoint
from wallkit.text import Text
from wallkit.units import cm, mm, tonf

# In order of lightness, so that they read in grey too.
STATE_COLOURS = {
    Text("Elastic"): "#e4e4e4",
    Text("Past B (yield)"): "#FEE391",
    Text("Past IO"): "#FEC44F",
    Text("Past LS"): "#EC7014",
    Text("Past C (dropped to D)"): "#993404",
    Text("Past E (failed)"): "#000000",
}


def plot_beam_elevations(designs: Sequence[BeamDesign]) -> Figure:
    """Draw coupling beams and their bars to scale, with the main bars' anchorages in the walls.

    Args:
        designs: A panel for each.

    Example:
        >>> designs = wallkit.studies.escobar2008.Facade().designs
        >>> figure = plot_beam_elevations([next(iter(groups.values())) for groups in designs.values()])
    """
    figure, graphs = style.new_graphs("along_span_m", "height_m", len(designs), 2, height=3.4, sharex=True, sharey=True)
    for graph, design in zip(graphs, designs, strict=True):
        _draw_beam(graph.axes, design)
        layout, bars = style.label(design.layout), f"{design.bars} ø{design.diameter / mm:g}"
        graph.title(Text("{layout}: {bars}, stirrups {hoops}", layout=layout, bars=bars, hoops=str(design.stirrups)))
    return style.with_legend(figure)


def plot_beam_hinges(hinges: Mapping[str, BeamHinge]) -> Figure:
    """Draw the moment of beam hinges against their chord rotation, with the points named on the last.

    Args:
        hinges: By their names in the legend.

    Example:
        >>> figure = plot_beam_hinges({"diagonal": wallkit.studies.escobar2008.Facade().hinges("diagonal")[0]})
    """
    figure, (graph,) = style.new_graphs("chord_rotation_rad", "moment_tonf_m", height=3.0)
    for index, (name, hinge) in enumerate(hinges.items()):
        rotations, moments = zip(*hinge.points.values(), (hinge.failure_rotation, 0), strict=True)
        colour = style.named_colour(name, index)
        graph.plot(rotations, moments, "o-", markevery=slice(-1), markersize=4, color=colour, label=style.label(name))
    for name, (rotation, moment) in hinge.points.items():
        point = graph.x.of(rotation), graph.y.of(moment)
        style.note(graph.axes, "C, CP" if name == "C" else name, point, (5, 5), size=9)
    graph.frame(top=1.12 * max(each.peak_moment for each in hinges.values()))
    return style.with_legend(figure)


def plot_coupled_wall(push: CoupledPushover) -> Figure:
    """Draw a coupled wall's model, beside its shape and its beams' shears at first yield, at the peak and at the end.

    Args:
        push: The wall's pushover.

    Example:
        >>> figure = plot_coupled_wall(wallkit.studies.escobar2008.Facade().push("diagonal", 50 * cm))
    """
    figure, grid = style.new_figure(3, height=4.6, sharey=True)
    columns = "across_m", "displacement_cm", "beam_shear_tonf"
    model, shape, shears = (Graph(axes, column, "height_m") for axes, column in zip(grid, columns, strict=True))
    style.hide_inner_labels(grid)
    wall, levels = push.wall, push.wall.floor_levels
    for side in (-1, 1):
        face, centre = side * wall.span / 2, side * wall.centre_distance / 2
        model.axes.add_patch(Rectangle((face, 0), side * wall.wall_length, levels[-1], color=PLAIN_FILL))
        model.axes.vlines(centre, 0, levels[-1], color=INK, label=Text("Wall"))
        model.axes.hlines(levels, face, centre, color=GREY, label=Text("Rigid arm"))
        model.plot(np.full_like(levels, face), levels, "o", color=RED, markersize=2.5, label=Text("Hinge"))
    model.axes.hlines(levels, -wall.span / 2, wall.span / 2, color=INK, linewidth=0.8)
    model.axes.set_ylim(0, 1.02 * levels[-1])
    steps = {Text("First yield"): 1, Text("Peak"): int(push.base_shear.argmax()), Text("End of the push"): -1}
    for index, (name, step) in enumerate(steps.items()):
        colour = style.series_colour(index)
        shape.plot(np.append(0, push.floor_displacements[step]), np.append(0, levels), color=colour, label=name)
        shears.plot(push.beam_shears[step], levels, ".-", color=colour)
    return style.with_legend(figure)


def plot_hinge_map(push: CoupledPushover) -> Figure:
    """Draw the state of each coupling beam as the roof moves.

    Args:
        push: The wall's pushover.

    Example:
        >>> figure = plot_hinge_map(wallkit.studies.escobar2008.Facade().push("diagonal", 50 * cm))
    """
    figure, (axes,) = style.new_figure(height=3.2)
    _draw_map(axes, push)
    return style.with_legend(figure, *_state_keys())


def plot_capacity_curves(pushes: Mapping[str, CoupledPushover], published: tuple[float, float] | None = None) -> Figure:
    """Draw the base shear of coupled walls against their roof displacement, with a dot at first yield.

    Args:
        pushes: By their names in the legend.
        published: A performance point to mark: its roof displacement in cm, and its base shear in tonf.

    Example:
        >>> push = wallkit.studies.escobar2008.Facade().push("diagonal", 50 * cm)
        >>> figure = plot_capacity_curves({"diagonal": push}, published=(20, 300))
    """
    figure, (axes,) = style.new_figure(height=3.2)
    graph = _draw_curves(axes, pushes)
    if published:
        graph.plot(published[0] * cm, published[1] * tonf, label=Text("Published performance point"), **PUBLISHED)
    return style.with_legend(figure)


def plot_coupled_overview(pushes: Mapping[str, CoupledPushover]) -> Figure:
    """Draw the capacity curves of coupled walls, beside the hinge map of each.

    Args:
        pushes: By their names in the legend.

    Example:
        >>> figure = plot_coupled_overview({"diagonal": wallkit.studies.escobar2008.Facade().push("diagonal", 50 * cm)})
    """
    figure, (first, *maps) = style.new_figure(1 + len(pushes), height=3.0)
    _draw_curves(first, pushes)
    for axes, (name, push) in zip(maps, pushes.items(), strict=True):
        _draw_map(axes, push)
        style.title(axes, style.label(name))
    return style.with_legend(figure, *_state_keys())


def plot_performance_points(points: Sequence[PerformancePoint]) -> Figure:
    """Draw capacity and demand as spectral acceleration against spectral displacement.

    Args:
        points: A panel for each.

    Example:
        >>> from wallkit.studies import escobar2008
        >>> push = escobar2008.Facade().push("diagonal", 100 * cm)
        >>> figure = plot_performance_points([escobar2008.meet(push, escobar2008.spectrum())])
    """
    columns = "spectral_displacement_cm", "spectral_acceleration_g"
    figure, graphs = style.new_graphs(*columns, len(points), 2, height=3.0, sharey=True)
    for graph, point in zip(graphs, points, strict=True):
        graph.plot(*point.elastic_demand.T, color=GREY, linewidth=3, label=Text("Demand at 5%"))
        graph.plot(*point.demand.T, color=INK, linestyle="--", linewidth=1, label=Text("Reduced demand"))
        graph.plot(*point.capacity.T, color=style.series_colour(0), label=Text("Capacity"))
        if point.spectral_point:
            graph.plot(*point.spectral_point, color=RED, label=Text("Performance point"), **LARGE_POINT)
            graph.title(Text("{method}, {damping:.0%} damping", method=point.method, damping=point.damping))
        else:
            graph.title(Text("{method}: they never meet", method=point.method))
        reach = 4 * point.spectral_point[0] if point.spectral_point else 2 * point.capacity[-1, 0]
        graph.frame(reach, 1.25 * point.elastic_demand[:, 1].max())
    return style.with_legend(figure)


def _draw_beam(axes: Axes, design: BeamDesign) -> None:
    beam, angle = design.beam, design.beam.angle(design.layout)
    x, y, reach = beam.span / 2, beam.depth / 2 - beam.cover, design.anchorage
    axes.add_patch(Rectangle((-x, -beam.depth / 2), beam.span, beam.depth, color=PLAIN_FILL))
    count = math.floor(beam.span / design.stirrups.spacing + 1e-9)
    stirrups = (np.arange(count + 1) - count / 2) * design.stirrups.spacing
    axes.vlines(stirrups, -y, y, color=BLUE, linewidth=0.8, label=Text("Stirrups"))
    along = np.array([math.cos(angle), math.sin(angle)])
    for side in (-1, 1):
        axes.axvspan(side * x, side * (x + reach + 0.1), color="#ececec", zorder=0.6)
        if design.layout == "rhomboidal":
            path = np.array([(-x - reach, y), (-x, y), (0, -y), (x, y), (x + reach, y)])
        else:
            half = math.hypot(x, y)
            path = np.outer([-half - reach, half + reach], along)
            for centre in np.outer(np.arange(-half, half, CAGE_HOOPS.spacing), along):
                tick = centre + np.outer([-1, 1], [-along[1], along[0]]) * beam.width / 10
                axes.plot(*(tick * [1, side]).T, color=RED, linewidth=1.4, zorder=3, label=Text("Hoops round the bars"))
        axes.plot(*(path * [1, side]).T, color=INK, linewidth=1.1, label=Text("Main bars"))
        if design.added_flexural_area:
            levels = [side * (y + beam.cover / 2)] * 2
            axes.plot([-x - reach, x + reach], levels, "--", color=GREY, linewidth=1, label=Text("Added for flexure"))
    axes.set_aspect("equal")


def _draw_curves(axes: Axes, pushes: Mapping[str, CoupledPushover]) -> Graph:
    graph = Graph(axes, "roof_displacement_cm", "base_shear_tonf")
    for index, (name, push) in enumerate(pushes.items()):
        colour = style.named_colour(name, index)
        graph.plot(push.roof_displacement, push.base_shear, color=colour, label=style.label(name))
        if push.first("B"):
            # Ever smaller, since two designs often yield together.
            look: style.Look = POINT | {"markersize": 10 - 5 * index / max(len(pushes) - 1, 1)}
            graph.plot(push.roof_displacement[1], push.base_shear[1], color=colour, **look)
    graph.frame()
    return graph


def _draw_map(axes: Axes, push: CoupledPushover) -> None:
    graph, beams = Graph(axes, "roof_displacement_cm", "beam_number"), len(push.wall.beams)
    end, edges = graph.x.of(push.roof_displacement[-1]), np.arange(beams + 1) + 0.5
    starts = np.minimum(graph.x.of(np.column_stack([np.zeros(beams), push.onsets])), end)
    for colour, start in zip(STATE_COLOURS.values(), starts.T, strict=True):
        axes.stairs(start, edges, baseline=end, fill=True, orientation="horizontal", color=colour, linewidth=0)
    axes.set(xlim=(0, end), ylim=edges[[0, -1]])


def _state_keys() -> list[Line2D]:
    return [style.key(name, color=colour, **style.SWATCH) for name, colour in STATE_COLOURS.items()]
