"""A plane wall with a row of openings: as wallkit's file reader models it, and as a fine mesh of OpenSees's quads.

`python -m tests.peers.opensees_openings` prints how far apart they are.
"""

from itertools import pairwise

import numpy as np
import openseespy.opensees as ops

from tests.structures.layouts import HEIGHT, NU, E, model_of, storeys, walls
from wallkit.structures.building.layout import Layout
from wallkit.structures.building.spandrels import merged_spandrels
from wallkit.structures.building.version2.openings import Opening, cut

LENGTH, THICKNESS = 8.0, 0.2
OPENINGS = {
    "doors 1.0 m wide, lintels 0.4 m deep": Opening(3.5, 1.0, 0.0, 2.1),
    "doors 2.0 m wide, lintels 0.4 m deep": Opening(3.0, 2.0, 0.0, 2.1),
    "windows 2.0 m × 1.2 m": Opening(3.0, 2.0, 0.9, 1.2),
    "windows 1.0 m × 0.6 m": Opening(3.5, 1.0, 1.5, 0.6),
}


def roof_by_panels(count, opening):
    """The roof's displacement under a force of n newtons on floor n."""
    pieces, strips = [], []
    for wall, storey in zip(walls("W", [(0, 0), (LENGTH, 0)], range(count), THICKNESS), storeys(count), strict=True):
        own_pieces, own_strips = cut(wall, storey, {"L": opening} if opening else {})
        pieces, strips = pieces + own_pieces, strips + own_strips
    model = model_of(Layout(storeys(count), tuple(pieces), tuple(merged_spandrels(strips))))
    return model.displacements(np.outer(np.arange(1, count + 1), [1, 0, 0]))[-1, 0]


def roof_by_quads(count, opening, size=0.1, rigid_floors=True):
    """The same. Without `rigid_floors`, the wall may stretch along each floor, and the force is spread along it."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.nDMaterial("ElasticIsotropic", 1, E, NU)
    across, up = round(LENGTH / size), round(HEIGHT / size)
    tags, used = 1 + np.arange((count * up + 1) * (across + 1)).reshape(-1, across + 1), set()
    for row, column in np.ndindex(count * up, across):
        x, z = (column + 0.5) * size, (row % up + 0.5) * size
        if opening and 0 < x - opening.at < opening.width and 0 < z - opening.sill < opening.height:
            continue
        corners = tags[[row, row, row + 1, row + 1], [column, column + 1, column + 1, column]].tolist()
        for tag in set(corners) - used:
            ops.node(tag, (tag - 1) % (across + 1) * size, (tag - 1) // (across + 1) * size)
        used.update(corners)
        ops.element("quad", corners[0], *corners, THICKNESS, "PlaneStress", 1)
    base, *floors = ([tag for tag in row if tag in used] for row in tags[::up].tolist())
    for tag in base:
        ops.fix(tag, 1, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.uniaxialMaterial("Elastic", 2, 1e3 * E)
    for force, floor in enumerate(floors, 1):
        for tag in floor:
            ops.load(tag, force / len(floor), 0.0)
        for ends in pairwise(floor) if rigid_floors else ():
            ops.element("Truss", tags.size + ends[0], *ends, 1.0, 2)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    return np.mean([ops.nodeDisp(tag, 1) for tag in floors[-1]])


if __name__ == "__main__":
    print("Roof displacement, panels over quads: with floors that are rigid, and that stretch")
    for name, opening in {"no opening": None, **OPENINGS}.items():
        for count in (4, 12):
            ratios = [
                roof_by_panels(count, opening) / roof_by_quads(count, opening, 0.1, each) for each in (True, False)
            ]
            print(f"{name}, {count} storeys: {ratios[0]:.3f}, {ratios[1]:.3f}")
