"""Systems of walls with concentrated hinges: building files, periods, pushover and time history."""

from wallkit.structures.building import Building, BuildingWall, HingeRule
from wallkit.structures.building_file import load_building, parse_building
from wallkit.structures.dynamic import EnergyBalance, RayleighDamping, TimeHistory, time_history
from wallkit.structures.hinges import BilinearHinge, Hinge, SinaHinge
from wallkit.structures.response import YieldEvent
from wallkit.structures.static import Pushover, pushover
from wallkit.structures.system import Wall, WallSystem
from wallkit.structures.yield_formulas import (
    dynamic_yield_displacement,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)

__all__ = [
    "BilinearHinge",
    "Building",
    "BuildingWall",
    "EnergyBalance",
    "Hinge",
    "HingeRule",
    "Pushover",
    "RayleighDamping",
    "SinaHinge",
    "TimeHistory",
    "Wall",
    "WallSystem",
    "YieldEvent",
    "dynamic_yield_displacement",
    "load_building",
    "parse_building",
    "pushover",
    "roof_load_yield_displacement",
    "time_history",
    "triangular_load_yield_displacement",
]
