"""The language and the unit of force in which figures and tables are shown. Nothing computed depends on them."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FixedLocator, FuncFormatter

from wallkit.errors import require_choice
from wallkit.plots import style
from wallkit.units import kN, tonf
from wallkit.workbook.translation import in_spanish

LANGUAGES = ("en", "es")
FORCES = {"tonf": tonf, "kN": kN}


@dataclass(frozen=True)
class Locale:
    """With no `units`, each result keeps its own. `untranslated` collects the words that stayed in English."""

    language: str = "en"
    units: str | None = None
    untranslated: set[str] = field(default_factory=set, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        require_choice("language", self.language, LANGUAGES)
        if self.units is not None:
            require_choice("units", self.units, FORCES)

    def text(self, text: str) -> str:
        """A sentence or a label, in which a force may stand before its unit."""
        if self.units:
            pattern = rf"(?<![\w.])(\d[\d.]*(?:e[-+]?\d+)?) {self._other}\b"
            text = re.sub(
                pattern, lambda match: f"{float(f'{float(match[1]) * self._factor:.4g}'):g} {self.units}", text
            )
        return self._words(text)

    def table(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Forces are found by the unit in a column's name, or in a column or an index level named `unit`."""
        frame = frame.copy()
        for name in frame.columns:
            if self._is_other(str(name)):
                frame[name] = frame[name] * self._factor
        if "unit" in (*frame.index.names, *frame.columns):
            in_index = "unit" in frame.index.names
            units = frame.index.get_level_values("unit") if in_index else frame["unit"]
            factors = np.array([self._factor if self._is_other(unit) else 1 for unit in units])
            for name in frame.select_dtypes("number"):
                frame[name] = frame[name] * factors
            frame = (
                frame.rename(index=self._relabel, level="unit")
                if in_index
                else frame.assign(unit=units.map(self._relabel))
            )
        frame = frame.rename(columns=lambda name: self._words(self._relabel(name)))
        if self.language == "en":
            return frame
        frame = frame.map(self._words).rename(index=self._words)
        return frame.rename_axis(index=list(map(self._words, frame.index.names)))

    def figure(self, figure: Figure) -> Figure:
        """Changed in place. Forces are found by the unit in an axis's label."""
        for axes in figure.axes:
            for axis in (axes.xaxis, axes.yaxis):
                self._axis(axis)
            axes.set_title(self.text(axes.get_title("left")), loc="left", fontsize=10, y=1.0)
        for label in [*figure.texts, *(text for axes in figure.axes for text in axes.texts)]:
            label.set_text(self.text(label.get_text()))
        if self.language != "en":
            style.relabel_legend(figure, self.text)
        return figure

    @property
    def _other(self) -> str:
        return "kN" if self.units == "tonf" else "tonf"

    @property
    def _factor(self) -> float:
        return FORCES[self._other] / FORCES[self.units or self._other]

    def _is_other(self, label: object) -> bool:
        return isinstance(label, str) and self._relabel(label) != label

    def _relabel(self, label: Any) -> Any:
        if not self.units or not isinstance(label, str):
            return label
        unit = self.units.lower() if "_" in label else self.units
        return re.sub(rf"(?<![a-z]){self._other}(?![a-z])", unit, label, flags=re.IGNORECASE)

    def _words(self, text: Any) -> Any:
        return in_spanish(text, self.untranslated) if self.language == "es" and isinstance(text, str) else text

    def _axis(self, axis: Axis) -> None:
        label = axis.get_label_text()
        if self._is_other(label):
            axis.set_major_locator(_ScaledLocator(self._factor))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value * self._factor:.7g}".replace("-", "−")))
        elif self.language != "en" and isinstance(axis.get_major_locator(), FixedLocator):
            axis.set_ticklabels([self._words(tick.get_text()) for tick in axis.get_ticklabels()])
        axis.label.set_text(self._words(self._relabel(label)))


class _ScaledLocator(AutoLocator):
    """Ticks at round values of another unit than the data's."""

    def __init__(self, factor: float) -> None:
        super().__init__()
        self.set_params(nbins=5)
        self._factor = factor

    def tick_values(self, vmin: float, vmax: float) -> Any:
        return np.asarray(super().tick_values(vmin * self._factor, vmax * self._factor)) / self._factor
