"""What every part of a building file shares: strict types, and no unknown keys."""

import difflib
import re
from collections.abc import Collection, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from wallkit.errors import InputError, suggestion
from wallkit.files.yaml_values import written
from wallkit.text import Text, joined

Model = TypeVar("Model", bound=BaseModel)
Positive = Annotated[float, Field(gt=0)]
Point = Annotated[list[float], Field(min_length=2, max_length=2)]
# Walls are often just numbered, and `parse_building` may be given `"name": 7`.
Name = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value), Field(min_length=1)]
# The key under which a value with no range of storeys is kept. It is no part of a fault's place.
UNWRITTEN = "[every storey]"  # not shown

_RULES = {
    "float_type": Text("it should be a valid number"),
    "finite_number": Text("it should be a finite number"),
    "int_type": Text("it should be a valid integer"),
    "bool_type": Text("it should be a valid boolean"),
    "string_type": Text("it should be a valid string"),
    "too_short": Text("it should have at least 1 character"),
    "list_type": Text("it should be a valid list"),
}

# The units that a key may end in: ours, and those that a user may have in mind.
_UNIT = re.compile(r"(_(per|tonf|tf|[km]?n|kgf?|kips?|lbf?|[cmk]?m[23]?|in|ft2?|[kmg]?pa|[kp]si|deg|rad|pct))*$")


def _key_mend(key: str, keys: Collection[str]) -> Text:
    """Renaming a key that has another unit would leave its value wrong."""
    stem, unit = _split_unit(key.lower())
    by_stem = {_split_unit(each)[0]: each for each in keys}
    for close in difflib.get_close_matches(stem, by_stem, n=1, cutoff=0.8):
        if unit and _split_unit(by_stem[close])[1] not in ("", unit):
            return Text("Did you mean '{name}'? Its unit differs, so convert the value too.", name=by_stem[close])
    return suggestion(key, keys)


def _split_unit(key: str) -> tuple[str, str]:
    stem = _UNIT.sub("", key[:100])
    return stem, key.removeprefix(stem)


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if str(key).isdigit():
                raise InputError("stray number {key}, perhaps after a decimal comma. Write a decimal point.", key=key)
            if key not in cls.model_fields:
                raise InputError("unknown key {key!r}. {mend}", key=key, mend=_key_mend(str(key), cls.model_fields))
        return given

    def _require_together(self, one: str, other: str) -> None:
        missing = [key for key in (one, other) if getattr(self, key) is None]
        if len(missing) == 1:
            raise InputError("{one} and {other} go together. Add {missing}.", one=one, other=other, missing=missing[0])


def validated(model: type[Model], contents: object, renamed: Mapping[str, str] | None = None) -> Model:
    """Refuses the first fault, with its place. `renamed` has the file's own word for any of the model's keys."""
    try:
        return model.model_validate(contents)
    except ValidationError as failure:
        error = failure.errors()[0]
    # pydantic ends the place with this mark where the fault is in a key, and not in its value.
    steps = [step for step in error["loc"] if step not in ("[key]", UNWRITTEN)]
    place = written((*((renamed or {}).get(str(step), step) for step in steps[:1]), *steps[1:]))
    problem = _problem(error["type"], error["input"], error.get("ctx", {}))
    raise InputError("{place}: {problem}", place=place, problem=problem) if place else InputError(problem)


def _problem(kind: str, given: object, context: dict[str, Any]) -> str:
    """pydantic's own messages are in English only, so each kind of error is worded here."""
    match kind:
        case "value_error":
            return str(context["error"])
        case "missing":
            return Text("this key is missing. Add it.")
        case "model_type" | "dict_type":
            return Text("keys with values are expected here. Check the indentation.")
        case "too_short" if isinstance(given, list):
            return Text("the list needs {min_length} or more items, but has {actual_length}. Add some.", **context)
        case "too_short" if isinstance(given, dict):
            return Text("it is empty. Give it a value, or drop the key.")
        case "too_long":
            return Text("it may have at most {max_length} items, but has {actual_length}. Remove some.", **context)
    mend = Text("Write true or false.") if kind == "bool_type" else Text("Check its value and unit.")
    if isinstance(given, str) and kind in ("float_type", "int_type"):
        mend = Text("Write a bare number with a decimal point; the key holds the unit.")
    rule = _rule(kind, context)
    if isinstance(given, str | int | float | None):
        return Text("{rule}, not {given}. {mend}", rule=rule, given=f"{given!r:.40}", mend=mend)
    return joined(". ", [rule, mend])


def _rule(kind: str, context: dict[str, Any]) -> Text:
    match kind:
        case "greater_than":
            return Text("it should be greater than {gt:g}", **context)
        case "greater_than_equal":
            return Text("it should be greater than or equal to {ge:g}", **context)
        case "less_than_equal":
            return Text("it should be less than or equal to {le:g}", **context)
        case "literal_error":
            others, _, last = context["expected"].rpartition(" or ")
            return Text("it should be {others} or {last}", others=others, last=last)
    return _RULES.get(kind, Text("it should have another value"))
