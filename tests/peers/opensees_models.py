"""The same problems built in OpenSeesPy, from wallkit's inputs alone. Shared by the peer tests and the benchmark."""

from dataclasses import dataclass

import numpy as np
import openseespy.opensees as ops


@dataclass(frozen=True)
class Settings:
    system: str = "BandGeneral"
    algorithm: tuple = ("Newton",)
    tolerance: float = 1e-10


def build_system(system):
    """Timoshenko cantilevers with bilinear hinges, tied floor by floor. Return floor nodes and first storeys."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    floors = [_node(level) for level in system.floor_levels]
    for node, mass in zip(floors, system.floor_masses, strict=True):
        ops.mass(node, mass, 0.0, 0.0)
        ops.fix(node, 0, 1, 1)
    return floors, [_cantilever(system, wall, floors, wall.hinge_lengths) for wall in system.walls]


def add_rayleigh(system, floors, ratio, modes):
    """a M + b K0 exactly: b K0 comes from hingeless twins of the walls, with no stiffness to speak of."""
    omegas = np.sqrt(ops.eigen("-fullGenLapack", max(modes)))[np.array(modes) - 1]
    if len(modes) == 1:
        ops.rayleigh(2 * ratio * omegas[0], 0, 0, 0)
        return
    faint, first_twin = 1e-8, len(ops.getEleTags())
    for wall in system.walls:
        _cantilever(system, wall, floors, (), faint)
    ops.rayleigh(2 * ratio * omegas.prod() / omegas.sum(), 0, 0, 0)
    twins = range(first_twin + 1, len(ops.getEleTags()) + 1)
    ops.region(1, "-eleOnly", *twins, "-rayleigh", 0.0, 0.0, 2 * ratio / omegas.sum() / faint, 0.0)


def periods(system, count):
    build_system(system)
    _analysis_settings(Settings())
    return 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", count))


def prepare_pushover(system, floor_loads, step, settings):
    floors, first_storeys = build_system(system)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node, load in zip(floors, floor_loads, strict=True):
        ops.load(node, float(load), 0.0, 0.0)
    _analysis_settings(settings)
    ops.integrator("DisplacementControl", floors[-1], 1, step)
    ops.analysis("Static")
    return floors, first_storeys


def load_factors(steps):
    """After each step of a prepared pushover; None if a step fails."""
    factors = []
    for _ in range(steps):
        if ops.analyze(1) != 0:
            return None
        factors.append(ops.getLoadFactor(1))
    return np.array(factors)


def pushover(system, floor_loads, roof_displacement, steps):
    """Roof displacements, and each wall's base shear and base moment, after each step."""
    floors, first_storeys = prepare_pushover(system, floor_loads, roof_displacement / steps, Settings())
    roof, forces = [], []
    for _ in range(steps):
        assert ops.analyze(1) == 0
        roof.append(ops.nodeDisp(floors[-1], 1))
        forces.append([ops.eleForce(element) for element in first_storeys])
    return np.array(roof), -np.array(forces)[..., 0], np.array(forces)[..., 2]


def prepare_history(system, record, damping, settings):
    """Build the model and the analysis; return the roof node."""
    floors, _ = build_system(system)
    _analysis_settings(Settings())
    add_rayleigh(system, floors, damping.ratio, damping.modes)
    ops.wipeAnalysis()
    ops.timeSeries("Path", 1, "-dt", record.dt, "-values", *record.acceleration.tolist(), 0.0)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    _analysis_settings(settings)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    return floors[-1]


def run_history(roof_node, dt, steps):
    """The roof displacement at time zero and after each step; None if a step fails."""
    roof = np.zeros(steps + 1)
    for step in range(steps):
        if ops.analyze(1, dt) != 0:
            return None
        roof[step + 1] = ops.nodeDisp(roof_node, 1)
    return roof


