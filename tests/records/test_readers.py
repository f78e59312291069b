import contextlib
import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wallkit.errors import InputError
from wallkit.records import read_record
from wallkit.units import g

AT2_HEAD = "PEER NGA RECORD\nSomewhere, 1/1/2000, Station G, 90\nACCELERATION TIME SERIES IN UNITS OF G\n"
READABLE = ("Concepcion2010-L.txt", "Northridge_Sylmar_County.dat", "RSN763_LOMAP_GIL067.AT2", "NIS090.AT2")


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, encoding="utf-8", **options):
        (tmp_path / "motion.txt").write_bytes(text.encode(encoding))
        return read_record(tmp_path / "motion.txt", **options)

    return write_and_read


def test_real_files_match_their_manifest_or_are_refused(shared_records):
    with (shared_records / "MANIFEST.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert set(READABLE) <= {row["file"] for row in rows}
    for row in rows:
        path = shared_records / row["file"]
        if row["file"] in READABLE:
            record = read_record(path, units=row["units"] if "Sylmar" in row["file"] else None)
        elif row["format"].startswith("CSN"):
            record = read_record(path, dt=float(row["dt_s"]))
        else:
            with pytest.raises(InputError, match="reads PEER AT2"):
                read_record(path, units="cm/s2", dt=float(row["dt_s"]))
            continue
        expected = float(row["dt_s"]), int(row["npts"]), float(row["pga_g"])
        assert (record.dt, len(record.acceleration), record.pga / g) == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (AT2_HEAD + "NPTS=  3, DT= .0100 SEC\n .1000E+00-.2500E+00\n .5E-01\n", {}),
        (AT2_HEAD + "3  0.0100  NPTS, DT\n0.1 -0.25 0.5D-01", {}),
        ("0.1\n-0.25\n0.05\n", {"units": "g", "dt": 0.01}),
        ("0,1\r\n-0,25\r\n0,05\r\n", {"units": "G", "dt": 0.01}),
        ("# units: g\n# dt = 10 ms\n0.1\n-0.25\n0.05\n", {}),
        ("time (s),acc (g)\n0,0.1\n0.01,-0.25\n0.02,0.05\n", {}),
        ("time_s,accel_g\n0,0.1\n0.01,-0.25\n0.02,0.05\n", {}),
        ("Estación Viña\n\nt;a [g]\n0;0,1\n0,01;-0,25\n;\n0,02;0,05\n", {"encoding": "cp1252"}),
        ("t\ta (cm/seg²)\n0\t98.0665\n0.01\t-245.16625\n0.02\t49.03325\n", {"encoding": "utf-16"}),
        ('"0","0,1"\n"0,01","-0,25"\n"0,02","0,05"\n', {"units": "g", "encoding": "utf-8-sig"}),
    ],
)
def test_one_motion_however_it_is_saved(read, text, options):
    record = read(text, **options)
    assert (record.dt, *(record.acceleration / g)) == approx((0.01, 0.1, -0.25, 0.05))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (AT2_HEAD + "NPTS= 4, DT= .01\n0.1 0.2 0.3", {}, "announces 4 samples but the file holds 3"),
        (AT2_HEAD + "NPTS= 2, DT= .01\n0.1 0.2", {"units": "m/s2"}, "states g"),
        (AT2_HEAD + "NPTS= 2, DT= .01\n0.1 0.2", {"dt": 0.02}, "time step is 0.01"),
        ("a\nb\nVELOCITY TIME SERIES IN UNITS OF CM/S\nNPTS= 2, DT= .01\n1 2", {"units": "g"}, "not of acceleration"),
        ("0.1\n0.2\n", {"dt": 0.01}, "Give its units"),
        ("0.1\n0.2\n", {"units": "g"}, "Give dt"),
        ("0.1\n0.2\n", {"units": "furlongs", "dt": 0.01}, "unknown units"),
        ("acc (g/10)\n0.1\n0.2\n", {"dt": 0.01}, "Give its units"),
        ("peak 0.2 (g)\ncm/s2\n100\n200\n", {"dt": 0.01}, "one unit"),
        ("NaN\n0.1\n0.2\n", {"units": "g", "dt": 0.01}, "line 1: 'NaN'"),
        ("0.1\n0.2\n#N/A\n0.2\n", {"units": "g", "dt": 0.01}, "line 3"),
        ("0.1\n0.2\n\n0.2\n", {"units": "g", "dt": 0.01}, "line 3 holds no value"),
        ("0 .1\n.01 .2\n.02 .1\n.04 .1\n", {"units": "g"}, "line 4: the first of two columns"),
        ("0 .1 .2\n.01 .2 .3\n", {"units": "g"}, "line 1 has 3 values"),
        ("t,a\nabout 0.00,0.1\n0.01,0.2\n0.02,0.1\n", {"units": "g"}, "above line 3, may be a damaged row"),
        ("3\n0.1\n0.2\n0.1\n", {"units": "cm/s2", "dt": 0.01}, "line 1 may be the number of samples"),
        ("", {}, "no series"),
        ("PK\x03\x04\0\0", {}, "not a text file"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, text, options, message):
    with pytest.raises(InputError, match=f"motion.txt.*{message}"):
        read(text, **options)


def test_a_missing_file():
    with pytest.raises(InputError, match=r"nowhere\.AT2 was not found"):
        read_record("nowhere.AT2")


@given(
    st.lists(st.floats(-9, 9), min_size=1, max_size=30),
    st.sampled_from([(" ", "."), ("\t", ","), (";", ","), (",", "."), (", ", ".")]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_columns_round_trip(read, values, marks, line_end):
    values = [1.5, *values]
    lines = (
        marks[0].join(repr(number).replace(".", marks[1]) for number in (i * 0.02, value))
        for i, value in enumerate(values)
    )
    record = read(line_end.join(lines), units="m/s2")
    assert (record.dt, record.acceleration.tolist()) == (0.02, values)


@given(st.text("0123456789.,;-e \n#gdt=", max_size=60))
def test_any_text_is_a_sound_record_or_a_refusal(read, text):
    with contextlib.suppress(InputError):
        assert 0 < read(text, units="cm/s2", dt=0.01).pga < 20 * g
