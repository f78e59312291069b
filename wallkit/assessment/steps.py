"""A user's building through the whole chain. What cannot be done is said, and the rest goes on."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from wallkit.assessment.building_demands import CriticalSection
from wallkit.assessment.forces import modal_forces, table_forces
from wallkit.assessment.members.gather import ForceOptions, Progress, require_forces
from wallkit.assessment.members.verdicts import assess_members
from wallkit.assessment.nonlinear import push_and_shake
from wallkit.assessment.notes import Notes
from wallkit.assessment.result import Assessment
from wallkit.assessment.walls import check_wall
from wallkit.design.review import CAVEATS
from wallkit.errors import InputError, require_choice, require_range, warn_validity
from wallkit.files.text import PathLike
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.records import Record
from wallkit.structures import Building
from wallkit.structures.building.plan import AXES
from wallkit.text import Text
from wallkit.units import cm

# Roof displacement over height. DS61 gives a tall building several times this, on any soil.
LEAST_LIKELY_DRIFT = 2e-4


def assess(
    building: Building,
    records: Mapping[str, Record] | None = None,
    *,
    roof_displacements: Mapping[str, float] | None = None,
    pier_forces: PathLike | None = None,
    damping: float = 0.05,
    critical_section: CriticalSection = None,
    pier_units: str | None = None,
    pier_sheet: str | None = None,
    combinations: Collection[str] = (),
    progress: Progress | None = None,
) -> Assessment:
    """Take a building through modal analysis, the code checks and DS60's strain demand, and give each wall a verdict.

    On centre-lines, every pier and coupling beam is checked at every storey. Cantilevers are also pushed and shaken,
    which changes no verdict. A step that cannot be made is listed with its reason.

    Args:
        building: From `load_building`.
        records: By name, each to be run along each direction.
        roof_displacements: In m, by `x` and `y`, in place of DS61's.
        pier_forces: A table of factored forces, in place of the modal analysis. Only the sections are then checked.
        damping: The ratio for the time histories.
        critical_section: A storey, or one by wall. By default, it is the building's critical level; or for a
            cantilever, where the moment is largest.
        pier_units, pier_sheet, combinations: How to read that table: see `read_pier_forces`.
        progress: Is called with a step's name, how much of it is done, and how much there is.

    Example:
        >>> building = wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "building.yaml")
        >>> assess(building, pier_forces=wallkit.workbook.EXAMPLES / "pier-forces.csv").to_frame().loc["M1", "verdict"]
        'passes'
    """
    require_range(Text("The damping ratio (0.05 for 5%)"), damping, 0, 0.5)
    if WHOLE_BUILDING in _names(building):
        raise InputError("A wall is named 'whole building', as the verdicts' first row is. Rename it.")
    if not pier_forces and (pier_units or pier_sheet or combinations):
        raise InputError("pier_units, pier_sheet and combinations describe a table of pier forces. Give that too.")
    given = dict(roof_displacements or {})
    roof_notes = _vet_roof_displacements(given, building.height)
    if building.layout:
        options = ForceOptions(given, critical_section, pier_forces, pier_units, pier_sheet, combinations)
        require_forces(building, options)
        result = assess_members(building, building.layout, options, bool(records), progress or (lambda *_: None))
        result.warnings[:0] = roof_notes.warnings
        for message in result.warnings:
            warn_validity(message)
        return result
    if pier_forces:
        reading = {"units": pier_units, "sheet": pier_sheet, "combinations": combinations}
        forces = table_forces(building, given, pier_forces, critical_section=critical_section, **reading)
    else:
        forces = modal_forces(building, given, critical_section)
    walls = {wall.name: check_wall(wall.name, wall.section, forces.demands.get(wall.name)) for wall in building.walls}
    axes = () if pier_forces else AXES if building.plan else ("y",)
    reached = push_and_shake(building, axes, forces.roof_displacements, records or {}, damping)

    notes = [roof_notes, forces.notes, *(wall.notes for wall in walls.values()), reached.notes]
    warnings = [message for each in notes for message in each.warnings]
    for message in warnings:
        warn_validity(message)
    caveats = [*CAVEATS, *forces.caveats, *(caveat for each in forces.demands.values() for caveat in each.caveats)]
    return Assessment(
        building,
        forces.roof_displacements,
        forces.responses,
        forces.demands,
        strains={name: wall.strains for name, wall in walls.items() if wall.strains is not None},
        planar=reached.planar,
        pushovers=reached.pushovers,
        histories=reached.histories,
        checks=defaultdict(list, forces.checks | {name: wall.checks for name, wall in walls.items()}),
        omitted=[step for each in notes for step in each.omitted],
        warnings=warnings,
        nonlinear_checks=reached.checks,
        caveats=list(dict.fromkeys(caveats)),
    )


def _names(building: Building) -> set[str]:
    if not (layout := building.layout):
        return {wall.name for wall in building.walls}
    return {
        *(name for wall in layout.walls for name in (wall.name, wall.group, wall.pier)),
        *(beam.name for beam in layout.beams),
    }


def _vet_roof_displacements(roofs: Mapping[str, float], height: float) -> Notes:
    notes = Notes()
    with notes.warnings_of(Text("roof displacement")):
        for axis, value in roofs.items():
            require_choice("direction", axis, AXES)
            require_range(Text("The roof displacement along {axis}", axis=axis), value, 0, 0.1 * height, "m")
            if value < LEAST_LIKELY_DRIFT * height:
                warn_validity(
                    "{value:.2g} cm along {axis} is implausibly small, and eases the checks of confinement and "
                    "strain. Was it typed in m for cm, or taken from the reduced forces and not from DS61's spectrum?",
                    value=value / cm,
                    axis=axis,
                )
    return notes
