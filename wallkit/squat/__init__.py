"""Squat walls in shear: panel models, code formulas, a fitted model, the flexural cap, and tables of tests."""

from wallkit.squat.angles import AngleFit, fit_angles, kassem_angle, principal_angle
from wallkit.squat.database import read_tests
from wallkit.squat.fitted import FittedStrength, fitted_strength
from wallkit.squat.formulas import FORMULAS
from wallkit.squat.laws import crack_stresses, steel_stresses, strut_stresses
from wallkit.squat.panel import PANEL_MODELS, PanelCurve, fixed_angle, panel_curve
from wallkit.squat.strength import MODELS, flexural_shear, predict, ratio_statistics
from wallkit.squat.wall import SquatWall

__all__ = [
    "FORMULAS",
    "MODELS",
    "PANEL_MODELS",
    "AngleFit",
    "FittedStrength",
    "PanelCurve",
    "SquatWall",
    "crack_stresses",
    "fit_angles",
    "fitted_strength",
    "fixed_angle",
    "flexural_shear",
    "kassem_angle",
    "panel_curve",
    "predict",
    "principal_angle",
    "ratio_statistics",
    "read_tests",
    "steel_stresses",
    "strut_stresses",
]
