"""Two equal walls coupled by a beam at each floor, condensed to floor forces and plastic rotations."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import eigh

from wallkit._arrays import Floats, freeze_as_tuples, read_only
from wallkit.errors import InputError, require_choice, require_range
from wallkit.structures.coupled.beam_hinge import BeamHinge
from wallkit.structures.hinged.rules import Hinge
from wallkit.structures.hinged.system import require_storeys
from wallkit.text import Text

BASES = {"pinned": 0.0, "fixed": math.inf}


@dataclass(frozen=True)
class CoupledWall:
    """Two equal rectangular walls, coupled by a beam at each floor.

    The walls bend, shear and stretch elastically, with rigid arms out to the beams' ends.

    Args:
        wall_length, thickness: Of each wall, in m.
        span: The beams' clear span, in m.
        modulus: The walls' modulus of elasticity, in Pa.
        storey_heights: From the ground up, in m.
        floor_masses: From the first floor up, in kg.
        beams: A hinge for each floor.
        base: `pinned`, `fixed`, or each wall's rotational spring, in N·m/rad.
        beam_stiffness: A beam's elastic end moment per chord rotation, in N·m/rad; by default, its hinge's own.
        wall_hinge: With one, each wall's base yields over half the wall's length.
        poisson_ratio: Of the walls.

    Example:
        >>> beam = BeamHinge(300e3, 0.002, 360e3, 0.02, 60e3, 0.04)
        >>> wall = CoupledWall(4, 0.25, 1.5, 25 * GPa, [2.5] * 10, [60e3] * 10, [beam] * 10)
        >>> print(f"{wall.period:.3f} s")
        0.407 s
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
        freeze_as_tuples(self, "storey_heights", "floor_masses", "beams")
        if not 0 < len(self.storey_heights) == len(self.floor_masses) == len(self.beams) <= 300:
            raise InputError("A coupled wall needs a height, a mass and a beam for each of its 1 to 300 storeys.")
        require_range("wall_length", self.wall_length, 0.5, 50, "m")
        require_range("thickness", self.thickness, 0.05, 3, "m")
        require_range("span", self.span, 0.2, 15, "m")
        require_range("modulus", self.modulus, 1000, 80_000, "MPa")
        require_range("poisson_ratio", self.poisson_ratio, 0, 0.5)
        require_storeys(self.storey_heights, self.floor_masses)
        if self.beam_stiffness is not None:
            require_range("beam_stiffness", self.beam_stiffness, 1e3, 1e15, "N m")
        if isinstance(self.base, str):
            require_choice("base", self.base, BASES)
        else:
            require_range(Text("The base's spring"), self.base, 1e3, 1e18, "N m")
        if self.wall_hinge and self.base == "pinned":
            raise InputError("A pinned base has no moment, so the walls cannot yield there. Fix it, or give a spring.")

    @cached_property
    def floor_levels(self) -> Floats:
        """Each floor's height above the ground, in m."""
        return read_only(np.cumsum(self.storey_heights))

    @property
    def centre_distance(self) -> float:
        """Between the two walls' axes, in m."""
        return self.wall_length + self.span

    @property
    def period(self) -> float:
        """Of the first mode, in s."""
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
