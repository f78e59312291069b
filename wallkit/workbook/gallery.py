"""`index.html`: the figures, tables and scorecards of an output folder, with nothing loaded from a network."""

import csv
import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2

from wallkit.quantities.measures import format_value
from wallkit.workbook.contract import REPORT_FILE, RESULTS_FILE, SCORECARD_FILE, STATUSES

GALLERY_FILE = "index.html"


def render_gallery(folders: Mapping[str, Path]) -> str:
    """`folders` maps each notebook's name to where its output is now."""
    templates = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)
    templates.filters["number"] = lambda value: format_value(None if value in ("", None) else float(value))
    runs = [run for name in sorted(folders) if (run := _read_run(name, folders[name]))]
    return templates.get_template("gallery.html.jinja").render(runs=runs, statuses=STATUSES)


def _read_run(name: str, folder: Path) -> dict[str, Any] | None:
    """None for an earlier run whose files the user has removed or reshaped."""
    try:
        results = json.loads((folder / RESULTS_FILE).read_text(encoding="utf-8"))
        with (folder / SCORECARD_FILE).open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        for row in rows:
            published, computed = float(row["published"]), float(row["computed"] or "nan")
            known = published != 0 and row["computed"]
            row["difference"] = f"{computed / published - 1:+.1%}" if known else ""
            row["tolerance"] = f"{float(row['tolerance']):.0%}"
        totals = Counter(row["status"] for row in rows)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return {"name": name, "rows": rows, "totals": totals, "report": (folder / REPORT_FILE).exists()} | results
