"""The cyclic laws, through a panel of one fibre of unit area and length, whose force is then the stress."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import cumulative_trapezoid, trapezoid

from wallkit._lanes_kernel import LANES
from wallkit.errors import InputError
from wallkit.materials import (
    Concrete,
    Confinement,
    ElastoplasticSteel,
    KentPark,
    Mander,
    ManderSteel,
    SaatciogluRazvi,
    Steel,
)
from wallkit.materials import _cyclic_kernel as law
from wallkit.materials.cyclic import CALIBRATION, buckling_strain, cyclic_law, in_blocks
from wallkit.structures.spatial import _panel_kernel as panel
from wallkit.units import GPa, MPa, kgf_cm2, mm

HOOPS = Confinement(0.4, 0.4, 10 * mm, 100 * mm, 4, 4, 420 * MPa)
CONCRETES = [kind(30 * MPa, hoops) for kind in (KentPark, SaatciogluRazvi, Mander) for hoops in (None, HOOPS)]
PLAIN = CONCRETES[0]
# The parabola's slope at the origin, and half of the modulus of rupture.
MODULUS, TENSILE_STRENGTH = 30 * GPa, math.sqrt(30 * MPa * kgf_cm2)
FY, YIELD = 420 * MPa, 0.0021
FLAT, HARDENING = ElastoplasticSteel(FY), ManderSteel(FY, 630 * MPa)


class Bilinear(Concrete):
    def stress(self, strain):
        return np.interp(strain, [0, 0.002, 0.01], [0, self.fc, 0.3 * self.fc])


class StifferInCompression(Steel):
    def stress(self, strain):
        elastic = self.modulus * np.asarray(strain)
        yielded = np.clip(elastic, -self.fy, self.fy)
        return yielded + np.where(elastic > 0, 0.02, 0.01) * (elastic - yielded)


class Fibre:
    """`ties` is their spacing over the bar's diameter; with none, it never buckles."""

    def __init__(self, material, ties=None, concentration=1):
        cyclic = cyclic_law(material)
        fibres = np.repeat(cyclic.fibre[:, None], LANES, axis=1)
        fibres[law.AREA, 0], fibres[law.CONCENTRATION] = 1, concentration
        if ties:
            fibres[law.BUCKLING_STRAIN] = buckling_strain(fibres, ties, CALIBRATION)
        blocks, one = in_blocks(fibres), np.array([0, 1])
        own, none = (one, blocks), (0 * one, blocks[:0])
        state = np.zeros((1, panel.PANEL_COLUMNS))
        state[0, [panel.LENGTH, panel.STRETCH, panel.CRACKED, panel.MOST_BACKWARD]] = 1
        state[0, panel.STRENGTH] = math.inf
        self.panels = panel.Panels(
            *(state, np.array([[0]]), np.array([[[1.0], [0], [0]]])),
            *(none + own if isinstance(material, Steel) else own + none),
            *(cyclic.curves.flatten(), one, np.array([0]), np.ones(1)),
        )
        self.rows, self.strains = blocks[0, :, 0], [0.0]

    def trial(self, strain):
        residual = np.zeros(1)
        panel.resist(self.panels, np.array([strain], dtype=float), residual)
        return -residual[0]

    def tangent(self, strain):
        self.trial(strain)
        return self.panels.state[0, panel.AXIAL_RATE]

    def follow(self, strains):
        """The stress at each, once its damage is done."""
        stresses = []
        for strain in strains:
            self.trial(strain)
            panel.commit(self.panels, float(len(self.strains)), 1.0)
            self.strains.append(strain)
            stresses.append(self.trial(strain))
        return np.array(stresses)

    def through(self, *turns, steps=50):
        """The strains and the stresses from where it stands, in that many steps to each turn."""
        legs = [np.linspace(start, end, steps + 1)[1:] for start, end in pairwise([self.strains[-1], *turns])]
        strains = np.concatenate([self.strains[-1:], *legs])
        return strains, np.append(self.trial(strains[0]), self.follow(strains[1:]))

    def to(self, *turns, steps=50):
        return self.through(*turns, steps=steps)[1][-1]

    def strain_at(self, row):
        return np.interp(self.rows[row], np.arange(len(self.strains)), self.strains, right=math.nan)


def work(strains, stresses):
    return cumulative_trapezoid(stresses, strains, initial=0)


