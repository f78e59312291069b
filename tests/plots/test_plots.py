from dataclasses import replace

import pytest
from pytest import approx

from tests.cases import wall
from wallkit import plots
from wallkit.plots.style import png_bytes
from wallkit.structures import pushover, time_history
from wallkit.studies import lumio2022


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
