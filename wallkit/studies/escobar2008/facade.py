"""The facade's beams and walls, as Escobar (2008) designs and models them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from wallkit.codes import nch433_1996
from wallkit.design import BeamDesign, CouplingBeam, design_beam
from wallkit.design.coupling_beams import LAYOUTS, SHEAR_FACTOR
from wallkit.errors import InputError, require_choice, require_count, require_range, warn_validity
from wallkit.quantities import amount
from wallkit.structures import (
    BeamHinge,
    BilinearHinge,
    CoupledPushover,
    CoupledWall,
    PerformancePoint,
    coupled_pushover,
    performance_point,
)
from wallkit.structures.analyses.capacity_spectrum import Spectrum
from wallkit.studies.publication import Publication
from wallkit.text import Text
from wallkit.units import cm, g, kgf_cm2, mm, tonf

BEAM_NAMES = (Text("beam {name}", name="395"), Text("beam {name}", name="P14"), Text("beam facade"))
PUBLICATION = Publication("escobar2008", "Escobar (2008)", BEAM_NAMES)
HEIGHT, FC, FY, WIDTH = 77.3, 250 * kgf_cm2, 4200 * kgf_cm2, 0.3
# Section 4.5: E lies this far past D.
RESIDUAL_ROTATION = 0.02
THESIS_GROUPS = (21, 4, 3)
THESIS_DIAMETERS = (25 * mm, 22 * mm, 18 * mm)
# The thesis itself accepts bars that are 0.2% short.
ROUNDING = 0.01
FIRST_HINGE = Text("first hinge on a fixed base, diagonal")
_inputs, _published = cache(PUBLICATION.inputs), cache(PUBLICATION.table)


def modulus(fc: float) -> float:
    return 15100 * math.sqrt(fc / kgf_cm2) * kgf_cm2


def spectrum(zone: int = 2, soil: str = "II") -> Spectrum:
    """The elastic spectrum of NCh433 Of.96: a function from a period, in s, to an acceleration, in m/s²."""
    return partial(nch433_1996.elastic_acceleration, zone=zone, soil=soil)


def scaled_hinge(design: BeamDesign) -> BeamHinge:
    """Annex E: the tested beam's envelope, scaled by the strength, and its rotations by the aspect ratio."""
    test, beam = _inputs("specimens", "layout").loc[design.layout], design.beam
    stretch = beam.span / beam.depth / (test["span_cm"] / test["depth_cm"])
    moment, peak = design.strength * beam.span / 2, stretch * test["peak_rotation"]
    return BeamHinge(
        test["yield_ratio"] * moment,
        stretch * test["yield_rotation"],
        test["peak_shear"] / test["analytical_shear"] * moment,
        peak,
        test["residual_ratio"] * moment,
        peak + RESIDUAL_ROTATION,
    )


