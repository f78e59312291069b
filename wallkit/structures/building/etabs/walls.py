"""The panels of one line of the plan, as walls a storey high and as the lintels and sills between them."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from wallkit.errors import InputError
from wallkit.structures.building.etabs.loads import scaled, total
from wallkit.structures.building.etabs.notes import ALWAYS, IF_HEAVY, IF_LIGHT, NEVER
from wallkit.structures.building.etabs.objects import Spot
from wallkit.structures.building.etabs.panels import Panel, PlanLine
from wallkit.structures.building.etabs.properties import Shell
from wallkit.structures.building.etabs.reading import ON_THE_BASE, Reading
from wallkit.structures.building.etabs.storeys import NEAR_FLOOR
from wallkit.structures.building.layout import SAME_POINT, Beam, FrameFactors, Point, Profile, WallPiece
from wallkit.structures.building.spandrels import merged_spandrels
from wallkit.text import Text

LARGEST_GAP = 0.1
"""Panels that leave less of a storey's height open than this many metres fill it."""
MOST_IN_A_STACK = 100

_MIXED = Text(
    "Where unlike panels fill a storey's height or overlap, the wall is the thinnest, with the weight of all."
)
_SPANDRELS = Text("Wall panels that do not fill a storey's height are beams on the nearest floor.")
_TALL = Text("Walls that fill most of a storey's height, but not all, are beams and are not checked as walls.")
_NOT_CONCRETE = Text("Walls that are not of structural concrete are in the model, but are not checked.")
_STEPPED = Text("Walls that stand on supports between two floors are taken down to the lower one.")


class _Band(NamedTuple):
    low: float
    high: float
    shell: Shell
    pier: str
    spandrel: str


def walls_and_spandrels(
    reading: Reading, line: PlanLine, panels: Sequence[Panel], supports: set[Spot]
) -> tuple[list[WallPiece], list[Beam]]:
    """Walls have no names yet, and a spandrel has only its label."""
    storeys = defaultdict(list)
    for panel in panels:
        storeys[panel.storey].append(panel)
    walls, strips = [], []
    for storey, here in sorted(storeys.items()):
        foot, head = reading.floors.elevations[storey : storey + 2]
        runs: dict[_Band, list[list[Point]]] = defaultdict(list)
        for start, end, stack in _stacks(line, here):
            for band in _joined(reading, _solid(stack), start, end, storey, supports):
                if runs[band] and runs[band][-1][1] == start:
                    runs[band][-1][1] = end
                else:
                    runs[band].append([start, end])
        for band, (start, end) in ((band, ends) for band, spans in runs.items() for ends in spans):
            (thickness, matter, factors, *_), depth = band.shell, round(band.high - band.low, 4)
            volume = math.dist(start, end) * thickness * depth
            spot, weight = (*start, band.high), volume * matter.material.unit_weight
            if (band.low, band.high) == (foot, head):
                walls.append(WallPiece("", storey, start, end, thickness, matter.material, band.pier, "", factors))
                reading.load_between_floors((*start, foot), (*end, head), scaled(matter.surplus, volume))
                if matter.material.fc is None:
                    reading.notes.add(_NOT_CONCRETE, spot, weight)
            elif (floor := reading.floors.nearest((band.low + band.high) / 2)) < 0:
                reading.notes.add(ON_THE_BASE, spot, weight)
            else:
                is_tall = depth > (1 - NEAR_FLOOR) * (head - foot)
                reading.notes.add(_TALL if is_tall else _SPANDRELS, spot, weight, IF_LIGHT if is_tall else NEVER)
                bending = FrameFactors(band.shell.level_factor, band.shell.level_factor, factors.across, factors.across)
                profile = Profile(thickness, depth)
                strips.append(Beam(band.spandrel, floor, start, end, profile, matter.material, factors=bending))
                reading.load_floor(floor, start, end, scaled(matter.surplus, volume))
    return walls, [beam for group in _overlapping(line, strips) for beam in merged_spandrels(group)]


def _overlapping(line: PlanLine, strips: Sequence[Beam]) -> list[list[Beam]]:
    """In each group the lintels come before the sills, so that the beam has their label."""
    groups: list[list[int]] = []
    reach = -1, 0.0
    for at in sorted(range(len(strips)), key=lambda at: (strips[at].storey, line.along(strips[at].start))):
        strip = strips[at]
        if (strip.storey, line.along(strip.start) + SAME_POINT) > reach:
            groups.append([])
        groups[-1].append(at)
        reach = max(reach, (strip.storey, line.along(strip.end)))
    return [[strips[at] for at in sorted(group)] for group in groups]


