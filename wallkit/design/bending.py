"""A wall's strength in bending, on its whole section and on the part that its effective flanges leave."""

import math
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from wallkit.codes import aci318_2019 as aci
from wallkit.design.demands import LoadCase, WallDemands
from wallkit.sections import Rectangle, Section, WallSection
from wallkit.sections.biaxial import InteractionSurface
from wallkit.sections.geometry import TOUCHING, unit_vector
from wallkit.sections.strength import StrengthSolver

# For each axis of the section, the sides that bending along it compresses.
SIDES = (("left", "right"), ("bottom", "top"))


@dataclass(frozen=True, repr=False, kw_only=True)
class _Effective(Section):
    """Parts of a section, which need not touch. Moments stay about the whole's centroid, where the forces are given."""

    about: tuple[float, float]

    def __post_init__(self) -> None:
        """The whole was checked."""

    @cached_property
    def centroid(self) -> tuple[float, float]:
        return self.about


class Moment(NamedTuple):
    """M_u and phi M_n of a `case`, with that `side` compressed."""

    demand: float
    capacity: float
    side: str
    case: LoadCase

    @property
    def usage(self) -> float:
        return self.demand / self.capacity if self.capacity > 0 else math.inf if self.demand else 0.0


class Reading:
    """The whole section or its effective part, with one side compressed."""

    def __init__(self, section: Section, side: str) -> None:
        self.section, self.sense = section, f"{side}_in_compression"
        self.solver = StrengthSolver(section, self.sense)
        self.design_moment = cache(self.solver.design_moment)

    @cached_property
    def probable_solver(self) -> StrengthSolver:
        return StrengthSolver(self.section, self.sense, aci.PROBABLE_STRESS_RATIO)

    @cached_property
    def modulus(self) -> float:
        """About its own centroid."""
        section, towards = self.section, unit_vector(self.section.angle(self.sense))
        centre = sum(part.area * part.corners.mean(axis=0) for part in section.rectangles) / section.area
        shift = (centre - np.array(section.centroid)) @ towards
        edge = ((section._corners - centre) @ towards).max()
        return float((section.inertia(self.sense) - section.area * shift**2) / edge)


class Bending:
    """Keeps the solvers of one section, since storeys, walls and checks ask for the same ones."""

    def __init__(self, section: Section) -> None:
        self.section = section
        self.whole = cache(partial(Reading, section))
        self._effective = cache(partial(_effective_section, section))
        self.readings = cache(self._readings)

    @cached_property
    def surface(self) -> InteractionSurface:
        return InteractionSurface(self.section)

    def _readings(self, side: str, height_above: float) -> list[Reading]:
        """The whole section, and the effective one if that is less. Each check takes the worse."""
        effective = self._effective(int(side in SIDES[1]), height_above)
        return [self.whole(side)] if effective is self.section else [self.whole(side), Reading(effective, side)]

    def probable_moment(self, axis: int, load: float, height_above: float) -> float:
        """M_pr, in the stronger sense."""
        readings = [reading for side in SIDES[axis] for reading in self.readings(side, height_above)]
        return max(state.moment if (state := each.probable_solver.nominal(load)) else 0.0 for each in readings)

    def neutral_axis(self, side: str, load: float, height_above: float) -> float:
        """The whole depth, where the load is too much to carry; none, where it is too much tension."""
        states = [(r.solver.nominal(load), r.solver.depth * (load > 0)) for r in self.readings(side, height_above)]
        return max(state.neutral_axis_depth if state else otherwise for state, otherwise in states)

    def elastic_stress(self, side: str, case: LoadCase, height_above: float) -> float:
        """At that edge of the gross section. Gravity is spread over all of it, and bending over the effective part."""
        modulus = min(reading.modulus for reading in self.readings(side, height_above))
        return case.axial_load / self.section.area + case.moments[int(side in SIDES[1])] / modulus

    def governing_moment(self, demands: WallDemands, axis: int) -> Moment:
        """Of the case and the sense nearest to failing."""
        bent = [case for case in demands.every_case if case.moments[axis]] or demands.cases
        found = (self._moment(case, side, demands.height_above(case)) for case in bent for side in SIDES[axis])
        return max(found, key=lambda moment: (moment.usage, -moment.capacity, moment.case.where))

    def _moment(self, case: LoadCase, side: str, height_above: float) -> Moment:
        demand, load = case.moments[int(side in SIDES[1])], case.axial_load
        readings = self.readings(side, height_above)
        capacity = min(reading.design_moment(load) for reading in readings)
        if capacity <= 0 < demand:
            # The load alone is too much, so the strength is taken along the line of both forces, as a finite ratio.
            share = brentq(lambda s: min(each.solver.design_moment(s * load) for each in readings) - s * demand, 0, 1)
            capacity = min(share, 1 - 1e-6) * demand
        return Moment(demand, capacity, side, case)


@lru_cache(maxsize=8)
def bending_of(section: Section) -> Bending:
    return Bending(section)


def _effective_section(section: Section, axis: int, height_above: float) -> Section:
    """For bending along `axis`: what lies within reach of a leg that runs that way (ACI 318-19, 18.10.5.2)."""
    if not isinstance(section, WallSection) or section.flange is None:
        return section
    reach, across = aci.effective_overhang(height_above), 1 - axis
    legs = section.rectangles[:1] if axis else section.rectangles[1:]
    spans = sorted((part.corners[0, across] - reach, part.corners[2, across] + reach) for part in legs)
    if spans[0][1] >= spans[-1][0]:
        spans = [(spans[0][0], spans[-1][1])]
    parts = []
    for part in section.rectangles:
        for start, stop in spans:
            low, high = part.corners[[0, 2]]
            low[across], high[across] = max(low[across], start), min(high[across], stop)
            if high[across] - low[across] >= 0.01:
                parts.append(Rectangle(*low.tolist(), *(high - low).tolist()))
    if math.isclose(sum(part.area for part in parts), section.area):
        return section
    places = section._bar_points[:, across]
    kept = np.any([(places >= start - TOUCHING) & (places <= stop + TOUCHING) for start, stop in spans], axis=0)
    bars = tuple(bar for bar, keep in zip(section.bars, kept, strict=True) if keep)
    return _Effective(tuple(parts), bars, section.concrete, section.steel, about=section.centroid)
