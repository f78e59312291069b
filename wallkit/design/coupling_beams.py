"""Short coupling beams, with Paulay and Binney's diagonal bars or Tegos and Penelis's rhomboidal ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from wallkit.codes import aci318_2019 as aci
from wallkit.design.checks import TRANSCRIBED, Checks, Kind, Part
from wallkit.design.detailing import bar_area, development_length
from wallkit.design.review import material_checks
from wallkit.design.sizing import BOUNDARY_DIAMETERS, HOOP_DIAMETERS
from wallkit.errors import InputError, require_choice, require_count, require_range
from wallkit.quantities import amount, term
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import Hoops
from wallkit.text import Text, joined
from wallkit.units import STEEL_DENSITY, cm, mm, tonf

LAYOUTS = ("diagonal", "rhomboidal")
FEWEST_BARS = {"diagonal": 4, "rhomboidal": 2}
SHEAR_FACTOR, FLEXURE_FACTOR, LEAST_STIRRUP_RATIO = 0.85, 0.9, 0.0025
CAGE_HOOPS = Hoops(10 * mm, 100 * mm)
NOT_CHECKED = Text("Not checked: whether the bars fit, their confinement, and the room to anchor them in the walls.")


@dataclass(frozen=True)
class CouplingBeam:
    """A short beam that couples two walls.

    Args:
        span, depth, width: In m. The span is the clear one.
        fc, fy: In Pa.
        cover: To the centre of the main bars, in m.

    Example:
        >>> beam = CouplingBeam(1.2, 0.9, 0.25, 25 * MPa, 420 * MPa)
        >>> round(beam.required_area("diagonal", 50 * tonf) / cm**2, 1)
        12.2
    """

    span: float
    depth: float
    width: float
    fc: float
    fy: float
    cover: float = 40 * mm

    def __post_init__(self) -> None:
        require_range("span", self.span, 0.2, 15, "m")
        require_range("depth", self.depth, 0.2, 5, "m")
        require_range("width", self.width, 0.1, 2, "m")
        require_range("fc", self.fc, 8, 150, "MPa")
        require_range("fy", self.fy, 150, 1500, "MPa")
        require_range("cover", self.cover, 10, min(self.depth, self.width) / 2.5 / mm, "mm")

    def angle(self, layout: str) -> float:
        """Of the main bars, in radians. Rhomboidal bars cross the depth in half the span."""
        require_choice("layout", layout, LAYOUTS)
        return math.atan2(self.depth - 2 * self.cover, self.span / (2 if layout == "rhomboidal" else 1))

    def shear_per_area(self, layout: str) -> float:
        """V_n over the area of one group of main bars, in Pa. Escobar (2008), sections 2.3 and 3.4."""
        angle = self.angle(layout)
        return self.fy * (math.sin(angle) + (math.tan(angle) if layout == "rhomboidal" else math.sin(angle)))

    def required_area(self, layout: str, shear: float) -> float:
        """Of one group of main bars, in m², for a factored shear in N."""
        return shear / (SHEAR_FACTOR * self.shear_per_area(layout))

    def stiffness(self, modulus: float, poisson_ratio: float = 0.2) -> float:
        """End moment per chord rotation of the gross section, in bending and shear, in N·m. `modulus` is in Pa."""
        area = self.width * self.depth
        return modulus * area / (2 * self.span / self.depth**2 + 2 * 2.4 * (1 + poisson_ratio) / self.span)


@dataclass(frozen=True, repr=False)
class BeamDesign(ShownAsTable):
    """The bars of a coupling beam, with their checks and their weight.

    Attributes:
        beam, layout, shear: What was asked of `design_beam`.
        bars, diameter: The number and the diameter, in m, of the bars in each of the two main groups.
        flexural_area: What each face needs for the moment alone, in m². The main bars count towards it.
    """

    beam: CouplingBeam
    layout: str
    shear: float
    bars: int
    diameter: float
    flexural_area: float

    @property
    def required_area(self) -> float:
        """What one group of main bars needs, in m²."""
        return self.beam.required_area(self.layout, self.shear)

    @property
    def area(self) -> float:
        """What one group of main bars has, in m²."""
        return self.bars * bar_area(self.diameter)

    @property
    def strength(self) -> float:
        """V_n, in N."""
        return self.area * self.beam.shear_per_area(self.layout)

    @property
    def stirrup_shear(self) -> float:
        """What the rhomboidal layout's concrete struts hang on the stirrups, in N. Escobar (2008), Annex B."""
        angle = self.beam.angle(self.layout)
        return self.area * self.beam.fy * (math.tan(angle) - math.sin(angle)) if self.layout == "rhomboidal" else 0.0

    @property
    def stirrups(self) -> Hoops:
        """The thinnest of two legs that will do, at the widest spacing within d/5 and 300 mm, in steps of 50 mm."""
        widest = max(int(min((self.beam.depth - self.beam.cover) / 5, 300 * mm) / (50 * mm) + 1e-9), 1)
        options = [Hoops(size, step * 50 * mm) for step in range(widest, 0, -1) for size in HOOP_DIAMETERS]
        enough = (each for each in options if 2 * bar_area(each.diameter) >= self._stirrup_area(each.spacing))
        return next(enough, options[-1])

    @property
    def anchorage(self) -> float:
        """Into each wall, in m, for 1.25 fy: ACI 318-19, 18.10.7.4."""
        return development_length(self.diameter, 1.25 * self.beam.fy, self.beam.fc)

    @property
    def added_flexural_area(self) -> float:
        """Straight bars in each face, in m², beyond the horizontal part of the main ones."""
        share = 1.0 if self.layout == "rhomboidal" else math.cos(self.beam.angle(self.layout))
        return max(self.flexural_area - share * self.area, 0.0)

    @property
    def steel_masses(self) -> dict[str, float]:
        """In kg, with anchorages and with hooks of six diameters. Only diagonal bars have hoops round them."""
        beam, stirrups = self.beam, self.stirrups
        inclined = beam.span / math.cos(beam.angle(self.layout))
        loop = 2 * (beam.width + beam.depth - 4 * beam.cover) + 12 * stirrups.diameter
        cage = 2 * (beam.width / 2 + beam.width / 5) + 12 * CAGE_HOOPS.diameter
        cages = 2 * math.ceil(inclined / CAGE_HOOPS.spacing) if self.layout == "diagonal" else 0
        volumes = {
            "main": 2 * self.area * (inclined + 2 * self.anchorage),
            "flexural": 2 * self.added_flexural_area * (beam.span + 2 * self.anchorage),
            "stirrups": (math.floor(beam.span / stirrups.spacing + 1e-9) + 1) * loop * bar_area(stirrups.diameter),
            "cage_hoops": cages * cage * bar_area(CAGE_HOOPS.diameter),
        }
        return {name: STEEL_DENSITY * volume for name, volume in volumes.items()}

    @property
    def checks(self) -> Checks:
        """By ACI 318-19. It has no rhomboidal layout, so its rules for diagonal bars are applied to both."""
        beam, check, stirrups = self.beam, Part(term(self.layout)).check, self.stirrups
        area, aspect = beam.width * beam.depth, beam.span / beam.depth
        threshold = 0.33 * aci.root_strength(beam.fc) * area if aspect < 2 else math.inf
        cap = SHEAR_FACTOR * aci.shear_limit(area, beam.fc)
        needed, provided = self._stirrup_area(stirrups.spacing), 2 * bar_area(stirrups.diameter)
        checks = (
            check(Kind.SHEAR, Text("inclined bars"), "ACI 18.10.7.2", self.shear, threshold, "tonf", trigger=True),
            *material_checks(check, beam.fc, beam.fy),
            check(Kind.SIZE, Text("span over depth"), "ACI 18.10.7.1", aspect, 4, "-"),
            check(Kind.SHEAR, Text("shear"), "ACI 18.10.7.4", self.shear, SHEAR_FACTOR * self.strength, "tonf"),
            check(Kind.SHEAR, Text("shear cap"), "ACI 18.10.7.4", self.shear, cap, "tonf"),
            check(Kind.BARS, Text("bars in a group"), "ACI 18.10.7.4", FEWEST_BARS[self.layout], self.bars, "-"),
            check(Kind.HOOPS, Text("stirrups"), "ACI 9.9.3.1", needed, provided, "cm2"),
        )
        subject = Text("Diagonal beam") if self.layout == "diagonal" else Text("Rhomboidal beam")
        return Checks(subject, checks, caveats=(NOT_CHECKED, TRANSCRIBED))

    def to_frame(self) -> pd.DataFrame:
        row = {
            "angle_deg": math.degrees(self.beam.angle(self.layout)),
            "required_area_cm2": self.required_area / cm**2,
            "bars": f"{self.bars} ø{self.diameter / mm:g}",
            "strength_tonf": self.strength / tonf,
            "stirrups": str(self.stirrups),
            "steel_kg": sum(self.steel_masses.values()),
            "fails": joined(", ", (check.name for check in self.checks.failures)) or Text("nothing"),
        }
        return pd.DataFrame([row], pd.Index([self.layout], name="layout"))

    def _summary(self) -> str:
        return self.checks._summary()

    def _stirrup_area(self, spacing: float) -> float:
        beam = self.beam
        return spacing * max(
            self.stirrup_shear / (beam.fy * (beam.depth - beam.cover)), LEAST_STIRRUP_RATIO * beam.width
        )


