"""The house style. It is set on each figure, so matplotlib's global settings stay the user's."""

import io
import math
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image

from wallkit.quantities.declared import NAMES, WORDS, quantities, terms
from wallkit.text import Composed, Text, capitalised

WIDTH = 9.0
SCREEN_DPI = 90
MAX_LEGEND_ENTRIES = 32
INK = "#222222"
GREY = "#8a8a8a"
# Okabe and Ito's colour-blind-safe set for walls, and Tol's muted set for everything else.
WALL_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#56B4E9", "#E69F00", "#CC79A7")
SERIES_COLOURS = ("#332288", "#44AA99", "#CC6677", "#999933", "#88CCEE", "#882255", "#DDCC77", "#117733")
# The colour of each series that several figures share.
NAMED_SERIES = {
    "measured": INK,
    "diagonal": "#332288",
    "rhomboidal": "#CC6677",
    "flexure": "#CC6677",
    "both_strains": "#999933",
    "horizontal_strain": "#DDCC77",
    "fixed_at_cracking": "#88CCEE",
    "fixed_at_half_tension": "#332288",
    "fixed_at_open_crack": "#44AA99",
    "kassem": "#CC6677",
    "aci_318_08": "#882255",
    "mcbc_04": "#117733",
    "ec8_1988": "#AA4499",
    "nzs_06": "#E69F00",
    "barda_1977": "#0072B2",
    "wood_1990": "#D55E00",
    "gulec_whittaker_2011": GREY,
}
PUBLISHED: dict[str, Any] = {
    "linestyle": "none",
    "marker": "D",
    "markersize": 6,
    "mfc": "none",
    "mec": "black",
    "zorder": 5,
}
POINT: dict[str, Any] = {
    "linestyle": "none",
    "marker": "o",
    "markersize": 6,
    "mec": "white",
    "mew": 0.6,
    "zorder": 4,
}

LARGE_POINT: dict[str, Any] = POINT | {"markersize": 8}

DRIFT_LABEL = "Roof drift (%)"
CURVATURE_LABEL = "Curvature (1/km)"
MOMENT_LABEL = "Moment (tonf·m)"
PER_KM = 1e-3


class NotebookFigure(Figure):
    """A figure that shows itself in a notebook without pyplot, which would keep every figure alive."""

    def _repr_png_(self) -> bytes:
        return png_bytes(self)


def render(figure: Figure, dpi: float = SCREEN_DPI) -> Image.Image:
    """In one pass, where `savefig` takes two."""
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def png_bytes(picture: Figure | Image.Image) -> bytes:
    """With a palette, at a third of the size, which keeps an executed notebook small."""
    buffer = io.BytesIO()
    image = render(picture) if isinstance(picture, Figure) else picture
    image.quantize(128, Image.Quantize.FASTOCTREE).save(buffer, "png")
    return buffer.getvalue()


def new_figure(panels: int = 1, columns: int = 3, *, height: float = 3.6, **sharing: Any) -> tuple[Figure, list[Axes]]:
    """`height` is that of a row of panels, in inches."""
    columns = min(panels, columns)
    rows = math.ceil(panels / columns)
    figure = NotebookFigure(figsize=(WIDTH, rows * height + 0.6), layout="constrained")
    grid = figure.subplots(rows, columns, squeeze=False, **sharing).ravel().tolist()
    for spare in grid[panels:]:
        spare.remove()
    for axes in grid[:panels]:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e6e6", linewidth=0.6)
        axes.set_axisbelow(True)
        axes.tick_params(labelsize=9)
    return figure, grid[:panels]


def wall_colour(names: Sequence[str], wall: str) -> str:
    """By its place in the building, so that a wall keeps its colour in every figure."""
    return WALL_COLOURS[list(names).index(wall) % len(WALL_COLOURS)]


def nested_point(names: Sequence[str], wall: str) -> dict[str, Any]:
    """Ever smaller dots, so that walls at one point all show."""
    size = 13 - 1.8 * (list(names).index(wall) % len(WALL_COLOURS))
    return POINT | {"color": wall_colour(names, wall), "markersize": size, "mew": 0}


def series_colour(index: int) -> str:
    return SERIES_COLOURS[index % len(SERIES_COLOURS)]


def plain(text: str) -> str:
    """Text that may hold a user's name: dollars would start mathtext, and a first underscore hide it from a legend."""
    return Composed(_escaped, text) if isinstance(text, Text) else _escaped(text)


def _escaped(text: str) -> str:
    return re.sub("^_", " _", text.replace("$", r"\$"))


def words(name: str) -> str:
    return plain(name.replace("_", " "))


def title(axes: Axes, text: str) -> None:
    axes.set_title(plain(text), fontsize=10, loc="left", y=1.0)  # A fixed height spares a search on each draw.


def label_axes(grid: Sequence[Axes], x: str, y: str) -> None:
    """Only the outer panels show their labels. The rest keep them hidden, so that their units can be changed."""
    for index, axes in enumerate(grid):
        columns = axes.get_gridspec().ncols  # type: ignore[union-attr]
        axes.set_xlabel(x, visible=index + columns >= len(grid))
        axes.set_ylabel(y, visible=index % columns == 0)
        if index + columns >= len(grid):
            axes.tick_params(labelbottom=True)


def key(label: str, **look: Any) -> Line2D:
    """A legend entry that stands for a line style or a marker, whatever its colour."""
    look.setdefault("color", INK)
    return Line2D([], [], label=plain(label), **look)


def legend(figure: Figure, *keys: Line2D) -> None:
    """Under the panels, clear of the data, with each label once, in the fewest rows that fit."""
    handles = [handle for axes in figure.axes for handle in axes.get_legend_handles_labels()[0]]
    unique = {str(handle.get_label()): handle for handle in [*handles, *keys]}
    _place_legend(figure, list(unique.values())[:MAX_LEGEND_ENTRIES], list(unique)[:MAX_LEGEND_ENTRIES])


def relabel_legend(figure: Figure, change: Callable[[str], str]) -> None:
    """Laid out again, since the new labels may be longer."""
    for old in list(figure.legends):
        old.remove()
        _place_legend(figure, old.legend_handles, [change(text.get_text()) for text in old.get_texts()])


def _place_legend(figure: Figure, handles: Sequence[Any], labels: Sequence[str]) -> None:
    inches = [0.6 + 0.072 * len(label) for label in labels]
    for rows in range(1, len(inches) + 1):
        columns = np.array_split(inches, math.ceil(len(inches) / rows))
        if sum(column.max() for column in columns) < WIDTH or len(columns) == 1:
            figure.legend(handles, labels, loc="outside lower center", ncols=len(columns), frameon=False, fontsize=9)
            return


def named_colour(name: Any, index: int) -> str:
    """The colour that this model or case has in every figure, or else the one of its place in the series."""
    return NAMED_SERIES.get(name) or series_colour(index)


def label(name: Any, among: Any = None) -> str:
    """How a series or a tick reads: as a `Text`, a term or a declared column does, or else as it was typed.

    `among` is the name of the table's index or columns that it comes from. Where those are names, it is one too.
    """
    holds = quantities()[among].holds if among in quantities() else None
    if holds == NAMES:
        return plain(str(name))
    if name in terms():
        name = terms()[name]
    elif name in quantities():
        name = quantities()[name].name
    elif holds == WORDS and type(name) is str:
        name = Text(name)
    return plain(capitalised(name) if isinstance(name, Text) else str(name))
