"""Feed the stepping kernel and read its results back."""

import math
from dataclasses import dataclass

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import ConvergenceError
from wallkit.structures.hinged._equilibrium_kernel import hinge_set
from wallkit.structures.hinged._march_kernel import Floors, Trace, march
from wallkit.structures.hinged.response import YieldEvent, base_shears
from wallkit.structures.hinged.system import DIRECTIONS, WallSystem
from wallkit.text import Text

MAX_ITERATIONS = 30
# 240 MB. With the arrays that are derived from them, a result stays under a gigabyte.
MAX_STORED_VALUES = 30_000_000


@dataclass(frozen=True)
class Marched:
    steps: Trace
    yield_states: Trace
    yields: tuple[YieldEvent, ...]
    halvings: int


def most_steps(system: WallSystem) -> int:
    """How many steps of this system may be stored."""
    return MAX_STORED_VALUES // (3 * len(system.storey_heights) + 2 * len(system._condensed.hinge_lengths) + 4)


def march_static(system: WallSystem, shape: Floats, compliance: Floats, roof_displacements: Floats) -> Marched:
    """Floor displacements are `shape * roof displacement + compliance @ rotations`."""
    none = np.zeros(len(shape))
    floors = _floors(system, False, system._condensed.moment_rate, shape, none, none, compliance)
    return _march(system, floors, roof_displacements, None)


def march_dynamic(system: WallSystem, modal_damping: Floats, ground: Floats, dt: float, parts: int) -> Marched:
    """Each step is taken in `parts`, a power of two. Positions and velocities come back as modal coordinates."""
    squares, shapes = system._modes
    moment_rate = system._condensed.moment_rate @ shapes
    load = -np.array(system.floor_masses) @ shapes
    floors = _floors(system, True, moment_rate, load, squares, modal_damping, np.zeros(moment_rate.T.shape))
    return _march(system, floors, ground, dt, parts)


def _floors(
    system: WallSystem,
    dynamic: bool,
    moment_rate: Floats,
    load: Floats,
    stiffness: Floats,
    damping: Floats,
    compliance: Floats,
) -> Floors:
    # Fresh C-ordered copies give every call one signature, and so one compilation.
    given = (moment_rate, system._condensed.hinge_stiffness, load, stiffness, damping, compliance, [np.nan])
    return Floors(dynamic, *(np.array(array, dtype=float, order="C") for array in given), *np.zeros((8, len(load))))


def _trace(rows: int, floors: Floors) -> Trace:
    hinges, size = floors.moment_rate.shape
    return Trace(np.full(rows, np.nan), *(np.zeros((rows, columns)) for columns in (size, size, hinges, hinges)))


def _march(system: WallSystem, floors: Floors, drive: Floats, dt: float | None, parts: int = 1) -> Marched:
    model = system._condensed
    bases = np.array([wall.hinges.start for wall in model.walls.values()], dtype=np.int64)
    steps, states = _trace(len(drive), floors), _trace(2 * len(bases), floors)
    hinges = hinge_set(model.hinge_rules, model.hinge_lengths)
    halvings = march(floors, hinges, drive, dt or 1.0, 1 / parts, MAX_ITERATIONS, bases, steps, states)
    if math.isnan(steps.instant[-1]):
        failed = int(np.argmax(np.isnan(steps.instant)))
        where = f"t = {failed * dt:.4g} s" if dt else Text("a roof displacement of {at:.4g} m", at=drive[failed])
        raise ConvergenceError(
            "The hinges found no equilibrium at {where}, even in a thousandth of a step. "
            "A mechanism may have formed: give the hinges some post-yield stiffness.",
            where=where,
        )

    displacements = states.position if dt is None else states.position @ system.mode_shapes.T
    shears, instants = base_shears(system, displacements, states.curvature, states.moment), states.instant.tolist()
    events = []
    # Rounded, so that twin walls keep their order whatever the last digits say.
    for _, row in sorted((round(instant, 6), row) for row, instant in enumerate(instants) if not math.isnan(instant)):
        index, side = divmod(row, 2)
        wall, base = system.walls[index], (row, bases[index])
        values = map(float, (displacements[row, -1], shears[row, index], states.moment[base], states.curvature[base]))
        events.append(YieldEvent(wall.name, DIRECTIONS[side], wall.senses[side], dt and instants[row] * dt, *values))
    return Marched(steps, states, tuple(events), halvings)
