"""The sliders of the notebook on Escobar (2008)."""

from dataclasses import replace

import pandas as pd
from matplotlib.figure import Figure

from wallkit import plots
from wallkit.quantities import amount
from wallkit.quantities.display import Table
from wallkit.structures.analyses.load_patterns import PATTERNS
from wallkit.studies import escobar2008
from wallkit.text import Text
from wallkit.units import cm, tonf
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import Panel, dropdown, slider

SPRING = 1e6 * tonf
BASES: dict[str, str | float] = {
    Text("pinned"): "pinned",
    Text("fixed"): "fixed",
    Text("spring of {moment}/rad", moment=amount(SPRING, "tonf_m")): SPRING,
}


def coupling_panel(*, locale: Locale | None = None) -> Panel:
    """Sliders that design Escobar's coupling beams in both layouts, and push the coupled wall.

    Args:
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> coupling_panel().values["span"]
        1.4
    """
    controls = {
        "span": slider("beam_span_m", 1.4, 0.8, 4, 0.1),
        "depth": slider("beam_depth_m", 1.2, 0.4, 2, 0.05),
        "shear_factor": slider("shear_over_published", 1, 0.4, 2, 0.05),
        "base": dropdown("base", list(BASES)),
        "roof_displacement_cm": slider("roof_displacement_cm", 110, 5, 150, 5),
        "bars": dropdown("bars_from", [Text("designed"), Text("thesis")]),
        "pattern": dropdown("load_pattern", ["roof", *PATTERNS]),
    }
    return Panel(draw_coupling, controls, locale)


def draw_coupling(
    span: float,
    depth: float,
    shear_factor: float,
    base: str,
    roof_displacement_cm: float,
    bars: str,
    pattern: str = "roof",
) -> tuple[Figure, Table]:
    changes = {"span": span, "depth": depth, "shear_factor": shear_factor, "base": BASES[base], "bars": bars}
    facade = replace(escobar2008.calibrate("roof"), pattern=pattern, **changes)  # type: ignore[arg-type]
    pushes = {layout: facade.push(layout, roof_displacement_cm * cm) for layout in facade.designs}
    lowest = pd.concat([next(iter(designs.values())).to_frame() for designs in facade.designs.values()])
    return plots.plot_coupled_overview(pushes), Table(lowest, Text("The lowest group of beams"))
