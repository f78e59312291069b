"""A workbook's sheets, a row at a time.

This drives openpyxl's parsers itself, since `load_workbook` scans every sheet that does not state its size, and pads
each row out to its last formatted cell.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from wallkit.errors import InputError
from wallkit.files.grid import MAX_COLUMNS, Percentage, Row, Sheet, tidy_cell
from wallkit.files.text import at_row

# A sheet is zipped XML, about ten times its own size. The workbook's texts and styles are held whole.
UNZIPPED_FACTOR = 20
MAX_SHARED_MEGABYTES = {"sharedstrings.xml": 50, "styles.xml": 15, "workbook.xml": 15}


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        # A workbook that a program wrote has formulas but no results, and those cells are not empty.
        if cell["value"] is None and (formula := element.find(FORMULA_TAG)) is not None:
            has_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
            cell["value"] = None if has_empty_text else f"={formula.text or ''}"
        return cell


@contextmanager
def workbook_sheets(file: Path, max_megabytes: int) -> Iterator[list[Sheet]]:
    with file.open("rb") as stream:
        with _refusing_damage(file), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles.
            reader = ExcelReader(stream, read_only=True, data_only=True, keep_links=False)
            for item in reader.archive.infolist():
                most = MAX_SHARED_MEGABYTES.get(Path(item.filename).name.lower(), UNZIPPED_FACTOR * max_megabytes)
                if item.file_size > most * 2**20:
                    gaps = {"file": file, "part": item.filename, "most": most}
                    raise InputError("{file}: {part} unpacks to over {most} MB, the limit. Save it as CSV.", **gaps)
            reader.read_manifest()
            reader.read_strings()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            sheets = [
                Sheet(_rows(file, reader, link.target), None, sheet.name, sheet.state != "visible")
                for sheet, link in reader.parser.find_sheets()
                if link.Type.endswith("/worksheet")
            ]
        yield sheets


def _rows(file: Path, reader: ExcelReader, part: str) -> Iterator[Row]:
    book = reader.wb
    with _refusing_damage(file), reader.archive.open(part) as source:
        formats = BUILTIN_FORMATS | dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
        codes = (re.sub(r'"[^"]*"|\\.', "", formats.get(style.numFmtId, "")) for style in book._cell_styles)
        in_percent = {index for index, code in enumerate(codes) if "%" in code}
        parser = _Parser(source, reader.shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        # What follows the cells, such as conditional formats, is of no use here, and openpyxl warns of it.
        parser.parse_extensions = parser.parse_formatting = lambda element: None
        for number, found in parser.parse():
            parser.row_dimensions.clear()
            filled = {}
            for cell in found:
                if (value := tidy_cell(cell["value"])) != "":
                    is_percentage = cell["style_id"] in in_percent and isinstance(value, float)
                    filled[cell["column"]] = Percentage(value) if is_percentage else value
            if (width := max(filled, default=0)) > MAX_COLUMNS:
                gaps = {"row": at_row(file, number), "column": width, "most": MAX_COLUMNS}
                raise InputError("{row}: a value in column {column}, past {most}. Delete it.", **gaps)
            if filled:
                yield number, [filled.get(column, "") for column in range(1, width + 1)]


@contextmanager
def _refusing_damage(file: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise.
        raise InputError(
            "{file} is not an xlsx workbook, or is damaged. Save it again as xlsx or CSV.", file=file
        ) from None
