"""What every part of a building file shares: strict types, and no unknown keys."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from wallkit.errors import InputError, suggestion

Positive = Annotated[float, Field(gt=0)]
Point = Annotated[list[float], Field(min_length=2, max_length=2)]
# Walls are often just numbered, and YAML reads `name: 7` as a number.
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
