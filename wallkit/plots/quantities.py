"""Weights of steel, and the curve behind a wall's ductility."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.design import Ductility, WallDesign, bar_schedule
from wallkit.design.nsr10.takeoff import CLASSES
from wallkit.plots import style
from wallkit.plots.sections import draw_section
from wallkit.plots.style import INK, Graph
from wallkit.quantities import quantity
from wallkit.text import Text, joined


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


def _draw_idealisation(axes: Axes, results: Mapping[str, Ductility]) -> None:
    graph = Graph(axes, "curvature_per_m", "moment_kn_m")
    for index, (name, result) in enumerate(results.items()):
        colour = style.named_colour(name, index) if name else INK
        graph.plot(result.curvature, result.moment, color=colour, label=style.label(name))
        corners = [0, result.yield_curvature, result.curvature[-1]]
        graph.plot(corners, [0, result.yield_moment, result.yield_moment], "--", color=colour, linewidth=1)
    graph.frame()
