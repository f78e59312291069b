"""Lay a pier's bars in its concrete, and keep the solvers of the sections that result."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats
from wallkit.codes import aci318_2019 as aci
from wallkit.design.leg_state import densest
from wallkit.design.piers.shape import Effective, LegShape, PierShape
from wallkit.materials import KentPark, SaatciogluRazvi, Steel
from wallkit.sections import Boundary, ConfinedZone, Leg, Mesh
from wallkit.sections.biaxial import InteractionSurface
from wallkit.sections.drawn import DrawnSection
from wallkit.sections.geometry import TOUCHING
from wallkit.sections.shapes import PlacedLeg
from wallkit.sections.strength import StrengthSolver
from wallkit.structures.building.layout import WallBars

SIDES = ("bottom", "top")
# Of a spacing. It keeps the rounding of a skew wall's ends from adding a row.
SLACK = 1e-3


class Materials(NamedTuple):
    fc: float
    steel: Steel
    cover: float


@dataclass(frozen=True, eq=False)
class LaidLeg:
    """`ends` are the bars that fit at each, and `table` has rows of x, y and diameter in the plan.

    Where it `is_full`, the bars of its two ends meet, and each of `ends` is all of them.
    """

    web: Leg
    cover: float
    ends: tuple[Boundary | None, Boundary | None]
    is_full: bool
    table: Floats
    given: WallBars


@lru_cache(maxsize=4096)
def lay_leg(shape: LegShape, bars: WallBars, cover: float) -> LaidLeg:
    length, thickness = shape.length, shape.thickness
    cover = min(cover, thickness / 3, length / 3)
    (first, last), is_full = _fitted(bars, shape.free, length - 2 * cover)

    def rows(stations: Floats, kind: Mesh | Boundary) -> Floats:
        offsets = (thickness / 2 - cover) * np.linspace(-1, 1, kind.curtains) * (kind.curtains > 1)
        x, y = np.tile(offsets, len(stations)), stations.repeat(kind.curtains)
        return np.column_stack([x, y, np.full(len(x), kind.diameter)])

    parts = [rows(cover + first.spacing * np.arange(first.rows), first)] if first else []
    if not is_full:
        parts += [rows(length - cover - last.spacing * np.arange(last.rows), last)] if last else []
        start, short = (cover + ((end.rows - 1) * end.spacing if end else 0) for end in (first, last))
        # The mesh is spread evenly between the ends' bars, at its spacing or slightly closer.
        count = max(math.ceil((length - short - start) / bars.mesh.spacing - SLACK), 1)
        parts.append(
            rows(np.linspace(start, length - short, count + 1)[bool(first) : count + 1 - bool(last)], bars.mesh)
        )
    table = np.concatenate(parts)
    table[:, :2] = shape.to_plan(table[:, :2])
    web = Leg(max(length, 0.2), thickness, bars.mesh, None, bars.horizontal)
    return LaidLeg(web, cover, (first, last), is_full, table, bars)


def _fitted(
    bars: WallBars, free: tuple[bool, bool], room: float
) -> tuple[tuple[Boundary | None, Boundary | None], bool]:
    """The rows that fit at each end, and whether they fill the leg. A free end's come before a junction's."""
    first, other = (bars.boundary if is_free else bars.junction for is_free in sorted(free, reverse=True))
    if first:
        count = max(math.ceil(room / first.spacing - SLACK), 1) + 1
        if first.rows * (2 if free[0] == free[1] else 1) >= count:
            whole = replace(first, bars=count * first.curtains, spacing=max(room / (count - 1), 0.02))
            return (whole, whole), True
    if other and (free[0] != free[1] or not first):
        left = room - ((first.rows - 1) * first.spacing if first else 0.0)
        if (rows := math.floor(left / other.spacing + 0.5)) < other.rows:
            other = (
                replace(other, bars=rows * other.curtains, hoops=other.hoops if rows > 1 else None) if rows else None
            )
    return ((other, first) if free[1] and not free[0] else (first, other)), False


class EndSteel(NamedTuple):
    """As `End` has them."""

    steel_ratio: float
    edge_ratio: float
    bar_diameter: float


class Reinforced:
    """Some part of a pier with its bars, in the axes of one leg. `laid` has the bars of each leg that is in it."""

    def __init__(self, shape: PierShape, part: Effective, laid: tuple[LaidLeg, ...], materials: Materials) -> None:
        self.leg, self.part = shape.legs[part.leg], part
        by_leg = {number: each for (number, _, _), each in zip(part.spans, laid, strict=True)}
        self.laid, tables = by_leg[part.leg], []
        for number, low, high in part.spans:
            leg, table = shape.legs[number], by_leg[number].table
            kept = leg.holds(table[:, :2], low, high)
            for other in (joint.other for joint in leg.joints if joint.other in by_leg):
                # Where two legs cross, the bars are those of the one that has more steel there.
                crossed, theirs = shape.legs[other].holds(table[:, :2]), by_leg[other].table
                own, rival = np.square(table[crossed, 2]).sum(), np.square(theirs[leg.holds(theirs[:, :2]), 2]).sum()
                if (round(rival, 9), -other) > (round(own, 9), -number):
                    kept &= ~crossed
            tables.append(table[kept])
        table = np.concatenate(tables)
        table[:, :2] = self.leg.to_own(table[:, :2])
        self._materials, self._table = materials, table
        self._concrete = KentPark(materials.fc)
        self.section = DrawnSection(part.outline, table, self._concrete, materials.steel)
        self._inside = (abs(table[:, 0]) < self.leg.thickness / 2) & (table[:, 1] > 0) & (table[:, 1] < self.leg.length)

    @cached_property
    def solvers(self) -> list[StrengthSolver]:
        """With each of `SIDES` compressed."""
        return [StrengthSolver(self.section, f"{side}_in_compression") for side in SIDES]

    @cached_property
    def probable_solvers(self) -> list[StrengthSolver]:
        return [StrengthSolver(self.section, f"{side}_in_compression", aci.PROBABLE_STRESS_RATIO) for side in SIDES]

    @cached_property
    def surface(self) -> InteractionSurface:
        return InteractionSurface(self.section)

    @cached_property
    def confined(self) -> DrawnSection:
        """With the cores that this leg's hoops confine at its free ends."""
        laid, (fc, steel, _) = self.laid, self._materials
        first, last = (end if free else None for end, free in zip(laid.ends, self.leg.free, strict=True))
        ends = (first or last, None) if laid.is_full else (first, last)
        cores = PlacedLeg("web", laid.web, laid.cover, (-self.leg.thickness / 2, 0.0), ends).cores(steel.fy)
        zones = [ConfinedZone(core, SaatciogluRazvi(fc, hoops)) for core, hoops in cores]
        return DrawnSection(self.part.outline, self._table, self._concrete, steel, zones)

    @cached_property
    def leg_steel(self) -> float:
        """The area of the bars within the leg itself."""
        return float(self.section._bar_areas @ self._inside)

    @cached_property
    def end_steel(self) -> list[EndSteel]:
        table, areas = self._table[self._inside], self.section._bar_areas[self._inside]
        found, reach, thickness = [], aci.END_ZONE_RATIO * self.leg.length, self.leg.thickness
        for depths, end, free in zip(
            (table[:, 1], self.leg.length - table[:, 1]), self.laid.ends, self.leg.free, strict=True
        ):
            near = depths <= max(reach, depths.min()) + TOUCHING
            own = end or self.laid.web.mesh
            # Another leg's bars may fill a junction, and are then checked with that leg.
            edge = densest(depths, areas, reach) / thickness if free else own.ratio(thickness)
            if not free and self.laid.given.junction and not (end and end.rows > 1):
                edge = 0.0  # The leg has no room for bars of its own there.
            ratio = float(areas @ (depths <= reach + TOUCHING)) / (reach * thickness)
            found.append(EndSteel(ratio, edge, float(table[near, 2].max()) if free else own.diameter))
        return found


@lru_cache(maxsize=1024)
def _reinforced(shape: PierShape, part: Effective, laid: tuple[LaidLeg, ...], materials: Materials) -> Reinforced:
    return Reinforced(shape, part, laid, materials)


def reinforce(shape: PierShape, part: Effective, bars: tuple[WallBars, ...], materials: Materials) -> Reinforced:
    """`bars` are those of each of the pier's legs. Storeys that are alike get the same object."""
    laid = tuple(lay_leg(shape.legs[number], bars[number], materials.cover) for number, _, _ in part.spans)
    return _reinforced(shape, part, laid, materials)
