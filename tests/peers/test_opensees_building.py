"""The elastic spatial model against OpenSeesPy's own elements, on the same mesh."""

from dataclasses import replace

import numpy as np
import pytest

from tests.peers.opensees_building import PeerBuilding, Settings, end_forces
from tests.peers.opensees_openings import OPENINGS, roof_by_panels, roof_by_quads
from tests.structures.layouts import everything, model_of
from wallkit.structures.spatial.elastic.elements import segment_pins

FLOOR_LOADS = np.outer([1, 2, 3, 4], [100e3, 70e3, 200e3])
# The target is 2%. The two differ only in how stiff their stiff members are.
TOLERANCE = 0.002


@pytest.fixture(scope="module")
def model():
    return model_of(everything())


def assert_agree(theirs, ours):
    assert np.abs(theirs - ours).max() < TOLERANCE * np.abs(theirs).max()


def assert_member_forces_agree(peer, forces):
    mesh = peer.mesh
    panels, beams, columns = (each[..., 0] for each in forces)
    # The spring of bending is slack in a pinned member, and holds the floor's share too in an offset beam.
    is_plain = ~segment_pins(mesh).any(axis=1) & [not mesh.layout.beams[number].offset for number in mesh.of_beam]
    is_clamped = [not any(column.pinned) for column in mesh.layout.columns]
    for tags, ours, bending in ((peer.sticks, panels, slice(None)), (peer.columns, columns, is_clamped)):
        foot, head = end_forces(tags).transpose(1, 2, 0)
        assert_agree(head[0], ours[0])
        assert_agree((head[4] - foot[4])[bending] / 2, ours[1, bending])
        assert_agree(head[2], ours[2])
        assert_agree(head[3], ours[-1])
    start, end = end_forces(peer.segments).transpose(1, 2, 0)
    assert_agree((start[4] - end[4])[is_plain] / 2, beams[0, is_plain])
    assert_agree(start[2], beams[1])
    assert_agree(end[3], beams[2])


@pytest.mark.parametrize("lean", [False, True])
def test_periods(model, lean):
    assert model.periods[:5] == pytest.approx(PeerBuilding(model.structure, Settings(lean=lean)).periods(5), TOLERANCE)


def test_displacements_and_forces_under_a_push(model):
    peer, ours = PeerBuilding(model.structure, Settings()), model.displacements(FLOOR_LOADS)
    assert ours == pytest.approx(peer.push(FLOOR_LOADS), TOLERANCE)
    assert_member_forces_agree(peer, model.structure.forces(ours[None]))


def test_deflections_and_forces_under_the_dead_load(model):
    peer = PeerBuilding(model.structure, Settings())
    assert_agree(peer.weigh_down(), model.structure.deflections[:, 0])
    assert_member_forces_agree(peer, model.structure.gravity)


def test_a_floor_that_the_ground_holds():
    layout = everything()
    model = model_of(replace(layout, storeys=(replace(layout.storeys[0], is_held=True), *layout.storeys[1:])))
    peer, ours = PeerBuilding(model.structure, Settings()), model.displacements(FLOOR_LOADS)
    assert_agree(peer.push(FLOOR_LOADS), ours)
    assert_member_forces_agree(peer, model.structure.forces(ours[None]))


def test_a_solid_wall_is_as_stiff_as_a_mesh_in_plane_stress():
    assert roof_by_panels(4, None) == pytest.approx(roof_by_quads(4, None, rigid_floors=False), 0.02)


@pytest.mark.parametrize("name", OPENINGS)
def test_a_wall_with_openings_is_within_the_manuals_limit(name):
    """Piers and beams only approximate it. The 15% is what was measured, and is no target."""
    assert roof_by_panels(4, OPENINGS[name]) == pytest.approx(
        roof_by_quads(4, OPENINGS[name], rigid_floors=False), 0.15
    )
