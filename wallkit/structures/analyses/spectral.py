"""Modal spectral analysis by NCh433 with DS61, in one direction at a time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import InputError, warn_validity
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.building.plan import AXES
from wallkit.structures.hinged.response import sum_from_above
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
        drifts, corner_drifts: Storey drift ratios at the mass centre, and at the worst corner of the plan.
        storey_shears: In N.
        storey_moments: Overturning moments at each storey's foot, in N·m.
        wall_shears, wall_moments: By wall, in N and N·m, with a column for each axis, x and y, of its own section.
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

    @property
    def base_shear(self) -> float:
        """The design value, within the code's limits, in N."""
        return float(self.storey_shears[0])

    @property
    def design_roof_displacement(self) -> float:
        """DS61's δ_u, in m, at 1.5 times T*: the model is taken as uncracked."""
        return self.model.design_roof_displacement(self.direction, self.site)

    def to_frame(self) -> pd.DataFrame:
        columns = {
            "displacement_cm": self.displacements / cm,
            "drift_pct": self.drifts / percent,
            "corner_drift_pct": self.corner_drifts / percent,
            "shear_tonf": self.storey_shears / tonf,
            "moment_tonf_m": self.storey_moments / tonf,
        }
        return pd.DataFrame(columns, pd.RangeIndex(1, len(self.drifts) + 1, name="storey"))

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
    _warn_of_period(period, building.height, direction)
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
        arms = nch433.accidental_eccentricity(model.plan.size[1 - axis], model.floor_levels)
        torques[:, 2] = -np.diff(elastic_shears, append=0) * arms
    # The static case rides along as one more row, after the modes.
    motion = np.concatenate([modal_motion, [model.displacements(torques)]])

    def peak(cases: Floats, reduction: float) -> Floats:
        return read_only((combine(cases[:-1]) + np.abs(cases[-1])) / reduction)

    reduction = nch433.reduction_factor(period, site)
    for_forces = nch433.effective_reduction(float(elastic_shears[0]), period, sum(building.floor_weights), site)
    for_motion = min(reduction, for_forces)  # Q_max does not reduce displacements.
    drifts = np.diff(motion, axis=1, prepend=0) / np.array(building.storey_heights)[:, None]
    corners = [peak(drifts @ model.point_motion(corner)[axis], for_motion) for corner in model.plan.corners]
    wall_shears = {wall.name: model.wall_shears(wall.name, motion) for wall in building.walls}
    return SpectralResponse(
        model,
        site,
        direction,
        period,
        float(elastic_shears[0]),
        reduction,
        peak(motion[..., axis], for_motion),
        peak(drifts[..., axis], for_motion),
        read_only(np.max(corners, axis=0)),
        read_only(elastic_shears / for_forces),
        read_only(combine(model.moments(modal_shears))[:, axis] / for_forces),
        {name: peak(shears, for_forces) for name, shears in wall_shears.items()},
        {name: peak(model.moments(shears), for_forces) for name, shears in wall_shears.items()},
    )


def _warn_of_period(period: float, height: float, direction: str) -> None:
    found = {"axis": direction, "period": period, "height": height}
    if height / period < LIKELY_STIFFNESS[0]:
        warn_validity(
            "The period along {axis}, {period:.3g} s, is implausibly long for a building {height:g} m high. "
            "Are walls missing or unturned, or weights in kN or kgf? {caveat}",
            caveat=NO_SLABS,
            **found,
        )
    elif height / period > LIKELY_STIFFNESS[1] * (1 if height > LOW_RISE else 3):
        warn_validity(
            "The period along {axis}, {period:.3g} s, is implausibly short for a building {height:g} m high. "
            "Are the floors' weights too small, as when 1.250 stands for 1250?",
            **found,
        )