def design_beam(
    beam: CouplingBeam, layout: str, shear: float, moment: float | None = None, bars: tuple[int, float] | None = None
) -> BeamDesign:
    """Choose a coupling beam's main bars: the fewest that will do, and then the thinnest.

    Args:
        beam: Its concrete and its steel.
        layout: `diagonal` or `rhomboidal`.
        shear, moment: Factored, in N and N·m. The moment is by default the shear times half the span.
        bars: The number and the diameter, in m, of bars to check instead.

    Example:
        >>> beam = CouplingBeam(1.2, 0.9, 0.25, 25 * MPa, 420 * MPa)
        >>> design = design_beam(beam, "diagonal", 50 * tonf)
        >>> design.bars, round(design.diameter / mm)
        (4, 22)
    """
    require_range("shear", shear, 0.01, 1e4, "tonf")
    moment = shear * beam.span / 2 if moment is None else moment
    require_range("moment", moment, 0, 1e5, "tonf")
    needed = beam.required_area(layout, shear)
    if bars is None:
        count = max(FEWEST_BARS[layout], 2 * math.ceil(needed / (2 * bar_area(BOUNDARY_DIAMETERS[-1]))))
        bars = count, next(size for size in BOUNDARY_DIAMETERS if count * bar_area(size) >= needed)
    require_count(Text("The number of bars"), bars[0], 1, 200)
    require_range(Text("The bars' diameter"), bars[1], 6, 60, "mm")
    depth, block = beam.depth - beam.cover, aci.BLOCK_STRESS_RATIO * beam.fc * beam.width
    if (share := 2 * moment / (FLEXURE_FACTOR * block * depth**2)) >= 1:
        asked = amount(moment, "tonf_m")
        raise InputError("No bars let this beam carry {moment:.0f}. Make it deeper or wider.", moment=asked)
    return BeamDesign(beam, layout, shear, *bars, block * depth * (1 - math.sqrt(1 - share)) / beam.fy)


def group_floors(shears: Sequence[float], groups: int) -> list[int]:
    """Split the floors into runs of like beams, so that they need the least steel, and give the size of each run.

    Args:
        shears: Each floor's beam shear from the bottom up, in any unit.
        groups: How many runs to make.

    Example:
        >>> group_floors([50, 48, 30, 28, 27], 2)
        [2, 3]
    """
    require_count("groups", groups, 1, len(shears))

    @cache
    def best(start: int, runs: int) -> tuple[float, list[int]]:
        sizes = [len(shears) - start] if runs == 1 else range(1, len(shears) - start - runs + 2)
        rests = [best(start + size, runs - 1) if runs > 1 else (0.0, []) for size in sizes]
        peaks = np.maximum.accumulate(shears[start:])
        return min(
            (size * peaks[size - 1] + cost, [size, *rest]) for size, (cost, rest) in zip(sizes, rests, strict=True)
        )

    return best(0, groups)[1]
