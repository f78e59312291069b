"""A building's plan, its code spectra, and its modal spectral response up the height."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.plots.sections import draw_outline
from wallkit.plots.style import GREY, INK, POINT
from wallkit.structures import Building, SpectralResponse
from wallkit.units import cm, g, percent, tonf

# The attribute, its unit and its label.
QUANTITIES = {
    "displacement": ("displacements", cm, "Displacement (cm)"),
    "drift": ("drifts", percent, "Storey drift (%)"),
    "corner_drift": ("drifts", percent, "Storey drift (%)"),
    "shear": ("storey_shears", tonf, "Storey shear (tonf)"),
    "moment": ("storey_moments", tonf, "Overturning moment (tonf·m)"),
}


def plot_plan(building: Building) -> Figure:
    plan = building.require_plan()
    figure, (axes,) = style.new_figure(height=float(np.clip(8.4 * plan.size[1] / plan.size[0] + 0.4, 2.5, 7)))
    axes.add_patch(Polygon(plan.corners, facecolor="#f4f4f4", edgecolor=GREY, zorder=0.6))
    for wall in building.walls:
        placement = building.placement(wall.name)
        parts = [placement.to_plan(part.corners) for part in wall.section.rectangles]
        draw_outline(axes, parts, INK)
        middle = max(zip(wall.section.rectangles, parts, strict=True), key=lambda pair: pair[0].area)[1].mean(axis=0)
        inwards = np.where(middle > plan.mass_centre, -1, 1)
        axes.annotate(
            style.plain(wall.name),
            middle,
            tuple(inwards * [15, 10]),
            textcoords="offset points",
            ha="center",
            va="center",
            size=8,
        )
    axes.plot(*plan.mass_centre, "+", color="#CC3311", markersize=10, label="Mass centre")
    axes.set(xlabel="x (m)", ylabel="y (m)")
    axes.margins(0.02, 0.04)
    axes.grid(visible=False)
    style.legend(figure)
    return figure


def plot_design_spectra(responses: Sequence[SpectralResponse]) -> Figure:
    """The elastic spectrum and each direction's reduced one, beside the displacement spectrum if the soil has one."""
    site = responses[0].site
    has_displacements = site.soil in nch433.DISPLACEMENT_BRANCHES
    figure, grid = style.new_figure(1 + has_displacements, height=3.2)
    periods = np.linspace(0, 5, 600)
    grid[0].plot(periods, nch433.design_acceleration(periods, site) / g, color=INK, label="Elastic")
    for response in responses:
        colour = _colour(response)
        label = f"Along {response.direction}, R* = {response.reduction:.2f}"
        for at, look in ((periods, {"label": label}), (response.period, POINT)):
            grid[0].plot(at, nch433.design_acceleration(at, site, response.reduction) / g, color=colour, **look)
        if has_displacements and (cracked := nch433.CRACKED_PERIOD_FACTOR * response.period) <= 5:
            grid[1].plot(cracked, nch433.spectral_displacement(cracked, site) / cm, color=colour, **POINT)
    if has_displacements:
        grid[1].plot(periods, nch433.spectral_displacement(periods, site) / cm, color=INK)
    for axes, label in zip(grid, ("Pseudo-acceleration (g)", "Displacement (cm)"), strict=False):
        axes.set(xlabel="Period (s)", ylabel=label, xlim=(0, 5), ylim=(0, None))
    style.title(grid[0], f"Zone {site.zone}, soil {site.soil}, category {site.category}")
    style.legend(figure, style.key("At T*, and at 1.5 T* for displacement", **POINT))
    return figure


def plot_storey_response(responses: Sequence[SpectralResponse], quantity: str) -> Figure:
    """`displacement`, `drift`, `corner_drift`, `shear` or `moment`, with the code's limit on either drift."""
    figure, (axes,) = style.new_figure(height=3.0)
    draw_storey_response(axes, responses, quantity)
    style.legend(figure)
    return figure


def draw_storey_response(axes: Axes, responses: Sequence[SpectralResponse], quantity: str) -> None:
    require_choice("quantity", quantity, QUANTITIES)
    attribute, unit, label = QUANTITIES[quantity]
    for response in responses:
        values, levels = getattr(response, attribute) / unit, np.append(0, response.model.floor_levels)
        steps, colour = levels.repeat(2)[1:-1], _colour(response)
        lines = {"displacement": (np.append(0, values), levels), "moment": (np.append(values, 0), levels)}
        name = f"Along {response.direction}" + (", mass centre" if quantity == "corner_drift" else "")
        axes.plot(*lines.get(quantity, (values.repeat(2), steps)), color=colour, label=name)
        if quantity == "corner_drift":
            axes.plot(response.corner_drifts.repeat(2) / unit, steps, "-.", color=colour, label="Worst corner")
            limit = values + nch433.EXTRA_DRIFT_LIMIT / unit
            axes.plot(limit.repeat(2), steps, "--", color=INK, linewidth=0.9, label="Limit at a corner")
    if quantity == "drift":
        axes.axvline(nch433.DRIFT_LIMIT / unit, color=INK, linestyle="--", linewidth=0.9, label="Drift limit")
    axes.set(xlabel=label, ylabel="Height (m)", xlim=(0, None), ylim=(0, levels[-1]))


def _colour(response: SpectralResponse) -> str:
    return style.series_colour("xy".index(response.direction))
