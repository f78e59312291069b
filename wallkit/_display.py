"""Tables as text and HTML at four significant figures, which is what nbval compares."""

import html
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path

import pandas as pd

MISSING = "–"
# Keeps Jupyter from typesetting a name with dollars in it.
NO_MATHS = "tex2jax_ignore mathjax_ignore"


def format_value(value: object) -> str:
    if value is None:
        return MISSING
    if isinstance(value, Integral) or not isinstance(value, Real):
        return str(value)
    number = float(value)
    if math.isnan(number):
        return MISSING
    if number == 0:
        return "0"
    if 0.01 <= abs(number) < 1e6:
        return f"{float(f'{number:.4g}'):g}"
    return f"{number:.3e}"


def table_text(frame: pd.DataFrame, caption: str) -> str:
    body = frame.map(format_value).to_string(index=_has_labels(frame)) if len(frame) else "(no rows)"
    return f"{caption}\n{body}"


def table_html(frame: pd.DataFrame, caption: str) -> str:
    # Spaces let long column names wrap.
    shown = frame.map(format_value).rename(columns=lambda name: str(name).replace("_", " "))
    with pd.option_context("display.max_colwidth", None):
        body = shown.to_html(index=_has_labels(frame), border=0) if len(frame) else "<p>(no rows)</p>"
    return f'{caption_html(caption)}\n<div class="{NO_MATHS}">{body}</div>'


def caption_html(caption: str) -> str:
    lines = "<br>".join(map(html.escape, caption.split("\n")))
    return f'<p class="{NO_MATHS}"><i>{lines}</i></p>'


def write_csv(frame: pd.DataFrame, path: Path, *, for_excel: bool = False) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe. Excel needs a byte-order mark for accents."""

    def inert(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and len(cell) > 1 and cell.lstrip()[:1] in tuple("=+-@") else cell

    safe = frame.map(inert).rename(index=inert, columns=inert)
    text = safe.to_csv(index=_has_labels(frame), lineterminator="\n")
    path.write_text(text, encoding="utf-8-sig" if for_excel and not text.isascii() else "utf-8", newline="")


def _has_labels(frame: pd.DataFrame) -> bool:
    return any(frame.index.names)


class ShownAsTable(ABC):
    """A result that shows in a notebook as its table, under a one-line summary."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame: ...

    @abstractmethod
    def _summary(self) -> str: ...

    def __repr__(self) -> str:
        return table_text(self.to_frame(), self._summary())

    def _repr_html_(self) -> str:
        return table_html(self.to_frame(), self._summary())


@dataclass(frozen=True, eq=False, repr=False)
class Table(ShownAsTable):
    frame: pd.DataFrame
    summary: str

    def to_frame(self) -> pd.DataFrame:
        return self.frame

    def _summary(self) -> str:
        return self.summary
