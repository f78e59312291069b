"""The lines of an ETABS text model, as names and keywords. Its comments, its log and its paths are never kept."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from wallkit.errors import InputError
from wallkit.units import cm, kgf, kN, mm, tonf

MAX_LINES = 1_000_000
MAX_LINE_LENGTH = 50_000
LONGEST_NAME = 100
LARGEST_NUMBER = 1e20

POUND, INCH = 4.4482216152605, 0.0254
_FORCES = {"N": 1.0, "KN": kN, "MN": 1e6, "KGF": kgf, "KG": kgf, "TON": tonf, "TONF": tonf}
_FORCES |= {"LB": POUND, "LBF": POUND, "KIP": 1000 * POUND, "KIPS": 1000 * POUND}
_LENGTHS = {"M": 1.0, "CM": cm, "MM": mm, "MICRON": 1e-6, "IN": INCH, "FT": 12 * INCH}

_TOKEN = re.compile(r'"[^"]*"|[^\s"]+')
_WORD = re.compile(r"[ \t]*([A-Za-z]+)(?![^\s\"])")
_NAMES = [re.compile(r'\s*+(?:"([^"]*+)"|([^\s"]++))' * count) for count in range(3)]
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(E[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_LOG = re.compile(r"\n[ \t]*+(\$[ \t]*+(LOG|END OF MODEL FILE)|STARTCOMMENTS)[ \t]*+(?![^\n])", re.IGNORECASE)
# The mark of inches in a name, as in "TUBE 2"x4"".
_INCHES = re.compile(r'(?<=\d)"(?="(\s|$)| ?[xX] ?\d)')
_PATH = re.compile(r"\\.*\\|^[A-Za-z]:[\\/]|^/.*/")


def number(token: str, line: int) -> float:
    """ETABS writes no thousands separators, so a comma is always the decimal mark."""
    if is_number(token) and abs(value := float(token.replace(",", "."))) < LARGEST_NUMBER:
        return value if abs(value) > 1 / LARGEST_NUMBER else 0.0
    raise InputError("line {line} lacks a number, or has one that cannot be read. Export the model again.", line=line)


def is_number(token: str) -> bool:
    return len(token) < 50 and bool(_NUMBER.fullmatch(token))


def unquoted(token: str) -> str:
    word = token.strip('"').strip()[:LONGEST_NAME]
    return "…" if ("\\" in word or "/" in word) and _PATH.search(word) else word


class Fields(dict[str, str]):
    """The keywords of a line, or of all the lines of one object. A value that has no keyword is under ''."""

    line = 0

    def text(self, *keys: str) -> str:
        """The value of the first of these keywords that is there, since versions differ in them."""
        for key in keys:
            if key in self:
                return self[key]
        return ""

    def word(self, *keys: str) -> str:
        return self.text(*keys).upper()

    def number(self, *keys: str, default: float = 0.0) -> float:
        return next((number(self[key], self.line) for key in keys if key in self), default)

    def having(self, part: str) -> list[str]:
        """The keywords that hold `part`, and have a value that is not None or No."""
        if part not in " ".join(self):
            return []
        return [key for key, value in self.items() if part in key and value.upper() not in ("NONE", "NO")]

    def flag(self, *keys: str, default: bool = False) -> bool:
        return word in ("YES", "TRUE") if (word := self.word(*keys)) else default


def merged(lines: Iterable[Fields]) -> Fields:
    whole = Fields()
    for fields in lines:
        whole.update(fields)
        whole.line = whole.line or fields.line
    return whole


class Record(NamedTuple):
    names: tuple[str, ...]
    fields: Fields


class Records:
    """A model's lines by their first word. `force` and `length` are its units, in N and m."""

    def __init__(self, text: str) -> None:
        log = _LOG.search(text)
        if text.count("\n") > MAX_LINES:
            raise InputError("it has over {most:,} lines, which is the limit. Export fewer storeys.", most=MAX_LINES)
        self._lines: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self._parsed: dict[str, Fields] = {}
        for at, line in enumerate(text[: log.start() if log else None].split("\n"), 1):
            if word := _WORD.match(line):
                if len(line) > MAX_LINE_LENGTH:
                    raise InputError("line {line} is too long for an ETABS model. Export it again.", line=at)
                rest = line[word.end() :]
                self._lines[word[1].upper()].append((at, _INCHES.sub("″", rest) if '""' in rest else rest))
        if not {"UNITS", "STORY"} & set(self._lines):
            raise InputError("it is not an ETABS text model. In ETABS, use File > Export > ETABS .e2k Text File.")
        if not log and "END" not in self._lines:
            raise InputError("it is cut short: there is no END line. Copy it or export it again.")
        self.force, self.length = self._units()
        self.stress = self.force / self.length**2
        program = merged(record.fields for record in self.each("PROGRAM", names=1))
        self.is_version_9 = bool(re.match(r"[6-9]\b", program.text("VERSION")))

    @property
    def words(self) -> list[str]:
        return list(self._lines)

    def tokens(self, word: str, holding: str = "") -> Iterator[tuple[int, list[str]]]:
        """Of lines whose values go by position, each with its number."""
        for at, line in self._lines.get(word, ()):
            if not holding or holding in line.upper():
                yield at, [unquoted(token) for token in _TOKEN.findall(line)]

    def each(self, word: str, names: int = 1) -> Iterator[Record]:
        for at, line in self._lines.get(word, ()):
            if not (found := _NAMES[names].match(line)) or line.count('"') % 2:
                raise InputError("line {line} lacks a name or a quotation mark. Export the model again.", line=at)
            # Most lines say the same of another object.
            if (fields := self._parsed.get(rest := line[found.end() :])) is None:
                fields = self._parsed[rest] = _fields(_TOKEN.findall(rest), at)
            yield Record(tuple([unquoted(name) for name in found.groups() if name is not None]), fields)

    def by_name(self, *words: str) -> dict[str, list[Record]]:
        """ETABS's names ignore case, so the keys are in capitals."""
        found = defaultdict(list)
        for word in words:
            for record in self.each(word):
                found[record.names[0].upper()].append(record)
        return dict(found)

    def defined(self, *words: str) -> dict[str, Fields]:
        return {name: merged(each.fields for each in lines) for name, lines in self.by_name(*words).items()}

    def by_object(self, word: str) -> dict[tuple[str, str], list[Fields]]:
        """By an object's name and its storey's."""
        found = defaultdict(list)
        for (name, storey), fields in self.each(word, names=2):
            found[name.upper(), storey.upper()].append(fields)
        return dict(found)

    def _units(self) -> tuple[float, float]:
        stated = {tuple(token.upper() for token in tokens[:2]) for _, tokens in self.tokens("UNITS")}
        if len(stated) == 1 and len(units := stated.pop()) == 2 and units[0] in _FORCES and units[1] in _LENGTHS:
            return _FORCES[units[0]], _LENGTHS[units[1]]
        raise InputError('it needs one UNITS line with a known force and length, as UNITS "TONF" "M". Export it again.')


def _fields(tokens: list[str], line: int) -> Fields:
    fields, at = Fields(), 0
    fields.line = line
    is_word = [token[0].isalpha() for token in tokens] + [True, True]
    while at < len(tokens):
        if not is_word[at]:
            fields[""], at = unquoted(tokens[at]), at + 1
        elif at + 1 == len(tokens) or (is_word[at + 1] and not is_word[at + 2]):
            fields[tokens[at].upper()], at = "", at + 1
        else:
            fields[tokens[at].upper()], at = unquoted(tokens[at + 1]), at + 2
    fields.pop("FILE", None)
    return fields
