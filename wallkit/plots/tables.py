"""Any table as bars or as lines: a series for each column, along the index."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.figure import Figure

from wallkit.plots import style
from wallkit.plots.style import INK, PUBLISHED
from wallkit.text import Text


def plot_bars(
    tables: Mapping[str, pd.DataFrame],
    published: Mapping[str, pd.DataFrame] | None = None,
    *,
    xlabel: str = "",
    columns: int = 2,
) -> Figure:
    """Draw each table in a panel, with a group of bars for each row.

    Rows and columns that are wallkit's own keywords or quantities read as words. Any other is shown as it was typed.

    Args:
        tables: By the label of the panel's y axis: a plain one, or a `quantity(...).label`. Values are in its unit.
        published: Values to mark over the bars, with the same keys, rows and columns.
        xlabel: The label under each panel.
        columns: How many panels go in a row.

    Example:
        >>> import pandas as pd
        >>> shears = pd.DataFrame({"measured": [80, 95], "kassem": [72, 99]}, ["M_1", "M_2"])
        >>> figure = plot_bars({wallkit.quantities.quantity("shear_tonf").label: shears})
    """
    figure, grid = style.new_figure(len(tables), columns, height=2.9)
    for axes, (label, table) in zip(grid, tables.items(), strict=True):
        width = 0.84 / table.shape[1]
        places = style.side_by_side(len(table), table.shape[1], width)
        for index, column in enumerate(table):
            name = style.plain(style.label(column, table.columns.name))
            axes.bar(places[index], table[column], width, color=style.named_colour(column, index), label=name)
            if published and column in published.get(label, ()):
                marks = published[label][column].reindex(table.index)
                filled: style.Look = PUBLISHED | {"mfc": "white"}
                axes.plot(places[index], marks, label=Text("Published"), **filled)
        ticks = [style.label(name, table.index.name) for name in table.index]
        crowded = 0.085 * max(map(len, ticks), default=0) * len(ticks) > style.WIDTH / min(len(tables), columns)
        style.name_groups(axes, ticks, rotation=30 if crowded else 0, ha="right" if crowded else "center")
        axes.axhline(0, color=INK, linewidth=0.6)
        axes.set(xlabel=xlabel, ylabel=label)
    return style.with_legend(figure)


def plot_lines(tables: Mapping[str, pd.DataFrame], xlabel: str, *, dots: Sequence[str] = ()) -> Figure:
    """Draw each table in a panel, with a line for each column against the index.

    Args:
        tables: By the label of the panel's y axis: a plain one, or a `quantity(...).label`. Values are in its unit.
        xlabel: Likewise, the label of the index.
        dots: The columns to draw as points and not as lines.

    Example:
        >>> import pandas as pd
        >>> shears = pd.DataFrame({"measured": [0, 80, 95]}, [0, 1, 3])
        >>> figure = plot_lines({"Shear (tonf)": shears}, "Displacement (cm)")
    """
    figure, grid = style.new_figure(len(tables), 3 if len(tables) == 3 else 2, height=2.7)
    names = list(dict.fromkeys(column for table in tables.values() for column in table))
    for axes, (label, table) in zip(grid, tables.items(), strict=True):
        for column in table:
            look, series = style.POINT if column in dots else {}, table[column].dropna()
            name = style.plain(style.label(column, table.columns.name))
            axes.plot(series.index, series, color=style.named_colour(column, names.index(column)), label=name, **look)
        axes.set(xlabel=xlabel, ylabel=label)
    return style.with_legend(figure)
