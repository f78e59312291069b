"""Whether a building that was read back is the one that was saved."""

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from numbers import Real
from operator import attrgetter
from typing import Any

from wallkit.structures.building.description import Building
from wallkit.structures.building.layout import Layout
from wallkit.structures.building.version2.member_schema import MembersEntry

# A file keeps about twelve digits of a number whose unit is converted.
ROUNDING = 1e-11


def difference(saved: Building, read: Building) -> str | None:
    """The path to the first attribute that differs. What follows from a layout is left to follow from it."""
    if saved.layout and read.layout:
        derived: dict[str, Any] = {
            key: getattr(read, key) for key in ("floor_weights", "storey_heights", "poisson_ratio")
        }
        saved = replace(saved, layout=in_order(saved.layout), **derived)
    return _difference(saved, read, "building")


def in_order(layout: Layout) -> Layout:
    """As a file gives it: from the lowest storey up, and with bars only where there are members."""
    changes: dict[str, Any] = {
        kind: tuple(sorted(getattr(layout, kind), key=attrgetter("storey"))) for kind in MembersEntry.model_fields
    }
    for key, members in (("wall_bars", layout.walls), ("beam_bars", layout.beams)):
        present = {(member.name, member.storey) for member in members}
        changes[key] = {where: bars for where, bars in getattr(layout, key).items() if where in present}
    return replace(layout, **changes)


def _difference(one: Any, other: Any, path: str) -> str | None:
    if one == other:
        return None
    if isinstance(one, Real) and isinstance(other, Real):
        return None if math.isclose(one, other, rel_tol=ROUNDING, abs_tol=ROUNDING) else path
    if is_dataclass(one) and type(one) is type(other):
        names = [field.name for field in fields(one) if field.compare]
        parts = [(getattr(one, name), getattr(other, name), f"{path}.{name}") for name in names]
    elif isinstance(one, Mapping) and isinstance(other, Mapping) and one.keys() == other.keys():
        parts = [(one[key], other[key], f"{path}[{key}]") for key in one]
    elif isinstance(one, tuple | list) and isinstance(other, tuple | list) and len(one) == len(other):
        parts = [(each, other[number], f"{path}[{number}]") for number, each in enumerate(one)]
    else:
        return path
    return next(filter(None, (_difference(*part) for part in parts)), None)
