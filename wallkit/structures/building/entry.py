"""What every part of a building file shares: strict types, and no unknown keys."""

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from wallkit.errors import InputError, suggestion
from wallkit.files.yaml_values import written

Model = TypeVar("Model", bound=BaseModel)
Positive = Annotated[float, Field(gt=0)]
Point = Annotated[list[float], Field(min_length=2, max_length=2)]
# Walls are often just numbered, and `parse_building` may be given `"name": 7`.
Name = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value), Field(min_length=1)]


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if str(key).isdigit():
                raise InputError(f"stray number {key}, perhaps after a decimal comma. Write a decimal point.")
            if key not in cls.model_fields:
                raise InputError(f"unknown key {key!r}. {suggestion(key, cls.model_fields)}")
        return given

    def _require_together(self, *keys: str) -> None:
        missing = [key for key in keys if getattr(self, key) is None]
        if 0 < len(missing) < len(keys):
            raise InputError(f"{' and '.join(keys)} go together. Add {missing[0]}.")


def validated(model: type[Model], contents: object) -> Model:
    """Refuses the first fault, with its place."""
    try:
        return model.model_validate(contents)
    except ValidationError as failure:
        error = failure.errors()[0]
    place = written(error["loc"])
    given = error["input"]
    if error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    elif error["type"] == "missing":
        problem = "this key is missing. Add it."
    elif error["type"] in ("model_type", "dict_type"):
        problem = "keys with values are expected here. Check the indentation."
    else:
        found = f", not {given!r:.40}" if isinstance(given, str | int | float | None) else ""
        mend = "Check its value and unit."
        if isinstance(given, str) and error["type"] in ("float_type", "int_type"):
            mend = "Write a bare number with a decimal point; the key holds the unit."
        elif error["type"] == "bool_type":
            mend = "Write true or false."
        problem = f"{error['msg'].replace('Input', 'it')}{found}. {mend}"
    raise InputError(f"{place}: {problem}" if place else problem)
