"""From an analysis to bars: demands, code checks and the sizing of reinforcement."""

from wallkit.design.building_checks import check_building
from wallkit.design.checks import Check, Checks
from wallkit.design.demands import LoadCase, WallDemands, wall_demands
from wallkit.design.leg_state import LegState
from wallkit.design.review import WallReview, review_wall
from wallkit.design.sizing import design_wall

__all__ = [
    "Check",
    "Checks",
    "LegState",
    "LoadCase",
    "WallDemands",
    "WallReview",
    "check_building",
    "design_wall",
    "review_wall",
    "wall_demands",
]