@dataclass(frozen=True)
class Facade:
    """Two equal walls of 28 equal storeys. `shear_factor` multiplies Table D.1's shears and moments.

    `bars` is the `thesis`'s, or `designed`. `beam_stiffness` is that of the `gross` section, with the hinge adding only
    its plastic rotation, or of the `tests`. `wall_length` and `weight` are placeholders until `calibrate` sets them.
    `wall_stiffness_factor` multiplies the walls' axial, shear and bending stiffness, much as flanges would.
    Lengths are in m, the weight in N, `wall_yield_moment` in N·m, and a number for `base` in N·m per radian.
    """

    span: float = 1.4
    depth: float = 1.2
    shear_factor: float = 1.0
    groups: Sequence[int] = THESIS_GROUPS
    bars: str = "thesis"
    beam_stiffness: str = "gross"
    base: str | float = "pinned"
    pattern: str = "uniform"
    wall_yield_moment: float | None = None
    wall_length: float = 7.0
    weight: float = 1000 * tonf
    wall_stiffness_factor: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "groups", tuple(self.groups))
        require_range("shear_factor", self.shear_factor, 0.01, 20)
        require_range("weight", self.weight, 1, 1e6, "tonf")
        require_range("wall_stiffness_factor", self.wall_stiffness_factor, 0.2, 10)
        require_choice("bars", self.bars, ("thesis", "designed"))
        require_choice("beam_stiffness", self.beam_stiffness, ("gross", "tests"))
        floors = len(self.forces)
        for size in self.groups:
            require_count(Text("A group's size"), size, 1, floors)
        if (held := sum(self.groups)) != floors:
            raise InputError("The groups hold {held} floors, and the facade has {floors}.", held=held, floors=floors)
        if self.bars == "thesis" and self.groups != THESIS_GROUPS:
            raise InputError("The thesis's bars are for its own three groups. Set bars to designed.")

    @property
    def beam(self) -> CouplingBeam:
        """The beam of every floor, without its bars."""
        return CouplingBeam(self.span, self.depth, WIDTH, FC, FY)

    @property
    def forces(self) -> pd.DataFrame:
        """Table D.1's shears and moments, in tonf and tonf·m, from the bottom up."""
        return _inputs("beam_forces", "level") * self.shear_factor

    @cached_property
    def designs(self) -> dict[str, dict[str, BeamDesign]]:
        """The beams' bars, by layout and by each group's levels."""
        designs: dict[str, dict[str, BeamDesign]] = {layout: {} for layout in LAYOUTS}
        for index, (end, size) in enumerate(zip(np.cumsum(self.groups), self.groups, strict=True)):
            group = self.forces[end - size : end]
            name = Text("{first} to {last}", first=group.index[0], last=group.index[-1])
            shear, moment = group.max() * tonf
            for layout, count in zip(LAYOUTS, (4, 2), strict=True):
                bars = (count, THESIS_DIAMETERS[index]) if self.bars == "thesis" else None
                designs[layout][name] = design_beam(self.beam, layout, shear, moment, bars)
        return designs

    def warn_of_weak_bars(self) -> None:
        """Warn if the thesis's bars fall over 1% short of a group's factored shear, as they can in another case."""
        designs = [design for groups in self.designs.values() for design in groups.values()]
        worst = max(designs, key=lambda design: design.shear / design.strength)
        if worst.shear > (1 + ROUNDING) * SHEAR_FACTOR * worst.strength:
            warn_validity(
                "The thesis's bars are too weak for this case: in the worst group, φVn is {strength:.0f} and Vu is "
                "{shear:.0f}. They are analysed as they are. Set bars to designed.",
                strength=amount(SHEAR_FACTOR * worst.strength, "tonf"),
                shear=amount(worst.shear, "tonf"),
            )

    def hinges(self, layout: str) -> list[BeamHinge]:
        """A hinge for each group. The rhomboidal ones take the diagonal ones' first slope, as in section 4.5."""
        require_choice("layout", layout, LAYOUTS)
        pairs = zip(self.designs[layout].values(), self.designs["diagonal"].values(), strict=True)
        return [scaled_hinge(design).with_stiffness(scaled_hinge(diagonal).stiffness) for design, diagonal in pairs]

    def wall(self, layout: str) -> CoupledWall:
        """The two walls, coupled by beams of that layout."""
        floors, elastic = len(self.forces), modulus(FC)
        thickness = self.wall_stiffness_factor * WIDTH
        bending = elastic * thickness * self.wall_length**3 / 12
        strength = self.wall_yield_moment
        return CoupledWall(
            self.wall_length,
            thickness,
            self.span,
            elastic,
            [HEIGHT / floors] * floors,
            [self.weight / g / floors] * floors,
            [hinge for hinge, size in zip(self.hinges(layout), self.groups, strict=True) for _ in range(size)],
            base=self.base,
            beam_stiffness=self.beam.stiffness(elastic) if self.beam_stiffness == "gross" else None,
            wall_hinge=None if strength is None else BilinearHinge(bending, strength, strength),
        )

    def push(self, layout: str, roof_displacement: float) -> CoupledPushover:
        """Their pushover to that roof displacement, in m."""
        return coupled_pushover(self.wall(layout), roof_displacement, pattern=self.pattern)


