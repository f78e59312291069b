"""Tables and fresh fibres that make any `Concrete` or `Steel` cyclic, for `_cyclic_kernel.py`."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.integrate import trapezoid

from wallkit._arrays import Floats, read_only
from wallkit._lanes_kernel import LANES
from wallkit.materials import _cyclic_kernel as k
from wallkit.materials.concrete import Concrete
from wallkit.materials.law import tabulate
from wallkit.materials.steel import Steel
from wallkit.units import MPa, mm

# Direct tension over the modulus of rupture.
TENSION_SHARE = 0.5
# The crushing energy of plain concrete over its strength (Pugh, Lowes and Lehman, 2015).
CRUSHING_SHORTENING = 2 * mm
# Reports give either the strain at the tensile strength or the longer one at rupture, so no more than this counts.
MOST_USEFUL_STRAIN = 0.10
# Tensile over yield strength. Below the first, a bar's stretch gathers at the cracks. The second stands in for a law
# that does not harden, since that is an idealisation and no real bar.
FULL_HARDENING, USUAL_HARDENING = 1.5, 1.35
_KNOTS = np.minimum(np.arange(k.CURVE_SIZE) / k.KNOTS, 1)


@dataclass(frozen=True)
class Calibration:
    """The constants that were fitted to laboratory tests, as docs/fibre-walls.md tells. They serve every wall."""

    crushed_thicknesses: float = 2.0
    """The height over which a core crushes, cover spalls or a bar buckles, over the wall's thickness there."""
    buckling_strain: float = 0.02
    """A bar buckles when squeezed by the geometric mean of this and of Dhakal and Maekawa's strain."""
    fatigue_factor: float = 0.5
    """The plastic amplitude that breaks a straight bar in one half-cycle, over its ultimate strain."""
    hardening_power: float = 2.0
    """That amplitude falls with this power of the bar's tensile strength over its yield stress."""
    buckled_gain: float = 3.0
    """What a fully buckled bar adds to its strain amplitude, as a multiple of it."""
    web_strain_factor: float = 1.5
    """The tensile strain across a web's struts, over its mean vertical strain."""
    shear_coupling: float = 0.25
    """The shear strain that a web gains at its code strength, over its mean vertical strain."""
    slight_reversal: float = 1.0
    """Not fitted: the reversal that a bar retraces, over its yield strain. A peer whose bars forget needs zero."""


CALIBRATION = Calibration()


@dataclass(frozen=True)
class CyclicLaw:
    fibre: Floats
    """The rows of an unstrained fibre, with no place or area yet."""
    curves: Floats
    crushing_height: float | None = None
    """Of plain concrete: the height over which its falling branch holds the crushing energy."""


@lru_cache(maxsize=128)
def cyclic_law(material: Concrete | Steel, calibration: Calibration = CALIBRATION) -> CyclicLaw:
    return _steel_law(material, calibration) if isinstance(material, Steel) else _concrete_law(material)


def _concrete_law(concrete: Concrete) -> CyclicLaw:
    """Its curves are the stress up to the peak, and then the share of the peak that is left."""
    strains, stresses = tabulate(concrete)
    strength = float(stresses.max())
    peak = float(strains[np.argmax(stresses >= strength * (1 - 1e-9))])
    rising = np.maximum.accumulate(concrete.stress(_KNOTS * peak))
    past = k.FALLING_SPAN * _KNOTS**2
    falling = np.minimum.accumulate(np.clip(concrete.stress(peak + past) / strength, 0, 1))
    modulus = (rising[1:] / _KNOTS[1:]).max() / peak
    cracking = TENSION_SHARE * concrete.cracking_strain * concrete.modulus / modulus
    fibre = np.zeros(k.CONCRETE_ROWS)
    fibre[[k.INTACT, k.CONCENTRATION]], fibre[[k.CRACKED_AT, k.CRUSHED_AT]] = 1, k.NEVER
    fibre[[k.MODULUS, k.UNLOADING_MODULUS, k.OPEN_MODULUS]] = modulus, modulus, modulus * (cracking > 0)
    fibre[[k.CRACKING_STRAIN, k.MOST_OPENING]], fibre[[k.PEAK_STRAIN, k.MOST_GAUGE_STRAIN]] = cracking, peak
    fibre[[k.STRENGTH, k.KNOTS_PER_STRAIN]] = strength, k.KNOTS / peak
    crushing = max(float(trapezoid(falling * (falling > falling[-1] + 1e-9), past)), 1e-4)
    height = None if concrete.confinement else CRUSHING_SHORTENING / crushing
    return CyclicLaw(read_only(fibre), read_only([rising, falling]), height)


def _steel_law(steel: Steel, calibration: Calibration) -> CyclicLaw:
    """Its curves are what it gains over its yield stress, in compression and then in tension."""
    tabulate(steel)  # For its refusals.
    elastic, span = steel.yield_strain, steel.ultimate_strain - steel.yield_strain
    gains = np.abs([steel.stress(sign * (elastic + span * _KNOTS)) for sign in (1, -1)]) - steel.fy
    gains[:, 0] = 0
    gains = np.maximum.accumulate(gains, axis=1)
    hardens = gains[1] > 1e-6 * steel.fy
    ratio = min(1 + gains[1, -1] / steel.fy, FULL_HARDENING) if hardens.any() else USUAL_HARDENING
    useful = min(steel.ultimate_strain, MOST_USEFUL_STRAIN) * (ratio / FULL_HARDENING) ** calibration.hardening_power
    fibre = np.zeros(k.STEEL_ROWS)
    fibre[[k.INTACT, k.CONCENTRATION, k.UNBUCKLED, k.HEADING, k.REMEMBERS]] = 1
    fibre[[k.BUCKLING_STRAIN, k.YIELDED_AT, k.BUCKLED_AT, k.BROKEN_AT]] = k.NEVER
    fibre[[k.MODULUS, k.STRENGTH, k.KNOTS_PER_STRAIN]] = steel.modulus, steel.fy, k.KNOTS / span
    fibre[[k.YIELD_STRAIN, k.HIGHEST, k.LOWEST, k.PER_SPAN]] = elastic, elastic, -elastic, 1 / elastic
    fibre[[k.SHARPNESS, k.PLATEAU]] = k.VIRGIN_SHARPNESS, span / k.KNOTS * max(int(hardens.argmax()) - 1, 0)
    fibre[[k.BREAKING_STRAIN, k.BUCKLED_GAIN]] = steel.ultimate_strain, calibration.buckled_gain
    fibre[k.SLIGHT_REVERSAL] = calibration.slight_reversal * elastic
    fibre[[k.FATIGUE_STRAIN, k.TENSILE_STRENGTH]] = calibration.fatigue_factor * useful, steel.fy + gains.max()
    return CyclicLaw(read_only(fibre), read_only(gains))


def buckling_strain(fibres: Floats, slenderness: Floats, calibration: Calibration) -> Floats:
    """Of steel fibres, with a column each, whose ties are that many diameters apart."""
    # Dhakal and Maekawa (2002).
    ductility = np.maximum(55 - 2.3 * slenderness * np.sqrt(fibres[k.STRENGTH] / (100 * MPa)), 7)
    return np.asarray(np.sqrt(calibration.buckling_strain * ductility * fibres[k.YIELD_STRAIN]))


def in_blocks(fibres: Floats) -> Floats:
    """From a column for each fibre, of which there is a whole number of blocks, to the kernels' layout."""
    return np.ascontiguousarray(fibres.reshape(len(fibres), -1, LANES).transpose(1, 0, 2))
