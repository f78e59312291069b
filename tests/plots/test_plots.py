import doctest
from dataclasses import replace

import matplotlib.text
import pandas as pd
import pytest
from pytest import approx

import wallkit
from tests.cases import wall
from wallkit import plots, units
from wallkit.materials import KentPark
from wallkit.plots.style import png_bytes
from wallkit.quantities import quantity
from wallkit.records import Record
from wallkit.structures import pushover, time_history
from wallkit.studies import lumio2022
from wallkit.workbook import Locale


@pytest.mark.parametrize("shape", ["rectangular", "T", "L", "C", "I"])
def test_a_section_is_drawn_to_scale_with_every_bar(shape):
    section = wall(shape)
    (axes,) = plots.plot_sections(section).axes
    assert axes.get_aspect() == 1
    assert axes.collections[0].get_widths() == approx([bar.diameter for bar in section.bars])
    assert axes.dataLim.height == approx(5)


def test_a_wall_keeps_its_colour_and_the_legend_fits(thesis_system):
    tied, isolated = (
        pushover(thesis_system),
        {name: pushover(thesis_system.isolate(name)) for name in thesis_system.names},
    )
    published = lumio2022.PUBLICATION.table("4.4")
    figures = [plots.plot_pushover(tied, isolated, walls=walls, published=published) for walls in (None, ["P12"])]
    colours = {line.get_color() for figure in figures for line in figure.axes[0].lines if line.get_label() == "P12"}
    assert len(colours) == 1
    figures[0].draw_without_rendering()
    box = figures[0].legends[0].get_window_extent()
    assert 0 <= box.x0 < box.x1 <= figures[0].bbox.x1


def test_a_run_with_no_yield_and_an_odd_name_is_drawn(thesis_system, sylmar):
    history = time_history(thesis_system, replace(sylmar.scaled(0.1), name=r"$\odd$"))
    rows = lumio2022.history_yield_table({"weak": history})
    figures = plots.plot_drift_history(history), plots.plot_by_wall(rows, {"yield_drift_pct": "Drift"}, "%", ["weak"])
    for figure in figures:
        assert png_bytes(figure).startswith(b"\x89PNG")
        assert "no wall yields" in figure.axes[-1].get_title("left")


def example_figure(name):
    names = {each: getattr(module, each) for module in (units, plots) for each in module.__all__} | {"wallkit": wallkit}
    for example in doctest.DocTestParser().get_examples(getattr(plots, name).__doc__):
        exec(example.source, names)
    return names["figure"]


def shown(figure):
    figure.draw_without_rendering()
    return [text.get_text() for text in figure.findobj(matplotlib.text.Text) if text.get_visible()]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


@pytest.mark.parametrize("name", plots.__all__)
def test_a_figure_is_all_in_spanish_and_kn_and_fits(name):
    locale = Locale("es", "kN")
    figure = locale.figure(example_figure(name))
    assert locale.untranslated <= {"Sylmar 360", "Sylmar", "Llolleo", "Northridge-01 1994, Sylmar - Olive View"}
    assert [text for text in shown(figure) if "tonf" in text] == []
    box = figure.get_tightbbox()
    assert 0 <= box.x0 < box.x1 <= figure.get_figwidth() and 0 <= box.y0 < box.y1 <= figure.get_figheight()


def test_panels_that_share_an_axis_convert_it_once(thesis_building):
    figure = Locale("en", "kN").figure(plots.plot_interaction(thesis_building.wall("P5").section))
    figure.draw_without_rendering()
    for axes in figure.axes:
        assert float(axes.yaxis.get_major_formatter()(1000)) == approx(9806.65)


def test_a_curve_is_drawn_in_the_units_of_its_labels(thesis_building):
    curve = thesis_building.moment_curvature("P5", "flange_in_tension")
    axes = plots.plot_moment_curvature(curve).axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Curvature (1/km)", "Moment (tonf·m)")
    assert axes.lines[0].get_xydata()[-1] == approx([1000 * curve.curvature[-1], curve.moment[-1] / 9806.65])


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        (None, ["M_1", "Roof", "Wall 30 tonf", "eje_a", "Medido", "Ductilidad"]),
        ("wall", ["M_1", "Roof", "Wall 30 tonf", "eje_a", "measured", "ductility"]),
    ],
)
def test_names_stay_as_typed_and_our_own_words_are_translated(kind, expected):
    names = pd.Index(["M_1", "Roof", "Wall 30 tonf", "eje_a", "measured", "ductility"], name=kind)
    figure = plots.plot_bars({quantity("shear_tonf").label: pd.DataFrame(1.0, names, names)})
    (axes,) = Locale("es", "kN").figure(figure).axes
    assert legend(figure) == [tick.get_text() for tick in axes.get_xticklabels()] == expected
    assert axes.get_ylabel() == "Corte (kN)"


def test_a_law_is_named_in_words():
    assert legend(plots.plot_stress_strain({"G30": KentPark(30e6)}, 0.006)) == ["G30 (Kent-Park)"]


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].texts]


def test_the_legend_claims_no_yield_that_did_not_happen(thesis_system):
    history = time_history(thesis_system, Record("Slight", 0.01, [0] + [0.3] * 10 + [0] * 40))
    assert not history.yields
    assert legend_of(plots.plot_history_overview(history)) == [f"{n} does not yield" for n in thesis_system.names]


def test_a_wall_named_as_one_of_our_labels_keeps_its_entry(thesis_system):
    first, *others = thesis_system.walls
    system = replace(thesis_system, walls=[replace(first, name="Yield"), *others])
    assert {"Yield", "Fluencia"} <= set(legend_of(Locale("es").figure(plots.plot_pushover(pushover(system)))))
