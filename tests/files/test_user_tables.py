"""Tables as users keep them: in workbooks, with columns of their own, in Spanish, pasted together."""

import warnings
import zipfile

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import ROOT
from wallkit.errors import InputError, ValidityWarning
from wallkit.files.grid import read_sheets
from wallkit.files.tables import MissingUnit, read_table
from wallkit.files.text import read_text
from wallkit.squat import read_tests
from wallkit.structures import load_building
from wallkit.text import Wording

FORCES = {"tonf": 9806.65, "kN": 1000.0, "N": 1.0}
MOMENTS = {f"{unit}-m": scale for unit, scale in FORCES.items()}
IN_KN = {"P": "kN", "M2": "kN-m", "M3": "kN-m"}
PIERS = [["TABLE:  Pier Forces"], ["Pier", "P", "M3"], [None, "kN", "kN-m"], ["M1", -400, 500]]
ROW = {"pier": "M1", "P": -400e3, "M3": 500e3}


def forces(path, **options):
    units = {"P": FORCES, "M2": MOMENTS, "M3": MOMENTS}
    return read_table(path, ["pier", "P", "M3"], ["M2"], text=["pier"], units=units, unused=["T"], **options)


@pytest.fixture
def text(tmp_path):
    def write(contents, encoding="utf-8"):
        (tmp_path / "table.csv").write_bytes(contents.encode(encoding))
        return tmp_path / "table.csv"

    return write


