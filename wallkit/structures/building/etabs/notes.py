"""The tally of what reading a model leaves out, simplifies or assumes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from wallkit.structures.building.etabs.objects import Spot
from wallkit.structures.building.layout import Simplification
from wallkit.text import Text

# The share of the dead load from which a simplification is a doubt.
ALWAYS, IF_LIGHT, IF_HEAVY, NEVER = 0.0, 0.01, 0.05, math.inf


@dataclass
class _Tally:
    doubt: float
    spots: list[Spot] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)
    piers: set[str] = field(default_factory=set)


class Notes:
    def __init__(self) -> None:
        self._tallies: dict[Text, _Tally] = {}
        self._statements: list[Simplification] = []

    def add(self, what: Text, spot: Spot, weight: float = 0.0, doubt: float = NEVER, pier: str = "") -> None:
        """One more case of `what`. A doubt is confined to piers only if every case names one."""
        tally = self._tallies.setdefault(what, _Tally(doubt))
        tally.doubt = min(tally.doubt, doubt)
        tally.spots.append(spot)
        tally.weights.append(abs(weight))
        tally.piers.add(pier)

    def state(self, what: Text, is_doubt: bool = False) -> None:
        """Something about the whole model."""
        if (statement := Simplification(what, 0.0, is_doubt)) not in self._statements:
            self._statements.append(statement)

    def simplifications(self, dead: float, place: Callable[[Spot], Text]) -> tuple[Simplification, ...]:
        """Doubts come first, and then the heaviest."""
        found = list(self._statements)
        for what, tally in self._tallies.items():
            share = round(math.fsum(tally.weights) / dead, 6) if dead > 0 else 0.0
            lowest = min(tally.spots, key=lambda spot: [round(value, 3) for value in spot[::-1]])
            sentence = Text(
                "{what} Cases: {count:,}, such as at {place}.", what=what, count=len(tally.spots), place=place(lowest)
            )
            piers = () if "" in tally.piers else tuple(sorted(tally.piers))
            found.append(Simplification(sentence, share, share >= tally.doubt, piers))
        return tuple(sorted(found, key=lambda each: (not each.is_doubt, -each.share, each.what)))
