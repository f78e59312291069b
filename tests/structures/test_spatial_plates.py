"""The slab's triangle: patch tests, and the plates of Timoshenko and Woinowsky-Krieger.

Their coefficient for a simply supported plate is summed here from Navier's series. That of a clamped one is recalled.
"""

import numpy as np
import pytest
from scipy.sparse.linalg import spsolve
from scipy.spatial import Delaunay

from tests.structures.layouts import CONCRETE, NU, WEIGHTLESS, E, model_of, rectangle, storeys, walls
from wallkit.structures.building.layout import Layout, Load, Slab
from wallkit.structures.spatial.elastic.floors import Drawing, mesh_floor
from wallkit.structures.spatial.elastic.plates import plate_stiffness
from wallkit.structures.spatial.elastic.slabs import slab_loads, slab_stiffness

THICKNESS, PRESSURE = 0.15, 5e3
RIGIDITY = E * THICKNESS**3 / 12 / (1 - NU**2)
CLAMPED = {1: 0.00126, 2: 0.00254}


def distorted_patch(seed):
    """A rectangle of 3 m × 2 m whose first four nodes are its corners. Every other triangle runs clockwise."""
    nodes = np.concatenate([rectangle(0, 0, 3, 2), np.random.default_rng(seed).uniform(0.1, 0.9, (7, 2)) * [3, 2]])
    triangles = Delaunay(nodes).simplices
    triangles[::2] = triangles[::2, ::-1]
    blocks = plate_stiffness(nodes[triangles], *np.outer([RIGIDITY, NU], np.ones(len(triangles))))
    matrix = np.zeros((3 * len(nodes),) * 2)
    for corners, block in zip(triangles, blocks, strict=True):
        own = (3 * corners[:, None] + range(3)).ravel()
        matrix[np.ix_(own, own)] += block
    return nodes, matrix


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("xx", "yy", "xy"), [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0.7, -1.3, 0.4)])
def test_a_distorted_patch_takes_a_constant_curvature_exactly(seed, xx, yy, xy):
    nodes, matrix = distorted_patch(seed)
    x, y = nodes.T
    exact = np.column_stack([xx * x**2 / 2 + yy * y**2 / 2 + xy * x * y, xx * x + xy * y, yy * y + xy * x]).ravel()
    assert np.linalg.solve(matrix[12:, 12:], -matrix[12:, :12] @ exact[:12]) == pytest.approx(exact[12:], abs=1e-8)
    density = RIGIDITY * (xx**2 + yy**2 + 2 * NU * xx * yy + 2 * (1 - NU) * xy**2)
    assert exact @ matrix @ exact == pytest.approx(6 * density, 1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_only_the_three_rigid_motions_cost_nothing(seed):
    corners = np.random.default_rng(seed).uniform(-2, 2, (3, 2))
    (block,) = plate_stiffness(corners[None], np.ones(1), np.full(1, NU))
    for rise, *slopes in np.eye(3):
        motion = np.column_stack([rise + corners @ slopes, np.tile(slopes, (3, 1))]).ravel()
        assert block @ motion == pytest.approx(0, abs=1e-10 * block.max())
    assert np.linalg.matrix_rank(block) == 6


def navier(ratio):
    m, n = np.mgrid[1:40:2, 1:40:2]
    return 16 / np.pi**6 * ((-1) ** ((m + n) // 2 - 1) / (m * n * (m**2 + (n / ratio) ** 2) ** 2)).sum()


@pytest.mark.parametrize("ratio", [1, 2])
@pytest.mark.parametrize("is_clamped", [False, True])
def test_a_rectangular_plate_under_an_even_load(ratio, is_clamped):
    side = 6.0
    slab = Slab(0, rectangle(0, 0, side, ratio * side), THICKNESS, WEIGHTLESS, Load(PRESSURE))
    floor = mesh_floor(Drawing((), (), (), (), ((slab.outline,),)), np.zeros((0, 2)), side / 20)
    is_held = np.zeros((len(floor.nodes), 3), dtype=bool)
    is_edge = np.isclose(floor.nodes, 0) | np.isclose(floor.nodes, slab.outline[2])
    is_held[is_edge.any(axis=1), : 3 if is_clamped else 1] = True
    free, loads = np.flatnonzero(~is_held), np.outer(slab_loads(floor, [slab])[:, 0], [1, 0, 0]).ravel()
    sag = spsolve(slab_stiffness(floor, [slab], 1.0)[free][:, free], loads[free])[free % 3 == 0].max()
    assert sag == pytest.approx((CLAMPED[ratio] if is_clamped else navier(ratio)) * PRESSURE * side**4 / RIGIDITY, 0.02)


def test_a_slab_on_a_box_of_thick_walls_is_clamped():
    outline = rectangle(0, 0, 6, 6)
    slab = Slab(0, outline, THICKNESS, CONCRETE, Load(live=PRESSURE))
    layout = Layout(storeys(1), walls("Box", [*outline, outline[0]], [0], 1.0), slabs=(slab,), mesh_size=0.3)
    sag = model_of(layout, cracking={"slabs": 0.25}).structure.deflections[:, 1].max()
    assert sag == pytest.approx(CLAMPED[1] * PRESSURE * 6**4 / (0.25 * RIGIDITY), 0.02)
