"""What a notebook shows: figures, tables and its scorecard. Under `wallkit run` they are also written to files."""

import json
import math
import os
import re
import unicodedata
from collections.abc import Collection, Mapping
from pathlib import Path

import pandas as pd
from IPython.display import Image, display
from matplotlib.figure import Figure

from wallkit.files.text import PathLike
from wallkit.plots.style import SCREEN_DPI, png_bytes, render
from wallkit.quantities import term
from wallkit.quantities.display import ShownAsTable, caption_html, table_html, table_text, write_csv
from wallkit.studies import Publication
from wallkit.text import Text, capitalised, joined
from wallkit.workbook.contract import (
    FIGURES_VARIABLE,
    OUTPUT_VARIABLE,
    REPORT_FILE,
    RESULTS_FILE,
    SCORECARD_COLUMNS,
    SCORECARD_FILE,
    STATUSES,
)
from wallkit.workbook.html_report import picture_html, write_report
from wallkit.workbook.locale import Locale
from wallkit.workbook.scorecard import score_table

PRINT_SCALE = 2


class Report:
    """Published values are shown and scored only in the `published_case`, the one that the source computed.

    `missing` maps a row's key, such as a record, to a note on how to supply it. `language` and `units` are those
    of figures and tables; the scorecard keeps the source's units.
    """

    def __init__(
        self,
        publication: Publication | None = None,
        *,
        published_case: bool = False,
        missing: Mapping[str, str] | None = None,
        language: str = "en",
        units: str | None = None,
    ) -> None:
        self.locale = Locale(language, units).install()
        self._draws = os.environ.get(FIGURES_VARIABLE) != "0"
        self._blocks: list[str] = []
        self._publication = publication if published_case else None
        self._has_source = publication is not None
        self._missing = dict(missing or {})
        self._folder = Path(os.environ[OUTPUT_VARIABLE]) if os.environ.get(OUTPUT_VARIABLE) else None
        self._captions: dict[str, str] = {}
        self._scores: dict[str, pd.DataFrame] = {}

    def published(self, number: str) -> pd.DataFrame | None:
        """That table, or None away from the published case."""
        return self._publication.table(number) if self._publication else None

    def figure(self, figure: Figure, title: str, number: str | None = None) -> None:
        """`number` is the source's; a figure that the source does not have goes without."""
        if not self._draws:
            return
        caption = self._caption(Text("Figure {number}", number=number) if number else None, title)
        self.locale.figure(figure)
        caption = self.locale.say(caption)
        path = self._path("figures", "fig", number, title, caption)
        picture = render(figure, PRINT_SCALE * SCREEN_DPI if path else SCREEN_DPI)
        png = png_bytes(picture.reduce(PRINT_SCALE) if path else picture)
        display(Image(png, alt=caption))
        self._blocks.append(picture_html(png, caption))
        self._show(caption_html(caption), caption)
        if path:
            picture.save(f"{path}.png", dpi=(figure.dpi, figure.dpi), compress_level=3)
            figure.set_layout_engine(None)  # Already laid out by the drawing above.
            figure.savefig(f"{path}.pdf", metadata={"CreationDate": None})

    def table(self, frame: pd.DataFrame, title: str, number: str | None = None, *, rows: int | None = None) -> None:
        """Only the first `rows` are shown; its file and the HTML report have them all."""
        caption = self._caption(_table_label(number), title)
        if rows and len(frame) > rows:
            cut = Text("{caption} ({rows} of {total} rows)", caption=caption, rows=rows, total=len(frame))
            self._show_table(frame.iloc[:rows], cut)
            self._blocks[-1] = table_html(frame, caption, self.locale)
        else:
            self._show_table(frame, caption)
        if path := self._path("tables", "table", number, title, self.locale.say(caption)):
            frame = self.locale.table(frame)
            names = ["_".join(reversed(name)) if isinstance(name, tuple) else name for name in frame]
            write_csv(frame.set_axis(names, axis=1), Path(f"{path}.csv"), for_excel=True)

    def show(self, result: ShownAsTable | str) -> None:
        """A result under its own summary, or a sentence. Neither goes to a file of its own."""
        if isinstance(result, str):
            lines = [result] if isinstance(result, Text) else result.split("\n")
            self._show(caption_html(text := "\n".join(map(self.locale.text, lines))), text)
        else:
            self._show_table(result.to_frame(), result._summary())

    def save_html(self, title: str, path: PathLike = "") -> None:
        """All that was shown so far, as one file: at `path`, and under `wallkit run` as report.html."""
        for target in filter(None, [path and Path(path).expanduser(), self._folder and self._folder / REPORT_FILE]):
            write_report(Path(target), title, self.locale.language, self._blocks)

    def compare(self, number: str, title: str, *, partial: Collection[str] = (), **computed: pd.DataFrame) -> None:
        """Show a published table beside ours, and score it. Each keyword says how its table was computed.

        The tables named in `partial` cover only some of the published rows.
        """
        tables = dict(computed)
        if self._publication:
            self._scores[number] = score_table(self._publication, number, computed, self._missing, partial)
            tables["published"] = self._publication.table(number)
        # A table with nothing in it is one that needs data which is not at hand.
        tables = {
            basis: table for basis, table in tables.items() if table.notna().any(axis=None) or table.empty
        } or tables
        joined = pd.concat(tables, axis=1, sort=False).swaplevel(axis=1)
        quantities = dict.fromkeys(column for table in tables.values() for column in table)
        self.table(
            joined[[(name, basis) for name in quantities for basis, table in tables.items() if name in table]],
            title,
            number,
        )

    @property
    def scorecard(self) -> pd.DataFrame:
        scored = [rows for rows in self._scores.values() if len(rows)]
        return pd.concat(scored, ignore_index=True) if scored else pd.DataFrame(columns=SCORECARD_COLUMNS)

    def finish(self, **headline: float | None) -> None:
        """Show the scorecard's totals and every difference. `headline` goes to results.json; None is not reached."""
        card = self.scorecard
        if self._publication:
            totals = pd.crosstab(card["table"], card["status"]).reindex(
                card["table"].unique(), columns=STATUSES, fill_value=0
            )
            totals.loc["all"] = totals.sum()
            caption = Text("Scorecard against {source}", source=self._publication.citation)
            self._show_table(totals.rename_axis(index="table", columns=None), caption)
            self._show_differences(card)
        elif self._has_source:
            print("These are not the published inputs, so nothing is scored.")
        if self._folder:
            card.to_csv(self._folder / SCORECARD_FILE, index=False, encoding="utf-8", lineterminator="\n")
            numbers = {
                name: None if value is None or math.isnan(value) else float(value) for name, value in headline.items()
            }
            results = {
                "results": numbers,
                "published_case": bool(self._publication),
                "captions": self._captions,
                "untranslated": sorted(self.locale.untranslated),
            }
            (self._folder / RESULTS_FILE).write_text(json.dumps(results), encoding="utf-8")

    def _caption(self, label: Text | None, title: str) -> Text:
        return joined(". ", filter(None, [label, title if isinstance(title, Text) else Text(title)]))

    def _show(self, markup: str, text: str) -> None:
        self._blocks.append(markup)
        display({"text/html": markup, "text/plain": text}, raw=True)

    def _show_table(self, frame: pd.DataFrame, caption: str) -> None:
        self._show(table_html(frame, caption, self.locale), table_text(frame, caption, self.locale))

    def _show_differences(self, card: pd.DataFrame) -> None:
        for (status, note), rows in card[card["status"] != "reproduced"].groupby(["status", "note"], sort=False):
            if status != "unavailable":
                shown = rows[["table", "item", "unit", "published", "computed"]]
                self._show_table(shown, joined(". ", [capitalised(term(status)), Text(note)]))
        for note, rows in card[card["status"] == "unavailable"].groupby("note", sort=False):
            print(f"Unavailable, {len(rows)} rows. {note}")

    def _path(self, subfolder: str, prefix: str, number: str | None, title: str, caption: str) -> Path | None:
        """Without its suffix, and unlike any other of this report."""
        if self._folder is None:
            return None
        padded = re.sub(r"^(\w+)\.(\d)$", r"\1.0\2", number) if number else "extra"
        stem = name = f"{subfolder}/{prefix}-{padded}-{_slug(title)}"
        copies = 1
        while name in self._captions:
            copies += 1
            name = f"{stem}-{copies}"
        self._captions[name] = caption
        (self._folder / subfolder).mkdir(parents=True, exist_ok=True)
        return self._folder / name


def _table_label(number: str | None) -> Text | None:
    if number is None:
        return None
    kind, dash, section = number.partition("-")
    if kind == "text":
        return Text("Section {number}", number=section) if section[0].isdigit() else None
    return Text("Annex {letter}", letter=kind) if dash and kind.isalpha() else Text("Table {number}", number=kind)


def _slug(title: str) -> str:
    """Of the title up to its colon, in letters that any file system takes."""
    ascii_title = unicodedata.normalize("NFKD", title.split(":")[0]).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "-", ascii_title.lower())[:60].strip("-")
