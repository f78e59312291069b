"""The concrete of a pier: where its legs meet, and which parts of the others are each leg's flanges."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from wallkit._arrays import Floats
from wallkit.codes import aci318_2019 as aci
from wallkit.sections.drawn import Outline, outline_of
from wallkit.structures.building.layout import SAME_POINT

# The cosine above which a leg carries on from another, at a kink, and is no flange to it: 45 degrees.
CARRIES_ON = 0.71
# A leg that is this short beside another is only a return, and takes no share of a flange from it.
SHARES_A_FLANGE = 0.5
# In thicknesses. Bent along a return this short, a pier is a wall bent across its thickness.
STUB = 4.0
AT_AN_END = 2 * SAME_POINT
# So that rounding does not decide on a bar that lies on an edge.
HAIR = 1e-4

Key = tuple[tuple[float, float, float, float, float], ...]
"""Each leg's two ends and its thickness, the longest first."""


class Joint(NamedTuple):
    """Where the `other` leg's centre-line meets this one's, as a distance along each."""

    other: int
    station: float
    other_station: float
    cosine: float


@dataclass(frozen=True, eq=False)
class LegShape:
    """Its centre-line is `span` long. Its concrete runs `beyond` each end that is not `free`, through the other leg."""

    start: Floats
    direction: Floats
    span: float
    thickness: float
    joints: tuple[Joint, ...]
    beyond: tuple[float, float]
    free: tuple[bool, bool]

    @property
    def length(self) -> float:
        """Overall: its l_w."""
        return self.span + sum(self.beyond)

    @cached_property
    def axes(self) -> Floats:
        """As rows: its x, to the right of it, and its y, along it."""
        return np.array([[self.direction[1], -self.direction[0]], self.direction])

    @cached_property
    def origin(self) -> Floats:
        """The middle of its first edge, as for `wall_section`."""
        return self.start - self.beyond[0] * self.direction

    def to_own(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def to_plan(self, points: Floats) -> Floats:
        return points @ self.axes + self.origin

    def box(self, low: float = -np.inf, high: float = np.inf) -> shapely.Polygon:
        """Between two stations of its centre-line."""
        first, last = np.clip(np.add([low, high], self.beyond[0]), 0, self.length)
        half = self.thickness / 2
        return shapely.Polygon(self.to_plan(np.array([(-half, first), (half, first), (half, last), (-half, last)])))

    def holds(self, points: Floats, low: float = -np.inf, high: float = np.inf) -> np.ndarray:
        x, y = self.to_own(points).T
        first, last = max(low + self.beyond[0], 0), min(high + self.beyond[0], self.length)
        return (abs(x) < self.thickness / 2 + HAIR) & (y > first - HAIR) & (y < last + HAIR)

    def ends_at(self, joint: Joint) -> int | None:
        return 0 if joint.station < AT_AN_END else 1 if joint.station > self.span - AT_AN_END else None


Spans = tuple[tuple[int, float, float], ...]
"""Stretches of a pier's legs, each as its leg and two stations."""


@dataclass(frozen=True, eq=False)
class Effective:
    """A leg with its effective flanges, in that leg's axes. `widths` are those of its two ends."""

    leg: int
    spans: Spans
    outline: Outline
    widths: tuple[float, float]


class PierShape:
    def __init__(self, key: Key) -> None:
        lines, thicknesses = np.array(key)[:, :4].reshape(-1, 2, 2), [leg[4] for leg in key]
        self.legs = [_leg(number, lines, thicknesses) for number in range(len(key))]
        self._drawn = cache(self._draw)

    @property
    def whole(self) -> Effective:
        """In the axes of its longest leg."""
        return self._drawn(0, tuple((number, -np.inf, np.inf) for number in range(len(self.legs))))

    @cached_property
    def bending_axes(self) -> Floats:
        """Across and along it, as rows in the longest leg's axes: the principal ones, if it is only kinked or curved.

        The two moments take each sign in turn, so in other axes part of the strong one would act as a weak one.
        """
        if len(self.legs) == 1 or any(abs(leg.direction @ self.legs[0].direction) <= CARRIES_ON for leg in self.legs):
            return np.eye(2)
        return np.linalg.eigh(self.whole.outline.inertia)[1].T

    def effective(self, leg: int, height_above: float) -> Effective:
        spans = [(leg, -np.inf, np.inf), *self._flanges(leg, aci.effective_overhang(height_above))]
        return self._drawn(leg, tuple(sorted(spans)))

    def is_stub(self, number: int) -> bool:
        leg = self.legs[number]
        return number > 0 and not all(leg.free) and leg.length <= STUB * leg.thickness

    def _flanges(self, number: int, reach: float) -> Iterator[tuple[int, float, float]]:
        """ACI 318-19, 18.10.5.2: as far as the reach, and no farther than halfway to the next web."""
        leg = self.legs[number]
        for joint in leg.joints:
            if abs(joint.cosine) > CARRIES_ON:
                continue
            flange, at = self.legs[joint.other], joint.other_station
            low, high = at - leg.thickness / 2 - reach, at + leg.thickness / 2 + reach
            for web in flange.joints:
                is_web = abs(web.cosine) <= CARRIES_ON and self.legs[web.other].span >= SHARES_A_FLANGE * leg.span
                if is_web and abs(gap := web.station - at) > leg.thickness:
                    low, high = (low, min(high, at + gap / 2)) if gap > 0 else (max(low, at + gap / 2), high)
            low, high = -np.inf if low <= 0 else round(low, 6), np.inf if high >= flange.span else round(high, 6)
            yield joint.other, low, high

    def _draw(self, number: int, spans: Spans) -> Effective:
        leg, boxes = self.legs[number], {other: self.legs[other].box(low, high) for other, low, high in spans}
        widths = [leg.thickness] * 2
        for joint in leg.joints:
            if (end := leg.ends_at(joint)) is not None and not leg.free[end] and joint.other in boxes:
                widths[end] = max(widths[end], boxes[joint.other].area / self.legs[joint.other].thickness)
        shape = shapely.union_all(shapely.transform(list(boxes.values()), leg.to_own), grid_size=1e-6)
        return Effective(number, spans, outline_of(shape), (widths[0], widths[1]))


@lru_cache(maxsize=512)
def shape_of(key: Key) -> PierShape:
    """Storeys that are alike share one."""
    return PierShape(key)


def _leg(number: int, lines: Floats, thicknesses: list[float]) -> LegShape:
    spans = np.hypot(*(lines[:, 1] - lines[:, 0]).T)
    along = (lines[:, 1] - lines[:, 0]) / spans[:, None]
    drawn = shapely.linestrings(lines)
    joints, beyond, free = [], [0.0, 0.0], [True, True]
    for other in np.flatnonzero(shapely.dwithin(drawn[number], drawn, 1.5 * SAME_POINT)).tolist():
        if other == number:
            continue
        points = shapely.get_coordinates(shapely.shortest_line(drawn[number], drawn[other]))
        station, other_station = (
            float((at - lines[n, 0]) @ along[n]) for at, n in zip(points, (number, other), strict=True)
        )
        joints.append(Joint(other, station, other_station, cosine := float(along[number] @ along[other])))
        for end, distance in enumerate((station, spans[number] - station)):
            if distance < AT_AN_END and abs(cosine) <= CARRIES_ON:
                # At a skew, the leg's corner reaches the other's far face first.
                through = (thicknesses[other] - thicknesses[number] * abs(cosine)) / 2 / (1 - cosine**2) ** 0.5
                beyond[end], free[end] = max(beyond[end], round(through, 6)), False
    ends = (beyond[0], beyond[1]), (free[0], free[1])
    return LegShape(lines[number, 0], along[number], float(spans[number]), thicknesses[number], tuple(joints), *ends)
