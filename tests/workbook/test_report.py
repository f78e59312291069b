"""Languages, units, and users' text that must stay text."""

import pandas as pd
import pytest
from ipywidgets import FloatSlider, FloatText
from matplotlib.figure import Figure
from pytest import approx

from wallkit import plots
from wallkit.design import Check, Checks
from wallkit.errors import InputError
from wallkit.plots.style import render
from wallkit.quantities import Text, amount, quantity, term
from wallkit.units import tonf
from wallkit.workbook import Locale, Panel, Report

SPANISH = Locale("es", "kN")
HOSTILE = ["=1+1", "<script>x</script>", r"$\bad{$", "../../up", "_under"]


def test_a_table_changes_its_units_and_headings():
    frame = pd.DataFrame(
        {"base_shear_tonf": [2.0], "moment_kn_m": [5.0], "length_m": [3.0]}, pd.Index(["P5"], name="wall")
    )
    shown = SPANISH.table(frame)
    assert (shown.index.name, *shown) == ("muro", "corte basal kn", "momento kn m", "largo m")
    assert shown.loc["P5"].tolist() == approx([19.6133, 5, 3])
    assert Locale("en", "tonf").table(frame)["moment_tonf_m"].item() == approx(5 / 9.80665)


def test_a_check_s_unit_is_in_its_row():
    checks = Checks(
        "", (Check("web", "shear", "", 2 * tonf, tonf, "tonf"), Check("web", "thickness", "", 0.2, 0.3, "mm"))
    )
    shown = SPANISH.table(checks.to_frame())
    assert SPANISH.table(checks.to_frame().set_index("unit", append=True)).equals(
        shown.set_index("unidad", append=True)
    )
    assert shown["demanda"].tolist() == approx([19.6133, 200])
    assert (shown["unidad"].tolist(), shown["veredicto"].tolist()) == (["kN", "mm"], ["NO CUMPLE", "cumple"])


def test_an_axis_is_read_in_the_other_unit():
    figure = plots.plot_lines({"Base shear (tonf)": pd.DataFrame({"measured": [0, 100]})}, "Time (s)")
    render(SPANISH.figure(figure))
    (axes,) = figure.axes
    assert (axes.get_ylabel(), figure.legends[0].get_texts()[0].get_text()) == ("Corte basal (kN)", "Medido")
    ticks = {tick.get_text(): tick.get_position()[1] for tick in axes.get_yticklabels()}
    assert ticks["1000"] == approx(1000 / 9.80665)


def test_a_sentence_and_an_unknown_language():
    sentence = Text(
        "{wall}: {sense}, {load}", wall="Roof", sense=term("flange_in_tension"), load=amount(100 * tonf, "tonf")
    )
    assert SPANISH.text(sentence) == "Roof: ala traccionada, 980.7 kN"
    with pytest.raises(InputError, match="Unknown language"):
        Report(language="pt")


def test_a_user_s_names_stay_text(tmp_path, monkeypatch):
    monkeypatch.setenv("WALLKIT_OUTPUT", str(out := tmp_path / "a" / "b"))
    report, frame = Report(), pd.DataFrame({name: [-1.5] for name in HOSTILE}, pd.Index(["@x"], name="wall"))
    for name in HOSTILE:
        report.table(frame, name)
    report.figure(figure := plots.plot_bars({"Shear": frame}), HOSTILE[3])
    report.save_html(HOSTILE[1])
    assert len(figure.legends[0].get_texts()) == len(HOSTILE)
    assert "<script" not in (out / "report.html").read_text(encoding="utf-8")
    assert all(path.is_relative_to(out) for path in tmp_path.rglob("*.*"))
    tables = list(out.glob("tables/*.csv"))
    assert len(tables) == len(HOSTILE)
    header, row = tables[0].read_text().splitlines()
    assert header.startswith("wall,'=1+1,") and row.startswith("'@x,-1.5,")


def test_a_report_replaces_only_a_report(tmp_path):
    for _ in range(2):
        Report().save_html("Mine", tmp_path / "report.html")
    (tmp_path / "notes.html").write_text("mine")
    with pytest.raises(InputError, match="not written by wallkit"):
        Report().save_html("Mine", tmp_path / "notes.html")


@pytest.mark.parametrize("unit", ["(tonf-m)", "[tonf m]", "(tonf·m)"])
def test_a_user_s_shared_axes_convert_once_and_back(unit):
    figure = Figure()
    for axes in figure.subplots(1, 2, sharey=True):
        axes.set(ylabel=f"Torque {unit}", ylim=(0, 100), xlabel="Bars (1/m)")
    for force, factor in [("kN", 9.80665), ("kN", 9.80665), ("tonf", 1)]:
        render(Locale("en", force).figure(figure))
        tick = figure.axes[0].get_yticklabels()[1]
        assert float(tick.get_text()) == approx(factor * tick.get_position()[1])
        assert (axes.get_ylabel(), axes.get_xlabel()) == (f"Torque ({force}·m)", "Bars (1/m)")


def test_a_user_s_control_changes_its_unit_only_with_its_value():
    def draw(**values):
        return plots.plot_lines({"Shear (tonf)": pd.DataFrame({"a": [0, 1]})}, ""), pd.DataFrame([values])

    label = quantity("shear_tonf").label
    controls = {
        "typed": FloatSlider(100, max=500, description="Shear (tonf)"),
        "declared": FloatSlider(100, max=500, description=label),
        "box": FloatText(100, description=label),
    }
    for _ in range(2):  # As when a cell is run again.
        panel = Panel(draw, controls, SPANISH)
        assert (panel.values, panel.message.value) == (approx(dict.fromkeys(controls, 100)), "")
        assert [each.description for each in controls.values()] == ["Corte (tonf)", "Corte (kN)", "Corte (kN)"]
        assert [each.value for each in controls.values()] == approx([100, 980.665, 980.665])


def test_a_result_with_no_table_and_an_unknown_unit_are_refused():
    with pytest.raises(InputError, match="A float has no table"):
        Report().show(1.0)
    with pytest.raises(InputError, match="¿Quiso decir 'kN'"):
        Report(language="es", units="kn")
