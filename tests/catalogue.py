"""Find every sentence that a reader can meet. `make catalogue` runs this to bring the Spanish catalogue up to date."""

import ast
import csv
import json
import re
import string
from collections import defaultdict

import jinja2.ext
from babel.messages import Catalog, pofile

from tests.cases import ROOT
from wallkit.quantities.declared import declarations
from wallkit.text import CATALOGUES

SPANISH = CATALOGUES / "es" / "wallkit.po"
MARKERS = {"Text", "WallkitError", "InputError", "ConvergenceError", "warn_validity"}
# The place of the title among the arguments of a report's method. A plain title is looked up whole.
TITLES = {"figure": 1, "table": 1, "compare": 1, "show": 0}
# Faults of the program, and patterns: no reader is meant to see them.
NOT_FOR_READERS = {"AttributeError", "LookupError", "RuntimeError", "ValueError", "re"}
GAP = r"\{[^{}]*\}"
TAG = r"<\w[^>]*>?"
PRAGMA = "# not shown"
PROSE = re.compile(r"(?<![\w-])[A-Za-z][a-z]+,? [a-z]{2,}(?![\w-])")


def sources():
    for path in sorted((ROOT / "wallkit").rglob("*.py")):
        yield path, path.read_text(encoding="utf-8")
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        cells = json.loads(path.read_bytes())["cells"]
        code = [cell for cell in cells if cell["cell_type"] == "code"]
        yield path, "\n".join("".join(c["source"]) for c in code if "parameters" not in c["metadata"].get("tags", []))


def messages():
    """Each message, with the files that hold it."""
    found = defaultdict(list)
    for path, source in sources():
        for call in _calls(ast.parse(source)):
            for literal in _literals(_message_of(call)):
                found[literal.value].append(path)
    for kind in ("quantities", "studies", "terms"):
        for row in declarations(kind):
            found[row["name"]].append(ROOT / "wallkit" / "quantities" / f"{kind}.csv")
    for path in sorted((ROOT / "data").glob("*/notes.csv")):
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            found[row["note"]].append(path)
    for path in sorted((ROOT / "wallkit").rglob("*.jinja")):
        with path.open("rb") as template:
            for _, _, message, _ in jinja2.ext.babel_extract(template, ["_"], [], {}):
                found[message if isinstance(message, str) else message[0]].append(path)
    return {text: paths for text, paths in found.items() if re.search("[A-Za-z]{2}", re.sub(GAP, "", text))}


def faults():
    """Each place where English would reach a reader by no message, or a message's gaps are not all filled."""
    known = messages()
    for path, source in sources():
        tree, lines, name = ast.parse(source), source.splitlines(), path.relative_to(ROOT)
        marked = set()
        for call in _calls(tree):
            literals = _literals(_message_of(call))
            marked.update(literals)
            given = {keyword.arg for keyword in call.keywords}
            if _name(call) not in MARKERS or not call.args or PRAGMA in lines[call.lineno - 1]:
                continue
            if isinstance(call.args[0], ast.JoinedStr | ast.BinOp) or (given and not literals):
                yield f"{name}:{call.lineno}: the message is not a literal"
            elif None not in given and literals and set().union(*(gaps(each.value) for each in literals)) != given:
                yield f"{name}:{call.lineno}: the gaps are not those given"
        for node, in_f_string in _shown_strings(tree, lines):
            # A keyword may be spelt as a message is, to be compared with one or to be a table's cell.
            if (
                node not in marked
                and PROSE.search(re.sub(TAG, "", node.value))
                and (in_f_string or node.value not in known)
            ):
                yield f"{name}:{node.lineno}: {node.value[:60]!r} is not a Text"


def gaps(message):
    return {re.match(r"\w*", field)[0] for _, field, _, _ in string.Formatter().parse(message) if field is not None}


def spanish():
    with SPANISH.open("rb") as file:
        return {entry.id: entry.string for entry in pofile.read_po(file) if entry.id and not entry.fuzzy}


def write_catalogue(path, translations, places):
    with path.open("wb") as file:
        catalogue = Catalog(locale="es")
        for message, translation in translations.items():
            files = dict.fromkeys(place.relative_to(ROOT).as_posix() for place in places.get(message, []))
            catalogue.add(message, translation, locations=[(name, None) for name in files]).flags.clear()
        file.write(HEADER.encode())
        pofile.write_po(file, catalogue, width=120, omit_header=True, include_lineno=False)


HEADER = r"""# wallkit in Spanish. `make catalogue` adds and removes messages; see docs/languages.md.
msgid ""
msgstr ""
"Language: es\n"
"Content-Type: text/plain; charset=utf-8\n"

"""


def _calls(tree):
    return [node for node in ast.walk(tree) if isinstance(node, ast.Call)]


def _name(call):
    function = call.func
    return getattr(function.value if isinstance(function, ast.Attribute) else function, "id", "")


def _message_of(call):
    place = 0 if _name(call) in MARKERS else TITLES.get(call.func.attr) if _name(call) == "report" else None
    return call.args[place] if place is not None and place < len(call.args) else None


def _literals(node):
    if isinstance(node, ast.IfExp):
        return [*_literals(node.body), *_literals(node.orelse)]
    return [node] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _shown_strings(node, lines, in_f_string=False):
    if isinstance(node, ast.stmt) and not hasattr(node, "body"):
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        names_only = isinstance(node, ast.Assign | ast.AugAssign) and "__all__" in lines[node.lineno - 1]
        if is_docstring or names_only or any(PRAGMA in line for line in lines[node.lineno - 1 : node.end_lineno]):
            return
    if isinstance(node, ast.Call) and _name(node) in NOT_FOR_READERS:
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and PRAGMA not in lines[node.lineno - 1]:
        yield node, in_f_string
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                yield from _shown_strings(child, lines, isinstance(node, ast.JoinedStr))


if __name__ == "__main__":
    found, known = messages(), spanish()
    write_catalogue(SPANISH, {message: known.get(message, "") for message in found}, found)
    print(f"{sum(not known.get(message) for message in found)} of {len(found)} messages await their Spanish.")
