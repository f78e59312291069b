"""Displacement ductility from the base section's curve: Benjumea et al. (2016), eqs. 1 and 2."""

import math
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd

from wallkit._arrays import Floats
from wallkit.design.nsr10.sizing import MESH_STEEL, WallDesign
from wallkit.errors import require_range
from wallkit.materials import Concrete, Confinement, Mander
from wallkit.quantities.display import ShownAsTable
from wallkit.sections import ConfinedZone, Rectangle, StrainLimits, WallSection, moment_curvature
from wallkit.text import Text
from wallkit.units import kN

LIVE_SHARE = 0.25


@dataclass(frozen=True, eq=False, repr=False)
class Ductility(ShownAsTable):
    """The base section's curve, and the displacements of the elastoplastic curve of equal area.

    Attributes:
        curvature, moment: The curve, in 1/m and N·m.
        yield_curvature, yield_moment: The corner of the elastoplastic one, likewise.
        yield_displacement, ultimate_displacement: At the roof, in m.
        confinement: f'cc / f'c at the wall's ends.
        stop_reason: Why the curve ends.
        section: The one that was bent, with the materials' curves that the options gave it.
    """

    curvature: Floats
    moment: Floats
    yield_curvature: float
    yield_moment: float
    yield_displacement: float
    ultimate_displacement: float
    confinement: float
    stop_reason: str
    section: WallSection | None = None

    @property
    def ratio(self) -> float:
        """The ultimate displacement over that at yield."""
        return self.ultimate_displacement / self.yield_displacement

    def to_frame(self) -> pd.DataFrame:
        row = {"yield_displacement_m": self.yield_displacement, "ultimate_displacement_m": self.ultimate_displacement}
        return pd.DataFrame([row | {"yield_moment_kn_m": self.yield_moment / kN, "ductility": self.ratio}])

    def _summary(self) -> str:
        return Text("Displacement ductility; {reason}", reason=self.stop_reason)


def displacement_ductility(
    design: WallDesign,
    *,
    spalling_strain: float = 0.005,
    mesh_fracture_strain: float | None = None,
    hoop_effectiveness: float | None = None,
    web_effectiveness: float | None = None,
) -> Ductility:
    """The displacement ductility of a designed wall, under D + 0.25 L and with a hinge of half its length.

    The curve ends where plain concrete spalls, hoops or a bar break, or 20% of the moment is lost.

    Args:
        design: From `design_nsr10_wall`.
        spalling_strain: Of plain concrete.
        mesh_fracture_strain: Of welded mesh, which is otherwise taken to be as ductile as the bars.
        hoop_effectiveness: The share k_e of a hooped core that is confined, in place of Mander's formula for it.
        web_effectiveness: With it, the horizontal bars confine the web as one long hoop of that k_e. That is generous
            to a web with no crossties, and is meant for following a source that assumes it.

    Example:
        >>> wall = TributaryWall(5, 3.0, 0.15, 25.0, wallkit.codes.nsr10.Site(0.25, 0.25, "C"))
        >>> design = design_nsr10_wall(wall, "DES")
        >>> round(displacement_ductility(design).ratio, 1)
        12.6
    """
    wall, section = design.wall, design.sections[0]
    section = section.rescheduled(concrete=Mander(wall.fc, ec=wall.modulus, spalling_strain=spalling_strain))
    if mesh_fracture_strain is not None and section.web.mesh.steel:
        require_range("mesh_fracture_strain", mesh_fracture_strain, 0.003, MESH_STEEL.ultimate_strain)
        mesh = replace(section.web.mesh, steel=replace(MESH_STEEL, ultimate_strain=mesh_fracture_strain))
        section = section.rescheduled(web=replace(section.web, mesh=mesh))
    if hoop_effectiveness is not None:
        require_range("hoop_effectiveness", hoop_effectiveness, 0.01, 1)
        zones = [_rated(zone.rectangle, zone.concrete, hoop_effectiveness) for zone in section.confined_zones]
        section = replace(section, confined_zones=zones)
    if web_effectiveness is not None:
        require_range("web_effectiveness", web_effectiveness, 0.01, 1)
        section = replace(section, confined_zones=[*section.confined_zones, *_web_zones(section, web_effectiveness)])
    concrete = section.confined_zones[0].concrete if section.confined_zones else section.concrete
    corners = concrete._softening_corners()
    limits = StrainLimits(min(corners[0 if concrete.confinement else 1], 0.05), section.steel.ultimate_strain)
    curve = moment_curvature(
        section, wall.forces[0].dead + LIVE_SHARE * wall.forces[0].live, "top_in_compression", limits=limits
    )
    curvature, moment = curve.curvature, curve.moment

    # The elastic line runs through first yield, or through three quarters of the peak if the bars yield after it.
    peak, first = int(moment.argmax()), curve.first_yield
    if first and first.curvature <= curvature[peak]:
        slope = first.moment / first.curvature
    else:
        slope = 0.75 * moment[peak] / np.interp(0.75 * moment[peak], moment[: peak + 1], curvature[: peak + 1])
    ultimate, area = float(curvature[-1]), float(np.trapezoid(moment, curvature))
    yielding = ultimate - math.sqrt(max(ultimate**2 - 2 * area / slope, 0))
    hinge = min(wall.length / 2, wall.height)
    elastic = yielding * wall.height**2 / 3
    plastic = hinge * (ultimate - yielding) * (wall.height - hinge / 2)
    gain = concrete.peak_stress / concrete.fc
    yield_moment, reason = float(slope * yielding), curve.stop_reason
    return Ductility(curvature, moment, yielding, yield_moment, elastic, elastic + plastic, gain, reason, section)


@dataclass(frozen=True)
class _RatedHoops(Confinement):
    """Hoops whose k_e is given."""

    effectiveness: float

    @property
    def mander_pressure(self) -> float:
        return self.effectiveness * sum(self.steel_ratios) / 2 * self.fy


def _rated(core: Rectangle, concrete: Concrete, effectiveness: float) -> ConfinedZone:
    hoops = concrete.confinement and _RatedHoops(**asdict(concrete.confinement), effectiveness=effectiveness)
    return ConfinedZone(core, replace(concrete, confinement=hoops))


def _web_zones(section: WallSection, effectiveness: float) -> list[ConfinedZone]:
    """The core between the two curtains, from one hooped end to the other; none where the ends all but meet."""
    web, bars = section.web, section.web.horizontal or section.web.mesh
    margin = (web.mesh.diameter + bars.diameter) / 2
    ends = [zone.rectangle for zone in section.confined_zones]
    start = ends[0].y + ends[0].depth if ends else section.cover - margin
    width, length = web.thickness - 2 * (section.cover - margin), web.length - 2 * start
    if length < web.mesh.spacing:
        return []
    hoop = _RatedHoops(
        width, length, bars.diameter, bars.spacing, 2, 2, (bars.steel or section.steel).fy, effectiveness
    )
    return [ConfinedZone(Rectangle(-width / 2, start, width, length), replace(section.concrete, confinement=hoop))]
