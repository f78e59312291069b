"""What every stress-strain law offers, and its tabulation for the section solver."""

from abc import ABC, abstractmethod
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError

# The chord between two knots strays from the law by about this share of the peak stress at most.
TABLE_TOLERANCE = 2e-5
# A sudden loss of stress is spread over this strain, which spans a few fibres, so that a curve does not jitter.
DROP_STRAIN = 3e-4
# From well before concrete cracks to beyond any strain that a section reaches.
PROBE_STRAINS = np.geomspace(1e-7, 0.5, 40)


class Material(ABC):
    @abstractmethod
    def stress(self, strain: ArrayLike) -> Floats:
        """Stress at each strain."""

    @abstractmethod
    def _corner_strains(self) -> list[float]:
        """Strains where the law changes branch. A user's own `stress` may do so elsewhere too."""


@lru_cache(maxsize=128)
def tabulate(material: Material) -> tuple[Floats, Floats]:
    """Strains and stresses of a polyline through the law, refined where it bends."""
    corners, probes = np.unique(material._corner_strains()), np.append(-PROBE_STRAINS, PROBE_STRAINS)
    probed = material.stress(probes)
    if np.shape(probed) != probes.shape or not np.isfinite(probed).all():
        raise InputError(f"{type(material).__name__}.stress must give a finite stress for each strain in an array.")
    # The solver holds the stress constant past the table's ends, so the table goes as far as the stress changes.
    held = material.stress(np.clip(probes, corners[0], corners[-1]))
    corners = np.union1d(corners, probes[np.abs(probed - held) > TABLE_TOLERANCE * np.abs(probed).max()])
    strains = np.unique(np.linspace(corners[:-1], corners[1:], 5))
    for _ in range(12):
        stresses = material.stress(strains)
        middles = (strains[:-1] + strains[1:]) / 2
        gaps = np.abs(material.stress(middles) - (stresses[:-1] + stresses[1:]) / 2)
        coarse = gaps > TABLE_TOLERANCE * np.abs(stresses).max()
        if not coarse.any():
            break
        strains = np.union1d(strains, middles[coarse])
    return read_only(strains), read_only(material.stress(strains))
