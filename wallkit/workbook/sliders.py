"""A panel of controls that redraws a figure and a table, and explains an impossible combination in place."""

import html
import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from wallkit.errors import ValidityWarning, WallkitError
from wallkit.plots.style import SCREEN_DPI, WIDTH, png_bytes, words
from wallkit.quantities.declared import WORDS, Label, quantity
from wallkit.quantities.display import ShownAsTable, as_table, table_html
from wallkit.text import Text, joined
from wallkit.workbook.locale import Locale, as_label

_PANEL_WIDTH = f"{WIDTH * SCREEN_DPI:.0f}px"
RESET, RESET_TO_PUBLISHED = Text("Reset"), Text("Reset to the published case")


class Panel(widgets.VBox):
    """Controls over a figure and a table, which are redrawn on each change. A refusal or a warning is shown in place.

    Args:
        draw: Takes each control's value by name, and returns a figure and a result to show under it.
        controls: Widgets, by those names.
        locale: The language and the unit of force; by default English, with each result's own unit.
        reset_label: That of the button which puts every control back.

    Example:
        >>> from ipywidgets import FloatSlider
        >>> record = wallkit.records.library_record("Sylmar 360")
        >>> draw = lambda scale: (wallkit.plots.plot_record(record.scaled(scale)), record.scaled(scale))
        >>> Panel(draw, {"scale": FloatSlider(1, min=0.5, max=2)}).values
        {'scale': 1.0}
    """

    def __init__(
        self,
        draw: Callable[..., tuple[Figure, ShownAsTable]],
        controls: Mapping[str, widgets.ValueWidget],
        locale: Locale | None = None,
        reset_label: str = RESET_TO_PUBLISHED,
    ) -> None:
        self.locale = locale or Locale()
        self.draw, self.controls = draw, dict(controls)
        self._given = {name: _scaled(each.value, 1 / _origin(each)[1]) for name, each in controls.items()}
        self._factors = {name: _localise(control, self.locale) for name, control in controls.items()}
        self._initial = {name: control.value for name, control in controls.items()}
        self._resetting = False
        self.reset_button = widgets.Button(description=self.locale.text(reset_label), layout={"width": "240px"})
        self.message = widgets.HTML(layout={"min_height": "44px"})
        # An image that is swapped in place: an Output widget would flicker, and swallow exceptions.
        self.image = widgets.Image(format="png", layout={"width": "100%"})
        self.table = widgets.HTML()
        self.table.add_class("jp-RenderedHTMLCommon")
        grid = widgets.GridBox(
            [*self.controls.values(), self.reset_button], layout={"grid_template_columns": "1fr 1fr"}
        )
        super().__init__([grid, self.message, self.image, self.table], layout={"max_width": _PANEL_WIDTH})
        for control in self.controls.values():
            control.observe(self._on_change, "value")
        self.reset_button.on_click(lambda _: self.reset())
        self.refresh()

    @property
    def values(self) -> dict[str, Any]:
        """What `draw` is given: each control's value in the unit that it was made with."""
        moved = {name: control.value for name, control in self.controls.items() if control.value != self._initial[name]}
        # What has not moved is given as it came, since a conversion there and back could change its last digit.
        return self._given | {name: _scaled(value, 1 / self._factors[name]) for name, value in moved.items()}

    def reset(self) -> None:
        """Put every control back, and redraw once."""
        self._resetting = True
        try:
            for name, value in self._initial.items():
                self.controls[name].value = value
        finally:
            self._resetting = False
        self.refresh()

    def refresh(self) -> None:
        """Draw again with the present values."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ValidityWarning)
            try:
                figure, result = self.draw(**self.values)
                table = table_html(*as_table(result), self.locale)
                self.image.value, self.table.value = png_bytes(self.locale.figure(figure)), table
            except Exception as error:  # A callback's exception would otherwise go to a log that nobody sees.
                is_refusal = isinstance(error, WallkitError)
                self._say(str(error) if is_refusal else Text("Unexpected {error}", error=repr(error)), stale=True)
                return
        notes = dict.fromkeys(str(item.message) for item in caught if item.category is ValidityWarning)
        self._say(joined(" ", notes), stale=False)

    def _on_change(self, _: object) -> None:
        if not self._resetting:
            self.refresh()

    def _say(self, text: str, stale: bool) -> None:
        """A stale figure is hidden but keeps its room, so that nothing jumps."""
        text = self.locale.say(text)
        self.message.value = text and f'<div style="color:#b34700;line-height:1.4">{html.escape(text)}</div>'
        self.image.layout.visibility = self.table.layout.visibility = "hidden" if stale else "visible"


def slider(column: str, value: float, low: float, high: float, step: float) -> widgets.FloatSlider:
    """Here and below, `column` names a declared quantity, in whose unit the numbers are."""
    return widgets.FloatSlider(value, min=low, max=high, step=step, continuous_update=False, **_look(column))


def span(column: str, low: float, high: float, step: float) -> widgets.FloatRangeSlider:
    return widgets.FloatRangeSlider(
        value=(low, high), min=low, max=high, step=step, readout_format=".3g", continuous_update=False, **_look(column)
    )


def counter(column: str, value: int, low: int, high: int) -> widgets.IntSlider:
    return widgets.IntSlider(value, min=low, max=high, continuous_update=False, **_look(column))


def dropdown(column: str, options: Sequence[str], value: str | None = None) -> widgets.Dropdown:
    """A quantity that holds words offers its keywords as they read; one that holds names offers them as they are."""
    labels = [words(option) for option in options] if quantity(column).holds == WORDS else options
    pairs = list(zip(labels, options, strict=True))
    return widgets.Dropdown(options=pairs, value=value or options[0], **_look(column))


def _look(column: str) -> dict[str, Any]:
    look = {"style": {"description_width": "205px"}, "layout": {"width": "97%"}}
    return {"description": quantity(column).label, **look}


def _origin(control: Any) -> tuple[str, float]:
    """The label that a control was made with, and the factor that an earlier panel has put on its numbers."""
    return getattr(control, "_wallkit_origin", (control.description, 1))


def _localise(control: Any, locale: Locale) -> float:
    """Put a control in the locale's language and unit. Return the factor on its numbers, since it was made."""
    label, earlier = _origin(control)
    factor, for_label = 1.0, locale
    if isinstance(label, Label) and isinstance(control.value, float | tuple) and hasattr(control, "step"):
        factor = label.unit.scale / label.unit.with_force(locale.units).scale
    else:
        for_label = replace(locale, units=None)  # Its numbers stay, so its unit must too.
    control.description, control._wallkit_origin = for_label.text(as_label(label)), (label, factor)
    if isinstance(control, widgets.Dropdown) and all(isinstance(option, tuple) for option in control.options):
        chosen = control.value
        control.options = [(locale.say(shown), value) for shown, value in control.options]
        control.value = chosen
    if factor != earlier:
        _rescale(control, factor / earlier)
    return factor


def _rescale(control: Any, factor: float) -> None:
    step = float(f"{(control.step or 1) * factor:.1g}")
    with control.hold_trait_notifications():
        control.step, control.value = step, _scaled(control.value, factor)
        if hasattr(control, "min"):
            control.min = step * math.floor(control.min * factor / step)
            control.max = step * math.ceil(control.max * factor / step)


def _scaled(value: Any, factor: float) -> Any:
    if factor == 1:
        return value
    return tuple(each * factor for each in value) if isinstance(value, tuple) else value * factor
