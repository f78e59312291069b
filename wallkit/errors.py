"""The errors and the warning that wallkit raises, and the input checks that word them."""

import difflib
import math
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral, Real
from pathlib import PurePath
from typing import Any

from wallkit import units
from wallkit.text import Text

__all__ = ["ConvergenceError", "InputError", "ValidityWarning", "WallkitError"]


class WallkitError(Exception):
    """Base of every refusal. Its message names the cause and the mend, and `values` fill its gaps as for a `Text`."""

    def __init__(self, *message: Any, **values: Any) -> None:
        super().__init__(*(_as_text(part, values) if isinstance(part, str) else part for part in message))


class InputError(WallkitError, ValueError):
    """An input is impossible, misspelt or in the wrong unit."""


class ConvergenceError(WallkitError, RuntimeError):
    """A solver found no equilibrium."""


class ValidityWarning(UserWarning):
    """A result was computed outside its model's range of validity."""


def warn_validity(message: str, /, **values: Any) -> None:
    warnings.warn(_as_text(message, values), ValidityWarning, stacklevel=3)


def _as_text(message: str, values: dict[str, Any]) -> Text:
    return message if isinstance(message, Text) else Text(message, **values)  # not shown


@contextmanager
def refusal_at(place: object) -> Iterator[None]:
    """Put `place` before the message of any refusal raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError("{place}: {error}", place=place, error=str(error)) from None


def require_number(name: str, value: object) -> None:
    """Here and below, `name` is an argument's own name, or a `Text` that describes it."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError("{name} must be a finite number, not {value!r}.", name=name, value=value)


def require_range(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    """Refuse an SI `value` outside [low, high], both given in `unit`, a name in `wallkit.units` or a label."""
    require_number(name, value)
    scale = getattr(units, unit, 1.0)
    slack = 1e-9 * max(abs(low), 1e-9)
    if low - slack <= value / scale <= high * (1 + 1e-9):
        return
    mend = Text("Check its value and unit.")
    if scale != 1.0 and low <= value <= high:
        mend = Text("In Python, values are in SI base units: did you mean {value:g} * {unit}?", value=value, unit=unit)
    numbers = {"value": value / scale, "low": low, "high": high, "unit": unit and Text(" {unit}", unit=unit)}
    raise InputError(
        "{name} is {value:g}{unit}, outside {low:g} to {high:g}{unit}. {mend}", name=name, mend=mend, **numbers
    )


def require_count(name: str, value: int, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= value <= high:
        raise InputError(
            "{name} must be a whole number from {low} to {high}, not {value!r}.",
            name=name,
            low=low,
            high=high,
            value=value,
        )


def require_kind(name: str, value: object, kind: type, mend: Text) -> None:
    if not isinstance(value, kind):
        given = repr(str(value)) if isinstance(value, str | PurePath) else Text("a {kind}", kind=type(value).__name__)
        raise InputError(
            "{name} must be a {kind}, not {given}. {mend}", name=name, kind=kind.__name__, given=given, mend=mend
        )


def suggestion(word: object, choices: Iterable[str]) -> Text:
    """The mend for a name that is not among `choices`."""
    names = list(choices)
    by_lower_case = {name.lower(): name for name in names}
    close = difflib.get_close_matches(str(word).lower(), by_lower_case, n=1)
    if close:
        return Text("Did you mean '{name}'?", name=by_lower_case[close[0]])
    if not names:
        return Text("None is defined.")
    return Text("Choose from: {names}", names=", ".join(names[:20]) + (", ..." if len(names) > 20 else "."))


def require_choice(name: str, value: object, choices: Iterable[str]) -> None:
    names = list(choices)
    if value not in names:
        raise InputError("Unknown {name} {value!r}. {mend}", name=name, value=value, mend=suggestion(value, names))
