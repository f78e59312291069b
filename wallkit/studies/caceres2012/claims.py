"""What Cáceres (2012) concludes, tested on a table of strains."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from wallkit.codes.aci318_2019 import CRUSHING_STRAIN
from wallkit.studies.caceres2012.buildings import PUBLICATION
from wallkit.studies.caceres2012.tables import damaged_walls, verdict_table
from wallkit.studies.claim import Claim
from wallkit.text import Text, joined

NOTHING = Text("No strain is at hand")


class Finding(NamedTuple):
    """Whether some strains bear a conclusion out, and the numbers that decide it."""

    met: bool | None
    evidence: Text


def claims(
    strains: pd.DataFrame,
    short: pd.DataFrame,
    others: Mapping[Text, pd.DataFrame] | None = None,
    *,
    published_case: bool = False,
) -> list[Claim]:
    """The thesis's conclusions. The same test is applied to its annex and to our strains.

    Args:
        strains: From `strain_table`.
        short: From `short_length_table`.
        others: The `strain_table` of each of `other_readings`. A claim that needs a reading `holds if`.
        published_case: Whether the inputs are the thesis's. Only then are our verdicts counted against the annex's.
    """
    annex = PUBLICATION.table("A-strains")

    def claim(statement: Text, test: Callable[[pd.DataFrame], Finding], note: Text, cause: str = "") -> Claim:
        ours = test(strains)
        needed = [name for name, table in (others or {}).items() if not test(table).met]
        published = Text("{evidence} (from Annex A)", evidence=test(annex).evidence)
        fitted = joined("; ", needed) if needed else ""
        return Claim(statement, published, ours.evidence, ours.met, fitted=fitted, cause=cause, note=note)

    main = claim(
        Text("The walls that crushed in 2010 exceed a concrete strain of 0.003 in the direction of their damage."),
        _crushed_walls_exceed,
        Text("A1, B1, B2 and B4 must do so along Y, with a hinge of half their length, for each soil and equation."),
    )
    if published_case:
        main = replace(main, computed=joined(". ", [main.computed, _agreement(strains, annex)]))
    return [
        main,
        claim(
            Text("On soil B, the limit of 0.003 singles out A1, the only wall of building A that crushed."),
            _only_a1_exceeds,
            Text("It is tested along Y, with a hinge of half the length, by both equations."),
            Text(
                "A4 lies on the limit, so its unprinted bars decide: with 0.5% of web steel in place of 0.25% it "
                "stays under. The thesis's own margin is 3%."
            ),
        ),
        claim(
            Text("The worst wall of the undamaged building is strained less than that of either damaged one."),
            _undamaged_building_is_lower,
            Text(
                "C's largest strain along Y must be below A's and B's, for each soil and equation, with a hinge of "
                "half the length. That does not keep it under 0.003."
            ),
        ),
        claim(
            Text("In the directions in which nothing crushed, the strains stay under 0.003."),
            _other_directions_stay_under,
            Text("This is the abstract's statement, tested along -Y, X and -X with a hinge of half the length."),
            Text(
                "A5 and B5 exceed it along -Y on soil C, in the annex too, and B5 did spall in that direction. The "
                "thesis notes both, and answers that they work at only 0.46 and 0.43 of their strength when the first "
                "wall reaches its own, so their strains are overstated. Allowing for that in eq. 21-7b brings ours "
                "under 0.003. It cannot change eq. 21-7a, by which the annex has 0.0032 and 0.0036."
            ),
        ),
        claim(
            Text("A hinge of half the wall's length matches the damage better than Bohl and Adebar's."),
            _half_length_is_better,
            Text(
                "Each wall is judged along Y on soil B, by each equation. A verdict is wrong if a damaged wall stays "
                "under 0.003, or an undamaged one exceeds it."
            ),
        ),
        _equivalent_length(strains, short),
        Claim(
            Text("In the damaged buildings, the first wall to reach its strength along Y is one that crushed."),
            _first_walls(),
            Text("Not computed"),
            None,
            note=Text("It needs the thesis's ETABS models and the bars of every wall, which are not public."),
        ),
    ]


def _demands(strains: pd.DataFrame, **levels: list[str]) -> pd.Series:
    """Infinite past the end of a curve, and empty if any of them is not known."""
    values = strains["concrete_strain"].mask(strains["past_the_end"] == 1, math.inf)
    for level, wanted in levels.items():
        values = values[values.index.get_level_values(level).isin(wanted)]
    return values[:0] if values.isna().any() else values


def _walls(demands: pd.Series) -> pd.Index:
    return demands.index.get_level_values("wall")


def _strain(value: float) -> Text:
    return Text("{strain:.3g}", strain=value) if math.isfinite(value) else Text("past the end of the curve")


def _agreement(strains: pd.DataFrame, annex: pd.DataFrame) -> Text:
    ours, theirs = verdict_table(strains)["over_limit"].align(verdict_table(annex)["over_limit"], join="inner")
    return Text(
        "Over the whole annex, our verdict against 0.003 is the thesis's in {same} of {cases} cases",
        same=int((ours == theirs).sum()),
        cases=len(ours),
    )


def _crushed_walls_exceed(strains: pd.DataFrame) -> Finding:
    damage = PUBLICATION.inputs("damage").dropna()
    crushed = list(damage.loc[damage["damage"] == "severe", "wall"])
    along_y = _demands(strains, direction=["Y"], hinge=["half_length"])
    demands = along_y[_walls(along_y).isin(crushed)]
    if set(_walls(demands)) != set(crushed):
        return Finding(None, NOTHING)
    sound = along_y[~_walls(along_y).isin([wall for wall, _ in damaged_walls()])]
    evidence = Text(
        "{over} of their {demands} demands exceed it, the least being {least}; so do {alarms} of the {sound} on "
        "undamaged walls",
        over=int((demands > CRUSHING_STRAIN).sum()),
        demands=len(demands),
        least=_strain(demands.min()),
        alarms=int((sound > CRUSHING_STRAIN).sum()),
        sound=len(sound),
    )
    return Finding(bool(demands.min() > CRUSHING_STRAIN), evidence)


def _only_a1_exceeds(strains: pd.DataFrame) -> Finding:
    demands = _demands(strains, direction=["Y"], hinge=["half_length"], soil=["B"])
    a1, rest = (
        demands[_walls(demands) == "A1"],
        demands[_walls(demands).str.startswith("A") & (_walls(demands) != "A1")],
    )
    if a1.empty or rest.empty:
        return Finding(None, NOTHING)
    numbers = {"least": _strain(a1.min()), "wall": _walls(rest)[rest.argmax()], "most": _strain(rest.max())}
    evidence = Text("A1: at least {least}; the highest of the rest, {wall}: {most}", **numbers)
    return Finding(bool(a1.min() > CRUSHING_STRAIN >= rest.max()), evidence)


def _undamaged_building_is_lower(strains: pd.DataFrame) -> Finding:
    demands = _demands(strains, direction=["Y"], hinge=["half_length"])
    if set(_walls(demands).str[0]) != set("ABC"):
        return Finding(None, NOTHING)
    worst = demands.groupby(["soil", "equation", _walls(demands).str[0]]).max().unstack()
    damaged = worst[["A", "B"]].min(axis=1)
    lower, closest = worst["C"] < damaged, worst.iloc[(worst["C"] / damaged).fillna(1).argmax()]
    evidence = Text(
        "Lower in {lower} of {cases} cases; at the closest, C: {c}, A: {a}, B: {b}",
        lower=int(lower.sum()),
        cases=len(lower),
        a=_strain(closest["A"]),
        b=_strain(closest["B"]),
        c=_strain(closest["C"]),
    )
    return Finding(bool(lower.all()), evidence)


def _other_directions_stay_under(strains: pd.DataFrame) -> Finding:
    demands = _demands(strains, direction=["-Y", "X", "-X"], hinge=["half_length"])
    if demands.empty:
        return Finding(None, NOTHING)
    evidence = Text(
        "{over} of {demands} demands exceed it; the highest, {wall}: {most}",
        over=int((demands > CRUSHING_STRAIN).sum()),
        demands=len(demands),
        wall=_walls(demands)[demands.argmax()],
        most=_strain(demands.max()),
    )
    return Finding(bool(demands.max() < CRUSHING_STRAIN), evidence)


def _half_length_is_better(strains: pd.DataFrame) -> Finding:
    demands = _demands(strains, direction=["Y"], soil=["B"])
    damaged = _walls(demands).isin([wall for wall, _ in damaged_walls()])
    wrong = ((demands > CRUSHING_STRAIN) != damaged).groupby("hinge")
    if wrong.ngroups < 2:
        return Finding(None, NOTHING)
    half, other = (int(wrong.sum()[hinge]) for hinge in ("half_length", "bohl_adebar"))
    evidence = Text(
        "Wrong verdicts out of {cases}: {half} with half the length, {other} with Bohl and Adebar's",
        cases=int(wrong.size().max()),
        half=half,
        other=other,
    )
    return Finding(half < other, evidence)


def _equivalent_length(strains: pd.DataFrame, short: pd.DataFrame) -> Claim:
    def test(table: pd.DataFrame, short_table: pd.DataFrame) -> Finding:
        # A gap in Table 4.25 is a demand past the end of the curve.
        long, short = (
            _demands(table, wall=["C2"], hinge=["half_length"]),
            short_table["concrete_strain"].fillna(math.inf),
        )
        if long.empty or short.empty:
            return Finding(None, NOTHING)
        numbers = {"least": _strain(short.min()), "most": _strain(long.max())}
        evidence = Text("With the short leg: at least {least}; with the equivalent length: at most {most}", **numbers)
        return Finding(bool(short.min() > CRUSHING_STRAIN >= long.max()), evidence)

    ours, theirs = test(strains, short), test(PUBLICATION.table("A-strains"), PUBLICATION.table("4.25"))
    return Claim(
        Text("The undamaged L-shaped wall C2 exceeds 0.003 by its short leg, but not by its equivalent length."),
        Text("{evidence} (from Table 4.25 and Annex A)", evidence=theirs.evidence),
        ours.evidence,
        ours.met,
        fitted=Text("the side of the flange in A5 and C2"),
        cause=Text(
            "Table 4.25's least value is a curvature, printed as a strain. The annex's own curve for C2 gives 0.0027 "
            "there, so the short leg exceeds the limit in three cases of four. Our verdict also rests on the assumed "
            "web steel: with 0.5% in place of 0.25%, all four exceed it."
        ),
        note=Text("It is tested on both soils and by both equations."),
    )


def _first_walls() -> Text:
    forces = PUBLICATION.inputs("wall_forces", "direction", "wall").loc["Y", "utilisation"]
    first = forces.groupby(forces.index.str[0]).idxmax()
    return Text("{first} and {second} (Tables 4.5 and 4.13)", first=first["A"], second=first["B"])
