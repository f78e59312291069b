"""From a roof displacement to the strains at a wall's base, as in Cáceres (2012), section 2.2."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wallkit._arrays import Floats, read_only
from wallkit.errors import InputError, require_range
from wallkit.quantities import Text, amount
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import Section, SectionState, StrainLimits, moment_curvature
from wallkit.sections.curves import trace_to_end
from wallkit.sections.geometry import Sense
from wallkit.sections.solver import SectionSolver
from wallkit.units import tonf

STEPS = 120


@dataclass(frozen=True, eq=False, repr=False)
class StrainDemand(ShownAsTable):
    """The strains of a section that is bent to a given curvature.

    Attributes:
        section, axial_load, sense, curvature: What was asked of `strain_demand`.
        state: Its strains, neutral axis and moment there, or at the end of its curve if that comes first.
        past_the_end: Whether the section failed before that curvature.
        path: Rows of curvature (1/m) and concrete strain, on the way there.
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
        curvature, load = amount(self.curvature, "per_m"), amount(self.axial_load, "tonf")
        demand = Text("Demand of {curvature:.3g} under {load:.0f}", curvature=curvature, load=load)
        if self.past_the_end:
            return Text("{demand}: it passes the end of the curve, whose last state this is", demand=demand)
        return demand


def strain_demand(
    section: Section, axial_load: float, sense: Sense, curvature: float, *, through_collapse: bool = False
) -> StrainDemand:
    """Bend a section to a curvature, and find its strains.

    The concrete's strain is not limited. The curve ends where a bar breaks, or just before the section collapses.

    Args:
        section: Any section.
        axial_load: In N, positive in compression.
        sense: Of bending, such as `flange_in_tension`.
        curvature: In 1/m.
        through_collapse: Go on for as long as the axial load is carried, whatever moment is left, as Cáceres does.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> round(strain_demand(section, 1000 * tonf, "flange_in_tension", 0.001).state.concrete_strain, 4)
        0.0018
    """
    solver = SectionSolver(section, axial_load, sense)
    require_range("curvature", curvature, 1e-9, 1, "1/m")
    breaks = np.array([(offset, -steel.ultimate_strain) for steel, offset in solver.fibres.outermost_bars.items()])
    grid, rows, state = trace_to_end(solver, float(curvature), breaks, STEPS, through_collapse)
    path = read_only(np.column_stack([grid, rows[:, 0] + grid * solver.fibres.compressed_edge]))
    return StrainDemand(section, float(axial_load), sense, float(curvature), state, state.curvature < curvature, path)


def bohl_adebar_hinge_length(wall_length: float, shear_span: float, load_ratio: float) -> float:
    """The length of a wall's plastic hinge, in m, by Bohl and Adebar (2011).

    Args:
        wall_length: In m.
        shear_span: The height at which the moment is zero, in m.
        load_ratio: P / (f'c A_g).

    Example:
        >>> round(bohl_adebar_hinge_length(7.35, 30.2, 0.3848), 2)
        1.26
    """
    require_range("wall_length", wall_length, 0.2, 100, "m")
    require_range("shear_span", shear_span, 0, 1000, "m")
    require_range("load_ratio", load_ratio, -1, 10)
    if load_ratio >= 0.66:
        raise InputError(
            "Bohl and Adebar's hinge has no length left at an axial load of {load_ratio:.2f} f'c Ag. "
            "Reduce the load below two thirds, or give the hinge's length.",
            load_ratio=load_ratio,
        )
    return min((0.2 * wall_length + 0.05 * shear_span) * (1 - 1.5 * load_ratio), 0.8 * wall_length)


def elastic_limit(section: Section, axial_load: float, sense: Sense) -> SectionState:
    """First yield of the bars, or a concrete strain of 0.003 if that comes sooner."""
    curve = moment_curvature(section, axial_load, sense, limits=StrainLimits(0.003), points=30)
    return curve.first_yield or curve.ultimate


def cracking_factor(section: Section, axial_load: float, sense: Sense) -> float:
    """A section's secant stiffness over its gross one, at first yield or, if sooner, at a concrete strain of 0.003.

    Args:
        section, sense: As for `strain_demand`.
        axial_load: In N, positive in compression.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> round(cracking_factor(section, 1000 * tonf, "flange_in_tension"), 2)
        0.28
    """
    limit = elastic_limit(section, axial_load, sense)
    return limit.moment / limit.curvature / (section.concrete.modulus * section.inertia(sense))
