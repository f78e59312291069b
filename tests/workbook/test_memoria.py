"""The calculation report, its workbook, and `wallkit check`."""

import html
import re
import signal
import sys
import warnings
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

from tests.assessment.drawn import BARS, block
from wallkit.assessment import assess
from wallkit.errors import InputError
from wallkit.structures import load_building, parse_building, save_building
from wallkit.text import Text
from wallkit.units import tonf
from wallkit.workbook import EXAMPLES, Locale, cli, write_memoria
from wallkit.workbook.memoria import page, workbook
from wallkit.workbook.memoria.tables import Column, Table

NAME = '</style><b>"Ñuñoa" & $x$'
LONE_WALL = {
    "format_version": 1,
    "storeys": [{"count": 3, "height_m": 2.5, "weight_tonf": 100}],
    "concrete": {"fc_mpa": 30},
    "steel": {"fy_mpa": 420},
    "sections": {
        "A": {
            "shape": "rectangular",
            "web": {"length_m": 5, "thickness_m": 0.3, "mesh": {"diameter_mm": 12, "spacing_mm": 200}},
        }
    },
    "walls": [{"name": "=1+1", "section": "A", "axial_load_tonf": 100}],
}


@pytest.fixture(autouse=True)
def without_pictures(monkeypatch, request):
    """The figures are still made. Painting them takes most of the time, so one test does it."""
    if "painted" not in request.node.name:
        monkeypatch.setattr(page, "_picture", lambda *_: "")


@pytest.fixture(scope="module")
def result():
    """The wall A has no bars, and L has too few."""
    building = block(3, bars={"Web": BARS, "Flange": BARS, "L": {"mesh": "2x8@400", "horizontal": "2x8@400"}})
    return assess(replace(building, name=NAME))


@pytest.fixture(scope="module")
def lone():
    return assess(parse_building(LONE_WALL))


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", re.sub("</?sub>", "", markup))).split())


def first_page(path):
    return words(path.read_text(encoding="utf-8").split('<section class="first">')[1].split("</section>")[0])


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_painted_report_has_the_verdict_the_code_s_numbers_and_every_check(result, tmp_path):
    warned = replace(result, warnings=[Text("Too thin, {number}.", number=number) for number in range(40)])
    report, sheets = write_memoria(warned, tmp_path / "new" / "m.html", locale=Locale("en", "kN"))
    markup, first = report.read_text(encoding="utf-8"), first_page(report)
    text, checks = words(markup), [check for own in result.checks.values() for check in own]
    assert f"FAILS Checks that fail: {len(result.failures)} of" in first
    assert all(each in first for each in (NAME, "It has no bars", "And 37 more", *result.caveats))
    assert "Not checked at all: A/L1" in text
    assert all(warning in text for warning in warned.warnings)
    assert NAME not in markup and "tonf" not in text
    assert set(re.findall(r'(?:src|href)="(.{5})', markup)) == {"data:", "#sect", "m.xls"}
    # Zone 2, soil B and category II: I S A_0 / g is 0.3, and C_max is 0.35 of that.
    weight = sum(result.building.floor_weights) / 1000
    for clause, expected in (("6.3.7.1", 0.3 * weight / 6), ("6.3.7.2", 0.35 * 0.3 * weight)):
        assert float(re.search(rf"{clause} ([\d.]+) kN", text)[1]) == approx(expected, rel=1e-3)
    assert "G30 30.0 25743" in text  # 4700 √30
    worst = max((check for check in checks if not check.detail and not check.trigger), key=lambda check: check.usage)
    assert all(words(Locale("en", "kN").say(line).replace("_", "")) in text for line in worst.working())

    sheet = openpyxl.load_workbook(sheets)["Checks"]
    rows = list(sheet.values)[1:]
    assert (len(rows), sheet.freeze_panes, sheet.auto_filter.ref) == (len(checks), "A2", f"A1:K{len(checks) + 1}")
    assert [row[9] for row in rows].count("FAILS") == len(result.failures)
    forces = sorted(check.demand / 1000 for check in checks if check.unit == "tonf")
    assert sorted(row[5] for row in rows if row[7] == "kN") == approx(forces)
    assert all(row[8] == approx(row[5] / row[6]) for row in rows if isinstance(row[8], float))


