import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wallkit.errors import InputError, ValidityWarning
from wallkit.materials import Confinement, ElastoplasticSteel, KentPark, Mander, ManderSteel, SaatciogluRazvi
from wallkit.materials.law import tabulate
from wallkit.units import GPa, MPa, kgf_cm2, mm

# Four 10 mm legs each way at 100 mm over 400 mm: a steel ratio of 0.007854, and 3.299 MPa of pressure.
HOOPS = Confinement(0.4, 0.4, 10 * mm, 100 * mm, 4, 4, 420 * MPa)


def test_kent_park_passes_through_its_defining_points():
    # For 300 kgf/cm2, half the strength is left at 0.81 / 230, and a fifth at 0.004435.
    stresses = KentPark(300 * kgf_cm2).stress([-0.001, 0.001, 0.002, 0.81 / 230, 0.0044347, 0.005])
    assert stresses / kgf_cm2 == approx([0, 225, 300, 150, 60, 0], rel=1e-3)


def test_confined_kent_park_falls_more_slowly_and_keeps_a_fifth():
    half_strength = 0.81 / 230 + 0.75 * 0.015708 * 2
    assert KentPark(300 * kgf_cm2, HOOPS).stress([half_strength, 0.1]) / kgf_cm2 == approx([150, 60], rel=1e-4)


def test_saatcioglu_razvi_by_hand():
    # k2 = 0.26 sqrt(4 x 3 / 3.299) = 0.4959; fle = 1.636; k1 = 6.162; K = 0.3360.
    law = SaatciogluRazvi(30 * MPa, HOOPS)
    assert law.peak_stress / MPa == approx(40.08, rel=1e-3)
    assert law.peak_strain == approx(0.00536, rel=1e-3)
    at_85 = 260 * 0.007854 * 0.00536 + 0.0038
    shares = law.stress([0.00268, 0.00536, at_85, 0.2]) / law.peak_stress
    assert shares == approx([0.75 ** (1 / 1.672), 1, 0.85, 0.2], rel=1e-3)


def test_hoops_do_not_stiffen_barely_strained_concrete():
    assert SaatciogluRazvi(30 * MPa, HOOPS).stress(1e-6) == approx(KentPark(30 * MPa).stress(1e-6), rel=1e-3)


def test_mander_by_hand():
    # ke = (1 - 12 x 0.1333^2 / 0.96) x (1 - 0.09 / 0.8)^2 = 0.6126, so the pressure is 0.06736 fc.
    law = Mander(30 * MPa, HOOPS)
    assert law.peak_stress / MPa == approx(42.11, rel=1e-3)
    assert law.stress(law.peak_strain) == approx(law.peak_stress)
    assert law.stress(1e-7) / 1e-7 == approx(4700 * 30**0.5 * MPa, rel=1e-3)
    assert law.stress(0.023) > 0 == law.stress(0.025)  # The hoops break at 0.0237.


def test_plain_mander_spalls_along_a_line():
    at_4, at_45, at_5 = Mander(25 * MPa).stress([0.004, 0.0045, 0.005])
    r = 23500 / (23500 - 12500)
    assert (at_4, at_45, at_5) == approx((25 * MPa * 2 * r / (r - 1 + 2**r), at_4 / 2, 0))


def test_mander_steel_has_a_plateau_and_hardens_at_a_thirtieth():
    law = ManderSteel(420 * MPa, 630 * MPa, modulus=210 * GPa)
    assert law.stress([0.001, 0.005, 0.09, -0.09]) / MPa == approx([210, 420, 630, -630])
    assert (law.stress(0.01 + 1e-7) - 420 * MPa) / 1e-7 == approx(7 * GPa, rel=1e-3)


def test_elastoplastic_steel():
    assert ElastoplasticSteel(400 * MPa).stress([-0.05, 0.001, 0.05]) / MPa == approx([-400, 200, 400])


@given(st.sampled_from([KentPark, Mander, SaatciogluRazvi]), st.floats(15, 55), st.sampled_from([None, HOOPS]))
def test_the_solver_s_table_follows_the_law(law, fc, hoops):
    concrete = law(fc * MPa, hoops)
    strains = np.linspace(-0.01, 0.2, 20_001)
    assert np.interp(strains, *tabulate(concrete)) == approx(concrete.stress(strains), abs=2e-4 * fc * MPa)
    assert 0 <= concrete.stress(strains).min() <= concrete.stress(strains).max() <= concrete.peak_stress * (1 + 1e-12)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: KentPark(30), r"did you mean 30 \* MPa"),
        (lambda: KentPark(float("nan")), "finite"),
        (lambda: ElastoplasticSteel(420), r"did you mean 420 \* MPa"),
        (lambda: ManderSteel(420 * MPa, 400 * MPa), "must exceed fy"),
        (lambda: Confinement(0.4, 0.4, 10, 0.1, 4, 4, 420 * MPa), r"did you mean 10 \* mm"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_high_strength_concrete_warns():
    with pytest.warns(ValidityWarning, match="normal-strength"):
        KentPark(80 * MPa)
