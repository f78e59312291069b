"""Write the API reference from the docstrings. `make reference` runs this, and a test keeps the pages current."""

import dataclasses
import enum
import functools
import importlib
import inspect
import re
import textwrap

import wallkit
from tests.cases import ROOT

INDEX = ROOT / "docs" / "api.md"
FOLDER = ROOT / "docs" / "api"
NOTICE = "<!-- Written by `make reference`, from the docstrings. Edit those, and not this page. -->\n"
INTRODUCTION = """\
# API reference

This reference lists every public name, package by package. The same text appears with `help(name)`, or with `name?` in
a notebook. Names that it does not list may change between releases. If you are new to wallkit, start with the
[tutorial](tutorial.md).

Values are in [SI base units](conventions.md) unless a name or its description says otherwise. Inputs and results cannot
be changed once they are made, and a result that has `to_frame()` shows in a notebook as a table. Read the others by
their attributes. Every refusal is a `WallkitError`, and use outside a model's range gives a `ValidityWarning`.

Each example is run by a test. It assumes `import wallkit`, `from wallkit.units import *`, and the same import of
everything from its own package.

| Package | What it holds |
|---|---|
"""
SECTION = re.compile(r"^(Args|Attributes|Returns|Raises|Examples?):\n((?:(?: {4}.*)?\n)+)", re.M)


def pages():
    modules = {name: importlib.import_module(f"wallkit.{name}") for name in wallkit._SUBPACKAGES}
    rows = [f"| [`{name}`](api/{name}.md) | {_first_line(module)} |\n" for name, module in modules.items()]
    found = {FOLDER / f"{name}.md": NOTICE + "\n".join(_module(module, 1)) for name, module in modules.items()}
    return {INDEX: NOTICE + INTRODUCTION + "".join(rows)} | found


def _module(module, level):
    yield f"{'#' * level} `{module.__name__}`\n"
    yield _markdown(module.__doc__)
    members = _members(module)
    if constants := [name for name, value in members.items() if not (callable(value) or inspect.ismodule(value))]:
        yield f"Constants: {', '.join(f'`{name}`' for name in constants)}.\n"
    described = {name: value for name, value in members.items() if name not in constants}
    if level == 1 and described:
        links = {
            name: getattr(value, "__name__", name) if inspect.ismodule(value) else name
            for name, value in described.items()
        }
        yield " · ".join(f"[{name}](#{anchor.lower().replace('.', '')})" for name, anchor in links.items()) + "\n"
    for name, value in described.items():
        yield from _module(value, level + 1) if inspect.ismodule(value) else _entry(name, value, level + 1)


def _members(module):
    """Without the names that a package keeps only so that released programs find them there."""
    own = [name for name, value in vars(module).items() if getattr(value, "__module__", None) == module.__name__]
    names = getattr(module, "__all__", [name for name in own if not name.startswith("_")])
    members = {name: getattr(module, name) for name in sorted(names, key=str.casefold)}
    if module.__name__ == "wallkit.design":
        return {name: value for name, value in members.items() if name not in wallkit.assessment.__all__}
    return members


def _entry(name, value, level):
    yield f"{'#' * level} `{name}`\n"
    text = inspect.getdoc(value) or ""
    if not inspect.isclass(value) or "Args:" in text:
        yield f"```py\n{textwrap.fill(_call(name, value), 110, subsequent_indent='    ')}\n```\n"
    yield _markdown(text)
    if isinstance(value, enum.EnumType):
        yield f"Members: {', '.join(f'`{member.name}`' for member in value)}.\n"
    elif inspect.isclass(value) and (methods := list(_methods(value))):
        yield "".join(["| Member | Description |\n|---|---|\n", *methods])


def _methods(kind):
    fields = {field.name for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    ours = [base for base in kind.__mro__ if base.__module__.startswith("wallkit")]
    for name in sorted({name for base in ours for name in vars(base) if not name.startswith("_")} - fields):
        member = inspect.getattr_static(kind, name)
        is_value = isinstance(member, property | functools.cached_property)
        if is_value or inspect.isroutine(member):
            text = next(
                filter(None, (getattr(vars(base).get(name), "__doc__", "") for base in ours if name in vars(base))), ""
            )
            summary = " ".join(SECTION.sub("", inspect.cleandoc(text) + "\n").split())
            yield _row(f"`{name if is_value else _call(name, getattr(kind, name))}`", summary)


def _call(name, value):
    signature = inspect.signature(value)
    parameters = [
        each.replace(
            annotation=each.empty, default=each.default if each.default is each.empty else _Default(each.default)
        )
        for each in signature.parameters.values()
        if each.name != "self" and not each.name.startswith("_")
    ]
    return f"{name}{signature.replace(parameters=parameters, return_annotation=signature.empty)}"


@dataclasses.dataclass
class _Default:
    value: object

    def __repr__(self):
        if isinstance(self.value, float):
            return f"{self.value:g}"
        text = getattr(self.value, "__name__", None) or repr(self.value)
        return text if len(text) < 40 and not text.startswith("<") else "..."


def _markdown(docstring):
    return SECTION.sub(_section, inspect.cleandoc(docstring or "") + "\n").strip() + "\n"


def _section(match):
    title, body = match[1], textwrap.dedent(match[2]).strip()
    if title.startswith("Example"):
        return f"```pycon\n{body}\n```\n\n"
    if title not in ("Args", "Attributes"):
        return f"**{title}:** {' '.join(body.split())}\n\n"
    entries = (" ".join(entry.split()).split(": ", 1) for entry in re.split(r"\n(?=\S)", body))
    rows = [_row(", ".join(f"`{name}`" for name in names.split(", ")), text) for names, text in entries]
    return f"| {'Parameter' if title == 'Args' else 'Attribute'} | Description |\n|---|---|\n{''.join(rows)}\n"


def _row(*cells):
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |\n"


def _first_line(module):
    return " ".join(inspect.cleandoc(module.__doc__).split("\n\n")[0].split())


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
