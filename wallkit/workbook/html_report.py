"""What a notebook showed, as one HTML file with its pictures inside."""

import base64
import html
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from wallkit import __version__
from wallkit.errors import InputError
from wallkit.text import Text
from wallkit.workbook.outputs import writing

MARK = '<meta name="generator" content="wallkit">'
STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 1100px; margin: 2em auto; padding: 0 1em; }
p:has(> i) { margin: 1.6em 0 .4em; }
img + p:has(> i) { margin-top: 0; }
section { overflow-x: auto; }
table { border-collapse: collapse; border-block: 1.5px solid #222; font-size: 13px; }
thead { border-bottom: 1px solid #222; }
th, td { padding: .2em .6em; text-align: left; vertical-align: top; }
thead th { vertical-align: bottom; }
thead th[colspan] { text-align: center !important; }
tbody tr + tr { border-top: 1px solid #e8e8e8; }
tbody th { font-weight: normal; }
sub { line-height: 0; }
img { display: block; max-width: 100%; margin-top: 2em; }
"""  # not shown


def picture_html(png: bytes, caption: str) -> str:
    return f'<img src="data:image/png;base64,{base64.b64encode(png).decode()}" alt="{html.escape(caption)}">'


def aligned(markup: str, frame: pd.DataFrame, number: int) -> str:
    """The markup of that table, with its columns of numbers set to the right. `number` is unique in the report."""
    # Counted from the right, since rows that share a label have fewer cells on the left.
    kinds = [dtype.kind for dtype in frame.infer_objects().dtypes][::-1]
    columns = ", ".join(f":nth-last-child({place})" for place, kind in enumerate(kinds, 1) if kind in "iuf")
    cells = f"#table-{number} tr > :is({columns})"
    style = f"{cells} {{ text-align: right; }} {cells}:is(td) {{ white-space: nowrap; }}"
    return f'<section id="table-{number}"><style>{style}</style>{markup}</section>'


def write_report(path: Path, title: str, language: str, blocks: Sequence[str]) -> None:
    """Replaces only an earlier report."""
    head = ["<!DOCTYPE html>", f'<html lang="{language}">', '<meta charset="utf-8">', MARK, f"<style>{STYLE}</style>"]
    heading = f"<title>{html.escape(title)}</title>\n<h1>{html.escape(title)}</h1>\n<p>wallkit {__version__}</p>"
    with writing(path, Text("Choose another place for the report.")):
        if path.exists() and MARK.encode() not in path.read_bytes()[:500]:
            raise InputError(
                "{path} was not written by wallkit, so it stays. Choose another name for the report.", path=path
            )
        path.write_text("\n".join([*head, heading, *blocks, "</html>"]), encoding="utf-8")
