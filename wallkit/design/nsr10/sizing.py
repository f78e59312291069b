"""Pick each storey's bars from Colombian sizes, by one set of rules: see docs/nsr10.md."""

import heapq
import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import pandas as pd

from wallkit.codes import nsr10
from wallkit.design.checks import Check, Checks
from wallkit.design.detailing import confined_length, lightest_hoops
from wallkit.design.nsr10 import checks
from wallkit.design.nsr10.checks import StoreyDemand
from wallkit.design.nsr10.forces import TributaryWall
from wallkit.errors import require_range
from wallkit.materials import ElastoplasticSteel, Mander, ManderSteel
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import Boundary, Hoops, Leg, Mesh, WallSection, wall_section
from wallkit.text import Text, joined
from wallkit.units import MPa, mm, percent

BAR_STEEL = ManderSteel(420 * MPa, 550 * MPa, hardening_strain=0.008, ultimate_strain=0.12)
MESH_STEEL = ElastoplasticSteel(485 * MPa, ultimate_strain=0.12)
BAR_SIZES = {3: 9.5 * mm, 4: 12.7 * mm, 5: 15.9 * mm, 6: 19.1 * mm, 7: 22.2 * mm, 8: 25.4 * mm, 10: 32.3 * mm}
COVER, ROW_SPACING = 40 * mm, 150 * mm
LAYERS = sorted(
    [Mesh(size / 2 * mm, 150 * mm, steel=MESH_STEEL) for size in range(8, 18)]
    + [Mesh(BAR_SIZES[size], spacing * mm) for size in range(3, 9) for spacing in (300, 250, 200, 150)],
    key=lambda layer: layer.ratio(1.0),
)
HOOPS = sorted(
    [Hoops(BAR_SIZES[size], spacing * mm) for size in (3, 4) for spacing in range(150, 29, -5)],
    key=lambda hoops: hoops.diameter**2 / hoops.spacing,
)
WIDE_ROW_SPACINGS = [spacing * mm for spacing in range(150, 351, 50)]
END_BARS = Boundary(2, BAR_SIZES[3], ROW_SPACING)
"""Where mesh ends with no boundary element. A hook joins them every 150 mm."""


@dataclass(frozen=True, repr=False)
class WallDesign(ShownAsTable):
    """The bars of a wall under NSR-10, storey by storey.

    Attributes:
        wall, grade: What was asked of `design_nsr10_wall`.
        sections: One for each storey, from the base up.
        kinds: What each storey has: `boundary` elements, `tied` bars, or `plain` ones.
        checks: Those of every storey, and of the whole wall.
    """

    wall: TributaryWall
    grade: str
    sections: tuple[WallSection, ...]
    kinds: tuple[str, ...]
    checks: Checks

    def to_frame(self) -> pd.DataFrame:
        rows = []
        for section, kind in zip(self.sections, self.kinds, strict=True):
            web, bars = section.web, section.web.boundary
            row = {"kind": kind, "vertical": _described(web.mesh), "horizontal": _described(web.horizontal)}
            row |= {
                "each_end": str(bars) if bars and kind != "tied" else "",
                "hoops": str(bars.hoops) if bars and bars.hoops else "",
            }
            rows.append({**row, "steel_pct": section.steel_area / section.area / percent})
        return pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="storey"))

    def _summary(self) -> str:
        if not self.checks.failures:
            return self.checks._summary()
        first, *others = self.checks.failures
        shown = [first, *(check for check in others if check.kind in checks.OF_THE_WALL)]
        failed = (Text("{part} fails {name} ({clause})", part=c.part, name=c.name, clause=c.clause) for c in shown)
        verdict = Text("{grade} wall: cannot be designed; {failed}", grade=self.grade, failed=joined("; ", failed))
        return joined("\n", [verdict, *self.checks.caveats])


