"""The sliders of the notebook on Cáceres (2012)."""

from matplotlib.figure import Figure

from wallkit import plots
from wallkit.design import StrainDemand, strain_demand
from wallkit.studies import caceres2012
from wallkit.studies.caceres2012.buildings import SOILS
from wallkit.studies.caceres2012.walls import EQUATIONS
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import Panel, dropdown, slider


def strain_panel(*, locale: Locale | None = None) -> Panel:
    """Sliders for the strain demand on each of the walls that Cáceres studied.

    Args:
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> strain_panel().values["equation"]
        '21-7a'
    """
    controls = {
        "wall": dropdown("wall_and_direction", list(_cases())),
        "soil": dropdown("soil", SOILS),
        "equation": dropdown("ds60_equation", EQUATIONS),
        "axial_load_factor": slider("load_over_published", 1, 0, 3, 0.05),
        "hinge_length_ratio": slider("hinge_length_ratio", 0.5, 0.1, 0.8, 0.05),
        "displacement_factor": slider("roof_displacement_factor", 1, 0.2, 3, 0.1),
    }
    return Panel(draw_strains, controls, locale)


def draw_strains(
    wall: str, soil: str, equation: str, axial_load_factor: float, hinge_length_ratio: float, displacement_factor: float
) -> tuple[Figure, StrainDemand]:
    case = _cases()[wall]
    roof = displacement_factor * caceres2012.roof_displacements()[case.wall[0], case.direction[-1], soil]
    curvature = case.curvature(equation, roof, hinge_length_ratio * case.length)
    load = axial_load_factor * case.axial_load
    demand = strain_demand(case.section, load, case.angle, curvature, through_collapse=True)
    return plots.plot_strain_demand(demand), demand


def _cases() -> dict[str, caceres2012.WallCase]:
    return {f"{case.wall}, {case.direction}": case for case in caceres2012.wall_cases()}
