"""The command line. Commands import what they need when they run, so that help is instant."""

import io
import json
import logging
import os
import signal
import sys
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

import click

from wallkit import __version__
from wallkit.errors import InputError, WallkitError
from wallkit.text import LANGUAGES, Text, Wording, joined
from wallkit.workbook.cli_language import VARIABLE, language_asked, translate

# `main` has read it already, and hands it to each command as click's `obj`. This checks it, and lists it in the help.
_language_option = click.option(
    "--language",
    type=click.Choice(LANGUAGES),
    envvar=VARIABLE,
    show_envvar=True,
    expose_value=False,
    help=Text("Of messages, tables and notebooks."),
)


@click.group(
    context_settings={"help_option_names": ["-h", "--help"]},
    help=Text("A workbook for the seismic behaviour of reinforced-concrete walls."),
)
@_language_option
@click.version_option(__version__, prog_name="wallkit")
def commands() -> None:
    pass


def _command(summary: Text) -> Callable[[Callable[..., None]], click.Command]:
    """A command whose first argument is the language asked for, if any."""
    return lambda function: _language_option(commands.command(help=summary)(click.pass_obj(function)))


def _running_options(command: Callable[..., None]) -> Callable[..., None]:
    count, seconds = click.IntRange(min=1), Text("Seconds allowed a cell.")
    for option in (
        click.option("--cell-timeout", default=600, show_default=True, type=count, metavar="S", help=seconds),
        click.option("--figures/--no-figures", default=True, help=Text("Draw each notebook's figures, or skip them.")),
        click.option("--jobs", type=count, metavar="N", help=Text("Kernels at once; by default, one a core.")),
    ):
        command = option(command)
    return command


@_command(Text("Run notebooks, by name (02_pushover) or path; all of them by default."))
@click.argument("notebooks", nargs=-1, metavar="[NOTEBOOK]...")
@click.option(
    "-p", "--parameter", type=(str, str), multiple=True, metavar=Text("NAME VALUE"), help=Text("Set a parameter.")
)
@click.option("--out", default="output", show_default=True, metavar="DIR", help=Text("Where to write."))
@_running_options
def run(language: str | None, parameter: tuple[tuple[str, str], ...], **options: Any) -> None:
    from wallkit.workbook.runner import run_notebooks

    names = [name for name, _ in parameter]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError('Parameter {name} is given twice. Give it once; for a list, write "[a, b]".', name=twice[0])
    gallery = run_notebooks(parameters=dict(parameter), language=language, progress=click.echo, **options)
    _echo(language, Text("Open {path}", path=gallery))


@_command(Text("Run a notebook over a grid of parameters. The same command resumes it."))
@click.argument("notebook")
@click.option("--grid", required=True, metavar=Text("FILE"), help=Text("YAML: each parameter's list of values."))
@click.option("--out", metavar="DIR", help=Text("Where to write; by default, output/sweep-NOTEBOOK."))
@click.option("--scheduler", metavar=Text("ADDRESS"), help=Text("Run on this Dask cluster."))
@_running_options
def sweep(language: str | None, **options: Any) -> None:
    from wallkit.workbook.sweeps.run import sweep as run_sweep

    try:
        table = run_sweep(language=language, progress=click.echo, **options)
    except KeyboardInterrupt:
        _refuse(language, Text("Interrupted. The finished cases are kept, and the same command resumes."), 130)
    if failed := int((table["status"] == "failed").sum()):
        raise WallkitError(
            "{failed} of {total} cases failed. The error column of results.csv says why.",
            failed=failed,
            total=len(table),
        )
    _echo(language, Text("All {total} cases are in results.csv.", total=len(table)))


@_command(Text("Download public data: the groups theses, chile and laboratory; all of them by default."))
@click.argument("groups", nargs=-1, metavar=Text("[GROUP]..."))
@click.option(
    "--from", "place", metavar=Text("PLACE"), help=Text("A folder or an address with the same files by name.")
)
def fetch(language: str | None, groups: tuple[str, ...], place: str | None) -> None:
    from wallkit.files.fetch import fetch as fetch_files

    try:
        fetch_files(groups, place, lambda line: _echo(language, line))
    except KeyboardInterrupt:
        _refuse(language, Text("Interrupted. The whole files are kept, and the same command gets the rest."), 130)


@_command(Text("Copy the notebooks, the example inputs and the manual into a folder."))
@click.argument("folder", metavar="DIR")
def init(language: str | None, folder: str) -> None:
    from wallkit.workbook.starter import copy_workbook

    for path in copy_workbook(folder):
        _echo(language, Text("Kept your own {path}", path=path))
    _echo(language, Text("Ready. In {folder}, run: jupyter lab notebooks/00_start_here.ipynb", folder=folder))


@_command(Text("Print the measures of each component of an accelerogram."))
@click.argument("file", metavar=Text("FILE"))
@click.option("--units", metavar="U", help=Text("Such as g, cm/s2 or '0.1 cm/s2', if the file does not state them."))
@click.option("--dt", type=float, metavar="S", help=Text("The time step in seconds, if the file does not state it."))
@click.option("--json", "as_json", is_flag=True, help=Text("Print JSON: a list with an object per component."))
def record(language: str | None, file: str, units: str | None, dt: float | None, as_json: bool) -> None:
    import pandas as pd

    from wallkit.records import read_components

    found = read_components(file, units=units, dt=dt)
    rows = [{"component": each.component or each.name} | each.measures() for each in found]
    _echo_table(language, pd.DataFrame(rows).set_index("component"), found[0].description or file, as_json)


