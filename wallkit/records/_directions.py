"""Which way a component points, going by its name, or by what its file says of it."""

import re

_ACC = r"(?:ac(?:c|c?el(?:eration|eraci.n)?))?"
_PLAINLY_VERTICAL = r"vert(?:ical\w*|ic)?|vrt|dwn|u[-/.]?d|up[-/ ]?down|[bcehs][ghlnp]z"
_PLAINLY_HORIZONTAL = (
    r"horiz\w*|longitudinal|transvers\w+|n[-/]?s|s-n|e[-/]?w|w-e|e-o|[ns]\d{1,2}[ewo]|[bcehs][ghlnp][ne]"
)
_COMPASS = r"north|south|east|west|norte|sur|o?este"
# `Av` and `U` count only at the end, since they also start the names of avenues and universities.
_VERTICAL = rf"{_ACC}(?:{_PLAINLY_VERTICAL}|up|down|ver|[vz]){_ACC}|az|dn|(?:av|u)(?=\W*$|\.\w+$)"
_HORIZONTAL = rf"(?:a|{_ACC})(?:{_PLAINLY_HORIZONTAL}|[xylt])|[nsewh]|eo|h[12]|f[np]|long?|trans?|{_COMPASS}"
# Digits after a lone letter make a version, as in `motion_v2`; and a small s is of seconds.
_IN_FILE_NAME = rf"(?:{_VERTICAL}|{_PLAINLY_HORIZONTAL}|(?-i:[XYLTNSEW]))(?!\d)"
_LABEL = (
    r"\b(?:comp(?:onente?)?|stream|chan(?:nel)?|canal|dir(?:ection|ecci.n)?|orienta(?:tion|ci.n)|axis|eje|sentido)\b"
)
# These also name places and stations, so they count in a heading or after a label, but not in a file's name.
_VERTICAL_COMPONENT = rf"{_VERTICAL}|a(?:{_PLAINLY_VERTICAL})|arriba|abajo|u3(?!\d)"
_MOTION = r"(?:comp(?:onente?)?|a[c]+eleration|aceleraci.n|acelerograma|accelerogram|registro|record|motion|movimiento)"
_OF_THE_MOTION = rf"\b{_MOTION}(?:e?s)?\.? (?:\w+ )?(vert\w*)|\b(vertical) (?:\w+ )?{_MOTION}"
_LEFT_OUT = re.compile(
    r"\b(?:sin|no(?![.:]| *\d)|not|without|omit\w+|except\w*|exclu\w+|aparte|pga|peak|pico|m[aá]x\w*)\b", re.I
)
_OF_SOMETHING_ELSE = re.compile(rf"(?!\W*(?:{_MOTION}|file|archivo|name|nombre|t[ií]t\w+)\b)[^:=]*[^\W\d]\W*[:=]", re.I)


def _words(pattern: str, text: str) -> list[str]:
    return re.findall(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", text, re.IGNORECASE)


def is_vertical(component: str) -> bool:
    return bool(_words(_VERTICAL_COMPONENT, component))


def is_direction(name: str) -> bool:
    """The whole name is one, such as `N-S`, `acc_x` or `90 DEG`, and not a word of a title."""
    pattern = (
        rf"(?:a|{_ACC}|comp\w*)[\W_]*(?:{_VERTICAL_COMPONENT}|{_HORIZONTAL}|\d{{1,3}} ?(?:deg|°)|\d{{2,3}}|0)[12]?"
    )
    return bool(re.fullmatch(pattern, name, re.IGNORECASE))


def tells_direction(name: str) -> bool:
    """Of a lone series. A column headed y may only be the one that goes with x."""
    return is_vertical(name) or (is_direction(name) and name not in "xy")


def is_horizontal(component: str) -> bool:
    """Known for one, which a mere place in a row of channels, such as `a02` or `H3`, is not."""
    name = re.sub(r"\s*[(\[].*", "", component)
    last = re.split(r"[\s_]", name)[-1]
    named = is_direction(name) or (is_direction(last) and len(last) != 2 * last.isdigit())
    named = named and not re.search(r"(?<!\d)0+[1-9]$", name)
    return not is_vertical(component) and bool(named or _words(f"{_PLAINLY_HORIZONTAL}|{_COMPASS}", component))


def direction_in_header(header: str) -> str:
    """Only by a statement about the component: after a label, with a word for the motion, or ending a title."""
    clauses = _clauses(header)
    label = rf"{_LABEL}[\W\d_]{{1,12}}(?:acc_)?({_VERTICAL_COMPONENT}|{_HORIZONTAL})(?![^\W\d_])"
    if labelled := re.search(label, "\n".join(clauses), re.I):
        return labelled[1]
    horizontal = _words(_PLAINLY_HORIZONTAL, "\n".join(clauses))
    if horizontal:
        return horizontal[0]
    for clause in clauses:
        if said := re.search(_OF_THE_MOTION, clause, re.I):
            return said[1] or said[2]
        # A code such as HNZ can mean nothing else, but `vertical` describes arrays and faults too.
        if codes := [word for word in _words(_PLAINLY_VERTICAL, clause) if not word.lower().startswith("vertical")]:
            return codes[0]
        if _OF_SOMETHING_ELSE.match(clause):
            continue
        # After a word and a space, V is as likely a Roman five.
        ending = r"(?<![^\W\d_])((?i:vertical)|UP|DOWN|Up|VER|Z)|(?:[_,;\t-]|\d{3}) *(V)|^\W*(?=\w+ *\W*$)(V)"
        if last := re.search(rf"(?:{ending})[\s.;,)*#-]*(?:$|[(\[]|,\s*(?:\d|dt|unit|unid))", clause):
            return last[1] or last[2] or last[3]
    return ""


def mention_of_vertical(header: str) -> str:
    """A note that may speak of a vertical, though it is no statement about the component."""
    notes = (clause for clause in _clauses(header) if not _OF_SOMETHING_ELSE.match(clause) or "," in clause)
    return next((note.strip()[:60] for note in notes if re.search(r"(?i:\bvertical)|\bUP\b|[^\W\d] V\W*$", note)), "")


def _clauses(header: str) -> list[str]:
    """Without those that say what the file leaves out, or quote a peak."""
    kept = []
    for line in header.split("\n"):
        parts = re.split(r"(?=[(,;]|\. |\s{3})", line)
        kept.append("".join(part for part in parts if not (_LEFT_OUT.search(part) and is_vertical(part))))
    return kept


def direction_in_file_name(name: str) -> str:
    """The last, since names run from the event to the component. PEER runs `DWN` into the station's code."""
    name = re.sub(r"(?i)scaled?[\W_]*(up|down)|ver[ _.]?\d(?![.,]?\d)", "", name)
    name = re.sub(r"(?<=[A-Z])(?=DWN|VRT)|(?<=[a-z])(?=[A-Z])", " ", name)
    found = _words(_PLAINLY_VERTICAL, name) or _words(_IN_FILE_NAME, name)
    return found[-1] if found else ""
