"""Modal spectral analysis by NCh433 with DS61, in one direction at a time."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import InputError, warn_validity
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.building.description import Building
from wallkit.structures.building.plan import AXES
from wallkit.structures.hinged.response import sum_from_above
from wallkit.structures.spatial.elastic.piers import LOCATIONS, find_piers
from wallkit.structures.spatial.elastic.structure import MemberForces
from wallkit.structures.spatial.rigid_floors import RigidFloorModel
from wallkit.text import Text
from wallkit.units import cm, percent, tonf

NO_SLABS = Text(
    "Slabs do not couple the walls in this model. Leaving them out made the periods of a real Chilean tower "
    "1.9 to 2.8 times too long, and the forces and the roof displacement follow from the periods."
)
# Height over period, in m/s, well outside the 20 to 150 of Chilean buildings. A low box may be stiffer.
LIKELY_STIFFNESS, LOW_RISE = (12, 250), 15.0


@dataclass(frozen=True, eq=False, repr=False)
class SpectralResponse(ShownAsTable):
    """The result of `spectral_analysis`: peak design values, as magnitudes. Arrays run up from the first storey.

    Attributes:
        model, site, direction: Those that were analysed.
        period: T*, that of the mode with most mass in this direction, in s.
        elastic_base_shear: Before any reduction, in N.
        reduction: R*, before the limits on the base shear.
        displacements: Of the floors' mass centres, in m.
        drifts, corner_drifts: Storey drift ratios at the mass centre, and at the worst corner of each floor.
        storey_shears: In N.
        storey_moments: Overturning moments at each storey's foot, in N·m.
        wall_shears, wall_moments: By cantilever, in N and N·m, with a column for each axis, x and y, of its section.
    """

    model: RigidFloorModel
    site: nch433.Site
    direction: str
    period: float
    elastic_base_shear: float
    reduction: float
    displacements: Floats
    drifts: Floats
    corner_drifts: Floats
    storey_shears: Floats
    storey_moments: Floats
    wall_shears: dict[str, Floats]
    wall_moments: dict[str, Floats]
    _motions: Floats = field(default_factory=lambda: np.zeros(0))
    """The floors' displacements that give the design forces: in each mode, and last under the accidental torques."""

    @property
    def base_shear(self) -> float:
        """The design value, within the code's limits, in N."""
        return float(self.storey_shears[0])

    @property
    def design_roof_displacement(self) -> float:
        """DS61's δ_u, in m, at the model's `cracked_period`."""
        return self.model.design_roof_displacement(self.direction, self.site)

    @cached_property
    def _member_forces(self) -> MemberForces:
        """With a case for each of `_motions`."""
        return self.model.structure.forces(self._motions)

    @cached_property
    def _correlation(self) -> Floats:
        return nch433.modal_correlation(self.model.periods)

    def _peak(self, cases: Floats) -> Floats:
        """The design value of any sum of `_member_forces`, whose last axis is the cases."""
        modal = cases[..., :-1]
        return np.sqrt(np.maximum((modal @ self._correlation * modal).sum(axis=-1), 0)) + abs(cases[..., -1])

    def pier_table(self) -> pd.DataFrame:
        """Each pier's design forces at the top and the bottom of each storey, as magnitudes, for this earthquake alone.

        Where the walls have pier labels, it has those piers, so that it can be set beside ETABS's table. The shear and
        the moment are along the pier's longest leg, as V2 and M3 are, and then across it.
        """
        panels = self.model.structure.mesh.panels
        piers = find_piers(panels, by_label=any(wall.pier for wall in panels.layout.walls))
        rows = {
            (pier.name, self.model.building.storey_names[pier.storey], location): forces / tonf
            for pier in piers
            for location, forces in zip(LOCATIONS, self._peak(pier.resultants(self._member_forces.panels)), strict=True)
        }
        index = pd.MultiIndex.from_tuples(rows, names=["pier", "storey", "location"])
        columns = ["axial_load_tonf", "shear_tonf", "cross_shear_tonf", "moment_tonf_m", "cross_moment_tonf_m"]
        return pd.DataFrame(rows.values(), index, columns)

    def to_frame(self) -> pd.DataFrame:
        columns = {
            "displacement_cm": self.displacements / cm,
            "drift_pct": self.drifts / percent,
            "corner_drift_pct": self.corner_drifts / percent,
            "shear_tonf": self.storey_shears / tonf,
            "moment_tonf_m": self.storey_moments / tonf,
        }
        building = self.model.building
        storeys = pd.Index(building.storey_names) if building.layout else pd.RangeIndex(1, len(self.drifts) + 1)
        return pd.DataFrame(columns, storeys.rename("storey"))

    def _summary(self) -> str:
        return Text(
            "Earthquake along {axis}: T* {period:.3g} s, R* {reduction:.3g}",
            axis=self.direction,
            period=self.period,
            reduction=self.reduction,
        )


