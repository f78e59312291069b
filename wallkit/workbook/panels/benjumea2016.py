"""The sliders of the notebook on Benjumea et al. (2016)."""

from matplotlib.figure import Figure

from wallkit import plots
from wallkit.codes import nsr10
from wallkit.design import TributaryWall, WallDesign, design_nsr10_wall, displacement_ductility
from wallkit.text import Text
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import Panel, counter, dropdown, slider


def quantities_panel(*, locale: Locale | None = None) -> Panel:
    """Sliders that size and design a wall to NSR-10, and show its steel and its ductility.

    Args:
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> quantities_panel().values["storeys"]
        12
    """
    controls = {
        "storeys": counter("storeys", 12, 2, 24),
        "thickness": slider("thickness_m", 0.2, 0.15, 0.4, 0.05),
        "tributary_area": slider("tributary_area_m2", 24, 10, 80, 1),
        "grade": dropdown("grade", list(nsr10.GRADES)),
        "hazard": slider("hazard_level", 0.1, 0.05, 0.5, 0.05),
        "web": dropdown("least_web_steel", [Text("reduced"), Text("at least 0.25%")]),
    }
    return Panel(draw_quantities, controls, locale)


def draw_quantities(
    storeys: int, thickness: float, tributary_area: float, hazard: float, grade: str, web: str
) -> tuple[Figure, WallDesign]:
    wall = TributaryWall(storeys, 1.0, thickness, tributary_area, nsr10.Site(hazard, hazard, "D")).sized_for_drift()
    design = design_nsr10_wall(wall, grade, reduced_ratios=web == "reduced")
    return plots.plot_quantities_overview(design, displacement_ductility(design)), design
