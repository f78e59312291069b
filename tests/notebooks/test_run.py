"""The notebooks through papermill, as `make figures` runs them."""

import html
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.cases import ROOT
from wallkit.errors import InputError
from wallkit.studies import PUBLICATIONS
from wallkit.workbook import run_notebooks
from wallkit.workbook.scorecard import NO_CAUSE, NOT_REACHED

HISTORY = "03_nlth_yield_displacement"
NAMES = """
Aromos Barda Benjumea Bolu Cape Mendocino Centro Christchurch Hospital Concepción Core Cáceres Duzce Endo Escobar
Galletly Hidalgo Kokusho Llolleo Lumio Macul Massone Northridge Petrolia Story Sylmar Olive View Turkey Ulloa Viña
"""
FIGURE_STATUSES = {"regenerated", "partly regenerated", "photograph or sketch", "needing unpublished data"}


def read_scorecard(folder):
    return pd.read_csv(folder / "scorecard.csv", dtype={"table": str})


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    """In Spanish and in kN, which must change no score. nbval runs the defaults."""
    return run_notebooks(
        (), {"language": "es", "units": "kN", "record_count": 10}, tmp_path_factory.mktemp("output")
    ).parent


@pytest.fixture(scope="module")
def scorecard(output):
    return pd.concat([read_scorecard(path.parent) for path in sorted(output.glob("*/scorecard.csv"))])


def test_no_row_stops_being_reproduced(scorecard):
    expected = set(Path(__file__).with_name("reproduced.txt").read_text(encoding="utf-8").splitlines())
    rows = scorecard[scorecard["status"] == "reproduced"]
    found = set(rows["source"] + " | " + rows["table"] + " | " + rows["item"])
    assert sorted(expected - found) == [], "These rows are no longer reproduced."
    assert sorted(found - expected) == [], "Add these rows to reproduced.txt."


def test_the_scorecard_keeps_its_contract(scorecard):
    assert ",".join(scorecard.columns) == "source,table,item,unit,published,computed,tolerance,status,note"
    within = (scorecard["computed"] - scorecard["published"]).abs() <= scorecard["tolerance"] * scorecard[
        "published"
    ].abs()
    assert within.equals(scorecard["status"].isin(["reproduced", "calibrated"]))
    assert (
        scorecard["computed"].isna().equals((scorecard["status"] == "unavailable") | (scorecard["note"] == NOT_REACHED))
    )
    notes = scorecard.loc[scorecard["status"] != "reproduced", "note"]
    assert notes.notna().all()
    assert NO_CAUSE not in set(notes)
    for publication in PUBLICATIONS:
        scored = set(scorecard.loc[scorecard["source"] == publication.citation, "table"])
        assert scored == {number.split("-")[0] for number in publication.table_numbers}


def test_the_figures_are_those_listed(output):
    listed = pd.concat([publication.listing("figures") for publication in PUBLICATIONS])
    assert set(listed["status"]) <= FIGURE_STATUSES
    listed = listed[listed["status"].str.endswith("regenerated")]
    expected = {(row.notebook, re.sub(r"\.(\d)$", r".0\1", row.figure)) for row in listed.itertuples()}
    for suffix in ("png", "pdf"):
        drawn = {(path.parts[-3], path.name.split("-")[1]) for path in output.glob(f"*/figures/*.{suffix}")}
        assert {figure for figure in drawn if figure[1] != "extra"} == expected
    assert (output / "02_pushover" / "figures" / "fig-4.06-base-shear.png").exists()


def test_all_but_names_is_in_spanish_and_in_kilonewtons(output):
    words = {
        word
        for path in output.glob("*/results.json")
        for text in json.loads(path.read_bytes())["untranslated"]
        for word in re.findall(r"[^\W\d]{4,}", text)
    }
    assert sorted(words - set(NAMES.split())) == []
    assert [path.name for path in output.glob("*/tables/*.csv") if "tonf" in path.read_text(encoding="utf-8")] == []


def test_nothing_that_a_notebook_shows_is_in_tonf_or_is_a_raw_keyword(output):
    for path in output.glob("*/*.ipynb"):
        outputs = [each for cell in json.loads(path.read_bytes())["cells"] for each in cell.get("outputs", [])]
        shown = "".join("".join(each.get("text") or each["data"].get("text/plain", "")) for each in outputs)
        # A scorecard keeps its source's units, and comes last.
        before_scores = shown.partition("Comparación con")[0].replace("database_file", "")  # A parameter to type.
        assert re.findall(r".*(?:tonf|\de-\d|[a-z]{4}_[a-z]{2,}).*", before_scores) == [], path.name


