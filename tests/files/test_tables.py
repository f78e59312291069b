import contextlib

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wallkit.errors import InputError
from wallkit.files.tables import read_table

CLEAN = [{"name": "Ñuñoa; 1", "length_m": 1250.5, "load_tonf": -0.25}, {"name": "7", "length_m": 3.0}]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "walls.dat"

    def write_and_read(contents):
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return list(read_table(path, ["name", "length_m"], ["load_tonf"], text=["name"]).values())

    return write_and_read


@given(
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "latin-1", "utf-16"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([["name", "length_m", "load_tonf"], [" Name ", "LENGTH (m)", "Load [tonf]"]]),
    st.sampled_from([[], ["Muros, bloque A; rev. 2", ""]]),
    st.booleans(),
)
def test_any_locale_s_file_reads_as_a_clean_one(read, marks, encoding, line_end, header, title, gaps):
    delimiter, decimal = marks
    rows = [header, ['"Ñuñoa; 1"', f"1250{decimal}5", f"-0{decimal}25"], *[["", "", ""]] * gaps, ["7", "3", ""]]
    assert read(line_end.join([*title, *map(delimiter.join, rows), ""]).encode(encoding)) == CLEAN


def test_a_workbook_reads_the_same(read, tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Muros"],
        [],
        [None, "Name", "Length (m)", "load_tonf"],
        [None, "Ñuñoa; 1", 1250.5, "-0,25"],
        [None, 7, 3],
    ):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    assert read((tmp_path / "book.xlsx").read_bytes()) == CLEAN


@pytest.mark.parametrize(
    ("body", "value"),
    [
        ("name,length_m\nA,1.250", 1.25),
        ("name;length_m\nA;1,250", 1.25),
        ("name;length_m\nA;1.250\nB;0.5", 1.25),
        ("name;length_m\nA;1.250,5", 1250.5),
        ('name,length_m\nA,"1,250.5"', 1250.5),
        ("sep=;\nname;length_m\nA;−1,5E-3", -0.0015),
    ],
)
def test_numbers(read, body, value):
    assert read(body)[0]["length_m"] == value


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("name;length_m\nA;2,5\nB;1.250", "row 3, column length_m: 1.250 could mean 1250 or 1.25"),
        ("name\tlength_m\tload_tonf\nA\t5\t1,250", "could mean"),
        ('name,length_m,load_tonf\nA,5,"1,250"', "could mean"),
        ("name,length_m\nA,2,5", "3 cells under 2 headings"),
        ("name,length_m\nA,5 m", "'5 m' is not a number"),
        ("name,length_m\nA,nan", "not a number"),
        ("name,length_m\nA,", "row 2, column length_m: the cell is empty"),
        ("name,length_m,laod_tonf\nA,5,3", "Did you mean 'load_tonf'"),
        ("name,length_m,Length m\nA,5,3", "two columns"),
        ("name\nA", "no length_m"),
        ("name,length_m\n", "0 rows"),
        ("", "is empty"),
        ('name,length_m\n"A,5\nB,6', "quotation"),
    ],
)
def test_refusals(read, body, words):
    with pytest.raises(InputError, match=words):
        read(body)


@given(
    st.binary(max_size=200) | st.text('name,length_m;"\n\t.0123 -e', max_size=80).map(lambda t: "name;length_m\n" + t)
)
def test_nothing_crashes_it(read, contents):
    with contextlib.suppress(InputError):
        assert all(abs(row["length_m"]) < float("inf") for row in read(contents))
