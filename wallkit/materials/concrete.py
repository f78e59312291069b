"""Concrete laws. Each is unconfined, or confined when given a `Confinement`."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from wallkit._arrays import Floats
from wallkit.errors import InputError, require_kind, require_range, warn_validity
from wallkit.materials.confinement import Confinement
from wallkit.materials.law import DROP_STRAIN, Material
from wallkit.text import Text
from wallkit.units import MPa, kgf_cm2

PLAIN_PEAK_STRAIN = 0.002
RESIDUAL_SHARE = 0.2
NORMAL_STRENGTH_LIMIT = 55 * MPa


@dataclass(frozen=True)
class Concrete(Material):
    """The base of the concrete laws, which carry no tension. Subclass it for a law of your own, as `Material` says.

    Your `stress` must be zero at negative strains. Override `peak_strain` if it does not peak at 0.002, and
    `peak_stress` if hoops raise it. To be a `confined_law`, it must need no arguments but these three.

    Args:
        fc: The cylinder strength, in Pa.
        confinement: The hoops around it, or None for plain concrete.
        ec: The elastic modulus in Pa, in place of the code's.

    Example:
        >>> import numpy as np
        >>> class Bilinear(Concrete):
        ...     title = "bilinear"
        ...     def stress(self, strain):
        ...         return np.interp(strain, [0, 0.002], [0, self.fc])
        >>> from wallkit.sections import Leg, Mesh, moment_curvature, wall_section
        >>> web, steel = Leg(4.0, 0.2, Mesh(10 * mm, 200 * mm)), ElastoplasticSteel(420 * MPa)
        >>> wall = wall_section("rectangular", web, concrete=Bilinear(30 * MPa), steel=steel)
        >>> round(moment_curvature(wall, 2000 * kN, "top_in_compression").ultimate.moment / kN)
        5823
    """

    fc: float
    confinement: Confinement | None = None
    _: KW_ONLY
    ec: float | None = None

    def __post_init__(self) -> None:
        require_range("fc", self.fc, 8, 150, "MPa")
        if self.confinement is not None:
            require_kind("confinement", self.confinement, Confinement, Text("Give a law's own parameters by name."))
        if self.ec is not None:
            require_range("ec", self.ec, 5000, 80_000, "MPa")
        if type(self).stress is Concrete.stress and type(self)._compression is Concrete._compression:
            raise InputError(
                "{law} has no stress-strain curve. Use one of the laws of wallkit.materials, or a subclass that "
                "defines stress(self, strain).",
                law=type(self).__name__,
            )

    @property
    def modulus(self) -> float:
        """The elastic modulus in Pa: `ec`, or ACI 318's 4700 sqrt(fc) in MPa."""
        return self.ec or 4700 * math.sqrt(self.fc / MPa) * MPa

    @property
    def cracking_strain(self) -> float:
        """A modulus of rupture of 2 sqrt(fc) in kgf/cm2 (Lumio, 2022, eq. 4.1), over the elastic modulus."""
        return 2 * math.sqrt(self.fc / kgf_cm2) * kgf_cm2 / self.modulus

    @property
    def peak_stress(self) -> float:
        """The largest stress, in Pa."""
        return self.fc

    @property
    def peak_strain(self) -> float:
        """The strain at `peak_stress`."""
        return PLAIN_PEAK_STRAIN * (1 + 5 * (self.peak_stress / self.fc - 1))

    def stress(self, strain: ArrayLike) -> Floats:
        return self._compression(np.maximum(np.asarray(strain, dtype=float), 0))

    def corner_strains(self) -> list[float]:
        return [0.0, self.peak_strain, *self._softening_corners()]

    def _stated_strength(self) -> tuple[str, float]:
        return "fc", self.fc

    def _parabola(self, strain: Floats) -> Floats:
        ratio = np.minimum(strain / self.peak_strain, 1)
        return 2 * ratio - ratio**2

    def _compression(self, strain: Floats) -> Floats:
        """The stress at strains of zero or more, for a law that does not define `stress` whole."""
        raise NotImplementedError

    def _softening_corners(self) -> list[float]:
        return []


class _NormalStrengthConcrete(Concrete):
    def __post_init__(self) -> None:
        super().__post_init__()
        if self.fc > NORMAL_STRENGTH_LIMIT:
            warn_validity(
                "fc is {fc:g} MPa; the {law} law was fitted to normal-strength concrete, up to about {most:g} MPa.",
                fc=self.fc / MPa,
                law=self.title,
                most=NORMAL_STRENGTH_LIMIT / MPa,
            )


@dataclass(frozen=True)
class KentPark(_NormalStrengthConcrete):
    """Kent and Park's (1971) concrete: a parabola, then a line down to 0.2 fc. Lumio (2022), eqs. 3.8 and 3.9.

    There plain concrete fails; confined concrete, whose line is flatter, keeps that stress.

    Args:
        fc: The cylinder strength, in Pa.
        confinement: The hoops around it, or None for plain concrete.
        ec: The elastic modulus in Pa, in place of the code's. It does not change the curve.

    Example:
        >>> KentPark(30 * MPa).stress([0.001, 0.002]) / MPa
        array([22.5, 30. ])
    """

    title = Text("Kent-Park")

    def _softening_corners(self) -> list[float]:
        fc = self.fc / kgf_cm2
        half_strength = (0.21 + 0.002 * fc) / (fc - 70)
        if hoops := self.confinement:
            narrow_side = min(hoops.core_x, hoops.core_y)
            half_strength += 0.75 * sum(hoops.steel_ratios) * math.sqrt(narrow_side / hoops.spacing)
        end = 1.6 * half_strength - 0.6 * PLAIN_PEAK_STRAIN
        return [end, end + DROP_STRAIN]

    def _compression(self, strain: Floats) -> Floats:
        shares = [1, RESIDUAL_SHARE, RESIDUAL_SHARE if self.confinement else 0]
        falling = np.interp(strain, [self.peak_strain, *self._softening_corners()], shares)
        return self.fc * self._parabola(strain) * falling