@_command(Text("Print what is read from a table of pier forces, such as ETABS exports."))
@click.argument("file", metavar=Text("FILE"))
@click.option("--units", metavar="U", help=Text("Such as tonf-m, kN-m or kip-ft, if the file does not state them."))
@click.option("--sheet", metavar=Text("NAME"), help=Text("Of a workbook in which several hold pier forces."))
@click.option("--combination", multiple=True, metavar=Text("NAME"), help=Text("Count only those named."))
@click.option("--show", type=click.Choice(["tonf", "kN"]), default="tonf", help=Text("The table's unit of force."))
@click.option("--json", "as_json", is_flag=True, help=Text("Print JSON: a list with an object per pier and storey."))
def piers(language: str | None, file: str, combination: tuple[str, ...], show: str, as_json: bool, **how: Any) -> None:
    from wallkit.assessment.pier_table import read_pier_table

    table = read_pier_table(file, how["units"], how["sheet"], combination)
    names = ", ".join(dict.fromkeys(row.case for row in table.rows))
    caption = Text("The largest V2 and M3 of the {rows} rows that count: {names}", rows=len(table.rows), names=names)
    _echo_table(language, table.to_frame(), caption, as_json, show)


@_command(Text("Check a building file, an ETABS model or a workbook of piers, and write its calculation report."))
@click.argument("file", metavar=Text("FILE"))
@click.option("--design", is_flag=True, help=Text("Choose every bar first, and save the designed building."))
@click.option("--save", metavar=Text("FILE"), help=Text("Where to save it; by default, in the output folder."))
@click.option("--out", default="output", show_default=True, metavar="DIR", help=Text("Where to write."))
@click.option("--bars", metavar=Text("FILE"), help=Text("YAML: the bars of an ETABS model or workbook."))
@click.option("--forces", metavar=Text("FILE"), help=Text("A table of pier forces, in place of wallkit's own."))
@click.option("--units", metavar="U", help=Text("Such as tonf-m, kN-m or kip-ft, if the file does not state them."))
@click.option("--sheet", metavar=Text("NAME"), help=Text("Of a workbook in which several hold pier forces."))
@click.option("--combination", multiple=True, metavar=Text("NAME"), help=Text("Count only those named."))
@click.option(
    "--site",
    type=(int, str, str),
    metavar=Text("ZONE SOIL CATEGORY"),
    help=Text("Such as 2 B II, in place of the building's."),
)
@click.option("--roof-cm", type=(float, float), metavar="X Y", help=Text("Roof displacements, in place of DS61's."))
@click.option("--critical", metavar=Text("STOREY"), help=Text("That at whose foot the walls yield."))
@click.option("--fc", type=float, metavar="MPA", help=Text("The strength of a workbook's concrete."))
@click.option("--straight-piers", is_flag=True, help=Text("Every pier of a workbook is one straight wall."))
@click.option("--storeys-per-group", type=int, metavar="N", help=Text("How many share their bars; by default, 4."))
@click.option("--show", type=click.Choice(["tonf", "kN"]), default="tonf", help=Text("The report's unit of force."))
def check(language: str | None, show: str, **options: Any) -> None:
    from wallkit.workbook.check import Request, check_file
    from wallkit.workbook.locale import Locale

    try:
        status = check_file(Request(**options), Locale(language or "en", show), partial(_echo, language))
    except KeyboardInterrupt:
        _refuse(language, Text("Interrupted. The earlier report is as it was."), 130)
    sys.exit(status)


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # A bare POSIX locale, in which Jupyter cannot handle a path with accents.
        os.execve(sys.executable, [sys.executable, "-m", "wallkit", *sys.argv[1:]], os.environ | {"PYTHONUTF8": "1"})
    if language := language_asked(sys.argv[1:]):
        translate(commands, Wording(language))
    # papermill and its kernel client log what the one-line refusal already says.
    for name in ("papermill", "traitlets", "asyncio", "distributed"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    warnings.showwarning = lambda message, *_, **__: _echo(
        language, Text("wallkit: warning: {message}", message=message), err=True
    )
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A console's code page may lack a name's letters.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        commands.main(standalone_mode=False, obj=language)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
    except click.ClickException as error:
        _refuse(language, Text("{problem} See wallkit --help.", problem=error.format_message()), error.exit_code)
    except click.Abort:
        _refuse(language, Text("Interrupted. The earlier output is as it was."), 130)
    except WallkitError as error:
        _refuse(language, str(error), 1)


def _echo(language: str | None, text: Text, err: bool = False) -> None:
    click.echo(Wording(language or "en").say(text), err=err)


def _echo_table(language: str | None, table: Any, caption: str, as_json: bool, force: str | None = None) -> None:
    from wallkit.quantities.display import table_text

    if as_json:
        click.echo(json.dumps(table.reset_index().to_dict("records"), indent=2))
    else:
        click.echo(table_text(table, caption, Wording(language or "en", force)))


def _refuse(language: str | None, message: str, status: int) -> NoReturn:
    _echo(language, joined(": ", ["wallkit", message]), err=True)
    sys.exit(status)
