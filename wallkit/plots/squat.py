"""Squat walls: the panel's curves, and how each model's error varies across a database."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.errors import InputError, require_choice
from wallkit.plots import style
from wallkit.plots.style import DOT, GREY, INK, Graph
from wallkit.quantities.declared import terms
from wallkit.squat import PanelCurve
from wallkit.text import Text

COLUMNS = {"shear": "shear_kn", "strut_strain": "strut_strain_pct", "angle": "strut_angle_deg"}
BAND = "#e3e9f2"
LARGE_DOT: style.Look = DOT | {"markersize": 4}


def plot_panel_curves(
    curves: Sequence[PanelCurve], quantities: Sequence[str] = ("shear",), flexural_shear: float | None = None
) -> Figure:
    """Draw squat walls' curves against shear drift, in a panel for each wall and quantity. A cross marks crushing.

    Args:
        curves: From `panel_curve`. Those of one wall share its panels.
        quantities: Any of `shear`, `strut_strain` and `angle`.
        flexural_shear: The shear at flexural strength to mark, in N.

    Example:
        >>> wall = wallkit.studies.ulloa2013.terzioglu_walls()[0]
        >>> curve = wallkit.squat.panel_curve(wall, "fixed_at_half_tension", warn=False)
        >>> figure = plot_panel_curves([curve], ["shear", "angle"], flexural_shear=900 * kN)
    """
    walls = list(dict.fromkeys(curve.wall for curve in curves))
    figure, grid = style.new_figure(len(walls) * len(quantities), 2, height=2.6)
    for axes, (wall, quantity) in zip(grid, product(walls, quantities), strict=True):
        require_choice("quantity", quantity, COLUMNS)
        graph = Graph(axes, "shear_drift_pct", COLUMNS[quantity])
        for index, curve in enumerate(each for each in curves if each.wall == wall):
            values, colour = getattr(curve, quantity), style.named_colour(curve.model, index)
            graph.plot(curve.drift, values, color=colour, label=style.label(curve.model))
            if curve.crushed:
                graph.plot(curve.drift[-1], values[-1], "x", color=colour)
        if quantity == "shear":
            for name, level, dashes in (("measured", wall.measured_shear, "--"), ("flexure", flexural_shear, ":")):
                if level:
                    graph.mark_y(level, style.label(name), linestyle=dashes)
            axes.set_ylim(bottom=0)
        axes.set_xlim(left=0)
        graph.title(wall.name)
    crushes = style.key(Text("Strut crushes"), linestyle="none", marker="x")
    return style.with_legend(figure, *[crushes] if any(curve.crushed for curve in curves) else [])


def plot_ratio_trends(ratios: pd.DataFrame, parameters: pd.DataFrame) -> Figure:
    """Draw each model's predicted over measured strength against each parameter, with a straight trend.

    Args:
        ratios: A row for each wall, and a column for each model.
        parameters: A row for each wall, and a column for each parameter, whose name labels its axis.

    Example:
        >>> walls = wallkit.studies.ulloa2013.terzioglu_walls()
        >>> ratios = wallkit.squat.predict(walls, ["wood_1990"], warn=False)["ratio"].unstack("model")
        >>> figure = plot_ratio_trends(ratios, wallkit.studies.ulloa2013.parameter_table(walls))
    """
    pairs = list(product(parameters, ratios))
    columns = 2 if len(pairs) == 4 or ratios.shape[1] == 1 else min(ratios.shape[1], 5)
    figure, grid = style.new_figure(len(pairs), columns, height=2.2, sharey=True)
    for axes, (name, model) in zip(grid, pairs, strict=True):
        _draw_trend(axes, parameters[name], ratios[model], style.named_colour(model, 0))
        style.title(axes, style.label(model))
        axes.set_xlabel(style.label(name) if name in terms() else name)
    for axes in grid[::columns]:
        axes.set(ylabel=Text("Predicted / measured"), ylim=(0, None))
    return style.with_legend(figure, style.key(Text("A test"), **DOT), style.key(Text("Trend")))


def _draw_trend(axes: Axes, parameter: pd.Series, ratios: pd.Series, colour: str) -> None:
    x, y = pd.concat([parameter, ratios], axis=1).dropna().to_numpy(float).T
    axes.axhline(1, color=GREY, linewidth=0.8)
    axes.plot(x, y, color=colour, alpha=0.6, markeredgewidth=0, **DOT)
    if len(x) and np.ptp(x):
        ends = np.array([x.min(), x.max()])
        axes.plot(ends, np.polyval(np.polyfit(x, y, 1), ends), color=INK)
    if parameter.dtype == bool:
        axes.set_xticks([0, 1], [Text("no"), Text("yes")])
        axes.set_xlim(-0.5, 1.5)
    else:
        axes.locator_params(axis="x", nbins=4)


def plot_series_ratios(ratios: pd.DataFrame, series: Mapping[str, str], spreads: pd.Series | None = None) -> Figure:
    """Draw each model's measured over predicted strength, series by series. A test under the line is overestimated.

    Args:
        ratios: A row for each wall, and a column for each model. The series keep the order of the rows.
        series: The test series of each wall, by its name.
        spreads: By wall, the top of its prediction interval over its strength. A band then marks that interval.

    Example:
        >>> walls = wallkit.studies.ulloa2013.terzioglu_walls()
        >>> ratios = 1 / wallkit.squat.predict(walls, ["wood_1990"], warn=False)["ratio"].unstack("model")
        >>> figure = plot_series_ratios(ratios, {wall.name: wall.name[3:5] for wall in walls})
    """
    places, names = pd.factorize(ratios.index.map(dict(series)))
    if (places < 0).any():
        raise InputError("{wall} has no series. Give one for every wall.", wall=ratios.index[places.argmin()])
    # Side by side within their series, so that like tests do not hide one another.
    members = pd.Series(places).groupby(places)
    x = places + 0.6 * ((members.cumcount() + 0.5) / members.transform("size") - 0.5)
    figure, grid = style.new_figure(ratios.shape[1], 2, height=2.3 if ratios.shape[1] > 2 else 3.2, sharey=True)
    for index, (axes, model) in enumerate(zip(grid, ratios, strict=True)):
        if spreads is not None:
            tops = spreads[ratios.index].groupby(places).max()
            axes.bar(tops.index, tops - 1 / tops, 1, 1 / tops, color=BAND, label=Text("Prediction interval"))
        axes.axhline(1, color=INK, linewidth=0.8)
        axes.plot(x, ratios[model], color=style.named_colour(model, index), **LARGE_DOT)
        style.title(axes, style.label(model))
        style.name_groups(axes, names, rotation=90, fontsize=8)
        axes.tick_params(labelbottom=index + 2 >= len(grid))
        axes.set(yscale="log", ylabel="" if index % 2 else Text("Measured / predicted"))
    # On a log scale, twice the strength is as far off as half of it.
    low, high = min(0.5, *ratios[ratios > 0].min()) / 1.1, max(2, *ratios[ratios < np.inf].max()) * 1.1
    grid[0].set_yticks([0.5, 0.7, 1, 1.4, 2] if high / low < 8 else 2.0 ** np.arange(-6, 7))
    grid[0].set_yticks([], minor=True)
    grid[0].yaxis.set_major_formatter("{x:g}")
    grid[0].set_ylim(low, high)
    return style.with_legend(figure, style.key(Text("A test"), **DOT))
