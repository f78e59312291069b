"""Small made-up buildings on centre-lines, for the tests and the benchmark of the elastic spatial model."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from wallkit.structures import RigidFloorModel
from wallkit.structures.building.description import building_of
from wallkit.structures.building.layout import (
    Beam,
    Column,
    Cracking,
    Footing,
    FrameFactors,
    Layout,
    Load,
    Material,
    PlacedLoad,
    Profile,
    Slab,
    Storey,
    WallFactors,
    WallPiece,
)

E, NU, HEIGHT = 25e9, 0.2, 2.5
G = E / (2 * (1 + NU))
CONCRETE = Material("concrete", E, NU, 25e3, 30e6)
WEIGHTLESS = replace(CONCRETE, unit_weight=0.0)
FLOOR_LOAD = Load(2e3, 3e3, 2.75e3)


def storeys(count, height=HEIGHT):
    return tuple(Storey(str(number + 1), height) for number in range(count))


def walls(name, points, in_storeys, thickness=0.2, material=CONCRETE, **options):
    return tuple(
        WallPiece(name, storey, start, end, thickness, material, **options)
        for storey in in_storeys
        for start, end in pairwise(points)
    )


def rectangle(x, y, far_x, far_y):
    return (x, y), (far_x, y), (far_x, far_y), (x, far_y)


def model_of(layout, **options):
    return RigidFloorModel(building_of("Trial", layout), **options)


def moved(layout, degrees=0.0, shift=(0.0, 0.0)):
    """Turned about the origin, and then shifted."""

    def point(old):
        new = complex(*old) * np.exp(1j * np.radians(degrees)) + complex(*shift)
        return float(new.real), float(new.imag)

    def ring(points):
        return tuple(map(point, points))

    lines = {
        kind: tuple(replace(each, start=point(each.start), end=point(each.end)) for each in getattr(layout, kind))
        for kind in ("walls", "beams", "loads", "footings")
    }
    columns = tuple(replace(each, at=point(each.at), angle=each.angle + degrees) for each in layout.columns)
    slabs = tuple(
        replace(each, outline=ring(each.outline), holes=tuple(map(ring, each.holes))) for each in layout.slabs
    )
    return replace(layout, columns=columns, slabs=slabs, **lines)


def everything(mesh_size=1.5):
    """Four storeys, with one of each kind of member and of support."""
    every = range(4)
    lintel, deep, post = Profile(0.2, 0.5), Profile(0.25, 0.6), Profile(0.3, 0.5)
    beams = [
        beam
        for storey in every
        for beam in (
            Beam("Lintel", storey, (3, 0), (4.2, 0), lintel, CONCRETE),
            Beam("Upstand", storey, (0, 3), (0, 8), deep, CONCRETE, offset=0.2),
            Beam("Pinned", storey, (4, 8), (7, 8), lintel, CONCRETE, (True, False), 0.0, FrameFactors(torsion=0.1)),
        )
    ]
    beams += [Beam("Across", storey, (5.5, 0), (5.5, 4), lintel, CONCRETE) for storey in every]
    columns = [Column("Turned", storey, (7, 8), post, CONCRETE, 20.0) for storey in every]
    columns += [Column("Prop", storey, (12, 8), post, CONCRETE, pinned=(not storey, False)) for storey in range(3)]
    shaft = (rectangle(6, 4.5, 7.5, 5.5),)
    return Layout(
        (Storey("1", 3.2), *storeys(4)[1:]),
        walls("L", [(0, 3), (0, 0), (3, 0)], range(2), 0.3)
        + walls("L", [(0, 3), (0, 0), (3, 0)], range(2, 4), 0.2)
        + walls("Stepped", [(4.2, 0), (9, 0)], range(2))
        + walls("Stepped", [(4.2, 0), (4.3, 0), (7, 0)], range(2, 4))
        + walls("Core", [(5.5, 6), (5.5, 4), (8, 4), (8, 6)], every, 0.25)
        + walls("Back", [(0, 8), (4, 8)], every, factors=WallFactors(0.7, 0.5, 0.25))
        + walls("Splay", [(9.5, 1), (9.5 + 3**0.5, 2)], range(3))
        + walls("Uphill", [(12, 3), (12, 6)], range(1, 3)),
        tuple(beams),
        tuple(columns),
        tuple(Slab(n, rectangle(0, 0, 12 if n < 3 else 8, 8), 0.15, CONCRETE, FLOOR_LOAD, shaft) for n in every),
        (PlacedLoad(3, (1, 5), (4, 6), Load(5e4, 0, 5e4)), PlacedLoad(1, (10, 6), (10, 6), Load(3e4, 1e4, 3e4))),
        (Footing(1, (12, 3), (12, 6)),),
        cracking=Cracking(0.8, 0.5, 0.4, 0.7),
        mesh_size=mesh_size,
    )


def random_layout(seed):
    """Walls at any angle, which cross, nearly meet, stop and step back, under slabs with a hole. It has no column."""
    rng, count = np.random.default_rng(seed), 3

    def near(point):
        return tuple((point + rng.choice([0, 0.001, 0.015, 0.025, 0.06]) * rng.normal(size=2)).tolist())

    pieces, ends = [], []
    for number in range(rng.integers(3, 8)):
        start = np.array(ends[rng.integers(len(ends))]) if ends and rng.random() < 0.5 else rng.uniform(0, 12, 2)
        angle = rng.uniform(0, 2 * np.pi) if rng.random() < 0.7 else rng.integers(4) * np.pi / 2
        span, thickness = rng.uniform(1, 9) * np.array([np.cos(angle), np.sin(angle)]), rng.uniform(0.15, 0.4)
        line = near(start), near(start + span)
        ends += line
        for storey in range(rng.integers(1, count + 1) if number > 1 else count):
            pieces += walls(f"W{number}", line, [storey], thickness)
            if rng.random() < 0.3:
                span *= rng.uniform(0.5, 1)
                line = near(start), near(start + span)
    beams = [
        Beam("B", int(rng.integers(count)), near(ends[one]), near(ends[other]), Profile(0.2, 0.5), CONCRETE)
        for one, other in (rng.choice(len(ends), 2, replace=False) for _ in range(rng.integers(4)))
    ]
    slabs = []
    for storey in range(count):
        outline = shapely.multipoints([near(end) for end in ends[: max(6, len(ends) - 2 * storey)]]).convex_hull
        outline = outline.buffer(rng.choice([0.001, 0.03, 1.0]), join_style="bevel")
        shaft = shapely.buffer(outline.centroid, rng.uniform(0.3, 1.5), quad_segs=1)
        holes = (tuple(shaft.exterior.coords[:-1]),) if outline.contains_properly(shaft) else ()
        slabs.append(Slab(storey, tuple(outline.exterior.coords[:-1]), 0.15, CONCRETE, FLOOR_LOAD, holes))
    return Layout(storeys(count), tuple(pieces), tuple(beams), slabs=tuple(slabs))
