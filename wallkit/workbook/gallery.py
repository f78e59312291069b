"""`index.html`: the claims, figures, tables and scorecards of an output folder. It loads nothing from a network."""

import csv
import json
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from wallkit.quantities import term
from wallkit.quantities.measures import BY_PLAIN_FORM, format_value
from wallkit.text import Text, Wording
from wallkit.workbook import contract
from wallkit.workbook.claim_list import claims_html

GALLERY_FILE = "index.html"


def render_gallery(folders: Mapping[str, Path], wording: Wording) -> str:
    """`folders` maps each notebook's name to where its output is now."""
    templates = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)
    templates.filters["number"] = format_value
    return templates.get_template("gallery.html.jinja").render(
        _=lambda message, /, **values: wording.say(Text(message, **values)),  # not shown
        language=wording.language,
        statuses={status: wording.say(term(status)) for status in contract.STATUSES},
        verdicts={verdict: wording.say(term(verdict)) for verdict in contract.VERDICTS},
        bases={basis: wording.say(term(basis)) for basis in contract.BASES},
        runs=[run for name in sorted(folders) if (run := _read_run(name, folders[name], wording))],
    )


def _read_run(name: str, folder: Path, wording: Wording) -> dict[str, Any] | None:
    """None for an earlier run whose files the user has removed or reshaped."""
    try:
        results = json.loads((folder / contract.RESULTS_FILE).read_bytes())
        file = folder / contract.WORDS_FILE
        words = (json.loads(file.read_bytes()) if file.exists() else {}).get(wording.language, {})
        rows = [_shown(row, words, wording) for row in _rows(folder / contract.SCORECARD_FILE)]
        totals = Counter(row["status"] for row in rows)
    except (OSError, ValueError, KeyError, TypeError):
        return None
    found = {"name": name, "rows": rows, "totals": totals, "report": (folder / contract.REPORT_FILE).exists()}
    return found | _claims(folder / contract.CLAIMS_FILE, words, wording) | results


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _claims(path: Path, words: Mapping[str, str], wording: Wording) -> dict[str, str]:
    """Nothing where there are none, as in a folder from a release that wrote no such file."""
    try:
        rows = pd.DataFrame(_rows(path))[contract.CLAIMS_COLUMNS]
        said = rows.map(lambda cell: words.get(cell, cell)).assign(verdict=rows["verdict"])
        return {"source": rows["source"].iloc[0], "claims": claims_html(said, "", wording)}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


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
