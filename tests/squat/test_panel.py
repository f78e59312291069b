import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

from wallkit import squat
from wallkit.errors import InputError, ValidityWarning
from wallkit.squat import SquatWall, flexural_shear, panel_curve
from wallkit.units import MPa, kN
from wallkit.workbook import Locale

WALL = SquatWall(1.0, 2.0, 0.1, 25 * MPa, 0.005, 420 * MPa, 0.005, 420 * MPa, end_ratio=0.02, end_fy=420 * MPa)
AREA = 0.8 * 2 * 0.1
WALLS = st.builds(
    lambda height, fc, vertical, horizontal, load, double: replace(
        WALL,
        height=height,
        fc=fc,
        vertical_ratio=vertical,
        horizontal_ratio=horizontal,
        axial_load=load * fc * 0.2,
        double_curvature=double,
    ),
    st.floats(0.5, 4),
    st.floats(12e6, 70e6),
    st.sampled_from([0, 0.001, 0.004, 0.035]),
    st.sampled_from([0, 0.003, 0.02]),
    st.sampled_from([0, 0.001, 0.1, 0.3]),
    st.booleans(),
)


@pytest.mark.parametrize("angle", [35, 45, 55])
def test_a_plain_panel_peaks_at_cracking_and_a_reinforced_one_holds_its_steel_s_yield(angle):
    tangent = math.tan(math.radians(angle))
    plain = panel_curve(replace(WALL, vertical_ratio=0), angle)
    assert plain.peak_shear == pytest.approx(2 * MPa * tangent * AREA, rel=1e-5)
    loaded = panel_curve(replace(WALL, axial_load=100 * kN), angle)
    plateau = loaded.shear[(loaded.vertical_strain > 0.003) & (loaded.drift <= loaded.crest_drift)]
    assert plateau == pytest.approx((0.005 * 420 * MPa * AREA + 100 * kN) * tangent)
    assert len(plateau) > 3


@given(WALLS, st.sampled_from(squat.PANEL_MODELS[1:5]))
def test_every_point_is_compatible_and_in_equilibrium(wall, model):
    curve = panel_curve(wall, model, warn=False)
    angle = np.radians(curve.angle)
    assert (curve.crack_strain + curve.strut_strain) * np.sin(2 * angle) == pytest.approx(curve.drift)
    # Past the last of the concrete's tension, the strut's vertical push is the steel's pull plus the load.
    open_cracks = curve.crack_strain > 0.002
    push = curve.shear / np.tan(angle)
    pull = wall.vertical_ratio * squat.steel_stresses(wall, curve.vertical_strain) * AREA
    assert push[open_cracks] == pytest.approx(pull[open_cracks] + wall.axial_load, abs=1)
    assert np.all(np.diff(curve.drift) > 0)


@given(WALLS, st.sampled_from(squat.PANEL_MODELS[:5]))
def test_the_peak_does_not_depend_on_the_step(wall, model):
    coarse, fine = (panel_curve(wall, model, points=points, warn=False).peak_shear for points in (200, 1500))
    assert coarse == pytest.approx(fine, rel=5e-3)


def test_a_curve_runs_past_its_peak_with_the_steel_unloading():
    curve = panel_curve(replace(WALL, vertical_ratio=0.008))
    assert curve.crushed
    assert curve.shear[-1] < 0.9 * curve.peak_shear
    assert curve.crest_drift < curve.drift_at_loss(0.1) < curve.drift[-1]
    assert curve.vertical_strain[-1] < curve.vertical_strain.max() > 0.0021


@pytest.mark.parametrize("points", [50, 200, 800])
def test_a_plateau_ends_where_the_bars_stop_stretching_whatever_the_step(points):
    """At 45 degrees the strut carries 2 rho fy. Eqs. 2.9-2.11 then give the cracks' strain for each of the strut's."""

    def crack(shortening):
        def excess(softening):
            x = shortening / 0.002
            fall = (x - softening) / (2 - softening if x > softening else softening)
            return softening * (1 - fall**2) - 2 * 0.01 * 420 / 25

        return ((0.9 / brentq(excess, 0.3, 0.9)) ** 2 - 1) / 400

    end = minimize_scalar(lambda e: e - crack(e), bounds=(6e-4, 1.5e-3), options={"xatol": 1e-10}).x
    curve = panel_curve(replace(WALL, vertical_ratio=0.01), 45, points=points)
    assert curve.crest_drift == pytest.approx(crack(end) + end, rel=1e-4)


def test_the_crest_s_drift_follows_the_steel_s_share_of_the_concrete_s_strength():
    base, both, steel, concrete = (
        panel_curve(replace(WALL, fc=a * WALL.fc, vertical_ratio=b * WALL.vertical_ratio)).crest_drift
        for a, b in ((1, 1), (1.5, 1.5), (1, 1.5), (1.5, 1))
    )
    assert both == pytest.approx(base, rel=1e-4)
    assert 1.1 * steel < base < concrete / 1.1


