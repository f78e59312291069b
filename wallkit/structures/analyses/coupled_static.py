"""Pushover of a coupled wall, from event to event, through the failure of its beams."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.errors import require_choice, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.analyses.load_patterns import PATTERNS, floor_loads
from wallkit.structures.coupled.beam_hinge import STATES
from wallkit.structures.coupled.events import push_by_events
from wallkit.structures.coupled.wall import CoupledWall
from wallkit.units import cm, tonf


@dataclass(frozen=True, eq=False, repr=False)
class CoupledPushover(ShownAsTable):
    """A row for each event; between them all is linear. A strength drop repeats its roof displacement.

    `wall_moment` is that of each wall's base. Beams count up from the first floor.
    """

    wall: CoupledWall
    floor_displacements: Floats
    floor_forces: Floats
    beam_shears: Floats
    plastic_rotations: Floats
    wall_moment: Floats

    @property
    def roof_displacement(self) -> Floats:
        return self.floor_displacements[:, -1]

    @property
    def base_shear(self) -> Floats:
        return self.floor_forces.sum(axis=1)

    @cached_property
    def onsets(self) -> Floats:
        """For each beam, the roof displacements at which it passes B, IO, LS, C and E; infinite if it does not."""
        onsets = np.full((len(self.wall.beams), len(STATES) - 1), np.inf)
        for index, (beam, rotations) in enumerate(zip(self.wall.beams, self.plastic_rotations.T, strict=True)):
            for state, limit in enumerate(beam.plastic_limits):
                if after := int(np.argmax(rotations > limit + 1e-12)):
                    pair = slice(after - 1, after + 1)
                    onsets[index, state] = np.interp(limit, rotations[pair], self.roof_displacement[pair])
        return read_only(onsets)

    def first(self, state: str) -> tuple[float, int] | None:
        """The roof displacement at which a beam first passes that point, and its floor; None if none does."""
        require_choice("state", state, STATES[1:])
        column = self.onsets[:, STATES.index(state) - 1]
        return (float(column.min()), int(column.argmin()) + 1) if np.isfinite(column.min()) else None

    def states(self, roof_displacement: float) -> list[str]:
        """The last point that each beam has passed."""
        require_range("roof_displacement", roof_displacement, 0, self.roof_displacement[-1], "m")
        return [STATES[count] for count in (self.onsets <= roof_displacement).sum(axis=1)]

    def to_frame(self) -> pd.DataFrame:
        firsts = [self.first(state) or (math.nan, math.nan) for state in STATES[1:]]
        rows = [
            (at / cm, floor, count)
            for (at, floor), count in zip(firsts, np.isfinite(self.onsets).sum(axis=0), strict=True)
        ]
        return pd.DataFrame(rows, pd.Index(STATES[1:], name="point"), ["first_at_cm", "floor", "beams_by_the_end"])

    def _summary(self) -> str:
        peak, end = self.base_shear.max() / tonf, self.roof_displacement[-1] / cm
        return f"Coupled-wall pushover, with a peak of {peak:.0f} tonf; stopped at the target of {end:.4g} cm"


def coupled_pushover(wall: CoupledWall, roof_displacement: float, *, pattern: str = "uniform") -> CoupledPushover:
    """Floor forces are the masses times a constant, the height (`triangular`) or the first mode's shape (`modal`)."""
    require_range("roof_displacement", roof_displacement, 1e-6, 0.1 * wall.floor_levels[-1], "m")
    require_choice("load pattern", pattern, PATTERNS)
    n, (displacements, moments) = len(wall.beams), wall._response
    forces = floor_loads(wall, pattern)
    forces = forces / (displacements[-1, :n] @ forces)  # Those that move the roof by 1.
    backbones = [beam.plastic_backbone for beam in wall.beams]
    if wall.wall_hinge:
        backbones.append(wall.wall_hinge.plastic_backbone * [wall.wall_length / 2, 1])
    hinges = slice(n, n + len(backbones))
    moment_rate = moments[:, :n] @ forces
    coupling = np.outer(moment_rate, displacements[-1, hinges]) - moments[:, hinges]
    count = len(backbones)
    roof, rotations, travel = push_by_events(moment_rate[:count], coupling[:count], backbones, roof_displacement)

    applied = np.outer(roof - rotations @ displacements[-1, hinges], forces)
    causes = np.hstack([applied, rotations])
    moved, carried = (causes @ matrix[:, : hinges.stop].T for matrix in (displacements, moments))
    moved[:, -1] = roof
    arrays = moved, applied, carried[:, :n] * 2 / wall.span, travel[:, :n], carried[:, n]
    return CoupledPushover(wall, *map(read_only, arrays))
