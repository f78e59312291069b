"""What the paper concludes, tested on the recomputed designs."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from wallkit.design import Ductility, TributaryWall
from wallkit.studies.benjumea2016 import tables
from wallkit.studies.benjumea2016.tables import PUBLICATION
from wallkit.studies.claim import Claim
from wallkit.text import Text, joined

REDUCED, FLAT, HIGHER = "reduced", "at least 0.25%", ["DMO", "DES"]
# The paper's thin walls, and its low wall index in percent.
THIN, SPARSE = 0.15, 2.0
HOOP_SHARE, HOOP_MARGIN = 0.6, 0.1
# The paper's mean ratios are met only to 0.05, so a smaller saving is not told from none.
SAVING = 0.95
DETAILING = Text("the inferred layout of the boundary elements, which is the lightest that passes")
CONFINEMENT = Text("the inferred detailing and confinement")
DUCTILE_MESH = Text("welded mesh that stretches as far as a bar")

Masses = Mapping[str, pd.DataFrame]
Results = Mapping[str, Mapping[tuple[str, str], Ductility]]


class Evidence(NamedTuple):
    """`met` is None where a number that it needs is missing."""

    text: str
    met: bool | None


def claims(
    walls: Mapping[str, TributaryWall],
    masses: Masses,
    results: Results,
    without: tuple[Masses, Results],
    brittle: Results,
) -> list[Claim]:
    """The paper's conclusions. One that is lost `without` the inferred readings, or with `brittle` mesh, `holds if`.

    `masses` has a `mass_table` for each scenario, and `results` its `ductilities`. `without` is the same pair under the
    code's rules alone, and `brittle` is `results` with a mesh that breaks early.
    """
    trials = (_evidence(walls, *each) for each in [(masses, results), without, (masses, brittle)])
    rows = []
    for index, (paper, ours, plain, broken) in enumerate(zip(_published(), *trials, strict=True)):
        statement, published, criterion, readings = paper
        notes = [criterion]
        if ours.met is None:
            notes.append(Text("It needs designs in the grades, and of the kinds of wall, that it compares."))
        else:
            notes += [Text("With the code's rules alone: {evidence}", evidence=plain.text)] * (plain != ours)
            notes += [Text("With brittle mesh: {evidence}", evidence=broken.text)] * (broken != ours)
        cause = _no_saving(masses[REDUCED]) if index == 0 and ours.met is False else ""
        fitted = joined("; ", [name for name, trial in [(readings, plain), (DUCTILE_MESH, broken)] if not trial.met])
        rows.append(
            Claim(statement, published, ours.text, ours.met, fitted=fitted, cause=cause, note=joined(" ", notes))
        )
    return rows


def _published() -> list[tuple[str, str, str, str]]:
    """Each claim's statement, the paper's evidence, the criterion, and the readings that it may rest on."""
    ratios, table = PUBLICATION.table("text-ratios"), PUBLICATION.table("5").unstack()
    ductility = PUBLICATION.table("text-ductility")["ductility"].unstack()

    def cited(evidence: Evidence, place: Text) -> Text:
        return joined(" ", [evidence.text, place])

    prose, fourth, fifth = Text("(Results)"), Text("(Table 4, with at least 0.25%)"), Text("(Table 5)")
    both = Text("(Table 5 and Results)")
    weights = PUBLICATION.table("4").rename(columns=lambda column: column.removesuffix("_kg"))
    flat = weights[HIGHER].div(weights["DMI"], axis=0)
    saving = ratios.rename(columns=lambda column: column.removesuffix("_ratio"))
    return [
        (
            Text("In low hazard, DMO and DES walls take less steel than DMI walls."),
            cited(_saving(saving.loc[[REDUCED]]), prose),
            Text("Both mean ratios must be 0.95 or less, with the reduced web ratios."),
            DETAILING,
        ),
        (
            Text("The saving is greatest with DMO, in walls over 0.15 m thick whose wall index is not low."),
            cited(_best_walls(flat, tables.walls()), fourth),
            Text(
                "That group must have the lowest mean ratio of the four, and 0.95 or less. A low index is under 2%. "
                "Both sides have at least 0.25% in the web, as in the paper's only table of weights."
            ),
            DETAILING,
        ),
        (
            Text("DES can take more steel than DMI, above all with at least 0.25% of steel in the web."),
            cited(_flat_minimum(saving.loc[REDUCED, "DES"], saving.loc[FLAT, "DES"]), prose),
            Text("The mean ratio must pass both 1 and its value with the reduced web ratios."),
            DETAILING,
        ),
        (
            Text("DMO needs about 60% of the hoop steel of DES."),
            cited(_hoops(PUBLICATION.table("text-hoops").loc[REDUCED].item()), prose),
            Text("The mean ratio must be within 0.1 of 0.6."),
            DETAILING,
        ),
        (
            Text("DMO and DES walls can displace further than DMI walls, and are more ductile."),
            cited(_capacity(table["ultimate_ratio"], table["ductility"], ductility.loc[[REDUCED]]), both),
            Text("Both must be so in every wall."),
            CONFINEMENT,
        ),
        (
            Text("DMI walls are stronger in bending than DMO and DES walls."),
            cited(_strength(table["moment_ratio"]), fifth),
            Text("Both mean ratios must be over 1."),
            CONFINEMENT,
        ),
        (
            Text("At least 0.25% of steel in the web lowers the ductility of DMO and DES walls."),
            cited(_web_steel(ductility.loc[[REDUCED]], ductility.loc[[FLAT]]), prose),
            Text("Both means must fall."),
            CONFINEMENT,
        ),
    ]


def _evidence(walls: Mapping[str, TributaryWall], masses: Masses, results: Results) -> list[Evidence]:
    def by_wall(values: Mapping[tuple[str, str], float]) -> pd.DataFrame:
        cells = {grade: [values.get((wall, grade), math.nan) for wall in walls] for grade in ["DMI", *HIGHER]}
        return pd.DataFrame(cells, list(walls))

    def result(name: str, scenario: str = REDUCED) -> pd.DataFrame:
        return by_wall({key: getattr(each, name) for key, each in results[scenario].items()})

    def over_dmi(table: pd.DataFrame) -> pd.DataFrame:
        return table[HIGHER].div(table["DMI"], axis=0)

    reduced, flat = (over_dmi(by_wall(masses[name].sum(axis=1, skipna=False).to_dict())) for name in (REDUCED, FLAT))
    hoops = tables.hoop_table({REDUCED: masses[REDUCED]}).loc[REDUCED].item()
    return [
        _saving(reduced),
        _best_walls(flat, walls),
        _flat_minimum(reduced["DES"].mean(), flat["DES"].mean()),
        _hoops(hoops),
        _capacity(over_dmi(result("ultimate_displacement")), result("ratio")),
        _strength(over_dmi(result("yield_moment"))),
        _web_steel(result("ratio"), result("ratio", FLAT)),
    ]


def _judged(text: Text, met: object, *numbers: float) -> Evidence:
    return Evidence(Text("Not computed."), None) if any(map(math.isnan, numbers)) else Evidence(text, bool(met))


def _saves(ratio: float) -> bool:
    return round(ratio, 2) <= SAVING


def _saving(ratios: pd.DataFrame) -> Evidence:
    dmo, des = ratios[HIGHER].mean()
    text = Text("DMO takes {dmo:.2f} and DES {des:.2f} of DMI's steel.", dmo=dmo, des=des)
    return _judged(text, _saves(max(dmo, des)), dmo, des)


def _best_walls(ratios: pd.DataFrame, walls: Mapping[str, TributaryWall]) -> Evidence:
    # The index is rounded as Table 3 prints it.
    chosen = [
        name
        for name, wall in walls.items()
        if wall.thickness > THIN and round(100 * wall.area / wall.tributary_area, 1) >= SPARSE
    ]
    best, *others = means = *ratios.loc[chosen].mean(), *ratios.drop(chosen).mean()
    text = Text(
        "Over DMI's steel, DMO takes {a:.2f} and DES {b:.2f} in those walls, and {c:.2f} and {d:.2f} in the rest.",
        **dict(zip("abcd", means, strict=True)),
    )
    return _judged(text, best < min(others) and _saves(best), *means)


def _flat_minimum(reduced: float, flat: float) -> Evidence:
    text = Text("DES takes {flat:.2f} of DMI's steel with it, and {reduced:.2f} without.", reduced=reduced, flat=flat)
    return _judged(text, flat > max(1, reduced), reduced, flat)


def _hoops(share: float) -> Evidence:
    return _judged(Text("DMO takes {share:.0%} of it.", share=share), abs(share - HOOP_SHARE) <= HOOP_MARGIN, share)


def _capacity(reach: pd.DataFrame, ductility: pd.DataFrame, printed_means: pd.DataFrame | None = None) -> Evidence:
    ductility = ductility.dropna()
    reach = reach.loc[ductility.index, HIGHER]
    better = (reach.min(axis=1) > 1) & (ductility[HIGHER].min(axis=1) > ductility["DMI"])
    dmi, dmo, des = (ductility if printed_means is None else printed_means)[["DMI", *HIGHER]].mean()
    text = Text(
        "It is so in {count} of {total} walls. The mean ductility is {dmi:.1f} in DMI, "
        "{dmo:.1f} in DMO and {des:.1f} in DES.",
        count=int(better.sum()),
        total=len(better),
        dmi=dmi,
        dmo=dmo,
        des=des,
    )
    return _judged(text, better.all(), dmi)


def _strength(moments: pd.DataFrame) -> Evidence:
    dmo, des = (1 / moments[HIGHER]).mean()
    text = Text("DMI's yield moment is {dmo:.2f} times DMO's and {des:.2f} times DES's.", dmo=dmo, des=des)
    return _judged(text, min(dmo, des) > 1, dmo, des)


def _web_steel(reduced: pd.DataFrame, flat: pd.DataFrame) -> Evidence:
    (a, c), (b, d) = reduced[HIGHER].mean(), flat[HIGHER].mean()
    text = Text("DMO's mean goes from {a:.1f} to {b:.1f}, and DES's from {c:.1f} to {d:.1f}.", a=a, b=b, c=c, d=d)
    return _judged(text, b < a and d < c, a, b, c, d)


def _no_saving(masses: pd.DataFrame) -> Text:
    """The balance of the heavier of the two grades."""
    base = masses.xs("DMI", level="grade")
    gains = {grade: (masses.xs(grade, level="grade") - base).div(base.sum(axis=1), axis=0).mean() for grade in HIGHER}
    grade = max(gains, key=lambda each: gains[each].sum())
    web, ends = (gains[grade].filter(like=part).sum() for part in ("web", "boundary"))
    return Text(
        "In {grade}, the boundary elements change DMI's total by {ends:+.0%}, and the web by only {web:+.0%}.",
        grade=grade,
        ends=ends,
        web=web,
    )
