"""Buildings of walls: their files, modal spectral analysis, pushover and time history."""

from wallkit.structures.analyses.capacity_spectrum import PerformancePoint, performance_point
from wallkit.structures.analyses.coupled_static import CoupledPushover, coupled_pushover
from wallkit.structures.analyses.cyclic import CyclicPush, cyclic_push
from wallkit.structures.analyses.dynamic import EnergyBalance, RayleighDamping, TimeHistory
from wallkit.structures.analyses.history import time_history
from wallkit.structures.analyses.incremental import Fragility, IncrementalAnalysis, fit_fragility, incremental_analysis
from wallkit.structures.analyses.loops import Loops, cyclic_protocol, read_loops, standard_protocol
from wallkit.structures.analyses.spectral import SpectralResponse, spectral_analysis
from wallkit.structures.analyses.static import Pushover, pushover
from wallkit.structures.building.description import Building, BuildingWall
from wallkit.structures.building.file import load_building, parse_building
from wallkit.structures.building.saving.save import save_building
from wallkit.structures.coupled.beam_hinge import BeamHinge
from wallkit.structures.coupled.wall import CoupledWall
from wallkit.structures.hinged.response import YieldEvent
from wallkit.structures.hinged.rules import BilinearHinge, Hinge, SinaHinge
from wallkit.structures.hinged.system import Wall, WallSystem
from wallkit.structures.hinged.yield_formulas import (
    dynamic_yield_displacement,
    roof_load_yield_displacement,
    triangular_load_yield_displacement,
)
from wallkit.structures.spatial.fibre_system import FibreSystem
from wallkit.structures.spatial.pushed_wall import DamageEvent
from wallkit.structures.spatial.rigid_floors import RigidFloorModel

__all__ = [
    "BeamHinge",
    "BilinearHinge",
    "Building",
    "BuildingWall",
    "CoupledPushover",
    "CoupledWall",
    "CyclicPush",
    "DamageEvent",
    "EnergyBalance",
    "FibreSystem",
    "Fragility",
    "Hinge",
    "IncrementalAnalysis",
    "Loops",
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
    "cyclic_protocol",
    "cyclic_push",
    "dynamic_yield_displacement",
    "fit_fragility",
    "incremental_analysis",
    "load_building",
    "parse_building",
    "performance_point",
    "pushover",
    "read_loops",
    "roof_load_yield_displacement",
    "save_building",
    "spectral_analysis",
    "standard_protocol",
    "time_history",
    "triangular_load_yield_displacement",
]
