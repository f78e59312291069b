"""Pushover curves, drawn positive whichever way the push goes."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.plots.style import INK, POINT, PUBLISHED, Graph
from wallkit.structures import Pushover
from wallkit.structures.spatial.fibre_response import FibreResponse
from wallkit.structures.spatial.pushed_wall import at_step
from wallkit.text import Text, joined
from wallkit.units import percent

COLUMNS = {"shear": "base_shear_share_pct", "moment": "base_moment_tonf_m"}
# A cross, which still shows where a wall yields at the same point alone as in the system.
ALONE: style.Look = {"linestyle": "none", "marker": "x", "markersize": 8, "mew": 1.2, "zorder": 3.5}
FAILURE: style.Look = style.LARGE_POINT | {"marker": "X"}


def plot_pushover(
    tied: Pushover,
    isolated: Mapping[str, Pushover] | None = None,
    *,
    walls: Sequence[str] | None = None,
    quantity: str = "shear",
    published: pd.DataFrame | None = None,
) -> Figure:
    """Draw each wall's base shear or moment against roof drift. By default, their total shear is drawn beside it.

    Args:
        tied: The pushover of the walls together.
        isolated: By wall, its pushover alone, to compare. Each wall then has a panel of its own.
        walls: Those to draw; by default all.
        quantity: `shear`, which is drawn as a share of the building's weight, or `moment`.
        published: Yield points to mark, indexed by wall: `shear_pct` and `drift_pct`, after `system_` or `isolated_`.

    Example:
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> figure = plot_pushover(wallkit.structures.pushover(system))
    """
    require_choice("quantity", quantity, COLUMNS)
    names, with_total = walls or tied.system.names, isolated is None and walls is None and quantity == "shear"
    if isolated:
        height = 2.5 if len(names) > 3 else 3.2
        figure, graphs = style.new_graphs(
            "roof_drift_pct", COLUMNS[quantity], len(names), height=height, sharex=True, sharey=True
        )
        grid = [graph.axes for graph in graphs]
    else:
        figure, grid = style.new_figure(1 + with_total, height=4.0)
        graphs = [Graph(grid[0], "roof_drift_pct", COLUMNS[quantity])] * len(names)
    keys = _keys(bool(isolated))
    if isinstance(tied, FibreResponse) and tied.failures:
        keys.append(style.key(Text("First failure"), **FAILURE))
    for graph, wall in zip(graphs, names, strict=True):
        _draw_wall(graph, tied, isolated, wall, quantity)
        if isolated:
            sense = tied.system.wall(wall).senses[tied.direction == "negative"]
            graph.title(joined(", ", [wall, style.words(sense)]))
        if published is not None and quantity == "shear":
            # Larger than our points, so that it rings one that it agrees with.
            look: style.Look = PUBLISHED | {"markersize": 9, "mew": 0.8}
            colour = INK if isolated else style.wall_colour(tied.system.names, wall)
            for case in ("system", "isolated") if isolated else ("system",):
                point = published.loc[wall, [f"{case}_drift_pct", f"{case}_shear_pct"]] * percent
                graph.plot(*point, **look | {"mec": colour})
            keys.append(style.key(Text("Published yield"), **look))
    if with_total:
        total = Graph(grid[1], "roof_drift_pct", COLUMNS["shear"])
        total.plot(np.abs(tied.roof_drift), np.abs(tied.base_shear()) / tied.system.weight, color=INK)
        graphs[0].title(Text("Each wall"))
        total.title(Text("All walls together"))
    _frame(grid)
    return style.with_legend(figure, *keys)


def plot_pushover_overview(tied: Pushover, isolated: Mapping[str, Pushover]) -> Figure:
    """Draw each wall's base shear and base moment side by side, in the system and isolated.

    Args:
        tied: The pushover of the walls together.
        isolated: By wall, its pushover alone.

    Example:
        >>> from wallkit.structures import pushover
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> isolated = {wall: pushover(system.isolate(wall)) for wall in system.names}
        >>> figure = plot_pushover_overview(pushover(system), isolated)
    """
    figure, grid = style.new_figure(2, height=3.3)
    for axes, (quantity, column) in zip(grid, COLUMNS.items(), strict=True):
        graph = Graph(axes, "roof_drift_pct", column)
        for wall in tied.system.names:
            _draw_wall(graph, tied, isolated, wall, quantity)
    _frame(grid)
    return style.with_legend(figure, *_keys(with_isolated=True))


def _draw_wall(graph: Graph, tied: Pushover, isolated: Mapping[str, Pushover] | None, wall: str, quantity: str) -> None:
    colour = style.wall_colour(tied.system.names, wall)
    for result in [tied, isolated[wall]] if isolated else [tied]:
        sign = np.sign(result.roof_displacement[-1])
        scale = sign / tied.system.weight if quantity == "shear" else sign
        look: style.Look = {"label": wall} if result is tied else {"linestyle": "--", "linewidth": 1.1}
        graph.plot(sign * result.roof_drift, scale * getattr(result, f"base_{quantity}")(wall), color=colour, **look)
        if event := result.first_yield(wall):
            drift = sign * event.roof_displacement / result.system.height
            point = POINT if result is tied else ALONE
            graph.plot(drift, scale * getattr(event, f"base_{quantity}"), color=colour, **point)
        if isinstance(result, FibreResponse) and (failure := result.failures.get(wall)):
            force = at_step(getattr(result, f"base_{quantity}")(wall), max(failure.step - 1, 0))
            graph.plot(sign * failure.displacement / result.system.height, scale * force, color=colour, **FAILURE)


def _keys(with_isolated: bool) -> list[Line2D]:
    if not with_isolated:
        return [style.key(Text("Yield"), **POINT)]
    lines = [style.key(Text("In the system")), style.key(Text("Isolated"), linestyle="--")]
    return [*lines, style.key(Text("Yield in the system"), **POINT), style.key(Text("Yield when isolated"), **ALONE)]


def _frame(grid: Sequence[Axes]) -> None:
    for axes in grid:
        lowest = min(each.dataLim.y0 for each in axes.get_shared_y_axes().get_siblings(axes))
        axes.set(xlim=(0, None), ylim=(min(0, lowest * 1.05), None))