@pytest.mark.parametrize("concrete", [*CONCRETES, Bilinear(30 * MPa)], ids=range(7))
def test_concrete_follows_its_own_monotonic_curve(concrete):
    strains = np.geomspace(1e-5, 0.1, 500)
    gaps = np.abs(Fibre(concrete).follow(strains) - concrete.stress(strains)) / concrete.peak_stress
    # The falling branch has 128 chords, one of which cuts each corner.
    chords = 2 * np.sqrt(0.12 * np.maximum(strains - concrete.peak_strain, 0)) / 128
    corners = np.array([1.0, *concrete.corner_strains()])
    assert gaps[np.abs(strains - corners[:, None]).min(axis=0) > chords].max() < 0.004


def test_concrete_cracks_at_half_its_modulus_of_rupture_and_then_softens():
    fibre, cracking = Fibre(PLAIN), TENSILE_STRENGTH / MODULUS
    # The first of the table's chords is 0.4% flatter than the parabola.
    assert fibre.to(-0.5 * cracking) == approx(-0.5 * TENSILE_STRENGTH, rel=0.005)
    assert fibre.rows[law.CRACKED_AT] == math.inf
    assert fibre.to(-cracking - 0.0005, steps=7) == approx(-TENSILE_STRENGTH / math.e, rel=0.001)
    assert fibre.strain_at(law.CRACKED_AT) == approx(-cracking, rel=0.005)
    assert fibre.to(-0.005) == 0


def test_a_crack_closes_towards_the_origin_and_does_not_heal():
    fibre = Fibre(PLAIN)
    left = fibre.to(-0.0006)
    assert fibre.to(-0.0002) == approx(left / 3)
    assert fibre.to(0.001) == approx(22.5 * MPa)
    assert fibre.through(-0.0006)[1].min() == approx(left)


@pytest.mark.parametrize(("peak", "plastic"), [(0.002, 0.00055), (0.003, 0.0010425), (0.006, 0.003082)])
def test_concrete_unloads_and_reloads_on_a_line_to_karsan_and_jirsa_s_plastic_strain(peak, plastic):
    concrete = KentPark(30 * MPa, HOOPS)
    fibre = Fibre(concrete)
    top = fibre.to(peak)
    strains, stresses = fibre.through(0, peak)
    assert stresses == approx(np.interp(strains, [plastic, peak], [0, top]), abs=1)
    assert fibre.to(peak + 0.001) == approx(concrete.stress(peak + 0.001), rel=1e-4)


def test_lightly_loaded_concrete_unloads_no_more_steeply_than_it_starts():
    fibre = Fibre(PLAIN)
    top = fibre.to(0.0002)
    assert (top - fibre.to(0.0001)) / 0.0001 == approx(MODULUS, rel=0.005)


@pytest.mark.parametrize("concentration", [1, 0.5, 4])
def test_concrete_crushes_at_half_its_strength_in_the_zone_where_shortening_gathers(concentration):
    # For 300 kgf/cm2, Kent and Park's half strength is at 0.81 / 230.
    fibre = Fibre(KentPark(300 * kgf_cm2), concentration=concentration)
    assert fibre.to(0.01, steps=1000) == 0
    assert fibre.strain_at(law.CRUSHED_AT) == approx(0.002 + (0.81 / 230 - 0.002) / concentration, abs=1e-5)
    assert fibre.through(0, 0.002)[1].max() == 0


def test_plain_concrete_s_crushing_height_holds_pugh_s_energy():
    # 2 fc in N/mm and MPa.
    strains = np.linspace(0.002, 0.01, 2000)
    assert cyclic_law(PLAIN).crushing_height * trapezoid(PLAIN.stress(strains), strains) == approx(60e3, rel=0.02)
    assert cyclic_law(KentPark(30 * MPa, HOOPS)).crushing_height is None


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("steel", [FLAT, HARDENING, StifferInCompression(500 * MPa, modulus=190 * GPa)], ids=range(3))
def test_steel_follows_its_own_monotonic_curve_but_for_menegotto_and_pinto_s_bend(steel, sign):
    strains = sign * np.geomspace(1e-5, 0.06, 400)
    ductility = np.abs(strains) / steel.yield_strain
    bend = np.minimum(ductility, 1) - ductility / (1 + ductility**20) ** (1 / 20)
    # A chord of the table cuts the corner where hardening starts.
    assert Fibre(steel).follow(strains) == approx(steel.stress(strains) - sign * bend * steel.fy, abs=0.003 * steel.fy)