def design_nsr10_wall(
    wall: TributaryWall,
    grade: str,
    *,
    reduced_ratios: bool = True,
    bar_extension: float = nsr10.BAR_EXTENSION,
    lightest_boundary: bool = False,
) -> WallDesign:
    """Choose each storey's bars under NSR-10, from Colombian sizes. What no bars can mend fails in `checks`.

    Args:
        wall: Its size, its loads and its site.
        grade: Of energy dissipation: `DMI`, `DMO` or `DES`.
        reduced_ratios: Let a low shear take the web's steel below 0.25%.
        bar_extension: How far the vertical bars run past the level where they are needed, over the wall's length.
            The code asks for 0.8. With less, the design is made, and fails that clause.
        lightest_boundary: Take a boundary element's 1% of steel on its whole area, and the lightest layout with rows
            up to 350 mm apart. Otherwise the rows are 150 mm apart, and each has 1% of its own share of concrete.

    Example:
        >>> wall = TributaryWall(5, 3.0, 0.15, 25.0, wallkit.codes.nsr10.Site(0.25, 0.25, "C"))
        >>> design_nsr10_wall(wall, "DES").kinds
        ('boundary', 'boundary', 'boundary', 'boundary', 'plain')
    """
    nsr10.require_grade(grade, wall.site)
    require_range("bar_extension", bar_extension, 0, 2)
    demands = checks.storey_demands(wall, grade, reduced_ratios, bar_extension)
    demands = [_with_squat_minimum(wall, grade, each) for each in demands]
    sections, kinds = [], []
    for first in range(0, wall.storeys, 2):
        pair = demands[first : first + 2]
        if any(demand.needs_boundary for demand in pair):
            bars = (lightest_boundary and _lightest_boundary(wall, grade, pair)) or _boundary(wall, grade, pair)
            chosen = [(_with_least_web(wall, bars, demand), "boundary") for demand in pair]
        else:
            chosen = [_uniform(wall, grade, demand) for demand in pair]
        for (section, kind), demand in zip(chosen, pair, strict=True):
            sections.append(_section(wall, section.web.mesh, section.web.boundary, _horizontal(wall, grade, demand)))
            kinds.append(kind)
    found: list[Check] = []
    for section, demand in zip(sections, demands, strict=True):
        found += checks.storey_checks(wall, grade, section, demand, lightest_boundary)
    found += checks.wall_checks(wall, grade, bar_extension)
    verdict = Checks(Text("{grade} wall", grade=grade), tuple(found), caveats=checks.CAVEATS)
    return WallDesign(wall, grade, tuple(sections), tuple(kinds), verdict)


def _with_squat_minimum(wall: TributaryWall, grade: str, demand: StoreyDemand) -> StoreyDemand:
    """A wall up to twice as high as it is long needs as much vertical steel as its shear asks across: C.21.9.4.3."""
    across = _horizontal(wall, grade, demand)
    if wall.height > 2 * wall.length or across == _least(wall, demand.least_ratios[1]):
        return demand
    return replace(demand, least_ratios=(across.ratio(wall.thickness), demand.least_ratios[1]))


def _section(wall: TributaryWall, vertical: Mesh, bars: Boundary | None, horizontal: Mesh | None = None) -> WallSection:
    return _laid_out(Leg(wall.length, wall.thickness, vertical, bars, horizontal), wall.fc, wall.modulus)


@lru_cache(maxsize=2048)
def _laid_out(web: Leg, fc: float, modulus: float) -> WallSection:
    concrete = Mander(fc, ec=modulus)
    return wall_section("rectangular", web, concrete=concrete, steel=BAR_STEEL, cover=COVER, confined_law=Mander)


def _layers(wall: TributaryWall, ratio: float) -> list[Mesh]:
    allowed = [layer for layer in LAYERS if layer.spacing <= 3 * wall.thickness + 1e-9]
    return [layer for layer in allowed if layer.ratio(wall.thickness) >= ratio] or allowed[-1:]


def _least(wall: TributaryWall, ratio: float) -> Mesh:
    return _layers(wall, ratio)[0]


def _horizontal(wall: TributaryWall, grade: str, demand: StoreyDemand) -> Mesh:
    """The lightest that carries the shear, or else the heaviest."""
    for layer in _layers(wall, demand.least_ratios[1]):
        if not checks.shear_check(wall, grade, layer, (layer.steel or BAR_STEEL).fy, demand).exceeded:
            break
    return layer


def _bends_enough(section: WallSection, demand: StoreyDemand) -> bool:
    return not any(check.exceeded for check in checks.flexure_checks(section, demand))


def _uniform(wall: TributaryWall, grade: str, demand: StoreyDemand) -> tuple[WallSection, str]:
    """The lightest even layer that carries the moment, with a tie on every row if its ratio asks."""

    def plain(layer: Mesh) -> WallSection:
        return _section(wall, layer, END_BARS if layer.steel else None)

    def build(layer: Mesh) -> tuple[WallSection, str]:
        if not checks.needs_ties(grade, untied := plain(layer)):
            return untied, "plain"
        # Two halves of tied bars, which meet in the middle.
        rows = max(math.ceil(((wall.length - 2 * COVER) / layer.spacing + 1) / 2), 2)
        limit = nsr10.tie_spacing_limit(grade, wall.thickness, layer.diameter, BAR_SIZES[3])
        ties = Hoops(BAR_SIZES[3], int(limit / (10 * mm) + 1e-9) * 10 * mm)
        half = Boundary(2 * rows, layer.diameter, (wall.length - 2 * COVER) / (2 * rows - 1), hoops=ties)
        return _section(wall, layer, half), "tied"

    layers = _layers(wall, demand.least_ratios[0])
    layers = [each for each in layers if not each.steel or not checks.needs_ties(grade, plain(each))]
    if _bends_enough(build(layers[0])[0], demand):
        return build(layers[0])
    index = bisect_left(layers, True, lo=1, key=lambda layer: _bends_enough(build(layer)[0], demand))
    return build(layers[min(index, len(layers) - 1)])


