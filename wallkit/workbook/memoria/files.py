"""Write the report and its workbook, both or neither."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from wallkit.assessment import Assessment
from wallkit.errors import InputError, require_kind
from wallkit.files.text import PathLike
from wallkit.text import Text
from wallkit.workbook._moves import JOURNAL, move_all
from wallkit.workbook.html_report import MARK
from wallkit.workbook.locale import Locale
from wallkit.workbook.memoria import workbook
from wallkit.workbook.memoria.page import render_page
from wallkit.workbook.memoria.tables import findings_of
from wallkit.workbook.outputs import writing

MEND = Text("Close it if it is open, or choose another place for the report.")


def write_memoria(
    assessment: Assessment,
    path: PathLike,
    *,
    locale: Locale | None = None,
    sources: Sequence[str] = (),
    figures: bool = True,
) -> tuple[Path, Path]:
    """Write the calculation report as one HTML file that prints on A4, and every check in an xlsx beside it.

    It gives the paths of both. It replaces only files that wallkit wrote, and a failure leaves the earlier ones whole.

    Args:
        assessment: From `assess`.
        path: Of the report, ending in `.html`. The workbook has the same name, ending in `.xlsx`.
        locale: The language and the unit of force; by default, English and tonf.
        sources: The names of the files that were read, for the first page.
        figures: Whether to draw them, which takes most of the time.

    Example:
        >>> building = wallkit.structures.load_building(EXAMPLES / "building.yaml")
        >>> [path.name for path in write_memoria(wallkit.assessment.assess(building), "memoria.html")]
        ['memoria.html', 'memoria.xlsx']
    """
    require_kind("assessment", assessment, Assessment, Text("Give what `assess` returns first, and then the path."))
    locale = locale or Locale()
    require_kind("locale", locale, Locale, Text("Give one such as Locale('es', 'kN')."))
    targets = page, sheets = report_paths(path)
    findings = findings_of(assessment)
    text = render_page(
        assessment, findings, locale, sheets.name, [sources] if isinstance(sources, str) else sources, figures
    )
    with writing(page, MEND):
        page.parent.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".wallkit-report-", dir=page.parent))
        try:
            (scratch / "new.html").write_text(text, encoding="utf-8", errors="replace")
            workbook.write_workbook(assessment, findings, scratch / "new.xlsx", locale)
            report_paths(path)
            leaving = [(each, scratch / f"old{each.suffix}") for each in targets if each.exists()]
            move_all([*leaving, (scratch / "new.html", page), (scratch / "new.xlsx", sheets)], scratch)
        finally:
            # With a journal, it may hold the only copy of the earlier files.
            if not (scratch / JOURNAL).exists():
                shutil.rmtree(scratch, ignore_errors=True)
    return targets


def report_paths(path: PathLike) -> tuple[Path, Path]:
    """Of the report and its workbook, once it is known that both can be written. Nothing is made."""
    page = Path(path).expanduser()
    if page.suffix.lower() not in (".html", ".htm"):
        raise InputError("The report is written as HTML, so end {path} in .html.", path=path)
    sheets = page.with_suffix(".xlsx")
    require_writable(page, MEND)
    require_writable(sheets, MEND)
    with writing(page, MEND):
        for each, is_ours in ((page, _is_our_page), (sheets, workbook.is_ours)):
            if each.is_symlink() or (each.exists() and not is_ours(each)):
                raise InputError(
                    "{path} is not as wallkit wrote it, so it stays. Move it, or choose another place for the report.",
                    path=each,
                )
    return page, sheets


def require_writable(path: Path, mend: Text) -> None:
    """Its folder need not exist yet."""
    with writing(path, mend):
        if path.exists():
            path.open("ab").close()
        nearest = next(folder for folder in path.absolute().parents if folder.exists())
        try:
            tempfile.TemporaryFile(dir=nearest).close()
        except OSError as error:  # Its message would name the temporary file.
            raise OSError(error.errno, error.strerror, str(path)) from None


def _is_our_page(path: Path) -> bool:
    with path.open("rb") as file:
        return MARK.encode() in file.read(500)
