"""The tables of Escobar (2008), and the findings of its text as numbers."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from wallkit.design import BeamDesign
from wallkit.structures import CoupledPushover, PerformancePoint
from wallkit.studies._frames import keyed_table, si_table
from wallkit.studies.escobar2008.facade import FC, PUBLICATION, Facade, modulus, scaled_hinge
from wallkit.text import Text
from wallkit.units import cm, kgf_cm2, tonf

Pushes = Mapping[str, CoupledPushover]


def specimen_table(facade: Facade) -> pd.DataFrame:
    """Table 4.1: the stiffness of the tested beams and of the facade's. It takes 1 MPa as 10 kgf/cm2."""
    beams = {}
    for name, test in PUBLICATION.inputs("specimens", "specimen").iterrows():
        sizes = test[["width_cm", "depth_cm", "span_cm"]] * cm
        beams[Text("beam {name}", name=name)] = *sizes, test["fc_mpa"] * 10 * kgf_cm2
    beams[Text("beam facade")] = facade.beam.width, facade.depth, facade.span, FC
    rows = {}
    for name, (width, depth, span, fc) in beams.items():
        inertia, elastic = width * depth**3 / 12, modulus(fc) / tonf
        rows[name] = span / depth, inertia, elastic, elastic * inertia
    columns = ["aspect_ratio", "inertia_m4", "modulus_tonf_m2", "rigidity_tonf_times_m2"]
    return keyed_table(["beam"], columns, rows)


def area_table(facade: Facade) -> pd.DataFrame:
    """Table D.2: the steel that each group of beams needs for shear, and adds for flexure."""
    columns = ["required_area_cm2", "flexural_area_cm2"]
    return _by_group(facade, columns, lambda design: (design.required_area, design.flexural_area))


def strength_table(facade: Facade) -> pd.DataFrame:
    """Tables 4.2 and E.1: the steel that each group of beams has, and its strength."""
    columns = ["area_cm2", "strength_tonf", "moment_tonf_m"]
    return _by_group(facade, columns, lambda design: (design.area, design.strength, design.strength * facade.span / 2))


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
    columns = [f"moment_{point}_tonf_m" for point in points]
    return _by_group(facade, columns, lambda design: [scaled_hinge(design).points[point][1] for point in points])


def rotation_table(facade: Facade) -> pd.DataFrame:
    """Annex E's rotations, which are the same in every group."""
    points = ["B", "IO", "LS", "C", "E"]
    hinges = {layout: scaled_hinge(next(iter(designs.values()))) for layout, designs in facade.designs.items()}
    rows = {layout: [hinge.points[point][0] for point in points] for layout, hinge in hinges.items()}
    return si_table(["layout"], [f"rotation_{point}" for point in points], rows)


def findings_table(pinned: Pushes, fixed: Pushes, points: Mapping[str, PerformancePoint]) -> pd.DataFrame:
    """The findings of sections 4.7 and 4.8. A yes is 1, and what a push does not reach is NaN."""

    def first(push: CoupledPushover, state: str) -> tuple[float, float]:
        return push.first(state) or (math.nan, math.nan)

    on_fixed = {layout: first(push, "B")[0] for layout, push in fixed.items()}
    drops = {layout: first(push, "C")[0] for layout, push in pinned.items()}
    end = float(np.nanmin([*drops.values(), pinned["diagonal"].roof_displacement[-1]]))
    shared = np.linspace(0.01, 0.9999, 400) * end
    diagonal, rhomboidal = (np.interp(shared, push.roof_displacement, push.base_shear) for push in pinned.values())
    ratios = rhomboidal / diagonal
    reach = [point.roof_displacement or math.nan for point in points.values()]
    findings = {
        Text("floor of the first hinge, diagonal"): first(pinned["diagonal"], "B")[1],
        Text("floor of the first hinge, rhomboidal"): first(pinned["rhomboidal"], "B")[1],
        Text("worst ratio of the two curves before a drop"): ratios[np.abs(ratios - 1).argmax()],
        Text("rhomboidal degrades first"): float(drops["rhomboidal"] < np.nan_to_num(drops["diagonal"], nan=math.inf)),
        Text("a fixed base delays the first hinge"): float(all(on_fixed[k] > first(pinned[k], "B")[0] for k in fixed)),
        Text("ratio of the two performance points"): reach[1] / reach[0],
    }
    displacements = {
        Text("first hinge on a fixed base, diagonal"): on_fixed["diagonal"],
        Text("first hinge on a fixed base, rhomboidal"): on_fixed["rhomboidal"],
        Text("first beam at IO"): float(pd.Series([first(push, "IO")[0] for push in pinned.values()]).min()),
        Text("the curves start to fall"): drops["rhomboidal"],
        Text("first beam at C, diagonal"): drops["diagonal"],
        Text("first beam at C, rhomboidal"): drops["rhomboidal"],
    }
    columns = {"value": pd.Series(findings), "roof_displacement_cm": pd.Series(displacements) / cm}
    return pd.concat(columns, axis=1, sort=False).rename_axis("finding")


def _by_group(facade: Facade, columns: list[str], row: Callable[[BeamDesign], Sequence[float]]) -> pd.DataFrame:
    groups = facade.designs
    rows = {(layout, levels): row(design) for layout in groups for levels, design in groups[layout].items()}
    return si_table(["layout", "levels"], columns, rows)
