"""Pushover of a coupled wall, from event to event, through the failure of its beams."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.errors import require_choice, require_range
from wallkit.quantities import amount
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.analyses.load_patterns import COUPLED_PATTERNS, floor_loads
from wallkit.structures.coupled.beam_hinge import STATES
from wallkit.structures.coupled.events import push_by_events
from wallkit.structures.coupled.wall import CoupledWall
from wallkit.text import Text
from wallkit.units import cm


@dataclass(frozen=True, eq=False, repr=False)
class CoupledPushover(ShownAsTable):
    """The result of `coupled_pushover`. Arrays have a row for each event, and all is linear between events.

    A drop in strength repeats its roof displacement. Columns count up from the first floor.

    Attributes:
        wall: The model that was pushed.
        floor_displacements: In m.
        floor_forces, beam_shears: In N.
        plastic_rotations: Of the beams, summed over both senses, in rad.
        wall_moment: At the base of each wall, in N·m.
    """

    wall: CoupledWall
    floor_displacements: Floats
    floor_forces: Floats
    beam_shears: Floats
    plastic_rotations: Floats
    wall_moment: Floats

    @property
    def roof_displacement(self) -> Floats:
        """At each event, in m."""
        return self.floor_displacements[:, -1]

    @property
    def base_shear(self) -> Floats:
        """Of both walls at each event, in N."""
        return self.floor_forces.sum(axis=1)

    @cached_property
    def onsets(self) -> Floats:
        """For each beam, the roof displacements, in m, at which it passes B, IO, LS, C and E; infinite if never."""
        onsets = np.full((len(self.wall.beams), len(STATES) - 1), np.inf)
        for index, (beam, rotations) in enumerate(zip(self.wall.beams, self.plastic_rotations.T, strict=True)):
            for state, limit in enumerate(beam.plastic_limits):
                if after := int(np.argmax(rotations > limit + 1e-12)):
                    pair = slice(after - 1, after + 1)
                    onsets[index, state] = np.interp(limit, rotations[pair], self.roof_displacement[pair])
        return read_only(onsets)

    def first(self, state: str) -> tuple[float, int] | None:
        """The roof displacement, in m, at which a beam first passes that point, and its floor; None if none does."""
        require_choice(Text("state"), state, STATES[1:])
        column = self.onsets[:, STATES.index(state) - 1]
        return (float(column.min()), int(column.argmin()) + 1) if np.isfinite(column.min()) else None

    def states(self, roof_displacement: float) -> list[str]:
        """The last point that each beam has passed at that roof displacement, in m."""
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
        peak, end = amount(self.base_shear.max(), "tonf"), self.roof_displacement[-1] / cm
        return Text(
            "Coupled-wall pushover, with a peak of {peak:.0f}; stopped at the target of {end:.4g} cm",
            peak=peak,
            end=end,
        )


def coupled_pushover(wall: CoupledWall, roof_displacement: float, *, pattern: str = "uniform") -> CoupledPushover:
    """Push a coupled wall from event to event, through the yielding and failure of its beams.

    Args:
        wall: The model.
        roof_displacement: The target, in m.
        pattern: Floor forces are the masses times the height (`triangular`), a constant (`uniform`), or the first
            mode's shape (`modal`). `roof` is a single force at the top floor.

    Example:
        >>> beam = BeamHinge(300e3, 0.002, 360e3, 0.02, 60e3, 0.04)
        >>> wall = CoupledWall(4, 0.25, 1.5, 25 * GPa, [2.5] * 10, [60e3] * 10, [beam] * 10)
        >>> displacement, floor = coupled_pushover(wall, 20 * cm).first("B")
        >>> print(f"{displacement / cm:.2f} cm, at floor {floor}")
        2.15 cm, at floor 4
    """
    require_range("roof_displacement", roof_displacement, 1e-6, 0.1 * wall.floor_levels[-1], "m")
    require_choice(Text("load pattern"), pattern, COUPLED_PATTERNS)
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