def test_the_strains_stand_under_their_own_headings(result, tmp_path):
    report, sheets = write_memoria(result, tmp_path / "m.html", figures=False)
    demands = [demand for member in result.members if member.leg for demand in member.leg.strains.values()]
    worst = max(demands, key=lambda demand: demand.state.concrete_strain)
    state = worst.state
    expected = [worst.axial_load / tonf, 1e3 * worst.curvature, state.neutral_axis_depth, 100 * state.concrete_strain]
    headings, first, *_ = openpyxl.load_workbook(sheets)["Strains"].values
    assert [re.search(r"\((.*)\)", each)[1] for each in headings[3:7]] == ["tonf", "1/km", "m", "%"]
    assert first[3:7] == approx(expected)
    assert "{:.0f} {:.2f} {:.2f} {:.3f}".format(*expected) in words(report.read_text(encoding="utf-8"))


def test_a_building_with_no_plan_is_no_pass_and_its_names_are_inert(lone, tmp_path):
    report, sheets = write_memoria(lone, tmp_path / "m.html", locale=Locale("es"))
    assert Locale("es").say(lone.verdict) == Locale("es").text("incomplete")
    assert Locale("es").say(lone.omitted[0][2]) in first_page(report)
    assert "=1+1" in [row[0] for row in openpyxl.load_workbook(sheets).worksheets[1].values]
    with zipfile.ZipFile(sheets) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_only_our_own_files_are_replaced_and_a_failure_leaves_them_whole(lone, tmp_path, monkeypatch):
    report, sheets = write_memoria(lone, tmp_path / "m.html")
    write_memoria(replace(lone, warnings=["Second"]), report)
    assert "Second" in first_page(report) and set(tmp_path.iterdir()) == {report, sheets}

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    before = snapshot(tmp_path)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="Cannot write"):
        patch.setattr("wallkit.workbook.memoria.workbook.write_workbook", full_disk)
        write_memoria(lone, report)
    assert snapshot(tmp_path) == before

    openpyxl.load_workbook(sheets).save(sheets)
    assert not workbook.is_ours(sheets)
    (tmp_path / "mine.html").write_text("Mine")
    before = snapshot(tmp_path)
    for name, message in (("m.html", "m.xlsx is not as"), ("mine.html", "mine.html is not as"), ("m.pdf", "in .html")):
        with pytest.raises(InputError, match=message):
            write_memoria(lone, tmp_path / name)
    assert snapshot(tmp_path) == before


def test_a_cut_list_says_so_and_keeps_a_wall_s_rows_together():
    table = Table("", [Column("", look="group")], [("A",), ("A",), ("B",), ("B",), ("C",)])
    assert (table.first(3).rows, table.first(5).cut) == ([("A",), ("A",)], "")
    assert "2 of 5" in table.first(3).cut


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, and gives its status and what it printed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.delenv("WALLKIT_LANGUAGE", raising=False)

    def check(*arguments):
        monkeypatch.setattr(sys, "argv", ["wallkit", "check", *map(str, arguments)])
        with warnings.catch_warnings(), pytest.raises(SystemExit) as ended:
            cli.main()
        return ended.value.code, *capsys.readouterr()

    return check


