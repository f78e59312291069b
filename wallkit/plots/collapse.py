"""Storey drifts: over the height of a building, and against the intensity up to its collapse."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from wallkit.plots import style
from wallkit.plots.style import GREY, RED
from wallkit.structures import IncrementalAnalysis, TimeHistory
from wallkit.text import Text

COLLAPSE: style.Look = {"linestyle": "none", "marker": "x", "color": RED, "markersize": 8, "mew": 1.8, "zorder": 5}
CENSORED: style.Look = {"linestyle": "none", "marker": ">", "color": style.INK, "mfc": "white", "zorder": 5}


def plot_storey_drifts(cases: Mapping[str, Mapping[str, TimeHistory]]) -> Figure:
    """Draw each storey's peak drift against the height. A cross marks the worst storey of a run that collapses.

    Args:
        cases: By the title of its panel, some time histories, each under its name in the legend.

    Example:
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> record = wallkit.records.Record("pulse", 0.01, [0] + [0.3 * g] * 30 + [0] * 70)
        >>> figure = plot_storey_drifts({"0.3 g": {"hinges": wallkit.structures.time_history(system, record)}})
    """
    figure, graphs = style.new_graphs("storey_drift_pct", "height_m", len(cases), height=3.2, sharey=True)
    names = list(dict.fromkeys(name for histories in cases.values() for name in histories))
    for graph, (case, histories) in zip(graphs, cases.items(), strict=True):
        for name, history in histories.items():
            peaks, levels = np.abs(history.storey_drifts).max(axis=0), np.append(0, history.system.floor_levels)
            colour = style.named_colour(name, names.index(name))
            graph.plot(peaks.repeat(2), levels.repeat(2)[1:-1], label=style.label(name), color=colour)
            if getattr(history, "collapsed", False):
                worst = int(peaks.argmax())
                graph.plot(peaks[worst], levels[worst : worst + 2].mean(), label=style.label("collapse"), **COLLAPSE)
        graph.title(case)
    for graph in graphs:  # Only now, since a limit stops a shared axis from growing.
        graph.frame()
    return style.with_legend(figure)


def plot_incremental_curves(analyses: Mapping[str, IncrementalAnalysis]) -> Figure:
    """Draw each record's peak storey drift against the intensity, up to its first collapse.

    A number counts the records that first collapse at an intensity. An arrowhead ends a curve that does not collapse.

    Args:
        analyses: By the title of its panel, such as the name of a suite.

    Example:
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> record = wallkit.records.Record("pulse", 0.01, [0] + [0.3 * g] * 30 + [0] * 70)
        >>> analysis = wallkit.structures.incremental_analysis(system, {"pulse": record}, [0.5 * g, 1 * g])
        >>> figure = plot_incremental_curves({"own_records": analysis})
    """
    axes_of = "first_mode_acceleration_g", "storey_drift_pct"
    figure, graphs = style.new_graphs(*axes_of, len(analyses), height=3.2, sharey=True)
    colour = style.series_colour(0)
    for graph, (suite, analysis) in zip(graphs, analyses.items(), strict=True):
        axes, ends = graph.axes, []
        for _, runs in analysis.runs.groupby("record", sort=False):
            runs = runs.droplevel("record").sort_index()
            drifts, fell = runs["storey_drift_pct"], runs.get("collapsed", 0 * runs["scale"]) > 0
            stood = drifts[~fell.cummax()]
            axes.plot(stood.index, stood, ".-", color=colour, alpha=0.7, linewidth=1, label=Text("A record"))
            if fell.any():
                last = drifts.iloc[max(len(stood) - 1, 0) : len(stood) + 1]
                ends.append((last.index[-1], last.iloc[-1]))
                axes.plot(last.index, last, ":", color=GREY, linewidth=1)
                axes.plot(*ends[-1], label=Text("First collapse"), **COLLAPSE)
            else:
                axes.plot(stood.index[-1], stood.iloc[-1], label=Text("Does not collapse"), **CENSORED)
        for level, count in Counter(level for level, _ in ends).items():
            top = max(drift for at, drift in ends if at == level)
            style.note(axes, str(count), (level, top), (0, 7), ha="center", color=RED, fontsize=9)
        axes.set(xlim=(0, None), yscale="log", ymargin=0.1)
        axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}", minor_formatter="")
        graph.title(style.label(suite))
    return style.with_legend(figure)
