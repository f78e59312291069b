"""Sections, their materials, their moment-curvature curves and their hinges."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from wallkit._arrays import Floats
from wallkit.materials import Material
from wallkit.plots import style
from wallkit.plots.style import GREY, INK, PER_KM, POINT, PUBLISHED
from wallkit.sections import MomentCurvature, Section
from wallkit.structures import Building, Hinge, SinaHinge
from wallkit.units import MPa, percent, tonf

PLAIN_FILL, CONFINED_FILL = "#dcdcdc", "#f3c178"
POINT_MARKERS = {"cracking": "v", "first_yield": "s", "nominal_yield": "o", "ultimate": "X"}


def plot_sections(sections: Section | Mapping[str, Section]) -> Figure:
    """Outlines, confined zones and bars, all to one scale."""
    named = sections if isinstance(sections, Mapping) else {"": sections}
    figure, grid = style.new_figure(len(named), height=5.2, sharex=True, sharey=True)
    for axes, (name, section) in zip(grid, named.items(), strict=True):
        draw_section(axes, section)
        axes.plot(*section.centroid, "+", color="#CC3311", markersize=9, label="Gross centroid", zorder=5)
        style.title(axes, name)
    style.label_axes(grid, "x (m)", "y (m)")
    style.legend(figure, style.key("Bar", linestyle="none", marker="o", markersize=3))
    return figure


def draw_outline(axes: Axes, polygons: Iterable[Floats], fill: str = PLAIN_FILL) -> None:
    for corners in polygons:
        # Edges first and fills over them, so that only the outline of the union shows.
        axes.add_patch(Polygon(corners, facecolor="none", edgecolor=INK, linewidth=1.8, zorder=1))
        axes.add_patch(Polygon(corners, facecolor=fill, edgecolor=fill, linewidth=0.3, zorder=2))
    axes.set_aspect("equal")
    axes.autoscale_view()


def draw_section(axes: Axes, section: Section, swap_axes: bool = False) -> None:
    order = slice(None, None, -1 if swap_axes else 1)
    draw_outline(axes, [part.corners[:, order] for part in section.rectangles])
    for zone in section.confined_zones:
        corners = zone.rectangle.corners[:, order]
        axes.add_patch(Polygon(corners, facecolor=CONFINED_FILL, label="Confined concrete", zorder=3))
    sizes, places = [bar.diameter for bar in section.bars], section._bar_points[:, order]
    look: dict[str, Any] = {"color": INK, "linewidth": 0.5, "zorder": 5}
    axes.add_collection(
        EllipseCollection(sizes, sizes, 0, units="xy", offsets=places, offset_transform=axes.transData, **look)
    )


def plot_stress_strain(laws: Mapping[str, Material], end_strain: float) -> Figure:
    figure, (axes,) = style.new_figure(height=2.6)
    _draw_laws(axes, laws, end_strain)
    style.legend(figure)
    return figure


def _draw_laws(axes: Axes, laws: Mapping[str, Material], end_strain: float, first_colour: int = 0) -> None:
    strains = np.linspace(0, end_strain, 600)
    for index, (name, law) in enumerate(laws.items(), first_colour):
        label = style.plain(f"{name} ({type(law).__name__})")
        axes.plot(strains / percent, law.stress(strains) / MPa, color=style.series_colour(index), label=label)
    axes.set(xlabel="Strain (%)", ylabel="Stress (MPa)", xlim=(0, None), ylim=(0, None))


def plot_materials(section: Section) -> Figure:
    """The section's plain concrete, its first confined concrete, and its steel."""
    figure, (left, right) = style.new_figure(2, height=3.0)
    confined = {"Confined concrete": section.confined_zones[0].concrete} if section.confined_zones else {}
    _draw_laws(left, {"Plain concrete": section.concrete, **confined}, 0.012)
    _draw_laws(right, {"Steel": section.steel}, section.steel.ultimate_strain, first_colour=2)
    style.legend(figure)
    return figure


def plot_moment_curvature(*curves: MomentCurvature) -> Figure:
    """Whole on the left and up to yield on the right, with their limit points."""
    figure, grid = style.new_figure(2)
    for axes in grid:
        for index, curve in enumerate(curves):
            colour = style.series_colour(index)
            label = style.words(curve.sense).capitalize() if isinstance(curve.sense, str) else f"{curve.sense:g}°"
            axes.plot(curve.curvature / PER_KM, curve.moment / tonf, color=colour, label=label)
            _mark_points(axes, curve, colour)
    _frame_whole_and_yield(grid, [(curve.nominal_yield or curve.ultimate).curvature for curve in curves])
    style.legend(figure, *_point_keys())
    return figure


