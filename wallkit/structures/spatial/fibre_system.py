"""A building's walls as fibre panels, tied by floors that move one way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, Ints
from wallkit.errors import ConvergenceError, InputError, refusal_at, require_count, require_kind, require_number
from wallkit.sections import Section
from wallkit.sections.solver import warn_if_not_newtons
from wallkit.structures.building.description import Building
from wallkit.structures.hinged.driver import MAX_STORED_VALUES
from wallkit.structures.hinged.response import YieldEvent, sum_from_above
from wallkit.structures.hinged.system import DIRECTIONS, PlaneSystem, WallSystem, require_system
from wallkit.structures.spatial import _march_kernel as kernel
from wallkit.structures.spatial._march_kernel import Sparse
from wallkit.structures.spatial.assembly import Assembly, Entries, Marched, sparse
from wallkit.structures.spatial.pushed_wall import (
    DamageEvent,
    Probes,
    at_step,
    damage_events,
    pushed_wall,
    require_standing,
    unchecked_shear,
    warn_if_squat,
)
from wallkit.text import Text
from wallkit.units import g, tonf

COLLAPSE_DRIFT = 0.10
# About a gigabyte of fibres, with a copy for each of two runs.
MAX_WALL_STOREYS = 10_000


@dataclass(frozen=True)
class FibreWall:
    name: str
    section: Section
    axial_load: float
    senses: tuple[str, str]


@dataclass(frozen=True)
class Run:
    """Arrays have a row for each step, and the walls' then have an axis for the walls."""

    floor_displacements: Floats
    base_shear: Floats
    """Horizontal, as the loads are: the walls' own shears also hold the weights up as they lean."""
    shears: Floats
    moments: Floats
    """Those two are by storey, at its foot."""
    strains: Floats
    """By face, over the gauge at the base."""
    curvatures: Floats
    work: Floats
    extra: Floats
    events: tuple[DamageEvent, ...]
    yields: tuple[YieldEvent, ...]
    collapse: str
    """Why it ended early, if it did."""


