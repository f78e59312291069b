"""The one rule by which every claim treats sampling error.

A claim holds if each difference that it asserts has the thesis's sign on these walls. A paired bootstrap says whether
that sign could be chance. On assumed end steel, a verdict that turns on a difference within chance is withheld.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wallkit.quantities import term
from wallkit.studies.claim import Claim
from wallkit.text import Text, joined

RESAMPLES = 2000
BOUNDS = 2.5, 97.5
ASSUMED = Text("The end steel is assumed. For the real steel, run: wallkit fetch theses.")
TOO_CLOSE = Text("Assumed steel cannot settle so close a contest.")


def draws(count: int) -> NDArray[np.int64]:
    """Rows of positions among `count` walls: first the walls as they are, and then each draw with replacement."""
    return np.vstack([np.arange(count), np.random.default_rng(0).integers(count, size=(RESAMPLES, count))])


def drawn_moments(ratios: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The means and the deviations, draw by model."""
    samples, models = ratios.to_numpy()[draws(len(ratios))], ratios.columns
    return pd.DataFrame(samples.mean(axis=1), columns=models), pd.DataFrame(samples.std(axis=1, ddof=1), columns=models)


def drawn_trends(ratios: pd.DataFrame, parameter: pd.Series) -> pd.DataFrame:
    """How far each straight trend moves over the range of all the walls, draw by model."""
    picks, values = draws(len(ratios)), parameter[ratios.index].to_numpy(float)
    x = values[picks] - values[picks].mean(axis=1, keepdims=True)
    spread = np.maximum((x**2).sum(axis=1, keepdims=True), np.finfo(float).tiny)
    slopes = np.einsum("dw,dwm->dm", x, ratios.to_numpy()[picks]) / spread
    return pd.DataFrame(np.abs(slopes) * np.ptp(values), columns=ratios.columns)


@dataclass(frozen=True)
class Difference:
    """One model's score less a rival's, with its 95% bounds. The thesis says that it is negative."""

    measure: Text
    model: str
    rival: str
    gap: float
    low: float
    high: float
    form: str

    @property
    def met(self) -> bool:
        return bool(self.gap < 0)

    @property
    def is_clear(self) -> bool:
        return bool(self.high < 0 if self.met else self.low > 0)

    @property
    def sentence(self) -> Text:
        return Text(
            "In {measure}, the difference between {model} and {rival} is {size} ({low} to {high}, at 95%).",
            measure=self.measure,
            model=term(self.model),
            rival=term(self.rival),
            size=Text("beyond chance") if self.is_clear else Text("within chance"),
            low=format(self.low, self.form),
            high=format(self.high, self.form),
        )


def deciding_difference(
    measure: Text, scores: pd.DataFrame, models: Sequence[str], rivals: Sequence[str], form: str = "+.3f"
) -> Difference:
    """Of `models` that should each score under every rival, the surest to go against that, or else the least sure."""
    pairs = []
    for model, rival in product(models, rivals):
        gaps = (scores[model] - scores[rival]).to_numpy()
        low, high = np.percentile(gaps[1:], BOUNDS)
        pairs.append(Difference(measure, model, rival, gaps[0], low, high, form))
    if against := [pair for pair in pairs if not pair.met]:
        return max(against, key=lambda pair: pair.low)
    return max(pairs, key=lambda pair: pair.high)


def judged(claim: Claim, differences: Sequence[Difference], assumed_steel: bool) -> Claim:
    """The claim with its verdict. Its evidence repeats the caveats, since a notebook's lead has no notes."""
    against = [each for each in differences if not each.met]
    is_clear = any(each.is_clear for each in against) if against else all(each.is_clear for each in differences)
    computed, notes = claim.computed, [*(each.sentence for each in differences), claim.note]
    if not is_clear:
        close = joined(", ", [each.measure for each in against or differences if not each.is_clear])
        computed = Text("{evidence}. Within chance: {measures}", evidence=computed, measures=close)
    if assumed_steel:
        computed = Text("{evidence} (assumed end steel)", evidence=computed)
        notes += [ASSUMED] if is_clear else [TOO_CLOSE, ASSUMED]
    met = None if assumed_steel and not is_clear else not against
    return replace(claim, computed=computed, met=met, note=joined(" ", filter(None, notes)))
