"""Score computed tables against a publication's, by the tolerances and notes in its folder under `data/`."""

import math
from collections.abc import Collection, Mapping
from fnmatch import fnmatchcase
from typing import Any

import pandas as pd

from wallkit.quantities.declared import WORDS, in_study, quantities, terms
from wallkit.quantities.measures import UNITS
from wallkit.quantities.tables import stated_unit
from wallkit.studies import Publication
from wallkit.text import Text, joined
from wallkit.workbook.contract import SCORECARD_COLUMNS

NO_CAUSE = Text("No cause was found.")
NOT_REACHED = Text("Our analysis does not reach this state.")


def score_table(
    publication: Publication,
    number: str,
    computed: Mapping[str, pd.DataFrame],
    missing: Mapping[str, str],
    partial: Collection[str] = (),
) -> pd.DataFrame:
    """A row for each published cell in a column of each computed table, which is keyed by how it was computed.

    `missing` maps a row's key, such as a record, or a table's basis, to what the user must supply for it.
    The tables named in `partial` cover only some rows, and are not scored on the rest.
    Beside the scorecard's columns, `label` is the item as it is shown. Cells are objects, so that a `Text` stays one.
    """
    table = number.split("-")[0]
    tolerances, notes = (publication.listing(name).to_dict("records") for name in ("tolerances", "notes"))
    cells = publication.table(number).stack().dropna()
    rows = []
    for basis, ours in computed.items():
        values = ours.stack().to_dict()
        for cell, published in cells.items():
            *keys, column = cell
            if column not in ours.columns or (basis in partial and cell not in values):
                continue
            quantity, unit, _ = stated_unit(column) or (column, UNITS[""], "")
            item = f"{', '.join(keys)}: {quantity} ({basis})".replace("_", " ")
            rule = _matches(tolerances, table, item)
            if not rule:
                raise LookupError(f"{publication.key}/tolerances.csv has no line for table {table}, {item}")
            if not rule[0]["tolerance"]:
                continue  # The source repeats it, or it was passed through.
            value, tolerance = float(values.get(cell, math.nan)), _relative(rule[0]["tolerance"], published)
            needs = [missing[key] for key in (*keys, basis) if key in missing]
            if math.isnan(value) and needs:
                verdict = "unavailable", needs[0]
            else:
                verdict = _judge(published, value, tolerance, _matches(notes, table, item))
            label = _label(dict(zip(cells.index.names, keys, strict=False)), column, basis, publication.key)
            rows.append((publication.citation, table, item, unit.plain, published, value, tolerance, *verdict, label))
    return pd.DataFrame(rows, columns=[*SCORECARD_COLUMNS, "label"], dtype=object)


def _label(keys: Mapping[str, str], column: str, basis: str, study: str) -> Text:
    declared = quantities()
    row = [_word(key) if name in declared and declared[name].holds == WORDS else key for name, key in keys.items()]
    quantity = in_study(declared[column], study).name if column in declared else _word(column)
    return Text("{row}: {quantity} ({basis})", row=joined(", ", row), quantity=quantity, basis=_word(basis))


def _word(keyword: str) -> Text:
    return terms().get(keyword) or Text(keyword.replace("_", " "))


def _relative(tolerance: str, published: float) -> float:
    """A tolerance written as ±0.05 is in the published value's own unit."""
    return float(tolerance[1:]) / abs(published) if tolerance.startswith("±") else float(tolerance)


def _judge(published: float, computed: float, tolerance: float, notes: list[dict[str, Any]]) -> tuple[str, str]:
    """A note can explain a miss or withdraw a row as calibrated, but never make it `reproduced`."""
    if math.isnan(computed):
        return "differs", NOT_REACHED
    within = abs(computed - published) <= tolerance * abs(published)
    for note in notes:
        if note["status"] in (("calibrated",) if within else ("differs", "erratum")):
            return note["status"], Text(note["note"])
    return ("reproduced", "") if within else ("differs", NO_CAUSE)


def _matches(lines: list[dict[str, Any]], table: str, item: str) -> list[dict[str, Any]]:
    return [line for line in lines if fnmatchcase(table, line["table"]) and fnmatchcase(item, line["item"])]