class FibreSystem(PlaneSystem[FibreWall]):
    """The model that `fibres=True` makes. Make it yourself to see its periods, to refine it, or to use it many times.

    Each wall is a cantilever of its own section, and takes its axial load floor by floor as the masses are spread.
    The rest of the floors' weight leans on the walls. The periods are uncracked, under gravity and with P-delta.

    Args:
        source: A `Building` with no plan, or a `WallSystem` that came from one.
        refinement: How many times the usual number of panels there are over the height.

    Example:
        >>> system = FibreSystem(load_building(wallkit.workbook.EXAMPLES / "building.yaml").along("y"))
        >>> print(f"{system.periods[0]:.2f} s")
        0.57 s
    """

    def __init__(self, source: Building | WallSystem, refinement: int = 1) -> None:
        require_count("refinement", refinement, 1, 8)
        if isinstance(source, Building):
            source._require_no_plan()
            self.floor_masses = tuple(weight / g for weight in source.floor_weights)
        else:
            require_system(source)
            self.floor_masses = source.floor_masses
        self.storey_heights, walls = source.storey_heights, []
        if (size := len(source.walls) * len(self.storey_heights) * refinement) > MAX_WALL_STOREYS:
            raise InputError(
                "Walls times storeys come to {size:,}, over the limit of {most:,} for fibres. Use hinges.",
                size=size,
                most=MAX_WALL_STOREYS,
            )
        shares, standing = np.array(self.floor_masses) / sum(self.floor_masses), []
        for wall in source.walls:
            if wall.section is None:
                raise InputError(
                    "{wall} has no section to make fibres of. Give it one, or take the walls from a building file.",
                    wall=wall.name,
                )
            walls.append(FibreWall(wall.name, wall.section, wall.axial_load, wall.senses))
            with refusal_at(Text("Wall {wall}", wall=wall.name)):
                require_kind("section", wall.section, Section, Text("Use layered_section or wall_section."))
                require_number("axial_load", wall.axial_load)
                warn_if_not_newtons("axial_load", wall.axial_load)
                warn_if_squat(wall.name, wall.section, wall.senses[0], self.height)
                place = wall.section, wall.senses[0], self.floor_levels, wall.axial_load * shares
                standing.append(pushed_wall(*place, lambda usual: usual * refinement))
        self.walls, heights = tuple(walls), np.array(self.storey_heights, dtype=float)
        leaning = max(self.weight - sum(wall.axial_load for wall in walls), 0) * sum_from_above(shares, axis=0)
        self._at_rest = Assembly(standing, leaning / heights, COLLAPSE_DRIFT * heights)
        require_standing(self._at_rest, self.names)
        self._unchecked = unchecked_shear(standing, self.names)

    def to_frame(self) -> pd.DataFrame:
        rows = [
            (wall.senses[0], wall.axial_load / tonf, each.mesh.tiers * len(each.mesh.widths), each.mesh.gauge)
            for wall, each in zip(self.walls, self._at_rest.walls, strict=True)
        ]
        columns = ["positive_push", "axial_load_tonf", "panels", "gauge_length_m"]
        return pd.DataFrame(rows, pd.Index(self.names, name="wall"), columns)

    @cached_property
    def _floor_stiffness(self) -> Floats:
        return self._at_rest.floor_stiffness()

    @property
    def _most_steps(self) -> int:
        return MAX_STORED_VALUES // (len(self._probes.start) + 3 * len(self.storey_heights))

    @cached_property
    def _probes(self) -> Sparse:
        """The floors' sways, the base shear, and then for each wall its shears, its moments and its two strains."""
        assembly, storeys = self._at_rest, len(self.storey_heights)
        rows, columns, values = assembly.tilting
        base = rows == assembly.count
        entries: list[Entries] = [
            (np.arange(storeys), assembly.floor_freedoms, np.ones(storeys)),
            (np.full(base.sum(), storeys), columns[base], -values[base]),
        ]
        lowest: Ints = np.zeros(1, dtype=np.int64)
        for number, wall in enumerate(assembly.walls):
            probes, feet = Probes(assembly, number), np.append(0, wall.floors[:-1])
            own = storeys + 1 + number * (2 * storeys + 2) + np.arange(2 * storeys + 2)
            entries += probes.shear(lowest + storeys, lowest) + probes.shear(own[:storeys], feet)
            entries += probes.moment(own[storeys:-2], feet)
            for row, face in zip(own[-2:], probes.faces, strict=True):
                entries += probes.strain(lowest + row, lowest, face, gauged=True)
        return sparse(entries, int(own[-1]) + 1)

    def _push(self, pattern: Floats, path: Floats) -> Run:
        assembly = self._at_rest.copy()
        marched = assembly.push(pattern, path, self._probes, held=False)
        if marched.status == kernel.UNSOLVED:
            raise ConvergenceError(
                "The panels found no equilibrium at a roof displacement of {at:.4g} m. Push less far.",
                at=path[len(marched.work)],
            )
        return self._read(assembly, marched, None)

    def _shake(self, damping: Floats, ground: Floats, dt: float) -> Run | None:
        """None if a step finds no equilibrium."""
        assembly, masses = self._at_rest.copy(), np.array(self.floor_masses, dtype=float)
        marched = assembly.shake(masses, damping, ground, dt, self._probes)
        return None if marched.status == kernel.UNSOLVED else self._read(assembly, marched, dt)

    def _read(self, assembly: Assembly, marched: Marched, dt: float | None) -> Run:
        storeys, readings = len(self.storey_heights), marched.readings
        moved = readings[:, :storeys] - readings[0, :storeys]
        by_wall = readings[:, storeys + 1 :].reshape(len(readings), len(self.walls), -1)
        shears, moments, strains = np.split(by_wall, [storeys, 2 * storeys], axis=2)
        curvatures = (strains[..., 0] - strains[..., 1]) / [wall.section.depth(wall.senses[0]) for wall in self.walls]
        events = damage_events(assembly, marched.status, self.names, moved[:, -1], shears[..., 0])
        yields = []
        for number, wall in enumerate(self.walls):
            series = moved[:, -1], shears[:, number, 0], moments[:, number, 0], curvatures[:, number]
            for side, step in _first_yields(assembly.first_instants(number)["yield"][0], series[2]):
                event = wall.name, DIRECTIONS[side], wall.senses[side], dt and step * dt
                yields.append((round(step, 6), number, YieldEvent(*event, *(at_step(each, step) for each in series))))
        collapse = ""
        if marched.status == kernel.CRUSHED:
            collapse = Text("stopped as {wall} could no longer carry its load", wall=events[-1].wall)
        elif marched.status == kernel.SPENT:
            collapse = Text("stopped as no lateral strength was left, which counts as collapse")
        elif marched.status == kernel.TOPPLED:
            collapse = Text("stopped as a storey drifted {drift:.0%}, which counts as collapse", drift=COLLAPSE_DRIFT)
        in_order = tuple(event for *_, event in sorted(yields, key=lambda each: each[:2]))
        arrays = moved, readings[:, storeys], shears, moments, strains, curvatures, marched.work, marched.extra
        return Run(*arrays, events, in_order, collapse)


def _first_yields(instants: Floats, moments: Floats) -> Sequence[tuple[int, float]]:
    """Each direction's first, from when each bar at the base yields. The moment then tells which way it is bent."""
    firsts: dict[int, float] = {}
    for step in np.unique(instants[instants < math.inf]).clip(0, len(moments) - 1).tolist():
        firsts.setdefault(int(at_step(moments, step) < 0), step)
    return list(firsts.items())


def analysed(system: WallSystem | Building | FibreSystem, fibres: bool) -> WallSystem | FibreSystem:
    """The model that an analysis runs on."""
    require_kind("fibres", fibres, bool, Text("Give True or False."))
    if isinstance(system, FibreSystem):
        return system
    if fibres:
        return FibreSystem(system)
    require_system(system)
    assert isinstance(system, WallSystem)
    return system
