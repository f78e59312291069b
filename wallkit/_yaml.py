"""YAML 1.2, in which 1e-4 is a number and a repeated key is an error, with one-line refusals."""

from typing import Any

from ruamel.yaml import YAML, YAMLError

from wallkit.errors import InputError


def parse_yaml(text: str) -> Any:
    try:
        return YAML(typ="safe", pure=True).load(text)
    except YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = str(getattr(error, "problem", None) or error).split(" with value")[0].splitlines()[0]
        where = f"line {mark.line + 1}: " if mark else ""
        raise InputError(
            f"{where}{problem}. Check the YAML there: indent with spaces, and give each key once."
        ) from None
    except (RecursionError, ValueError, TypeError) as error:
        raise InputError(f"not readable as YAML ({type(error).__name__}). Check its nesting, keys and dates.") from None
