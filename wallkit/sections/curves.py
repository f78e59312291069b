"""Moment-curvature curves, with their limit points solved for."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_count, require_range
from wallkit.quantities import amount
from wallkit.quantities.display import ShownAsTable
from wallkit.sections._fibre_kernel import overshoots
from wallkit.sections.geometry import Section, Sense, sense_text, unit_vector
from wallkit.sections.solver import NOTABLE_STRENGTH_LOSS, SectionSolver, SectionState, collapse_index
from wallkit.text import Text
from wallkit.units import tonf

CONFINED_STRAIN_LIMIT = 0.008
UNCONFINED_STRAIN_LIMIT = 0.003
# Where the last 1% of curvature before a sudden drop already loses over 1% of the moment, it is part of the drop.
SHORT_OF_A_DROP = 0.99
SEARCH_STEPS = np.linspace(0, 1, 80) ** 3


@dataclass(frozen=True)
class StrainLimits:
    """The strains that end a moment-curvature curve. The defaults are those of Lumio (2022), sections 3.3.5 and 4.1.

    Args:
        concrete: The shortening of the compressed edge: by default 0.008 where it is confined, and 0.003 where not.
        steel: The elongation of the farthest bar. A steel's own `ultimate_strain` governs if it is smaller.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> moment_curvature(section, 0, "flange_in_compression", limits=StrainLimits(steel=0.02)).stop_reason
        'the steel reached its strain limit of 0.02'
    """

    concrete: float | None = None
    steel: float = 0.03

    def __post_init__(self) -> None:
        if self.concrete is not None:
            require_range(Text("concrete strain limit"), self.concrete, 0.0005, 0.05)
        require_range(Text("steel strain limit"), self.steel, 0.001, 0.15)


@dataclass(frozen=True, eq=False, repr=False)
class MomentCurvature(ShownAsTable):
    """A moment-curvature curve and its limit points. Each is a `SectionState`, or None if the curve does not reach it.

    Attributes:
        sense, axial_load: As given. The load is in N.
        curvature, moment, cross_moment: Arrays along the curve, in 1/m and N·m, as in `SectionState`.
        concrete_strain, steel_strain: Arrays of the compressed edge's shortening and the farthest bar's elongation.
        cracking: Where the tensioned edge reaches the cracking strain (Lumio, 2022, section 4.1).
        gross_cracking: Where the uncracked elastic section does. It lies above the curve, which has no tension in it.
        first_yield: Where the first bar yields in tension.
        nominal_yield: At the first-yield curvature times M_n / M'_y, with the ultimate moment as M_n (eq. 2.6).
        ultimate, stop_reason: The end of the curve, and why it ends there.
    """

    sense: Sense
    axial_load: float
    curvature: Floats
    moment: Floats
    cross_moment: Floats
    concrete_strain: Floats
    steel_strain: Floats
    cracking: SectionState | None
    gross_cracking: SectionState | None
    first_yield: SectionState | None
    nominal_yield: SectionState | None
    ultimate: SectionState
    stop_reason: str

    def to_frame(self) -> pd.DataFrame:
        points = {
            Text("cracking"): self.cracking,
            Text("gross cracking"): self.gross_cracking,
            Text("first yield"): self.first_yield,
            Text("nominal yield"): self.nominal_yield,
            Text("ultimate"): self.ultimate,
        }
        return pd.DataFrame(map(_cells, points.values()), index=pd.Index(list(points), name="point"))

    def _summary(self) -> str:
        sense, load = sense_text(self.sense), amount(self.axial_load, "tonf")
        return Text("Moment-curvature, {sense}, under {load:.0f}; {end}", sense=sense, load=load, end=self.stop_reason)


def _cells(state: SectionState | None) -> dict[str, float | str]:
    if state is None:
        return {"reached": Text("no")}
    return {
        "reached": Text("yes"),
        "curvature_per_m": state.curvature,
        "moment_tonf_m": state.moment / tonf,
        "concrete_strain": state.concrete_strain,
        "steel_strain": state.steel_strain,
        "neutral_axis_m": state.neutral_axis_depth,
    }


def moment_curvature(
    section: Section,
    axial_load: float,
    sense: Sense,
    *,
    limits: StrainLimits | None = None,
    points: int = 150,
) -> MomentCurvature:
    """Bend a section under a constant axial load until it reaches a strain limit.

    The curve ends sooner if the section collapses: at the last state that keeps its load and 80% of its peak moment.

    Args:
        section, sense: The section and its sense of bending; see `Section`.
        axial_load: In N, with compression positive.
        limits: The strains that end the curve; by default, `StrainLimits()`.
        points: How many points the curve has, besides its limit points.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> curve = moment_curvature(section, 1000 * tonf, "flange_in_tension")
        >>> round(curve.ultimate.moment / (tonf * m)), curve.stop_reason
        (10213, 'the steel reached its strain limit of 0.03')
    """
    require_count("points", points, 10, 100_000)
    limits = limits or StrainLimits()
    solver = SectionSolver(section, axial_load, sense)
    fibres = solver.fibres
    steels = fibres.outermost_bars.items()
    crushing = limits.concrete or (CONFINED_STRAIN_LIMIT if fibres.edge_is_confined else UNCONFINED_STRAIN_LIMIT)
    ends = np.array(
        [(fibres.compressed_edge, crushing)]
        + [(offset, -min(limits.steel, steel.ultimate_strain)) for steel, offset in steels]
    )
    # No plane within the limits is steeper than the one that touches two of them.
    steepest = (crushing + limits.steel) / (fibres.compressed_edge - solver.farthest_bar)
    grid = 1.01 * steepest * SEARCH_STEPS
    ultimate = _reach_end(solver, grid, solver.trace(grid, limits=ends), ends)
    if ultimate is None:
        raise InputError(
            "The axial load alone, {load:.0f}, strains the section past its limits. "
            "Reduce the load or enlarge the section.",
            load=amount(axial_load, "tonf"),
        )
    grid, rows, ultimate = trace_to_end(solver, ultimate, ends, points)

    cracking = _reach_limit(solver, grid, rows, np.array([(fibres.tensioned_edge, -section.concrete.cracking_strain)]))
    gross_cracking = _gross_cracking(solver)
    first_yield = _reach_limit(
        solver, grid, rows, np.array([(offset, -steel.yield_strain) for steel, offset in steels])
    )
    nominal_yield = None
    if first_yield and first_yield.moment > 0:
        curvature = first_yield.curvature * max(ultimate.moment / first_yield.moment, 1.0)
        if curvature < ultimate.curvature:
            guess = float(np.interp(curvature, grid, rows[:, 0]))
            nominal_yield = solver.state(curvature, solver.trace(np.array([curvature]), guess)[0])

    marked = [state for state in (cracking, first_yield, nominal_yield) if state]
    curvatures, order = np.unique(np.append(grid, [state.curvature for state in marked]), return_index=True)
    strain, moment, cross_moment = np.concatenate([rows, *([_row(state)] for state in marked)]).take(order, axis=0).T
    return MomentCurvature(
        sense,
        float(axial_load),
        read_only(curvatures),
        read_only(moment),
        read_only(cross_moment),
        read_only(strain + curvatures * fibres.compressed_edge),
        read_only(-(strain + curvatures * solver.farthest_bar)),
        cracking,
        gross_cracking if 0 < gross_cracking.curvature < ultimate.curvature else None,
        first_yield,
        nominal_yield,
        ultimate,
        _stop_reason(ultimate, ends, moment.max()),
    )


def _gross_cracking(solver: SectionSolver) -> SectionState:
    """The elastic gross section with its tensioned edge at the modulus of rupture."""
    section, concrete = solver.section, solver.section.concrete
    strain = solver.load / (concrete.modulus * section.area)
    curvature = (strain + concrete.cracking_strain) / -solver.fibres.tensioned_edge
    x, y = normal = unit_vector(solver.angle)
    moments = concrete.modulus * curvature * section._inertia_tensor @ normal
    return solver.state(curvature, np.array([strain, moments @ normal, moments[0] * y - moments[1] * x]))


def _row(state: SectionState) -> list[float]:
    return [state.centroid_strain, state.moment, state.cross_moment]


def trace_to_end(
    solver: SectionSolver, end: SectionState | float, limits: Floats, points: int, through_collapse: bool = False
) -> tuple[Floats, Floats, SectionState]:
    """Curvatures, rows and the last state on the way to `end`, stopping at one of `limits` or before a collapse."""
    while True:
        # Squared spacing puts a third of the points before yield, where the curve bends.
        grid = (end.curvature if isinstance(end, SectionState) else end) * (np.arange(points) / (points - 1)) ** 2
        # An end that was solved for may lie on the brink of a jump, so it is not solved again.
        rows = solver.trace(grid[:-1] if isinstance(end, SectionState) else grid, limits=limits)
        # Finer steps may meet a failure that coarser ones stepped over.
        if earlier := (_reach_limit if through_collapse else _reach_end)(solver, grid, rows, limits):
            end = earlier
        elif isinstance(end, SectionState):
            return grid, np.concatenate([rows, [_row(end)]]), end
        else:
            return grid, rows, solver.state(end, rows[-1])


def _reach_end(solver: SectionSolver, curvatures: Floats, rows: Floats, limits: Floats) -> SectionState | None:
    """As `_reach_limit`, or the last state before a collapse if that comes first."""
    curvatures, least_moment = curvatures[: len(rows)], -math.inf
    if end := _reach_limit(solver, curvatures, rows, limits):
        curvatures, rows = np.append(curvatures[:-1], end.curvature), np.concatenate([rows[:-1], [_row(end)]])
    if (fallen := collapse_index(solver, rows[:, 1])) is not None:
        peak = _peak(solver, curvatures[: fallen + 1], rows[: fallen + 1])
        # A hair short of the full loss, which no rounding of the peak can then pass.
        least_moment = peak.moment - 0.9999 * NOTABLE_STRENGTH_LOSS * abs(peak.moment)
        later = np.flatnonzero(curvatures[: fallen + 1] > peak.curvature)
        falling = np.append(peak.curvature, curvatures[later]), np.concatenate([[_row(peak)], rows[later]])
        end = _reach_limit(solver, *falling, limits, least_moment) or peak
    if end is None or _limit_reached(end, limits) is not None or end.moment - least_moment < 1e-6 * solver.moment_scale:
        return end
    curvature = SHORT_OF_A_DROP * end.curvature
    before = curvatures < curvature
    known = np.append(curvatures[before], end.curvature), np.append(rows[before, 0], end.centroid_strain)
    short = solver.state(curvature, solver.trace(np.array([curvature]), float(np.interp(curvature, *known)))[0])
    return short if end.moment < SHORT_OF_A_DROP * short.moment else end


def _peak(solver: SectionSolver, curvatures: Floats, rows: Floats) -> SectionState:
    """Closed in on, so that it does not depend on the steps."""
    top = int(np.nanargmax(rows[:, 1]))
    for _ in range(3):
        before, after = max(top - 1, 0), min(top + 1, len(rows) - 1)
        curvatures = np.linspace(curvatures[before], curvatures[after], 11)
        rows = solver.trace(curvatures, rows[before, 0])
        top = int(np.nanargmax(rows[:, 1]))
    return solver.state(float(curvatures[top]), rows[top])


def _reach_limit(
    solver: SectionSolver, curvatures: Floats, rows: Floats, limits: Floats, least_moment: float = -math.inf
) -> SectionState | None:
    """The last state in equilibrium within `limits` and above `least_moment`; None if it is at the start, or never."""
    shares = overshoots(rows, curvatures, limits, least_moment, solver.moment_scale)
    index = int((shares > 0).argmax())
    if index == 0:
        return None
    last, last_row, edge = curvatures.item(index - 1), rows[index - 1], solver.fibres.compressed_edge

    def overshoot(curvature: float) -> float:
        nonlocal last, last_row
        trial = np.array([curvature])
        row = solver.trace(trial, last_row.item(0) + last * edge - curvature * edge)
        share = overshoots(row, trial, limits, least_moment, solver.moment_scale).item()
        if share <= 1e-9 and curvature > last:
            last, last_row = curvature, row[0]
        return share

    # Where the section snaps or loses its load, this closes on the jump instead of on a root.
    ends = {last: min(shares.item(index - 1), -1e-12), curvatures.item(index): shares.item(index)}
    brentq(lambda curvature: ends.get(curvature) or overshoot(curvature), *ends, xtol=1e-16, rtol=1e-10, maxiter=200)
    return solver.state(last, last_row)


def _limit_reached(state: SectionState, limits: Floats) -> int | None:
    usage = [(state.centroid_strain + state.curvature * offset) / limit for offset, limit in limits.tolist()]
    # Where concrete is crushing, the last small jump may be the one that passes the limit.
    return usage.index(max(usage)) if max(usage) >= 0.99 else None


def _stop_reason(ultimate: SectionState, ends: Floats, peak_moment: float) -> Text:
    if (limit := _limit_reached(ultimate, ends)) == 0:
        return Text("the concrete reached its strain limit of {strain:.3g}", strain=ends[0, 1])
    if limit is not None:
        return Text("the steel reached its strain limit of {strain:.3g}", strain=-ends[limit, 1])
    if peak_moment > 0 and ultimate.moment < (1 - 0.99 * NOTABLE_STRENGTH_LOSS) * peak_moment:
        return Text(
            "the compression zone failed before any strain limit, after a loss of {loss:.0%} of the peak moment",
            loss=NOTABLE_STRENGTH_LOSS,
        )
    return Text("the compression zone failed before any strain limit")
