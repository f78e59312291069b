"""One wall and the floor area that it carries, under the equivalent lateral force."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from wallkit._arrays import Floats
from wallkit.codes import nsr10
from wallkit.errors import InputError, require_count, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.text import Text
from wallkit.units import MPa, g, kN, percent

UNIT_WEIGHT, POISSON_RATIO = 24 * kN, 0.25


@dataclass(frozen=True)
class StoreyForces:
    """At the foot of a storey, unfactored. The shear and the moment are not yet divided by R."""

    dead: float
    live: float
    shear: float
    moment: float


@dataclass(frozen=True, repr=False)
class TributaryWall(ShownAsTable):
    """A cantilever wall of equal storeys and the floor that it carries, under NSR-10's equivalent lateral force.

    Args:
        storeys: How many.
        length, thickness, storey_height: In m.
        tributary_area: Of each floor, in m².
        site: A `wallkit.codes.nsr10.Site`.
        dead_load, live_load: On the floors, in N/m². The dead load includes the slab, and only it counts as mass.
        fc, modulus: Of the concrete, in Pa.

    Example:
        >>> wall = TributaryWall(5, 3.0, 0.15, 25.0, wallkit.codes.nsr10.Site(0.25, 0.25, "C"))
        >>> round(wall.period, 3), round(wall.forces[0].shear / kN)
        (0.331, 692)
    """

    storeys: int
    length: float
    thickness: float
    tributary_area: float
    site: nsr10.Site
    _: KW_ONLY
    storey_height: float = 2.55
    dead_load: float = 6.6 * kN
    live_load: float = 1.8 * kN
    fc: float = 28 * MPa
    modulus: float = 21_000 * MPa

    def __post_init__(self) -> None:
        require_count("storeys", self.storeys, 1, 100)
        require_range("length", self.length, 0.6, 50, "m")
        require_range("thickness", self.thickness, 0.1, 1, "m")
        require_range("tributary_area", self.tributary_area, 1, 2000, "m2")
        require_range("storey_height", self.storey_height, 1, 10, "m")
        require_range("dead_load", self.dead_load, 0.5, 50, "kN")
        require_range("live_load", self.live_load, 0, 50, "kN")
        require_range("fc", self.fc, 15, 55, "MPa")
        require_range("modulus", self.modulus, 5000, 80_000, "MPa")

    @property
    def height(self) -> float:
        """In m."""
        return self.storeys * self.storey_height

    @property
    def area(self) -> float:
        """Of its section, in m²."""
        return self.length * self.thickness

    @property
    def period(self) -> float:
        """NSR-10's approximate one, in s."""
        return nsr10.approximate_period(self.height)

    @cached_property
    def forces(self) -> tuple[StoreyForces, ...]:
        """At the foot of each storey from the base up, in N and N·m."""
        weight = self.dead_load * self.tributary_area + UNIT_WEIGHT * self.area * self.storey_height
        floors = np.arange(1, self.storeys + 1)
        base_shear = float(nsr10.acceleration(self.period, self.site)) / g * weight * self.storeys
        shears = base_shear * np.cumsum(nsr10.force_shares(np.ones(self.storeys), floors, self.period)[::-1])
        above = zip(floors.tolist(), shears.tolist(), (np.cumsum(shears) * self.storey_height).tolist(), strict=True)
        live = self.live_load * self.tributary_area
        return tuple(StoreyForces(n * weight, n * live, shear, moment) for n, shear, moment in above)[::-1]

    def moments_below(self, distance: float) -> Floats:
        """The unreduced moment in N·m, `distance` m below the foot of each storey, or at the base if that is nearer."""
        feet = self.storey_height * np.arange(self.storeys)
        return np.interp(feet - distance, feet, [storey.moment for storey in self.forces])

    @property
    def drifts(self) -> Floats:
        """Each storey's, of the gross section in bending and shear, under the unreduced forces."""
        shears, moments = np.array([(storey.shear, storey.moment) for storey in self.forces]).T
        h, bending = self.storey_height, self.modulus * self.area * self.length**2 / 12
        turns = (moments - shears * h / 2) * h / bending
        own = (moments / 2 - shears * h / 6) * h / bending
        return np.cumsum(turns) - turns + own + shears * 2.4 * (1 + POISSON_RATIO) / (self.modulus * self.area)

    def sized_for_drift(self, step: float = 0.1) -> "TributaryWall":
        """The shortest such wall, in whole steps of `step` m, that keeps to NSR-10's 1% drift."""
        require_range("step", step, 0.001, 1, "m")

        def excess(length: float) -> float:
            return float(replace(self, length=length).drifts.max()) - nsr10.DRIFT_LIMIT

        if excess(49) > 0:
            raise InputError(
                "No wall under 49 m long keeps to the 1% drift of NSR-10, A.6.4. Thicken it, or load it less."
            )
        length = brentq(excess, 0.6, 49, xtol=1e-6) if excess(0.6) > 0 else 0.6
        return replace(self, length=round(math.ceil(length / step - 1e-9) * step, 9))

    def to_frame(self) -> pd.DataFrame:
        rows = [(s.dead / kN, s.live / kN, s.shear / kN, s.moment / kN) for s in self.forces]
        frame = pd.DataFrame(
            rows, pd.RangeIndex(1, self.storeys + 1, name="storey"), ["dead_kn", "live_kn", "shear_kn", "moment_kn_m"]
        )
        return frame.assign(drift_pct=self.drifts / percent)

    def _summary(self) -> str:
        sizes = {"length": self.length, "thickness": self.thickness, "period": self.period}
        return Text("A wall {length:g} m × {thickness:g} m, of period {period:.3g} s; forces not divided by R", **sizes)