def spectral_analysis(
    model: RigidFloorModel, direction: str, site: nch433.Site | None = None, *, accidental_torsion: bool = True
) -> SpectralResponse:
    """Find a building's response to the design spectrum of NCh433 with DS61, combining all its modes by CQC.

    Args:
        model: The elastic model.
        direction: Of the earthquake: the plan's `x` or `y`.
        site: By default, the building's own.
        accidental_torsion: Whether to add the code's static torques.

    Example:
        >>> model = RigidFloorModel(load_building(wallkit.workbook.EXAMPLES / "building.yaml"))
        >>> print(f"{spectral_analysis(model, 'y').base_shear / tonf:.1f} tonf")
        164.8 tonf
    """
    building = model.building
    if (site := site or building.site) is None:
        raise InputError(
            "{name} has no site. Add `{key}`, or pass one.", name=building.name, key="site: {zone: 2, soil: B}"
        )
    period, axis = float(model.periods[model.dominant_mode(direction)]), AXES.index(direction)
    _warn_of_period(period, building.height, direction, "" if building.layout else NO_SLABS)
    correlation = nch433.modal_correlation(model.periods)

    def combine(modal: Floats) -> Floats:
        return np.sqrt(np.maximum((np.tensordot(correlation, modal, axes=1) * modal).sum(axis=0), 0))

    peaks = model.participation[:, axis] * nch433.design_acceleration(model.periods, site)
    accelerations = peaks[:, None, None] * model.mode_shapes
    modal_motion = accelerations * (model.periods[:, None, None] / (2 * np.pi)) ** 2
    modal_shears = sum_from_above(accelerations * model.masses)
    elastic_shears = combine(modal_shears)[:, axis]

    torques = np.zeros_like(model.masses)
    if accidental_torsion:
        widths = [np.ptp(corners[:, 1 - axis]) for corners in model.floor_corners]
        arms = nch433.accidental_eccentricity(1.0, model.floor_levels) * widths
        torques[:, 2] = -np.diff(elastic_shears, append=0) * arms
    # The static case rides along as one more row, after the modes.
    motion = np.concatenate([modal_motion, [model.displacements(torques)]])

    def peak(cases: Floats, reduction: float) -> Floats:
        return read_only((combine(cases[:-1]) + np.abs(cases[-1])) / reduction)

    r, r0 = modification_factors(building)
    reduction, weight = nch433.reduction_factor(period, site, r0), sum(building.floor_weights)
    for_forces = nch433.effective_reduction(float(elastic_shears[0]), period, weight, site, r, r0)
    for_motion = min(reduction, for_forces)  # Q_max does not reduce displacements.

    def drifts_at(storey: int, points: Floats) -> Floats:
        """Between two floors, on the vertical through each point."""
        over, under = (
            motion[:, floor] @ np.array([model.point_motion(point, floor)[axis] for point in points]).T
            for floor in (storey, storey - 1)
        )
        return peak((over - under * (storey > 0)) / building.storey_heights[storey], for_motion)

    places = enumerate(zip(model.mass_centres, model.floor_corners, strict=True))
    drifts = [drifts_at(storey, np.vstack([centre, corners])) for storey, (centre, corners) in places]
    wall_shears = {wall.name: model.wall_shears(wall.name, motion) for wall in building.walls}
    return SpectralResponse(
        model,
        site,
        direction,
        period,
        float(elastic_shears[0]),
        reduction,
        peak(motion[..., axis], for_motion),
        read_only([each[0] for each in drifts]),
        read_only([each[1:].max() for each in drifts]),
        read_only(elastic_shears / for_forces),
        read_only(combine(model.moments(modal_shears))[:, axis] / for_forces),
        {name: peak(shears, for_forces) for name, shears in wall_shears.items()},
        {name: peak(model.moments(shears), for_forces) for name, shears in wall_shears.items()},
        read_only(motion / for_forces),
    )


def modification_factors(building: Building) -> tuple[float, float]:
    """R and R0."""
    layout = building.layout
    return (layout.r, layout.r0) if layout else (nch433.CONCRETE_R, nch433.CONCRETE_R0)


def _warn_of_period(period: float, height: float, direction: str, caveat: str) -> None:
    found = {"axis": direction, "period": period, "height": height}
    if height / period < LIKELY_STIFFNESS[0]:
        warn_validity(
            "The period along {axis}, {period:.3g} s, is implausibly long for a building {height:g} m high. "
            "Are walls missing or unturned, or weights in kN or kgf? {caveat}",
            caveat=caveat,
            **found,
        )
    elif height / period > LIKELY_STIFFNESS[1] * (1 if height > LOW_RISE else 3):
        warn_validity(
            "The period along {axis}, {period:.3g} s, is implausibly short for a building {height:g} m high. "
            "Are the floors' weights too small, as when 1.250 stands for 1250?",
            **found,
        )
