import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from tests.cases import CONCRETE, STEEL, beam, wall
from wallkit.errors import ConvergenceError, InputError, ValidityWarning
from wallkit.materials import ElastoplasticSteel, KentPark, Mander, SaatciogluRazvi
from wallkit.quantities.display import table_text
from wallkit.sections import (
    Bar,
    ConfinedZone,
    Rectangle,
    StrainLimits,
    fit_trilinear,
    moment_curvature,
    section_state,
    squash_load,
)
from wallkit.units import MPa, kgf_cm2
from wallkit.workbook import Locale

SHAPES = st.sampled_from(["rectangular", "T", "L", "C", "I"])
BEAM_YIELD_FORCE = 3 * math.pi * 0.025**2 / 4 * 420 * MPa


def test_singly_reinforced_beam_at_the_peak_of_the_parabola():
    # The block is 2/3 fc b c, and acts 3/8 c from the top.
    depth = BEAM_YIELD_FORCE / (2 / 3 * 30 * MPa * 0.3)
    curve = moment_curvature(beam(), 0, "top_in_compression", limits=StrainLimits(concrete=0.002))
    assert curve.ultimate.neutral_axis_depth == approx(depth, rel=1e-4)
    assert curve.ultimate.moment == approx(BEAM_YIELD_FORCE * (0.55 - 3 / 8 * depth), rel=1e-4)
    assert curve.stop_reason == "the concrete reached its strain limit of 0.002"


def test_singly_reinforced_beam_at_first_yield():
    def compression(depth):
        ratio = 0.0021 * depth / (0.55 - depth) / 0.002
        return 30 * MPa * 0.3 * depth * (ratio - ratio**2 / 3)

    depth = brentq(lambda depth: compression(depth) - BEAM_YIELD_FORCE, 0.01, 0.25)
    assert moment_curvature(beam(), 0, "top_in_compression").first_yield.curvature == approx(
        0.0021 / (0.55 - depth), rel=1e-4
    )


def test_cracking_points():
    rupture = 2 * math.sqrt(30 * MPa / kgf_cm2) * kgf_cm2
    curve = moment_curvature(wall("rectangular"), 3e6, "top_in_compression")
    assert curve.gross_cracking.moment == approx((rupture + 3e6 / 1.5) * 0.3 * 5**2 / 6)
    assert 5 * curve.cracking.curvature - curve.cracking.concrete_strain == approx(1.33e-4, rel=0.01)


def test_limit_points_do_not_depend_on_the_grid():
    coarse, fine = (moment_curvature(wall(), 4e6, "flange_in_tension", points=points) for points in (10, 2000))
    for name in ("cracking", "first_yield", "nominal_yield", "ultimate"):
        assert getattr(coarse, name).curvature == approx(getattr(fine, name).curvature, rel=1e-6)
    assert coarse.first_yield.steel_strain == approx(0.0021, rel=1e-7)
    # Eq. 2.6 puts the nominal moment on the secant through first yield.
    secant = fine.first_yield.moment / fine.first_yield.curvature
    assert secant * fine.nominal_yield.curvature == approx(fine.ultimate.moment)


def test_the_default_concrete_limit_follows_the_compressed_edge():
    confined, plain = (moment_curvature(section, 6e6, "flange_in_tension") for section in (wall(), wall(boundary=None)))
    assert (confined.ultimate.concrete_strain, plain.ultimate.concrete_strain) == approx((0.008, 0.003))


