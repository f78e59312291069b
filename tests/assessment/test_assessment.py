import contextlib
import shutil
import warnings
from dataclasses import FrozenInstanceError, replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import plan_contents
from wallkit.assessment import Assessment, assess, read_pier_forces
from wallkit.assessment.notes import NONLINEAR_ANALYSIS
from wallkit.assessment.walls import check_wall
from wallkit.design import Kind, design_wall
from wallkit.design.checks import WALL, Checks, Part
from wallkit.errors import InputError, ValidityWarning
from wallkit.quantities.display import table_text
from wallkit.records import gather_records
from wallkit.structures import BilinearHinge, RigidFloorModel, load_building, parse_building, spectral_analysis
from wallkit.text import Text
from wallkit.units import kN, tonf
from wallkit.workbook import EXAMPLES, Locale

ROOFS = {"x": 0.1, "y": 0.06}


@pytest.fixture(scope="module")
def example():
    return load_building(EXAMPLES / "building.yaml")


@pytest.fixture
def piers(example, tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "piers.csv").write_bytes(text.encode(encoding))
        return read_pier_forces(tmp_path / "piers.csv", example, ROOFS)

    return read


def test_a_turned_wall_is_pushed_along_its_own_legs(example):
    along_x, along_y = example.along("x"), example.along("y")
    assert {wall.name: wall.length for wall in along_x.walls} == approx({"Core": 3, "L1": 3, "L2": 3, "M3": 5, "M4": 5})
    assert {wall.name: wall.length for wall in along_y.walls} == approx({"Core": 6, "L1": 4, "L2": 4, "M1": 5, "M2": 5})
    assert along_y.wall("L1").senses == along_y.wall("L2").senses[::-1]
    with pytest.raises(InputError, match="choose a direction"):
        example.wall_system()


def test_the_plane_model_has_the_period_of_a_symmetric_building():
    building = parse_building(plan_contents())
    model = RigidFloorModel(building)
    for direction in "xy":
        system, section = building.along(direction).wall_system(), building.walls[0].section
        gross = BilinearHinge(section.concrete.modulus * section.inertia(), 1e7, 1e7)
        system = replace(system, walls=[replace(wall, hinge=gross) for wall in system.walls])
        assert system.periods[0] == approx(model.periods[model.dominant_mode(direction)], rel=0.005)


@pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")
def test_the_whole_chain_and_its_verdicts():
    result = assess(parse_building(plan_contents()), gather_records("KOBE/NIS090"))
    assert (result.omitted, len(result.pushovers), len(result.histories)) == ([], 4, 2)
    # These walls have no horizontal bars.
    assert {name for name, check in result.failures if check.name == "horizontal steel"} == set("WESN")
    assert result.to_frame()["verdict"].tolist() == ["passes", *["FAILS"] * 4]
    assert result.pushovers["x", "negative"].roof_displacement[-1] == approx(-result.roof_displacements["x"])
    assert result.strains["W"]["top_in_compression"].curvature == approx(2 * result.roof_displacements["y"] / (18 * 5))


@pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")
def test_what_cannot_be_done_is_said_and_never_passes():
    contents = plan_contents(site={"zone": 2, "soil": "E"})
    contents["walls"][0]["axial_load_tonf"] = 3000
    result = assess(parse_building(contents))
    reasons = " ".join(reason for *_, reason in result.omitted)
    assert "6.3.5.5" in reasons and "does not yield" in reasons
    assert "passes" not in set(result.to_frame()["verdict"])


def test_the_verdicts_say_what_they_leave_out(example):
    result = assess(example)
    assert all(words in repr(result) for words in ("Not checked: laps", "transcriptions", "1.9 to 2.8 times too long"))


@pytest.mark.filterwarnings("ignore::wallkit.errors.ValidityWarning")
def test_records_and_pushovers_change_no_verdict(example):
    strong = {"Kobe": gather_records("KOBE/NIS090").popitem()[1].scaled(3)}
    plain, shaken = assess(example), assess(example, strong)
    assert shaken.to_frame().equals(plain.to_frame()) and shaken.failures == plain.failures
    assert "exceeded" in set(shaken.nonlinear_table()["outcome"])
    # Nor does a nonlinear model that cannot be made.
    crushed = replace(example, walls=(replace(example.walls[0], axial_load=1e9), *example.walls[1:]))
    result = assess(crushed)
    assert result.omitted and result.to_frame().equals(plain.to_frame())


