"""Plausible walls of every shape, cycled to ruin: each ends as a result, and its energy balances."""

import warnings

import numpy as np
import pytest

from wallkit.errors import ValidityWarning
from wallkit.materials import ElastoplasticSteel, KentPark, Mander, ManderSteel
from wallkit.sections import Boundary, Hoops, Leg, Mesh, wall_section
from wallkit.structures import cyclic_push
from wallkit.units import MPa, mm, percent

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
