"""Strain demands: wall by wall against the crushing strain, and across one section."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.transforms import offset_copy

from wallkit.codes.aci318_2019 import CRUSHING_STRAIN
from wallkit.design import StrainDemand
from wallkit.plots import style
from wallkit.plots.sections import draw_section
from wallkit.plots.style import BLUE, GREY, INK, POINT, PUBLISHED, RED, Graph
from wallkit.sections.geometry import unit_vector
from wallkit.text import Text

DAMAGE_FILL = "#fbe3dc"
# Light and dark of one hue for each soil.
METHOD_COLOURS = ("#88CCEE", "#332288", "#DDCC77", "#999933")
# Filled, to show on the darkest bar, and narrow enough to leave the whisker beside it in sight.
OVER_BARS: style.Look = PUBLISHED | {"markersize": 4, "mfc": "white"}


def plot_strains(
    strains: pd.DataFrame,
    alternatives: Sequence[pd.DataFrame] = (),
    published: pd.DataFrame | None = None,
    damaged: Collection[str] = (),
) -> Figure:
    """Draw each wall's concrete strain as bars, against the crushing strain.

    Args:
        strains: Indexed by wall, soil and equation, with `concrete_strain` as a fraction. Where that is NaN, the demand
            passes the end of the curve, and a hatched bar runs to `last_strain`.
        alternatives: Like tables for other amounts of steel, whose range is drawn as whiskers.
        published: A like table to mark over the bars.
        damaged: The walls to shade.

    Example:
        >>> import pandas as pd
        >>> index = pd.MultiIndex.from_product([["A1"], ["B", "C"], ["21-7a"]], names=["wall", "soil", "equation"])
        >>> strains = pd.DataFrame({"concrete_strain": [0.002, None], "last_strain": 0.006}, index)
        >>> figure = plot_strains(strains, [1.2 * strains], damaged=["A1"])
    """
    figure, (graph,) = style.new_graphs("wall", "concrete_strain_pct", height=2.8)
    axes, walls = graph.axes, list(strains.index.unique("wall"))
    keys = [style.key(Text("Published"), **OVER_BARS)] if published is not None else []
    for index, ((soil, equation), rows) in enumerate(strains.groupby(["soil", "equation"], sort=False)):
        places = np.arange(len(walls)) + 0.2 * (index - 1.5)
        ended = rows["concrete_strain"].isna().to_numpy()
        heights = graph.y.of(np.array([_reached(each.loc[rows.index]) for each in (rows, *alternatives)]))
        colour = METHOD_COLOURS[index % len(METHOD_COLOURS)]
        axes.bar(places, heights[0], 0.19, color=colour, edgecolor="white", hatch=np.where(ended, "////", "").tolist())
        name = Text("Soil {soil}, eq. {equation}", soil=soil, equation=equation)
        keys.insert(index, style.key(name, color=colour, **style.SWATCH))
        if ended.any():
            above = offset_copy(axes.transData, figure, y=5, units="points")
            look: style.Look = {"color": INK, "markersize": 5, "transform": above, "clip_on": False}
            axes.plot(places[ended], heights[0, ended], "^", label=Text("Past the end of the curve"), **look)
        if alternatives:
            low, high = heights.min(axis=0), heights.max(axis=0)
            axes.vlines(places + 0.075, low, high, color=INK, linewidth=1.2, label=Text("Other steel"))
        if published is not None:
            graph.plot(places, published.loc[rows.index, "concrete_strain"], **OVER_BARS)
    for place, wall in enumerate(walls):
        if wall in damaged:
            axes.axvspan(place - 0.48, place + 0.48, color=DAMAGE_FILL, zorder=0, label=Text("Damaged"))
    _mark_crushing(graph)
    spare = max(3 - len(walls), 0) / 2
    style.name_groups(axes, walls)
    axes.set(xlabel="", xlim=(-0.5 - spare, len(walls) - 0.5 + spare))
    return style.with_legend(figure, *keys)


def plot_strain_demand(demand: StrainDemand) -> Figure:
    """Draw the strain profile on the section, beside the growth of the concrete strain with curvature.

    Args:
        demand: From `strain_demand`.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> figure = plot_strain_demand(wallkit.design.strain_demand(section, 500 * tonf, "flange_in_tension", 0.001))
    """
    figure, (left, right) = style.new_figure(2, height=3.8, width_ratios=[3, 2])
    _draw_profile(Graph(left, "x_m", "y_m").axes, demand)
    graph = Graph(right, "curvature_per_m", "concrete_strain_pct")
    graph.plot(*demand.path.T, color=INK)
    graph.plot(*demand.path[-1], color=INK, **POINT)
    graph.mark_x(demand.curvature, Text("Demand"), color=GREY, linestyle=":", linewidth=1.5)
    _mark_crushing(graph)
    right.set_xlim(left=0)
    graph.title(Text("The curve ends short of the demand" if demand.past_the_end else "On the way to the demand"))
    return style.with_legend(figure)


def _reached(rows: pd.DataFrame) -> pd.Series:
    return rows["concrete_strain"].fillna(rows["last_strain"])


def _mark_crushing(graph: Graph) -> None:
    graph.mark_y(CRUSHING_STRAIN, f"{CRUSHING_STRAIN:.1%}", color=RED, linewidth=1)


def _draw_profile(axes: Axes, demand: StrainDemand) -> None:
    section, state = demand.section, demand.state
    draw_section(axes, section)
    along, across = (unit_vector(section.angle(demand.sense) - turn) for turn in (0, 90))
    offsets, sides = ((section._corners - section.centroid) @ axis for axis in (along, across))
    ends = np.array([offsets.min(), offsets.max()])
    extremes = state.centroid_strain + state.curvature * ends
    scale = 0.3 * np.ptp(ends) / np.abs(extremes).max()
    base = sides.max() + 0.08 * np.ptp(ends) + max(-extremes[0], 0) * scale

    def point(offset: float, side: float) -> np.ndarray:
        return section.centroid + offset * along + side * across

    neutral = float(np.clip(-state.centroid_strain / state.curvature, *ends))
    at_neutral = state.centroid_strain + state.curvature * neutral
    names = Text("Tension"), Text("Compression")
    for end, strain, colour, name in zip(ends, extremes, (BLUE, RED), names, strict=True):
        outline = [(neutral, base), (end, base), (end, base + strain * scale), (neutral, base + at_neutral * scale)]
        axes.add_patch(Polygon([point(*corner) for corner in outline], color=colour, alpha=0.5, label=name))
        tip, outwards = point(end, base + strain * scale / 2), 9 * np.sign(end) * along
        style.note(axes, f"{strain:z.2%}", tip, outwards, ha="center", va="center", size=9)
    if ends[0] < neutral < ends[1]:
        line = np.array([point(neutral, sides.min() - 0.2), point(neutral, base)])
        axes.plot(*line.T, "-.", color=INK, linewidth=0.9, label=Text("Neutral axis"), zorder=6)
    axes.set_adjustable("datalim")
    axes.margins(0.08)
