"""Plans, elevations, modes and bars of a building on centre-lines, and their sliders."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import EllipseCollection, PolyCollection
from matplotlib.colors import to_hex
from pytest import approx

from tests.assessment.drawn import BARS, block
from wallkit import plots
from wallkit.assessment import assess
from wallkit.design.checks import Check
from wallkit.errors import InputError
from wallkit.plots.building import marks
from wallkit.plots.building.sheet import Sheet
from wallkit.workbook import mode_panel, storey_panel
from wallkit.workbook.panels.whole_building import draw_mode, draw_storey


@pytest.fixture(scope="module")
def result():
    """The wall A and its lintel have no bars."""
    return assess(block(3, bars=dict.fromkeys(["Web", "Flange", "L"], BARS)))


def with_checks(result, kind, name, *checks):
    """Every member with bars has one easy check, and that one has these."""
    easy = (Check("", "", "", 0.1, 1, "-"),)
    members = [
        replace(each, checks=checks if (each.kind, each.name) == (kind, name) else each.checks and easy)
        for each in result.members
    ]
    return replace(result, members=members)


def colours_at(figure, point):
    """Of the walls there, from the back."""
    return [
        to_hex(np.broadcast_to(each.get_facecolor(), (len(each.get_paths()), 4))[number])
        for each in figure.axes[0].collections
        for number, path in enumerate(each.get_paths())
        if path.contains_point(point)
    ]


def texts(figure):
    return [each.get_text() for axes in figure.axes for each in axes.texts]


@pytest.mark.parametrize(
    ("kind", "check", "web", "flange", "label"),
    [
        ("leg", Check("", "", "", 0.8, 1, "-"), marks.BLUES[2], marks.BLUES[0], "Web: 0.80"),
        ("leg", Check("", "", "", 1.001, 1, "-"), marks.FAILED, marks.BLUES[0], "Web: 1.01 ✗"),
        ("pier", Check("", "", "", 1.5, 1, "-"), marks.FAILED, marks.FAILED, "Flange: 1.50 ✗"),
        ("leg", Check("", "", "", 1, 0, "-", detail=True), marks.BAD_DETAIL, marks.BLUES[0], "Web: ∞ ✗"),
        ("leg", Check("", "", "", 1, 1, "-", detail=True), marks.BLUES[0], marks.BLUES[0], "Web: 0.10"),
        ("leg", Check("", "", "", 2, 1, "-", trigger=True), marks.BLUES[0], marks.BLUES[0], "Web: 0.10"),
    ],
)
def test_a_leg_has_the_colour_of_its_own_checks_and_its_pier_s(result, kind, check, web, flange, label):
    figure = plots.plot_ratio_plan(with_checks(result, kind, "Web", check), 2)
    assert [colours_at(figure, point)[-1] for point in ((1, 5), (2.2, 8))] == [web, flange]
    assert label in texts(figure)
    # Its axial load passes, which is all that can be known without bars.
    assert colours_at(figure, (2, 0))[-1] == marks.UNCHECKED


def test_an_elevation_shows_the_worst_of_what_lies_in_line(result):
    figure = plots.plot_ratio_elevations(with_checks(result, "leg", "Flange", Check("", "", "", 2, 1, "-")))
    assert colours_at(figure, (2, 4)) == [marks.UNCHECKED, marks.FAILED]
    assert "Flange: 2.00 ✗" in texts(figure) and not any(text.startswith("L.2") for text in texts(figure))
    assert colours_at(figure, (7, 4)) == [marks.BLUES[0], marks.UNCHECKED]


def test_a_plan_names_every_wall_and_beam(result):
    assert set(texts(plots.plot_plan(result.building, "3"))) == {"A", "A/L1", "Web", "Flange", "L.1", "L.2"}
    with pytest.raises(InputError, match="Unknown storey '9'"):
        plots.plot_plan(result.building, 9)


@pytest.mark.parametrize("size", [(30, 12), (12, 30)])
def test_names_never_overlap_and_a_turned_plan_is_to_scale_and_not_mirrored(size):
    random = np.random.default_rng(18)
    starts = random.uniform(0, size, (50, 1, 2))
    lines = np.concatenate([starts, starts + random.uniform(-2, 2, (50, 1, 2))], axis=1)
    sheet = Sheet(lines.reshape(-1, 2))
    sheet.keep_clear(lines)
    assert sum(sheet.name(f"M{number} 0.88", line) for number, line in enumerate(lines)) > 40
    renderer = FigureCanvasAgg(sheet.figure).get_renderer()
    assert not any(a.overlaps(b) for a, b in combinations([t.get_window_extent(renderer) for t in sheet.axes.texts], 2))
    origin, *tips = sheet.axes.transData.transform(sheet.on_page(np.array([(0, 0), (1, 0), (0, 1)])))
    axes = np.array(tips) - origin
    assert np.linalg.det(axes) == approx(axes[0] @ axes[0]) == approx(axes[1] @ axes[1])


def test_a_pier_is_drawn_with_the_bars_that_were_given(result):
    web = plots.plot_pier(result, "Flange").axes[0]
    (bars,) = (each for each in web.collections if isinstance(each, EllipseCollection))
    # Twelve of 18 mm at its free end A, in rows 150 mm apart from a cover of 50 mm.
    first = bars.get_offsets()[bars.get_offsets()[:, 0] < 0.85]
    assert np.unique(first[:, 0].round(6)).tolist() == approx(0.05 + 0.15 * np.arange(6))
    assert bars.get_widths()[bars.get_offsets()[:, 0] < 0.85].tolist() == approx([0.018] * 12)
    assert any(text.get_text().startswith("A: 12 ø18 at 150, hoops ø10 at 90") for text in web.texts)
    with pytest.raises(InputError, match="A has no bars"):
        plots.plot_pier(result, "A")


def test_a_mode_moves_the_floor_as_the_model_does(result):
    model = result.responses[0].model
    figure, shown = draw_mode(model, 1, 30)
    at_rest, moved = (line.get_xydata() for line in figure.axes[1].lines)
    expected = np.array([model.point_motion(point) @ model.mode_shapes[0, -1] for point in at_rest])
    assert moved - at_rest == approx(expected * np.linalg.norm(moved - at_rest) / np.linalg.norm(expected))
    assert shown is model and any(isinstance(each, PolyCollection) for each in figure.axes[0].collections)
    with pytest.raises(InputError, match="from 1 to 9"):
        plots.plot_mode(model, 0)


def test_the_storey_s_table_is_its_own_with_the_worst_first(result):
    _, table = draw_storey(result.building, marks.marks_of(result), "2")
    frame = table.to_frame()
    assert sorted(frame.index) == ["A", "A (2)", "A/L1", "Flange", "L.1", "L.2", "Web"]
    assert all("storey 2" in where for where in frame["where"] if where)
    assert list(frame["verdict"]) == sorted(frame["verdict"], key=["FAILS", "not checked", "passes"].index)


def test_the_sliders_redraw(result):
    for panel, name, value in (
        (storey_panel(result), "storey", "3"),
        (mode_panel(result.responses[0].model), "mode", 2),
    ):
        before = bytes(panel.image.value)
        panel.controls[name].value = value
        assert (panel.message.value, bytes(panel.image.value) != before) == ("", True)
