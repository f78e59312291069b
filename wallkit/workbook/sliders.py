"""A panel of controls that redraws a figure and a table, and explains an impossible combination in place."""

import html
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from wallkit._display import ShownAsTable, table_html
from wallkit.errors import ValidityWarning, WallkitError
from wallkit.plots.style import SCREEN_DPI, WIDTH, png_bytes
from wallkit.workbook.locale import Locale

_PANEL_WIDTH = f"{WIDTH * SCREEN_DPI:.0f}px"


class Panel(widgets.VBox):
    """`draw` takes each control's value by name, and returns a figure and a result to show under it.

    The figure is an image that is swapped in place: an Output widget would flicker, and swallow exceptions.
    """

    def __init__(
        self,
        draw: Callable[..., tuple[Figure, ShownAsTable]],
        controls: Mapping[str, widgets.ValueWidget],
        locale: Locale | None = None,
        reset_label: str = "Reset to the published case",
    ) -> None:
        self.locale = locale or Locale()
        for control in controls.values():
            control.description = self.locale.text(control.description)
        self.draw, self.controls = draw, dict(controls)
        self._initial = self.values
        self._resetting = False
        self.reset_button = widgets.Button(description=self.locale.text(reset_label), layout={"width": "220px"})
        self.message = widgets.HTML(layout={"min_height": "44px"})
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
        return {name: control.value for name, control in self.controls.items()}

    def reset(self) -> None:
        self._resetting = True
        try:
            for name, value in self._initial.items():
                self.controls[name].value = value
        finally:
            self._resetting = False
        self.refresh()

    def refresh(self) -> None:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ValidityWarning)
            try:
                figure, result = self.draw(**self.values)
                table = table_html(self.locale.table(result.to_frame()), self.locale.text(result._summary()))
                self.image.value, self.table.value = png_bytes(self.locale.figure(figure)), table
            except Exception as error:  # A callback's exception would otherwise go to a log that nobody sees.
                self._say(str(error) if isinstance(error, WallkitError) else f"Unexpected {error!r}", stale=True)
                return
        notes = dict.fromkeys(str(item.message) for item in caught if item.category is ValidityWarning)
        self._say(" ".join(notes), stale=False)

    def _on_change(self, _: object) -> None:
        if not self._resetting:
            self.refresh()

    def _say(self, text: str, stale: bool) -> None:
        """A stale figure is hidden but keeps its room, so that nothing jumps."""
        self.message.value = text and f'<div style="color:#b34700;line-height:1.4">{html.escape(text)}</div>'
        self.image.layout.visibility = self.table.layout.visibility = "hidden" if stale else "visible"


def slider(label: str, value: float, low: float, high: float, step: float) -> widgets.FloatSlider:
    return widgets.FloatSlider(value, min=low, max=high, step=step, continuous_update=False, **_look(label))


def span(label: str, low: float, high: float, step: float) -> widgets.FloatRangeSlider:
    return widgets.FloatRangeSlider(
        value=(low, high), min=low, max=high, step=step, readout_format=".3g", continuous_update=False, **_look(label)
    )


def counter(label: str, value: int, low: int, high: int) -> widgets.IntSlider:
    return widgets.IntSlider(value, min=low, max=high, continuous_update=False, **_look(label))


def dropdown(label: str, options: Sequence[str], value: str | None = None) -> widgets.Dropdown:
    return widgets.Dropdown(options=options, value=value or options[0], **_look(label))


def _look(label: str) -> dict[str, Any]:
    return {"description": label, "style": {"description_width": "175px"}, "layout": {"width": "97%"}}
