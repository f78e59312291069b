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
from wallkit.workbook.sliders import RESET, Panel, dropdown, slider


def section_panel(section: WallSection, axial_load: float, *, locale: Locale | None = None) -> Panel:
    """Sliders for the moment-curvature curves of a section, bent both ways along its web.

    Args:
        section: From `wall_section`.
        axial_load: At the start, in N, with compression positive.
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> section_panel(section, 500 * tonf).values["load_tonf"]
        500.0
    """
    length, fc, load = section.web.length, section.concrete.fc / MPa, axial_load / tonf
    controls = {
        "length": slider("length_m", length, length / 6, 2 * length, length / 24),
        "fc_mpa": slider("fc_mpa", fc, min(fc, 20), max(fc, 60), 1),
        "load_tonf": slider("axial_load_tonf", load, min(load, 0), max(load, 4000), 50),
    }
    return Panel(partial(draw_section_curves, section), controls, locale, RESET)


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
    """Sliders that shake an assessed building with its own records, or with any of the library's.

    Args:
        assessment: From `assess`.
        locale: The language and the unit of force; by default English, with each result's own unit.

    Example:
        >>> building = wallkit.structures.load_building(EXAMPLES / "building.yaml")
        >>> building_panel(wallkit.assessment.assess(building)).values["damping_pct"]
        5.0
    """
    own = {label: history.record for (_, label), history in assessment.histories.items()}
    controls = {
        "direction": dropdown("direction", list(assessment.planar) or ["y"]),
        "record": dropdown("record", list(dict.fromkeys([*own, *library_names()]))),
        "scale": slider("record_scale", 1, 0, 3, 0.1),
        "damping_pct": slider("damping_pct", 5, 0, 15, 0.5),
    }
    return Panel(partial(draw_building, assessment, own), controls, locale, RESET)


def draw_building(
    assessment: Assessment, own: dict[str, Record], direction: str, record: str, scale: float, damping_pct: float
) -> tuple[Figure, TimeHistory]:
    if direction not in assessment.planar:
        raise InputError("This run made no nonlinear model, so there is nothing to shake. See the steps left out.")
    if not scale:
        raise InputError("At a scale of zero the ground stands still. Raise it.")
    system = assessment.planar[direction].wall_system()
    motion = own[record] if record in own else library_record(record)
    history = time_history(system, motion.scaled(scale), damping=damping_pct * percent)
    return plots.plot_history_overview(history), history
