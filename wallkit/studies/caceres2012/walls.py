"""The walls of the annex, with their sections rebuilt by one rule."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from scipy.optimize import brentq

from wallkit.codes import ds60_2011 as ds60
from wallkit.design import bohl_adebar_hinge_length
from wallkit.errors import require_choice, require_range
from wallkit.materials import ElastoplasticSteel, KentPark, Mander
from wallkit.sections import Boundary, Leg, Mesh, WallSection, wall_section
from wallkit.studies.caceres2012.buildings import PUBLICATION
from wallkit.units import cm, tonf

# The thesis takes 1 MPa as 100 tonf/m2.
FC, EC, FY = 2500 * tonf, 2.35e6 * tonf, 42_000 * tonf
LAWS = {"mander": Mander, "kent_park": KentPark}
TENSION_FACTOR = 0.9
EQUATIONS = ("21-7a", "21-7b")
END_SHARE, END_SPACING, MESH_SPACING, COVER = 0.1, 0.1, 0.2, 0.03


@dataclass(frozen=True)
class WallCase:
    """A wall pushed in one direction. Its load is in N, its lengths and displacement in m, its curvature in 1/m.

    `length` is the l_w of DS60, and `shear_span` is None where not printed. `skew`, in degrees, is the turn of the
    neutral axis: the thesis takes that of the wall's two moments.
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


@lru_cache(maxsize=8)
def wall_cases(
    end_ratio: float = 0.02, web_ratio: float = 0.0025, concrete_law: str = "mander", axial_load_factor: float = 1.0
) -> tuple[WallCase, ...]:
    """Every wall and direction that has a table of strains. The steel ratios are fractions, not percentages."""
    require_range("end_ratio", end_ratio, 0.0025, 0.08)
    require_range("web_ratio", web_ratio, 0.001, 0.02)
    require_range("axial_load_factor", axial_load_factor, 0, 5)
    require_choice("concrete_law", concrete_law, LAWS)
    forces = PUBLICATION.inputs("wall_forces", "wall", "direction").to_dict("index")
    inertias = PUBLICATION.inputs("cracking", "wall", "direction")["inertia_m4"]
    cases = []
    for row in PUBLICATION.inputs("strain_cases").itertuples():
        given = forces[row.wall, row.direction]
        inertia = inertias.get((row.wall, row.direction))
        minor, major = sorted(abs(given[f"moment_{axis}_tonf_m"]) for axis in "23")
        load = given["axial_load_tonf"] * tonf * axial_load_factor
        # The ends get at least what the wall needs for its net tension.
        end_area = 2 * END_SHARE * row.web_length_m * row.thickness_m
        needed = (-load / (TENSION_FACTOR * FY) - web_ratio * (given["area_m2"] - end_area)) / end_area
        case = WallCase(
            row.wall,
            row.direction,
            _rebuild(row, given["area_m2"], inertia, max(end_ratio, needed), web_ratio, concrete_law),
            row.sense,
            math.degrees(math.atan2(minor, major)),
            load,
            row.height_m,
            row.length_m,
            given["elastic_displacement_cm"] * cm,
            row.elastic_curvature_per_m,
            None if math.isnan(row.shear_span_m) else row.shear_span_m,
        )
        cases.append(case)
    return tuple(cases)


def _rebuild(row: Any, area: float, inertia: float | None, end_ratio: float, web_ratio: float, law: str) -> WallSection:
    """A rectangle takes its thickness from its area. What a web leaves of the area goes to one flange."""
    shape, length, thickness = row.shape, row.web_length_m, row.thickness_m
    if shape == "rectangular":
        thickness = area / length
    rows = max(round(END_SHARE * length / END_SPACING), 2)
    ends = Boundary(2 * rows, _diameter(end_ratio * END_SHARE * length * thickness / rows), END_SPACING)

    def leg(long: float, thick: float, boundary: Boundary | None = None) -> Leg:
        return Leg(long, thick, Mesh(_diameter(web_ratio * MESH_SPACING * thick), MESH_SPACING), boundary)

    flange = None
    if shape != "rectangular":
        extra = area - length * thickness
        depth = _flange_thickness(length, thickness, extra, inertia) if inertia else thickness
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
