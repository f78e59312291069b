"""The language and the unit of force in which results are shown. Nothing computed depends on them."""

import html
import warnings
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import pandas as pd
from IPython.core.getipython import get_ipython
from IPython.display import display
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FixedLocator, FuncFormatter

from wallkit.errors import InputError, ValidityWarning, WallkitError, require_choice
from wallkit.plots import style
from wallkit.quantities.declared import Label, label, quantities
from wallkit.quantities.display import NO_MATHS
from wallkit.quantities.measures import FORCES, Unit
from wallkit.quantities.tables import for_file, stated_unit
from wallkit.text import LANGUAGES, Text, Wording
from wallkit.workbook.contract import WARNING_METADATA


@dataclass(frozen=True)
class Locale(Wording):
    """Puts sentences, tables and figures in a language and a unit of force. Names that users gave stay as they are.

    Args:
        language: `en` or `es`.
        units: `tonf` or `kN`. With none, each result keeps its own.
        study: The key of a publication, such as `lumio2022`, whose notation heads the tables.

    Attributes:
        untranslated: The words that were shown as they came, for want of a translation or because they are names.

    Example:
        >>> import pandas as pd
        >>> Locale("en", "kN").table(pd.DataFrame({"base_shear_tonf": [100.0]}))
           base_shear_kn
        0        980.665
    """

    # The markup of each warning that it has shown, for the report.
    _warnings: dict[str, str] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        require_choice("language", self.language, LANGUAGES)
        if self.units is not None:
            try:
                require_choice("units", self.units, FORCES)
            except InputError as error:  # No locale is installed yet, to word it.
                raise InputError(Wording(self.language).say(error)) from None

    def table(self, frame: pd.DataFrame) -> pd.DataFrame:
        """A copy, as its CSV file has it. A column of your own is converted if its name ends in its unit."""
        return for_file(frame, self)

    def figure(self, figure: Figure) -> Figure:
        """Changed in place. An axis of your own is converted if its label ends in its unit, as `(tonf·m)`."""
        for axes in figure.axes:
            for axis in (axes.xaxis, axes.yaxis):
                self._axis(axis)
            style.retitle(axes, self.say)
        for note in [*figure.texts, *(note for axes in figure.axes for note in axes.texts)]:
            note.set_text(self.say(note.get_text()))
        style.relabel_legend(figure, self.say)
        return figure

    def install(self) -> Self:
        """From here on, a notebook shows wallkit's warnings and refusals in this locale. Elsewhere it does nothing."""
        if shell := get_ipython():
            shell.set_custom_exc((WallkitError,), lambda _, kind, error, *rest, **__: self._refuse(kind, error, *rest))
            warnings.showwarning = _WarningShower(self, getattr(warnings.showwarning, "other", warnings.showwarning))
        return self

    def _refuse(self, kind: type, error: WallkitError, traceback: Any) -> None:
        error.args = (self.say(error),)
        get_ipython().showtraceback((kind, error, traceback), exception_only=True)  # type: ignore[union-attr]

    def _axis(self, axis: Axis) -> None:
        text = as_label(typed := axis.get_label_text())
        if isinstance(text, Label) and (unit := text.unit.with_force(self.units)) != text.unit:
            # The label may not give the data's unit, if the figure or a panel that shares this axis came here before.
            of_data = getattr(axis.get_major_locator(), "of_data", text.unit)
            factor = of_data.scale / unit.scale
            axis.set_major_locator(_ScaledLocator(of_data, factor))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value * factor:.7g}".replace("-", "−")))
        elif self.language != "en" and isinstance(axis.get_major_locator(), FixedLocator):
            axis.set_ticklabels([self.say(tick.get_text()) for tick in axis.get_ticklabels()])
        axis.label.set_text(typed if (shown := self.text(text)) == text else shown)


def as_label(text: str) -> str:
    """A label that a user typed is the declared one that reads the same, or else keeps the unit that it states."""
    if isinstance(text, Text) or not (stated := stated_unit(text)) or text.endswith(stated[2]):
        return text
    declared = (each.label for each in quantities().values())
    typed = label(Text(stated[0]), stated[1]) if stated[1].has_force else text
    return next((each for each in declared if each == text), typed)


@dataclass(frozen=True)
class _WarningShower:
    locale: Locale
    other: Any

    def __call__(self, message: Any, category: type[Warning], *place: Any, **options: Any) -> None:
        if not issubclass(category, ValidityWarning):
            return self.other(message, category, *place, **options)
        text = self.locale.say(Text("Warning: {message}", message=str(message)))
        markup = f'<p class="{NO_MATHS}" style="color:#b34700">{html.escape(text)}</p>'
        metadata = {WARNING_METADATA: {"message": self.locale.say(str(message))}}
        self.locale._warnings[self.locale.say(str(message))] = markup
        display({"text/html": markup, "text/plain": text}, metadata=metadata, raw=True)


class _ScaledLocator(AutoLocator):
    """Ticks at round values of another unit than the data's."""

    def __init__(self, of_data: Unit, factor: float) -> None:
        super().__init__()
        self.set_params(nbins=5)
        self.of_data, self.factor = of_data, factor

    def tick_values(self, vmin: float, vmax: float) -> Any:
        return np.asarray(super().tick_values(vmin * self.factor, vmax * self.factor)) / self.factor
