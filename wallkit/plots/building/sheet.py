"""A drawing at a scale that is known before it is rendered, so that names can be placed clear of one another."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from wallkit._arrays import Floats
from wallkit.plots import style
from wallkit.plots.style import GREY, INK, Graph

# In inches, round the axes: the last two hold the legend and the title.
LEFT, RIGHT, BELOW, ABOVE = 0.65, 0.1, 1.05, 0.3
NAME_SIZE = 8.0
BESIDE = 4.5  # In points, from a wall to a name that needs no leader.
# A letter's width and a line's height, in font sizes.
LETTER, LINE = 0.6, 1.15


class Sheet:
    """Axes to scale, over the whole width of a figure, that hold these `points`. `point` is 1/72 inch, in m.

    A plan that is much longer along y is turned a quarter clockwise, to be drawn larger.
    """

    def __init__(self, points: Floats, tallest: float = 6.0, margin: float = 0.4) -> None:
        self._order = slice(None, None, -1 if np.ptp(points[:, 1]) > 1.2 * np.ptp(points[:, 0]) else 1)
        low, high = self.on_page(points).min(axis=0), self.on_page(points).max(axis=0)
        width, spans = style.WIDTH - LEFT - RIGHT, np.maximum(high - low, 1.0)
        scale = float((spans / (np.array([width, tallest]) - 2 * margin)).max())
        height = spans[1] / scale + 2 * margin
        whole = height + BELOW + ABOVE
        self.figure: Figure = style.NotebookFigure(figsize=(style.WIDTH, whole))
        self.axes: Axes = self.figure.add_axes((LEFT / style.WIDTH, BELOW / whole, width / style.WIDTH, height / whole))
        self.point, half = scale / 72, scale * np.array([width, height]) / 2
        self._window = np.array([(low + high) / 2 - half, (low + high) / 2 + half])
        self.axes.set(xlim=self._window[:, 0], ylim=self._window[self._order, 1])
        Graph(self.axes, *("x_m", "y_m")[self._order])
        self.axes.spines[["top", "right"]].set_visible(False)
        self.axes.tick_params(labelsize=9)
        self._taken = np.zeros((0, 2, 2))

    def on_page(self, points: Floats) -> Floats:
        return points[..., self._order]

    def fill(self, polygons: Floats, **look: Any) -> None:
        self.axes.add_collection(PolyCollection(list(self.on_page(polygons)), **look), autolim=False)

    def strips(self, lines: Floats, widths: Sequence[float], least: float = 0.0) -> Floats:
        """The corners of lines of those widths, or of `least` points where that is more."""
        along = lines[:, 1] - lines[:, 0]
        across = along[:, ::-1] * [1, -1] / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
        half = across * np.maximum(widths, least * self.point)[:, None] / 2
        return np.stack([lines[:, 0] - half, lines[:, 1] - half, lines[:, 1] + half, lines[:, 0] + half], axis=1)

    def keep_clear(self, lines: Floats, half_width: float = 2.0) -> None:
        """No name will cover these. A line at a skew is taken in pieces, since only upright boxes are kept."""
        boxes = [self._taken]
        for line in self.on_page(lines):
            ends = np.linspace(line[0], line[1], 2 + int(abs(line[1] - line[0]).min() / (6 * self.point)))
            pieces = np.sort(np.stack([ends[:-1], ends[1:]], axis=1), axis=1)
            boxes.append(pieces + np.array([[-1], [1]]) * half_width * self.point)
        self._taken = np.concatenate(boxes)

    def name(self, text: str, line: Floats, size: float = NAME_SIZE, **look: Any) -> bool:
        """Beside that line if there is room, or else further off with a leader. False where there is none."""
        line = self.on_page(line)
        along = line[1] - line[0]
        length, is_upright = float(np.hypot(*along)), abs(along[1]) > 2 * abs(along[0])
        across = np.array([-along[1], along[0]]) / length if length else np.array([0.0, 1.0])
        letter = LETTER * (1.15 if look.get("weight") == "bold" else 1)
        flat = np.array([letter * len(text) + 0.3, LINE]) * size * self.point / 2
        turns = (True, False) if is_upright and length > flat[0] else (False, True) if is_upright else (False,)
        for gap, is_turned, share, side in product(
            (BESIDE, 12, 21, 30, 42, 56, 72), turns, (0.5, 0.2, 0.8, 0, 1), (1, -1)
        ):
            half, anchor = flat[::-1] if is_turned else flat, line[0] + share * along
            centre = anchor + side * across * (gap * self.point + abs(across) @ half)
            if gap > BESIDE and share in (0, 1):  # Past its end, to clear a wall that crosses there.
                centre += (2 * share - 1) * across[::-1] * [1, -1] * 12 * self.point
            box = np.array([centre - half, centre + half])
            if (box[0] < self._window[0]).any() or (box[1] > self._window[1]).any():
                continue
            if ((box[0] < self._taken[:, 1]) & (box[1] > self._taken[:, 0])).all(axis=1).any():
                continue
            self._taken = np.concatenate([self._taken, [box]])
            if gap > BESIDE:
                leader = np.transpose([anchor, np.clip(anchor, *box)])
                self.axes.plot(*leader, color=GREY, linewidth=0.5, zorder=5, scalex=False, scaley=False)
            shown: style.Look = {"color": INK, "rotation": 90 * is_turned, "size": size, "zorder": 6, **look}
            self.axes.text(centre[0], centre[1], style.plain(text), ha="center", va="center", **shown)
            return True
        return False
