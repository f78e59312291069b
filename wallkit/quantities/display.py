"""Tables as text, as HTML and as CSV."""

import html
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from wallkit.errors import InputError
from wallkit.quantities.measures import format_value
from wallkit.quantities.tables import for_reading
from wallkit.text import ENGLISH, Text, Wording

# Keeps Jupyter from typesetting a name with dollars in it.
NO_MATHS = "tex2jax_ignore mathjax_ignore"
# In any unit that a table uses, anything smaller is the round-off of a zero.
ROUND_OFF = 1e-10
NO_ROWS = Text("(no rows)")


def table_text(frame: pd.DataFrame, caption: str, wording: Wording = ENGLISH) -> str:
    shown, symbols = _printed(frame, wording)
    body = shown.to_string(index=_has_labels(frame)) if len(frame) else wording.say(NO_ROWS)
    return "\n".join(filter(None, [wording.say(caption), body, _key(symbols)]))


def table_html(frame: pd.DataFrame, caption: str, wording: Wording = ENGLISH) -> str:
    shown, symbols = _printed(frame, wording)
    with pd.option_context("display.max_colwidth", None):
        body = shown.to_html(index=_has_labels(frame), border=0) if len(frame) else f"<p>{wording.say(NO_ROWS)}</p>"
    marked = {symbol: re.sub(r"_([\w,.–]+)", r"<sub>\1</sub>", html.escape(symbol, False)) for symbol in symbols}
    head, end, rows = body.partition("</thead>")
    if end and any(frame.index.names):
        head = _in_one_row(head, frame.index.nlevels)
    for symbol, markup in marked.items():
        head = re.sub(rf"(?<=>){re.escape(html.escape(symbol, False))}(?=<| \()", markup, head)
    key = _key({marked[symbol]: html.escape(name) for symbol, name in symbols.items()})
    note = key and f"<p><small>{key}</small></p>"
    return f'{caption_html(wording.say(caption))}\n<div class="{NO_MATHS}">{head}{end}{rows}{note}</div>'


def _in_one_row(head: str, levels: int) -> str:
    """pandas gives the headings of the index a row of their own, under those of the columns."""
    *above, columns, index = head.split("<tr")
    cells, names = (re.findall(r"<th\b.*?</th>", row) for row in (columns, index))
    return "<tr".join([*above, f">{''.join([*names[:levels], *cells[levels:]])}</tr>"])


def _printed(frame: pd.DataFrame, wording: Wording) -> tuple[pd.DataFrame, dict[str, str]]:
    shown, symbols = for_reading(frame, wording)
    return shown.map(_cell_text), symbols if len(frame) else {}


def _cell_text(value: object) -> str:
    return format_value(0 if isinstance(value, float) and abs(value) < ROUND_OFF else value)


def _key(symbols: dict[str, str]) -> str:
    return "; ".join(f"{symbol}: {name}" for symbol, name in symbols.items())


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
    """Unnamed whole numbers only count the rows."""
    return any(frame.index.names) or frame.index.dtype.kind not in "iu"


class ShownAsTable(ABC):
    """A result that shows in a notebook as its table, under a one-line summary."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The table that it shows, with each column's unit in its name."""

    @abstractmethod
    def _summary(self) -> str: ...

    def __repr__(self) -> str:
        return table_text(self.to_frame(), self._summary())

    def _repr_html_(self) -> str:
        return table_html(self.to_frame(), self._summary())


def as_table(result: object) -> tuple[pd.DataFrame, str]:
    """The table of a result, and its summary."""
    if isinstance(result, pd.DataFrame):
        return result, ""
    if not hasattr(result, "to_frame"):
        raise InputError("A {kind} has no table to show. Print its attributes instead.", kind=type(result).__name__)
    return result.to_frame(), getattr(result, "_summary", str)()


@dataclass(frozen=True, eq=False, repr=False)
class Table(ShownAsTable):
    frame: pd.DataFrame
    summary: str

    def to_frame(self) -> pd.DataFrame:
        return self.frame

    def _summary(self) -> str:
        return self.summary
