"""Small cases that several test files use."""

from pathlib import Path

from wallkit.materials import ElastoplasticSteel, KentPark
from wallkit.sections import Backbone, Bar, Boundary, Hoops, Leg, Mesh, Rectangle, Section, Trilinear, wall_section
from wallkit.units import MPa, mm

ROOT = Path(__file__).parents[1]
CONCRETE = KentPark(30 * MPa)
STEEL = ElastoplasticSteel(420 * MPa)
MESH = Mesh(10 * mm, 200 * mm)
BOUNDARY = Boundary(8, 22 * mm, 150 * mm, hoops=Hoops(10 * mm, 100 * mm))

# EI 1e9; cracks at 1e6 both ways; yields at 4e6 and 0.01, or at -2e6 and -0.008.
TRILINEAR = Trilinear(1e9, Backbone(1e6, 4e6, 0.01, 0.02), Backbone(1e6, 2e6, 0.008, 0.02))


def wall(shape="T", boundary=BOUNDARY, concrete=CONCRETE, **options):
    flange = None if shape == "rectangular" else Leg(3.0, 0.25, MESH, boundary)
    return wall_section(shape, Leg(5.0, 0.3, MESH, boundary), flange, concrete=concrete, steel=STEEL, **options)


def beam():
    """0.3 m by 0.6 m, with three 25 mm bars 0.55 m below the top."""
    return Section([Rectangle(0, 0, 0.3, 0.6)], [Bar(x, 0.05, 25 * mm) for x in (0.05, 0.15, 0.25)], CONCRETE, STEEL)
