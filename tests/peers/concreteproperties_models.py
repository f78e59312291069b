"""A section in concreteproperties, in N and mm. Shared by the peer tests and the benchmark."""

import numpy as np
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.geometry import Geometry
from shapely import box, union_all


def build(section):
    fc, steel = section.concrete.fc / 1e6, section.steel
    depth_factor = float(np.clip(0.85 - 0.05 * (fc - 28) / 7, 0.65, 0.85))
    block = profiles.RectangularStressBlock(fc, 0.85, depth_factor, 0.003)
    concrete = Concrete("concrete", 0, profiles.ConcreteLinear(4700 * fc**0.5), "grey", block, 0)
    bars = SteelBar("steel", 0, profiles.SteelElasticPlastic(steel.fy / 1e6, steel.modulus / 1e6, 1.0), "black")
    outline = union_all([box(*(1e3 * part.corners[[0, 2]].ravel()).round(6)) for part in section.rectangles])
    geometry = Geometry(outline, concrete)
    for bar in section.bars:
        geometry = add_bar(geometry, 1e6 * bar.area, bars, 1e3 * bar.x, 1e3 * bar.y)
    return ConcreteSection(geometry, moment_centroid=outline.centroid.coords[0])


def strength(peer_section, axial_load, angle):
    """The moments that compress the right and the top, in N m, and the neutral axis in m."""
    theta = np.radians((angle - 90 + 180) % 360 - 180)
    result = peer_section.ultimate_bending_capacity(theta, axial_load)
    return np.array([result.m_y, result.m_x]) / 1e3, result.d_n / 1e3
