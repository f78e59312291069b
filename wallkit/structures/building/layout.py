"""The members of a building, storey by storey, on their centre-lines. Files of version 2 and ETABS models become this.

Values are in SI. `storey` counts from 0 at the lowest. A wall or a column stands in its storey, and a beam, a slab or
a load lies on the floor at the top of it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import shapely

from wallkit.codes.nch433_ds61 import CONCRETE_R, CONCRETE_R0
from wallkit.errors import InputError, require_range, suggestion
from wallkit.materials import ElastoplasticSteel, Steel
from wallkit.sections import Boundary, Hoops, Mesh
from wallkit.sections.shapes import DEFAULT_COVER
from wallkit.text import Text
from wallkit.units import MPa

Point = tuple[float, float]

SAME_POINT = 0.02
"""Points of the plan that are nearer than this many metres are one."""
MESH_SIZE = 1.5


@dataclass(frozen=True)
class Material:
    """`unit_weight` is in N/m³. Without `fc` it is not concrete, and what is made of it is not checked."""

    name: str
    modulus: float
    poisson_ratio: float
    unit_weight: float
    fc: float | None

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson_ratio))


class Load(NamedTuple):
    """Downwards, besides the members' own weight. `seismic` is the weight that counts as mass."""

    dead: float = 0.0
    live: float = 0.0
    seismic: float = 0.0


@dataclass(frozen=True)
class Storey:
    """With `is_held`, the ground stops the floor at its top from moving sideways."""

    name: str
    height: float
    is_held: bool = False


class WallFactors(NamedTuple):
    """On a wall's stiffness: vertically (so in bending too), in shear, and in bending across its thickness."""

    vertical: float = 1.0
    shear: float = 1.0
    across: float = 1.0


@dataclass(frozen=True)
class WallPiece:
    """A straight piece of wall, one storey high. Its bars go by its `name`, which several pieces may share.

    `pier` is its label in a table of pier forces, and `group` the name of the wall of several sides that it is one of.
    """

    name: str
    storey: int
    start: Point
    end: Point
    thickness: float
    material: Material
    pier: str = ""
    group: str = ""
    factors: WallFactors = field(default_factory=WallFactors)

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


class Properties(NamedTuple):
    """Of a frame's section. `major` is for bending in the plane of its depth."""

    area: float
    major_inertia: float
    minor_inertia: float
    torsion_constant: float
    major_shear_area: float
    minor_shear_area: float


@dataclass(frozen=True)
class Profile:
    """A rectangle; or, with `given`, any other section, whose `width` and `depth` then serve only to draw it."""

    width: float
    depth: float
    given: Properties | None = None

    @cached_property
    def properties(self) -> Properties:
        if self.given:
            return self.given
        area, (thin, wide) = self.width * self.depth, sorted((self.width, self.depth))
        torsion = wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))
        inertias = area * self.depth**2 / 12, area * self.width**2 / 12
        return Properties(area, *inertias, torsion, 5 / 6 * area, 5 / 6 * area)


class FrameFactors(NamedTuple):
    """On the stiffness of a beam or a column."""

    axial: float = 1.0
    major: float = 1.0
    minor: float = 1.0
    torsion: float = 1.0


@dataclass(frozen=True)
class Beam:
    """`pinned` is for its start and its end. `offset` is how far its axis lies above the rigid floor."""

    name: str
    storey: int
    start: Point
    end: Point
    profile: Profile
    material: Material
    pinned: tuple[bool, bool] = (False, False)
    offset: float = 0.0
    factors: FrameFactors = field(default_factory=FrameFactors)

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


@dataclass(frozen=True)
class Column:
    """Its depth lies along `angle`, in degrees from x. `pinned` is for its foot and its head."""

    name: str
    storey: int
    at: Point
    profile: Profile
    material: Material
    angle: float = 0.0
    pinned: tuple[bool, bool] = (False, False)
    factors: FrameFactors = field(default_factory=FrameFactors)


