import csv
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import ROOT
from wallkit.assessment import assess, read_pier_forces
from wallkit.errors import InputError
from wallkit.sections import nominal_strength
from wallkit.structures import load_building
from wallkit.units import tonf
from wallkit.workbook import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")

FILES = Path(__file__).with_name("piers")
ONE_WALL, EXAMPLE = load_building(FILES / "one-wall.yaml"), load_building(EXAMPLES / "building.yaml")
HEADER = "Story,Pier,Load Case/Combo,Location,P (tonf),V2 (tonf),M3 (tonf-m),V3 (tonf),M2 (tonf-m)"


def assessed(path, building=ONE_WALL, roof=0.05, **options):
    return assess(building, pier_forces=FILES / path, roof_displacements={"x": roof, "y": roof}, **options)


def verdict(result, wall="M1"):
    return result.to_frame().loc[wall]


def check(result, name):
    return next(each for each in result.checks["M1"] if each.name == name)


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    """Writes rows that end at M3."""
    path = tmp_path_factory.mktemp("piers") / "piers.csv"

    def write(*rows):
        path.write_text("\n".join([HEADER, *(f"{row},0,0" for row in rows)]), encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("file", "building", "expected", "ratio", "where"),
    [
        ("basement.csv", ONE_WALL, "FAILS", 2.46, "storey 1, bottom"),
        ("upper-storey-more-compressed.csv", ONE_WALL, "FAILS", 2.46, "Story1, bottom"),
        ("cases-among-combinations.csv", ONE_WALL, "passes", 0.63, "Story1, bottom"),
        ("right.csv", EXAMPLE, "FAILS", 1.04, "Story1, bottom"),
        ("story-spelling.csv", EXAMPLE, "FAILS", 1.04, "Story 1, bottom"),
    ],
)
def test_every_row_that_counts_is_checked(file, building, expected, ratio, where):
    row = verdict(assessed(file, building))
    assert (row["verdict"], row["critical_section"]) == (expected, where) and row["where"].startswith(where)
    assert row["demand_over_capacity"] == approx(ratio, abs=0.006)


def test_rows_that_are_left_out_are_counted_and_named(table):
    (warning,) = assessed("cases-among-combinations.csv").warnings
    assert "2 of 4 rows" in warning and "PP (1 row), SY Max (1 row)" in warning
    (warning,) = assessed(table("1,M1,C1,Bottom,-400,40,500", *["1,M10,C1,Bottom,-400,40,500"] * 2)).warnings
    assert "M10 (2 rows)" in warning


@pytest.mark.parametrize(
    ("file", "units", "forces"),
    [
        ("two-sheets.xlsx", None, (400, 40, 500)),
        ("loc.csv", None, (400, 40, 500)),
        ("no-units.csv", "tonf", (400, 40, 500)),
        ("no-units.csv", "kN, m", (400 / 9.80665, 40 / 9.80665, 500 / 9.80665)),
        ("no-units.csv", "kgf-cm", (0.4, 0.04, 0.005)),
        ("kip.csv", None, (399.161, 39.9161, 497.718)),
    ],
)
def test_a_table_as_etabs_writes_it(file, units, forces):
    (case,) = read_pier_forces(FILES / file, ONE_WALL, {"x": 0.05, "y": 0.05}, units=units)["M1"].cases
    assert [force / tonf for force in (case.axial_load, case.shears[1], case.moments[1])] == approx(forces, rel=1e-5)


