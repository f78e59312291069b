"""From an analysis to bars: demands, code checks and the sizing of reinforcement."""

from wallkit.design.building_checks import check_building
from wallkit.design.checks import Check, Checks
from wallkit.design.demands import LoadCase, WallDemands, wall_demands
from wallkit.design.leg_state import LegState
from wallkit.design.modal_push import ModalPush, modal_push, stepped_stiffness
from wallkit.design.review import WallReview, review_wall
from wallkit.design.sizing import design_wall
from wallkit.design.strains import StrainDemand, bohl_adebar_hinge_length, cracking_factor, strain_demand

__all__ = [
    "Check",
    "Checks",
    "LegState",
    "LoadCase",
    "ModalPush",
    "StrainDemand",
    "WallDemands",
    "WallReview",
    "bohl_adebar_hinge_length",
    "check_building",
    "cracking_factor",
    "design_wall",
    "modal_push",
    "review_wall",
    "stepped_stiffness",
    "strain_demand",
    "wall_demands",
]
