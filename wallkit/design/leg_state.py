"""What the clauses need to know of one leg of a wall, bent in its own plane."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from wallkit._arrays import Floats
from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.bending import SIDES, Bending, Moment, bending_of
from wallkit.design.checks import Part
from wallkit.design.demands import LoadCase, WallDemands
from wallkit.sections import Boundary, Leg, WallSection
from wallkit.sections.geometry import TOUCHING, unit_vector
from wallkit.text import Text

LEG_AXES = {"flange": 0, "web": 1}
LEG_NAMES = {"flange": Text("flange"), "web": Text("web")}
END_NAMES = {"flange": Text("flange end"), "web": Text("web end")}
JUNCTION_NAMES = {"flange": Text("flange junction"), "web": Text("web junction")}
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

    `neutral_axis` is the deepest of the seismic cases, and `stress` their largest on the elastic gross section. The
    rest is measured on the bars as laid, whatever they are called: `steel_ratio` within 0.15 l_w, `edge_ratio` where
    they are densest, and the thickest and the strongest of them.
    """

    side: str
    free: bool
    boundary: Boundary | None
    width: float
    neutral_axis: float
    stress: float
    steel_ratio: float
    edge_ratio: float
    bar_diameter: float
    fy: float

    @property
    def letter(self) -> str:
        """A is where a leg starts, and B where it ends."""
        return "A" if self.side == "bottom" else "B"


@dataclass(frozen=True)
class LegState:
    """`count` is 2 for the flanges of a C or I wall, which act together. `critical_height` is h_wcs.

    `height` is above the critical section. `shear` is the largest over the `wall_height`, and `amplified` holds each
    case with its V_e. `overstrength` is that which turns the largest shear into the largest V_e, and
    `yield_shear` is the largest Omega_v V_u.

    Where a wall is checked storey by storey, only some storeys are `in_hinge`, and one `is_critical`. A leg that has
    no hinge of its own is judged `by_stress`, and a short return `is_stub`. `title` is then the leg's name.
    """

    name: str
    leg: Leg
    count: int
    height: float
    wall_height: float
    critical_height: float
    roof_displacement: float
    bending: Moment
    shear: float
    overstrength: float
    dynamic_factor: float
    amplified: tuple[tuple[LoadCase, float], ...]
    yield_shear: float
    least_axial_stress: float
    is_pier: bool
    fc: float
    fy: float
    ends: tuple[End, ...]
    in_hinge: bool = True
    is_critical: bool = True
    by_stress: bool = False
    is_stub: bool = False
    title: str = ""

    @property
    def axis(self) -> int:
        return LEG_AXES[self.name]

    @property
    def part(self) -> Part:
        return Part(self.title or LEG_NAMES[self.name], self.name)

    @property
    def free_ends(self) -> list[End]:
        return [end for end in self.ends if end.free]

    @property
    def junctions(self) -> list[End]:
        return [end for end in self.ends if not end.free]

    def part_at(self, end: End) -> Part:
        if self.title:
            name = Text("{wall}, end {end}" if end.free else "{wall}, junction {end}", wall=self.title, end=end.letter)
            return Part(name, self.name, end.side)
        return Part((END_NAMES if end.free else JUNCTION_NAMES)[self.name], self.name, end.side)

    @property
    def moment(self) -> float:
        """M_u of the case and sense nearest to failing."""
        return self.bending.demand

    @property
    def moment_capacity(self) -> float:
        return self.bending.capacity

    @property
    def stretched_side(self) -> str:
        return next(side for side in SIDES[self.axis] if side != self.bending.side)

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
        return leg_shear_strength(self.leg, self.wall_height, self.fc, self.fy, self.least_axial_stress) * self.count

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


def leg_shear_strength(leg: Leg, height: float, fc: float, fy: float, axial_stress: float = 0.0) -> float:
    """`fy` is the section's, for horizontal bars that have no steel of their own."""
    area, bars = leg.length * leg.thickness, leg.horizontal
    ratio, fy = (bars.ratio(leg.thickness), bars.steel.fy if bars.steel else fy) if bars else (0.0, fy)
    return min(aci.shear_strength(area, height / leg.length, fc, ratio, fy, axial_stress), aci.shear_limit(area, fc))


def leg_state(section: WallSection, name: str, demands: WallDemands, critical_section_ratio: float) -> LegState:
    leg, axis, bending = section.legs[name], LEG_AXES[name], bending_of(section)
    critical_height = max(demands.height - critical_section_ratio * leg.length, 0.1 * demands.height)
    dynamic_factor = aci.dynamic_shear_factor(demands.storeys, critical_height, leg.length)
    is_pier = section.flange is None and aci.is_wall_pier(demands.clear_height, leg.length, leg.thickness)

    factors = _overstrengths(bending, demands, axis, critical_height / leg.length)
    if is_pier:
        factors = {case: max(factor, aci.MAXIMUM_AMPLIFICATION / dynamic_factor) for case, factor in factors.items()}
    amplified = {case: aci.capacity_shear(case.shears[axis], factors[case], dynamic_factor) for case in factors}
    shear, overstrength = max((case.shears[axis], factor) for case, factor in factors.items())
    if shear:
        overstrength = max(overstrength, max(amplified.values()) / (dynamic_factor * shear))
    return LegState(
        name,
        leg,
        section.leg_count(name),
        demands.height,
        demands.wall_height,
        critical_height,
        demands.roof_displacements[axis],
        bending.governing_moment(demands, axis),
        shear,
        overstrength,
        dynamic_factor,
        tuple(amplified.items()),
        max((factor * case.shears[axis] for case, factor in factors.items() if case.shears[axis]), default=0.0),
        min(case.axial_load for case in demands.every_case) / section.area,
        is_pier,
        section.concrete.fc,
        section.steel.fy,
        tuple(_end(section, name, side, demands, bending) for side in SIDES[axis]),
    )


