"""The four conclusions on the time histories, which notebook 03 tests."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from wallkit.structures import Building
from wallkit.studies.claim import Claim
from wallkit.studies.lumio2022 import case
from wallkit.studies.lumio2022.case import PUBLICATION
from wallkit.studies.lumio2022.claims._shared import SECTION_READINGS, UPPER_HINGE, cited, judged, short_walls, span
from wallkit.studies.lumio2022.design_tables import shear_strengths
from wallkit.studies.lumio2022.formula_tables import (
    YieldInputs,
    curvature_demand_table,
    dynamic_formula_table,
    yield_inputs,
)
from wallkit.studies.lumio2022.history_tables import (
    Histories,
    curvature_excess_table,
    history_yield_table,
    peak_curvature_table,
    yield_shear_table,
)
from wallkit.studies.lumio2022.pushover_tables import yield_pushovers
from wallkit.text import Text, joined

NEEDS_RECORD = Text("It needs walls of two lengths, and a record that yields a short one and a long one.")
OTHER_RECORDS = Text("That is a finding about these records, and does not count against the thesis's own.")


class Outcome(NamedTuple):
    """The part of a claim that is computed."""

    evidence: Text
    met: bool
    note: Text
    cause: str = ""


def history_claims(
    building: Building,
    histories: Histories,
    roof_displacement: float,
    amplification: float,
    *,
    no_upper_hinge: Histories | None = None,
    published_hinges: Histories | None = None,
) -> list[Claim]:
    """Chapter 5's conclusions on the time histories, for DS61's `roof_displacement`, in m, and eq. 2.13's ω.

    They are judged on the thesis's records that yield a wall or, if there is none, on the others that do. One that
    holds is `fitted` if it does not also hold with `no_upper_hinge`, or with the `published_hinges`.
    """
    yielding = [label for label, history in histories.items() if history.yields]
    hers = [label for label in yielding if label in PUBLICATION.table("4.6").index]
    labels = hers or yielding

    def judge(runs: Histories) -> list[Claim]:
        return _of_histories(building, {label: runs[label] for label in labels}, roof_displacement, amplification)

    claims = judged(judge, histories, {UPPER_HINGE: no_upper_hinge, SECTION_READINGS: published_hinges})
    return [claim if hers or claim.met is None else _on_other_records(claim) for claim in claims]


def _on_other_records(claim: Claim) -> Claim:
    """The evidence says so too, since a notebook's lead has no notes."""
    computed = Text("None of these records is the thesis's. {evidence}", evidence=claim.computed)
    return replace(claim, computed=computed, cause=OTHER_RECORDS)


def _of_histories(building: Building, histories: Histories, roof: float, amplification: float) -> list[Claim]:
    short, found = short_walls(building), history_yield_table(histories)
    is_short = found.index.get_level_values("wall").isin(short)
    if is_short.all() or not is_short.any():
        return [Claim(statement, published, "", None, note=NEEDS_RECORD) for statement, published in _history_texts()]
    tied, isolated = yield_pushovers(next(iter(histories.values())).system)
    inputs, records = yield_inputs(building, tied["positive"]), joined(", ", histories)
    formulas = dynamic_formula_table(inputs, found.index, amplification)
    outcomes = [
        _shear_strength(building, histories, short),
        _pushover_shear(yield_shear_table(histories, tied, isolated), short),
        _best_formula(formulas.div(found["yield_displacement_cm"], axis=0), short),
        _code_curvature(inputs, histories, roof),
    ]
    return [
        Claim(
            *texts, Text("Under {records}: {evidence}", records=records, evidence=evidence), met, note=note, cause=why
        )
        for texts, (evidence, met, note, why) in zip(_history_texts(), outcomes, strict=True)
    ]


def _history_texts() -> list[tuple[Text, Text]]:
    """Each statement, with the thesis's evidence."""
    short, formulas = short_walls(case.building()), PUBLICATION.table("4.12")
    above = PUBLICATION.table("text-4.4")["walls_above_table_4.13"].sum()
    return [
        (
            Text(
                "A design by strength leaves the walls too weak in shear, the short ones above all. A design by "
                "capacity does better, and can still fall short."
            ),
            Text(
                "Section 4.3.3: The shear exceeds V_n by strength in all six walls, under one record or another. "
                "It exceeds V_n by capacity only in P11, under Sylmar."
            ),
        ),
        (
            Text("The pushover underestimates the shear of a time history, above all in the short walls."),
            cited("4.9", _pushover_shear(PUBLICATION.table("4.9"), short).evidence),
        ),
        (
            Text(
                "Eq. 4.2 best gives the long walls' yield displacement. Eq. 2.13 best gives the short walls', "
                "but on the unsafe side."
            ),
            cited("4.12", _best_formula(formulas.div(formulas["history_cm"], axis=0), short).evidence),
        ),
        (
            Text("DS60's two formulas underestimate the curvature that the walls reach."),
            Text(
                "Tables 4.13 and 4.14: {count} of {total} peaks are above both estimates.",
                count=above,
                total=len(PUBLICATION.table("4.14")),
            ),
        ),
    ]


