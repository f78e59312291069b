"""ACI 318-19, for special structural walls of normal-weight concrete. Arguments are in N, m and Pa."""

import math

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.errors import require_range
from wallkit.units import MPa, mm

__all__ = [
    "boundary_length",
    "boundary_width_for_drift",
    "capacity_shear",
    "critical_neutral_axis",
    "design_drift",
    "drift_capacity",
    "dynamic_shear_factor",
    "effective_overhang",
    "end_steel_ratio",
    "flexure_factor",
    "hoop_leg_spacing_limit",
    "hoop_ratio",
    "hoop_spacing_limit",
    "is_wall_pier",
    "least_concrete_strength",
    "one_way_shear_strength",
    "overstrength_factor",
    "shared_shear_limit",
    "shear_friction_strength",
    "shear_limit",
    "shear_strength",
    "stress_block_ratio",
    "tie_spacing_limit",
    "tie_threshold",
]

CRUSHING_STRAIN = 0.003  # 22.2.2.1
BLOCK_STRESS_RATIO = 0.85  # 22.2.2.4.1
AXIAL_CAP = 0.8  # 22.4.2.1, with ties
PROBABLE_STRESS_RATIO = 1.25  # M_pr, 2.2
SHEAR_FACTOR = 0.75  # 21.2.1
BRITTLE_SHEAR_FACTOR = 0.6  # 21.2.4.1, where shear strength may be reached before flexural strength
MINIMUM_WEB_RATIO = 0.0025  # 18.10.2.1
MAXIMUM_BAR_SPACING = 450 * mm  # 18.10.2.1
END_ZONE_RATIO = 0.15  # 18.10.2.4
SLENDER_ASPECT = 2.0  # 18.10.2.4 and 18.10.6.2
BOUNDARY_STRESS_RATIO = 0.2  # 18.10.6.3
OVERSTRENGTH_ASPECT = 1.5  # Table 18.10.3.1.2
MAXIMUM_AMPLIFICATION = 3.0  # 18.10.3.1
MAXIMUM_YIELD_STRESS = 690 * MPa  # Table 20.2.2.4(a)
MAXIMUM_SHEAR_CONCRETE = 82.7 * MPa  # ACI 318-25, 18.10.4, applied here too
MAXIMUM_FRICTION_YIELD = 420 * MPa  # Table 20.2.2.4(a)
TIE_LEG_SPACING = 350 * mm  # 18.7.5.2(e)
LEAST_BAR_GAP = 25 * mm  # 25.2.1
COLUMN_PROPORTION = 2.5  # 18.10.8.1
PIER_BAR_SPACING = 150 * mm  # 18.10.8.1(d)


def root_strength(fc: float) -> float:
    """The square root of f'c in MPa, as a stress in Pa."""
    require_range("fc", fc, 8, 150, "MPa")
    return math.sqrt(fc / MPa) * MPa


def least_concrete_strength(fy: float) -> float:
    """The least f'c of a special wall with bars of that grade, in Pa: Table 19.2.1.1."""
    return 35 * MPa if fy > 550 * MPa else 21 * MPa


def effective_overhang(height_above: float) -> float:
    """How far a flange counts from the face of its web, in m, with that much wall above the section: 18.10.5.2."""
    return 0.25 * height_above


def is_wall_pier(clear_height: float, length: float, thickness: float) -> bool:
    """Whether a segment is so short and so tall that 18.10.8 applies: 2.3."""
    return round(clear_height / length, 9) >= 2 and round(length / thickness, 9) <= 6


def stress_block_ratio(fc: float) -> float:
    """The stress block's depth over the neutral axis's, beta_1, for f'c in Pa: Table 22.2.2.4.3."""
    require_range("fc", fc, 8, 150, "MPa")
    return 0.65 if fc >= 55 * MPa else min(0.85 - 0.05 * (fc / MPa - 28) / 7, 0.85)


def flexure_factor(tensile_strain: ArrayLike, yield_strain: float) -> Floats:
    """The strength reduction factor phi for moment and axial force, with ties: Table 21.2.2."""
    return np.asarray(
        np.interp(np.asarray(tensile_strain, dtype=float), [yield_strain, yield_strain + 0.003], [0.65, 0.9])
    )


def end_steel_ratio(fc: float, fy: float) -> float:
    """The least vertical steel ratio within 0.15 l_w of a slender wall's end, for stresses in Pa: 18.10.2.4(a)."""
    return 0.5 * root_strength(fc) / fy


def overstrength_factor(probable_moment: float, design_moment: float, aspect_ratio: float) -> float:
    """The overstrength factor Omega_v, from two moments in N·m and the ratio h_wcs / l_w: Table 18.10.3.1.2."""
    if aspect_ratio <= OVERSTRENGTH_ASPECT:
        return 1.0
    return max(probable_moment / design_moment, 1.5) if design_moment else math.inf


def dynamic_shear_factor(storeys: int, height: float, wall_length: float) -> float:
    """The dynamic factor omega_v, for the storeys and the height in m above the critical section: 18.10.3.1.3."""
    require_range("height", height, 0.1, 1000, "m")
    if height / wall_length < SLENDER_ASPECT:
        return 1.0
    count = max(storeys, 0.007 * height / (25.4 * mm))  # The clause's height is in inches.
    return 0.9 + count / 10 if count <= 6 else min(1.3 + count / 30, 1.8)


def capacity_shear(design_shear: float, overstrength: float, dynamic_factor: float) -> float:
    """The amplified design shear V_e, in N: 18.10.3.1."""
    return min(overstrength * dynamic_factor, MAXIMUM_AMPLIFICATION) * design_shear


