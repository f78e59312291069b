"""Keys and values as YAML that a person would write: an entry to a line, folded between its keys.

ruamel's emitter folds in the middle of a point, and knows nothing of the rule on numbers such as 1.250.
"""

import re
from collections.abc import Iterator, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from wallkit.files.numbers import largest, may_be_thousands

WIDTH = 120
_BARE = re.compile(r"(?!(null|Null|NULL)$|\.\.\.)-?[\w.]([\w./@+ -]*[\w.])?")


def document(contents: Mapping[str, Any]) -> str:
    return "".join(f"{line}\n" for key, value in contents.items() for line in _block(key, value))


def _block(key: str, value: Any) -> Iterator[str]:
    is_nested = isinstance(value, dict) and value and all(isinstance(each, dict) for each in value.values())
    if is_nested or (isinstance(value, list) and value):
        yield f"{key}:"
        if isinstance(value, dict):
            for name, each in value.items():
                # Commas need no quotes outside brackets.
                is_bare = all(map(_BARE.fullmatch, name.split(", ")))
                yield from _folded(f"  {name if is_bare else _quoted(name)}:", each, "")
        else:
            for each in value:
                yield from _folded("  -", each, key)
    else:
        yield from _folded(f"{key}:", value, key)


def _folded(line: str, value: Any, key: str) -> Iterator[str]:
    for piece in _pieces(value, key, WIDTH - 8):
        if len(line) + 1 + len(piece) > WIDTH and line != "  -":
            yield line
            line = "    "
        line += f" {piece}"
    yield line


def _pieces(value: Any, key: str, room: int) -> list[str]:
    """The parts between which a line may be folded: one, if the whole fits in `room`."""
    if isinstance(value, dict):
        items = []
        for name, each in value.items():
            unit = key if _is_range(name, key) else name
            first, *rest = _pieces(each, unit, room - len(name) - 3)
            items.append([f"{_scalar(name, '')}: {first}", *rest])
        brackets = "{}"
    elif isinstance(value, list | tuple):
        items, brackets = [_pieces(each, key, room - 1) for each in value], "[]"
    else:
        return [_scalar(value, key)]
    for item in items[:-1]:
        item[-1] += ","
    pieces = [piece for item in items for piece in item] or [""]
    pieces[0] = brackets[0] + pieces[0]
    pieces[-1] += brackets[1]
    return [whole] if len(whole := " ".join(pieces)) <= room else pieces


def _is_range(name: str, key: str) -> bool:
    """Under a key that has a unit, there can only be ranges of storeys."""
    return bool(np.isfinite(largest(key)) and not np.isfinite(largest(name)))


def _scalar(value: Any, key: str) -> str:
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        text = repr(float(value) + 0.0).removesuffix(".0")
        return f"{text}0" if may_be_thousands(text, largest(key)) else text
    return str.__str__(value) if _BARE.fullmatch(value) else _quoted(value)


def _quoted(text: str) -> str:
    escaped = (each if each.isprintable() and each not in '"\\' else f"\\U{ord(each):08x}" for each in text)
    return f'"{"".join(escaped)}"'
