"""The errors and the warning that wallkit raises, and the input checks that word them."""

import difflib
import math
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral, Real
from pathlib import PurePath

from wallkit import units

__all__ = ["ConvergenceError", "InputError", "ValidityWarning", "WallkitError"]


class WallkitError(Exception):
    """Base of every refusal. The message names the cause and the mend."""


class InputError(WallkitError, ValueError):
    """An input is impossible, misspelt or in the wrong unit."""


class ConvergenceError(WallkitError, RuntimeError):
    """A solver found no equilibrium."""


class ValidityWarning(UserWarning):
    """A result was computed outside its model's range of validity."""


def warn_validity(message: str) -> None:
    warnings.warn(message, ValidityWarning, stacklevel=3)


@contextmanager
def refusal_at(place: object) -> Iterator[None]:
    """Put `place` before the message of any refusal raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def require_number(name: str, value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")


def require_range(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    """Refuse an SI `value` outside [low, high], both given in `unit`, a name in `wallkit.units` or a label."""
    require_number(name, value)
    scale = getattr(units, unit, 1.0)
    slack = 1e-9 * max(abs(low), 1e-9)
    if low - slack <= value / scale <= high * (1 + 1e-9):
        return
    label = f" {unit}" if unit else ""
    mend = "Check its value and unit."
    if scale != 1.0 and low <= value <= high:
        mend = f"In Python, values are in SI base units: did you mean {value:g} * {unit}?"
    raise InputError(f"{name} is {value / scale:g}{label}, outside {low:g} to {high:g}{label}. {mend}")


def require_count(name: str, value: int, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= value <= high:
        raise InputError(f"{name} must be a whole number from {low} to {high}, not {value!r}.")


def require_kind(name: str, value: object, kind: type, mend: str) -> None:
    if not isinstance(value, kind):
        given = repr(str(value)) if isinstance(value, str | PurePath) else f"a {type(value).__name__}"
        raise InputError(f"{name} must be a {kind.__name__}, not {given}. {mend}")


def suggestion(word: object, choices: Iterable[str]) -> str:
    """The mend for a name that is not among `choices`."""
    names = list(choices)
    by_lower_case = {name.lower(): name for name in names}
    close = difflib.get_close_matches(str(word).lower(), by_lower_case, n=1)
    if close:
        return f"Did you mean '{by_lower_case[close[0]]}'?"
    if not names:
        return "None is defined."
    return f"Choose from: {', '.join(names[:20])}{', ...' if len(names) > 20 else '.'}"


def require_choice(name: str, value: object, choices: Iterable[str]) -> None:
    names = list(choices)
    if value not in names:
        raise InputError(f"Unknown {name} {value!r}. {suggestion(value, names)}")
