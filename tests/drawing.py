"""Draw the manual's figure of a wall's parts, axes and senses, from real sections. `make reference` runs this."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from tests.cases import ROOT
from wallkit.materials import ElastoplasticSteel, KentPark
from wallkit.sections import Boundary, Hoops, Leg, Mesh, wall_section
from wallkit.structures.building.plan import Placement
from wallkit.units import MPa, mm

RED, BLUE, INK = "#CC3311", "#0077BB", "#222222"
SPANISH = {
    "The parts of a wall, and its own axes": "Las partes de un muro y sus ejes propios",
    "Senses of bending: the compressed side is red": "Sentidos de flexión: el lado comprimido va en rojo",
    "The five shapes, each with its origin": "Las cinco formas, cada una con su origen",
    "A wall in the plan": "Un muro en la planta",
    "flange": "ala (flange)",
    "web": "alma (web)",
    "junction": "encuentro\n(junction)",
    "mesh": "malla (mesh),\nen dos capas (curtains)",
    "boundary,\nwith hoops": "borde (boundary),\ncon estribos (hoops)",
    "boundary": "borde (boundary)",
    "the web's length": "largo del alma",
    "the flange's length": "largo del ala",
    "origin": "origen",
    "plan x": "x de la planta",
    "plan y": "y de la planta",
}


def section(shape):
    mesh = Mesh(16 * mm, 250 * mm)
    end = Boundary(8, 32 * mm, 150 * mm, hoops=Hoops(10 * mm, 100 * mm))
    web = Leg(4, 0.35, mesh, None if shape in ("C", "I") else end)
    parts = {} if shape == "rectangular" else {"flange": Leg(3 if shape in "TI" else 2, 0.35, mesh, end)}
    junction = Boundary(8, 32 * mm, 150 * mm) if parts else None
    laws = {"concrete": KentPark(30 * MPa), "steel": ElastoplasticSteel(420 * MPa)}
    return wall_section(shape, web, junction=junction, **parts, **laws)


def outline(axes, wall, move=lambda points: points):
    for part in wall.rectangles:
        axes.add_patch(Polygon(move(part.corners), facecolor="none", edgecolor=INK, linewidth=1.6, zorder=1))
        axes.add_patch(Polygon(move(part.corners), color="#dcdcdc", linewidth=0.3, zorder=2))


def arrow(axes, start, end, colour=INK, heads="->"):
    axes.annotate("", end, start, arrowprops={"arrowstyle": heads, "color": colour, "shrinkA": 0, "shrinkB": 0})


def own_axes(axes, move, length, names="xy", colour=BLUE):
    for tip, name in zip(np.eye(2), names, strict=True):
        arrow(axes, move(np.zeros(2)), move(length * tip), colour)
        axes.text(*move(1.2 * length * tip), name, color=colour, ha="center", va="center", zorder=9)


def draw_parts(axes, say):
    wall = section("T")
    outline(axes, wall)
    for zone in wall.confined_zones:
        axes.add_patch(Polygon(zone.rectangle.corners, color="#f3c178", zorder=3))
    axes.scatter(
        *np.array([(bar.x, bar.y) for bar in wall.bars]).T,
        [3e3 * bar.diameter**1.7 for bar in wall.bars],
        INK,
        zorder=4,
    )
    notes = {
        "flange": ((-0.7, 3.65), (-1.8, 3.25)),
        "boundary": ((1.25, 3.7), (1.1, 3.25)),
        "junction": ((-0.13, 3.5), (-1.8, 2.7)),
        "web": ((-0.18, 1.75), (-1.8, 1.75)),
        "mesh": ((0.13, 1.75), (0.9, 1.8)),
        "boundary,\nwith hoops": ((0.15, 0.35), (0.9, 0.75)),
        "origin": ((0, 0), (-1.2, -0.4)),
    }
    for text, (point, place) in notes.items():
        axes.annotate(say(text), point, place, va="center", arrowprops={"arrowstyle": "-", "linewidth": 0.6}, zorder=6)
    arrow(axes, (-1.9, 0), (-1.9, 4), heads="<->")
    axes.text(-2, 2, say("the web's length"), rotation=90, ha="right", va="center")
    arrow(axes, (-1.5, 4.25), (1.5, 4.25), heads="<->")
    axes.text(0, 4.32, say("the flange's length"), ha="center", va="bottom")
    own_axes(axes, lambda points: points, 0.95)
    axes.set(xlim=(-2.4, 3), ylim=(-0.7, 4.7))


def draw_senses(axes):
    wall = section("T")
    senses = ["top_in_compression", "bottom_in_compression", "right_in_compression", "left_in_compression"]
    for place, sense in enumerate(senses):
        shift = np.array([7 * (place % 2), -6.2 * (place // 2)])
        outline(axes, wall, lambda points, shift=shift: points + shift)
        # Shaded by the section's own angle for that sense, so that the drawing cannot disagree with the code.
        towards = np.round([np.cos(np.radians(wall.angle(sense))), np.sin(np.radians(wall.angle(sense)))])
        edge = max((part.corners @ towards).max() for part in wall.rectangles) - (0.35 if towards[1] > 0 else 0.8)
        for part in wall.rectangles:
            if (part.corners @ towards).max() > edge + 1e-6:
                cut = part.corners + np.outer(np.maximum(edge - part.corners @ towards, 0), towards)
                axes.add_patch(Polygon(cut + shift, color=RED, linewidth=0.3, zorder=3))
        names = "\n= ".join(dict.fromkeys([sense, wall.name_by_flange(sense)]))
        axes.text(shift[0], shift[1] - 0.3, names, ha="center", va="top", family="monospace", size=9)
    axes.set(xlim=(-3.5, 10.5), ylim=(-7.4, 4.4))


def draw_shapes(axes):
    for shape, x in {"rectangular": 0, "T": 3, "L": 5.8, "C": 9, "I": 13.3}.items():
        outline(axes, section(shape), lambda points, x=x: points + np.array([x, 0]))
        axes.plot(x, 0, "o", color=BLUE, markersize=4, zorder=5)
        axes.text(x, -0.4, shape, ha="center", va="top", family="monospace", size=9)
    axes.set(xlim=(-1.8, 15.3), ylim=(-1.6, 5))


def draw_plan(axes, say):
    arrow(axes, (0, 0), (20, 0))
    arrow(axes, (0, 0), (0, 8))
    axes.text(20, -0.3, say("plan x"), ha="right", va="top")
    axes.text(-0.3, 8, say("plan y"), rotation=90, ha="right", va="top")
    for placement, text in {
        Placement(2.5, 2.8): "x_m: 2.5\ny_m: 2.8",
        Placement(7, 5.8, 270): "rotation_deg:\n270",
        Placement(17, 2.8, mirrored=True): "mirrored:\ntrue",
    }.items():
        outline(axes, section("L"), placement.to_plan)
        own_axes(axes, placement.to_plan, 1.9)
        axes.text(
            placement.x + (2 if placement.rotation else 0), 2.2, text, ha="center", va="top", family="monospace", size=9
        )
    axes.set(xlim=(-1.3, 20.3), ylim=(-1.3, 8.2))


def draw(path, say):
    figure = Figure(figsize=(10, 7.6), layout="constrained")
    (parts, senses), (shapes, plan) = figure.subplots(2, 2, height_ratios=[2, 1])
    draw_parts(parts, say)
    draw_senses(senses)
    draw_shapes(shapes)
    draw_plan(plan, say)
    for axes, title in zip(figure.axes, SPANISH, strict=False):
        axes.set_title(say(title), loc="left", size=11, weight="bold")
        axes.set_aspect("equal", anchor="NW")
        axes.set_axis_off()
    figure.savefig(path, dpi=100, metadata={"Software": None})


if __name__ == "__main__":
    draw(ROOT / "docs" / "conventions.png", str)
    draw(ROOT / "docs" / "es" / "convenciones.png", SPANISH.get)
