"""Claims, from a notebook to claims.csv and the gallery; and what a notebook writes without showing it."""

import re

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from wallkit.studies import Claim, lumio2022
from wallkit.text import Wording
from wallkit.workbook import Report, run_notebooks
from wallkit.workbook.gallery import render_gallery

CELLS = [
    """
import pandas as pd
from wallkit import plots
from wallkit.quantities import Text
from wallkit.studies import Claim, lumio2022
from wallkit.workbook import Report
report = Report(lumio2022.PUBLICATION, published_case=True, language="es")
""",
    "report.lead()",
    """
with report.to_files_only():
    report.figure(plots.plot_lines({"Time (s)": pd.DataFrame({"measured": [0, 1]})}, "Time (s)"), "Aside")
    report.compare("4.5", "Yield displacement", own_sections=lumio2022.PUBLICATION.table("4.5"))
""",
    "report.finish()",
    'report.conclude([Claim(Text("In this earthquake it does not yield."), "<b>1", "2", met=1 > 2)])',
]


@pytest.mark.parametrize(
    ("met", "fitted", "verdict", "note"),
    [
        (True, "", "holds", "Note."),
        (True, "the hinge", "holds if", "It rests on a fitted input: the hinge. Note."),
        (False, "the hinge", "fails", "Cause. Note."),
        (None, "the hinge", "untested", "Note."),
    ],
)
def test_each_verdict(met, fitted, verdict, note):
    claim = Claim("", "", "", met, fitted=fitted, cause="Cause.", note="Note.")
    assert (claim.verdict, claim.explanation) == (verdict, note)


def test_other_inputs_are_said_to_be_so_and_borrow_no_cause(tmp_path, monkeypatch):
    monkeypatch.setenv("WALLKIT_OUTPUT", str(tmp_path))
    Report(lumio2022.PUBLICATION).conclude([Claim("So.", "1", "2", False, cause="The thesis's slip.")])
    assert (tmp_path / "claims.csv").read_text().splitlines() == [
        "source,claim,published,computed,verdict,note",
        "Lumio (2022),So.,1,2,fails,These are not the published inputs.",
    ]


def test_a_run_leads_with_its_claims_and_writes_what_it_does_not_show(tmp_path):
    nbformat.write(new_notebook(cells=list(map(new_code_cell, CELLS))), tmp_path / "mine.ipynb")
    gallery = run_notebooks(tmp_path / "mine.ipynb", out=tmp_path / "out", language="es").read_text(encoding="utf-8")
    folder = tmp_path / "out" / "mine"
    _, lead, aside, *_ = nbformat.read(folder / "mine.ipynb", 4).cells
    assert "No se cumple: En este sismo no fluye." in lead.outputs[0].data["text/plain"]
    assert aside.outputs == [] and len(list(folder.glob("*/*"))) == 3 and len(pd.read_csv(folder / "scorecard.csv"))
    (claim,) = pd.read_csv(folder / "claims.csv").itertuples()
    assert (claim.claim, claim.note) == ("In this earthquake it does not yield.", "No cause was found.")
    assert gallery.index("En este sismo no fluye.") < gallery.index("<img") and "&lt;b&gt;1" in gallery


def test_a_folder_from_the_first_release_still_opens(tmp_path):
    """It has no claims, and no basis."""
    (tmp_path / "results.json").write_text('{"parameters": {}, "results": {}, "captions": {}}')
    (tmp_path / "scorecard.csv").write_text(
        "source,table,item,unit,published,computed,tolerance,status,note\nS,4.5,P5: x (y),cm,8.59,9.0,0.1,reproduced,\n"
    )
    text = " ".join(re.sub("<[^>]*>", " ", render_gallery({"old": tmp_path}, Wording())).split())
    assert "P5: x (y) cm 8.59 9 +4.8% 10% reproduced" in text
