"""The sliders of a whole building: through its storeys' plans, and round its modes."""

import math
from collections.abc import Sequence
from functools import partial

import pandas as pd
from ipywidgets import SelectionSlider
from matplotlib.figure import Figure

from wallkit import plots
from wallkit.assessment import Assessment
from wallkit.assessment.storeys import section_name
from wallkit.plots.building.marks import Mark, marks_of, storey_index
from wallkit.plots.building.plans import ratio_plan
from wallkit.quantities.display import Table
from wallkit.structures import Building, RigidFloorModel
from wallkit.structures.spatial.rigid_floors import MODES_SHOWN
from wallkit.text import Text
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import RESET, Panel, _look, counter, slider

MOST_ROWS = 15


def storey_panel(assessment: Assessment, *, locale: Locale | None = None) -> Panel:
    """A slider through the storeys' plans, coloured by demand over capacity, over each storey's governing checks.

    Args:
        assessment: From `assess`.
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> building = wallkit.structures.load_building(EXAMPLES / "block.e2k")
        >>> storey_panel(wallkit.assessment.assess(building)).values
        {'storey': '1'}
    """
    building, names = assessment.building, assessment.building.storey_names
    start = names[storey_index(building, None)]
    controls = {"storey": SelectionSlider(options=names, value=start, continuous_update=False, **_look("storey"))}
    return Panel(partial(draw_storey, building, marks_of(assessment)), controls, locale, RESET)


def draw_storey(building: Building, marks: Sequence[Mark], storey: str) -> tuple[Figure, Table]:
    number = storey_index(building, storey)
    own = sorted((mark for mark in marks if mark.storey == number), key=lambda mark: mark.severity, reverse=True)
    rows = [
        (mark.name, mark.verdict, check.name, check.clause, check.usage, check.where)
        if (check := mark.check)
        else (mark.name, mark.verdict, "", "", math.nan, "")
        for mark in own[:MOST_ROWS]
    ]
    columns = ["subject", "verdict", "governing_check", "clause", "demand_over_capacity", "where"]
    place = section_name(storey) if building.layout else Text("each wall over its whole height")
    summary = Text("The worst {shown} of {count} members: {place}", shown=len(rows), count=len(own), place=place)
    return ratio_plan(building, marks, number), Table(pd.DataFrame(rows, columns=columns).set_index("subject"), summary)


def mode_panel(model: RigidFloorModel, *, locale: Locale | None = None) -> Panel:
    """Sliders that choose a mode, and turn its view in three dimensions.

    Args:
        model: The elastic model.
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> building = wallkit.structures.load_building(EXAMPLES / "block.e2k")
        >>> mode_panel(wallkit.structures.RigidFloorModel(building)).values
        {'mode': 1, 'angle': 30.0}
    """
    controls = {
        "mode": counter("mode", 1, 1, min(len(model.periods), MODES_SHOWN)),
        "angle": slider("angle_deg", 30, -180, 180, 15),
    }
    return Panel(partial(draw_mode, model), controls, locale, RESET)


def draw_mode(model: RigidFloorModel, mode: int, angle: float) -> tuple[Figure, RigidFloorModel]:
    return plots.plot_mode(model, mode, angle), model
