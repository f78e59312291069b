"""`make bench`: wallkit beside its peer, on the same problem in the same run. See docs/performance.md."""

import csv
import itertools
import sys
import time
from pathlib import Path

import numpy as np
from tqdm import tqdm

from tests.peers import opensees_models as peer
from wallkit import squat
from wallkit.records import library_record
from wallkit.structures import RayleighDamping, time_history
from wallkit.studies import lumio2022, ulloa2013

AGREEMENT = 0.01
TRIAL_SECONDS = 6.0
SOLVERS = ("ProfileSPD", "BandSPD", "BandGeneral", "SparseSYM")
ALGORITHMS = [
    (("Linear",), 1.0),
    (("Linear", "-factorOnce"), 1.0),
    *itertools.product(
        [("Newton",), ("KrylovNewton",), ("ModifiedNewton", "-initial"), ("ModifiedNewton", "-initial", "-factorOnce")],
        [1e-3, 1e-5],
    ),
]


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def history_case():
    system = lumio2022.wall_system(lumio2022.building(hinge_rule="bilinear"), "published_hinges")
    record = library_record("Sylmar 360")
    # On the mass alone, which is OpenSees's cheapest damping and costs wallkit the same as any other.
    damping = RayleighDamping(0.05, (1,))
    ours = time_history(system, record, damping=damping)
    dt, steps = ours.time[1], len(ours.time) - 1

    def run_peer(settings, count):
        """Seconds, without building the model, and the largest difference over the peak."""
        seconds, roof = timed(peer.run_history, peer.prepare_history(system, record, damping, settings), dt, count)
        if roof is None:
            return seconds, np.inf
        return seconds, np.abs(roof - ours.roof_displacement[: count + 1]).max() / abs(ours.peak_roof_displacement)

    candidates = [peer.Settings(solver, *algorithm) for solver in SOLVERS for algorithm in ALGORITHMS]
    trials = {
        settings: run_peer(settings, round(TRIAL_SECONDS / dt)) for settings in tqdm(candidates, "OpenSees settings")
    }
    finalists = sorted((settings for settings in trials if trials[settings][1] < AGREEMENT), key=trials.get)[:3]
    # Interleaved, so that a busy spell of the machine slows both.
    our_times, peer_runs = [], []
    for settings in finalists * 2:
        our_times += [timed(time_history, system, record, damping=damping)[0] for _ in range(3)]
        peer_runs.append((*run_peer(settings, steps), settings))
    agreeing = [run for run in peer_runs if run[1] < AGREEMENT]
    if not agreeing:
        sys.exit("No OpenSees settings agree with wallkit within 1%.")
    peer_seconds, difference, best = min(agreeing, key=lambda run: run[0])
    print(f"history: {steps} steps of {dt:.4g} s; OpenSees at its best with {best}")
    return "history", "OpenSeesPy", min(our_times), peer_seconds, peer_seconds / min(our_times), difference


def squat_case():
    """No peer has these models, so there is only a time."""
    walls = ulloa2013.with_assumed_steel(ulloa2013.database(), 0.03, 400e6)
    seconds = min(timed(squat.predict, walls, squat.PANEL_MODELS, warn=False)[0] for _ in range(4))
    return "squat_database", "", seconds, "", "", ""


def main(path):
    rows = [("case", "peer", "wallkit_s", "peer_s", "ratio", "max_difference")]
    rows += [
        [f"{value:.4g}" if isinstance(value, float) else value for value in case()]
        for case in (history_case, squat_case)
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    print(path.read_text(encoding="utf-8"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
