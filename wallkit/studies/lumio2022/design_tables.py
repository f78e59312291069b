"""Tables 3.11-3.17: bars, axial loads, shear and boundary elements. Each takes reviews by wall."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design import WallReview
from wallkit.design.leg_state import LegState, leg_shear_strength
from wallkit.errors import InputError, require_choice
from wallkit.sections import Leg, Mesh, Section, StrainLimits, WallSection, moment_curvature
from wallkit.structures import Building
from wallkit.studies._frames import si_table
from wallkit.studies.lumio2022.case import PUBLICATION
from wallkit.text import Text
from wallkit.units import cm, mm, tonf

Reviews = Mapping[str, WallReview]
ShearDesigns = Mapping[str, Mapping[str, Mapping[str, Leg]]]

SHEAR_METHODS = {"strength": Text("Vn, designed by strength"), "capacity": Text("Vn, designed by capacity")}
# Table 3.15's design by strength, the same in every wall. The building file has its design by capacity.
STRENGTH_BARS = {"web": Mesh(10 * mm, 100 * mm), "flange": Mesh(8 * mm, 100 * mm)}
LEG_BARS = ("vertical", "horizontal", "end", "end hoops")  # not shown: each ends a term's key
FREE_END_SENSES = {"web": "flange_in_tension", "flange": "right_in_compression"}


def thesis_shear_designs(section: Section) -> dict[str, dict[str, Leg]]:
    """The legs with the horizontal bars of each of Table 3.15's two designs."""
    if not isinstance(section, WallSection):
        raise InputError("The thesis's shear designs need a section with a web and a flange.")
    by_strength = {name: replace(leg, horizontal=STRENGTH_BARS[name]) for name, leg in section.legs.items()}
    return {"strength": by_strength, "capacity": section.legs}


def shear_strengths(building: Building) -> dict[str, dict[str, float]]:
    """V_n of each wall's web, in N, under the thesis's two designs, by label and wall, for Figure 4.24."""
    strengths: dict[str, dict[str, float]] = {}
    for wall in building.walls:
        for method, legs in thesis_shear_designs(wall.section).items():
            strength = leg_shear_strength(legs["web"], building.height, wall.section.concrete.fc, wall.section.steel.fy)
            strengths.setdefault(SHEAR_METHODS[method], {})[wall.name] = strength
    return strengths


def schedule_table(**designs: Reviews) -> pd.DataFrame:
    """The bars of each design side by side, in mm."""
    columns: dict[str, dict[tuple[str, str], object]] = {}
    for design, reviews in designs.items():
        cells = columns[design] = {}
        for wall, review in reviews.items():
            for name, leg in review.section.legs.items():
                hoops = leg.boundary and leg.boundary.hoops
                parts = zip(LEG_BARS, (leg.mesh, leg.horizontal, leg.boundary, hoops), strict=True)
                cells |= {(wall, f"{name} {part}"): str(bars or Text("none")) for part, bars in parts}
            cells[wall, "junction"] = str(review.section.junction or Text("none"))
            cells[wall, "all vertical steel (cm2)"] = review.section.steel_area / cm**2  # not shown: a term's key
            cells[wall, "checks failed"] = len(review.failures)
    return pd.DataFrame(columns).rename_axis(["wall", "bars"])


def vertical_steel_table(reviews: Reviews) -> pd.DataFrame:
    """Table 3.11: the ratio of vertical steel in each leg's mesh and ends, and at the junction."""
    rows = {}
    for wall, review in reviews.items():
        section = review.section
        for name, leg in section.legs.items():
            bars = leg.mesh, leg.boundary, section.junction if name == "web" else None
            rows[wall, name] = [each.ratio(leg.thickness) if each else float("nan") for each in bars]
    return si_table(["wall", "leg"], ["mesh_per_mille", "end_per_mille", "junction_per_mille"], rows)


def axial_load_table(reviews: Reviews) -> pd.DataFrame:
    """Table 3.12: each wall's largest factored axial load, beside DS60's limit."""
    rows = {}
    for wall, review in reviews.items():
        area, fc = review.section.area, review.section.concrete.fc
        load = max(case.axial_load for case in review.demands.cases)
        rows[wall] = ds60.axial_limit(area, fc), load, load / (area * fc)
    return si_table(["wall"], ["limit_tonf", "largest_load_tonf", "load_ratio_pct"], rows)


