"""The sliders that belong to no publication: one section, and a user's building."""

from dataclasses import replace
from functools import partial

from matplotlib.figure import Figure

from wallkit import plots
from wallkit.assessment import Assessment
from wallkit.errors import InputError
from wallkit.records import Record, library_names, library_record
from wallkit.sections import MomentCurvature, WallSection, moment_curvature
from wallkit.structures import TimeHistory, time_history
from wallkit.units import MPa, percent, tonf
from wallkit.workbook.locale import Locale
from wallkit.workbook.sliders import Panel, dropdown, slider

RESET_LABEL = "Reset"


def section_panel(section: WallSection, axial_load: float, *, locale: Locale | None = None) -> Panel:
    """Bends the section both ways along its web."""
    length, fc, load = section.web.length, section.concrete.fc / MPa, axial_load / tonf
    controls = {
        "length": slider("Length (m)", length, length / 6, 2 * length, length / 24),
        "fc_mpa": slider("f'c (MPa)", fc, min(fc, 20), max(fc, 60), 1),
        "load_tonf": slider("Axial load (tonf)", load, min(load, 0), max(load, 4000), 50),
    }
    return Panel(partial(draw_section_curves, section), controls, locale, RESET_LABEL)


def draw_section_curves(
    section: WallSection, length: float, fc_mpa: float, load_tonf: float
) -> tuple[Figure, MomentCurvature]:
    changed = section.rescheduled(
        web=replace(section.web, length=length), concrete=replace(section.concrete, fc=fc_mpa * MPa)
    )
    senses = [changed.name_by_flange(f"{side}_in_compression") for side in ("bottom", "top")]
    curves = [moment_curvature(changed, load_tonf * tonf, sense) for sense in senses]
    return plots.plot_moment_curvature(*curves), curves[0]


def building_panel(assessment: Assessment, *, locale: Locale | None = None) -> Panel:
    """Shakes the building with its own records, or with any of the library's."""
    offered = {label: history.record for (_, label), history in assessment.histories.items()}
    offered |= {name: library_record(name) for name in library_names() if name not in offered}
    controls = {
        "direction": dropdown("Direction", list(assessment.planar) or ["y"]),
        "record": dropdown("Record", list(offered)),
        "scale": slider("Record scale (×)", 1, 0, 3, 0.1),
        "damping_pct": slider("Damping (%)", 5, 0, 15, 0.5),
    }
    return Panel(partial(draw_building, assessment, offered), controls, locale, RESET_LABEL)


def draw_building(
    assessment: Assessment, offered: dict[str, Record], direction: str, record: str, scale: float, damping_pct: float
) -> tuple[Figure, TimeHistory]:
    if direction not in assessment.planar:
        raise InputError("This run made no nonlinear model, so there is nothing to shake. See the steps left out.")
    if not scale:
        raise InputError("At a scale of zero the ground stands still. Raise it.")
    system = assessment.planar[direction].wall_system()
    history = time_history(system, offered[record].scaled(scale), damping=damping_pct * percent)
    return plots.plot_history_overview(history), history
