"""Elevations coloured by demand over capacity, and the drifts up the height."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from wallkit.assessment import Assessment
from wallkit.codes import nch433_ds61 as nch433
from wallkit.design.checks import FAILS, INCOMPLETE
from wallkit.plots import style
from wallkit.plots.analysis import draw_storey_response, profile
from wallkit.plots.building.marks import UNCHECKED, Mark, marks_of, scale_keys
from wallkit.plots.style import INK, Graph
from wallkit.quantities import quantity
from wallkit.structures import Building, SpectralResponse
from wallkit.structures.building.plan import AXES
from wallkit.text import Text

MOST_TICKS, MOST_NAMES = 40, 14


def plot_ratio_elevations(assessment: Assessment) -> Figure:
    """Draw the walls and coupling beams that run along x, and those along y, coloured by demand over capacity.

    Where members lie behind one another, the worst shows. The worst storey of each of the worst walls is named.

    Args:
        assessment: From `assess`.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "block.e2k")
        >>> figure = plot_ratio_elevations(wallkit.assessment.assess(building))
    """
    return ratio_elevations(assessment.building, marks_of(assessment))


def ratio_elevations(building: Building, marks: Sequence[Mark], height: float = 6.0) -> Figure:
    spans = np.maximum(np.ptp(np.concatenate([mark.lines for mark in marks]).reshape(-1, 2), axis=0), 1.0)
    widths = np.maximum(spans, spans.max() / 2)
    figure, grid = style.new_figure(2, height=height, width_ratios=widths)
    levels = np.append(0, np.cumsum(building.storey_heights))
    for axis, axes in enumerate(grid):
        _draw_elevation(axes, sorted(marks, key=lambda mark: mark.severity), levels, axis)
        axes.set(xlabel=quantity(f"{AXES[axis]}_m").label, ylim=(0, 1.01 * levels[-1]), yticks=[])
        axes.grid(visible=False)
        axes.hlines(levels, 0, 1, transform=axes.get_yaxis_transform(), color="#e0e0e0", linewidth=0.5, zorder=0)
        style.title(axes, Text("Members along {axis}", axis=AXES[axis]))
    every = -(-len(levels) // MOST_TICKS)
    names = [style.plain(name) for name in building.storey_names]
    grid[0].set_yticks(((levels[1:] + levels[:-1]) / 2)[::every], names[::every], size=8)
    grid[0].set_ylabel(quantity("storey").label)
    return style.with_legend(figure, *scale_keys(marks))


def _draw_elevation(axes: Axes, marks: Sequence[Mark], levels: np.ndarray, axis: int) -> None:
    """`marks` run from the least severe."""
    boxes, shown = [], []
    for mark in marks:
        top = levels[mark.storey + 1]
        foot = top - mark.depth if mark.depth else levels[mark.storey]
        for line in mark.lines:
            if abs(line[1] - line[0]).argmax() == axis:
                left, right = sorted(line[:, axis])
                boxes.append([(left, foot), (right, foot), (right, top), (left, top)])
                shown.append(mark)
    edges = [UNCHECKED if mark.verdict == INCOMPLETE else "#555555" for mark in shown]
    widths = [1.0 if mark.verdict == INCOMPLETE else 0.3 for mark in shown]
    colours = [mark.colour for mark in shown]
    axes.add_collection(PolyCollection(boxes, facecolors=colours, edgecolors=edges, linewidths=widths))
    axes.autoscale_view()
    if not shown:
        return
    middles = np.mean(boxes, axis=1)
    failed = middles[[mark.verdict == FAILS for mark in shown]]
    axes.plot(*failed.T, linestyle="none", marker="x", color=INK, markersize=2.5, mew=0.5)
    named: dict[str, np.ndarray] = {}
    (left, right), height = axes.get_xlim(), levels[-1]
    lows, highs = np.min(boxes, axis=1), np.max(boxes, axis=1)
    for number, (mark, middle) in reversed(list(enumerate(zip(shown, middles, strict=True)))):
        if mark.name in named or ((lows[number + 1 :] < middle) & (middle < highs[number + 1 :])).all(axis=1).any():
            continue  # Named already, or behind a worse one.
        is_near = any((abs(middle - other) < [0.4 * (right - left), 0.04 * height]).all() for other in named.values())
        if not is_near and len(named) < MOST_NAMES:
            named[mark.name], side = middle, 1 if middle[0] < (left + right) / 2 else -1
            look: style.Look = {"size": 7.5, "ha": "left" if side > 0 else "right", "va": "center", "in_layout": False}
            look["bbox"] = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 0.8}
            look["arrowprops"] = {"arrowstyle": "-", "color": INK, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
            style.note(axes, mark.label, middle, (9 * side, 4), **look)
            axes.plot(*middle, marker="o", markersize=3, mfc="white", mec=INK, mew=0.5, zorder=4)


def drifts_and_shears(responses: Sequence[SpectralResponse]) -> Figure:
    """Each drift against its own limit."""
    figure, grid = style.new_figure(3, height=3.3, sharey=True)
    draw_storey_response(grid[0], responses, "drift")
    draw_storey_response(grid[2], responses, "shear")
    extra = Graph(grid[1], "storey_drift_pct", "height_m")
    for number, response in enumerate(responses):
        line = profile("drift", response.corner_drifts - response.drifts, response.model.floor_levels)
        extra.plot(*line, color=style.series_colour(number))
    extra.mark_x(nch433.EXTRA_DRIFT_LIMIT, Text("Drift limit"))
    grid[1].set_xlim(left=0)
    titles = Text("At the mass centre"), Text("Extra at the worst corner"), Text("Design shear")
    for axes, title in zip(grid, titles, strict=True):
        style.title(axes, title)
    style.hide_inner_labels(grid)
    return style.with_legend(figure)
