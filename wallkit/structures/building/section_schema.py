"""The keys of a building file's materials and sections, and their conversion to SI objects."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from wallkit import materials, sections
from wallkit.errors import InputError
from wallkit.sections.shapes import DEFAULT_COVER
from wallkit.structures.building.entry import Entry, Point, Positive
from wallkit.units import MPa, mm

CONCRETE_LAWS: dict[str, type[materials.Concrete]] = {
    "kent_park": materials.KentPark,
    "saatcioglu_razvi": materials.SaatciogluRazvi,
    "mander": materials.Mander,
}

MAX_BARS = 10_000

ConcreteLaw = Literal["kent_park", "saatcioglu_razvi", "mander"]


class ConcreteEntry(Entry):
    fc_mpa: float
    ec_mpa: Positive | None = None
    poisson_ratio: Annotated[float, Field(ge=0, le=0.5)] = 0.2
    density_kg_m3: Annotated[float, Field(ge=1000, le=4000)] = 2500.0
    law: ConcreteLaw = "kent_park"
    confined_law: ConcreteLaw = "saatcioglu_razvi"

    def build(self) -> materials.Concrete:
        return CONCRETE_LAWS[self.law](self.fc_mpa * MPa, ec=self.ec_mpa and self.ec_mpa * MPa)


class SteelEntry(Entry):
    """Mander's law with `fu_mpa`, and elastoplastic without."""

    fy_mpa: float
    fu_mpa: float | None = None
    es_mpa: float = materials.Steel.modulus / MPa
    hardening_strain: float = materials.ManderSteel.hardening_strain
    ultimate_strain: float = materials.Steel.ultimate_strain

    def build(self) -> materials.Steel:
        shared = {"modulus": self.es_mpa * MPa, "ultimate_strain": self.ultimate_strain}
        if self.fu_mpa is not None:
            return materials.ManderSteel(
                self.fy_mpa * MPa, self.fu_mpa * MPa, hardening_strain=self.hardening_strain, **shared
            )
        if "hardening_strain" in self.model_fields_set:
            raise InputError("hardening_strain needs fu_mpa. Give both, or neither.")
        return materials.ElastoplasticSteel(self.fy_mpa * MPa, **shared)


class StrainLimitsEntry(Entry):
    concrete: float | None = None
    steel: float = sections.StrainLimits.steel


class SpacedBarsEntry(Entry):
    diameter_mm: float
    spacing_mm: float

    @property
    def sizes(self) -> tuple[float, float]:
        return self.diameter_mm * mm, self.spacing_mm * mm


class MeshEntry(SpacedBarsEntry):
    curtains: int = 2

    def build(self) -> sections.Mesh:
        return sections.Mesh(*self.sizes, self.curtains)


class BoundaryEntry(SpacedBarsEntry):
    bars: int
    curtains: int = 2
    hoops: SpacedBarsEntry | None = None

    def build(self) -> sections.Boundary:
        hoops = sections.Hoops(*self.hoops.sizes) if self.hoops else None
        return sections.Boundary(self.bars, *self.sizes, self.curtains, hoops)


class LegEntry(Entry):
    length_m: float
    thickness_m: float
    mesh: MeshEntry
    boundary: BoundaryEntry | None = None
    horizontal: MeshEntry | None = None

    def build(self) -> sections.Leg:
        boundary = self.boundary.build() if self.boundary else None
        horizontal = self.horizontal.build() if self.horizontal else None
        return sections.Leg(self.length_m, self.thickness_m, self.mesh.build(), boundary, horizontal)


class RectangleEntry(Entry):
    x_m: float
    y_m: float
    width_m: float
    depth_m: float

    def build(self) -> sections.Rectangle:
        return sections.Rectangle(self.x_m, self.y_m, self.width_m, self.depth_m)


class ConfinedZoneEntry(RectangleEntry):
    hoops: SpacedBarsEntry
    legs_x: int
    legs_y: int

    def confinement(self, fy: float) -> materials.Confinement:
        return materials.Confinement(self.width_m, self.depth_m, *self.hoops.sizes, self.legs_x, self.legs_y, fy)


class BarLineEntry(Entry):
    diameter_mm: float
    from_m: Point
    to_m: Point | None = None
    count: Annotated[int, Field(ge=1, le=2000)] = 1

    def build(self) -> list[sections.Bar]:
        if (self.to_m is None) != (self.count == 1):
            raise InputError("a line of bars needs both to_m and a count of 2 or more; a single bar needs neither.")
        points = np.linspace(self.from_m, self.to_m or self.from_m, self.count).tolist()
        return [sections.Bar(x, y, self.diameter_mm * mm) for x, y in points]


class SectionEntry(Entry):
    shape: Literal["rectangular", "T", "L", "C", "I", "rectangles"]
    web: LegEntry | None = None
    flange: LegEntry | None = None
    junction: BoundaryEntry | None = None
    cover_mm: float = DEFAULT_COVER / mm
    rectangles: Annotated[list[RectangleEntry], Field(max_length=200)] = []
    bars: Annotated[list[BarLineEntry], Field(max_length=2000)] = []
    confined_zones: Annotated[list[ConfinedZoneEntry], Field(max_length=200)] = []

    @model_validator(mode="after")
    def _keys_suit_the_shape(self) -> Self:
        drawn, scheduled = {"rectangles", "bars", "confined_zones"}, {"web", "flange", "junction", "cover_mm"}
        allowed = drawn if self.shape == "rectangles" else scheduled
        if stray := self.model_fields_set - allowed - {"shape"}:
            keys = ", ".join(sorted(allowed))
            raise InputError("shape {shape} takes {keys}; not {key}.", shape=self.shape, keys=keys, key=min(stray))
        if self.shape != "rectangles" and self.web is None:
            raise InputError("shape {shape} needs a web. Add it.", shape=self.shape)
        if sum(line.count for line in self.bars) > MAX_BARS:
            raise InputError("it has over {most:,} bars, which is the limit. Check each count.", most=MAX_BARS)
        return self

    def build(self, concrete: materials.Concrete, steel: materials.Steel, confined_law: str) -> sections.Section:
        law = CONCRETE_LAWS[confined_law]
        if self.web is not None:
            return sections.wall_section(
                self.shape,
                self.web.build(),
                self.flange.build() if self.flange else None,
                junction=self.junction.build() if self.junction else None,
                concrete=concrete,
                steel=steel,
                cover=self.cover_mm * mm,
                confined_law=law,
            )
        zones = [
            sections.ConfinedZone(zone.build(), law(concrete.fc, zone.confinement(steel.fy), ec=concrete.ec))
            for zone in self.confined_zones
        ]
        bars = [bar for line in self.bars for bar in line.build()]
        return sections.Section([part.build() for part in self.rectangles], bars, concrete, steel, zones)
