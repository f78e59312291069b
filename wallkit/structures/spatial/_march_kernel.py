"""Equilibrium of a model of fibre panels, step by step: under a controlled displacement, or a ground motion."""

from typing import NamedTuple

from wallkit._arrays import Floats, Ints
from wallkit._jit import inner_kernel, leaf_kernel
from wallkit.structures.spatial import _panel_kernel as panel
from wallkit.structures.spatial._panel_kernel import Panels
from wallkit.structures.spatial._skyline_kernel import eliminate, factor, substitute

STANDING, CRUSHED, TOPPLED, SPENT, UNSOLVED = range(5)
# Rows of `Frame.vectors`, and entries of `Frame.scalars`.
DISPLACEMENT, LOAD, PATTERN, RESIDUAL, STEP, CONDENSED, INVERSE_PIVOT, PER_TOLERANCE, VECTORS = range(9)
LOAD_FACTOR, LONGEST_MOVE, IS_FACTORED, PATTERN_WORK, FALLEN, SCALARS = range(6)

MAX_TRIALS = 600
# The factor is kept while each iteration cuts the residual to this share.
SLOW = 0.2
# A push waits at its displacement for this many solutions at most, while strength is lost suddenly.
MAX_WAITS = 400
# The roof is brought this near to its target, in m, unless it snaps back through that many approaches.
NEAR_ENOUGH, MAX_APPROACHES = 1e-9, 6
# The displacement of a pattern whose loads add up to one, over the roof's.
LEAST_PACE = 0.2
# A storey of a wall has fallen when it has shortened, or slid, by this share of its gauge length.
FALLEN_STRAIN, FALLEN_SLIDE = 0.05, 0.25


class Sparse(NamedTuple):
    """A matrix by its rows' entries."""

    start: Ints
    column: Ints
    value: Floats


class Frame(NamedTuple):
    """All of a model but its panels. A tier is the panels of one wall between two levels."""

    vectors: Floats
    scalars: Floats
    linear: Sparse
    """What never changes: P-delta, and in a time history the inertia and the damping."""
    matrix: Floats
    first: Ints
    origin: Ints
    tier_start: Ints
    tier_load: Floats
    tier_gauge: Floats
    share: Floats
    """Each panel's share of its tier's area."""
    drift_limits: Floats
    """By storey and sway: how far a floor may move from the one below before the structure counts as toppled."""


class Gravity(NamedTuple):
    """The constant loads and their P-delta, whose potential the readings count."""

    loads: Floats
    tilting: Sparse


@inner_kernel
def _try(panels: Panels, frame: Frame) -> float:
    """Find the residual, and give its largest entry over the tolerance."""
    vectors, linear, count = frame.vectors, frame.linear, len(frame.first)
    for i in range(count):
        total = vectors[LOAD, i] + frame.scalars[LOAD_FACTOR] * vectors[PATTERN, i]
        for at in range(linear.start[i], linear.start[i + 1]):
            total -= linear.value[at] * vectors[DISPLACEMENT, linear.column[at]]
        vectors[RESIDUAL, i] = total
    panel.resist(panels, vectors[DISPLACEMENT], vectors[RESIDUAL])
    error = 0.0
    for i in range(count):
        size = abs(vectors[RESIDUAL, i]) * vectors[PER_TOLERANCE, i]
        error = error if size <= error else size if size == size else 1e300
    return error


@inner_kernel
def refactor(panels: Panels, frame: Frame, inverse_pivots: Floats) -> None:
    matrix, linear = frame.matrix, frame.linear
    for at in range(len(matrix)):
        matrix[at] = 0.0
    for i in range(len(frame.first)):
        for at in range(linear.start[i], linear.start[i + 1]):
            if linear.column[at] <= i:
                matrix[frame.origin[i] + linear.column[at]] += linear.value[at]
    panel.stiffen(panels, matrix, frame.origin)
    factor(matrix, frame.first, frame.origin, inverse_pivots)


