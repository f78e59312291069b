"""Where each copy of a part lies, and what its members are called."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from wallkit.structures.building.layout import Point
from wallkit.structures.building.version2.member_schema import CopyEntry

DECIMALS = 9


def rounded(point: complex) -> Point:
    """Without the noise of arithmetic, so that a mirrored wall ends just where its neighbour does."""
    return round(point.real, DECIMALS) + 0.0, round(point.imag, DECIMALS) + 0.0


@dataclass(frozen=True)
class Copy:
    """With no `entry`, it stands for the members outside any part, which stay as they are written."""

    part: str = ""
    label: str = ""
    entry: CopyEntry | None = None

    def name(self, name: str) -> str:
        return f"{name}-{self.label}" if self.entry and name else name

    def point(self, point: Sequence[float]) -> Point:
        return rounded(_moved(complex(*point), self.entry)) if self.entry else (point[0], point[1])

    def points(self, points: Iterable[Sequence[float]]) -> tuple[Point, ...]:
        return tuple(map(self.point, points))

    def angle(self, degrees: float) -> float:
        if not self.entry:
            return degrees
        turned = _moved(cmath.rect(1, math.radians(degrees)), self.entry) - _moved(0, self.entry)
        return round(math.degrees(cmath.phase(turned)), DECIMALS) % 180


def _moved(point: complex, entry: CopyEntry) -> complex:
    """Mirrored, then turned, then shifted."""
    if entry.mirror_x_m is not None:
        point = complex(2 * entry.mirror_x_m - point.real, point.imag)
    if entry.mirror_y_m is not None:
        point = complex(point.real, 2 * entry.mirror_y_m - point.imag)
    if entry.mirror_line_m:
        start, end = (complex(*each) for each in entry.mirror_line_m)
        point = start + (point - start).conjugate() * cmath.rect(1, 2 * cmath.phase(end - start))
    centre = complex(*entry.about_m)
    return centre + (point - centre) * cmath.rect(1, math.radians(entry.rotation_deg)) + complex(*entry.shift_m)
