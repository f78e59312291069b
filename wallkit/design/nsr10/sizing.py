"""Pick each storey's bars from Colombian sizes, by one set of rules: see docs/nsr10.md."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import pandas as pd

from wallkit.codes import nsr10
from wallkit.design.checks import Check, Checks
from wallkit.design.detailing import confined_length, lightest_hoops
from wallkit.design.nsr10 import checks
from wallkit.design.nsr10.checks import StoreyDemand
from wallkit.design.nsr10.forces import TributaryWall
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
HOOPS = [Hoops(BAR_SIZES[size], spacing * mm) for size in (3, 4) for spacing in range(150, 29, -5)]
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


def design_nsr10_wall(wall: TributaryWall, grade: str, *, reduced_ratios: bool = True) -> WallDesign:
    """Choose each storey's bars under NSR-10, from Colombian sizes. What no bars can mend fails in `checks`.

    Args:
        wall: Its size, its loads and its site.
        grade: Of energy dissipation: `DMI`, `DMO` or `DES`.
        reduced_ratios: Let a low shear take the web's steel below 0.25%.

    Example:
        >>> wall = TributaryWall(5, 3.0, 0.15, 25.0, wallkit.codes.nsr10.Site(0.25, 0.25, "C"))
        >>> design_nsr10_wall(wall, "DES").kinds
        ('boundary', 'boundary', 'boundary', 'boundary', 'plain')
    """
    nsr10.require_grade(grade, wall.site)
    demands = [_with_squat_minimum(wall, grade, each) for each in checks.storey_demands(wall, grade, reduced_ratios)]
    sections, kinds = [], []
    for first in range(0, wall.storeys, 2):
        pair = demands[first : first + 2]
        if any(demand.needs_boundary for demand in pair):
            bars = _boundary(wall, grade, pair)
            chosen = [(_section(wall, _least(wall, demand.least_ratios[0]), bars), "boundary") for demand in pair]
        else:
            chosen = [_uniform(wall, grade, demand) for demand in pair]
        for (section, kind), demand in zip(chosen, pair, strict=True):
            sections.append(_section(wall, section.web.mesh, section.web.boundary, _horizontal(wall, grade, demand)))
            kinds.append(kind)
    found: list[Check] = []
    for section, demand in zip(sections, demands, strict=True):
        found += checks.storey_checks(wall, grade, section, demand)
    found += checks.wall_checks(wall, grade)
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


@lru_cache(maxsize=256)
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
    threshold = checks.tie_threshold(grade, BAR_STEEL.fy)

    def build(layer: Mesh) -> tuple[WallSection, str]:
        if layer.ratio(wall.thickness) < threshold:
            return _section(wall, layer, END_BARS if layer.steel else None), "plain"
        # Two halves of tied bars, which meet in the middle.
        rows = max(math.ceil(((wall.length - 2 * COVER) / layer.spacing + 1) / 2), 2)
        limit = nsr10.tie_spacing_limit(grade, wall.thickness, layer.diameter, BAR_SIZES[3])
        ties = Hoops(BAR_SIZES[3], int(limit / (10 * mm) + 1e-9) * 10 * mm)
        half = Boundary(2 * rows, layer.diameter, (wall.length - 2 * COVER) / (2 * rows - 1), hoops=ties)
        return _section(wall, layer, half), "tied"

    layers = _layers(wall, demand.least_ratios[0])
    layers = [each for each in layers if not each.steel or each.ratio(wall.thickness) < threshold]
    if _bends_enough(build(layers[0])[0], demand):
        return build(layers[0])
    index = bisect_left(layers, True, lo=1, key=lambda layer: _bends_enough(build(layer)[0], demand))
    return build(layers[min(index, len(layers) - 1)])


def _boundary(wall: TributaryWall, grade: str, pair: Sequence[StoreyDemand]) -> Boundary:
    """For two storeys: the thinnest bars that will do, over the length to confine; longer only if none will."""
    least, most = nsr10.BOUNDARY_RATIOS
    sizes = [size for size in BAR_SIZES.values() if least <= Mesh(size, ROW_SPACING).ratio(wall.thickness) <= most]
    sizes, most_rows = sizes or [BAR_SIZES[10]], max(int((wall.length / 2 - 1.5 * COVER) / ROW_SPACING) + 1, 2)
    storeys = [(_least(wall, demand.least_ratios[0]), demand) for demand in pair]

    def hooped(rows: int, size: float) -> Boundary:
        bars = Boundary(2 * rows, size, ROW_SPACING)
        hoops = lightest_hoops(HOOPS, lambda trial: checks.hoop_checks(wall, grade, bars, trial, COVER, BAR_STEEL.fy))
        return replace(bars, hoops=hoops)

    def strong(bars: Boundary) -> bool:
        return all(_bends_enough(_section(wall, web, bars), demand) for web, demand in storeys)

    def long_enough(size: float) -> Boundary:
        rows = 2
        while True:
            bars = hooped(rows, size)
            needed = max(checks.length_to_confine(_section(wall, web, bars), demand) for web, demand in storeys)
            short = needed - confined_length(bars, COVER)
            if short <= 0 or rows == most_rows:
                return bars
            # More bars in compression shorten the need, so go only most of the way.
            rows = min(rows + max(int(0.7 * short / ROW_SPACING), 1), most_rows)

    for size in sizes:
        if strong(bars := long_enough(size)):
            return bars
    while bars.rows < most_rows and not strong(bars):
        bars = hooped(bars.rows + 1, bars.diameter)
    return bars


def _described(layer: Mesh | None) -> str:
    return Text("mesh {layer}", layer=str(layer)) if layer and layer.steel else str(layer or "")
