"""The three conclusions on the pushover, which notebook 02 tests."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import pandas as pd

from wallkit.structures import Building, Pushover
from wallkit.studies.claim import Claim
from wallkit.studies.lumio2022 import case
from wallkit.studies.lumio2022.case import PUBLICATION
from wallkit.studies.lumio2022.claims._shared import SECTION_READINGS, UPPER_HINGE, cited, judged, short_walls, span
from wallkit.studies.lumio2022.pushover_tables import yield_displacement_table, yield_force_table
from wallkit.text import Text, joined

Pushes = tuple[Pushover, Mapping[str, Pushover]]

NEEDS_YIELD = Text("It needs walls of two lengths, and a push that yields them all.")
# The least ratio that counts as "much more".
MUCH_MORE = 1.5


def pushover_claims(
    building: Building, pushes: Pushes, *, no_upper_hinge: Pushes | None = None, published_hinges: Pushes | None = None
) -> list[Claim]:
    """Chapter 5's conclusions on the pushover, from the walls pushed together and, by name, alone.

    One that holds is `fitted` if it does not also hold with `no_upper_hinge`, or with the `published_hinges`.
    """
    others = {UPPER_HINGE: no_upper_hinge, SECTION_READINGS: published_hinges}
    return judged(partial(_of_pushover, building), pushes, others)


def _of_pushover(building: Building, pushes: Pushes) -> list[Claim]:
    """Both tables have a row for each wall: its sense, whether it is short, and its results at yield."""
    tied, side = pushes[0], int(pushes[0].direction == "negative")
    ours = yield_displacement_table(*pushes).join(yield_force_table(*pushes))
    ours["sense"] = [wall.senses[side] for wall in tied.system.walls]
    ours["moment"] = [wall.hinge.yield_moments[side] for wall in tied.system.walls]
    ours["short"] = ours.index.isin(short_walls(building))

    theirs = PUBLICATION.table("4.5").join(PUBLICATION.table("4.4"))
    senses = PUBLICATION.table("4.16").index
    theirs["sense"] = pd.Series(dict(list(senses)))
    moments = pd.concat([PUBLICATION.table("4.2"), PUBLICATION.table("4.3")])["yield_moment_tonf_m"]
    theirs["moment"] = moments[senses].droplevel("sense")
    theirs["short"] = theirs.index.isin(short_walls(case.building()))

    claims = [test(ours, theirs) for test in (_stiffest_governs, _shear_in_system, _two_senses)]
    if ours["short"].any() and ours.notna().all(axis=None):
        return claims
    return [replace(claim, computed="", met=None, note=NEEDS_YIELD) for claim in claims]


def _stiffest_governs(ours: pd.DataFrame, theirs: pd.DataFrame) -> Claim:
    def gaps(table: pd.DataFrame) -> pd.DataFrame:
        """Each short wall's distance from the first long wall, from the first in its sense, and from itself alone."""
        short, long = table[table["short"]], table[~table["short"]]
        marks = {
            "first": long["system_cm"].min(),
            "in_sense": short["sense"].map(long.groupby("sense")["system_cm"].min()),
            "alone": short["isolated_cm"],
        }
        return pd.DataFrame({name: (short["system_cm"] - mark).abs() for name, mark in marks.items()})

    def evidence(table: pd.DataFrame) -> Text:
        walls = [
            Text(
                "{wall} yields {first:.2f} cm from the first long wall, and {alone:.2f} cm from where it would alone.",
                wall=wall,
                first=row["first"],
                alone=row["alone"],
            )
            for wall, row in gaps(table).iterrows()
        ]
        return joined(" ", walls)

    gap, tied = gaps(ours), ours["system_cm"]
    long_first = tied[~ours["short"]].min() <= tied[ours["short"]].min()
    by_sense = Text(
        "It holds only among walls bent in the same sense, where a short wall yields {gap} cm from a long one. The "
        "floors do not close the gap between the two senses.",
        gap=span(gap["in_sense"], ".1f"),
    )
    test = Text(
        "A long wall must yield first, and each short wall nearer to it than to its own displacement alone. Table 4.5 "
        "narrowly meets that, through an erratum in P5's yield curvature."
    )
    advice = Text("The thesis's advice is safe: no wall yields before the stiffest one.")
    return Claim(
        Text("The stiffest wall governs: once it yields, it makes the short walls yield at nearly its displacement."),
        cited("4.5", evidence(theirs)),
        evidence(ours),
        bool(long_first and (gap["first"] < gap["alone"]).all()),
        cause=by_sense if long_first and (gap["in_sense"] < gap["alone"]).all() else "",
        note=joined(" ", [test, advice] if long_first else [test]),
    )


def _shear_in_system(ours: pd.DataFrame, theirs: pd.DataFrame) -> Claim:
    def ratios(table: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
        ratio = table["system_shear_pct"] / table["isolated_shear_pct"]
        return ratio[table["short"]], ratio[~table["short"] & (table["sense"] == "flange_in_compression")]

    def evidence(table: pd.DataFrame) -> Text:
        short, long = map(span, ratios(table))
        return Text(
            "Shear at yield, in the system over alone, is {short} in the short walls and {long} in those long ones.",
            short=short,
            long=long,
        )

    short, long = ratios(ours)
    return Claim(
        Text(
            "In the system, short walls take much more shear than alone, and long walls with a compressed flange less."
        ),
        cited("4.4", evidence(theirs)),
        evidence(ours),
        bool((short >= MUCH_MORE).all() and (long < 1).all()),
        note=Text("Much more is taken as at least {ratio:g} times.", ratio=MUCH_MORE),
    )


def _two_senses(ours: pd.DataFrame, theirs: pd.DataFrame) -> Claim:
    def ratios(table: pd.DataFrame, column: str) -> tuple[pd.Series, pd.Series]:
        # A wall and its mirror image have the same place among the walls of their senses.
        pressed, pulled = (table[table["sense"] == sense] for sense in case.SENSES)
        ratio = pulled[column] / pressed[column].to_numpy()
        return ratio[pulled["short"]], ratio[~pulled["short"]]

    def evidence(table: pd.DataFrame) -> Text:
        (short, long), (short_shear, long_shear) = (map(span, ratios(table, column)) for column in columns)
        return Text(
            "With the flange in tension, the yield moment is {short} times as large in the short walls and {long} in "
            "the long ones. The shear is {short_shear} and {long_shear} times as large.",
            short=short,
            long=long,
            short_shear=short_shear,
            long_shear=long_shear,
        )

    columns = "moment", "system_shear_pct"
    (short, long), shears = (ratios(ours, column) for column in columns)
    return Claim(
        Text(
            "A T-wall is stronger and draws more shear with its flange in tension. A short one's two strengths differ "
            "most."
        ),
        Text("Tables 4.2 to 4.4: {evidence}", evidence=evidence(theirs)),
        evidence(ours),
        bool(short.min() > long.max() and long.min() > 1 and pd.concat(shears).min() > 1),
        note=Text(
            "The shears are those at yield, in the system. The verdict does not ask that the short walls' shears "
            "differ most too: in Table 4.4 they differ least."
        ),
    )
