"""Choose the bars of a whole building, in groups of storeys."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from scipy.cluster.hierarchy import DisjointSet

from wallkit.assessment.building_demands import CriticalSection
from wallkit.assessment.members.gather import ForceOptions, Progress, gather_demands, require_forces
from wallkit.assessment.members.reviews import bars_by_name
from wallkit.design.checks import Kind
from wallkit.design.piers.beams import choose_beam_bars
from wallkit.design.piers.demands import BeamDemands, LegDemands, PierDemands
from wallkit.design.piers.review import review_leg, review_pier
from wallkit.design.piers.sizing import improved, least_bars, strengthened
from wallkit.errors import InputError, WallkitError, require_count
from wallkit.files.text import PathLike
from wallkit.structures import Building
from wallkit.structures.building.layout import BeamBars, Layout, WallBars
from wallkit.text import Text

# Bars only grow, so the search ends long before these.
MOST_ROUNDS, MOST_STEPS = 30, 200
Key = tuple[str, int]
"""A wall's or a beam's name, and a storey."""


def design_building(
    building: Building,
    *,
    storeys_per_group: int = 4,
    roof_displacements: Mapping[str, float] | None = None,
    critical_section: CriticalSection = None,
    pier_forces: PathLike | None = None,
    pier_units: str | None = None,
    pier_sheet: str | None = None,
    combinations: Collection[str] = (),
    progress: Progress | None = None,
) -> Building:
    """Choose new bars for every wall and coupling beam, from Chilean sizes, and give the building with them.

    What bars cannot mend, such as too thin a wall, is left for `assess` to report. `save_building` stores the result.

    Args:
        building: One drawn on centre-lines. Its own bars are replaced.
        storeys_per_group: How many storeys in a row have the same bars. A group also ends at the critical level, and
            where a wall's thickness or concrete changes.
        roof_displacements, critical_section, pier_forces, pier_units, pier_sheet, combinations, progress: As for
            `assess`.

    Example:
        >>> building = design_building(wallkit.structures.load_building(wallkit.workbook.EXAMPLES / "block.e2k"))
        >>> assess(building).failures
        []
    """
    if (layout := building.layout) is None:
        raise InputError(
            "{name} is made of cantilevers, whose bars `design_wall` chooses. To design a whole building, draw its "
            "walls on centre-lines.",
            name=building.name,
        )
    require_count("storeys_per_group", storeys_per_group, 1, 300)
    options = ForceOptions(
        roof_displacements or {}, critical_section, pier_forces, pier_units, pier_sheet, combinations
    )
    require_forces(building, options)
    report = progress or (lambda *_: None)
    found = gather_demands(building, layout, options, report)
    bands = _bands(layout, storeys_per_group)
    walls = dict(layout.wall_bars) | _WallDesign(found.piers, bands).run(report)
    beams = dict(layout.beam_bars) | _beam_bars(found.beams, bands)
    return replace(building, layout=replace(layout, wall_bars=walls, beam_bars=beams))


def _bands(layout: Layout, size: int) -> list[int]:
    """A number for each storey, counted up and down from the critical level. The last band is at least half full."""
    level, above = layout.critical_storey, len(layout.storeys) - layout.critical_storey
    last = max(int(above / size + 0.5) - 1, 0)
    return [min((storey - level) // size, last) for storey in range(len(layout.storeys))]


def _groups(members: Iterable[tuple[tuple[str, ...], int, object]], bands: list[int]) -> dict[Key, list[Key]]:
    """Which keys share their bars. Each member is given as its names, its storey, and what must be alike."""
    together, first = DisjointSet(), dict[object, Key]()
    for names, storey, kind in members:
        for name in names:
            together.add((name, storey))
            together.merge((name, storey), (names[0], storey))
            together.merge((name, storey), first.setdefault((name, bands[storey], kind), (name, storey)))
    return {key: group for group in map(sorted, together.subsets()) for key in group}


class _WallDesign:
    """Each leg in turn gets what its checks lack. Its neighbours' bars are its flanges', so this goes round again."""

    def __init__(self, piers: list[PierDemands], bands: list[int]) -> None:
        self.piers, legs = piers, [leg for pier in piers for leg in pier.legs]
        self.groups = _groups(
            ((leg.names, leg.pier.storey, (_thickness(leg), leg.materials.fc)) for leg in legs), bands
        )
        self.bars: dict[Key, WallBars] = {}
        self.bars_of = bars_by_name(self.bars)
        for leg in sorted(legs, key=_thickness):
            self._set(leg, least_bars(_thickness(leg)))

    def run(self, progress: Progress) -> dict[Key, WallBars]:
        settled: dict[PierDemands, object] = {}
        for number in range(1, MOST_ROUNDS + 1):
            if not (waiting := [pier for pier in self.piers if settled.get(pier) != self._state(pier)]):
                break
            for done, pier in enumerate(waiting, 1):
                before = self._state(pier)
                with suppress(WallkitError):  # The assessment will give the reason.
                    self._improve(pier)
                settled[pier] = before
                progress(Text("choosing bars, round {number}", number=number), done, len(waiting))
        return self.bars

    def _state(self, pier: PierDemands) -> object:
        """All the bars that its checks depend on."""
        return [self.bars_of(each) for each in {pier: 0} | {leg.critical.pier: 0 for leg in pier.legs if leg.critical}]

    def _own(self, leg: LegDemands) -> WallBars:
        return self.bars[leg.name, leg.pier.storey]

    def _set(self, leg: LegDemands, bars: WallBars) -> bool:
        """Whether that changes them."""
        is_new = self.bars.get((leg.name, leg.pier.storey)) != bars
        self.bars.update(dict.fromkeys(self.groups[leg.name, leg.pier.storey], bars))
        return is_new

    def _improve(self, pier: PierDemands) -> None:
        before = self.bars_of(pier)
        for leg in pier.legs:
            for _ in range(MOST_STEPS):
                if not self._set(leg, improved(self._own(leg), review_leg(leg, self.bars_of))):
                    break
        # The whole section's check costs the most, so it waits until the legs ask for nothing more.
        for _ in range(MOST_STEPS if self.bars_of(pier) == before else 0):
            failed = {check.kind: check for check in review_pier(pier, self.bars_of(pier) or (), 1.0) if check.fails}
            if Kind.BIAXIAL not in failed or Kind.AXIAL_LOAD in failed:
                break
            reviews = [(leg, review_leg(leg, self.bars_of)) for leg in pier.legs]
            usage = failed[Kind.BIAXIAL].usage
            for leg, review in sorted(reviews, key=lambda pair: -_need(pair[0], pair[1].state.bending.usage)):
                if self._set(leg, strengthened(self._own(leg), review, list(review.state.ends), usage)):
                    break
            else:
                break


def _need(leg: LegDemands, usage: float) -> float:
    """Bars in a short return do little for the whole section."""
    return usage * (0.5 if leg.pier.shape.is_stub(leg.part.leg) else 1)


def _thickness(leg: LegDemands) -> float:
    return leg.pier.shape.legs[leg.part.leg].thickness


def _beam_bars(beams: list[BeamDemands], bands: list[int]) -> dict[Key, BeamBars]:
    groups = _groups(((beam.names, beam.storey, (beam.width, beam.depth, beam.materials.fc)) for beam in beams), bands)
    members = defaultdict(list)
    for beam in beams:
        members[groups[beam.name, beam.storey][0]].append(beam)
    chosen: dict[Key, BeamBars] = {}
    for first, own in members.items():
        with suppress(WallkitError):
            chosen.update(dict.fromkeys(groups[first], choose_beam_bars(own)))
    return chosen
