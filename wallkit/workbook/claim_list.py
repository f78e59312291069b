"""Claims as a reader meets them, in a notebook and in the gallery."""

import html
import re

import pandas as pd

from wallkit.quantities import term
from wallkit.quantities.display import NO_MATHS, caption_html
from wallkit.text import Text, Wording, capitalised

COLOURS = {"holds": "#00694d", "holds if": "#0a5c9e", "fails": "#b34700", "untested": "#666"}
HEADINGS = {"claim": Text("Conclusion"), "published": Text("Published"), "computed": Text("Computed")}
LEFT = "text-align:left;vertical-align:top"


def claims_html(rows: pd.DataFrame, caption: str, wording: Wording) -> str:
    """`rows` has some of the columns of claims.csv. A note stands under its conclusion."""
    columns = [column for column in HEADINGS if column in rows]
    headings = [Text("Verdict"), *(HEADINGS[column] for column in columns)]
    lines = ["".join(f'<th style="{LEFT}">{wording.say(heading)}</th>' for heading in headings)]
    for row in rows.to_dict("records"):
        cells = {column: _marked_up(wording.say(row[column])) for column in columns}
        if "note" in row:
            cells["claim"] = f"<b>{cells['claim']}</b><br>{_marked_up(wording.say(row['note']))}"
        style = f"{LEFT};white-space:nowrap;font-weight:bold;color:{COLOURS[row['verdict']]}"
        verdict = f'<td style="{style}">{_verdict(row["verdict"], wording)}</td>'
        lines.append(verdict + "".join(f'<td style="{LEFT}">{cell}</td>' for cell in cells.values()))
    head, *body = (f"<tr>{line}</tr>" for line in lines)
    table = f'<table class="{NO_MATHS}" style="table-layout:auto"><thead>{head}</thead>{"".join(body)}</table>'
    return f"{caption_html(wording.say(caption))}\n{table}" if caption else table


def claims_text(rows: pd.DataFrame, caption: str, wording: Wording) -> str:
    lines = [wording.say(caption)]
    for row in rows.to_dict("records"):
        lines.append(f"{_verdict(row['verdict'], wording)}: {wording.say(row['claim'])}")
        evidence = (column for column in ("published", "computed") if row.get(column))
        lines += [f"    {wording.say(HEADINGS[column])}: {wording.say(row[column])}" for column in evidence]
        lines += [f"    {wording.say(row['note'])}"] if row.get("note") else []
    return "\n".join(lines)


def _marked_up(text: str) -> str:
    """A symbol such as V_n takes its subscript."""
    return re.sub(r"\b([^\W\d])_([a-z]{1,2})\b", r"\1<sub>\2</sub>", html.escape(text))


def _verdict(verdict: str, wording: Wording) -> str:
    return wording.say(capitalised(term(verdict)))