def webs(reviews: Reviews, published_forces: bool = False, *, shear_from: str = "whole_height") -> dict[str, LegState]:
    """Each wall's web, whose V_u is the largest over the `whole_height` or that at the `base`.

    With `published_forces`, its V_u is that of Table 3.13, and its overstrength that of Table 3.14.
    """
    require_choice(Text("source of the design shear"), shear_from, ("whole_height", "base"))
    states = {wall: review.legs["web"] for wall, review in reviews.items()}
    if shear_from == "base":
        for wall, state in states.items():
            states[wall] = replace(state, shear=max(case.shears[state.axis] for case in reviews[wall].demands.cases))
    if not published_forces:
        return states
    shears = PUBLICATION.table("3.13")["needed_by_strength_tonf"] * tonf * aci.BRITTLE_SHEAR_FACTOR
    factors = PUBLICATION.table("3.14")["overstrength"]
    return {wall: replace(state, shear=shears[wall], overstrength=factors[wall]) for wall, state in states.items()}


def shear_demand_table(webs: Mapping[str, LegState]) -> pd.DataFrame:
    """Table 3.13: the nominal shear that each web needs by each method, beside its upper limit."""
    rows = {}
    for wall, web in webs.items():
        needed = web.shear / aci.BRITTLE_SHEAR_FACTOR, web.capacity_shear / aci.SHEAR_FACTOR
        rows[wall] = *needed, web.shear_limit, *(shear / web.shear_limit for shear in needed)
    forces = ["needed_by_strength_tonf", "needed_by_capacity_tonf", "limit_tonf"]
    return si_table(["wall"], [*forces, "share_by_strength_pct", "share_by_capacity_pct"], rows)


def shear_factor_table(webs: Mapping[str, LegState]) -> pd.DataFrame:
    """Table 3.14: the factors by which capacity design amplifies each web's shear."""
    rows = {wall: (web.overstrength, web.dynamic_factor, web.capacity_shear / web.shear) for wall, web in webs.items()}
    return si_table(["wall"], ["overstrength", "dynamic_factor", "amplification"], rows)


def horizontal_steel_table(designs: ShearDesigns) -> pd.DataFrame:
    """Table 3.15: the ratio of horizontal steel, from legs by wall, shear method and name."""
    rows = {}
    for wall, methods in designs.items():
        for name in methods["capacity"]:
            legs = [methods[method][name] for method in SHEAR_METHODS]
            rows[wall, name] = [leg.horizontal.ratio(leg.thickness) if leg.horizontal else 0 for leg in legs]
    return si_table(["wall", "leg"], ["by_strength_per_mille", "by_capacity_per_mille"], rows)


def shear_supply_table(webs: Mapping[str, LegState], designs: ShearDesigns) -> pd.DataFrame:
    """Table 3.16: each design's V_n over its upper limit."""
    rows = {}
    for wall, web in webs.items():
        legs = [designs[wall][method]["web"] for method in SHEAR_METHODS]
        rows[wall] = [replace(web, leg=leg).shear_strength / web.shear_limit for leg in legs]
    return si_table(["wall"], ["by_strength_pct", "by_capacity_pct"], rows)


def boundary_table(reviews: Reviews, published_inputs: bool = False) -> pd.DataFrame:
    """Table 3.17: the length to confine. With `published_inputs`, its displacements and neutral axes are as printed."""
    rows = {}
    for wall, review in reviews.items():
        for name, state in review.legs.items():
            depth = max(end.neutral_axis for end in state.free_ends)
            if published_inputs:
                given = PUBLICATION.table("3.17").loc[wall, name]
                depth = given["neutral_axis_cm"] * cm
                state = replace(state, roof_displacement=given["roof_displacement_cm"] * cm)
            height, roof, critical = state.critical_height, state.roof_displacement, state.critical_neutral_axis
            confined = aci.boundary_length(depth, state.leg.length)
            rows[wall, name] = height, roof, aci.design_drift(roof, height), critical, depth, depth - critical, confined
    lengths_cm = ["critical_depth_cm", "neutral_axis_cm", "excess_depth_cm", "length_to_confine_cm"]
    return si_table(["wall", "leg"], ["height_cm", "roof_displacement_cm", "drift", *lengths_cm], rows)


def fibre_neutral_axis_table(reviews: Reviews) -> pd.DataFrame:
    """Table 3.17's neutral axes again, with the thesis's stress-strain laws in place of the stress block."""
    rows = {}
    for wall, review in reviews.items():
        load = max(case.axial_load for case in review.demands.cases if case.is_seismic)
        for name, sense in FREE_END_SENSES.items():
            curve = moment_curvature(review.section, load, sense, limits=StrainLimits(aci.CRUSHING_STRAIN))
            rows[wall, name] = [curve.ultimate.neutral_axis_depth]
    return si_table(["wall", "leg"], ["neutral_axis_cm"], rows)
