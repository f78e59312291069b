"""The keys of a building file, format version 1, and their conversion to SI objects. See docs/building-files.md."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from wallkit import materials, sections
from wallkit.errors import InputError, suggestion
from wallkit.sections.shapes import DEFAULT_COVER
from wallkit.structures.building import HingeRule
from wallkit.units import MPa, mm, percent, tonf

FORMAT_VERSION = 1
MAX_STOREYS = 300

CONCRETE_LAWS: dict[str, type[materials.Concrete]] = {
    "kent_park": materials.KentPark,
    "saatcioglu_razvi": materials.SaatciogluRazvi,
    "mander": materials.Mander,
}

ConcreteLaw = Literal["kent_park", "saatcioglu_razvi", "mander"]
Positive = Annotated[float, Field(gt=0)]
Point = Annotated[list[float], Field(min_length=2, max_length=2)]
# Walls are often just numbered, and YAML reads `name: 7` as a number.
Name = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value), Field(min_length=1)]


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if str(key).isdigit():
                raise InputError(f"stray number {key}, perhaps after a decimal comma. Write a decimal point.")
            if key not in cls.model_fields:
                raise InputError(f"unknown key {key!r}. {suggestion(key, cls.model_fields)}")
        return given


class StoreysEntry(Entry):
    height_m: Annotated[float, Field(ge=0.2, le=50)]
    weight_tonf: Annotated[float, Field(gt=0, le=50_000)]
    count: Annotated[int, Field(ge=1, le=MAX_STOREYS)] = 1


class ConcreteEntry(Entry):
    fc_mpa: float
    ec_mpa: Positive | None = None
    poisson_ratio: Annotated[float, Field(ge=0, le=0.5)] = 0.2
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


class HoopsEntry(Entry):
    diameter_mm: float
    spacing_mm: float


class MeshEntry(Entry):
    diameter_mm: float
    spacing_mm: float
    curtains: int = 2


class BoundaryEntry(MeshEntry):
    bars: int
    hoops: HoopsEntry | None = None

    def build(self) -> sections.Boundary:
        hoops = sections.Hoops(self.hoops.diameter_mm * mm, self.hoops.spacing_mm * mm) if self.hoops else None
        return sections.Boundary(self.bars, self.diameter_mm * mm, self.spacing_mm * mm, self.curtains, hoops)


class LegEntry(Entry):
    length_m: float
    thickness_m: float
    mesh: MeshEntry
    boundary: BoundaryEntry | None = None

    def build(self) -> sections.Leg:
        mesh = sections.Mesh(self.mesh.diameter_mm * mm, self.mesh.spacing_mm * mm, self.mesh.curtains)
        return sections.Leg(self.length_m, self.thickness_m, mesh, self.boundary.build() if self.boundary else None)


class RectangleEntry(Entry):
    x_m: float
    y_m: float
    width_m: float
    depth_m: float

    def build(self) -> sections.Rectangle:
        return sections.Rectangle(self.x_m, self.y_m, self.width_m, self.depth_m)


class ConfinedZoneEntry(RectangleEntry):
    hoops: HoopsEntry
    legs_x: int
    legs_y: int

    def confinement(self, fy: float) -> materials.Confinement:
        diameter, spacing = self.hoops.diameter_mm * mm, self.hoops.spacing_mm * mm
        return materials.Confinement(self.width_m, self.depth_m, diameter, spacing, self.legs_x, self.legs_y, fy)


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
            raise InputError(f"shape {self.shape} takes {', '.join(sorted(allowed))}; not {min(stray)}.")
        if self.shape != "rectangles" and self.web is None:
            raise InputError(f"shape {self.shape} needs a web. Add it.")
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


class BackboneEntry(Entry):
    cracking_moment_tonf_m: Positive
    yield_moment_tonf_m: Positive
    yield_curvature_per_m: Positive
    cracked_stiffness_ratio: Annotated[float, Field(gt=0, le=1)]
    post_yield_ratio_pct: Annotated[float, Field(ge=0, le=50)] = 0.0
    ultimate_curvature_per_m: float | None = None

    @property
    def implied_stiffness(self) -> float:
        cracking, yielding = self.cracking_moment_tonf_m * tonf, self.yield_moment_tonf_m * tonf
        return (cracking + (yielding - cracking) / self.cracked_stiffness_ratio) / self.yield_curvature_per_m

    def build(self) -> sections.Backbone:
        return sections.Backbone(
            self.cracking_moment_tonf_m * tonf,
            self.yield_moment_tonf_m * tonf,
            self.yield_curvature_per_m,
            self.post_yield_ratio_pct * percent,
            self.ultimate_curvature_per_m,
        )


def given_trilinear(positive: BackboneEntry, negative: BackboneEntry) -> sections.Trilinear:
    """Rounded parameters imply two slightly different initial stiffnesses: take their mean, and keep the corners."""
    sides = positive.build(), negative.build()
    first, second = positive.implied_stiffness, negative.implied_stiffness
    if not math.isclose(first, second, rel_tol=0.1):
        raise InputError(
            f"the two senses imply initial stiffnesses of {first / tonf:.3g} and {second / tonf:.3g} tonf m2, but a "
            "hinge has one. Check the cracked stiffness ratios and yield curvatures."
        )
    return sections.Trilinear((first + second) / 2, *sides)


class HingeRuleEntry(Entry):
    name: Literal["sina", "bilinear"] = "sina"
    unloading_exponent: Annotated[float, Field(ge=0, le=1)] = HingeRule.unloading_exponent
    closing_moment_ratio: Annotated[float, Field(ge=0.01, le=1)] = HingeRule.closing_moment_ratio
    closing_curvature_ratio: Annotated[float, Field(ge=0, le=1)] = HingeRule.closing_curvature_ratio
    pinching: bool = HingeRule.pinching


class WallEntry(Entry):
    name: Name
    section: Name
    axial_load_tonf: float
    positive_push: str = "top_in_compression"
    length_m: Annotated[float, Field(ge=0.2, le=100)] | None = None
    hinge_length_m: Annotated[float, Field(ge=0.01, le=100)] | None = None
    upper_hinge_length_m: Annotated[float, Field(ge=0, le=100)] = 0.0
    shear_area_m2: Annotated[float, Field(gt=0, le=300)] | None = None
    given_hinge: Name | None = None


class BuildingEntry(Entry):
    format_version: int
    name: Name = "Building"
    storeys: Annotated[list[StoreysEntry], Field(min_length=1, max_length=MAX_STOREYS)]
    concrete: ConcreteEntry
    steel: SteelEntry
    strain_limits: StrainLimitsEntry = StrainLimitsEntry()
    sections: dict[Name, SectionEntry]
    hinge_rule: HingeRuleEntry = HingeRuleEntry()
    given_hinges: dict[Name, dict[str, BackboneEntry]] = {}
    walls: Annotated[list[WallEntry], Field(min_length=1, max_length=500)]