def plot_backbones(building: Building, walls: Sequence[str], published: pd.DataFrame | None = None) -> Figure:
    """Both senses of each wall's curve under its trilinear fit; a positive push is drawn positive.

    `published`, indexed by wall and sense, has `yield_curvature_per_m` and `yield_moment_tonf_m`.
    """
    figure, grid = style.new_figure(2, height=4.0)
    names, yield_curvatures = [wall.name for wall in building.walls], []
    for wall in walls:
        colour, fit = style.wall_colour(names, wall), building.backbone(wall)
        for sign, sense, side in zip((1, -1), building.wall(wall).senses, (fit.positive, fit.negative), strict=True):
            curve, (curvatures, moments) = building.moment_curvature(wall, sense), fit.corners(side)
            yield_curvatures.append(side.yield_curvature)
            for axes in grid:
                axes.plot(
                    sign * curve.curvature / PER_KM,
                    sign * curve.moment / tonf,
                    color=colour,
                    label=style.plain(wall),
                )
                axes.plot(sign * curvatures / PER_KM, sign * moments / tonf, "--", color=INK, linewidth=0.9)
                if len(walls) == 1:
                    _mark_points(axes, curve, colour, sign)
                if published is not None:
                    row = published.loc[wall, sense]
                    axes.plot(
                        sign * row["yield_curvature_per_m"] / PER_KM,
                        sign * row["yield_moment_tonf_m"],
                        **PUBLISHED,
                    )
    _frame_whole_and_yield(grid, yield_curvatures, both_signs=True)
    if len(senses := {building.wall(wall).senses for wall in walls}) == 1:
        positive, negative = senses.pop()
        grid[0].text(0.98, 0.02, f"{style.words(positive)} →", transform=grid[0].transAxes, ha="right", color=GREY)
        grid[0].text(0.02, 0.98, f"← {style.words(negative)}", transform=grid[0].transAxes, va="top", color=GREY)
    keys = [
        style.key("Trilinear fit", linestyle="--", linewidth=0.9),
        *(_point_keys() if len(walls) == 1 else []),
    ]
    style.legend(figure, *keys, *([] if published is None else [style.key("Published yield point", **PUBLISHED)]))
    return figure


def plot_hinge_rule(hinge: Hinge, ductilities: Sequence[float] = (0.6, 2, 2, 4, 4)) -> Figure:
    """The hinge's loops under full cycles to these multiples of its yield curvatures."""
    figure, (axes,) = style.new_figure(height=4.0)
    up, down = hinge.yield_curvatures
    turns = [0.0, *(turn for ductility in ductilities for turn in (ductility * up, -ductility * down)), 0.0]
    path = np.linspace(turns[:-1], turns[1:], 300).T.ravel()
    axes.plot(path / PER_KM, hinge.moments(path) / tonf, color=style.series_colour(0), linewidth=1.1, label="Cycles")
    for sign, side in ((1, 0), (-1, 1)):
        push = sign * np.linspace(0, 1.1 * max(ductilities) * hinge.yield_curvatures[side], 600)
        axes.plot(push / PER_KM, hinge.moments(push) / tonf, "--", color=GREY, label="Backbone", zorder=1)
        point = sign * hinge.yield_curvatures[side] / PER_KM, sign * hinge.yield_moments[side] / tonf
        axes.plot(*point, color=INK, label="Yield", **POINT)
        if isinstance(hinge, SinaHinge) and hinge.pinching:
            axes.axhline(
                sign * hinge.closing_moment / tonf,
                linestyle=":",
                color=style.series_colour(2),
                label="Crack-closing moment",
            )
    axes.set(xlabel=style.CURVATURE_LABEL, ylabel=style.MOMENT_LABEL)
    style.legend(figure)
    return figure


def _mark_points(axes: Axes, curve: MomentCurvature, colour: str, sign: int = 1) -> None:
    for name, marker in POINT_MARKERS.items():
        if state := getattr(curve, name):
            look: dict[str, Any] = style.LARGE_POINT | {"marker": marker}
            axes.plot(sign * state.curvature / PER_KM, sign * state.moment / tonf, color=colour, **look)


def _point_keys() -> list[Line2D]:
    return [
        style.key(style.words(name).capitalize(), **POINT | {"marker": marker})
        for name, marker in POINT_MARKERS.items()
    ]


def _frame_whole_and_yield(grid: Sequence[Axes], yield_curvatures: Sequence[float], both_signs: bool = False) -> None:
    reach = 1.5 * max(yield_curvatures) / PER_KM
    grid[1].set_xlim(-reach if both_signs else 0, reach)
    grid[1].locator_params(axis="x", nbins=6)
    style.title(grid[0], "To the ultimate point")
    style.title(grid[1], "Around yield")
    style.label_axes(grid, style.CURVATURE_LABEL, style.MOMENT_LABEL)
