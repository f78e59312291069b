import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wallkit.errors import InputError, ValidityWarning
from wallkit.squat import SquatWall, fitted_strength
from wallkit.squat.regression import fit_law, laws_without_each
from wallkit.units import MPa, kN
from wallkit.workbook import Locale

WALL = SquatWall(1.0, 2.0, 0.1, 25 * MPa, 0.005, 400 * MPa, 0.0025, 400 * MPa, end_ratio=0.04, end_fy=500 * MPa)
POWERS = (0.5, -0.4, 0.3, 0.2, 0.1, 0.35, 0.15)


def made_up_tests(series_errors, count=8, noise=0.0, seed=0):
    """Walls 2 m by 0.1 m that follow `POWERS` and a factor of 0.3, but for their series' error and their own."""
    random, walls, series = np.random.default_rng(seed), [], []
    for name, error in enumerate(series_errors):
        for _ in range(count):
            fc, span, area, *stresses = random.uniform([20, 0.3, 1, 0, 0, 1, 0], [50, 1.5, 2, 4, 4, 5, 4])
            vertical, horizontal, end, axial = stresses
            bases = np.array([fc, span, area, *np.add(stresses, 1)])
            stress = 0.3 * np.prod(bases**POWERS) * math.exp(error + noise * random.normal())
            width = 0.1 + (area - 1) / 2
            wall = SquatWall(
                *(2 * span, 2.0, 0.1, fc * MPa, vertical / 400, 400 * MPa, horizontal / 400, 400 * MPa),
                axial_load=axial * 0.2 * MPa,
                end_width=width,
                end_ratio=end / 400 / width,
                end_fy=400 * MPa,
                measured_shear=stress * 0.2 * MPa,
            )
            walls.append(wall)
            series.append(str(name))
    return walls, series


def test_a_flanged_wall_by_hand_from_the_manual_s_table():
    wall = replace(WALL, end_width=0.3, axial_load=400 * kN, double_curvature=True, height=1.6)
    # a / Lw = 0.8 / 2, Ag / Aw = 0.28 / 0.2, and T / Aw = 0.04 * 0.06 * 500 / 0.2 = 6 MPa.
    stress = 0.3203 * 25**0.3891 * 0.4**-0.4495 * 1.4**0.3122 * 3**0.1491 * 2**0.1184 * 7**0.4699 * 3**0.1638
    result, by_hand = fitted_strength(wall), stress * 200
    assert result.to_frame().iloc[0, :3].tolist() == approx([by_hand, by_hand / 1.535, by_hand * 1.535])
    assert result.terms()["value"].tolist() == approx([25, 0.4, 1.4, 2, 1, 6, 2, 8, 0.8, 100])


@given(st.floats(0.6, 4), st.floats(12, 80), st.floats(0, 0.02), st.floats(0, 0.2), st.floats(0.3, 1.5))
def test_strength_grows_with_what_should_raise_it_and_with_the_area(height, fc, steel, load, scale):
    wall = replace(WALL, height=height, fc=fc * MPa, vertical_ratio=steel, axial_load=load * fc * MPa * 0.2)
    result = fitted_strength(wall, warn=False)
    assert 0 < result.low < result.strength < result.high and result.outside_range == ()
    for field in ("fc", "horizontal_ratio", "end_ratio"):
        assert fitted_strength(replace(wall, **{field: 1.2 * getattr(wall, field)}), warn=False).low > result.low
    assert fitted_strength(replace(wall, height=1.2 * height), warn=False).high < result.high
    sizes = {field: scale * getattr(wall, field) for field in ("height", "length", "thickness")}
    similar = replace(wall, **sizes, axial_load=scale**2 * wall.axial_load)
    assert fitted_strength(similar, warn=False).strength == approx(scale**2 * result.strength)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"thickness": 0.2}, r"Thickness \(mm\) is 200, outside 10 to 160"),
        ({"fc": 10 * MPa}, "Concrete strength .* is 10, outside 12"),
        ({"load_height": 0.4}, "Load height over length is 0.2,"),
        ({"height": 5.0, "double_curvature": True}, "Aspect ratio is 2.5,"),
        ({"axial_load": 3000 * kN}, r"\(%\) is 60, outside 0 to 53"),
        ({"horizontal_ratio": 0.03}, "Horizontal steel .* is 12,"),
    ],
)
def test_a_wall_outside_the_range_is_warned_of(change, words):
    wall = replace(WALL, **change)
    with pytest.warns(ValidityWarning, match=words):
        fitted_strength(wall)
    with warnings.catch_warnings(action="error"):
        result = fitted_strength(wall, warn=False)
    assert len(result.outside_range) == 1 and "outside the tests" in repr(result)


def test_a_wall_inside_the_range_has_no_warning():
    with warnings.catch_warnings(action="error"):
        assert fitted_strength(replace(WALL, thickness=0.16)).outside_range == ()


def test_a_wall_that_bending_fails_first_is_warned_of_in_the_reader_s_language():
    with pytest.warns(ValidityWarning, match="flexural strength") as caught:
        result = fitted_strength(replace(WALL, height=3.6, vertical_ratio=0, end_ratio=0.005))
    # One end's 50 kN, at about 1.9 m from the compressed edge, over the height.
    assert result.flexural_shear == approx(50 * kN * 1.9 / 3.6, rel=0.05) and result.outside_range == ()
    assert "tonf, por debajo" in Locale("es", "tonf").text(caught[0].message.args[0])


def test_what_the_model_cannot_take_is_refused():
    with pytest.raises(InputError, match="Give its end_ratio"):
        fitted_strength(replace(WALL, end_ratio=None))
    with pytest.raises(InputError, match="Give one wall"):
        fitted_strength([WALL])
    with pytest.raises(InputError, match="no measured_shear"):
        fit_law([WALL], ["a"])
    with pytest.raises(InputError, match="Add series"):
        fit_law(*made_up_tests([0]))


def test_a_fit_recovers_a_planted_law():
    law = fit_law(*made_up_tests([0, 0, 0]))
    assert (law.factor, *law.powers, law.spread) == approx((0.3, *POWERS, 1))


def test_the_spread_is_that_of_the_errors_out_of_series():
    # Each of two series misses the other by 0.2, twice what a fit to both would. Student's t for one degree is 6.314.
    assert math.log(fit_law(*made_up_tests([0.1, -0.1])).spread) == approx(6.314 * 0.2, rel=1e-4)


def test_a_series_has_no_part_in_its_own_law_or_interval():
    laws = laws_without_each(*made_up_tests([0.5, 0, 0, 0]))
    assert (laws["0"].factor, *laws["0"].powers, laws["0"].spread) == approx((0.3, *POWERS, 1))
    assert laws["1"].spread > 1.2


def test_the_interval_holds_nine_in_ten_walls_of_new_series():
    errors = np.random.default_rng(1).normal(0, 0.15, 600)
    law = fit_law(*made_up_tests(errors[:200], 4, 0.15))
    walls, _ = made_up_tests(errors[200:], 2, 0.15, seed=2)
    inside = [law.interval(wall)[0] < wall.measured_shear < law.interval(wall)[1] for wall in walls]
    assert np.mean(inside) == approx(0.9, abs=0.04)
