"""What every stress-strain law offers, and its tabulation for the section solver."""

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError
from wallkit.text import Text

# The chord between two knots strays from the law by about this share of the peak stress at most.
TABLE_TOLERANCE = 2e-5
# A sudden loss of stress is spread over this strain, which spans a few fibres, so that a curve does not jitter.
DROP_STRAIN = 3e-4
# From well before concrete cracks to beyond any strain that a section reaches.
PROBE_STRAINS = np.geomspace(1e-7, 0.5, 40)
# A law's peak up to this strain is within this factor of its strength, even if it never yields.
WORKING_STRAIN, MOST_PEAK_RATIO = 0.01, 50


class Material(ABC):
    """A stress-strain law. For one of your own, subclass `Concrete` or `Steel`, which each have an example.

    It must define `stress`, and may define `corner_strains` and `title`. If it has parameters of its own, make it a
    frozen dataclass, with tuples in place of lists: the solver tabulates each law once, and remembers it.

    Attributes:
        title: What legends and messages call the law, such as `Kent-Park`. A subclass does not inherit it.
    """

    title: ClassVar[str] = Text("user-defined")

    def __init_subclass__(cls) -> None:
        if "title" not in vars(cls):
            cls.title = Material.title
        # What a hand-written __init__ stores is no field, so two such laws would pass for one, and share a table.
        if "__init__" in vars(cls) and "__eq__" not in vars(cls):
            cls.__eq__, cls.__hash__ = object.__eq__, object.__hash__  # type: ignore[method-assign]

    @abstractmethod
    def stress(self, strain: ArrayLike) -> Floats:
        """The stress in Pa at each strain of an array. Compression is positive."""

    def corner_strains(self) -> list[float]:
        """The strains at which the law changes branch. The solver meets these exactly, and closes in on any other."""
        return []

    def _corner_strains(self) -> list[float]:
        """The solver asks by this name, which laws written for the first release override."""
        return self.corner_strains()

    def _stated_strength(self) -> tuple[str, float] | None:
        """The name and the value of the strength that its stresses must be in proportion to."""
        return None


@lru_cache(maxsize=128)
def tabulate(material: Material) -> tuple[Floats, Floats]:
    """Strains and stresses of a polyline through the law, refined where it bends."""
    corners = np.unique(list(material._corner_strains()) or [0.0])
    probes = np.append(-PROBE_STRAINS, PROBE_STRAINS)
    probed = material.stress(probes)
    if np.shape(probed) != probes.shape or not np.isfinite(probed).all():
        raise InputError(
            "{law}.stress must give a finite stress for each strain in an array.", law=type(material).__name__
        )
    _require_pascals(material, float(np.abs(probed[np.abs(probes) <= WORKING_STRAIN]).max()))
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


def _require_pascals(material: Material, peak: float) -> None:
    if (stated := material._stated_strength()) and not 1 / MOST_PEAK_RATIO < peak / stated[1] < MOST_PEAK_RATIO:
        raise InputError(
            "{law}.stress peaks at about {peak:.2g} Pa, but its {name} is {strength:.3g} Pa. Return stresses in Pa.",
            law=type(material).__name__,
            peak=peak,
            name=stated[0],
            strength=stated[1],
        )
