"""NSR-10's clauses on one storey of a wall."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import nsr10
from wallkit.design.checks import TRANSCRIBED, WALL, Check, Kind, Part
from wallkit.design.detailing import bar_area, cage_of, confined_length
from wallkit.design.nsr10.forces import StoreyForces, TributaryWall
from wallkit.materials import Concrete, Steel
from wallkit.sections import Boundary, Hoops, Leg, Mesh, WallSection, wall_section
from wallkit.sections.strength import StrengthSolver
from wallkit.text import Text

FLAT_MINIMUM = 0.0025
# The kinds of `wall_checks`, which no storey has.
OF_THE_WALL = (Kind.SCOPE, Kind.DRIFT, Kind.MATERIAL, Kind.OTHER)
CAVEATS = (
    Text(
        "Not checked: irregularity, redundancy, torsion, forces across the wall, slenderness, sliding at joints, "
        "wall piers, cover, the gaps between bars, anchorage and foundations."
    ),
    TRANSCRIBED,
)


@dataclass(frozen=True)
class StoreyDemand:
    """Factored, with the earthquake divided by R. `loads` go with the moment, the larger first.

    The moment is the one that sizes the bars, from as far below the storey as they must run past their cut-off.
    """

    number: int
    loads: tuple[float, ...]
    gravity_load: float
    shear: float
    moment: float
    least_ratios: tuple[float, float]
    needs_boundary: bool

    @cached_property
    def part(self) -> Part:
        return Part(Text("storey {number}", number=self.number))


def wall_checks(wall: TributaryWall, grade: str, bar_extension: float) -> Iterator[Check]:
    """What no choice of a storey's bars can mend."""
    if math.isfinite(limit := nsr10.height_limit(grade, wall.site)):
        yield WALL.check(Kind.SCOPE, Text("height limit"), Text("NSR-10 Table A.3-1"), wall.height, limit, "m")
    clause = "NSR-10 A.3.4.2.1"
    yield WALL.check(Kind.SCOPE, Text("storeys for the static method"), clause, wall.storeys, nsr10.STATIC_STOREYS, "-")
    yield WALL.check(Kind.SCOPE, Text("height for the static method"), clause, wall.height, nsr10.STATIC_HEIGHT, "m")
    yield WALL.check(Kind.DRIFT, Text("drift"), "NSR-10 A.6.4", float(wall.drifts.max()), nsr10.DRIFT_LIMIT, "%")
    if wall.storeys > 1:
        runs = nsr10.BAR_EXTENSION * wall.length, bar_extension * wall.length
        yield WALL.detail(
            Kind.OTHER, Text("run of bars past their cut-off"), "NSR-10 C.12.10.3, C.21.9.2.4", *runs, "m"
        )
    if grade != "DMI":
        least = nsr10.LEAST_DUCTILE_CONCRETE
        yield WALL.check(Kind.MATERIAL, Text("concrete strength"), "NSR-10 C.21.1.4.2", least, wall.fc, "MPa")


def storey_demands(
    wall: TributaryWall, grade: str, reduced_ratios: bool, bar_extension: float = nsr10.BAR_EXTENSION
) -> list[StoreyDemand]:
    """Boundary elements start where the stress passes the grade's first limit, and stop under its second."""
    rules, demands, needed = nsr10.GRADES[grade], [], False
    moments = (wall.moments_below(bar_extension * wall.length) / rules.reduction).tolist()
    for number, (forces, moment) in enumerate(zip(wall.forces, moments, strict=True), 1):
        loads = _loads(forces, seismic=True)
        shear, stress = forces.shear / rules.reduction, edge_stress(wall, forces, grade)
        needed = stress > rules.start_stress or (needed and stress >= rules.stop_stress)
        least = nsr10.minimum_ratios(grade, shear / wall.area, wall.fc) if reduced_ratios else (FLAT_MINIMUM,) * 2
        demands.append(StoreyDemand(number, loads, _loads(forces, seismic=False)[0], shear, moment, least, needed))
    return demands


def edge_stress(wall: TributaryWall, forces: StoreyForces, grade: str) -> float:
    """Of the gross elastic section, over f'c."""
    moment = forces.moment / nsr10.GRADES[grade].reduction
    return (_loads(forces, seismic=True)[0] + 6 * moment / wall.length) / wall.area / wall.fc


def _loads(forces: StoreyForces, seismic: bool) -> tuple[float, ...]:
    loads = (c.dead * forces.dead + c.live * forces.live for c in nsr10.COMBINATIONS if bool(c.seismic) == seismic)
    return tuple(sorted(loads, reverse=True))


def _solver(section: WallSection) -> StrengthSolver:
    """Kept by schedule, since storeys and trials repeat it."""
    return _solver_of(replace(section.web, horizontal=None), section.concrete, section.steel, section.cover)


@lru_cache(maxsize=2048)
def _solver_of(web: Leg, concrete: Concrete, steel: Steel, cover: float) -> StrengthSolver:
    # Strength ignores confinement.
    bare = replace(web, boundary=web.boundary and replace(web.boundary, hoops=None))
    return StrengthSolver(wall_section("rectangular", bare, concrete=concrete, steel=steel, cover=cover), 90)


def flexure_checks(section: WallSection, demand: StoreyDemand) -> Iterator[Check]:
    check, solver = demand.part.check, _solver(section)
    largest = max(demand.gravity_load, *demand.loads)
    capacity = min(map(solver.design_moment, demand.loads))
    yield check(Kind.AXIAL_LOAD, Text("axial load"), "NSR-10 C.10.3.6.2", largest, solver.design_axial_range[1], "kN")
    yield check(Kind.MOMENT, Text("moment"), "NSR-10 C.14.4", demand.moment, capacity, "kN m")


