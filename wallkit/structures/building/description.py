"""A building as its file describes it, and the wall system that follows from it."""

from dataclasses import dataclass, field, replace

import pandas as pd

from wallkit.codes.nch433_ds61 import Site
from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import (
    MomentCurvature,
    Section,
    StrainLimits,
    Trilinear,
    fit_trilinear,
    moment_curvature,
)
from wallkit.structures.building.plan import Placement, Plan
from wallkit.structures.hinged.rules import BilinearHinge, Hinge, SinaHinge
from wallkit.structures.hinged.system import Wall, WallSystem
from wallkit.units import g, percent, tonf

HINGE_SOURCES = ("section", "given")


@dataclass(frozen=True)
class HingeRule:
    """Which rule a building's backbones follow: `sina`, with the options of `SinaHinge`, or `bilinear`."""

    name: str = "sina"
    unloading_exponent: float = SinaHinge.unloading_exponent
    closing_moment_ratio: float = SinaHinge.closing_moment_ratio
    closing_curvature_ratio: float = SinaHinge.closing_curvature_ratio
    pinching: bool = SinaHinge.pinching

    def __post_init__(self) -> None:
        require_choice("hinge rule", self.name, ("sina", "bilinear"))

    def hinge(self, backbone: Trilinear) -> Hinge:
        if self.name == "bilinear":
            return BilinearHinge.from_trilinear(backbone)
        return SinaHinge(
            backbone,
            self.unloading_exponent,
            self.closing_moment_ratio,
            self.closing_curvature_ratio,
            self.pinching,
        )


@dataclass(frozen=True)
class GravityLoad:
    """At a wall's base. `tributary_area` is None where the loads were given."""

    dead: float
    live: float
    tributary_area: float | None


@dataclass(frozen=True)
class BuildingWall:
    """`senses` names the bending under a positive and a negative push; `length` is the l_w of design formulas.

    Only a building with a plan has `placement` and `gravity`. There the rest is for a push along the wall's web.
    """

    name: str
    section: Section
    axial_load: float
    senses: tuple[str, str]
    length: float
    hinge_lengths: tuple[float, ...]
    shear_stiffness: float
    given_backbone: Trilinear | None = None
    placement: Placement | None = None
    gravity: GravityLoad | None = None


@dataclass(frozen=True, repr=False)
class Building(ShownAsTable):
    """Made by `load_building` or `parse_building`."""

    name: str
    storey_heights: tuple[float, ...]
    floor_weights: tuple[float, ...]
    walls: tuple[BuildingWall, ...]
    strain_limits: StrainLimits
    hinge_rule: HingeRule
    poisson_ratio: float
    plan: Plan | None = None
    site: Site | None = None
    _curves: dict[tuple[int, float, str], MomentCurvature] = field(default_factory=dict, init=False, compare=False)

    @property
    def height(self) -> float:
        return sum(self.storey_heights)

    def wall(self, name: str) -> BuildingWall:
        by_name = {wall.name: wall for wall in self.walls}
        require_choice("wall", name, by_name)
        return by_name[name]

    def require_plan(self) -> Plan:
        if self.plan is None:
            raise self._no_plan()
        return self.plan

    def placement(self, wall: str) -> Placement:
        if (placement := self.wall(wall).placement) is None:
            raise self._no_plan()
        return placement

    def gravity(self, wall: str) -> GravityLoad:
        if (load := self.wall(wall).gravity) is None:
            raise self._no_plan()
        return load

    def _no_plan(self) -> InputError:
        return InputError(f"{self.name} has no plan. Add `plan` to its file, and x_m and y_m to each wall.")

    def moment_curvature(self, wall: str, sense: str) -> MomentCurvature:
        """Of that wall's section under its axial load. Walls alike in both share one analysis."""
        found = self.wall(wall)
        key = id(found.section), found.axial_load, sense
        if key not in self._curves:
            with refusal_at(f"Wall {wall}"):
                self._curves[key] = moment_curvature(found.section, found.axial_load, sense, limits=self.strain_limits)
        return self._curves[key]

    def backbone(self, wall: str, hinges: str = "section") -> Trilinear:
        """Fitted to the wall's `section`, or as `given` in the file."""
        require_choice("hinge source", hinges, HINGE_SOURCES)
        found = self.wall(wall)
        if hinges == "section":
            curves = [self.moment_curvature(wall, sense) for sense in found.senses]
            with refusal_at(f"Wall {wall}"):
                return fit_trilinear(*curves)
        if found.given_backbone is None:
            raise InputError(f"Wall {wall} has no given_hinge. Add one, or take the hinges from the sections.")
        return found.given_backbone

    def along(self, direction: str) -> "Building":
        """The walls with a leg along the plan's `x` or `y`, as a building with no plan, to be pushed that way."""
        self.require_plan()
        walls = []
        for wall in self.walls:
            section, push = wall.section, wall.section.name_by_flange(self.placement(wall.name).sense(direction))
            if not section.stands_along(push):
                continue
            if push not in wall.senses:
                length, senses = section.depth(push), (push, str(section.opposite(push)))
                hinges = (min(length / 2, self.height), *wall.hinge_lengths[1:])
                shear = shear_modulus(section, self.poisson_ratio) * section.shear_area(push)
                wall = BuildingWall(wall.name, section, wall.axial_load, senses, length, hinges, shear)
            walls.append(replace(wall, placement=None, gravity=None))
        if not walls:
            raise InputError(f"No wall of {self.name} has a leg along {direction}. Add one, or check the rotations.")
        return replace(self, walls=tuple(walls), plan=None)

    def wall_system(self, hinges: str = "section") -> WallSystem:
        if self.plan is not None:
            raise InputError(f"{self.name} has a plan, so choose a direction first: building.along('y').wall_system().")
        walls = [
            Wall(
                wall.name,
                self.hinge_rule.hinge(self.backbone(wall.name, hinges)),
                wall.hinge_lengths,
                wall.shear_stiffness,
                wall.senses,
            )
            for wall in self.walls
        ]
        return WallSystem(walls, self.storey_heights, [weight / g for weight in self.floor_weights])

    def to_frame(self) -> pd.DataFrame:
        rows = [
            {
                "length_m": wall.length,
                "area_m2": wall.section.area,
                "axial_load_tonf": wall.axial_load / tonf,
                "axial_load_ratio_pct": wall.axial_load / (wall.section.concrete.fc * wall.section.area) / percent,
                "hinge_length_m": wall.hinge_lengths[0],
                "positive_push": wall.senses[0],
            }
            for wall in self.walls
        ]
        return pd.DataFrame(rows, index=pd.Index([wall.name for wall in self.walls], name="wall"))

    def _summary(self) -> str:
        weight = sum(self.floor_weights) / tonf
        return f"{self.name}: {len(self.storey_heights)} storeys, {self.height:g} m, {weight:.0f} tonf"


def shear_modulus(section: Section, poisson_ratio: float) -> float:
    return section.concrete.modulus / (2 * (1 + poisson_ratio))
