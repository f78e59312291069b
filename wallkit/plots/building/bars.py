"""The bars of a pier, to scale: its whole section, and each leg laid along the page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection, PolyCollection
from matplotlib.figure import Figure

from wallkit._arrays import Floats
from wallkit.assessment import Assessment
from wallkit.assessment.storeys import section_name
from wallkit.design.piers.reinforced import Reinforced
from wallkit.errors import InputError, require_choice
from wallkit.plots import style
from wallkit.plots.building.marks import storey_index
from wallkit.plots.building.plans import rings_of
from wallkit.plots.style import BLUE, INK, RED, Graph
from wallkit.sections import Boundary
from wallkit.text import Text, joined
from wallkit.units import MPa, mm

CONCRETE = "#ececec"
# In m: the length of wall that a page's width holds, and how much of a flange is shown.
ACROSS_THE_PAGE, STUB = 5.6, 0.1
# In inches, over and under a leg.
HEADING, NOTES = 0.24, 0.46


def plot_pier(assessment: Assessment, pier: str, storey: str | int | None = None) -> Figure:
    """Draw a pier's section with its bars, and under it each leg with its hoops and its ends A and B.

    Args:
        assessment: Of a building on centre-lines. For a cantilever, see `plot_reinforcement`.
        pier: Its name among the verdicts, or that of one of its walls.
        storey: Its name; by default, the critical one.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "block.e2k")
        >>> result = wallkit.assessment.assess(wallkit.assessment.design_building(building))
        >>> figure = plot_pier(result, result.members[0].subject, -1)
    """
    if not assessment.building.layout:
        raise InputError("{name} is made of cantilevers. Use plot_reinforcement.", name=assessment.building.name)
    number = storey_index(assessment.building, storey)
    here = [each for each in assessment.members if each.storey == number and each.kind != "beam"]
    subjects = {each.name: each.subject for each in here} | {each.subject: each.subject for each in here}
    require_choice(Text("pier"), pier, subjects)
    legs = [(each.name, each.leg.reinforced) for each in here if each.subject == subjects[pier] and each.leg]
    if not legs:
        raise InputError("{pier} has no bars to draw there. Give them, or have them designed.", pier=pier)
    figure = leg_drawings(legs, room_above=(room := 3.6 if legs[1:] else 0.0))
    if room:
        whole = figure.get_figheight()
        axes = figure.add_axes((0.08, 1 - (room - 0.55) / whole, 0.9, (room - 0.85) / whole))
        _draw_pier(axes, legs)
        style.title(axes, joined(", ", [subjects[pier], section_name(assessment.building.storey_names[number])]))
    return figure


def leg_drawings(legs: Sequence[tuple[str, Reinforced]], room_above: float = 0.0, has_key: bool = True) -> Figure:
    """One under another, each under its title."""
    strips = [_Strip(reinforced) for _, reinforced in legs]
    top = sum(strip.inches + HEADING + NOTES for strip in strips) + 0.4 * has_key
    whole = top + room_above
    figure = style.NotebookFigure(figsize=(style.WIDTH, whole))
    for (title, _), strip in zip(legs, strips, strict=True):
        figure.text(0.005, (top - 0.17) / whole, style.plain(joined(": ", [title, strip.summary])), size=9.5)
        top -= HEADING + strip.inches
        strip.draw(figure.add_axes((0, top / whole, 1, strip.inches / whole)))
        top -= NOTES
    keys = [style.key(Text("Vertical bar"), **style.DOT), style.key(Text("Horizontal bars"), color=BLUE)]
    return style.with_legend(figure, *keys, style.key(Text("Hoops and crossties"), color=RED)) if has_key else figure


def end_bars(bars: Boundary | None) -> Text:
    if bars is None:
        return Text("no boundary bars")
    bars = replace(bars, spacing=round(bars.spacing, 3))  # Rows that fill a leg are spread evenly.
    return (
        Text("{note}, hoops {hoops}", note=str(bars), hoops=str(bars.hoops)) if bars.hoops else joined("", [str(bars)])
    )


class _Strip:
    """A leg from A to B, along the page. A long one loses a `gap` of plain web at the `cut`, and keeps its scale."""

    def __init__(self, reinforced: Reinforced) -> None:
        self.reinforced, self.leg, self.laid = reinforced, reinforced.leg, reinforced.laid
        reaches = [self.laid.cover + ((end.rows - 1) * end.spacing if end else 0) for end in self.laid.ends]
        shown = min(self.leg.length, max(ACROSS_THE_PAGE, sum(reaches) + 1.0))
        self.gap = self.leg.length - shown if self.leg.length > shown + 0.3 else 0.0
        self.cut = reaches[0] + (shown - sum(reaches)) / 2 if self.gap else np.inf
        self.window = 1.08 * max(self.leg.length - self.gap, ACROSS_THE_PAGE)
        self.half = self.leg.thickness / 2 + STUB * bool(self.leg.joints)
        self.inches = (2 * self.half + 0.02) * style.WIDTH / self.window

    @property
    def summary(self) -> Text:
        size = f"{self.leg.length / mm:.0f} × {self.leg.thickness / mm:.0f} mm"
        return Text("{size}, f'c {fc:.3g} MPa", size=size, fc=self.reinforced.section.concrete.fc / MPa)

    def on_page(self, points: Floats) -> Floats:
        """From the leg's own axes."""
        along = points[..., 1]
        return np.stack([along - np.clip(along - self.cut, 0, self.gap), -points[..., 0]], axis=-1)

    def draw(self, axes: Axes) -> None:
        section, length, web = self.reinforced.section, self.leg.length - self.gap, self.laid.web
        rings = [self.on_page(ring) for ring in rings_of(section.outline.shape)]
        axes.add_collection(PolyCollection(rings, facecolors=CONCRETE, edgecolors=INK, linewidths=0.7))
        table = section.bar_table
        kept = table[(table[:, 1] <= self.cut) | (table[:, 1] >= self.cut + self.gap)]
        _draw_bars(axes, self.on_page(kept[:, :2]), kept[:, 2])
        if web.horizontal:
            out = self.leg.thickness / 2 - self.laid.cover + (web.mesh.diameter + web.horizontal.diameter) / 2
            levels = np.linspace(-out, out, web.horizontal.curtains) * (web.horizontal.curtains > 1)
            axes.hlines(levels, self.laid.cover / 2, length - self.laid.cover / 2, color=BLUE, linewidth=0.7, zorder=2)
        axes.add_collection(LineCollection([self.on_page(each) for each in _hoops(self.reinforced)], **_HOOPS))
        if self.gap:
            axes.axvspan(self.cut - 0.03, self.cut + 0.03, facecolor="white", edgecolor=INK, lw=0.6, ls="-.", zorder=6)
        left, under = -0.037 * self.window, (0, -self.half)
        axes.set(xlim=(left, left + self.window), ylim=(-self.half - 0.01, self.half + 0.01))
        axes.set_axis_off()
        look: style.Look = {"size": 11, "weight": "bold", "va": "center", "ha": "center", "annotation_clip": False}
        style.note(axes, "A", (0, 0), (-12, 0), **look)
        style.note(axes, "B", (length, 0), (12, 0), **look)
        first, last = self.laid.ends
        if self.laid.is_full:
            ends = Text("Over the whole length: {bars}", bars=end_bars(first))
        else:
            ends = joined(";   ", [joined(": ", ["A", end_bars(first)]), joined(": ", ["B", end_bars(last)])])
        mesh = Text("Web: vertical {mesh}, horizontal {bars}", mesh=str(web.mesh), bars=str(web.horizontal or "–"))
        style.note(axes, joined("\n", [ends, mesh]), under, (0, -5), size=8.5, va="top", annotation_clip=False)


