"""A user's own law, written with public members only."""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

from wallkit import plots
from wallkit.errors import InputError
from wallkit.materials import Concrete, ElastoplasticSteel, KentPark, Mander, ManderSteel, Steel
from wallkit.materials.law import tabulate
from wallkit.sections import (
    Bar,
    Boundary,
    Hoops,
    Leg,
    Mesh,
    Rectangle,
    Section,
    StrainLimits,
    interaction,
    moment_curvature,
    wall_section,
)
from wallkit.units import MPa, mm
from wallkit.workbook import Locale

FC, FY = 30 * MPa, 420 * MPa
BAR_AREA = math.pi * 0.032**2 / 4


class Bilinear(Concrete):
    title = "bilinear"

    def stress(self, strain):
        return np.interp(strain, [0, 0.00175], [0, self.fc])


class BilinearByPrivateHooks(Concrete):
    def _compression(self, strain):
        return self.fc * np.minimum(strain / 0.00175, 1)

    def _softening_corners(self):
        return [0.00175]


@dataclass(frozen=True)
class Hardening(Steel):
    slope: float = 0.0

    def stress(self, strain):
        elastic = self.modulus * np.asarray(strain)
        return self.slope * elastic + (1 - self.slope) * np.clip(elastic, -self.fy, self.fy)


def beam(concrete, steel):
    return Section([Rectangle(0, 0, 0.2, 0.6)], [Bar(0.1, 0.05, 32 * mm)], concrete, steel)


@pytest.mark.parametrize("law", [Bilinear, BilinearByPrivateHooks])
@pytest.mark.parametrize("slope", [0, 0.02])
def test_a_beam_of_own_laws_by_hand(law, slope):
    # At 0.0035 the block is half rectangle and half triangle: 3/4 fc b c, acting 7/18 c from the top.
    # The bar's stress is (1 - slope) fy + slope E 0.0035 (d - c) / c, so equilibrium is a quadratic in c.
    block, hardening = 0.75 * FC * 0.2, slope * 200e9 * 0.0035 * BAR_AREA
    depth = np.roots([block, hardening - (1 - slope) * FY * BAR_AREA, -hardening * 0.55]).max()
    section = beam(law(FC), Hardening(FY, slope))
    end = moment_curvature(section, 0, "top_in_compression", limits=StrainLimits(0.0035)).ultimate
    assert (end.neutral_axis_depth, end.moment) == approx((depth, block * depth * (0.55 - 7 / 18 * depth)), rel=2e-4)


def test_code_strength_takes_only_the_strengths_of_own_laws():
    bending = interaction(beam(Bilinear(FC), Hardening(FY, 0.02))).points["top_in_compression", "pure bending"]
    force = FY * BAR_AREA
    assert bending.moment == approx(force * (0.55 - force / (1.7 * FC * 0.2)), rel=1e-3)


def test_own_laws_are_laid_out_and_drawn_under_their_titles():
    web = Leg(4, 0.3, Mesh(10 * mm, 0.2), Boundary(6, 22 * mm, 0.15, hoops=Hoops(10 * mm, 0.1)))
    wall = wall_section("rectangular", web, concrete=Bilinear(FC), steel=Hardening(FY), confined_law=Bilinear)
    assert [type(zone.concrete) for zone in wall.confined_zones] == [Bilinear, Bilinear]
    plots.plot_sections({"Roof": wall})
    legend = " ".join(text.get_text() for text in plots.plot_materials(wall).legends[0].texts)
    assert "bilinear" in legend and "user-defined" in legend and "Hardening" not in legend


def test_titles():
    class Changed(KentPark):
        pass

    titles = [law.title for law in (KentPark, Mander, ManderSteel, ElastoplasticSteel, Changed)]
    assert titles == ["Kent-Park", "Mander", "Mander", "elastoplastic", "user-defined"]
    assert Locale("es").text(ElastoplasticSteel(FY).title) == "elastoplástico"


@pytest.mark.parametrize("hook", ["corner_strains", "_corner_strains"])
def test_corners_are_met_exactly(hook):
    law = type("Cornered", (Bilinear,), {hook: lambda self: [*getattr(super(type(self), self), hook)(), 0.001751]})
    assert {0.0, 0.001751} <= set(tabulate(law(FC))[0])


def test_laws_that_differ_only_in_what_their_init_stores_do_not_share_a_table():
    class Scaled(Bilinear):
        def __init__(self, fc, share):
            super().__init__(fc)
            self.share = share

        def stress(self, strain):
            return self.share * super().stress(strain)

    assert [tabulate(Scaled(FC, share))[1].max() for share in (1, 0.5)] == approx([FC, FC / 2])


def test_a_law_without_a_stress_is_refused():
    with pytest.raises(InputError, match=r"Empty has no stress-strain curve.*stress\(self, strain\)"):
        type("Empty", (Concrete,), {})(FC)
    with pytest.raises(TypeError, match="stress"):
        type("Empty", (Steel,), {})(FY)


def test_a_law_that_holds_a_list_is_refused():
    with pytest.raises(InputError, match="tuples in place of lists"):
        beam(KentPark(FC), Hardening(FY, [0.02]))


def test_a_law_in_megapascals_is_refused():
    class Concrete30(Concrete):
        def stress(self, strain):
            return np.interp(strain, [0, 0.002], [0, 30])

    class Steel420(Steel):
        def stress(self, strain):
            return np.clip(200e3 * np.asarray(strain), -420, 420)

    for concrete, steel in [(Concrete30(FC), Hardening(FY)), (Bilinear(FC), Steel420(FY))]:
        with pytest.raises(InputError, match="Return stresses in Pa"):
            moment_curvature(beam(concrete, steel), 0, "top_in_compression")


def test_an_own_parameter_is_not_taken_for_the_confinement():
    with pytest.raises(InputError, match=r"confinement must be a Confinement.*by name"):
        Bilinear(FC, 0.0025)