@pytest.mark.parametrize("reached", [0.005, 0.02])
def test_a_yielded_bar_reverses_on_menegotto_and_pinto_s_curve(reached):
    fibre = Fibre(FLAT)
    fibre.to(-reached)
    strains, stresses = fibre.through(0.01)
    # Filippou, Popov and Bertero (1983), from the plastic excursion in yield strains.
    excursion = reached / YIELD - 1
    sharpness, reach = 20 - 18.5 * excursion / (0.15 + excursion), (strains + reached) / (2 * YIELD)
    assert stresses == approx(FY * (2 * reach / (1 + reach**sharpness) ** (1 / sharpness) - 1), abs=1e-5 * FY)
    # Bauschinger's effect: where a virgin bar would just have yielded, it is far short of that stress.
    assert 0 < np.interp(1, reach, stresses) < 0.7 * FY


def test_a_bar_that_has_not_yielded_stays_elastic():
    fibre = Fibre(HARDENING)
    strains, stresses = fibre.through(*[-0.001, 0.001] * 20, 0, steps=5)
    assert stresses == approx(200 * GPa * strains, abs=1e-4 * FY)
    assert (fibre.rows[law.YIELDED_AT], fibre.rows[law.FATIGUE]) == (math.inf, 0)


def test_yield_is_in_tension_and_is_solved_for_within_a_step():
    fibre = Fibre(HARDENING)
    fibre.to(0.004, -0.01, steps=3)
    assert fibre.strain_at(law.YIELDED_AT) == approx(-YIELD)


def test_cycles_harden_a_bar_only_if_its_law_hardens():
    flat, hardening = (np.abs(Fibre(steel).through(*[-0.01, 0.01] * 3)[1]).max() for steel in (FLAT, HARDENING))
    assert flat <= FY * (1 + 1e-6)
    assert HARDENING.stress(0.01) * 1.05 < hardening < HARDENING.stress(0.03)


def test_no_cycle_takes_a_bar_past_its_tensile_strength():
    assert np.abs(Fibre(HARDENING).through(0.03, -0.03, 0.03)[1]).max() <= 630 * MPa


def test_a_slight_reversal_leaves_a_bar_on_its_way():
    assert Fibre(HARDENING).to(-0.02, -0.012, -0.01201, -0.008) == approx(
        Fibre(HARDENING).to(-0.02, -0.012, -0.008), rel=0.02
    )


# Dhakal and Maekawa (2002): 55 - 2.3 (s / d) sqrt(4.2) yield strains, and 7 at least.
@pytest.mark.parametrize(("ties", "ductility"), [(4, 36.146), (6, 26.718), (8, 17.291), (12, 7), (1000, 7)])
def test_a_bar_buckles_earlier_between_wider_ties_and_keeps_a_fifth(ties, ductility):
    fibre, expected = Fibre(FLAT, ties), math.sqrt(0.02 * ductility * YIELD)
    strains, stresses = fibre.through(0.1, steps=1000)
    assert fibre.strain_at(law.BUCKLED_AT) == approx(expected, abs=1e-4)
    assert np.interp(np.array([0.9, 1.5, 2.2]) * expected, strains, stresses) / FY == approx([1, 0.6, 0.2], rel=1e-3)


def test_a_stretched_bar_buckles_before_its_crack_closes_and_still_pulls():
    fibre, whole = Fibre(FLAT, ties=20), Fibre(FLAT)
    assert fibre.to(-0.025, 0, steps=250) < 0.7 * whole.to(-0.025, 0, steps=250)
    assert fibre.strain_at(law.BUCKLED_AT) == approx(-0.025 + math.sqrt(0.02 * 7 * YIELD), abs=1e-4)
    assert fibre.to(-0.015) == approx(whole.to(-0.015))


def test_a_bar_breaks_at_its_ultimate_strain_and_then_carries_nothing():
    fibre = Fibre(HARDENING)
    assert fibre.to(-0.0899, steps=200) == approx(-630 * MPa, rel=1e-3)
    assert fibre.to(-0.11, steps=200) == 0
    assert fibre.strain_at(law.BROKEN_AT) == approx(-0.09, abs=1.1e-4)
    assert not fibre.through(0.01, -0.05)[1].any()


