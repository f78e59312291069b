"""The keys of a `bars` block, and the short way to write bars, such as `2x10@200`."""

import re
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from wallkit.errors import InputError
from wallkit.sections import Hoops, Mesh
from wallkit.structures.building.entry import Entry, Name
from wallkit.structures.building.layout import BarGroup
from wallkit.structures.building.section_schema import BoundaryEntry, MeshEntry, SpacedBarsEntry
from wallkit.structures.building.version2.storeys import ByStorey, Ranges
from wallkit.units import mm

# Drawings in Chile give spacings in cm, so a small one in the short form is far more likely that.
LEAST_SHORT_SPACING_MM = 50

_COUNT, _SIZE = r"[1-9]\d{0,3}", r"\d{1,4}(?:\.\d{1,2})?"
_DIAMETER = rf"(?P<diameter_mm>{_SIZE})"
_SPACED = rf"{_DIAMETER}@(?P<spacing_mm>{_SIZE})"
_MESH = rf"(?P<curtains>{_COUNT})x{_SPACED}"
_GROUP = rf"(?P<bars>{_COUNT})x{_DIAMETER}"
_BOUNDARY = rf"(?P<bars>{_COUNT})x{_SPACED}(?:/(?P<curtains>{_COUNT}))?(?:\+(?P<hoops>.+))?"


def _short(pattern: str, example: str) -> Callable[[object], object]:
    """Reads the short form into the keys of the long one."""

    def keys(given: object) -> object:
        if isinstance(given, dict):
            return given
        tight = re.sub(r"\s*([x@/+])\s*", r"\1", str(given).lower().replace("×", "x"))
        if not (match := re.fullmatch(pattern, tight, re.ASCII)):
            raise InputError(
                "{given!r} is not understood. Write these bars as {example}, in mm.",
                given=str(given)[:40],
                example=example,
            )
        found: dict[str, Any] = {key: text for key, text in match.groupdict().items() if text}
        found |= {key: (float if key.endswith("_mm") else int)(text) for key, text in found.items() if key != "hoops"}
        if found.get("spacing_mm", LEAST_SHORT_SPACING_MM) < LEAST_SHORT_SPACING_MM:
            raise InputError("the spacing of {given} seems to be in cm. Write it in mm.", given=given)
        return found

    return keys


class HoopsEntry(SpacedBarsEntry):
    def build(self) -> Hoops:
        Mesh(*self.sizes)
        return Hoops(*self.sizes)


ShortHoops = Annotated[HoopsEntry, BeforeValidator(_short(_SPACED, "10@100"))]


class EndEntry(BoundaryEntry):
    hoops: ShortHoops | None = None


class GroupEntry(Entry):
    bars: Annotated[int, Field(ge=1, le=1000)]
    diameter_mm: Annotated[float, Field(ge=2, le=100)]

    def build(self) -> BarGroup:
        return BarGroup(self.bars, self.diameter_mm * mm)


ShortMesh = Annotated[MeshEntry, BeforeValidator(_short(_MESH, "2x10@200"))]
ShortEnd = Annotated[EndEntry, BeforeValidator(_short(_BOUNDARY, "8x22@150+10@100"))]
ShortGroup = Annotated[GroupEntry, BeforeValidator(_short(_GROUP, "3x18"))]


class BarsEntry(Entry):
    storeys: Ranges | None = None
    mesh: ByStorey[ShortMesh] | None = None
    horizontal: ByStorey[ShortMesh] | None = None
    boundary: ByStorey[ShortEnd] | None = None
    junction: ByStorey[ShortEnd] | None = None
    longitudinal: ByStorey[ShortGroup] | None = None
    stirrups: ByStorey[ShortHoops] | None = None
    legs: ByStorey[Annotated[int, Field(ge=1, le=50)]] | None = None
    diagonal: ByStorey[ShortGroup] | None = None


BarsBlock = Annotated[dict[Name, BarsEntry], BeforeValidator(lambda given: {} if given is None else given)]