@leaf_kernel
def _added_load(frame: Frame, move: float) -> tuple[float, float]:
    """What the load factor gains in a step that moves the last freedom about that far; and a sign for `_signed`.

    What is held is the pattern's own displacement, and not the last freedom's. The step then lowers the potential
    energy, even where the roof would snap back.
    """
    vectors, last = frame.vectors, len(frame.first) - 1
    rising = falling = rising_load = falling_load = negatives = 0.0
    for i in range(last + 1):
        inverse, load = vectors[INVERSE_PIVOT, i], vectors[CONDENSED, i]
        up, down = load * max(inverse, 0.0), load * max(-inverse, 0.0)
        rising, rising_load = rising + up * load, rising_load + up * vectors[STEP, i]
        falling, falling_load = falling + down * load, falling_load + down * vectors[STEP, i]
        negatives += inverse < 0
    # One falling branch is stable under that control, if the rest does not spring back faster.
    sign = -1.0 if negatives == 1 and falling > 1.0001 * rising else 1.0
    flexibility = rising + sign * falling
    roof = vectors[CONDENSED, last] * _signed(vectors[INVERSE_PIVOT, last], sign)
    pace = min(max(flexibility / roof, LEAST_PACE), 1.0)
    return (pace * move - rising_load - sign * falling_load) / flexibility, sign


@leaf_kernel
def _signed(inverse_pivot: float, sign: float) -> float:
    """With a sign of 1 it is taken by its size, so that an unstable structure is solved towards its fall."""
    return inverse_pivot if inverse_pivot > 0 else -sign * inverse_pivot


@inner_kernel
def _aim(panels: Panels, frame: Frame, controlled: bool, move: float) -> float:
    """Solve for a step, in which a controlled last freedom aims at that move. Give the residual's work along it."""
    vectors, scalars, last = frame.vectors, frame.scalars, len(frame.first) - 1
    if not scalars[IS_FACTORED]:
        refactor(panels, frame, vectors[INVERSE_PIVOT])
        for i in range(last + 1):
            vectors[CONDENSED, i] = vectors[PATTERN, i]
        if controlled:
            eliminate(frame.matrix, frame.first, frame.origin, vectors[CONDENSED])
        scalars[IS_FACTORED] = 1
    for i in range(last + 1):
        vectors[STEP, i] = vectors[RESIDUAL, i]
    eliminate(frame.matrix, frame.first, frame.origin, vectors[STEP])
    added, sign = _added_load(frame, move) if controlled else (0.0, 1.0)
    for i in range(last + 1):
        vectors[STEP, i] += added * vectors[CONDENSED, i]
        vectors[STEP, i] *= _signed(vectors[INVERSE_PIVOT, i], sign)
    substitute(frame.matrix, frame.first, frame.origin, vectors[STEP])
    scalars[LOAD_FACTOR] += added
    work = 0.0
    for i in range(last + 1):
        work += vectors[STEP, i] * (vectors[RESIDUAL, i] + added * vectors[PATTERN, i])
    return work


@leaf_kernel
def _status(panels: Panels, frame: Frame) -> int:
    """Whether it stands. The first tier that can no longer carry its load is noted."""
    state = panels.state
    for tier in range(len(frame.tier_load)):
        capacity = shortening = slide = 0.0
        for p in range(frame.tier_start[tier], frame.tier_start[tier + 1]):
            capacity += state[p, panel.CAPACITY]
            shortening += frame.share[p] * state[p, panel.MEAN_STRAIN] * state[p, panel.LENGTH]
            slide = max(slide, abs(state[p, panel.SLIP]))
        gauge = frame.tier_gauge[tier]
        gone = shortening > FALLEN_STRAIN * gauge or slide > FALLEN_SLIDE * gauge
        if gone or capacity < frame.tier_load[tier] or (frame.tier_load[tier] < 0 and -shortening > gauge):
            frame.scalars[FALLEN] = tier
            return CRUSHED
    storeys, sways = frame.drift_limits.shape
    for sway in range(sways):
        below = 0.0
        for storey in range(storeys):
            moved = frame.vectors[DISPLACEMENT, len(frame.first) + (storey - storeys) * sways + sway]
            if abs(moved - below) > frame.drift_limits[storey, sway]:
                return TOPPLED
            below = moved
    return STANDING


