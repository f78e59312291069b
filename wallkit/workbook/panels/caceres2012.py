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
    controls = {
        "wall": dropdown("Wall and direction", list(_cases())),
        "soil": dropdown("Soil", SOILS),
        "equation": dropdown("Equation of DS60", EQUATIONS),
        "axial_load_factor": slider("Axial load (× published)", 1, 0, 3, 0.05),
        "hinge_length_ratio": slider("Hinge length (× wall)", 0.5, 0.1, 0.8, 0.05),
        "displacement_factor": slider("Roof displacement (×)", 1, 0.2, 3, 0.1),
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
