"""Units of acceleration: those that a header states for its data, and those that a user gives."""

import math
import re

from wallkit.errors import InputError, suggestion
from wallkit.files.numbers import NUMBER, to_float
from wallkit.records.formats.channel import Stated
from wallkit.units import g

UNITS = {
    "g": g,
    "g/10": g / 10,
    "%g": g / 100,
    "mg": g / 1000,
    "m/s2": 1.0,
    "cm/s2": 0.01,
    "gal": 0.01,
    "mm/s2": 0.001,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
}

_SECOND = r"s(?:e[cg](?:ond|undo)?)?"
_PER_SECOND_SQUARED = rf"[\s_]*(?:/|_per_|_)\s*{_SECOND}(?:\s*(?:\^|\*\*)?\s*[2²]|\s*/\s*{_SECOND})"
_PERCENT = r"(?:%|per ?cent(?:age)?|por ?ciento|porcentaje) ?(?:de |of )?"
_UNIT = re.compile(
    rf"(?<![a-zµμ])(?P<length>mm|cm|m|in|ft)(?:{_PER_SECOND_SQUARED}|[\s·.*]?s\^?(?:-2|⁻²))"
    r"|(?<![a-zµμ])(?P<gal>gal)s?(?![a-z])"
    r"|(?<=\bunits of )g(?![a-z])(?!/10\b)"
    # A lone g could be an initial, so it counts only where a unit is expected. In a_g and u_g it is the ground.
    r"|(?:[(\[]|(?<!\b[auüxẍ])(?<!dot)(?<![ux]pp)(?<!dd[ux])(?<![ux]dd)(?<!['\u0308])_"
    rf"|\b(?:in|en|of|de|and)\s|(?<!\d)(?<!\d )(?={_PERCENT}g)"
    r"""|\b(?:units?|unidad(?:es)?)(?:(?: \w+){1,3} *:|\W)|^)[\s#:=";,]{0,40}"""
    r"(?:[x×]?\s?(?:0[.,]0*1|10+|1e[-+]?\d+|10\^?-?\d)\s?[x×*]?\s?)?"
    rf"""(?P<g>g/10(?!\d)|g|mg|{_PERCENT}g)(?:'?s)?"""
    r"""(?=\.?\s{0,40}(?:$|[)\];,"]|(?:dt|max|format|filter)\b|[(x×*/]\s*[x×*]?\s*\d))""",
    re.IGNORECASE,
)
_OTHER_UNIT = re.compile(
    r"""(?:[(\[]|\b(?:in|en|of|de)\s|\bunits?\W|\bunidad(?:es)?\W|^)[\s#:=";,]{0,40}"""
    r"(?:mm|cm|m|in|ft|inch(?:es)?|feet|pulgadas|(?:cent|mill?)?[ií]?met(?:er|re|ro)s)"
    rf"""(?:\s*/\s*{_SECOND})?(?=\.?\s{{0,40}}(?:$|[)\];,"]|dt\b))""",
    re.IGNORECASE,
)
_OTHER_SERIES = re.compile(
    r"(?:velocit|velocidad|displacement|desplazamiento|e?spectr)\w*+(?![- ]?(?:match|compat|de muestreo))", re.I
)
# Whichever of the two comes last before a unit says what that unit is of.
_SUBJECT = re.compile(
    r"(?<![a-z])(?:(?P<data>units?|unidad(?:es)?|data|datos|values|valores|series|history|samples)"
    r"|pg[avd]|peaks?|picos?|a?_?m[aá]x\w*|m[ií]n(?:im\w+)?|rms|p?sa|arias|full.scale|escala|range|rango"
    r"|sensi\w+|resolu\w+|threshold|umbral|gravity|gravedad|target|objetivo"
    r"|depth|profundidad|elev\w+|altitud\w*|height|altura|distan\w+|vs|wave)(?![a-z])",
    re.IGNORECASE,
)
_SETTING = re.compile(rf"\b(?:dt|npts)\s*[=:]?\s*{NUMBER}|(?<![\d.,])(?:19|20)\d\d(?![\d.,])", re.IGNORECASE)
_FACTOR = rf"(?P<factor>10\s*(?:\^|\*\*)\s*\(?[-+]?\d+|10[-⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|10-\d|{NUMBER})"
_TIMES = r"(?:(?<![a-z])x|[×*·/÷]|\btimes\b|\bpor\b)"
_FACTOR_AFTER = re.compile(rf"[\s)\](\[,]*(?:x|{_TIMES}|e(?=[-+]\d))\s*{_FACTOR}", re.IGNORECASE)
_FACTOR_BEFORE = re.compile(
    rf"(?:[(\[]|{_TIMES}|\b(?:units?|unidad(?:es)?)(?:\s+(?:of|de|in|en))?\W|\b(?:in|en)\s)[\s:=]*"
    rf"{_FACTOR}[\s)\](\[]*(?:{_TIMES}|\b(?:of|de|in|en)\b)?[\s(\[]*$",
    re.IGNORECASE,
)
_FACTOR_APART = re.compile(
    r"(?:(?:(?<!full.)scal(?:e|ing)|conversion)[ _]factor|factor de (?:escala|conversi.n)|multiplier"
    r"|(?:multipl|divid)\w+(?: \w+){0,3} (?:by|por|entre)|^\W*factor\b"
    rf"|\b(?:values|valores|data|datos)\s*[x×*])[\s:=;,]*{_FACTOR}"
    r"|\b(?:tenths|hundredths|thousandths|d[eé]cimas|cent[eé]simas|mil[eé]simas) (?:of|de) \S+",
    re.IGNORECASE | re.MULTILINE,
)
_ANY_UNIT = rf"(?<![a-z])(?:(?:mm|cm|m|in|ft){_PER_SECOND_SQUARED}|gal(?:e?s)?|m?g|%g)(?![a-z])"
_TO = r"\s*(?:\b(?:to|into|a)\s|-+>|→)\s*"
_CONVERTED_TO = re.compile(
    rf"\b(?:converted|transformed|(?:convertid|pasad|transformad)[oa]s?)\b[^,;]*?{_TO}(?={_ANY_UNIT})", re.I
)
# The units that the data once had or could be given, and the unit that g itself is quoted in.
_NOT_THE_DATA_S = re.compile(
    rf"{_ANY_UNIT}{_TO}{_ANY_UNIT}"
    rf"|(?:\b(?:origina\w+|convert\w+|conversi.n|pasad\w+|previous\w*|antes)\b[^,;(]*?"
    rf"|\b(?:from|desde|g (?:en|in))\s+){_ANY_UNIT}"
    rf"|{_ANY_UNIT}\s+(?:en el |in the )?origina\w+",
    re.IGNORECASE,
)


