"""The one reader of the tables that users give."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Mapping
from itertools import islice, zip_longest

from wallkit._files import PathLike
from wallkit._grid import Cell, Numbers, read_grid
from wallkit.errors import InputError, refusal_at

MAX_MEGABYTES = 10
MAX_ROWS = 100_000
MAX_TITLE_ROWS = 30


def read_table(
    path: PathLike,
    required: Collection[str],
    optional: Collection[str] = (),
    *,
    text: Collection[str] = (),
    aliases: Mapping[str, str] | None = None,
    units: Mapping[str, Mapping[str, float]] | None = None,
) -> dict[int, dict[str, Cell]]:
    """Each row's cells by column name, keyed by the row's number in the file.

    Cells are numbers, but for the columns named in `text`. Empty optional cells and other columns are left out.
    A column in `units` has one of those after its name, or in the row under it, and is multiplied by its value.
    """
    grid = read_grid(path, MAX_MEGABYTES)
    known = {plain_name(name): name for name in (*required, *optional)}
    known |= {plain_name(alias): name for alias, name in (aliases or {}).items()}
    scales: dict[str, float] = {}
    for name, options in (units or {}).items():
        for stem in [plain for plain, own in known.items() if own == name]:
            known |= {stem + plain_name(unit): name for unit in options}
            scales |= {stem + plain_name(unit): scale for unit, scale in options.items()}
    candidates = list(islice(grid.rows, MAX_TITLE_ROWS))
    if not candidates:
        raise InputError(f"{path} is empty. It needs a header with {', '.join(required)}, and rows under it.")
    start = max(candidates, key=lambda number: len({plain_name(cell) for cell in grid.rows[number]} & set(known)))
    header = grid.rows[start]
    body = {number: cells for number, cells in grid.rows.items() if number > start and cells != header}
    under = next(iter(body.values()), [])
    joined: list[Cell] = [f"{heading} {unit}".strip() for heading, unit in zip_longest(header, under, fillvalue="")]
    if any(
        plain_name(both) in scales and plain_name(own) not in scales for both, own in zip(joined, header, strict=False)
    ):
        header, body = joined, dict(islice(body.items(), 1, None))
    with refusal_at(f"{path}, row {start}"):
        columns = _columns(header, known, required)
        for name, options in (units or {}).items():
            if name in columns and plain_name(header[columns[name]]) not in scales:
                raise InputError(f"column {header[columns[name]]!r} has no unit. Add one of {', '.join(options)}.")
    factors = {name: scales.get(plain_name(header[index]), 1.0) for name, index in columns.items()}
    if not 0 < len(body) <= MAX_ROWS:
        raise InputError(f"{path} has {len(body)} rows under its header. It must have from 1 to {MAX_ROWS}.")
    numeric = [index for name, index in columns.items() if name not in text]
    number_in = Numbers((cells[i] for cells in body.values() for i in numeric if i < len(cells)), grid.delimiter)
    table: dict[int, dict[str, Cell]] = {}
    for number, cells in body.items():
        if len(cells) > len(header):
            raise InputError(
                f"{path}, row {number}: {len(cells)} cells under {len(header)} headings. Name each column, and in a "
                "file separated by commas write decimals with a point."
            )
        row = table[number] = {}
        for name, index in columns.items():
            cell = cells[index] if index < len(cells) else ""
            with refusal_at(f"{path}, row {number}, column {header[index]}"):
                if cell == "" and name in required:
                    raise InputError("the cell is empty. Fill it, or delete the row.")
                if cell != "":
                    row[name] = _as_text(cell) if name in text else number_in(cell) * factors[name]
    return table


def plain_name(heading: Cell) -> str:
    """Without case, accents, spaces or punctuation: `Length (m)` is `length_m`."""
    letters = unicodedata.normalize("NFKD", str(heading).replace("%", "pct")).casefold()
    return re.sub(r"[^a-z0-9]", "", letters)


def _columns(header: list[Cell], known: Mapping[str, str], required: Collection[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, heading in enumerate(header):
        if name := known.get(plain_name(heading)):
            if name in columns:
                raise InputError(f"two columns are {name}. Delete or rename one.")
            columns[name] = index
    absent = {plain: name for plain, name in known.items() if name not in columns}
    for heading in header:
        if plain_name(heading) not in known and (
            close := difflib.get_close_matches(plain_name(heading), absent, 1, 0.75)
        ):
            raise InputError(f"unknown column {heading!r}. Did you mean '{absent[close[0]]}'? Its unit is in its name.")
    if missing := [name for name in required if name not in columns]:
        raise InputError(f"the header has no {', '.join(missing)}. Add each, with its unit as in that name.")
    return columns


def _as_text(cell: Cell) -> str:
    return unicodedata.normalize("NFC", cell) if isinstance(cell, str) else f"{cell:.15g}"