@pytest.mark.filterwarnings("ignore:.*next to nothing")
@given(SHAPES, st.floats(0, 360), st.floats(-0.02, 0.3), st.sampled_from([KentPark, Mander, SaatciogluRazvi]))
def test_a_skewed_state_balances_on_an_independent_mesh(shape, angle, load_ratio, law):
    section = wall(shape, concrete=law(30 * MPa))
    scale = 30 * MPa * section.area
    state = moment_curvature(section, load_ratio * scale, angle).ultimate
    normal = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])

    def resultants(points, areas, material):
        arms = points - section.centroid
        forces = areas * material.stress(state.centroid_strain + state.curvature * arms @ normal)
        return np.array([forces.sum(), forces @ arms @ normal, forces @ arms @ [normal[1], -normal[0]]])

    def over(part, material):
        shares = (np.arange(250) + 0.5) / 250
        points = np.dstack(np.meshgrid(part.x + part.width * shares, part.y + part.depth * shares)).reshape(-1, 2)
        return resultants(points, part.area / len(points), material)

    total = sum(over(part, section.concrete) for part in section.rectangles)
    total += sum(
        over(zone.rectangle, zone.concrete) - over(zone.rectangle, section.concrete) for zone in section.confined_zones
    )
    for bar in section.bars:
        point = np.array([[bar.x, bar.y]])
        around = next(
            (zone.concrete for zone in section.confined_zones if zone.rectangle._holds(point)[0]), section.concrete
        )
        total += resultants(point, bar.area, STEEL) - resultants(point, bar.area, around)
    assert total == approx([load_ratio * scale, state.moment, state.cross_moment], abs=2e-3 * scale)


@given(SHAPES, st.floats(0, 360), st.floats(-50, 50), st.floats(-50, 50))
def test_moving_and_turning_a_section_changes_nothing(shape, angle, dx, dy):
    def turn(part):
        return Rectangle(dx - part.y - part.depth, dy + part.x, part.depth, part.width)

    section = wall(shape)
    turned = replace(
        section,
        rectangles=[turn(part) for part in section.rectangles],
        bars=[Bar(dx - bar.y, dy + bar.x, bar.diameter) for bar in section.bars],
        confined_zones=[ConfinedZone(turn(zone.rectangle), zone.concrete) for zone in section.confined_zones],
    )
    before, after = section_state(section, 3e6, angle, 1e-3), section_state(turned, 3e6, angle + 90, 1e-3)
    assert (after.moment, after.cross_moment) == approx((before.moment, before.cross_moment), abs=1e-5 * before.moment)


def test_only_an_unsymmetric_wall_needs_a_cross_moment():
    tee, ell = (section_state(wall(shape), 3e6, "flange_in_compression", 2e-4) for shape in "TL")
    assert tee.cross_moment == approx(0, abs=1e-6 * tee.moment)
    assert ell.cross_moment > 0.1 * ell.moment  # Its flange, which is compressed, lies to the right.


def test_a_bar_of_its_own_steel_yields_at_its_own_strain():
    mild = ElastoplasticSteel(280 * MPa)
    section = replace(beam(), bars=[*beam().bars[:2], Bar(0.25, 0.05, 0.025, mild)])
    assert moment_curvature(section, 0, "top_in_compression").first_yield.steel_strain == approx(0.0014)


def test_squash_load_of_the_beam():
    steel = BEAM_YIELD_FORCE / (420 * MPa)
    assert squash_load(beam()) == approx(30 * MPa * (0.18 - steel) + 400 * MPa * steel, rel=1e-4)


@pytest.mark.parametrize(
    ("load", "message"), [(6.1e6, "above the section's squash load"), (-7e5, "yields all the bars")]
)
def test_a_load_that_cannot_be_carried(load, message):
    with pytest.raises(InputError, match=message):
        moment_curvature(beam(), load, "top_in_compression")


@given(SHAPES, st.floats(0, 360), st.floats(0.5, 0.99))
def test_a_heavy_load_ends_in_a_finite_curve(shape, angle, share):
    section = wall(shape)
    curve = moment_curvature(section, share * squash_load(section), angle)
    assert np.isfinite(curve.moment).all()
    assert curve.concrete_strain.max() <= 0.008 * (1 + 1e-6)


@pytest.mark.parametrize("share", [0.3, 0.476, 0.7])
def test_a_brittle_section_s_curve_ends_where_it_loses_its_load(share):
    section = wall("I", concrete=KentPark(55 * MPa))
    curve = moment_curvature(section, share * squash_load(section), "left_in_compression", points=1000)
    assert np.isfinite(curve.moment).all()
    assert curve.ultimate.moment >= 0.8 * curve.moment.max()
    assert ("after a loss of" in curve.stop_reason) == (curve.ultimate.moment < 0.801 * curve.moment.max())