_HOOPS: style.Look = {"colors": RED, "linewidths": 0.7, "zorder": 3}


def _hoops(reinforced: Reinforced) -> Iterator[Floats]:
    """Lines in the leg's own axes: a hoop round each end that has them, and a crosstie at each row and curtain."""
    laid, leg = reinforced.laid, reinforced.leg
    for number, end in enumerate(laid.ends[: 1 if laid.is_full else 2]):
        if end and end.hoops:
            rows, margin = laid.cover + end.spacing * np.arange(end.rows), (end.diameter + end.hoops.diameter) / 2
            rows = np.sort(leg.length - rows) if number else rows
            curtains = (leg.thickness / 2 - laid.cover) * np.linspace(-1, 1, end.curtains)
            low, high, side = rows[0] - margin, rows[-1] + margin, curtains[-1] + margin
            yield np.array([(-side, low), (side, low), (side, high), (-side, high), (-side, low)])
            yield from (np.array([(-side, row), (side, row)]) for row in rows[1:-1])
            yield from (np.array([(curtain, low), (curtain, high)]) for curtain in curtains[1:-1])


def _draw_bars(axes: Axes, places: Floats, sizes: Floats) -> None:
    look: style.Look = {"color": INK, "linewidth": 0.5, "zorder": 5, "offset_transform": axes.transData}
    axes.add_collection(EllipseCollection(sizes, sizes, 0, units="x", offsets=places, **look), autolim=False)


def _draw_pier(axes: Axes, legs: Sequence[tuple[str, Reinforced]]) -> None:
    Graph(axes, "x_m", "y_m")
    for ring in rings_of(shapely.union_all([each.leg.box().buffer(1e-4, join_style="mitre") for _, each in legs])):
        axes.plot(*ring.T, color=INK, linewidth=0.6)
    for name, each in legs:
        leg, table = each.leg, each.section.bar_table
        places = leg.to_plan(table[:, :2])
        _draw_bars(axes, places[leg.holds(places)], table[leg.holds(places), 2])
        axes.add_collection(
            LineCollection([leg.to_plan(line) for line in _hoops(each)], **_HOOPS | {"linewidths": 0.4})
        )
        turn = np.degrees(np.arctan2(leg.direction[1], leg.direction[0]))
        is_reversed = not -90 < turn <= 90
        text = f"B ← {name} → A" if is_reversed else f"A ← {name} → B"
        beside = leg.to_plan(np.array([leg.thickness / 2, leg.length / 2]))
        style.note(
            axes, text, beside, 8 * leg.axes[0], rotation=turn + 180 * is_reversed, size=8, ha="center", va="center"
        )
    axes.set_aspect("equal", "datalim")
    axes.margins(0.12)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)
