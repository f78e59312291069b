"""A sweep's headline results against one of its parameters."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from wallkit.plots import style

MAX_PANELS, MAX_LINES = 24, 8


def plot_sweep(table: pd.DataFrame, parameter: str, swept: Sequence[str], results: Sequence[str]) -> Figure:
    """A panel for each result, and a line for each combination of the other `swept` parameters.

    A result with the word `peak` in its name is drawn by its size: a peak that changes sides has not fallen to zero.
    """
    peaks = [result for result in results if "peak" in result.split("_") and (table[result] < 0).any()]
    table = table.assign(**{result: table[result].abs() for result in peaks})
    figure, grid = style.new_figure(min(len(results), MAX_PANELS), 2 if len(results) in (2, 4) else 3, height=2.3)
    others = [name for name in swept if name != parameter]
    labels = [", ".join(f"{name} = {_short(row[name])}" for name in others) for row in table.to_dict("records")]
    numeric = table[parameter].dtype.kind in "if"
    places, names = (table[parameter], ()) if numeric else pd.factorize(table[parameter].map(str))
    groups = (
        table.assign(**{parameter: places}).sort_values(parameter).groupby(pd.Series(labels, table.index), sort=False)
    )
    for axes, result in zip(grid, results, strict=False):
        for index, (label, rows) in enumerate(groups):
            few = len(groups) <= MAX_LINES
            colour, name = (style.series_colour(index), style.plain(label)) if few else (style.GREY, None)
            axes.plot(rows[parameter], rows[result], "o-" if numeric else "o", markersize=4, color=colour, label=name)
        if not numeric:
            axes.set_xticks(range(len(names)), [style.plain(_short(name)) for name in names], rotation=30, ha="right")
            axes.set_xlim(-0.5, len(names) - 0.5)
        axes.set_xlabel(style.plain(parameter))
        style.title(axes, f"|{result}|" if result in peaks else result)
    return style.with_legend(figure)


def _short(value: object) -> str:
    return str(value) if len(str(value)) <= 24 else f"…{str(value)[-23:]}"
