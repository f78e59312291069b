"""Small cases that several test files use."""

from functools import cache
from pathlib import Path

from wallkit import workbook
from wallkit.assessment import assess
from wallkit.materials import ElastoplasticSteel, KentPark
from wallkit.records import gather_records, library_names
from wallkit.sections import Backbone, Bar, Boundary, Hoops, Leg, Mesh, Rectangle, Section, Trilinear, wall_section
from wallkit.structures import RigidFloorModel, incremental_analysis, load_building
from wallkit.studies import lumio2022
from wallkit.units import MPa, g, mm

ROOT = Path(__file__).parents[1]
CONCRETE = KentPark(30 * MPa)
STEEL = ElastoplasticSteel(420 * MPa)
MESH = Mesh(10 * mm, 200 * mm)
BOUNDARY = Boundary(8, 22 * mm, 150 * mm, hoops=Hoops(10 * mm, 100 * mm))

# EI 1e9; cracks at 1e6 both ways; yields at 4e6 and 0.01, or at -2e6 and -0.008.
TRILINEAR = Trilinear(1e9, Backbone(1e6, 4e6, 0.01, 0.02), Backbone(1e6, 2e6, 0.008, 0.02))


def wall(shape="T", boundary=BOUNDARY, concrete=CONCRETE, **options):
    flange = None if shape == "rectangular" else Leg(3.0, 0.25, MESH, boundary)
    web = Leg(5.0, 0.3, MESH, None if shape in ("C", "I") else boundary)
    return wall_section(shape, web, flange, concrete=concrete, steel=STEEL, **options)


def beam():
    """0.3 m by 0.6 m, with three 25 mm bars 0.55 m below the top."""
    return Section([Rectangle(0, 0, 0.3, 0.6)], [Bar(x, 0.05, 25 * mm) for x in (0.05, 0.15, 0.25)], CONCRETE, STEEL)


def plan_contents(**changes):
    """Six storeys on 20 m by 12 m, with two walls each way, set symmetrically."""
    mesh = {"diameter_mm": 10, "spacing_mm": 200}
    places = {"W": (1, 3.5, 0), "E": (19, 3.5, 0), "S": (7.5, 1, 270), "N": (7.5, 11, 270)}
    return {
        "format_version": 1,
        "storeys": [{"count": 6, "height_m": 3, "dead_load_kgf_m2": 200, "live_load_kgf_m2": 200}],
        "plan": {"length_x_m": 20, "length_y_m": 12, "slab_thickness_m": 0.16},
        "site": {"zone": 2, "soil": "B"},
        "concrete": {"fc_mpa": 25},
        "steel": {"fy_mpa": 420},
        "sections": {"plain": {"shape": "rectangular", "web": {"length_m": 5, "thickness_m": 0.3, "mesh": mesh}}},
        "walls": [
            {"name": name, "section": "plain", "x_m": x, "y_m": y, "rotation_deg": turn}
            for name, (x, y, turn) in places.items()
        ],
    } | changes


def example_panels():
    """A function that makes each panel, as its notebook does."""

    @cache
    def analysed():
        records = gather_records(library_names("crustal"))
        system = lumio2022.wall_system(lumio2022.building())
        return incremental_analysis(system, records, [0.7 * g, 1 * g, 1.5 * g])

    def building():
        example = load_building(workbook.EXAMPLES / "building.yaml")
        return workbook.building_panel(assess(example, gather_records("KOBE/NIS090")))

    def block():
        return load_building(workbook.EXAMPLES / "block.e2k")

    own = {
        "storey_panel": lambda: workbook.storey_panel(assess(block())),
        "mode_panel": lambda: workbook.mode_panel(RigidFloorModel(block())),
        "suite_panel": lambda: workbook.suite_panel(analysed()),
        "building_panel": building,
        "section_panel": lambda: workbook.section_panel(wall(), 4e6),
    }
    return {name: own.get(name) or getattr(workbook, name) for name in workbook.__all__ if name.endswith("_panel")}
