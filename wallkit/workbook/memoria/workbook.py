"""The xlsx beside the report: every check, verdict, bar, strain and omission, uncut."""

import math
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from numbers import Real
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from wallkit.assessment import Assessment
from wallkit.quantities.measures import BY_PLAIN_FORM
from wallkit.text import Text
from wallkit.workbook.locale import Locale
from wallkit.workbook.memoria import schedules, verdicts
from wallkit.workbook.memoria.tables import CASE, SUBJECT, Column, Finding, Table, declared, numbers

# The comment of its zip archive. A spreadsheet program drops it, so a workbook that was edited is no longer ours.
MARK = b"wallkit memoria"  # not shown
WIDEST = 90


def is_ours(path: Path) -> bool:
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return archive.comment == MARK
    return False


def write_workbook(assessment: Assessment, findings: Sequence[Finding], path: Path, locale: Locale) -> None:
    sheets = {
        Text("Checks"): _checks(assessment, findings, locale),
        Text("Verdicts"): verdicts.verdict_table(Text("Verdicts"), verdicts.subjects_of(assessment, findings)),
        Text("Wall bars"): schedules.wall_schedule(assessment),
        Text("Beam bars"): schedules.beam_schedule(assessment),
        Text("Strains"): verdicts.strain_table(assessment),
        Text("Omissions"): _omissions(assessment),
    }
    book = Workbook(write_only=True)
    book.properties.creator = "wallkit"
    for title, table in sheets.items():
        _fill(book.create_sheet(locale.say(title)[:31]), table, locale)
    book.save(path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.comment = MARK


def _checks(assessment: Assessment, findings: Sequence[Finding], locale: Locale) -> Table:
    rows, names = [], assessment.building.storey_names
    for subject, check, member in findings:
        unit = BY_PLAIN_FORM[check.unit].shown.with_force(locale.units)
        where = subject, names[member.storey] if member else None, check.part, check.name, check.clause
        # A trigger has no ratio, so that a filter for those over 1 finds only failures.
        values = (
            check.demand / unit.scale,
            check.capacity / unit.scale,
            unit.symbol,
            None if check.trigger else check.usage,
        )
        rows.append((*where, *values, check.verdict, check.where))
    columns = [SUBJECT, *map(declared, ("storey", "part", "check", "clause", "demand", "capacity", "unit"))]
    return Table("", [*columns, declared("demand_over_capacity"), declared("verdict"), CASE], rows)


def _omissions(assessment: Assessment) -> Table:
    def rows() -> Iterator[tuple[Any, ...]]:
        yield from ((Text("left out or in doubt"), *each, None) for each in assessment.omitted)
        yield from ((Text("warning"), None, None, each, None) for each in assessment.warnings)
        for each in assessment.simplifications:
            kind = Text("simplified, and could change a verdict") if each.is_doubt else Text("simplified or assumed")
            yield kind, ", ".join(each.piers), None, each.what, each.share or None
        scope = [verdicts.PIERS_ONLY] * verdicts.covers_piers_only(assessment)
        yield from ((Text("limit of the verdict"), None, None, each, None) for each in [*scope, *assessment.caveats])

    columns = [declared("kind"), SUBJECT, declared("step"), Column(Text("What"))]
    return Table("", [*columns, numbers(Text("Share of the dead load"), "pct")], list(rows()))


def _fill(sheet: Any, table: Table, locale: Locale) -> None:
    said: dict[tuple[str, bool], str] = {}
    scales = [column.unit.with_force(locale.units).scale for column in table.columns]

    def value_of(cell: Any, scale: float) -> Any:
        if isinstance(cell, str):
            # A user's name may be spelt as one of our words.
            if (key := (cell, isinstance(cell, Text))) not in said:
                said[key] = ILLEGAL_CHARACTERS_RE.sub("\ufffd", "".join(locale.say(cell)))
            return said[key] or None
        if isinstance(cell, float | Real):
            number = float(cell) / scale
            return number if math.isfinite(number) else None if math.isnan(number) else "∞" if number > 0 else "-∞"
        return cell

    def inert(value: Any) -> Any:
        """openpyxl would take these for a formula or an error."""
        if not (isinstance(value, str) and value[0] in "=#"):
            return value
        cell = WriteOnlyCell(sheet, value)
        cell.data_type, cell.quotePrefix = "s", True
        return cell

    headings = [WriteOnlyCell(sheet, value_of(column.heading, 1)) for column in table.columns]
    rows = [list(map(value_of, row, scales)) for row in table.rows]
    for number, heading in enumerate(headings):
        heading.font = Font(bold=True)
        widest = max((len(row[number]) for row in rows if isinstance(row[number], str)), default=8)
        width = min(max(widest, len(heading.value) + 3) + 1, WIDEST)
        sheet.column_dimensions[get_column_letter(number + 1)].width = width
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{len(rows) + 1}"
    sheet.append(headings)
    for row in rows:
        sheet.append(list(map(inert, row)))
