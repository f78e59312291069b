"""A building's plan, its code spectra, and its modal spectral response up the height."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.patheffects import withStroke

from wallkit._arrays import Floats
from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.plots.building.marks import storey_index
from wallkit.plots.building.plans import layout_plan
from wallkit.plots.sections import draw_outline
from wallkit.plots.style import GREY, GUIDE, INK, POINT, RED, Graph
from wallkit.structures import Building, SpectralResponse
from wallkit.structures.building.layout import Cracking
from wallkit.text import Text

# The attribute of a response, and its column.
QUANTITIES = {
    "displacement": ("displacements", "displacement_cm"),
    "drift": ("drifts", "storey_drift_pct"),
    "corner_drift": ("drifts", "storey_drift_pct"),
    "shear": ("storey_shears", "storey_shear_tonf"),
    "moment": ("storey_moments", "overturning_moment_tonf_m"),
}
WALL_FORCES = {"shear": "shear_tonf", "moment": "moment_tonf_m"}


def plot_plan(building: Building, storey: str | int | None = None) -> Figure:
    """Draw a building's plan to scale, with its walls' names and its centre of mass.

    Args:
        building: One drawn on centre-lines, or one of cantilevers with a plan.
        storey: The name of the one whose walls and columns are drawn, with the floor over it; by default, the critical
            one. Cantilevers are the same in all.

    Example:
        >>> figure = plot_plan(wallkit.studies.lumio2022.whole_building())
    """
    number = storey_index(building, storey)
    if building.layout:
        return layout_plan(building, building.layout, number)
    plan = building.require_plan()
    height = float(np.clip(8.4 * plan.size[1] / plan.size[0] + 0.4, 2.5, 7))
    figure, (graph,) = style.new_graphs("x_m", "y_m", height=height)
    axes = graph.axes
    axes.add_patch(Polygon(plan.corners, facecolor="#f4f4f4", edgecolor=GREY, zorder=0.6))
    halo = [withStroke(linewidth=2.5, foreground="white")]
    for wall in building.walls:
        placement = building.placement(wall.name)
        draw_outline(axes, [placement.to_plan(part.corners) for part in wall.section.rectangles], INK)
        middle = placement.to_plan(max(wall.section.rectangles, key=lambda part: part.area).corners).mean(axis=0)
        inwards = np.where(middle > plan.mass_centre, -1, 1) * [15, 10]
        style.note(axes, wall.name, middle, inwards, ha="center", va="center", size=8, path_effects=halo)
    axes.plot(*plan.mass_centre, "+", color=RED, markersize=10, label=Text("Mass centre"))
    axes.margins(0.02, 0.04)
    axes.grid(visible=False)
    return style.with_legend(figure)


def plot_design_spectra(responses: Sequence[SpectralResponse]) -> Figure:
    """Draw NCh433's elastic and reduced spectra, beside its displacement spectrum if the soil has one.

    Args:
        responses: One building's spectral analyses, one for each direction.

    Example:
        >>> model = wallkit.structures.RigidFloorModel(wallkit.studies.lumio2022.whole_building())
        >>> figure = plot_design_spectra([wallkit.structures.spectral_analysis(model, axis) for axis in "xy"])
    """
    site, periods = responses[0].site, np.linspace(0, 5, 600)
    has_displacements = site.soil in nch433.DISPLACEMENT_BRANCHES
    figure, grid = style.new_figure(1 + has_displacements, height=3.2)
    left = Graph(grid[0], "period_s", "pseudo_acceleration_g")
    left.plot(periods, nch433.design_acceleration(periods, site), color=INK, label=Text("Elastic"))
    for response in responses:
        label = Text("Along {axis}, R* = {reduction:.2f}", axis=response.direction, reduction=response.reduction)
        for at, look in ((periods, {"label": label}), (response.period, POINT)):
            left.plot(at, nch433.design_acceleration(at, site, response.reduction), color=_colour(response), **look)
    left.frame(periods[-1])
    left.title(Text("Zone {zone}, soil {soil}, category {use}", zone=site.zone, soil=site.soil, use=site.category))
    if has_displacements:
        right = Graph(grid[1], "period_s", "displacement_cm")
        right.plot(periods, nch433.spectral_displacement(periods, site), color=INK)
        for response in responses:
            if (cracked := response.model.cracked_period(response.direction)) <= periods[-1]:
                right.plot(cracked, nch433.spectral_displacement(cracked, site), color=_colour(response), **POINT)
        right.frame(periods[-1])
    is_gross = responses[0].model.cracking == Cracking()
    marks = Text(
        "At T*, and at 1.5 T* for displacement" if is_gross else "At T*, and at the cracked period for displacement"
    )
    return style.with_legend(figure, style.key(marks, **POINT))


def plot_storey_response(responses: Sequence[SpectralResponse], quantity: str, *, walls: Sequence[str] = ()) -> Figure:
    """Draw a spectral response up the height, with NCh433's limit on either drift.

    Args:
        responses: One building's spectral analyses, one for each direction.
        quantity: `displacement`, `drift`, `corner_drift`, `shear` or `moment`.
        walls: Their names, to draw each one's `shear` or `moment` along its web, in place of the whole storey's.

    Example:
        >>> model = wallkit.structures.RigidFloorModel(wallkit.studies.lumio2022.whole_building())
        >>> figure = plot_storey_response([wallkit.structures.spectral_analysis(model, "y")], "corner_drift")
    """
    if walls:
        return _plot_wall_forces(responses, quantity, walls)
    figure, (axes,) = style.new_figure(height=3.0)
    draw_storey_response(axes, responses, quantity)
    return style.with_legend(figure)


def _plot_wall_forces(responses: Sequence[SpectralResponse], quantity: str, walls: Sequence[str]) -> Figure:
    require_choice("quantity", quantity, WALL_FORCES)
    figure, graphs = style.new_graphs(WALL_FORCES[quantity], "height_m", len(walls), height=3.0, sharey=True)
    for graph, wall in zip(graphs, walls, strict=True):
        for response in responses:
            forces, floors = getattr(response, f"wall_{quantity}s"), response.model.floor_levels
            require_choice(Text("wall"), wall, forces)
            name = Text("Along {axis}", axis=response.direction)
            graph.plot(*profile(quantity, forces[wall][:, 1], floors), color=_colour(response), label=name)
        graph.frame(top=responses[0].model.floor_levels[-1])
        graph.title(wall)
    return style.with_legend(figure)


def draw_storey_response(axes: Axes, responses: Sequence[SpectralResponse], quantity: str) -> None:
    require_choice("quantity", quantity, QUANTITIES)
    attribute, column = QUANTITIES[quantity]
    graph = Graph(axes, column, "height_m")
    for response in responses:
        floors, colour = response.model.floor_levels, _colour(response)
        name = Text(
            "Along {axis}, mass centre" if quantity == "corner_drift" else "Along {axis}", axis=response.direction
        )
        graph.plot(*profile(quantity, getattr(response, attribute), floors), color=colour, label=name)
        if quantity == "corner_drift":
            limits = response.drifts + nch433.EXTRA_DRIFT_LIMIT
            graph.plot(
                *profile(quantity, response.corner_drifts, floors), "-.", color=colour, label=Text("Worst corner")
            )
            graph.plot(*profile(quantity, limits, floors), label=Text("Limit at a corner"), **GUIDE)
    if quantity == "drift":
        graph.mark_x(nch433.DRIFT_LIMIT, Text("Drift limit"))
    graph.frame(top=floors[-1])


def profile(quantity: str, values: Floats, floor_levels: Floats) -> tuple[Floats, Floats]:
    """A line from the base to the roof. Displacements are at floors, moments at storeys' feet, and the rest steps."""
    levels = np.append(0, floor_levels)
    if quantity == "displacement":
        return np.append(0, values), levels
    if quantity == "moment":
        return np.append(values, 0), levels
    return values.repeat(2), levels.repeat(2)[1:-1]


def _colour(response: SpectralResponse) -> str:
    return style.series_colour("xy".index(response.direction))
