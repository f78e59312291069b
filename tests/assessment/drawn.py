"""Small buildings on centre-lines, for the tests of their checks."""

import numpy as np

from wallkit.structures import parse_building

BARS = {"mesh": "2x10@200", "horizontal": "2x12@150", "boundary": "12x18@150+10@90", "junction": "4x16@200+8@90"}
ROOFS = {"x": 0.12, "y": 0.12}
SHAPES = {
    "rectangular": [[[0, 0], [0, 5]]],
    "T": [[[0, 0], [0, 4.85]], [[-1.5, 4.85], [1.5, 4.85]]],
    "L": [[[0, 0], [0, 4.85], [2.85, 4.85]]],
}


def turned(points, degrees):
    angle = np.radians(degrees)
    return (np.array(points) @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]).tolist()


def one_pier(shape, degrees=0, bars=BARS, storeys=10):
    """A pier labelled P, 5 m long overall and with a flange of 3 m, which only a table of forces loads."""
    walls = [
        {"name": f"W{number}", "pier": "P", "line_m": turned(line, degrees), "thickness_m": 0.3}
        for number, line in enumerate(SHAPES[shape])
    ]
    contents = {"walls": walls, "sections_only": True}
    return building(storeys, **contents, **({"bars": {wall["name"]: bars for wall in walls}} if bars else {}))


def building(count, **contents):
    common = {"format_version": 2, "storeys": [{"count": count, "height_m": 2.6}], "site": {"zone": 2, "soil": "B"}}
    return parse_building(common | {"materials": {"G30": {"fc_mpa": 30}}} | contents)


def block(storeys=6, degrees=0, **changes):
    """Two walls coupled by a lintel, a T and an L, under a slab."""
    lines = {
        "A": [[0, 0], [9, 0]],
        "Web": [[1, 3], [1, 8]],
        "Flange": [[-0.5, 8], [2.5, 8]],
        "L": [[9, 3], [9, 8], [6, 8]],
    }
    walls = [{"name": name, "line_m": turned(line, degrees), "thickness_m": 0.3} for name, line in lines.items()]
    walls[0]["openings"] = [{"at_m": 3.8, "width_m": 1.4, "height_m": 2.1}]
    outline = turned([[-0.5, 0], [9, 0], [9, 8], [-0.5, 8]], degrees)
    slab = {"outline_m": outline, "thickness_m": 0.15, "dead_load_kgf_m2": 200, "live_load_kgf_m2": 200}
    return building(storeys, **{"walls": walls, "slabs": [slab]} | changes)


def force_table(folder, rows, pier="P"):
    """Each row is a storey, P, V2, V3, M2 and M3, in tonf and m, with compression positive."""
    lines = [
        f"{storey},{pier},C{n},Bottom,{-p},{','.join(map(str, rest))}" for n, (storey, p, *rest) in enumerate(rows, 1)
    ]
    path = folder / "forces.csv"
    path.write_text("\n".join(["Story,Pier,Load,Location,P,V2,V3,M2,M3", *lines]), encoding="utf-8")
    return {"pier_forces": path, "pier_units": "tonf-m", "roof_displacements": ROOFS}
