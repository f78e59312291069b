import math
from types import SimpleNamespace

import pandas as pd
import pytest

from wallkit.studies import benjumea2016 as study

SCENARIOS = {"reduced": True, "at least 0.25%": False}
TWO_WALLS = study.walls(numbers=[1, 7])  # A thin one, and one of those that should save most.
# Web steel, hoop steel, ultimate displacement, yield moment and ductility, made up to bear out every claim.
AGREEING = {
    "reduced": {"DMI": (100, 0, 1, 14, 3), "DMO": (60, 18, 2.5, 10, 7.4), "DES": (60, 30, 2.6, 10, 7.5)},
    "at least 0.25%": {"DMI": (100, 0, 1, 14, 3), "DMO": (66, 18, 2.4, 11, 6.5), "DES": (76, 30, 2.5, 11, 7.1)},
}


def made_up(changes=None, grades=("DMI", "DMO", "DES")):
    masses, results = {}, {}
    for scenario, table in AGREEING.items():
        rows, results[scenario] = {}, {}
        for wall in TWO_WALLS:
            for grade in grades:
                web, hoops, reach, moment, ratio = (changes or {}).get((scenario, wall, grade), table[grade])
                rows[wall, grade] = web + (5 if wall == "wall 1" and grade != "DMI" else 0), hoops
                if not math.isnan(web):
                    result = SimpleNamespace(ultimate_displacement=reach, yield_moment=moment, ratio=ratio)
                    results[scenario][wall, grade] = result
        index = pd.MultiIndex.from_tuples(rows, names=["wall", "grade"])
        masses[scenario] = pd.DataFrame(rows.values(), index, ["web_vertical", "boundary_transverse"])
    return masses, results


def claims(found, without=None, brittle=None):
    return study.claims(TWO_WALLS, *found, without or found, (brittle or found)[1])


def verdicts(*cases, **named):
    return [claim.verdict for claim in claims(*cases, **named)]


@pytest.mark.parametrize(
    ("claim", "key", "values"),
    [
        (0, ("reduced", "wall 7", "DES"), (80, 30, 2.6, 10, 7.5)),
        (1, ("at least 0.25%", "wall 1", "DMO"), (50, 18, 2.4, 11, 6.5)),
        (2, ("at least 0.25%", "wall 7", "DES"), (56, 30, 2.5, 11, 7.1)),
        (3, ("reduced", "wall 7", "DMO"), (50, 28, 2.5, 10, 7.4)),
        (4, ("reduced", "wall 7", "DMO"), (60, 18, 0.9, 10, 7.4)),
        (5, ("reduced", "wall 7", "DES"), (60, 30, 2.6, 30, 7.5)),
        (6, ("at least 0.25%", "wall 7", "DES"), (76, 30, 2.5, 11, 8.5)),
    ],
)
def test_each_claim_can_hold_fail_or_rest_on_the_readings(claim, key, values):
    agreeing, contrary = made_up(), made_up({key: values})
    assert verdicts(agreeing) == ["holds"] * 7
    assert verdicts(contrary) == ["fails" if index == claim else "holds" for index in range(7)]
    assert verdicts(agreeing, contrary) == ["holds if" if index == claim else "holds" for index in range(7)]


def test_a_lost_saving_is_accounted_for():
    found = made_up({("reduced", "wall 7", "DES"): (95, 30, 2.6, 10, 7.5)})
    assert (
        "DES, the boundary elements change DMI's total by +30%, and the web by only -20%"
        in claims(found)[0].explanation
    )


def test_breaking_even_is_no_saving():
    even = made_up({("reduced", "wall 7", "DES"): (73, 30, 2.6, 10, 7.5)})  # (0.95 + 1.03) / 2 = 0.99
    assert verdicts(made_up(), even)[0] == "holds if"


def test_a_gain_in_ductility_that_brittle_mesh_undoes_only_holds_if():
    claim = claims(made_up(), brittle=made_up({("reduced", "wall 7", "DMO"): (60, 18, 0.7, 10, 2)}))[4]
    assert claim.verdict == "holds if" and "mesh" in claim.fitted
    assert "With brittle mesh: It is so in 1 of 2 walls" in claim.note


def test_the_claims_quote_the_paper_and_compare_its_own_scenario():
    found = claims(made_up())
    assert "3.2 in DMI, 7.4 in DMO and 7.5 in DES" in found[4].published
    assert "0.25%" in found[1].published
    assert "DMO takes 0.84 and DES 1.06 in those walls, and 0.89 and 1.11 in the rest" in found[1].computed


def test_a_claim_with_nothing_to_compare_is_untested():
    assert verdicts(made_up(grades=["DES"])) == ["untested"] * 7
    assert verdicts(made_up(grades=["DMO", "DES"])) == [*["untested"] * 3, "holds", "untested", "untested", "holds"]
    keys = [(name, wall, grade) for name, table in AGREEING.items() for wall in TWO_WALLS for grade in table]
    assert verdicts(made_up(dict.fromkeys(keys, (math.nan,) * 5))) == ["untested"] * 7


def test_the_errata_are_corrected_from_the_paper_s_own_numbers():
    sizes, weights = study.PUBLICATION.inputs("walls", "wall"), study.PUBLICATION.table("4")
    derived = {
        "length over thickness*": (sizes["length_m"] / sizes["thickness_m"]).round(1),
        "wall index*": (100 * sizes["length_m"] * sizes["thickness_m"] / sizes["tributary_area_m2"]).round(1),
        "DES ratio*": (weights["DES_kg"] / weights["DMI_kg"]).round(2),
    }
    errata = study.PUBLICATION.listing("errata")
    assert len(errata) == 17
    for row in errata.itertuples():
        wall, column = row.item.split(": ")
        assert float(row.corrected) == derived[column][wall]


def test_the_readings_meet_the_paper_s_weights_and_ductilities():
    options = list(study.READINGS.items())
    detailing, confinement = dict(options[:2]), dict(options[2:])
    designs = {name: study.design_all(study.walls(), reduced, **detailing) for name, reduced in SCENARIOS.items()}
    masses = {name: study.mass_table(found) for name, found in designs.items()}
    paper = study.PUBLICATION.table
    assert ((study.mean_ratio_table(masses) - paper("text-ratios")).abs() <= 0.05).all(axis=None)
    errors = (study.weight_table(masses["at least 0.25%"]) / paper("4") - 1).filter(like="_kg")
    assert (errors.abs() <= 0.2).sum().sum() >= 42
    means = study.ductility_summary({"reduced": study.ductilities(designs["reduced"], **confinement)})["ductility"]
    assert means.tolist() == pytest.approx(paper("text-ductility").loc["reduced", "ductility"].tolist(), rel=0.2)
