"""Recognise a record's format by its content, and give each of its channels a name of its own."""

import re
from dataclasses import replace
from pathlib import Path

from wallkit.errors import InputError, refusal_at, warn_validity
from wallkit.files.grid import SPACES_AND_MINUS, is_workbook, read_sheets
from wallkit.files.numbers import Cell
from wallkit.files.text import PathLike, read_text
from wallkit.records._directions import direction_in_file_name, is_vertical, tells_direction
from wallkit.records.formats.channel import FORMATS, MAX_SAMPLES, Channel, Lines
from wallkit.records.formats.columns.series import read_columns
from wallkit.records.formats.fixed import read_asa, read_geonet, read_knet, read_peer, read_volumes
from wallkit.records.formats.parts import join_parts

MAX_MEGABYTES = 100
MAX_WORKBOOK_MEGABYTES = 20
MAX_LINE_LENGTH = 20_000
# A sheet with fewer rows, beside a longer one, holds notes.
SHORTEST_SHEET = 20


def read_channels(path: PathLike) -> tuple[str, list[Channel]]:
    """The name that the record goes by, and its components, each under a name of its own."""
    file = Path(path).expanduser()
    stem = file.stem
    if is_workbook(path):
        channels = _workbook_channels(path)
    else:
        lines = _text_lines(path)
        with refusal_at(path):
            volumes = read_volumes(lines)
            channels = volumes or _parse(lines)
        if volumes:
            renadic = any("RENADIC" in line.upper() for _, line in lines[:15])
            stem, channels = join_parts(file, volumes, lambda part: read_volumes(_text_lines(part)), renadic)
    if not all(2 <= len(channel.values) <= MAX_SAMPLES for channel in channels):
        raise InputError(
            "{path}: a component must have from 2 to {most:,} samples. Check the file.", path=path, most=MAX_SAMPLES
        )
    if len(channels) == 1:
        return stem, [_with_vertical_name(channels[0], file)]
    # Users type these names to choose a component, so they are the same in every language.
    keys = [component_key(channel.component) for channel in channels]
    return stem, [
        replace(channel, component=f"{channel.component} (channel {number})" if key else f"channel {number}")
        if keys.count(key) > 1 or not key
        else channel
        for number, (channel, key) in enumerate(zip(channels, keys, strict=True), 1)
    ]


def component_key(component: object) -> str:
    """So that 90 finds `090` and `90 DEG`, and `n-s` finds `NS`."""
    return re.sub(r"^0+(?=\d)|(?<=\d)deg", "", re.sub(r"[\W_]", "", str(component).casefold()))


def _text_lines(path: PathLike) -> Lines:
    text = read_text(path, MAX_MEGABYTES)
    if text.count("\n") > MAX_SAMPLES + 1000:
        raise InputError("{path} has over {most:,} lines, which is the limit. Trim it.", path=path, most=MAX_SAMPLES)
    return [(n, line) for n, line in enumerate(text.translate(SPACES_AND_MINUS).split("\n"), 1) if line.strip()]


def _sheet_lines(rows: dict[int, list[Cell]]) -> Lines:
    width = max(map(len, rows.values()), default=0)
    return [(n, "\t".join(map(_printed, cells)) + "\t" * (width - len(cells))) for n, cells in rows.items()]


def _printed(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.replace("\n", " ")
    # An exponent, since a bare 1.125 could be taken for thousands.
    return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e15 else f"{cell:.16e}"


def _parse(lines: Lines) -> list[Channel]:
    if long := next((number for number, line in lines if len(line) > MAX_LINE_LENGTH), None):
        raise InputError(
            "line {line} has over {most:,} characters. Put each series in a column.", line=long, most=MAX_LINE_LENGTH
        )
    return read_peer(lines) or read_geonet(lines) or read_knet(lines) or read_asa(lines) or read_columns(lines)


def _workbook_channels(path: PathLike) -> list[Channel]:
    """Of every sheet that holds a record. With several, a component's name starts with its sheet's."""
    if not (sheets := read_sheets(path, MAX_WORKBOOK_MEGABYTES)):
        raise InputError("{path} is empty. {formats}", path=path, formats=FORMATS)
    long = [(name, rows) for name, rows in sheets if len(rows) >= SHORTEST_SHEET]
    found, refusals = [], []
    for name, rows in long or sheets:
        try:
            lines = _sheet_lines(rows)
            found.append([replace(each, sheet=name) for each in read_volumes(lines) or _parse(lines)])
        except InputError as error:
            refusals.append({"sheet": name, "error": str(error)})
    if not found:
        raise InputError("{path}, sheet {sheet}: {error}", path=path, **refusals[0])
    for refusal in refusals if long else []:
        warn_validity("{file} is read without its sheet {sheet}: {error}", file=Path(path).name, **refusal)
    if len(found) == 1:
        return found[0]
    return [replace(each, component=f"{each.sheet} {each.component}".strip()) for sheet in found for each in sheet]


def _with_vertical_name(channel: Channel, file: Path) -> Channel:
    """A lone series that names no direction is vertical if its sheet's or its file's name says so."""
    if tells_direction(channel.component):
        return channel
    named = direction_in_file_name(channel.sheet) or direction_in_file_name(file.name)
    return replace(channel, component=named) if is_vertical(named) else channel
