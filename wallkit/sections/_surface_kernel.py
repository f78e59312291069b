"""Where a ray meets a mesh of the interaction surface. `biaxial.py` builds the mesh."""

import numpy as np

from wallkit._arrays import Floats
from wallkit._jit import kernel, leaf_kernel

Vector = tuple[float, float, float]


@leaf_kernel
def _less(point: Floats, other: Floats) -> Vector:
    return point[0] - other[0], point[1] - other[1], point[2] - other[2]


@leaf_kernel
def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@leaf_kernel
def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def first_hit(mesh: Floats, start: Floats, step: Floats) -> tuple[float, int]:
    """The multiple of a step that meets the nearest triangle, and the meridian before that one."""
    nearest, strip, ray = np.inf, 0, (step[0], step[1], step[2])
    for i in range(mesh.shape[0] - 1):
        for j in range(mesh.shape[1] - 1):
            for far in range(2):  # Each cell's two triangles.
                own = mesh[i + far, j + far]
                first, second = _less(mesh[i + 1 - far, j + far], own), _less(mesh[i + far, j + 1 - far], own)
                corner = _less(own, start)
                normal, lever = _cross(first, second), _cross(corner, ray)
                facing = _dot(normal, ray)
                u, v = _dot(lever, second) / facing, -_dot(lever, first) / facing
                multiple = _dot(normal, corner) / facing
                is_inside = u >= -1e-7 and v >= -1e-7 and u + v <= 1 + 1e-7 and 0 < multiple < nearest
                # Where the bars have all yielded, the triangles shrink to rounding.
                if is_inside and np.sqrt(_dot(normal, normal)) > 1e-13 * _dot(corner, corner):
                    nearest, strip = multiple, i
    return nearest, strip
