import math

import pandas as pd
import pytest

from wallkit.studies import Publication, lumio2022, publication
from wallkit.workbook import Report
from wallkit.workbook.scorecard import NO_CAUSE, NOT_REACHED, score_table


@pytest.fixture
def paper(tmp_path, monkeypatch):
    (tmp_path / "p" / "published").mkdir(parents=True)
    files = {
        "published/4.10": "wall,drift_pct,input_m\n" + "".join(f"{wall},2,5\n" for wall in "ABCDEFGH"),
        "tolerances": "table,item,tolerance,reason\n4.1,*,9,\n4.10,*input*,,Passed through\n4.10,*,0.05,\n",
        "notes": "table,item,status,note\n4.10,[ACF]:*,differs,Why\n4.10,D:*,erratum,How\n4.10,[EH]:*,calibrated,Fit\n",
    }
    for name, text in files.items():
        (tmp_path / "p" / f"{name}.csv").write_text(text)
    monkeypatch.setattr(publication, "DATA", tmp_path)
    return Publication("p", "Someone (2000)")


def test_each_status(paper):
    drifts = {"A": 2.09, "B": 2.11, "C": 3, "D": 3, "E": 2, "F": math.nan, "H": 3}
    ours = pd.DataFrame({"drift_pct": drifts, "input_m": 5}).rename_axis("wall")
    card = score_table(paper, "4.10", {"own_model": ours}, {"G": "Supply G"})
    assert card.iloc[0].tolist() == [
        "Someone (2000)",
        "4.10",
        "A: drift (own model)",
        "%",
        2,
        2.09,
        0.05,
        "reproduced",
        "",
    ]
    assert list(zip(card["status"], card["note"], strict=True))[1:] == [
        ("differs", NO_CAUSE),
        ("differs", "Why"),
        ("erratum", "How"),
        ("calibrated", "Fit"),
        ("differs", NOT_REACHED),
        ("unavailable", "Supply G"),
        ("differs", NO_CAUSE),
    ]


def test_only_the_published_case_is_scored():
    ours = lumio2022.PUBLICATION.table("4.5") * 1.01
    for published_case, rows in ((True, 12), (False, 0)):
        report = Report(lumio2022.PUBLICATION, published_case=published_case)
        report.compare("4.5", "Yield displacement", own_sections=ours)
        assert len(report.scorecard) == rows
        assert (report.published("4.5") is not None) == published_case
