"""The heading of each column, from the rows above the numbers: its name, its direction and its unit."""

import re

from wallkit.records._directions import is_horizontal, is_vertical

TIME_HEADING = re.compile(r"\W*(?:t|time|tiempo)(?:\s*[(\[_]\w+[)\]]?)?", re.IGNORECASE)

# The last keeps a unit in brackets with the word before it.
_GAPS = ("[;|\t]", ",", r"\s{2,}", r"\s+", r"\s+(?![(\[])")
_UNIT = re.compile(r"[(\[]?(m?s|se[cg]|g|gal|[cm]?m|%|-|(?![NEU]/).{1,2}/.*)[)\]]?")
_LEGEND = re.compile(r"^\W*(?:columna?s|cols|fields|campos)\s*[:=]", re.IGNORECASE)
MOST_ROWS = 4


def column_headings(header: list[str], width: int) -> list[str]:
    """From the last line, and those above it that add to it; or else from a line such as `Columns: t, NS, V`."""
    rows: list[list[str]] = []
    for line in reversed(header[-MOST_ROWS:]):
        if not (cells := _cells(line, width)):
            break
        rows.append(cells)
    if not rows or not (all(rows[0]) or sum(map(_has_direction, rows[0])) > 1):
        legends = (_cells(_LEGEND.sub("", line), width) for line in header if _LEGEND.match(line))
        return next(legends, [])
    has_units = len(rows) > 1 and all(map(_UNIT.fullmatch, rows[0])) and (all(rows[1]) or width > 2)
    units = rows.pop(0) if has_units else []
    names = rows[0]
    for above in rows[1:]:
        names = _joined(above, names)
    if units:
        return [f"{name} ({unit.strip('()[]')})".strip() for name, unit in zip(names, units, strict=True)]
    return names


def _cells(line: str, width: int) -> list[str]:
    """One for each column, or none. Only a delimiter can show which are blank."""
    if re.search("[:=]", line):
        return []
    splits = [[cell.strip(' "') for cell in re.split(gap, line.lstrip("#%/ "))] for gap in _GAPS]
    for cells in splits:
        if len(filled := [cell for cell in cells if cell.strip(",;")]) == width:
            return filled
    placed = next((cells for cells in splits[:2] if len(cells) > 1), [])
    return (placed + [""] * width)[:width] if placed and not any(placed[width:]) else []


def _joined(above: list[str], names: list[str]) -> list[str]:
    """A row above counts where it tells the series apart. Otherwise it is a title or a setting."""
    series = [index for index, name in enumerate(names) if not _is_time(name, index)]
    own = [names[index] for index in series]
    # A merged cell has its text in the first of its columns.
    spread = [next(filter(None, above[index::-1]), "") for index in range(len(above))]
    tells_apart = len({spread[index] for index in series}) > 1
    directed = sum(_has_direction(cell) for cell in above if not TIME_HEADING.fullmatch(cell)) > 1
    if not (tells_apart and (directed or len(set(own)) < len(own))):
        return [name or cell for name, cell in zip(names, above, strict=True)]
    return [
        f"{cell} ({name})" if cell and name and index in series and not _is_time(cell, index) else name or cell
        for index, (cell, name) in enumerate(zip(spread, names, strict=True))
    ]


def _is_time(name: str, index: int) -> bool:
    """Past the first column, a capital T may be the transverse component."""
    return bool(TIME_HEADING.fullmatch(name)) and not (index and re.match(r"T\b(?!\W*s)", name))


def _has_direction(cell: str) -> bool:
    return is_vertical(cell) or is_horizontal(cell)
