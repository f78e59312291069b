"""How well the thesis's models and the fitted one predict walls they never saw. A ratio is test over prediction."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wallkit.squat import SquatWall, predict
from wallkit.squat.regression import PowerLaw, fit_law, laws_without_each
from wallkit.studies._frames import SCORES, keyed_table, scores
from wallkit.studies.ulloa2013.unseen import PooledTests
from wallkit.units import percent

FOLDS = 10


def held_out_predictions(tests: PooledTests) -> pd.DataFrame:
    """Each wall's `test_ratio` and the `spread` of its interval, by a law that saw no wall of its series."""
    return _held_out(tests.walls, [tests.series[wall.name] for wall in tests.walls])


def unseen_ratios(tests: PooledTests, models: Sequence[str]) -> pd.DataFrame:
    """Wall by model, for the unseen walls. Two fits follow those `models`, and neither saw the wall that it predicts.

    `fitted_to_thesis` saw only the thesis's walls, and `fitted_to_other_series` every series but the wall's own.
    """
    ratios = 1 / predict(tests.unseen, models, warn=False)["ratio"].unstack("model", sort=False)
    law = fit_law(tests.seen, [tests.series[wall.name] for wall in tests.seen])
    return ratios.assign(
        fitted_to_thesis=_predictions(tests.unseen, [law] * len(tests.unseen))["test_ratio"],
        fitted_to_other_series=held_out_predictions(tests)["test_ratio"],
    )


def unseen_scores(tests: PooledTests, ratios: pd.DataFrame) -> pd.DataFrame:
    """The scores of `unseen_ratios`: on all its walls, and on those of the series that the thesis has none of."""
    known = {tests.series[wall.name] for wall in tests.seen}
    groups = {"unseen_walls": ratios, "new_series": ratios[[tests.series[name] not in known for name in ratios.index]]}
    rows = {(name, model): scores(group[model]) for name, group in groups.items() for model in group}
    return _counted(keyed_table(["scored_on", "model"], SCORES, rows))


def validation_table(tests: PooledTests) -> pd.DataFrame:
    """The fitted model's scores on every wall, under ever harder trials, and then on parts of the hardest."""
    series = [tests.series[wall.name] for wall in tests.walls]
    folds = np.random.default_rng(0).permutation(len(series)) % FOLDS
    held_out = held_out_predictions(tests)
    trials = {
        "nothing_left_out": _predictions(tests.walls, [fit_law(tests.walls, series)] * len(series)),
        "random_folds": _held_out(tests.walls, [str(fold) for fold in folds]),
        "series_left_out": held_out,
        "series_left_out_seen": held_out.iloc[: len(tests.seen)],
        "series_left_out_unseen": held_out.iloc[len(tests.seen) :],
    }
    return _interval_scores("trial", trials)


def series_table(tests: PooledTests) -> pd.DataFrame:
    """The fitted model's scores on each series when that is left out, from the most overestimated to the least."""
    groups = held_out_predictions(tests).groupby(tests.series)
    return _interval_scores("test_series", {str(name): group for name, group in groups}).sort_values("mean_test_ratio")


def _held_out(walls: Sequence[SquatWall], groups: Sequence[str]) -> pd.DataFrame:
    laws = laws_without_each(walls, groups)
    return _predictions(walls, [laws[group] for group in groups])


def _predictions(walls: Sequence[SquatWall], laws: Sequence[PowerLaw]) -> pd.DataFrame:
    pairs = zip(walls, laws, strict=True)
    rows = {wall.name: ((wall.measured_shear or np.nan) / law(wall), law.spread) for wall, law in pairs}
    return keyed_table(["wall"], ["test_ratio", "spread"], rows)


def _interval_scores(key: str, groups: dict[str, pd.DataFrame]) -> pd.DataFrame:
    rows = {}
    for name, group in groups.items():
        ratios, spreads = group["test_ratio"], group["spread"]
        inside, below = ratios.between(1 / spreads, spreads).mean(), (ratios < 1 / spreads).mean()
        rows[name] = *scores(ratios), inside / percent, below / percent
    return _counted(keyed_table([key], [*SCORES, "inside_interval_pct", "below_interval_pct"], rows))


def _counted(table: pd.DataFrame) -> pd.DataFrame:
    return table.astype({"walls": int})
