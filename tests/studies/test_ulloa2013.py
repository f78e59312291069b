import random

import numpy as np
import pytest

from wallkit import squat
from wallkit.errors import InputError
from wallkit.studies import ulloa2013
from wallkit.studies.ulloa2013 import PUBLICATION

TESTS = ulloa2013.database()


def feng_table(path, walls):
    """In Feng's columns, with made-up end steel that tells the walls apart."""
    rows = [
        f"{w.height * 1e3:.0f},{w.length * 1e3:.0f},{w.thickness * 1e3:.0f},{w.fc / 1e6:.1f},{w.vertical_ratio:.4f},"
        f"{w.horizontal_ratio:.4f},{w.thickness / 10:.5f},400,{w.measured_shear / 1e3:.1f}"
        for w in walls
    ]
    rows += [f"{900 + extra},2000,100,30,0.002,0.002,0.01,400,500" for extra in range(182)]
    random.Random(0).shuffle(rows)
    path.write_text("\n".join(["Hw,Lw,tw,fc,rv,rh,rL,fyL,Vu", *rows]))
    return path


def test_the_annex_is_as_section_3_2_describes_it():
    def share(test):
        return round(100 * np.mean([test(wall) for wall in TESTS]))

    assert len({wall.name for wall in TESTS}) == 252
    assert sum(wall.vertical_ratio * wall.horizontal_ratio > 0 for wall in TESTS) == 225
    assert [share(lambda w: w.is_rectangular), share(lambda w: w.double_curvature)] == [32, 15]
    assert share(lambda w: w.load_ratio > 0.01) == 15
    assert max(wall.load_ratio for wall in TESTS) == pytest.approx(0.271)
    assert all(wall.lever == pytest.approx(wall.height / 2) for wall in TESTS if wall.double_curvature)


def test_table_6_2_s_shear_ratios():
    ours = squat.predict(ulloa2013.terzioglu_walls(), squat.PANEL_MODELS[2:5], warn=False)["ratio"].unstack("model")
    misses = (ours / PUBLICATION.table("6.2") - 1).drop("SW-T3-S1-5").abs()
    assert misses.size == 30
    assert misses.max(axis=None) < 0.04


def test_table_7_1_with_the_real_end_steel(boundary_steel):
    predictions = squat.predict(ulloa2013.with_boundary_steel(TESTS, boundary_steel), warn=False)
    ours = squat.ratio_statistics(predictions).xs("all", level="failures")
    printed = PUBLICATION.table("7.1")
    assert (ours.loc[printed.index, printed.columns] - printed).abs().max(axis=None) < 0.05


def test_end_steel_is_matched_by_contents_and_not_by_order(tmp_path):
    matched = ulloa2013.with_boundary_steel(TESTS, feng_table(tmp_path / "feng.csv", TESTS))
    assert [wall.end_ratio for wall in matched] == pytest.approx([wall.thickness / 10 for wall in TESTS])
    with pytest.raises(InputError, match="no row for 1 of the 252 walls, such as Endo 1"):
        ulloa2013.with_boundary_steel(TESTS, feng_table(tmp_path / "feng.csv", TESTS[1:]))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.34,481,0.34", "0.0034,481,0.34", "row 3: vertical_steel_pct is 0.0034, which looks like a fraction"),
        ("SW-T1-S1-2", "SW-T2-S1-1", "row 3: an earlier wall"),
        ("632.4", "632400", "row 3: The measured shear"),
        ("height_mm", "height_in", "unknown unit 'in'"),
    ],
)
def test_a_bad_table_of_tests_is_refused(tmp_path, old, new, words):
    text = (PUBLICATION.folder / "terzioglu.csv").read_text(encoding="utf-8")
    (tmp_path / "tests.csv").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=words):
        squat.read_tests(tmp_path / "tests.csv")
