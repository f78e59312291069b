"""What Ulloa (2013) concludes, tested on the recomputed ratios of predicted to measured strength."""

from collections.abc import Iterable

import pandas as pd

from wallkit.quantities import term
from wallkit.squat import FORMULAS, PANEL_MODELS
from wallkit.studies.claim import Claim
from wallkit.studies.ulloa2013._chance import deciding_difference, drawn_moments, drawn_trends, judged
from wallkit.studies.ulloa2013.databases import PUBLICATION
from wallkit.studies.ulloa2013.tables import variation_table
from wallkit.text import Text

ROTATING, FIXED, CODES = list(PANEL_MODELS[:2]), list(PANEL_MODELS[2:5]), list(FORMULAS)[:4]
AT_CRACKING, CHOSEN = FIXED[:2]
LOAD, LEAST_LOAD = "N / (f'c tw Lw)", 0.01  # Section 3.2's threshold for a loaded wall.
MATERIALS = ["f'c (MPa)", "ρL fyL (MPa)", "ρt fyt (MPa)"]
# One series of tests, which holds the five strengths that the angle at 0.5 fct overestimates most, with the real steel.
KOKUSHO = [f"Kokusho {number}" for number in range(36, 42)]  # not shown

BIAS, SCATTER = Text("bias"), Text("scatter")
TRENDS = dict(
    zip(
        MATERIALS,
        [Text("the trend with f'c"), Text("the trend with vertical steel"), Text("the trend with horizontal steel")],
        strict=True,
    )
)
ASSUMED_TRENDS = Text("One assumed end steel for every wall tilts the trends.")
NOT_COMPUTED = Text("Not computed")


def thesis_claims(ratios: pd.DataFrame, parameters: pd.DataFrame, *, assumed_steel: bool) -> list[Claim]:
    """The thesis's conclusions, the main one first.

    A claim holds if each difference that it asserts has the thesis's sign, and says whether that could be chance.

    Args:
        ratios: Predicted over measured strength, wall by model.
        parameters: The walls' `parameter_table`.
        assumed_steel: Whether the ratios rest on assumed end steel. A verdict within chance is then untested.
    """
    ratios = ratios.reindex(columns=[*PANEL_MODELS, *CODES])
    panels, codes = ratios[ROTATING + FIXED].dropna(), ratios[[CHOSEN, *CODES]].dropna()
    loaded = parameters.index[parameters[LOAD] > LEAST_LOAD]
    kassem = ratios[[CHOSEN, "kassem"]].dropna()
    return [
        _less_scatter(panels, assumed_steel),
        _less_bias(panels, assumed_steel),
        _beats(
            Text("The angle fixed at 0.5 fct has less bias and less scatter than each of four codes."),
            codes,
            "7.1",
            assumed_steel,
        ),
        _beats(
            Text("Under axial load, the angle fixed at 0.5 fct has less bias and less scatter than each code."),
            codes[codes.index.isin(loaded)],
            "4.2",
            assumed_steel,
        ),
        _beats(
            Text("The angle fixed at 0.5 fct has less bias and less scatter than Kassem's model."),
            kassem,
            "7.2",
            assumed_steel,
        ),
        _at_cracking(panels, panels[panels.index.isin(loaded)], parameters, assumed_steel),
        _kassem_follows_steel(kassem, parameters, assumed_steel),
        _drifts(),
    ]


