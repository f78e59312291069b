"""The factored forces on piers and beams from wallkit's own model, by NCh3171's combinations."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from wallkit._arrays import Floats
from wallkit.assessment.storeys import section_name
from wallkit.codes.nch3171_2010 import STRENGTH_COMBINATIONS
from wallkit.design.piers.demands import NO_EARTHQUAKE, Actions
from wallkit.design.piers.shape import Effective, PierShape
from wallkit.structures import SpectralResponse
from wallkit.structures.building.plan import AXES
from wallkit.structures.spatial.elastic.piers import LOCATIONS, Pier, resultants
from wallkit.text import joined

# Each case's combination, its earthquake, and the sign with which that adds to the compression.
CASES = [
    (combination, earthquake, sign)
    for combination in STRENGTH_COMBINATIONS
    for earthquake, sign in ([(0, 1), (0, -1), (1, 1), (1, -1)] if combination.seismic else [(NO_EARTHQUAKE, 0)])
]
CASE_NAMES = [combination.name + (AXES[earthquake] if sign else "") for combination, earthquake, sign in CASES]
EARTHQUAKES, SIGNS = np.array([case[1:] for case in CASES]).T
GRAVITY_FACTORS, SEISMIC_FACTORS = np.split(np.array([combination for combination, _, _ in CASES]).T, [2])


class OwnForces:
    """The members' forces are under the dead and live loads, and then in each case of each response."""

    def __init__(self, responses: Sequence[SpectralResponse]) -> None:
        self.responses, self.structure = responses, responses[0].model.structure
        every = [self.structure.gravity, *(response._member_forces for response in responses)]
        self.panels, self.beams, self.columns = (np.concatenate(forces, axis=2) for forces in zip(*every, strict=True))
        self.is_dead = np.arange(self.panels.shape[2]) == 0
        self._where = cache(self._places)

    def factored(self, forces: Floats) -> tuple[Floats, Floats]:
        """The part of gravity, and the size of the earthquake's, with the last axis turned into one of `CASES`."""
        modal = np.split(forces[..., 2:], 2, axis=-1)
        peaks = np.stack([response._peak(each) for response, each in zip(self.responses, modal, strict=True)], axis=-1)
        return forces[..., :2] @ GRAVITY_FACTORS, peaks[..., EARTHQUAKES] * SEISMIC_FACTORS[0]

    def doubts(self, pier: Pier) -> list[str]:
        return []

    def has_forces(self, pier: Pier) -> bool:
        return not self.structure.is_loose[self.structure.mesh.panel_nodes[pier.panels[0], 0, 0]]

    def actions(self, pier: Pier, shape: PierShape, part: Effective, is_leg: bool) -> Actions:
        """Summed over the panels of that part. With `is_leg`, the shear is that of its leg alone."""
        source, leg, panels, shares = pier.source, shape.legs[part.leg], [], []
        for number, low, high in part.spans:
            own, line = pier.legs[number].panels, shape.legs[number]
            first, last = ((source.lines[own] - line.start) @ line.direction).T
            panels.append(own)
            shares.append(np.sort(np.clip((np.array([low, high]) - first[:, None]) / (last - first)[:, None], 0, 1)))
        about = leg.to_plan(part.outline.centroid)
        cut = np.concatenate(panels), np.concatenate(shares)
        axes = np.eye(2) if is_leg else shape.bending_axes
        forces = resultants(source, *cut, self.panels, about, axes[1] @ leg.axes, self.is_dead)
        if is_leg:
            own = pier.legs[part.leg].panels
            forces[:, 1] = source.directions[own] @ leg.direction @ self.panels[2, own]
        gravity, seismic = (each.transpose(1, 0, 2) for each in self.factored(forces))
        sizes = (abs(gravity) + seismic).reshape(5, -1).T
        is_bottom = np.arange(2 * len(CASES)) < len(CASES)
        loads = (gravity[0] + SIGNS * seismic[0]).ravel()
        return Actions(
            self._where(pier.storey),
            is_bottom,
            np.tile(EARTHQUAKES, 2),
            loads,
            sizes[:, [2, 1]],
            sizes[:, [4, 3]],
            axes,
        )

    def _places(self, storey: int) -> list[str]:
        name = self.structure.layout.storeys[storey].name
        return [joined(": ", [section_name(name, location), case]) for location in LOCATIONS for case in CASE_NAMES]
