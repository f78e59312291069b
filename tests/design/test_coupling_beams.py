from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wallkit.design import CouplingBeam, design_beam, group_floors
from wallkit.errors import InputError
from wallkit.units import cm, kgf_cm2, mm, tonf

BEAM = CouplingBeam(1.4, 1.2, 0.3, 250 * kgf_cm2, 4200 * kgf_cm2)


def test_escobar_s_annex_d():
    rhomboidal = design_beam(BEAM, "rhomboidal", 86 * tonf, 95.9 * tonf, bars=(2, 25 * mm))
    diagonal = design_beam(BEAM, "diagonal", 86 * tonf, 95.9 * tonf)
    areas = [rhomboidal.required_area, diagonal.required_area, diagonal.area, diagonal.flexural_area]
    assert [area / cm**2 for area in areas] == pytest.approx([9.84, 19.28, 19.63, 23.4], rel=2e-3)
    assert rhomboidal.stirrup_shear == pytest.approx(31 * tonf, rel=2e-3)
    assert str(rhomboidal.stirrups) == str(diagonal.stirrups) == "ø10 at 200"
    assert [check.name for check in rhomboidal.checks.failures] == ["shear"]
    assert design_beam(BEAM, "rhomboidal", 86 * tonf).diameter == 28 * mm
    length = (1.4**2 + 1.12**2) ** 0.5 + 2 * 1.25 * 411.9 * 0.025 / (1.7 * 24.52**0.5)
    assert diagonal.steel_masses["main"] == pytest.approx(8 * 3.853 * length, rel=1e-3)


@given(st.floats(0.8, 6), st.floats(5, 200), st.sampled_from(["diagonal", "rhomboidal"]))
def test_a_design_fails_only_where_the_concrete_does(span, shear_tonf, layout):
    design = design_beam(CouplingBeam(span, 1.2, 0.3, 25e6, 420e6), layout, shear_tonf * tonf, 0)
    expected = {"span over depth": span > 4.8, "shear cap": shear_tonf * tonf > 0.85 * 0.83 * 5e6 * 0.36}
    assert {check.name for check in design.checks.failures} == {name for name, fails in expected.items() if fails}


@given(st.lists(st.integers(1, 90), min_size=3, max_size=9))
def test_no_grouping_needs_less_steel(shears):
    def cost(cuts):
        return sum(max(shears[a:b]) * (b - a) for a, b in pairwise([0, *cuts, len(shears)]))

    first, second, _ = group_floors(shears, 3)
    assert cost([first, first + second]) == min(map(cost, combinations(range(1, len(shears)), 2)))


def test_an_impossible_moment_is_refused():
    with pytest.raises(InputError, match="deeper or wider"):
        design_beam(BEAM, "diagonal", 86 * tonf, 900 * tonf)