def _less_scatter(ratios: pd.DataFrame, assumed: bool) -> Claim:
    def evidence(deviations: pd.Series, digits: int) -> Text:
        return Text(
            "Standard deviations of {fixed}, against {rotating}",
            fixed=_listed(deviations[FIXED], digits),
            rotating=_listed([deviations[ROTATING].min()], digits),
        )

    statement = Text("Each of the three fixed angles scatters less than the best rotating model.")
    published = _cited(evidence(PUBLICATION.table("7.1")["deviation"], 2), "7.1")
    if len(ratios) < 3:
        return _untested(statement, published)
    means, deviations = drawn_moments(ratios)
    shares, rest, cause = deviations / means, ratios.drop(KOKUSHO, errors="ignore").std(), ""
    note = Text(
        "Divided by their means, the deviations are {fixed}, against {rotating:.3f}.",
        fixed=_listed(shares[FIXED].iloc[0], 3),
        rotating=shares[ROTATING].iloc[0].min(),
    )
    if assumed:
        cause = Text(
            "Assumed end steel adds scatter, most of all to the fixed angles. With the real steel, it is a tie."
        )
    elif rest[FIXED].max() < rest[ROTATING].min():
        cause = Text(
            "Six tests decide it: Kokusho 36 to 41, whose strengths the fixed angles overestimate. Without them it "
            "would hold. {evidence}. The thesis keeps them, and why its own deviations differ was not found.",
            evidence=evidence(rest, 3),
        )
    claim = Claim(statement, published, evidence(ratios.std(), 3), None, cause=cause, note=note)
    return judged(claim, [deciding_difference(SCATTER, deviations, FIXED, ROTATING)], assumed)


def _less_bias(ratios: pd.DataFrame, assumed: bool) -> Claim:
    def evidence(means: pd.Series) -> Text:
        return Text(
            "Mean ratios of {fixed}, against {rotating}",
            fixed=_listed(means[FIXED], 2),
            rotating=_listed(means[ROTATING], 2),
        )

    statement = Text(
        "Each fixed angle's mean ratio of predicted to measured strength is nearer 1 than a rotating one's."
    )
    published = _cited(evidence(PUBLICATION.table("7.1")["mean"]), "7.1")
    if len(ratios) < 3:
        return _untested(statement, published)
    bias = deciding_difference(BIAS, (drawn_moments(ratios)[0] - 1).abs(), FIXED, ROTATING)
    return judged(Claim(statement, published, evidence(ratios.mean()), None), [bias], assumed)


def _beats(statement: Text, ratios: pd.DataFrame, number: str, assumed: bool) -> Claim:
    """Whether the thesis's chosen model beats every other column of `ratios` on both counts."""
    rivals = list(ratios.columns.drop(CHOSEN))

    def evidence(means: pd.Series, deviations: pd.Series, digits: int) -> Text:
        nearest, tightest = (means[rivals] - 1).abs().idxmin(), deviations[rivals].idxmin()
        return Text(
            "Mean {mean:.2f}, against {other:.2f} by {nearest}; deviation {deviation}, against {least} by {tightest}",
            mean=means[CHOSEN],
            other=means[nearest],
            nearest=term(str(nearest)),
            deviation=_listed([deviations[CHOSEN]], digits),
            least=_listed([deviations[tightest]], digits),
            tightest=term(str(tightest)),
        )

    printed = PUBLICATION.table(number)
    published = _cited(evidence(printed["mean"], printed["deviation"], 2), number)
    if len(ratios) < 3:
        return _untested(statement, published)
    means, deviations = drawn_moments(ratios)
    bias = deciding_difference(BIAS, (means - 1).abs(), [CHOSEN], rivals)
    scatter, cause = deciding_difference(SCATTER, deviations, [CHOSEN], rivals), ""
    if bias.met and assumed:
        cause = Text("Its bias is the least, but assumed end steel adds to its scatter.")
    elif bias.met and not scatter.is_clear:
        cause = Text("Its bias is the least, but these walls are too few to rank the deviations.")
    note = Text("It is scored on {count} walls.", count=len(ratios))
    claim = Claim(statement, published, evidence(ratios.mean(), ratios.std(), 3), None, cause=cause, note=note)
    return judged(claim, [bias, scatter], assumed)