def meet(push: CoupledPushover, demand: Spectrum, method: str = "ATC-40") -> PerformancePoint:
    """The performance point of a pushover under that spectrum, by `ATC-40` or `FEMA 440`.

    A load spread over the height is converted as in section 4.2. One at the roof is converted by its work on the mode.
    """
    wall, loads = push.wall, push.floor_forces[1]
    curve = push.roof_displacement, push.base_shear, wall.floor_masses, wall.mode_shape
    return performance_point(*curve, demand, method=method, load_shape=None if loads[:-1].any() else loads)


@dataclass(frozen=True)
class Comparison:
    """Both designs of a facade, pushed to `roof_displacement`, in m, and set against the spectrum `demand`."""

    facade: Facade
    roof_displacement: float
    demand: Spectrum

    @cached_property
    def pushes(self) -> dict[str, CoupledPushover]:
        """By layout, on the facade's own bases."""
        return {layout: self.facade.push(layout, self.roof_displacement) for layout in LAYOUTS}

    @cached_property
    def fixed(self) -> dict[str, CoupledPushover]:
        """By layout, on fixed bases."""
        return replace(self, facade=replace(self.facade, base="fixed")).pushes

    @cached_property
    def points(self) -> dict[str, PerformancePoint]:
        """The performance points of `pushes`, by ATC-40."""
        return {layout: meet(push, self.demand) for layout, push in self.pushes.items()}


@cache
def calibrate(pattern: str = "uniform", beam_stiffness: str = "gross", target: str = "auto") -> Facade:
    """The facade, with the wall length and weight that give the diagonal design two of its published results.

    The weight gives the performance point's displacement. The length gives the `target`: that point's `shear`, or the
    `first_hinge` on fixed bases. `auto` is the first hinge under a load at the roof, and the shear under any other.
    """
    require_choice("calibrate_on", target, ("auto", "first_hinge", "shear"))
    on_hinge = target == "first_hinge" or (target == "auto" and pattern == "roof")
    excess = _late_hinge if on_hinge else _excess_shear
    facade = Facade(pattern=pattern, beam_stiffness=beam_stiffness)
    length = brentq(lambda length: excess(replace(facade, wall_length=length)), 4, 30, xtol=1e-7)
    displacement = published_point()[1]

    def excess_displacement(weight: float) -> float:
        push = replace(facade, wall_length=length, weight=weight).push("diagonal", 3 * displacement)
        return (meet(push, spectrum()).roof_displacement or 3 * displacement) - displacement

    return replace(facade, wall_length=length, weight=brentq(excess_displacement, 50 * tonf, 20_000 * tonf, xtol=1.0))


def shear_at_published_point(facade: Facade) -> float:
    """The diagonal design's base shear, in N, at the published point's displacement. No weight enters it."""
    return float(facade.push("diagonal", published_point()[1]).base_shear[-1])


def _excess_shear(facade: Facade) -> float:
    return shear_at_published_point(facade) - published_point()[0]


def published_displacement(finding: str) -> float:
    """A roof displacement of sections 4.7 and 4.8, in m."""
    return float(_published("text-4.7").loc[finding, "roof_displacement_cm"]) * cm


def published_point() -> tuple[float, float]:
    """The performance point's base shear, in N, and roof displacement, in m."""
    shear, displacement = _published("text-4.8").loc["diagonal"]
    return shear * tonf, displacement * cm


def _late_hinge(facade: Facade) -> float:
    published = published_displacement(FIRST_HINGE)
    first = replace(facade, base="fixed").push("diagonal", 2 * published).first("B")
    return first[0] - published if first else published
