"""The transcription against each table's own arithmetic, and the rebuilt walls against the annex."""

import numpy as np
import pytest

from wallkit.studies import caceres2012
from wallkit.studies.caceres2012 import PUBLICATION

FORCES = PUBLICATION.inputs("wall_forces", "wall", "direction")


@pytest.fixture(scope="module")
def strains():
    return caceres2012.strain_table(caceres2012.wall_cases(), caceres2012.roof_displacements())


def test_the_annex_s_load_ratios_follow_from_its_loads_and_areas():
    assert FORCES.groupby(FORCES.index.get_level_values("wall").str[0]).size().tolist() == [78, 50, 102]
    misses = (FORCES["axial_load_tonf"].abs() / FORCES["area_m2"] / 25 - FORCES["load_ratio_pct"].abs()).abs() > 0.02
    assert set(FORCES.index[misses]) == {("C4", "Y"), ("C5", "Y"), ("C4", "X"), ("C4", "-X")}
    cracking = PUBLICATION.inputs("cracking", "wall", "direction")
    misses = (cracking["axial_load_tonf"] / cracking["area_m2"] / 25 - cracking["load_ratio_pct"]).abs() > 0.02
    assert list(cracking.index[misses]) == [("C8", "-Y")]


def test_the_walls_at_their_strength_have_table_4_26_s_displacements():
    first = FORCES.query("utilisation == 1")["elastic_displacement_cm"]
    expected = [12.16, 7.07, 5.77, 5.86, 10.17, 5.82, 4.98, 4.94, 4.71, 5.28, 3.89, 3.44]
    assert first.tolist() == pytest.approx(expected, abs=0.0051)


def test_the_printed_strains_of_a_rectangle_span_its_length():
    table = PUBLICATION.table("A-strains").dropna(subset="concrete_strain").reset_index()
    table = table.merge(PUBLICATION.inputs("strain_cases").query("shape == 'rectangular'"))
    span = (table["concrete_strain"] + table["steel_strain"]) / table["curvature_per_m"] / table["length_m"]
    assert len(span) > 80
    assert set(table.loc[~span.between(0.9, 1.02), "wall"]) == {"A4", "C3", "C8"}
    assert span.between(0.9, 1.02).mean() > 0.9


def test_the_utilisation_tables_add_up():
    sums = [PUBLICATION.table(number).sum(axis=1).round().tolist() for number in ("4.4", "4.12", "4.20")]
    assert sums == [[100] * 4, [100, 100, 91, 100], [100] * 4]


def test_rebuilt_sections_have_the_printed_area_and_inertia():
    inertias = PUBLICATION.inputs("cracking", "wall", "direction")["inertia_m4"]
    for case in caceres2012.wall_cases():
        assert case.section.area == pytest.approx(FORCES.loc[(case.wall, case.direction), "area_m2"])
        if (case.wall, case.direction) in inertias:
            assert case.section.inertia() == pytest.approx(inertias[case.wall, case.direction], rel=1e-3)


def test_the_nine_walls_strains_and_the_damage(strains):
    ours, printed = (
        t.xs(("Y", "half_length"), level=[1, 2])["concrete_strain"] for t in (strains, PUBLICATION.table("A-strains"))
    )
    nine = ["A1", "A4", "A7", "B1", "B4", "B5", "C6", "C7", "C8"]
    assert np.abs(ours.loc[nine] / printed.loc[nine] - 1).max() < 0.1
    assert ours.loc[["A1", "B1", "B2", "B4"]].min() > 0.003


def test_the_damage_summary_by_hand():
    """From the annex on soil B with eq. 21-7b: B5 stays under 0.003, and C7 and C8 pass it."""
    row = caceres2012.damage_table(PUBLICATION.table("A-strains")).loc["half_length", "B", "21-7b"]
    assert row.tolist() == pytest.approx([4, 5, 2, 8, 100 * 37 / 40])
