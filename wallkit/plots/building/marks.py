"""Each member's place in the plan and how it fared, and the one colour scale that shows it."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from wallkit._arrays import Floats
from wallkit.assessment import Assessment
from wallkit.assessment.members.reviews import NOT_CHECKED
from wallkit.design.checks import FAILS, INCOMPLETE, PASSES, Check, Checks
from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.quantities.tables import WHOLE_BUILDING
from wallkit.structures import Building
from wallkit.text import Text

# Blues that darken, against a red and a yellow that any eye tells from them. Names carry a sign too, for grey prints.
STEPS = (0.5, 0.7, 0.9)
BLUES = ("#cfe1f2", "#8fbfe0", "#3f8cc6", "#0b4488")
FAILED, BAD_DETAIL, UNCHECKED = "#d7120d", "#ff9478", "#ffe433"
SIGNS: dict[str, str] = {FAILS: "✗", NOT_CHECKED: "?", INCOMPLETE: "?"}


class Mark(NamedTuple):
    """A wall or a beam at one storey. `lines` has the shape (lines, 2 ends, 2), and `depth` is 0 for a wall."""

    name: str
    subject: str
    storey: int
    lines: Floats
    thicknesses: tuple[float, ...]
    depth: float = 0.0
    verdict: str = NOT_CHECKED
    check: Check | None = None

    @property
    def colour(self) -> str:
        if self.verdict == FAILS:
            return BAD_DETAIL if self.check and self.check.detail else FAILED
        if self.verdict == NOT_CHECKED or self.check is None:
            return UNCHECKED
        return BLUES[bisect_left(STEPS, self.check.usage)]

    @property
    def severity(self) -> tuple[bool, bool, bool, float]:
        ratio = self.check.usage if self.check else 0.0
        return self.colour == FAILED, self.verdict == FAILS, self.verdict == NOT_CHECKED, ratio

    @property
    def label(self) -> str:
        ratio = ratio_text(self.check.usage) if self.check and self.verdict != NOT_CHECKED else ""
        return " ".join(filter(None, [self.name + ":" * bool(ratio), ratio, SIGNS.get(self.verdict)]))


def governing(checks: Iterable[Check]) -> Check | None:
    """As for `Checks`; but a failure always governs, even where there is no capacity to divide by."""
    own = Checks("", tuple(checks))
    worst = own.governing
    return worst if worst and worst.fails else next(iter(own.failures), worst)


def ratio_text(ratio: float) -> str:
    """What is over 1 never reads as 1.00."""
    if not math.isfinite(ratio):
        return "∞"
    return f"{ratio:.0f}" if ratio >= 100 else f"{max(ratio, 1.01) if ratio > 1 + 1e-9 else ratio:.2f}"


def storey_index(building: Building, storey: object) -> int:
    """By its name. With none, it is the critical storey."""
    if storey is None:
        return building.layout.critical_storey if building.layout else 0
    require_choice(Text("storey"), str(storey), building.storey_names)
    return building.storey_names.index(str(storey))


def drawn_walls(building: Building) -> list[Mark]:
    """Every wall at every storey, as it is described."""
    if building.layout:
        return [
            Mark(wall.name, wall.name, wall.storey, np.array([(wall.start, wall.end)]), (wall.thickness,))
            for wall in building.layout.walls
        ]
    marks = []
    for wall in building.walls:
        boxes = building.placement(wall.name).boxes(wall.section)
        sizes, middles = boxes[:, 1] - boxes[:, 0], boxes.mean(axis=1)
        halves = sizes / 2 * np.eye(2)[sizes.argmax(axis=1)]
        drawn = np.stack([middles - halves, middles + halves], axis=1), tuple(sizes.min(axis=1).tolist())
        marks += [Mark(wall.name, wall.name, storey, *drawn) for storey in range(len(building.storey_heights))]
    return marks


def marks_of(assessment: Assessment) -> list[Mark]:
    """A leg answers for its whole pier's checks too, and a cantilever for those of its whole height."""
    if not assessment.building.layout:
        verdicts = assessment.to_frame()["verdict"]
        worst = {name: governing(own) for name, own in assessment.checks.items()}
        walls = drawn_walls(assessment.building)
        return [mark._replace(verdict=verdicts[mark.name], check=worst.get(mark.name)) for mark in walls]
    shared, with_legs = defaultdict[tuple[str, int], list[Check]](list), set()
    is_in_doubt = any(subject == WHOLE_BUILDING for subject, _, _ in assessment.omitted)
    for member in assessment.members:
        if member.kind == "pier":
            shared[member.subject, member.storey] += member.checks
        elif member.kind == "leg":
            with_legs.add((member.subject, member.storey))
    marks = []
    for member in assessment.members:
        place = member.subject, member.storey
        if member.kind == "pier" and place in with_legs:
            continue
        check = governing([*member.checks, *(shared[place] if member.kind == "leg" else ())])
        verdict = FAILS if check and check.fails else member.verdict
        if member.kind == "pier" and verdict != FAILS:
            verdict = NOT_CHECKED  # With no legs, only its axial load is known.
        elif is_in_doubt and verdict == PASSES:
            verdict = INCOMPLETE
        depth = member.beam.depth if member.beam else 0.0
        marks.append(Mark(member.name, *place, member.lines, member.thicknesses, depth, verdict, check))
    return marks


def scale_keys(marks: Iterable[Mark]) -> list[Line2D]:
    limits = (0, *STEPS, 1)
    keys = [
        style.key(f"{low:g}–{high:g}", color=colour, **style.SWATCH)
        for low, high, colour in zip(limits, limits[1:], BLUES, strict=False)
    ]
    keys.append(style.key(Text("✗ Over 1"), color=FAILED, **style.SWATCH))
    keys.append(style.key(Text("✗ Fails a rule of detail"), color=BAD_DETAIL, **style.SWATCH))
    keys.append(style.key(Text("? Not checked"), color=UNCHECKED, **style.SWATCH))
    if any(mark.verdict not in (PASSES, FAILS, NOT_CHECKED) for mark in marks):
        rim = [withStroke(linewidth=9, foreground=UNCHECKED)]
        keys.append(style.key(Text("? Incomplete"), color=BLUES[1], linewidth=4, path_effects=rim))
    return keys
