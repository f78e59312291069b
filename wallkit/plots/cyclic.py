"""Cyclic pushes: their loops over the measured ones, their strains, and predictions against tests."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wallkit.errors import require_choice, require_kind
from wallkit.plots import style
from wallkit.plots.style import GREY, INK, Graph
from wallkit.quantities.declared import label, quantity
from wallkit.structures import CyclicPush, Loops
from wallkit.text import Text

EVENT_MARKERS = {
    "cracking": ".",
    "yield": "o",
    "spalling": "s",
    "buckling": "^",
    "crushing": "D",
    "fracture": "X",
    "shear_failure": "P",
    "collapse": "v",
}
# Of the drift capacity, or of the largest drift where that is not reached.
PROFILE_SHARES = (0.25, 0.5, 1.0)


def plot_loops(
    pushes: Mapping[str, CyclicPush],
    measured: Mapping[str, Loops | None] | None = None,
    hinges: Mapping[str, Loops | None] | None = None,
) -> Figure:
    """Draw each push's force against its drift, in a panel of its own, over the loops that were measured.

    Args:
        pushes: From `cyclic_push`, by the title of the panel.
        measured: Loops for any of those titles.
        hinges: Likewise, the loops of a plastic hinge, whose envelope is drawn.

    Example:
        >>> figure = plot_loops({"M1": wallkit.studies.laboratory.push_chilean_wall()})
    """
    measured, hinges = measured or {}, hinges or {}
    for name in (*measured, *hinges):
        require_choice(Text("wall"), name, pushes)
    figure, graphs = style.new_graphs("drift_pct", "lateral_force_tonf", len(pushes), 2, height=2.9, sharex=True)
    for graph, (name, push) in zip(graphs, pushes.items(), strict=True):
        _draw_loops(graph, push, measured.get(name))
        if hinge := hinges.get(name):
            envelope, look = hinge.envelope, {"color": style.NAMED_SERIES["hinges"], "linewidth": 1.2}
            graph.plot(
                envelope.displacement / push.height, envelope.force, "--", label=Text("Hinge's envelope"), **look
            )
        _mark_events(graph, push, ["collapse"])
        graph.title(name)
    return style.with_legend(figure)


def plot_cyclic_push(push: CyclicPush, measured: Loops | None = None) -> Figure:
    """Draw a push's loops with its events, and beside them the strains of its two faces over the height.

    Args:
        push: From `cyclic_push`.
        measured: Loops to draw under the prediction, such as those of `read_loops`.

    Example:
        >>> figure = plot_cyclic_push(wallkit.studies.laboratory.push_chilean_wall())
    """
    figure, (left, right) = style.new_figure(2, height=3.9, width_ratios=[5, 3])
    graph = Graph(left, "drift_pct", "lateral_force_tonf")
    _draw_loops(graph, push, measured)
    _mark_events(graph, push, EVENT_MARKERS)
    _draw_strains(Graph(right, "strain_pct", "height_m"), push)
    return style.with_legend(figure)


def plot_predictions(predictions: pd.DataFrame, column: str, held_out: Collection[str] = ()) -> Figure:
    """Draw what was measured against what each model predicts. A test under the line is overestimated.

    Args:
        predictions: By `wall` and `model`, where one model is `measured`.
        column: The quantity to draw, such as `drift_capacity_pct`.
        held_out: The walls that no constant was fitted to. The others are drawn hollow.

    Example:
        >>> import pandas as pd
        >>> rows = pd.MultiIndex.from_product([["A", "B"], ["measured", "fibres"]], names=["wall", "model"])
        >>> table = pd.DataFrame({"drift_capacity_pct": [2.0, 2.4, 1.5, 1.3]}, rows)
        >>> figure = plot_predictions(table, "drift_capacity_pct", held_out=["B"])
    """
    require_choice(Text("column"), column, list(predictions))
    values = predictions[column].unstack("model").dropna(subset="measured")
    models = [each for each in predictions.index.unique("model") if each != "measured" and values[each].notna().any()]
    figure, grid = style.new_figure(len(models), height=3.1, sharex=True, sharey=True)
    top, unit, unseen = 1.05 * values.max(axis=None), quantity(column).unit.shown, values.index.isin(held_out)
    for index, (axes, model) in enumerate(zip(grid, models, strict=True)):
        colour = style.named_colour(model, index)
        axes.plot([0, top], [0, top], color=GREY, linewidth=0.8)
        for walls, fill in (values[~unseen], "none"), (values[unseen], colour):
            axes.plot(walls[model], walls["measured"], "o", markersize=5, color=colour, mfc=fill, alpha=0.75)
        axes.set(xlim=(0, top), ylim=(0, top), xlabel=label(Text("Predicted"), unit))
        axes.set_ylabel(label(Text("Measured"), unit), visible=not index)
        style.title(axes, style.label(model))
    dot = {"linestyle": "none", "marker": "o", "markersize": 5}
    keys = (
        style.key(style.label("calibration_series"), mfc="none", **dot),
        style.key(style.label("held_out_series"), **dot),
    )
    return style.with_legend(figure, *keys)


def _draw_loops(graph: Graph, push: CyclicPush, measured: Loops | None) -> None:
    require_kind("push", push, CyclicPush, Text("Use cyclic_push."))
    if measured is not None:
        require_kind("measured", measured, Loops, Text("Use read_loops or Loops."))
        drift = measured.displacement / push.height
        graph.plot(drift, measured.force, color="#a8a8a8", linewidth=1.3, label=style.label("measured"))
    drift, colour = push.loops.displacement / push.height, style.NAMED_SERIES["fibres"]
    graph.plot(drift, push.loops.force, color=colour, linewidth=0.8, label=style.label("fibres"))


def _mark_events(graph: Graph, push: CyclicPush, kinds: Collection[str]) -> None:
    for event in push.events:
        if event.kind in kinds:
            look = style.LARGE_POINT | {"marker": EVENT_MARKERS[event.kind], "color": INK}
            graph.plot(event.displacement / push.height, event.force, label=style.label(event.kind), **look)


def _first_reaching(push: CyclicPush, sign: int, reach: float) -> list[int]:
    """Of the given displacements that go beyond all earlier ones that way, the nearest to each share of the reach."""
    moved = sign * push.displacement / push.height
    fresh = np.flatnonzero((moved > np.maximum.accumulate(np.append(0, moved[:-1]))) & (push.force != 0))
    return sorted({int(fresh[np.abs(moved[fresh] - share * reach).argmin()]) for share in PROFILE_SHARES if len(fresh)})


def _draw_strains(graph: Graph, push: CyclicPush) -> None:
    """In the direction that shortens a face most."""
    reach = push.drift_capacity or float(np.abs(push.loops.displacement).max()) / push.height
    forward, backward = (_first_reaching(push, sign, reach) for sign in (1, -1))
    # Compared before anything has failed, and with a margin, so that a symmetric wall is shown pushed forward.
    ahead, behind = (push.strains[each[len(each) // 2 :][:1]].max(initial=0) for each in (forward, backward))
    steps = backward if behind > 1.3 * ahead else forward
    heights = np.repeat(push.levels, 2)[1:-1]
    for index, step in enumerate(steps):
        name = Text("At {drift:.2%} drift", drift=push.displacement[step] / push.height)
        for face in push.strains[step].T:
            graph.plot(np.repeat(face, 2), heights, color=style.series_colour(index), label=name)
    graph.axes.axvline(0, color=INK, linewidth=0.6)
    graph.frame(None, push.height)
    graph.axes.autoscale(axis="x")
    graph.title(Text("The two faces; shortening is positive"))
