"""What the claims of the three notebooks have in common."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

import pandas as pd

from wallkit.structures import Building
from wallkit.studies.claim import Claim
from wallkit.text import Text, joined

Results = TypeVar("Results")

UPPER_HINGE = Text("the hinge at the top of the first storey")
SECTION_READINGS = Text("our reading of the sections' cracking and yield points")


def judged(
    judge: Callable[[Results], list[Claim]], results: Results, without: Mapping[Text, Results | None]
) -> list[Claim]:
    """Each claim names the fitted inputs without which it does not hold."""
    others = {name: judge(other) for name, other in without.items() if other is not None}
    return [
        replace(claim, fitted=joined("; ", [name for name, claims in others.items() if not claims[index].met]))
        for index, claim in enumerate(judge(results))
    ]


def short_walls(building: Building) -> list[str]:
    """Empty where all the walls are of one length."""
    longest = max(wall.length for wall in building.walls)
    return [wall.name for wall in building.walls if wall.length < longest]


def span(values: pd.Series, form: str = ".2f") -> Text:
    low, high = (format(value, form) for value in (values.min(), values.max()))
    return Text("{low} to {high}", low=low, high=high) if low != high else Text("{value}", value=low)


def cited(table: str, evidence: Text) -> Text:
    return Text("Table {number}: {evidence}", number=table, evidence=evidence)
