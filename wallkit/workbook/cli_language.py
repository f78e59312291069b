"""The command line's language: which one is asked for, and help and click's own messages in it."""

import os
from collections.abc import Sequence

import click

from wallkit.text import LANGUAGES, Text, Wording

VARIABLE = "WALLKIT_LANGUAGE"

# What click itself may say here, listed so that the catalogue has it. What a later click rewords stays in English.
_CLICK_SAYS = (
    *(Text("Usage:"), Text("[OPTIONS]"), Text("COMMAND [ARGS]..."), Text("Options"), Text("Commands")),
    *(Text("Show this message and exit."), Text("Show the version and exit.")),
    *(Text("default: {default}"), Text("env var: {var}"), Text("required")),  # not shown
    *(Text("Missing command."), Text("Missing argument"), Text("Missing option")),
    *(Text("No such command {name!r}."), Text("No such option {name!r}.")),  # not shown
    *(Text("Did you mean {possibility}?"), Text("(Did you mean one of: {possibilities}?)")),  # not shown
    *(Text("Got unexpected extra argument ({args})"), Text("Got unexpected extra arguments ({args})")),  # not shown
    *(Text("Option {name!r} requires an argument."), Text("Option {name!r} requires {nargs} arguments.")),  # not shown
    *(Text("Option {name!r} does not take a value."), Text("Invalid value for {param_hint}: {message}")),  # not shown
    *(Text("{value!r} is not one of {choices}."), Text("{value} is not in the range {range}.")),  # not shown
    *(Text("{value!r} is not a valid {number_type}."), Text("integer range"), Text("float")),  # not shown
)


def language_asked(arguments: Sequence[str]) -> str | None:
    """By `--language`, or else `-p language`, or else the variable. It is read first, as help and errors need it."""
    options = [click.Option(["--language"]), click.Option(["-p", "--parameter"], type=(str, str), multiple=True)]
    lenient = click.Command("wallkit", params=[*options], add_help_option=False)
    given = lenient.make_context("wallkit", list(arguments), resilient_parsing=True, ignore_unknown_options=True).params
    asked = given["language"], dict(given["parameter"] or ()).get("language"), os.environ.get(VARIABLE)
    return next((each for each in asked if each in LANGUAGES), None)


def translate(group: click.Group, wording: Wording) -> None:
    """For the rest of this process."""
    # click's own gettext reads only compiled files, chosen by variables that the kernels would inherit.
    for module in (click.core, click.decorators, click.exceptions, click.formatting, click.parser, click.types):
        vars(module).update(
            _=wording.gettext, ngettext=lambda one, many, count: wording.gettext(one if count == 1 else many)
        )
    for command in (group, *group.commands.values()):
        _translate(command, wording, "help", "options_metavar", "subcommand_metavar")
        for parameter in command.params:
            _translate(parameter, wording, "help", "metavar")
            if isinstance(parameter.type, click.IntRange | click.types.FloatParamType):
                _translate(parameter.type, wording, "name")


def _translate(part: object, wording: Wording, *attributes: str) -> None:
    for attribute in attributes:
        if message := getattr(part, attribute, None):
            setattr(part, attribute, wording.gettext(message))
