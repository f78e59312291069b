from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests.peers import opensees_models as peer
from wallkit.materials import ElastoplasticSteel
from wallkit.records import Record
from wallkit.sections import Section, StrainLimits, moment_curvature
from wallkit.structures import RayleighDamping, RigidFloorModel, pushover, time_history
from wallkit.studies import escobar2008, lumio2022


@pytest.fixture(scope="module")
def system():
    return lumio2022.wall_system(lumio2022.building(hinge_rule="bilinear"), "published_hinges")


@pytest.mark.parametrize("name", ["P5", "P7"])
@pytest.mark.parametrize("sense", ["flange_in_compression", "flange_in_tension"])
def test_moment_curvature(thesis_building, name, sense):
    wall = thesis_building.wall(name)
    # The laws that both programs have: Concrete01 is Kent and Park's, and Steel01 is elastoplastic.
    steel = ElastoplasticSteel(wall.section.steel.fy)
    section = Section(wall.section.rectangles, wall.section.bars, wall.section.concrete, steel, flange_side="top")
    curve = moment_curvature(section, wall.axial_load, sense, limits=StrainLimits(concrete=0.004))
    free = peer.prepare_section(
        section, wall.axial_load, peer.Settings(tolerance=1e-12), sense == "flange_in_compression"
    )
    theirs = peer.bend(free, curve.curvature[1:])
    assert curve.moment[1:] == approx(theirs, abs=0.01 * theirs.max())
    past_cracking = curve.curvature[1:] >= curve.cracking.curvature
    assert curve.moment[1:][past_cracking] == approx(theirs[past_cracking], rel=0.01)


def test_periods(system):
    assert system.periods[:6] == approx(peer.periods(system, 6), rel=1e-6)


@pytest.mark.parametrize(("pattern", "direction", "sign"), [("triangular", "positive", 1), ("uniform", "negative", -1)])
def test_pushover(system, pattern, direction, sign):
    ours = pushover(system, 0.008, pattern=pattern, direction=direction)
    loads = system.floor_masses * (system.floor_levels if pattern == "triangular" else np.ones(12))
    roof, shears, moments = peer.pushover(system, loads, sign * 0.008 * system.height, 200)
    assert len(ours.yields) == 6
    for index, name in enumerate(system.names):
        for curve, theirs in ((ours.base_shear(name), shears[:, index]), (ours.base_moment(name), moments[:, index])):
            assert np.interp(sign * roof, sign * ours.roof_displacement, curve) == approx(theirs, rel=0.01)


def test_time_history_with_rayleigh_damping(system, sylmar):
    strong_motion = Record("The first 15 s of Sylmar", sylmar.dt, sylmar.acceleration[:750])
    ours = time_history(system, strong_motion)
    steps = round(15 / ours.time[1])
    theirs = peer.run_history(
        peer.prepare_history(system, strong_motion, RayleighDamping(), peer.Settings()), ours.time[1], steps
    )
    assert len(ours.yields) >= 6
    assert ours.roof_displacement[: steps + 1] == approx(theirs, abs=0.01 * np.abs(theirs).max())


@pytest.mark.parametrize("lopsided", [False, True])
def test_rigid_floor_periods(lopsided):
    building = lumio2022.whole_building()
    if lopsided:  # Without these walls, translation and torsion are coupled.
        building = replace(building, walls=[wall for wall in building.walls if wall.name not in ("P1", "P2", "P6")])
    assert RigidFloorModel(building).periods[:9] == pytest.approx(peer.rigid_floor_periods(building, 9), rel=0.01)


@pytest.mark.parametrize(("layout", "base"), [("rhomboidal", "pinned"), ("diagonal", "fixed")])
def test_coupled_walls_up_to_point_c(layout, base):
    push = replace(escobar2008.calibrate(), base=base).push(layout, 1.1)
    roof, shear = peer.coupled_pushover(push.wall, np.ones(28), 0.999 * push.first("C")[0], 200)
    assert np.interp(roof, push.roof_displacement, push.base_shear) == approx(shear, rel=0.01)