@pytest.fixture
def workbook(tmp_path):
    def write(edit=lambda book: None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        edit(book)
        book.save(tmp_path / "book.xlsm")
        return tmp_path / "book.xlsm"

    return write


def hide_old(book):
    book["Old"].sheet_state = "hidden"


def test_the_sheet_is_found_without_reading_the_others_whole(workbook, tmp_path):
    path = workbook(Drifts=[["Story", "Drift"], *[[f"S{n}", 0.001] for n in range(5000)]], Mine=PIERS)
    with zipfile.ZipFile(path) as whole, zipfile.ZipFile(tmp_path / "cut.xlsx", "w") as cut:
        for name in whole.namelist():
            cut.writestr(name, whole.read(name)[: -100 if name.endswith("sheet1.xml") else None])
    assert forces(tmp_path / "cut.xlsx") == {4: ROW}
    with pytest.raises(InputError, match="damaged"):
        read_sheets(tmp_path / "cut.xlsx", 1)


def test_one_of_several_sheets_must_be_chosen(workbook):
    path = workbook(hide_old, New=PIERS, Old=[*PIERS[:3], ["M1", -1, 2]])
    with pytest.raises(InputError, match=r"'New', 'Old' \(hidden\)"):
        forces(path)
    assert forces(path, sheet="old")[4]["M3"] == 2000
    with pytest.raises(InputError, match="Did you mean 'New'"):
        forces(path, sheet="Neww")
    assert [(name, len(rows)) for name, rows in read_sheets(path, 1)] == [("New", 4)]


def test_an_old_workbook_is_refused_as_such(text):
    with pytest.raises(InputError, match=r"old \.xls"):
        forces(text("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", "latin-1"))


def test_formatted_far_cells_cost_nothing(workbook):
    def format_far(book):
        for row in range(1, 20_000):
            book["A"].cell(row, 16_384).number_format = "0.00"

    assert forces(workbook(format_far, A=PIERS)) == {4: ROW}
    with pytest.raises(InputError, match="row 4: a value in column 9000"):
        forces(workbook(lambda book: book["A"].cell(4, 9000, "note"), A=PIERS))


def test_a_formula_with_no_result_is_not_an_empty_cell(workbook):
    with pytest.raises(InputError, match=r"row 2, column M2 kN-m: the formula =B2\*2 has no result"):
        forces(workbook(A=[["Pier", "P kN", "M3 kN-m", "M2 kN-m"], ["M1", -400, 500, "=B2*2"]]))


@pytest.mark.parametrize(
    "heading", ["Mu/Mn", "P max", "M2 abs", "Vu", "Pn", "φM3", "|P|", "P", "P (tonf)", "M3", "aux", None]
)
def test_a_user_s_own_column_is_named_and_passed_over(workbook, heading):
    path = workbook(A=[["Pier", heading, "P", "T", "M3"], [None, None, "kN", "kN-m", "kN-m"], ["M1", 7, -400, 1, 500]])
    with pytest.warns(ValidityWarning) as caught:
        table = forces(path)
    name = heading or "unnamed column 2"
    assert table == {3: ROW}
    assert f"not read: {name!r}." in str(caught[0].message)


def test_a_summary_beside_the_table_is_passed_over_but_a_second_table_is_not(workbook):
    header, row = ["Pier", "P kN", "M3 kN-m"], ["M1", -400, 500]
    with pytest.warns(ValidityWarning, match="'Pier', 'P kN'"):
        assert forces(workbook(A=[[*header, None, *header[:2]], [*row, None, "M9", 1]])) == {2: ROW}
    with pytest.raises(InputError, match="two columns are pier"):
        forces(workbook(A=[[*header, None, *header], [*row, None, *row]]))


def test_of_two_other_names_for_a_column_the_first_listed_is_read(text):
    aliases = {"case": "output case, combo"}
    with pytest.warns(ValidityWarning, match="'Combo'"):
        table = read_table(text("Combo,Output Case\nmine,C1"), ["case"], text=["case"], aliases=aliases)
    assert table == {2: {"case": "C1"}}


def test_assumed_units_fill_in_for_the_file_s(text):
    path = text("Pier,P,M3 (kN-m)\nM1,-400,500")
    assert forces(path, assumed_units=IN_KN) == {2: ROW}
    with pytest.raises(MissingUnit, match="row 1: column 'P' has no unit"):
        forces(path)


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        ("Pier,P (tonf),M3\nM1,-400,500", "in tonf by its heading, but in kN by the units given"),
        ("Pier,P,M3\n,tonf,tonf-m\nM1,-400,500", "in tonf by the row under it, but in kN"),
        ("Units: Tonf-m\nPier,P,M3\nM1,-400,500", "row 1: it has P in tonf"),
        (",tonf,tonf-m\nPier,P,M3\nM1,-400,500", "row 1: it has P in tonf"),
        ("Pier,P,M3\n,kip,kip-ft\nM1,-400,500", "unknown unit 'kip'"),
        ("Pier,P,M3,M2 (stone-yd)\nM1,-400,500,3", "unknown unit"),
        ("Pier,P,M3,M2 kip-ft\nM1,-400,500,3", "unknown unit"),
        ("Pier,P,M3,P (kN)\nM1,-400,500,400", "two columns are P"),
        ("Pier,P,M3,M22\nM1,-400,500,3", "Did you mean 'M2'"),
        ("Pier,P,M3\nM1,-400,500\nPier,P,M3\n,tonf,tonf-m\nM1,-400,500", "row 3: .*in tonf"),
        ("Pier,P,M3\nM1,-400,500\n,tonf,tonf-m\nM1,-400,500", "row 3, column Pier"),
        ("Pier,P,M3\nM1,-400,500\nM2\nM1,-400,500", "row 3, column P"),
        ("Pier,P,M3,M2\nM1,-400,500,\nM1,-400,1,500,", "row 3: 5 cells under 4"),
        ("Pier;P;M3\nM1;0.1069;-1.234.567\n", "thousands separators that other cells use"),
    ],
)
def test_what_could_be_misread_is_refused(text, contents, words):
    with pytest.raises(InputError, match=words):
        forces(text(contents), assumed_units=IN_KN)


def test_pasted_tables_each_keep_their_own_order_and_units(text):
    first = "Pier;P;M3\n;kN;kN-m\nM1;-400;500\n"
    table = forces(text(f"{first}\nTABLE: Pier Forces\nM3;M2;Pier;P\nN-m;N-m;;tonf\n7;8;M2;-1\n"))
    assert table == {3: ROW, 8: {"pier": "M2", "P": -9806.65, "M3": 7, "M2": 8}}
    with pytest.raises(MissingUnit, match="row 4"):
        forces(text(f"{first}Pier;P;M3\nM2;-1;7\n"))