@inner_kernel
def _balance(panels: Panels, frame: Frame, controlled: bool, move: float) -> int:
    """Newton's method on a factor that is kept while it serves, with a secant search along a step that overshoots."""
    vectors, scalars, count = frame.vectors, frame.scalars, len(frame.first)
    error, trials = 1e300, 0
    while trials < MAX_TRIALS:
        downhill = _aim(panels, frame, controlled, move)
        longest = 1e-300
        for i in range(count):
            longest = max(longest, abs(vectors[STEP, i]))
        length = min((scalars[LONGEST_MOVE] + 5 * abs(move)) / longest, 1.0)
        taken, low, high, low_work, high_work = 0.0, 0.0, 0.0, downhill, 0.0
        for _ in range(20):
            for i in range(count):
                vectors[DISPLACEMENT, i] += (length - taken) * vectors[STEP, i]
            taken, now, work, trials = length, _try(panels, frame), 0.0, trials + 1
            if now <= 1:
                return STANDING
            for i in range(count):
                work += vectors[STEP, i] * vectors[RESIDUAL, i]
            if move or downhill <= 0 or abs(work) <= 0.5 * downhill or (work > 0 and high == 0):
                break
            if work > 0:
                low, low_work = length, work
            else:
                high, high_work = length, work
            length = low + (high - low) * min(max(low_work / (low_work - high_work), 0.1), 0.9)
        if now > SLOW * error or taken != 1 or (move and now > 30):
            scalars[IS_FACTORED] = 0
        error, move = now, 0.0
        # Every step goes downhill, so a search that leads this far is a fall.
        if trials > 30 and _status(panels, frame) != STANDING:
            return _status(panels, frame)
    return UNSOLVED


@inner_kernel
def _accept(panels: Panels, frame: Frame, instant: float, span: float) -> tuple[int, bool]:
    """Commit the trial. Give the status, and whether strength was lost suddenly."""
    sudden = panel.commit(panels, instant, span)
    return _status(panels, frame), sudden


@inner_kernel
def _read(panels: Panels, frame: Frame, gravity: Gravity, probes: Sparse, readings: Floats, step: int) -> None:
    """A probe's columns number the freedoms, and then the panels' states. The last reading is the energy taken up."""
    count, width = frame.vectors.shape[1], panel.PANEL_COLUMNS
    for probe in range(len(probes.start) - 1):
        total = 0.0
        for at in range(probes.start[probe], probes.start[probe + 1]):
            i = probes.column[at]
            value = frame.vectors[DISPLACEMENT, i] if i < count else panels.state[divmod(i - count, width)]
            total += probes.value[at] * value
        readings[step, probe] = total
    work = 0.0
    for p in range(len(panels.state)):
        work += panels.state[p, panel.WORK]
    for i in range(len(frame.first)):
        force = -gravity.loads[i]
        for at in range(gravity.tilting.start[i], gravity.tilting.start[i + 1]):
            force += gravity.tilting.value[at] * frame.vectors[DISPLACEMENT, gravity.tilting.column[at]] / 2
        work += force * frame.vectors[DISPLACEMENT, i]
    readings[step, -1] = work