def _overstrengths(bending: Bending, demands: WallDemands, axis: int, aspect: float) -> dict[LoadCase, float]:
    """Omega_v for each case: the largest of any combination of its earthquake, at the critical section.

    Where that is not known, any section that bends as much as the case does could be it. So one more case, which
    may move the largest moment, can never lower a shear.
    """
    loading = [case for case in demands.every_case if case.shears[axis] or case.moments[axis]] or demands.cases[:1]
    critical = {case.place for case in demands.cases}
    by_place: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    peaks: dict[str, float] = defaultdict(float)
    for case in demands.every_case:
        peaks[case.place] = max(peaks[case.place], math.hypot(*case.moments))
    for case in loading:
        found = by_place[case.place]
        is_capped = aspect >= aci.SLENDER_ASPECT and found[case.earthquake] > aci.MAXIMUM_AMPLIFICATION
        if case.place in critical or not (demands.is_known or is_capped):
            probable = bending.probable_moment(axis, case.axial_load, demands.height_above(case))
            factor = aci.overstrength_factor(probable, case.moments[axis], aspect)
            found[case.earthquake] = max(found[case.earthquake], factor)

    def overstrength(case: LoadCase) -> float:
        moment = math.hypot(*case.moments)
        places = critical if demands.is_known else {place for place, peak in peaks.items() if peak >= moment}
        # An earthquake that does not load the critical section leaves all of its strength to spare.
        return max(by_place[place][case.earthquake] for place in places) or aci.overstrength_factor(1, 0, aspect)

    return {case: overstrength(case) for case in loading}


def bars_in_leg(section: WallSection, name: str) -> np.ndarray:
    """Which of the section's bars lie within that leg's thickness; the top flange's, where there are two."""
    x, y = section._bar_points.T
    thickness = section.legs[name].thickness
    return np.abs(x) < thickness / 2 if name == "web" else y > section.web.length - thickness


def yield_stresses(section: WallSection) -> Floats:
    return np.array([(bar.steel or section.steel).fy for bar in section.bars])


def _end(section: WallSection, name: str, side: str, demands: WallDemands, bending: Bending) -> End:
    leg, free = section.legs[name], side in FREE_ENDS[section.shape]
    crossing = section.flange if name == "web" else section.web
    towards, reach = unit_vector(section.angle(f"{side}_in_compression")), aci.END_ZONE_RATIO * leg.length
    depths = (section._corners @ towards).max() - section._bar_points @ towards
    inside, stresses = bars_in_leg(section, name), yield_stresses(section)
    near = inside & (depths <= max(reach, depths[inside].min()) + TOUCHING)
    # Weaker bars than the section's count for less towards a least ratio.
    counted = section._bar_areas * np.minimum(stresses / section.steel.fy, 1) * (depths <= reach + TOUCHING)
    at_corner = not free and name == "flange"
    seismic = [case for case in demands.every_case if case.is_seismic]
    return End(
        side,
        free,
        leg.boundary if free else None if at_corner else section.junction,
        crossing.length if crossing and not free else leg.thickness,
        bending.neutral_axis(side, demands.hinge_load, demands.height),
        max(bending.elastic_stress(side, case, demands.height_above(case)) for case in seismic),
        float(counted @ near) / (reach * leg.thickness),
        # The bars in a flange's corner are the web's, and are checked with it.
        leg.mesh.ratio(leg.thickness)
        if at_corner
        else densest(depths[inside], section._bar_areas[inside], reach) / leg.thickness,
        2 * math.sqrt(section._bar_areas[near].max() / math.pi),
        float(stresses[near].max()),
    )


def densest(depths: Floats, areas: Floats, reach: float) -> float:
    """Steel per length of wall at an edge, as in ACI 318-19's Fig. R18.10.6.5.

    It is the most of any group of rows from the edge, each over the length up to the next row; and of the leading
    rows that are alike, over their span and a cover at each end.
    """
    rows, which = np.unique(depths.round(6), return_inverse=True)
    by_row = np.bincount(which, areas)
    if len(rows) < 2:
        return float(by_row[0] / (2 * rows[0]))
    totals, gaps = np.cumsum(by_row), np.diff(rows)
    groups = (totals[:-1] / (rows[1:] - rows[0]))[rows[:-1] <= max(reach, rows[0])]
    alike = int(np.cumprod(np.isclose(by_row[1:], by_row[0]) & np.isclose(gaps, gaps[0], atol=1e-5)).sum())
    return float(max(groups.max(), totals[alike] / (rows[alike] + rows[0]) if alike else 0.0))