def test_a_building_is_designed_saved_and_reported(check, tmp_path):
    save_building(replace(block(2), site=None), source := tmp_path / "b.yaml")
    original = source.read_bytes()
    (tmp_path / "output").mkdir()
    (tmp_path / "output" / "b-designed.yaml").write_bytes(original)
    status, out, _ = check(source, "--design", "--site", 3, "b", "II")
    designed = load_building(tmp_path / "output" / "b-designed.yaml")
    assert (status, designed.site.zone, source.read_bytes()) == (0, 3, original), out
    assert {name for name, _ in designed.layout.wall_bars} == {"A", "Web", "Flange", "L.1", "L.2"}
    assert (tmp_path / "output" / "b-designed-earlier-1.yaml").read_bytes() == original
    assert "PASSES" in first_page(tmp_path / "output" / "b-memoria.html") and "b-memoria.xlsx" in out


def test_save_may_put_the_bars_in_the_input_file(check, tmp_path):
    save_building(block(1), source := tmp_path / "b.yaml")
    source.write_text(f"# Mine\n{source.read_text()}")
    assert check(source, "--design", "--save", source)[0] in (0, 3)
    assert source.read_text().startswith("# Mine") and load_building(source).layout.wall_bars
    assert {path.name for path in (tmp_path / "output").iterdir()} == {"b-memoria.html", "b-memoria.xlsx"}


def test_a_workbook_alone_is_enough_and_its_verdict_is_of_the_piers(check, tmp_path):
    book = openpyxl.Workbook()
    sizes = ["Width Bottom", "Thickness Bottom", "Width Top", "Thickness Top"]
    for rows in (
        [
            ["Story", "Pier", "AxisAngle", *sizes, "CG Bottom X", "CG Bottom Y", "CG Bottom Z", "CG Top Z"],
            [None, None, "deg", *["m"] * 8],
            ["1", "P1", 90, 4, 0.25, 4, 0.25, 2, 5, 0, 3],
        ],
        [
            ["Story", "Pier", "Output Case", "Location", "P", "V2", "V3", "M2", "M3"],
            [None, None, None, None, "tonf", "tonf", "tonf", "tonf-m", "tonf-m"],
            ["1", "P1", "1.2D+L+1.4E", "Bottom", -1200, 20, 0, 0, 60],
        ],
    ):
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    status, out, err = check("t.xlsx", "--fc", 30, "--straight-piers", "--out", ".")
    # DS60 allows 0.35 f'c A_g, which needs no bars.
    assert (status, f"{1200 * tonf / (0.35 * 30e6):.2f} of the capacity" in out) == (3, True), out + err
    first = first_page(tmp_path / "t-memoria.html")
    assert all("covers the piers only" in each for each in (out, first))
    assert all("--roof-cm" in each for each in (err, first))


def test_cantilevers_under_a_table_that_lacks_some_are_incomplete(check):
    status, out, _ = check(EXAMPLES / "building.yaml", "--forces", EXAMPLES / "pier-forces.csv", "--roof-cm", 8, 8)
    assert (status, "incomplete" in out) == (4, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--site ZONE SOIL CATEGORY"),
        (["--site", 2, "Z", "II"], "--site: Unknown soil"),
        (["--site", 2, "B", "II", "--critical", 7], "--critical: There is no storey"),
        (["--save", "b.yaml"], "--save goes with --design"),
        (["--units", "kN-m"], "--forces"),
        (["--fc", 3000], "--fc is 3000 MPa"),
        (["--out", "notes.yaml"], "Cannot write notes.yaml"),
        (["--design", "--save", "notes.yaml"], "not a building file"),
        (["--design", "--save", "b.e2k"], "End its name in .yaml"),
    ],
)
def test_a_refusal_is_one_line_before_any_long_work(check, tmp_path, arguments, message):
    save_building(replace(block(1), site=None), tmp_path / "b.yaml")
    (tmp_path / "notes.yaml").write_text("mine: true")
    before = snapshot(tmp_path)
    status, out, err = check("b.yaml", *arguments)
    assert (status, len(err.splitlines()), snapshot(tmp_path)) == (1, 1, before)
    assert message in err and "analysis" not in out
