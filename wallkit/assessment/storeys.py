"""What the name of a storey says of its level."""

import re
import unicodedata

from wallkit.text import Text, joined

_LOCATIONS = {"bottom": Text("bottom"), "top": Text("top")}
_STOREY = r"(?:story|storey|piso|nivel|niv|planta|level|floor|cielo(?:piso|p)?|losa|pl?|n|l|f)"
_NUMBERED = re.compile(rf"{_STOREY}?(-?\d+)(?:o|er|do|ro|to|st|nd|rd|th)?{_STOREY}?")
_LOWEST = re.compile(r"(?:cielo)?(?:sub\w*?|sot\w*?|basement|base|pb|plantabaja|ground(?:floor)?|gf)-?\d*")
_HIGHEST = re.compile(r"cubierta|techo|azotea|roof|salademaquinas|salamaquinas|salamaq")


def place_name(storey: str, location: str) -> str:
    """A section, as results name it."""
    storey = Text("storey {number}", number=storey) if re.fullmatch(r"-?\d+", storey) else storey
    return joined(", ", filter(None, [storey, _LOCATIONS.get(location)]))


def section_name(storey: str, location: str = "") -> str:
    """As `place_name`, for a storey of a building's own, which may have any name."""
    name = storey if re.match(_STOREY + r"[\s\d]", storey.casefold()) else Text("storey {number}", number=storey)
    return joined(", ", filter(None, [name, _LOCATIONS.get(location)]))


def place_key(name: str) -> str:
    """The same for `Story 1`, `STORY01` and `1`, but not for `-1`, `1.1` or `11`."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    letters = re.sub(r"(?<=\d)[ _,](?=\d)", ".", letters)
    letters = re.sub(r"[^\w.+-]|_|\.(?!\d)", "", letters)
    return re.sub(r"^store?y(?=-?\d)|(?<![\d.])0+(?=\d)", "", letters)


def storey_number(name: str, storeys: int) -> int | None:
    """1 is the lowest storey of the building file, and less is under it. None where the name does not say."""
    key = place_key(name)
    if match := _NUMBERED.fullmatch(key):
        # `Piso-5` may be above the ground or under it.
        return None if int(match[1]) < -1 and re.search(r"[A-Za-z]-", name) else int(match[1])
    return 0 if _LOWEST.fullmatch(key) else storeys if _HIGHEST.fullmatch(key) else None


def find_storey(name: str, names: list[str]) -> int | None:
    """Its place among `names`: by its spelling, or else as `Piso 3` is the storey named 3."""
    if name in names:
        return names.index(name)
    keys, number = [place_key(each) for each in names], storey_number(name, 0)
    return next((keys.index(key) for key in (place_key(name), str(number or "")) if key and key in keys), None)
