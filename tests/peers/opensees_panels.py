"""A fibre cantilever as OpenSeesPy's MVLEM elements, with wallkit's mesh and the laws that both have."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import openseespy.opensees as ops

from tests.peers.opensees_models import _analysis_settings
from wallkit.materials import Concrete, ElastoplasticSteel, Mander
from wallkit.materials import _cyclic_kernel as law
from wallkit.materials.cyclic import CALIBRATION
from wallkit.sections import HoopRatio, layered_section
from wallkit.structures import cyclic_push
from wallkit.structures.spatial.pushed_wall import pushed_wall
from wallkit.units import MPa, mm

HEIGHT = 3.81
# MVLEM's bars neither buckle, break nor retrace a slight reversal, and its spring does not soften as they stretch.
UNFAILING = replace(
    CALIBRATION, buckling_strain=1e6, fatigue_factor=1e6, shear_coupling=0, web_strain_factor=0, slight_reversal=0
)


@dataclass(frozen=True)
class Plateau(Concrete):
    """Concrete01 with no falling branch."""

    cracking_strain = 0.0

    @property
    def peak_stress(self):
        return self.fc * (1.25 if self.confinement else 1)

    def stress(self, strain):
        return self.peak_stress * self._parabola(np.maximum(strain, 0))


def wall(concrete):
    """Laid out as Thomsen and Wallace's RW2."""
    half = [(19, 142), (70, 142), (121, 142), (171, 142), (324, 65), (514, 65)]
    layers = [(place * mm, area * mm**2) for depth, area in half for place in (depth, 1219 - depth)]
    details = {"hoops": HoopRatio(0.01, 51 * mm, 166 * mm, 12 * mm), "horizontal_ratio": 0.0033}
    steel = ElastoplasticSteel(434 * MPa, ultimate_strain=0.3)
    return layered_section(1.219, 0.102, layers, concrete(40 * MPa), steel, confined_law=concrete, **details)


def history(largest):
    """The turning points of two cycles at each of that test's drifts, up to the largest."""
    drifts = [drift for drift in (0.001, 0.0025, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.025) if drift <= largest]
    return np.outer(np.repeat(drifts, 2), [HEIGHT, -HEIGHT]).ravel()


def push(section, axial_load, path):
    return cyclic_push(section, HEIGHT, axial_load, path, p_delta=False, _calibration=UNFAILING)


def _material(tag, material):
    if isinstance(material, Mander):
        cracking = material.cracking_strain / 2
        tension = cracking * material.modulus, cracking + law.TENSION_END, 0.001
        ops.uniaxialMaterial(
            "Concrete04", tag, -material.peak_stress, -material.peak_strain, -1.0, material.modulus, *tension
        )
    elif isinstance(material, Plateau):
        ops.uniaxialMaterial("Concrete01", tag, -material.peak_stress, -material.peak_strain, -material.peak_stress, -1)
    else:
        ops.uniaxialMaterial("Steel02", tag, material.fy, material.modulus, 1e-9, 20, 0.925, 0.15)


def prepare(section, axial_load, settings):
    """Build it and apply the axial load. Return the top node."""
    mesh = pushed_wall(section, "top_in_compression", np.array([HEIGHT]), np.array([axial_load])).mesh
    (plan,) = mesh.outline.panels
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, material in enumerate(mesh.outline.materials, 1):
        _material(tag, material)
    ops.uniaxialMaterial("Elastic", 99, 0.0)
    # A strip of MVLEM holds two materials, so a core shares one with its cover. The widths only set the places.
    strips = {}
    for kind, fibres in enumerate([plan.concrete, plan.steel]):
        for offset, area, index in fibres[:3].T.tolist():
            strips.setdefault((offset, kind), []).append((area, int(index) + 1))
    places = sorted(strips)
    widths = [0.01]
    for before, after in pairwise(places):
        widths.append(2 * (after[0] - before[0]) - widths[-1])
    # Widening every other strip, and narrowing the rest, moves them all to lie about the centroid.
    shift = 2 * places[0][0] + sum(widths) - widths[0]
    widths = [width + shift * (-1) ** number for number, width in enumerate(widths)]
    assert math.isclose(widths[0] / 2 - sum(widths) / 2, places[0][0], abs_tol=1e-6)
    pairs = [[*strips[place], (0.0, 99)][:2] for place in places]
    fibres = [
        *("-thick", *((first[0] + second[0]) / width for (first, second), width in zip(pairs, widths, strict=True))),
        *("-width", *widths, "-rho", *(second[0] / (first[0] + second[0]) for first, second in pairs)),
        *("-matConcrete", *(first[1] for first, _ in pairs), "-matSteel", *(second[1] for _, second in pairs)),
    ]
    # Slip at the base lengthens the lowest fibres, and leaves their spring where it was.
    for node, level in enumerate([-mesh.penetration, *mesh.levels[1:]]):
        ops.node(node, 0.0, float(level))
    ops.fix(0, 1, 1, 1)
    area, modulus = section.area, section.concrete.modulus
    cracking = 0.17 * math.sqrt(section.concrete.fc / MPa) * MPa * area
    for tier, (height, length) in enumerate(zip(mesh.heights.tolist(), mesh.lengths.tolist(), strict=True)):
        first = cracking * height / (modulus / 2.4 * 5 / 6 * area)
        rate = height / area * (1 / (section.horizontal_ratio * section.steel.modulus) + 4 / modulus)
        points = [value for times in (1, 5, 10) for value in (times * cracking, first + (times - 1) * cracking * rate)]
        ops.uniaxialMaterial("OriginCentered", 100 + tier, *points)
        centre = 1 - height / 2 / length
        ops.element("MVLEM", tier + 1, 0.0, tier, tier + 1, len(places), centre, *fibres, "-matShear", 100 + tier)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(mesh.tiers, 0.0, -axial_load, 0.0)
    _analysis_settings(replace(settings, algorithm=("Newton",), tolerance=1e-9))
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.wipeAnalysis()
    _analysis_settings(settings)
    return mesh.tiers


def forces(top, path):
    """At each point of a path that starts at zero; None if a step fails."""
    found = np.zeros(len(path))
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(top, 1.0, 0.0, 0.0)
    last = 0.0
    for step, move in enumerate(np.diff(path).tolist(), 1):
        if abs(move - last) > 1e-12:
            ops.integrator("DisplacementControl", top, 1, last := move)
            if step == 1:
                ops.analysis("Static")
        if ops.analyze(1) != 0:
            return None
        found[step] = ops.getLoadFactor(2)
    return found


def forces_under_imposed(top, path):
    """Likewise, with the top's displacement imposed by a constraint in place of being controlled."""
    found = np.zeros(len(path))
    ops.timeSeries("Path", 2, "-dt", 1.0, "-values", *path.tolist(), path[-1])
    ops.pattern("Plain", 2, 2)
    ops.sp(top, 1, 1.0)
    ops.constraints("Penalty", 1e14, 1e14)
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    for step in range(1, len(path)):
        if ops.analyze(1) != 0:
            return None
        found[step] = ops.eleForce(top, 4)
    return found