@dataclass(frozen=True)
class Slab:
    """`load` is per m². With a `factor` of 0 on its bending, or no thickness, it only takes loads to its supports.

    Where slabs overlap, their weights and stiffnesses add up.
    """

    storey: int
    outline: tuple[Point, ...]
    thickness: float
    material: Material
    load: Load = field(default_factory=Load)
    holes: tuple[tuple[Point, ...], ...] = ()
    factor: float = 1.0

    @property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline, self.holes)


@dataclass(frozen=True)
class PlacedLoad:
    """The whole of a `load`, spread evenly from `start` to `end`; or at one point, where those are the same."""

    storey: int
    start: Point
    end: Point
    load: Load


@dataclass(frozen=True)
class Footing:
    """Holds up and clamps whatever stands at the foot of a `storey` above the lowest, along a line or at a point."""

    storey: int
    start: Point
    end: Point


@dataclass(frozen=True)
class WallBars:
    """`boundary` lies at each free end of the wall, and `junction` at each end that meets another wall."""

    mesh: Mesh
    horizontal: Mesh | None = None
    boundary: Boundary | None = None
    junction: Boundary | None = None


class BarGroup(NamedTuple):
    bars: int
    diameter: float


@dataclass(frozen=True)
class BeamBars:
    """`longitudinal` is at the top and again at the bottom, and `diagonal` in each of two crossing groups."""

    longitudinal: BarGroup
    stirrups: Hoops
    legs: int = 2
    diagonal: BarGroup | None = None


@dataclass(frozen=True)
class Cracking:
    """Factors on the gross stiffness of each kind of member: in bending, and for walls in axial load too."""

    walls: float = 1.0
    slabs: float = 1.0
    beams: float = 1.0
    columns: float = 1.0

    def __post_init__(self) -> None:
        for kind, factor in vars(self).items():
            require_range(Text("The cracking factor of {kind}", kind=kind), factor, 0.001, 1)


@dataclass(frozen=True)
class Simplification:
    """Something that reading a model left out, simplified or assumed.

    `share` is the part of the dead load that it concerns. With `is_doubt`, it could change a verdict, so the `piers`
    that it names cannot pass; and if it names none, nothing can.
    """

    what: str
    share: float = 0.0
    is_doubt: bool = False
    piers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    """The lowest `basements` storeys are under the ground, and walls yield at the foot of `critical_storey`.

    Bars are by a member's name and storey. With `sections_only`, the members are not the whole structure, so they can
    be checked under a table of forces but not analysed.
    """

    storeys: tuple[Storey, ...]
    walls: tuple[WallPiece, ...]
    beams: tuple[Beam, ...] = ()
    columns: tuple[Column, ...] = ()
    slabs: tuple[Slab, ...] = ()
    loads: tuple[PlacedLoad, ...] = ()
    footings: tuple[Footing, ...] = ()
    wall_bars: Mapping[tuple[str, int], WallBars] = field(default_factory=dict)
    beam_bars: Mapping[tuple[str, int], BeamBars] = field(default_factory=dict)
    steel: Steel = field(default_factory=lambda: ElastoplasticSteel(420 * MPa))
    cover: float = DEFAULT_COVER
    basements: int = 0
    critical_storey: int = 0
    r: float = CONCRETE_R
    r0: float = CONCRETE_R0
    cracking: Cracking = Cracking()
    mesh_size: float = MESH_SIZE
    simplifications: tuple[Simplification, ...] = ()
    sections_only: bool = False
    source: str = field(default="", compare=False, repr=False)
    """The text of the file that it was read from, so that saving can keep its comments and parts."""

    @cached_property
    def levels(self) -> tuple[float, ...]:
        """The height of each storey's foot over the base, and then of the roof."""
        return (0.0, *accumulate(storey.height for storey in self.storeys))

    def storey_named(self, name: object) -> int:
        names = [storey.name for storey in self.storeys]
        if str(name) not in names:
            raise InputError("There is no storey {name!r}. {mend}", name=str(name), mend=suggestion(name, names))
        return names.index(str(name))

    def place(self, storey: int, point: Point) -> Text:
        x, y = point
        return Text("storey {storey}, x = {x:.2f} m, y = {y:.2f} m", storey=self.storeys[storey].name, x=x, y=y)
