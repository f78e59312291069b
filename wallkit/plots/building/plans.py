"""The plan of one storey: as it is drawn, and coloured by demand over capacity."""

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from wallkit._arrays import Floats
from wallkit.assessment import Assessment
from wallkit.assessment.storeys import section_name
from wallkit.design.checks import FAILS, INCOMPLETE
from wallkit.plots import style
from wallkit.plots.building.marks import FAILED, UNCHECKED, Mark, drawn_walls, marks_of, scale_keys, storey_index
from wallkit.plots.building.sheet import NAME_SIZE, Sheet
from wallkit.plots.style import GREY, INK, RED
from wallkit.structures import Building
from wallkit.structures.building.layout import Layout
from wallkit.structures.building.weights import weigh
from wallkit.text import Text, capitalised, joined

SLAB, FRAME = "#eeeeee", "#bbbbbb"
# Over this many names, they are set smaller.
CROWDED = 60


def plot_ratio_plan(assessment: Assessment, storey: str | int | None = None) -> Figure:
    """Draw a storey's walls and coupling beams, coloured by their governing demand over capacity.

    A leg's colour includes the checks of its whole pier. What fails only a rule of detail is a paler red.

    Args:
        assessment: From `assess`.
        storey: Its name; by default, the critical one. Cantilevers show the worst of their whole height.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "block.e2k")
        >>> figure = plot_ratio_plan(wallkit.assessment.assess(building))
    """
    return ratio_plan(assessment.building, marks_of(assessment), storey_index(assessment.building, storey))


def ratio_plan(building: Building, marks: Sequence[Mark], storey: int, tallest: float = 6.0) -> Figure:
    own = sorted((mark for mark in marks if mark.storey == storey), key=lambda mark: (not mark.depth, mark.severity))
    sheet = _floor(building, storey, tallest)
    for chosen, colour, width in ((INCOMPLETE, UNCHECKED, 5.0), (FAILS, FAILED, 3.0)):
        rims = _strips(sheet, [mark for mark in own if mark.verdict == chosen])
        sheet.fill(rims, facecolors=colour, edgecolors=colour, linewidths=width, zorder=2.5)
    colours = [mark.colour for mark in own for _ in mark.lines]
    sheet.fill(_strips(sheet, own), facecolors=colours, edgecolors=INK, linewidths=0.4, zorder=3)
    keys = scale_keys(own)
    if building.layout and (legs := [mark.lines[0] for mark in own if not mark.depth and len(mark.lines) == 1]):
        first, last = np.transpose(legs, (1, 0, 2))
        starts = first + (last - first) * np.minimum(5 * sheet.point / np.hypot(*(last - first).T), 0.3)[:, None]
        dot: style.Look = {"linestyle": "none", "marker": "o", "markersize": 3, "mfc": "white", "mec": INK, "mew": 0.5}
        sheet.axes.plot(*sheet.on_page(starts).T, zorder=4, **dot)
        keys.append(style.key(Text("End A"), **dot))
    place = _title(building, storey) if building.layout else Text("Each wall over its whole height")
    _name_all(sheet, sorted(own, key=_precedence), Text("{place}: demand / capacity", place=place), is_rated=True)
    return style.with_legend(sheet.figure, *keys)


def layout_plan(building: Building, layout: Layout, storey: int) -> Figure:
    sheet = _floor(building, storey, 6.0)
    walls = [mark for mark in drawn_walls(building) if mark.storey == storey]
    sheet.fill(_strips(sheet, walls, 1.5), facecolors=INK, edgecolors=INK, linewidths=0.3, zorder=3)
    keys = [style.key(Text("Wall"), **style.SWATCH), style.key(Text("Beam or column"), color=FRAME, **style.SWATCH)]
    if not layout.sections_only:
        centre = weigh(layout).centres[storey]
        sheet.axes.plot(*sheet.on_page(centre), "+", color=RED, markersize=10, zorder=7, label=Text("Mass centre"))
        sheet.keep_clear(np.array([(centre, centre)]), 5)
    # The pieces of one wall have one name, beside the longest.
    longest = {mark.name: mark for mark in sorted(walls, key=_length)}
    sheet.keep_clear(_lines(walls))
    frames = [(beam.name, beam.start, beam.end) for beam in layout.beams if beam.storey == storey]
    frames += [(column.name, column.at, column.at) for column in layout.columns if column.storey == storey]
    sheet.keep_clear(np.array([ends for _, *ends in frames]))
    _name_all(sheet, sorted(longest.values(), key=_length, reverse=True), _title(building, storey), is_rated=False)
    if len(longest) + len(frames) <= CROWDED:
        for name, *ends in frames:
            sheet.name(name, np.array(ends), NAME_SIZE - 1, color="#666666", style="italic")
    return style.with_legend(sheet.figure, *keys)


