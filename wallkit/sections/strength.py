"""Strength under axial load and moment, by ACI 318-19, 22.2: a stress block at 0.003, and elastoplastic bars."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from wallkit._arrays import Floats, read_only
from wallkit.codes import aci318_2019 as aci
from wallkit.errors import InputError, require_count, require_number, require_range
from wallkit.materials import ElastoplasticSteel, Material, Steel
from wallkit.quantities import amount
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import _fibre_kernel
from wallkit.sections.fibres import cut_fibres
from wallkit.sections.geometry import Section, Sense
from wallkit.sections.solver import warn_if_not_newtons
from wallkit.text import Text
from wallkit.units import tonf

# The block's edge is a ramp over twice this strain, so that the force does not jump from fibre to fibre.
EDGE_STRAIN = 1e-4
# A plane is named by c / (c + depth): 0 is pure tension, and 1 pure compression.
SEARCH_GRID = np.linspace(0, 1, 41) ** 2
TABLE_PLANES = np.append(0.8 * np.linspace(0, 1, 140) ** 2.5, 1)


@dataclass(frozen=True)
class StressBlock(Material):
    title = Text("stress block")

    fc: float

    def stress(self, strain: ArrayLike) -> Floats:
        strains = np.asarray(strain, dtype=float)
        return np.asarray(np.interp(strains, self.corner_strains(), [0, aci.BLOCK_STRESS_RATIO * self.fc]))

    def corner_strains(self) -> list[float]:
        edge = aci.CRUSHING_STRAIN * (1 - aci.stress_block_ratio(self.fc))
        return [edge - EDGE_STRAIN, edge + EDGE_STRAIN]


@dataclass(frozen=True)
class Strength:
    """The nominal strength of a section, with its compressed edge at a strain of 0.003.

    Attributes:
        axial_load: In N, with compression positive.
        moment, cross_moment: In N·m, as in `SectionState`.
        neutral_axis_depth: From the compressed edge, in m.
        steel_strain: The elongation of the farthest bar.
        factor: The strength reduction factor, phi.
    """

    axial_load: float
    moment: float
    cross_moment: float
    neutral_axis_depth: float
    steel_strain: float
    factor: float


class StrengthSolver:
    """A section bent in one sense, with its bars `steel_factor` times as strong as specified.

    `concrete` replaces the stress block.
    """

    def __init__(
        self, section: Section, sense: Sense, steel_factor: float = 1.0, concrete: Material | None = None
    ) -> None:
        def code_law(law: Material) -> Material:
            if isinstance(law, Steel):
                return ElastoplasticSteel(steel_factor * law.fy, modulus=law.modulus)
            return concrete or StressBlock(section.concrete.fc)

        self.fibres = fibres = cut_fibres(section, section.angle(sense), swap_law=code_law)
        self.depth = fibres.compressed_edge - fibres.tensioned_edge
        steel, offset = min(fibres.outermost_bars.items(), key=lambda bar: bar[1])
        self._bar_depth, self._yield_strain = fibres.compressed_edge - offset, steel.yield_strain

    def rows(self, planes: ArrayLike) -> Floats:
        """For each plane, the fields of `Strength`."""
        share = np.clip(np.array(planes, dtype=float, ndmin=1), 1e-9, 1 - 1e-12)
        neutral_axis = self.depth * share / (1 - share)
        curvatures = aci.CRUSHING_STRAIN / neutral_axis
        strains = aci.CRUSHING_STRAIN - curvatures * self.fibres.compressed_edge
        forces = _fibre_kernel.integrate(self.fibres.arrays, strains, curvatures)
        elongation = curvatures * self._bar_depth - aci.CRUSHING_STRAIN
        return np.column_stack([forces, neutral_axis, elongation, aci.flexure_factor(elongation, self._yield_strain)])

    def plane_at(self, steel_strain: float) -> float:
        neutral_axis = self._bar_depth * aci.CRUSHING_STRAIN / (aci.CRUSHING_STRAIN + steel_strain)
        return neutral_axis / (neutral_axis + self.depth)

    @property
    def corner_planes(self) -> list[float]:
        """Balanced, and where phi reaches 0.9."""
        return [self.plane_at(self._yield_strain), self.plane_at(self._yield_strain + 0.003)]

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        """Nominal: pure tension, which is negative, and pure compression."""
        return float(self._grid[0, 0]), float(self._grid[-1, 0])

    @property
    def design_axial_range(self) -> tuple[float, float]:
        tension, compression = self.axial_range
        return tension * float(self._grid[0, 5]), aci.AXIAL_CAP * compression * float(self._grid[-1, 5])

    def nominal(self, load: float) -> Strength | None:
        """None where the section cannot carry the load."""
        return next((replace(state, axial_load=load) for state in self._solve(load, factored=False)), None)

    def design_moment(self, load: float) -> float:
        """Phi M_n under a factored load; the least, where phi folds the curve. Zero outside its range of loads."""
        states = self._solve(load, factored=True) if load <= self.design_axial_range[1] * (1 + 1e-12) else []
        return min((state.factor * state.moment for state in states), default=0.0)

    def design_moments(self, loads: Floats) -> Floats:
        """`design_moment` for many loads, read off a close table of planes."""
        rows = self._table
        at, moments = rows[:, 0] * rows[:, 5], rows[:, 1] * rows[:, 5]
        span, load = np.nonzero((at[:-1, None] > loads) != (at[1:, None] > loads))
        found = np.full(len(loads), np.inf)
        shares = (loads[load] - at[span]) / (at[span + 1] - at[span])
        np.minimum.at(found, load, moments[span] + shares * (moments[span + 1] - moments[span]))
        return np.where(np.isfinite(found) & (loads <= aci.AXIAL_CAP * at[-1]), found, 0.0)

    def nominal_values(self, loads: Floats | float) -> tuple[Floats, Floats]:
        """M_n and the neutral axis's depth, likewise. The depth is the whole, under a load that is too much."""
        at, moments, _, depths = self._table[:, :4].T
        return np.interp(loads, at, moments, 0, 0), np.interp(loads, at, np.minimum(depths, self.depth))

    @cached_property
    def _table(self) -> Floats:
        return self.rows(np.union1d(TABLE_PLANES, self.corner_planes))

    @cached_property
    def _planes(self) -> Floats:
        return np.union1d(SEARCH_GRID, self.corner_planes)

    @cached_property
    def _grid(self) -> Floats:
        return self.rows(self._planes)

    def _load(self, plane: float, factored: bool) -> float:
        """The first column of `rows`, for one plane and without its arrays."""
        share = min(max(plane, 1e-9), 1 - 1e-12)
        curvature = aci.CRUSHING_STRAIN / (self.depth * share / (1 - share))
        strain = aci.CRUSHING_STRAIN - curvature * self.fibres.compressed_edge
        load = _fibre_kernel.resultants(self.fibres.arrays, strain, curvature)[0]
        elongation = curvature * self._bar_depth - aci.CRUSHING_STRAIN
        return load * float(aci.flexure_factor(elongation, self._yield_strain)) if factored else load

    def _solve(self, load: float, factored: bool) -> list[Strength]:
        above = self._grid[:, 0] * (self._grid[:, 5] if factored else 1) > load
        roots = [
            brentq(lambda plane: self._load(plane, factored) - load, *self._planes[index : index + 2], xtol=1e-9)
            for index in np.flatnonzero(above[:-1] != above[1:])
        ]
        return [Strength(*row) for row in self.rows(roots).tolist()]