def test_a_point_that_is_not_reached_says_so():
    section = wall(boundary=None)
    curve = moment_curvature(section, 0.6 * CONCRETE.fc * section.area, "flange_in_tension")
    assert curve.first_yield is None
    assert curve.to_frame().loc["first yield", "reached"] == "no"
    with pytest.raises(InputError, match="does not yield"):
        fit_trilinear(curve, curve)
    with pytest.raises(ConvergenceError, match="cannot carry"):
        section_state(section, curve.axial_load, "flange_in_tension", 0.02)


@pytest.mark.filterwarnings("ignore:.*next to nothing")
@given(st.floats(0, 0.05))
def test_the_fit_keeps_each_curve_s_points_under_one_stiffness(load_ratio):
    section = wall()
    load = load_ratio * CONCRETE.fc * section.area
    curves = [moment_curvature(section, load, sense) for sense in ("flange_in_tension", "flange_in_compression")]
    fit = fit_trilinear(*curves)
    for curve, side in zip(curves, (fit.positive, fit.negative), strict=True):
        curvatures, moments = fit.corners(side)
        points = curve.cracking, curve.nominal_yield, curve.ultimate
        assert curvatures[1:] == approx([point.curvature for point in points])
        assert moments[2:] == approx([point.moment for point in points[1:]])
        assert 0 < fit.cracked_ratio(side) <= 1 + 1e-9


@pytest.mark.parametrize("load", [300, -40.0, 2900])
def test_a_load_typed_without_its_unit_gets_a_warning(load):
    with pytest.warns(ValidityWarning, match=rf"did you mean {load:g} \* tonf"):
        moment_curvature(wall(), load, "top_in_compression")


def test_concrete_that_carries_tension_is_refused():
    class Uncracked(KentPark):
        def stress(self, strain):
            strain = np.asarray(strain)
            return super().stress(strain) + np.where((strain < 0) & (strain > -1e-4), self.modulus * strain, 0)

    with pytest.raises(InputError, match="Uncracked carries tension"):
        moment_curvature(replace(beam(), concrete=Uncracked(30 * MPa)), 0, "top_in_compression")


def test_a_user_s_own_stress_is_followed_past_the_corners_of_its_parent():
    class Hardening(ElastoplasticSteel):
        def stress(self, strain):
            return 0.98 * super().stress(strain) + 0.02 * self.modulus * np.asarray(strain)

    end = moment_curvature(replace(beam(), steel=Hardening(420 * MPa)), 0, "top_in_compression").ultimate
    force = BEAM_YIELD_FORCE * (0.98 + 0.02 * end.steel_strain / 0.0021)
    assert end.moment == approx(force * (0.55 - force / (1.7 * 30 * MPa * 0.3)), rel=0.01)


def test_a_law_that_gives_no_number_is_refused():
    class Broken(ElastoplasticSteel):
        def stress(self, strain):
            return np.where(np.abs(strain) > 0.05, np.nan, super().stress(strain))

    with pytest.raises(InputError, match="finite stress"):
        moment_curvature(replace(beam(), steel=Broken(420 * MPa)), 0, "top_in_compression")


def test_a_curve_and_its_refusals_read_in_spanish_and_kilonewtons():
    locale, curve = Locale("es", "kN"), moment_curvature(wall(), 2e6, "flange_in_tension")
    assert "ala traccionada, bajo 2000 kN" in table_text(curve.to_frame(), curve._summary(), locale)
    with pytest.raises(InputError) as refusal:
        moment_curvature(beam(), 7e6, "top_in_compression")
    assert "La carga axial, 7000 kN," in locale.say(refusal.value)
    assert locale.text(str(wall().web.mesh)).startswith("2 × ø") and not locale.untranslated
