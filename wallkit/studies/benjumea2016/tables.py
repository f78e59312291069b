"""The paper's walls, and its tables. Designs and their results are keyed by wall and grade."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from wallkit.codes import nsr10
from wallkit.design import (
    Check,
    Ductility,
    TributaryWall,
    WallDesign,
    design_nsr10_wall,
    displacement_ductility,
    steel_masses,
)
from wallkit.design.checks import Kind
from wallkit.design.nsr10.checks import storey_demands
from wallkit.errors import require_count
from wallkit.studies._frames import si_table
from wallkit.studies.publication import Publication
from wallkit.text import Text, joined
from wallkit.units import percent

NAMES = tuple(Text("wall {number}", number=number) for number in range(1, 16))
PUBLICATION = Publication("benjumea2016", "Benjumea et al. (2016)", NAMES)  # not shown: a citation is never translated
SITE = nsr10.Site(0.1, 0.1, "D")
READINGS = {"bar_extension": 0.8, "lightest_boundary": True, "hoop_effectiveness": 0.6, "web_effectiveness": 0.6}
"""What the paper does not print, inferred with its results in view: two options of the design, two of the ductility."""

Designs = Mapping[tuple[str, str], WallDesign]


def walls(site: nsr10.Site = SITE, numbers: Sequence[int] = ()) -> dict[str, TributaryWall]:
    """Table 3's walls, or those with these `numbers`. On another site, each is as long as the drift limit asks."""
    rows = PUBLICATION.inputs("walls", "wall")
    found: dict[str, TributaryWall] = {}
    for number in numbers or range(1, len(rows) + 1):
        require_count(Text("a wall's number"), number, 1, len(rows))
        name = NAMES[number - 1]
        storeys, thickness, length, area = rows.loc[name]
        found[name] = TributaryWall(int(storeys), length, thickness, area, site)
    return found if site == SITE else {name: wall.sized_for_drift() for name, wall in found.items()}


def design_all(walls: Mapping[str, TributaryWall], reduced_ratios: bool, **rules: Any) -> Designs:
    """Each wall's design, in every grade that the site's hazard allows. `rules` are those of `design_nsr10_wall`."""
    return {
        (name, grade): design_nsr10_wall(wall, grade, reduced_ratios=reduced_ratios, **rules)
        for name, wall in walls.items()
        for grade, limits in nsr10.GRADES.items()
        if wall.site.hazard in limits.hazards
    }


def _stops(design: WallDesign) -> list[Check]:
    """Too much drift does not stop a design: the paper's own lengths are weighed, though ours come out longer.

    Nor do bars that were asked to stop short, which are weighed to show what the rule costs.
    """
    return [check for check in design.checks.failures if check.kind not in (Kind.DRIFT, Kind.OTHER)]


def _stopped(wall: str, check: Check) -> Text:
    return Text("{wall}: {check} ({clause})", wall=wall, check=check.name, clause=check.clause)


def ductilities(designs: Designs, **options: Any) -> dict[tuple[str, str], Ductility]:
    """The ductility of each wall that could be designed. `options` are those of `displacement_ductility`."""
    return {key: displacement_ductility(each, **options) for key, each in designs.items() if not _stops(each)}


def verdict_table(scenarios: Mapping[str, Designs]) -> pd.DataFrame:
    """How many walls have bars that pass, the first clause that stops each other one, and how many drift too far."""
    rows = {}
    for scenario, designs in scenarios.items():
        for grade in dict.fromkeys(grade for _, grade in designs):
            found = {wall: design for (wall, own), design in designs.items() if own == grade}
            firsts = [_stopped(wall, stops[0]) for wall, design in found.items() if (stops := _stops(design))]
            stopped = joined("; ", firsts) or Text("none")
            drifts = [float(design.wall.drifts.max()) for design in found.values()]
            over = sum(drift > nsr10.DRIFT_LIMIT for drift in drifts)
            rows[scenario, grade] = len(found) - len(firsts), stopped, over, max(drifts) / percent
    columns = ["walls_designed", "stopped", "walls_failing_drift", "largest_drift_pct"]
    return pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows, names=["scenario", "grade"]), columns)


