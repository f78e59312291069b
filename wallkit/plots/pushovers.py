"""Pushover curves, drawn positive whichever way the push goes."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.plots.style import INK, POINT, PUBLISHED
from wallkit.structures import Pushover
from wallkit.units import percent, tonf

LABELS = {"shear": "Base shear (% of the weight)", "moment": "Base moment (tonf·m)"}


def plot_pushover(
    tied: Pushover,
    isolated: Mapping[str, Pushover] | None = None,
    *,
    walls: Sequence[str] | None = None,
    quantity: str = "shear",
    published: pd.DataFrame | None = None,
) -> Figure:
    """Base `shear` or `moment` against roof drift: the walls and their total shear, or against `isolated` ones.

    `published`, indexed by wall, has `system_` and `isolated_` columns of `shear_pct` and `drift_pct` at yield.
    """
    require_choice("quantity", quantity, LABELS)
    with_total = isolated is None and walls is None and quantity == "shear"
    figure, grid = style.new_figure(1 + with_total, height=4.0)
    axes, keys = grid[0], [style.key("Yield", **POINT)]
    for wall in walls or tied.system.names:
        _draw_wall(axes, tied, tied, wall, quantity)
        if isolated:
            _draw_wall(axes, isolated[wall], tied, wall, quantity)
        if published is not None and quantity == "shear":
            for case in ("system", "isolated") if isolated else ("system",):
                (marker,) = axes.plot(*published.loc[wall, [f"{case}_drift_pct", f"{case}_shear_pct"]], **PUBLISHED)
                marker.set(mec=style.wall_colour(tied.system.names, wall), mew=1.4)
            keys.append(style.key("Published yield", **PUBLISHED))
    if with_total:
        grid[1].plot(
            np.abs(tied.roof_drift) / percent,
            np.abs(tied.base_shear()) / tied.system.weight / percent,
            color=INK,
        )
        style.title(grid[0], "Each wall")
        style.title(grid[1], "All walls together")
    if isolated:
        keys = [style.key("In the system"), style.key("Isolated", linestyle="--"), *keys]
    _finish(grid, [quantity] * len(grid))
    style.legend(figure, *keys)
    return figure


def plot_pushover_overview(tied: Pushover, isolated: Mapping[str, Pushover]) -> Figure:
    """Shear and moment side by side, for the sliders."""
    figure, grid = style.new_figure(2, height=3.3)
    for axes, quantity in zip(grid, LABELS, strict=True):
        for wall in tied.system.names:
            _draw_wall(axes, tied, tied, wall, quantity)
            _draw_wall(axes, isolated[wall], tied, wall, quantity)
    _finish(grid, list(LABELS))
    style.legend(figure, style.key("In the system"), style.key("Isolated", linestyle="--"), style.key("Yield", **POINT))
    return figure


def _draw_wall(axes: Axes, result: Pushover, tied: Pushover, wall: str, quantity: str) -> None:
    sign = np.sign(result.roof_displacement[-1])
    scale = sign * (tied.system.weight * percent if quantity == "shear" else tonf)
    colour = style.wall_colour(tied.system.names, wall)
    look = {"label": style.plain(wall)} if result is tied else {"linestyle": "--", "linewidth": 1.1}
    axes.plot(
        sign * result.roof_drift / percent,
        getattr(result, f"base_{quantity}")(wall) / scale,
        color=colour,
        **look,
    )
    if event := result.first_yield(wall):
        drift = sign * event.roof_displacement / result.system.height / percent
        axes.plot(drift, getattr(event, f"base_{quantity}") / scale, color=colour, **POINT)


def _finish(grid: Sequence[Axes], quantities: Sequence[str]) -> None:
    for axes, quantity in zip(grid, quantities, strict=True):
        axes.set(xlabel=style.DRIFT_LABEL, ylabel=LABELS[quantity], xlim=(0, None))
        axes.set_ylim(bottom=min(0, axes.dataLim.y0 * 1.05))
