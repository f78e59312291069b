"""Modal spectral analysis by NCh433 with DS61, in one direction at a time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.codes import nch433_ds61 as nch433
from wallkit.errors import InputError, warn_validity
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.building.plan import AXES
from wallkit.structures.spatial.rigid_floors import RigidFloorModel, sum_from_above
from wallkit.units import cm, percent, tonf

NO_SLABS = (
    "Slabs do not couple the walls in this model. Leaving them out made the periods of a real Chilean tower "
    "1.9 to 2.8 times too long, and the forces and the roof displacement follow from the periods."
)
# Height over period, in m/s, well outside the 20 to 150 of Chilean buildings. A low box may be stiffer.
LIKELY_STIFFNESS, LOW_RISE = (12, 250), 15.0


@dataclass(frozen=True, eq=False, repr=False)
class SpectralResponse(ShownAsTable):
    """Peak design values, as magnitudes: CQC over all the modes, plus accidental torsion.

    Arrays run up from the first storey. `period` is T*, and `reduction` is R* before the limits on the base shear.
    `corner_drifts` is the worst corner's. A wall's forces have a column for each axis, x and y, of its own section.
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
        return float(self.storey_shears[0])

    @property
    def design_roof_displacement(self) -> float:
        """Delta_u, at 1.5 times T*: the model is taken as uncracked."""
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
        return f"Earthquake along {self.direction}: T* {self.period:.3g} s, R* {self.reduction:.3g}"


def spectral_analysis(
    model: RigidFloorModel, direction: str, site: nch433.Site | None = None, *, accidental_torsion: bool = True
) -> SpectralResponse:
    """The response to the design spectrum along the plan's `x` or `y`, on the building's own site unless given."""
    building = model.building
    if (site := site or building.site) is None:
        raise InputError(f"{building.name} has no site. Add `site: {{zone: 2, soil: B}}`, or pass one.")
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
    found = f"The period along {direction}, {period:.3g} s, is implausibly {{}} for a building {height:g} m high."
    if height / period < LIKELY_STIFFNESS[0]:
        warn_validity(f"{found.format('long')} Are walls missing or unturned, or weights in kN or kgf? {NO_SLABS}")
    elif height / period > LIKELY_STIFFNESS[1] * (1 if height > LOW_RISE else 3):
        warn_validity(f"{found.format('short')} Are the floors' weights too small, as when 1.250 stands for 1250?")
