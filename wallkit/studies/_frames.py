"""Build a table from its rows' keys and values."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from wallkit.quantities import quantity

SCORES = ["walls", "mean_test_ratio", "coefficient_of_variation"]


def keyed_table(keys: Sequence[str], columns: Sequence[str], rows: Mapping[Any, Any]) -> pd.DataFrame:
    """It keeps its columns and index names even with no rows, as when no wall yields."""
    labels = list(rows)
    index = pd.MultiIndex.from_tuples(labels, names=keys) if len(keys) > 1 else pd.Index(labels, name=keys[0])
    return pd.DataFrame(list(rows.values()), index=index, columns=columns, dtype=float)


def si_table(keys: Sequence[str], columns: Sequence[str], rows: Mapping[Any, Any]) -> pd.DataFrame:
    """From rows in SI base units. Each column is put in the unit that its name declares."""
    return keyed_table(keys, columns, rows) / [quantity(column).unit.scale for column in columns]


def scores(ratios: pd.Series) -> tuple[float, float, float]:
    """The `SCORES` of ratios of test over prediction."""
    return ratios.count(), ratios.mean(), ratios.std() / ratios.mean()
