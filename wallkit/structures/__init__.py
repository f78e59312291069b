"""Buildings of walls: their files, modal spectral analysis, pushover and time history."""

from wallkit.structures.beam_hinge import BeamHinge
from wallkit.structures.building import Building, BuildingWall
from wallkit.structures.building_file import load_building, parse_building
from wallkit.structures.capacity_spectrum import PerformancePoint, performance_point
from wallkit.structures.coupled import CoupledPushover, CoupledWall, coupled_pushover
from wallkit.structures.dynamic import EnergyBalance, RayleighDamping, TimeHistory, time_history
from wallkit.structures.hinges import BilinearHinge, Hinge, SinaHinge
from wallkit.structures.incremental import Fragility, IncrementalAnalysis, fit_fragility, incremental_analysis
from wallkit.structures.response import YieldEvent
from wallkit.structures.rigid_floors import RigidFloorModel
from wallkit.structures.spectral import SpectralResponse, spectral_analysis
from wallkit.structures.static import Pushover, pushover
from wallkit.structures.system import Wall, WallSystem
from wallkit.structures.yield_formulas import (
    dynamic_yield_displacement,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)

__all__ = [
    "BeamHinge",
    "BilinearHinge",
    "Building",
    "BuildingWall",
    "CoupledPushover",
    "CoupledWall",
    "EnergyBalance",
    "Fragility",
    "Hinge",
    "IncrementalAnalysis",
    "PerformancePoint",
    "Pushover",
    "RayleighDamping",
    "RigidFloorModel",
    "SinaHinge",
    "SpectralResponse",
    "TimeHistory",
    "Wall",
    "WallSystem",
    "YieldEvent",
    "coupled_pushover",
    "dynamic_yield_displacement",
    "fit_fragility",
    "incremental_analysis",
    "load_building",
    "parse_building",
    "performance_point",
    "pushover",
    "roof_load_yield_displacement",
    "spectral_analysis",
    "time_history",
    "triangular_load_yield_displacement",
]
