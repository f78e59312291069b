"""A user's building through the whole chain. What cannot be done is said, and the rest goes on."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from warnings import catch_warnings

import pandas as pd

from wallkit._display import ShownAsTable
from wallkit._files import PathLike
from wallkit.design.building_checks import check_building
from wallkit.design.checks import Check, Checks
from wallkit.design.demands import WallDemands, wall_demands
from wallkit.design.pier_forces import read_pier_forces
from wallkit.design.review import review_wall
from wallkit.design.strains import StrainDemand
from wallkit.design.wall_checks import axial_check, biaxial_check, ds60_strains, response_checks, strain_checks
from wallkit.errors import InputError, ValidityWarning, WallkitError, require_choice, require_range, warn_validity
from wallkit.records import Record
from wallkit.sections import WallSection
from wallkit.sections.biaxial import InteractionSurface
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
from wallkit.structures.plan import AXES

WHOLE = "whole building"


@dataclass(repr=False)
class Assessment(ShownAsTable):
    """Made by `assess`. `checks` is by wall, and `omitted` says what was left out of each, and why.

    `planar` holds the walls that resist each direction, and `histories` is by direction and record.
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

    @property
    def failures(self) -> list[tuple[str, Check]]:
        return [(name, check) for name in self.checks for check in Checks(name, tuple(self.checks[name])).failures]

    def to_frame(self) -> pd.DataFrame:
        """A verdict for the building and for each wall, with the check nearest to failing."""
        rows, partial = {}, {subject for subject, _, _ in self.omitted}
        for name in [WHOLE, *(wall.name for wall in self.building.walls)]:
            checks = [check for check in self.checks.get(name, []) if not check.trigger]
            failed = sum(check.exceeded for check in checks)
            if failed:
                verdict = "FAILS"
            elif not checks:
                verdict = "not checked"
            else:
                verdict = "incomplete" if partial & {name, WHOLE} else "passes"
            rows[name] = {"verdict": verdict, "checks": len(checks), "failed": failed}
            # Detailing is often right at its limit, which says nothing of the margin.
            if ranked := [check for check in checks if check.exceeded or _is_a_demand(check)]:
                worst = max(ranked, key=lambda check: check.usage)
                rows[name] |= {"part": worst.part, "governing_check": worst.name, "demand_over_capacity": worst.usage}
        columns = ["verdict", "checks", "failed", "part", "governing_check", "demand_over_capacity"]
        return pd.DataFrame(rows.values(), pd.Index(list(rows), name="subject"), columns)

    def check_table(self) -> pd.DataFrame:
        """Every check, the failures first."""
        frames = {name: Checks(name, tuple(checks)).to_frame() for name, checks in self.checks.items()}
        table = pd.concat(frames or {"": Checks("", ()).to_frame()}, names=["subject"])
        return table.sort_values("verdict", key=lambda verdicts: verdicts != "FAILS", kind="stable")

    def _summary(self) -> str:
        count = len(self.failures)
        return f"{self.building.name}: {count} checks fail, and {len(self.omitted)} steps were left out"

    @contextmanager
    def _step(self, subject: str, step: str) -> Iterator[None]:
        """Warnings are kept too, so that the report has them."""
        with catch_warnings(record=True, action="always", category=ValidityWarning) as caught:
            try:
                yield
            except WallkitError as error:
                self.omitted.append((subject, step, str(error)))
        for message in dict.fromkeys(str(item.message) for item in caught or ()):
            self.warnings.append(f"{step}: {message}")


