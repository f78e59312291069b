"""The house style. It is set on each figure, so matplotlib's global settings stay the user's."""

import io
import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Final

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image

from wallkit._arrays import Floats
from wallkit.quantities.declared import NAMES, WORDS, quantities, quantity, terms
from wallkit.text import Composed, Text, capitalised

Look = dict[str, Any]

WIDTH = 9.0
SCREEN_DPI = 90
MAX_LEGEND_ENTRIES = 32
_UNDER_PANELS: Final = "outside lower center"  # not shown
INK, GREY, RED, BLUE = "#222222", "#8a8a8a", "#CC3311", "#0077BB"
# Okabe and Ito's colour-blind-safe set for walls, and Tol's muted set for everything else.
WALL_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#56B4E9", "#E69F00", "#CC79A7")
SERIES_COLOURS = ("#332288", "#44AA99", "#CC6677", "#999933", "#88CCEE", "#882255", "#DDCC77", "#117733")
# The colour of each series that several figures share.
NAMED_SERIES = {
    "measured": INK,
    "fibres": RED,
    "hinges": BLUE,
    "abdullah_wallace": "#117733",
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
    "fitted_model": RED,
    "fitted_to_thesis": RED,
    "fitted_to_other_series": RED,
}
PUBLISHED: Look = {"linestyle": "none", "marker": "D", "markersize": 6, "mfc": "none", "mec": "black", "zorder": 5}
POINT: Look = {"linestyle": "none", "marker": "o", "markersize": 6, "mec": "white", "mew": 0.6, "zorder": 4}
LARGE_POINT: Look = POINT | {"markersize": 8}
DOT: Look = {"linestyle": "none", "marker": "o", "markersize": 3}
SWATCH: Look = {"linewidth": 7, "solid_capstyle": "butt"}
# A limit or a reference, to read the results against.
GUIDE: Look = {"color": INK, "linestyle": "--", "linewidth": 0.9}


class NotebookFigure(Figure):
    """A figure that shows itself in a notebook without pyplot, which would keep every figure alive."""

    def _repr_png_(self) -> bytes:
        return png_bytes(self)


class Graph:
    """A panel whose axes are labelled by two declared columns. It takes SI values, and draws them in their units."""

    def __init__(self, axes: Axes, x: str, y: str) -> None:
        self.axes, self.x, self.y = axes, quantity(x), quantity(y)
        axes.set(xlabel=self.x.label, ylabel=self.y.label)

    def plot(self, x: Any, y: Any, *form: str, label: str = "", **look: Any) -> None:
        self.axes.plot(self.x.of(np.asarray(x)), self.y.of(np.asarray(y)), *form, label=plain(label), **look)

    def mark_x(self, x: float, label: str, **look: Any) -> None:
        self.axes.axvline(self.x.of(x), label=plain(label), **GUIDE | look)

    def mark_y(self, y: float, label: str, **look: Any) -> None:
        self.axes.axhline(self.y.of(y), label=plain(label), **GUIDE | look)

    def frame(self, right: float | None = None, top: float | None = None) -> None:
        """Show from the origin to here, or to the end of what has been drawn."""
        self.axes.set(xlim=(0, right and self.x.of(right)), ylim=(0, top and self.y.of(top)))

    def title(self, text: str) -> None:
        title(self.axes, text)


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


def new_graphs(x: str, y: str, panels: int = 1, columns: int = 3, **options: Any) -> tuple[Figure, list[Graph]]:
    """As `new_figure`, where every panel has the same two quantities."""
    figure, grid = new_figure(panels, columns, **options)
    graphs = [Graph(axes, x, y) for axes in grid]
    hide_inner_labels(grid)
    return figure, graphs


def hide_inner_labels(grid: Sequence[Axes]) -> None:
    """They are hidden and not removed, so that their units can still be changed."""
    for index, axes in enumerate(grid):
        columns = axes.get_gridspec().ncols  # type: ignore[union-attr]
        axes.xaxis.label.set_visible(index + columns >= len(grid))
        axes.yaxis.label.set_visible(index % columns == 0)
        if index + columns >= len(grid):
            axes.tick_params(labelbottom=True)


