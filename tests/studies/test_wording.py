"""What a reader of the studies' tables meets: declared headings, and Spanish that leaves names alone."""

import pandas as pd
import pytest

from wallkit.errors import InputError
from wallkit.quantities.declared import WORDS, quantities, terms
from wallkit.quantities.tables import for_reading
from wallkit.studies import PUBLICATIONS, escobar2008, lumio2022
from wallkit.workbook import Locale


@pytest.mark.parametrize("publication", PUBLICATIONS, ids=lambda each: each.key)
def test_every_published_table_can_be_read_in_spanish(publication):
    spanish = Locale("es")
    for number in publication.table_numbers:
        table = publication.table(number).reset_index()
        assert [column for column in table if column not in quantities() and column not in terms()] == []
        worded = [name for name in publication.table(number).index.names if quantities()[name].holds == WORDS]
        spanish.table(table[worded])
    assert spanish.untranslated == set()


def test_a_table_is_in_the_units_that_its_columns_name():
    table = lumio2022.roof_displacement_table({"x": 0.15}, height=30.0)
    assert table.loc["x"].to_dict() == pytest.approx({"roof_displacement_cm": 15, "roof_drift_pct": 0.5})


def test_a_table_with_no_rows_keeps_its_headings():
    table = lumio2022.history_yield_table({})
    assert table.index.names == ["record", "wall", "sense"]
    assert "yield_displacement_cm" in table


def test_a_refusal_and_a_note_read_in_spanish_and_keep_their_names():
    with pytest.raises(InputError) as refusal:
        escobar2008.Facade(groups=(3, 4))
    assert Locale("es").say(refusal.value) == "Los grupos suman 7 pisos, y la fachada tiene 28."
    assert Locale("es").say(lumio2022.missing_records([])["CHHC"]) == (
        "Requiere el registro Christchurch Hospital 2011, del que no se conoce una copia pública. "
        "Si tiene una, agregue a record_files una entrada {path: FILE, name: CHHC}."
    )


def test_an_everyday_key_says_no_more_than_it_does():
    keys = ["phi", "alpha", "eta", "ratio", "count", "floor", "drift_pct", "rotation", "low", "scale", "main"]
    shown, symbols = for_reading(pd.DataFrame([dict.fromkeys(keys, 1.0)]), Locale())
    assert list(shown) == ["φ", "α", "η", "Ratio", "Count", "Floor", "Drift (%)", "Rotation", "Low", "Scale", "Main"]
    assert not symbols
