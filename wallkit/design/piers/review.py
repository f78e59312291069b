"""Check one storey of a pier against ACI 318-19 and DS60: each leg in its own plane, and then the whole section."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from wallkit._arrays import Floats
from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.bending import Moment
from wallkit.design.boundaries import end_checks
from wallkit.design.checks import Check, Part
from wallkit.design.demands import LoadCase
from wallkit.design.leg_state import End, LegState
from wallkit.design.piers.demands import ANY_EARTHQUAKE, NO_EARTHQUAKE, Actions, LegDemands, PierDemands
from wallkit.design.piers.reinforced import SIDES, Reinforced, reinforce
from wallkit.design.review import material_checks, moment_check, web_checks
from wallkit.design.shear import joint_check, shear_across, shear_checks
from wallkit.design.strains import StrainDemand, strain_demand
from wallkit.design.wall_checks import compression_check, fibre_checks, surface_check
from wallkit.errors import WallkitError
from wallkit.sections.solver import LEAST_LIKELY_FORCE
from wallkit.structures.building.layout import WallBars
from wallkit.text import Text

BarsOf = Callable[[PierDemands], tuple[WallBars, ...] | None]
"""Gives the bars of each of a pier's legs, or None if any has none."""


class LegReview(NamedTuple):
    """`strains` are by the compressed side. `doubts` withhold a pass."""

    reinforced: Reinforced
    state: LegState
    checks: list[Check]
    strains: dict[str, StrainDemand]
    doubts: list[str]


def review_leg(demands: LegDemands, bars_of: BarsOf) -> LegReview:
    reinforced = _of_leg(demands, bars_of)
    assert reinforced
    state, laid, actions = _state(demands, reinforced, bars_of), reinforced.laid, demands.actions
    checks = [
        *material_checks(state.part.detail, state.fc, state.fy),
        *web_checks(state, demands.clear_height, laid.cover),
    ]
    checks += [] if state.is_stub else [moment_check(state.part, Text("moment"), state.bending)]
    steel, joints = reinforced.leg_steel * min(state.fy, aci.MAXIMUM_FRICTION_YIELD), []
    for case, shear in state.amplified:
        # The least load of that earthquake acts at the joint, with the share of it that the leg has.
        least = float(actions.loads[actions.earthquakes == int(case.earthquake)].min())
        load = least * state.shear_area / reinforced.section.area
        joints.append(joint_check(state, shear, steel, load, case.where, True))
    checks += [*shear_checks(state, "both"), max(joints, key=lambda check: check.usage)]
    if demands.part.spans != demands.pier.shape.whole.spans and ANY_EARTHQUAKE not in actions.earthquakes:
        # The whole of a sprawling pier would hide one leg that is overloaded.
        load, where = demands.largest_load(NO_EARTHQUAKE)
        checks.append(compression_check(state.part, reinforced.section.area, state.fc, load, where))
    for end in state.ends:
        checks += end_checks(laid, state, end)
    review = LegReview(reinforced, state, checks, {}, [])
    is_slender = state.height / state.leg.length >= ds60.STRAIN_LIMIT_ASPECT
    if state.is_critical and demands.displacement:
        load, where = demands.largest_load()
        curvature = max(ds60.curvature_demand(demands.displacement, state.height, state.leg.length), 1e-8)
        for end in state.ends:
            try:
                found = review.strains[end.side] = _strain(reinforced, load, end.side, curvature)
            except WallkitError as error:
                review.doubts.append(
                    Text("The strains of {wall} were not found. {error}", wall=state.title, error=str(error))
                )
                break
            checks += fibre_checks(state.part_at(end), found, where) if is_slender else ()
    return review


@lru_cache(maxsize=256)
def _strain(reinforced: Reinforced, load: float, side: str, curvature: float) -> StrainDemand:
    load = load if abs(load) > LEAST_LIKELY_FORCE else 0.0
    return strain_demand(reinforced.confined, load, f"{side}_in_compression", curvature)


def _of_leg(demands: LegDemands, bars_of: BarsOf) -> Reinforced | None:
    bars = bars_of(demands.pier)
    return reinforce(demands.pier.shape, demands.part, bars, demands.materials) if bars else None


def _state(demands: LegDemands, reinforced: Reinforced, bars_of: BarsOf) -> LegState:
    actions, shape, leg = demands.actions, demands.pier.shape, reinforced.laid.web
    dynamic = aci.dynamic_shear_factor(demands.storeys, demands.height, leg.length)
    is_pier = len(shape.legs) == 1 and aci.is_wall_pier(demands.clear_height, leg.length, leg.thickness)
    factors = _overstrengths(demands, bars_of, demands.height / leg.length)
    if is_pier:
        factors = np.maximum(factors, aci.MAXIMUM_AMPLIFICATION / dynamic)
    shears, is_seismic = actions.shears[:, 1], actions.earthquakes != NO_EARTHQUAKE
    factors = np.where(is_seismic, np.minimum(factors, 1e3), 1 / dynamic)
    amplified = np.minimum(factors * dynamic, aci.MAXIMUM_AMPLIFICATION) * shears
    shear, largest = float(shears.max()), int(amplified.argmax())
    kinds = actions.earthquakes
    worst = [int(np.where(kinds == kind, shears, -1).argmax()) for kind in np.unique(kinds)]
    is_own = demands.own_cases | (kinds == kinds[largest])
    return LegState(
        "web",
        leg,
        1,
        demands.height,
        demands.wall_height,
        demands.height,
        demands.displacement or 0.0,
        _governing_moment(actions, demands.own_cases, reinforced),
        shear,
        float(factors[largest] if shears[largest] == shear else amplified[largest] / (dynamic * shear)),
        dynamic,
        tuple((_case(actions, row), float(amplified[row])) for row in worst),
        float((factors * shears).max()),
        float(actions.loads[is_own].min()) / reinforced.section.area,
        is_pier,
        demands.materials.fc,
        demands.materials.steel.fy,
        tuple(_end(demands, reinforced, end) for end in range(2)),
        in_hinge=demands.in_hinge and not shape.is_stub(demands.part.leg),
        is_critical=demands.is_critical and not shape.is_stub(demands.part.leg),
        by_stress=demands.by_stress,
        is_stub=shape.is_stub(demands.part.leg),
        title=demands.name,
    )


