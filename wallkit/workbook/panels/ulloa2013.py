"""The sliders of the notebook on Ulloa (2013): one wall, and the database."""

from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd
from matplotlib.figure import Figure

from wallkit import plots
from wallkit.errors import InputError
from wallkit.quantities.display import Table
from wallkit.squat import MODELS, PANEL_MODELS, SquatWall, kassem_angle, panel_curve, predict, ratio_statistics
from wallkit.studies import ulloa2013
from wallkit.text import Text
from wallkit.units import MPa, kN, percent
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import Panel, dropdown, slider, span

LENGTH, THICKNESS, FY = 1.5, 0.12, 584 * MPa
KINDS: dict[str, Callable[[SquatWall], bool]] = {
    Text("all"): lambda wall: True,
    Text("rectangular"): lambda wall: wall.is_rectangular,
    Text("with wide ends"): lambda wall: not wall.is_rectangular,
    Text("cantilevers"): lambda wall: not wall.double_curvature,
    Text("in double curvature"): lambda wall: wall.double_curvature,
    Text("under axial load"): lambda wall: wall.load_ratio > 0.01,
}


def squat_wall_panel(*, locale: Locale | None = None) -> Panel:
    """Sliders for the strength of one squat wall by every model. They start near Terzioğlu's SW-T1-S2-9.

    Args:
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> squat_wall_panel().values["height"]
        0.75
    """
    controls = {
        "height": slider("height_m", 0.75, 0.4, 3, 0.05),
        "fc_mpa": slider("fc_mpa", 24, 12, 65, 1),
        "vertical_pct": slider("vertical_steel_pct", 0.34, 0, 2, 0.02),
        "horizontal_pct": slider("horizontal_steel_pct", 0.34, 0, 2, 0.02),
        "end_pct": slider("end_steel_pct", 5, 0.5, 10, 0.25),
        "load_ratio": slider("axial_stress_ratio", 0, 0, 0.9, 0.01),
        "curvature": dropdown("curvature_kind", [Text("single"), Text("double")]),
    }
    return Panel(draw_wall, controls, locale)


def draw_wall(
    height: float,
    fc_mpa: float,
    vertical_pct: float,
    horizontal_pct: float,
    end_pct: float,
    load_ratio: float,
    curvature: str,
) -> tuple[Figure, Table]:
    wall = SquatWall(
        height,
        LENGTH,
        THICKNESS,
        fc_mpa * MPa,
        vertical_pct * percent,
        FY,
        horizontal_pct * percent,
        FY,
        axial_load=load_ratio * fc_mpa * MPa * LENGTH * THICKNESS,
        double_curvature=curvature == "double",
        end_length=THICKNESS,
        end_ratio=end_pct * percent,
        end_fy=FY,
        panel_length=LENGTH - THICKNESS,
        name=Text("A wall {length:g} m long and {thickness:g} m thick", length=LENGTH, thickness=THICKNESS),
    )
    strengths = predict([wall], warn=False).droplevel("wall")
    curves = [panel_curve(wall, model) for model in PANEL_MODELS if model != "kassem" or kassem_angle(wall)]
    figure = plots.plot_panel_curves(curves, ["shear", "angle"], strengths["flexure_kn"].iloc[0] * kN)
    return figure, Table(strengths[["shear_kn", "strength_kn", "mode"]], Text("Every model"))


def database_panel(walls: Sequence[SquatWall] | None = None, *, locale: Locale | None = None) -> Panel:
    """Sliders that filter a database of squat walls, and score every model on those that are left.

    Args:
        walls: Tested walls; by default the thesis's, with 3% of end steel at 400 MPa.
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> database_panel(wallkit.studies.ulloa2013.terzioglu_walls()).values["kind"]
        'all'
    """
    walls = walls or ulloa2013.with_assumed_steel(ulloa2013.database(), 3 * percent, 400 * MPa)
    parameters = ulloa2013.parameter_table(walls)
    controls = {
        "model": dropdown("model", MODELS, "fixed_at_half_tension"),
        "kind": dropdown("wall_kind", list(KINDS)),
        "aspect": span("aspect_ratio", 0, max(2.0, parameters["Hw / Lw"].max()), 0.05),
        "fc_mpa": span("fc_mpa", 8, max(65.0, parameters["f'c (MPa)"].max()), 1),
    }
    return Panel(partial(draw_database, walls, predict(walls, warn=False), parameters), controls, locale)


def draw_database(
    walls: Sequence[SquatWall],
    predictions: pd.DataFrame,
    parameters: pd.DataFrame,
    model: str,
    kind: str,
    aspect: tuple[float, float],
    fc_mpa: tuple[float, float],
) -> tuple[Figure, Table]:
    chosen = parameters[[KINDS[kind](wall) for wall in walls]]
    chosen = chosen[chosen["Hw / Lw"].between(*aspect) & chosen["f'c (MPa)"].between(*fc_mpa)]
    if chosen.empty:
        raise InputError("No wall passes these filters. Widen them.")
    rows = predictions[predictions.index.get_level_values("wall").isin(chosen.index)]
    figure = plots.plot_ratio_trends(rows.loc[model, ["ratio"]].set_axis([model], axis=1), chosen.iloc[:, :2])
    return figure, Table(ratio_statistics(rows).xs("all", level="failures"), Text("{count} walls", count=len(chosen)))