def _hooped(wall: TributaryWall, grade: str, rows: int, size: float, spacing: float = ROW_SPACING) -> Boundary:
    # Hoops depend on no more of the wall than this, so that walls can share the search.
    alike = TributaryWall(1, 1, wall.thickness, 1, wall.site, fc=wall.fc)
    return _with_hoops(alike, grade, Boundary(2 * rows, size, spacing))


@lru_cache(maxsize=4096)
def _with_hoops(wall: TributaryWall, grade: str, bars: Boundary) -> Boundary:
    def checks_of(hoops: Hoops) -> Iterator[Check]:
        return checks.hoop_checks(wall, grade, bars, hoops, COVER, BAR_STEEL.fy)

    passing = (hoops for hoops in HOOPS if not any(check.exceeded for check in checks_of(hoops)))
    return replace(bars, hoops=next(passing, None) or lightest_hoops(HOOPS, checks_of))


def _with_least_web(wall: TributaryWall, bars: Boundary | None, demand: StoreyDemand) -> WallSection:
    return _section(wall, _least(wall, demand.least_ratios[0]), bars)


def _strong(wall: TributaryWall, bars: Boundary, pair: Sequence[StoreyDemand]) -> bool:
    return all(_bends_enough(_with_least_web(wall, bars, demand), demand) for demand in pair)


def _to_confine(wall: TributaryWall, bars: Boundary | None, pair: Sequence[StoreyDemand]) -> float:
    return max(checks.length_to_confine(_with_least_web(wall, bars, demand), demand) for demand in pair)


def _most_rows(wall: TributaryWall, spacing: float) -> int:
    return int((wall.length / 2 - 1.5 * COVER) / spacing) + 1


def _boundary(wall: TributaryWall, grade: str, pair: Sequence[StoreyDemand]) -> Boundary:
    """For two storeys: the thinnest bars that will do, over the length to confine; longer only if none will."""
    least, most = nsr10.BOUNDARY_RATIOS
    sizes = [size for size in BAR_SIZES.values() if least <= Mesh(size, ROW_SPACING).ratio(wall.thickness) <= most]
    sizes, most_rows = sizes or [BAR_SIZES[10]], max(_most_rows(wall, ROW_SPACING), 2)

    def long_enough(size: float) -> Boundary:
        rows = 2
        while True:
            bars = _hooped(wall, grade, rows, size)
            short = _to_confine(wall, bars, pair) - confined_length(bars, COVER)
            if short <= 0 or rows == most_rows:
                return bars
            # More bars in compression shorten the need, so go only most of the way.
            rows = min(rows + max(int(0.7 * short / ROW_SPACING), 1), most_rows)

    for size in sizes:
        if _strong(wall, bars := long_enough(size), pair):
            return bars
    while bars.rows < most_rows and not _strong(wall, bars, pair):
        bars = _hooped(wall, grade, bars.rows + 1, bars.diameter)
    return bars


def _lightest_boundary(wall: TributaryWall, grade: str, pair: Sequence[StoreyDemand]) -> Boundary | None:
    """For two storeys: the layout of least steel, hoops included, that passes; or None if there is none.

    Layouts are tried from the lightest up, and one that falls short is queued again with a further row.
    """
    least, most = nsr10.BOUNDARY_RATIOS
    queue: list[tuple[float, int, float, float]] = []

    def offer(rows: int, size: float, spacing: float) -> None:
        if rows > _most_rows(wall, spacing) or spacing > 3 * wall.thickness:
            return
        bars = _hooped(wall, grade, rows, size, spacing)
        hoops = bars.hoops or HOOPS[-1]
        legs = 2 * (rows - 1) * spacing + rows * (wall.thickness - 2 * COVER + size + hoops.diameter)
        passes = not any(each.exceeded for each in checks.hoop_checks(wall, grade, bars, hoops, COVER, BAR_STEEL.fy))
        if passes and least <= checks.element_ratio(bars, wall.thickness, COVER) <= most:
            heapq.heappush(queue, (bars.bars * size**2 + legs * hoops.diameter**2 / hoops.spacing, rows, size, spacing))

    # Boundary bars shorten the need, so the search starts well short of the bare web's.
    start = 0.8 * _to_confine(wall, None, pair)
    for size, spacing in product(BAR_SIZES.values(), WIDE_ROW_SPACINGS):
        offer(max(math.ceil((start - 2 * COVER) / spacing) + 1, 2), size, spacing)
    while queue:
        _, rows, size, spacing = heapq.heappop(queue)
        bars = _hooped(wall, grade, rows, size, spacing)
        if confined_length(bars, COVER) >= _to_confine(wall, bars, pair) and _strong(wall, bars, pair):
            return bars
        offer(rows + 1, size, spacing)
    return None


def _described(layer: Mesh | None) -> str:
    return Text("mesh {layer}", layer=str(layer)) if layer and layer.steel else str(layer or "")
