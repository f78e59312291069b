"""A building as its file describes it, and the wall system that follows from it."""

from dataclasses import dataclass, field, replace

import pandas as pd

from wallkit.codes.nch433_ds61 import Site
from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import MomentCurvature, Section, StrainLimits, Trilinear, moment_curvature
from wallkit.sections.trilinear import fit_named
from wallkit.structures.building.layout import Layout
from wallkit.structures.building.plan import Placement, Plan
from wallkit.structures.building.weights import weigh
from wallkit.structures.hinged.rules import BilinearHinge, Hinge, SinaHinge
from wallkit.structures.hinged.system import Wall, WallSystem, size_summary
from wallkit.text import Text, joined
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
        require_choice(Text("hinge rule"), self.name, ("sina", "bilinear"))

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
    """One wall of a `Building`. In a plan, its senses, lengths and stiffness are for a push along its web.

    Attributes:
        name: As the file gives it.
        section: The same over the whole height.
        axial_load: At the base, for nonlinear analysis, in N. Compression is positive.
        senses: How it bends under a positive and under a negative push.
        length: The l_w of design formulas, in m.
        hinge_lengths: At the base and, if there is an upper hinge, at the first floor, in m.
        shear_stiffness: G times the shear area, in N.
        given_backbone: The hinge that the file gives, if any.
        placement: Its position in m, rotation in degrees and mirroring; None without a plan.
        gravity: Its `dead` and `live` loads at the base, in N; None without a plan.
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
    """A building of walls, as `load_building` or `parse_building` reads it.

    Attributes:
        name: As the file gives it.
        storey_heights: From the ground up, in m.
        floor_weights: Seismic weights, from the first floor up, in N.
        walls: Its cantilevers, in the file's order. A building with a `layout` has none.
        strain_limits: Those at which its moment-curvature analyses end.
        hinge_rule: The hysteresis rule of its hinges.
        poisson_ratio: Of the concrete.
        plan: The floors' size, slab thickness and mass centre, in m; None if the walls are pushed in one plane.
        site: Its seismic zone, soil and category, if given.
        layout: Its `storeys`, `walls`, `beams`, `columns` and `slabs` on their centre-lines, their bars, and the
            `simplifications` made in reading it; None if its walls are cantilevers.
    """

    name: str
    storey_heights: tuple[float, ...]
    floor_weights: tuple[float, ...]
    walls: tuple[BuildingWall, ...]
    strain_limits: StrainLimits
    hinge_rule: HingeRule
    poisson_ratio: float
    plan: Plan | None = None
    site: Site | None = None
    layout: Layout | None = None
    _curves: dict[tuple[int, float, str], MomentCurvature] = field(default_factory=dict, init=False, compare=False)

    @property
    def height(self) -> float:
        """From the ground to the roof, in m."""
        return sum(self.storey_heights)

    def wall(self, name: str) -> BuildingWall:
        """The cantilever of that name."""
        self._require_cantilevers()
        by_name = {wall.name: wall for wall in self.walls}
        require_choice(Text("wall"), name, by_name)
        return by_name[name]

    def require_plan(self) -> Plan:
        """The plan; a building without one is refused."""
        self._require_cantilevers()
        if self.plan is None:
            raise self._no_plan()
        return self.plan

    def placement(self, wall: str) -> Placement:
        """Where that wall stands in the plan."""
        if (placement := self.wall(wall).placement) is None:
            raise self._no_plan()
        return placement

    def gravity(self, wall: str) -> GravityLoad:
        """That wall's dead and live loads at its base, in N."""
        if (load := self.wall(wall).gravity) is None:
            raise self._no_plan()
        return load

    def _no_plan(self) -> InputError:
        return InputError("{name} has no plan. Add `plan` to its file, and x_m and y_m to each wall.", name=self.name)

    def _require_cantilevers(self) -> None:
        if self.layout:
            raise InputError(
                "{name} is drawn on centre-lines, and this needs walls that are cantilevers of one section. "
                "Describe them so in a file of their own.",
                name=self.name,
            )

    def _require_no_plan(self) -> None:
        self._require_cantilevers()
        if self.plan is not None:
            raise InputError(
                "{name} has a plan, so choose a direction first: building.along('y').wall_system().", name=self.name
            )

    def moment_curvature(self, wall: str, sense: str) -> MomentCurvature:
        """Of that wall's section under its axial load. Walls alike in both share one analysis."""
        found = self.wall(wall)
        key = id(found.section), found.axial_load, sense
        if key not in self._curves:
            with refusal_at(Text("Wall {wall}", wall=wall)):
                self._curves[key] = moment_curvature(found.section, found.axial_load, sense, limits=self.strain_limits)
        return self._curves[key]

    def backbone(self, wall: str, hinges: str = "section") -> Trilinear:
        """That wall's trilinear curve: fitted to its `section`, or as `given` in the file."""
        require_choice(Text("hinge source"), hinges, HINGE_SOURCES)
        found = self.wall(wall)
        if hinges == "section":
            positive, negative = (self.moment_curvature(wall, sense) for sense in found.senses)
            with refusal_at(Text("Wall {wall}", wall=wall)):
                return fit_named(positive, negative, Text("the section of {wall}", wall=wall))
        if found.given_backbone is None:
            raise InputError(
                "Wall {wall} has no given_hinge. Add one, or take the hinges from the sections.", wall=wall
            )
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
            raise InputError(
                "No wall of {name} has a leg along {axis}. Add one, or check the rotations.",
                name=self.name,
                axis=direction,
            )
        return replace(self, walls=tuple(walls), plan=None)

    def wall_system(self, hinges: str = "section") -> WallSystem:
        """The model for pushover and time history, with hinges from each `section` or as `given` in the file."""
        self._require_no_plan()
        walls = [
            Wall(
                wall.name,
                self.hinge_rule.hinge(self.backbone(wall.name, hinges)),
                wall.hinge_lengths,
                wall.shear_stiffness,
                wall.senses,
                section=wall.section,
                axial_load=wall.axial_load,
            )
            for wall in self.walls
        ]
        return WallSystem(walls, self.storey_heights, [weight / g for weight in self.floor_weights])

    @property
    def storey_names(self) -> list[str]:
        """From the lowest up."""
        numbers = [str(number + 1) for number in range(len(self.storey_heights))]
        return [storey.name for storey in self.layout.storeys] if self.layout else numbers

    def to_frame(self) -> pd.DataFrame:
        if self.layout:
            areas = [0.0] * len(self.storey_heights)
            for piece in self.layout.walls:
                areas[piece.storey] += piece.length * piece.thickness
            weights = [weight / tonf for weight in self.floor_weights]
            columns = {"height_m": self.storey_heights, "weight_tonf": weights, "wall_area_m2": areas}
            return pd.DataFrame(columns, pd.Index(self.storey_names, name="storey"))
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
        return joined(": ", [self.name, size_summary(self.storey_heights, self.height, sum(self.floor_weights))])


def building_of(name: str, layout: Layout, site: Site | None = None) -> Building:
    if not layout.walls:
        raise InputError("{name} has no walls. wallkit analyses wall buildings only.", name=name)
    heights, weights = tuple(storey.height for storey in layout.storeys), tuple(weigh(layout).floors.tolist())
    poisson_ratio = layout.walls[0].material.poisson_ratio
    return Building(name, heights, weights, (), StrainLimits(), HingeRule(), poisson_ratio, None, site, layout)


def shear_modulus(section: Section, poisson_ratio: float) -> float:
    return section.concrete.modulus / (2 * (1 + poisson_ratio))
