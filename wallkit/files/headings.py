"""Which of a table's headings stands for which column, and in what unit."""

import difflib
import math
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from wallkit.errors import InputError
from wallkit.files.numbers import Cell
from wallkit.text import Text
from wallkit.units import MPa, cm, kgf, kgf_cm2, kN, mm, tonf

# A column whose name ends in one of these units may come in any other of its family.
_FAMILIES: list[dict[str, float]] = [
    {"m": 1, "cm": cm, "mm": mm},
    {"m2": 1, "cm2": cm**2, "mm2": mm**2},
    {"tonf": tonf, "kN": kN, "kgf": kgf, "N": 1, "ton": tonf, "tf": tonf, "t": tonf, "kg": kgf},
    {"MPa": MPa, "N/mm2": MPa, "kgf/cm2": kgf_cm2, "kg/cm2": kgf_cm2},
    {"%": 1},
    {"deg": 1, "degrees": 1, "grados": 1},
]
_UNIT_WORDS = re.compile(
    r"((k|m|da)?n|kgf?|t|tf|tn|tonn?e?[fs]?|toneladas?|kips?|lb[fs]?|[mck]?m|metros?|meters?|metres?|in|inch(es)?|ft"
    r"|pulg(adas)?|pies|[kmg]?pa|[pk]s[if]|rad(ian(e?s)?)?|deg|grados|pct|[23])+"
)
_IN_HEADING, _IN_ROW_UNDER, _IN_UNITS_GIVEN = Text("its heading"), Text("the row under it"), Text("the units given")


class MissingUnit(InputError):
    """A column's unit is stated nowhere. `refusal_at` turns this into a plain `InputError`: catch it first."""


def plain_name(heading: Cell) -> str:
    """Without case, accents, spaces or punctuation: `Length (m)` is `length_m`."""
    return "".join(_words(heading))


def _words(heading: Cell) -> list[str]:
    text = re.sub(r"(?<![nN])[°º]", " deg ", str(heading).replace("%", " pct "))
    letters = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    words = re.findall(r"[^\W_]+", letters.casefold())
    # `Largo de la rótula` is `largo_rotula`.
    return words[:1] + [word for word in words[1:-1] if word not in ("de", "del", "la")] + words[1:][-1:]


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    unit: str | None
    factor: float


