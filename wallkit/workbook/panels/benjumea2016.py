"""The sliders of the notebook on Benjumea et al. (2016)."""

from matplotlib.figure import Figure

from wallkit import plots
from wallkit.codes import nsr10
from wallkit.design import TributaryWall, WallDesign, design_nsr10_wall, displacement_ductility
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import Panel, counter, dropdown, slider


def quantities_panel(*, locale: Locale | None = None) -> Panel:
    controls = {
        "storeys": counter("Storeys", 12, 2, 24),
        "thickness": slider("Thickness (m)", 0.2, 0.15, 0.4, 0.05),
        "tributary_area": slider("Tributary area (m²)", 24, 10, 80, 1),
        "grade": dropdown("Grade", list(nsr10.GRADES)),
        "hazard": slider("Hazard, Aa = Av", 0.1, 0.05, 0.5, 0.05),
        "web": dropdown("Least web steel", ["reduced", "at least 0.25%"]),
    }
    return Panel(draw_quantities, controls, locale)


def draw_quantities(
    storeys: int, thickness: float, tributary_area: float, hazard: float, grade: str, web: str
) -> tuple[Figure, WallDesign]:
    wall = TributaryWall(storeys, 1.0, thickness, tributary_area, nsr10.Site(hazard, hazard, "D")).sized_for_drift()
    design = design_nsr10_wall(wall, grade, reduced_ratios=web == "reduced")
    return plots.plot_quantities_overview(design, displacement_ductility(design)), design