def length_to_confine(section: WallSection, demand: StoreyDemand) -> float:
    state = _solver(section).nominal(demand.loads[0])
    return aci.boundary_length(state.neutral_axis_depth if state else section.web.length, section.web.length)


def shear_check(wall: TributaryWall, grade: str, horizontal: Mesh, fy: float, demand: StoreyDemand) -> Check:
    """DMI's depth is 0.8 l_w. The others take phi as 0.6, since no capacity design is made."""
    area, ratio = (0.8 if grade == "DMI" else 1.0) * wall.area, horizontal.ratio(wall.thickness)
    aspect = math.inf if grade == "DMI" else wall.height / wall.length
    nominal = min(aci.shear_strength(area, aspect, wall.fc, ratio, fy), aci.shear_limit(area, wall.fc))
    factor, clause = (aci.SHEAR_FACTOR, "C.11.9") if grade == "DMI" else (aci.BRITTLE_SHEAR_FACTOR, "C.21.9.4")
    return demand.part.check(Kind.SHEAR, Text("shear"), f"NSR-10 {clause}", demand.shear, factor * nominal, "kN")


def needs_ties(grade: str, section: WallSection) -> bool:
    """C.14.3.6 is on all the vertical steel over the gross area, and C.21.9.6.5 on the ratio of one row of bars."""
    web, heavy = section.web, section.steel_area / section.area >= nsr10.TIED_RATIO
    if grade == "DMI":
        return heavy
    hooped = web.boundary and web.boundary.hoops
    return web.mesh.ratio(web.thickness) >= aci.tie_threshold(section.steel.fy) or (heavy and not hooped)


def hoop_checks(
    wall: TributaryWall, grade: str, bars: Boundary, hoops: Hoops, cover: float, fy: float, part: Part = WALL
) -> Iterator[Check]:
    cage, least = cage_of(bars, hoops, wall.thickness, cover), nsr10.GRADES[grade].hoop_factor * wall.fc / fy
    widest = nsr10.hoop_spacing_limit(grade, wall.thickness, bars.diameter, hoops.diameter, cage.leg_spacing)
    clause = "NSR-10 C.21.4.4" if grade == "DMO" else "NSR-10 C.21.9.6.4"
    yield part.check(Kind.HOOPS, Text("hoop spacing"), clause, hoops.spacing, widest, "mm")
    yield part.check(Kind.TIES, Text("hoop leg spacing"), clause, cage.leg_spacing, nsr10.LEG_SPACING_LIMIT, "mm")
    yield part.check(Kind.HOOPS, Text("hoop steel"), clause, least, cage.ratio, "%")


def element_ratio(bars: Boundary, thickness: float, cover: float) -> float:
    """The bars' area over that of the boundary element, which ends at its last hoop leg."""
    return bars.bars * bar_area(bars.diameter) / (confined_length(bars, cover) * thickness)


def storey_checks(
    wall: TributaryWall, grade: str, section: WallSection, demand: StoreyDemand, on_element_area: bool = False
) -> Iterator[Check]:
    check, web, fy = demand.part.check, section.web, section.steel.fy
    bars, horizontal = web.boundary, web.horizontal or web.mesh
    vertical, across, least = web.mesh.ratio(wall.thickness), horizontal.ratio(wall.thickness), demand.least_ratios
    yield from flexure_checks(section, demand)
    yield shear_check(wall, grade, horizontal, (horizontal.steel or section.steel).fy, demand)
    yield check(Kind.VERTICAL_STEEL, Text("vertical steel"), "NSR-10 C.14.3.2, C.21.9.2.1", least[0], vertical, "%")
    yield check(Kind.HORIZONTAL_STEEL, Text("horizontal steel"), "NSR-10 C.14.3.3, C.21.9.2.1", least[1], across, "%")
    spacing, widest = max(web.mesh.spacing, horizontal.spacing), min(3 * wall.thickness, aci.MAXIMUM_BAR_SPACING)
    yield check(Kind.BARS, Text("bar spacing"), "NSR-10 C.14.3.5", spacing, widest, "mm")
    if demand.needs_boundary:
        needed, provided = length_to_confine(section, demand), confined_length(bars, section.cover)
        yield check(Kind.CONFINEMENT, Text("confined length"), "NSR-10 C.21.9.6.4", needed, provided, "m")
        if bars and bars.hoops:
            low, high = nsr10.BOUNDARY_RATIOS
            ratio = (
                element_ratio(bars, wall.thickness, section.cover) if on_element_area else bars.ratio(wall.thickness)
            )
            yield check(Kind.END_STEEL, Text("least boundary steel"), "NSR-10 C.10.9.1", low, ratio, "%")
            yield check(Kind.END_STEEL, Text("most boundary steel"), "NSR-10 C.10.9.1", ratio, high, "%")
            yield from hoop_checks(wall, grade, bars, bars.hoops, section.cover, fy, demand.part)
    elif needs_ties(grade, section):
        ties = bars.hoops if bars and bars.hoops else Hoops(0, math.inf)
        limit = nsr10.tie_spacing_limit(grade, wall.thickness, web.mesh.diameter, ties.diameter)
        yield check(Kind.TIES, Text("tie spacing"), "NSR-10 C.14.3.6, C.21.9.6.5", ties.spacing, limit, "mm")
