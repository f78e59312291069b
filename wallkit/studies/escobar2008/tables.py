"""The tables of Escobar (2008), and the findings of its text as numbers."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from wallkit.structures import CoupledPushover, PerformancePoint
from wallkit.studies._frames import keyed_table
from wallkit.studies.escobar2008.facade import FC, PUBLICATION, Facade, modulus, scaled_hinge
from wallkit.units import cm, kgf_cm2, tonf

Pushes = Mapping[str, CoupledPushover]


def specimen_table(facade: Facade) -> pd.DataFrame:
    """Table 4.1, which takes 1 MPa as 10 kgf/cm2."""
    tests = PUBLICATION.inputs("specimens", "specimen")
    beams = {
        name: (*(t[["width_cm", "depth_cm", "span_cm"]] * cm), t["fc_mpa"] * 10 * kgf_cm2)
        for name, t in tests.iterrows()
    }
    beams["facade"] = facade.beam.width, facade.depth, facade.span, FC
    rows = {}
    for name, (width, depth, span, fc) in beams.items():
        inertia, elastic = width * depth**3 / 12, modulus(fc) / tonf
        rows[f"beam {name}"] = span / depth, inertia, elastic, elastic * inertia
    return keyed_table(["beam"], ["aspect_ratio", "inertia_m4", "modulus_tonf_m2", "rigidity_tonf_times_m2"], rows)


def area_table(facade: Facade) -> pd.DataFrame:
    """Table D.2."""
    rows = {
        (layout, levels): (design.required_area / cm**2, design.flexural_area / cm**2)
        for layout, designs in facade.designs.items()
        for levels, design in designs.items()
    }
    return keyed_table(["layout", "levels"], ["required_area_cm2", "flexural_area_cm2"], rows)


def strength_table(facade: Facade) -> pd.DataFrame:
    """Tables 4.2 and E.1."""
    rows = {
        (layout, levels): (design.area / cm**2, design.strength / tonf, design.strength * facade.span / 2 / tonf)
        for layout, designs in facade.designs.items()
        for levels, design in designs.items()
    }
    return keyed_table(["layout", "levels"], ["area_cm2", "strength_tonf", "moment_tonf_m"], rows)


def steel_table(facade: Facade) -> pd.DataFrame:
    """The steel in all the beams, in kg."""
    masses = {
        layout: sum(size * pd.Series(d.steel_masses) for size, d in zip(facade.groups, designs.values(), strict=True))
        for layout, designs in facade.designs.items()
    }
    return pd.DataFrame(masses).rename_axis("bars")


def backbone_table(facade: Facade) -> pd.DataFrame:
    """Annex E's moments, before the correction of the stiffness."""
    points = ["B", "IO", "LS", "C", "D"]
    rows = {
        (layout, levels): [scaled_hinge(design).points[point][1] / tonf for point in points]
        for layout, designs in facade.designs.items()
        for levels, design in designs.items()
    }
    return keyed_table(["layout", "levels"], [f"moment_{point}_tonf_m" for point in points], rows)


def rotation_table(facade: Facade) -> pd.DataFrame:
    """Annex E's rotations, which are the same in every group."""
    points = ["B", "IO", "LS", "C", "E"]
    hinges = {layout: scaled_hinge(next(iter(designs.values()))) for layout, designs in facade.designs.items()}
    rows = {layout: [hinge.points[point][0] for point in points] for layout, hinge in hinges.items()}
    return keyed_table(["layout"], [f"rotation_{point}" for point in points], rows)


def findings_table(pinned: Pushes, fixed: Pushes, points: Mapping[str, PerformancePoint]) -> pd.DataFrame:
    """Sections 4.7 and 4.8. A yes is 1, and what a push does not reach is NaN."""

    def first(push: CoupledPushover, state: str) -> tuple[float, float]:
        return push.first(state) or (math.nan, math.nan)

    drops = {layout: first(push, "C")[0] for layout, push in pinned.items()}
    end = float(np.nanmin([*drops.values(), pinned["diagonal"].roof_displacement[-1]]))
    shared = np.linspace(0.01, 0.9999, 400) * end
    diagonal, rhomboidal = (np.interp(shared, push.roof_displacement, push.base_shear) for push in pinned.values())
    ratios = rhomboidal / diagonal
    reach = [point.roof_displacement or math.nan for point in points.values()]
    findings = {
        **{f"floor of the first hinge, {layout}": first(push, "B")[1] for layout, push in pinned.items()},
        "worst ratio of the two curves before a drop": ratios[np.abs(ratios - 1).argmax()],
        "rhomboidal degrades first": float(drops["rhomboidal"] < np.nan_to_num(drops["diagonal"], nan=math.inf)),
        "a fixed base delays the first hinge": float(
            all(first(fixed[k], "B")[0] > first(pinned[k], "B")[0] for k in fixed)
        ),
        "ratio of the two performance points": reach[1] / reach[0],
    }
    displacements = {
        **{f"first hinge on a fixed base, {layout}": first(push, "B")[0] for layout, push in fixed.items()},
        "first beam at IO": float(pd.Series([first(push, "IO")[0] for push in pinned.values()]).min()),
        "the curves start to fall": drops["rhomboidal"],
        **{f"first beam at C, {layout}": drop for layout, drop in drops.items()},
    }
    columns = {"value": pd.Series(findings), "roof_displacement_cm": pd.Series(displacements) / cm}
    return pd.concat(columns, axis=1, sort=False).rename_axis("finding")
