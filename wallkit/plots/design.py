"""Interaction diagrams with their demands, and drawings of reinforced sections."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from wallkit.design import WallDemands, WallReview
from wallkit.plots import style
from wallkit.plots.analysis import draw_storey_response
from wallkit.plots.sections import draw_section
from wallkit.plots.style import GREY, INK, POINT
from wallkit.sections import Boundary, Leg, Section, WallSection, interaction
from wallkit.structures import SpectralResponse
from wallkit.units import tonf

HOOP_COLOUR, HORIZONTAL_COLOUR = "#CC3311", "#0077BB"
# Moments in thousands keep the ticks apart.
KILO = 1000 * tonf


def plot_interaction(section: Section, demands: WallDemands | None = None) -> Figure:
    """Nominal and design diagrams, bending along the section's y and along its x, with each demand in both senses."""
    figure, grid = style.new_figure(2, height=3.6, sharey=True)
    for axes, axis in zip(grid, (1, 0), strict=True):
        _draw_interaction(axes, section, demands, axis)
    grid[1].yaxis.label.set_visible(False)
    style.legend(figure)
    return figure


def plot_design_overview(responses: Sequence[SpectralResponse], review: WallReview) -> Figure:
    """Drifts beside both interaction diagrams, for the sliders."""
    figure, grid = style.new_figure(3, height=3.0, width_ratios=[2, 3, 3])
    draw_storey_response(grid[0], responses, "drift")
    for axes, axis in zip(grid[1:], (1, 0), strict=True):
        _draw_interaction(axes, review.section, review.demands, axis)
    grid[2].yaxis.label.set_visible(False)
    style.legend(figure)
    return figure


def plot_reinforcement(section: WallSection) -> Figure:
    """The whole section, and a close view of each kind of end. Bar sizes and spacings are in mm."""
    web, flange = section.web, section.flange
    # Each view's name, leg, bars, and the position of its edge along the leg.
    views = [] if section.shape in ("C", "I") else [("Web end", web, web.boundary, 0.0)]
    if flange:
        tip = float(section._corners[:, 0].max())
        views += [("Junction", web, section.junction, web.length), ("Flange end", flange, flange.boundary, tip)]
    figure = style.NotebookFigure(figsize=(style.WIDTH, 5.2 if flange else 3.6), layout="constrained")
    names = [name for name, *_ in views]
    mosaic: Any = [["whole", name] for name in names] if flange else [["whole"], names]
    grid = figure.subplot_mosaic(mosaic, width_ratios=[2, 3] if flange else None)
    draw_section(grid["whole"], section, swap_axes=not flange)
    notes = [
        f"{name.capitalize()}: vertical {leg.mesh}" + (f", horizontal {leg.horizontal}" if leg.horizontal else "")
        for name, leg in section.legs.items()
    ]
    figure.suptitle("\n".join(notes), x=0.01, ha="left", fontsize=10)
    grid["whole"].set(xlabel="x (m)" if flange else "y (m)", ylabel="y (m)" if flange else "x (m)")
    ends = [bars.rows * bars.spacing for _, _, bars, _ in views if bars]
    for name, leg, bars, edge in views:
        _draw_detail(grid[name], section, leg, edge, 1.15 * max(ends, default=0) + 0.3, leg is web)
        hoops = f", hoops {bars.hoops}" if bars and bars.hoops else ""
        style.title(grid[name], f"{name}: {bars or 'mesh only'}{hoops}")
    for axes in grid.values():
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=9)
    style.legend(figure, style.key("Vertical bar", linestyle="none", marker="o", markersize=3))
    return figure


def _draw_interaction(axes: Axes, section: Section, demands: WallDemands | None, axis: int) -> None:
    sense = section.name_by_flange(("right_in_compression", "top_in_compression")[axis])
    diagram = interaction(section, sense)
    axes.plot(*(diagram.nominal / [KILO, tonf]).T, color=GREY, label="Nominal")
    axes.plot(*(diagram.design / [KILO, tonf]).T, color=INK, label="Design")
    if demands:
        points = np.array([(sign * case.moments[axis], case.axial_load) for case in demands.cases for sign in (1, -1)])
        axes.plot(*(points / [KILO, tonf]).T, color=style.series_colour(2), label="Demands", **POINT)
    axes.set(xlabel="Moment (1000 tonf·m)", ylabel="Axial load (tonf)")
    style.title(axes, f"Along {'xy'[axis]} (+: {style.words(sense)})")


def _draw_detail(axes: Axes, section: WallSection, leg: Leg, edge: float, reach: float, is_web: bool) -> None:
    """The leg lies along the page."""
    order = slice(None, None, -1 if is_web else 1)
    middle = 0.0 if is_web else section.web.length - leg.thickness / 2
    draw_section(axes, section, swap_axes=is_web)
    for zone in section.confined_zones:
        corners, cage = zone.rectangle.corners[:, order], zone.concrete.confinement
        axes.add_patch(Polygon(corners, fill=False, edgecolor=HOOP_COLOUR, label="Hoops and crossties", zorder=4))
        bars = section._bar_points[zone.rectangle._holds(section._bar_points)][:, order]
        if cage:
            (left, low), (right, high) = corners.min(axis=0), corners.max(axis=0)
            look: dict[str, Any] = {"color": HOOP_COLOUR, "linewidth": 0.7, "zorder": 4}
            axes.vlines(np.unique(bars[:, 0].round(6))[1:-1], low, high, **look)
            axes.hlines(np.unique(bars[:, 1].round(6))[1:-1], left, right, **look)
    if leg.horizontal:
        half = leg.thickness / 2 - _outer_cover(section, leg.boundary)
        start = 0.0 if edge == 0 else edge - leg.length
        levels = middle + np.linspace(-half, half, leg.horizontal.curtains)
        span = start + section.cover, start + leg.length - section.cover
        axes.hlines(levels, *span, color=HORIZONTAL_COLOUR, linewidth=0.9, label="Horizontal bars", zorder=3.5)
    window = (-0.05, reach) if edge == 0 else (edge - reach, edge + 0.05)
    half_height = max(each.thickness for each in section.legs.values()) / 2 + 0.08
    axes.set(xlim=window, ylim=(middle - half_height, middle + half_height), yticks=[])
    axes.xaxis.set_major_formatter("{x:g} m")
    axes.locator_params(axis="x", nbins=5)
    axes.spines["left"].set_visible(False)


def _outer_cover(section: WallSection, boundary: Boundary | None) -> float:
    """Horizontal bars are drawn just outside the hoops."""
    return max(section.cover - (boundary.diameter if boundary else 0.0) / 2 - 0.018, 0.2 * section.cover)