def _means(ratios: pd.Series, short: list[str]) -> tuple[float, float]:
    """Over the short walls, and over the long ones."""
    is_short = ratios.index.get_level_values("wall").isin(short)
    return float(ratios[is_short].mean()), float(ratios[~is_short].mean())


def _shear_strength(building: Building, histories: Histories, short: list[str]) -> Outcome:
    names = [wall.name for wall in building.walls]
    peaks = pd.Series({wall: max(abs(run.storey_shears(wall)).max() for run in histories.values()) for wall in names})
    by_strength, by_capacity = (peaks / pd.Series(strengths) for strengths in shear_strengths(building).values())
    is_short = peaks.index.isin(short)
    evidence = Text(
        "The largest shear is {short:.2f} times V_n by strength in the short walls, and {long:.2f} in the long ones. "
        "Of V_n by capacity, it is {short_capacity:.2f} and {long_capacity:.2f} times.",
        short=by_strength[is_short].max(),
        long=by_strength[~is_short].max(),
        short_capacity=by_capacity[is_short].max(),
        long_capacity=by_capacity[~is_short].max(),
    )
    note = Text(
        "The worst wall by strength must be a short one, and some wall must exceed each V_n, which has no reduction "
        "factor. The thesis warns that its excess over the design by capacity may come from its time step."
    )
    return Outcome(evidence, bool(by_strength.idxmax() in short and by_strength.max() > by_capacity.max() > 1), note)


def _pushover_shear(shears: pd.DataFrame, short: list[str]) -> Outcome:
    def means(table: pd.DataFrame, pushed: str, walls: list[str]) -> tuple[float, float]:
        return _means(table["history_shear_tonf"] / table[pushed], walls)

    in_short, in_long = means(shears, "system_shear_tonf", short)
    evidence = Text(
        "Shear at yield averages {short:.2f} times the pushover's in the short walls, and {long:.2f} in the long ones.",
        short=in_short,
        long=in_long,
    )
    alone = means(shears, "isolated_shear_tonf", short)
    note = Text(
        "The pushover is that of the system. Against the walls pushed alone, the ratios are {short:.2f} and "
        "{long:.2f}.",
        short=alone[0],
        long=alone[1],
    )
    cause = ""
    if 1 < in_short <= in_long and list(shears.index.unique("record")) == ["Sylmar"]:
        printed = means(PUBLICATION.table("4.9").loc[["Sylmar"]], "system_shear_tonf", short_walls(case.building()))
        cause = Text(
            "The pushover does fall short, but least in the short walls. So it does in the thesis's own rows for "
            "Sylmar, with {short:.2f} and {long:.2f}: the emphasis comes from Llolleo, which is not at hand.",
            short=printed[0],
            long=printed[1],
        )
    return Outcome(evidence, in_short > in_long > 1, note, cause)


def _best_formula(ratios: pd.DataFrame, short: list[str]) -> Outcome:
    """`ratios` has each formula's displacement over the time history's."""
    (static_short, static_long), (dynamic_short, dynamic_long) = (
        _means(ratios[formula], short) for formula in ("eq_4.2_cm", "eq_2.13_cm")
    )
    evidence = Text(
        "Eqs. 4.2 and 2.13 average {static_long:.2f} and {dynamic_long:.2f} times the long walls' displacement, and "
        "{static_short:.2f} and {dynamic_short:.2f} times the short walls'.",
        static_long=static_long,
        dynamic_long=dynamic_long,
        static_short=static_short,
        dynamic_short=dynamic_short,
    )
    met = abs(static_long - 1) < abs(dynamic_long - 1) and 0 < dynamic_short - 1 < abs(static_short - 1)
    return Outcome(evidence, met, Text("The best ratio is the nearest to 1, and one above 1 is unsafe."))


def _code_curvature(inputs: YieldInputs, histories: Histories, roof: float) -> Outcome:
    def above_both(runs: Histories, displacement: float) -> pd.Series:
        demands = curvature_demand_table(inputs, displacement, both_senses=True)
        return (curvature_excess_table(demands, peak_curvature_table(runs)) < 0).all(axis=1)

    above = above_both(histories, roof)
    reached = pd.Series({label: abs(run.peak_roof_displacement) for label, run in histories.items()})
    # DS60's formulas refuse a displacement that no standing building could have.
    own = reached.clip(upper=0.2 * inputs.building.height)
    still = sum(above_both({label: run}, own[label]).sum() for label, run in histories.items())
    return Outcome(
        Text("{count} of {total} peaks are above both estimates.", count=above.sum(), total=len(above)),
        bool(above.all()),
        Text(
            "Every peak must be above both. The roof moves {ratio} times the design displacement, which the formulas "
            "are given. Given the displacement that it reaches, {count} of the peaks are above both.",
            ratio=span(reached / roof, ".1f"),
            count=still,
        ),
    )
