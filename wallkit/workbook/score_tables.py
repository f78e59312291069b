"""The tables in which a notebook shows its scorecard and its claims."""

from collections.abc import Iterator, Sequence

import pandas as pd

from wallkit.quantities import term
from wallkit.studies import Claim
from wallkit.text import Text, capitalised, joined
from wallkit.workbook.contract import BASES, CLAIMS_COLUMNS, STATUSES


def totals(card: pd.DataFrame) -> pd.DataFrame:
    """The number of rows of each basis and status."""
    counts = pd.crosstab(card["basis"], card["status"]).reindex(columns=STATUSES, fill_value=0)
    shown = counts.reindex([basis for basis in BASES if basis in counts.index])
    shown.loc["all"] = counts.sum()
    return shown.rename_axis(index="basis", columns=None)


def differences(card: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, Text]]:
    """The rows that share each note, with their status and that note."""
    tables = {table: Text("text") if table == "text" else table for table in card["table"]}
    noted = card[~card["status"].isin(["reproduced", "unavailable"])]
    for (status, _), rows in noted.groupby(["status", "note"], sort=False):
        shown = rows.assign(table=rows["table"].map(tables), item=rows["label"])
        caption = joined(". ", [capitalised(term(status)), rows["note"].iloc[0]])
        yield shown[["table", "item", "unit", "published", "computed"]], caption


def claim_rows(source: str, claims: Sequence[Claim], published_case: bool) -> pd.DataFrame:
    """As in claims.csv. Cells are objects, so that a `Text` stays one."""

    def explained(claim: Claim) -> Text:
        if published_case:
            return claim.explanation
        # A cause was found for the published inputs, and may have nothing to do with these.
        own = claim.note if claim.verdict == "fails" else claim.explanation
        return joined(" ", filter(None, [Text("These are not the published inputs."), own]))

    rows = [(source, each.statement, each.published, each.computed, each.verdict, explained(each)) for each in claims]
    return pd.DataFrame(rows, columns=CLAIMS_COLUMNS, dtype=object)
