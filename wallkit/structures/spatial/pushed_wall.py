"""A wall of panels that is pushed one way: its mesh, the probes that read it, and the damage that it meets."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, Ints
from wallkit.errors import ConvergenceError, InputError, require_choice, warn_validity
from wallkit.materials.cyclic import CALIBRATION, Calibration
from wallkit.quantities import amount
from wallkit.sections.geometry import Section, sense_text, unit_vector
from wallkit.structures.spatial import _march_kernel as kernel
from wallkit.structures.spatial import _panel_kernel as panel
from wallkit.structures.spatial.assembly import Assembly, Entries, StandingWall
from wallkit.structures.spatial.outline import outline_of
from wallkit.structures.spatial.wall_mesh import WallMesh
from wallkit.text import Text
from wallkit.units import percent, tonf

# Strains do damage by their mean over this share of the wall's length: the usual length of a plastic hinge.
GAUGE_SHARE = 0.5
# The lowest panel is about a third of the gauge, or a twentieth of the wall; each is this much taller than the last.
GROWTH = 0.25
# Of a push, as a drift.
LONGEST_STEP = 0.00025
LEAST_SLENDERNESS = 2
# The kinds of damage after which a wall counts as failed.
FAILURES = ("shear_failure", "crushing", "fracture", "collapse")
GRAVEST_FIRST = (*FAILURES[:-1], "buckling", "spalling")


@dataclass(frozen=True)
class DamageEvent:
    """The first time that a fibre wall meets one kind of damage.

    Attributes:
        wall: The wall's name.
        kind: `cracking`, `yield`, `spalling`, `buckling`, `crushing`, `fracture`, `shear_failure` or `collapse`.
        step: The step of the analysis, with its fraction.
        displacement: Of the top, in m, with its sign.
        largest_displacement: The largest in size up to then, in m. Bars buckle and break on the way back from it.
        force: The wall's base shear, in N, with its sign.
        level: The height of the foot of the panel that meets it, in m.
    """

    wall: str
    kind: str
    step: float
    displacement: float
    largest_displacement: float
    force: float
    level: float


def pushed_wall(
    section: Section,
    sense: str,
    floor_levels: Floats,
    loads: Floats,
    count_panels: Callable[[int], int] = int,
    *,
    braced: bool = True,
    base_slip: bool = True,
    calibration: Calibration = CALIBRATION,
) -> StandingWall:
    """`count_panels` turns a storey's usual number of panels into the one to use."""
    require_choice("sense", sense, section.senses)
    if not section.stands_along(sense):
        raise InputError(
            "With the {sense}, the wall bends across its thickness, which panels do not model. Push it along a leg.",
            sense=sense_text(sense),
        )
    push, height = unit_vector(section.angle(sense)), float(floor_levels[-1])
    gauge = GAUGE_SHARE * min(section.depth(sense), height)
    lowest = min(gauge / 3, height / 20)
    marks = np.log1p(GROWTH * np.append(0, floor_levels) / lowest) / GROWTH
    counts = [count_panels(max(round(above - below), 1)) for below, above in pairwise(marks.tolist())]
    floors = np.cumsum(counts, dtype=np.int64)
    levels = lowest / GROWTH * np.expm1(GROWTH * np.interp(np.arange(floors[-1] + 1), [0, *floors], marks))
    levels[floors] = floor_levels
    axis = int(abs(push[1]) > 0.5)
    outline = outline_of(section, axis if braced else None)
    if not np.ptp(outline.corners[:, axis]):  # A stubby flange has a panel of its own only when pushed along.
        outline = outline_of(section, axis)
    # Only a wall with a flange has anything to sway sideways on.
    sideways = not braced and np.ptp(outline.corners[:, 1 - axis]) > 0
    sways = np.array([[-push[1], push[0], 0]] * int(sideways) + [[*push, 0]]).T
    return StandingWall(WallMesh(section, outline, levels, sways, gauge, base_slip, calibration), floors, loads)


def require_standing(assembly: Assembly, names: Sequence[str]) -> None:
    """Take the gravity loads, and refuse a wall that they alone bring down."""
    status = assembly.stand()
    is_stable = np.linalg.eigvalsh(assembly.floor_stiffness())[0] > 0
    if status == kernel.STANDING and is_stable:
        return
    if status == kernel.UNSOLVED and is_stable:
        raise ConvergenceError("The panels found no equilibrium under gravity. Check the loads and their units.")
    if status != kernel.CRUSHED:
        raise InputError("The gravity loads alone topple it. Check the loads, the heights and their units.")
    wall = assembly.fallen()[0]
    raise InputError(
        "{wall} cannot stand under its axial load of {load:.4g}. Check the load and its unit.",
        wall=names[wall],
        load=amount(float(assembly.walls[wall].loads.sum()), "tonf"),
    )


