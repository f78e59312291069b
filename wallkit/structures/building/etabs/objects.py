"""The points, lines and areas that a model places on its storeys, in metres."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from wallkit.errors import InputError, require_range
from wallkit.structures.building.etabs.records import Fields, Records, merged, number
from wallkit.text import Text

MAX_STOREYS = 250
MAX_OBJECTS = 200_000
MAX_CORNERS = 1000
FARTHEST = 1e7
"""In metres from the origin, which leaves room for a map's coordinates."""

Spot = tuple[float, float, float]


class Level(NamedTuple):
    """`under` has its own elevation, and then those of its tower's levels down to the base."""

    name: str
    under: tuple[float, ...]

    @property
    def elevation(self) -> float:
        return self.under[0]


class Placed(NamedTuple):
    name: str
    corners: tuple[Spot, ...]
    fields: Fields
    loads: Sequence[Fields]

    @property
    def centre(self) -> Spot:
        x, y, z = (sum(values) / len(values) for values in zip(*self.corners, strict=True))
        return x, y, z


class Objects(NamedTuple):
    levels: list[Level]
    points: list[Placed]
    lines: list[Placed]
    areas: list[Placed]


# Each corner's point, and how many storeys down it lies.
_Template = list[tuple[str, int]]
_T = TypeVar("_T")


def sizes(corners: Sequence[Spot]) -> tuple[float, float]:
    """An area's size and that of its plan, by Newell's normal."""
    (x0, y0, z0), east, north, up = corners[0], 0.0, 0.0, 0.0
    for (ax, ay, az), (bx, by, bz) in pairwise([(x - x0, y - y0, z - z0) for x, y, z in corners[1:]]):
        east, north, up = east + ay * bz - az * by, north + az * bx - ax * bz, up + ax * by - ay * bx
    return math.hypot(east, north, up) / 2, abs(up) / 2


def placed_objects(records: Records) -> Objects:
    levels, points = _levels(records), _points(records)
    corners_left = 4 * MAX_OBJECTS

    def place(word: str, templates: dict[str, _Template]) -> list[Placed]:
        nonlocal corners_left
        assigned, loads, found = records.by_object(word + "ASSIGN"), records.by_object(word + "LOAD"), []
        for key in sorted(assigned.keys() | loads.keys()):
            (name, storey), lines = key, assigned.get(key, [])
            template, level = _known(templates, name, word), _known(levels, storey, "STORY")
            if word == "POINT" and key not in loads and all(each.keys() <= {"USERJOINT"} for each in lines):
                continue
            corners_left -= max(len(template), 4 if word != "POINT" else 1)
            if corners_left < 0:
                raise InputError("it has over {most:,} objects, which is the limit. Mesh it less.", most=MAX_OBJECTS)
            corners = []
            for point, down in template:
                x, y, drop = _known(points, point, "POINT")
                if not 0 <= down < len(level.under):
                    raise InputError(
                        "{name} of storey {storey} reaches outside the storeys. Redraw it.",
                        name=name,
                        storey=level.name,
                    )
                corners.append((x, y, round(level.under[down] - drop, 4) if drop else level.under[down]))
            found.append(
                Placed(name, tuple(corners), lines[0] if len(lines) == 1 else merged(lines), loads.get(key, ()))
            )
        return found

    return Objects(
        list(levels.values()),
        place("POINT", {name: [(name, 0)] for name in points}),
        place("LINE", _templates(records, "LINE", _line)),
        place("AREA", _templates(records, "AREA", _area)),
    )


def _known(table: dict[str, _T], name: str, word: str) -> _T:
    if name not in table:
        raise InputError("it uses {word} {name!r}, but does not define it. Export it again.", word=word, name=name)
    return table[name]


def _levels(records: Records) -> dict[str, Level]:
    """Storeys run from the top down to a base, and again for each further tower."""
    levels: dict[str, Level] = {}
    tower: list[tuple[str, float]] = []
    for (name,), fields in records.each("STORY"):
        if len(levels) + len(tower) > MAX_STOREYS:
            raise InputError("it has over {most} storeys, which is the limit. Export fewer.", most=MAX_STOREYS)
        if "HEIGHT" in fields and (fields.number("HEIGHT") or "ELEV" not in fields):
            height = fields.number("HEIGHT") * records.length
            require_range(Text("The height of storey {storey}", storey=name), height, 0, 100, "m")
            tower.append((name, height))
        elif "ELEV" in fields:
            elevation, under = _coordinate(fields.number("ELEV") * records.length, fields.line), tuple[float, ...]()
            for each, height in [(name, 0.0), *reversed(tower)]:
                elevation += height
                under = (round(elevation, 4), *under)
                if each.upper() in levels:
                    raise InputError("two storeys are named {name!r}. Give each its own name.", name=each)
                levels[each.upper()] = Level(each, under)
            tower = []
    if tower or len(levels) < 2:
        raise InputError("it needs STORY lines with a HEIGHT, and then a base with an ELEV. Export it again.")
    return levels


def _coordinate(metres: float, line: int) -> float:
    if abs(metres) > FARTHEST:
        raise InputError("line {line} has a point too far from the origin. Move it, or delete it.", line=line)
    # To a tenth of a millimetre, so that the units in which the model was saved leave no trace.
    return round(metres, 4) + 0.0


def _points(records: Records) -> dict[str, Spot]:
    points = {}
    for line, tokens in records.tokens("POINT"):
        name, x, y, drop = [*tokens, "", "", "", ""][:4]
        values = [number(each, line) for each in (x, y, drop if drop and not drop[0].isalpha() else "0")]
        east, north, down = (_coordinate(value * records.length, line) for value in values)
        points[name.upper()] = east, north, down
    return points


def _templates(records: Records, word: str, read: Callable[[list[str], int], _Template]) -> dict[str, _Template]:
    """A line that repeats a name goes on from the earlier one."""
    whole: dict[str, tuple[list[str], int]] = {}
    for line, tokens in records.tokens(word):
        whole.setdefault("".join(tokens[:1]).upper(), ([], line))[0].extend(token.upper() for token in tokens[1:])
    return {name: read(*found) for name, found in whole.items()}


def _line(tokens: list[str], line: int) -> _Template:
    _, first, second, down = [*tokens, "", "", "", ""][:4]
    return [(first, int(number(down, line))), (second, 0)]


def _area(tokens: list[str], line: int) -> _Template:
    rest = tokens[1:] if tokens and tokens[0].isalpha() else tokens
    count = int(number("".join(rest[:1]), line))
    points, drops = rest[1 : count + 1], rest[count + 1 : 2 * count + 1]
    if not 0 < count <= MAX_CORNERS or len(points) < count or 0 < len(drops) < count:
        raise InputError(
            "the area on line {line} lacks corners, or has over {most:,}. Redraw it.", line=line, most=MAX_CORNERS
        )
    return [(point, int(number(drop, line))) for point, drop in zip(points, drops or "0" * count, strict=True)]
