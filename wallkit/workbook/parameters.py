"""A notebook's parameters, and the checking of overrides, which papermill leaves undone."""

import ast
import json
import math
import os
from typing import Any

from nbformat import NotebookNode

from wallkit.errors import InputError, refusal_at
from wallkit.files.yaml import parse_yaml
from wallkit.files.yaml_values import Place
from wallkit.text import Text

_KINDS = {
    bool: Text("true or false"),
    int: Text("a whole number"),
    float: Text("a number with a decimal point"),
    str: Text("text"),
    dict: Text("a mapping"),
}
# What the bundled notebooks' empty lists are lists of, and the keys of a record's entry that hold text.
_ITEMS = {"walls": 0, "drawn_walls": "", "record_files": "", "combinations": ""}
_TEXT_KEYS = ("path", "name", "component", "units")


def declared_parameters(notebook: NotebookNode) -> dict[str, Any]:
    """Names and defaults in the cell tagged `parameters`, which must hold literals only."""
    defaults = {}
    for cell in notebook.cells:
        if "parameters" not in cell.metadata.get("tags", []):
            continue
        try:
            for statement in ast.parse(cell.source).body:
                match statement:
                    case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
                        defaults[name] = ast.literal_eval(value)
                    case _:
                        raise ValueError
        except (SyntaxError, ValueError):
            raise InputError(
                "its parameters cell must hold only lines such as `name = 1.5`, since overrides come after it. "
                "Move the rest to the next cell."
            ) from None
    return defaults


def example_in(default: Any, place: Place) -> object:
    """What belongs at a place in a parameter's value, going by its default. The place starts with its name."""
    name, *steps = place
    for step in steps:
        if isinstance(step, str):
            known = default if isinstance(default, dict) else {}
            default = known.get(step, "" if step in _TEXT_KEYS else None)
        elif isinstance(default, list | tuple):
            # One float among whole numbers shows that decimals may come.
            default = max(default, key=lambda item: type(item) is float, default=_ITEMS.get(str(name)))
    return list(default) if isinstance(default, tuple) else default


def _is_number(value: object) -> bool:
    return type(value) in (int, float)


def convert(name: str, value: Any, default: Any) -> Any:
    """`value` as the kind of thing that `default` is. Text, as from a command line, is parsed first."""
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, str) and not isinstance(default, str):
        # A lone item of a list is left as it is, so that a path needs no quoting.
        is_item = isinstance(default, list | tuple) and not value.lstrip().startswith(("[", "{"))
        if not is_item or any(not isinstance(item, str | dict) for item in default):
            with refusal_at(Text("Parameter {name}", name=name)):
                value = parse_yaml(value, lambda place: example_in(default, place), (name,))
    if isinstance(default, list | tuple):
        value = list(value) if isinstance(value, list | tuple) else [value]
        if default and all(map(_is_number, default)) and (wrong := [item for item in value if isinstance(item, str)]):
            raise InputError(
                "Parameter {name} must list numbers with a decimal point, not {value!r}.", name=name, value=wrong[0]
            )
    elif type(default) is float and type(value) is int:
        value = float(value)
    elif default is not None and (
        not isinstance(value, type(default)) or isinstance(value, bool) != isinstance(default, bool)
    ):
        raise InputError(
            "Parameter {name} must be {kind}, such as {default!r}, not {value!r}.",
            name=name,
            kind=_KINDS.get(type(default)),
            default=default,
            value=value,
        )
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError("Parameter {name} must be finite, not {value}.", name=name, value=value)
    try:
        return json.loads(json.dumps(value, default=os.fspath, allow_nan=False))
    except (TypeError, ValueError):
        raise InputError(
            "Parameter {name} must be made of finite numbers, text, lists and mappings.", name=name
        ) from None
