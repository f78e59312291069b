"""A user's building through the whole chain. What cannot be done is said, and the rest goes on."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from warnings import catch_warnings

import pandas as pd

from wallkit.assessment.building_checks import check_building
from wallkit.assessment.building_demands import CriticalSection, wall_demands
from wallkit.assessment.pier_forces import read_pier_forces
from wallkit.design.checks import Check, Checks, Part
from wallkit.design.demands import WallDemands
from wallkit.design.review import CAVEATS, review_wall
from wallkit.design.strains import StrainDemand
from wallkit.design.wall_checks import axial_checks, biaxial_check, ds60_strains, response_checks, strain_checks
from wallkit.errors import InputError, ValidityWarning, WallkitError, require_choice, require_range, warn_validity
from wallkit.files.text import PathLike
from wallkit.quantities.display import ShownAsTable
from wallkit.records import Record
from wallkit.structures import (
    Building,
    Pushover,
    RigidFloorModel,
    SpectralResponse,
    TimeHistory,
    pushover,
    spectral_analysis,
    time_history,
)
from wallkit.structures.analyses.spectral import NO_SLABS
from wallkit.structures.building.plan import AXES
from wallkit.units import cm

WHOLE = "whole building"
NONLINEAR = "nonlinear analysis"
ONLY_SECTIONS = "With pier forces, drifts and the shear on all the walls together are not checked."
OWN_ROOF = "A roof displacement comes from wallkit's own model, since it was not given."
VERDICT_COLUMNS = [
    *["verdict", "checks", "failed", "part", "governing_check", "demand_over_capacity"],
    *["where", "critical_section", "missing"],
]
# Roof displacement over height. DS61 gives a tall building several times this, on any soil.
LEAST_LIKELY_DRIFT = 2e-4


@dataclass(repr=False)
class Assessment(ShownAsTable):
    """Made by `assess`. `checks` holds the code's, by wall, and `omitted` says what was left out of each, and why.

    `planar` holds the walls that resist each direction, and `histories` is by direction and record. What those and
    the pushovers reach is in `nonlinear_checks`, which no verdict rests on. `caveats` say what none covers.
    """

    building: Building
    roof_displacements: dict[str, float]
    responses: list[SpectralResponse] = field(default_factory=list)
    demands: dict[str, WallDemands] = field(default_factory=dict)
    strains: dict[str, dict[str, StrainDemand]] = field(default_factory=dict)
    planar: dict[str, Building] = field(default_factory=dict)
    pushovers: dict[tuple[str, str], Pushover] = field(default_factory=dict)
    histories: dict[tuple[str, str], TimeHistory] = field(default_factory=dict)
    checks: dict[str, list[Check]] = field(default_factory=lambda: defaultdict(list))
    omitted: list[tuple[str, str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    nonlinear_checks: dict[str, list[Check]] = field(default_factory=lambda: defaultdict(list))
    caveats: list[str] = field(default_factory=lambda: list(CAVEATS))

    @property
    def failures(self) -> list[tuple[str, Check]]:
        return [(name, check) for name in self.checks for check in Checks(name, tuple(self.checks[name])).failures]

    def to_frame(self) -> pd.DataFrame:
        """A verdict for the building and for each wall, with the check that governs and the details that it lacks."""
        rows, partial = {}, {subject for subject, _, _ in self.omitted}
        for name in [WHOLE, *(wall.name for wall in self.building.walls)]:
            found = Checks(name, tuple(check for check in self.checks.get(name, []) if not check.trigger))
            if found.failures:
                verdict = "FAILS"
            elif not found.checks:
                verdict = "not checked"
            else:
                verdict = "incomplete" if partial & {name, WHOLE} else "passes"
            row: dict[str, object] = {"verdict": verdict, "checks": len(found.checks), "failed": len(found.failures)}
            rows[name] = row
            if worst := found.governing:
                row |= {"part": worst.part, "governing_check": worst.name, "demand_over_capacity": worst.usage}
            row["where"] = worst.where if worst else ""
            row["critical_section"] = self.demands[name].critical_section if name in self.demands else ""
            row["missing"] = "; ".join(f"{check.part}: {check.missing}" for check in found.failures if check.missing)
        return pd.DataFrame(rows.values(), pd.Index(list(rows), name="subject"), VERDICT_COLUMNS)

    def check_table(self) -> pd.DataFrame:
        """Every code check, the failures first."""
        return _failures_first(self.checks)

    def nonlinear_table(self) -> pd.DataFrame:
        """What the pushovers and the records reach, against each wall's capacity. These are not code checks."""
        table = _failures_first(self.nonlinear_checks)
        outcomes = table["verdict"].map({"FAILS": "exceeded", "passes": "within"})
        return table[["demand", "capacity", "unit"]].assign(outcome=outcomes)

    def _summary(self) -> str:
        counts = f"{self.building.name}: {len(self.failures)} checks fail, and {len(self.omitted)} steps were left out"
        return "\n".join([counts, *self.caveats])

    @contextmanager
    def _warnings_of(self, step: str) -> Iterator[None]:
        """Kept, so that the report has them."""
        with catch_warnings(record=True, action="always", category=ValidityWarning) as caught:
            yield
        for message in dict.fromkeys(str(item.message) for item in caught or ()):
            self.warnings.append(f"{step}: {message}")

    @contextmanager
    def _step(self, subject: str, step: str) -> Iterator[None]:
        with self._warnings_of(step):
            try:
                yield
            except WallkitError as error:
                self.omitted.append((subject, step, str(error)))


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
) -> Assessment:
    """Modal analysis, code checks and strain demands; and, apart from the verdicts, pushovers and time histories.

    `roof_displacements`, by `x` and `y`, replace DS61's. The `critical_section` is a storey, or one by wall; by default
    it is where the moment is largest. With a table of `pier_forces`, only sections are checked: the last three
    arguments are then those of `read_pier_forces`.
    """
    require_range("The damping ratio (0.05 for 5%)", damping, 0, 0.5)
    if any(wall.name == WHOLE for wall in building.walls):
        raise InputError(f"A wall is named {WHOLE!r}, as the verdicts' first row is. Rename it.")
    if not pier_forces and (pier_units or pier_sheet or combinations):
        raise InputError("pier_units, pier_sheet and combinations describe a table of pier forces. Give that too.")
    result = Assessment(building, dict(roof_displacements or {}))
    with result._warnings_of("roof displacement"):
        _require_roof_displacements(result)
    result.caveats.append(ONLY_SECTIONS if pier_forces else NO_SLABS)
    if pier_forces:
        with result._warnings_of("pier forces"):
            result.demands = read_pier_forces(
                pier_forces,
                building,
                _completed_roof_displacements(result),
                units=pier_units,
                sheet=pier_sheet,
                combinations=combinations,
                critical_section=critical_section,
            )
    else:
        _analyse(result, critical_section)
    for wall in building.walls:
        _check_section(result, wall.name)
    if not pier_forces:
        for direction in AXES if building.plan else "y":
            with result._step(NONLINEAR, f"nonlinear analysis along {direction}"):
                _push_and_shake(result, direction, records or {}, damping)
    for message in result.warnings:
        warn_validity(message)
    return result


