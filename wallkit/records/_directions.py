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
_LABEL = r"\b(?:comp(?:onente?)?|stream|chan(?:nel)?|canal|dir(?:ection|ecci.n)?|orienta(?:tion|ci.n)|axis|eje)\b"


def _words(pattern: str, text: str) -> list[str]:
    return re.findall(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", text, re.IGNORECASE)


def is_vertical(component: str) -> bool:
    return bool(_words(_VERTICAL, component))


def is_direction(name: str) -> bool:
    """The whole name is one, such as `N-S`, `acc_x` or `90 DEG`, and not a word of a title."""
    pattern = rf"(?:a|{_ACC}|comp\w*)[\W_]*(?:{_VERTICAL}|{_HORIZONTAL}|\d{{1,3}} ?(?:deg|°)|\d{{2,3}}|0)[12]?"
    return bool(re.fullmatch(pattern, name, re.IGNORECASE))


def is_anonymous(component: str) -> bool:
    """A mere number in a row of channels, such as `column 2`, `CANAL-1` or `HN3`."""
    return bool(
        re.fullmatch(
            rf"(?:col(?:umna?)?|ch(?:an|annel)?|canal|comp[a-z]*|sensor|[bhe][hln]|[ac]|{_ACC})[\W_]*\d\d?",
            component,
            re.I,
        )
    )


def direction_in_header(header: str) -> str:
    """One that is labelled, or the only kind that is plainly named, or the last word of the title."""
    if labelled := re.search(rf"{_LABEL}[\W\d_]{{1,12}}(?:acc_)?({_VERTICAL}|{_HORIZONTAL})(?![^\W\d_])", header, re.I):
        return labelled[1]
    vertical = _words(f"{_PLAINLY_VERTICAL}|(?-i:UP|DOWN)", header)
    horizontal = _words(_PLAINLY_HORIZONTAL, header)
    if bool(vertical) != bool(horizontal):
        return (vertical or horizontal)[0]
    # Not a sensor's volts, which follow a number.
    title = re.sub(r"[(\[].*|(?<!\d{3})\d ?V\b", "", header.partition("\n")[0])
    last = re.search(r"(?<![^\W\d_])(V|Z|VER|Up)\W*$", title)
    return last[1] if last else ""


def direction_in_file_name(name: str) -> str:
    """The last, since names run from the event to the component. PEER runs `DWN` into the station's code."""
    name = re.sub(r"(?i)scaled?[\W_]*(up|down)|ver[ _.]?\d(?![.,]?\d)", "", name)
    name = re.sub(r"(?<=[A-Z])(?=DWN|VRT)|(?<=[a-z])(?=[A-Z])", " ", name)
    found = _words(_PLAINLY_VERTICAL, name) or _words(_IN_FILE_NAME, name)
    return found[-1] if found else ""
