"""Tell one series that is wrapped over lines from several that stand side by side, by which way it runs smoothly."""

import numpy as np

from wallkit._arrays import Floats


def runs_across(table: Floats) -> bool:
    """Steps along a line are smaller than those down a column, and the step to the next line is one more like them.

    Columns that are nearly alike, such as a motion before and after filtering, pass the first test but not the second.
    """
    if min(len(table) // 5, table.shape[1] - 1) < 1:
        return False
    across, down = _steps(table)
    return bool(across.mean() < 0.8 * down and across.max() < _scatter(table) * across.min())


def runs_down(table: Floats) -> bool:
    """Columns are smoother than lines, or differ in a way that those of one series could not."""
    across, down = _steps(table)
    sizes, scatter = np.abs(table).mean(axis=0), _scatter(table)
    unlike = sizes.max() > scatter * sizes.min() or across.max() > scatter**2 * across.min()
    return bool(across.mean() > 1.25 * down or unlike)


def _steps(table: Floats) -> tuple[Floats, float]:
    """The mean step from each place in a line to the next value, and the mean step down the columns."""
    across = np.abs(np.diff(table.ravel()))[: table.size - table.shape[1]].reshape(-1, table.shape[1])
    return across.mean(axis=0), float(np.abs(np.diff(table, axis=0)).mean())


def _scatter(table: Floats) -> float:
    """The ratio by which means over the rows may differ by chance."""
    return 1.2 + 5 / len(table) ** 0.5
