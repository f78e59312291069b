"""The checks that suit a wall of any shape: on its strength and on its strains."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, product

from wallkit.codes import ds60_2011 as ds60
from wallkit.design import workings
from wallkit.design.bending import SIDES, bending_of
from wallkit.design.checks import WALL, Check, Kind, Part
from wallkit.design.demands import LoadCase, WallDemands
from wallkit.design.strains import StrainDemand, strain_demand
from wallkit.quantities import term
from wallkit.sections import Section
from wallkit.text import Text

# As tables of checks were released with them, which is shorter than their terms.
SENSE_NAMES = {"left_in_compression": Text("left in compression"), "right_in_compression": Text("right in compression")}


def compression_check(part: Part, area: float, fc: float, load: float, where: str) -> Check:
    limit, working = ds60.axial_limit(area, fc), partial(workings.axial_load, area, fc, load)
    return part.check(
        Kind.AXIAL_LOAD, Text("axial load"), "DS60 21.9.5.3", load, limit, "tonf", where=where, working=working
    )


def surface_check(part: Part, forces: Sequence[float], ratio: float, where: str) -> Check:
    name, working = Text("load and both moments"), partial(workings.both_moments, forces, ratio)
    return part.check(Kind.BIAXIAL, name, "ACI 22.4", ratio, 1.0, "-", where=where, working=working)


def axial_checks(section: Section, demands: WallDemands) -> Iterator[Check]:
    loads = sorted((case.axial_load, case.where) for case in demands.every_case)
    (least, stretched), (most, squeezed) = loads[0], loads[-1]
    yield compression_check(WALL, section.area, section.concrete.fc, most, squeezed)
    if least < 0:
        limit = -bending_of(section).whole("top").solver.design_axial_range[0]
        name = Text("axial tension")
        yield WALL.check(Kind.AXIAL_TENSION, name, "ACI 22.4.3", -least, limit, "tonf", where=stretched)


def biaxial_check(section: Section, demands: WallDemands) -> Check:
    """Both moments at once, each of either sign and raised by what the effective flange takes from its strength."""
    bending = bending_of(section)

    def moments(case: LoadCase, axis: int) -> Iterator[float]:
        height, moment = demands.height_above(case), case.moments[axis]
        for sign, side in zip((-1, 1), SIDES[axis], strict=True):
            readings = bending.readings(side, height)
            is_cut = moment and len(readings) > 1
            whole, effective = (each.design_moment(case.axial_load) for each in readings) if is_cut else (1, 1)
            yield sign * moment * (whole / effective if whole > effective > 0 else 1)

    places = {
        (case.axial_load, *pair): case.where
        for case in sorted(demands.every_case, key=lambda case: case.where)
        for pair in product(moments(case, 0), moments(case, 1))
    }
    forces = sorted(places)
    ratio, worst = bending.surface.largest_ratio(forces)
    return surface_check(WALL, forces[worst], ratio, places[forces[worst]])


def ds60_strains(section: Section, demands: WallDemands) -> dict[str, StrainDemand]:
    """By sense, for each leg: the curvature of DS60's eq. 21-7a, under the largest seismic load."""
    found = {}
    for axis, sides in enumerate(SIDES):
        for side in sides:
            sense = section.name_by_flange(f"{side}_in_compression")
            if section.stands_along(sense) and (roof := demands.roof_displacements[axis]):
                curvature = ds60.curvature_demand(roof, demands.height, section.depth(sense))
                found[sense] = strain_demand(section, demands.hinge_load, sense, curvature)
    return found


def strain_checks(section: Section, strains: dict[str, StrainDemand], demands: WallDemands) -> Iterator[Check]:
    for side in chain(*SIDES):
        sense = section.name_by_flange(f"{side}_in_compression")
        if (demand := strains.get(sense)) and demands.height / section.depth(sense) >= ds60.STRAIN_LIMIT_ASPECT:
            part = Part(SENSE_NAMES.get(sense) or term(sense), side=side)
            yield from fibre_checks(part, demand, demands.critical_section)


def fibre_checks(part: Part, demand: StrainDemand, where: str) -> Iterator[Check]:
    """A section that gives way before the curvature asked of it has no strain there, so the curvatures are compared."""
    check = partial(part.check, Kind.STRAIN, where=where, working=partial(workings.fibre_strain, demand))
    state, clause = demand.state, "DS60 21.9.5.4"
    if demand.past_the_end:
        ratio = demand.curvature / max(state.curvature, 1e-3 * demand.curvature)
        yield check(Text("curvature over ultimate"), clause, ratio, 1.0, "-")
    yield check(Text("concrete strain, by fibres"), clause, state.concrete_strain, ds60.STRAIN_LIMIT, "%")