@pytest.mark.parametrize(
    ("rows", "moment"),
    [
        ("A,-374,388\nB,-231,1.500", None),
        ("A,-374,388\nB,-231,1.525", None),
        ("A,-374.2,388.3\nB,-231.8,1.500", None),
        ("A;-374;388\nB;-231;1,500", None),
        ("A;-374,2;388\nB;-231;1.525", None),
        ("A,-374.2,388.3\nB,-231.8,1.525", 1.525),
        ("A,-374.200,388.300\nB,-231.000,1.500", 1.5),
        ("A;-374,2;388\nB;-231;1,500", 1.5),
        ("A,-374,388\nB,-231,1.5000", 1.5),
        ("A,-374,388\nB,-231,412.375", 412.375),
    ],
)
def test_three_decimals_or_thousands(text, rows, moment):
    path = text(rows[1].join(["Pier", "P (tonf)", "M3 (tonf-m)\n"]) + rows)
    if moment is None:
        with pytest.raises(InputError, match=r"row 3, column M3 \(tonf-m\): .* could mean"):
            forces(path)
    else:
        assert forces(path)[3]["M3"] == approx(moment * 9806.65)


@settings(max_examples=300)
@example([0, 1_000_001], 3, ",", ". ", False, "utf-8")
@given(
    st.lists(st.integers(-15_000_000, 15_000_000), min_size=2, max_size=6),
    st.integers(0, 3),
    st.sampled_from([",", ";", "\t", "|"]),
    st.sampled_from([".", ".,", ". ", ",", ",.", ", "]),
    st.booleans(),
    st.sampled_from(["utf-8", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"]),
)
def test_a_number_is_read_rightly_or_refused(tmp_path, thousandths, decimals, delimiter, marks, pad, encoding):
    values = [round(each / 1000, decimals) for each in thousandths]
    shown = [f"{value:,.{decimals}f}" for value in values]
    shown = [cell.rstrip("0").rstrip(".") if decimals and not pad else cell for cell in shown]
    cells = [cell.translate({ord("."): marks[0], ord(","): marks[1:]}) for cell in shown]
    rows = [["Pier", "P (tonf)", "M3 (N-m)"], *(["Ñuñoa", f'"{cell}"', "0"] for cell in cells)]
    (tmp_path / "t.csv").write_bytes("\n".join(map(delimiter.join, rows)).encode(encoding))
    try:
        table = forces(tmp_path / "t.csv")
    except InputError as error:
        assert "could mean" in str(error)
    else:
        assert [row["P"] / 9806.65 for row in table.values()] == approx(values)
        assert table[2]["pier"] == "Ñuñoa"


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850", "utf-16-be"])
@pytest.mark.parametrize(
    "words", ["Muro Ñ1", "Viña", "Rotación (°)", "Área tributaria", "Núcleo", "cuantía", "Bogotá y Medellín"]
)
def test_spanish_in_any_code_page(text, words, encoding):
    assert read_text(text(f"name;{words};1", encoding), 1) == f"name;{words};1"


@pytest.mark.parametrize("words", ["f’c", "O’Higgins", "M1 – M2", "M1–M2", "“A”", "axial\xa0load", "N° 1", "eje—3"])
def test_windows_punctuation_is_not_taken_for_a_mac_s_letters(text, words):
    assert read_text(text(words, "cp1252"), 1) == words


def test_utf_8_with_a_piece_from_windows(tmp_path):
    (tmp_path / "t").write_bytes("Ñuñoa, ".encode() + "Viña".encode("cp1252"))
    assert read_text(tmp_path / "t", 1) == "Ñuñoa, Viña"


SQUAT = (
    "name;height_mm;length_mm;thickness_mm;fc_mpa;vertical_steel_pct;vertical_fy_mpa;horizontal_steel_pct;"
    "horizontal_fy_mpa;axial_load_kn;measured_shear_kn\n"
)
SQUAT_ROW = "Muro Ñ1;1500;2000;150;25,5;0,25;420;0,25;420;1250;950\n"
SPANISH = (
    "Muro;Altura (m);Largo [cm];Espesor mm;f'c (kgf/cm²);Cuantía vertical (%);fy vertical (MPa);ρh (%);fyh (N/mm2);"
    "Carga axial (tonf);Corte medido (kN);Curvatura\n"
    "Muro Ñ1;1,5;200;150;260,0276;0,25%;420;0,25;420;127,46453;950;Simple"
)


@pytest.mark.parametrize(
    ("contents", "encoding"),
    [
        (SQUAT.replace("axial_load_kn", "carga_axial_kn") + SQUAT_ROW, "utf-8"),
        (SQUAT + SQUAT_ROW, "mac_roman"),
        (SQUAT + ";mm;mm;mm;MPa;%;MPa;%;MPa;kN;kN\n" + SQUAT_ROW, "utf-8"),
        (SQUAT + "-;[mm];[mm];[mm];[MPa];[%];[MPa];[%];[MPa];[kN];[kN]\n" + SQUAT_ROW, "utf-8"),
        (SPANISH, "utf-16"),
    ],
)
def test_a_table_of_squat_walls(text, contents, encoding):
    (wall,) = read_tests(text(contents, encoding))
    assert (wall.name, wall.double_curvature) == ("Muro Ñ1", False)
    found = wall.height, wall.length, wall.fc, wall.vertical_ratio, wall.horizontal_fy, wall.axial_load
    assert found == approx((1.5, 2, 25.5e6, 0.0025, 420e6, 1250e3))


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        (SQUAT + ";cm;cm;cm;MPa;%;MPa;%;MPa;kN;kN\n" + SQUAT_ROW, "in mm by its heading, but in cm"),
        (SQUAT.replace("axial_load_kn", "Carga axial") + SQUAT_ROW, "'Carga axial' has no unit"),
        (SQUAT.replace("axial_load_kn", "Carga axial (kip)") + SQUAT_ROW, "unknown unit 'kip'"),
        (SQUAT.replace("axial_load_kn", "Carga axil (kN)") + SQUAT_ROW, "Did you mean 'axial_load_kn'"),
        (SQUAT + SQUAT_ROW.replace(",", ".").replace("1250", "1.250"), "could mean 1250"),
    ],
)
def test_a_doubtful_table_of_squat_walls(text, contents, words):
    with pytest.raises(InputError, match=words):
        read_tests(text(contents))


