"""The hoops around a rectangular core, and the lateral pressure that they give."""

import math
from dataclasses import dataclass

from wallkit.errors import InputError, require_count, require_range
from wallkit.text import Text
from wallkit.units import MPa


@dataclass(frozen=True)
class Confinement:
    """The hoops around a rectangular core, with a longitudinal bar held at each end of each leg.

    Args:
        core_x, core_y: The core's sides, to the hoop's centre-line, in m.
        diameter, spacing: Of the hoops, in m. The spacing is up the height.
        legs_x, legs_y: How many legs run along x, evenly spaced over `core_y`; and likewise along y.
        fy: The hoops' yield stress, in Pa.

    Example:
        >>> round(Confinement(0.4, 0.4, 10 * mm, 100 * mm, 4, 4, 420 * MPa).mander_pressure / MPa, 2)
        2.02
    """

    core_x: float
    core_y: float
    diameter: float
    spacing: float
    legs_x: int
    legs_y: int
    fy: float

    def __post_init__(self) -> None:
        require_range("core_x", self.core_x, 0.02, 50, "m")
        require_range("core_y", self.core_y, 0.02, 50, "m")
        require_range(Text("hoop diameter"), self.diameter, 1, 32, "mm")
        require_range(Text("hoop spacing"), self.spacing, 20, 600, "mm")
        require_count("legs_x", self.legs_x, 2, 500)
        require_count("legs_y", self.legs_y, 2, 500)
        require_range(Text("hoop fy"), self.fy, 150, 1500, "MPa")
        if self.spacing <= self.diameter:
            raise InputError("The hoop spacing is no more than the hoop diameter. Space the hoops wider.")

    @property
    def steel_ratios(self) -> tuple[float, float]:
        """Area of the legs along x, and along y, over the area of core that each set crosses."""
        leg = math.pi * self.diameter**2 / 4 / self.spacing
        return self.legs_x * leg / self.core_y, self.legs_y * leg / self.core_x

    @property
    def razvi_ratio(self) -> float:
        """The hoop steel ratio of Saatcioglu and Razvi. Lumio (2022), eq. 3.20."""
        along_x, along_y = self.steel_ratios
        return (along_x * self.core_y + along_y * self.core_x) / (self.core_x + self.core_y)

    @property
    def razvi_pressure(self) -> float:
        """The equivalent uniform pressure of Saatcioglu and Razvi, in Pa. Lumio (2022), eqs. 3.15-3.18."""
        force = 0.0
        for ratio, side, legs in zip(
            self.steel_ratios, (self.core_y, self.core_x), (self.legs_x, self.legs_y), strict=True
        ):
            pressure = ratio * self.fy
            efficiency = 0.26 * math.sqrt(side / self.spacing * (legs - 1) / (pressure / MPa))
            force += min(efficiency, 1.0) * pressure * side
        return force / (self.core_x + self.core_y)

    @property
    def mander_pressure(self) -> float:
        """The mean of the two effective pressures of Mander et al. (1988), in Pa, neglecting the bars' own size."""
        arches = 2 * self.core_x**2 / (self.legs_y - 1) + 2 * self.core_y**2 / (self.legs_x - 1)
        clear_spacing = self.spacing - self.diameter
        shares = (
            1 - arches / (6 * self.core_x * self.core_y),
            1 - clear_spacing / (2 * self.core_x),
            1 - clear_spacing / (2 * self.core_y),
        )
        return math.prod(max(share, 0.0) for share in shares) * sum(self.steel_ratios) / 2 * self.fy
