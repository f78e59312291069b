"""The walls of the annex, with their sections rebuilt by one rule, and the readings that depart from it."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from scipy.optimize import brentq

from wallkit.codes import ds60_2011 as ds60
from wallkit.design import bohl_adebar_hinge_length
from wallkit.design.strains import elastic_limit
from wallkit.errors import require_choice, require_range
from wallkit.materials import ElastoplasticSteel, KentPark, Mander
from wallkit.sections import Boundary, Leg, Mesh, WallSection, wall_section
from wallkit.studies.caceres2012.buildings import PUBLICATION
from wallkit.text import Text
from wallkit.units import cm, tonf

# The thesis takes 1 MPa as 100 tonf/m2.
FC, EC, FY = 2500 * tonf, 2.35e6 * tonf, 42_000 * tonf
LAWS = {"mander": Mander, "kent_park": KentPark}
READINGS = ("annex", "rule")
OTHER_SENSE = {"flange_in_tension": "flange_in_compression", "flange_in_compression": "flange_in_tension"}
WEB_RATIO, TENSION_FACTOR = 0.0025, 0.9
EQUATIONS = ("21-7a", "21-7b")
END_SHARE, END_SPACING, MESH_SPACING, COVER = 0.1, 0.1, 0.2, 0.03


@dataclass(frozen=True)
class WallCase:
    """A wall pushed in one direction. Its load is in N, its lengths and displacement in m, its curvature in 1/m.

    `length` is the l_w of DS60, and `shear_span` is None where not printed. `skew`, in degrees, is the turn of the
    neutral axis: the thesis takes that of the wall's two moments. It is negative where it is turned against them.
    """

    wall: str
    direction: str
    section: WallSection
    sense: str
    skew: float
    axial_load: float
    height: float
    length: float
    elastic_displacement: float
    elastic_curvature: float
    shear_span: float | None

    @property
    def angle(self) -> float:
        """Of the compressed side, in degrees. An L's turns the way that its product of inertia turns its moment."""
        return self.section.angle(self.sense) - self.skew

    @property
    def hinge_lengths(self) -> dict[str, float]:
        """In m, by rule."""
        lengths = {"half_length": self.length / 2}
        if self.shear_span is not None:
            ratio = self.axial_load / (FC * self.section.area)
            lengths["bohl_adebar"] = bohl_adebar_hinge_length(self.length, self.shear_span, ratio)
        return lengths

    def curvature(self, equation: str, roof_displacement: float, hinge_length: float) -> float:
        """The demand by DS60's `21-7a` or `21-7b`, in 1/m, from a displacement and a hinge length in m."""
        require_choice("equation", equation, EQUATIONS)
        if equation == "21-7a":  # Whose l_w is two hinge lengths.
            return ds60.curvature_demand(roof_displacement, self.height, 2 * hinge_length)
        elastic = self.elastic_displacement, self.elastic_curvature
        return ds60.curvature_demand_with_yield(roof_displacement, self.height, hinge_length, *elastic)


@lru_cache(maxsize=16)
def wall_cases(
    end_ratio: float = 0.02,
    web_ratio: float = WEB_RATIO,
    concrete_law: str = "mander",
    axial_load_factor: float = 1.0,
    b2_skew: str = "annex",
    tension_walls: str = "annex",
) -> tuple[WallCase, ...]:
    """Every wall and direction that has a table of strains. The steel ratios are fractions, not percentages.

    The last two take `annex`, for what readings.csv infers from the annex's strains, or `rule`, to rebuild those
    walls as the rest are. Under `annex`, the walls in net tension have steel of their own, whatever the two ratios.
    """
    require_range("end_ratio", end_ratio, 0.0025, 0.08)
    require_range("web_ratio", web_ratio, 0.001, 0.02)
    require_range("axial_load_factor", axial_load_factor, 0, 5)
    require_choice("concrete_law", concrete_law, LAWS)
    chosen = {"b2_skew": b2_skew, "tension_walls": tension_walls}
    for name, choice in chosen.items():
        require_choice(name, choice, READINGS)
    inferred = {parameter for parameter, choice in chosen.items() if choice == "annex"}
    cases = []
    for key, row in _rows(frozenset(inferred)).items():
        ends, web = (end_ratio, web_ratio) if row.bars == "nominal" else _steel_for_yield(key)
        # The ends get at least what the wall needs for its net tension.
        tension = -row.axial_load_tonf * tonf * axial_load_factor
        end_area = 2 * END_SHARE * row.web_length_m * row.thickness_m
        needed = (tension / (TENSION_FACTOR * FY) - web * (row.area_m2 - end_area)) / end_area
        cases.append(_case(row, _rebuild(row, max(ends, needed), web, concrete_law), axial_load_factor))
    return tuple(cases)


