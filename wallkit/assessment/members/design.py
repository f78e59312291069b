"""Choose the bars of a whole building, in groups of storeys."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from wallkit._arrays import Floats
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
# Members of one size whose forces are this near get the same bars, so that a symmetric building has one drawing.
TWINS = 0.2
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


class _Member(NamedTuple):
    """A leg or a beam. Its bars end where its `kind` changes. Its `size` and `forces` tell which others are like it."""

    names: tuple[str, ...]
    storey: int
    kind: tuple[float, ...]
    size: tuple[float, ...]
    forces: tuple[float, ...]


def _groups(members: list[_Member], bands: list[int]) -> dict[Key, list[Key]]:
    """Which keys share their bars: a wall's storeys in one band, walls in one leg, and twins such as mirrored walls."""
    together, runs = DisjointSet(), defaultdict[object, list[_Member]](list)
    for member in members:
        for name in member.names:
            run = runs[name, bands[member.storey], member.kind]
            run.append(member)
            together.add((name, member.storey))
            together.merge((name, member.storey), (member.names[0], member.storey))
            together.merge((name, member.storey), (name, run[0].storey))
    alike = defaultdict[object, list[tuple[Key, Floats]]](list)
    for run in runs.values():
        key, forces = (run[0].names[0], run[0].storey), np.max([member.forces for member in run], axis=0)
        others = alike[run[0].kind, *sorted((member.storey, member.size) for member in run)]
        if twin := next((other for other, theirs in others if np.allclose(forces, theirs, rtol=TWINS)), None):
            together.merge(key, twin)
        else:
            others.append((key, forces))
    return {key: group for group in map(sorted, together.subsets()) for key in group}


def _leg_member(leg: LegDemands) -> _Member:
    shape, actions = leg.pier.shape.legs[leg.part.leg], leg.actions
    size = round(shape.length, 2), round(leg.part.outline.area, 2), sum(shape.free)
    forces = actions.loads.max(), actions.shears[:, 1].max(), actions.moments[:, 1].max()
    return _Member(leg.names, leg.pier.storey, (shape.thickness, leg.materials.fc), size, forces)


def _beam_member(beam: BeamDemands) -> _Member:
    kind = beam.width, beam.depth, beam.materials.fc
    return _Member(beam.names, beam.storey, kind, (round(beam.span, 2),), (beam.shear[0], beam.moment[0]))


class _WallDesign:
    """Each leg in turn gets what its checks lack. Its neighbours' bars are its flanges', so this goes round again."""

    def __init__(self, piers: list[PierDemands], bands: list[int]) -> None:
        self.piers, legs = piers, [leg for pier in piers for leg in pier.legs]
        self.groups = _groups(list(map(_leg_member, legs)), bands)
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
        return self._without_unused()

    def _without_unused(self) -> dict[Key, WallBars]:
        """A wall with no free end needs no boundary, and one that meets no other no junction."""
        kinds = defaultdict[Key, set[bool]](set)
        for leg in (leg for pier in self.piers for leg in pier.legs):
            kinds[self.groups[leg.name, leg.pier.storey][0]].update(leg.pier.shape.legs[leg.part.leg].free)
        used = {key: kinds[group[0]] for key, group in self.groups.items()}
        return {
            key: WallBars(
                bars.mesh,
                bars.horizontal,
                bars.boundary if True in used[key] else None,
                bars.junction if False in used[key] else None,
            )
            for key, bars in self.bars.items()
        }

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
    groups = _groups(list(map(_beam_member, beams)), bands)
    members = defaultdict(list)
    for beam in beams:
        members[groups[beam.name, beam.storey][0]].append(beam)
    chosen: dict[Key, BeamBars] = {}
    for first, own in members.items():
        with suppress(WallkitError):
            chosen.update(dict.fromkeys(groups[first], choose_beam_bars(own)))
    return chosen