def test_a_cell_shown_as_a_percentage_is_read_as_shown(workbook):
    def as_percent(book):
        book["A"]["F2"].number_format = "0.00%"

    rows = [SQUAT.strip().split(";"), ["M", 1500, 2000, 150, 25, 0.0515, 420, 0.25, 420, 0, 950]]
    (wall,) = read_tests(workbook(as_percent, A=rows))
    assert (wall.vertical_ratio, wall.horizontal_ratio) == approx((0.0515, 0.0025))


@pytest.mark.parametrize(
    "contents",
    [
        "name,section,x_m,y_m,Rotación (°)\n01,straight,5.125,3,270",
        "Muro;Sección;X (cm);Y (m);Ángulo de giro;¿Espejado?\n01;straight;512,5;3;270;No",
        "Nombre\tSección\tx\ty\tGiro\n\t\tm\tm\tº\n01\tstraight\t5,125\t3\t270",
    ],
)
def test_a_table_of_walls(text, contents):
    (wall,) = load_building(ROOT / "examples/building.yaml", text(contents)).walls
    assert (wall.name, wall.placement.x, wall.placement.rotation) == ("01", approx(5.125), 270)


def test_a_real_export_is_read_as_python_reads_it():
    if not (path := ROOT.parent / "shared/etabs/tower-26-pier-forces.csv").exists():
        pytest.skip("ETABS's table is not ours to redistribute, and ../shared is absent.")
    with warnings.catch_warnings(action="ignore"):
        table = forces(path, assumed_units={"P": "N", "M2": "N-m", "M3": "N-m"})
    lines = [line.split(",") for line in path.read_text(encoding="utf-8").splitlines()[1:]]
    assert [(row["P"], row["M3"]) for row in table.values()] == [(float(row[4]), float(row[9])) for row in lines]


def test_a_refusal_in_spanish_keeps_the_user_s_names(workbook):
    path = workbook(Notes=[["x"]], wall=[["Pier", "P kN", "M3 kN-m"], ["M1", "Roof", 500]])
    with pytest.raises(InputError) as caught:
        forces(path)
    assert Wording("es").say(caught.value) == (
        f"{path}, hoja 'wall', fila 2, columna P kN: 'Roof' no es un número. Escriba allí solo un número, sin unidad."
    )
