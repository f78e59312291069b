"""What one storey of a pier, of one of its legs, or a coupling beam must carry."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit.design.piers.reinforced import Materials
from wallkit.design.piers.shape import Effective, PierShape

NO_EARTHQUAKE, ANY_EARTHQUAKE = -1, 2
"""A case's earthquake is one of these, or 0 or 1 for that along x or y."""
ALONG_THE_LEG = np.eye(2)


class Actions(NamedTuple):
    """The factored forces of many cases, at the bottom or the top of a storey. Compression is positive.

    Shears and moments act either way, and have a column for across the leg and one for along it; or else for each
    row of `axes`.
    """

    where: Sequence[str]
    is_bottom: np.ndarray
    earthquakes: Ints
    loads: Floats
    shears: Floats
    moments: Floats
    axes: Floats = ALONG_THE_LEG


@dataclass(eq=False)
class LegDemands:
    """`actions` are on the `part` that is the leg with its effective flanges, but for the shears, which are its own.

    Heights and `storeys` count up from its `critical` section, and `wall_height` from its lowest. `displacement` is
    that of its top over that section, in the `earthquakes` that push along it. With no single hinge to protect it,
    its need of confinement is judged `by_stress`.
    """

    name: str
    names: tuple[str, ...]
    pier: "PierDemands" = field(repr=False)
    part: Effective
    materials: Materials
    actions: Actions
    clear_height: float
    height: float
    wall_height: float
    storeys: int
    displacement: float | None
    earthquakes: tuple[int, ...]
    critical: "LegDemands | None" = field(default=None, repr=False)
    is_critical: bool = False
    in_hinge: bool = False
    by_stress: bool = False

    @property
    def own_cases(self) -> np.ndarray:
        """Those that bend it. An earthquake across it makes it another leg's flange, and that leg's check covers it."""
        is_own = np.isin(self.actions.earthquakes, [*self.earthquakes, ANY_EARTHQUAKE, NO_EARTHQUAKE])
        return is_own | (self.part.spans == self.pier.shape.whole.spans)

    def largest_load(self, *others: int) -> tuple[float, str]:
        """The largest compression in the earthquakes that push along it, or in those `others`; and its case."""
        actions = self.actions
        counts = np.isin(actions.earthquakes, [*self.earthquakes, ANY_EARTHQUAKE, *others])
        case = int(np.where(counts | ~counts.any(), actions.loads, -np.inf).argmax())
        return float(actions.loads[case]), actions.where[case]


@dataclass(eq=False)
class PierDemands:
    """`actions` are on the whole section, in the axes of its longest leg. `doubts` withhold a pass."""

    name: str
    storey: int
    place: str
    shape: PierShape
    materials: Materials
    actions: Actions
    doubts: tuple[str, ...] = ()
    legs: list[LegDemands] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class BeamDemands:
    """The largest factored forces over a beam's clear `span`, each with its case; and the shear of `gravity` alone."""

    name: str
    names: tuple[str, ...]
    storey: int
    line: Floats
    span: float
    width: float
    depth: float
    materials: Materials
    moment: tuple[float, str]
    shear: tuple[float, str]
    gravity: float
