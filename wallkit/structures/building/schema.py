"""The keys of a file of cantilevers, and their conversion to SI objects. See docs/cantilever-files.md."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wallkit import sections
from wallkit.codes.nch433_ds61 import Site
from wallkit.errors import InputError
from wallkit.quantities import amount
from wallkit.structures.building.description import HingeRule
from wallkit.structures.building.entry import Entry, Name, Point, Positive
from wallkit.structures.building.plan import Placement, Plan
from wallkit.structures.building.section_schema import ConcreteEntry, SectionEntry, SteelEntry, StrainLimitsEntry
from wallkit.text import Text
from wallkit.units import percent, tonf

MAX_STOREYS = 300

FloorLoad = Annotated[float, Field(ge=0, le=10_000)]


class StoreysEntry(Entry):
    height_m: Annotated[float, Field(ge=0.2, le=50)]
    weight_tonf: Annotated[float, Field(gt=0, le=50_000)] | None = None
    dead_load_kgf_m2: FloorLoad | None = None
    live_load_kgf_m2: FloorLoad | None = None
    count: Annotated[int, Field(ge=1, le=MAX_STOREYS)] = 1

    @model_validator(mode="after")
    def _has_a_weight(self) -> Self:
        self._require_together("dead_load_kgf_m2", "live_load_kgf_m2")
        if self.weight_tonf is None and self.dead_load_kgf_m2 is None:
            raise InputError("weight_tonf is missing. Add it, or dead_load_kgf_m2 and live_load_kgf_m2.")
        for load in (self.dead_load_kgf_m2, self.live_load_kgf_m2):
            if load and load < 10:
                raise InputError(
                    "a floor load of {load:g} kgf/m2 is too small to be real. Convert it from kN or tonf.", load=load
                )
        return self


class PlanEntry(Entry):
    length_x_m: Annotated[float, Field(ge=1, le=1000)]
    length_y_m: Annotated[float, Field(ge=1, le=1000)]
    slab_thickness_m: Annotated[float, Field(ge=0, le=1)]
    live_load_share: Annotated[float, Field(ge=0, le=1)] = 0.25
    mass_centre_m: Point | None = None

    def build(self) -> Plan:
        x, y = self.mass_centre_m or (self.length_x_m / 2, self.length_y_m / 2)
        if not (0 <= x <= self.length_x_m and 0 <= y <= self.length_y_m):
            raise InputError("mass_centre_m is outside the plan. Measure it from the plan's lower left corner.")
        return Plan((self.length_x_m, self.length_y_m), self.slab_thickness_m, (x, y))


class SiteEntry(Entry):
    zone: int
    soil: str
    category: str = Site.category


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
            "the two senses imply initial stiffnesses of {first:.3g} and {second:.3g}, but a hinge has one. "
            "Check the cracked stiffness ratios and yield curvatures.",
            first=amount(first, "tonf_times_m2"),
            second=amount(second, "tonf_times_m2"),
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
    x_m: float | None = None
    y_m: float | None = None
    rotation_deg: Literal[0, 90, 180, 270] = 0
    mirrored: bool = False
    tributary_area_m2: Annotated[float, Field(ge=0)] | None = None
    dead_load_tonf: Annotated[float, Field(ge=0)] | None = None
    live_load_tonf: Annotated[float, Field(ge=0)] | None = None
    axial_load_tonf: float | None = None
    positive_push: str = "top_in_compression"
    length_m: Annotated[float, Field(ge=0.2, le=100)] | None = None
    hinge_length_m: Annotated[float, Field(ge=0.01, le=100)] | None = None
    upper_hinge_length_m: Annotated[float, Field(ge=0, le=100)] = 0.0
    shear_area_m2: Annotated[float, Field(gt=0, le=300)] | None = None
    given_hinge: Name | None = None

    def placement(self, has_plan: bool, version: int) -> Placement | None:
        """Refuses the keys that would be ignored with a plan, or without one."""
        in_plan = {"x_m", "y_m", "rotation_deg", "mirrored", "tributary_area_m2", "dead_load_tonf", "live_load_tonf"}
        if not has_plan:
            if stray := self.model_fields_set & in_plan:
                raise InputError("{key} needs a plan. Add `plan` to the building, or drop the key.", key=min(stray))
            if self.axial_load_tonf is None:
                raise InputError("axial_load_tonf is missing. Add it.")
            return None
        if self.x_m is None or self.y_m is None:
            raise InputError("a wall in a plan needs x_m and y_m. Add them.")
        if "positive_push" in self.model_fields_set:
            raise InputError("in a plan, positive_push follows from rotation_deg. Drop it.")
        self._require_together("dead_load_tonf", "live_load_tonf")
        # A saved file has the loads that were worked out, beside the area that they came from.
        if version == 1 and self.dead_load_tonf is not None and self.tributary_area_m2 is not None:
            raise InputError("it has both its own loads and a tributary area. Keep one.")
        return Placement(self.x_m, self.y_m, self.rotation_deg, self.mirrored)


class BuildingEntry(Entry):
    format_version: int
    name: Name = Text("Building")
    storeys: Annotated[list[StoreysEntry], Field(min_length=1, max_length=MAX_STOREYS)]
    plan: PlanEntry | None = None
    site: SiteEntry | None = None
    concrete: ConcreteEntry
    steel: SteelEntry
    strain_limits: StrainLimitsEntry = StrainLimitsEntry()
    sections: Annotated[dict[Name, SectionEntry], Field(max_length=500)]
    hinge_rule: HingeRuleEntry = HingeRuleEntry()
    given_hinges: dict[Name, dict[str, BackboneEntry]] = {}
    walls: Annotated[list[WallEntry], Field(min_length=1, max_length=500)]
