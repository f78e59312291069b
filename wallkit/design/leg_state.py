"""What the clauses need to know of one leg of a wall, bent in its own plane."""

from dataclasses import dataclass

import numpy as np

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.demands import WallDemands
from wallkit.sections import Boundary, Leg, WallSection
from wallkit.sections.geometry import TOUCHING, unit_vector
from wallkit.sections.strength import StrengthSolver

# Each leg's axis in the section, and the sides at its two ends.
LEG_AXES = {"flange": (0, ("left", "right")), "web": (1, ("bottom", "top"))}
FREE_ENDS = {
    "rectangular": ("bottom", "top"),
    "T": ("bottom", "left", "right"),
    "L": ("bottom", "right"),
    "C": ("right",),
    "I": ("left", "right"),
}


@dataclass(frozen=True)
class End:
    """One end of a leg, when compressed. Where it is not `free`, another leg crosses it and gives it its `width`.

    `neutral_axis` is the deepest of the seismic cases, `stress` their largest on the elastic gross section, and
    `steel_ratio` that of the vertical bars within 0.15 l_w.
    """

    side: str
    free: bool
    boundary: Boundary | None
    width: float
    neutral_axis: float
    stress: float
    steel_ratio: float


@dataclass(frozen=True)
class LegState:
    """`count` is 2 for the flanges of a C or I wall, which act together. `critical_height` is h_wcs.

    `moment` and `moment_capacity` are of the case and sense nearest to failing, which stretches `stretched_side`.
    """

    name: str
    leg: Leg
    count: int
    height: float
    critical_height: float
    roof_displacement: float
    moment: float
    moment_capacity: float
    stretched_side: str
    shear: float
    overstrength: float
    dynamic_factor: float
    fc: float
    fy: float
    ends: tuple[End, ...]

    @property
    def shear_area(self) -> float:
        return self.count * self.leg.length * self.leg.thickness

    @property
    def capacity_shear(self) -> float:
        """V_e."""
        return aci.capacity_shear(self.shear, self.overstrength, self.dynamic_factor)

    @property
    def shear_limit(self) -> float:
        return aci.shear_limit(self.shear_area, self.fc)

    @property
    def shear_strength(self) -> float:
        """V_n, with the leg's horizontal bars."""
        return leg_shear_strength(self.leg, self.height, self.fc, self.fy) * self.count

    @property
    def is_slender(self) -> bool:
        return self.critical_height / self.leg.length >= aci.SLENDER_ASPECT

    @property
    def critical_neutral_axis(self) -> float:
        """By ACI 318-19."""
        return aci.critical_neutral_axis(self.leg.length, self.roof_displacement, self.critical_height)

    @property
    def ds60_neutral_axis(self) -> float:
        return ds60.critical_neutral_axis(self.leg.length, self.roof_displacement, self.height)


def leg_shear_strength(leg: Leg, height: float, fc: float, fy: float) -> float:
    area, ratio = leg.length * leg.thickness, leg.horizontal.ratio(leg.thickness) if leg.horizontal else 0.0
    return min(aci.shear_strength(area, height / leg.length, fc, ratio, fy), aci.shear_limit(area, fc))


def governing_moment(solver: StrengthSolver, demands: WallDemands, axis: int) -> tuple[float, float]:
    """M_u and phi M_n, of the case that is nearest to failing."""
    capacities = {load: solver.design_moment(load) for load in {case.axial_load for case in demands.cases}}
    return max(((case.moments[axis], capacities[case.axial_load]) for case in demands.cases), key=_usage)


def _usage(moments: tuple[float, float]) -> tuple[float, float]:
    demand, capacity = moments
    return demand / capacity if capacity > 0 else np.inf, demand - capacity


def leg_state(section: WallSection, name: str, demands: WallDemands, critical_section_ratio: float) -> LegState:
    leg, (axis, sides) = section.legs[name], LEG_AXES[name]
    senses = [f"{side}_in_compression" for side in sides]
    solvers = [StrengthSolver(section, sense) for sense in senses]
    seismic = [case for case in demands.cases if case.is_seismic]
    shear = max(case.shears[axis] for case in seismic)
    critical_height = max(demands.height - critical_section_ratio * leg.length, 0.1 * demands.height)

    # Only the cases that give this leg its design shear: torsion's small moments would make any ratio huge.
    governing = [case for case in seismic if case.shears[axis] >= shear * (1 - 1e-9)]
    probable = [StrengthSolver(section, sense, aci.PROBABLE_STRESS_RATIO) for sense in senses]
    overstrength = max(
        aci.overstrength_factor(state.moment if state else 0.0, case.moments[axis], critical_height / leg.length)
        for case in governing
        for state in (solver.nominal(case.axial_load) for solver in probable)
    )
    crossing = section.flange if name == "web" else section.web
    moments = [governing_moment(solver, demands, axis) for solver in solvers]
    weakest = int(_usage(moments[1]) > _usage(moments[0]))
    ends = []
    for side, sense, solver in zip(sides, senses, solvers, strict=True):
        free, state = side in FREE_ENDS[section.shape], solver.nominal(max(case.axial_load for case in seismic))
        modulus = section.inertia(sense) / solver.fibres.compressed_edge
        ends.append(
            End(
                side,
                free,
                leg.boundary if free else section.junction if name == "web" else None,
                crossing.length if crossing and not free else leg.thickness,
                state.neutral_axis_depth if state else leg.length,
                max(case.axial_load / section.area + case.moments[axis] / modulus for case in seismic),
                _end_steel_ratio(section, name, sense),
            )
        )
    return LegState(
        name,
        leg,
        section.leg_count(name),
        demands.height,
        critical_height,
        demands.roof_displacements[axis],
        *moments[weakest],
        sides[1 - weakest],
        shear,
        overstrength,
        aci.dynamic_shear_factor(demands.storeys, critical_height, leg.length),
        section.concrete.fc,
        section.steel.fy,
        tuple(ends),
    )


def _end_steel_ratio(section: WallSection, name: str, sense: str) -> float:
    """Within the leg's own thickness; of the top flange, where there are two."""
    leg, points = section.legs[name], section._bar_points
    inside = (
        np.abs(points[:, 0]) < leg.thickness / 2 if name == "web" else points[:, 1] > section.web.length - leg.thickness
    )
    towards, reach = unit_vector(section.angle(sense)), aci.END_ZONE_RATIO * leg.length
    near = points @ towards >= (section._corners @ towards).max() - reach - TOUCHING
    return float(section._bar_areas @ (inside & near)) / (reach * leg.thickness)