@inner_kernel
def _settle(panels: Panels, frame: Frame, controlled: bool, target: float, instant: float) -> int:
    """Take a controlled last freedom to the target, and then wait there while strength is being lost."""
    vectors, scalars, span, last = frame.vectors, frame.scalars, 1.0, len(frame.first) - 1
    for _ in range(MAX_WAITS):
        force, before, after = scalars[LOAD_FACTOR], 0.0, 0.0
        for i in range(len(frame.first)):
            before += vectors[PATTERN, i] * vectors[DISPLACEMENT, i]
        for approach in range(MAX_APPROACHES):
            gap = target - vectors[DISPLACEMENT, last]
            move = gap if controlled and abs(gap) > NEAR_ENOUGH else 0.0
            if approach and not move:
                break
            status = _balance(panels, frame, controlled, move)
            if status != STANDING:
                return status
        for i in range(len(frame.first)):
            after += vectors[PATTERN, i] * vectors[DISPLACEMENT, i]
        scalars[PATTERN_WORK] += (force + scalars[LOAD_FACTOR]) / 2 * (after - before)
        status, sudden = _accept(panels, frame, instant, span)
        if status != STANDING or not sudden:
            return status
        span = 0.0
        _try(panels, frame)
    return UNSOLVED


@inner_kernel
def stand(panels: Panels, frame: Frame) -> int:
    """Take the constant load."""
    _try(panels, frame)
    return _settle(panels, frame, False, 0.0, 0.0)


@inner_kernel
def push(
    panels: Panels, frame: Frame, path: Floats, probes: Sparse, readings: Floats, pattern: Floats, gravity: Gravity,
    held: bool,
) -> tuple[int, int]:  # fmt: skip
    """Take the last freedom along a path, writing the pattern's factor and work. Give the steps made, and the end.

    Unless a jack holds it, a structure that would have to be pulled back has no strength left.
    """
    frame.scalars[IS_FACTORED] = 0
    _read(panels, frame, gravity, probes, readings, 0)
    start = frame.vectors[DISPLACEMENT, len(frame.first) - 1] - path[0]
    for step in range(1, len(path)):
        status = _settle(panels, frame, True, start + path[step], float(step))
        if status != STANDING:
            return step, status
        if not held and frame.scalars[LOAD_FACTOR] * path[step] < 0:
            return step, SPENT
        _read(panels, frame, gravity, probes, readings, step)
        pattern[step, 0], pattern[step, 1] = frame.scalars[LOAD_FACTOR], frame.scalars[PATTERN_WORK]
    return len(path), STANDING


class Floors(NamedTuple):
    """The last freedoms, which have the mass."""

    masses: Floats
    damping: Floats
    motion: Floats
    """Rows of their velocities and accelerations, and of their displacements at the last step."""


@inner_kernel
def shake(
    panels: Panels, frame: Frame, floors: Floors, ground: Floats, dt: float, probes: Sparse, readings: Floats,
    velocities: Floats, gravity: Gravity,
) -> tuple[int, int]:  # fmt: skip
    """Newmark's average acceleration, whose effective stiffness is in `frame.linear`. It ends as `push` does."""
    vectors, masses, count = frame.vectors, floors.masses, len(floors.masses)
    velocity, acceleration, last = floors.motion[0], floors.motion[1], floors.motion[2]
    base = len(frame.first) - count
    for i in range(count):
        last[i] = vectors[DISPLACEMENT, base + i]
        acceleration[i] = -ground[0]
    _try(panels, frame)
    frame.scalars[IS_FACTORED] = 0
    _read(panels, frame, gravity, probes, readings, 0)
    for step in range(1, len(ground)):
        for i in range(count):
            load = masses[i] * (4 / dt * (last[i] / dt + velocity[i]) + acceleration[i] - ground[step])
            for j in range(count):
                load += floors.damping[i, j] * (2 / dt * last[j] + velocity[j])
            vectors[RESIDUAL, base + i] += load - vectors[LOAD, base + i]
            vectors[LOAD, base + i] = load
        status = _balance(panels, frame, False, 0.0)
        if status != STANDING:
            return step, status
        status = _accept(panels, frame, float(step), 1.0)[0]
        _read(panels, frame, gravity, probes, readings, step)
        for i in range(count):
            now = vectors[DISPLACEMENT, base + i]
            gained = 2 / dt * (now - last[i]) - 2 * velocity[i]
            velocity[i], acceleration[i], last[i] = velocity[i] + gained, 2 / dt * gained - acceleration[i], now
            velocities[step, i] = velocity[i]
        if status != STANDING:
            return step + 1, status
    return len(ground), STANDING