class Probes:
    """Readings of one wall of an assembly, as sums over its panels. Each method fills the rows that it is given."""

    def __init__(self, assembly: Assembly, wall: int) -> None:
        self.assembly, self.wall, self.mesh = assembly, wall, assembly.walls[wall].mesh
        self.push = self.mesh.sways[:2, -1]
        self.facing = self.mesh.along[:, -1]
        self.arms = self.mesh.ends.mean(axis=1) @ self.push
        depths = (self.mesh.section._corners - self.mesh.section.centroid) @ self.push
        self.faces = float(depths.max()), float(depths.min())
        """From the centroid: the face that a positive push compresses, and the other."""

    def _sum(self, rows: Ints, tiers: Ints, column: int, weights: Floats) -> Entries:
        columns = self.assembly.state_column(self.wall, tiers[:, None], np.arange(len(self.arms)), column)
        row, column_, value = np.broadcast_arrays(rows[:, None], columns, weights)
        return row, column_, value

    def strain(self, rows: Ints, tiers: Ints, depth: float, gauged: bool = False) -> list[Entries]:
        """That far from the centroid along the push, in the plane of the nearest panel that lies along it."""
        gaps = np.where(self.facing != 0, np.abs(depth - self.arms) - self.mesh.widths / 2, math.inf)
        nearest = 1.0 * (np.arange(len(gaps)) == gaps.argmin())
        mean, curvature = (
            (panel.GAUGE_STRAIN, panel.GAUGE_CURVATURE) if gauged else (panel.MEAN_STRAIN, panel.CURVATURE)
        )
        offsets = (depth - self.arms) * self.facing
        return [self._sum(rows, tiers, mean, nearest), self._sum(rows, tiers, curvature, nearest * offsets)]

    def shear(self, rows: Ints, tiers: Ints) -> list[Entries]:
        return [self._sum(rows, tiers, panel.SHEAR, self.facing)]

    def moment(self, rows: Ints, tiers: Ints) -> list[Entries]:
        """At each tier's foot, about the centroid."""
        lengths, heights = self.mesh.lengths[tiers, None], self.mesh.heights[tiers, None]
        return [
            self._sum(rows, tiers, panel.AXIAL, self.arms / lengths),
            self._sum(rows, tiers, panel.BENDING, self.facing / lengths),
            self._sum(rows, tiers, panel.SHEAR, self.facing * heights / 2),
        ]


def damage_events(
    assembly: Assembly, status: int, names: Sequence[str], top: Floats, shears: Floats
) -> tuple[DamageEvent, ...]:
    """In order. `top` has the displacement at each step, and `shears` a column for each wall."""
    found, last = [], len(top) - 1
    for wall in range(len(names)):
        for kind, instants in assembly.first_instants(wall).items():
            by_tier = instants.min(axis=1, initial=math.inf)
            if math.isfinite(step := by_tier.min()):
                found.append((min(max(step, 0), last), step, wall, kind, int(by_tier.argmin())))
    found.sort(key=lambda event: (round(event[1], 6), event[2]))
    if status == kernel.CRUSHED:
        wall, tier = assembly.fallen()
        found.append((last, last, wall, "collapse", tier))
    return tuple(
        DamageEvent(
            names[wall],
            kind,
            float(step),
            at_step(top, step),
            float(np.abs(top[: int(step) + 1]).max(initial=abs(at_step(top, step)))),
            at_step(shears[:, wall], step),
            float(assembly.walls[wall].mesh.levels[tier]),
        )
        for step, _, wall, kind, tier in found
    )


def event_table(events: Sequence[DamageEvent], height: float) -> pd.DataFrame:
    rows = [
        (
            each.displacement / height / percent,
            each.largest_displacement / height / percent,
            each.force / tonf,
            each.level,
        )
        for each in events
    ]
    kinds = pd.Index([event.kind for event in events], name="event")
    return pd.DataFrame(rows, kinds, ["drift_pct", "drift_so_far_pct", "base_shear_tonf", "height_m"], dtype=float)


def worst_damage(events: Sequence[DamageEvent]) -> DamageEvent | None:
    """The first of the gravest kind, if any is graver than yield."""
    return next((event for kind in GRAVEST_FIRST for event in events if event.kind == kind), None)


def warn_if_squat(wall: str, section: Section, sense: str, height: float) -> None:
    if (slenderness := height / section.depth(sense)) < LEAST_SLENDERNESS - 0.005:
        warn_validity(
            "{wall} is {ratio:.2g} times as tall as it is long, and fibre walls were tried from 2 up. Shear may "
            "govern it: see wallkit.squat.",
            wall=wall,
            ratio=slenderness,
        )


def at_step(series: Floats, step: float) -> float:
    before = int(step)
    return float(series[before] + (step - before) * (series[min(before + 1, len(series) - 1)] - series[before]))


def unchecked_shear(walls: Sequence[StandingWall], names: Sequence[str]) -> list[str]:
    """The walls that cannot fail in diagonal tension, because their sections do not give the horizontal bars."""
    return [
        name
        for wall, name in zip(walls, names, strict=True)
        if any(
            plan.horizontal is None and along.any()
            for plan, along in zip(wall.mesh.outline.panels, wall.mesh.along, strict=True)
        )
    ]


NO_TIES = Text("diagonal tension is not checked, as the horizontal bars are not given")
