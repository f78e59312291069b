"""A grid of parameters, format version 1, checked whole before any case runs."""

import itertools
import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from wallkit.errors import InputError, refusal_at, require_choice
from wallkit.files.text import PathLike, read_text
from wallkit.files.yaml import parse_yaml
from wallkit.files.yaml_values import Place
from wallkit.text import Text
from wallkit.workbook.job import Job
from wallkit.workbook.parameters import convert, example_in

FORMAT_VERSION = 1
MAX_CASES = 100_000
MAX_MEGABYTES = 1
RESERVED = ("status", "error", "warnings", "folder")

Grid = Mapping[str, Any] | PathLike


def grid_cases(job: Job, grid: Grid) -> list[dict[str, Any]]:
    """Every combination, with the last parameter changing fastest."""
    text = None if isinstance(grid, Mapping) else read_text(grid, MAX_MEGABYTES)
    with refusal_at("grid" if text is None else grid):
        contents = grid if text is None else parse_yaml(text, lambda place: _example(job, place))
        if not isinstance(contents, Mapping) or not set(contents) - {"format_version"}:
            raise InputError("a grid maps each parameter to a list of values, such as `storeys: [8, 12]`.")
        if (version := contents.get("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
            raise InputError(
                "format_version is {version!r}, and this wallkit reads {known}. Upgrade wallkit.",
                version=version,
                known=FORMAT_VERSION,
            )
        axes = {name: _values(job, name, given) for name, given in contents.items() if name != "format_version"}
        if (count := math.prod(map(len, axes.values()))) > MAX_CASES:
            raise InputError(
                "it has {count:,} cases, over the limit of {most:,}. List fewer values.", count=count, most=MAX_CASES
            )
    return [dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]


def _example(job: Job, place: Place) -> object:
    """A grid has a parameter's name, then the number of one of its values, and then the place in that."""
    if len(place) < 2:
        return None
    default = job.defaults.get(str(place[0]))
    example = example_in(default, (place[0], *place[2:]))
    # A lone value stands for a list of one.
    return example_in(default, (place[0], 0)) if len(place) == 2 and isinstance(example, list) else example


def _values(job: Job, name: str, given: Any) -> list[Any]:
    require_choice(Text("parameter of {notebook}", notebook=job.name), name, job.defaults)
    if name in RESERVED:
        raise InputError("{name} is a column of results.csv. Rename that parameter in the notebook.", name=name)
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise InputError(
            "{name} needs a list of values, even of one. Write `{name}: [{value}]`.", name=name, value=given
        )
    # numpy's numbers become Python's.
    values = [convert(name, each.item() if hasattr(each, "item") else each, job.defaults[name]) for each in given]
    texts = [json.dumps(value, sort_keys=True) for value in values]
    if not values or len(set(texts)) < len(texts):
        raise InputError("{name} must list one value or more, each once. Write decimals with a point.", name=name)
    if name.endswith(("_file", "_files")) and name != "report_file":
        for entry in (each for value in values for each in (value if isinstance(value, list) else [value])):
            path = entry.get("path") if isinstance(entry, dict) else entry
            if path and isinstance(path, str) and not Path(path).expanduser().exists():
                raise InputError(
                    "{name}: {path} was not found. A relative path starts from the working folder.",
                    name=name,
                    path=path,
                )
    return values