def prepare_section(section, axial_load, settings, top_in_compression=True, fibres=None, strip=0.01):
    """Kent-Park concrete and elastoplastic steel, in its own strips or in wallkit's `fibres`. Return the free node."""
    concrete, steel = section.concrete, section.steel
    fc_psi = concrete.fc / 6894.757
    half_strength = (3 + 0.002 * fc_psi) / (fc_psi - 1000)
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Concrete01", 1, -concrete.fc, -0.002, -0.2 * concrete.fc, -(1.6 * half_strength - 0.0012))
    ops.uniaxialMaterial("Steel01", 2, steel.fy, steel.modulus, 1e-9)
    area = sum(part.width * part.depth for part in section.rectangles)
    centre = sum(part.width * part.depth * (part.y + part.depth / 2) for part in section.rectangles) / area
    sign = 1 if top_in_compression else -1
    ops.section("Fiber", 1, "-noCentroid")
    for index in range(len(fibres.area) if fibres else 0):
        ops.fiber(float(fibres.offset[index]), 0.0, float(fibres.area[index]), 1 + int(index >= fibres.fibre_start[1]))
    for part in () if fibres else section.rectangles:
        low, high = sorted([sign * (part.y - centre), sign * (part.y + part.depth - centre)])
        ops.patch("rect", 1, round(part.depth / strip), 1, low, part.x, high, part.x + part.width)
    for bar in () if fibres else section.bars:
        bar_area = np.pi * bar.diameter**2 / 4
        ops.fiber(sign * (bar.y - centre), bar.x, bar_area, 2)
        ops.fiber(sign * (bar.y - centre), bar.x, -bar_area, 1)
    fixed, free = _node(0), _node(0)
    ops.fix(fixed, 1, 1, 1)
    ops.fix(free, 0, 1, 0)
    ops.element("zeroLengthSection", 1, fixed, free, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(free, -axial_load, 0.0, 0.0)
    _analysis_settings(Settings(tolerance=1e-12))
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(free, 0.0, 0.0, 1e6)
    ops.test("NormDispIncr", settings.tolerance, 100)
    ops.algorithm(*settings.algorithm)
    ops.system(settings.system)
    return free


def bend(free, curvatures):
    """The moment at each curvature; None if a step fails."""
    moments = []
    for curvature in curvatures:
        ops.integrator("DisplacementControl", free, 3, curvature - ops.nodeDisp(free, 3))
        if ops.analyze(1) != 0:
            return None
        moments.append(1e6 * ops.getLoadFactor(2))
    return np.array(moments)


def rigid_floor_periods(building, count):
    """Of a space frame with rigid diaphragms. Each wall's inertias are integrated here, on a fine grid."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    levels = [0.0, *np.cumsum(building.storey_heights).tolist()]
    (length, width), centre = building.plan.size, building.plan.mass_centre
    for floor, weight in enumerate(building.floor_weights, 1):
        mass = weight / 9.80665
        ops.node(floor, *centre, levels[floor])
        ops.mass(floor, mass, mass, 0.0, 0.0, 0.0, mass * (length**2 + width**2) / 12)
        ops.fix(floor, 0, 0, 1, 1, 1, 0)
    for number, wall in enumerate(building.walls, 1):
        section, place = wall.section, wall.placement
        cells = (np.arange(200) + 0.5) / 200
        grids = [np.meshgrid(p.x + cells * p.width, p.y + cells * p.depth) for p in section.rectangles]
        areas = np.repeat([p.width * p.depth / 200**2 for p in section.rectangles], 200**2)
        spread = np.cov(np.hstack([np.reshape(grid, (2, -1)) for grid in grids]), aweights=areas, bias=True)
        assert abs(spread[0, 1]) < 1e-9, "OpenSees's beam needs principal axes"
        legs = list(section.legs.values())
        # A thin T twists about the crossing of its legs.
        reach = section.web.length - section.flange.thickness / 2 if section.flange else section.web.length / 2
        cos, sin = np.cos(np.radians(place.rotation)), np.sin(np.radians(place.rotation))
        ops.geomTransf("Linear", number, float(-sin), float(cos), 0.0)
        modulus, torsion = section.concrete.modulus, sum(leg.length * leg.thickness**3 / 3 for leg in legs)
        shear_areas = [5 / 6 * leg.length * leg.thickness for leg in (legs[-1], legs[0])]
        inertias = [float(areas.sum() * spread[axis, axis]) for axis in (1, 0)]
        for floor, level in enumerate(levels):
            node = 1000 * number + floor
            ops.node(node, float(place.x - sin * reach), float(place.y + cos * reach), level)
            if floor == 0:
                ops.fix(node, 1, 1, 1, 1, 1, 1)
                continue
            ops.rigidDiaphragm(3, floor, node)
            properties = modulus, modulus / 2.4, section.area, torsion, *inertias, *shear_areas
            ops.element("ElasticTimoshenkoBeam", node, node - 1, node, *properties, number)
    ops.constraints("Transformation")
    return 2 * np.pi / np.sqrt(ops.eigen(count))


def coupled_pushover(wall, floor_loads, roof_displacement, steps):
    """Roof displacements and base shears of the whole frame, up to the first beam's point C."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    tags = iter(range(1, 10**6))
    area, modulus = wall.wall_length * wall.thickness, wall.modulus
    properties = modulus, modulus / 2.4, area, area * wall.wall_length**2 / 12, area * 5 / 6

    def node(x, y):
        ops.node(tag := next(tags), float(x), float(y))
        return tag

    below = [node(side * wall.centre_distance / 2, 0) for side in (-1, 1)]
    for foot in below:
        ops.fix(foot, 1, 1, int(wall.base == "fixed"))
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for level, load, hinge in zip(wall.floor_levels, floor_loads, wall.beams, strict=True):
        # A stiff beam between two springs that hold all its flexibility.
        flow = hinge.peak_rotation - hinge.peak_moment * hinge.yield_rotation / hinge.yield_moment
        hardening = 1 / (flow / (hinge.peak_moment - hinge.yield_moment) + 1 / wall.beam_stiffness)
        ops.uniaxialMaterial(
            "Steel01", spring := next(tags), hinge.yield_moment, wall.beam_stiffness, hardening / wall.beam_stiffness
        )
        ends = []
        for index, side in enumerate((-1, 1)):
            centre, face, end = (node(side * x / 2, level) for x in (wall.centre_distance, wall.span, wall.span))
            ops.element("ElasticTimoshenkoBeam", next(tags), below[index], centre, *properties, 1)
            ops.element("elasticBeamColumn", next(tags), centre, face, 100.0, modulus, 1e4, 1)
            ops.element("zeroLength", next(tags), face, end, "-mat", spring, "-dir", 6)
            ops.equalDOF(face, end, 1, 2)
            ops.load(centre, float(load) / 2, 0.0, 0.0)
            below[index] = centre
            ends.append(end)
        ops.element("elasticBeamColumn", next(tags), *ends, 100.0, modulus, 100.0, 1)
    _analysis_settings(Settings(algorithm=("NewtonLineSearch",), tolerance=1e-8))
    ops.integrator("DisplacementControl", below[0], 1, roof_displacement / steps)
    ops.analysis("Static")
    curve = []
    for _ in range(steps):
        assert ops.analyze(1) == 0
        curve.append((ops.nodeDisp(below[0], 1), ops.getLoadFactor(1) * sum(floor_loads)))
    return np.array(curve).T


def _node(level):
    tag = len(ops.getNodeTags()) + 1
    ops.node(tag, 0.0, float(level))
    return tag


def _cantilever(system, wall, floors, hinge_lengths, scale=1.0):
    """Return the first storey's element."""
    nodes = [_node(level) for level in (0, *system.floor_levels)]
    ops.fix(nodes[0], 1, 1, 1)
    first = len(ops.getEleTags()) + 1
    for storey, height in enumerate(system.storey_heights):
        tag, ends = first + storey, nodes[storey : storey + 2]
        ops.fix(ends[1], 0, 1, 0)
        ops.equalDOF(floors[storey], ends[1], 1)
        # The base hinge is at the first element's foot, and every other at the head of the element under it.
        hinges = {level - storey: length for level, length in enumerate(hinge_lengths) if max(level - 1, 0) == storey}
        if any(hinges.values()):
            _giberson_beam(tag, ends, wall, {end: length / height for end, length in hinges.items()})
        else:
            rigidities = scale, scale, 1e9, wall.hinge.stiffness, wall.shear_stiffness
            ops.element("ElasticTimoshenkoBeam", tag, *ends, *rigidities, 1)
    return first


def _giberson_beam(tag, nodes, wall, hinge_weights):
    """An elastic beam where each hinge adds a bilinear section and takes away an elastic one, so needs no penalty."""
    hinge, stiffness = wall.hinge, wall.hinge.stiffness
    axial, shear, elastic, plastic, hardening, bilinear = range(10 * tag, 10 * tag + 6)
    ops.uniaxialMaterial("Elastic", axial, 1e9)
    ops.uniaxialMaterial("Elastic", shear, wall.shear_stiffness)
    ops.uniaxialMaterial("Elastic", elastic, stiffness)
    # A push towards +x bends the wall in what OpenSees counts as the negative sense.
    limits = hinge.negative_yield_moment / stiffness, -hinge.positive_yield_moment / stiffness
    ops.uniaxialMaterial("ElasticPP", plastic, (1 - hinge.post_yield_ratio) * stiffness, *limits)
    ops.uniaxialMaterial("Elastic", hardening, hinge.post_yield_ratio * stiffness)
    ops.uniaxialMaterial("Parallel", bilinear, plastic, hardening)
    for bending in (elastic, bilinear):
        ops.section("Aggregator", bending, axial, "P", bending, "Mz", shear, "Vy")
    points = [(elastic, 0.5 + side / 12**0.5, 0.5) for side in (-1, 1)]
    for end, weight in hinge_weights.items():
        points += [(bilinear, float(end), weight), (elastic, float(end), -weight)]
    sections, places, weights = zip(*points, strict=True)
    ops.beamIntegration("UserDefined", tag, len(points), *sections, *places, *weights)
    ops.element("forceBeamColumn", tag, *nodes, 1, tag, "-iter", 30, 1e-6)


def _analysis_settings(settings):
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(settings.system)
    ops.test("NormDispIncr", settings.tolerance, 100)
    ops.algorithm(*settings.algorithm)
