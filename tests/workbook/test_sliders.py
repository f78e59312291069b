import pytest
from pytest import approx

from tests.cases import example_panels, wall
from wallkit.records import library_names
from wallkit.workbook import Locale, design_panel, pushover_panel, section_panel


@pytest.mark.parametrize("name", example_panels())
def test_every_control_redraws_and_reset_comes_back(name):
    panel = example_panels()[name]()
    start = image = bytes(panel.image.value)
    for key, control in panel.controls.items():
        if hasattr(control, "options"):
            control.index += 1
        elif isinstance(control.value, tuple):
            control.value = control.min, (control.min + control.max) / 2
        else:
            control.value += control.step if control.value < control.max else -control.step
        assert panel.image.layout.visibility == "visible", panel.message.value
        assert bytes(panel.image.value) != image, key
        image = bytes(panel.image.value)
    panel.reset_button.click()
    assert bytes(panel.image.value) == start


def test_the_verdicts_follow_the_sliders():
    panel = design_panel()
    panel.controls["bars"].value = "designed here"
    assert "passes every check" in panel.table.value
    panel.controls["web_thickness"].value = 0.25
    assert "confined thickness (DS60 21.9.6.4(f))" in panel.table.value
    panel.controls["soil"].value = "E"
    assert "6.3.5.5" in panel.message.value


def test_an_impossible_combination_and_a_warning_are_explained_in_place():
    panel = pushover_panel()
    panel.controls["axial_load_factor"].value = 6
    assert "does not yield" in panel.message.value
    assert panel.image.layout.visibility == "hidden"
    panel.reset()
    panel.controls["roof_drift_pct"].value = 2
    assert "ultimate curvature is passed" in panel.message.value
    assert panel.image.layout.visibility == "visible"


@pytest.mark.parametrize("name", example_panels())
def test_a_panel_is_all_in_spanish_and_kn(name, monkeypatch):
    locale = Locale("es", "kN")
    monkeypatch.setattr("wallkit.workbook.sliders.Locale", lambda: locale)
    panel = example_panels()[name]()
    assert panel.image.layout.visibility == "visible", panel.message.value
    names = {*library_names(), "Core", "block"}
    assert locale.untranslated <= names
    labels = [f"{each.description} {getattr(each, '_options_labels', '')}" for each in panel.controls.values()]
    assert "tonf" not in " ".join([*labels, panel.table.value])


def test_a_force_slides_in_round_steps_of_the_reader_s_unit():
    panel = section_panel(wall(), 123.4 * 9806.65, locale=Locale("es", "kN"))
    load, start = panel.controls["load_tonf"], panel.values
    assert (load.description, load.min, load.step, load.max) == ("Carga axial (kN)", 0, 500, 39500)
    assert load.value == approx(1210.14, abs=0.01)
    load.value = 2000
    assert panel.values["load_tonf"] == approx(2000 / 9.80665)
    panel.reset()
    assert panel.values == start == section_panel(wall(), 123.4 * 9806.65).values
