"""The notebooks through papermill, as `make figures` runs them."""

import fnmatch
import html
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.cases import ROOT
from tests.notebooks.changed_inputs import UNSCORED, run_on_changed_inputs
from wallkit.errors import InputError
from wallkit.studies import PUBLICATIONS
from wallkit.workbook import run_notebooks
from wallkit.workbook.scorecard import NO_CAUSE, NOT_REACHED

HISTORY = "03_nlth_yield_displacement"
NAMES = """
Aromos Barda Benjumea Bolu Cape Mendocino Centro Christchurch Hospital Concepción Core Cáceres Duzce Endo Escobar
Galletly Hidalgo Kokusho Llolleo Lumio Macul Massone Northridge Petrolia Story Sylmar Olive View Turkey Ulloa Viña
Hirosawa Matui Saatcioglu ERZIKAN Erzincan FRIULI Tolmezzo IMPVALL Bonds Corner Array KOBE Nishi Akashi KOCAELI Izmit
Yarimca LANDERS Coolwater LOMAP Corralitos NORTHR Canyon Country SUPERST Road temp
Torre Maitenes Back Basement Edge Front Hall North South SouthT Spine Splay
"""
NO_PUBLIC_COPY = "CHHC|Llolleo|VMM"
FIGURE_STATUSES = {"regenerated", "partly regenerated", "photograph or sketch", "needing unpublished data"}


def read_scorecard(folder):
    return pd.read_csv(folder / "scorecard.csv", dtype={"table": str})


def read_all(output, name):
    tables = (pd.read_csv(path, dtype={"table": str}) for path in sorted(output.glob(f"*/{name}.csv")))
    return pd.concat([table for table in tables if len(table)], ignore_index=True)


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    """In Spanish and in kN, which must change no score. nbval runs the defaults."""
    # One of these two records collapses the building at 4 g and the other at 8 g, which is enough to fit a curve.
    few = {"record_count": 10, "collapse_record_count": 2, "collapse_intensities_g": [2.5, 4.0, 8.0]}
    changes = {"language": "es", "units": "kN"} | few
    return run_notebooks((), changes, tmp_path_factory.mktemp("output")).parent


@pytest.fixture(scope="module")
def scorecard(output):
    return read_all(output, "scorecard")


@pytest.fixture(scope="module")
def fetched_output(output, shared_downloads, tmp_path_factory):
    """The same, with the two scored notebooks that use downloads run again."""
    folder = shutil.copytree(output, tmp_path_factory.mktemp("fetched") / "output")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WALLKIT_DATA", str(shared_downloads))
        run_notebooks([HISTORY, "05_squat_wall_database"], UNSCORED, folder, figures=False)
    return folder


def test_no_row_stops_being_reproduced(scorecard):
    expected = set(Path(__file__).with_name("reproduced.txt").read_text(encoding="utf-8").splitlines())
    rows = scorecard[scorecard["status"] == "reproduced"]
    found = set(rows["source"] + " | " + rows["table"] + " | " + rows["item"])
    assert sorted(expected - found) == [], "These rows are no longer reproduced."
    assert sorted(found - expected) == [], "Add these rows to reproduced.txt."


def test_the_scorecard_keeps_its_contract(scorecard):
    assert ",".join(scorecard.columns) == "source,table,item,unit,published,computed,tolerance,status,note,basis"
    assert set(scorecard["basis"]) == {"analysis", "formula", "fitted"}
    assert not scorecard.duplicated(["source", "table", "item"]).any()
    within = (scorecard["computed"] - scorecard["published"]).abs() <= scorecard["tolerance"] * scorecard[
        "published"
    ].abs()
    as_printed = ~scorecard["note"].fillna("").str.contains("the corrected value")
    assert within[as_printed].equals(scorecard["status"][as_printed].isin(["reproduced", "calibrated"]))
    assert (
        scorecard["computed"].isna().equals((scorecard["status"] == "unavailable") | (scorecard["note"] == NOT_REACHED))
    )
    notes = scorecard.loc[scorecard["status"] != "reproduced", "note"]
    assert notes.notna().all()
    assert not notes.str.endswith(NO_CAUSE).any()
    for publication in PUBLICATIONS:
        scored = set(scorecard.loc[scorecard["source"] == publication.citation, "table"])
        rules = publication.listing("tolerances").query("tolerance == '' and item == '*'")["table"]
        printed = {number.split("-")[0] for number in publication.table_numbers}
        repeated = {table for rule in rules for table in fnmatch.filter(printed, rule)}
        assert printed - repeated <= scored <= printed