def _at_cracking(ratios: pd.DataFrame, loaded: pd.DataFrame, parameters: pd.DataFrame, assumed: bool) -> Claim:
    statement = Text(
        "Of the five models, the angle fixed at fct depends least on the concrete and on the web's steel, but it "
        "underestimates walls under axial load, which the later angles predict better."
    )
    published = Text("Section 7.2, from Figures 3.15 and 3.19")
    changes = variation_table(ratios, parameters.loc[ratios.index, MATERIALS])
    if len(loaded) < 3 or changes.isna().any(axis=None):
        return _untested(statement, published)
    rivals, means = list(ratios.columns.drop(AT_CRACKING)), drawn_moments(loaded)[0]
    computed = Text(
        "Its trends with f'c, vertical and horizontal steel move by {own}%, against at least {others}%. Under load, "
        "its mean ratio is {mean:.2f}, against {later}",
        own=_listed(changes[AT_CRACKING], 0),
        others=_listed(changes[rivals].min(axis=1), 0),
        mean=loaded[AT_CRACKING].mean(),
        later=_listed(loaded[FIXED[1:]].mean(), 2),
    )
    differences = [
        deciding_difference(measure, drawn_trends(ratios, parameters[name]), [AT_CRACKING], rivals, "+.1%")
        for name, measure in TRENDS.items()
    ]
    misses = (means - 1).abs().assign(**{AT_CRACKING: 1 - means[AT_CRACKING]})  # Only an underestimate counts.
    differences.append(deciding_difference(Text("bias under axial load"), misses, FIXED[1:], [AT_CRACKING]))
    note = Text(
        "The verdict depends on the end steel. On the thesis's tests, this model's trends are the flattest with the "
        "real steel and with an assumed 3 or 4% at 400 MPa, but not with 1, 2 or 6%."
    )
    cause = ASSUMED_TRENDS if assumed else ""
    return judged(Claim(statement, published, computed, None, cause=cause, note=note), differences, assumed)


def _kassem_follows_steel(ratios: pd.DataFrame, parameters: pd.DataFrame, assumed: bool) -> Claim:
    statement = Text("Kassem's model depends less on the vertical and the horizontal steel than the angle at 0.5 fct.")
    published = Text("Section 7.3, from Figure 5.7. For vertical steel, 20% against 59% (section 5.2.2)")
    changes = variation_table(ratios, parameters.loc[ratios.index, MATERIALS[1:]])
    if len(ratios) < 3 or changes.isna().any(axis=None):
        return _untested(statement, published)
    computed = Text(
        "Its trends with vertical and horizontal steel move by {own}%, against {others}%",
        own=_listed(changes["kassem"], 0),
        others=_listed(changes[CHOSEN], 0),
    )
    differences = [
        deciding_difference(TRENDS[name], drawn_trends(ratios, parameters[name]), ["kassem"], [CHOSEN], "+.1%")
        for name in MATERIALS[1:]
    ]
    rest, cause = variation_table(ratios.drop(KOKUSHO, errors="ignore"), parameters[MATERIALS[1:]]), ""
    if assumed:
        cause = ASSUMED_TRENDS
    elif (rest["kassem"] < rest[CHOSEN]).all():
        cause = Text(
            "Kokusho 36 to 41 decide it. Without them it would hold, at {own}% against {others}%.",
            own=_listed(rest["kassem"], 0),
            others=_listed(rest[CHOSEN], 0),
        )
    note = Text("These trends depend on the end steel, through the flexural cap.")
    return judged(Claim(statement, published, computed, None, cause=cause, note=note), differences, assumed)


def _drifts() -> Claim:
    means = PUBLICATION.table("5.4")["mean"].xs("all", level="failures")
    return Claim(
        Text("The fixed angles overestimate the drift at the peak, most of all in lightly reinforced walls."),
        _cited(Text("Mean ratios of {means}", means=_listed(means, 1)), "5.4"),
        NOT_COMPUTED,
        None,
        note=Text("It needs the drifts that Terzioğlu (2011) measured, which the thesis shows only as pictures."),
    )


def _untested(statement: Text, published: Text) -> Claim:
    return Claim(statement, published, NOT_COMPUTED, None, note=Text("Too few walls have the results that it needs."))


def _cited(evidence: Text, number: str) -> Text:
    return Text("{evidence} (Table {number})", evidence=evidence, number=number)


def _listed(values: Iterable[float], digits: int) -> str:
    return ", ".join(f"{value:.{digits}f}" for value in values)
