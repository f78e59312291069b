"""The second step: every check of every pier, leg and coupling beam, storey by storey."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from wallkit._arrays import Floats
from wallkit.assessment.members.gather import Gathered, Progress
from wallkit.assessment.storeys import section_name
from wallkit.design.checks import FAILS, INCOMPLETE, PASSES, Check, Checks
from wallkit.design.piers.beams import review_beam
from wallkit.design.piers.demands import BeamDemands, PierDemands
from wallkit.design.piers.review import BarsOf, LegReview, axial_check, located, review_leg, review_pier
from wallkit.errors import WallkitError
from wallkit.sections import Boundary, Hoops
from wallkit.structures.building.layout import BeamBars, Layout, WallBars
from wallkit.text import Text

NO_BARS = Text("It has no bars. Give them, or have them designed.")
NOT_CHECKED = Text("not checked")


@dataclass(frozen=True, eq=False)
class MemberReview:
    """The checks of one member at one storey.

    Attributes:
        kind: `pier` for a whole section, `leg` for one straight part of it, or `beam`.
        subject: The name of the pier or the beam, under which its verdict stands.
        name: A leg's is that of its wall, by which its bars go.
        storey: Counted from 0 at the lowest. A beam is on the floor over it.
        lines, thicknesses: Its centre-lines in the plan, of the shape (lines, 2 ends, 2), and their widths, in m.
        checks, doubts: Its checks, and the reasons why it cannot pass.
        bars: A leg's or a beam's, if it has any.
        leg: What a leg's checks found: its `reinforced` section, its `state` and its `strains`.
        beam: A beam's size and forces.
        is_critical: Whether a leg may yield at its foot.
    """

    kind: str
    subject: str
    name: str
    storey: int
    lines: Floats = field(repr=False)
    thicknesses: tuple[float, ...] = field(repr=False)
    checks: tuple[Check, ...] = field(default=(), repr=False)
    doubts: tuple[str, ...] = ()
    bars: WallBars | BeamBars | None = field(default=None, repr=False)
    leg: LegReview | None = field(default=None, repr=False)
    beam: BeamDemands | None = field(default=None, repr=False)
    is_critical: bool = False

    @cached_property
    def governing(self) -> Check | None:
        """As for `Checks`."""
        return Checks(self.name, self.checks).governing

    @property
    def verdict(self) -> str:
        if any(check.fails for check in self.checks):
            return FAILS
        return NOT_CHECKED if not self.checks else INCOMPLETE if self.doubts else PASSES


def bars_by_name(bars: Mapping[tuple[str, int], WallBars]) -> BarsOf:
    def bars_of(pier: PierDemands) -> tuple[WallBars, ...] | None:
        try:
            return tuple(_lightest([bars[name, pier.storey] for name in leg.names]) for leg in pier.legs)
        except KeyError:
            return None

    return bars_of


def _lightest(given: Sequence[WallBars]) -> WallBars:
    """Walls that carry on from one another in line are one leg, with the lightest of each kind of their bars."""
    if all(each == given[0] for each in given[1:]):
        return given[0]
    mesh = min((each.mesh for each in given), key=lambda bars: bars.ratio(1))
    horizontal = min((each.horizontal for each in given), key=lambda bars: bars.ratio(1) if bars else 0)
    boundary = _lightest_end([each.boundary for each in given])
    return WallBars(mesh, horizontal, boundary, _lightest_end([each.junction for each in given]))


def _lightest_end(given: Sequence[Boundary | None]) -> Boundary | None:
    """The wall with the lightest bars need not be the one with the weakest hoops."""
    ends = [end for end in given if end]
    if len(ends) < len(given):
        return None
    lightest = min(ends, key=lambda end: end.bars * end.diameter**2)
    hoops = [end.hoops for end in ends if end.hoops]
    if len(hoops) < len(ends):
        return replace(lightest, hoops=None)
    return replace(lightest, hoops=Hoops(min(each.diameter for each in hoops), max(each.spacing for each in hoops)))


def review_members(layout: Layout, found: Gathered, progress: Progress) -> list[MemberReview]:
    reviews, bars_of = list[MemberReview](), bars_by_name(layout.wall_bars)
    for done, pier in enumerate(found.piers, 1):
        doubts = tuple(each.what for each in found.simplifications if each.is_doubt and pier.name in each.piers)
        reviews += _pier_reviews(pier, bars_of, (*pier.doubts, *doubts))
        progress(Text("checking the piers"), done, len(found.piers))
    for bare, reason in found.unchecked:
        lines, widths = np.array([leg.line for leg in bare.legs]), tuple(leg.thickness for leg in bare.legs)
        reviews.append(MemberReview("pier", bare.name, bare.name, bare.storey, lines, widths, (), (reason,)))
    for beam in found.beams:
        given = [layout.beam_bars.get((name, beam.storey)) for name in beam.names]
        drawn = "beam", beam.name, beam.name, beam.storey, beam.line[None], (beam.width,)
        # A span that is drawn as several beams must pass with the bars of each.
        checks = [check for bars in dict.fromkeys(given) if bars for check in review_beam(beam, bars)]
        place = section_name(layout.storeys[beam.storey].name)
        reviews.append(
            MemberReview(*drawn, located(checks, place), () if all(given) else (NO_BARS,), given[0], beam=beam)
        )
    return reviews


def _pier_reviews(pier: PierDemands, bars_of: BarsOf, doubts: tuple[str, ...]) -> Iterator[MemberReview]:
    lines = np.array([(leg.start, leg.start + leg.span * leg.direction) for leg in pier.shape.legs])
    widths, bars, checks = tuple(leg.thickness for leg in pier.shape.legs), bars_of(pier), []
    legs: list[LegReview] = []
    try:
        checks = list(review_pier(pier, bars)) if bars else [axial_check(pier)]
        legs = [review_leg(leg, bars_of) for leg in pier.legs if bars]
    except WallkitError as error:
        doubts += (str(error),)
    doubts += () if bars else (NO_BARS,)
    yield MemberReview("pier", pier.name, pier.name, pier.storey, lines, widths, tuple(checks), doubts)
    for number, (leg, review, own) in enumerate(zip(pier.legs, legs, bars or (), strict=False)):
        drawn = "leg", pier.name, leg.name, pier.storey, lines[number : number + 1], widths[number : number + 1]
        found = located(review.checks, pier.place), (*doubts, *review.doubts)
        yield MemberReview(*drawn, *found, own, review, is_critical=leg.is_critical)