def test_the_claims_keep_their_contract(output):
    claims = read_all(output, "claims")
    assert ",".join(claims.columns) == "source,claim,published,computed,verdict,note"
    assert set(claims["verdict"]) == {"holds", "holds if", "fails", "untested"} and claims["claim"].is_unique
    assert all(5 <= (claims["source"] == each.citation).sum() <= 8 for each in PUBLICATIONS)
    assert claims.loc[claims["verdict"] != "holds", "note"].notna().all()


def test_what_needs_a_download_names_the_command(scorecard):
    lacking = scorecard[(scorecard["status"] == "unavailable") & ~scorecard["item"].str.match(NO_PUBLIC_COPY)]
    assert len(lacking) and lacking["note"].str.contains("wallkit fetch theses").all()


def test_after_a_fetch_only_three_records_are_lacking(fetched_output):
    card = read_all(fetched_output, "scorecard")
    assert card.loc[card["status"] == "unavailable", "item"].str.match(NO_PUBLIC_COPY).all()
    assert not card["note"].dropna().str.endswith(NO_CAUSE).any()


def test_the_manual_s_counts_are_those_of_a_run(fetched_output):
    card, claims = read_all(fetched_output, "scorecard"), read_all(fetched_output, "claims")
    kinds = card["status"].where(card["status"] != "reproduced", card["basis"])
    order = ["analysis", "formula", "fitted", "differs", "erratum", "calibrated", "unavailable"]
    rows = pd.crosstab(card["source"], kinds)[order]
    verdicts = pd.crosstab(claims["source"], claims["verdict"])[["holds", "holds if", "fails", "untested"]]
    for page, counts in (("docs/reproduction.md", rows), ("README.md", verdicts)):
        text = (ROOT / page).read_text(encoding="utf-8")
        for source, row in counts.iterrows():
            line = f"{re.escape(source)}.*" + re.escape(f"| {' | '.join(map(str, row))} |") + "$"
            assert re.search(line, text, re.M), f"{page}: {source} has {row.to_dict()}"


@pytest.mark.parametrize("publication", PUBLICATIONS, ids=lambda each: each.key)
def test_changed_inputs_move_the_rows_and_the_claims(publication, output, tmp_path):
    changed = run_on_changed_inputs(publication.key, tmp_path)
    rows, claims = (
        read_all(output, name).merge(read_all(changed, name), on=keys, suffixes=("", "_after"))
        for name, keys in (("scorecard", ["source", "table", "item"]), ("claims", ["source", "claim"]))
    )
    rows, claims = rows[rows["computed"].notna()], claims[claims["verdict"] != "untested"]
    moved = ~np.isclose(rows["computed"], rows["computed_after"], rtol=1e-6, atol=0)
    # A formula may use none of the changed inputs, and a calibration follows them.
    assert moved[(rows["basis"] != "formula") & (rows["status"] != "calibrated")].mean() > 0.75
    assert (rows.query("status == 'reproduced'")["status_after"] == "differs").mean() > 1 / 3
    assert (claims["computed"] != claims["computed_after"]).mean() > 0.5
    assert (claims["verdict"] != claims["verdict_after"]).any()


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
    assert ">Roof<" in report and report.count("tonf") == report.count("Wall 30 tonf") > 0
    with pytest.raises(InputError, match=r"No se conoce 'Rof' como muro\. ¿Quiso decir 'Roof'\?"):
        run_notebooks("08_your_building", names | {"drawn_walls": ["Rof"]}, tmp_path, figures=False)