@pytest.fixture(scope="module")
def tower():
    building = load_building(Path(__file__).with_name("tower-18.yaml"))
    with warnings.catch_warnings(action="ignore", category=ValidityWarning):
        return assess(building)


def test_the_governing_ratio_is_finite_and_what_is_missing_is_listed(tower):
    verdicts = tower.to_frame()
    assert np.isfinite(verdicts["demand_over_capacity"]).all()
    assert verdicts.loc["L1", "demand_over_capacity"] == approx(1.88, abs=0.01)
    assert verdicts.loc[["L1", "RS1"], "missing"].tolist() == ["flange end: hoops", "web end: ties"]
    assert not np.isinf(tower.check_table()[["demand", "capacity"]]).any(axis=None)


@pytest.mark.parametrize("name", ["L1", "TS1", "RS1", "FS1"])
def test_designed_bars_pass_the_assessment(tower, name):
    design = design_wall(tower.building.wall(name).section, tower.demands[name])
    again = check_wall(name, design.section, tower.demands[name])
    assert tuple(again.checks) == design.checks and not design.failures


def test_an_assessment_is_frozen_and_can_be_made_by_hand(example):
    result = Assessment(example, ROOFS)
    assert set(result.to_frame()["verdict"]) == {"not checked"} and result.nonlinear_table().empty
    with pytest.raises(FrozenInstanceError):
        result.omitted = []


def test_every_check_of_an_assessment_has_a_kind(tower):
    checks = [check for own in (*tower.checks.values(), *tower.nonlinear_checks.values()) for check in own]
    assert Kind.OTHER not in {check.kind for check in checks}
    assert {check.clause for check in tower.checks["whole building"] if check.kind == Kind.DRIFT} == {
        "NCh433 5.9.2",
        "NCh433 5.9.3",
    }


def test_in_spanish_a_storey_and_a_combination_keep_their_names(example, tmp_path):
    rows = "Story,Pier,Combo,Location,P (kN),V2 (kN),M3 (kN m)\nRoof,M1,Walls,Top,-3000,300,4000"
    (tmp_path / "piers.csv").write_text(f"{rows}\n1,M1,C1,Bottom,-2000,30,40")
    result, locale = assess(example, pier_forces=tmp_path / "piers.csv", roof_displacements=ROOFS), Locale("es", "kN")
    text = table_text(result.to_frame(), result._summary(), locale)
    assert "Roof, extremo superior: Walls" in text and "sin verificar" in text
    table_text(result.check_table(), "", locale)
    assert locale.say(result.omitted[0][2]) == "No tiene esfuerzos."
    assert locale.untranslated <= {"Roof", "Walls", "Core", example.name}


def test_the_largest_shear_over_the_height_is_checked(tower):
    shears = np.max([1.4 * response.wall_shears["Asc"][:, 1] for response in tower.responses], axis=0)
    check = next(c for c in tower.checks["Asc"] if (c.part, c.name) == ("web", "shear, by strength"))
    assert check.demand == approx(shears.max()) and shears.max() > 1.05 * shears[0]
    assert check.where.startswith(f"storey {shears.argmax() + 1},")


@pytest.mark.parametrize(("weight", "message"), [(1.25, "implausibly short"), (60_000, "implausibly long.*Slabs")])
def test_an_implausible_period_gets_a_warning(example, weight, message):
    model = RigidFloorModel(replace(example, floor_weights=(weight * tonf,) * 10))
    with pytest.warns(ValidityWarning, match=message):
        spectral_analysis(model, "x")


def test_lightweight_concrete_gets_a_warning():
    with pytest.warns(ValidityWarning, match="overstate its shear strength"):
        parse_building(plan_contents(concrete={"fc_mpa": 25, "density_kg_m3": 1800}))


