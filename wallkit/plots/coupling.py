"""Coupling beams and coupled walls: layouts, hinges, hinge maps, capacity curves and performance points."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from wallkit.design import BeamDesign
from wallkit.design.coupling_beams import CAGE_HOOPS
from wallkit.plots import style
from wallkit.plots.sections import PLAIN_FILL
from wallkit.plots.style import GREY, INK, LARGE_POINT, POINT, PUBLISHED
from wallkit.structures import BeamHinge, CoupledPushover, PerformancePoint
from wallkit.units import cm, g, mm, tonf

# In order of lightness, so that they read in grey too.
STATE_LOOKS = {
    "elastic": ("Elastic", "#e4e4e4"),
    "B": ("Past B (yield)", "#FEE391"),
    "IO": ("Past IO", "#FEC44F"),
    "LS": ("Past LS", "#EC7014"),
    "C": ("Past C (dropped to D)", "#993404"),
    "E": ("Past E (failed)", "#000000"),
}
STIRRUP_COLOUR = "#0077BB"


def plot_beam_elevations(designs: Sequence[BeamDesign]) -> Figure:
    """To scale, with the main bars' anchorages in the walls."""
    figure, grid = style.new_figure(len(designs), 2, height=3.2, sharex=True, sharey=True)
    for axes, design in zip(grid, designs, strict=True):
        beam, angle = design.beam, design.beam.angle(design.layout)
        x, y, reach = beam.span / 2, beam.depth / 2 - beam.cover, design.anchorage
        axes.add_patch(Rectangle((-x, -beam.depth / 2), beam.span, beam.depth, color=PLAIN_FILL))
        for side in (-1, 1):
            axes.axvspan(side * x, side * (x + reach + 0.1), color="#f0f0f0", zorder=0.6)
        spacing = design.stirrups.spacing
        count = math.floor(beam.span / spacing + 1e-9)
        axes.vlines((np.arange(count + 1) - count / 2) * spacing, -y, y, color=STIRRUP_COLOUR, lw=0.8, label="Stirrups")
        along = np.array([math.cos(angle), math.sin(angle)])
        for side in (-1, 1):
            if design.layout == "rhomboidal":
                path = np.array([(-x - reach, y), (-x, y), (0, -y), (x, y), (x + reach, y)])
            else:
                half = math.hypot(x, y)
                path = np.outer([-half - reach, half + reach], along)
                for centre in np.outer(np.arange(-half, half, CAGE_HOOPS.spacing), along):
                    tick = centre + np.outer([-1, 1], [-along[1], along[0]]) * beam.width / 10
                    axes.plot(*(tick * [1, side]).T, color="#CC3311", linewidth=0.8, label="Hoops round the bars")
            axes.plot(*(path * [1, side]).T, color=INK, linewidth=1.8, label="Main bars")
            if design.added_flexural_area:
                level = side * (y + beam.cover / 2)
                axes.plot(
                    [-x - reach, x + reach], [level] * 2, "--", color=GREY, linewidth=1, label="Added for flexure"
                )
        axes.set_aspect("equal")
        style.title(
            axes, f"{design.layout.capitalize()}: {design.bars} ø{design.diameter / mm:g}, stirrups {design.stirrups}"
        )
    style.label_axes(grid, "Along the span (m)", "Up (m)")
    style.legend(figure)
    return figure


def plot_beam_hinges(hinges: Mapping[str, BeamHinge]) -> Figure:
    """With the points named on the last."""
    figure, (axes,) = style.new_figure(height=3.0)
    for index, (name, hinge) in enumerate(hinges.items()):
        points = np.array([*hinge.points.values(), (hinge.failure_rotation, 0)]) / [1, tonf]
        axes.plot(
            *points.T,
            "o-",
            markevery=slice(-1),
            markersize=4,
            color=style.named_colour(name, index),
            label=style.label(name),
        )
    for name, point in zip(hinge.points, points, strict=False):
        label = "C, CP" if name == "C" else name
        axes.annotate(label, tuple(point), (5, 5), textcoords="offset points", size=9)
    axes.set(xlabel="Chord rotation (rad)", ylabel=style.MOMENT_LABEL, xlim=(0, None), ylim=(0, 1.12 * axes.dataLim.y1))
    style.legend(figure)
    return figure


