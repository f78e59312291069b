"""Tables and fresh fibres that make any `Concrete` or `Steel` cyclic, for `_cyclic_kernel.py`."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from wallkit._arrays import Floats, read_only
from wallkit.materials import _cyclic_kernel as k
from wallkit.materials.concrete import Concrete
from wallkit.materials.law import tabulate
from wallkit.materials.steel import Steel
from wallkit.units import MPa

# Direct tension over the modulus of rupture.
TENSION_SHARE = 0.5
# Reports give either the strain at the tensile strength or the longer one at rupture, so no more than this counts.
MOST_USEFUL_STRAIN = 0.10


@dataclass(frozen=True)
class Calibration:
    """The constants that were fitted to laboratory tests, as docs/fibre-walls.md tells. They serve every wall."""

    crushed_thicknesses: float = 4.0
    """The height of a crushed zone, over the wall's thickness there."""
    buckling_factor: float = 0.7
    """On Dhakal and Maekawa's buckling strain."""
    fatigue_factor: float = 0.5
    """The plastic amplitude that breaks a straight bar in one half-cycle, over its ultimate strain."""
    buckled_gain: float = 2.0
    """What a fully buckled bar adds to its strain amplitude, as a multiple of it."""
    web_strain_factor: float = 1.5
    """The tensile strain across a web's struts, over its mean vertical strain."""


CALIBRATION = Calibration()


@lru_cache(maxsize=128)
def concrete_law(concrete: Concrete) -> Floats:
    """Its stress up to the peak, and then the share of the peak that is left."""
    strains, stresses = tabulate(concrete)
    strength = float(stresses.max())
    peak = float(strains[np.argmax(stresses >= strength * (1 - 1e-9))])
    knots = np.minimum(np.arange(k.KNOTS + 2) / k.KNOTS, 1)
    rising = np.maximum.accumulate(concrete.stress(knots * peak))
    falling = np.minimum.accumulate(np.clip(concrete.stress(peak + k.FALLING_SPAN * knots**2) / strength, 0, 1))
    law = np.concatenate([np.zeros(k.FIRST_CURVE), rising, falling])
    law[k.MODULUS] = modulus = (rising[1:] / knots[1:]).max() / peak
    law[k.CRACKING_STRAIN] = TENSION_SHARE * concrete.cracking_strain * concrete.modulus / modulus
    law[[k.STRENGTH, k.PEAK_STRAIN, k.KNOTS_PER_STRAIN]] = strength, peak, k.KNOTS / peak
    return read_only(law)


@lru_cache(maxsize=128)
def steel_law(steel: Steel, calibration: Calibration) -> Floats:
    """What it gains over its yield stress, in compression and then in tension."""
    tabulate(steel)  # For its refusals.
    span = steel.ultimate_strain - steel.yield_strain
    strains = steel.yield_strain + span * np.minimum(np.arange(k.KNOTS + 2) / k.KNOTS, 1)
    gains = np.abs([steel.stress(strains), steel.stress(-strains)]) - steel.fy
    gains[:, 0] = 0
    law = np.concatenate([np.zeros(k.FIRST_CURVE), *np.maximum.accumulate(gains, axis=1)])
    law[[k.MODULUS, k.STRENGTH, k.YIELD_STRAIN]] = steel.modulus, steel.fy, steel.yield_strain
    law[[k.KNOTS_PER_STRAIN, k.BREAKING_STRAIN]] = k.KNOTS / span, steel.ultimate_strain
    law[k.FATIGUE_STRAIN] = calibration.fatigue_factor * min(steel.ultimate_strain, MOST_USEFUL_STRAIN)
    law[k.BUCKLED_GAIN] = calibration.buckled_gain
    return read_only(law)


def fresh_concrete(laws: Floats) -> Floats:
    """A fibre for each row of `laws`, with no place or area yet."""
    fibres = np.zeros((k.CONCRETE_ROWS, len(laws)))
    fibres[[k.INTACT, k.CONCENTRATION]] = 1
    fibres[k.UNLOADING_MODULUS] = laws[:, k.MODULUS]
    fibres[k.OPEN_MODULUS] = laws[:, k.MODULUS] * (laws[:, k.CRACKING_STRAIN] > 0)
    fibres[k.MOST_OPENING], fibres[k.MOST_GAUGE_STRAIN] = laws[:, k.CRACKING_STRAIN], laws[:, k.PEAK_STRAIN]
    fibres[[k.CRACKED_AT, k.CRUSHED_AT]] = k.NEVER
    return fibres


def fresh_steel(laws: Floats, slenderness: Floats, calibration: Calibration) -> Floats:
    """Likewise. `slenderness` is each bar's tie spacing over its diameter."""
    fibres, elastic = np.zeros((k.STEEL_ROWS, len(laws))), laws[:, k.YIELD_STRAIN]
    fibres[[k.INTACT, k.CONCENTRATION, k.UNBUCKLED, k.HEADING, k.REMEMBERS]] = 1
    fibres[k.PER_SPAN], fibres[k.SHARPNESS] = 1 / elastic, k.VIRGIN_SHARPNESS
    fibres[k.HIGHEST], fibres[k.LOWEST] = elastic, -elastic
    # Dhakal and Maekawa (2002).
    ductility = np.maximum(55 - 2.3 * slenderness * np.sqrt(laws[:, k.STRENGTH] / (100 * MPa)), 7)
    fibres[k.BUCKLING_STRAIN] = calibration.buckling_factor * ductility * elastic
    fibres[[k.YIELDED_AT, k.BUCKLED_AT, k.BROKEN_AT]] = k.NEVER
    return fibres