def test_pier_forces_check_the_sections_alone(example):
    result = assess(example, gather_records("KOBE/NIS090"), pier_forces=EXAMPLES / "pier-forces.csv")
    assert not (result.responses or result.pushovers or result.histories)
    first, second = result.demands["M1"].cases
    assert (first.axial_load, *first.shears, *first.moments) == approx(
        [v * tonf for v in (374.1, 0.4, 27.6, 1.5, 388.3)]
    )
    assert second.axial_load == approx(231.8 * tonf)
    assert result.to_frame().loc[["M1", "M2"], "verdict"].tolist() == ["passes", "not checked"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("pier,P (kN),V2 (kN),M3 (kN m)\nM3,-1250.5,80,900\n", "utf-8"),
        ("Esfuerzos;;\n\nMURO;P;V2;M3\n;kN;kN;kN-m\nM3;-1.250,5;-80;900\r\n", "utf-16"),
        ("wall\tp_n\tv2_n\tm3_n_mm\nM3\t-1250500\t8e4\t9e8\n", "cp1252"),
    ],
)
def test_one_table_of_piers_however_it_is_saved(piers, text, encoding):
    demands = piers(text, encoding)["M3"]
    (case,) = demands.cases
    assert (case.axial_load, case.shears[1], case.moments[1]) == approx((1250.5 * kN, 80 * kN, 900 * kN))
    assert demands.roof_displacements == approx((0.06, 0.1))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pier,P,V2,M3\nM1,-10,1,1", "column 'P' has no unit"),
        ("pier,P (kN),V2 (kN),M3 (kN m)\nM1,10,1,1", "P must be negative in compression"),
        ("pier,P (kN),V2 (kN),M3 (kN m)\nCor,-10,1,1", "Did you mean 'Core'"),
        ("pier,P (slug),V2 (kN),M3 (kN m)\nM1,-10,1,1", "slug"),
        ("pier;P (kN);V2 (kN);M3 (kN m)\nM1;-1.250;1;1", r"row 2, column P \(kN\): -1.250 could mean"),
        ("pier,case type,P (kN),V2 (kN),M3 (kN m)\nM1,LinStatic,-10,1,1", "no load combination"),
    ],
)
def test_a_table_of_piers_that_is_refused(piers, text, message):
    with pytest.raises(InputError, match=f"piers.csv.*{message}"):
        piers(text)


@given(st.text("M1,;-.05\n kNP", max_size=40))
def test_any_rows_give_forces_or_a_refusal(piers, rows):
    with contextlib.suppress(InputError, ValidityWarning):
        assert set(piers(f"pier,P (kN),V2 (kN),M3 (kN m)\n{rows}")) == {"M1"}


def test_a_wall_table_stands_in_for_the_list(example, tmp_path):
    assert load_building(EXAMPLES / "building.yaml", EXAMPLES / "walls.csv") == example
    book = openpyxl.Workbook()
    book.active.append(["Muro", "Sección", "X (m)", "Y (m)", "Rotation (deg)", "Mirrored"])
    for wall, section in zip(example.walls, ["core", "corner", "corner", *["straight"] * 4], strict=True):
        book.active.append([wall.name, section, wall.placement.x, wall.placement.y, wall.placement.rotation, "FALSO"])
    book.save(tmp_path / "muros.xlsx")
    text = (EXAMPLES / "building.yaml").read_text(encoding="utf-8")
    (tmp_path / "b.yaml").write_text(text[: text.index("\nwalls:")] + "\nwalls: muros.xlsx", encoding="utf-8")
    assert load_building(tmp_path / "b.yaml") == example


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("L2,", "L1,", "row 4: an earlier wall"),
        (",180", ",45", "row 4: rotation_deg"),
        ("x_m", "x_kg", "x_kg"),
    ],
)
def test_a_wall_table_s_mistake_is_named_by_its_row(tmp_path, old, new, message):
    table = shutil.copy(EXAMPLES / "walls.csv", tmp_path / "walls.csv")
    table.write_text(table.read_text().replace(old, new))
    with pytest.raises(InputError, match=f"walls.csv.*{message}"):
        load_building(EXAMPLES / "building.yaml", table)


def test_a_wall_named_as_the_nonlinear_step_does_not_inherit_its_omission(example):
    name = "nonlinear analysis"
    building = replace(example, walls=(replace(example.walls[0], name=name),))
    checks = {name: [WALL.check(Kind.SHEAR, "shear", "", 1.0, 2.0, "-")]}

    def verdict(subject):
        result = Assessment(building, ROOFS, checks=checks, omitted=[(subject, "step", "reason")])
        return result.to_frame().loc[name, "verdict"]

    assert (verdict(NONLINEAR_ANALYSIS), verdict(name)) == ("passes", "incomplete")


def test_a_failure_says_what_fails_and_then_where():
    check = Part(Text("web end"), "web").check(Kind.SHEAR, Text("tie spacing"), "ACI 18", 2.0, 1.0, "-")
    summary = Locale("es").say(Checks(Text("Wall {wall}", wall="M1"), (check,))._summary())
    assert summary.startswith("Muro M1: no cumple: separación de amarras en extremo del alma (ACI 18)")
