"""Bars as the keys of a file: each in its short form, and members with the same bars under one heading."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from wallkit.sections import Boundary, Hoops, Mesh
from wallkit.structures.building.layout import BarGroup, BeamBars, Layout
from wallkit.structures.building.saving.values import Keys, by_range, in_unit
from wallkit.structures.building.version2.bar_schema import LEAST_SHORT_SPACING_MM
from wallkit.structures.building.version2.bars import KEYS
from wallkit.structures.building.version2.names import Names, Selections
from wallkit.structures.building.version2.storeys import StoreyNames
from wallkit.units import mm

LONGEST_HEADING = 110


def bars_block(layout: Layout, names: Names) -> Keys:
    ranges = StoreyNames([storey.name for storey in layout.storeys])
    block: Keys = defaultdict(dict)
    for kind, members, bars in (("walls", layout.walls, layout.wall_bars), ("beams", layout.beams, layout.beam_bars)):
        present: dict[str, set[int]] = defaultdict(set)
        for member in members:
            present[member.name].add(member.storey)
        alike: dict[str, tuple[Keys, list[str]]] = {}
        for name, storeys in present.items():
            if given := {storey: bars[name, storey] for storey in storeys if (name, storey) in bars}:
                keys = _keys(kind, given, storeys, ranges)
                alike.setdefault(repr(keys), (keys, []))[1].append(name)
        selections = names.selections(kind, layout)
        for keys, together in alike.values():
            for heading in _headings(_fewest(together, selections)):
                block[heading] |= keys
    return dict(block)


def _keys(kind: str, bars: dict[int, Any], present: set[int], ranges: StoreyNames) -> Keys:
    keys = {}
    for key in KEYS[kind]:
        values = {storey: _short(getattr(each, key)) for storey, each in bars.items()}
        if (value := by_range(values, present, ranges)) not in (None, BeamBars.legs):
            keys[key] = value
    return keys


def _fewest(together: list[str], selections: Selections) -> list[str]:
    """The name of a wall of several sides, or of a part, stands for all of its members where they are all here."""
    left, found = set(together), []
    called = {name: {member for member, _ in members} for name, members in selections.items() if "," not in name}
    for name in sorted(called, key=lambda name: (-len(called[name]), len(name))):
        if len(called[name]) > 1 and called[name] <= left:
            found.append(name)
            left -= called[name]
    return found + [name for name in together if name in left]


def _headings(names: list[str]) -> Iterator[str]:
    heading = ""
    for name in names:
        if "," in name or name != name.strip():
            yield name
            continue
        if heading and len(heading) + len(name) > LONGEST_HEADING:
            yield heading
            heading = ""
        heading += f", {name}" if heading else name
    if heading:
        yield heading


def long_form(bars: Mesh | Boundary | Hoops | BarGroup) -> Keys:
    keys: Keys = {"bars": bars.bars} if isinstance(bars, Boundary | BarGroup) else {}
    keys["diameter_mm"] = in_unit(bars.diameter, mm)
    if not isinstance(bars, BarGroup):
        keys["spacing_mm"] = in_unit(bars.spacing, mm)
    if isinstance(bars, Mesh | Boundary) and bars.curtains != Mesh.curtains:
        keys["curtains"] = bars.curtains
    if isinstance(bars, Boundary) and bars.hoops:
        keys["hoops"] = long_form(bars.hoops)
    return keys


def _short(bars: Mesh | Boundary | Hoops | BarGroup | int | None) -> Any:
    """The long form, where the short one cannot hold them."""
    if bars is None or isinstance(bars, int):
        return bars
    keys = long_form(bars)
    hoops = _short(bars.hoops) if isinstance(bars, Boundary) else None
    sizes = [keys[key] for key in ("diameter_mm", "spacing_mm") if key in keys]
    is_close = keys.get("spacing_mm", LEAST_SHORT_SPACING_MM) < LEAST_SHORT_SPACING_MM
    if is_close or isinstance(hoops, dict) or any(round(size, 2) != size for size in sizes):
        return keys
    text = "@".join(f"{size:g}" for size in sizes)
    if isinstance(bars, Hoops):
        return text
    if isinstance(bars, Mesh):
        return f"{bars.curtains}x{text}"
    return (
        f"{bars.bars}x{text}" + (f"/{keys['curtains']}" if "curtains" in keys else "") + (f"+{hoops}" if hoops else "")
    )