@dataclass(frozen=True)
class SaatciogluRazvi(_NormalStrengthConcrete):
    """Saatcioglu and Razvi's (1992) concrete, with 0.0038 as plain concrete's strain at 0.85 fc past the peak.

    Lumio (2022), eqs. 3.10-3.20. The printed curve starts vertically, which would draw the gravity load into the
    confined zones; here it is never steeper from the origin than plain concrete's.

    Args:
        fc: The cylinder strength, in Pa.
        confinement: The hoops around it, or None for plain concrete.
        ec: The elastic modulus in Pa, in place of the code's. It does not change the curve.

    Example:
        >>> hoops = Confinement(0.4, 0.4, 10 * mm, 100 * mm, 4, 4, 420 * MPa)
        >>> round(SaatciogluRazvi(30 * MPa, hoops).peak_stress / MPa, 1)
        40.1
    """

    title = Text("Saatcioglu-Razvi")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self._strain_at_85 <= self.peak_strain:
            raise InputError(
                "These hoops give Saatcioglu and Razvi's law no falling branch: strong steel in a small amount "
                "is outside its range. Use more hoop steel, or Mander's law."
            )

    @property
    def peak_stress(self) -> float:
        if self.confinement is None:
            return self.fc
        pressure = self.confinement.razvi_pressure
        return self.fc + 6.7 * (pressure / MPa) ** -0.17 * pressure

    @property
    def _strain_at_85(self) -> float:
        ratio = self.confinement.razvi_ratio if self.confinement else 0.0
        return 260 * ratio * self.peak_strain + 0.0038

    def _softening_corners(self) -> list[float]:
        return [self.peak_strain + (self._strain_at_85 - self.peak_strain) * (1 - RESIDUAL_SHARE) / 0.15]

    def _compression(self, strain: Floats) -> Floats:
        gain = self.peak_stress / self.fc - 1
        falling = np.interp(strain, [self.peak_strain, *self._softening_corners()], [1, RESIDUAL_SHARE])
        stress = self.peak_stress * self._parabola(strain) ** (1 / (1 + 2 * gain)) * falling
        return np.minimum(stress, 2 * self.fc / PLAIN_PEAK_STRAIN * strain)


@dataclass(frozen=True)
class Mander(_NormalStrengthConcrete):
    """Mander, Priestley and Park's (1988) concrete.

    Plain concrete spalls along a line from 0.004 to `spalling_strain`. Confined concrete fails when its hoops
    break, at 0.004 + 1.4 rho_s fy `hoop_fracture_strain` / fcc (Paulay and Priestley, 1992).

    Args:
        fc: The cylinder strength, in Pa.
        confinement: The hoops around it, or None for plain concrete.
        ec: The elastic modulus in Pa, in place of the code's.
        spalling_strain: The strain at which plain concrete has no stress left.
        hoop_fracture_strain: The strain at which the hoops' steel breaks.

    Example:
        >>> hoops = Confinement(0.4, 0.4, 10 * mm, 100 * mm, 4, 4, 420 * MPa)
        >>> round(Mander(30 * MPa, hoops).peak_stress / MPa, 1)
        42.1
    """

    title = Text("Mander")

    _: KW_ONLY
    spalling_strain: float = 0.005
    hoop_fracture_strain: float = 0.09

    def __post_init__(self) -> None:
        super().__post_init__()
        require_range("spalling_strain", self.spalling_strain, 0.0041, 0.02)
        require_range("hoop_fracture_strain", self.hoop_fracture_strain, 0.005, 0.3)
        if self.modulus <= self.peak_stress / self.peak_strain:
            raise InputError(
                "Mander's curve does not exist for fc = {fc:g} MPa: its secant stiffness at the peak "
                "passes the initial modulus. Use another law.",
                fc=self.fc / MPa,
            )

    @property
    def peak_stress(self) -> float:
        if self.confinement is None:
            return self.fc
        pressure = self.confinement.mander_pressure / self.fc
        return self.fc * (2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure - 1.254)

    def _softening_corners(self) -> list[float]:
        hoops = self.confinement
        if hoops is None:
            return [2 * PLAIN_PEAK_STRAIN, self.spalling_strain]
        end = 0.004 + 1.4 * sum(hoops.steel_ratios) * hoops.fy * self.hoop_fracture_strain / self.peak_stress
        return [end, end + DROP_STRAIN]

    def _compression(self, strain: Floats) -> Floats:
        corners = self._softening_corners()
        x = np.minimum(strain, corners[0]) / self.peak_strain
        r = self.modulus / (self.modulus - self.peak_stress / self.peak_strain)
        return self.peak_stress * x * r / (r - 1 + x**r) * np.interp(strain, corners, [1, 0])