def test_a_warning_and_a_refusal_are_in_spanish_and_keep_names(tmp_path):
    names = {"building_file": ROOT / "tests" / "structures" / "names.yaml", "records": [], "language": "es"}
    slight = {"roof_displacement_x_cm": 0.1, "units": "kN"}
    run_notebooks("08_your_building", names | slight, tmp_path, figures=False, progress=lambda line: None)
    (warning,) = json.loads((tmp_path / "08_your_building" / "results.json").read_bytes())["warnings"]
    assert warning.startswith("desplazamiento de techo: 0.1 cm según x")
    report = (tmp_path / "08_your_building" / "report.html").read_text(encoding="utf-8")
    assert "<th>Roof</th>" in report and report.count("tonf") == report.count("Wall 30 tonf") > 0
    with pytest.raises(InputError, match=r"No se conoce 'Rof' como muro\. ¿Quiso decir 'Roof'\?"):
        run_notebooks("08_your_building", names | {"drawn_walls": ["Rof"]}, tmp_path, figures=False)


def test_the_report_holds_a_warning_about_the_building_file(tmp_path):
    text = (ROOT / "examples" / "building.yaml").read_text(encoding="utf-8")
    (file := tmp_path / "light.yaml").write_text(text.replace("dead_load_kgf_m2: 200", "dead_load_kgf_m2: 12"))
    run_notebooks("08_your_building", {"building_file": file, "records": []}, tmp_path / "out", figures=False)
    folder = tmp_path / "out" / "08_your_building"
    warnings = json.loads((folder / "results.json").read_bytes())["warnings"]
    report = html.unescape((folder / "report.html").read_text(encoding="utf-8"))
    assert "dead_load_kgf_m2" in warnings[0] and {report.count(warning) for warning in warnings} == {1}


def test_the_report_stands_alone_with_its_verdicts_first(output):
    report = (output / "08_your_building" / "report.html").read_text(encoding="utf-8")
    assert re.findall("<i>(.*?)</i>", report)[0] == "Veredictos"
    assert set(re.findall(r'(?:href|src)="(.{5})', report)) == {"data:"}


def test_the_gallery_links_to_local_files_only(output):
    links = re.findall(r'(?:href|src)="([^"#]+)"', (output / "index.html").read_text(encoding="utf-8"))
    assert [link for link in links if not (output / link).is_file()] == []
    assert {path.relative_to(output).as_posix() for path in output.glob("*/*/*")} <= set(links)


def test_results_hold_numbers_parameters_and_versions(output):
    results = json.loads((output / HISTORY / "results.json").read_text(encoding="utf-8"))
    assert results["results"]["peak_roof_drift_pct"] == pytest.approx(-0.45, rel=0.2)
    assert (results["parameters"]["damping_pct"], results["warnings"]) == (5, [])
    assert {"wallkit", "numpy", "python"} <= set(results["versions"])


def test_another_case_is_not_scored(tmp_path):
    changes = {"short_wall_length_m": 8, "direction": "negative", "hinge_rule": "bilinear", "roof_drift_pct": 0.05}
    run_notebooks("02_pushover", changes, tmp_path)
    assert read_scorecard(tmp_path / "02_pushover").empty
    results = json.loads((tmp_path / "02_pushover" / "results.json").read_text(encoding="utf-8"))["results"]
    assert results["P5_yield_displacement_cm"] is None


def test_a_user_s_own_weak_record_leaves_the_thesis_s_rows_unavailable(tmp_path):
    np.savetxt(tmp_path / "weak.txt", 0.05 * np.sin(np.arange(300) / 5))
    files = {"records": [], "record_files": tmp_path / "weak.txt", "record_units": "g", "record_dt_s": 0.01}
    run_notebooks(HISTORY, files, tmp_path)
    assert set(read_scorecard(tmp_path / HISTORY).query("table == '4.7'")["status"]) == {"unavailable"}
    assert not list(tmp_path.glob("*/figures/fig-4.20*"))


def test_supplying_concepcion_fills_its_rows(tmp_path, shared_records):
    run_notebooks(HISTORY, {"records": [], "record_files": str(shared_records / "Concepcion2010-L.txt")}, tmp_path)
    rows = read_scorecard(tmp_path / HISTORY).query("item.str.startswith('CCC: walls yielding')")
    assert rows["status"].tolist() == ["reproduced"] * 4
    assert list(tmp_path.glob("*/figures/fig-4.18*.png"))


def test_a_user_s_tests_and_the_boundary_steel_are_scored(tmp_path, boundary_steel):
    files = {"boundary_steel_file": boundary_steel, "database_file": ROOT / "data" / "ulloa2013" / "terzioglu.csv"}
    run_notebooks("05_squat_wall_database", files, tmp_path)
    card = read_scorecard(tmp_path / "05_squat_wall_database")
    assert set(card.query("table in ['7.1', '7.2']")["status"]) == {"reproduced"}
    assert not {"unavailable"} & set(card["status"]) and NO_CAUSE not in set(card["note"])
    assert len(pd.read_csv(next(tmp_path.glob("*/tables/*predictions-for-your-tests.csv")))) == 11 * 13
