"""The stiffness and the loads of one floor's slabs, on that floor's nodes."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import coo_array, csr_array

from wallkit._arrays import Floats
from wallkit.structures.building.layout import Slab
from wallkit.structures.building.weights import slab_pressure
from wallkit.structures.spatial.elastic.floors import FloorMesh
from wallkit.structures.spatial.elastic.plates import plate_stiffness, triangle_areas

# In N·m, about a thousandth of a usual slab's. It holds the nodes of one that does not bend.
LEAST_RIGIDITY = 1e4


def slab_rigidities(floor: FloorMesh, slabs: Sequence[Slab], cracking: float) -> tuple[Floats, Floats]:
    """Each triangle's flexural rigidity D, and its Poisson's ratio."""
    rigidities, ratios = np.zeros((2, len(floor.triangles)))
    for slab, own in zip(slabs, floor.slabs, strict=True):
        ratios[own] = ratio = slab.material.poisson_ratio
        rigidities[own] += cracking * slab.factor * slab.material.modulus * slab.thickness**3 / 12 / (1 - ratio**2)
    return np.maximum(rigidities, LEAST_RIGIDITY), ratios


def slab_stiffness(floor: FloorMesh, slabs: Sequence[Slab], cracking: float) -> csr_array:
    blocks = plate_stiffness(floor.nodes[floor.triangles], *slab_rigidities(floor, slabs, cracking))
    unknowns = (3 * floor.triangles[:, :, None] + range(3)).reshape(-1, 9)
    places = unknowns.repeat(9, axis=1).ravel(), np.tile(unknowns, 9).ravel()
    return csr_array(coo_array((blocks.ravel(), places), (3 * len(floor.nodes),) * 2))


def slab_loads(floor: FloorMesh, slabs: Sequence[Slab]) -> Floats:
    """Each node's dead and live load. A slab weighs what its outline does, however its corners were merged."""
    loads, areas = np.zeros((len(floor.nodes), 2)), abs(triangle_areas(floor.nodes[floor.triangles]))
    for slab, own in zip(slabs, floor.slabs, strict=True):
        whole = np.multiply(slab_pressure(slab)[:2], slab.polygon.area)
        if len(own):
            shares = np.bincount(floor.triangles[own].ravel(), areas[own].repeat(3), len(loads))
            loads += np.outer(shares / shares.sum(), whole)
        else:
            loads[np.hypot(*(floor.nodes - slab.outline[0]).T).argmin()] += whole
    return loads
