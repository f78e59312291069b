"""What a pushover and a time history of fibre walls give, beyond what those of hinges do."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wallkit._arrays import Floats
from wallkit.quantities import term
from wallkit.structures.hinged.response import Response
from wallkit.structures.spatial.fibre_system import FibreSystem, Run
from wallkit.structures.spatial.pushed_wall import FAILURES, NO_TIES, DamageEvent, event_table, worst_damage
from wallkit.text import Text, joined


@dataclass(frozen=True, eq=False, repr=False)
class FibreResponse(Response):
    """A wall yields when a bar at its base first does, and its curvature is the mean over its gauge length."""

    _run: Run = field(kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        for array in self._run.base_shear, self._run.shears, self._run.moments, self._run.strains:
            array.flags.writeable = False

    @staticmethod
    def _parts(system: FibreSystem, run: Run, halvings: int = 0) -> tuple[Any, Floats, Any, int, Floats, Floats]:
        """The fields of a `Response`."""
        return system, run.floor_displacements, run.yields, halvings, run.curvatures, run.moments[..., 0]

    @property
    def events(self) -> tuple[DamageEvent, ...]:
        """Each wall's first of each kind of damage, in order."""
        return self._run.events

    @property
    def collapsed(self) -> bool:
        """Whether it ends early, with a wall that cannot carry its load, a storey that topples, or no strength."""
        return bool(self._run.collapse)

    @property
    def failures(self) -> dict[str, DamageEvent]:
        """By wall, its first crushing, bar fracture, shear failure or collapse. A building may stand after them."""
        firsts: dict[str, DamageEvent] = {}
        for event in self.events:
            if event.kind in FAILURES:
                firsts.setdefault(event.wall, event)
        return firsts

    def event_table(self) -> pd.DataFrame:
        """The events, by wall and kind."""
        table = event_table(self.events, self.system.height)
        return table.set_index(pd.Index([event.wall for event in self.events], name="wall"), append=True).swaplevel()

    def edge_strains(self, wall: str) -> Floats:
        """Over the gauge at its base, by step and face: first the one that a positive push compresses."""
        return self._run.strains[:, self._number(wall)]

    def base_curvature(self, wall: str) -> Floats:
        return self._curvatures[:, self._number(wall)]

    def base_moment(self, wall: str) -> Floats:
        return self._moments[:, self._number(wall)]

    def base_shear(self, wall: str | None = None) -> Floats:
        """The total is the horizontal load. The walls' own add up to more, by the P-delta of the first storey."""
        return self._run.base_shear if wall is None else self.storey_shears(wall)[:, 0]

    def storey_shears(self, wall: str) -> Floats:
        return self._run.shears[:, self._number(wall)]

    def storey_moments(self, wall: str) -> Floats:
        return self._run.moments[:, self._number(wall)]

    def _number(self, wall: str) -> int:
        return self.system.names.index(self.system.wall(wall).name)

    def _with_limits(self, summary: str) -> str:
        parts = [summary]
        if worst := worst_damage(self.events):
            parts.append(Text("the worst damage is {kind}, first in {wall}", kind=term(worst.kind), wall=worst.wall))
        return joined("; ", parts + [NO_TIES] * bool(getattr(self.system, "_unchecked", None)))
