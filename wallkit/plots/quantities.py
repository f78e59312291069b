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
from wallkit.plots.style import INK, PER_KM
from wallkit.units import kN


def plot_steel_masses(groups: Mapping[str, pd.DataFrame]) -> Figure:
    """A panel for each table, of kg by wall and grade, with its classes stacked."""
    figure, grid = style.new_figure(len(groups), 1, height=2.3)
    for axes, (name, table) in zip(grid, groups.items(), strict=True):
        walls = pd.factorize(table.index.get_level_values(0))[0]
        places = np.arange(len(table)) + 0.6 * walls
        for index, (column, bottom) in enumerate(table.cumsum(axis=1).sub(table).items()):
            axes.bar(places, table[column], bottom=bottom, color=style.series_colour(index), label=style.label(column))
        middle = table.index[(len(table) // (walls.max() + 1) - 1) // 2][1]
        axes.set_xticks(
            places, [f"{grade}\n{style.label(wall)}" if grade == middle else grade for wall, grade in table.index]
        )
        axes.set_ylabel("Steel (kg)")
        axes.grid(visible=False, axis="x")
        style.title(axes, name)
    style.legend(figure)
    return figure


def plot_idealisation(results: Mapping[str, Ductility]) -> Figure:
    """Each curve, and the elastoplastic one of equal area."""
    figure, (axes,) = style.new_figure(height=3.0)
    _draw_idealisation(axes, results)
    style.legend(figure, style.key("Equal area", linestyle="--", linewidth=1))
    return figure


def plot_quantities_overview(design: WallDesign, ductility: Ductility) -> Figure:
    """The steel of each storey, the base's curve and the base's section, for the sliders."""
    figure, (storeys, curve, section) = style.new_figure(3, height=3.2, width_ratios=[3, 3, 1])
    masses = bar_schedule(design).pivot_table("mass_kg", "storey", "class", "sum", fill_value=0)
    edges, total = np.arange(len(masses) + 1) + 0.5, np.zeros(len(masses))
    for index, name in enumerate(CLASSES):
        below, total = total, total + masses.get(name, 0.0)
        colour, label = style.series_colour(index), style.label(name)
        storeys.stairs(total, edges, baseline=below, orientation="horizontal", fill=True, color=colour, label=label)
    storeys.set(xlabel="Steel (kg)", ylabel="Storey")
    storeys.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    _draw_idealisation(curve, {"": ductility})
    style.title(curve, f"Ductility {ductility.ratio:.1f}")
    style.title(storeys, f"{total.sum():.0f} kg")
    draw_section(section, design.sections[0])
    section.set(xticks=[], ylabel="y (m)")
    style.legend(figure)
    return figure


def _draw_idealisation(axes: Axes, results: Mapping[str, Ductility]) -> None:
    for index, (name, result) in enumerate(results.items()):
        colour = style.named_colour(name, index) if name else INK
        axes.plot(result.curvature / PER_KM, result.moment / kN, color=colour, label=style.label(name))
        corners = np.array([0, result.yield_curvature, result.curvature[-1]]) / PER_KM
        axes.plot(corners, np.array([0, 1, 1]) * result.yield_moment / kN, "--", color=colour, linewidth=1)
    axes.set(xlabel=style.CURVATURE_LABEL, ylabel="Moment (kN·m)", xlim=(0, None), ylim=(0, None))
