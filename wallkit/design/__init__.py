"""One member: its demands, its code checks and the choice of its bars."""

from importlib import import_module
from typing import Any

from wallkit.design.checks import Check, Checks, Kind
from wallkit.design.coupling_beams import BeamDesign, CouplingBeam, design_beam, group_floors
from wallkit.design.demands import LoadCase, WallDemands
from wallkit.design.nsr10.ductility import Ductility, displacement_ductility
from wallkit.design.nsr10.forces import TributaryWall
from wallkit.design.nsr10.sizing import WallDesign, design_nsr10_wall
from wallkit.design.nsr10.takeoff import bar_schedule, steel_masses
from wallkit.design.review import WallReview, review_wall
from wallkit.design.sizing import design_wall
from wallkit.design.strains import StrainDemand, bohl_adebar_hinge_length, cracking_factor, strain_demand

__all__ = [
    "BeamDesign",
    "Check",
    "Checks",
    "CouplingBeam",
    "Ductility",
    "Kind",
    "LoadCase",
    "StrainDemand",
    "TributaryWall",
    "WallDemands",
    "WallDesign",
    "WallReview",
    "bar_schedule",
    "bohl_adebar_hinge_length",
    "cracking_factor",
    "design_beam",
    "design_nsr10_wall",
    "design_wall",
    "displacement_ductility",
    "group_floors",
    "review_wall",
    "steel_masses",
    "strain_demand",
]
_MOVED_TO_ASSESSMENT = ["Assessment", "assess", "check_building", "read_pier_forces", "wall_demands"]
_MOVED_TO_ASSESSMENT += ["ModalPush", "modal_push", "stepped_stiffness"]
# So that `from wallkit.design import *` still brings them.
__all__ += _MOVED_TO_ASSESSMENT


def __getattr__(name: str) -> Any:
    # What concerns a whole building was released from here, and is now in the layer above.
    if name in _MOVED_TO_ASSESSMENT:
        return getattr(import_module("wallkit.assessment"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
