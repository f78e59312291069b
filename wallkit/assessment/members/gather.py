"""The first step for a building on centre-lines: the demands on its members, from its model or from a table."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from wallkit.assessment.building_checks import check_building
from wallkit.assessment.building_demands import CriticalSection
from wallkit.assessment.members.beam_demands import beam_demands
from wallkit.assessment.members.load_paths import column_doubts, held_doubts, pier_doubts
from wallkit.assessment.members.own_forces import OwnForces
from wallkit.assessment.members.pier_demands import pier_demands
from wallkit.assessment.members.stacks import Stacks
from wallkit.assessment.members.table_forces import TableForces
from wallkit.assessment.notes import Notes
from wallkit.assessment.pier_table import read_pier_table
from wallkit.assessment.storeys import find_storey
from wallkit.assessment.walls import STEP
from wallkit.codes import nch433_ds61 as nch433
from wallkit.design.checks import Check
from wallkit.design.piers.demands import BeamDemands, PierDemands
from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.files.text import PathLike
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.structures import Building, RigidFloorModel, SpectralResponse, spectral_analysis
from wallkit.structures.building.etabs.workbook import workbook_angles, workbook_periods
from wallkit.structures.building.file import WORKBOOK_SUFFIXES
from wallkit.structures.building.layout import Layout, Simplification
from wallkit.structures.building.plan import AXES
from wallkit.structures.spatial.elastic.panels import Panels, cut_panels
from wallkit.structures.spatial.elastic.piers import Pier, find_piers
from wallkit.text import Text

Progress = Callable[[str, int, int], None]
"""Is told a step's name, how much of it is done, and how much there is."""

ANALYSIS = Text("modal analysis")
FROM_TABLE = Text(
    "The piers' forces are the table's, whose torques are not read. Each leg of a flanged pier takes its share as in "
    "a plane section, with V2 along the workbook's axis angle or else the longest leg."
)
REST_FROM_MODEL = Text(
    "The drifts, the coupling beams and any roof displacement not given are from wallkit's own model."
)
ONLY_PIERS = Text(
    "With no model, the drifts, the shear on all the walls together and the coupling beams are not checked."
)


@dataclass(frozen=True)
class ForceOptions:
    """As `assess` takes them."""

    roof_displacements: Mapping[str, float]
    critical_section: CriticalSection = None
    pier_forces: PathLike | None = None
    pier_units: str | None = None
    pier_sheet: str | None = None
    combinations: Collection[str] = ()


@dataclass
class Gathered:
    """`unchecked` are the piers that have no demands, each with the reason."""

    roofs: dict[str, float]
    simplifications: list[Simplification]
    notes: Notes = field(default_factory=Notes)
    responses: list[SpectralResponse] = field(default_factory=list)
    building_checks: list[Check] = field(default_factory=list)
    piers: list[PierDemands] = field(default_factory=list)
    beams: list[BeamDemands] = field(default_factory=list)
    unchecked: list[tuple[Pier, str]] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)