def nominal_strength(section: Section, axial_load: float, sense: Sense, *, steel_factor: float = 1.0) -> Strength:
    """The nominal moment and neutral axis under an axial load, by ACI 318-19's stress block and elastoplastic bars.

    Args:
        section, sense: The section and its sense of bending; see `Section`.
        axial_load: In N, with compression positive.
        steel_factor: Multiplies the bars' yield stress; 1.25 gives the probable moment.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> round(nominal_strength(section, 1000 * tonf, "flange_in_tension").moment / (tonf * m))
        8752
    """
    require_number("axial_load", axial_load)
    warn_if_not_newtons("axial_load", axial_load)
    require_range("steel_factor", steel_factor, 0.5, 2)
    solver = StrengthSolver(section, sense, steel_factor)
    if (strength := solver.nominal(axial_load)) is None:
        low, high = (amount(limit, "tonf") for limit in solver.axial_range)
        raise InputError(
            "The axial load, {load:.0f}, is outside the section's nominal range of {low:.0f} to {high:.0f}. "
            "Reduce the load, or add concrete or bars.",
            load=amount(axial_load, "tonf"),
            low=low,
            high=high,
        )
    return strength


@dataclass(frozen=True, eq=False, repr=False)
class Interaction(ShownAsTable):
    """The axial load-moment interaction diagram of a section, in two opposite senses.

    Attributes:
        senses: Moments are positive in the first, and negative in the second.
        nominal: A closed curve from pure tension round to it again, as rows of moment in N·m and axial load in N.
        design: The same times phi, cut at 0.8 phi P_0.
        points: The `Strength` at `balanced` and at `pure bending`, keyed by the sense and that name.
    """

    senses: tuple[Sense, Sense]
    nominal: Floats
    design: Floats
    points: dict[tuple[Sense, str], Strength]

    def to_frame(self) -> pd.DataFrame:
        rows = [
            (state.axial_load / tonf, state.moment / tonf, state.neutral_axis_depth, state.factor)
            for state in self.points.values()
        ]
        index = pd.MultiIndex.from_tuples(list(self.points), names=["sense", "point"])
        return pd.DataFrame(rows, index, ["axial_load_tonf", "moment_tonf_m", "neutral_axis_m", "phi"])

    def _summary(self) -> str:
        low, high = amount(self.nominal[:, 1].min(), "tonf"), amount(self.nominal[:, 1].max(), "tonf")
        return Text(
            "Nominal strength, from {low:.0f} to {high:.0f}; φ is the strength reduction factor", low=low, high=high
        )