def stated_units(header: str, heading: str = "") -> Stated:
    """A column's own unit, or else the header's. Refuses what is stated to be of another quantity.

    A unit that comes with a peak, a sensor's range or any other quoted value says nothing of the data.
    """
    apart = next((found[0].strip() for found in _FACTOR_APART.finditer(header) if _scales(found)), "")
    lines = [_NOT_THE_DATA_S.sub("", _CONVERTED_TO.sub("in ", line)) for line in header.split("\n")]
    header = "\n".join(lines)
    labelled = [line for line in lines if re.match(r"\W*(?:units?|unidad(?:es)?)\s*[:=]", line, re.IGNORECASE)]
    for source in ([heading], labelled, lines):
        found = [(_statement(match), match) for line in source for match in _UNIT.finditer(line)]
        stated = {each for each, _ in found if each}
        # A bare unit may belong to a peak after all, if the header has another.
        if len({_name(match) for _, match in found}) > 1:
            stated = {each for each, match in found if each and _subject(match)} or {Stated()}
        if stated and source is lines:
            # A velocity's header may go on to name the accelerations that it came from, so its opening decides.
            opening = re.split(r"(?i)acc|acel", header[: header.index(found[0][1].string) + found[0][1].start()])[0]
            _require_acceleration(re.sub(r"(?i)e?spectr\w+", "", opening) + "…")
        if stated and source is not lines and re.search(r"_g\b", heading, re.IGNORECASE):
            # This g may be the ground too, so it does not overrule the header.
            others = [_statement(match) for line in lines for match in _UNIT.finditer(line) if "_" not in match[0]]
            if any(_name(match) == "g" for _, match in found):
                stated |= {each for each in others if each}
        if stated:
            only = stated.pop() if len(stated) == 1 else Stated()
            return Stated(only.unit, only.scale or apart)
        if source is labelled and labelled:
            _require_acceleration("\n".join(labelled))
            if not re.search(r"[:=]\W*$", labelled[0]) and any(_UNIT.search(line) for line in lines):
                return Stated(None, apart)  # Counts or volts, whatever else the header says.
    _require_acceleration(header)
    return Stated(None, apart)


