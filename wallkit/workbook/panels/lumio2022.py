"""The sliders of the notebooks on Lumio (2022). They start from the published case, on our own sections."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from wallkit import plots
from wallkit.assessment import check_building, wall_demands
from wallkit.codes.nch433_ds61 import SOILS
from wallkit.design import Checks, design_wall, review_wall
from wallkit.errors import InputError
from wallkit.quantities.display import Table
from wallkit.records import Record, library_names, library_record
from wallkit.structures import (
    IncrementalAnalysis,
    Pushover,
    RigidFloorModel,
    TimeHistory,
    WallSystem,
    pushover,
    spectral_analysis,
    time_history,
)
from wallkit.structures.analyses.load_patterns import PATTERNS
from wallkit.structures.hinged.system import DIRECTIONS
from wallkit.studies import lumio2022
from wallkit.text import Text
from wallkit.units import MPa, g, percent
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import RESET, Panel, counter, dropdown, slider


def design_panel(*, locale: Locale | None = None) -> Panel:
    """Sliders that analyse Lumio's building, and check or design one of its T walls.

    Args:
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> design_panel().values["storeys"]
        12
    """
    controls = {
        "zone": counter("seismic_zone", 3, 1, 3),
        "soil": dropdown("soil", list(SOILS), "C"),
        "storeys": counter("storeys", 12, 2, 30),
        "fc_mpa": slider("fc_mpa", 29.42, 19.42, 54.42, 2.5),
        "short_wall_length": slider("short_wall_length_m", 6, 3, 12, 0.25),
        "long_wall_length": slider("long_wall_length_m", 12, 5, 14.5, 0.25),
        "web_thickness": slider("web_thickness_m", 0.5, 0.15, 0.7, 0.05),
        "flange_length": slider("flange_length_m", 8, 3, 11, 0.25),
        "flange_thickness": slider("flange_thickness_m", 0.3, 0.15, 0.6, 0.05),
        "wall": dropdown("wall", lumio2022.T_WALLS),
        "bars": dropdown("bars_from", [Text("the thesis's"), Text("designed here")]),
    }
    return Panel(draw_design, controls, locale)


def draw_design(wall: str, bars: str, fc_mpa: float, **changes: Any) -> tuple[Figure, Checks]:
    building = lumio2022.whole_building(fc=fc_mpa * MPa, **changes)
    model = RigidFloorModel(building)
    responses = [spectral_analysis(model, direction) for direction in "xy"]
    check = design_wall if bars == "designed here" else review_wall
    review = check(building.wall(wall).section, wall_demands(wall, responses), critical_section_ratio=0.5)
    checks = [*check_building(responses).checks, *review.checks]
    failures_first = sorted(checks, key=lambda check: not check.fails)
    verdict = Checks(review.subject, tuple(failures_first), doubts=review.doubts, caveats=review.caveats)
    return plots.plot_design_overview(responses, review), verdict


def pushover_panel(*, locale: Locale | None = None) -> Panel:
    """Sliders for the pushover of Lumio's walls, together and isolated.

    Args:
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> pushover_panel().values["pattern"]
        'triangular'
    """
    controls = {
        "pattern": dropdown("load_pattern", list(PATTERNS)),
        "direction": dropdown("push_direction", list(DIRECTIONS)),
        "roof_drift_pct": slider("roof_drift_pct", 0.5, 0.1, 2, 0.1),
    }
    return Panel(draw_pushover, _wall_controls() | controls, locale)


def history_panel(records: Mapping[str, Record] | None = None, *, locale: Locale | None = None) -> Panel:
    """Sliders for the time history of Lumio's walls.

    Args:
        records: Ground motions to offer besides the library's.
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> history_panel().values["damping_pct"]
        5.0
    """
    offered = {record.name: record for record in (records or {}).values()}
    controls = {
        "damping_pct": slider("damping_pct", 5, 0, 15, 0.5),
        "record": dropdown("record", list(dict.fromkeys([*library_names(), *offered]))),
        "scale": slider("record_scale", 1, 0.1, 3, 0.1),
    }
    return Panel(partial(draw_history, offered), _wall_controls() | controls, locale)


def draw_pushover(pattern: str, direction: str, roof_drift_pct: float, **walls: float) -> tuple[Figure, Pushover]:
    system = _system(**walls)
    push = partial(pushover, roof_drift=roof_drift_pct * percent, pattern=pattern, direction=direction)
    tied = push(system)
    return plots.plot_pushover_overview(tied, {name: push(system.isolate(name)) for name in system.names}), tied


def draw_history(
    offered: Mapping[str, Record], record: str, scale: float, damping_pct: float, **walls: float
) -> tuple[Figure, TimeHistory]:
    motion = offered[record] if record in offered else library_record(record)  # Some are slow to read.
    history = time_history(_system(**walls), motion.scaled(scale), damping=damping_pct * percent)
    return plots.plot_history_overview(history), history


def _system(**walls: float) -> WallSystem:
    # The fit is redone on each move so that its warnings show; the building keeps the costly curves.
    return lumio2022.wall_system(_building(**walls))


_building = lru_cache(maxsize=8)(lumio2022.building)


def _wall_controls() -> dict[str, widgets.ValueWidget]:
    return {
        "short_wall_length": slider("short_wall_length_m", 6, 3, 12, 0.25),
        "long_wall_length": slider("long_wall_length_m", 12, 5, 18, 0.25),
        "axial_load_factor": slider("load_over_published", 1, 0, 6, 0.1),
        "hinge_length_ratio": slider("hinge_length_ratio", 0.5, 0.1, 1, 0.05),
    }


def suite_panel(analysis: IncrementalAnalysis, *, locale: Locale | None = None) -> Panel:
    """Sliders that compare the runs of a record suite with Lumio's formulas. No new run is made.

    Args:
        analysis: From `incremental_analysis`.
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> system = wallkit.studies.lumio2022.wall_system(wallkit.studies.lumio2022.building())
        >>> records = wallkit.records.gather_records("Sylmar 360")
        >>> analysis = wallkit.structures.incremental_analysis(system, records, [2 * g])
        >>> suite_panel(analysis).values["amplification"]
        1.7
    """
    highest = float(analysis.runs.index.get_level_values("intensity_g").max())
    controls = {
        "amplification": slider("amplification", 1.7, 1, 3, 0.1),
        "highest": slider("highest_intensity_g", highest, 0, highest, highest / 24),
    }
    return Panel(partial(draw_suite, analysis), controls, locale, RESET)


def draw_suite(analysis: IncrementalAnalysis, amplification: float, highest: float) -> tuple[Figure, Table]:
    ratios = lumio2022.yield_ratios(analysis.up_to(highest * g), amplification)
    if ratios.empty:
        raise InputError("No wall yields at these intensities. Take in higher ones.")
    table = Table(lumio2022.scatter_table(ratios, ["sense"]), Text("Yield displacement over each formula's"))
    return plots.plot_scatter_by_wall(ratios, Text("Time history over formula")), table