def interaction(section: Section, sense: Sense = "top_in_compression", *, points: int = 60) -> Interaction:
    """The nominal and design interaction diagrams, by ACI 318-19's stress block and elastoplastic bars.

    Args:
        section, sense: The section and its sense of bending; see `Section`. The opposite sense is included.
        points: About how many strain planes each sense has.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> round(interaction(section).points["top_in_compression", "balanced"].axial_load / tonf)
        10108
    """
    require_count("points", points, 5, 10_000)
    senses = sense, section.opposite(sense)
    nominal, design = [], []
    marked: dict[tuple[Sense, str], Strength] = {}
    for sign, side in zip((1, -1), senses, strict=True):
        solver = StrengthSolver(section, side)
        cap = solver.design_axial_range[1]
        # Past a share of 0.8, the whole section is compressed and little changes.
        planes = np.union1d(0.8 * np.linspace(0, 1, points) ** 1.5, [*solver.corner_planes, 1.0])
        rows = solver.rows(planes)
        curve = rows[:, [1, 0]] * [sign, 1]
        factored = curve * rows[:, 5:]
        capped = np.vstack([factored[factored[:, 1] < cap], [sign * solver.design_moment(cap), cap]])
        nominal.append(curve[::sign])
        design.append(capped[::sign])
        marked[side, Text("balanced")] = Strength(*solver.rows(solver.corner_planes[0])[0].tolist())
        if bending := solver.nominal(0.0):
            marked[side, Text("pure bending")] = bending
    return Interaction(senses, read_only(np.vstack(nominal)), read_only(np.vstack(design)), marked)
