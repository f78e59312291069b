"""Strain demands: wall by wall against the crushing strain, and across one section."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from wallkit.codes.aci318_2019 import CRUSHING_STRAIN
from wallkit.design import StrainDemand
from wallkit.plots import style
from wallkit.plots.sections import draw_section
from wallkit.plots.style import GREY, INK, PER_KM, POINT, PUBLISHED
from wallkit.sections.geometry import unit_vector
from wallkit.units import percent

DAMAGE_FILL, COMPRESSION_COLOUR, TENSION_COLOUR = "#fbe3dc", "#CC3311", "#0077BB"
# Light and dark of one hue for each soil.
METHOD_COLOURS = ("#88CCEE", "#332288", "#DDCC77", "#999933")


def plot_strains(
    strains: pd.DataFrame,
    alternatives: Sequence[pd.DataFrame] = (),
    published: pd.DataFrame | None = None,
    damaged: Collection[str] = (),
) -> Figure:
    """Bars of `concrete_strain`, indexed by wall, soil and equation, with whiskers over the `alternatives`.

    Where it is NaN the demand passes the end of the curve, and a hatched bar runs to `last_strain`.
    """
    figure, (axes,) = style.new_figure(height=2.5)
    walls = list(strains.index.unique("wall"))
    keys = [style.key("Published", **PUBLISHED)] if published is not None else []
    for index, ((soil, equation), rows) in enumerate(strains.groupby(["soil", "equation"], sort=False)):
        places = np.arange(len(walls)) + 0.2 * (index - 1.5)
        ended = rows["concrete_strain"].isna().to_numpy()
        colour = METHOD_COLOURS[index % len(METHOD_COLOURS)]
        axes.bar(
            places, _heights(rows), 0.19, color=colour, edgecolor="white", hatch=np.where(ended, "////", "").tolist()
        )
        keys.insert(index, style.key(f"Soil {soil}, eq. {equation}", color=colour, linewidth=7, solid_capstyle="butt"))
        if ended.any():
            axes.plot(places[ended], _heights(rows)[ended], "^", color=INK, label="Past the end of the curve")
        if alternatives:
            band = np.array([_heights(each.loc[rows.index]) for each in (rows, *alternatives)])
            axes.vlines(places, band.min(axis=0), band.max(axis=0), color=INK, linewidth=1.4, label="Other steel")
        if published is not None:
            axes.plot(places, published.loc[rows.index, "concrete_strain"] / percent, **PUBLISHED)
    for place, wall in enumerate(walls):
        if wall in damaged:
            axes.axvspan(place - 0.48, place + 0.48, color=DAMAGE_FILL, zorder=0, label="Damaged")
    axes.axhline(CRUSHING_STRAIN / percent, color=COMPRESSION_COLOUR, linestyle="--", linewidth=1, label="0.003")
    spare = max(3 - len(walls), 0) / 2
    axes.set_xticks(range(len(walls)), map(style.plain, walls))
    axes.set(ylabel="Concrete strain (%)", xlim=(-0.5 - spare, len(walls) - 0.5 + spare))
    axes.grid(visible=False, axis="x")
    style.legend(figure, *keys)
    return figure


def plot_strain_demand(demand: StrainDemand) -> Figure:
    """The strain profile drawn on the section, beside the growth of the concrete strain with curvature."""
    figure, (left, right) = style.new_figure(2, height=3.8, width_ratios=[3, 2])
    _draw_profile(left, demand)
    curvatures, strains = demand.path.T
    right.plot(curvatures / PER_KM, strains / percent, color=INK)
    right.plot(curvatures[-1] / PER_KM, strains[-1] / percent, color=INK, **POINT)
    right.axvline(demand.curvature / PER_KM, color=GREY, linestyle=":", label="Demand")
    right.axhline(CRUSHING_STRAIN / percent, color=COMPRESSION_COLOUR, linestyle="--", linewidth=1, label="0.003")
    right.set(xlabel=style.CURVATURE_LABEL, ylabel="Concrete strain (%)", xlim=(0, None))
    style.title(right, "The curve ends short of the demand" if demand.past_the_end else "On the way to the demand")
    style.legend(figure)
    return figure


def _heights(rows: pd.DataFrame) -> np.ndarray:
    return rows["concrete_strain"].fillna(rows["last_strain"]).to_numpy() / percent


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
    for end, strain, colour, name in zip(
        ends, extremes, (TENSION_COLOUR, COMPRESSION_COLOUR), ("Tension", "Compression"), strict=True
    ):
        outline = [(neutral, base), (end, base), (end, base + strain * scale), (neutral, base + at_neutral * scale)]
        axes.add_patch(Polygon([point(*corner) for corner in outline], color=colour, alpha=0.5, label=name))
        outwards = tuple(9 * np.sign(end) * along)
        tip = tuple(point(end, base + strain * scale / 2))
        axes.annotate(f"{strain:z.2%}", tip, outwards, textcoords="offset points", ha="center", va="center", size=9)
    if ends[0] < neutral < ends[1]:
        line = np.array([point(neutral, sides.min() - 0.2), point(neutral, base)])
        axes.plot(*line.T, "-.", color=INK, linewidth=0.9, label="Neutral axis", zorder=6)
    axes.set_adjustable("datalim")
    axes.margins(0.08)
    axes.set(xlabel="x (m)", ylabel="y (m)")
