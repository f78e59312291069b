"""Loops of force against displacement, measured or computed, and the protocols that make them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, refusal_at, require_choice, require_count, require_range, warn_validity
from wallkit.files.tables import read_table
from wallkit.files.text import PathLike
from wallkit.quantities.display import ShownAsTable
from wallkit.text import Text
from wallkit.units import cm, kgf, kN, mm, tonf

KEPT_SHARE = 0.8
# A later cycle counts as a return to a displacement if it comes this near.
RETURN_SHARE = 0.97
PROTOCOLS = ("fema_461", "aci_374")
POINTS_TO_LARGEST = 100
# No laboratory moves a wall this far, in m.
LARGEST_STROKE = 3.0
UNITS = {
    "displacement": {"mm": mm, "cm": cm, "m": 1.0, "in": 25.4 * mm},
    "force": {"kN": kN, "N": 1.0, "tonf": tonf, "kgf": kgf, "kip": 4448.2216, "kips": 4448.2216},
}
ALIASES = {  # not shown
    "displacement": "top_displacement, lateral_displacement, disp, desplazamiento, desplazamiento_lateral",
    "force": "load, lateral_force, lateral_load, shear, base_shear, fuerza, carga, fuerza_lateral, carga_lateral, "
    "corte, corte_basal",
}


@dataclass(frozen=True, eq=False, repr=False)
class Loops(ShownAsTable):
    """A history of lateral force against displacement. Tests and predictions are measured alike through it.

    Args:
        displacement: In the order of the test, in m.
        force: One for each displacement, in N. A positive one pushes the positive way.

    Example:
        >>> loops = Loops([0, 0.01, 0.02, 0.03, 0.04], [0, 90e3, 100e3, 90e3, 70e3])
        >>> loops.peak_force, round(loops.displacement_capacity, 3), round(loops.energy)
        (100000.0, 0.035, 3150)
    """

    displacement: Floats
    force: Floats

    def __post_init__(self) -> None:
        for name in "displacement", "force":
            object.__setattr__(self, name, as_series(name, getattr(self, name)))
        if len(self.displacement) != len(self.force):
            raise InputError(
                "There are {displacements} displacements but {forces} forces. Give one force for each.",
                displacements=len(self.displacement),
                forces=len(self.force),
            )

    @property
    def peak_force(self) -> float:
        """The largest in size, in N."""
        return float(np.abs(self.force).max())

    @property
    def energy(self) -> float:
        """The work of the force over the whole history, in J: the area of all the loops."""
        return float((self.force[1:] + self.force[:-1]) @ np.diff(self.displacement) / 2)

    @cached_property
    def envelope(self) -> "Loops":
        """The points that go beyond all earlier ones, from the most negative to the most positive."""
        moved = self.displacement
        forward = np.flatnonzero((moved >= 0) & (moved > np.maximum.accumulate(np.append(-math.inf, moved[:-1]))))
        backward = np.flatnonzero(moved < np.minimum.accumulate(np.append(0, moved[:-1])))
        points = np.concatenate([backward[::-1], forward])
        return Loops(moved[points], self.force[points])

    @property
    def displacement_capacity(self) -> float | None:
        """The farthest that it holds 80% of its peak, in m, in the worse direction; None if that is never lost."""
        found = [capacity for sign in (1, -1) if (capacity := self._capacity(sign)) is not None]
        return min(found, default=None)

    def _capacity(self, sign: int) -> float | None:
        moved, force = sign * self.displacement, sign * self.force
        limit = KEPT_SHARE * force[moved > 0].max(initial=0)
        # A push one way that was merely released says nothing of the other way.
        if moved.max() < 0.25 * np.abs(moved).max() or limit <= 0:
            return None
        held = np.where(force >= limit, moved, -math.inf)
        last = int(np.flatnonzero(held == held.max())[-1])
        if last + 1 < len(moved) and moved[last + 1] > moved[last]:
            return float(np.interp(limit, force[[last + 1, last]], moved[[last + 1, last]]))
        later, forces = moved[last + 1 :], force[last + 1 :]
        # It went on after a sudden drop or a slight retreat, and by more than a gauge wanders while unloading.
        if (RETURN_SHARE * later > moved[last]).any():
            return float(moved[last])
        away = np.maximum.accumulate(later < 0.5 * moved[last])
        returned = away & (later >= RETURN_SHARE * moved[last])
        # The last return is what counts, since a wall may fail in a repeat of the cycle that it first survived.
        if returned.any():
            final = returned & (np.arange(len(later)) > np.flatnonzero(~returned[: np.flatnonzero(returned)[-1]])[-1])
            if forces[final].max() < limit:
                return float(moved[last])
        return float(moved[last]) if _fades(later / moved[last], forces, limit) else None

    def to_frame(self) -> pd.DataFrame:
        capacity = self.displacement_capacity
        row = {
            "peak_force_tonf": self.peak_force / tonf,
            "energy_tonf_m": self.energy / tonf,
            "displacement_capacity_mm": Text("not reached") if capacity is None else capacity / mm,
        }
        return pd.DataFrame([row])

    def _summary(self) -> str:
        return Text("Loops of {count} points", count=len(self.force))


def _fades(moved: Floats, force: Floats, limit: float) -> bool:
    """Whether smaller cycles lose a fifth of their force as they repeat. `moved` is over the farthest that was held.

    A smaller cycle has less force even in a sound wall, so it is compared only with one of its own size and start.
    """
    outward = np.flatnonzero(np.diff((moved > 0.25).astype(int)) > 0) + 1
    tips = []
    for before, start, end in zip([0, *outward], outward, [*outward[1:], len(moved)], strict=False):
        if moved[tip := start + int(moved[start:end].argmax())] > 0.5:
            tips.append((moved[tip], moved[before:start].min(), force[tip]))
    if not tips:
        return False
    reach, origin, final = tips[-1]
    alike = [each for tip, start, each in tips if RETURN_SHARE * tip <= reach and abs(start - origin) < 0.1]
    return bool(final < min(KEPT_SHARE * max(alike), limit))


def as_series(name: str, values: ArrayLike) -> Floats:
    try:
        series = read_only(values)
    except (TypeError, ValueError):
        series = read_only([])
    if series.ndim != 1 or not len(series):
        raise InputError("{name} must be a list of numbers, with one at least.", name=name)
    if not np.isfinite(series).all():
        place = int(np.argmin(np.isfinite(series))) + 1
        raise InputError("Value {place} of {name} is not a finite number. Mend it, or drop it.", place=place, name=name)
    return series


def read_loops(path: PathLike, *, sheet: str | None = None) -> Loops:
    """Read a test's loops from a table with the columns `displacement` and `force`, each with its unit.

    Args:
        path: A CSV, text or xlsx file, with headings such as `displacement_mm` and `Force (kN)`.
        sheet: The sheet of a workbook, if more than one has such a table.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     file = pathlib.Path(folder, "test.csv")
        ...     _ = file.write_text("displacement_mm,force_kn\\n0,0\\n10,90\\n20,100\\n")
        ...     read_loops(file).peak_force
        100000.0
    """
    rows = read_table(path, UNITS, aliases=ALIASES, units=UNITS, unused=("time", "time_s", "step"), sheet=sheet)
    with refusal_at(path):
        loops = Loops(*(np.array([row[name] for row in rows.values()]) for name in UNITS))
        if loops.displacement @ loops.force < 0:
            raise InputError("the force opposes the displacement, as a reaction does. Change the sign of one column.")
        # Noise may take that of an elastic test just under zero.
        if loops.energy < -0.1 * loops.peak_force * np.abs(loops.displacement).max():
            raise InputError(
                "the loops give out energy. Put the rows in the order of the test, and check the headings."
            )
        if (largest := np.abs(loops.displacement).max()) > LARGEST_STROKE:
            raise InputError("a displacement is {largest:.3g} m. Check the unit in its heading.", largest=largest)
    if loops.displacement[0] < -0.1 * largest and (np.diff(loops.displacement) >= 0).all():
        warn_validity(
            "The rows of {file} are sorted by displacement, so they are no history of a test.", file=str(path)
        )
    if len(sizes := np.sort(np.abs(loops.force))) > 20 and sizes[-1] > 1.3 * sizes[-2]:
        warn_validity("One force in {file} is far over all the others. Delete it if it is a spike.", file=str(path))
    return loops


def cyclic_protocol(amplitudes: Sequence[float], cycles: int = 2) -> Floats:
    """The displacements of full cycles at each amplitude in turn, in steps of a hundredth of the largest at most.

    Args:
        amplitudes: In m.
        cycles: How many are made at each amplitude.

    Example:
        >>> path = cyclic_protocol([10 * mm, 20 * mm], cycles=3)
        >>> float(path.max()), float(path[-1]), int((path == -20 * mm).sum())
        (0.02, 0.0, 3)
    """
    sizes = as_series("amplitudes", np.atleast_1d(amplitudes))
    require_count("cycles", cycles, 1, 100)
    require_count(Text("The number of amplitudes"), len(sizes), 1, 200)
    for size in sizes.tolist():
        require_range(Text("An amplitude"), size, 0.001, 20_000, "mm")
    turns = np.outer(np.repeat(sizes, cycles), [1, 0, -1, 0]).ravel()
    return subdivided(turns, sizes.max() / POINTS_TO_LARGEST)[0]


def standard_protocol(name: str, largest: float, yield_displacement: float | None = None) -> Floats:
    """The displacements of a published protocol, with two cycles at each amplitude.

    Args:
        name: `fema_461` has ten amplitudes, each 1.4 times the last. `aci_374` has a half of the yield displacement,
            and then each whole multiple of it.
        largest: The last amplitude, in m. `aci_374` goes on to the first multiple that reaches it.
        yield_displacement: In m, for `aci_374`.

    Example:
        >>> round(float(standard_protocol("aci_374", 50 * mm, yield_displacement=12 * mm).max()), 3)
        0.06
    """
    require_choice(Text("protocol"), name, PROTOCOLS)
    require_range("largest", largest, 0.1, 20_000, "mm")
    if name == "fema_461":
        return cyclic_protocol((largest / 1.4 ** np.arange(9, -1, -1)).tolist())
    if yield_displacement is None:
        raise InputError("The protocol aci_374 is in multiples of the yield displacement. Give yield_displacement.")
    require_range("yield_displacement", yield_displacement, largest / 100 / mm, largest / mm, "mm")
    multiples = [0.5, *range(1, math.ceil(largest / yield_displacement - 1e-9) + 1)]
    return cyclic_protocol([multiple * yield_displacement for multiple in multiples])


def subdivided(points: Floats, longest: float) -> tuple[Floats, np.ndarray]:
    """A path from zero through the points in steps no longer than that, and the index of each point in it."""
    points = np.append(0.0, points)
    places = np.append(0, np.cumsum(np.ceil(np.abs(np.diff(points)) / longest * (1 - 1e-9)))).astype(np.int64)
    return np.interp(np.arange(places[-1] + 1), places, points), places[1:]
