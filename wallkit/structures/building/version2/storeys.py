"""Ranges of storeys, as `3`, `-2..5`, `6..` or a list of those, and values that change from range to range."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Annotated, TypeVar

from pydantic import BeforeValidator, Field

from wallkit.errors import InputError, refusal_at, suggestion
from wallkit.structures.building.entry import UNWRITTEN, Name
from wallkit.text import Text

Value = TypeVar("Value")
TO = ".."


def _by_range(given: object) -> object:
    """A mapping is by range of storeys, unless it is one value written out in keys, as bars may be."""
    is_ranged = isinstance(given, dict) and not any(str(key).startswith(("diameter", "spacing")) for key in given)
    return given if is_ranged else {UNWRITTEN: given}


def _listed(given: object) -> object:
    return given if isinstance(given, list) else [given]


ByStorey = Annotated[dict[Name, Value], BeforeValidator(_by_range), Field(min_length=1)]
Ranges = Annotated[list[Name], BeforeValidator(_listed), Field(min_length=1)]


def usual_names(count: int, basements: int) -> list[str]:
    return [str(number) for number in range(-basements, count - basements + 1) if number]


class StoreyNames:
    """Turns ranges into numbers of storeys, counted from 0 at the lowest, and back."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self.all = range(len(names))
        self._numbers = {name: number for number, name in enumerate(names)}

    def number(self, name: str) -> int:
        if name in self._numbers:
            return self._numbers[name]
        mend = Text(
            "They run from {first} to {last}, and a range is written {first}..{last}.",
            first=self.names[0],
            last=self.names[-1],
        )
        if any(map(str.isalpha, name)) and not any(each.isdigit() for each in self.names):
            mend = suggestion(name, self.names)
        raise InputError("there is no storey {name!r}. {mend}", name=name, mend=mend)

    def within(self, ranges: Iterable[str] | None) -> list[int]:
        """All of them, where no range is given."""
        with refusal_at("storeys"):
            return sorted({storey for each in ranges or [UNWRITTEN] for storey in self._range(each)})

    def spread(self, key: str, values: Mapping[str, Value] | None, needed: Iterable[int] = ()) -> dict[int, Value]:
        """The value of `key` at each storey that has one."""
        found: dict[int, Value] = {}
        with refusal_at(key):
            for written, value in (values or {}).items():
                for storey in self._range(written):
                    if storey in found:
                        raise InputError("storey {name} is in two ranges. Keep it in one.", name=self.names[storey])
                    found[storey] = value
            if missing := [storey for storey in needed if storey not in found]:
                raise InputError(
                    "there is no value for storey {name}. Widen a range, or leave that storey out of `storeys`.",
                    name=self.names[missing[0]],
                )
        return found

    def written(self, storeys: Collection[int], is_open: bool = False) -> list[str]:
        """The fewest ranges that hold just those. With `is_open`, the base and the roof go without saying."""
        ranges = []
        for _, pairs in groupby(enumerate(sorted(storeys)), lambda pair: pair[1] - pair[0]):
            names = [self.names[storey] for _, storey in pairs]
            first = "" if is_open and names[0] == self.names[0] else names[0]
            last = "" if is_open and names[-1] == self.names[-1] else names[-1]
            whole = f"{first}{TO}{last}"
            is_clear = whole not in self._numbers and "..." not in whole and whole.count(TO) == 1
            ranges += [whole] if len(names) > 1 and is_clear and all(name == name.strip() for name in names) else names
        return ranges

    def _range(self, written: str) -> range:
        if written == UNWRITTEN:
            return self.all
        if written in self._numbers or TO not in written:
            return range(number := self.number(written), number + 1)
        first, last = (end.strip() for end in written.split(TO, 1))
        low, high = self.number(first) if first else 0, self.number(last) if last else self.all[-1]
        if low > high:
            raise InputError("{range} runs downwards. Write {last}..{first}.", range=written, first=first, last=last)
        return range(low, high + 1)
