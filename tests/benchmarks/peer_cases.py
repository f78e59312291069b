"""Each problem as wallkit solves it, and as its peer does under each of the peer's settings."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from tests.benchmarks import building_cases
from tests.benchmarks.timing import timed
from tests.peers import opensees_models as opensees
from tests.peers import opensees_panels as panels
from wallkit.materials import ElastoplasticSteel
from wallkit.records import library_record, response_spectrum
from wallkit.sections import Section, StrainLimits, interaction, moment_curvature
from wallkit.sections.fibres import cut_fibres
from wallkit.structures import RayleighDamping, load_building, pushover, time_history
from wallkit.studies import lumio2022

SOLVERS = ("ProfileSPD", "BandSPD", "BandGeneral", "SparseSYM")
ITERATIVE = [
    ("Newton",),
    ("KrylovNewton",),
    ("ModifiedNewton", "-initial"),
    ("ModifiedNewton", "-initial", "-factorOnce"),
]
ALGORITHMS = [(("Linear",), 1.0), (("Linear", "-factorOnce"), 1.0), *itertools.product(ITERATIVE, [1e-3, 1e-5])]
OPENSEES_SETTINGS = [opensees.Settings(solver, *algorithm) for solver in SOLVERS for algorithm in ALGORITHMS]


@dataclass
class Case:
    """`theirs(settings, answer, trial)` gives seconds, and the difference from `answer`.

    A trial may stop early, or solve a smaller problem. Only `building_modes` counts the building of the model.
    """

    peer: str
    ours: Callable
    settings: list
    theirs: Callable


def difference(theirs, ours):
    """The largest, over our peak."""
    return np.inf if theirs is None else float(np.abs(theirs - ours[: len(theirs)]).max() / np.abs(ours).max())


def bilinear_system():
    return lumio2022.wall_system(lumio2022.building(hinge_rule="bilinear"), "published_hinges")


def t_wall():
    """P5, with the laws that the peers have too."""
    wall = lumio2022.building().wall("P5")
    steel = ElastoplasticSteel(wall.section.steel.fy)
    return Section(wall.section.rectangles, wall.section.bars, wall.section.concrete, steel), wall.axial_load


def history():
    # Damping on the mass alone is OpenSees's cheapest, and costs wallkit the same as any other.
    system, record, damping = bilinear_system(), library_record("Sylmar 360"), RayleighDamping(0.05, (1,))

    def theirs(settings, ours, trial):
        steps = round(6 / ours.time[1]) if trial else len(ours.time) - 1
        roof_node = opensees.prepare_history(system, record, damping, settings)
        seconds, roof = timed(opensees.run_history, roof_node, ours.time[1], steps)
        return seconds, difference(roof, ours.roof_displacement)

    # Both take this step, which is enough for the roof. Left to itself, wallkit would shorten it for the shear.
    ours = partial(time_history, system, record, damping=damping, max_step=0.005)
    return Case("OpenSeesPy", ours, OPENSEES_SETTINGS, theirs)


def pushover_case():
    system, drift, steps = bilinear_system(), 0.008, 200
    loads, target = system.floor_masses * system.floor_levels, drift * system.height

    def theirs(settings, ours, trial):
        opensees.prepare_pushover(system, loads, target / steps, settings)
        seconds, factors = timed(opensees.load_factors, steps)
        shears = np.interp(np.linspace(0, target, steps + 1)[1:], ours.roof_displacement, ours.base_shear())
        return seconds, difference(factors, shears / loads.sum())

    return Case("OpenSeesPy", partial(pushover, system, drift, steps=steps), OPENSEES_SETTINGS, theirs)


def moment_curvature_case():
    section, load = t_wall()
    fibres = cut_fibres(section, 270).arrays
    options = [
        replace(each, tolerance=each.tolerance / 1e3) for each in OPENSEES_SETTINGS if each.system == "ProfileSPD"
    ]

    def theirs(settings, ours, trial):
        free = opensees.prepare_section(section, load, settings, fibres=fibres)
        seconds, moments = timed(opensees.bend, free, ours.curvature[1:])
        return seconds, difference(moments, ours.moment[1:])

    bend = partial(moment_curvature, section, load, "bottom_in_compression", limits=StrainLimits(0.004))
    return Case("OpenSeesPy", bend, options, theirs)


def cyclic_wall():
    section, load, path = panels.wall(panels.Plateau), 378e3, panels.history(0.025)
    algorithms = [*ALGORITHMS[:2], *itertools.product(ITERATIVE, [1e-3, 1e-4, 1e-5, 1e-6])]
    options = [
        (opensees.Settings(solver, *algorithm), drive)
        for solver in SOLVERS
        for algorithm in algorithms
        for drive in ("forces", "forces_under_imposed")
    ]

    def theirs(option, ours, trial):
        top = panels.prepare(section, load, option[0])
        seconds, forces = timed(getattr(panels, option[1]), top, ours.loops.displacement)
        return seconds, difference(forces, ours.loops.force)

    return Case("OpenSeesPy", partial(panels.push, section, load, path), options, theirs)


def building_modes():
    ours = partial(building_cases.modes, load_building(building_cases.tower_file()))
    return Case("OpenSeesPy", ours, building_cases.SETTINGS, building_cases.peer_modes())


def interaction_case():
    from tests.peers import concreteproperties_models

    section, points = t_wall()[0], 24

    model = cache(partial(concreteproperties_models.build, section))

    def theirs(settings, ours, trial):
        draw = partial(model().moment_interaction_diagram, n_points=points, control_points=[], progress_bar=False)
        seconds, halves = timed(lambda: [draw(theta=theta).results for theta in (0, np.pi)])
        # Ours is compared at the peer's own loads, on a diagram fine enough to interpolate.
        fine = interaction(section, points=2000).nominal
        top = int(np.argmax(fine[:, 1]))
        gaps = [
            np.interp(point.n, half[:, 1], half[:, 0]) - point.m_x / 1e3
            for half, results in zip((fine[: top + 1], fine[:top:-1]), halves, strict=True)
            for point in results
        ]
        return seconds, float(np.abs(gaps).max() / np.abs(fine[:, 0]).max())

    return Case("concreteproperties", partial(interaction, section, points=points), ["four corners to a bar"], theirs)


def spectrum():
    import eqsig

    record, periods = library_record("LOMAP/G03000"), np.geomspace(0.05, 5, 100)

    def theirs(split, ours, trial):
        times = np.arange((len(record.time) - 1) * split + 1) * record.dt / split
        motion = np.interp(times, record.time, record.acceleration)
        seconds, spectra = timed(eqsig.sdof.pseudo_response_spectra, motion, record.dt / split, periods, 0.05)
        return seconds, float(np.abs(spectra[0] / ours.displacement - 1).max())

    return Case("eqsig", partial(response_spectrum, record, periods), [1, 2, 4], theirs)


CASES = {
    "history": history,
    "pushover": pushover_case,
    "moment_curvature": moment_curvature_case,
    "cyclic_wall": cyclic_wall,
    "building_modes": building_modes,
    "interaction": interaction_case,
    "spectrum": spectrum,
}