@pytest.mark.parametrize("amplitude", [0.008, 0.012, 0.02])
def test_a_bar_wears_out_by_coffin_and_manson_s_rule(amplitude):
    # Mander's (1994) exponent, from half the ultimate strain. The first pull is half a swing, and it breaks in a pull.
    per_swing = ((amplitude - YIELD) / 0.045) ** (1 / 0.448)
    swings = 1 / per_swing - 0.5 ** (1 / 0.448)
    fibre = Fibre(HARDENING)
    fibre.to(*[-amplitude, amplitude] * (int(swings) // 2 + 3), steps=40)
    assert swings - 0.1 < fibre.rows[law.BROKEN_AT] / 40 - 1 < swings + 2


def test_a_bar_breaks_sooner_if_it_has_buckled_or_hardens_little():
    def life(fibre):
        fibre.to(*[-0.012, 0.012] * 20, steps=20)
        return fibre.rows[law.BROKEN_AT]

    straight = life(Fibre(HARDENING))
    assert life(Fibre(HARDENING, ties=20)) < straight / 2 < math.inf
    assert life(Fibre(ManderSteel(FY, 480 * MPa))) < straight / 2


def test_a_law_in_the_wrong_unit_is_refused():
    class InMegapascals(Steel):
        def stress(self, strain):
            return FLAT.stress(strain) / MPa

    with pytest.raises(InputError, match="Return stresses in Pa"):
        cyclic_law(InMegapascals(FY))


def turns(largest, most=5):
    return st.lists(st.integers(-1000, 1000).map(lambda share: largest * share / 1000), min_size=1, max_size=most)


@given(st.sampled_from(CONCRETES), turns(0.006), turns(0.006))
def test_concrete_makes_no_energy_in_a_closed_cycle(concrete, before, cycle):
    fibre = Fibre(concrete)
    fibre.to(*before, steps=10)
    # Both ways over one grid of strains, so that the sum's own error cancels.
    grid = [round(strain / 6e-6) for strain in (before[-1], *cycle, before[-1])]
    path = 6e-6 * np.concatenate([*(np.arange(a, b, 1 if b > a else -1) for a, b in pairwise(grid)), grid[-1:]])
    assert trapezoid(fibre.follow(path), path) > -1e-6


@given(st.sampled_from([FLAT, HARDENING]), turns(0.01), st.floats(2, 8), st.sampled_from([1, -1]))
def test_steel_spends_energy_in_a_closed_cycle_that_yields_it(steel, before, ductility, sign):
    fibre = Fibre(steel)
    fibre.to(*before, steps=10)
    assert work(*fibre.through(before[-1] + sign * ductility * YIELD, before[-1]))[-1] > 0


def test_steel_makes_no_energy_in_a_small_closed_cycle():
    fibre = Fibre(FLAT)
    fibre.to(-0.013, 0.012, 0.01)
    strains, stresses = fibre.through(0.0114, 0.01)
    released = (stresses[0] ** 2 - stresses[-1] ** 2) / (2 * FLAT.modulus)
    assert work(strains, stresses)[-1] + released >= 0


@given(st.sampled_from([*CONCRETES, FLAT, HARDENING]), st.sampled_from([None, 6, 20]), turns(0.03, most=12))
def test_no_history_gives_back_more_work_than_it_took(material, ties, path):
    fibre = Fibre(material, ties if isinstance(material, Steel) else None)
    # A bar is straight only to a millionth.
    assert work(*fibre.through(*path, steps=100)).min() >= -1e-5 * FY * YIELD


@given(st.sampled_from([*CONCRETES, FLAT, HARDENING]), turns(0.01), turns(0.03))
def test_trials_change_nothing_until_one_is_committed(material, path, trials):
    tried, left_alone = Fibre(material), Fibre(material)
    for strain in path:
        for trial in trials:
            tried.trial(trial)
        assert tried.follow([strain]) == left_alone.follow([strain])


@pytest.mark.parametrize(
    ("material", "before", "strains"),
    [
        (PLAIN, [0], [-2e-5, 0.0004, 0.0013]),
        (PLAIN, [-0.0004, 0.0015], [-0.0002, 0.0001, 0.001, 0.0017]),
        (HARDENING, [0], [-0.03, -0.002, 0.001, 0.0022, 0.02]),
        (HARDENING, [-0.02], [-0.025, -0.019, -0.015, -0.005, 0.015]),
    ],
)
def test_the_tangent_is_the_slope_of_the_stress(material, before, strains):
    fibre = Fibre(material)
    fibre.to(*before)
    slopes = [(fibre.trial(strain + 1e-7) - fibre.trial(strain - 1e-7)) / 2e-7 for strain in strains]
    assert [fibre.tangent(strain) for strain in strains] == approx(slopes, rel=1e-3)