def assess(
    building: Building,
    records: Mapping[str, Record] | None = None,
    *,
    roof_displacements: Mapping[str, float] | None = None,
    pier_forces: PathLike | None = None,
    damping: float = 0.05,
) -> Assessment:
    """Modal analysis, code checks, strain demands, pushovers and time histories, in each direction.

    `roof_displacements`, by `x` and `y`, replace DS61's. With a table of `pier_forces`, only sections are checked.
    """
    require_range("The damping ratio (0.05 for 5%)", damping, 0, 0.5)
    if any(wall.name == WHOLE for wall in building.walls):
        raise InputError(f"A wall is named {WHOLE!r}, as the verdicts' first row is. Rename it.")
    result = Assessment(building, dict(roof_displacements or {}))
    for direction, value in result.roof_displacements.items():
        require_choice("direction", direction, AXES)
        require_range(f"The roof displacement along {direction}", value, 0, 0.1 * building.height, "m")
    if pier_forces:
        _read_demands(result, pier_forces)
    else:
        _analyse(result)
    _check_sections(result)
    if not pier_forces:
        for direction in AXES if building.plan else "y":
            with result._step(WHOLE, f"nonlinear analysis along {direction}"):
                _push_and_shake(result, direction, records or {}, damping)
    for message in result.warnings:
        warn_validity(message)
    return result


def _analyse(result: Assessment) -> None:
    with result._step(WHOLE, "modal analysis and code checks"):
        model = RigidFloorModel(result.building)
        result.responses = [spectral_analysis(model, direction) for direction in AXES]
        result.checks[WHOLE] += check_building(result.responses).checks
        for response in result.responses:
            if response.direction not in result.roof_displacements:
                result.roof_displacements[response.direction] = response.design_roof_displacement
        for wall in result.building.walls:
            result.demands[wall.name] = wall_demands(wall.name, result.responses, result.roof_displacements)


def _read_demands(result: Assessment, path: PathLike) -> None:
    building, roofs = result.building, result.roof_displacements
    if building.plan and building.site and len(roofs) < len(AXES):
        model = RigidFloorModel(building)
        roofs |= {axis: model.design_roof_displacement(axis, building.site) for axis in AXES if axis not in roofs}
    if len(roofs) < len(AXES):
        raise InputError(
            "Pier forces need the design roof displacements. Give both, or give the building a plan and a site."
        )
    result.demands = read_pier_forces(path, building, roofs)


def _check_sections(result: Assessment) -> None:
    surfaces: dict[int, InteractionSurface] = {}
    for wall in result.building.walls:
        name, section, checks = wall.name, wall.section, result.checks[wall.name]
        if name not in result.demands:
            result.omitted.append((name, "code checks", "It has no forces."))
            continue
        demands = result.demands[name]
        if not isinstance(section, WallSection):
            checks.append(axial_check(section, demands))
        with result._step(name, "code checks"):
            checks += review_wall(section, demands).checks
        with result._step(name, "biaxial strength"):
            if id(section) not in surfaces:
                surfaces[id(section)] = InteractionSurface(section)
            checks.append(biaxial_check(surfaces[id(section)], demands))
        with result._step(name, "strain demand"):
            result.strains[name] = ds60_strains(section, demands)
            checks += strain_checks(result.strains[name], demands.height)


def _push_and_shake(result: Assessment, direction: str, records: Mapping[str, Record], damping: float) -> None:
    walls = result.building.along(direction) if result.building.plan else result.building
    system = walls.wall_system()
    result.planar[direction] = walls
    roof = result.roof_displacements.get(direction)
    for way in ("positive", "negative"):
        drift = roof / walls.height if roof else None
        push = result.pushovers[direction, way] = pushover(system, drift, direction=way, stop_at_yield=not roof)
        for name in system.names if roof else ():
            result.checks[name] += response_checks(walls, name, push, f"{way} push along {direction}")
    for label, record in records.items():
        with result._step(WHOLE, f"{label} along {direction}"):
            history = result.histories[direction, label] = time_history(system, record, damping=damping)
            for name in system.names:
                result.checks[name] += response_checks(walls, name, history, f"{label} along {direction}")


def _is_a_demand(check: Check) -> bool:
    return any(word in check.name for word in ("load", "moment", "shear", "drift", "strain", "curvature"))