def shear_strength(
    area: float, aspect_ratio: float, fc: float, steel_ratio: float, fy: float, axial_stress: float = 0.0
) -> float:
    """V_n in N of a web of that area and h_w / l_w, before `shear_limit`: 18.10.4.1; and 11.5.4.4, in net tension."""
    alpha = float(np.interp(aspect_ratio, [1.5, 2], [0.25, 0.17]))
    if axial_stress < 0:
        alpha = 0.17 * max(1 + axial_stress / (3.5 * MPa), 0)
    return area * (alpha * _shear_root(fc) + steel_ratio * min(fy, MAXIMUM_YIELD_STRESS))


def shear_limit(area: float, fc: float) -> float:
    """The largest V_n of one wall, in N: 18.10.4.4."""
    return 0.83 * _shear_root(fc) * area


def shared_shear_limit(area: float, fc: float) -> float:
    """The largest V_n of all the walls that share a lateral force, in N: 18.10.4.4."""
    return 0.66 * _shear_root(fc) * area


def one_way_shear_strength(width: float, depth: float, steel_ratio: float, axial_stress: float, fc: float) -> float:
    """V_c in N with no stirrups, as across a wall's thickness: Table 22.5.5.1(c). `depth` is to the stretched bars."""
    root, size_factor = min(root_strength(fc), 8.3 * MPa), min(math.sqrt(2 / (1 + depth / (250 * mm))), 1)
    stress = 0.66 * size_factor * steel_ratio ** (1 / 3) * root + min(axial_stress / 6, 0.05 * fc)
    return min(max(stress, 0.0), 0.42 * root) * width * depth


def shear_friction_strength(area: float, clamping_force: float, fc: float) -> float:
    """V_n in N of a joint roughened as 18.10.10.1 asks, so that mu is 1: 22.9.4.

    `clamping_force` is the axial load plus A_vf f_y, with f_y at most 420 MPa.
    """
    return min(max(clamping_force, 0.0), area * min(0.2 * fc, 3.3 * MPa + 0.08 * fc, 11 * MPa))


def design_drift(roof_displacement: float, height: float) -> float:
    """The design drift delta_u / h_wcs, from two lengths in m, and at least 0.005: 18.10.6.2(a)."""
    require_range("height", height, 0.1, 1000, "m")
    require_range("roof_displacement", roof_displacement, 0, 0.2 * height, "m")
    return max(roof_displacement / height, 0.005)


def critical_neutral_axis(wall_length: float, roof_displacement: float, height: float) -> float:
    """The neutral axis's depth from which a special boundary element is needed, in m: 18.10.6.2(a)."""
    return wall_length / (600 * 1.5 * design_drift(roof_displacement, height))


def boundary_width_for_drift(neutral_axis: float, wall_length: float) -> float:
    """The boundary's width that waives the check of drift capacity, in m: 18.10.6.2(b)(ii)."""
    return math.sqrt(0.025 * neutral_axis * wall_length)


def drift_capacity(wall_length: float, width: float, neutral_axis: float, shear_stress: float, fc: float) -> float:
    """The drift capacity delta_c / h_wcs under the stress V_e / A_cv in Pa, and at least 0.015: 18.10.6.2(b)(iii)."""
    slenderness = wall_length * neutral_axis / width**2
    return max((4 - slenderness / 50 - shear_stress / (0.66 * root_strength(fc))) / 100, 0.015)


def boundary_length(neutral_axis: float, wall_length: float) -> float:
    """The least length of a boundary element from the compressed edge, in m: 18.10.6.4(a)."""
    return max(neutral_axis - 0.1 * wall_length, neutral_axis / 2)


def hoop_spacing_limit(least_dimension: float, bar_diameter: float, leg_spacing: float, fy: float) -> float:
    """The largest vertical spacing of hoops in the hinge zone, in m: 18.10.6.4(e) and Table 18.10.6.5(b)."""
    return min(least_dimension / 3, tie_spacing_limit(bar_diameter, fy), spacing_for_legs(leg_spacing))


def tie_spacing_limit(bar_diameter: float, fy: float) -> float:
    """The largest vertical spacing of ties near the critical section, in m: Table 18.10.6.5(b)."""
    diameters = 6 if fy < 550 * MPa else 5 if fy < 690 * MPa else 4
    return min(diameters * bar_diameter, 150 * mm)


def tie_spacing_limit_elsewhere(bar_diameter: float, fy: float) -> float:
    """The largest vertical spacing of ties away from the critical section, in m: Table 18.10.6.5(b)."""
    return min(8 * bar_diameter, 200 * mm) if fy < 550 * MPa else min(6 * bar_diameter, 150 * mm)


def spacing_for_legs(leg_spacing: float) -> float:
    """The hoop spacing s_o for legs that far apart, in m: 18.7.5.3."""
    return min(max(100 * mm + (350 * mm - leg_spacing) / 3, 100 * mm), 150 * mm)


def hoop_leg_spacing_limit(width: float) -> float:
    """The largest distance h_x between the legs of hoops, in m: 18.10.6.4(f)."""
    return min(350 * mm, 2 * width / 3)


def hoop_ratio(gross_area: float, core_area: float, fc: float, fy: float) -> float:
    """The least hoop steel ratio A_sh / (s b_c), from areas in m² and stresses in Pa: Table 18.10.6.4(g)."""
    return max(0.3 * (gross_area / core_area - 1), 0.09) * fc / fy


def tie_threshold(fy: float) -> float:
    """The steel ratio above which an unconfined edge needs ties, for f_y in Pa: 18.10.6.5(b)."""
    return 2.8 * MPa / fy


def _shear_root(fc: float) -> float:
    return min(root_strength(fc), root_strength(MAXIMUM_SHEAR_CONCRETE))
