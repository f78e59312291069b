import pandas as pd

from wallkit.plots.sweeps import plot_sweep


def test_a_peak_is_drawn_by_its_size_and_nothing_else_is():
    table = pd.DataFrame({"scale": [1, 2], "peak_roof_drift_pct": [0.3, -0.6], "residual_cm": [1.0, -2.0]})
    peak, residual = plot_sweep(table, "scale", ["scale"], list(table)[1:]).axes
    assert (list(peak.lines[0].get_ydata()), list(residual.lines[0].get_ydata())) == ([0.3, 0.6], [1, -2])
    assert table["peak_roof_drift_pct"].tolist() == [0.3, -0.6]
