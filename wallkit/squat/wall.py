"""A squat wall, as the panel models and the formulas see it."""

import math
from dataclasses import KW_ONLY, dataclass

from wallkit.errors import InputError, require_range
from wallkit.text import Text
from wallkit.units import MPa


@dataclass(frozen=True)
class SquatWall:
    """A squat wall, as the panel models and the shear formulas see it.

    Args:
        height, length, thickness: In m. The length is overall, and the thickness is the web's.
        fc, vertical_fy, horizontal_fy, end_fy: The concrete's strength and the bars' yield stresses, in Pa.
        vertical_ratio, horizontal_ratio: The web's steel ratios, as fractions.
        axial_load: In N, with compression positive.
        double_curvature: Whether the top is kept from rotating.
        end_length, end_width: Each end along the wall and across it, in m; by default length / 10 and the thickness.
        end_ratio: The steel ratio of one end, as a fraction; None if it is unknown.
        load_height: The base moment over the shear, in m; by default the height, or half of it in double curvature.
        panel_length: In m, in place of the `effective_length` that follows from the ends.
        name: What tables and figures call it.
        measured_shear: The strength found in a test, in N.

    Example:
        >>> wall = SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0.004, 420 * MPa, 0.004, 420 * MPa)
        >>> wall.aspect_ratio, wall.effective_length
        (0.5, 3.2)
    """

    height: float
    length: float
    thickness: float
    fc: float
    vertical_ratio: float
    vertical_fy: float
    horizontal_ratio: float
    horizontal_fy: float
    _: KW_ONLY
    axial_load: float = 0.0
    double_curvature: bool = False
    end_length: float | None = None
    end_width: float | None = None
    end_ratio: float | None = None
    end_fy: float = 0.0
    load_height: float | None = None
    panel_length: float | None = None
    name: str = Text("Wall")
    measured_shear: float | None = None

    def __post_init__(self) -> None:
        require_range("length", self.length, 0.2, 50, "m")
        require_range("height", self.height, 0.05 * self.length, 10 * self.length, "m")
        require_range("thickness", self.thickness, 0.01, min(self.length, 3), "m")
        require_range("fc", self.fc, 8, 150, "MPa")
        for name, most in (("vertical", 0.08), ("horizontal", 0.08), ("end", 0.2)):
            if ratio := getattr(self, f"{name}_ratio"):
                require_range(f"{name}_ratio", ratio, 0, most)
                require_range(f"{name}_fy", getattr(self, f"{name}_fy"), 150, 1500, "MPa")
        require_range(Text("The axial load over fc tw lw"), self.load_ratio, 0, 0.8)
        require_range("end_length", self.end[0], 0.01, 0.45 * self.length, "m")
        require_range("end_width", self.end[1], self.thickness, 50, "m")
        require_range("load_height", self.lever, 0.02 * self.length, 20 * self.length, "m")
        require_range("panel_length", self.effective_length, 0.3 * self.length, self.length, "m")
        if self.measured_shear is not None and not 0.005 < self.measured_shear / (self.fc * self.web_area) < 2:
            raise InputError("The measured shear is out of all proportion to the wall. Check its unit.")

    @property
    def aspect_ratio(self) -> float:
        """The height over the length."""
        return self.height / self.length

    @property
    def web_area(self) -> float:
        """The length times the thickness, in m²."""
        return self.length * self.thickness

    @property
    def load_ratio(self) -> float:
        """The axial load over fc times the web's area."""
        return self.axial_load / (self.fc * self.web_area)

    @property
    def end(self) -> tuple[float, float]:
        """The size of each end along the wall and across it, in m."""
        along = self.length / 10 if self.end_length is None else self.end_length
        return along, self.thickness if self.end_width is None else self.end_width

    @property
    def is_rectangular(self) -> bool:
        """Whether its ends are as thick as its web."""
        return math.isclose(self.end[1], self.thickness)

    @property
    def effective_length(self) -> float:
        """The panel's length d_w, in m: between the ends' centres, or 0.8 of a rectangular wall."""
        if self.panel_length is not None:
            return self.panel_length
        return 0.8 * self.length if self.is_rectangular else self.length - self.end[0]

    @property
    def lever(self) -> float:
        """The base moment over the shear, in m."""
        if self.load_height is not None:
            return self.load_height
        return self.height / 2 if self.double_curvature else self.height

    @property
    def modulus(self) -> float:
        """The concrete's elastic modulus, in Pa."""
        return 4700 * math.sqrt(self.fc / MPa) * MPa

    @property
    def tensile_strength(self) -> float:
        """The concrete's cracking stress, in Pa."""
        return 0.4 * math.sqrt(self.fc / MPa) * MPa

    @property
    def outside_calibration(self) -> list[str]:
        """What lies outside the walls to which Massone (2010) fitted the strains. Ulloa (2013), section 3.1."""
        ranges = {
            Text("aspect ratio"): (self.aspect_ratio, 0.33, 1.4),
            Text("vertical steel ratio"): (self.vertical_ratio, 0, 0.01),
            Text("horizontal steel ratio"): (self.horizontal_ratio, 0, 0.01),
            Text("end steel ratio"): (0.01 if self.end_ratio is None else self.end_ratio, 0.01, 0.06),
            Text("axial load ratio"): (self.load_ratio, 0, 0.3),
        }
        return [
            Text("{name} {value:.3g} is outside {low:g} to {high:g}", name=name, value=value, low=low, high=high)
            for name, (value, low, high) in ranges.items()
            if not low - 1e-9 <= value <= high + 1e-9
        ]
