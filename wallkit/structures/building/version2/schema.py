"""The keys of a building file, format version 2, other than its members and bars. See docs/building-files.md."""

import math
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from wallkit.codes.nch433_ds61 import CONCRETE_R, CONCRETE_R0, MAXIMUM_COEFFICIENTS
from wallkit.errors import InputError, require_range
from wallkit.files.yaml_values import Place
from wallkit.sections.shapes import DEFAULT_COVER
from wallkit.structures.building.entry import Entry, Name
from wallkit.structures.building.layout import MESH_SIZE, Material
from wallkit.structures.building.schema import MAX_STOREYS, SiteEntry
from wallkit.structures.building.section_schema import SteelEntry
from wallkit.structures.building.version2.bar_schema import BarsBlock
from wallkit.structures.building.version2.member_schema import MembersEntry, PartEntry
from wallkit.structures.building.version2.storeys import ByStorey
from wallkit.text import Text
from wallkit.units import MPa, g, mm

LIVE_LOAD_SHARE = 0.25
DENSITY_KG_M3 = 2500.0
POISSON_RATIO = 0.2

Cover = Annotated[float, Field(ge=10, le=200)]
Share = Annotated[float, Field(ge=0, le=1)]


class StoreysEntry(Entry):
    height_m: Annotated[float, Field(ge=0.01, le=50)]
    count: Annotated[int, Field(ge=1, le=MAX_STOREYS)] = 1
    name: Name | None = None
    names: Annotated[list[Name], Field(min_length=1, max_length=MAX_STOREYS)] | None = None
    basement: bool = False
    held: bool = False

    @property
    def given_names(self) -> list[str | None]:
        return [*self.names] if self.names else [self.name] * self.count

    @model_validator(mode="after")
    def _has_a_name_for_each(self) -> Self:
        is_miscounted = self.names and "count" in self.model_fields_set and len(self.names) != self.count
        if is_miscounted or (self.name and (self.names or self.count > 1)):
            raise InputError("its names do not match its count. List one name for each storey, under `names`.")
        return self


class MaterialEntry(Entry):
    name: Name | None = None
    fc_mpa: float | None = None
    ec_mpa: Annotated[float, Field(ge=1000, le=100_000)] | None = None
    modulus_mpa: Annotated[float, Field(ge=0, le=1e12)] | None = None
    poisson_ratio: Annotated[float, Field(ge=0, le=0.5)] = POISSON_RATIO
    density_kg_m3: Annotated[float, Field(ge=0, le=100_000)] = DENSITY_KG_M3

    def build(self, name: str) -> Material:
        if self.ec_mpa is not None and self.modulus_mpa is not None:
            raise InputError("ec_mpa and modulus_mpa are the same thing. Keep one.")
        modulus = self.ec_mpa or self.modulus_mpa
        if self.fc_mpa is None and (self.modulus_mpa is None or "density_kg_m3" not in self.model_fields_set):
            raise InputError("fc_mpa is missing. Add it; or, if it is not concrete, modulus_mpa and density_kg_m3.")
        fc = None if self.fc_mpa is None else in_si(self.fc_mpa, MPa)
        if fc is not None:
            require_range("fc", fc, 8, 150, "MPa")
        stiffness = usual_modulus(fc or 0) if modulus is None else in_si(modulus, MPa)
        return Material(self.name or name, stiffness, self.poisson_ratio, in_si(self.density_kg_m3, g), fc)


def in_si(value: float, unit: float) -> float:
    """To twelve digits, so that a saved load or material is read back to its last bit."""
    return float(f"{value * unit:.12g}")


def usual_modulus(fc: float) -> float:
    """ACI 318's, as `Concrete.modulus` gives it."""
    return 4700 * math.sqrt(fc / MPa) * MPa


class CrackingEntry(Entry):
    walls: float = 1.0
    slabs: float = 1.0
    beams: float = 1.0
    columns: float = 1.0


class SimplificationEntry(Entry):
    what: Name
    share: float = 0.0
    doubt: bool = False
    piers: list[Name] = []


class BarsFileEntry(Entry):
    format_version: int
    steel: SteelEntry = SteelEntry(fy_mpa=420)
    cover_mm: Cover = DEFAULT_COVER / mm
    bars: BarsBlock


class LayoutEntry(BarsFileEntry, MembersEntry):
    name: Name = Text("Building")
    storeys: Annotated[list[StoreysEntry], Field(min_length=1, max_length=MAX_STOREYS)]
    critical_storey: Name | None = None
    site: SiteEntry | None = None
    r: float = CONCRETE_R
    r0: Annotated[float, Field(ge=1, le=11)] = CONCRETE_R0
    live_load_share: Share = LIVE_LOAD_SHARE
    cracking: CrackingEntry = CrackingEntry()
    mesh_size_m: Annotated[float, Field(ge=0.05, le=50)] = MESH_SIZE
    materials: Annotated[dict[Name, MaterialEntry], Field(min_length=1, max_length=500)]
    material: ByStorey[Name] | None = None
    parts: Annotated[dict[Name, PartEntry], Field(max_length=200)] = {}
    bars: BarsBlock = {}
    simplifications: list[SimplificationEntry] = []
    sections_only: bool = False
    check_drawing: bool = True

    @field_validator("r")
    @classmethod
    def _is_in_the_table(cls, r: float) -> float:
        if r not in MAXIMUM_COEFFICIENTS:
            choices = ", ".join(map(str, MAXIMUM_COEFFICIENTS))
            raise InputError("NCh433's Table 6.4 has no R of {r:g}. Choose from: {choices}.", r=r, choices=choices)
        return r


_NAMES = {"name", "names", "pier", "piers", "group", "material", "critical_storey", "what", "section", "given_hinge"}
_POINTS = {"at_m", "about_m", "shift_m", "from_m", "to_m", "mass_centre_m"}
_LINES = {"line_m", "mirror_line_m", "outline_m", "holes_m"}


def example(place: Place) -> object:
    """Which keys hold names, and which hold points."""
    # The second step under these keys is a name of the user's, which may be any word.
    is_named = place[:1] in (("materials",), ("parts",), ("bars",), ("sections",), ("given_hinges",))
    steps = place[2:] if is_named else place
    keys = [step for step in steps if isinstance(step, str)]
    is_range = keys[-1:] == ["storeys"] and place[0] != "storeys"
    if is_range or place == ("cantilevers",) or _NAMES.intersection(keys[-1:]) or keys[-2:-1] == ["material"]:
        return ""
    if _LINES.intersection(keys[-2:]) or (_POINTS.intersection(keys[-1:]) and "openings" not in keys):
        return 0.0, 0.0
    return None
