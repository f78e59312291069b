"""From a roof displacement to the strains at a wall's base, as in Cáceres (2012), section 2.2."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_range
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import Section, SectionState, StrainLimits, moment_curvature
from wallkit.sections.curves import trace_to_end
from wallkit.sections.geometry import Sense
from wallkit.sections.solver import SectionSolver
from wallkit.units import tonf

STEPS = 120


@dataclass(frozen=True, eq=False, repr=False)
class StrainDemand(ShownAsTable):
    """A section bent to `curvature`. Where it fails first, `past_the_end` is true and `state` is its last.

    `path` holds rows of (curvature, concrete strain) on the way there.
    """

    section: Section
    axial_load: float
    sense: Sense
    curvature: float
    state: SectionState
    past_the_end: bool
    path: Floats

    def to_frame(self) -> pd.DataFrame:
        state = self.state
        row = {"curvature_per_m": state.curvature, "concrete_strain": state.concrete_strain}
        row |= {"steel_strain": state.steel_strain, "neutral_axis_m": state.neutral_axis_depth}
        return pd.DataFrame([row | {"moment_tonf_m": state.moment / tonf}])

    def _summary(self) -> str:
        demand = f"Demand of {self.curvature:.3g} 1/m under {self.axial_load / tonf:.0f} tonf"
        return f"{demand}: it passes the end of the curve, whose last state this is" if self.past_the_end else demand


def strain_demand(
    section: Section, axial_load: float, sense: Sense, curvature: float, *, through_collapse: bool = False
) -> StrainDemand:
    """The curve has no limit on concrete strain. It ends where a bar breaks, or before the section collapses.

    `through_collapse` goes on as Cáceres does, whatever moment is left, for as long as the axial load is carried.
    """
    solver = SectionSolver(section, axial_load, sense)
    require_range("curvature", curvature, 1e-9, 1, "1/m")
    breaks = np.array([(offset, -steel.ultimate_strain) for steel, offset in solver.fibres.outermost_bars.items()])
    grid, rows, state = trace_to_end(solver, float(curvature), breaks, STEPS, through_collapse)
    path = read_only(np.column_stack([grid, rows[:, 0] + grid * solver.fibres.compressed_edge]))
    return StrainDemand(section, float(axial_load), sense, float(curvature), state, state.curvature < curvature, path)


def bohl_adebar_hinge_length(wall_length: float, shear_span: float, load_ratio: float) -> float:
    """Bohl and Adebar (2011). `shear_span` is the height of zero moment, and `load_ratio` is P / (f'c A_g)."""
    require_range("wall_length", wall_length, 0.2, 100, "m")
    require_range("shear_span", shear_span, 0, 1000, "m")
    require_range("load_ratio", load_ratio, -1, 10)
    if load_ratio >= 0.66:
        raise InputError(
            f"Bohl and Adebar's hinge has no length left at an axial load of {load_ratio:.2f} f'c Ag. "
            "Reduce the load below two thirds, or give the hinge's length."
        )
    return min((0.2 * wall_length + 0.05 * shear_span) * (1 - 1.5 * load_ratio), 0.8 * wall_length)


def elastic_limit(section: Section, axial_load: float, sense: Sense) -> SectionState:
    """First yield of the bars, or a concrete strain of 0.003 if that comes sooner."""
    curve = moment_curvature(section, axial_load, sense, limits=StrainLimits(0.003), points=30)
    return curve.first_yield or curve.ultimate


def cracking_factor(section: Section, axial_load: float, sense: Sense) -> float:
    """The secant stiffness to the `elastic_limit`, over that of the gross section."""
    limit = elastic_limit(section, axial_load, sense)
    return limit.moment / limit.curvature / (section.concrete.modulus * section.inertia(sense))