def test_the_laws():
    softening = 0.9 / math.sqrt(1 + 400 * 0.0075)
    strains = [softening * 0.002, softening * 0.002 - 1e-4, 0.004]
    assert squat.strut_stresses(WALL, strains, 0.0075) / MPa == pytest.approx([11.25, 11.25 - 2.35, 0])
    assert squat.crack_stresses(WALL, [2 / 23500, 0.001 + 1 / 23500, 0.003]) / MPa == pytest.approx([2, 1, 0])
    assert squat.steel_stresses(WALL, [0.001, 0.01, 0.009, 0.02]) / MPa == pytest.approx([200, 420, 220, 420])


def test_the_angle_algorithm_lands_on_the_published_fit():
    assert squat.principal_angle(WALL, 0.5) == pytest.approx(143.4 * 5.5**-0.54, rel=0.02)


def test_the_formulas():
    wall = SquatWall(
        6.096,
        9.144,
        0.6096,
        34.474 * MPa,
        0.005,
        413.685 * MPa,
        0.005,
        413.685 * MPa,
        axial_load=4448.2 * kN,
        end_ratio=0,
        panel_length=0.6 * 9.144,
    )
    assert squat.FORMULAS["barda_1977"](wall) == pytest.approx(17912 * kN, rel=3e-3)
    assert squat.FORMULAS["gulec_whittaker_2011"](wall) == pytest.approx(10702 * kN, rel=3e-3)
    by_hand = {
        "aci_318_08": (1.25 + 2.1) * 0.2,
        "mcbc_04": (0.27 * 21.25**0.5 + 2.1) * 0.2,
        "ec8_1988": 2.1 * AREA,
        "nzs_06": 1.35 * AREA + 2.1 * 0.2,
        "wood_1990": 2.5 * 0.2,
    }
    assert {name: squat.FORMULAS[name](WALL) / MPa for name in by_hand} == pytest.approx(by_hand)


def test_the_flexural_cap_is_the_end_steel_s_couple():
    wall = replace(WALL, vertical_ratio=0, height=2.5, end_width=1.0, end_ratio=0.003)
    assert squat.flexural_shear(wall) == pytest.approx(0.003 * 0.2 * 420 * MPa * 1.9 / 2.5, rel=0.06)
    assert squat.flexural_shear(replace(wall, double_curvature=True)) == pytest.approx(2 * squat.flexural_shear(wall))
    assert squat.predict([wall], ["barda_1977"])["mode"].item() == "flexure"


def test_what_a_model_does_not_cover_is_said():
    with pytest.warns(ValidityWarning, match="aspect ratio 2 is outside"):
        panel_curve(replace(WALL, height=4))
    with pytest.warns(ValidityWarning, match="1 of 2 walls"):
        table = squat.predict([WALL, replace(WALL, name="Strong", fc=90 * MPa, vertical_ratio=0.02, end_ratio=None)])
    assert table.loc[("kassem", "Strong"), "mode"] == "out of range"
    assert table.loc[("wood_1990", "Strong"), "mode"] == "needs end steel"
    with pytest.raises(InputError, match="Kassem"):
        panel_curve(replace(WALL, horizontal_ratio=0), "kassem")
    with pytest.raises(InputError, match=r"30 \* MPa"):
        replace(WALL, fc=30)


def test_the_angle_at_cracking_loses_strength_under_load_by_its_own_equations_and_warns():
    plain, peaks = replace(WALL, vertical_ratio=0), []
    for ratio in (0, 0.15, 0.3):
        wall = replace(plain, axial_load=ratio * 25 * MPa * 0.2)
        angle = 175.2 * 5.5**-0.605 * (1 + ratio) ** -4.6
        peaks.append(panel_curve(wall, "fixed_at_cracking", warn=False).peak_shear)
        assert peaks[-1] == pytest.approx((2 * MPa * AREA + wall.axial_load) * math.tan(math.radians(angle)), rel=1e-4)
    assert peaks[2] < 0.9 * peaks[1]
    with pytest.warns(ValidityWarning, match="weaker than it would be under less axial load"):
        panel_curve(wall, "fixed_at_cracking")
    with pytest.warns(ValidityWarning, match="1 of 2 walls are weaker"):
        squat.predict([plain, replace(wall, name="Loaded")], ["fixed_at_cracking"])
    # A warning would be an error here.
    panel_curve(replace(plain, axial_load=50 * kN), "fixed_at_cracking")
    assert panel_curve(wall, "fixed_at_half_tension").peak_shear > panel_curve(plain).peak_shear


def test_a_refusal_in_spanish_keeps_the_wall_s_name():
    with pytest.raises(InputError) as refusal:
        flexural_shear(SquatWall(2.0, 4.0, 0.2, 30 * MPa, 0, 0, 0, 0, name="Roof"))
    assert Locale("es").say(refusal.value).startswith("Roof no tiene armadura de borde")
