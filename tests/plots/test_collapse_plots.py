from types import SimpleNamespace

import numpy as np
from pytest import approx

from tests.studies.test_fibre_tables import made_up
from wallkit import plots
from wallkit.plots.style import png_bytes


def points(axes, label):
    return [line.get_xydata().tolist() for line in axes.lines if line.get_label() == label]


def test_a_curve_ends_at_its_first_collapse_or_is_censored():
    outcomes = {"stands again": [0, 1, 0, 1], "same": [0, 1, 1, 1], "never": [0, 0, 0, 0], "at once": [1, 1, 1, 1]}
    figure = plots.plot_incremental_curves({"crustal": made_up(None, outcomes)})
    (axes,) = figure.axes
    assert [len(line) for line in points(axes, "A record")] == [1, 1, 4, 0]
    assert points(axes, "First collapse") == [[[2, 0.2]], [[2, 0.2]], [[1, 0.1]]]
    assert points(axes, "Does not collapse") == [[[8, 0.8]]]
    assert [(note.xy[0], note.get_text()) for note in axes.texts] == [(2, "2"), (1, "1")]
    assert png_bytes(figure).startswith(b"\x89PNG")


def test_each_storey_shows_its_own_peak_over_its_own_height():
    drifts, system = np.array([[0.01, 0.03], [-0.1, 0.02]]), SimpleNamespace(floor_levels=np.array([4.0, 7.0]))
    run = SimpleNamespace(storey_drifts=drifts, system=system, collapsed=True)
    (axes,) = plots.plot_storey_drifts({"": {"mine": run}}).axes
    assert np.array(points(axes, "mine")[0]) == approx(np.array([[10, 0], [10, 4], [3, 4], [3, 7]]))
    assert points(axes, "Collapse") == [[[approx(10), 2]]]