def test_the_report_holds_a_warning_about_the_building_file(tmp_path):
    text = (ROOT / "examples" / "building.yaml").read_text(encoding="utf-8")
    (file := tmp_path / "light.yaml").write_text(text.replace("dead_load_kgf_m2: 200", "dead_load_kgf_m2: 12"))
    run_notebooks("08_your_building", {"building_file": file, "records": []}, tmp_path / "out", figures=False)
    folder = tmp_path / "out" / "08_your_building"
    warnings = json.loads((folder / "results.json").read_bytes())["warnings"]
    report = html.unescape((folder / "report.html").read_text(encoding="utf-8"))
    # On the first page, and in the full list.
    assert "dead_load_kgf_m2" in warnings[0] and {report.count(warning) for warning in warnings} == {2}


def test_the_report_stands_alone_with_its_verdicts_first(output):
    report = (output / "08_your_building" / "report.html").read_text(encoding="utf-8")
    assert "Veredicto" in re.findall("<h2.*?</h2>", report, re.S)[0]
    assert {link[:5] for link in re.findall(r'(?:href|src)="([^#].*?)"', report)} == {"data:", "repor"}
    assert (output / "08_your_building" / "report.xlsx").is_file()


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


def test_a_folder_of_records_replaces_the_library_in_every_section(tmp_path):
    (folder := tmp_path / "records").mkdir()
    noise = np.random.default_rng(0).normal(0, 0.1, 800) * np.hanning(800)
    np.savetxt(folder / "mine.txt", noise)
    own = {"record_folder": folder, "record_units": "g", "record_dt_s": 0.01, "intensities_g": [1, 3]}
    run_notebooks("09_record_suite", own, tmp_path / "out", figures=False)
    cells = json.loads(next(tmp_path.glob("out/*/*.ipynb")).read_bytes())["cells"]
    shown = json.dumps([cell.get("outputs") for cell in cells])
    assert "Under mine" in shown and "Scaled single components: 1." in shown
    assert not re.search("Sylmar|crustal|wallkit fetch", shown)


def test_supplying_concepcion_fills_its_rows(tmp_path, shared_records):
    run_notebooks(HISTORY, {"records": [], "record_files": str(shared_records / "Concepcion2010-L.txt")}, tmp_path)
    rows = read_scorecard(tmp_path / HISTORY).query("item.str.startswith('CCC: walls yielding')")
    assert rows["status"].tolist() == ["reproduced"] * 2
    assert list(tmp_path.glob("*/figures/fig-4.18*.png"))


def test_a_user_s_tests_and_the_boundary_steel_are_scored(tmp_path, boundary_steel):
    files = {"boundary_steel_file": boundary_steel, "database_file": ROOT / "data" / "ulloa2013" / "terzioglu.csv"}
    run_notebooks("05_squat_wall_database", files, tmp_path, figures=False)
    card = read_scorecard(tmp_path / "05_squat_wall_database")
    assert set(card.query("table in ['3.1', '3.2']")["status"]) == {"reproduced"}
    assert not {"unavailable"} & set(card["status"]) and NO_CAUSE not in set(card["note"])
    assert len(pd.read_csv(next(tmp_path.glob("*/tables/*predictions-for-your-tests.csv")))) == 11 * 13


def test_a_user_s_loops_drive_the_specimen_beside_the_fetched_tests(tmp_path, fetched):
    (file := tmp_path / "mine.csv").write_text("Desplazamiento (mm);Fuerza (kN)\n0;0\n20;125\n-20;-125\n40;111,5\n")
    changes = {"measured_loops": file, "language": "es"}
    run_notebooks("10_laboratory_tests", changes, tmp_path / "out", figures=False)
    folder = tmp_path / "out" / "10_laboratory_tests"
    results = json.loads((folder / "results.json").read_bytes())
    compared = pd.read_csv(next(folder.glob("tables/*the-specimen*")))
    # The test stops at 1% of drift, long before the default history would break the wall.
    assert compared.iloc[0, 1] == pytest.approx(125) and results["results"]["drift_capacity_pct"] is None
    assert len(pd.read_csv(next(folder.glob("tables/*every-wall*")))) == 73 * 4
    assert [text for text in results["untranslated"] if len(text.split()) > 2] == []
