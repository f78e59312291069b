"""A model's lines, as beams and columns, or as weight alone."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from wallkit.errors import require_range
from wallkit.structures.building.etabs.loads import scaled, total
from wallkit.structures.building.etabs.notes import ALWAYS, IF_HEAVY, IF_LIGHT, NEVER
from wallkit.structures.building.etabs.objects import Placed, Spot
from wallkit.structures.building.etabs.profiles import Profiles
from wallkit.structures.building.etabs.properties import Matter, modifier
from wallkit.structures.building.etabs.reading import LINKS, MOVED, ON_THE_BASE, Reading
from wallkit.structures.building.etabs.records import Fields
from wallkit.structures.building.layout import SAME_POINT, Beam, Column, FrameFactors, Point, Profile, Properties
from wallkit.text import Text

STEEPEST_LEAN = 0.2
"""Of a column, as plan over height. Whatever leans more is a brace."""
STEEPEST_ROOF = 0.35

_BRACES = Text("Braces and members that slope from floor to floor give their weight and loads, but no stiffness.")
_BETWEEN = Text("Beams between floors, and short posts, give their weight and loads, but no stiffness.")
_LEANING = Text("Leaning columns are made upright.")
_UNEVEN = Text("Columns that change or stop within a storey have their longest part's section over its height.")


class _Frame(NamedTuple):
    """`pinned` is for its first corner and its second."""

    profile: Profile
    matter: Matter
    factors: FrameFactors
    pinned: tuple[bool, bool]
    angle: float
    offset: float
    remarks: tuple[tuple[Text, float], ...]


def read_frames(reading: Reading, pins: set[Spot]) -> tuple[list[Beam], list[Column]]:
    """`pins` are the supports that let a column's foot turn."""
    floors, notes, profiles = reading.floors, reading.notes, Profiles(reading.records)
    frames: dict[int, _Frame | None] = {}
    beams: list[Beam] = []
    parts: dict[tuple[int, Point], list[_Part]] = defaultdict(list)
    for line in reading.objects.lines:
        first, second = line.corners
        length, plan_length, floor = math.dist(first, second), math.dist(first[:2], second[:2]), None
        if line.fields.having("LINK"):
            notes.add(LINKS, line.centre, doubt=ALWAYS)
            continue
        if length <= SAME_POINT:
            continue
        if not (is_column := plan_length <= STEEPEST_LEAN * abs(second[2] - first[2])):
            floor = floors.floor_of(line.corners) if plan_length > SAME_POINT else None
        _load(reading, line, floor, length, plan_length)
        if id(line.fields) not in frames:
            frames[id(line.fields)] = _frame(reading, profiles, line.fields)
        if not (frame := frames[id(line.fields)]):
            if section := profiles.section(name := line.fields.word("SECTION")):
                what = Text("Section {name} cannot be worked out, so its members are left out.", name=name)
                # A steel roof over the top storey changes little.
                is_roof = floors.storey_at(line.centre[2]) == len(floors.heights) - 1 and reading.properties.is_steel(
                    section.fields
                )
                notes.add(what, line.centre, doubt=NEVER if is_roof else ALWAYS)
            continue
        area, matter = frame.profile.properties.area, frame.matter
        weight = matter.weight(area * length)
        for remark, doubt in frame.remarks:
            notes.add(remark, line.centre, weight.dead, doubt)
        if is_column:
            _split_column(reading, line, frame, parts)
        elif floor == -1:
            notes.add(ON_THE_BASE, line.centre, weight.dead)
        elif floor is None:
            storey = floors.storey_at(line.centre[2])
            is_brace = abs(second[2] - first[2]) > 0.4 * floors.heights[storey]
            is_rafter = storey == len(floors.heights) - 1 and abs(second[2] - first[2]) < STEEPEST_ROOF * plan_length
            doubt = ALWAYS if is_brace and not is_rafter else IF_HEAVY
            notes.add(_BRACES if is_brace else _BETWEEN, line.centre, weight.dead, doubt)
            reading.load_between_floors(first, second, weight)
        else:
            if floors.is_off(line.corners, floor):
                notes.add(MOVED, line.centre, weight.dead)
            ends, (profile, factors) = (first[:2], second[:2]), _turned(frame)
            beams.append(Beam(line.name, floor, *ends, profile, matter.material, frame.pinned, frame.offset, factors))
            if length != plan_length or any(matter.surplus):
                rest = total([matter.weight(area * (length - plan_length)), scaled(matter.surplus, area * plan_length)])
                reading.load_floor(floor, *ends, rest)
    return beams, _columns(reading, parts, pins)


