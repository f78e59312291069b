"""Check a beam that couples two walls, by ACI 318-19, 18.10.7 and 18.6, and choose its bars."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from wallkit.codes import aci318_2019 as aci
from wallkit.design import workings
from wallkit.design.checks import Check, Kind, Part
from wallkit.design.coupling_beams import FEWEST_BARS, FLEXURE_FACTOR, SHEAR_FACTOR
from wallkit.design.detailing import bar_area
from wallkit.design.piers.demands import BeamDemands
from wallkit.design.review import material_checks
from wallkit.design.sizing import BOUNDARY_DIAMETERS, HOOP_DIAMETERS
from wallkit.sections import Hoops
from wallkit.structures.building.layout import BarGroup, BeamBars
from wallkit.text import Text
from wallkit.units import MPa, mm

# Spans over depths: under the first a beam may need diagonal bars, and from the second it may not have them.
SHORT, LONG = 2.0, 4.0
MOST_STEEL = 0.025  # 18.6.3.1
CROSSTIE_SPACING = 200 * mm  # 18.10.7.4(d)
# From the stirrups' bars to the middle of a diagonal cage, at the wall's face.
CAGE_INSET = 50 * mm
BEAM = Part(Text("beam"))
STIRRUPS = [Hoops(size, spacing * mm) for size in HOOP_DIAMETERS for spacing in range(150, 40, -10)]


def review_beam(beam: BeamDemands, bars: BeamBars) -> list[Check]:
    fc, steel, _ = beam.materials
    checks = _diagonal(beam, bars, bars.diagonal) if bars.diagonal else _conventional(beam, bars)
    return [*material_checks(BEAM.detail, fc, steel.fy), *checks]


def _cover(beam: BeamDemands) -> float:
    return min(beam.materials.cover, beam.width / 3, beam.depth / 4)


def _pitch(diameter: float) -> float:
    return diameter + max(diameter, aci.LEAST_BAR_GAP)


def _in_a_layer(beam: BeamDemands, diameter: float) -> int:
    return math.floor((beam.width - 2 * _cover(beam)) / _pitch(diameter) + 1e-9) + 1


def _conventional(beam: BeamDemands, bars: BeamBars) -> Iterator[Check]:
    """As a beam of a special moment frame, with no help from the concrete in shear, nor from the slab."""
    (fc, steel, _), (count, diameter), width = beam.materials, bars.longitudinal, beam.width
    (moment, bent), (shear, sheared) = beam.moment, beam.shear
    fy, area, root = steel.fy, count * bar_area(diameter), aci.root_strength(fc)
    layers = sum(bar // _in_a_layer(beam, diameter) for bar in range(count)) / count
    depth = max(beam.depth - _cover(beam) - layers * _pitch(diameter), beam.depth / 2)
    block = min(area * fy / (aci.BLOCK_STRESS_RATIO * fc * width), 0.7 * depth)
    if beam.span < SHORT * beam.depth:
        name, limit = Text("shear without diagonal bars"), 0.33 * root * width * beam.depth
        working = partial(workings.without_diagonals, root, width * beam.depth, limit)
        yield BEAM.check(Kind.SHEAR, name, "ACI 18.10.7.2", shear, limit, "tonf", where=sheared, working=working)
    strength = FLEXURE_FACTOR * area * fy * (depth - block / 2)
    notes = {"where": bent, "working": partial(workings.beam_moment, area, fy, depth, block, strength)}
    yield BEAM.check(Kind.MOMENT, Text("moment"), "ACI 18.10.7, 22.2", moment, strength, "tonf m", **notes)

    probable = aci.PROBABLE_STRESS_RATIO * area * fy * (depth - aci.PROBABLE_STRESS_RATIO * block / 2)
    by_stirrups = bars.legs * bar_area(bars.stirrups.diameter) * fy * depth / bars.stirrups.spacing
    cap, demand = 0.66 * root * width * depth, max(2 * probable / beam.span + beam.gravity, shear)
    working = partial(workings.beam_shear, probable, beam.span, beam.gravity, shear, by_stirrups, cap)
    name, strength = Text("shear, by capacity"), aci.SHEAR_FACTOR * min(by_stirrups, cap)
    yield BEAM.check(Kind.SHEAR, name, "ACI 18.6.5", demand, strength, "tonf", where=sheared, working=working)

    ratio, least = area / (width * depth), max(0.25 * root, 1.4 * MPa) / fy
    yield BEAM.detail(Kind.END_STEEL, Text("least steel in a face"), "ACI 18.6.3.1, 9.6.1.2", least, ratio, "%")
    yield BEAM.detail(Kind.END_STEEL, Text("most steel in a face"), "ACI 18.6.3.1", ratio, MOST_STEEL, "%")
    yield BEAM.detail(Kind.BARS, Text("bars in a face"), "ACI 18.6.3.1", 2, count, "-")
    widest = min(depth / 4, aci.tie_spacing_limit(diameter, fy))
    yield BEAM.detail(Kind.HOOPS, Text("hoop spacing"), "ACI 18.6.4.4", bars.stirrups.spacing, widest, "mm")
    apart = (width - 2 * _cover(beam)) / max(bars.legs - 1, 1e-3)
    yield BEAM.detail(Kind.TIES, Text("hoop leg spacing"), "ACI 18.6.4.2", apart, aci.TIE_LEG_SPACING, "mm")


def _diagonal(beam: BeamDemands, bars: BeamBars, group: BarGroup) -> Iterator[Check]:
    """The whole section is confined, with crossties across the width at 200 mm at most up its depth."""
    (fc, steel, _), cover, hoops = beam.materials, _cover(beam), bars.stirrups
    inset = min(cover + CAGE_INSET, beam.depth / 3)
    angle, area = math.atan2(beam.depth - 2 * inset, beam.span), group.bars * bar_area(group.diameter)
    strength, cap = 2 * area * steel.fy * math.sin(angle), aci.shear_limit(beam.width * beam.depth, fc)
    # The diagonals carry the moment too, which is not always the same at both ends.
    shear, where = max(beam.shear, (2 * beam.moment[0] / beam.span, beam.moment[1]))
    working = partial(workings.diagonal_shear, area, steel.fy, math.degrees(angle), strength, cap, SHEAR_FACTOR)
    capacity = SHEAR_FACTOR * min(strength, cap)
    yield BEAM.check(Kind.SHEAR, Text("shear"), "ACI 18.10.7.4", shear, capacity, "tonf", where=where, working=working)
    yield BEAM.detail(Kind.SIZE, Text("span over depth"), "ACI 18.10.7.1", beam.span / beam.depth, LONG, "-")
    yield BEAM.detail(Kind.BARS, Text("bars in a group"), "ACI 18.10.7.4", FEWEST_BARS["diagonal"], group.bars, "-")

    rim = bars.longitudinal.diameter + 2 * hoops.diameter
    across, up = beam.width - 2 * cover, beam.depth - 2 * cover
    crossties = math.ceil(up / CROSSTIE_SPACING - 1e-9) + 1
    ratio = bar_area(hoops.diameter) / hoops.spacing * min(bars.legs / (across + rim), crossties / (up + rim))
    least = aci.hoop_ratio(beam.width * beam.depth, (across + rim) * (up + rim), fc, steel.fy)
    clause, widest = "ACI 18.10.7.4(d)", min(6 * group.diameter, 150 * mm)
    yield BEAM.detail(Kind.HOOPS, Text("hoop steel"), clause, least, ratio, "%")
    yield BEAM.detail(Kind.HOOPS, Text("hoop spacing"), clause, hoops.spacing, widest, "mm")
    yield BEAM.detail(
        Kind.TIES, Text("hoop leg spacing"), clause, across / max(bars.legs - 1, 1e-3), CROSSTIE_SPACING, "mm"
    )


def choose_beam_bars(beams: list[BeamDemands]) -> BeamBars:
    """The lightest that pass in them all: straight bars if any will do, or else diagonal. Failing that, the nearest."""
    narrowest = min(beams, key=lambda beam: beam.width)
    sizes = [size for size in BOUNDARY_DIAMETERS if size <= narrowest.width / 7] or BOUNDARY_DIAMETERS[:1]
    straight = [BarGroup(count, size) for size in sizes for count in range(2, 2 * _in_a_layer(narrowest, size) + 1)]
    crossed = [BarGroup(count, size) for size in sizes for count in (4, 6, 8)]
    widest = max(beam.width - 2 * _cover(beam) for beam in beams)
    least = BarGroup(2, BOUNDARY_DIAMETERS[0])

    def weight(group: BarGroup) -> float:
        """With a tenth more for each bar, since a few thick ones are easier to place."""
        return group.bars * group.diameter**2 * (1 + group.bars / 10)

    def failures(bars: BeamBars) -> list[Check]:
        return [check for beam in beams for check in review_beam(beam, bars) if check.fails]

    options = [
        BeamBars(group, STIRRUPS[0], math.ceil(widest / aci.TIE_LEG_SPACING) + 1)
        for group in sorted(straight, key=weight)
    ]
    if all(beam.span < LONG * beam.depth for beam in beams):
        legs = math.ceil(widest / CROSSTIE_SPACING - 1e-9) + 1
        options += [BeamBars(least, STIRRUPS[0], legs, group) for group in sorted(crossed, key=weight)]
    # Likewise, wide spacings are preferred.
    stirrups = sorted(STIRRUPS, key=lambda each: each.diameter**2 / each.spacing**2.5)
    best: tuple[tuple[int, float], BeamBars] | None = None
    for option in options:
        failed = failures(replace(option, stirrups=stirrups[-1]))
        rank = len(failed), max((round(check.usage, 6) for check in failed), default=0.0)
        if best is None or rank < best[0]:
            best = rank, option
        if not failed:
            break
    assert best
    (count, _), option = best
    trials = (replace(option, stirrups=each) for each in stirrups)
    return next(trial for trial in trials if len(failures(trial)) <= count)
