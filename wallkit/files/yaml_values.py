"""YAML's bare values as their writer meant them: names as typed, and numbers by the rule of `numbers.py`."""

import math
import re
from collections.abc import Callable
from itertools import pairwise

from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from wallkit.errors import InputError, warn_validity
from wallkit.files.numbers import largest, may_be_thousands, two_readings
from wallkit.files.text import at_line
from wallkit.text import Text, joined

Place = tuple[str | int, ...]
Example = Callable[[Place], object]
"""A value such as belongs at a place: text, a whole number, any number, a tuple for [x, y], or None if unknown."""

# Where a name tells nothing of a number's size, it may be this many times its example.
MOST_OVER_EXAMPLE = 100

_TAG = "tag:yaml.org,2002:"
_DECIMAL = re.compile(r"[+-]?(\d[\d_]*\.?\d*|\.\d+)([eE][+-]?\d+)?|[+-]?\.(inf|nan)", re.I)
_SEPARATED = re.compile(r"[+-]?(\d[\d. ]*,[\d,.]*\d([eE][+-]?\d+)?|\d{1,3}([. ]\d{3})+)")
_WHOLE_OR_DECIMALS = re.compile(r"[+-]?\d+([eE][+-]?\d+)?")


def settled(node: Node, example: Example, place: Place, text: str) -> Node:
    """The node, with what YAML would misread put right or refused. `text` is the whole document."""
    if isinstance(node, ScalarNode):
        return node if node.style else _scalar(node, example(place), place, text)
    if isinstance(node, SequenceNode):
        _refuse_decimal_commas(node, example((*place, 0)), example(place), place)
        node.value = [settled(item, example, (*place, index), text) for index, item in enumerate(node.value)]
    elif isinstance(node, MappingNode):
        for index, (key, value) in enumerate(node.value):
            if key.tag == f"{_TAG}merge":
                for merged in value.value if isinstance(value, SequenceNode) else [value]:
                    settled(merged, example, place, text)
            elif isinstance(key, ScalarNode):
                if node.flow_style and value.value == "" and _WHOLE_OR_DECIMALS.fullmatch(key.value):
                    problem = Text("stray number {number}, after a comma. Write a decimal point.", number=key.value)
                    raise InputError(_located(key, place, problem))
                node.value[index] = _retagged(key, "str"), settled(value, example, (*place, key.value), text)
    return node


def _scalar(node: ScalarNode, example: object, place: Place, text: str) -> ScalarNode:
    kind, value = str(node.tag).removeprefix(_TAG), node.value
    if isinstance(example, str):
        if cut := re.match(r" #\d+", text[node.end_mark.index : node.end_mark.index + 20]):
            problem = Text("# starts a comment, which cuts '{name}' short. Put it in quotes.", name=value + cut[0])
            raise InputError(_located(node, place, problem))
        return node if kind == "null" else _retagged(node, "str")
    if kind == "str" and _SEPARATED.fullmatch(value):
        mend = Text("Write it with a decimal point and no thousands separator, and a list as [1, 2].")
        raise InputError(_located(node, place, Text("{value} is not a number here. {mend}", value=value, mend=mend)))
    if kind in ("timestamp", "value") or (kind in ("int", "float") and not _DECIMAL.fullmatch(value)):
        return _retagged(node, "str")
    if kind == "float" and may_be_thousands(value, _most(place, example)):
        raise InputError(_located(node, place, two_readings(value)))
    # 010 is ten, even in a file that declares YAML 1.1.
    return _retagged(node, "int", str(int(value.replace("_", "")))) if kind == "int" else node


def _most(place: Place, example: object) -> float:
    by_name = next((most for key in reversed(place) if math.isfinite(most := largest(str(key)))), math.inf)
    if math.isinf(by_name) and isinstance(example, float) and example:
        return MOST_OVER_EXAMPLE * abs(example)
    return by_name


def _refuse_decimal_commas(node: SequenceNode, item: object, whole: object, place: Place) -> None:
    """Looks at each run of numbers that commas alone part, as in `[4,5, 6,8]`."""
    if isinstance(item, str) or (isinstance(whole, tuple) and len(node.value) == len(whole)):
        return
    runs: list[list[str]] = []
    end = None
    for each in node.value:
        is_bare = isinstance(each, ScalarNode) and not each.style
        if not is_bare or each.start_mark.index - 1 != end:
            runs.append([])
        runs[-1].append(each.value if is_bare else "")
        end = each.end_mark.index
    for run in runs:
        if len(run) < 2 or not all(map(_WHOLE_OR_DECIMALS.fullmatch, run)):
            continue
        # Nobody writes 4.5 and 6.8 as 4,5,6,8, but 0,5,1,5 is no list of whole numbers.
        is_series = len(run) > 2 and len({float(a) < float(b) for a, b in pairwise(run)}) == 1
        if type(item) is not int and _is_round_pair(run):
            problem = Text(
                "{one},{other} is read as two numbers, {one} and {other}. Put a space after the comma, "
                "or write one number with a decimal point and no thousands separator.",
                one=run[0],
                other=run[1],
            )
            warn_validity(_located(node, place, problem))
        elif any(re.match(r"0\d", part) for part in run[1:]) or not (is_series or type(item) is int):
            mend = Text("Write decimals with a point and no thousands separator, and put a space after each comma.")
            problem = Text("{run:.40} could hold a decimal comma. {mend}", run=",".join(run), mend=mend)
            raise InputError(_located(node, place, problem))


def _is_round_pair(run: list[str]) -> bool:
    """As in `[25,30]`, which stored grids hold, and which hardly anybody writes for 25.3."""
    return len(run) == 2 and all(re.fullmatch(r"[1-9]\d*[05]", part) for part in run) and float(run[0]) < float(run[1])


def _retagged(node: ScalarNode, kind: str, value: str | None = None) -> ScalarNode:
    """A copy, since an alias may put one node both where a name and where a number belongs."""
    return ScalarNode(_TAG + kind, node.value if value is None else value, node.start_mark, node.end_mark)


def _located(node: Node, place: Place, problem: Text) -> Text:
    line = at_line(node.start_mark.line + 1)
    return joined(": ", [joined(", ", [line, written(place)]) if place else line, problem])


def written(place: Place) -> str:
    """As `storeys[1].height_m`, counting from one."""
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in place).lstrip(".")