def test_a_macro_workbook_with_a_user_s_own_columns(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Story", "Height"])
    sheet = book.create_sheet("Esfuerzos")
    sheet.append(["Story", "Pier", "Output Case", "Case Type", "Step Number", "Location", "P", "V2", "M3", "Mu/Mn"])
    sheet.append([None] * 6 + ["tonf", "tonf", "tonf-m"])
    sheet.append([-1, "M1", "Modal", "LinModEigen", 1, "Bottom", 5, 9000, 9000, "#DIV/0!"])
    sheet.append([-1, "M1", "U1", "Combination", None, "Bottom", -400, 40, 500, 0.3])
    book.save(tmp_path / "muros.xlsm")
    result = assessed(tmp_path / "muros.xlsm")
    assert verdict(result)[["verdict", "critical_section"]].tolist() == ["passes", "storey -1, bottom"]
    assert all(name in " ".join(result.warnings) for name in ("Mu/Mn", "Modal (1 row)"))


def test_without_the_forces_across_it_a_flanged_wall_is_incomplete():
    assert assessed("Ton.csv", EXAMPLE).to_frame().loc[["M1", "Core"], "verdict"].tolist() == ["passes"] * 2
    result = assessed("T-without-M2.csv", EXAMPLE)
    assert result.to_frame().loc[["M1", "Core"], "verdict"].tolist() == ["passes", "incomplete"]
    assert "lacks V3 or M2" in repr(result)


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("blank-story.csv", {}, "row 3: its story is empty"),
        ("blank-case-type.csv", {}, "row 3: its case type is empty"),
        ("1.500.csv", {}, "row 3, column M3.*1.500 could mean"),
        ("no-units.csv", {}, "--units tonf-m"),
        ("no-units.csv", {"pier_units": "kip"}, "a force and a length"),
        ("kip.csv", {"pier_units": "tonf-m"}, "kip"),
        ("right.csv", {"critical_section": "Story7"}, "choose from: Story1, bottom"),
        ("right.csv", {"critical_section": {"M11": 1}}, "Unknown wall 'M11'"),
        ("right.csv", {"combinations": ["0.9D+1.4Ex"]}, "Did you mean"),
    ],
)
def test_a_file_that_stops_the_check(file, options, message):
    with pytest.raises(InputError, match=message):
        assessed(file, EXAMPLE, **options)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        *[
            (f"1,{name},C1,Bottom,-400,350,2400", "Did you mean 'M1'")
            for name in ("m1", "M-01", "M 1", "Ml", "M1a", "M1 (sub)")
        ],
        ("1,M1,C1,Middle,-400,350,2400", "row 3: the location 'Middle' cannot be placed"),
    ],
)
def test_a_row_that_stops_the_check(table, row, message):
    with pytest.raises(InputError, match=message):
        assessed(table("1,M1,C1,Bottom,-400,40,500", row))


def test_edge_steel_needs_ties_under_any_name():
    row = verdict(assessed("no-ties.csv", load_building(FILES / "no-ties.yaml")))
    assert (row["verdict"], row["missing"]) == ("FAILS", "web end: ties")


def test_the_overstrength_does_not_hang_on_which_row_has_the_larger_shear(tmp_path):
    building, text = load_building(FILES / "overstrength.yaml"), (FILES / "overstrength.csv").read_text()
    probable = nominal_strength(building.walls[0].section, 260 * tonf, "top_in_compression", steel_factor=1.25).moment
    for shear in (70, 70.1, 71):
        (tmp_path / "piers.csv").write_text(text.replace("70.1", str(shear)))
        result = assessed(tmp_path / "piers.csv", building, 0.03)
        assert check(result, "shear, by capacity").demand == approx(probable / 560 * 1.4 * shear)
    assert verdict(result)["verdict"] == "FAILS"


@pytest.mark.parametrize("name", ["C3 {}", "C3 ({})", "C3{}", "C3_{}"])
def test_the_least_load_of_a_spectrum_combination_meets_its_largest_moment(table, name):
    rows = f"1,M1,{name.format('Max')},Bottom,-100,10,600", f"1,M1,{name.format('MIN')},Bottom,-700,-40,-1400"
    assert "but not both" in repr(assessed(table(rows[1])))
    result = assessed(table(*rows))
    assert check(result, "moment").exceeded and check(result, "moment").where == "storey 1, bottom: C3 Max"


