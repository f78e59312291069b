"""What a notebook showed, as one HTML file with its pictures inside."""

import base64
import html
from collections.abc import Sequence
from pathlib import Path

from wallkit import __version__
from wallkit.errors import InputError

MARK = '<meta name="generator" content="wallkit">'
STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; max-width: 1000px; margin: 2em auto; padding: 0 1em; }
table { border-collapse: collapse; font-size: 13px; margin-bottom: 2em; }
th, td { border-bottom: 1px solid #e3e3e3; padding: .2em .6em; text-align: left; vertical-align: top; }
img { max-width: 100%; }
"""


def picture_html(png: bytes, caption: str) -> str:
    return f'<img src="data:image/png;base64,{base64.b64encode(png).decode()}" alt="{html.escape(caption)}">'


def write_report(path: Path, title: str, language: str, blocks: Sequence[str]) -> None:
    """Replaces only an earlier report."""
    head = f'<!doctype html>\n<html lang="{language}">\n<meta charset="utf-8">\n{MARK}\n<style>{STYLE}</style>'
    heading = f"<title>{html.escape(title)}</title>\n<h1>{html.escape(title)}</h1>\n<p>wallkit {__version__}</p>"
    try:
        if path.exists() and MARK.encode() not in path.read_bytes()[:500]:
            raise InputError(f"{path} was not written by wallkit, so it stays. Choose another name for the report.")
        path.write_text("\n".join([head, heading, *blocks, "</html>"]), encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place for the report.") from None
