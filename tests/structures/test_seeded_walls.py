"""Plausible walls of every shape, cycled to ruin: each ends as a result, and its energy balances."""

import warnings

import numpy as np
import pytest

from wallkit.errors import ValidityWarning
from wallkit.materials import ElastoplasticSteel, KentPark, Mander, ManderSteel
from wallkit.sections import Boundary, Hoops, Leg, Mesh, wall_section
from wallkit.structures import BilinearHinge, FibreSystem, Wall, WallSystem, cyclic_push, pushover
from wallkit.units import MPa, g, mm, percent

DRIFTS = np.outer(np.repeat([0.25, 0.5, 1, 1.5, 2, 3, 4], 2), [percent, -percent]).ravel()


def plausible_wall(seed):
    """Its section, height and axial load, and the options of its push."""
    rng = np.random.default_rng(seed)

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    shape, length, thickness = one_of("rectangular", "T", "L", "C", "I"), rng.uniform(2, 8), rng.uniform(0.15, 0.4)
    hoops = one_of(None, Hoops(one_of(8, 10, 12) * mm, rng.uniform(70, 200) * mm))
    ends = Boundary(one_of(4, 6, 8), one_of(12, 16, 22, 28) * mm, 150 * mm, hoops=hoops)
    mesh, horizontal = (Mesh(one_of(8, 10, 12) * mm, one_of(150, 200, 250) * mm) for _ in range(2))
    web = Leg(length, thickness, mesh, None if shape in "CI" else ends, one_of(None, horizontal, horizontal))
    flange = None if shape == "rectangular" else Leg(rng.uniform(1.5, 5), thickness, mesh, ends, horizontal)
    fc, fy = rng.uniform(20, 40) * MPa, rng.uniform(400, 550) * MPa
    steel = one_of(ElastoplasticSteel(fy), ManderSteel(fy, rng.uniform(1.1, 1.5) * fy))
    section = wall_section(shape, web, flange, concrete=one_of(KentPark, Mander)(fc), steel=steel, confined_law=Mander)
    options = {"sense": one_of("top_in_compression", "bottom_in_compression"), "braced": one_of(True, True, False)}
    return (section, length * rng.uniform(2, 6), rng.uniform(0, 0.35) * fc * section.area), options


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_each_converges_and_balances_its_energy(first):
    failed = 0
    for seed in range(first, first + 50):
        with warnings.catch_warnings(action="ignore", category=ValidityWarning):
            wall, options = plausible_wall(seed)
        push = cyclic_push(*wall, DRIFTS * wall[1], **options)
        assert np.isfinite(push.force).all() and np.isfinite(push.strains).all(), seed
        assert push.energy_error < 0.01, seed
        failed += push.drift_capacity is not None
    assert failed > 40, "The walls must be taken through their loss of strength."


def plausible_building(seed):
    rng, walls = np.random.default_rng(seed), []
    for number in range(rng.integers(1, 4)):
        with warnings.catch_warnings(action="ignore", category=ValidityWarning):
            (section, _, load), options = plausible_wall(7 * seed + number)
        senses, unread = (options["sense"], str(section.opposite(options["sense"]))), BilinearHinge(1e10, 1e6, 1e6)
        walls.append(Wall(str(number), unread, [1], senses=senses, section=section, axial_load=0.7 * load))
    storeys, weight = int(rng.integers(3, 14)), 1.2 * max(sum(wall.axial_load for wall in walls), 1e6)
    with warnings.catch_warnings(action="ignore", category=ValidityWarning):
        return FibreSystem(WallSystem(walls, [2.6] * storeys, [weight / g / storeys] * storeys))


# Their roofs would snap back as they crush, or as their first storeys slide.
@pytest.mark.parametrize("seed", [1, 10, 12, 24, 56, 68, 124, 129])
@pytest.mark.parametrize("pattern", ["triangular", "uniform"])
def test_a_building_is_pushed_to_its_collapse(seed, pattern):
    push = pushover(plausible_building(seed), 0.1, pattern=pattern, direction="negative")
    assert push.collapsed and (push.base_shear()[1:] < 0).all()
    roof = push.roof_displacement[: np.abs(push.base_shear()).argmax()]
    assert roof == pytest.approx(roof[1] * np.arange(len(roof)), rel=1e-3)
