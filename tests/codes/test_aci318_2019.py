import pytest

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.units import MPa, kgf_cm2, kN, mm, tonf


def test_an_eight_storey_wall():
    """A worked example of 18.10.6.2, converted from inches: a 305 mm web needs a 406 mm boundary."""
    length, height, fc = 8.534, 28.042, 34.5 * MPa
    amplified = aci.capacity_shear(2091 * kN, 1.5, aci.dynamic_shear_factor(8, height, length))
    assert amplified == pytest.approx(4920 * kN, rel=2e-3)
    stress = amplified / (length * 0.305)
    assert aci.drift_capacity(length, 0.406, 1.725, stress, fc) == pytest.approx(0.0173, rel=5e-3)
    assert aci.drift_capacity(length, 0.305, 1.725, stress, fc) == 0.015


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (aci.stress_block_ratio(21 * MPa), 0.85),
        (aci.stress_block_ratio(35 * MPa), 0.80),
        (aci.stress_block_ratio(70 * MPa), 0.65),
        (aci.flexure_factor([0, 0.0036, 0.01], 0.0021).tolist(), [0.65, 0.775, 0.9]),
        (aci.overstrength_factor(3, 1, 1.5), 1),
        (aci.overstrength_factor(1.2, 1, 1.6), 1.5),
        (aci.dynamic_shear_factor(4, 12, 7), 1),
        (aci.dynamic_shear_factor(4, 12, 3), 1.3),
        (aci.dynamic_shear_factor(2, 18.143, 3), 1.4),  # 714.3 inches count as five storeys.
        (aci.dynamic_shear_factor(30, 80, 8), 1.8),
        (aci.capacity_shear(10, 2, 1.8), 30),
        (aci.shear_strength(1, 1.75, 25 * MPa, 0.0025, 400 * MPa), 2.05 * MPa),
        (aci.hoop_ratio(1.5, 1, 28, 420), 0.01),
        (aci.hoop_ratio(1.1, 1, 28, 420), 0.006),
        (aci.hoop_spacing_limit(0.6, 25 * mm, 290 * mm, 420 * MPa), 120 * mm),
        (aci.hoop_spacing_limit(0.6, 16 * mm, 200 * mm, 550 * MPa), 80 * mm),
        (ds60.critical_neutral_axis(6, 0.15, 30), 2),
        # Lumio (2022): eq. 3.25, and Tables 3.12, 3.13 and 3.17.
        (aci.end_steel_ratio(300 * kgf_cm2, 4200 * kgf_cm2), 0.0066),
        (ds60.axial_limit(5.4, 300 * kgf_cm2), 5670 * tonf),
        (aci.shear_limit(3.075, 300 * kgf_cm2), 1411 * tonf),
        (aci.critical_neutral_axis(8, 0.165, 27.2), 1.46),
        (aci.critical_neutral_axis(12.15, 0.072, 25.13), 2.70),
        (aci.boundary_length(3.75, 8), 2.95),
    ],
)
def test_a_clause(found, expected):
    assert found == pytest.approx(expected, rel=4e-3)
