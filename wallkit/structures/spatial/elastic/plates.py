"""The discrete Kirchhoff triangle of Batoz, Bathe and Ho (1980), for slabs that bend as thin plates."""

import numpy as np

from wallkit._arrays import Floats
from wallkit.structures.spatial.elastic import plane

SIDES = ((0, 1), (1, 2), (2, 0))


def triangle_areas(corners: Floats) -> Floats:
    """Here and below, `corners` has the shape (triangles, 3, 2). Those that run clockwise are negative."""
    return plane.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def plate_stiffness(corners: Floats, rigidities: Floats, poisson_ratios: Floats) -> Floats:
    """Of the shape (triangles, 9, 9), against each corner's rise and its slopes along x and y."""
    count, areas = len(corners), triangle_areas(corners)
    # The slopes are quadratic. At the corners they are the nodes' own, and at mid-side those of a cubic along it.
    slopes = np.zeros((count, 6, 2, 3, 3))
    for side, (i, j) in enumerate(SIDES):
        slopes[:, i, :, i, 1:] = np.eye(2)
        lengths, along = plane.lengths_and_directions(corners[:, [i, j]])
        for corner, sign in ((i, -1), (j, 1)):
            slopes[:, 3 + side, :, corner, 0] = sign * 1.5 * along / lengths[:, None]
            slopes[:, 3 + side, :, corner, 1:] = np.eye(2) / 2 - 0.75 * along[:, :, None] * along[:, None, :]
    gradients = plane.normals(np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)) / (2 * areas[:, None, None])

    by_point = []
    for point in (1 - np.eye(3)) / 2:
        shapes = np.zeros((6, 3))
        shapes[:3] = np.diag(4 * point - 1)
        for side, (i, j) in enumerate(SIDES):
            shapes[3 + side, [i, j]] = 4 * point[[j, i]]
        changes = (shapes @ gradients).transpose(0, 2, 1) @ slopes.reshape(count, 6, 18)
        (xx, xy), (yx, yy) = changes.reshape(count, 2, 2, 9).transpose(1, 2, 0, 3)
        # The plate's energy is a sum of squares of these three.
        spherical, deviatoric = np.sqrt((1 + poisson_ratios) / 2)[:, None], np.sqrt((1 - poisson_ratios) / 2)[:, None]
        by_point += [spherical * (xx + yy), deviatoric * (xx - yy), deviatoric * (xy + yx)]
    rows = np.stack(by_point, axis=1)
    return (rigidities * abs(areas) / 3)[:, None, None] * rows.transpose(0, 2, 1) @ rows