def _stacks(line: PlanLine, panels: Sequence[Panel]) -> Iterator[tuple[Point, Point, list[Panel]]]:
    """The panels that lie over each stretch between two of their ends."""
    ends = sorted({(line.along(point), point) for panel in panels for point in (panel.start, panel.end)})
    cuts = ends[:1]
    for cut in ends:
        if cut[0] - cuts[-1][0] > SAME_POINT:
            cuts.append(cut)
    places, stacks = [place for place, _ in cuts], [list[Panel]() for _ in cuts[1:]]
    for panel in panels:
        first, last = sorted(bisect_right(places, line.along(point)) - 1 for point in (panel.start, panel.end))
        for stack in stacks[first:last]:
            stack.append(panel)
            if len(stack) > MOST_IN_A_STACK:
                raise InputError(
                    "over {most} wall panels of one storey lie at x = {x:.2f} m, y = {y:.2f} m. Mesh it less.",
                    most=MOST_IN_A_STACK,
                    x=panel.start[0],
                    y=panel.start[1],
                )
    for ((_, start), (_, end)), stack in zip(pairwise(cuts), stacks, strict=True):
        yield start, end, stack


def _solid(stack: list[Panel]) -> list[_Band]:
    """From the lowest up, without the openings."""
    bands = [_Band(each.low, each.high, each.shell, each.pier, each.spandrel) for each in stack if each.shell]
    for hole in (panel for panel in stack if not panel.shell):
        parts = [band._replace(high=min(band.high, hole.low)) for band in bands]
        parts += [band._replace(low=max(band.low, hole.high)) for band in bands]
        bands = [band for band in parts if band.high - band.low > SAME_POINT]
    return sorted(bands, key=lambda band: (band.low, band.high, band.shell.thickness, band.pier))


def _joined(
    reading: Reading, bands: list[_Band], start: Point, end: Point, storey: int, supports: set[Spot]
) -> Iterator[_Band]:
    """Bands that touch are one, and so are all those that fill the storey."""
    foot, head = reading.floors.elevations[storey : storey + 2]
    groups: list[list[_Band]] = []
    for band in bands:
        if groups and band.low - max(each.high for each in groups[-1]) < LARGEST_GAP:
            groups[-1].append(band)
        else:
            groups.append([band])
    for group in groups:
        low, high = group[0].low, max(band.high for band in group)
        shell = group[0].shell if len(group) == 1 else min((band.shell for band in group), key=_strength)
        tallest = sorted(group, key=lambda band: band.low - band.high)
        pier = next((band.pier for band in tallest if band.pier), "")
        spandrel = next((band.spandrel for band in tallest if band.spandrel), "")
        # A wall follows the slab that it ends at, when that is moved to the floor.
        gaps = [
            0.0 if z in reading.floors.decks and gap <= NEAR_FLOOR * (head - foot) else gap
            for z, gap in ((low, low - foot), (high, head - high))
        ]
        if gaps[1] < LARGEST_GAP <= low - foot and {(*start, low), (*end, low)} <= supports:
            reading.notes.add(_STEPPED, (*start, high), doubt=ALWAYS, pier=pier)
            gaps[0] = 0.0
        if sum(gaps) < LARGEST_GAP:
            low, high, spandrel = foot, head, ""
        else:
            pier = ""
        if len(group) > 1 or (low, high) != group[0][:2]:
            length = math.dist(start, end)
            real = total(
                band.shell.matter.weight(length * band.shell.thickness * (band[1] - band[0])) for band in group
            )
            missing = total([real, shell.matter.weight(-length * shell.thickness * (high - low))])
            reading.load_between_floors((*start, low), (*end, high), missing)
            if len(group) > 1 and (abs(missing.dead) > 0.05 * real.dead or any(b.shell != shell for b in group)):
                reading.notes.add(_MIXED, (*start, high), missing.dead, IF_HEAVY)
        yield _Band(low, high, shell, pier, spandrel)


def _strength(shell: Shell) -> tuple[float, float, str]:
    return shell.thickness, shell.matter.material.fc or 0, shell.matter.material.name