def gather_demands(building: Building, layout: Layout, options: ForceOptions, progress: Progress) -> Gathered:
    found, path = Gathered(dict(options.roof_displacements), list(layout.simplifications)), options.pier_forces
    progress(ANALYSIS, 0, 2)
    if not path:
        with found.notes.warnings_of(ANALYSIS):
            _analyse(building, found)
    elif not layout.sections_only:
        with found.notes.attempt(WHOLE_BUILDING, ANALYSIS):
            _analyse(building, found)
    elif building.site and len(found.roofs) < 2:
        with found.notes.attempt(WHOLE_BUILDING, Text("roof displacement")):
            found.roofs = _roofs_from_workbook(path, building.site) | found.roofs
    progress(ANALYSIS, 1, 2)
    own = OwnForces(found.responses) if found.responses else None
    found.beams, unread = beam_demands(own) if own else ([], [])
    panels = own.structure.mesh.panels if own else cut_panels(layout)
    forces: OwnForces | TableForces
    if path:
        piers, unlabelled = _labelled_piers(panels)
        with found.notes.warnings_of(Text("pier forces")):
            table = read_pier_table(path, options.pier_units, options.pier_sheet, options.combinations)
            with refusal_at(path):
                forces = TableForces(table, layout, piers, _axis_angles(path))
        unread += forces.table_doubts()
        found.unchecked += [
            (pier, Text("It has no pier label, so the table has no forces for it.")) for pier in unlabelled
        ]
        found.caveats += [FROM_TABLE, REST_FROM_MODEL if own else ONLY_PIERS]
    else:
        assert own
        piers, unlabelled, forces = find_piers(panels), [], own
    checked = []
    for pier in piers:
        if not all(wall.material.fc for leg in pier.legs for wall in leg.walls):
            found.unchecked.append((pier, Text("It is not all of concrete.")))
        elif not forces.has_forces(pier):
            found.unchecked.append((pier, Text("It has no forces.")))
        else:
            checked.append(pier)
    stacks = Stacks([*piers, *unlabelled], layout.sections_only)
    level = _critical_level(layout, options.critical_section, piers)
    found.piers = pier_demands(building, checked, stacks, forces, found.roofs, level)
    if own:
        doubts = pier_doubts([*piers, *unlabelled], stacks, own.structure)
        for pier, demands in zip(checked, found.piers, strict=True):
            demands.doubts += tuple(doubts[pier])
        unread += [*column_doubts(own), *held_doubts(layout)]
    found.notes.omitted.extend((WHOLE_BUILDING, STEP, doubt) for doubt in unread)
    progress(ANALYSIS, 2, 2)
    return found


def _analyse(building: Building, found: Gathered) -> None:
    model = RigidFloorModel(building)
    found.simplifications += model.structure.simplifications
    found.responses = [spectral_analysis(model, direction) for direction in AXES]
    found.building_checks = list(check_building(found.responses).checks)
    # Only the walls in a hinge need it, and each of those then says that it lacks it.
    with found.notes.attempt(WHOLE_BUILDING, Text("roof displacement")):
        for response in found.responses:
            if response.direction not in found.roofs:
                found.roofs[response.direction] = response.design_roof_displacement


def _is_workbook(path: PathLike) -> bool:
    return Path(path).suffix.lower() in WORKBOOK_SUFFIXES


def _axis_angles(path: PathLike) -> dict[tuple[str, str], float]:
    return workbook_angles(path) if _is_workbook(path) else {}


def _roofs_from_workbook(path: PathLike, site: nch433.Site) -> dict[str, float]:
    periods = workbook_periods(path) if _is_workbook(path) else None
    factor = nch433.CRACKED_PERIOD_FACTOR
    return {axis: nch433.roof_displacement(factor * period, site) for axis, period in (periods or {}).items()}


def _labelled_piers(panels: Panels) -> tuple[list[Pier], list[Pier]]:
    """Those with a label, and the rest by their walls' names. Where no wall has a label, its name is one."""
    layout = panels.layout
    others = tuple(replace(wall, pier="" if wall.pier else wall.group or wall.name) for wall in layout.walls)
    labelled, rest = (
        find_piers(each, by_label=True) for each in (panels, replace(panels, layout=replace(layout, walls=others)))
    )
    return (labelled, rest) if labelled else (rest, [])


def _critical_level(layout: Layout, given: CriticalSection, piers: list[Pier]) -> Callable[[Pier], int]:
    def names(pier: Pier) -> list[str]:
        return [
            pier.name,
            *(name for leg in pier.legs for wall in leg.walls for name in (wall.name, wall.group) if name),
        ]

    def level(name: object) -> int:
        found = find_storey(str(name), [storey.name for storey in layout.storeys])
        return layout.storey_named(name) if found is None else found

    by_name = {str(name): storey for name, storey in given.items()} if isinstance(given, Mapping) else {}
    known = dict.fromkeys(name for pier in piers for name in names(pier)) if by_name else {}
    for name in by_name:
        require_choice(Text("wall"), name, known)
    with refusal_at("critical_section"):
        levels = {name: level(storey) for name, storey in by_name.items() if storey != ""}
        is_one = given is not None and given != "" and not isinstance(given, Mapping)
        default = level(given) if is_one else layout.critical_storey
    return lambda pier: next((levels[name] for name in names(pier) if name in levels), default)


def require_forces(building: Building, options: ForceOptions) -> None:
    if building.layout and building.layout.sections_only and not options.pier_forces:
        raise InputError(
            "{name} has only the sections of its piers. Give their table of pier_forces.", name=building.name
        )
