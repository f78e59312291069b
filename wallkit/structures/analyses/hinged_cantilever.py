"""A laboratory specimen on one plastic hinge, as a building file would model it, to set beside `cyclic_push`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wallkit._arrays import Floats
from wallkit.sections import Section, moment_curvature
from wallkit.sections.trilinear import fit_named
from wallkit.structures.analyses.loops import Loops, subdivided
from wallkit.structures.building.description import shear_modulus
from wallkit.structures.hinged.driver import march_static
from wallkit.structures.hinged.rules import SinaHinge
from wallkit.structures.hinged.system import Wall, WallSystem
from wallkit.structures.spatial.pushed_wall import LONGEST_STEP
from wallkit.structures.spatial.wall_mesh import POISSON_RATIO
from wallkit.text import Text

SENSES = ("top_in_compression", "bottom_in_compression")


@dataclass(frozen=True)
class HingedCantilever:
    """Its hinge is half the wall's length long, and follows SINA's rule up to the default strain limits."""

    section: Section
    height: float
    axial_load: float

    @cached_property
    def system(self) -> WallSystem:
        section = self.section
        positive, negative = (moment_curvature(section, self.axial_load, sense) for sense in SENSES)
        hinge = SinaHinge(fit_named(positive, negative, Text("the section")))
        shear = shear_modulus(section, POISSON_RATIO) * section.shear_area(SENSES[0])
        return WallSystem([Wall("wall", hinge, [section.depth(SENSES[0]) / 2], shear)], [self.height], [1.0])

    def loops(self, displacements: Floats) -> Loops:
        return self._through(displacements)[0]

    def ultimate(self, sign: int) -> tuple[float, float]:
        """The sizes of the displacement and the force at which a push that way reaches a strain limit."""
        (wall,) = self.system.walls
        limit = wall.hinge.ultimate_curvatures[sign < 0] or 0.0
        # Beyond what the whole height would give at that curvature.
        loops, curvatures = self._through(np.array([sign * limit * self.height**2]))
        displacement, force = (
            float(np.interp(limit, sign * curvatures, sign * series)) for series in (loops.displacement, loops.force)
        )
        return displacement, force

    def _through(self, displacements: Floats) -> tuple[Loops, Floats]:
        path = subdivided(displacements, LONGEST_STEP * self.height)[0]
        steps = march_static(self.system, np.ones(1), np.zeros((1, 1)), path).steps
        return Loops(path, steps.moment[:, 0] / self.height), steps.curvature[:, 0]
