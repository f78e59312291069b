"""Sentences and tables in another language and unit: what changes, and what must not."""

import pickle

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wallkit.quantities import Text, amount, term
from wallkit.quantities.declared import declarations, quantities, terms
from wallkit.quantities.display import table_html, table_text
from wallkit.quantities.measures import format_value
from wallkit.quantities.tables import for_reading
from wallkit.text import capitalised, joined
from wallkit.workbook import Locale

SPANISH = Locale("es", "kN")
NAMES = st.text() | st.sampled_from(["Roof", "Wall 30 tonf", "M_1", "passes", "{x}", *terms(), *quantities()])


@given(NAMES)
def test_no_name_is_touched(name):
    assert SPANISH.text(Text("Section of {wall}", wall=name)) == f"Sección de {name}"
    frame = pd.DataFrame({name: [1.0]}, pd.Index([name], name="wall")).rename_axis(columns="record")
    for table in (SPANISH.table(frame), for_reading(frame, SPANISH)[0]):
        assert (table.index.item(), table.columns.item(), table.iloc[0, 0]) == (name, name, 1.0)


def test_every_declared_force_converts_and_no_other_number_does():
    numeric = [column for column, declared in quantities().items() if declared.holds == "numbers"]
    converted = Locale("en", "kN").table(pd.DataFrame([dict.fromkeys(numeric, 1.0)]))
    assert converted.iloc[0].tolist() == approx([9.80665 if "tonf" in column else 1 for column in numeric])
    assert list(converted) == [column.replace("tonf", "kn") for column in numeric]


def test_a_table_reads_as_in_a_journal():
    row = {"nominal_moment_tonf_m": 1234.56, "curvature_per_m": 3.783e-4, "steel_strain": 3.783e-4, "shear_tonf": 1e-15}
    frame = pd.DataFrame([row], pd.Index(["flange_in_tension"], name="sense"))
    _, headings, _, cells, key = table_text(frame, "Caption").splitlines()
    assert headings.split() == ["M_n", "(tonf·m)", "φ", "(1/km)", "ε_s", "V", "(tonf)"]
    assert cells.split() == ["flange", "in", "tension", "1235", "0.3783", "0.0003783", "0"]
    assert key.startswith("M_n: nominal moment; φ: curvature")
    assert "<th>Sentido</th><th>M<sub>n</sub> (kN·m)</th>" in table_html(frame, "", SPANISH)


@given(st.floats(1e-30, 1e30) | st.floats(-1e30, -1e-30))
def test_a_number_keeps_four_figures_and_cannot_break_over_lines(number):
    text = format_value(number)
    assert "e" not in text and " " not in text
    plain = text.replace("×10", "e").translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    assert float(plain) == approx(number, rel=5.001e-4, abs=0)


@pytest.mark.parametrize(
    "carried",
    [
        lambda text: pickle.loads(pickle.dumps(text)),
        lambda text: str(ValueError(text)),
        lambda text: text.encode().decode(),  # As pyarrow does to a table's cells.
    ],
)
def test_a_sentence_survives_being_carried(carried):
    sentence = joined(", ", [capitalised(term("flange_in_tension")), Text("{load}", load=amount(9806.65, "tonf"))])
    assert sentence == "Flange in tension, 1 tonf"
    assert SPANISH.table(pd.DataFrame({"note": [carried(sentence)]})).iloc[0, 0] == "Ala traccionada, 9.807 kN"


def test_a_column_of_the_user_s_own_keeps_its_name_but_for_its_unit():
    frame = pd.DataFrame({"my_load_tonf": [1.0], "Load (tonf)": [1.0], "my_ratio": [1.0]})
    assert SPANISH.table(frame).iloc[0].to_dict() == approx(
        {"my_load_kn": 9.80665, "Load (kN)": 9.80665, "my_ratio": 1}
    )


def test_what_is_not_a_force_of_the_user_s_is_left_alone():
    frame = pd.DataFrame({"bars_per_m": [5.0], "flexibility_cm_per_tonf": [1.0], "Price (USD/tonf)": [2.0]}, ["M1"])
    assert for_reading(frame, SPANISH)[0].equals(frame)
    assert "M1" in table_text(frame, "") and "<th>M1</th>" in table_html(frame, "")


def test_a_force_converts_under_a_heading_of_two_levels():
    frame = pd.DataFrame({"wall": ["a", "a"], "pull_tonf": [100.0, 200.0]}).groupby("wall").agg(["mean", "max"])
    for table in (frame, frame.swaplevel(axis=1)):
        assert Locale("en", "kN").table(table).iloc[0].tolist() == approx([150 * 9.80665, 200 * 9.80665])


def test_an_everyday_key_has_a_study_s_meaning_only_in_that_study():
    frame = pd.DataFrame({"ratio": [1.0], "phi": [1.0]})
    assert list(for_reading(frame, Locale())[0]) == ["Ratio", "φ"]
    assert list(for_reading(frame, Locale(study="ulloa2013"))[0]) == ["Predicted / measured", "φ"]
    assert {row["key"] for row in declarations("studies")} <= {each.key for each in quantities().values()}
