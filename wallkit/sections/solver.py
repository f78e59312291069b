"""Plane sections in equilibrium under a constant axial load: the one section solver."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wallkit._arrays import Floats
from wallkit.errors import ConvergenceError, InputError, require_number, require_range, warn_validity
from wallkit.quantities import amount
from wallkit.sections import _fibre_kernel
from wallkit.sections.fibres import cut_fibres
from wallkit.sections.geometry import Section, Sense

# Axial force left unbalanced, as a share of fc times the gross area.
FORCE_TOLERANCE = 1e-11
NO_LIMITS = np.array([[0.0, np.inf]])
# A section has collapsed once it loses this share of its peak moment: the usual mark of failure in a test.
NOTABLE_STRENGTH_LOSS = 0.2
# Half a tonf: less than a metre of any wall weighs, and more than most walls' loads as a bare number of tonf or kN.
LEAST_LIKELY_FORCE = 5000.0


def warn_if_not_newtons(name: str, value: float) -> None:
    """Warn of a force too small for a wall, as one typed in tonf or kN is. Zero is taken as meant."""
    # Under a thousandth of a newton is the rounding of a sum that is zero.
    if 1e-3 < abs(value) < LEAST_LIKELY_FORCE:
        warn_validity(
            "{name} is {value:g} N, or {force:.2g}, which is next to nothing. In Python, values are in "
            "SI base units: did you mean {value:g} * tonf or {value:g} * kN?",
            name=name,
            value=value,
            force=amount(value, "tonf"),
        )


@dataclass(frozen=True)
class SectionState:
    """One plane of strains in equilibrium with the axial load.

    Attributes:
        curvature: In 1/m.
        moment: About the centroidal axis parallel to the neutral axis, in N·m.
        cross_moment: About the other axis, in N·m. It keeps the neutral axis from turning, and is positive when it
            compresses the side 90 degrees clockwise from the compressed one.
        centroid_strain, concrete_strain: The shortening at the gross centroid, and at the compressed edge.
        steel_strain: The elongation of the farthest bar.
    """

    curvature: float
    moment: float
    cross_moment: float
    centroid_strain: float
    concrete_strain: float
    steel_strain: float

    @property
    def neutral_axis_depth(self) -> float:
        """From the compressed edge, in m; infinite without curvature."""
        return self.concrete_strain / self.curvature if self.curvature else float("inf")


class SectionSolver:
    """A section bent in one sense under one axial load."""

    def __init__(self, section: Section, axial_load: float, sense: Sense) -> None:
        require_number("axial_load", axial_load)
        warn_if_not_newtons("axial_load", axial_load)
        self.section = section
        self.load = float(axial_load)
        self.angle = section.angle(sense)
        self.fibres = cut_fibres(section, self.angle)
        self.depth = self.fibres.compressed_edge - self.fibres.tensioned_edge
        self.farthest_bar = min(self.fibres.outermost_bars.values())
        self.moment_scale = section.concrete.fc * section.area * self.depth
        self._tolerance = FORCE_TOLERANCE * section.concrete.fc * section.area
        self._require_load_carried()

    def trace(self, curvatures: Floats, start: float = 0.0, limits: Floats = NO_LIMITS) -> Floats:
        return _fibre_kernel.trace(self.fibres.arrays, self.load, curvatures, start, limits, self._tolerance)

    def state(self, curvature: float, row: Floats) -> SectionState:
        strain, moment, cross_moment = row.tolist()
        shortening = strain + curvature * self.fibres.compressed_edge
        elongation = -(strain + curvature * self.farthest_bar)
        return SectionState(curvature, moment, cross_moment, strain, shortening, elongation)

    @cached_property
    def squash_load(self) -> float:
        """The peak of the force under uniform strain, which lies at a knot of some law.

        Strains stop at the last concrete peak: past it, only bars that would have buckled could add force.
        """
        concretes = [self.section.concrete, *(zone.concrete for zone in self.section.confined_zones)]
        last = max(concrete.peak_strain for concrete in concretes)
        arrays = self.fibres.arrays
        strains = arrays.knot_strain[(arrays.knot_strain > 0) & (arrays.knot_strain <= last)]
        forces = np.zeros_like(strains)
        for k, area in enumerate(np.add.reduceat(arrays.area, arrays.fibre_start[:-1])):
            knots = slice(arrays.knot_start[k], arrays.knot_start[k + 1])
            forces += area * np.interp(strains, arrays.knot_strain[knots], arrays.knot_stress[knots])
        return float(forces.max())

    def _require_load_carried(self) -> None:
        # Any section carries half the strength of its plain concrete, and the exact limit is slow to find.
        if self.load > 0.5 * self.section.concrete.fc * self.section.area and self.load >= self.squash_load:
            raise InputError(
                "The axial load, {load:.0f}, is above the section's squash load of {most:.0f}. "
                "Reduce the load or enlarge the section.",
                load=amount(self.load, "tonf"),
                most=amount(self.squash_load, "tonf"),
            )
        if self.load < 0:
            section = self.section
            strength = sum(bar.area * (bar.steel or section.steel).fy for bar in section.bars)
            if -self.load >= strength:
                raise InputError(
                    "The axial tension, {load:.0f}, yields all the bars, which carry {most:.0f}. "
                    "Add bars, or check the sign: compression is positive.",
                    load=amount(-self.load, "tonf"),
                    most=amount(strength, "tonf"),
                )


def collapse_index(solver: SectionSolver, moments: Floats) -> int | None:
    """Of the first moment that has fallen by `NOTABLE_STRENGTH_LOSS` from the peak before it."""
    peaks = np.maximum.accumulate(moments)
    fallen = peaks - moments > NOTABLE_STRENGTH_LOSS * np.abs(peaks) + 1e-9 * solver.moment_scale
    return int(fallen.argmax()) if fallen.any() else None


def squash_load(section: Section) -> float:
    """The largest axial compression that a section carries at zero curvature, in N.

    Args:
        section: The section, with its own material laws.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> round(squash_load(section) / tonf)
        17924
    """
    return SectionSolver(section, 0.0, "top_in_compression").squash_load


def section_state(section: Section, axial_load: float, sense: Sense, curvature: float) -> SectionState:
    """Bend a section to a given curvature, whatever the strain limits. It warns if the section collapses on the way.

    Args:
        section, sense: The section and its sense of bending; see `Section`.
        axial_load: In N, with compression positive.
        curvature: In 1/m.

    Example:
        >>> section = wallkit.studies.lumio2022.building().wall("P5").section
        >>> round(section_state(section, 1000 * tonf, "flange_in_tension", 0.001).concrete_strain, 5)
        0.00179
    """
    solver = SectionSolver(section, axial_load, sense)
    require_range("curvature", curvature, 0, 0.2 / solver.depth, "1/m")
    rows = solver.trace(np.linspace(0, 1, 60) ** 2 * curvature)
    if np.isnan(rows[-1, 0]):
        raise ConvergenceError(
            "The section cannot carry {load:.0f} at a curvature of {curvature}. "
            "Its moment-curvature curve shows where it ends.",
            load=amount(axial_load, "tonf"),
            curvature=amount(curvature, "per_m"),
        )
    if collapse_index(solver, rows[:, 1]) is not None:
        warn_validity(
            "The section collapses before a curvature of {curvature}, so this state is not to be trusted. "
            "Its moment-curvature curve shows where it ends.",
            curvature=amount(curvature, "per_m"),
        )
    return solver.state(float(curvature), rows[-1])