def test_a_case_that_is_left_out_on_a_guess_cannot_hide_a_failure(table):
    path = table("1,M1,C1,Bottom,-400,1,5", "1,M1,Sismo X,Bottom,-400,350,2400")
    assert verdict(assessed(path))["verdict"] == "incomplete"
    assert verdict(assessed(path, combinations=["C1", "Sismo X"]))["verdict"] == "FAILS"
    assert verdict(assessed(table("1,M1,C1,Bottom,-400,1,5", "1,M1,C9 Max,Bottom,300,9,900")))["verdict"] == "FAILS"


def test_a_table_that_stops_above_the_base_is_incomplete(table):
    path = table("3,M1,C1,Bottom,-400,40,500")
    assert [verdict(assessed(path, critical_section=name))["verdict"] for name in (None, 3)] == ["incomplete", "passes"]


@pytest.mark.parametrize(
    ("rows", "options", "reason"),
    [
        (["1,M1,C1,Bottom,-400,60,900", "10,Other,C1,Bottom,-40,4,5"], {}, "Its rows end at storey 1"),
        ([f"N+{3 * n}.50,M1,C1,Bottom,-400,40,500" for n in range(20)], {}, "It has 20 storeys in the table"),
        (["1,M1,C1,Bottom,-400,5,50", "1,Other,C3,Bottom,-40,4,5"], {"combinations": ["C1", "C3"]}, "no rows for C3"),
        (["1,M1,C1,Bottom,-1300,40,900", "10,M1,C1,Bottom,-90,4,9"], {"critical_section": 10}, "It bends more at"),
    ],
)
def test_what_a_table_leaves_open_withholds_a_pass(table, rows, options, reason):
    result = assessed(table(*rows), roof=0.2, **options)
    assert verdict(result)["verdict"] == "incomplete" and reason in result.omitted[0][2]


def test_a_spectrum_case_that_no_combination_holds_withholds_a_pass(tmp_path):
    rows = ["Pier,Load,Case Type,P (tonf),V2 (tonf),M3 (tonf-m)", "M1,U1,Combination,-400,5,50"]
    (tmp_path / "piers.csv").write_text("\n".join([*rows, "M1,Quake,LinRespSpec,10,300,5000"]))
    assert verdict(assessed(tmp_path / "piers.csv"))["verdict"] == "incomplete"


def test_a_combination_may_be_named_as_an_unnamed_row_is(table):
    path = table("1,M1,C1,Bottom,-400,5,50", "1,Other,row 3,Bottom,-40,4,5")
    assert "no rows for row 3" in assessed(path, combinations=["C1", "row 3"]).omitted[0][2]


def test_a_named_critical_section_sets_the_overstrength_and_the_height(table):
    path = table("1,M1,C1,Bottom,-400,100,1300", "4,M1,C1,Bottom,-300,100,1400", "8,M1,C1,Bottom,-100,95,100")
    by_default, at_base, higher = (assessed(path, critical_section=name) for name in (None, "Story 1", {"M1": 4}))
    assert [verdict(each)["critical_section"] for each in (by_default, at_base)] == [
        "storey 4, bottom",
        "storey 1, bottom",
    ]
    assert (higher.demands["M1"].height, higher.demands["M1"].storeys) == (approx(7 * 2.6), 7)
    assert check(by_default, "shear, by capacity").demand == approx(3 * 95 * tonf)
    probable = nominal_strength(ONE_WALL.walls[0].section, 400 * tonf, "top_in_compression", steel_factor=1.25).moment
    assert check(at_base, "shear, by capacity").demand == approx(probable / 1300 * (1.3 + 10 / 30) * 100)


def test_a_wall_that_passes_only_if_it_yields_at_its_base_is_incomplete(table):
    path = table("1,M1,C1,Bottom,-700,40,500", "4,M1,C1,Bottom,-700,40,600")
    found = [verdict(assessed(path, roof=0.3, critical_section=name))["verdict"] for name in (None, 1, 4)]
    assert found == ["incomplete", "passes", "FAILS"]


