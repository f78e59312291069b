"""A wall designed to NSR-10: its bars, their weight, and the curve behind its ductility."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.design import Ductility, WallDesign, bar_schedule
from wallkit.design.nsr10.checks import edge_stress
from wallkit.design.nsr10.takeoff import CLASSES
from wallkit.plots import style
from wallkit.plots.design import _draw_detail, _end_note, _mesh_note
from wallkit.plots.sections import CONFINED_FILL, PLAIN_FILL, draw_section
from wallkit.plots.style import GREY, INK, RED, Graph
from wallkit.quantities import quantity
from wallkit.sections import WallSection
from wallkit.text import Text, joined
from wallkit.units import mm


def plot_wall_bars(designs: Mapping[str, WallDesign]) -> Figure:
    """Draw each design's vertical bars in elevation, beside its section at the base and at a storey higher up.

    A line is as thick as its bar is. In DMO and DES, each storey shows the elastic stress at its edge over f'c.

    Args:
        designs: From `design_nsr10_wall`, by their titles.

    Example:
        >>> wall = wallkit.design.TributaryWall(4, 2 * m, 15 * cm, 24 * m**2, wallkit.codes.nsr10.Site(0.1, 0.1, "D"))
        >>> figure = plot_wall_bars({"DES": wallkit.design.design_nsr10_wall(wall, "DES")})
    """
    figure = style.NotebookFigure(figsize=(style.WIDTH, 3.3 * len(designs) + 0.5), layout="constrained")
    grid = figure.add_gridspec(2 * len(designs), 2, width_ratios=[2, 5])
    for row, (name, design) in enumerate(designs.items()):
        elevation = figure.add_subplot(grid[2 * row : 2 * row + 2, 0])
        _draw_elevation(elevation, design)
        style.title(elevation, name)
        changes = (index for index, kind in enumerate(design.kinds) if kind != design.kinds[0])
        for place, index in enumerate(dict.fromkeys([0, next(changes, len(design.kinds) - 1)])):
            axes, section = figure.add_subplot(grid[2 * row + place, 1]), design.sections[index]
            _draw_plan(axes, section, section.web.length + 0.05)
            style.title(axes, _described(design, index))
    return style.with_legend(figure, style.key(Text("Vertical bar"), **style.DOT))


def plot_wall_ends(sections: Mapping[str, WallSection]) -> Figure:
    """Draw one end of each section, with its hoops and crossties, all to one scale. Bars are noted in mm.

    Args:
        sections: Rectangular ones, such as those of a `WallDesign`, by their titles.

    Example:
        >>> wall = wallkit.design.TributaryWall(4, 2 * m, 15 * cm, 24 * m**2, wallkit.codes.nsr10.Site(0.1, 0.1, "D"))
        >>> figure = plot_wall_ends({"DES": wallkit.design.design_nsr10_wall(wall, "DES").sections[0]})
    """
    figure, grid = style.new_figure(len(sections), 1, height=1.7)
    ends = [section.web.boundary for section in sections.values()]
    reach = max((bars.rows * bars.spacing for bars in ends if bars), default=0) + 0.9
    for axes, (name, section) in zip(grid, sections.items(), strict=True):
        _draw_plan(axes, section, reach)
        web = section.web
        style.title(axes, _end_note(name, web.boundary) if web.boundary else _mesh_note(name, web))
    return style.with_legend(figure, style.key(Text("Vertical bar"), **style.DOT))


def plot_steel_masses(groups: Mapping[str, pd.DataFrame]) -> Figure:
    """Draw the steel of each wall and grade as a bar, with its classes stacked.

    Args:
        groups: By the title of its panel, a table in kg, indexed by wall and grade, with a column for each class.

    Example:
        >>> from wallkit.studies import benjumea2016
        >>> designs = benjumea2016.design_all(benjumea2016.walls(numbers=[1]), reduced_ratios=True)
        >>> figure = plot_steel_masses({"Aa = 0.1": benjumea2016.mass_table(designs)})
    """
    figure, grid = style.new_figure(len(groups), 1, height=2.3)
    for axes, (name, table) in zip(grid, groups.items(), strict=True):
        walls = pd.factorize(table.index.get_level_values(0))[0]
        places = np.arange(len(table)) + 0.6 * walls
        for index, (column, bottom) in enumerate(table.cumsum(axis=1).sub(table).items()):
            label = style.plain(style.label(column))
            axes.bar(places, table[column], bottom=bottom, color=style.series_colour(index), label=label)
        middle = table.index[(len(table) // (walls.max() + 1) - 1) // 2][1]
        ticks = [joined("\n", [grade, wall]) if grade == middle else grade for wall, grade in table.index]
        style.name_groups(axes, ticks, places)
        axes.set_ylabel(quantity("steel_mass_kg").label)
        style.title(axes, name)
    return style.with_legend(figure)


def plot_idealisation(results: Mapping[str, Ductility]) -> Figure:
    """Draw each moment-curvature curve with the elastoplastic one of equal area.

    Args:
        results: From `displacement_ductility`, by their names in the legend.

    Example:
        >>> wall = wallkit.design.TributaryWall(4, 2 * m, 15 * cm, 24 * m**2, wallkit.codes.nsr10.Site(0.1, 0.1, "D"))
        >>> design = wallkit.design.design_nsr10_wall(wall, "DMO")
        >>> figure = plot_idealisation({"DMO": wallkit.design.displacement_ductility(design)})
    """
    figure, (axes,) = style.new_figure(height=3.0)
    _draw_idealisation(axes, results)
    return style.with_legend(figure, style.key(Text("Equal area"), linestyle="--", linewidth=1))


def plot_quantities_overview(design: WallDesign, ductility: Ductility) -> Figure:
    """Draw the steel of each storey, beside the base's curve and the base's section.

    Args:
        design: From `design_nsr10_wall`.
        ductility: That design's, from `displacement_ductility`.

    Example:
        >>> wall = wallkit.design.TributaryWall(4, 2 * m, 15 * cm, 24 * m**2, wallkit.codes.nsr10.Site(0.1, 0.1, "D"))
        >>> design = wallkit.design.design_nsr10_wall(wall, "DMO")
        >>> figure = plot_quantities_overview(design, wallkit.design.displacement_ductility(design))
    """
    figure, (storeys, curve, section) = style.new_figure(3, height=3.2, width_ratios=[3, 3, 1])
    masses = bar_schedule(design).pivot_table("mass_kg", "storey", "class", "sum", fill_value=0)
    edges, total = np.arange(len(masses) + 1) + 0.5, np.zeros(len(masses))
    for index, name in enumerate(CLASSES):
        below, total = total, total + masses.get(name, 0.0)
        colour, label = style.series_colour(index), style.label(name)
        storeys.stairs(total, edges, baseline=below, orientation="horizontal", fill=True, color=colour, label=label)
    Graph(storeys, "steel_mass_kg", "storey").title(f"{total.sum():.0f} kg")
    storeys.locator_params(axis="y", integer=True)
    _draw_idealisation(curve, {"": ductility})
    style.title(curve, Text("Ductility {ratio:.1f}", ratio=ductility.ratio))
    draw_section(section, design.sections[0])
    section.set(xticks=[], ylabel=quantity("y_m").label)
    return style.with_legend(figure)


def _described(design: WallDesign, index: int) -> str:
    web = design.sections[index].web
    lines = [_mesh_note(Text("Storey {number}", number=index + 1), web)]
    if bars := web.boundary:
        ties = Text("Ties {ties} on every row", ties=str(bars.hoops))
        lines.append(ties if design.kinds[index] == "tied" else _end_note(Text("Each end"), bars))
    return joined("\n", lines)


def _draw_plan(axes: Axes, section: WallSection, reach: float) -> None:
    web, cover = section.web, section.cover
    _draw_detail(axes, section, web, 0.0, reach, True)
    if web.boundary and not web.boundary.hoops:
        half = web.thickness / 2 - cover
        axes.vlines([cover, web.length - cover], -half, half, color=RED, label=Text("Hoops and crossties"), zorder=4)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)
    axes.grid(visible=False)


def _draw_elevation(axes: Axes, design: WallDesign) -> None:
    wall = design.wall
    for number, (section, forces) in enumerate(zip(design.sections, wall.forces, strict=True), 1):
        axes.barh(number, wall.length, 1, color=PLAIN_FILL, edgecolor=GREY, linewidth=0.4)
        for zone in section.confined_zones:
            axes.barh(number, zone.rectangle.depth, 1, zone.rectangle.y, color=CONFINED_FILL)
        rows = {bar.y: 0.07 * bar.diameter / mm for bar in section.bars}
        axes.vlines(list(rows), number - 0.5, number + 0.5, color=INK, linewidth=list(rows.values()))
        if design.grade != "DMI":
            stress = f"{edge_stress(wall, forces, design.grade):.2f}"
            style.note(axes, stress, (wall.length, number), (4, 0), va="center", fontsize=8, annotation_clip=False)
    axes.set(xlim=(0, wall.length), ylim=(0.5, wall.storeys + 0.5))
    axes.set(xlabel=quantity("length_m").label, ylabel=quantity("storey").label)
    axes.locator_params(axis="y", integer=True)
    axes.tick_params(labelsize=9)


def _draw_idealisation(axes: Axes, results: Mapping[str, Ductility]) -> None:
    graph = Graph(axes, "curvature_per_m", "moment_kn_m")
    for index, (name, result) in enumerate(results.items()):
        colour = style.named_colour(name, index) if name else INK
        graph.plot(result.curvature, result.moment, color=colour, label=style.label(name))
        corners = [0, result.yield_curvature, result.curvature[-1]]
        graph.plot(corners, [0, result.yield_moment, result.yield_moment], "--", color=colour, linewidth=1)
    graph.frame()