def side_by_side(groups: int, series: int, spacing: float) -> Floats:
    """A row of places for each series, in groups that are centred on 0, 1, 2..."""
    return np.add.outer((np.arange(series) - (series - 1) / 2) * spacing, np.arange(groups))


def name_groups(axes: Axes, names: Iterable[str], places: Floats | None = None, **look: Any) -> None:
    ticks = [plain(name) for name in names]
    axes.set_xticks(range(len(ticks)) if places is None else places, ticks, **look)
    axes.grid(visible=False, axis="x")


def wall_colour(names: Sequence[str], wall: str) -> str:
    """By its place in the building, so that a wall keeps its colour in every figure."""
    return WALL_COLOURS[list(names).index(wall) % len(WALL_COLOURS)]


def nested_point(names: Sequence[str], wall: str) -> Look:
    """Ever smaller dots, so that walls at one point all show."""
    size = 13 - 1.8 * (list(names).index(wall) % len(WALL_COLOURS))
    return POINT | {"color": wall_colour(names, wall), "markersize": size, "mew": 0}


def series_colour(index: int) -> str:
    return SERIES_COLOURS[index % len(SERIES_COLOURS)]


def named_colour(name: Any, index: int) -> str:
    """The colour that this model or case has in every figure, or else the one of its place in the series."""
    return NAMED_SERIES.get(name) or series_colour(index)


def plain(text: str) -> str:
    """Text that may hold a user's name: dollars would start mathtext, and a first underscore hide it from a legend."""
    return Composed(_escaped, text) if isinstance(text, Text) else _escaped(text)


def _escaped(text: str) -> str:
    return re.sub("^_", " _", text.replace("$", r"\$"))


def words(keyword: str) -> str:
    """Its term, if it is one of ours: a user may name a wall's senses otherwise."""
    return terms().get(keyword, keyword)


def label(name: Any, among: Any = None) -> str:
    """How a series or a tick reads: as a `Text`, a term or a declared column does, or else as it was typed.

    `among` is the name of the table's index or columns that it comes from. Where those are names, it is one too.
    """
    holds = quantities()[among].holds if among in quantities() else None
    if holds == NAMES:
        return str(name)
    if name in terms():
        name = terms()[name]
    elif name in quantities():
        name = quantities()[name].name
    elif holds == WORDS and type(name) is str:
        name = Text(name)
    return capitalised(name) if isinstance(name, Text) else str(name)


def title(axes: Axes, text: str) -> None:
    _set_title(axes, plain(text))


def retitle(axes: Axes, change: Callable[[str], str]) -> None:
    if text := axes.get_title("left"):
        _set_title(axes, change(text))


def _set_title(axes: Axes, text: str) -> None:
    is_narrow = (grid := axes.get_gridspec()) and grid.ncols > 4
    axes.set_title(text, fontsize=8.5 if is_narrow else 10, loc="left", y=1.0)  # A fixed height spares a search.


def note(axes: Axes, text: str, place: Any, offset: Any, **look: Any) -> None:
    """`offset` is from that place, in points."""
    axes.annotate(plain(text), tuple(place), tuple(offset), textcoords="offset points", **look)  # not shown


def key(label: str, **look: Any) -> Line2D:
    """A legend entry that stands for a line style or a marker, whatever its colour."""
    look.setdefault("color", INK)
    return Line2D([], [], label=plain(label), **look)


def with_legend(figure: Figure, *keys: Line2D) -> Figure:
    """Under the panels, clear of the data, with each label once, in the fewest rows that fit."""
    handles = [handle for axes in figure.axes for handle in axes.get_legend_handles_labels()[0]]
    # A user's name is an entry of its own, even where it is spelt as one of our labels.
    unique = {(each.get_label(), isinstance(each.get_label(), Text)): each for each in [*handles, *keys]}
    shown = list(unique.values())[:MAX_LEGEND_ENTRIES]
    _place_legend(figure, shown, [str(handle.get_label()) for handle in shown])
    return figure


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
            figure.legend(handles, labels, loc=_UNDER_PANELS, ncols=len(columns), frameon=False, fontsize=9)
            return