def other_readings(**options: Any) -> dict[Text, tuple[WallCase, ...]]:
    """The `wall_cases` of those options, with each choice that was made in view of the annex undone in turn."""
    cases = wall_cases(**options)
    guessed = set(PUBLICATION.inputs("strain_cases").query("sense_from == 'neutral axes'")["wall"])  # not shown
    flipped = tuple(replace(c, sense=OTHER_SENSE[c.sense]) if c.wall in guessed else c for c in cases)
    law = next(name for name in LAWS if name != options.get("concrete_law", "mander"))
    return {
        Text("the skew of B2"): wall_cases(**options | {"b2_skew": "rule"}),
        Text("the sections of the walls in net tension"): wall_cases(**options | {"tension_walls": "rule"}),
        Text("the side of the flange in A5 and C2"): flipped,
        Text("the concrete's stress-strain law"): wall_cases(**options | {"concrete_law": law}),
    }


@lru_cache
def _rows(inferred: frozenset[str]) -> dict[tuple[str, str], Any]:
    """All that is given of each case, with the readings of those parameters in place of the rule's."""
    keys = "wall", "direction"
    table = PUBLICATION.inputs("strain_cases", *keys).assign(turn=1, bars="nominal")
    table = table.join(PUBLICATION.inputs("wall_forces", *keys))
    table = table.join(PUBLICATION.inputs("cracking", *keys)["inertia_m4"])
    readings = PUBLICATION.inputs("readings", *keys)
    table.update(readings[readings["parameter"].isin(inferred)])
    return {(row.wall, row.direction): row for row in table.reset_index().itertuples()}


def _case(row: Any, section: WallSection, load_factor: float = 1.0) -> WallCase:
    minor, major = sorted([abs(row.moment_2_tonf_m), abs(row.moment_3_tonf_m)])
    return WallCase(
        row.wall,
        row.direction,
        section,
        row.sense,
        row.turn * math.degrees(math.atan2(minor, major)),
        row.axial_load_tonf * tonf * load_factor,
        row.height_m,
        row.length_m,
        row.elastic_displacement_cm * cm,
        row.elastic_curvature_per_m,
        None if math.isnan(row.shear_span_m) else row.shear_span_m,
    )


@lru_cache
def _steel_for_yield(key: tuple[str, str]) -> tuple[float, float]:
    """The end and web ratios with which a wall in net tension yields at its printed curvature. No strain is read."""
    row = _rows(frozenset({"tension_walls"}))[key]

    def ratios(total: float) -> tuple[float, float]:
        if row.bars == "spread":
            return total, total
        end_area = 2 * END_SHARE * row.web_length_m * row.thickness_m
        return WEB_RATIO + (total - WEB_RATIO) * row.area_m2 / end_area, WEB_RATIO

    def excess(total: float) -> float:
        case = _case(row, _rebuild(row, *ratios(total), "mander"))
        return elastic_limit(case.section, case.axial_load, case.angle).curvature - case.elastic_curvature

    least = -row.axial_load_tonf * tonf / (TENSION_FACTOR * FY * row.area_m2)
    return ratios(float(brentq(excess, least, 3 * least, xtol=1e-7)))


def _rebuild(row: Any, end_ratio: float, web_ratio: float, law: str) -> WallSection:
    """A rectangle takes its thickness from its area. What a web leaves of the area goes to one flange."""
    shape, length, thickness, area = row.shape, row.web_length_m, row.thickness_m, row.area_m2
    if shape == "rectangular":
        thickness = area / length
    rows = max(round(END_SHARE * length / END_SPACING), 2)
    ends = Boundary(2 * rows, _diameter(end_ratio * END_SHARE * length * thickness / rows), END_SPACING)

    def leg(long: float, thick: float, boundary: Boundary | None = None) -> Leg:
        return Leg(long, thick, Mesh(_diameter(web_ratio * MESH_SPACING * thick), MESH_SPACING), boundary)

    flange = None
    if shape != "rectangular":
        extra = area - length * thickness
        depth = thickness if math.isnan(row.inertia_m4) else _flange_thickness(length, thickness, extra, row.inertia_m4)
        flange = leg(thickness + extra / depth, depth)
    return wall_section(
        shape,
        leg(length, thickness, ends),
        flange,
        junction=ends if flange else None,
        concrete=LAWS[law](FC, ec=EC),
        steel=ElastoplasticSteel(FY),
        cover=COVER,
    )


def _diameter(area_of_two_bars: float) -> float:
    return math.sqrt(2 * area_of_two_bars / math.pi)


def _flange_thickness(length: float, thickness: float, extra_area: float, inertia: float) -> float:
    web = length * thickness

    def excess(depth: float) -> float:
        parallel_axes = web * extra_area / (web + extra_area) * ((length - depth) / 2) ** 2
        return (web * length**2 + extra_area * depth**2) / 12 + parallel_axes - inertia

    return float(brentq(excess, 0.05, 1))