def _require_roof_displacements(result: Assessment) -> None:
    height = result.building.height
    for direction, value in result.roof_displacements.items():
        require_choice("direction", direction, AXES)
        require_range(f"The roof displacement along {direction}", value, 0, 0.1 * height, "m")
        if value < LEAST_LIKELY_DRIFT * height:
            warn_validity(
                f"{value / cm:.2g} cm along {direction} is implausibly small, and eases the checks of confinement and "
                "strain. Was it typed in m for cm, or taken from the reduced forces and not from DS61's spectrum?"
            )


def _completed_roof_displacements(result: Assessment) -> dict[str, float]:
    building, roofs = result.building, result.roof_displacements
    if building.plan and building.site and len(roofs) < len(AXES):
        model = RigidFloorModel(building)
        roofs |= {axis: model.design_roof_displacement(axis, building.site) for axis in AXES if axis not in roofs}
        result.caveats += [OWN_ROOF, NO_SLABS]
    if len(roofs) < len(AXES):
        raise InputError(
            "Pier forces need the design roof displacements. Give both, or give the building a plan and a site."
        )
    return roofs


def _analyse(result: Assessment, critical_section: CriticalSection) -> None:
    roofs = result.roof_displacements
    with result._step(WHOLE, "modal analysis and code checks"):
        model = RigidFloorModel(result.building)
        result.responses = [spectral_analysis(model, direction) for direction in AXES]
        result.checks[WHOLE] += check_building(result.responses).checks
        for response in result.responses:
            if response.direction not in roofs:
                roofs[response.direction] = response.design_roof_displacement
        for wall in result.building.walls:
            demands = wall_demands(wall.name, result.responses, roofs, critical_section=critical_section)
            result.demands[wall.name] = demands


def _check_section(result: Assessment, name: str) -> None:
    section, checks = result.building.wall(name).section, result.checks[name]
    if (demands := result.demands.get(name)) is None:
        result.omitted.append((name, "code checks", "It has no forces."))
        return
    result.caveats += [caveat for caveat in demands.caveats if caveat not in result.caveats]
    with result._step(name, "code checks"):
        review = review_wall(section, demands)
        checks += review.checks
        result.strains[name] = review.strains
        result.omitted += [(name, "code checks", doubt) for doubt in review.doubts]
    if not checks:
        # As for a wall drawn as rectangles, whose strength is known though its detailing is not.
        with result._step(name, "strength and strain"):
            checks += [*axial_checks(section, demands), biaxial_check(section, demands)]
            result.strains[name] = ds60_strains(section, demands)
            checks += strain_checks(section, result.strains[name], demands)


def _push_and_shake(result: Assessment, direction: str, records: Mapping[str, Record], damping: float) -> None:
    walls = result.building.along(direction) if result.building.plan else result.building
    system = walls.wall_system()
    result.planar[direction] = walls
    roof = result.roof_displacements.get(direction)
    for way in ("positive", "negative"):
        drift = roof / walls.height if roof else None
        push = result.pushovers[direction, way] = pushover(system, drift, direction=way, stop_at_yield=not roof)
        for name in system.names if roof else ():
            result.nonlinear_checks[name] += response_checks(walls, name, push, Part(f"{way} push along {direction}"))
    for label, record in records.items():
        with result._step(NONLINEAR, f"{label} along {direction}"):
            history = result.histories[direction, label] = time_history(system, record, damping=damping)
            for name in system.names:
                result.nonlinear_checks[name] += response_checks(
                    walls, name, history, Part(f"{label} along {direction}")
                )


def _failures_first(checks: Mapping[str, list[Check]]) -> pd.DataFrame:
    frames = {name: Checks(name, tuple(own)).to_frame() for name, own in checks.items() if own}
    table = pd.concat(frames or {"": Checks("", ()).to_frame()}, names=["subject"])
    return table.sort_values("verdict", key=lambda verdicts: verdicts != "FAILS", kind="stable")
