"""The last step: pushovers and time histories, and what they reach. No verdict rests on them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from wallkit.assessment.notes import NONLINEAR_ANALYSIS, Notes
from wallkit.design.checks import Check, Kind, Part
from wallkit.design.leg_state import leg_shear_strength
from wallkit.quantities import Text
from wallkit.records import Record
from wallkit.sections import WallSection
from wallkit.structures import Building, Pushover, TimeHistory, pushover, time_history
from wallkit.structures.hinged.response import Response


class Reached(NamedTuple):
    planar: dict[str, Building]
    pushovers: dict[tuple[str, str], Pushover]
    histories: dict[tuple[str, str], TimeHistory]
    checks: dict[str, list[Check]]
    notes: Notes


def push_and_shake(
    building: Building, axes: Iterable[str], roofs: Mapping[str, float], records: Mapping[str, Record], damping: float
) -> Reached:
    """Where the roof displacement is not known, a push stops at first yield."""
    planar, pushovers, histories, notes = {}, {}, {}, Notes()
    checks: dict[str, list[Check]] = defaultdict(list)
    for axis in axes:
        with notes.attempt(NONLINEAR_ANALYSIS, Text("nonlinear analysis along {axis}", axis=axis)):
            walls = building.along(axis) if building.plan else building
            system, roof = walls.wall_system(), roofs.get(axis)
            planar[axis], drift = walls, roof / walls.height if roof else None
            for way, step in _pushes(axis).items():
                push = pushovers[axis, way] = pushover(system, drift, direction=way, stop_at_yield=not roof)
                for name in system.names if roof else ():
                    checks[name] += _response_checks(walls, name, push, Part(step))
            for label, record in records.items():
                step = Text("{record} along {axis}", record=label, axis=axis)
                with notes.attempt(NONLINEAR_ANALYSIS, step):
                    history = histories[axis, label] = time_history(system, record, damping=damping)
                    for name in system.names:
                        checks[name] += _response_checks(walls, name, history, Part(step))
    return Reached(planar, pushovers, histories, checks, notes)


def _pushes(axis: str) -> dict[str, Text]:
    return {
        "positive": Text("positive push along {axis}", axis=axis),
        "negative": Text("negative push along {axis}", axis=axis),
    }


def _response_checks(walls: Building, wall: str, response: Response, part: Part) -> Iterator[Check]:
    """The base's curvature against the end of its section's curve, and its shear against V_n."""
    found, curvature = walls.wall(wall), response.base_curvature(wall)
    ends = [walls.moment_curvature(wall, sense).ultimate.curvature for sense in found.senses]
    usage = max(curvature.max() / ends[0], -curvature.min() / ends[1])
    yield part.check(Kind.STRAIN, Text("curvature over ultimate"), Text("strain limits"), float(usage), 1.0, "-")
    section = found.section
    if isinstance(section, WallSection):
        name = "web" if section.angle(found.senses[0]) % 180 else "flange"
        if leg := section.legs.get(name):
            each = leg_shear_strength(leg, walls.height, section.concrete.fc, section.steel.fy)
            strength = section.leg_count(name) * each
            shear = float(np.abs(response.base_shear(wall)).max())
            yield part.check(Kind.SHEAR, Text("shear reached"), "ACI 18.10.4", shear, strength, "tonf")
