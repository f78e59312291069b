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
from wallkit.plots.style import BLUE, GREY, INK, POINT, RED, Graph
from wallkit.sections import Boundary, Leg, Section, WallSection, interaction
from wallkit.structures import SpectralResponse
from wallkit.text import Text, joined


def plot_interaction(section: Section, demands: WallDemands | None = None) -> Figure:
    """Draw the nominal and design interaction diagrams, bending along the section's y and along its x.

    Args:
        section: Any section.
        demands: Factored forces to mark, each in both senses.

    Example:
        >>> figure = plot_interaction(wallkit.studies.lumio2022.building().wall("P5").section)
    """
    figure, grid = style.new_figure(2, height=3.6, sharey=True)
    _draw_interactions(grid, section, demands)
    return style.with_legend(figure)


def plot_design_overview(responses: Sequence[SpectralResponse], review: WallReview) -> Figure:
    """Draw a building's drifts, beside both interaction diagrams of one of its walls.

    Args:
        responses: The building's spectral analyses, one for each direction.
        review: The wall's, from `review_wall` or `design_wall`.

    Example:
        >>> building = wallkit.studies.lumio2022.whole_building()
        >>> model = wallkit.structures.RigidFloorModel(building)
        >>> responses = [wallkit.structures.spectral_analysis(model, axis) for axis in "xy"]
        >>> section, demands = building.wall("P5").section, wallkit.assessment.wall_demands("P5", responses)
        >>> figure = plot_design_overview(responses, wallkit.design.review_wall(section, demands))
    """
    figure, grid = style.new_figure(3, height=3.0, width_ratios=[2, 3, 3])
    draw_storey_response(grid[0], responses, "drift")
    _draw_interactions(grid[1:], review.section, review.demands)
    return style.with_legend(figure)


def plot_reinforcement(section: WallSection) -> Figure:
    """Draw a wall's whole section and a close view of each kind of end. Bar sizes and spacings are noted in mm.

    Args:
        section: From `wall_section`.

    Example:
        >>> figure = plot_reinforcement(wallkit.studies.lumio2022.building().wall("P5").section)
    """
    web, flange = section.web, section.flange
    # By each view's name: its leg, its bars, and the position of its edge along the leg.
    views = {} if section.shape in ("C", "I") else {Text("Web end"): (web, web.boundary, 0.0)}
    if flange:
        views[Text("Junction")] = web, section.junction, web.length
        views[Text("Flange end")] = flange, flange.boundary, float(section._corners[:, 0].max())
    figure = style.NotebookFigure(figsize=(style.WIDTH, 5.2 if flange else 3.6), layout="constrained")
    mosaic: Any = [["whole", name] for name in views] if flange else [["whole"], list(views)]
    grid = figure.subplot_mosaic(mosaic, width_ratios=[2, 3] if flange else None)
    whole = Graph(grid["whole"], "x_m", "y_m") if flange else Graph(grid["whole"], "y_m", "x_m")
    draw_section(whole.axes, section, swap_axes=not flange)
    notes = [_mesh_note(style.label(name), leg) for name, leg in section.legs.items()]
    figure.suptitle(joined("\n", notes), x=0.01, ha="left", fontsize=10)
    reach = 1.15 * max((bars.rows * bars.spacing for _, bars, _ in views.values() if bars), default=0.5) + 0.3
    for name, (leg, bars, edge) in views.items():
        _draw_detail(grid[name], section, leg, edge, reach, leg is web)
        style.title(grid[name], _end_note(name, bars))
    for axes in grid.values():
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=9)
    return style.with_legend(figure, style.key(Text("Vertical bar"), **style.DOT))


def _mesh_note(name: str, leg: Leg) -> Text:
    note = Text("{leg}: vertical {mesh}", leg=name, mesh=str(leg.mesh))
    return Text("{note}, horizontal {mesh}", note=note, mesh=str(leg.horizontal)) if leg.horizontal else note


def _end_note(name: str, bars: Boundary | None) -> Text:
    note = joined(": ", [name, str(bars) if bars else Text("no boundary bars")])
    return Text("{note}, hoops {hoops}", note=note, hoops=str(bars.hoops)) if bars and bars.hoops else note


def _draw_interactions(pair: Sequence[Axes], section: Section, demands: WallDemands | None) -> None:
    for axes, axis, side in zip(pair, (1, 0), ("top_in_compression", "right_in_compression"), strict=True):
        graph = Graph(axes, "moment_thousand_tonf_m", "axial_load_tonf")  # Thousands keep the ticks apart.
        sense = section.name_by_flange(side)
        diagram = interaction(section, sense)
        graph.plot(*diagram.nominal.T, color=GREY, label=Text("Nominal"))
        graph.plot(*diagram.design.T, color=INK, label=Text("Design"))
        if demands:
            points = [(sign * case.moments[axis], case.axial_load) for case in demands.cases for sign in (1, -1)]
            graph.plot(*np.transpose(points), color=style.series_colour(2), label=Text("Demands"), **POINT)
        graph.title(Text("Along {axis} (+: {sense})", axis="xy"[axis], sense=style.words(sense)))
    pair[1].yaxis.label.set_visible(False)


def _draw_detail(axes: Axes, section: WallSection, leg: Leg, edge: float, reach: float, is_web: bool) -> None:
    """The leg lies along the page."""
    order = slice(None, None, -1 if is_web else 1)
    middle = 0.0 if is_web else section.web.length - leg.thickness / 2
    draw_section(axes, section, swap_axes=is_web)
    for zone in section.confined_zones:
        corners, cage = zone.rectangle.corners[:, order], zone.concrete.confinement
        axes.add_patch(Polygon(corners, fill=False, edgecolor=RED, label=Text("Hoops and crossties"), zorder=4))
        bars = section._bar_points[zone.rectangle._holds(section._bar_points)][:, order]
        if cage:
            (left, low), (right, high) = corners.min(axis=0), corners.max(axis=0)
            look: style.Look = {"color": RED, "linewidth": 0.7, "zorder": 4}
            axes.vlines(np.unique(bars[:, 0].round(6))[1:-1], low, high, **look)
            axes.hlines(np.unique(bars[:, 1].round(6))[1:-1], left, right, **look)
    if leg.horizontal:
        half = leg.thickness / 2 - _outer_cover(section, leg.boundary)
        start = 0.0 if edge == 0 else edge - leg.length
        levels = middle + np.linspace(-half, half, leg.horizontal.curtains)
        span = start + section.cover, start + leg.length - section.cover
        axes.hlines(levels, *span, color=BLUE, linewidth=0.9, label=Text("Horizontal bars"), zorder=3.5)
    window = (-0.05, reach) if edge == 0 else (edge - reach, edge + 0.05)
    half_height = max(each.thickness for each in section.legs.values()) / 2 + 0.08
    axes.set(xlim=window, ylim=(middle - half_height, middle + half_height), yticks=[])
    axes.xaxis.set_major_formatter("{x:g} m")
    axes.locator_params(axis="x", nbins=5)
    axes.spines["left"].set_visible(False)


def _outer_cover(section: WallSection, boundary: Boundary | None) -> float:
    """Horizontal bars are drawn just outside the hoops."""
    return max(section.cover - (boundary.diameter if boundary else 0.0) / 2 - 0.018, 0.2 * section.cover)
