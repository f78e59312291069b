"""A building file's values: read as they were meant, refused where that is in doubt, and questioned if implausible."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import ROOT
from wallkit.errors import InputError, ValidityWarning
from wallkit.structures import RigidFloorModel, load_building
from wallkit.units import tonf

PLANE = """format_version: 1
storeys:
  - count: 10
    height_m: 2.5
    weight_tonf: 100
concrete: {fc_mpa: 30}
steel: {fy_mpa: 420}
sections:
  s:
    shape: rectangular
    web: {length_m: 5, thickness_m: 0.3, mesh: {diameter_mm: 12, spacing_mm: 200}}
walls:
  - name: M1
    section: s
    axial_load_tonf: 300
"""
PLAN = (ROOT / "examples/building.yaml").read_text(encoding="utf-8")
STRONG = PLAN.replace("fc_mpa: 30", "fc_mpa: 50")
M1 = "name: M1,"


@pytest.fixture
def edited(tmp_path):
    def load(text, *changes):
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "b.yaml").write_text(text, encoding="utf-8")
        return load_building(tmp_path / "b.yaml")

    return load


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2.5\n", "2.500\n"),
        ("0.3,", "0.300,"),
        ("length_m: 5", "length_m: 5.000"),
        ("fc_mpa: 30", "fc_mpa: 30.000"),
        ("diameter_mm: 12", "diameter_mm: 12.000"),
        ("tonf: 300", "tonf: 300.000"),
        ("tonf: 300", "tonf: 3e2"),
        ("count: 10", "count: 010"),
        ("format_version: 1\nstoreys:\n  - count: 10", "%YAML 1.1\n---\nformat_version: 1\nstoreys:\n  - count: 010"),
        ("2.5\n", "2.5\t\n"),
        ("height_m: ", "height_m:\t"),
        ("2.5\n", "2.5\t# A note.\n\t\n\t# Another.\n"),
    ],
)
def test_other_ways_to_write_the_same(edited, old, new):
    assert edited(PLANE, old, new) == edited(PLANE)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("tonf: 100", "tonf: 1.250", r"line 5, storeys\[1\].weight_tonf: 1.250 could mean 1250 or 1.25"),
        ("tonf: 100", "tonf: 1,250", "line 5.*decimal point and no thousands separator"),
        ("tonf: 100", "tonf: 1.250,5", "line 5.*decimal point and no thousands separator"),
        ("tonf: 100", "tonf: 0x64", "weight_tonf: .*bare number"),
        ("tonf: 300", "tonf: -1.100", "could mean -1100"),
        ("fc_mpa: 30", "fc_mpa: 30, ec_mpa: 25.000", "could mean 25000"),
        ("length_m: 5,", "length_m: 5,5,", "stray number 5"),
        ("name: M1", "name: Muro #1", "Put it in quotes"),
        ("    height_m", "\theight_m", "line 4: .*indent with spaces"),
        ("steel:", "hinge_rule: {pinching: no}\nsteel:", "Write true or false"),
    ],
)
def test_what_could_be_misread_is_refused(edited, old, new, words):
    with pytest.raises(InputError, match=words):
        edited(PLANE, old, new)


@pytest.mark.parametrize(
    "name", ["01", "1_000", "0x1", "1e3", "1.10", "1.250", "2024-03-01", "no", "True", "+1", "1,5"]
)
def test_names_stay_as_typed(edited, name):
    changes = "name: M1", f"name: {name}", "  s:", f"  {name}:", "section: s", f"section: {name}"
    building = edited(f"name: {name}\n{PLANE}", *changes)
    assert building.name == building.walls[0].name == name


def test_a_point_has_two_numbers_however_it_is_spaced(edited):
    assert edited(PLAN, "0.15}\nsite", "0.15, mass_centre_m: [12,5]}\nsite").plan.mass_centre == (12, 5)
    with pytest.raises(InputError, match="12,5 could hold a decimal comma"):
        edited(PLAN, "0.15}\nsite", "0.15, mass_centre_m: [12,5, 8,5]}\nsite")


@settings(max_examples=60)
@given(st.integers(1, 9_999), st.sampled_from([".", ",", " ", "_", ""]), st.sampled_from(["", ".0", ",0"]))
@pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")
def test_a_weight_is_read_rightly_or_refused(edited, weight, separator, decimals):
    typed = f"{weight:,}".replace(",", separator) + decimals
    try:
        building = edited(PLANE, "tonf: 100", f"tonf: {typed}")
    except InputError:
        assert decimals == ",0" or (weight > 999 and separator not in ("", "_"))
    else:
        assert building.floor_weights[0] == approx(weight * tonf)


@pytest.mark.parametrize(
    ("text", "old", "new", "words"),
    [
        (PLANE, "tonf: 100", "tonf: 981", r"storeys\[1\].weight_tonf is 981.*in kN"),
        (PLANE, "tonf: 100", "tonf: 800", "crush the walls.*in kN"),
        (PLANE, "tonf: 100", "tonf: 1.25", "alone weigh 9.38 tonf.*thousands dot"),
        (PLANE, "tonf: 300", "tonf: 2942", "M1's axial_load_tonf is 2942.*in kN"),
        (PLANE, "tonf: 300", "tonf: 1.1", "alone weighs 93.8 tonf.*thousands dot"),
        (PLANE, "tonf: 300", "tonf: -300", "sign"),
        (PLAN, "count: 7,", "count: 7, weight_tonf: 3200,", "8.33 tonf per m2.*in kN"),
        (PLAN, "count: 7,", "count: 7, weight_tonf: 1.25,", "per m2.*thousands dot"),
        (PLAN, "live_load_kgf_m2: 400", "live_load_kgf_m2: 4000", "N/m2"),
        (PLAN, "live_load_kgf_m2: 400", "live_load_kgf_m2: 12", "kN/m2"),
        (STRONG, M1, f"{M1} dead_load_tonf: 3500, live_load_tonf: 400,", "floors around it.*in kN"),
        (PLAN, M1, f"{M1} dead_load_tonf: 60, live_load_tonf: 250,", "swapped"),
    ],
    ids=lambda value: value[:30],
)
def test_an_implausible_load_gets_its_likely_cause(edited, text, old, new, words):
    with pytest.warns(ValidityWarning) as caught:
        edited(text, old, new)
    assert any(re.search(words, str(each.message)) for each in caught)


def test_a_machine_room_and_an_unloaded_wall_are_plausible(edited):
    assert edited(PLAN, "height_m: 2.8,", "height_m: 2.8, weight_tonf: 25,").floor_weights[-1] == approx(25 * tonf)
    assert edited(PLANE, "tonf: 300", "tonf: 0").walls[0].axial_load == 0


def test_too_many_bars(edited):
    dense = "length_m: 100, thickness_m: 1, mesh: {diameter_mm: 8, spacing_mm: 20, curtains: 10}"
    with pytest.raises(InputError, match=r"sections.s: .*over the limit of 20,000"):
        edited(PLANE, "length_m: 5, thickness_m: 0.3, mesh: {diameter_mm: 12, spacing_mm: 200}", dense)


@pytest.mark.parametrize(
    ("old", "new", "converted"),
    [("weight_tonf", "weight_kn", True), ("height_m", "height_cm", True), ("weight_tonf", "wieght_tonf", False)],
)
def test_a_key_in_another_unit_needs_its_value_converted(edited, old, new, converted):
    with pytest.raises(InputError, match=f"Did you mean '{old}'") as caught:
        edited(PLANE, old, new)
    assert ("convert the value" in str(caught.value)) == converted


def test_a_section_that_loses_strength_is_named(edited):
    with pytest.warns(ValidityWarning, match="the section of M1 loses strength"):
        edited(PLANE, "tonf: 300", "tonf: 1300", "walls:", "strain_limits: {concrete: 0.008}\nwalls:").wall_system()


def test_a_period_past_the_spectrum_is_said_to_be_the_cracked_one(edited):
    building = edited(PLAN, "count: 7,", "count: 40,")
    with pytest.raises(InputError, match=r"cracked period.*ends at 5 s"):
        RigidFloorModel(building).design_roof_displacement("x", building.site)
