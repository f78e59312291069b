"""Sections, their materials, their moment-curvature curves and their hinges."""

from collections.abc import Iterable, Mapping, Sequence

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
from wallkit.plots.style import GREY, GUIDE, INK, POINT, PUBLISHED, RED, Graph
from wallkit.sections import MomentCurvature, Section
from wallkit.structures import Building, Hinge, SinaHinge
from wallkit.text import Text, joined
from wallkit.units import tonf

PLAIN_FILL, CONFINED_FILL = "#dcdcdc", "#f3c178"
POINT_MARKERS = {"cracking": "v", "first_yield": "s", "nominal_yield": "o", "ultimate": "X"}
BENDING = "curvature_per_m", "moment_tonf_m"


def plot_sections(sections: Section | Mapping[str, Section]) -> Figure:
    """Draw the outlines, confined zones and bars of sections, all to one scale.

    Args:
        sections: One section, or several by their titles.

    Example:
        >>> figure = plot_sections(wallkit.studies.lumio2022.building().wall("P5").section)
    """
    named = sections if isinstance(sections, Mapping) else {"": sections}
    figure, graphs = style.new_graphs("x_m", "y_m", len(named), height=5.2, sharex=True, sharey=True)
    for graph, (name, section) in zip(graphs, named.items(), strict=True):
        draw_section(graph.axes, section)
        graph.axes.plot(*section.centroid, "+", color=RED, markersize=9, label=Text("Gross centroid"), zorder=5)
        graph.title(name)
    # A thin wall's panel would be too narrow for its ticks.
    (left, right), (bottom, top) = graphs[0].axes.get_xlim(), graphs[0].axes.get_ylim()
    spare = max((top - bottom) / 3 - (right - left), 0) / 2
    graphs[0].axes.set_xlim(left - spare, right + spare)
    return style.with_legend(figure, style.key(Text("Bar"), **style.DOT))


def draw_outline(axes: Axes, polygons: Iterable[Floats], fill: str = PLAIN_FILL) -> None:
    for corners in polygons:
        # Edges first and fills over them, so that only the outline of the union shows.
        axes.add_patch(Polygon(corners, facecolor="none", edgecolor=INK, linewidth=1.8, zorder=1))
        axes.add_patch(Polygon(corners, facecolor=fill, edgecolor=fill, linewidth=0.3, zorder=2))
    axes.set_aspect("equal")
    axes.autoscale_view()


def draw_section(axes: Axes, section: Section, swap_axes: bool = False) -> None:
    order = slice(None, None, -1 if swap_axes else 1)
    draw_outline(axes, list(section._corners[:, order].reshape(-1, 4, 2)))
    for zone in section.confined_zones:
        corners = zone.rectangle.corners[:, order]
        axes.add_patch(Polygon(corners, facecolor=CONFINED_FILL, label=Text("Confined concrete"), zorder=3))
    sizes, places = [bar.diameter for bar in section.bars], section._bar_points[:, order]
    look: style.Look = {"color": INK, "linewidth": 0.5, "zorder": 5, "offset_transform": axes.transData}
    axes.add_collection(EllipseCollection(sizes, sizes, 0, units="xy", offsets=places, **look))


def plot_stress_strain(laws: Mapping[str, Material], end_strain: float) -> Figure:
    """Draw the stress-strain curves of materials in compression.

    Args:
        laws: By their names in the legend.
        end_strain: Where the curves end, as a fraction.

    Example:
        >>> figure = plot_stress_strain({"G30": wallkit.materials.KentPark(30 * MPa)}, 0.006)
    """
    figure, (axes,) = style.new_figure(height=2.6)
    _draw_laws(axes, laws, end_strain)
    return style.with_legend(figure)


def plot_materials(section: Section) -> Figure:
    """Draw the stress-strain curves of a section's plain concrete, its first confined concrete and its steel.

    Args:
        section: Any section.

    Example:
        >>> figure = plot_materials(wallkit.studies.lumio2022.building().wall("P5").section)
    """
    figure, (left, right) = style.new_figure(2, height=3.0)
    concretes: dict[str, Material] = {Text("Plain concrete"): section.concrete}
    if section.confined_zones:
        concretes[Text("Confined concrete")] = section.confined_zones[0].concrete
    _draw_laws(left, concretes, 0.012)
    _draw_laws(right, {Text("Steel"): section.steel}, section.steel.ultimate_strain, first_colour=2)
    return style.with_legend(figure)


def plot_moment_curvature(*curves: MomentCurvature) -> Figure:
    """Draw moment-curvature curves with their limit points: whole on the left, and up to yield on the right.

    Args:
        curves: From `moment_curvature`.

    Example:
        >>> building = wallkit.studies.lumio2022.building()
        >>> figure = plot_moment_curvature(building.moment_curvature("P5", "flange_in_tension"))
    """
    figure, (whole, close) = style.new_graphs(*BENDING, 2)
    for graph in (whole, close):
        for index, curve in enumerate(curves):
            colour = style.series_colour(index)
            label = style.label(curve.sense) if isinstance(curve.sense, str) else f"{curve.sense:g}°"
            graph.plot(curve.curvature, curve.moment, color=colour, label=label)
            _mark_points(graph, curve, colour)
    _frame_whole_and_yield(whole, close, [(curve.nominal_yield or curve.ultimate).curvature for curve in curves])
    return style.with_legend(figure, *_point_keys())


