"""Reinforcing-steel laws, the same in tension and compression. Bars neither buckle nor break here."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_range
from wallkit.materials.law import Material
from wallkit.text import Text
from wallkit.units import GPa, MPa


@dataclass(frozen=True)
class Steel(Material):
    """The base of the steel laws. Subclass it for a law of your own, as `Material` says.

    Args:
        fy: The yield stress, in Pa. Code strengths, such as `interaction`, take any law as elastoplastic at it.
        modulus: The elastic modulus, in Pa.
        ultimate_strain: A section analysis never takes a bar past this strain.

    Example:
        >>> import numpy as np
        >>> from dataclasses import dataclass
        >>> @dataclass(frozen=True)
        ... class Hardening(Steel):
        ...     slope: float = 0.01
        ...     def stress(self, strain):
        ...         elastic = self.modulus * np.asarray(strain)
        ...         return self.slope * elastic + (1 - self.slope) * np.clip(elastic, -self.fy, self.fy)
        >>> Hardening(400 * MPa, 0.02).stress([0.001, 0.012]) / MPa
        array([200., 440.])
    """

    fy: float
    _: KW_ONLY
    modulus: float = 200 * GPa
    ultimate_strain: float = 0.09

    def __post_init__(self) -> None:
        require_range("fy", self.fy, 150, 1500, "MPa")
        require_range(Text("steel modulus"), self.modulus, 100, 300, "GPa")
        require_range("ultimate_strain", self.ultimate_strain, 1.01 * self.yield_strain, 0.5)

    @property
    def yield_strain(self) -> float:
        """The yield stress over the modulus."""
        return self.fy / self.modulus

    def corner_strains(self) -> list[float]:
        return [-self.yield_strain, self.yield_strain]

    def _stated_strength(self) -> tuple[str, float]:
        return "fy", self.fy


@dataclass(frozen=True)
class ElastoplasticSteel(Steel):
    """Steel that is elastic, and then perfectly plastic.

    Args:
        fy, modulus: The yield stress and the elastic modulus, in Pa.
        ultimate_strain: A section analysis never takes a bar past this strain.

    Example:
        >>> ElastoplasticSteel(420 * MPa).stress([0.001, -0.05]) / MPa
        array([ 200., -420.])
    """

    title = Text("elastoplastic")

    def stress(self, strain: ArrayLike) -> Floats:
        return np.clip(self.modulus * np.asarray(strain, dtype=float), -self.fy, self.fy)


@dataclass(frozen=True)
class ManderSteel(Steel):
    """Mander et al.'s (1984) steel: elastic, a plateau, then a power curve up to `fu`. Lumio (2022), eqs. 3.21-3.24.

    Args:
        fy, fu, modulus: The yield stress, the tensile strength and the elastic modulus, in Pa.
        hardening_strain, ultimate_strain: The strains at which hardening starts, and at which it reaches `fu`.
        hardening_ratio: The slope at the start of hardening, over the modulus.

    Example:
        >>> ManderSteel(420 * MPa, 630 * MPa).stress([0.005, 0.09]) / MPa
        array([420., 630.])
    """

    title = Text("Mander")

    fu: float
    _: KW_ONLY
    hardening_strain: float = 0.01
    hardening_ratio: float = 1 / 30

    def __post_init__(self) -> None:
        super().__post_init__()
        require_range("fu", self.fu, 150, 2500, "MPa")
        require_range("hardening_ratio", self.hardening_ratio, 0.001, 0.5)
        require_range("hardening_strain", self.hardening_strain, self.yield_strain, 0.99 * self.ultimate_strain)
        if self.fu <= self.fy:
            raise InputError(
                "fu ({fu:g} MPa) must exceed fy ({fy:g} MPa). "
                "For steel that does not harden, use the elastoplastic law.",
                fu=self.fu / MPa,
                fy=self.fy / MPa,
            )

    def stress(self, strain: ArrayLike) -> Floats:
        strains = np.asarray(strain, dtype=float)
        span = self.ultimate_strain - self.hardening_strain
        power = self.hardening_ratio * self.modulus * span / (self.fu - self.fy)
        remaining = np.clip((self.ultimate_strain - np.abs(strains)) / span, 0, 1)
        plastic = self.fu + (self.fy - self.fu) * remaining**power
        return np.clip(self.modulus * strains, -plastic, plastic)

    def corner_strains(self) -> list[float]:
        corners = [self.yield_strain, self.hardening_strain, self.ultimate_strain]
        return [*corners, *(-corner for corner in corners)]
