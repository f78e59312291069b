import contextlib
import csv

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from wallkit.errors import InputError, ValidityWarning
from wallkit.records import gather_records, read_components, read_record
from wallkit.text import Wording
from wallkit.units import g

AT2_HEAD = "PEER NGA RECORD\nSomewhere, 1/1/2000, Station G, 90\nACCELERATION TIME SERIES IN UNITS OF G\n"


@pytest.mark.filterwarnings("ignore:.*CQUET.*Correct its baseline")
def test_real_files_match_their_manifest(shared_records):
    with (shared_records / "MANIFEST.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) >= 20
    for row in rows:
        component = None if "column" in row["format"] else row["component"]
        units = row["units"] if "Sylmar" in row["file"] else None
        record = read_record(shared_records / row["file"], component=component, units=units)
        expected = float(row["dt_s"]), int(row["npts"]), float(row["pga_g"])
        assert (record.dt, len(record.acceleration), record.pga / g) == approx(expected, rel=1e-3), row["file"]
        assert record.component == (component or "")


@pytest.mark.filterwarnings("ignore:.*INTC holds only zeros")
def test_downloads_match_their_published_peaks_and_whole_lengths(shared_records):
    whole = {"curico": 18_001, "stgomaipu": 16_701, "vinacentro": 12_502}
    with (shared_records.parent / "downloads.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["pga_g"]]
    assert len(rows) >= 30
    for row in rows:
        units = None if row["units"] == "in the file" else row["units"]
        found = read_components(shared_records.parent / "downloads" / row["file"], units=units)
        peaks = sorted(record.pga / g for record in found if record.component != "V")
        # El Salto is published as 0.351 g, while its file's own header says 0.353.
        assert peaks == approx(sorted(map(float, row["pga_g"].split())), abs=0.002), row["file"]
        if "parte" in row["file"]:
            assert {len(record.acceleration) for record in found} == {whole[row["file"].partition("100")[0]]}


@pytest.mark.parametrize("share", [0.02, 0.2, 0.5, 0.9, 0.999])
def test_a_real_file_cut_short_is_refused(shared_records, tmp_path, share):
    for path in shared_records.iterdir():
        if path.suffix in (".AT2", ".v1", ".v2", ".V2", ".V2A", ".anc") or "HNE" in path.name:
            (tmp_path / "cut").write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
            with pytest.raises(InputError):
                read_components(tmp_path / "cut")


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
        ("n,t,a\n1,0,0.1\n2,0.01,-0.25\n3,0.02,0.05\n", {"units": "g"}),
        ("time (ms),acc (g),vel (cm/s)\n0,0.1,1\n10,-0.25,2\n20,0.05,1\n", {}),
        ("t L T\ns gal g\n0 9 0.1\n0.01 9 -0.25\n0.02 1 0.05\n", {"component": "t"}),
        ("dt = 0.01\nVertical (g);N-S (g)\n1;0,1\n0;-0,25\n1;0,05\n", {}),
        ("note,a (g),UD (g),time\nok,0.1,,0\n,-0.25,,0.01\nfine,0.05,,0.02\n", {}),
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
        ("acc (µm/s2)\n0.1\n0.2\n", {"dt": 0.01}, "Give its units"),
        ("peak 0.2 (g)\nor cm/s2; dt = 0.01\n100\n200\n", {"dt": 0.01}, "one unit"),
        ("NaN\n0.1\n0.2\n", {"units": "g", "dt": 0.01}, "line 1: 'NaN'"),
        ("0.1\n0.2\n#N/A\n0.2\n", {"units": "g", "dt": 0.01}, "line 3"),
        ("0.1\n0.2\n\n0.2\n", {"units": "g", "dt": 0.01}, "line 3 holds no value"),
        ("time a\n0 .1\n.01 .2\n.01 .1\n.02 .1\n", {"units": "g"}, "goes from 0.01 to 0.01"),
        ("0 .1 .2\n.01 .2 .3\n", {"units": "g"}, "holds column 2, column 3. Name"),
        ("0 .1 .2\n.01 .2\n", {"units": "g"}, "line 2: 2 values after rows of 3"),
        (".3 .1 .2 .1 .2\n.1 .2 .3 .1 .2\n", {"units": "g", "dt": 0.01}, "one series that runs across"),
        ("t;a\n0;980,5\n0,01;1.250\n", {"units": "cm/s2"}, "line 3: 1.250 could mean"),
        ("t,UD\n0,0.1\n0.01,0.2\n", {"units": "g"}, "only the vertical UD"),
        ("t,NS\n0,0.1\n0.01,0.2\n", {"units": "g", "component": "EW"}, "no component 'EW'. It holds NS"),
        ("Period (s),Sa (g)\n0,0.1\n0.01,0.2\n", {}, "of a spectrum"),
        ("t (s),v (cm/s)\n0,0.1\n0.01,0.2\n", {"units": "g"}, "not of acceleration"),
        ("UNITS: cm/s\n0.1\n0.2\n", {"units": "g", "dt": 0.01}, "not of acceleration"),
        ("0.1 " * 6000, {}, "over 20,000 characters"),
        ("t,a\nabout 0.00,0.1\n0.01,0.2\n0.02,0.1\n", {"units": "g"}, "above line 3, may be a damaged row"),
        ("t;a\nabout 0;0;\n0.01;0.2\n0.02;0.1\n", {"units": "g"}, "above line 3, may be a damaged row"),
        ("t;a;b\n0;;1\n0.01;0.2;1\n0.02;0.1;2\n", {"units": "g"}, "line 2: 2 values after rows of 3"),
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


@pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")
@given(st.text("0123456789.,;-e \n#gdt=", max_size=60))
def test_any_text_is_a_sound_record_or_a_refusal(read, text):
    with contextlib.suppress(InputError):
        assert 0 < read(text, units="cm/s2", dt=0.01).pga < 20 * g


def test_uneven_steps_are_resampled_with_a_notice(read):
    with pytest.warns(ValidityWarning, match="uneven time steps, from 0.01 to 0.02 s. It is resampled at 0.01"):
        record = read("0 1\n.01 2\n.02 1\n.04 3\n.05 0\n", units="m/s2")
    assert (record.dt, *record.acceleration) == approx((0.01, 1, 2, 1, 2, 3, 0))


def test_an_offset_gets_a_notice(read):
    with pytest.warns(ValidityWarning, match="mean of 0.1 g"):
        read("0.6\n-0.4\n" * 300, units="g", dt=0.01)


def test_a_workbook_and_a_folder(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Viña"], [], ["t (s)", "NS (g)", "EW (gal)", "Z (g)"], [0, 1.125, 5, 1], [0.02, "-0,5", 7, 1]]:
        book.active.append([None, *row])
    book.save(tmp_path / "vina.dat")
    found = gather_records("Sylmar 360", tmp_path)
    assert list(found) == ["Sylmar 360", "vina NS", "vina EW"]
    assert (found["vina NS"].dt, *found["vina NS"].acceleration / g) == approx((0.02, 1.125, -0.5))
    assert found["vina EW"].pga == approx(0.07)


def save_sheets(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_every_sheet_that_holds_a_record_is_read(tmp_path):
    def motion(peak):
        return [["t (s)", "acc (g)"], *([n / 100, peak * (-1) ** n] for n in range(30))]

    path = save_sheets(
        tmp_path / "a.xlsx", Notes=[["Made up"], [1], [2]], V=motion(0.1), NS=motion(0.2), EW=motion(0.3)
    )
    assert [each.pga / g for each in read_components(path)] == approx([0.1, 0.2, 0.3])
    assert read_record(path, component="EW").pga / g == approx(0.3)
    with pytest.warns(ValidityWarning, match="NS acc is taken"):
        assert read_record(path).pga / g == approx(0.2)
    with pytest.raises(InputError, match="only the vertical"):
        read_record(save_sheets(path, Vertical=motion(0.1)))
    with pytest.warns(ValidityWarning, match="without its sheet NS: line 32"):
        read_record(save_sheets(path, NS=[*motion(0.2), [0.3, "x"]], EW=motion(0.3)))


def test_two_different_records_of_one_name_are_refused(tmp_path):
    for suffix, peak in [("txt", 0.1), ("dat", 0.2)]:
        (tmp_path / f"a.{suffix}").write_text(f"0 {peak}\n0.01 -0.05")
    with pytest.raises(InputError, match="Two records are called a"):
        gather_records(files=tmp_path, units="g")


def test_a_refusal_in_spanish_keeps_the_user_s_names(read):
    with pytest.raises(InputError) as caught:
        read("t,record\n0,0.1\n0.01,0.2\n", units="g", component="Roof")
    assert Wording("es").say(caught.value).endswith("motion.txt: no tiene la componente 'Roof'. Contiene record.")


def test_a_description_in_spanish_keeps_the_user_s_names(read):
    record = read("Station: Roof\nt (s),acc (g),strain\n0,0.1,1\n0.01,-0.2,2\n0.02,0.1,1\n")
    assert Wording("es").say(record.description) == "Roof. Se omite: strain"
