"""Numbers in YAML and in tables that have one likely reading."""

import pytest

from wallkit.errors import InputError, ValidityWarning
from wallkit.files.tables import read_table
from wallkit.files.yaml import parse_yaml


def parsed(text):
    return parse_yaml(text, lambda place: 1.0)


def test_a_round_rising_pair_is_two_numbers():
    with pytest.warns(ValidityWarning, match="read as two numbers, 25 and 30"):
        assert parsed("fc_mpa: [25,30]") == {"fc_mpa": [25, 30]}


@pytest.mark.parametrize("pair", ["29,42", "30,25", "5,10", "10,050"])
def test_any_other_pair_is_refused(pair):
    with pytest.raises(InputError, match="decimal comma"):
        parsed(f"fc_mpa: [{pair}]")


def test_no_floor_weighs_18375_tonf():
    assert parsed("weight_tonf: 18.375") == {"weight_tonf": 18.375}
    with pytest.raises(InputError, match="could mean 18375"):
        parsed("seismic_weight_tonf: 18.375")


def test_a_ratio_in_percent_is_converted(tmp_path):
    (tmp_path / "a.csv").write_text("length_m;axial_load_ratio (%)\n2;0,5\n")
    (row,) = read_table(tmp_path / "a.csv", ["length_m", "axial_load_ratio"]).values()
    assert row["axial_load_ratio"] == pytest.approx(0.005)
