from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_notebook

from wallkit.errors import InputError
from wallkit.workbook.job import Job
from wallkit.workbook.parameters import convert, declared_parameters
from wallkit.workbook.sweeps.grid import grid_cases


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
        ("1.250", 1.0, 1.25),
        ("[1,3]", [1, 3], [1, 3]),
        ("[1,2,4]", [0.5], [1, 2, 4]),
        ("[0.5,1]", [0.5], [0.5, 1]),
        ("[01, 1.10, no]", ["a"], ["01", "1.10", "no"]),
        ("{path: 2010-02-27, name: 01, dt_s: 0.01}", [], [{"path": "2010-02-27", "name": "01", "dt_s": 0.01}]),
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


@pytest.mark.parametrize(
    ("name", "value", "default"),
    [
        ("axial_load_tonf", "1.250", 400.0),
        ("weight", "1.250", 400.0),
        ("weight", "1.250", None),
        ("record_dt_s", "0,005", None),
        ("intensities_g", "0,5", [0.25]),
        ("intensities_g", "[0,5, 1]", [0.25]),
        ("intensities_g", "[0,5,1,5]", [0.25]),
        ("intensities_g", "[0.5; 1]", [0.25]),
        ("counts", "[1,000, 2,000]", [5]),
        ("displacements_cm", "{A: 7,5}", {}),
    ],
)
def test_a_number_with_two_readings_is_refused(name, value, default):
    with pytest.raises(InputError, match=f"Parameter {name}.*(could mean|decimal)"):
        convert(name, value, default)


def swept(tmp_path, line):
    defaults = {"wall_length_m": 6.0, "axial_load_tonf": 400.0, "storeys": 10, "record": "a", "walls": []}
    (tmp_path / "grid.yaml").write_text(line)
    return [
        value
        for case in grid_cases(Job("n", new_notebook(), defaults), tmp_path / "grid.yaml")
        for value in case.values()
    ]


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("wall_length_m: [4.500, 5.125]", [4.5, 5.125]),
        ("wall_length_m:\t[4,6,8]\t", [4, 6, 8]),
        ("storeys: [8,12]", [8, 12]),
        ("walls: [[2,7], [12]]", [[2, 7], [12]]),
        ("record: [01, 1e3, 2010-02-27]", ["01", "1e3", "2010-02-27"]),
    ],
)
def test_a_grid_s_values_with_one_reading(tmp_path, line, values):
    assert swept(tmp_path, line) == values


@pytest.mark.parametrize(
    "line",
    [
        "wall_length_m: [4,5, 6,8]",
        "wall_length_m: [4,5]",
        "wall_length_m: [4, 6,5, 8]",
        "wall_length_m: [4,5; 6,8]",
        "wall_length_m:\n- 4,5",
        "axial_load_tonf: [800, 1.250]",
        "axial_load_tonf: ['1.250']",
        "axial_load_tonf: [800, 1,250]",
    ],
)
def test_a_grid_s_values_with_two(tmp_path, line):
    with pytest.raises(InputError, match=r"grid.yaml: .*(could mean|decimal)"):
        swept(tmp_path, line)


def test_the_parameters_cell_holds_literals_only():
    def notebook(source):
        return new_notebook(cells=[new_code_cell(source, metadata={"tags": ["parameters"]})])

    assert declared_parameters(notebook("a = 1  # one\nb: list = [2]")) == {"a": 1, "b": [2]}
    with pytest.raises(InputError, match="Move the rest"):
        declared_parameters(notebook("a = 1\nb = 2 * a"))