def floor_shape(building: Building, storey: int) -> shapely.Geometry:
    """The slabs over that storey as one, which is empty where there are none."""
    if not building.layout:
        return shapely.Polygon(building.require_plan().corners)
    return shapely.union_all([slab.polygon.buffer(0) for slab in building.layout.slabs if slab.storey == storey])


def rings_of(shape: shapely.Geometry) -> list[Floats]:
    """Holes run the other way round, as a path needs."""
    return [
        shapely.get_coordinates(each) for each in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    ]


def _floor(building: Building, storey: int, tallest: float) -> Sheet:
    """The slabs, and in grey whatever stands in the storey."""
    rings, layout = rings_of(floor_shape(building, storey)), building.layout
    drawn = drawn_walls(building)
    walls = [mark for mark in drawn if mark.storey == storey]
    frames = (
        [(beam.start, beam.end, beam.profile.width) for beam in layout.beams if beam.storey == storey] if layout else []
    )
    for column in (each for each in (layout.columns if layout else ()) if each.storey == storey):
        turn = np.radians(column.angle)
        half = column.profile.depth / 2 * np.array([np.cos(turn), np.sin(turn)])
        frames.append((column.at - half, column.at + half, column.profile.width))
    lines = np.array([each[:2] for each in frames]).reshape(-1, 2, 2)
    sheet = Sheet(np.concatenate([*rings, *_lines(walls or drawn), *lines]), tallest)
    if rings:
        path = Path.make_compound_path(*(Path(sheet.on_page(ring), closed=True) for ring in rings))
        sheet.axes.add_artist(PathPatch(path, facecolor=SLAB, edgecolor=GREY, linewidth=0.6, zorder=1))
    grey = np.concatenate([sheet.strips(lines, [each[2] for each in frames], 1.5), _strips(sheet, walls, 1.5)])
    sheet.fill(grey, facecolors=FRAME, edgecolors=GREY, linewidths=0.3, zorder=2)
    return sheet


def _name_all(sheet: Sheet, marks: Sequence[Mark], title: Text, is_rated: bool) -> None:
    sheet.keep_clear(_lines(marks), 3.5)
    size, unnamed = NAME_SIZE - (len(marks) > CROWDED), 0
    for mark in marks:
        line = mark.lines[np.hypot(*(mark.lines[:, 1] - mark.lines[:, 0]).T).argmax()]
        look: style.Look = {"color": "#b3120e", "weight": "bold"} if mark.verdict == FAILS else {}
        look |= {"style": "italic"} if mark.depth else {}
        unnamed += not sheet.name(mark.label if is_rated else mark.name, line, size, **look)
    lacking = [Text("names with no room: {count}", count=unnamed)] if unnamed else []
    style.title(sheet.axes, joined("; ", [title, *lacking]))


def _title(building: Building, storey: int) -> Text:
    return capitalised(joined("", [section_name(building.storey_names[storey])]))


def _precedence(mark: Mark) -> tuple[bool, bool, float]:
    """For the room for names: failures, then walls, and of those the shortest, which have the fewest places."""
    return mark.verdict != FAILS, bool(mark.depth), _length(mark)


def _length(mark: Mark) -> float:
    return float(np.hypot(*(mark.lines[:, 1] - mark.lines[:, 0]).T).sum())


def _lines(marks: Sequence[Mark]) -> Floats:
    return np.concatenate([np.zeros((0, 2, 2)), *(mark.lines for mark in marks)])


def _strips(sheet: Sheet, marks: Sequence[Mark], least: float = 4.5) -> Floats:
    """Walls are drawn wide enough to show their colour, and beams narrower."""
    widths = [
        least * sheet.point * 0.55 if mark.depth else max(width, least * sheet.point)
        for mark in marks
        for width in mark.thicknesses
    ]
    return sheet.strips(_lines(marks), widths)
