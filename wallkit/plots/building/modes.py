"""A mode of vibration in three dimensions."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from wallkit._arrays import Floats
from wallkit.errors import require_count, require_number
from wallkit.plots import style
from wallkit.plots.building.marks import drawn_walls
from wallkit.plots.building.plans import floor_shape, rings_of
from wallkit.plots.style import BLUE, GREY, INK, Graph
from wallkit.structures import RigidFloorModel
from wallkit.text import Text

# The largest sway that is drawn, over the building's size; and how far the eye is above the horizon, in degrees.
SWAY, EYE = 0.1, 20.0
AT_REST: style.Look = {"color": GREY, "linewidth": 0.8, "linestyle": "--"}


def plot_mode(model: RigidFloorModel, mode: int = 1, angle: float = 30.0) -> Figure:
    """Draw a mode's deformed walls and floors in three dimensions, beside the floor that moves most, seen from above.

    Args:
        model: The elastic model.
        mode: Its number, from 1 for the longest period.
        angle: Of the view, in degrees anticlockwise round the building. At 0 it looks along y.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "block.e2k")
        >>> figure = plot_mode(wallkit.structures.RigidFloorModel(building), 3)
    """
    require_count("mode", mode, 1, len(model.periods))
    require_number("angle", angle)
    figure, (view, plan) = style.new_figure(2, height=5.2, width_ratios=[3, 2])
    shape = _Shape(model, mode)
    shape.draw_view(view, angle)
    shape.draw_plan(plan)
    x, y, turning = model.mass_shares[mode - 1]
    shares = Text("Mass: {x:.0%} along x, {y:.0%} along y, {turning:.0%} turning", x=x, y=y, turning=turning)
    style.title(view, Text("{mode}. {shares}", mode=shape.title, shares=shares))
    return style.with_legend(figure, style.key(Text("At rest"), **AT_REST))


def first_modes(model: RigidFloorModel) -> Figure:
    figure, grid = style.new_figure(3, height=3.2)
    for mode, axes in enumerate(grid, 1):
        shape = _Shape(model, mode)
        shape.draw_view(axes, 30.0)
        style.title(axes, shape.title)
    return figure


class _Shape:
    """Level 0 is the base, and level n + 1 the floor over storey n."""

    def __init__(self, model: RigidFloorModel, mode: int) -> None:
        self.model, building = model, model.building
        self.title = Text("Mode {mode}, T = {period:.3g} s", mode=mode, period=float(model.periods[mode - 1]))
        self.heights, self.motions = np.append(0, model.floor_levels), model.mode_shapes[mode - 1]
        sways = [np.hypot(*(self.moved(each, n + 1) - each).T).max() for n, each in enumerate(model.floor_corners)]
        size = max(building.height, float(np.ptp(np.concatenate(model.floor_corners), axis=0).max()))
        self.motions, self.liveliest = self.motions * SWAY * size / max(sways), int(np.argmax(sways))
        self.walls: list[list[Floats]] = [[] for _ in sways]
        for mark in drawn_walls(building):
            self.walls[mark.storey] += list(mark.lines)
        self.rings = cache(lambda storey: rings_of(floor_shape(building, storey)) or [model.floor_corners[storey]])

    def moved(self, points: Floats, level: int) -> Floats:
        if not level:
            return points
        x, y, turn = self.motions[level - 1]
        return points + np.array([x, y]) + turn * (points - self.model.mass_centres[level - 1])[..., ::-1] * [-1, 1]

    def draw_view(self, axes: Axes, angle: float) -> None:
        """Projected here, since storey by storey from the ground is the right order to paint, which mplot3d lacks."""
        turn, eye = np.radians(angle), np.radians(EYE)
        right, away = np.array([np.cos(turn), np.sin(turn)]), np.array([-np.sin(turn), np.cos(turn)])

        def seen(points: Floats, level: int) -> Floats:
            return np.stack([points @ right, points @ away * np.sin(eye) + self.heights[level] * np.cos(eye)], axis=-1)

        polygons, faces, edges = [], [], []
        for storey, own in enumerate(self.walls):
            lines = np.array(sorted(own, key=lambda line: -line.mean(axis=0) @ away)).reshape(-1, 2, 2)
            foot, head = (seen(self.moved(lines, level), level) for level in (storey, storey + 1))
            polygons += list(np.concatenate([foot, head[:, ::-1]], axis=1))
            along = lines[:, 1] - lines[:, 0]
            light = 0.15 + 0.45 * (along[:, 0] / np.hypot(*along.T)) ** 2
            faces += [(*(np.array(to_rgb(BLUE)) * (1 - each) + each), 1.0) for each in light]
            edges += [(0.0, 0.2, 0.35, 0.6)] * len(lines)
            for ring in self.rings(storey):
                polygons.append(seen(self.moved(ring, storey + 1), storey + 1))
                faces.append((0.93, 0.93, 0.93, 0.3))
                edges.append((0.15, 0.15, 0.15, 0.9))
        axes.add_collection(PolyCollection(polygons, facecolors=faces, edgecolors=edges, linewidths=0.35, zorder=2))
        # The middle floor stands for the body of the building, which a basement or a lift room does not.
        body, top = self.model.floor_corners[len(self.walls) // 2], len(self.walls)
        cage = [seen(body, 0), seen(body, top), *np.stack([seen(body, 0), seen(body, top)], axis=1)]
        axes.add_collection(LineCollection(cage, zorder=1, **AT_REST))
        everything = np.concatenate(polygons)
        reach = 0.09 * np.ptp(everything, axis=0).max()
        origin = everything.min(axis=0) - [reach, 0]
        for name, tip in zip("xy", seen(reach * np.eye(2), 0), strict=True):
            axes.plot(*np.transpose([origin, origin + tip]), color=INK, linewidth=0.9)
            x, y = origin + tip * (1 + 0.3 * reach / np.hypot(*tip))
            axes.text(x, y, name, size=9, ha="center", va="center")
        axes.set_aspect("equal", "datalim")
        axes.autoscale_view()
        axes.set_axis_off()

    def draw_plan(self, axes: Axes) -> None:
        storey, level = self.liveliest, self.liveliest + 1
        Graph(axes, "x_m", "y_m").title(
            Text("Floor over storey {storey}", storey=self.model.building.storey_names[storey])
        )
        for ring in self.rings(storey):
            axes.plot(*ring.T, **AT_REST)
            axes.plot(*self.moved(ring, level).T, color=INK, linewidth=0.8)
        axes.add_collection(LineCollection([self.moved(line, level) for line in self.walls[storey]], colors=BLUE))
        axes.set_aspect("equal", "datalim")
        axes.grid(visible=False)
