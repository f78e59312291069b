"""The contents of a file of format version 2, as a building."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wallkit.codes.nch433_ds61 import Site
from wallkit.errors import InputError, refusal_at
from wallkit.structures.building.description import Building, building_of
from wallkit.structures.building.entry import validated
from wallkit.structures.building.layout import Cracking, Layout, Simplification, Storey
from wallkit.structures.building.plausible import warn_of
from wallkit.structures.building.schema import MAX_STOREYS
from wallkit.structures.building.version2.bars import with_bars
from wallkit.structures.building.version2.copies import Copy
from wallkit.structures.building.version2.drawing import doubts, require_buildable
from wallkit.structures.building.version2.members import Members
from wallkit.structures.building.version2.names import Names
from wallkit.structures.building.version2.schema import BarsFileEntry, LayoutEntry
from wallkit.structures.building.version2.storeys import StoreyNames, usual_names
from wallkit.units import mm


def read_layout(contents: Mapping[str, Any]) -> tuple[Building, Names]:
    """With the names by which bars may call its members."""
    entry = validated(LayoutEntry, dict(contents))
    with refusal_at("storeys"):
        storeys, basements = _storeys(entry)
    critical = min(basements, len(storeys) - 1)
    with refusal_at("critical_storey"):
        if entry.critical_storey is not None:
            critical = StoreyNames([storey.name for storey in storeys]).number(entry.critical_storey)
    with refusal_at("site"):
        site = Site(**entry.site.model_dump()) if entry.site else None
    with refusal_at("cracking"):
        cracking = Cracking(**entry.cracking.model_dump())
    with refusal_at("steel"):
        steel = entry.steel.build()
    members = _members(entry, storeys)
    layout = Layout(
        storeys,
        **members.by_kind(),
        steel=steel,
        cover=entry.cover_mm * mm,
        basements=basements,
        critical_storey=critical,
        r=entry.r,
        r0=entry.r0,
        cracking=cracking,
        mesh_size=entry.mesh_size_m,
        simplifications=tuple(
            Simplification(each.what, each.share, each.doubt, tuple(each.piers)) for each in entry.simplifications
        ),
        sections_only=entry.sections_only,
    )
    if entry.check_drawing and layout.walls:
        require_buildable(layout)
    building = building_of(entry.name, with_bars(layout, entry.bars, members.names), site)
    if entry.check_drawing:
        warn_of(entry.name, doubts(entry, layout))
    return building, members.names


def add_bars(layout: Layout, contents: Mapping[str, Any]) -> Layout:
    """From a file of bars alone. The model keeps its own steel and cover, unless that file gives them."""
    entry = validated(BarsFileEntry, dict(contents))
    if "steel" in entry.model_fields_set:
        with refusal_at("steel"):
            layout = replace(layout, steel=entry.steel.build())
    if "cover_mm" in entry.model_fields_set:
        layout = replace(layout, cover=entry.cover_mm * mm)
    return with_bars(layout, entry.bars, Names())


def _storeys(entry: LayoutEntry) -> tuple[tuple[Storey, ...], int]:
    """With the number of basements."""
    rows = [(name, each) for each in entry.storeys for name in each.given_names]
    if len(rows) > MAX_STOREYS:
        raise InputError("{count} is over the limit of {most}. Check each count.", count=len(rows), most=MAX_STOREYS)
    basements = sum(each.basement for _, each in rows)
    if any(each.basement for _, each in rows[basements:]):
        raise InputError("a basement comes after a storey above the ground. List them from the lowest up.")
    usual = usual_names(len(rows), basements)
    storeys = [Storey(name or own, each.height_m, each.held) for (name, each), own in zip(rows, usual, strict=True)]
    name, count = Counter(storey.name for storey in storeys).most_common(1)[0]
    if count > 1:
        raise InputError("two storeys are named {name}. Give each its own name.", name=name)
    return tuple(storeys), basements


def _members(entry: LayoutEntry, storeys: tuple[Storey, ...]) -> Members:
    materials = {}
    for name, material in entry.materials.items():
        with refusal_at(f"materials.{name}"):
            materials[name] = material.build(name)
    members = Members(entry, storeys, materials)
    members.add(entry, Copy())
    for name, part in entry.parts.items():
        labels = [copy.name or str(number) for number, copy in enumerate(part.copies, 1)]
        if len(set(labels)) < len(labels):
            raise InputError("parts.{part}: two copies have the same name. Give each its own.", part=name)
        for label, copy in zip(labels, part.copies, strict=True):
            members.add(part, Copy(name, label, copy))
    return members
