"""Lay a pier's bars in its concrete, and keep the solvers of the sections that result."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from wallkit._arrays import Floats
from wallkit.codes import aci318_2019 as aci
from wallkit.design.leg_state import densest
from wallkit.design.piers.shape import AT_AN_END, Effective, LegShape, PierShape
from wallkit.materials import KentPark, SaatciogluRazvi, Steel
from wallkit.sections import Boundary, ConfinedZone, Leg, Mesh
from wallkit.sections.biaxial import InteractionSurface
from wallkit.sections.drawn import DrawnSection
from wallkit.sections.geometry import TOUCHING
from wallkit.sections.shapes import PlacedLeg
from wallkit.sections.strength import StrengthSolver
from wallkit.structures.building.layout import WallBars

SIDES = ("bottom", "top")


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


@lru_cache(maxsize=4096)
def lay_leg(shape: LegShape, bars: WallBars, cover: float) -> LaidLeg:
    length, thickness = shape.length, shape.thickness
    cover = min(cover, thickness / 3, length / 3)
    first, last = (bars.boundary if free else bars.junction for free in shape.free)
    (first, last), is_full = _fitted(first, last, length - 2 * cover)

    def rows(stations: Floats, kind: Mesh | Boundary) -> Floats:
        offsets = (thickness / 2 - cover) * np.linspace(-1, 1, kind.curtains) * (kind.curtains > 1)
        x, y = np.tile(offsets, len(stations)), stations.repeat(kind.curtains)
        return np.column_stack([x, y, np.full(len(x), kind.diameter)])

    parts = [rows(cover + first.spacing * np.arange(first.rows), first)] if first else []
    if not is_full:
        parts += [rows(length - cover - last.spacing * np.arange(last.rows), last)] if last else []
        start, short = (cover + ((end.rows - 1) * end.spacing if end else 0) for end in (first, last))
        # The mesh is spread evenly between the ends' bars, at its spacing or slightly closer.
        count = max(math.ceil((length - short - start) / bars.mesh.spacing - TOUCHING), 1)
        parts.append(
            rows(np.linspace(start, length - short, count + 1)[bool(first) : count + 1 - bool(last)], bars.mesh)
        )
    table = np.concatenate(parts)
    table[:, :2] = shape.to_plan(table[:, :2])
    web = Leg(max(length, 0.2), thickness, bars.mesh, None, bars.horizontal)
    return LaidLeg(web, cover, (first, last), is_full, table)


def _fitted(
    first: Boundary | None, last: Boundary | None, room: float
) -> tuple[tuple[Boundary | None, Boundary | None], bool]:
    """A leg too short for both ends' rows is filled with them if they are alike. If not, each keeps what fits."""
    if first and first == last and 2 * first.rows >= (count := math.ceil(room / first.spacing - TOUCHING) + 1):
        whole = replace(first, bars=count * first.curtains, spacing=max(room / (count - 1), 0.02))
        return (whole, whole), True
    spans = [(end.rows - 1) * end.spacing if end else 0.0 for end in (first, last)]
    room -= min((end.spacing for end in (first, last) if end), default=0.0)

    def within(end: Boundary | None, other: float) -> Boundary | None:
        if end is None:
            return None
        rows = min(end.rows, max(math.floor(max(room - other, room / 2) / end.spacing + TOUCHING), 0) + 1)
        return (
            end if rows == end.rows else replace(end, bars=rows * end.curtains, hoops=end.hoops if rows > 1 else None)
        )

    return (within(first, spans[1]), within(last, spans[0])), False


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
            for joint in leg.joints:
                other = shape.legs[joint.other]
                # Where two legs cross, the bars are those of the one that ends there, or else of the longer.
                ends_here = not AT_AN_END < joint.other_station < other.span - AT_AN_END
                if joint.other in by_leg and (ends_here, -joint.other) > (leg.ends_at(joint) is not None, -number):
                    kept &= ~other.holds(table[:, :2])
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
        ends = (first, None) if laid.is_full else (first, last)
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