def wall_table(walls: Mapping[str, TributaryWall]) -> pd.DataFrame:
    """Table 3. The length is the one that meets the drift limit; the rest are of the walls as given."""
    rows = {}
    for name, wall in walls.items():
        base = wall.forces[0]
        rows[name] = (
            wall.sized_for_drift().length,
            wall.height / wall.length,
            wall.length / wall.thickness,
            wall.area / wall.tributary_area,
            base.moment / base.shear / wall.length,
            storey_demands(wall, "DES", True)[0].loads[0] / (wall.fc * wall.area),
        )
    shape = ["length_m", "aspect_ratio", "length_over_thickness", "wall_index_pct"]
    return si_table(["wall"], [*shape, "shear_span_ratio", "axial_load_index"], rows)


def mass_table(designs: Designs, laps: bool = True) -> pd.DataFrame:
    """Each design's steel, in kg, by class. A wall that could not be designed has none."""
    table = pd.DataFrame({key: steel_masses(design, laps) for key, design in designs.items()}).T
    table = table.rename_axis(index=["wall", "grade"], columns=None)
    return table.mask(pd.Series([bool(_stops(design)) for design in designs.values()], table.index), axis=0)


def weight_table(masses: pd.DataFrame) -> pd.DataFrame:
    """Table 4: the totals of a `mass_table`, and their ratios to the lowest grade's."""
    totals = masses.sum(axis=1, skipna=False).unstack(sort=False).rename_axis(columns=None)
    return totals.add_suffix("_kg").join(totals.div(totals.iloc[:, 0], axis=0).iloc[:, 1:].add_suffix("_ratio"))


def mean_ratio_table(masses: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The mean of `weight_table`'s ratios over the walls, for each scenario."""
    means = {scenario: weight_table(table).filter(like="_ratio").mean() for scenario, table in masses.items()}
    return pd.DataFrame(means).T.rename_axis("scenario")


def hoop_table(masses: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The mean over the walls of DMO's transverse boundary steel over DES's, for each scenario's `mass_table`."""
    rows = {}
    for scenario, table in masses.items():
        hoops = table["boundary_transverse"].unstack().reindex(columns=["DMO", "DES"])
        rows[scenario] = (hoops["DMO"] / hoops["DES"].where(hoops["DES"] > 0)).mean()
    return pd.DataFrame({"DMO_hoop_ratio": rows}).rename_axis("scenario")


def held_for_two_storeys(designs: Designs) -> Designs:
    """The designs, with every second storey repeating the bars below it. Only their weight is meant to be read."""

    def held(parts: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(parts[index - index % 2] for index in range(len(parts)))

    return {key: replace(each, sections=held(each.sections), kinds=held(each.kinds)) for key, each in designs.items()}


def share_table(masses: pd.DataFrame) -> pd.DataFrame:
    """Each class's mean share of a wall's steel."""
    shares = masses.div(masses.sum(axis=1), axis=0) / percent
    return shares.groupby("grade", sort=False).mean().add_suffix("_pct")


def ductility_table(results: Mapping[tuple[str, str], Ductility]) -> pd.DataFrame:
    """Table 5: displacements, yield moment and ductility. Above DMI, the first three are ratios to DMI's."""
    columns = ["yield_displacement_m", "ultimate_displacement_m", "yield_moment_kn_m"]
    rows = {key: (r.yield_displacement, r.ultimate_displacement, r.yield_moment) for key, r in results.items()}
    own = si_table(["wall", "grade"], columns, rows)
    base = own.reindex([(wall, "DMI" if grade != "DMI" else None) for wall, grade in results])
    ratios = (own / base.to_numpy()).set_axis(["yield_ratio", "ultimate_ratio", "moment_ratio"], axis=1)
    table = own.where(ratios.isna().to_numpy()).join(ratios)
    return table.assign(ductility=[result.ratio for result in results.values()])


def ductility_summary(results: Mapping[str, Mapping[tuple[str, str], Ductility]]) -> pd.DataFrame:
    """The mean ductility and confinement over the walls, by scenario and grade."""
    rows = {
        (scenario, *key): (r.ratio, r.confinement) for scenario, found in results.items() for key, r in found.items()
    }
    table = si_table(["scenario", "wall", "grade"], ["ductility", "confinement_factor"], rows)
    return table.groupby(["scenario", "grade"], sort=False).mean()
