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
from wallkit.design.coupling_beams import LAYOUTS
from wallkit.errors import InputError, require_choice, require_count, require_range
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
_inputs = cache(PUBLICATION.inputs)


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

    def __post_init__(self) -> None:
        object.__setattr__(self, "groups", tuple(self.groups))
        require_range("shear_factor", self.shear_factor, 0.01, 20)
        require_range("weight", self.weight, 1, 1e6, "tonf")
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

    def hinges(self, layout: str) -> list[BeamHinge]:
        """A hinge for each group. The rhomboidal ones take the diagonal ones' first slope, as in section 4.5."""
        require_choice("layout", layout, LAYOUTS)
        pairs = zip(self.designs[layout].values(), self.designs["diagonal"].values(), strict=True)
        return [scaled_hinge(design).with_stiffness(scaled_hinge(diagonal).stiffness) for design, diagonal in pairs]

    def wall(self, layout: str) -> CoupledWall:
        """The two walls, coupled by beams of that layout."""
        floors, elastic = len(self.forces), modulus(FC)
        bending = elastic * WIDTH * self.wall_length**3 / 12
        strength = self.wall_yield_moment
        return CoupledWall(
            self.wall_length,
            WIDTH,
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
    """The performance point of a pushover under that spectrum, by `ATC-40` or `FEMA 440`."""
    wall = push.wall
    curve = push.roof_displacement, push.base_shear, wall.floor_masses, wall.mode_shape
    return performance_point(*curve, demand, method=method)


@cache
def calibrate(pattern: str = "uniform", beam_stiffness: str = "gross") -> Facade:
    """The facade, with the wall length and weight that give the diagonal design its published performance point."""
    shear, displacement = PUBLICATION.table("text-4.8").loc["diagonal"].to_numpy() * [tonf, cm]
    facade = Facade(pattern=pattern, beam_stiffness=beam_stiffness)

    def excess_shear(length: float) -> float:
        return float(replace(facade, wall_length=length).push("diagonal", displacement).base_shear[-1] - shear)

    facade = replace(facade, wall_length=brentq(excess_shear, 2, 30, xtol=1e-7))

    def excess_displacement(weight: float) -> float:
        point = meet(replace(facade, weight=weight).push("diagonal", 3 * displacement), spectrum())
        return (point.roof_displacement or 3 * displacement) - displacement

    return replace(facade, weight=brentq(excess_displacement, 50 * tonf, 20_000 * tonf, xtol=1.0))