@pytest.mark.parametrize(
    ("row", "roof", "message"),
    [
        ("1,M1,C1,Bottom,-4,0.4,5", 0.05, "under half of the wall's own weight"),
        ("1,M1,C1,Bottom,-40000,40,500", 0.05, "smaller unit than the one declared"),
        ("1,M1,C1,Bottom,-400,0.4,5", 0.05, "Is the earthquake in the table"),
        ("11,M1,C1,Bottom,-400,40,500", 0.05, "has 10 storeys"),
        ("1,M1,C1,Bottom,-400,40,500", 0.0005, "implausibly small"),
    ],
)
def test_an_implausible_value_gets_a_warning(table, row, roof, message):
    assert message in " ".join(assessed(table(row), roof=roof).warnings)


ROW = st.tuples(
    st.sampled_from(["-1", "1", "2", "5", "Cubierta"]),
    st.sampled_from(["C1", "C2 Max", "C2 Min", "C3 Max", "SX Max"]),
    st.sampled_from(["Top", "Bottom"]),
    st.integers(-900, -50),
    # Round the wall's strengths, which are 116 to 142 tonf in shear and about 1,500 tonf m.
    st.integers(60, 140),
    st.integers(100, 1700),
)


def outcome(table, rows):
    lines = [f"{storey},M1,{case},{','.join(map(str, rest))}" for storey, case, *rest in rows]
    return assessed(table("1,M1,C0,Bottom,-300,10,50", *lines[1:], *lines[:1]), roof=0.1)


@settings(max_examples=30)
@given(st.lists(ROW, min_size=1, max_size=4), ROW, st.integers(1, 60))
def test_one_more_row_or_a_larger_shear_eases_no_check(table, rows, extra, increase):
    (*head, shear, moment), *others = rows
    before = outcome(table, rows)
    for changed in ([*rows, extra], [(*head, shear + increase, moment), *others]):
        after = outcome(table, changed)
        assert verdict(before)["verdict"] != "FAILS" or verdict(after)["verdict"] == "FAILS"
        for name in ("shear, by capacity", "sliding at a joint", "moment", "load and both moments", "concrete strain"):
            assert check(after, name).usage >= check(before, name).usage * (1 - 1e-9)


@settings(max_examples=20)
@given(st.lists(ROW, min_size=2, max_size=6).flatmap(lambda rows: st.tuples(st.just(rows), st.permutations(rows))))
def test_the_order_of_rows_does_not_matter(table, orders):
    first, second = (outcome(table, rows) for rows in orders)
    assert first.to_frame().equals(second.to_frame()) and first.check_table().equals(second.check_table())


def piers_command(*words):
    return subprocess.run([sys.executable, "-m", "wallkit", "piers", *map(str, words)], capture_output=True, text=True)


def test_the_command_shows_what_was_read():
    result = piers_command(FILES / "cases-among-combinations.csv", "--json")
    row = {"pier": "M1", "storey": "Story1", "max_shear_tonf": approx(43), "max_moment_tonf_m": approx(845)}
    assert json.loads(result.stdout) == [row] and "SY Max (1 row)" in result.stderr
    refused = piers_command(FILES / "no-units.csv")
    assert refused.returncode == 1 and "--units" in refused.stderr and "Traceback" not in refused.stderr


def test_a_real_export():
    if not (path := ROOT.parent / "shared" / "etabs" / "tower-26-pier-forces.csv").is_file():
        pytest.skip("needs ../shared/etabs, which is not ours to redistribute")
    expected = {}
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        if row["Load Case/Combo"] not in ("PP", "SC", "SX Max", "SY Max"):
            shear, moment = expected.get(key := (row["Pier"], row["Story"]), (0, 0))
            expected[key] = max(shear, abs(float(row["V2"]))), max(moment, abs(float(row["M3"])))
    result = piers_command(path, "--units", "tonf-m", "--json")
    found = {(r["pier"], r["storey"]): (r["max_shear_tonf"], r["max_moment_tonf_m"]) for r in json.loads(result.stdout)}
    assert found == {key: approx(pair) for key, pair in expected.items()}
    assert "1776 of 11100 rows" in result.stderr
