"""The sliders of the notebook on laboratory tests: a Chilean wall, from ductile to brittle."""

from matplotlib.figure import Figure

from wallkit import plots
from wallkit.structures import CyclicPush
from wallkit.studies import laboratory
from wallkit.text import Text
from wallkit.units import mm, tonf
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import RESET, Panel, dropdown, slider


def cyclic_panel(*, locale: Locale | None = None) -> Panel:
    """Sliders for the axial load, the hoops, the thickness and the flange of a Chilean wall that is cycled to failure.

    Args:
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> cyclic_panel().values["hoop_spacing_mm"]
        100.0
    """
    controls = {
        "load_tonf": slider("axial_load_tonf", 400, 0, 2500, 50),
        "hoop_spacing_mm": slider("hoop_spacing_mm", 100, 50, 300, 10),
        "thickness_mm": slider("thickness_mm", 300, 150, 500, 10),
        "hoops": dropdown("hoops", [Text("at both ends"), Text("none")]),
        "flange_length": slider("flange_length_m", 0, 0, 8, 0.5),
    }
    return Panel(draw_chilean_wall, controls, locale, RESET)


def draw_chilean_wall(
    load_tonf: float, hoop_spacing_mm: float, thickness_mm: float, hoops: str, flange_length: float
) -> tuple[Figure, CyclicPush]:
    spacing = None if hoops == "none" else hoop_spacing_mm * mm
    push = laboratory.push_chilean_wall(load_tonf * tonf, spacing, thickness_mm * mm, flange_length)
    return plots.plot_cyclic_push(push), push