def plot_coupled_wall(push: CoupledPushover) -> Figure:
    """The model, beside its displaced shape and its beams' shears at first yield, at the peak and at the end."""
    figure, (model, shape, shears) = style.new_figure(3, height=4.6, sharey=True)
    wall, levels = push.wall, push.wall.floor_levels
    for side in (-1, 1):
        model.add_patch(Rectangle((side * wall.span / 2, 0), side * wall.wall_length, levels[-1], color=PLAIN_FILL))
        model.vlines(side * wall.centre_distance / 2, 0, levels[-1], color=INK, label="Wall")
        model.hlines(levels, side * wall.span / 2, side * wall.centre_distance / 2, color=GREY, label="Rigid arm")
        model.plot(
            np.full_like(levels, side * wall.span / 2), levels, "o", color="#CC3311", markersize=2.5, label="Hinge"
        )
    model.hlines(levels, -wall.span / 2, wall.span / 2, color=INK, linewidth=0.8)
    moments = {"First yield": 1, "Peak": int(push.base_shear.argmax()), "End": -1}
    for index, (name, step) in enumerate(moments.items()):
        colour = style.series_colour(index)
        shape.plot(np.append(0, push.floor_displacements[step]) / cm, np.append(0, levels), color=colour, label=name)
        shears.plot(push.beam_shears[step] / tonf, levels, ".-", color=colour)
    model.set(xlabel="Across (m)", ylabel="Height (m)", ylim=(0, 1.02 * levels[-1]))
    shape.set_xlabel("Displacement (cm)")
    shears.set_xlabel("Beam shear (tonf)")
    style.legend(figure)
    return figure


def plot_hinge_map(push: CoupledPushover) -> Figure:
    """Each beam's state as the roof moves."""
    figure, (axes,) = style.new_figure(height=3.2)
    _draw_map(axes, push)
    style.legend(figure, *_state_keys())
    return figure


def plot_capacity_curves(pushes: Mapping[str, CoupledPushover], published: tuple[float, float] | None = None) -> Figure:
    """`published` is a point, in cm and tonf."""
    figure, (axes,) = style.new_figure(height=3.2)
    _draw_curves(axes, pushes)
    if published:
        axes.plot(*published, label="Published performance point", **PUBLISHED)
    style.legend(figure)
    return figure


def plot_coupled_overview(pushes: Mapping[str, CoupledPushover]) -> Figure:
    """The curves beside each hinge map, for the sliders."""
    figure, (first, *maps) = style.new_figure(1 + len(pushes), height=3.0)
    _draw_curves(first, pushes)
    for axes, (name, push) in zip(maps, pushes.items(), strict=True):
        _draw_map(axes, push)
        style.title(axes, style.label(name))
    style.legend(figure, *_state_keys())
    return figure


def plot_performance_points(points: Sequence[PerformancePoint]) -> Figure:
    """Capacity and demand as spectral acceleration against displacement, in a panel for each method."""
    figure, grid = style.new_figure(len(points), 2, height=3.0, sharey=True)
    for axes, point in zip(grid, points, strict=True):
        curves: list[tuple[Any, dict[str, Any]]] = [
            (point.elastic_demand, {"color": GREY, "linewidth": 3, "label": "Demand at 5%"}),
            (point.demand, {"color": INK, "linestyle": "--", "linewidth": 1, "label": "Reduced demand"}),
            (point.capacity, {"color": style.series_colour(0), "label": "Capacity"}),
        ]
        if point.spectral_point:
            curves.append(([point.spectral_point], {"color": "#CC3311", "label": "Performance point", **LARGE_POINT}))
        for rows, look in curves:
            axes.plot(*(np.asarray(rows) / [cm, g]).T, **look)
        reach = 4 * point.spectral_point[0] if point.spectral_point else 2 * point.capacity[-1, 0]
        axes.set(xlim=(0, reach / cm), ylim=(0, 1.25 * point.elastic_demand[:, 1].max() / g))
        style.title(
            axes,
            f"{point.method}, {point.damping:.0%} damping"
            if point.spectral_point
            else f"{point.method}: they never meet",
        )
    style.label_axes(grid, "Spectral displacement (cm)", "Spectral acceleration (g)")
    style.legend(figure)
    return figure


def _draw_curves(axes: Axes, pushes: Mapping[str, CoupledPushover]) -> None:
    for index, (name, push) in enumerate(pushes.items()):
        colour = style.named_colour(name, index)
        axes.plot(push.roof_displacement / cm, push.base_shear / tonf, color=colour, label=style.label(name))
        if push.first("B"):
            axes.plot(push.roof_displacement[1] / cm, push.base_shear[1] / tonf, color=colour, **POINT)
    axes.set(xlabel="Roof displacement (cm)", ylabel="Base shear (tonf)", xlim=(0, None), ylim=(0, None))


def _draw_map(axes: Axes, push: CoupledPushover) -> None:
    end, floors = push.roof_displacement[-1], np.arange(1, len(push.wall.beams) + 1)
    starts = np.minimum(np.column_stack([np.zeros(len(floors)), push.onsets]), end)
    edges = np.append(floors, floors[-1] + 1) - 0.5
    for (_, colour), start in zip(STATE_LOOKS.values(), starts.T, strict=True):
        axes.stairs(
            start / cm, edges, baseline=end / cm, fill=True, orientation="horizontal", color=colour, linewidth=0
        )
    axes.set(xlabel="Roof displacement (cm)", ylabel="Beam, from the base", xlim=(0, end / cm), ylim=edges[[0, -1]])


def _state_keys() -> list[Line2D]:
    return [style.key(name, color=colour, linewidth=7, solid_capstyle="butt") for name, colour in STATE_LOOKS.values()]
