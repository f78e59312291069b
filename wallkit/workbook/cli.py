"""The command line. Commands import what they need when they run, so that help is instant."""

import json
import logging
import signal
import sys
import warnings

import click

from wallkit import __version__
from wallkit.errors import InputError, WallkitError


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="wallkit")
def commands() -> None:
    """A workbook for the seismic behaviour of reinforced-concrete walls."""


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
@click.option(
    "--cell-timeout",
    default=600,
    show_default=True,
    type=click.IntRange(min=1),
    help="Seconds allowed a cell.",
)
def run(notebooks: tuple[str, ...], parameters: tuple[tuple[str, str], ...], out: str, cell_timeout: int) -> None:
    """Run notebooks, by name (02_pushover) or path; all of them by default."""
    from wallkit.workbook.runner import run_notebooks

    names = [name for name, _ in parameters]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f'Parameter {repeated[0]} is given twice. Give it once; for a list, write "[a, b]".')
    gallery = run_notebooks(notebooks, dict(parameters), out, cell_timeout=cell_timeout, progress=click.echo)
    click.echo(f"Open {gallery}")


@commands.command()
@click.argument("file")
@click.option("--units", metavar="U", help="Such as g, m/s2 or cm/s2, if the file does not state them.")
@click.option("--dt", type=float, metavar="S", help="The time step in seconds, if the file does not state it.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON: a list with an object per component.")
def record(file: str, units: str | None, dt: float | None, as_json: bool) -> None:
    """Print the measures of each component of an accelerogram."""
    import pandas as pd

    from wallkit._display import table_text
    from wallkit.records import read_components

    found = read_components(file, units=units, dt=dt)
    rows = [{"component": each.component or each.name} | each.measures() for each in found]
    table = pd.DataFrame(rows).set_index("component")
    click.echo(json.dumps(rows, indent=2) if as_json else table_text(table, found[0].description or file))


def main() -> None:
    # papermill and its kernel client log what the one-line refusal already says.
    for name in ("papermill", "traitlets", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    warnings.showwarning = lambda message, *_, **__: click.echo(f"wallkit: warning: {message}", err=True)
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


def _refuse(message: str, status: int) -> None:
    click.echo(f"wallkit: {message}", err=True)
    sys.exit(status)
