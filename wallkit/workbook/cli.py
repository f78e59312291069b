"""The command line. Commands import what they need when they run, so that help is instant."""

import io
import json
import logging
import os
import signal
import sys
import warnings
from collections.abc import Callable
from typing import Any, NoReturn

import click

from wallkit import __version__
from wallkit.errors import InputError, WallkitError


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="wallkit")
def commands() -> None:
    """A workbook for the seismic behaviour of reinforced-concrete walls."""


def _running_options(command: Callable[..., None]) -> Callable[..., None]:
    seconds = "Seconds allowed a cell."
    for option in (
        click.option("--cell-timeout", default=600, show_default=True, type=click.IntRange(min=1), help=seconds),
        click.option("--figures/--no-figures", default=True, help="Draw each notebook's figures, or skip them."),
        click.option(
            "--jobs", type=click.IntRange(min=1), metavar="N", help="Kernels at once; by default, one a core."
        ),
    ):
        command = option(command)
    return command


@commands.command()
@click.argument("notebooks", nargs=-1, metavar="[NOTEBOOK]...")
@click.option(
    "-p",
    "--parameter",
    "parameters",
    type=(str, str),
    multiple=True,
    metavar="NAME VALUE",
    help="Set a parameter.",
)
@click.option("--out", default="output", show_default=True, metavar="DIR", help="Where to write.")
@_running_options
def run(notebooks: tuple[str, ...], parameters: tuple[tuple[str, str], ...], out: str, **options: Any) -> None:
    """Run notebooks, by name (02_pushover) or path; all of them by default."""
    from wallkit.workbook.runner import run_notebooks

    names = [name for name, _ in parameters]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f'Parameter {repeated[0]} is given twice. Give it once; for a list, write "[a, b]".')
    gallery = run_notebooks(notebooks, dict(parameters), out, progress=click.echo, **options)
    click.echo(f"Open {gallery}")


@commands.command()
@click.argument("notebook")
@click.option("--grid", required=True, metavar="FILE", help="YAML: each parameter's list of values.")
@click.option("--out", metavar="DIR", help="Where to write; by default, output/sweep-NOTEBOOK.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@_running_options
def sweep(notebook: str, grid: str, **options: Any) -> None:
    """Run a notebook over a grid of parameters. The same command resumes it."""
    from wallkit.workbook.sweeps.run import sweep as run_sweep

    try:
        table = run_sweep(notebook, grid, progress=click.echo, **options)
    except KeyboardInterrupt:
        _refuse("Interrupted. The finished cases are kept, and the same command resumes.", 130)
    if failed := int((table["status"] == "failed").sum()):
        _refuse(f"{failed} of {len(table)} cases failed. The error column of results.csv says why.", 1)
    click.echo(f"All {len(table)} cases are in results.csv.")


@commands.command()
@click.argument("folder", metavar="DIR")
def init(folder: str) -> None:
    """Copy the notebooks, the example inputs and the manual into a folder."""
    from wallkit.workbook.starter import copy_workbook

    for path in copy_workbook(folder):
        click.echo(f"Kept your own {path}")
    click.echo(f"Ready. In {folder}, run: jupyter lab notebooks/00_start_here.ipynb")


@commands.command()
@click.argument("file")
@click.option("--units", metavar="U", help="Such as g, cm/s2 or '0.1 cm/s2', if the file does not state them.")
@click.option("--dt", type=float, metavar="S", help="The time step in seconds, if the file does not state it.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON: a list with an object per component.")
def record(file: str, units: str | None, dt: float | None, as_json: bool) -> None:
    """Print the measures of each component of an accelerogram."""
    import pandas as pd

    from wallkit.quantities.display import table_text
    from wallkit.records import read_components

    found = read_components(file, units=units, dt=dt)
    rows = [{"component": each.component or each.name} | each.measures() for each in found]
    table = pd.DataFrame(rows).set_index("component")
    click.echo(json.dumps(rows, indent=2) if as_json else table_text(table, found[0].description or file))


@commands.command()
@click.argument("file")
@click.option("--units", metavar="U", help="Such as tonf-m, kN-m or kip-ft, if the file does not state them.")
@click.option("--sheet", metavar="NAME", help="Of a workbook in which several hold pier forces.")
@click.option("--combination", "combinations", multiple=True, metavar="NAME", help="Count only those named.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON: a list with an object per pier and storey.")
def piers(file: str, units: str | None, sheet: str | None, combinations: tuple[str, ...], as_json: bool) -> None:
    """Print what is read from a table of pier forces, such as ETABS exports."""
    from wallkit.assessment.pier_table import read_pier_table
    from wallkit.quantities.display import table_text

    table = read_pier_table(file, units, sheet, combinations)
    frame, names = table.to_frame(), ", ".join(dict.fromkeys(row.case for row in table.rows))
    caption = f"The largest V2 and M3 of the {len(table.rows)} rows that count: {names}"
    click.echo(json.dumps(frame.reset_index().to_dict("records"), indent=2) if as_json else table_text(frame, caption))


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # A bare POSIX locale, in which Jupyter cannot handle a path with accents.
        os.execve(sys.executable, [sys.executable, "-m", "wallkit", *sys.argv[1:]], os.environ | {"PYTHONUTF8": "1"})
    # papermill and its kernel client log what the one-line refusal already says.
    for name in ("papermill", "traitlets", "asyncio", "distributed"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    warnings.showwarning = lambda message, *_, **__: click.echo(f"wallkit: warning: {message}", err=True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A console's code page may lack a name's letters.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        commands.main(standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
    except click.ClickException as error:
        _refuse(f"{error.format_message()} See wallkit --help.", error.exit_code)
    except click.Abort:
        _refuse("Interrupted. The earlier output is as it was.", 130)
    except WallkitError as error:
        _refuse(str(error), 1)


def _refuse(message: str, status: int) -> NoReturn:
    click.echo(f"wallkit: {message}", err=True)
    sys.exit(status)
