"""The keys of the members of a building file, format version 2. See docs/building-files.md."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from wallkit.errors import InputError
from wallkit.structures.building.entry import UNWRITTEN, Entry, Name, Positive
from wallkit.structures.building.version2.storeys import ByStorey, Ranges

MAX_ENTRIES = 20_000
MAX_CORNERS = 1000
MAX_SIZE = 10.0


def _in_metres(size: float) -> float:
    if size >= MAX_SIZE:
        raise InputError("{size:g} m is too large to be real. Convert it from cm or mm.", size=size)
    return size


# Wide enough for a surveyor's coordinates.
Coordinate = Annotated[float, Field(ge=-1e7, le=1e7)]
Point = Annotated[list[Coordinate], Field(min_length=2, max_length=2)]
Line = Annotated[list[Point], Field(min_length=2, max_length=2)]
Corners = Annotated[list[Point], Field(min_length=2, max_length=MAX_CORNERS)]
Size = Annotated[float, Field(ge=0.001), AfterValidator(_in_metres)]
SizeOrZero = Annotated[float, Field(ge=0), AfterValidator(_in_metres)]
Distance = Annotated[float, Field(ge=0, le=1e6)]
Factor = Annotated[float, Field(ge=0, le=1e9)]
Weight = Annotated[float, Field(ge=-1e6, le=1e6)]
Angle = Annotated[float, Field(ge=-720, le=720)]


class MemberEntry(Entry):
    storeys: Ranges | None = None


class OpeningEntry(MemberEntry):
    side: Annotated[int, Field(ge=1)] | None = None
    at_m: Distance
    width_m: Annotated[float, Field(ge=0.05, le=1e6)]
    height_m: ByStorey[Annotated[float, Field(ge=0.05, le=1e6)]]
    sill_m: ByStorey[Distance] = {UNWRITTEN: 0.0}


class WallFactorsEntry(Entry):
    vertical: Factor = 1.0
    shear: Factor = 1.0
    across: Factor = 1.0


class WallEntry(MemberEntry):
    name: Name
    line_m: ByStorey[Corners]
    closed: bool = False
    thickness_m: ByStorey[Size]
    material: ByStorey[Name] | None = None
    pier: Name | None = None
    group: Name | None = None
    openings: Annotated[list[OpeningEntry], Field(max_length=200)] = []
    factors: WallFactorsEntry = WallFactorsEntry()


class FrameFactorsEntry(Entry):
    axial: Factor = 1.0
    major: Factor = 1.0
    minor: Factor = 1.0
    torsion: Factor = 1.0


class PropertiesEntry(Entry):
    area_m2: Positive
    major_inertia_m4: Distance
    minor_inertia_m4: Distance
    torsion_constant_m4: Distance
    major_shear_area_m2: Distance
    minor_shear_area_m2: Distance


class FrameEntry(MemberEntry):
    name: Name
    width_m: ByStorey[SizeOrZero]
    depth_m: ByStorey[SizeOrZero]
    properties: PropertiesEntry | None = None
    material: ByStorey[Name] | None = None
    factors: FrameFactorsEntry = FrameFactorsEntry()

    @model_validator(mode="after")
    def _has_a_section(self) -> Self:
        if self.properties is None and not all([*self.width_m.values(), *self.depth_m.values()]):
            raise InputError("its width or its depth is zero. Give both, in m.")
        return self


class BeamEntry(FrameEntry):
    line_m: Line
    pinned: Literal["start", "end", "both"] | None = None
    offset_m: Annotated[float, Field(ge=-50, le=50)] = 0.0


class ColumnEntry(FrameEntry):
    at_m: Point
    rotation_deg: Angle = 0.0
    pinned: Literal["foot", "head", "both"] | None = None


class SlabEntry(MemberEntry):
    outline_m: Corners
    holes_m: Annotated[list[Corners], Field(max_length=200)] = []
    thickness_m: ByStorey[SizeOrZero]
    material: ByStorey[Name] | None = None
    dead_load_kgf_m2: ByStorey[Weight]
    live_load_kgf_m2: ByStorey[Weight]
    seismic_weight_kgf_m2: ByStorey[Weight] | None = None
    factor: Factor = 1.0
    adds: bool = False


class PlacedEntry(MemberEntry):
    at_m: Point | None = None
    line_m: Line | None = None

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if (self.at_m is None) == (self.line_m is None):
            raise InputError("it needs either a point, at_m, or a line, line_m. Give one of them.")
        return self

    @property
    def ends(self) -> list[list[float]]:
        return self.line_m or [self.at_m or []] * 2


class FootingEntry(PlacedEntry):
    storeys: Ranges


class LoadEntry(PlacedEntry):
    dead_load_tonf: Weight = 0.0
    live_load_tonf: Weight = 0.0
    seismic_weight_tonf: Weight | None = None
    dead_load_kgf_per_m: Weight = 0.0
    live_load_kgf_per_m: Weight = 0.0
    seismic_weight_kgf_per_m: Weight | None = None

    @property
    def is_per_metre(self) -> bool:
        return any(key.endswith("_per_m") for key in self.model_fields_set)

    @model_validator(mode="after")
    def _has_one_kind_of_load(self) -> Self:
        if self.is_per_metre == any(key.endswith("_tonf") for key in self.model_fields_set):
            raise InputError("give its loads either whole, as dead_load_tonf, or by length, as dead_load_kgf_per_m.")
        if self.is_per_metre and self.line_m is None:
            raise InputError("a load per metre needs line_m. Add it, or give the whole load in tonf.")
        return self


class MembersEntry(Entry):
    walls: Annotated[list[WallEntry], Field(max_length=MAX_ENTRIES)] = []
    beams: Annotated[list[BeamEntry], Field(max_length=MAX_ENTRIES)] = []
    columns: Annotated[list[ColumnEntry], Field(max_length=MAX_ENTRIES)] = []
    slabs: Annotated[list[SlabEntry], Field(max_length=MAX_ENTRIES)] = []
    loads: Annotated[list[LoadEntry], Field(max_length=MAX_ENTRIES)] = []
    footings: Annotated[list[FootingEntry], Field(max_length=MAX_ENTRIES)] = []


class CopyEntry(Entry):
    name: Name | None = None
    mirror_x_m: Coordinate | None = None
    mirror_y_m: Coordinate | None = None
    mirror_line_m: Line | None = None
    rotation_deg: Angle = 0.0
    about_m: Point = [0.0, 0.0]
    shift_m: Point = [0.0, 0.0]

    @model_validator(mode="after")
    def _can_be_placed(self) -> Self:
        if self.mirror_line_m and self.mirror_line_m[0] == self.mirror_line_m[1]:
            raise InputError("the two points of mirror_line_m are the same. Move one.")
        if "about_m" in self.model_fields_set and "rotation_deg" not in self.model_fields_set:
            raise InputError("about_m is the centre of a turn. Add rotation_deg, or drop it.")
        return self


class PartEntry(MembersEntry):
    copies: Annotated[list[CopyEntry], Field(min_length=1, max_length=200)]
