"""A cantilever of fibre panels, taken through the top displacements of a laboratory test."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wallkit._arrays import Floats, read_only
from wallkit.errors import (
    ConvergenceError,
    InputError,
    require_count,
    require_kind,
    require_number,
    require_range,
)
from wallkit.materials.cyclic import CALIBRATION, Calibration
from wallkit.quantities import amount, term
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import Section
from wallkit.sections.solver import warn_if_not_newtons
from wallkit.structures.analyses.loops import Loops, as_series, subdivided
from wallkit.structures.hinged.driver import MAX_STORED_VALUES
from wallkit.structures.spatial._march_kernel import TOPPLED, UNSOLVED
from wallkit.structures.spatial.assembly import Assembly, sparse
from wallkit.structures.spatial.pushed_wall import (
    LONGEST_STEP,
    NO_TIES,
    DamageEvent,
    Probes,
    damage_events,
    event_table,
    pushed_wall,
    require_standing,
    unchecked_shear,
    warn_if_squat,
    worst_damage,
)
from wallkit.text import Text, joined

LARGEST_DRIFT = 0.2
# At which a wall that is not braced has toppled.
SIDEWAYS_DRIFT = 0.1


@dataclass(frozen=True, eq=False, repr=False)
class CyclicPush(ShownAsTable):
    """The result of `cyclic_push`. It shows as its events.

    Attributes:
        section, height, axial_load: As given.
        displacement: Those that were given, in m.
        force: The lateral force at each, in N. It is zero once the wall has collapsed.
        loops: The same history at every step that was solved, with its envelope, peak and energy.
        events: The first of each kind of damage, in the order in which they happen.
        levels: The heights of the panels' edges, in m.
        strains: By given displacement, panel, and face: first the one that a positive push compresses. Compression is
            positive, and they stay as they were once the wall has collapsed.
        energy_error: The largest gap between the work of the loads and the work on the panels, over the largest work.
        checks_diagonal_tension: False if the section does not give its horizontal bars.
        toppled: Whether its collapse was a fall sideways, which only a wall that is not braced can have.
    """

    section: Section
    height: float
    axial_load: float
    displacement: Floats
    force: Floats
    loops: Loops
    events: tuple[DamageEvent, ...]
    levels: Floats
    strains: Floats
    energy_error: float
    checks_diagonal_tension: bool
    toppled: bool

    @property
    def collapsed(self) -> bool:
        """Whether it ended unable to carry its axial load."""
        return any(event.kind == "collapse" for event in self.events)

    @property
    def peak_force(self) -> float:
        """The largest in size, in N, up to where the wall has failed so badly that the jack must hold it up."""
        moved, force = self.loops.displacement, self.loops.force
        farthest = np.where(moved > 0, np.maximum.accumulate(moved), np.minimum.accumulate(moved)) == moved
        largest = np.maximum.accumulate(np.abs(force))
        held_up = farthest & (force * np.sign(moved) < -0.05 * largest)
        return float(largest[held_up.argmax() if held_up.any() else -1])

    @cached_property
    def drift_capacity(self) -> float | None:
        """The drift at which a fifth of the peak force is lost, or the wall collapses; None if neither happens."""
        capacity = self.loops.displacement_capacity
        if capacity is None and self.collapsed:
            capacity = float(np.abs(self.loops.displacement).max())
        return None if capacity is None else capacity / self.height

    def to_frame(self) -> pd.DataFrame:
        return event_table(self.events, self.height)

    def _summary(self) -> str:
        parts = [Text("Cyclic push; peak force {force:.3g}", force=amount(self.peak_force, "tonf"))]
        if self.drift_capacity is None:
            parts.append(Text("no loss of 20% is seen"))
            if worst := worst_damage(self.events):
                parts.append(Text("the worst damage is {kind}", kind=term(worst.kind)))
        else:
            parts.append(Text("drift capacity {drift:.2%}", drift=self.drift_capacity))
        if self.toppled:
            parts.append(Text("stopped as the wall toppled sideways"))
        elif self.collapsed:
            parts.append(Text("stopped as the wall could no longer carry its load"))
        return joined("; ", parts + [NO_TIES] * (not self.checks_diagonal_tension))


def cyclic_push(
    section: Section,
    height: float,
    axial_load: float,
    displacements: ArrayLike,
    *,
    sense: str = "top_in_compression",
    panels: int | None = None,
    p_delta: bool = True,
    base_slip: bool = True,
    braced: bool = True,
    _calibration: Calibration = CALIBRATION,
) -> CyclicPush:
    """Take a cantilever of fibre panels through top displacements, on through any loss of strength.

    Args:
        section: Of any shape, and the same over the height. `layered_section` describes a specimen briefly.
        height: From the base to the lateral force, in m.
        axial_load: At the top, in N. Compression is positive.
        displacements: In m, from where the axial load leaves the top. The turning points are enough.
        sense: How a positive displacement bends the wall.
        panels: How many there are over the height. By default about 7, and more in a very slender wall.
        p_delta: Whether the axial load stays vertical. Without it, it aims at the base, as a tendon's does.
        base_slip: Whether the bars stretch into the footing.
        braced: Whether the wall is held from moving sideways, as an L or a C would. It never twists.

    Example:
        >>> from wallkit.materials import KentPark, ManderSteel
        >>> layers = [(depth * mm, 157 * mm**2) for depth in (20, 80, 350, 620, 680)]
        >>> wall = wallkit.sections.layered_section(0.7, 0.1, layers, KentPark(27 * MPa), ManderSteel(469e6, 676e6))
        >>> push = cyclic_push(wall, 1.75, 290 * kN, standard_protocol("fema_461", 60 * mm))
        >>> [event.kind for event in push.events][:3], round(push.peak_force / kN)
        (['cracking', 'yield', 'spalling'], 110)
    """
    require_kind("section", section, Section, Text("Use layered_section or wall_section."))
    require_range("height", height, 0.2, 300, "m")
    require_number("axial_load", axial_load)
    warn_if_not_newtons("axial_load", axial_load)
    if panels is not None:
        require_count("panels", panels, 2, 200)
    given = as_series("displacements", displacements)
    if (largest := float(np.abs(given).max())) > LARGEST_DRIFT * height:
        raise InputError(
            "A displacement of {largest:g} m is a drift of {drift:.0%}. Give them in m: did you mean {largest:g} * mm?",
            largest=largest,
            drift=largest / height,
        )
    options = {"braced": braced, "base_slip": base_slip}
    floor, load = np.array([height], dtype=float), np.array([axial_load], dtype=float)
    wall = pushed_wall(section, sense, floor, load, lambda usual: panels or usual, calibration=_calibration, **options)
    warn_if_squat(Text("The wall"), section, sense, height)
    tiers = np.arange(wall.mesh.tiers)
    steps = len(given) + np.abs(np.diff(given)).sum() / height / LONGEST_STEP
    if steps * (2 * len(tiers) + 4) > MAX_STORED_VALUES:
        raise InputError("{steps:,.0f} steps are too many to store. Give fewer displacements or cycles.", steps=steps)
    path, places = subdivided(given, LONGEST_STEP * height)
    # Only the sideways sway, where there is one, is free to run away.
    limits = np.array([SIDEWAYS_DRIFT * height, math.inf])[-wall.mesh.sways.shape[1] :]
    assembly, names = Assembly([wall], np.zeros(1) if p_delta else None, limits), [Text("The wall")]
    require_standing(assembly, names)
    probes = Probes(assembly, 0)
    faces = [each for side, face in enumerate(probes.faces) for each in probes.strain(2 * tiers + side, tiers, face)]
    marched = assembly.push(np.ones(1), path, sparse(faces, 2 * len(tiers)))
    made = len(marched.work)
    if marched.status == UNSOLVED:
        raise ConvergenceError(
            "The panels found no equilibrium at a displacement of {at:.4g} m. Try another number of panels.",
            at=path[made],
        )
    (force, work), path = marched.extra.T, path[:made]
    standing = places < made
    last = np.minimum(places, made - 1)
    strains = marched.readings[last].reshape(len(given), -1, 2)
    strains.flags.writeable = False
    events, toppled = damage_events(assembly, marched.status, names, path, force[:, None]), marched.status == TOPPLED
    if toppled:
        reach = float(np.abs(path).max())
        events += (DamageEvent(names[0], "collapse", made - 1.0, float(path[-1]), reach, float(force[-1]), 0.0),)
    return CyclicPush(
        *(section, height, axial_load, given, read_only(np.where(standing, force[last], 0)), Loops(path, force)),
        *(events, read_only(wall.mesh.levels), strains),
        float(np.abs(work - marched.work).max() / max(work.max(), 1e-300)),
        not unchecked_shear([wall], names),
        toppled,
    )
