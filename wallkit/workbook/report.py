"""What a notebook shows: figures, tables and its scorecard. Under `wallkit run` they are also written to files."""

import html
import json
import math
import os
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pandas as pd
from IPython.display import DisplayHandle, Image, display
from matplotlib.figure import Figure

from wallkit.assessment import Assessment
from wallkit.files.text import PathLike
from wallkit.plots.style import SCREEN_DPI, png_bytes, render
from wallkit.quantities.display import NO_MATHS, ShownAsTable, as_table, caption_html, table_html, table_text, write_csv
from wallkit.studies import Claim, Publication
from wallkit.text import Text, joined
from wallkit.workbook import contract, score_tables
from wallkit.workbook.claim_list import claims_html, claims_text
from wallkit.workbook.html_report import aligned, picture_html, write_report
from wallkit.workbook.locale import Locale
from wallkit.workbook.scorecard import score_table

PRINT_SCALE = 2


class Report:
    """Shows a notebook's figures and tables in one language and unit, and scores them against a publication.

    Under `wallkit run`, it also writes them to the notebook's output folder.

    Args:
        publication: The source that the notebook reproduces, if any.
        published_case: Whether the inputs are the source's own. Only then are published values shown and scored.
        missing: For a row's key that cannot be computed, such as a record, a note on how to supply it.
        language: `en` or `es`.
        units: `tonf` or `kN`. With none, each result keeps its own. The scorecard always keeps the source's.

    Attributes:
        locale: The `Locale` of that language and unit.

    Example:
        >>> thesis = wallkit.studies.lumio2022.PUBLICATION
        >>> report = Report(thesis, published_case=True, language="es")
        >>> report.published("4.5").shape
        (6, 2)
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
        self.locale = Locale(language, units, study=publication.key if publication else "").install()
        self._draws = os.environ.get(contract.FIGURES_VARIABLE) != "0"
        self._blocks: list[str] = []
        self._publication = publication if published_case else None
        self._source = publication.citation if publication else ""
        self._missing = dict(missing or {})
        self._folder = Path(folder) if (folder := os.environ.get(contract.OUTPUT_VARIABLE)) else None
        self._captions: dict[str, str] = {}
        self._scores: dict[str, pd.DataFrame] = {}
        self._claims: list[Claim] = []
        self._lead: DisplayHandle | None = None
        self._shows = True

    def published(self, number: str) -> pd.DataFrame | None:
        """The source's table of that number, in its own units; or None away from the published case."""
        return self._publication.table(number) if self._publication else None

    def figure(self, figure: Figure, title: str, number: str | None = None) -> None:
        """Show a figure under its title, with the `number` that it has in the source, if any."""
        if not self._draws or not (self._shows or self._folder):
            return
        caption = _caption(Text("Figure {number}", number=number) if number else None, title)
        self.locale.figure(figure)
        caption = self.locale.say(caption)
        path = self._path("figures", "fig", number, title, caption)
        picture = render(figure, PRINT_SCALE * SCREEN_DPI if path else SCREEN_DPI)
        if self._shows:
            png = png_bytes(picture.reduce(PRINT_SCALE) if path else picture)
            display(Image(png, alt=caption))
            self._blocks.append(picture_html(png, caption))
            self._show(caption_html(caption), caption)
        if path:
            picture.save(f"{path}.png", dpi=(figure.dpi, figure.dpi), compress_level=3)
            figure.set_layout_engine(None)  # Already laid out by the drawing above.
            figure.savefig(f"{path}.pdf", metadata={"CreationDate": None})

    def table(self, frame: pd.DataFrame, title: str, number: str | None = None, *, rows: int | None = None) -> None:
        """Show a table, or only its first `rows`; its CSV file and the HTML report have them all."""
        caption = _caption(_table_label(number), title)
        if self._shows and rows and len(frame) > rows:
            cut = Text("{caption} ({rows} of {total} rows)", caption=caption, rows=rows, total=len(frame))
            self._show_table(frame.iloc[:rows], cut)
            self._blocks[-1] = aligned(table_html(frame, caption, self.locale), frame, len(self._blocks))
        else:
            self._show_table(frame, caption)
        if path := self._path("tables", "table", number, title, self.locale.say(caption)):
            frame = self.locale.table(frame)
            names = ["_".join(reversed(name)) if isinstance(name, tuple) else name for name in frame]
            write_csv(frame.set_axis(names, axis=1), Path(f"{path}.csv"), for_excel=True)

    def show(self, result: ShownAsTable | pd.DataFrame | str) -> None:
        """Show a result under its own summary, or a sentence. Neither goes to a file of its own."""
        if isinstance(result, str):
            lines = [result] if isinstance(result, Text) else result.split("\n")
            text = "\n".join(map(self.locale.text, lines))
            self._show(f'<p class="{NO_MATHS}">{html.escape(text).replace(chr(10), "<br>")}</p>', text)
        else:
            self._show_table(*as_table(result))

    @contextmanager
    def to_files_only(self) -> Iterator[None]:
        """Within this `with` block, figures and tables are scored and written to the output folder, but not shown."""
        before, self._shows = self._shows, False
        try:
            yield
        finally:
            self._shows = before

    def lead(self) -> None:
        """Keep a place at the top of a notebook for the verdicts, which `conclude` fills in."""
        waiting = self.locale.say(Text("The verdicts appear here once the whole notebook has run."))
        self._lead = display({"text/html": caption_html(waiting), "text/plain": waiting}, raw=True, display_id=True)

    def conclude(self, claims: Sequence[Claim]) -> None:
        """Show each claim with its evidence and verdict. Under `wallkit run` they go to claims.csv."""
        self._claims = list(claims)
        rows = self._claim_rows()
        caption = Text("The conclusions of {source}, recomputed", source=self._source)
        if not self._publication:
            caption = Text("The conclusions of {source}, tested on these inputs", source=self._source)
        caption = caption if self._source else Text("Conclusions")
        self._show(claims_html(rows, caption, self.locale), claims_text(rows, caption, self.locale))
        if self._lead:
            brief = rows[["claim", "computed", "verdict"]]
            shown = {
                "text/html": claims_html(brief, caption, self.locale),
                "text/plain": claims_text(brief, caption, self.locale),
            }
            self._lead.update(shown, raw=True)
        if self._folder:
            rows.to_csv(self._folder / contract.CLAIMS_FILE, index=False, lineterminator="\n")
            self._write_words(self._folder)

    def save_html(self, title: str, path: PathLike = "") -> None:
        """Write all that was shown so far to one file: at `path`, and under `wallkit run` as report.html.

        Any warning that the notebook has given follows the first table or figure, which is where verdicts stand.
        """
        shown = "".join(self._blocks)
        warnings = [markup for message, markup in self.locale._warnings.items() if html.escape(message) not in shown]
        blocks = [*self._blocks[:1], *warnings, *self._blocks[1:]]
        for target in filter(None, [path, self._folder and self._folder / contract.REPORT_FILE]):
            write_report(Path(target).expanduser(), self.locale.say(title), self.locale.language, blocks)

    def save_memoria(self, assessment: Assessment, path: PathLike = "") -> None:
        """As `write_memoria`, with the notebook's warnings: at `path`, and under `wallkit run` as report.html."""
        from wallkit.workbook.memoria.files import write_memoria  # Only one notebook needs to load it.

        said = {self.locale.say(warning) for warning in assessment.warnings}
        whole = replace(
            assessment, warnings=[*(each for each in self.locale._warnings if each not in said), *assessment.warnings]
        )
        for target in filter(None, [path, self._folder and self._folder / contract.REPORT_FILE]):
            write_memoria(whole, target, locale=self.locale, figures=self._draws)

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
        beside = pd.concat(tables, axis=1, sort=False).swaplevel(axis=1)
        quantities = dict.fromkeys(column for table in tables.values() for column in table)
        order = [(name, basis) for name in quantities for basis, table in tables.items() if name in table]
        self.table(beside[order], title, number)

    @property
    def scorecard(self) -> pd.DataFrame:
        """A row for each published value that has been compared, as in scorecard.csv."""
        return self._scored().reindex(columns=contract.SCORECARD_COLUMNS).infer_objects()

    def finish(self, **headline: float | None) -> None:
        """Show the scorecard's totals and every difference. `headline` goes to results.json; None is not reached."""
        if self._publication:
            self._show_scores(self._publication.citation)
        elif self._source:
            print(self.locale.say(Text("These are not the published inputs, so nothing is scored.")))
        if not self._folder:
            return
        self.scorecard.to_csv(self._folder / contract.SCORECARD_FILE, index=False, lineterminator="\n")
        self._write_words(self._folder)
        numbers = {
            name: None if value is None or math.isnan(value) else float(value) for name, value in headline.items()
        }
        results = {
            "results": numbers,
            "published_case": bool(self._publication),
            "captions": self._captions,
            "untranslated": sorted(self.locale.untranslated),
        }
        (self._folder / contract.RESULTS_FILE).write_text(json.dumps(results), encoding="utf-8")

    def _show(self, markup: str, text: str) -> None:
        if self._shows:
            self._blocks.append(markup)
            display({"text/html": markup, "text/plain": text}, raw=True)

    def _show_table(self, frame: pd.DataFrame, caption: str) -> None:
        if self._shows:
            self._show(markup := table_html(frame, caption, self.locale), table_text(frame, caption, self.locale))
            self._blocks[-1] = aligned(markup, frame, len(self._blocks))

    def _claim_rows(self) -> pd.DataFrame:
        return score_tables.claim_rows(self._source, self._claims, bool(self._publication) or not self._source)

    def _write_words(self, folder: Path) -> None:
        pairs = [pair for row in self._scored().itertuples() for pair in ((row.item, row.label), (row.note, row.note))]
        pairs += [(cell, cell) for cell in self._claim_rows().drop(columns=["source", "verdict"]).to_numpy().flat]
        if pairs:
            words = {self.locale.language: {cell: self.locale.text(shown) for cell, shown in pairs}}
            text = json.dumps({"format_version": contract.WORDS_VERSION, **words})
            (folder / contract.WORDS_FILE).write_text(text, encoding="utf-8")

    def _scored(self) -> pd.DataFrame:
        scored = [rows for rows in self._scores.values() if len(rows)]
        return pd.concat(scored, ignore_index=True) if scored else pd.DataFrame(columns=contract.SCORECARD_COLUMNS)

    def _show_scores(self, source: str) -> None:
        card = self._scored()
        self._show_table(score_tables.totals(card), Text("Scorecard against {source}", source=source))
        if noted := list(score_tables.differences(card)):
            in_source_units = replace(self.locale, units=None)
            count = sum(len(rows) for rows, _ in noted)
            summary = self.locale.say(Text("Rows that are not reproduced, with their causes: {count}", count=count))
            markup = "".join(table_html(rows, caption, in_source_units) for rows, caption in noted)
            text = "\n".join([summary, *(table_text(rows, caption, in_source_units) for rows, caption in noted)])
            self._show(f'<details><summary style="cursor:pointer">{summary}</summary>{markup}</details>', text)
            self.locale.untranslated.update(in_source_units.untranslated)
        for _, rows in card[card["status"] == "unavailable"].groupby("note", sort=False):
            note = _as_text(rows["note"].iloc[0])
            print(self.locale.say(Text("Unavailable, {count} rows. {note}", count=len(rows), note=note)))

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


def _as_text(text: str) -> Text:
    """A notebook's plain title or note is looked up whole."""
    return text if isinstance(text, Text) else Text(text)


def _caption(label: Text | None, title: str) -> Text:
    return joined(". ", filter(None, [label, _as_text(title)]))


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
