"""Fibre panels against OpenSeesPy's MVLEM, with the same mesh and laws, before anything softens."""

import numpy as np
import pytest

from tests.peers import opensees_panels as peer
from tests.peers.opensees_models import Settings
from wallkit.materials import Mander


# Mander's concrete has tension, and is taken only as far as its peak. The other never falls.
@pytest.mark.parametrize(("concrete", "axial_load", "drift"), [(peer.Plateau, 378e3, 0.02), (Mander, 200e3, 0.005)])
def test_the_loops_are_those_of_mvlem(concrete, axial_load, drift):
    section = peer.wall(concrete)
    ours = peer.push(section, axial_load, peer.history(drift))
    theirs = peer.forces(peer.prepare(section, axial_load, Settings(tolerance=1e-8)), ours.loops.displacement)
    assert "yield" in [event.kind for event in ours.events]
    assert np.abs(theirs - ours.loops.force).max() < 0.02 * ours.loops.peak_force
