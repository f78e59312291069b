import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wallkit.codes import nch433_ds61 as code
from wallkit.codes.nch3171_2010 import STRENGTH_COMBINATIONS
from wallkit.errors import InputError
from wallkit.units import cm, g, tonf

SITES = st.builds(code.Site, st.integers(1, 3), st.sampled_from("ABCDE"), st.sampled_from(list(code.IMPORTANCE)))


@pytest.mark.parametrize(
    ("soil", "period", "alpha", "factor", "spectral_cm", "roof_cm"),
    [  # Cáceres (2012), Tables 3.4, 3.5 and 3.9.
        ("B", 1.064, 0.681, 1.560, 8.964, 11.65),
        ("C", 1.244, 0.922, 1.339, 14.232, 18.50),
        ("C", 0.72, 1.833, 1.040, 7.371, 9.58),
    ],
)
def test_the_displacement_spectrum(soil, period, alpha, factor, spectral_cm, roof_cm):
    site = code.Site(2, soil)
    found = [f(period, site) for f in (code.amplification, code.displacement_factor, code.spectral_displacement)]
    assert [*found, code.roof_displacement(period, site)] == pytest.approx(
        [alpha, factor, spectral_cm * cm, roof_cm * cm], rel=2e-3
    )


@pytest.mark.parametrize("soil", "ABCD")
def test_the_displacement_factor_s_branches_meet(soil):
    values = code.displacement_factor(np.linspace(0, 5, 5001), code.Site(1, soil))
    assert values[0] == 1
    assert np.abs(np.diff(values)).max() < 0.011


def test_reduction_and_limits():
    """Lumio (2022), Table 3.7, and Cáceres (2012), Table 3.7."""
    site, weight = code.Site(3, "C"), 21776 * tonf
    assert code.reduction_factor(0.64, site) == pytest.approx(7.54, rel=5e-3)
    assert code.minimum_base_shear(weight, site) == pytest.approx(1524 * tonf, rel=1e-3)
    assert code.maximum_base_shear(weight, site) == pytest.approx(3201 * tonf, rel=1e-3)
    assert code.effective_reduction(2181 * tonf, 0.872, 9846 * tonf, code.Site(2, "B")) == pytest.approx(4.43, rel=2e-3)
    assert code.wall_reduction_factor(12, site) == pytest.approx(1 + 132 / 29.6)


@given(SITES)
def test_the_spectrum_starts_at_the_ground_s_acceleration_and_is_2_75_times_it_at_t0(site):
    ground = {1: 0.2, 2: 0.3, 3: 0.4}[site.zone] * g * site.soil_parameters.s * site.importance
    assert code.design_acceleration([0, site.soil_parameters.t0], site) == pytest.approx([ground, 2.75 * ground])


def test_the_correlation_is_der_kiureghian_s():
    r, damping = 0.8, 0.05
    usual = 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
    assert code.modal_correlation([1, r]) == pytest.approx(np.array([[1, usual], [usual, 1]]))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: code.Site(3, "F"), "soil F .clause 4.2.3"),
        (lambda: code.Site(4, "B"), "zone"),
        (lambda: code.Site(2, "B", "C"), "category"),
        (lambda: code.roof_displacement(1, code.Site(3, "E")), "soil E .clause 6.3.5.5"),
        (lambda: code.roof_displacement(5.01, code.Site(3, "B")), "ends at 5 s .clause 6.3.5.5"),
        (lambda: code.amplification(-1, code.Site(3, "B")), "period"),
        (lambda: code.maximum_base_shear(1e6, code.Site(3, "B"), 5), "Table 6.4"),
    ],
)
def test_what_the_code_does_not_cover_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_the_combinations_are_named_by_their_factors():
    assert [each.name for each in STRENGTH_COMBINATIONS] == ["1.4D", "1.2D + 1.6L", "1.2D + L ± 1.4E", "0.9D ± 1.4E"]
