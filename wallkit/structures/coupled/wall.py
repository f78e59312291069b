"""Two equal walls coupled by a beam at each floor, and their pushover through the failure of the beams."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.linalg import eigh

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_choice, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.structures.analyses.static import PATTERNS
from wallkit.structures.coupled.beam_hinge import STATES, BeamHinge
from wallkit.structures.coupled.events import push_by_events
from wallkit.structures.hinged.rules import Hinge
from wallkit.units import cm, tonf

BASES = {"pinned": 0.0, "fixed": math.inf}


@dataclass(frozen=True)
class CoupledWall:
    """Rectangular walls that bend, shear and stretch elastically, with rigid arms out to the beams' ends.

    `base` is `pinned`, `fixed`, or each wall's rotational spring. `beam_stiffness` is a beam's elastic end moment per
    chord rotation, by default its hinge's own. With a `wall_hinge`, each base yields over half the wall's length.
    """

    wall_length: float
    thickness: float
    span: float
    modulus: float
    storey_heights: Sequence[float]
    floor_masses: Sequence[float]
    beams: Sequence[BeamHinge]
    _: KW_ONLY
    base: str | float = "fixed"
    beam_stiffness: float | None = None
    wall_hinge: Hinge | None = None
    poisson_ratio: float = 0.2

    def __post_init__(self) -> None:
        for name in ("storey_heights", "floor_masses", "beams"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if not 0 < len(self.storey_heights) == len(self.floor_masses) == len(self.beams) <= 300:
            raise InputError("A coupled wall needs a height, a mass and a beam for each of its 1 to 300 storeys.")
        require_range("wall_length", self.wall_length, 0.5, 50, "m")
        require_range("thickness", self.thickness, 0.05, 3, "m")
        require_range("span", self.span, 0.2, 15, "m")
        require_range("modulus", self.modulus, 1000, 80_000, "MPa")
        require_range("poisson_ratio", self.poisson_ratio, 0, 0.5)
        for height, mass in zip(self.storey_heights, self.floor_masses, strict=True):
            require_range("A storey's height", height, 0.2, 50, "m")
            require_range("A floor's mass", mass, 1, 1e9, "kg")
        if self.beam_stiffness is not None:
            require_range("beam_stiffness", self.beam_stiffness, 1e3, 1e15, "N m")
        if isinstance(self.base, str):
            require_choice("base", self.base, BASES)
        else:
            require_range("The base's spring", self.base, 1e3, 1e18, "N m")
        if self.wall_hinge and self.base == "pinned":
            raise InputError("A pinned base has no moment, so the walls cannot yield there. Fix it, or give a spring.")

    @cached_property
    def floor_levels(self) -> Floats:
        return read_only(np.cumsum(self.storey_heights))

    @property
    def centre_distance(self) -> float:
        return self.wall_length + self.span

    @property
    def period(self) -> float:
        return self._first_mode[0]

    @property
    def mode_shape(self) -> Floats:
        """The first, with 1 at the roof."""
        return self._first_mode[1]

    @cached_property
    def _first_mode(self) -> tuple[float, Floats]:
        storeys, root = len(self.beams), np.sqrt(self.floor_masses)
        values, vectors = eigh(root[:, None] * self._response[0][:, :storeys] * root)
        shape = vectors[:, -1] / root
        return 2 * math.pi * math.sqrt(values[-1]), read_only(shape / shape[-1])

    @cached_property
    def _response(self) -> tuple[Floats, Floats]:
        """Floor displacements, and the hinges' moments, under each floor force and then each plastic rotation.

        The hinges are the beams and last the walls' bases. Cut at mid-span, where they have no moment, the beams'
        shears and the bases' rotation are the unknowns.
        """
        z, n, arm = self.floor_levels, len(self.beams), self.centre_distance
        area = self.wall_length * self.thickness
        bending = 2 * self.modulus * area * self.wall_length**2 / 12
        shearing = 2 * self.modulus / (2 * (1 + self.poisson_ratio)) * 5 / 6 * area
        lower, upper = np.minimum.outer(z, z), np.maximum.outer(z, z)
        turn = (lower * z - lower**2 / 2) / bending  # At each floor, under a force at each.
        beams = [self.span**2 / (2 * (self.beam_stiffness or beam.stiffness)) for beam in self.beams]
        spring = 2 * (BASES[self.base] if isinstance(self.base, str) else self.base)
        # The base's moment is the spring times its elastic rotation; these weights let the spring be 0 or infinite.
        on_moment, on_rotation = (0.0, 1.0) if math.isinf(spring) else (1.0, spring)

        system, loads = np.zeros((n + 1, n + 1)), np.zeros((n + 1, 2 * n + 1))
        system[:n, :n] = lower * (arm**2 / bending + 2 / (self.modulus * area)) + np.diag(beams)
        system[:n, n], system[n, :n], system[n, n] = -arm, on_moment * arm, on_rotation
        loads[:n, :n], loads[:n, n:-1] = arm * turn, -self.span * np.eye(n)
        loads[n, :n], loads[n, -1] = on_moment * z, on_rotation
        solution = np.linalg.solve(system, loads)
        shears, rotation = solution[:n], solution[n]

        displacements = np.outer(z, rotation) - arm * turn.T @ shears
        displacements[:, :n] += lower**2 * (3 * upper - lower) / (6 * bending) + lower / shearing
        base_moment = (np.append(z, np.zeros(n + 1)) - arm * shears.sum(axis=0)) / 2
        return displacements, np.vstack([shears * self.span / 2, base_moment])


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
    shape = wall.mode_shape if pattern == "modal" else wall.floor_levels if pattern == "triangular" else np.ones(n)
    forces = shape * wall.floor_masses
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
