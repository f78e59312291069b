"""Wall shapes and bars, and the fibre solver that bends them."""

from wallkit.sections.curves import MomentCurvature, StrainLimits, moment_curvature
from wallkit.sections.geometry import Bar, ConfinedZone, Rectangle, Section
from wallkit.sections.shapes import Boundary, Hoops, Leg, Mesh, wall_section
from wallkit.sections.solver import SectionState, section_state, squash_load
from wallkit.sections.trilinear import Backbone, Trilinear, fit_trilinear

__all__ = [
    "Backbone",
    "Bar",
    "Boundary",
    "ConfinedZone",
    "Hoops",
    "Leg",
    "Mesh",
    "MomentCurvature",
    "Rectangle",
    "Section",
    "SectionState",
    "StrainLimits",
    "Trilinear",
    "fit_trilinear",
    "moment_curvature",
    "section_state",
    "squash_load",
    "wall_section",
]