def without_spectra(header: str) -> str:
    """Without the clauses that speak of a spectrum, and so without its unit."""
    return re.sub(r"(?i)e?spectr\w*+(?![- ]?(?:match|compat))[^,;\n]*", "", header)


def names_acceleration(text: str) -> bool:
    return bool(_UNIT.search(text))


def other_quantity(header: str) -> str:
    """The words by which the header says that it holds velocities, displacements or a spectrum."""
    for line in header.split("\n"):
        for found in (*_OTHER_SERIES.finditer(line), *_OTHER_UNIT.finditer(line)):
            if not _is_quoted(found):
                return line.strip()[:60]
    return ""


def unit_size(stated: Stated, given: str | None) -> float:
    """In m/s2. `given` may start with a factor, as in `0.1 cm/s2`."""
    factor, unit = (None, None) if given is None else _parse(str(given).strip())
    if stated.scale and factor is None and (None in (unit, stated.unit) or unit == stated.unit):
        raise InputError(
            "it says {words!r}, which leaves open whether to multiply or divide. Give as units what a value "
            "of 1 stands for, such as '0.1 {unit}', '1 {unit}' or '10 {unit}'.",
            words=stated.scale,
            unit=stated.unit or unit or "g",
        )
    if unit is None:
        if stated.unit is None:
            raise InputError(
                "the file does not state one unit for its data. Give its units: {all}.", all=", ".join(UNITS)
            )
        return UNITS[stated.unit]
    size = UNITS[unit] * (factor or 1)
    if stated.unit and not stated.scale and not math.isclose(size, UNITS[stated.unit]):
        raise InputError(
            "the file states {unit}, but units of {given} were given. Leave the units out.",
            unit=stated.unit,
            given=given,
        )
    return size


def _parse(given: str) -> tuple[float | None, str]:
    scaled = re.fullmatch(r"(\d*\.?\d+(?:e[-+]?\d+)?|0,\d+)\s*[x×*]?\s*(\D.*)", given, re.IGNORECASE)
    factor, text = (to_float(scaled[1]), scaled[2]) if scaled else (None, given)
    found = _UNIT.search(text)
    if not found or factor == 0 or re.search(r"\d", _UNIT.sub("", text)):
        mend = suggestion(given, UNITS)
        raise InputError("unknown units {given!r}. {mend} A factor goes first: '0.1 cm/s2'.", given=given, mend=mend)
    return factor, _name(found)


def _require_acceleration(header: str) -> None:
    if words := other_quantity(header):
        raise InputError("it says {words!r}, which is not of acceleration. Use the acceleration file.", words=words)


def _name(unit: re.Match[str]) -> str:
    if unit["length"]:
        return f"{unit['length'].lower()}/s2"
    return "cm/s2" if unit["gal"] else re.sub(_PERCENT, "%", (unit["g"] or "g").lower())


def _statement(unit: re.Match[str]) -> Stated | None:
    line, start = unit.string, unit.start("g") if unit["g"] else unit.start()
    factor = _FACTOR_AFTER.match(line, unit.end()) or _FACTOR_BEFORE.search(_SETTING.sub("", line[:start]))
    if factor and _subject(unit) is not False:
        return Stated(_name(unit), line.strip()[:60] if _scales(factor) else "")
    return None if _is_quoted(unit) else Stated(_name(unit))


def _scales(found: re.Match[str]) -> bool:
    return not re.fullmatch(r"1(?:[.,](?:0{0,2}|0{4,}))?", found["factor"] or "")


def _subject(found: re.Match[str]) -> bool | None:
    """True where the clause is speaking of the data, and False of something else. `Peak values` are no data."""
    clauses = re.finditer(r"[,;]\s*(?=[^\W\d]{3})", found.string[: found.start()])
    words = list(_SUBJECT.finditer(found.string, max((each.end() for each in clauses), default=0), found.end()))
    if len(words) > 1 and not words[-2]["data"]:
        between = found.string[words[-2].end() : words[-1].start()]
        if not re.search(r"[\d;,]", between):
            return False
    return bool(words[-1]["data"]) if words else None


def _is_quoted(found: re.Match[str]) -> bool:
    before, after = _SETTING.sub("", found.string[: found.start()]), found.string[found.end() :]
    follows_number = re.search(r"\d\s*$", before) and found[0][0].isalpha() and " " not in found[0]
    has_value = re.match(r"(?:[)\]]?\s*[:=]|[)\]](?!.*\d [a-z]{4})[;,\t\"]*)\s*[-+/]?[.,]?\d", after)
    return bool(follows_number or has_value or _subject(found) is False)