def plot_backbones(building: Building, walls: Sequence[str], published: pd.DataFrame | None = None) -> Figure:
    """Draw both senses of each wall's moment-curvature curve under its trilinear fit. A positive push is positive.

    Args:
        building: The one that has the walls.
        walls: Their names. A single wall has its limit points marked.
        published: Points to mark, indexed by wall and sense: `yield_curvature_per_m` and `yield_moment_tonf_m`.

    Example:
        >>> figure = plot_backbones(wallkit.studies.lumio2022.building(), ["P5"])
    """
    figure, (whole, close) = style.new_graphs(*BENDING, 2, height=4.0)
    names, yield_curvatures = [wall.name for wall in building.walls], []
    for wall in walls:
        colour, fit = style.wall_colour(names, wall), building.backbone(wall)
        for sign, sense, side in zip((1, -1), building.wall(wall).senses, (fit.positive, fit.negative), strict=True):
            curve, (curvatures, moments) = building.moment_curvature(wall, sense), fit.corners(side)
            yield_curvatures.append(side.yield_curvature)
            for graph in (whole, close):
                graph.plot(sign * curve.curvature, sign * curve.moment, color=colour, label=wall)
                graph.plot(sign * curvatures, sign * moments, **GUIDE)
                if len(walls) == 1:
                    _mark_points(graph, curve, colour, sign)
                if published is not None:
                    row = published.loc[wall, sense]
                    graph.plot(
                        sign * row["yield_curvature_per_m"], sign * row["yield_moment_tonf_m"] * tonf, **PUBLISHED
                    )
    _frame_whole_and_yield(whole, close, yield_curvatures, both_signs=True)
    if len(senses := {building.wall(wall).senses for wall in walls}) == 1:
        positive, negative = map(style.words, senses.pop())
        look: style.Look = {"transform": whole.axes.transAxes, "color": GREY}
        whole.axes.text(0.98, 0.02, joined(" ", [positive, "→"]), ha="right", **look)
        whole.axes.text(0.02, 0.98, joined(" ", ["←", negative]), va="top", **look)
    keys = [style.key(Text("Trilinear fit"), **GUIDE), *(_point_keys() if len(walls) == 1 else [])]
    if published is not None:
        keys.append(style.key(Text("Published yield point"), **PUBLISHED))
    return style.with_legend(figure, *keys)


def plot_hinge_rule(hinge: Hinge, ductilities: Sequence[float] = (0.6, 2, 2, 4, 4)) -> Figure:
    """Draw a hinge's loops under full cycles, over its backbone.

    Args:
        hinge: Any hinge of a wall.
        ductilities: The amplitude of each cycle, as a multiple of the yield curvature.

    Example:
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> figure = plot_hinge_rule(system.wall("P5").hinge)
    """
    figure, (graph,) = style.new_graphs(*BENDING, height=4.0)
    up, down = hinge.yield_curvatures
    turns = [0.0, *(turn for ductility in ductilities for turn in (ductility * up, -ductility * down)), 0.0]
    path = np.linspace(turns[:-1], turns[1:], 300).T.ravel()
    graph.plot(path, hinge.moments(path), color=style.series_colour(0), linewidth=1.1, label=Text("Cycles"))
    for sign, curvature, moment in zip((1, -1), hinge.yield_curvatures, hinge.yield_moments, strict=True):
        push = sign * np.linspace(0, 1.1 * max(ductilities) * curvature, 600)
        graph.plot(push, hinge.moments(push), "--", color=GREY, label=Text("Backbone"), zorder=1)
        graph.plot(sign * curvature, sign * moment, color=INK, label=Text("Yield"), **POINT)
        if isinstance(hinge, SinaHinge) and hinge.pinching:
            look = {"linestyle": ":", "linewidth": 1.5, "color": style.series_colour(2)}
            graph.mark_y(sign * hinge.closing_moment, Text("Crack-closing moment"), **look)
    return style.with_legend(figure)


def _draw_laws(axes: Axes, laws: Mapping[str, Material], end_strain: float, first_colour: int = 0) -> None:
    graph, strains = Graph(axes, "strain_pct", "stress_mpa"), np.linspace(0, end_strain, 600)
    for index, (name, law) in enumerate(laws.items(), first_colour):
        label = Text("{name} ({law})", name=name, law=law.title)
        graph.plot(strains, law.stress(strains), color=style.series_colour(index), label=label)
    graph.frame()


def _mark_points(graph: Graph, curve: MomentCurvature, colour: str, sign: int = 1) -> None:
    for name, marker in POINT_MARKERS.items():
        if state := getattr(curve, name):
            look = style.LARGE_POINT | {"marker": marker}
            graph.plot(sign * state.curvature, sign * state.moment, color=colour, **look)


def _point_keys() -> list[Line2D]:
    return [style.key(style.label(name), **POINT | {"marker": marker}) for name, marker in POINT_MARKERS.items()]


def _frame_whole_and_yield(whole: Graph, close: Graph, curvatures: Sequence[float], both_signs: bool = False) -> None:
    reach = 1.5 * close.x.of(max(curvatures))
    close.axes.set_xlim(-reach if both_signs else 0, reach)
    close.axes.locator_params(axis="x", nbins=6)
    whole.title(Text("To the ultimate point"))
    close.title(Text("Around yield"))