class Headings:
    """The headings that a table may have. The arguments are `read_table`'s."""

    def __init__(
        self,
        required: Collection[str],
        optional: Collection[str],
        text: Collection[str],
        aliases: Mapping[str, str],
        units: Mapping[str, Mapping[str, float]],
        assumed_units: Mapping[str, str],
        unused: Collection[str],
    ) -> None:
        self.required, self.text, self._assumed = required, text, assumed_units
        self._unused = {plain_name(heading) for heading in unused}
        self._own = {plain_name(name): name for name in (*required, *optional)}
        self._stems = dict(self._own)
        self._units = {name: dict(options) for name, options in units.items()}
        self._suffixes: dict[str, str] = {}
        for name in {*required, *optional} - {*text, *units}:
            stem, _, suffix = name.rpartition("_")
            for family in _FAMILIES:
                if stem and (own := next((unit for unit in family if plain_name(unit) == suffix), None)):
                    self._units[name] = {unit: scale / family[own] for unit, scale in family.items()}
                    self._stems[plain_name(stem)], self._suffixes[name] = name, own
        self._aliases = {plain_name(alias): name for name, others in aliases.items() for alias in others.split(", ")}
        self._stems = self._aliases | self._stems

    def names_in(self, cells: Sequence[Cell]) -> set[str]:
        return {found[0] for cell in cells if (found := self._match(cell))}

    def are_units(self, header: Sequence[Cell], cells: Sequence[Cell]) -> bool:
        """Whether the row under the header holds its units."""
        ours = [(found[0], cell) for head, cell in zip(header, cells, strict=False) if (found := self._match(head))]
        under = [cell for name, cell in ours if name not in self.text and plain_name(cell)]
        if any(not isinstance(cell, str) or re.match(r"\W*\d", cell) for cell in under):
            return False
        unnamed = not any(plain_name(cell) for name, cell in ours if name in self.text)
        return bool(under) and (unnamed or any(_is_unit(plain_name(cell)) for cell in under))

    def is_unused(self, heading: Cell) -> bool:
        return plain_name(heading) in self._unused or _stem(heading) in self._unused

    def require_agreement(self, title: Sequence[Cell]) -> None:
        """Refuses assumed units that a row above the header contradicts, as `Units: kN-m` may."""
        words = _words(" ".join(map(str, title)))
        said = {plain_name(cell) for cell in title}
        if {"unit", "units", "unidad", "unidades"} & set(words):
            said |= {*words, *map("".join, pairwise(words))}
        for name, unit in self._assumed.items():
            options = self._units.get(name, {})
            stated = [each for each in options if plain_name(each) in said]
            known = self._known_unit(name, unit)
            if stated and known and not any(math.isclose(options[each], options[known]) for each in stated):
                raise InputError(
                    "it has {name} in {stated}, but the units given have it in {unit}. Correct one.",
                    name=name,
                    stated=stated[0],
                    unit=unit,
                )

    def columns(self, header: Sequence[Cell], unit_row: Sequence[Cell]) -> dict[str, Column]:
        under = [*map(str, unit_row), *[""] * len(header)]
        claims: dict[str, dict[int, str]] = {}
        for index, heading in enumerate(header):
            if found := self._match(heading):
                claims.setdefault(found[0], {})[index] = found[1]
        chosen = {name: self._choose(name, rivals, header, under) for name, rivals in claims.items()}
        absent = {stem: name for stem, name in self._stems.items() if name not in chosen}
        for heading in header:
            if not self._match(heading) and not self.is_unused(heading) and (name := _misspelt(heading, absent)):
                raise InputError(
                    "unknown column {heading!r}. Did you mean '{name}'? Correct it, or rename it.",
                    heading=heading,
                    name=name,
                )
        if missing := ", ".join(name for name in self.required if name not in chosen):
            raise InputError("the header has no {columns}. Add each, with its unit as in that name.", columns=missing)
        return {
            name: Column(index, str(header[index]), *self._unit(name, header[index], claims[name][index], under[index]))
            for name, index in chosen.items()
        }

    def _match(self, heading: Cell) -> tuple[str, str] | None:
        """The column that a heading names, and the unit that it states, which may be unknown."""
        # `-P` and `|V2|` are a user's own arithmetic.
        if not isinstance(heading, str) or heading.startswith(("-", "|")) or len(heading) > 200:
            return None
        words = _words(heading)
        plain = "".join(words)
        if name := self._own.get(plain):
            return name, self._suffixes.get(name, "")
        if name := self._stems.get(plain):
            return name, ""
        before_bracket = plain_name(re.split(r"[(\[]", heading)[0])
        breaks = {len("".join(words[:count])) for count in range(len(words))}
        for cut in range(len(plain) - 1, 0, -1):
            if name := self._stems.get(stem := plain[:cut]):
                unit = plain[cut:]
                known = self._known_unit(name, unit)
                # `Pn` is a strength, and not P in newtons.
                if stem == before_bracket or ((known or _is_unit(unit)) if cut in breaks else known and len(unit) > 1):
                    return name, known or unit
        return None

    def _known_unit(self, name: str, unit: str) -> str | None:
        return next((each for each in self._units.get(name, {}) if plain_name(each) == plain_name(unit)), None)

    def _choose(self, name: str, rivals: Mapping[int, str], header: Sequence[Cell], under: Sequence[str]) -> int:
        """Of headings that name one column, the one that is not a user's scratch copy."""
        gap = next((i for i, cell in enumerate(header) if cell == "" and self._is_whole(header[:i])), len(header))
        side_table = self._is_whole(header[gap:])

        assumed = "" if any(under) else self._assumed.get(name, "")
        aliases = list(self._aliases)

        def rank(index: int) -> tuple[int, ...]:
            stated, stem = rivals[index] or plain_name(under[index]) or assumed, _stem(header[index])
            return (
                index < gap or side_table,
                bool(self._known_unit(name, stated)) if name in self._units else not rivals[index],
                name not in self._suffixes or plain_name(header[index]) == plain_name(name),
                bool(plain_name(under[index])),
                -aliases.index(stem) if stem in aliases else 1,
            )

        first, *others = sorted(rivals, key=rank, reverse=True)
        if others and rank(others[0]) == rank(first):
            both = {"name": name, "one": header[first], "other": header[others[0]]}
            raise InputError("two columns are {name}: {one!r} and {other!r}. Delete or rename one.", **both)
        return first

    def _is_whole(self, cells: Sequence[Cell]) -> bool:
        return self.names_in(cells) >= set(self.required)

    def _unit(self, name: str, heading: Cell, in_heading: str, under: str) -> tuple[str | None, float]:
        if name in self.text:
            return None, 1.0
        options = self._units.get(name, {})
        places = {_IN_HEADING: in_heading, _IN_ROW_UNDER: under, _IN_UNITS_GIVEN: self._assumed.get(name, "")}
        if not options and name.endswith("_ratio") and {*map(plain_name, places.values())} - {""} == {"pct"}:
            return "%", 0.01
        stated, choices = {}, ", ".join(options)
        for place, unit in places.items():
            if known := self._known_unit(name, unit):
                stated[place] = known
            elif plain_name(unit) not in ("", "adim", "adimensional"):
                bare = Text("It takes none: convert its values to plain numbers, and then delete the unit.")
                mend = Text("Use one of {choices}.", choices=choices) if options else bare
                gaps = {"heading": heading, "unit": unit, "place": place, "mend": mend}
                raise InputError("column {heading!r} has the unknown unit {unit!r} in {place}. {mend}", **gaps)
        if not stated:
            if options and "deg" not in options:
                raise MissingUnit(
                    Text("column {heading!r} has no unit. Add one of {choices}.", heading=heading, choices=choices)
                )
            return None, 1.0
        (place, unit), *others = stated.items()
        for other_place, other in others:
            if not math.isclose(options[unit], options[other]):
                gaps = {"heading": heading, "unit": unit, "place": place, "other": other, "there": other_place}
                raise InputError(
                    "column {heading!r} is in {unit} by {place}, but in {other} by {there}. Correct one.", **gaps
                )
        return unit, options[unit]


def _is_unit(plain: str) -> bool:
    return len(plain) < 14 and not plain.isdigit() and plain != "min" and bool(_UNIT_WORDS.fullmatch(plain))


def _stem(heading: Cell) -> str:
    """A heading's plain name, without whatever looks like its unit."""
    words = _words(re.split(r"[(\[]", str(heading))[0])
    while len(words) > 1 and _is_unit(words[-1]):
        words.pop()
    return "".join(words)


def _misspelt(heading: Cell, absent: Mapping[str, str]) -> str | None:
    """Short names, such as `T` and `M2`, are too alike to be told by their share of letters."""
    stem = _stem(heading)
    for other, name in absent.items():
        if len(stem) > 1 and (sorted(stem) == sorted(other) or stem == other + other[-1]):
            return name
    close = difflib.get_close_matches(stem, [other for other in absent if len(other) > 3], 1, 0.8)
    return absent[close[0]] if close else None