def _frame(reading: Reading, profiles: Profiles, fields: Fields) -> _Frame | None:
    section = profiles.section(fields.word("SECTION"))
    if not section or not section.profile:
        return None
    remarks = [(section.remark, IF_HEAVY)] if section.remark else []
    axial, major, minor, torsion = (modifier(key, section.fields, fields) for key in ("A", "I3", "I2", "J"))
    releases = set(fields.word("RELEASE").replace("PINNED", "M2I M3I M2J M3J TI").split())
    if releases & {"TI", "TJ"}:
        torsion = 0.0
    if releases - {"TI", "TJ", "M2I", "M2J", "M3I", "M3J"}:
        remarks.append((Text("Releases of axial force or shear are left out."), IF_LIGHT))
    if fields.number("RIGIDZONE"):
        remarks.append((Text("Rigid end zones are left out: members bend over their whole length."), NEVER))
    if any(modifier(key, section.fields, fields) != 1 for key in ("A2", "A3")):
        remarks.append((Text("Modifiers of the shear areas of beams and columns are left out."), NEVER))
    if any(fields.number(f"OFFSET{axis}{end}") for axis in "XY13" for end in "IJ"):
        remarks.append((Text("Offsets of beams and columns in the plan are left out."), NEVER))
    offset = 0.0
    transforms = [key for key in fields if "TRANSFORM" in key]
    if fields.flag(*transforms, default=not reading.records.is_version_9):
        # Cardinal points 1 to 3 are on the bottom face, and 7 to 9 on the top.
        side = {0: 0.5, 2: -0.5}.get(int(fields.number("CARDINALPT", default=10) - 1) // 3, 0.0)
        joints = sum(fields.number(f"OFFSETZ{end}", f"OFFSET2{end}") for end in "IJ") / 2
        offset = round(side * section.profile.depth + joints * reading.records.length, 4)
    require_range(Text("The offset on line {line}", line=fields.line), offset, -30, 30, "m")
    matter = reading.properties.matter(section.fields.word("MATERIAL"), section.fields, fields)
    factors, pinned = FrameFactors(axial, major, minor, torsion), ("M3I" in releases, "M3J" in releases)
    return _Frame(section.profile, matter, factors, pinned, fields.number("ANG"), offset, tuple(remarks))


def _turned(frame: _Frame) -> tuple[Profile, FrameFactors]:
    """A beam that is turned nearer to its side than upright lies on its side."""
    profile, factors = frame.profile, frame.factors
    if not round(frame.angle / 90) % 2:
        return profile, factors
    area, major, minor, torsion, major_shear, minor_shear = profile.properties
    given = Properties(area, minor, major, torsion, minor_shear, major_shear) if profile.given else None
    return Profile(profile.depth, profile.width, given), factors._replace(major=factors.minor, minor=factors.major)


def _between(line: Placed, share: float) -> Spot:
    x, y, z = (round(first + share * (second - first), 4) for first, second in zip(*line.corners, strict=True))
    return x, y, z


def _load(reading: Reading, line: Placed, floor: int | None, length: float, plan_length: float) -> None:
    if not line.loads and not line.fields.having("MASS"):
        return
    for first, last, load in reading.loading.on_line(line, length, plan_length):
        if not any(load):
            continue
        start, end = _between(line, first), _between(line, last)
        if floor is None:
            reading.load_between_floors(start, end, load)
        else:
            reading.load_floor(floor, start[:2], end[:2], load)


class _Part(NamedTuple):
    """What one line has of a column in one storey. `pinned` is for its foot and its head."""

    height: float
    name: str
    frame: _Frame
    foot: Spot
    pinned: tuple[bool, bool]


def _split_column(
    reading: Reading, line: Placed, frame: _Frame, parts: Mapping[tuple[int, Point], list[_Part]]
) -> None:
    floors = reading.floors
    (foot, foot_pin), (head, head_pin) = sorted(zip(line.corners, frame.pinned, strict=True), key=lambda end: end[0][2])
    low, high = reading.fitted(foot, (*foot[:2], head[2]), frame.matter.weight(frame.profile.properties.area))
    if math.dist(foot[:2], head[:2]) > SAME_POINT:
        area, length = frame.profile.properties.area, math.dist(foot, head)
        reading.notes.add(_LEANING, line.centre, frame.matter.weight(area * length).dead, IF_LIGHT)
        reading.load_between_floors(foot, head, frame.matter.weight(area * (length - head[2] + foot[2])))
    for storey in floors.crossed(low, high):
        bottom, top = max(low, floors.elevations[storey]), min(high, floors.elevations[storey + 1])
        if top > bottom:
            pinned = foot_pin and bottom == low, head_pin and top == high
            parts[storey, foot[:2]].append(_Part(top - bottom, line.name, frame, (*foot[:2], bottom), pinned))


def _columns(reading: Reading, parts: Mapping[tuple[int, Point], list[_Part]], pins: set[Spot]) -> list[Column]:
    columns = []
    for (storey, at), stack in sorted(parts.items()):
        height, (low, high) = reading.floors.heights[storey], reading.floors.elevations[storey : storey + 2]
        weight = total(part.frame.matter.weight(part.frame.profile.properties.area * part.height) for part in stack)
        filled, (_, name, frame, *_) = sum(part.height for part in stack), max(stack, key=lambda part: part[:2])
        lowest, highest = (pick(stack, key=lambda part: part.foot) for pick in (min, max))
        reaches_floor = highest.foot[2] + highest.height > high - SAME_POINT
        if filled < height / 2 and not reaches_floor:
            reading.notes.add(_BETWEEN, (*at, high), weight.dead, IF_HEAVY)
        else:
            if abs(filled - height) > SAME_POINT or any(part.frame.profile != frame.profile for part in stack):
                reading.notes.add(_UNEVEN, (*at, high), weight.dead, IF_HEAVY)
            material, pinned = frame.matter.material, (lowest.pinned[0] or lowest.foot in pins, highest.pinned[1])
            columns.append(Column(name, storey, at, frame.profile, material, frame.angle, pinned, frame.factors))
            own = frame.profile.properties.area * height * material.unit_weight
            weight = weight._replace(dead=weight.dead - own, seismic=weight.seismic - own)
        reading.load_between_floors((*at, low), (*at, high), weight)
    return columns
