import math
import re

import pandas as pd
import pytest

from wallkit.studies import Publication, lumio2022, publication
from wallkit.text import Wording
from wallkit.workbook import Report
from wallkit.workbook.contract import SCORECARD_COLUMNS
from wallkit.workbook.gallery import render_gallery
from wallkit.workbook.scorecard import NO_CAUSE, NOT_REACHED, score_table


@pytest.fixture
def paper(tmp_path, monkeypatch):
    (tmp_path / "p" / "published").mkdir(parents=True)
    files = {
        "published/4.10": "wall,drift_pct,input_m\n" + "".join(f"{wall},2,5\n" for wall in "ABCDEFGH"),
        "tolerances": "table,item,tolerance,reason\n4.1,*,9,\n4.10,*input*,,Passed through\n4.10,*,0.05,\n",
        "notes": "table,item,status,note\n4.10,[ACF]:*,differs,Why\n4.10,D:*,erratum,How\n4.10,[EH]:*,calibrated,Fit\n",
        "basis": "table,item,basis,reason\n4.10,B:*,formula,\n*,*,analysis,\n",
    }
    for name, text in files.items():
        (tmp_path / "p" / f"{name}.csv").write_text(text)
    monkeypatch.setattr(publication, "DATA", tmp_path)
    return Publication("p", "Someone (2000)")


def test_each_status(paper):
    drifts = {"A": 2.09, "B": 2.11, "C": 3, "D": 3, "E": 2, "F": math.nan, "H": 3}
    ours = pd.DataFrame({"drift_pct": drifts, "input_m": 5}).rename_axis("wall")
    card = score_table(paper, "4.10", {"own_model": ours}, {"G": "Supply G"})
    assert card.iloc[0][SCORECARD_COLUMNS].tolist() == [
        "Someone (2000)",
        "4.10",
        "A: drift (own model)",
        "%",
        2,
        2.09,
        0.05,
        "reproduced",
        "",
        "analysis",
    ]
    assert card["basis"].tolist()[1:5] == ["formula", "analysis", "analysis", "fitted"]
    assert list(zip(card["status"], card["note"], strict=True))[1:] == [
        ("differs", NO_CAUSE),
        ("differs", "Why"),
        ("erratum", "How"),
        ("calibrated", "Fit"),
        ("differs", NOT_REACHED),
        ("unavailable", "Supply G"),
        ("differs", NO_CAUSE),
    ]


@pytest.mark.parametrize(("ours", "status"), [(3.1, "erratum"), (2, "differs"), (30, "differs")])
def test_an_erratum_is_scored_against_its_corrected_value(paper, ours, status):
    (paper.folder / "errata.csv").write_text("table,item,corrected\n4.10,D:*,3\n")
    table = pd.DataFrame({"drift_pct": {"D": ours}}).rename_axis("wall")
    (row,) = score_table(paper, "4.10", {"own": table}, {}, partial=["own"]).itertuples()
    assert (row.published, row.status) == (2, status)
    assert row.note.startswith("How ") and "corrected value, 3." in row.note
    assert row.note.endswith(NO_CAUSE) == (status == "differs")


def test_only_the_published_case_is_scored():
    ours = lumio2022.PUBLICATION.table("4.5") * 1.01
    for published_case, rows in ((True, 12), (False, 0)):
        report = Report(lumio2022.PUBLICATION, published_case=published_case)
        report.compare("4.5", "Yield displacement", own_sections=ours)
        assert len(report.scorecard) == rows
        assert (report.published("4.5") is not None) == published_case


def test_differences_read_in_the_language_and_the_source_s_units_while_the_file_stays(paper, tmp_path, monkeypatch):
    (paper.folder / "published" / "4.10.csv").write_text(
        "wall,sense,yield_moment_tonf_m,yield_curvature_per_m\nRoof,flange_in_tension,100,0.0005\n"
    )
    monkeypatch.setenv("WALLKIT_OUTPUT", str(out := tmp_path / "out"))
    report = Report(paper, published_case=True, language="es", units="kN")
    report.compare("4.10", "Yield points", computed=paper.table("4.10") * 1.5)
    report.finish()
    report.save_html("Roof")
    (out / "results.json").write_text('{"parameters": {}, "results": {}, "captions": {}}')  # As the runner leaves it.

    assert (out / "scorecard.csv").read_text().splitlines()[1] == (
        'Someone (2000),4.10,"Roof, flange in tension: yield moment (computed)",tonf m,100.0,150.0,0.05,differs,'
        "No cause was found.,analysis"
    )
    for page in ((out / "report.html").read_text(encoding="utf-8"), render_gallery({"out": out}, Wording("es"))):
        text = " ".join(re.sub("<[^>]*>", " ", page).split())
        assert "Roof, ala traccionada: momento de fluencia (calculado) tonf·m 100 150" in text
        assert "Roof, ala traccionada: curvatura de fluencia (calculado) 1/km 0.5 0.75" in text
        assert "No se encontró la causa." in text and "differs" not in re.sub(r"\.differs", "", text)
