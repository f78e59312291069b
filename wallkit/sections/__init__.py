"""Wall shapes and bars, and the fibre solver that bends them."""

from wallkit.sections.biaxial import capacity_ratio
from wallkit.sections.curves import MomentCurvature, StrainLimits, moment_curvature
from wallkit.sections.geometry import Bar, ConfinedZone, Rectangle, Section
from wallkit.sections.layered import HoopRatio, layered_section
from wallkit.sections.shapes import Boundary, Hoops, Leg, Mesh, WallSection, wall_section
from wallkit.sections.solver import SectionState, section_state, squash_load
from wallkit.sections.strength import Interaction, Strength, interaction, nominal_strength
from wallkit.sections.trilinear import Backbone, Trilinear, fit_trilinear

__all__ = [
    "Backbone",
    "Bar",
    "Boundary",
    "ConfinedZone",
    "HoopRatio",
    "Hoops",
    "Interaction",
    "Leg",
    "Mesh",
    "MomentCurvature",
    "Rectangle",
    "Section",
    "SectionState",
    "StrainLimits",
    "Strength",
    "Trilinear",
    "WallSection",
    "capacity_ratio",
    "fit_trilinear",
    "interaction",
    "layered_section",
    "moment_curvature",
    "nominal_strength",
    "section_state",
    "squash_load",
    "wall_section",
]
