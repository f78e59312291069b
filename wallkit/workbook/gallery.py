"""`index.html`: the figures, tables and scorecards of an output folder, with nothing loaded from a network."""

import csv
import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2

from wallkit.quantities import term
from wallkit.quantities.measures import BY_PLAIN_FORM, format_value
from wallkit.text import Text, Wording
from wallkit.workbook.contract import REPORT_FILE, RESULTS_FILE, SCORECARD_FILE, STATUSES, WORDS_FILE

GALLERY_FILE = "index.html"


def render_gallery(folders: Mapping[str, Path], wording: Wording) -> str:
    """`folders` maps each notebook's name to where its output is now."""
    templates = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)
    templates.filters["number"] = format_value
    return templates.get_template("gallery.html.jinja").render(
        _=lambda message, /, **values: wording.say(Text(message, **values)),  # not shown
        language=wording.language,
        statuses={status: wording.say(term(status)) for status in STATUSES},
        runs=[run for name in sorted(folders) if (run := _read_run(name, folders[name], wording))],
    )


def _read_run(name: str, folder: Path, wording: Wording) -> dict[str, Any] | None:
    """None for an earlier run whose files the user has removed or reshaped."""
    try:
        results = json.loads((folder / RESULTS_FILE).read_bytes())
        words = json.loads((folder / WORDS_FILE).read_bytes()) if (folder / WORDS_FILE).exists() else {}
        with (folder / SCORECARD_FILE).open(encoding="utf-8", newline="") as file:
            rows = [_shown(row, words.get(wording.language, {}), wording) for row in csv.DictReader(file)]
        totals = Counter(row["status"] for row in rows)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    return {"name": name, "rows": rows, "totals": totals, "report": (folder / REPORT_FILE).exists()} | results


def _shown(row: dict[str, str], words: Mapping[str, str], wording: Wording) -> dict[str, Any]:
    unit = BY_PLAIN_FORM.get(row["unit"])
    factor = unit.scale / unit.shown.scale if unit else 1
    published, computed = float(row["published"]), float(row["computed"] or "nan")
    return row | {
        **{name: words.get(row[name]) or wording.gettext(row[name]) for name in ("table", "item", "note")},
        "unit": unit.shown.symbol if unit else row["unit"],
        "published": published * factor,
        "computed": computed * factor,
        "difference": f"{computed / published - 1:+.1%}" if published and row["computed"] else "",
        "tolerance": f"{float(row['tolerance']):.0%}",
    }
