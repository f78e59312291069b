from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_notebook

from wallkit.errors import InputError
from wallkit.workbook.parameters import convert, declared_parameters


@pytest.mark.parametrize(
    ("value", "default", "expected"),
    [
        ("false", True, False),
        ("3", 1.0, 3.0),
        ("1e-3", 1.0, 0.001),
        ("3", "text", "3"),
        ("0.005", None, 0.005),
        ("[1, 2]", [1, 3], [1, 2]),
        ("2", [1, 3], [2]),
        (r"C:\my records\a #1.AT2", [], [r"C:\my records\a #1.AT2"]),
        ("{path: a.txt, name: CCC}", [], [{"path": "a.txt", "name": "CCC"}]),
        (Path("a.txt"), [], ["a.txt"]),
    ],
)
def test_values_take_the_kind_of_their_default(value, default, expected):
    converted = convert("p", value, default)
    assert (converted, type(converted)) == (expected, type(expected))


@pytest.mark.parametrize(
    ("value", "default"),
    [("6,5", 1.0), ("true", 1.0), ("true", 1), ("2.5", 1), ("no", True), (".nan", 1.0), ("[a", [])],
)
def test_a_value_of_another_kind_is_refused(value, default):
    with pytest.raises(InputError, match="Parameter p"):
        convert("p", value, default)


def test_the_parameters_cell_holds_literals_only():
    def notebook(source):
        return new_notebook(cells=[new_code_cell(source, metadata={"tags": ["parameters"]})])

    assert declared_parameters(notebook("a = 1  # one\nb: list = [2]")) == {"a": 1, "b": [2]}
    with pytest.raises(InputError, match="Move the rest"):
        declared_parameters(notebook("a = 1\nb = 2 * a"))