def _case(actions: Actions, row: int) -> LoadCase:
    forces = (tuple(each[row].tolist()) for each in (actions.shears, actions.moments))
    return LoadCase(actions.where[row], float(actions.loads[row]), *forces, earthquake=str(actions.earthquakes[row]))


def _overstrengths(demands: LegDemands, bars_of: BarsOf, aspect: float) -> Floats:
    """Omega_v for each case: the largest of any combination of its earthquake, at the leg's critical section."""
    own = demands.actions.earthquakes
    if aspect <= aci.OVERSTRENGTH_ASPECT:
        return np.ones(len(own))
    if demands.critical is None or not (reinforced := _of_leg(demands.critical, bars_of)):
        return np.full(len(own), np.inf)
    actions = demands.critical.actions
    probable = np.max([solver.nominal_values(actions.loads)[0] for solver in reinforced.probable_solvers], axis=0)
    ratios = np.maximum(probable / np.maximum(actions.moments[:, 1], 1.0), 1.5)
    by_kind = {kind: ratios[actions.is_bottom & (actions.earthquakes == kind)] for kind in set(own.tolist())}
    return np.array([by_kind[kind].max() if len(by_kind[kind]) else np.inf for kind in own.tolist()])


def _governing_moment(actions: Actions, counts: np.ndarray, reinforced: Reinforced) -> Moment:
    demands = np.maximum(actions.moments[:, 1], 1.0)
    capacities = np.array([solver.design_moments(actions.loads) for solver in reinforced.solvers])
    side, row = np.unravel_index(np.where(counts, capacities / demands, np.inf).argmin(), capacities.shape)
    demand, capacity = float(demands[row]), float(capacities[side, row])
    if capacity <= 0:
        # The load alone is too much, so the strength is taken along the line of both forces, as a finite ratio.
        solver, load = reinforced.solvers[side], actions.loads[row : row + 1]
        share = brentq(lambda share: solver.design_moments(share * load)[0] - share * demand, 0, 1, xtol=1e-5)
        capacity = min(max(share, 1e-4), 1 - 1e-6) * demand
    return Moment(demand, capacity, SIDES[side], _case(actions, int(row)))


def _end(demands: LegDemands, reinforced: Reinforced, end: int) -> End:
    outline, actions, leg = demands.part.outline, demands.actions, reinforced.leg
    edge = abs(end * leg.length - outline.centroid[1])
    stresses = actions.loads / outline.area + actions.moments[:, 1] * edge / outline.inertia[1, 1]
    return End(
        SIDES[end],
        leg.free[end],
        reinforced.laid.ends[end],
        demands.part.widths[end],
        float(reinforced.solvers[end].nominal_values(demands.largest_load()[0])[1]),
        float(stresses.max(where=actions.earthquakes != NO_EARTHQUAKE, initial=0.0)),
        *reinforced.end_steel[end],
        demands.materials.steel.fy,
    )


def axial_check(demands: PierDemands) -> Check:
    """The one check that needs no bars."""
    actions, row = demands.actions, int(demands.actions.loads.argmax())
    area, load = demands.shape.whole.outline.area, float(actions.loads[row])
    return compression_check(Part(Text("whole pier")), area, demands.materials.fc, load, actions.where[row])


def review_pier(demands: PierDemands, bars: tuple[WallBars, ...], above: float = -1.0) -> Iterator[Check]:
    """A design need not know the ratio of both moments unless it is `above` 1, which spares most of the time."""
    actions, part = demands.actions, Part(Text("whole pier"))
    reinforced = reinforce(demands.shape, demands.shape.whole, bars, demands.materials)
    yield axial_check(demands)
    ratio, forces, row = _largest_ratio(demands, reinforced, above)
    yield surface_check(part, forces, ratio, actions.where[row])
    if len(demands.shape.legs) == 1:
        check = shear_across(part, reinforced.laid.web, reinforced.section, demands.materials.fc)
        checks = map(check, actions.shears[:, 0].tolist(), actions.loads.tolist(), actions.where)
        yield max(checks, key=lambda each: each.demand / max(each.capacity, aci.SHEAR_FACTOR))


def _largest_ratio(demands: PierDemands, reinforced: Reinforced, above: float) -> tuple[float, list[float], int]:
    """Both moments at once, each of either sign."""
    actions = demands.actions
    # A straight wall's two faces are alike.
    senses = product((1, -1)[: min(len(demands.shape.legs), 2)], (1, -1))
    forces = np.concatenate(
        [np.column_stack([actions.loads, actions.moments * signs @ actions.axes]) for signs in senses]
    )
    ratio, worst = reinforced.surface.largest_ratio(forces, above)
    return ratio, forces[worst].tolist(), worst % len(actions.loads)


def located(checks: list[Check], place: str) -> tuple[Check, ...]:
    """Each says at least in which storey it is."""
    return tuple(check if check.where else replace(check, where=place) for check in checks)
