"""The elastic building: its modes beside OpenSeesPy's, its growth with size, and its design in one command."""

import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import shapely

from tests.benchmarks.timing import timed
from tests.peers.opensees_building import PeerBuilding, Settings
from tests.structures.layouts import everything, model_of, moved
from wallkit.structures import RigidFloorModel, load_building
from wallkit.structures.building import weights
from wallkit.structures.building.description import building_of

ROOT = Path(__file__).parents[2]
REAL_TOWER, EXAMPLE = ROOT.parent / "shared" / "etabs" / "tower-26.$et", ROOT / "examples" / "tower.yaml"
MEMBERS = ("walls", "beams", "columns", "slabs", "loads", "footings")
# wallkit finds every mode. The peer is asked only for these.
MODES = 3
SOLVERS = [
    *((system, "Plain") for system in ("Mumps", "UmfPack", "SparseSYM")),
    *itertools.product(("SuperLU", "ProfileSPD", "BandSPD"), ("AMD", "RCM")),
]
HANDLERS = [("Transformation",), ("Auto",), ("Penalty", 1e15, 1e15)]
SETTINGS = [
    Settings(*solver, handler, lean) for solver, handler, lean in itertools.product(SOLVERS, HANDLERS, (True, False))
]
TRIAL_LIMIT, LIMIT = 1.5, 90


def tower_file():
    if REAL_TOWER.exists():
        return REAL_TOWER
    print("../shared/etabs is absent, so examples/tower.yaml stands in for the real tower.")
    return EXAMPLE


def modes(building):
    """From a loaded building, with nothing kept from an earlier run."""
    weights._ring.cache_clear()
    model = RigidFloorModel(building)
    assert len(model.periods) == model.masses.size
    return model


def _apart(function, limit):
    """Its result from a process of its own, or None if that fails or computes for over `limit` seconds."""

    def run():
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        signal.setitimer(signal.ITIMER_PROF, limit)
        sender.send(function())

    receiver, sender = multiprocessing.Pipe(duplex=False)
    (process := multiprocessing.get_context("fork").Process(target=run)).start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(10 * limit) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def peer_modes():
    """`theirs` for a `Case`. Trials are on a small building, and some settings crash OpenSees or never end."""
    small = model_of(everything(mesh_size=0.8))

    def theirs(settings, ours, trial):
        model = small if trial else ours

        def run():
            building_s, peer = timed(PeerBuilding, model.structure, settings)
            solving_s, periods = timed(peer.periods, MODES)
            return building_s, solving_s, float(np.abs(periods / model.periods[:MODES] - 1).max())

        building_s, solving_s, difference = _apart(run, TRIAL_LIMIT if trial else LIMIT) or (np.inf,) * 3
        if not trial:
            print(f"  {settings}: {building_s:.1f} s to build, {solving_s:.1f} s to solve, {difference:.2%} apart")
        return building_s + solving_s, difference

    return theirs


def taller(layout, times):
    """The same building, stacked on itself. Its concrete is stiffer, so that its period stays that of a building."""
    count = len(layout.storeys)

    def stacked(member, copy):
        member = replace(member, storey=member.storey + copy * count)
        if not hasattr(member, "material"):
            return member
        return replace(member, material=replace(member.material, modulus=member.material.modulus * times**3))

    members = {
        kind: tuple(stacked(each, copy) for copy in range(times) for each in getattr(layout, kind)) for kind in MEMBERS
    }
    return replace(layout, storeys=layout.storeys * times, **members)


def wider(layout, times):
    """Copies in two rows, whose slabs join into one floor."""
    low, high = shapely.total_bounds([slab.polygon for slab in layout.slabs]).reshape(2, 2)
    copies = [moved(layout, shift=(high - low) * divmod(copy, 2)) for copy in range(times)]
    return replace(layout, **{kind: sum((getattr(copy, kind) for copy in copies), ()) for kind in MEMBERS})


def typical_storeys():
    """Twenty of the example's third storey, with its outer walls moved off the slab's edge so that copies can meet."""
    layout = load_building(EXAMPLE).layout
    storey = layout.storey_named("3")
    own = {kind: [each for each in getattr(layout, kind) if each.storey == storey] for kind in MEMBERS}
    floor = max(own["slabs"], key=lambda slab: slab.polygon.area)
    holes = {hole for slab in own["slabs"] for hole in slab.holes}
    own["slabs"] = [replace(floor, outline=((-1, -1), (31, -1), (31, 17), (-1, 17)), holes=tuple(holes))]
    members = {kind: tuple(replace(each, storey=n) for n in range(20) for each in own[kind]) for kind in MEMBERS}
    return replace(layout, storeys=(layout.storeys[storey],) * 20, basements=0, critical_storey=0, **members)


def growth():
    """A function for each case, which makes the call to time from how many times as large it is to be."""
    layout = typical_storeys()

    def call(grow, times):
        return partial(modes, building_of("Grown", grow(layout, times)))

    return {"building_modes, storeys": partial(call, taller), "building_modes, walls": partial(call, wider)}


def design():
    """The seconds that `wallkit check FILE --design` takes, from a new process to its report."""
    with tempfile.TemporaryDirectory() as folder:
        words = [sys.executable, "-m", "wallkit", "check", tower_file(), "--design", "--out", folder]
        seconds, run = timed(subprocess.run, words, capture_output=True, text=True, check=False)
        assert list(Path(folder).rglob("*.html")), run.stderr
    return seconds
