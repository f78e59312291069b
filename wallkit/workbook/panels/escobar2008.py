"""The sliders of the notebook on Escobar (2008)."""

from dataclasses import replace

import pandas as pd
from matplotlib.figure import Figure

from wallkit import plots
from wallkit.quantities.display import Table
from wallkit.studies import escobar2008
from wallkit.units import cm, tonf
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import Panel, dropdown, slider

BASES = {"pinned": "pinned", "fixed": "fixed", "spring of 1e6 tonf m/rad": 1e6 * tonf}


def coupling_panel(*, locale: Locale | None = None) -> Panel:
    controls = {
        "span": slider("Span (m)", 1.4, 0.8, 4, 0.1),
        "depth": slider("Depth (m)", 1.2, 0.4, 2, 0.05),
        "shear_factor": slider("Shear (× published)", 1, 0.4, 2, 0.05),
        "base": dropdown("Base", list(BASES)),
        "roof_displacement_cm": slider("Roof displacement (cm)", 110, 5, 150, 5),
        "bars": dropdown("Bars", ["designed", "thesis"]),
    }
    return Panel(draw_coupling, controls, locale)


def draw_coupling(
    span: float, depth: float, shear_factor: float, base: str, roof_displacement_cm: float, bars: str
) -> tuple[Figure, Table]:
    changes = {"span": span, "depth": depth, "shear_factor": shear_factor, "base": BASES[base], "bars": bars}
    facade = replace(escobar2008.calibrate(), **changes)  # type: ignore[arg-type]
    pushes = {layout: facade.push(layout, roof_displacement_cm * cm) for layout in facade.designs}
    lowest = pd.concat([next(iter(designs.values())).to_frame() for designs in facade.designs.values()])
    return plots.plot_coupled_overview(pushes), Table(lowest, "The lowest group of beams")
