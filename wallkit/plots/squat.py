"""Squat walls: the panel's curves, and how each model's error varies across a database."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.plots.style import GREY, INK
from wallkit.squat import PanelCurve
from wallkit.units import kN, percent

QUANTITIES = {
    "shear": (kN, "Shear (kN)"),
    "strut_strain": (percent, "Strut strain (%)"),
    "angle": (1, "Strut angle (°)"),
}
RATIO_LABEL = "Predicted / measured"


def plot_panel_curves(
    curves: Sequence[PanelCurve], quantities: Sequence[str] = ("shear",), flexural_shear: float | None = None
) -> Figure:
    """A panel for each wall and quantity: `shear`, `strut_strain` or `angle`. A cross marks a strut that crushes."""
    walls = list(dict.fromkeys(curve.wall for curve in curves))
    figure, grid = style.new_figure(len(walls) * len(quantities), 2, height=2.6)
    for axes, (wall, quantity) in zip(grid, [(w, q) for w in walls for q in quantities], strict=True):
        require_choice("quantity", quantity, QUANTITIES)
        unit, label = QUANTITIES[quantity]
        for index, curve in enumerate(each for each in curves if each.wall == wall):
            values, colour = getattr(curve, quantity) / unit, style.named_colour(curve.model, index)
            axes.plot(curve.drift / percent, values, color=colour, label=style.label(curve.model))
            if curve.crushed:
                axes.plot(curve.drift[-1] / percent, values[-1], "x", color=colour)
        if quantity == "shear":
            for name, level, dashes in (("Measured", wall.measured_shear, "--"), ("Flexure", flexural_shear, ":")):
                if level:
                    axes.axhline(level / kN, color=INK, linestyle=dashes, linewidth=0.9, label=name)
            axes.set_ylim(bottom=0)
        axes.set(xlabel="Shear drift (%)", ylabel=label, xlim=(0, None))
        style.title(axes, wall.name)
    crushed = [style.key("Strut crushes", linestyle="none", marker="x")] if any(c.crushed for c in curves) else []
    style.legend(figure, *crushed)
    return figure


def plot_ratio_trends(ratios: pd.DataFrame, parameters: pd.DataFrame) -> Figure:
    """Each model's ratios against each parameter, with a straight trend. Both tables have a row for each wall."""
    pairs = [(model, name) for name in parameters for model in ratios]
    columns = len(ratios.columns) if len(pairs) != 4 else 2
    figure, grid = style.new_figure(len(pairs), min(columns, 5) if columns > 1 else 2, height=2.2, sharey=True)
    for axes, (model, name) in zip(grid, pairs, strict=True):
        _draw_trend(axes, parameters[name], ratios[model], style.named_colour(model, 0))
        style.title(axes, style.label(model))
        axes.set(xlabel=name, ylabel=RATIO_LABEL if axes.get_subplotspec().is_first_col() else "")  # type: ignore[union-attr]
    grid[0].set_ylim(bottom=0)
    style.legend(figure, style.key("A test", linestyle="none", marker="o", markersize=3), style.key("Trend"))
    return figure


def _draw_trend(axes: Axes, parameter: pd.Series, ratios: pd.Series, colour: str) -> None:
    x, y = pd.concat([parameter, ratios], axis=1).dropna().to_numpy(float).T
    axes.axhline(1, color=GREY, linewidth=0.8)
    axes.plot(x, y, "o", color=colour, markersize=3, alpha=0.6, markeredgewidth=0)
    if len(x) and np.ptp(x):
        ends = np.array([x.min(), x.max()])
        axes.plot(ends, np.polyval(np.polyfit(x, y, 1), ends), color=INK)
    if parameter.dtype == bool:
        axes.set_xticks([0, 1], ["no", "yes"])
        axes.set_xlim(-0.5, 1.5)
    else:
        axes.locator_params(axis="x", nbins=4)
