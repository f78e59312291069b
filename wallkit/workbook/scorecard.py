"""Score computed tables against a publication's, by the lists in its folder under `data/`."""

import math
from collections.abc import Collection, Mapping
from fnmatch import fnmatchcase
from typing import Any

import pandas as pd

from wallkit.quantities.declared import WORDS, in_study, quantities, terms
from wallkit.quantities.measures import UNITS
from wallkit.quantities.tables import stated_unit
from wallkit.studies import Publication
from wallkit.studies.claim import NO_CAUSE
from wallkit.text import Text, joined
from wallkit.workbook.contract import SCORECARD_COLUMNS

NOT_REACHED = Text("Our analysis does not reach this state.")


def score_table(
    publication: Publication,
    number: str,
    computed: Mapping[str, pd.DataFrame],
    missing: Mapping[str, str],
    partial: Collection[str] = (),
) -> pd.DataFrame:
    """A row for each published cell in a column of each computed table, which is keyed by how it was computed.

    `missing` maps a row's key, such as a record, or a table's keyword, to what the user must supply for it.
    The tables named in `partial` cover only some rows, and are not scored on the rest.
    Beside the scorecard's columns, `label` is the item as it is shown. Cells are objects, so that a `Text` stays one.
    """
    table = number.split("-")[0]
    lists = {name: _listed(publication, name) for name in ("tolerances", "notes", "basis", "errata")}
    cells = publication.table(number).stack().dropna()
    rows = []
    for way, ours in computed.items():
        values = ours.stack().to_dict()
        for cell, published in cells.items():
            *keys, column = cell
            if column not in ours.columns or (way in partial and cell not in values):
                continue
            quantity, unit, _ = stated_unit(column) or (column, UNITS[""], "")
            item = f"{', '.join(keys)}: {quantity} ({way})".replace("_", " ")
            rule, notes, bases, errata = (_matches(lines, table, item) for lines in lists.values())
            if not rule:
                raise LookupError(f"{publication.key}/tolerances.csv has no line for table {table}, {item}")
            if not rule[0]["tolerance"]:
                continue  # The source repeats it, or it was passed through.
            target = float(errata[0]["corrected"]) if errata else published
            value, tolerance = float(values.get(cell, math.nan)), _relative(rule[0]["tolerance"], target)
            within = abs(value - target) <= tolerance * abs(target)
            needs = [missing[key] for key in (*keys, way) if key in missing]
            if math.isnan(value):
                status, note = ("unavailable", needs[0]) if needs else ("differs", NOT_REACHED)
            else:
                status, note = _judge_corrected(within, target, notes) if errata else _judge(within, notes)
            basis = "fitted" if status == "calibrated" else bases[0]["basis"] if bases else ""
            label = _label(dict(zip(cells.index.names, keys, strict=False)), column, way, publication.key)
            scored = (published, value, tolerance, status, note, basis)
            rows.append((publication.citation, table, item, unit.plain, *scored, label))
    return pd.DataFrame(rows, columns=[*SCORECARD_COLUMNS, "label"], dtype=object)


def _listed(publication: Publication, name: str) -> list[dict[str, Any]]:
    is_absent = name in ("basis", "errata") and not (publication.folder / f"{name}.csv").exists()
    return [] if is_absent else publication.listing(name).to_dict("records")


def _label(keys: Mapping[str, str], column: str, way: str, study: str) -> Text:
    declared = quantities()
    row = [_word(key) if name in declared and declared[name].holds == WORDS else key for name, key in keys.items()]
    quantity = in_study(declared[column], study).name if column in declared else _word(column)
    return Text("{row}: {quantity} ({basis})", row=joined(", ", row), quantity=quantity, basis=_word(way))


def _word(keyword: str) -> Text:
    return terms().get(keyword) or Text(keyword.replace("_", " "))


def _relative(tolerance: str, published: float) -> float:
    """A tolerance written as ±0.05 is in the published value's own unit."""
    return float(tolerance[1:]) / abs(published) if tolerance.startswith("±") else float(tolerance)


def _judge(within: bool, notes: list[dict[str, Any]]) -> tuple[str, str]:
    """A note can explain a miss or withdraw a row as calibrated, but never make it `reproduced`."""
    for note in notes:
        if note["status"] in (("calibrated",) if within else ("differs", "erratum")):
            return note["status"], Text(note["note"])
    return ("reproduced", "") if within else ("differs", NO_CAUSE)


def _judge_corrected(within: bool, corrected: float, notes: list[dict[str, Any]]) -> tuple[str, str]:
    """A misprint excuses nothing: ours must meet the corrected value, however near it is to the printed one."""
    first = {note["status"]: Text(note["note"]) for note in reversed(notes)}
    if within:
        outcome = [Text("Ours is within the tolerance of the corrected value, {corrected:g}.", corrected=corrected)]
    else:
        miss = Text("Ours misses the corrected value, {corrected:g}.", corrected=corrected)
        outcome = [miss, first.get("differs", NO_CAUSE)]
    return "erratum" if within else "differs", joined(" ", filter(None, [first.get("erratum"), *outcome]))


def _matches(lines: list[dict[str, Any]], table: str, item: str) -> list[dict[str, Any]]:
    return [line for line in lines if fnmatchcase(table, line["table"]) and fnmatchcase(item, line["item"])]
