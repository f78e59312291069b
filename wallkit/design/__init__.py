"""From an analysis to bars: demands, code checks and the sizing of reinforcement."""

from wallkit.design.assessment import Assessment, assess
from wallkit.design.building_checks import check_building
from wallkit.design.building_demands import wall_demands
from wallkit.design.checks import Check, Checks
from wallkit.design.coupling_beams import BeamDesign, CouplingBeam, design_beam, group_floors
from wallkit.design.demands import LoadCase, WallDemands
from wallkit.design.modal_push import ModalPush, modal_push, stepped_stiffness
from wallkit.design.nsr10.ductility import Ductility, displacement_ductility
from wallkit.design.nsr10.forces import TributaryWall
from wallkit.design.nsr10.sizing import WallDesign, design_nsr10_wall
from wallkit.design.nsr10.takeoff import bar_schedule, steel_masses
from wallkit.design.pier_forces import read_pier_forces
from wallkit.design.review import WallReview, review_wall
from wallkit.design.sizing import design_wall
from wallkit.design.strains import StrainDemand, bohl_adebar_hinge_length, cracking_factor, strain_demand

__all__ = [
    "Assessment",
    "BeamDesign",
    "Check",
    "Checks",
    "CouplingBeam",
    "Ductility",
    "LoadCase",
    "ModalPush",
    "StrainDemand",
    "TributaryWall",
    "WallDemands",
    "WallDesign",
    "WallReview",
    "assess",
    "bar_schedule",
    "bohl_adebar_hinge_length",
    "check_building",
    "cracking_factor",
    "design_beam",
    "design_nsr10_wall",
    "design_wall",
    "displacement_ductility",
    "group_floors",
    "modal_push",
    "read_pier_forces",
    "review_wall",
    "steel_masses",
    "stepped_stiffness",
    "strain_demand",
    "wall_demands",
]
